"""Long lists in pages: integers as packed bytes, and texts as they are.

Bytes travel and load many times quicker than lists of integers, but plain Cypher cannot read them.
"""

from collections.abc import Iterator

import numpy as np

from mincut_connector.database.store.filing import Page, slices
from mincut_connector.database.store.pages import StoredPages
from mincut_oracle.runtime.arrays import Longs, Numbers

_WIDTHS = (1, 2, 4, 8)
_BYTES_IN_A_PAGE = 2**18
_TEXTS_IN_A_PAGE = 4096


def array_pages(start: str, array: Numbers) -> Iterator[Page]:
    """Yield pages with the array as signed little-endian integers of the least width that holds them.

    >>> list(array_pages("x", np.array([-1, 258])))
    [('x/0', {'parts': 1, 'width': 2, 'bytes': b'\\xff\\xff\\x02\\x01'})]
    """
    largest = int(np.abs(array).max(initial=0))
    width = next(width for width in _WIDTHS if largest < 2 ** (8 * width - 1))
    packed = array.astype(f"<i{width}").tobytes()
    parts = slices(len(packed), _BYTES_IN_A_PAGE)
    for number, part in enumerate(parts):
        yield f"{start}/{number}", {"parts": len(parts), "width": width, "bytes": packed[part]}


def read_array(pages: StoredPages, start: str) -> Longs:
    """Return the array that ``array_pages`` stored."""
    parts = pages.parts(start, {}, "width", "bytes")
    pages.require(all(part["width"] in _WIDTHS and isinstance(part["bytes"], bytes) for part in parts))
    return np.concatenate(
        [np.frombuffer(part["bytes"], f"<i{part['width']}") for part in parts], dtype=np.int64
    )


def text_pages(start: str, texts: list[str]) -> Iterator[Page]:
    """Yield pages with the texts, in their order."""
    parts = slices(len(texts), _TEXTS_IN_A_PAGE)
    for number, part in enumerate(parts):
        yield f"{start}/{number}", {"parts": len(parts), "texts": texts[part]}


def read_texts(pages: StoredPages, start: str) -> list[str]:
    """Return the texts that ``text_pages`` stored."""
    return [text for part in pages.parts(start, {"texts": (str,)}) for text in part["texts"]]
