"""Outages on threads and clusters, saved and pickled, interrupted, and asked for one at a time."""

import pickle
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest

from mincut_oracle import (
    Analysis,
    InputError,
    Network,
    Oracle,
    Outages,
    UnknownLinkError,
    UnknownNodeError,
    progress,
)
from mincut_oracle.outages import engine, jobs
from mincut_oracle.runtime import chunks
from tests.oracle.shapes import network_of
from tests.oracle.test_many import cluster_of

SMALL = Network.from_links([("s", "a", "1.5"), ("s", "b", 2), ("a", "b", 1), ("b", "c", "0.5")])


def mesh(size=600):
    rng = np.random.default_rng(0)
    return network_of((node, node + step, rng.integers(1, 50)) for node in range(size) for step in (1, 20))


def arrays(outages):
    return [array.tolist() for array in (*outages.links, *outages.nodes)]


def test_any_number_of_threads_gives_the_same(monkeypatch):
    monkeypatch.setattr(chunks, "MIN_ROWS_PER_CHUNK", 1)
    one, *others = (arrays(Analysis(mesh(), [0, 300], threads=threads).outages()) for threads in (1, 2, 7))
    assert others == [one, one]


def test_a_dask_cluster_gives_the_same():
    with cluster_of(n_workers=1) as (_, client):
        outages = Analysis(mesh(), [0]).outages(client.get_executor())
        tasks = client.run(lambda dask_worker: dask_worker.state.executed_count)
    assert sum(tasks.values()) > 5
    assert arrays(outages) == arrays(Analysis(mesh(), [0]).outages())


def test_threads_may_share_single_questions():
    analysis, links = Analysis(mesh(), [0]), range(0, 1200, 7)
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(lambda link: analysis.outage([link]), links))
    assert answers == list(map(analysis.outages().of_link, links))


def test_a_first_question_takes_a_sweep_and_later_ones_a_repair(monkeypatch):
    sweeps, real = [], jobs.node_levels
    monkeypatch.setattr(jobs, "node_levels", lambda *arguments: sweeps.append(1) or real(*arguments))
    analysis, stages = Analysis(mesh(), [0]), []
    with progress.listening(lambda stage, *_: stages.append(stage)):
        analysis.failure(300, 301)
        assert len(sweeps) == 1 and "witnesses" not in stages
        for node in range(100, 150):
            analysis.outage(nodes=[node])
    assert len(sweeps) == engine.SWEEPS_FIRST
    assert "witnesses" in stages and "outages" not in stages


def test_progress_runs_to_its_end():
    reports = []
    with progress.listening(lambda *report: reports.append(report)):
        Analysis(mesh(), [0]).outages()
    stage, done, total = reports[-1]
    assert stage == "outages" and done == total > 1000


def test_ctrl_c_stops_the_threads_and_spoils_nothing(monkeypatch):
    real, interrupted, ended, calls = jobs.Job.__call__, threading.Event(), threading.Event(), []

    def held_back(job, chunk, budget):
        """Waits, so that the signal surely comes first however quick the machine is."""
        calls.append(chunk)
        interrupted.wait()
        try:
            return real(job, chunk, budget)
        finally:
            ended.set()

    analysis = Analysis(mesh(), [0], threads=1)
    with monkeypatch.context() as patch:
        patch.setattr(jobs.Job, "__call__", held_back)
        with (
            progress.listening(lambda *_: calls and signal.raise_signal(signal.SIGINT)),
            pytest.raises(KeyboardInterrupt),
        ):
            analysis.outages()
        interrupted.set()
        ended.wait()
    assert len(calls) == 1
    assert arrays(analysis.outages()) == arrays(Analysis(mesh(), [0]).outages())


def check_small(outages):
    assert outages.of_link(1) == {"a": Decimal("1.5"), "b": 1}
    assert outages.of_link(1).before("b") == 3
    assert outages.of_node("b") == {"a": Decimal("1.5"), "c": 0}
    assert (outages.firm("a"), outages.firm("c"), outages.firm("s")) == (1, 0, float("inf"))
    assert outages.risks("c") == [("link", 3, 0), ("node", "s", 0), ("node", "b", 0)]


def test_saved_and_pickled_outages_answer(tmp_path):
    analysis = Analysis(SMALL, ["s"])
    outages = analysis.outages()
    outages.save(tmp_path / "outages")
    check_small(Outages.load(tmp_path / "outages"))
    check_small(pickle.loads(pickle.dumps(outages)))
    check_small(pickle.loads(pickle.dumps(analysis)).outages())
    assert pickle.loads(pickle.dumps(outages.of_link(1))).before("b") == 3


def test_format_1_still_opens():
    """The file is never made again."""
    check_small(Outages.load(Path(__file__).parents[1] / "frozen" / "outages-1.npz"))


def test_other_files_are_told_apart(tmp_path):
    analysis = Analysis(SMALL, ["s"])
    analysis.oracle.save(tmp_path / "oracle")
    analysis.outages().save(tmp_path / "outages")
    with pytest.raises(InputError, match="not a stored table of outages"):
        Outages.load(tmp_path / "oracle")
    with pytest.raises(InputError, match="not a stored oracle"):
        Oracle.load(tmp_path / "outages")
    damaged = dict(np.load(tmp_path / "outages"))
    damaged["links_spans"][0] = 10**6
    np.savez(tmp_path / "damaged.npz", **damaged)
    with pytest.raises(InputError, match="checksum"):
        Outages.load(tmp_path / "damaged.npz")


@pytest.mark.parametrize(
    ("ask", "error", "message"),
    [
        (lambda analysis: analysis.outages().of_link(4), UnknownLinkError, "no link 4"),
        (lambda analysis: analysis.outages().of_link(-1), UnknownLinkError, "no link -1"),
        (lambda analysis: analysis.outages().firm("A"), UnknownNodeError, "did you mean 'a'"),
        (lambda analysis: analysis.outage([("s", "a")]), InputError, "named by its number"),
        (lambda analysis: analysis.outage(1), InputError, "a list of numbers"),
        (lambda analysis: analysis.outage(nodes="ab"), InputError, "a list of keys"),
        (lambda analysis: analysis.group_outages([[0], [9]]), UnknownLinkError, "no link 9"),
        (lambda analysis: analysis.outages(effort=0), InputError, "above 0"),
    ],
)
def test_bad_questions(ask, error, message):
    with pytest.raises(error, match=message):
        ask(Analysis(SMALL, ["s"]))


@pytest.mark.parametrize("links", [[], [("s", "s")], [("a", "b")] * 5, [("s", "a", 0)] * 5])
def test_where_nobody_is_reached_nobody_loses(links):
    analysis = Analysis(Network.from_links(links, nodes=["s", "a"]), ["s"])
    assert len(analysis.group_outages([[]] * 5).values) == len(analysis.group_outages([]).values) == 0
    outages = analysis.outages()
    assert outages.of_node("s") == {} and outages.firm("a", nodes=True) == 0 and outages.risks("a") == []
    assert analysis.losses(outages.links).losing.tolist() == [0] * len(links)
