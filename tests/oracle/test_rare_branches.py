"""The graphs that are compared with brute force reach every line of the kernels."""

import json
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]


def test_every_line_of_every_kernel_is_reached(tmp_path):
    """Compiled code cannot be traced, so a second process interprets the kernels."""
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1", "COVERAGE_FILE": str(tmp_path / "lines")}
    kernels = "--include=*/mincut_oracle/kernels/*", "--omit=*/jit.py"
    for arguments in (["run", *kernels, "-m", __name__], ["json", "-o", tmp_path / "lines.json"]):
        subprocess.run([sys.executable, "-m", "coverage", *arguments], cwd=ROOT, env=environment, check=True)
    files = json.loads((tmp_path / "lines.json").read_text())["files"]
    assert len(files) == len(list((ROOT / "oracle/mincut_oracle/kernels").glob("*.py"))) - 1
    assert {name: file["missing_lines"] for name, file in files.items() if file["missing_lines"]} == {}


def compare_with_brute_force():
    from mincut_oracle import build, workers
    from tests.oracle.checks import check_everything
    from tests.oracle.families import sample

    workers.LINKS_FOR_A_THREAD = 20
    for seed in range(140):
        build.LARGE = (1, 4, 64)[seed % 3]
        analysis, _ = check_everything(*sample(seed), insertions=5, threads=2)
        for node in sorted(set(analysis.network.keys) - set(analysis.sources))[:1]:
            assert sum(path.amount for path in analysis.disjoint_paths(node)) == analysis.connectivity(node)


if __name__ == "__main__":
    compare_with_brute_force()
