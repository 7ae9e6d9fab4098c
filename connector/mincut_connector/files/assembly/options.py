"""The arguments of ``read_network``, checked."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from mincut_connector.files.tables.separators import NO_QUOTE
from mincut_connector.files.text.input_file import Hints, PathName
from mincut_oracle import InputError
from mincut_oracle.inputs.rules import Rules

_SEPARATORS = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}
_QUOTES = {"none": NO_QUOTE, "": NO_QUOTE}


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Each field is the argument of ``read_network`` with that name."""

    capacity: str | None = None
    reciprocal: str | None = None
    nodes: PathName | None = None
    weight: str | None = None
    ends: Sequence[str] | None = None
    encoding: str | None = None
    decimal: str | None = None
    where: str | Iterable[str] | Mapping[str, Any] | None = None
    parallel: str | None = None
    default_capacity: Any = None
    decimals: int | None = None
    separator: str | None = None
    quote: str | None = None
    header_line: int | None = None
    sheet: str | Sequence[str] | None = None
    orientation: str | None = None
    one_way: str | None = None
    node_capacity: str | None = None
    demand: str | None = None
    supply: str | None = None
    link_id: str | None = None
    count: str | None = None

    @cached_property
    def hints(self) -> Hints:
        """The hints for the files of links. The sheet is left open, as there may be several."""
        ends, line = self.ends, self.header_line
        if ends is not None and (isinstance(ends, str) or len(ends) != 2 or ends[0] == ends[1]):
            raise InputError(f"--ends takes two different columns, such as --ends from,to; not {ends!r}")
        if line is not None and (not isinstance(line, int) or line < 0):
            raise InputError(f"--header-line takes a line's number, or 0 if there is no header; not {line!r}")
        separator = _character(self.separator, _SEPARATORS, "--separator", "\"'\0")
        quote = _character(self.quote, _QUOTES, "--quote", separator or " \t,;|")
        return Hints(self.encoding, ends and list(map(str, ends)), separator, quote, line)

    @property
    def sheets(self) -> Sequence[str]:
        return [self.sheet] if isinstance(self.sheet, str) else list(dict.fromkeys(self.sheet or ()))

    @cached_property
    def rules(self) -> Rules:
        rules = Rules(
            reciprocal=self.reciprocal,
            parallel=self.parallel,
            orientation=self.orientation,
            default_capacity=self.default_capacity,
            decimals=self.decimals,
        )
        if not isinstance(self.one_way, str | None):
            raise InputError("for a file, one_way takes the name of a column")
        return rules if self.one_way is None else rules.with_marks()


def _character(given: str | None, words: Mapping[str, str], option: str, taken: str) -> str | None:
    character = None if given is None else words.get(given.lower(), given)
    if character is not None and (len(character) != 1 or character in f"\r\n{taken}"):
        raise InputError(f"{option} takes one character of its own, or {next(iter(words))!r}; not {given!r}")
    return character
