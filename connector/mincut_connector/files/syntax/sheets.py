"""An Excel workbook's sheets, each as the CSV that it would be saved as."""

import csv
import datetime
import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from typing import Any

from mincut_connector.files.text import limits
from mincut_connector.files.text.input_file import InputFile
from mincut_oracle import InputError
from mincut_oracle.errors import did_you_mean

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_ERRORS = frozenset(("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A"))
_MOST_ROWS = 2**20
# So little may be packed as tightly as it likes.
_SMALL_ARCHIVE = 2**20


def is_archive(file: InputFile) -> bool:
    return file.data.startswith((_ZIP, _OLD_OFFICE))


class Workbook:
    """An open workbook. ``names`` lists the visible sheets, and ``sheet(name)`` returns any sheet as CSV."""

    def __init__(self, file: InputFile) -> None:
        import openpyxl

        self._file = file
        with self._reading():
            _check_archive(file)
            content = io.BytesIO(file.data)
            book = openpyxl.load_workbook(content, read_only=True, data_only=True, keep_links=False)
            self._sheets: dict[str, Any] = {sheet.title: sheet for sheet in book.worksheets}
        self.names = [name for name, sheet in self._sheets.items() if sheet.sheet_state == "visible"]
        self.sheet = cache(self._as_csv)
        self._cells = self._size = 0

    def find(self, wanted: str) -> str:
        """Return the name of the sheet that ``wanted`` means, ignoring letter case."""
        for name in self._sheets:
            if name.strip().casefold() == wanted.strip().casefold():
                return name
        others = did_you_mean(wanted, self._sheets) or f"; there is {', '.join(map(repr, self._sheets))}"
        raise InputError(f"there is no sheet {wanted!r} in {self._file.name}{others}")

    def _as_csv(self, name: str) -> InputFile | None:
        """Return a sheet as a CSV file with a line for each row, or None if it is empty."""
        place = f"{self._file.name}, sheet {name!r}"
        with self._reading():
            rows = list(self._rows(self._sheets[name], place))
        width = max(map(len, rows), default=0)
        limits.check_table(len(rows), width, place)
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(
            row and row + [""] * (width - len(row)) for row in rows
        )
        hints = replace(self._file.hints, encoding="utf-8", separator=",", quote='"')
        return InputFile(place, text.getvalue().encode(errors="replace"), hints, ".csv") if width else None

    def _rows(self, sheet: Any, place: str) -> Iterator[list[str]]:
        # Many programs state a wrong size, to which the rows would be cut or padded.
        sheet.reset_dimensions()
        for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
            limits.check(number, _MOST_ROWS, "rows", place)
            self._cells += len(values)
            limits.check_cells(self._cells, self._file.name)
            if values.count(None) == len(values):
                yield []
                continue
            row = ["" if value is None else _cell_text(value) for value in values]
            while row and not row[-1]:
                row.pop()
            limits.check_table(1, len(row), place)
            # Any number of cells can share one long text.
            self._size += sum(map(len, row))
            limits.check_size(self._size, self._file.name, " as text")
            yield row

    @contextmanager
    def _reading(self) -> Iterator[None]:
        """Turn whatever openpyxl raises into an ``InputError``."""
        try:
            # The library tells of styles and extensions that it drops, and has no error type of its own.
            with warnings.catch_warnings(action="ignore"):
                yield
        except (InputError, MemoryError):
            raise
        except Exception as error:
            raise InputError(f"{self._file.name} is a damaged workbook or archive: {error!s:.100}") from None


def check_unpacked_size(archive: zipfile.ZipFile, file: InputFile) -> None:
    size = sum(part.file_size for part in archive.infolist())
    limits.check_size(size, file.name, " once unpacked")
    if size > _SMALL_ARCHIVE + limits.MOST_INFLATION * len(file.data):
        raise InputError(
            f"{file.name} unpacks to more than {limits.MOST_INFLATION} times its size, which is the limit"
        )


def _check_archive(file: InputFile) -> None:
    """Refuse an archive that is no workbook, passes a limit or declares XML entities."""
    if file.data.startswith(_OLD_OFFICE):
        raise InputError(f"{file.name} is an .xls workbook, or has a password: save it as .xlsx or CSV")
    with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
        parts = archive.infolist()
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError(
                f"{file.name} is in no known format: it is a zip archive, but no .xlsx workbook; "
                "unpack it, or save it as .xlsx or CSV"
            )
        check_unpacked_size(archive, file)
        for part in parts:
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise InputError(f"{file.name} is packed in a way that workbooks are not")
            # Asking for the stated size keeps a part that understates it from being unpacked whole.
            with archive.open(part) as content:
                if b"<!ENTITY" in content.read(part.file_size + 1).replace(b"\0", b""):
                    raise InputError(f"{file.name} declares XML entities, which are not expanded")


def _cell_text(value: Any) -> str:
    """Return a cell as Excel shows it at full width, on one line. An error becomes a gap.

    >>> _cell_text(7.0), _cell_text(0.1 * 3), _cell_text("#N/A"), _cell_text(datetime.datetime(2030, 1, 2, 3))
    ('7', '0.3', '', '2030-01-02T03:00:00')
    """
    if isinstance(value, str):
        return "" if value in _ERRORS else value.replace("\r", "").replace("\n", " ")
    if isinstance(value, float):
        return f"{value:.15g}"
    return value.isoformat() if isinstance(value, datetime.date | datetime.time) else str(value)
