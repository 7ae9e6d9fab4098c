"""Links from a user's query, whose rows name each link's ends and the elements that stand for it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from typing import Any

import numpy as np

from mincut_connector.database.selection.groups import pooled
from mincut_connector.database.selection.nodes import Nodes
from mincut_connector.database.selection.scan import Scanner, with_gaps
from mincut_connector.database.selection.sources.links import LinkElements, LinkRows
from mincut_connector.database.selection.sources.query_links import QueryLink, distinct_links
from mincut_connector.database.selection.sources.query_rows import query_columns, query_rows

CAPACITY = "capacity"


def read_link_query(
    scanner: Scanner, stage: str, nodes: Nodes, columns: Mapping[str, str], data: Iterable[str]
) -> LinkRows:
    """A ``LinkSource``. The links' data, capacities, marks and filters are the query's columns."""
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
        marks = first_values(settings.one_way) if settings.one_way else [True] * len(links)
        one_way = _marks(marks, links, nodes, warnings.append)
    return LinkRows(
        a,
        b,
        _least(values(rated), links, nodes, warnings.append) if rated else None,
        {
            name: list(map(pooled, values(name))) if name in settings.groups else first_values(name)
            for name in names
        },
        _elements(links, list(columns), are_nodes=False),
        _elements(links, list(columns), are_nodes=True),
        left_out,
        one_way,
        shapes=[link.shape for link in links] if settings.reciprocal == "merge" else None,
        warnings=warnings,
    )


def _marks(marks: list[Any], links: list[QueryLink], nodes: Nodes, tell: Callable[[str], None]) -> list[Any]:
    """Rows from both sides make a two-way link. If all rows are such, the pattern has lost its arrows."""
    if links and all(link.is_matched_both_ways or link.a == link.b for link in links):
        tell(
            f"the --links query matches each link from both sides, such as that {links[0].between(nodes)}, "
            "so all carry both ways; give its pattern a direction"
        )
    return [False if link.is_matched_both_ways else mark for mark, link in zip(marks, links, strict=True)]


def _least(
    capacities: list[list[Any]], links: list[QueryLink], nodes: Nodes, tell: Callable[[str], None]
) -> list[Any]:
    """Each link's least capacity, as the two ports of a cable may differ in speed."""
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
    """What is no number comes first, so that it is refused. NaN is a gap, and comes last."""
    try:
        amount = Decimal(str(capacity))
    except ArithmeticError:
        return Decimal(-1)
    return Decimal("Infinity") if amount.is_nan() else amount


def _elements(links: list[QueryLink], names: list[str], are_nodes: bool) -> LinkElements:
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
