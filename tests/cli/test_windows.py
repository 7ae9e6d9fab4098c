from datetime import datetime
from pathlib import Path

import openpyxl
import pytest

from mincut_connector.files.side_tables.times import parse_times
from mincut_oracle import InputError, InputWarning
from tests.cli.commands import error, rows, run

WINDOWS = "windows works.csv --file links.csv --nodes nodes.csv --source Core"


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("2026-03-01", "2026-03-01T00:00"),
        ("2026/3/1 7:05", "2026-03-01T07:05"),
        ("2026-03-01T22:00:30.250Z", "2026-03-01T22:00:30.25+00:00"),
        ("20260301T220000Z", "2026-03-01T22:00+00:00"),
        ("2026-03-01 22:00:00+01", "2026-03-01T22:00+01:00"),
        ("2026-03-01+01:00", "2026-03-01T00:00+01:00"),
        ("2026-03-01 22:00 -0330", "2026-03-01T22:00-03:30"),
        ("2026-03-01T22:00+01:00[Europe/Amsterdam]", "2026-03-01T22:00+01:00"),
        ("2026-03-01T22:00Z[UTC]", "2026-03-01T22:00+00:00"),
        ("2026-07-01 22:00 Europe/Amsterdam", "2026-07-01T22:00+02:00"),
        ("2026-07-01 22:00 America/New_York", "2026-07-01T22:00-04:00"),
        ("2026-07-01 22:00 CEST", "2026-07-01T22:00+02:00"),
        ("2026-03-01 24:00", "2026-03-02T00:00"),
        ("14.03.2026 22.30", "2026-03-14T22:30"),
        ("14-03-2026, 22:30", "2026-03-14T22:30"),
        ("3/14/26 12:15 AM", "2026-03-14T00:15"),
        ("3/14/2026 12\u202fp.m.", "2026-03-14T12:00"),
        ("03/03/2026", "2026-03-03T00:00"),
        ("01-MAR-26 10:00PM", "2026-03-01T22:00"),
        ("Sun, 1 Mar 2026 22:00:00 GMT", "2026-03-01T22:00+00:00"),
        ("March 1st, 2026 at 9pm UTC+1", "2026-03-01T21:00+01:00"),
        ("Sun Mar 01 2026 22:00:00 GMT+0100 (Central European Time)", "2026-03-01T22:00+01:00"),
        ("1772402400", "2026-03-01T22:00+00:00"),
        ("1772402400500", "2026-03-01T22:00:00.5+00:00"),
    ],
)
def test_times_are_read_as_people_export_them(text, meant):
    assert parse_times([text], str)[0].isoformat() == datetime.fromisoformat(meant).isoformat()


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        (["03/04/2026", "04/04/2026"], "0: '03/04/2026' has a day and a month that could be swapped"),
        (["13/04/2026", "04/13/2026"], "0: '13/04/2026' has its day first, but 1: '04/13/2026' its month"),
        (["26-03-01"], "no date and time"),
        (["22:00"], "no date and time"),
        (["2026-03-01 22:00-23:00"], "no time"),
        (["2026-02-30"], "no time: day"),
        (["2026-03-01 24:01"], "no clock"),
        (["2026-03-01 13:00 PM"], "no clock"),
        (["2026-03-01 22:00 IST"], "give an offset"),
        (["2026-10-25 02:30 Europe/Amsterdam"], "being changed"),
    ],
)
def test_a_time_in_doubt_is_refused(texts, message):
    with pytest.raises(InputError, match=message):
        parse_times(texts, str)


def test_the_order_of_day_and_month_comes_from_the_file_the_user_or_its_dots():
    assert parse_times(["03/04/2026", "13/04/2026"], str)[0].month == 4
    assert parse_times(["03/04/2026", "03/14/2026"], str)[0].month == 3
    assert parse_times(["03/04/2026"], str, "month-first")[0].month == 3
    with pytest.warns(InputWarning, match="could be swapped; dates with dots are read day first"):
        assert parse_times(["03.04.2026"], str)[0].month == 4


def test_two_harmless_works_cut_nodes_off_together():
    Path("works.csv").write_text(
        "Works in March\n\nTicket;Start Date;Start Time;End;Link;Group\n"
        "T1;2026-03-01;22:00+01:00;2026-03-02 01:00+01:00;0;\n"
        "T2;2026-03-01;23:30Z;2026-03-02 03:00Z;;DUCT=south\n"
    )
    first, *others = rows(WINDOWS, exit_code=1)
    assert first == {
        "start": "2026-03-01T23:30:00+00:00",
        "end": "2026-03-02T01:00:00+01:00",
        "works": ["T1", "T2"],
        "node": "a",
        "name": "Ede, Gld",
        "before": 2,
        "after": 0,
        "blame": ["T1", "T2"],
    }
    assert [row["node"] for row in others] == ["b", "c"]
    found = rows(f"{WINDOWS} --capacity gbps --min 4.5", exit_code=1)
    assert [(row["works"], row["after"]) for row in found if row["node"] == "a"] == [
        (["T1"], "4.0"),
        (["T1", "T2"], "0.0"),
    ]


@pytest.mark.parametrize("rest", ["", '03/04/2026,04/04/2026,Core,"Ede, Gld"\n'])
def test_a_harmless_schedule_passes(rest):
    Path("works.csv").write_text(f"start,end,from,to\n{rest}")
    assert rows(f"{WINDOWS} --dates day-first") == []


def test_a_schedule_may_be_a_workbook():
    book = openpyxl.Workbook()
    book.active.append(["Source", "Start (UTC)", "End (UTC)", "Link"])
    book.active.append(["e-mail", datetime(2026, 3, 4, 22, 30), datetime(2026, 3, 5), 3])
    book.save("works.xlsx")
    (row,) = rows(WINDOWS.replace("works.csv", "works.xlsx"), exit_code=1)
    assert (row["start"], row["end"], row["works"]) == (
        "2026-03-04T22:30:00",
        "2026-03-05T00:00:00",
        ["link 3"],
    )


def test_a_table_cuts_a_long_list_of_works_short():
    works = (f"w{number},2026-03-01,2026-03-02,3\n" for number in range(25))
    Path("works.csv").write_text("name,start,end,link\n" + "".join(works))
    assert "w9; and 15 more" in run(WINDOWS).stdout
    assert "w24" in run(f"{WINDOWS} --all").stdout


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("start,end\n2026-03-01,2026-03-02\n", "needs a header with start, end, and what is out"),
        ("2026-03-01,2026-03-02,a\n", "header"),
        ("start,end,node\n2026-03-01,2026-03-02,Cor\n", "line 2: unknown node 'Cor'; did you mean 'Core'"),
        ("start,end,group\n2026-03-01,2026-03-02,dcut=north\n", "line 2: no link has a value for 'dcut'"),
        ("start,end,node\n03/04/2026,04/04/2026,a\n", "--dates day-first"),
        (
            "start,end,node\n2026-03-01,2026-03-02,a\n2026-03-01T10:00Z,2026-03-02T10:00Z,a\n",
            "line 3: 2026-03-01 10:00:00+00:00 is a time with an offset, but works.csv, line 2 has",
        ),
    ],
)
def test_a_bad_schedule_is_refused_with_its_line(text, message):
    Path("works.csv").write_text(text)
    assert message in error(WINDOWS)
