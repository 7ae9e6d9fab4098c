"""The errors that users are meant to read."""

import difflib
from collections.abc import Hashable, Iterable
from itertools import islice

# Fuzzy matching costs about a second for this many names.
_MOST_NAMES_COMPARED = 200_000


class MincutError(Exception):
    """The base of every error that this project raises on purpose."""


class InputError(MincutError, ValueError):
    """The input cannot be used, for the reason in the message."""


class UnknownNodeError(InputError, LookupError):
    """A key names no node."""


class UnknownLinkError(InputError, LookupError):
    """Two nodes have no link between them."""


class OutageLimitError(InputError):
    """All outages together would take more work or room than the limit allows."""


class InputWarning(UserWarning):
    """The input was read, but on an assumption that its owner should know of."""


def did_you_mean(wanted: Hashable, known: Iterable[Hashable]) -> str:
    """Return a message ending that offers up to three close names, or nothing if none is close.

    >>> did_you_mean("breda", ["Breda", "Delft"])
    "; did you mean 'Breda'?"
    """
    by_text = {str(name).casefold(): name for name in islice(known, _MOST_NAMES_COMPARED)}
    close = difflib.get_close_matches(str(wanted).casefold(), by_text, n=3)
    return f"; did you mean {' or '.join(repr(by_text[text]) for text in close)}?" if close else ""
