"""An input file as the formats see it: its bytes or text, and the user's hints about its layout."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

from mincut_connector.files.text import limits
from mincut_connector.files.text.decoding import decode, even_out, read_bytes, tidy
from mincut_oracle import InputError

_HEAD_LENGTH = 2**18
_Parsed = TypeVar("_Parsed")

PathName = str | PathLike[str]


@dataclass(frozen=True)
class Hints:
    """The arguments of ``read_network`` that a format may need. None leaves a matter to the content."""

    encoding: str | None = None
    ends: Sequence[str] | None = None
    separator: str | None = None
    quote: str | None = None
    header_line: int | None = None
    sheet: str | None = None


class InputFile:
    """A file's content.

    ``name`` is for messages. ``suffix`` is the path's extension, without that of a compression.
    """

    def __init__(
        self, name: str, data: bytes, hints: Hints, suffix: str = "", path: Path | None = None
    ) -> None:
        self.name, self.data, self.hints, self.suffix = name, data, hints, suffix
        self.path = path
        # Set along with ``text``, in which they are plain spaces, if the file has any.
        self.text_with_no_break_spaces: str | None = None
        self._parsed: dict[object, Any] = {}

    @classmethod
    def at(cls, path: PathName, hints: Hints) -> "InputFile":
        """Read the file at a path."""
        suffix = Path(re.sub(r"\.(gz|bz2|xz)$", "", Path(path).name.lower())).suffix
        return cls(str(path), read_bytes(Path(path)), hints, suffix, Path(path))

    @cached_property
    def text(self) -> str:
        """The decoded content. It takes the place of ``data``, so that a large file is not held twice."""
        text, self.data = decode(self.data, self.hints.encoding, self.name), b""
        if "\xa0" in text:
            self.text_with_no_break_spaces = "\xa0".join(map(even_out, text.split("\xa0")))
        return tidy(text, self.name)

    @cached_property
    def head(self) -> str:
        """The start of the text, which is enough to recognise its format."""
        return self.text[:_HEAD_LENGTH]

    def parsed(self, parse: Callable[["InputFile"], _Parsed]) -> _Parsed:
        """Return ``parse(self)``. The result is cached, as several formats may ask for it."""
        if parse not in self._parsed:
            self._parsed[parse] = parse(self)
        result: _Parsed = self._parsed[parse]
        return result

    def lines(self, comment_marks: str = "") -> Iterator[tuple[int, str]]:
        """Yield each line's number and trimmed text, but for empty lines and comments."""
        for number, line in enumerate(map(str.strip, self.text.split("\n")), 1):
            if len(line) > limits.LONGEST_CELL:
                limits.check(len(line), limits.LONGEST_CELL, "characters in a line", self.name)
            if line[:1] not in comment_marks:
                yield number, line

    def place(self, line: int) -> str:
        return f"{self.name}, line {line}"

    def fault(self, line: int, message: str) -> InputError:
        """Return an error about a line, for the caller to raise."""
        return InputError(f"{self.place(line)}: {message}")
