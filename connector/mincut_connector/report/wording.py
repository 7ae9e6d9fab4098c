"""Numbers, units and names as the report's sentences have them."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from mincut_oracle import Network


class Units(NamedTuple):
    """What follows an amount of ``capacity``, of ``demand`` or of ``weight``. None counts nodes."""

    capacity: str
    demand: str
    weight: str | None


def unit_named(name: str | None, role: str) -> str:
    """Return the unit for a ``role``. A name that only repeats the role would not read as one.

    >>> unit_named("MW", "demand"), unit_named("Demand", "demand"), unit_named(None, "capacity")
    ('MW', 'units of demand', 'units of capacity')
    """
    return name if name and name.casefold() != role else f"units of {role}"


def number(value: int | Decimal) -> str:
    """Return a number to three significant digits or two decimals, whichever says more.

    >>> number(14248), number(Decimal("1234.5678")), number(Decimal("0.0012345")), number(Decimal("2.50"))
    ('14,248', '1,234.57', '0.00123', '2.5')
    """
    text = f"{Decimal(value):,.{max(2, 2 - Decimal(value).adjusted())}f}"
    return text.rstrip("0").rstrip(".")


def node_names(network: Network, nodes: Sequence[int]) -> list[str | None]:
    """Return the nodes' names, with None for one that has no name besides its key."""
    column = network.node_data.get("name")
    names = (None if column is None else column[node] for node in nodes)
    pairs = zip(names, nodes, strict=True)
    return [None if name is None or str(name) == str(network.keys[at]) else str(name) for name, at in pairs]
