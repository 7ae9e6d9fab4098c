"""A few bytes must not stand for more than the memory holds."""

import io
import zipfile

import pytest

from benchmarks.support.file_writers import WRITERS
from mincut_connector.files import read_network
from mincut_connector.files.tables import table
from mincut_connector.files.text import limits
from mincut_oracle import InputError

SHEET = "xl/worksheets/sheet1.xml"


def workbook_with(rows, head=b""):
    content = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(WRITERS["workbook"].content(range(0), []))) as whole,
        zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as copy,
    ):
        for name in whole.namelist():
            part = whole.read(name)
            copy.writestr(
                name, head + part.replace(b"</sheetData>", rows + b"</sheetData>") if name == SHEET else part
            )
    return content.getvalue()


ALIASES = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(60))
CHAIN = "a0: &a0 {}\n" + "".join(f"a{n + 1}: &a{n + 1} {{<<: *a{n}}}\n" for n in range(150))
SMALL_BUT_VAST = {
    "aliases": (lambda: ALIASES + "topology:\n  links: *a60\n", "what its aliases repeat"),
    "chain of aliases": (lambda: CHAIN + "topology:\n  nodes: *a150\n", "nested more than 100"),
    "alias of itself": (lambda: "topology:\n  nodes: &a {<<: *a}\n", "names what holds it"),
    "nested YAML": (lambda: "topology:\n  links: " + "[" * 150, "nested more than 100"),
    "DIMACS": (lambda: "p max 2000000000 1\na 1 2 1\n", "nodes that it only counts"),
    "Pajek": (lambda: "*Vertices 2000000000\n", "nodes that it only counts"),
    "Pajek's matrix": (lambda: "*Vertices 9000\n*Matrix\n0\n", "announces 81,000,000 entries"),
    "TNTP": (lambda: "<NUMBER OF NODES> 2000000000\n1 2 3 ;\n", "nodes that it only counts"),
    "coordinates": (
        lambda: "%%MatrixMarket matrix coordinate real general\n9000000 9000000 0",
        "only counts",
    ),
    "array": (lambda: "%%MatrixMarket matrix array real general\n9000 9000\n1\n", "announces 81,000,000"),
    "packed sheet": (lambda: workbook_with(b"<row>" + b"<c/>" * 2**21 + b"</row>"), "100 times its size"),
    "far row": (lambda: workbook_with(b'<row r="999999999"><c><v>1</v></c></row>'), "1,048,576 rows"),
    "far column": (lambda: workbook_with(b'<row r="2"><c r="XFD2"><v>1</v></c></row>'), "10,000 columns"),
    "entity": (lambda: workbook_with(b"", b'<!DOCTYPE x [<!ENTITY e "x">]>'), "entities"),
    "short rows": (lambda: "from,to" + ",x" * 9000 + "\n" + "a,b\n" * 30_000, "200,000,000 cells"),
}


@pytest.mark.parametrize("name", SMALL_BUT_VAST)
def test_a_small_file_that_stands_for_too_much_is_refused(write, name):
    content, message = SMALL_BUT_VAST[name]
    with pytest.raises(InputError, match=message):
        read_network(write(content(), "network"))


@pytest.mark.parametrize("cell", ["10", '"10"'])
def test_even_rows_are_counted_before_they_are_split(write, monkeypatch, cell):
    monkeypatch.setattr(limits, "MOST_CELLS", 1000)
    monkeypatch.setattr(table, "_plain_columns", None)
    with pytest.raises(InputError, match="more than 1,000 cells"):
        read_network(write((",".join([cell] * 10) + "\n") * 300))


def test_a_workbook_is_measured_before_it_is_unpacked(write, monkeypatch):
    monkeypatch.setattr(limits, "MOST_BYTES", 2**20)
    with pytest.raises(InputError, match="larger than 1 MiB once unpacked"):
        read_network(write(workbook_with(b" " * 2**21)))


@pytest.mark.parametrize("text", ['<graphml a="{}"/>', "*Vertices 1\n1 {}"])
def test_a_value_has_a_longest_length(write, monkeypatch, text):
    monkeypatch.setattr(limits, "LONGEST_CELL", 2**15)
    with pytest.raises(InputError, match="more than 32,768 characters"):
        read_network(write(text.format("x" * 2**17)))


def test_yaml_of_too_many_values_is_refused_before_it_is_parsed(write, monkeypatch):
    monkeypatch.setattr(limits, "MOST_LINES", 100)
    with pytest.raises(InputError, match="more than 100 values"):
        read_network(write("topology:\n  links: ] [" + "a," * 200))


def test_a_file_within_the_limits_that_the_memory_cannot_hold_is_named(write, monkeypatch):
    monkeypatch.setattr(table, "_plain_columns", lambda *_: bytes(2**62))
    with pytest.raises(InputError, match=r"not enough memory to read .*links\.csv"):
        read_network(write("from,to\na,b\n"))
