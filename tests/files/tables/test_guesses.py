"""Where a table could mean two things, the likelier is read and the doubt is told."""

import pytest

from mincut_oracle import InputError
from tests.files.links import links

PATH = [("a", "b"), ("b", "c")]


@pytest.mark.parametrize(
    ("text", "options", "expected", "warns"),
    [
        ("a,x b,y 2\nb,y c,z 2\n", {}, [("a,x", "b,y"), ("b,y", "c,z")], ()),
        ("a;x b\nb c;z\n", {}, [("a;x", "b"), ("b", "c;z")], ()),
        ("Pop 1,Pop 2\nPop 2,Pop 3\n", {}, [("Pop 1", "Pop 2"), ("Pop 2", "Pop 3")], ()),
        ("host1,host2\nhost2,a\n", {}, [("host1", "host2"), ("host2", "a")], ()),
        ("a,b\nb,c\nhost1,host2\nd,e\n", {}, [*PATH, ("host1", "host2"), ("d", "e")], ()),
        ("host1,host2\na,b\nb,c\n", {}, PATH, ()),
        ("bus1,bus2,5\nbus2,a,7\n", {}, [("bus1", "bus2"), ("bus2", "a")], ()),
        ("bus1,bus2\nbus1,bus2\nbus2,a\n", {}, [("bus1", "bus2"), ("bus2", "a")], "but names a node"),
        ("from,to\n1,2.0\n2,3.0\n", {}, [("1", "2.0"), ("2", "3.0")], "'2.0' and '2' are read as two"),
        ("from,to\na,?\nb,?\n", {}, [("a", "?"), ("b", "?")], "missing end"),
        ("node1,node2,5\nnode3,node4,7\n", {}, [("node1", "node2"), ("node3", "node4")], ()),
        ("SiteA,SiteB,dark\nSiteB,SiteC,dark\n", {}, [("SiteA", "SiteB"), ("SiteB", "SiteC")], ()),
        ("node1,node2,dark\nnode2,node3,lit\n", {}, [("node2", "node3")], "but names a node"),
        ("node1,node2\nnode3,node4\n", {}, [("node3", "node4")], "--header-line 0"),
        ("node1,node2,km\nnode1,node2,7\n", {}, [("node1", "node2")], ()),
        ("source,target,kind\nsource,a,lit\n", {}, [("source", "a")], ()),
        ("a,x b,y\na,x c,z\n", {}, [("a", "x b"), ("a", "x c")], "--separator space"),
        ("a,x b,y\na,x c,z\n", {"separator": "space"}, [("a,x", "b,y"), ("a,x", "c,z")], ()),
        ("from:to\na:b\nb:c\n", {"separator": ":"}, PATH, ()),
        ("'from','to'\n'a','b'\n'b','c'\n", {}, PATH, "single quotes"),
        ("from,to\n'a, A','O''Hare'\nb,c\n", {}, [("a, A", "O'Hare"), ("b", "c")], "single quotes"),
        (
            "from,to\n" + "a,b\n" * 300 + "b,'c,d'\n",
            {"parallel": "merge"},
            [("a", "b"), ("b", "c,d")],
            "single",
        ),
        ("from,to\n's-Hertogenbosch,'t Zand\n", {}, [("'s-Hertogenbosch", "'t Zand")], ()),
        ("from,to\n'a',b\n", {}, [("'a'", "b")], "--quote"),
        ("from,to\n'a',b\n", {"quote": "'"}, [("a", "b")], ()),
        ('from,to\n"a,b\n', {"quote": "none"}, [('"a', "b")], ()),
        ("from;to\nKöln;Œuvre\n".encode("cp1252"), {}, [("Köln", "Œuvre")], "Windows-1252, as in 'Köln'"),
        ("| from | to |\n|---|---|\n| a | b |\n| b | c |\n", {}, PATH, ()),
        ("from,to\na,b\nFrom,To\nb,c\n", {}, PATH, ()),
        (
            "from,to\na,b\nsource,target\n",
            {},
            [("a", "b"), ("source", "target")],
            "line 3: this is taken as a",
        ),
        ("a,b,capacity\na,b,1\nb,c,2\n", {}, PATH, "are taken as column names"),
        ("0,1\na,b\nb,c\n", {}, PATH, "are taken as column names"),
        ("van,naar\n1,2\nvan,naar\n2,3\n", {}, [("1", "2"), ("2", "3")], "are taken as column names"),
        ("a,b,debiet\nb,c,2\n", {}, PATH, "line 1: 'a' to 'b' is taken as a link, but may be a header"),
        ("a,b,debiet\nb,c,2\n", {"ends": ["1", "2"]}, PATH, "may be a header"),
        ("a,b,debiet\nb,c,2\n", {"header_line": 0}, PATH, ()),
        ("nr,van,naar\n1,a,b\n2,b,c\n", {"ends": ["2", "3"]}, PATH, "'van' and 'naar' are taken as column"),
        ("van,naar\na,b\n", {"ends": ["1", "2"]}, [("van", "naar"), ("a", "b")], "may be a header"),
        ("0,5,0\n0,0,7\n0,0,0\n", {}, [("0", "1"), ("1", "2")], "taken as an adjacency matrix"),
        ("parent,child\nparent,a\n", {}, [("parent", "child"), ("parent", "a")], "may be a header"),
        ("3 2\n1 2\n1 3\n", {}, [("3", "2"), ("1", "2"), ("1", "3")], "may be a header"),
        ("a,b\nvan,naar\na,b\nb,c\n", {"header_line": 2}, PATH, ()),
        ("van,naar,mw\na,b,1\nb,c,2\n", {"header_line": 1}, PATH, "'van' and 'naar' are taken as the ends"),
        ("from,to\nto,a\n", {"header_line": 0}, [("from", "to"), ("to", "a")], ()),
        ("from,to\nNone,nan\n", {}, [("None", "nan")], "'None' is read as a node"),
        ("from,to\na,NULL\nb,NULL\n", {}, [("a", "NULL"), ("b", "NULL")], "line 2: 'NULL' is read as a node"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_table_is_read_as_it_was_meant(read, text, options, expected, warns):
    assert links(read(text, warns=warns, **options)) == expected


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"separator": "::"}, "--separator takes one character"),
        ({"separator": ",", "quote": ","}, "--quote takes one character"),
        ({"header_line": 9}, "line 9: --header-line names this line, but it holds nothing"),
        ({"header_line": -1}, "--header-line takes a line's number"),
    ],
)
def test_a_bad_option_is_refused(read, options, message):
    with pytest.raises(InputError, match=message):
        read("a,b\n", **options)


@pytest.mark.parametrize(
    "content",
    [
        "graph G {\n  a -- b;\n}\n",
        "services:\n  web:\n    image: nginx\n",
        "name: lab\nowner: me\n",
        "Dear all,\nthe network that you asked for is attached.\nRegards\n",
        "<html><body><p>from,to</p></body></html>",
        '<?xml version="1.0"?>\n<svg version="1.1"/>',
        '{"type": "Topology", "arcs": [[[0, 0], [1, 1]]]}',
        "1 Ede\n2 Oss\n#\n1 2\n",
        "[server]\nport = 80\n",
        "import os\n\ndef main():\n    return os.getcwd() + 'x'\n",
        "%PDF-1.4\n1 0 obj\n",
        b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR" + bytes(range(256)),
        b"PAR1\x15\x04\x15\x00",
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_file_of_no_known_format_is_told_so(read, content):
    with pytest.raises(InputError, match="is in no known format"):
        read(content)
