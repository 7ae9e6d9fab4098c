"""Compiling all kernels ahead, on all cores, for any processor of this architecture."""

import os
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from mincut_oracle.errors import MincutError
from mincut_oracle.runtime.kernel_folders import FINGERPRINT, PACKAGE, cache_folder
from mincut_oracle.runtime.workers import thread_count

# More would only take memory, and wait for the largest kernel.
_MOST_PROCESSES = 8


def precompile(destination: Path) -> None:
    """Put the compiled kernels into ``destination``, in place of any earlier ones.

    They are also kept in the cache folder, so that another build of the same sources compiles nothing.
    Raises ``MincutError`` or ``OSError``.
    """
    with tempfile.TemporaryDirectory(prefix="mincut-kernels-") as name:
        work = Path(name)
        store = (cache_folder() or work).absolute() / "generic"
        store.mkdir(exist_ok=True)
        shares = min(thread_count(None), _MOST_PROCESSES)
        # Only the last step must succeed: it makes up for the others, on one core.
        _run("list", store, work, NUMBA_DISABLE_JIT="1")
        with ThreadPoolExecutor(shares) as pool:
            list(pool.map(lambda share: _run("share", store, work, share, shares), range(shares)))
        if (last := _run("complete", store, work)).returncode:
            said = last.stderr.strip().rpartition("\n")[2]
            raise MincutError(said or f"the compiler ended with status {last.returncode}")
        for earlier in destination.glob("*/*.kernel"):
            shutil.rmtree(earlier.parent, ignore_errors=True)
        shutil.copytree(store, destination / FINGERPRINT, ignore=shutil.ignore_patterns(".*"))


def _run(
    step: str, store: Path, work: Path, *numbers: int, **settings: str
) -> subprocess.CompletedProcess[str]:
    """Run one step of ``steps.py`` in a process of its own, for a generic processor."""
    environment = os.environ | settings
    environment |= {
        "NUMBA_CPU_NAME": "generic",
        # A cache of its own, as code that was loaded from one cannot be saved again.
        "NUMBA_CACHE_DIR": tempfile.mkdtemp(dir=work),
    }
    return subprocess.run(
        [sys.executable, "-m", f"{__package__}.steps", step, store, work, *map(str, numbers)],
        cwd=PACKAGE.parent,
        env=environment,
        capture_output=True,
        text=True,
        errors="replace",
    )
