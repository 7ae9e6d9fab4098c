"""Finding a stored group by its value."""

import datetime
from typing import Any, NamedTuple

from neo4j import spatial, time

from mincut_connector.database.query.lookup import Lookup
from mincut_connector.database.store.layouts.directory import group_page
from mincut_oracle.errors import did_you_mean

_SPELLED_BY_THE_SERVER = (
    *(datetime.date, datetime.time, datetime.timedelta),
    *(time.Date, time.Time, time.DateTime, time.Duration, spatial.Point),
)


class FoundGroup(NamedTuple):
    """A group's stored name, and the page that lists its answer at this place."""

    name: str
    page: dict[str, Any]
    place: int


def find_group(lookup: Lookup, folder: str, property: str, value: Any) -> FoundGroup:
    """Return the group with this value in the outages or the shortages, or raise an error that says why."""
    properties = (lookup.page(f"{folder}/about") or {}).get("groups")
    if not isinstance(properties, list):
        raise lookup.damaged()
    if property not in properties:
        advice = did_you_mean(property, properties) or "; sync it with --group"
        raise lookup.refusal(f"has no groups by {property!r}{advice}")
    if type(value) in (list, tuple) and len(value) == 1:
        [value] = value

    # Older versions filed every value under Python's spelling.
    names = [str(int(value) if isinstance(value, float) and value.is_integer() else value).strip()]
    if isinstance(value, _SPELLED_BY_THE_SERVER):
        names.append(lookup.rows("group_name", value=value)[0][0])
    for name in names:
        page = lookup.page(group_page(folder, properties.index(property), name)) or {}
        if isinstance(page.get("names"), list) and name in page["names"]:
            return FoundGroup(name, page, page["names"].index(name))
    if (type(value) in (list, tuple) and value) or ";" in names[-1]:
        raise lookup.refusal("takes this value for several groups; ask for one at a time")
    raise lookup.stale(f"does not know the group {names[-1]!r}", " if it is new")
