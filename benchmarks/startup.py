"""A small file through the command line: the first answer after an install, and later ones."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.support.checking import require
from benchmarks.support.table import Row
from benchmarks.support.timing import best_times, shown


def measure() -> Iterator[Row]:
    # As an install does, since a kernel may have been edited.
    subprocess.run([sys.executable, "-m", "mincut_oracle.compiling"], check=True)
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "links.csv")
        file.write_text("source,target\ns,a\na,b\nb,s\nb,c\n")
        mincut = str(Path(sys.executable).with_name("mincut"))
        command = [mincut, "failure", "b", "c", "--file", str(file), "--source", "s", "--format", "json"]

        def answer(cache: str) -> None:
            environment = os.environ | {"NUMBA_CACHE_DIR": cache}
            output = subprocess.check_output(command, env=environment)
            require([row["node"] for row in json.loads(output)] == ["c"], "c alone depends on b-c")

        first, later = best_times(lambda: answer(tempfile.mkdtemp(dir=folder)), lambda: answer(folder))
        baseline = [sys.executable, "-c", "import numba, scipy.sparse"]
        again, imports = best_times(lambda: answer(folder), lambda: subprocess.check_call(baseline))
    for name, one, other in (
        ("with an empty cache folder / a later run", first, later),
        ("/ importing Numba and SciPy", again, imports),
    ):
        yield Row(f"`mincut failure --file` {name}", one / other, 3, True, f"{shown(one)} / {shown(other)}")
