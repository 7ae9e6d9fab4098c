"""XML, streamed through Expat, with line numbers and without entities."""

import re
from abc import ABC, abstractmethod
from collections.abc import Container, Iterator
from functools import lru_cache
from xml.parsers import expat

from mincut_connector.files.text import limits
from mincut_connector.files.text.decoding import line_at
from mincut_connector.files.text.input_file import InputFile

_ROOT = re.compile(
    r"(?:\s|<\?.*?\?>|<!--.*?-->|<!(?!--)[^\[>]*+(?:\[.*?\]\s*)?>)*+<(?:[\w.-]+:)?([\w.-]+)", re.S
)
_ENTITY_OR_VERBATIM = re.compile(
    r"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)|&(?!(?:amp|lt|gt|quot|apos);)(?P<entity>[\w.:-]+);",
    re.DOTALL,
)
# Elements that are freed early never reach the garbage collector.
_CHUNK = 2**13


class Element:
    """An XML element.

    ``tag`` is in lower case, without its prefix. ``order`` counts the elements that start before it.
    """

    __slots__ = ("attributes", "children", "line", "order", "parent", "tag", "text")

    def __init__(self, tag: str, attributes: dict[str, str], parent: "Element | None", line: int, order: int):
        self.tag, self.attributes, self.parent, self.line, self.order = tag, attributes, parent, line, order
        self.children: list[Element] = []
        # The element's own, without that of its children.
        self.text: str | None = None

    def get(self, attribute: str) -> str | None:
        return self.attributes.get(attribute, "").strip() or None

    def is_in(self, tag: str) -> bool:
        return self.parent is not None and self.parent.tag == tag

    def below(self, *path: str) -> list["Element"]:
        """Return the descendants that a path of tags leads to."""
        found = [self]
        for tag in path:
            found = [child for element in found for child in element.children if child.tag == tag]
        return found


def root_tag(file: InputFile) -> str | None:
    """Return the tag of the outermost element, or None if the text does not begin as XML does."""
    root = _ROOT.match(file.head)
    return root[1].lower() if root else None


@lru_cache
def local_tag(name: str) -> str:
    """Return a tag in lower case, without its namespace prefix."""
    return name.rpartition(":")[2].lower()


def elements(file: InputFile, tags: Container[str]) -> Iterator[Element]:
    """Yield each element with one of the tags when it ends. Its parent does not keep it, to save memory."""
    builder = _TreeBuilder(file, tags)
    for _ in builder.steps():
        yield from builder.ended
        builder.ended.clear()


class XmlHandler(ABC):
    """The base of event handlers for XML.

    A subclass counts the elements in ``started``, and removes the text that it has used from ``pieces``.
    """

    def __init__(self, file: InputFile) -> None:
        self.file, self.started = file, 0
        self.pieces: list[str] = []
        # Expat wants the declaration first, with nothing before it.
        self._start = file.text.index("<") if root_tag(file) else 0
        self._lines_skipped = line_at(file.text, self._start) - 1
        self._parser = expat.ParserCreate()
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self.start
        self._parser.EndElementHandler = self.end
        self._parser.CharacterDataHandler = self.pieces.append
        self._parser.StartDoctypeDeclHandler = self._doctype

    @abstractmethod
    def start(self, name: str, attributes: dict[str, str]) -> None: ...

    @abstractmethod
    def end(self, name: str) -> None: ...

    def line(self) -> int:
        return self._parser.CurrentLineNumber + self._lines_skipped

    def steps(self) -> Iterator[None]:
        """Parse the file, and yield after each chunk."""
        file, text = self.file, self.file.text
        limits.check(text.count("<") - text.count("</"), limits.MOST_LINES, "elements", file.name)
        # Below a DOCTYPE, Expat would drop an unknown entity from an attribute without a word.
        for match in _ENTITY_OR_VERBATIM.finditer(text) if "<!DOCTYPE" in text else ():
            if match["entity"]:
                line = line_at(text, match.start())
                raise file.fault(line, f"{match[0]:.40} is not expanded, nor is any XML entity")
        start, stalled = self._start, 0
        while start < len(text):
            # Expat scans an unfinished tag anew with each chunk, so chunks grow while no element starts.
            limits.check(stalled, limits.LONGEST_CELL, "characters in a value", file.name)
            end, started = start + max(_CHUNK, stalled), self.started
            try:
                self._parser.Parse(text[start:end], end >= len(text))
            except expat.ExpatError as error:
                fault = f"not well-formed XML: {expat.ErrorString(error.code)}"
                raise file.fault(error.lineno + self._lines_skipped, fault) from None
            yield
            start, stalled = end, 0 if self.started > started else stalled + end - start

    def _doctype(self, name: str, system: str | None, public: str | None, has_declarations: bool) -> None:
        if has_declarations:
            raise self.file.fault(
                self.line(), "the DOCTYPE has declarations of its own; XML entities are not expanded"
            )


class _TreeBuilder(XmlHandler):
    """A handler that builds the subtree of each element with one of the given tags."""

    def __init__(self, file: InputFile, tags: Container[str]) -> None:
        super().__init__(file)
        self._tags = tags
        # Each open element, and the first of the pieces that are its own.
        self._open = [(Element("", {}, None, 0, 0), 0)]
        self.ended: list[Element] = []

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if len(self._open) > limits.DEEPEST_NESTING:
            limits.check_nesting(len(self._open), self.file.name)
        element = Element(local_tag(name), attributes, self._open[-1][0], self.line(), self.started)
        self._open.append((element, len(self.pieces)))
        self.started += 1

    def end(self, name: str) -> None:
        element, first = self._open.pop()
        element.text = "".join(self.pieces[first:]).strip() or None
        del self.pieces[first:]
        if element.tag in self._tags:
            self.ended.append(element)
        else:
            # Without the way back up, an element is freed as soon as it has been read.
            element.parent = None
            self._open[-1][0].children.append(element)
