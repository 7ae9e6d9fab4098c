"""Shortages and pairs on threads and clusters, pickled, interrupted, and at their limits."""

import pickle
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from mincut_oracle import (
    Analysis,
    InputError,
    Network,
    OutageLimitError,
    UnknownLinkError,
    UnknownNodeError,
    progress,
)
from mincut_oracle.demand import pairs, totals
from mincut_oracle.demand.pairs import critical_pairs
from mincut_oracle.flow.failures import FailureSets
from mincut_oracle.runtime import chunks
from tests.oracle.shapes import network_of
from tests.oracle.test_many import cluster_of


def mesh(size=600, **options):
    """Return an analysis of a mesh in which some nodes are short to begin with."""
    rng = np.random.default_rng(0)
    network = network_of((node, node + step, rng.integers(1, 12)) for node in range(size) for step in (1, 20))
    demand = rng.integers(0, 5, network.node_count)
    return Analysis(network, demand=demand, supply=dict.fromkeys(range(0, size, 9), 30), **options)


def ring(size):
    network = Network.from_arrays(np.arange(size), (np.arange(size) + 1) % size)
    return Analysis(network, [0], demand=[1] * size).demand_engine, FailureSets.each_link(np.arange(size))


def everything(analysis, executor=None):
    links, nodes = analysis.shortages(executor).tables(executor)
    failures = FailureSets.each_link(np.arange(analysis.network.link_count))
    found = [
        critical_pairs(analysis.demand_engine, failures, top=top, executor=executor) for top in (None, 7)
    ]
    return [array.tolist() for array in (*links, *nodes, *found[0], *found[1])]


def test_any_number_of_threads_gives_the_same(monkeypatch):
    monkeypatch.setattr(chunks, "MIN_ROWS_PER_CHUNK", 1)
    one, *others = (everything(mesh(threads=threads)) for threads in (1, 2, 7))
    assert others == [one, one] and all(one)


def test_a_dask_cluster_gives_the_same():
    with cluster_of(n_workers=1) as (_, client):
        found = everything(mesh(), client.get_executor())
        tasks = client.run(lambda dask_worker: dask_worker.state.executed_count)
    assert sum(tasks.values()) > 20
    assert found == everything(mesh())


def test_threads_may_share_single_questions():
    analysis, links = mesh(), range(0, 1200, 7)
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(lambda link: analysis.shortage([link]), links))
    assert answers == list(map(mesh().shortages().of_link, links)) and any(answers)


def test_neither_measure_pays_for_the_other():
    def stages_of(ask):
        stages = set()
        with progress.listening(lambda stage, *_: stages.add(stage)):
            ask(mesh())
        return stages - {"compile"}

    assert stages_of(lambda analysis: analysis.shortages().of_link(0).unserved) == {"shortages"}
    assert not stages_of(Analysis.outages) & {"shortages", "who goes without"}


def test_progress_runs_to_the_end_of_each_stage():
    last = {}
    with progress.listening(lambda stage, done, total: last.update({stage: done == total})):
        everything(mesh())
    last.pop("compile", None)
    assert last == dict.fromkeys(["shortages", "who goes without", "detours", "pairs"], True)


def test_ctrl_c_stops_the_threads_and_spoils_nothing(monkeypatch):
    real, interrupted, ended, calls = totals._Job.__call__, threading.Event(), threading.Event(), []

    def held_back(job, chunk, budget):
        """Waits, so that the signal surely comes first however quick the machine is."""
        calls.append(chunk)
        interrupted.wait()
        try:
            return real(job, chunk, budget)
        finally:
            ended.set()

    analysis = mesh(2000, threads=1)
    with monkeypatch.context() as patch:
        patch.setattr(totals._Job, "__call__", held_back)
        with (
            progress.listening(lambda *_: calls and signal.raise_signal(signal.SIGINT)),
            pytest.raises(KeyboardInterrupt),
        ):
            analysis.shortages()
        interrupted.set()
        ended.wait()
    assert len(calls) == 1
    assert analysis.shortages().node_unserved.tolist() == mesh(2000).shortages().node_unserved.tolist()


