"""A program that uses the oracle in many ways, checks the answers, and prints what had to be compiled."""

import pickle
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import networkx as nx
import numpy as np

from mincut_connector.report import write_report
from mincut_oracle import AllPairs, Analysis, Network, Oracle, Outages, build_oracles, connectivities
from mincut_oracle.compiling.steps import all_kernels
from mincut_oracle.runtime.arrays import frozen
from tests.oracle.checks import check_everything
from tests.oracle.families import sample
from tests.oracle.outages.cases import KINDS, check_outages, random_case


def unpickled(value):
    """By the default protocol, and from read-only buffers, as shared memory gives."""
    buffers = []
    pickled = pickle.dumps(value, protocol=5, buffer_callback=buffers.append)
    return pickle.loads(pickle.dumps(value)), pickle.loads(pickled, buffers=map(bytes, buffers))


class Elsewhere(ThreadPoolExecutor):
    """Its tasks get copies, as on other processes, but what they compile shows in this one."""

    def submit(self, *task):
        return super().submit(*pickle.loads(pickle.dumps(task)))


def ask_oracle(oracle):
    return list(oracle.degradation(0, 1)), list(oracle.insertion(0, 1))


def ask(analysis):
    analysis.labels()
    analysis.cut_off()
    analysis.disjoint_paths(1)
    analysis.outage([0], [1])
    analysis.outages().worst(nodes=True)
    _ = 1 in analysis.insertion(0, 1), list(analysis.insertion(0, 1))
    if analysis.has_oracle:
        ask_oracle(analysis.oracle)
        analysis.farthest_mincut(1)
        for keys in (np.ones(4, np.int32)[::2], frozen(np.ones(2, np.int32)), np.ones(2, np.uint8)):
            analysis.gains(keys * 0, keys)
            analysis.in_insertion(keys * 0, keys, keys)
            analysis.in_degradation(keys * 0, keys, keys)


def use(folder):
    for seed in range(6):
        check_everything(*sample(seed, 12), insertions=3)
    for seed, kind in enumerate(KINDS):
        check_outages(random_case(seed, kind, 8))

    ring = [(node, (node + 1) % 5, 1 + node) for node in range(5)]
    large = Network.from_networkx(nx.barabasi_albert_graph(3500, 3, seed=1))
    Analysis(large, [0], threads=2).outages()
    with Elsewhere(2) as pool:
        Analysis(Network.from_links(ring), [0]).outages(pool)
    for links in ([(0, 1)], [(0, 1), (0, 1)], ring):
        for network in (Network.from_links(links), Network.from_links(links, orientation="natural")):
            for each in (network, *unpickled(network)):
                connectivities(each, [0], node_disjoint=True)
                analysis = Analysis(each, [0])
                for copy in (*unpickled(analysis), analysis, *unpickled(analysis)):
                    ask(copy)

    network = Network.from_links(ring)
    analysis = Analysis(network, [0])
    analysis.oracle.save(folder / "oracle")
    analysis.outages().save(folder / "outages")
    for oracle in (Oracle.load(folder / "oracle"), *unpickled(analysis.oracle)):
        assert ask_oracle(oracle) == ask_oracle(analysis.oracle)
    for outages in (Outages.load(folder / "outages"), *unpickled(analysis.outages())):
        assert outages.firm(2, nodes=True) == analysis.outages().firm(2, nodes=True)
    list(build_oracles(network, [0, 1]))
    list(AllPairs(network).degradation(0, 1))
    write_report(analysis, folder / "report.html")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        use(Path(name))
    for kernel in all_kernels():
        for signature in kernel.stats.cache_misses:
            print(kernel.__module__, kernel.__name__, signature)
