"""Find the node that a typed text means, by one rule for files and for Neo4j.

The caller looks up the nodes that have one of ``key_spellings(text)`` as their key, and those that have one
of ``name_spellings(text)`` in one of ``NAME_COLUMNS``. ``key_meant`` chooses among them.
"""

import re
import unicodedata
import warnings
from collections.abc import Container, Hashable, Iterable

from mincut_oracle.errors import InputError, InputWarning

NAME_COLUMNS = ("name", "Name", "label", "Label")
_MOST_KEYS_LISTED = 8
_INTEGER = re.compile(r"(0|-?[1-9][0-9]{0,18})(?:\.0)?")


def canonical(text: str) -> str:
    """Return the text in one Unicode form and without invisible characters.

    Two names that look the same then are the same, and do not split a node in two.
    """
    if text.isascii():
        return text
    visible = text.replace("\ufeff", "").replace("\u200b", "").replace("\xa0", " ")
    return unicodedata.normalize("NFC", visible)


def name_spellings(text: str) -> list[str]:
    """Return the text as it was typed, and then without its invisible characters.

    >>> name_spellings("Breda ")
    ['Breda ', 'Breda']
    """
    plain = canonical(text).strip()
    return list(dict.fromkeys((text, plain, unicodedata.normalize("NFD", plain))))


def key_spellings(text: str) -> list[str | int]:
    """Return the keys that the text may spell, the closest first. Any integer among them fits 64 bits.

    >>> key_spellings("7"), key_spellings("007")
    (['7', 7], ['007'])
    """
    keys: list[str | int] = []
    for spelling in name_spellings(text):
        keys.append(spelling)
        # Neo4j Browser shows a whole float as 4.0.
        if (whole := _INTEGER.fullmatch(spelling)) and -(2**63) <= int(whole[1]) < 2**63:
            keys.append(int(whole[1]))
    return keys


def key_meant(text: str, keys: Container[Hashable], named: Iterable[Hashable]) -> Hashable | None:
    """Return the key that the text spells, or else that of the only node with this name, or else None.

    Parameters
    ----------
    text
        What was typed.
    keys
        The nodes' keys, or at least those that are among ``key_spellings(text)``.
    named
        The keys of the nodes that have the text as their name.

    Raises
    ------
    InputError
        If the text is no key, and several nodes have it as their name.

    Warns
    -----
    InputWarning
        If the text is one node's key and another's name.
    """
    spelled = next((key for key in key_spellings(text) if key in keys), None)
    others = [key for key in dict.fromkeys(named) if key != spelled]
    choices = ", ".join(map(repr, others[:_MOST_KEYS_LISTED]))
    if spelled is None:
        if len(others) > 1:
            raise InputError(
                f"{len(others)} nodes are called {text!r}; pass a key instead, such as {choices}"
            )
        return others[0] if others else None
    if others:
        message = f"{text!r} is taken as a key, but it is also the name of the node with the key {choices}"
        warnings.warn(f"{message}; pass that key if you mean that node", InputWarning, stacklevel=2)
    return spelled
