"""Keys as people type them."""

import re
from typing import SupportsIndex


def integer_key(text: str) -> int | None:
    """The integer that is written exactly so, if Neo4j can store it.

    >>> integer_key("-7"), integer_key("007"), integer_key("1e3")
    (-7, None, None)
    """
    if re.fullmatch(r"0|-?[1-9][0-9]{0,18}", text) and -(2**63) <= int(text) < 2**63:
        return int(text)
    return None


def storable_key(key: object) -> str | int | None:
    """The key as Neo4j would hold it; None, which matches nothing, if it could not."""
    if isinstance(key, str):
        return None if re.search("[\ud800-\udfff]", key) else key
    return integer_key(str(key.__index__())) if isinstance(key, SupportsIndex) else None
