"""Links from a user's query, whose rows name each link's ends and the elements that stand for it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from typing import Any

import numpy as np

from mincut_connector.database.selection.groups import combine_values
from mincut_connector.database.selection.nodes import Nodes
from mincut_connector.database.selection.scan import Scanner, with_gaps
from mincut_connector.database.selection.sources.links import LinkElements, LinkRows
from mincut_connector.database.selection.sources.query_links import QueryLink, distinct_links
from mincut_connector.database.selection.sources.query_rows import query_columns, query_rows

CAPACITY = "capacity"


def read_link_query(
    scanner: Scanner, stage: str, nodes: Nodes, columns: Mapping[str, str], data: Iterable[str]
) -> LinkRows:
    """Read the links of the settings' query, as a ``LinkSource``. Its columns serve as properties."""
    settings = scanner.settings
    known = query_columns(scanner.database, settings)
    names = [name for name in data if name in known]
    rated = settings.capacity or (CAPACITY if CAPACITY in known else None)
    wanted = [*names, *filter(None, [rated, settings.one_way])]
    found = query_rows(scanner, stage, columns, wanted, len(nodes.by_key))
    links, left_out = distinct_links(found, nodes)

    def values(name: str) -> list[list[Any]]:
        column = with_gaps(found[f".{name}"])
        return [[column[row] for row in link.rows if column[row] is not None] for link in links]

    def first_values(name: str) -> list[Any]:
        return [given[0] if given else None for given in values(name)]

    a, b = np.array([(link.a, link.b) for link in links], np.int64).reshape(-1, 2).T
    warnings: list[str] = []
    one_way = None
    if settings.orientation != "undirected":
        flags = first_values(settings.one_way) if settings.one_way else [True] * len(links)
        one_way = _one_way_flags(flags, links, nodes, warnings.append)
    return LinkRows(
        a,
        b,
        _least_capacities(values(rated), links, nodes, warnings.append) if rated else None,
        {
            name: list(map(combine_values, values(name))) if name in settings.groups else first_values(name)
            for name in names
        },
        _elements(links, list(columns), are_nodes=False),
        _elements(links, list(columns), are_nodes=True),
        left_out,
        one_way,
        shapes=[link.shape for link in links] if settings.reciprocal == "merge" else None,
        warnings=warnings,
    )


def _one_way_flags(
    flags: list[Any], links: list[QueryLink], nodes: Nodes, tell: Callable[[str], None]
) -> list[Any]:
    """Return which links are one-way. A link that the query matches from both sides is two-way.

    If that holds for all links, the pattern probably lacks a direction, and the user is told.
    """
    if links and all(link.is_matched_both_ways or link.a == link.b for link in links):
        tell(
            f"the --links query matches each link from both sides, such as that {links[0].between(nodes)}, "
            "so all carry both ways; give its pattern a direction"
        )
    return [False if link.is_matched_both_ways else flag for flag, link in zip(flags, links, strict=True)]


def _least_capacities(
    capacities: list[list[Any]], links: list[QueryLink], nodes: Nodes, tell: Callable[[str], None]
) -> list[Any]:
    """Return each link's least capacity, as the two ports of a cable may differ in speed."""
    least = [given[0] if given else None for given in capacities]
    unequal = []
    for link, given in enumerate(capacities):
        if given.count(least[link]) < len(given) and len(set(map(_amount, given))) > 1:
            least[link] = min(given, key=_amount)
            unequal.append(link)
    for link in unequal[:1]:
        tell(
            f"rows of one link differ in capacity, and the smaller counts: the link "
            f"{links[link].between(nodes)} has {least[link]}, not {max(capacities[link], key=_amount)}; "
            f"such links: {len(unequal):,}"
        )
    return least


def _amount(capacity: Any) -> Decimal:
    """Return a capacity for sorting. What is no number comes first, to be refused, and NaN comes last."""
    try:
        amount = Decimal(str(capacity))
    except ArithmeticError:
        return Decimal(-1)
    return Decimal("Infinity") if amount.is_nan() else amount


def _elements(links: list[QueryLink], names: list[str], are_nodes: bool) -> LinkElements:
    """Return the nodes, or else the relationships, that stand for these links."""
    values: dict[str, list[Any]] = {}
    links_of = defaultdict(list)
    for number, link in enumerate(links):
        for id, ends, *columns in link.parts:
            if are_nodes != bool(ends):
                values[id] = columns
                links_of[id].append(number)
    pairs = [(row, link) for row, numbers in enumerate(links_of.values()) for link in numbers]
    table = {name: [row[place] for row in values.values()] for place, name in enumerate(names)}
    return LinkElements({"id": list(values), **table}, *np.array(pairs, np.int64).reshape(-1, 2).T)
