"""The graphs that are compared with brute force reach each case of a query, and each line of the kernels."""

import json
import os
import subprocess
import sys
from collections import Counter
from pathlib import Path

from mincut_oracle.answers import span_table
from mincut_oracle.flow import build, sweeps
from mincut_oracle.kernels.dag import journal
from mincut_oracle.kernels.dag.projections import separators
from mincut_oracle.kernels.flow import contraction, search
from mincut_oracle.kernels.jit import kernel
from mincut_oracle.kernels.levels import sharing
from mincut_oracle.kernels.query.anchors import _anchor, find_boundary
from mincut_oracle.kernels.query.queries import lowest_common_ancestors
from mincut_oracle.kernels.query.spans import new_query_buffers, owner_of
from mincut_oracle.outages import jobs, rank_index, witnesses
from mincut_oracle.runtime import workers
from mincut_oracle.tables import NONE, ROOT
from tests.oracle.checks import check_everything
from tests.oracle.demand.brute_force import check_with_low_thresholds
from tests.oracle.families import sample
from tests.oracle.outages.cases import KINDS, check_outages, meshed, random_case
from tests.oracle.shapes import diamonds

CHECKOUT = Path(__file__).parents[3]


@kernel
def steps_of_query(tables, frontier, x, y):
    one, other = lowest_common_ancestors(tables, frontier, owner_of(tables, x), owner_of(tables, y))
    return one, other, find_boundary(tables, x, y, one, other)


@kernel
def steps_at_lca(tables, x, y, meeting):
    p, q = _anchor(tables, x, meeting[1]), _anchor(tables, y, meeting[2])
    return p, q, separators(tables.skeleton, tables.dag[meeting[0]].top, p, q)


def cases_of(tables, x, y):
    *meetings, (*stops, _, _) = steps_of_query(tables, new_query_buffers(tables, 0, 0).frontier, x, y)
    meetings = [meeting for meeting in meetings if meeting[0] != NONE]
    yield f"{len(meetings)} LCAs"
    for meeting in meetings:
        p, q, (first, second, on_chain) = steps_at_lca(tables, x, y, meeting)
        stretched = (p[0] != NONE) + (q[0] != NONE)
        if first == NONE:
            yield f"inseparable, {stretched} stretched"
        elif on_chain or ROOT in (p[2], q[2]):
            where = "on the chain" if on_chain else "on the root edge"
            yield f"{where}, {stretched} stretched"
            yield f"{where}, {len(set(stops) - {NONE, meeting[0]})} stops elsewhere"
        else:
            yield (
                "two subtrees"
                if second != NONE
                else "a cycle"
                if tables.skeleton["cycle"][first]
                else "a subtree"
            )


def test_every_case_of_a_query_is_reached():
    seen = Counter()
    for seed in range(700):
        analysis, truth = check_everything(*sample(seed), insertions=0)
        for x, y, capacity in truth.links:
            seen.update(cases_of(analysis.oracle.tables, x, y) if capacity and x != y else ())
    assert set(seen) >= {
        *(f"{count} LCAs" for count in range(3)),
        *(f"on the chain, {count} stretched" for count in range(3)),
        *(f"on the root edge, {count} stretched" for count in (1, 2)),
        *(
            f"on the {where}, {count} stops elsewhere"
            for where in ("chain", "root edge")
            for count in range(3)
        ),
        *("inseparable, 0 stretched", "inseparable, 2 stretched", "a subtree", "two subtrees", "a cycle"),
    }


def test_every_line_of_every_kernel_is_reached(tmp_path):
    """Compiled code cannot be traced, so a second process interprets the kernels. Ctrl-C has its own test."""
    settings = tmp_path / "settings"
    settings.write_text(
        f"[run]\ndata_file={tmp_path / 'lines'}\ninclude=*/mincut_oracle/kernels/*\nomit=*/jit.py\n"
        "[report]\nexclude_also=if search.control.STOP.:\n"
    )
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1", "COVERAGE_RCFILE": str(settings)}
    for arguments in (["run", "-m", __name__], ["json", "-o", tmp_path / "lines.json"]):
        command = [sys.executable, "-m", "coverage", *arguments]
        subprocess.run(command, cwd=CHECKOUT, env=environment, check=True)
    files = json.loads((tmp_path / "lines.json").read_text())["files"]
    assert len(files) == len(list((CHECKOUT / "oracle/mincut_oracle/kernels").rglob("*.py"))) - 1
    assert {name: file["missing_lines"] for name, file in files.items() if file["missing_lines"]} == {}


def test_no_index_is_past_the_end(tmp_path):
    """The same graphs, through kernels that are compiled with checks."""
    environment = os.environ | {"NUMBA_DISABLE_JIT": "0", "NUMBA_BOUNDSCHECK": "1", "NUMBA_OPT": "0"}
    environment["NUMBA_CACHE_DIR"] = str(tmp_path)
    done = subprocess.run(
        [sys.executable, "-m", __name__], cwd=CHECKOUT, env=environment, capture_output=True
    )
    assert done.returncode == 0, done.stderr.decode()


def compare_with_brute_force():
    workers.LINKS_FOR_A_THREAD = sharing._BATCH = span_table._SPARE_SPANS = 1
    span_table._SPANS_A_QUERY, search._FIT_THE_CACHE, sweeps.UPPER_POWER = 0, 10, 0.5
    check_everything(diamonds(16), [0], insertions=0)
    for seed in range(42):
        sweeps.LARGE, journal.BATCH = (1, 4, 64)[seed % 3], 1 + seed
        contraction._HUGE = 2 if seed % 7 == 6 else 100
        analysis, truth = check_everything(*sample(seed, 16), insertions=3, threads=1 + seed % 2)
        node = max(truth.farthest, key=truth.levels.__getitem__)
        assert sum(path.amount for path in analysis.disjoint_paths(node)) == truth.levels[node]
        assert analysis.farthest_mincut(node) <= truth.farthest[node]
    rank_index.SMALLEST_BLOCK_BITS = rank_index.BITS_A_LAYER = build.LINKS_TO_REDUCE = 1
    for seed in range(28):
        witnesses.LARGE, jobs.STEPS_OF_A_SWEEP = (0, 200)[seed % 2], (500, 500, 0.2)[seed % 3]
        check_outages(random_case(seed, KINDS[seed // 2 % len(KINDS)], 12))
    witnesses.LARGE, jobs.STEPS_OF_A_SWEEP = 0, 500
    for seed, kind in enumerate(("capacities", "unit", "one-way")):
        check_outages(random_case(seed, kind, 12, family=meshed))
    check_with_low_thresholds()


if __name__ == "__main__":
    compare_with_brute_force()
