"""The links that could be built: those listed, those short enough, or those to a neighbour or a source."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import TYPE_CHECKING, Any

import numpy as np

from mincut_oracle.errors import InputError
from mincut_oracle.flow.failures import Ragged
from mincut_oracle.inputs.rules import warn
from mincut_oracle.network import Network
from mincut_oracle.planning.amounts import Amount, Quantity, exact
from mincut_oracle.planning.links import given_links
from mincut_oracle.planning.proposals.geography import MOST_PAIRS, Coordinates
from mincut_oracle.runtime.arrays import Flags, Numbers
from mincut_oracle.runtime.values import plain

if TYPE_CHECKING:
    from mincut_oracle import Analysis

NEIGHBOUR_COUNT = 12
_END_COLUMNS = (("a", "b"), ("from", "to"), ("source", "target"))


@dataclass(frozen=True)
class Candidates:
    """Candidate i joins the nodes numbered ``xs[i]`` and ``ys[i]``.

    ``costs`` and ``capacities`` have None for a gap, and are None themselves if no candidate has one.
    """

    xs: Numbers
    ys: Numbers
    costs: list[Amount | None] | None = None
    capacities: list[Amount | None] | None = None

    def __len__(self) -> int:
        return len(self.xs)

    def ends(self, candidate: int) -> tuple[int, int]:
        return self.xs.item(candidate), self.ys.item(candidate)

    def capacity(self, candidate: int, default: Amount) -> Amount:
        own = self.capacities[candidate] if self.capacities else None
        return default if own is None else own

    def where(self, is_kept: Flags) -> Candidates:
        """Return the candidates that are marked as kept."""
        kept = np.flatnonzero(is_kept)
        costs, capacities = (
            column and [column[row] for row in kept.tolist()] for column in (self.costs, self.capacities)
        )
        return Candidates(self.xs[kept], self.ys[kept], costs, capacities)

    def beside_no_link(self, network: Network) -> Candidates:
        """Return the candidates whose ends have no link between them yet."""
        return self.where(~np.isin(_pair_codes(self.xs, self.ys), _pair_codes(network.a, network.b)))


def default_capacity(network: Network, capacity: Quantity | None) -> Amount:
    """Return the ``capacity`` that was asked for new links, or else the median of the network's links."""
    if capacity is None:
        units = np.sort(network.units[network.units > 0])
        return network.amount(int(units[(len(units) - 1) // 2])) if len(units) else 1
    amount = exact(capacity, "the new links' capacity")
    if not amount:
        raise InputError("the new links' capacity must be above 0")
    return amount


def requested_candidates(
    network: Network, rows: Iterable[Any] | None, coordinates: Coordinates | None, max_km: float | None
) -> Candidates | None:
    """Return the candidates in ``rows``, or all pairs, as far as they are within ``max_km``.

    Return None if neither is given.
    """
    if max_km is None:
        return None if rows is None else _listed(network, rows)
    max_km = float(exact(max_km, "the longest distance"))
    if coordinates is None:
        raise InputError("a longest distance needs the nodes' coordinates: lon and lat, or x and y")
    if rows is None:
        return _each_way(network, *coordinates.pairs_within(max_km))
    listed = _listed(network, rows)
    return listed.where(coordinates.km(listed.xs, listed.ys) <= max_km)


def links_to_sources(analysis: Analysis, coordinates: Coordinates | None) -> Candidates:
    """Return a link from a source to each other node.

    All sources without a limit bring the same gains, so each node takes the closest of those. A link to a
    source with a limit can help other nodes, as flow may pass on through that source.
    """
    limited = np.intersect1d(analysis.circuit.sources, analysis.circuit.limited)
    unlimited, nodes = np.setdiff1d(analysis.circuit.sources, limited), np.flatnonzero(analysis.levels >= 0)
    if len(limited) * len(nodes) > MOST_PAIRS:
        if not len(unlimited):
            raise InputError(
                f"every source has a limit, and more than {MOST_PAIRS:,} links to them could be built: "
                "give a longest distance, or list the candidates"
            )
        limited = limited[:0]
    xs, ys = np.repeat(limited, len(nodes)), np.tile(nodes, len(limited))
    if len(unlimited):
        closest = coordinates.nearest(nodes, unlimited) if coordinates else np.full(len(nodes), unlimited[0])
        xs, ys = np.append(closest, xs), np.append(nodes, ys)
    return Candidates(ys, xs) if analysis.network.orientation == "reverse" else Candidates(xs, ys)


def links_to_neighbours(analysis: Analysis, coordinates: Coordinates | None, remote: Numbers) -> Candidates:
    """Return links from each node to its nearest neighbours, and one beside each link that is there.

    The neighbours of the ``remote`` nodes are known not to be enough. Each of them also gets links to the
    nearest nodes that are not remote, and to the nearest sources. Without coordinates, distance is in hops.
    """
    network, sources = analysis.network, analysis.circuit.sources
    nodes = np.arange(network.node_count)
    pairs: list[tuple[Numbers, Numbers]] = [(network.a, network.b)]
    if coordinates is None:
        some = np.append(sources, np.setdiff1d(nodes, np.append(sources, remote)))[:NEIGHBOUR_COUNT]
        pairs += [_nearest_by_hops(network), (np.repeat(remote, len(some)), np.tile(some, len(remote)))]
    else:
        pairs.append(coordinates.neighbours(nodes, nodes, NEIGHBOUR_COUNT + 1))  # the nearest is itself
        pairs.append(coordinates.neighbours(remote, np.setdiff1d(nodes, remote), NEIGHBOUR_COUNT))
        pairs.append(coordinates.neighbours(remote, sources, 2))
    xs, ys = np.divmod(np.unique(_pair_codes(*np.concatenate(pairs, axis=1))), 2**32)
    found = _each_way(network, xs[xs != ys], ys[xs != ys])
    return found.where(~np.isnan(coordinates.km(found.xs, found.ys))) if coordinates else found


def _nearest_by_hops(network: Network) -> tuple[Numbers, Numbers]:
    """Return pairs of each node and the first others that a breadth-first search from it finds."""
    lists = Ragged.from_pairs(
        network.node_count, np.append(network.a, network.b), np.append(network.b, network.a)
    )
    adjacent = [lists.row(node)[: NEIGHBOUR_COUNT + 1].tolist() for node in range(network.node_count)]
    pairs: list[tuple[int, int]] = []
    for node in range(network.node_count):
        found = [node]
        for reached in islice(found, NEIGHBOUR_COUNT):
            found += [other for other in adjacent[reached] if other not in found]
            if len(found) > NEIGHBOUR_COUNT:
                break
        pairs += [(node, other) for other in found[1 : NEIGHBOUR_COUNT + 1]]
    xs, ys = np.array(pairs, np.int64).reshape(-1, 2).T
    return xs, ys


def _each_way(network: Network, xs: Numbers, ys: Numbers) -> Candidates:
    """Return a candidate for each pair, or one for each direction if a new link carries only one way."""
    return Candidates(np.append(xs, ys), np.append(ys, xs)) if network.is_directed else Candidates(xs, ys)


def _pair_codes(xs: Numbers, ys: Numbers) -> Numbers:
    """Return one number for each pair of nodes, whichever of the two comes first."""
    return np.asarray(np.minimum(xs, ys).astype(np.int64) * 2**32 + np.maximum(xs, ys))


def _listed(network: Network, rows: Any) -> Candidates:
    records = rows.to_dict("records") if hasattr(rows, "columns") and hasattr(rows, "to_dict") else rows
    cells = list(map(_cells, given_links(records, "candidates")))
    xs, ys = (network.keys.indices([row[end] for row in cells]) for end in (0, 1))

    def amounts(column: int, role: str) -> list[Amount | None] | None:
        found = [
            None if plain(row[column]) is None else exact(row[column], f"{role} of {row[0]!r} - {row[1]!r}")
            for row in cells
        ]
        return found if any(amount is not None for amount in found) else None

    capacities = amounts(3, "the capacity")
    if capacities and not network.has_capacities and set(capacities) - {1, None}:
        warn("the network has no capacities, so those of the candidates do not count")
    return Candidates(xs, ys, amounts(2, "the cost"), capacities if network.has_capacities else None)


def _cells(row: Any) -> tuple[Any, ...]:
    """Return a listed candidate as ``(a, b, cost, capacity)``, with None for what it lacks."""
    if isinstance(row, Mapping):
        named = {str(name).casefold(): value for name, value in row.items()}
        ends = next((pair for pair in _END_COLUMNS if named.keys() >= set(pair)), None)
        if ends is None or (named.keys() - set(ends) and named.keys().isdisjoint(("cost", "capacity"))):
            raise InputError(
                "the columns of candidates are a and b, or from and to, and then cost or capacity; "
                f"not {', '.join(map(str, row))}"
            )
        return tuple(map(named.get, (*ends, "cost", "capacity")))
    if isinstance(row, str) or not isinstance(row, Sequence) or not 2 <= len(row) <= 4:
        raise InputError(f"a candidate is (a, b), (a, b, cost) or (a, b, cost, capacity), not {row!r}")
    return (*row, None, None)[:4]
