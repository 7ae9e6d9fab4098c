"""A random network comes back from each format, and a damaged file is read or refused."""

import gzip
import io
import random
import re
import zipfile

import pytest

from benchmarks.support.file_writers import WRITERS, random_network
from mincut_connector.files import read_network
from mincut_connector.files.assembly.options import ReadOptions
from mincut_connector.files.assembly.reading import read_files
from mincut_connector.files.formats import all_formats
from mincut_connector.files.text import limits
from mincut_oracle import InputError
from tests.files.links import links_with_capacities

each_writer = pytest.mark.parametrize("name", WRITERS)
DAMAGED_COPIES = 150
TOKEN = re.compile(rb'"[^"\n]*"|[\w.]+|.', re.DOTALL)
ODD = [
    *(bytes([byte]) for byte in b"\n\t ,;:\"'<>[]{}()#%*&-=\0\xff"),
    *(
        b"",
        b"0",
        b"-1",
        b"1e999",
        b"9" * 30,
        b"9" * 5000,
        b"nan",
        b"null",
        b"true",
        b"[]",
        b"{}",
        b'""',
        b"...",
    ),
    *("²".encode(), "٣".encode(), rb'"\ud800"', b"[[1]]", b'{"id":{}}'),
]


def test_every_format_has_a_writer():
    assert {writer.format for writer in WRITERS.values()} == {format.name for format in all_formats()}


@each_writer
@pytest.mark.filterwarnings("error::mincut_oracle.InputWarning")
def test_a_network_comes_back(write, name):
    writer = WRITERS[name]
    for seed in range(8):
        nodes, links = random_network(4 + 5 * seed, seed)
        content = writer.content(nodes, links)
        if seed % 2 and name not in ("workbook", "GeoPackage"):
            content = (
                content.decode().replace("\n", "\r\n").encode("utf-16" if seed % 4 == 1 else "utf-8-sig")
            )
        path = write(gzip.compress(content) if seed % 3 else content, "network")
        reading = read_files(path, ReadOptions(capacity=writer.capacity, orientation="undirected"))
        assert reading.formats[0].name == writer.format
        assert set(reading.network.keys) == set(map(str, nodes))
        found = [(*sorted(map(int, (a, b))), c) for a, b, c in links_with_capacities(reading.network)]
        assert sorted(found) == sorted((b, a, c if writer.capacity else 1) for a, b, c in links)


def damaged(content, chance):
    tokens = TOKEN.findall(content)
    for _ in range(chance.choice((1, 1, 2, 5))):
        at = chance.randrange(len(tokens) + 1)
        others = [chance.choice(ODD)], [chance.choice(tokens or ODD)], [], tokens[at : at + 12] * 2
        tokens[at : at + chance.choice((0, 1, 1, 1, 4, 10**6))] = chance.choice(others)
    return b"".join(tokens)


def damaged_within(archive, chance):
    content = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(archive)) as whole, zipfile.ZipFile(content, "w") as copy:
        chosen = chance.choice([name for name in whole.namelist() if re.search("sheet|book|Strings", name)])
        for name in whole.namelist():
            copy.writestr(name, damaged(whole.read(name), chance) if name == chosen else whole.read(name))
    return content.getvalue()


@each_writer
@pytest.mark.filterwarnings("ignore::mincut_oracle.InputWarning")
def test_a_damaged_file_is_read_or_refused(write, name):
    writer, chance = WRITERS[name], random.Random(name)
    content, clean = writer.content(*random_network(5, seed=1)), write("from,to\n1,2\n")
    refused = 0
    for turn in range(DAMAGED_COPIES):
        path = write((damaged_within if name == "workbook" and turn % 2 else damaged)(content, chance), "odd")
        try:
            if turn % 10:
                network = read_network(path, writer.capacity, orientation=chance.choice((None, "natural")))
            else:
                network = read_network(clean, nodes=path)
            assert all(isinstance(key, str) and key for key in network.keys)
        except InputError:
            refused += 1
    assert refused


@each_writer
def test_the_limit_on_cells_holds(write, monkeypatch, name):
    path = write(WRITERS[name].content(*random_network(60, seed=1)), "network")
    monkeypatch.setattr(limits, "MOST_CELLS", 100)
    with pytest.raises(InputError, match="more than 100 cells"):
        read_network(path)
