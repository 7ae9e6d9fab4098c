"""Looking up the stored answer of one element or one group."""

from typing import Any

from mincut_connector.database.query.answers import Answer, StoredOutage, StoredShortage
from mincut_connector.database.query.groups import find_group
from mincut_connector.database.query.lookup import NODE, ElementLabel, Lookup
from mincut_connector.database.store.layouts import outages, shortages
from mincut_connector.database.sync.results import Amount, amount
from mincut_oracle.flow.failures import FailureSet


def degradation(lookup: Lookup, link: ElementLabel) -> Answer:
    lookup.require_degradations()
    return _answer(lookup, "degradation", link=link)


def insertion(lookup: Lookup, a: ElementLabel, b: ElementLabel) -> Answer:
    return _answer(lookup, "insertion", a=a, b=b)


def outage(lookup: Lookup, element: ElementLabel) -> StoredOutage:
    lookup.require_outages()
    return _outage(lookup, "outage", element=element)


def group_outage(lookup: Lookup, property: str, value: Any) -> StoredOutage:
    lookup.require_outages()
    group = find_group(lookup, outages.FOLDER, property, value)
    return _outage(lookup, "groupOutage", property=property, value=group.name)


def shortage(lookup: Lookup, element: ElementLabel, id: str) -> StoredShortage:
    """Return the shortage of the element with this elementId. It is computed if only totals are stored."""
    head = _shortages_head(lookup)
    if "totalsOnly" in head:
        return lookup.synced_network().shortage(failure_set(lookup, element, id))
    [[unserved]] = lookup.rows("unserved", element=element)
    return _shortage(lookup, head, unserved, "shortage", element=element)


def group_shortage(lookup: Lookup, property: str, value: Any) -> StoredShortage:
    """Return a group's shortage. It is computed if only totals are stored."""
    head = _shortages_head(lookup)
    name, page, place = find_group(lookup, shortages.FOLDER, property, value)
    if "totalsOnly" in head:
        synced = lookup.synced_network()
        return synced.shortage(synced.stored.groups[property][name])
    totals = page.get("unserved")
    if not isinstance(totals, list) or len(totals) <= place or type(totals[place]) is not int:
        raise lookup.damaged()
    return _shortage(lookup, head, totals[place], "groupShortage", property=property, value=name)


def unserved_with_nothing_out(lookup: Lookup) -> Amount:
    head = _shortages_head(lookup)
    return amount(head["unserved"], head["decimals"])


def failure_set(lookup: Lookup, element: ElementLabel, id: str) -> FailureSet:
    """Return what fails in the stored network with the element that has this label and this elementId."""
    if element["kind"] == NODE:
        return FailureSet.of(nodes=[element["label"][1]])
    stored = lookup.synced_network().stored
    return FailureSet.of(stored.links_of([(id, element["label"], element.get("row"))]))


def _answer(lookup: Lookup, query: str, **elements: ElementLabel) -> Answer:
    return Answer({key: lookup.amount(units) for key, units in lookup.rows(query, **elements)})


def _outage(lookup: Lookup, query: str, **parameters: Any) -> StoredOutage:
    rows = lookup.rows(query, **parameters)
    return StoredOutage((key, lookup.amount(before), lookup.amount(after)) for key, before, after in rows)


def _shortages_head(lookup: Lookup) -> dict[str, Any]:
    """Return the first page of the shortages, or raise an error that says why there are none."""
    head = lookup.page(shortages.HEAD)
    if head is None:
        if lookup.settings.demand:
            raise lookup.damaged()
        raise lookup.refusal("has no demand; sync it with --demand")
    if any(type(head.get(name)) is not int for name in ("version", "decimals", "unserved")):
        raise lookup.damaged()
    if head["version"] > 1:
        raise lookup.refusal("has shortages of a newer format; upgrade mincut-oracle")
    return head


def _shortage(
    lookup: Lookup, head: dict[str, Any], unserved: int, query: str, **parameters: Any
) -> StoredShortage:
    rows = lookup.rows(query, **parameters)
    return StoredShortage(
        ((key, amount(demand, head["decimals"]), before, after) for key, demand, before, after in rows),
        amount(unserved, head["decimals"]),
    )
