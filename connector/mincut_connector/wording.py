"""Wording that the command line and the report share."""


def how_many(count: int, one: str, several: str) -> str:
    """Return a count with the words that agree with it.

    >>> how_many(1, "link", "links"), how_many(1200, "link", "links")
    ('1 link', '1,200 links')
    """
    return f"{count:,} {one if count == 1 else several}"
