"""The links between two nodes of an index, and which of them a question means."""

from collections import defaultdict
from collections.abc import Hashable, Set
from typing import NamedTuple

from mincut_connector.database.query.lookup import LINK, SHARED, ElementLabel, FoundNode, Lookup
from mincut_connector.database.query.stored_answers import failure_set
from mincut_oracle.errors import InputError, UnknownLinkError
from mincut_oracle.link_names import Parallel, Question, link_meant, named_by


class StoredLink(NamedTuple):
    """A link, or an element of several links, with the elementIds that stand for it."""

    label: ElementLabel
    ids: frozenset[str]

    @property
    def id(self) -> str:
        """One of its elementIds."""
        return min(self.ids)

    @property
    def units(self) -> int:
        return self.label["label"][1]

    @property
    def fails_as_it_degrades(self) -> bool:
        """Whether its failure is its degradation, as for a link of one unit."""
        values = self.label["label"]
        return self.label["kind"] == LINK and (self.units <= 1 or values[2] == values[3])


class LinksBetween:
    """The links of an index between the nodes x and y. It raises an error that says why if there is none."""

    def __init__(self, lookup: Lookup, x: Hashable, y: Hashable) -> None:
        self._lookup, self._ends, self._pair = lookup, (x, y), f"{x!r} and {y!r}"
        self._first, second = lookup.nodes(x, y)
        if lookup.about.get("linkQuery"):
            self._found = self._listed_by_the_sync(self._first, second)
        else:
            self._found = self._relationships(self._first, second)
        self._links = [link for link in self._found if link.label["kind"] == LINK]

    def meant(self, question: Question) -> StoredLink:
        """Return the link that the two ends name, provided that any other would give the same answer."""
        if len(self._links) == 1:
            return self._links[0]
        link: StoredLink = link_meant(self._with_directions(), question, self._pair, self._spell).link
        return link

    def failing(self, which: str | Set[str] | None) -> StoredLink:
        """Return the link that is to fail. ``which`` is an elementId, an own id, or all of its elementIds."""
        if which is None:
            return self.meant("failure")
        if isinstance(which, str):
            # A shared element comes before the links that it is part of.
            matching = [link for link in self._found if which in link.ids] or self._with_own_id(which)
        else:
            within = [link for link in self._links if link.ids <= which]
            matching = sorted(within, key=lambda link: -len(link.ids))
        if not matching:
            shown = which if isinstance(which, str) else min(which)
            raise UnknownLinkError(f"the link {shown} does not join {self._pair} in the index")
        return matching[0]

    def _with_own_id(self, text: str) -> list[StoredLink]:
        if not self._lookup.settings.link_id:
            return []
        network = self._lookup.synced_network().network
        number = network.link_between(*self._ends, text)
        if self._lookup.about["inPages"]:
            return [link for link in self._links if link.label["row"] == number]
        # In format 1 all links carry both ways, so those of equal units have one answer.
        return [link for link in self._links if link.units == network.units[number]]

    def _with_directions(self) -> list[Parallel]:
        """Return each link with the units that it carries from x to y, and back."""
        settings = self._lookup.settings
        if settings.orientation == "undirected" and not settings.one_way:
            return [Parallel(link, link.units, link.units) for link in self._links]
        one_way = [self._oriented(link, link.units, 0) for link in self._links]
        if not settings.one_way and "merge" not in (settings.reciprocal, settings.parallel):
            return one_way
        # Some links may carry both ways, which only the stored network tells.
        if self._lookup.status.has_network:
            return list(map(self._as_synced, self._links))
        named = [each.link for each in named_by(one_way)]
        answers = {(link.units, *link.label["label"][4:]) for link in named}
        if len(named) > 1 and (len(answers) > 1 or not named[0].fails_as_it_degrades):
            choices = ", ".join(map(self._spell, named_by(one_way)))
            raise InputError(f"the links between {self._pair} may differ in direction; choose from {choices}")
        return one_way

    def _as_synced(self, link: StoredLink) -> Parallel:
        network = self._lookup.synced_network().network
        [number] = failure_set(self._lookup, link.label, link.id).links
        units = network.forward.item(number), network.backward.item(number)
        return self._oriented(link, *(units[::-1] if network.orientation == "reverse" else units))

    def _oriented(self, link: StoredLink, along: int, against: int) -> Parallel:
        """Return the link as seen from x, given what it carries in its orientation and against that."""
        starts_at_x = link.label["label"][2] == self._first.rank
        return Parallel(link, along, against) if starts_at_x else Parallel(link, against, along)

    def _spell(self, parallel: Parallel) -> str:
        return f"link={parallel.link.id} (capacity {self._lookup.amount(parallel.link.units)})"

    def _relationships(self, a: FoundNode, b: FoundNode) -> list[StoredLink]:
        """Return the relationships that the index knows, provided that it knows all that it should."""
        lookup, settings = self._lookup, self._lookup.settings
        query = f"""
            MATCH (a) WHERE elementId(a) = $a MATCH (b) WHERE elementId(b) = $b
            MATCH (a)-[r]-(b)
            RETURN DISTINCT elementId(r) AS id, type(r) IN $types AS has_type,
                   {settings.passes_link("r")} AS passes ORDER BY id"""
        found = lookup.graph_rows(query, a=a.id, b=b.id, types=settings.relationships)
        typed = [row for row in found if row["has_type"]]
        labels = lookup.labels(row["id"] for row in typed)
        if any(row["passes"] and row["id"] not in labels for row in typed):
            raise lookup.stale(f"does not know a link between {self._pair}")
        if not labels and found:
            options = " ".join(f"--where {name}" for name in settings.where) if typed else "--relationship"
            raise UnknownLinkError(f"the link between {self._pair} is left out of the index by {options}")
        if not labels:
            raise UnknownLinkError(f"there is no link between {self._pair}")
        return [StoredLink(label, frozenset([id])) for id, label in labels.items()]

    def _listed_by_the_sync(self, a: FoundNode, b: FoundNode) -> list[StoredLink]:
        """Return the shared elements and the links that the query of --links found. Only a sync runs it."""
        lookup = self._lookup
        pairs = self._links_and_element_numbers(a, b)
        if not pairs:
            raise UnknownLinkError(f"there was no link between {self._pair} at the last sync")
        labels = {row[0]: row[1] for row in lookup.rows("numbered", numbers=[number for _, number in pairs])}
        if not all(label and label["id"] is not None for label in labels.values()):
            raise lookup.damaged()

        # A link that has only shared elements keeps its label under a spare number, which has no elementId.
        ids: defaultdict[int, set[str]] = defaultdict(set)
        links, shared = {}, {}
        for link, number in pairs:
            id = _in_database_of(labels[number]["id"], a.id)
            ids[link] |= {id} - {""}
            if labels[number]["kind"] == SHARED:
                shared[number] = StoredLink(labels[number], frozenset([id]))
            elif labels[number]["kind"] == LINK:
                links[link] = labels[number]
        return [*shared.values(), *(StoredLink(label, frozenset(ids[link])) for link, label in links.items())]

    def _links_and_element_numbers(self, a: FoundNode, b: FoundNode) -> list[list[int]]:
        """Return the link's number and the element's, for each element of each link between the nodes."""
        lookup = self._lookup
        low, high = sorted((a.rank, b.rank))
        code, pages = low * lookup.about["nodes"] + high, lookup.about.get("betweenPages")
        page = lookup.page(f"between/{code % pages}") if isinstance(pages, int) and pages else None
        entries = page and page.get("entries")
        if not isinstance(entries, list) or len(entries) % 3 or {*map(type, entries)} - {int}:
            raise lookup.damaged()
        return [entries[at + 1 : at + 3] for at in range(0, len(entries), 3) if entries[at] == code]


def _in_database_of(id: str, other: str) -> str:
    """Return an elementId with the middle part of another: the database's id, which a restore changes.

    >>> _in_database_of("5:old:17", "4:new:3"), _in_database_of("", "4:new:3")
    ('5:new:17', '')
    """
    parts, others = id.split(":"), other.split(":")
    return ":".join([parts[0], others[1], parts[2]]) if len(parts) == len(others) == 3 else id
