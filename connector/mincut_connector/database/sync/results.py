"""What a sync tells its caller."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from decimal import Decimal
from math import inf

from mincut_connector.database.store.pages import Ranks
from mincut_oracle.errors import MincutError
from mincut_oracle.inputs.capacities import from_units

Amount = int | Decimal | float

KINDS = ("lost", "gained", "added", "removed")


@dataclass(frozen=True)
class Change:
    """A node's connectivity before and after: ``math.inf`` for a source, None outside the index.

    ``name`` is the node's name in the graph, if it has one besides its key.
    """

    node: Hashable
    before: Amount | None
    after: Amount | None
    name: str | None = field(default=None, compare=False)

    @property
    def kind(self) -> str:
        """One of "lost", "gained", "added" and "removed"."""
        if self.before is None or self.after is None:
            return "added" if self.before is None else "removed"
        return "lost" if self.after < self.before else "gained"


@dataclass(frozen=True)
class SyncResult:
    """What a sync found and did.

    Attributes
    ----------
    name, nodes, links
        The index, and what it covers.
    left_out
        The relationships, or rows of a link query, with just one end in the selection.
    reason
        Why the index was built (in a dry run: would be); None if it was current.
    seconds, dry_run
        How long it took, and whether it only looked.
    changes
        The nodes whose connectivity differs from the generation before. A first sync and a dry run have none.
    no_outages
        Why the index has no outages; None if it has them, and in a dry run.
    unsteady
        No two reads of the graph agreed, so the index may hold half of somebody's transaction.
    moved_on
        The graph changed after the read that was published, so the index is already behind.
    written
        How many of the selected nodes and relationships the sync wrote on.
    no_shortages
        Why an index with a demand lacks its shortages, or has only their totals; else None.
    unserved
        The demand that goes unserved with nothing out; None without a demand, or if nothing was built.
    """

    name: str
    nodes: int
    links: int
    left_out: int
    reason: str | None
    seconds: float
    dry_run: bool = False
    changes: list[Change] = field(default_factory=list, repr=False)
    no_outages: str | None = None
    unsteady: bool = False
    moved_on: bool = False
    written: int = 0
    no_shortages: str | None = None
    unserved: Amount | None = None

    @property
    def built(self) -> bool:
        """Whether a new generation was published."""
        return self.reason is not None and not self.dry_run

    def of_kind(self, kind: str) -> list[Change]:
        """Return the changes of one ``kind``: "lost", "gained", "added" or "removed"."""
        return [change for change in self.changes if change.kind == kind]


def described(error: Exception) -> str:
    """Return why a sync failed, in a line."""
    return str(error) if isinstance(error, MincutError) else f"{type(error).__name__}: {error}"


def amount(units: int, decimals: int) -> Amount:
    """Return stored units as the amount that users see, which is infinite for a source."""
    return inf if units < 0 else from_units(units, decimals)


def connectivities(ranks: Ranks) -> dict[Hashable, Amount]:
    """Return each node's connectivity, by key."""
    amounts = {units: amount(units, ranks.decimals) for units in set(ranks.units)}
    return dict(zip(ranks.keys, map(amounts.__getitem__, ranks.units), strict=True))


def changes_between(old: Ranks, new: Ranks) -> list[Change]:
    """Return the nodes whose connectivity differs between two generations, in the order of their keys."""
    before, after = connectivities(old), connectivities(new)
    changes = [
        Change(key, before.get(key), value) for key, value in after.items() if before.get(key) != value
    ]
    changes += [Change(key, value, None) for key, value in before.items() if key not in after]
    return sorted(changes, key=lambda change: (isinstance(change.node, str), change.node))