def test_a_pickled_analysis_keeps_its_shortages():
    analysis, stages = mesh(), []
    expected = analysis.shortages().of_node(9)
    with progress.listening(lambda stage, *_: stages.append(stage)):
        shortage = pickle.loads(pickle.dumps(analysis)).shortages().of_node(9)
    copy = pickle.loads(pickle.dumps(shortage))
    assert stages == [] and len(expected) > 0
    assert (copy, copy.unserved, copy.before(9)) == (expected, expected.unserved, expected.before(9))


def test_past_the_limit_totals_and_single_answers_remain():
    shortages, expected = mesh(effort=1e-6).shortages(), mesh().shortages()
    with pytest.raises(OutageLimitError, match="limit"):
        shortages.tables()
    assert [shortages.of_node(node) for node in range(30)] == [expected.of_node(node) for node in range(30)]
    assert shortages.tables(effort=1)[1].unserved.tolist() == expected.node_unserved.tolist()


def test_a_quadratic_list_of_pairs_stops_with_a_hint_and_its_top_does_not():
    engine, links = ring(300)
    with pytest.raises(OutageLimitError, match=r"more than 10,060 critical pairs.*--top"):
        critical_pairs(engine, links, effort=0.01)
    top = critical_pairs(engine, links, top=3, effort=0.01)
    assert list(zip(*top[:3], strict=True)) == [(0, 299, 299), (0, 298, 298), (1, 299, 298)]


def test_too_many_pairs_to_try_are_refused_but_the_gate_finds_some(monkeypatch):
    monkeypatch.setattr(pairs, "FIRST_SAMPLE", 1)
    engine, links = ring(5000)
    with pytest.raises(OutageLimitError, match=r"too many pairs.*--effort"):
        critical_pairs(engine, links, top=1, effort=0.01)
    found = critical_pairs(engine, links, top=1, effort=0.01, stop_early=True)
    assert found.unserved.tolist() == (found.second - found.first).tolist() != []


def test_links_go_by_their_ids():
    network = Network.from_links({"a": ["s", "x"], "b": ["x", "y"], "id": ["P-1", "P-2"]})
    assert Analysis(network, ["s"], demand={"x": 1, "y": 2}).shortages().of_link("P-2") == {"y": 0}


@pytest.mark.parametrize(
    ("ask", "error", "message"),
    [
        (lambda analysis: analysis.shortages().of_link(1), UnknownLinkError, "no link 1"),
        (lambda analysis: analysis.shortages().of_link(-1), UnknownLinkError, "no link -1"),
        (lambda analysis: analysis.shortages().of_node("A"), UnknownNodeError, "did you mean 'a'"),
        (lambda analysis: analysis.shortage([0]).before("b"), UnknownNodeError, "'b'"),
        (lambda analysis: analysis.shortage([0])["s"], KeyError, "s"),
        (lambda analysis: analysis.shortages().tables(effort=0), InputError, "above 0"),
    ],
)
def test_bad_questions(ask, error, message):
    with pytest.raises(error, match=message):
        ask(Analysis(Network.from_links([("s", "a")]), ["s"], demand={"a": 1}))


@pytest.mark.parametrize("links", [[], [("s", "s")], [("a", "b")] * 5, [("s", "a", 0)] * 5])
@pytest.mark.parametrize("demand", [0, 4])
def test_where_nobody_is_served_nobody_loses(links, demand):
    analysis = Analysis(Network.from_links(links, nodes=["s", "a"]), ["s"], demand={"a": demand})
    engine = analysis.demand_engine
    assert (analysis.unserved, analysis.served("a"), analysis.shortage()) == (demand, 0, {})
    assert [len(table.shares) for table in analysis.shortages().tables()] == [0, 0]
    assert analysis.shortages().worst(nodes=True).link.max() == -1
    assert len(critical_pairs(engine, engine.single_failures()).first) == 0
    assert len(engine.table(FailureSets.of([])).unserved) == 0
