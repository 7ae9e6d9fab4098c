"""From a path to bytes, and from bytes to text: decompression, encodings and line ends."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from mincut_connector.files.text import limits
from mincut_connector.naming import canonical
from mincut_oracle import InputError
from mincut_oracle.inputs.rules import warn

_COMPRESSIONS: dict[bytes, Callable[[io.BytesIO], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh\d1AY&SY": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)""")
_NOT_TEXT = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_CHUNK = 2**16


def read_bytes(path: Path) -> bytes:
    """Return the file's content, decompressed."""
    try:
        limits.check_size(path.stat().st_size, str(path))
        with path.open("rb") as file:
            data = _read_bounded(file, path, "")
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    for magic, decompress in _COMPRESSIONS.items():
        if re.match(magic, data):
            try:
                with decompress(io.BytesIO(data)) as file:
                    return _read_bounded(file, path, " once decompressed")
            except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
                raise InputError(f"{path} is damaged or cut short: {error}") from None
    return data


def decode(data: bytes, asked: str | None, file: str) -> str:
    """Decode in the encoding that is marked, asked for or declared.

    Without one, try UTF-8 and then Windows-1252.
    """
    stated = _stated_encoding(data, asked)
    encoding = stated or "utf-8"
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        position = error.start
    except (LookupError, UnicodeError):
        raise InputError(f"{file}: unknown encoding {encoding!r}") from None
    if not stated and _NOT_TEXT.search(data.rstrip(b"\0")):
        raise InputError(f"{file} is in no known format: it is not text, or it needs --encoding")
    before = _line_feeds(data[:position].decode(encoding, "replace"))
    place = f"{file}, line {line_at(before, len(before))}"
    # Where UTF-8 is mixed in, one name could be read in two ways.
    if not stated and data.decode("utf-8", "ignore").isascii():
        text = data.decode("cp1252", "replace")
        if "\ufffd" not in text:
            word = re.findall(r"\w*\Z", text[max(position - 20, 0) : position])[0]
            word += re.findall(r"\A.\w*", text[position : position + 20])[0]
            warn(f"{place}: not UTF-8, so read as Windows-1252, as in {word!r}; --encoding names another")
            return text
    raise InputError(
        f"{place}: the byte 0x{data[position]:02x} is not {encoding.upper()}; "
        "name the file's encoding, such as --encoding cp1250, or save it as UTF-8"
    )


def even_out(text: str) -> str:
    """Return the text with line feeds as line ends, and one spelling for characters that look the same."""
    return canonical(_line_feeds(text))


def tidy(text: str, file: str) -> str:
    """Return the text evened out, or refuse it if it is empty, binary or too long."""
    # DOS ends a file with Ctrl-Z.
    text = even_out(text).rstrip("\x1a\0")
    if "\0" in text:
        line = line_at(text, text.index("\0"))
        raise InputError(f"{file} is in no known format: line {line} has a NUL byte, or it needs --encoding")
    if not text or text.isspace():
        raise InputError(f"{file} is empty")
    limits.check(text.count("\n"), limits.MOST_LINES, "lines", file)
    return text


def line_at(text: str, position: int) -> int:
    """Return the number of the line that holds a position, counted from 1."""
    return text.count("\n", 0, position) + 1


def _read_bounded(file: io.BufferedIOBase, path: Path, state: str) -> bytes:
    content = io.BytesIO()
    while chunk := file.read(_CHUNK):
        limits.check_size(content.tell() + len(chunk), str(path), state)
        content.write(chunk)
    return content.getvalue()


def _stated_encoding(data: bytes, asked: str | None) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    if asked:
        return asked
    # Unmarked UTF-16 shows in its separators and digits, whose every other byte is zero.
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) > 4 * min(even, odd) + min(len(data), 4096) // 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = _XML_ENCODING.match(data)
    # A declaration that can be read as ASCII is not in UTF-16, whatever it says.
    return declared[1].decode() if declared and not declared[1].lower().startswith(b"utf") else None


def _line_feeds(text: str) -> str:
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
