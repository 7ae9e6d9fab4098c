"""Schedules: time zones, open ends, serial dates, and columns that change what a row means."""

import warnings
from datetime import UTC, datetime

import pytest

from mincut_connector.files import read_schedule
from mincut_oracle import InputError


@pytest.fixture
def works(write):
    def works(text, warns=None):
        with warnings.catch_warnings(record=True, action="always") as caught:
            read = read_schedule(write(text))
        assert [warns in str(warning.message) for warning in caught] == [True] * bool(warns), caught
        return read

    return works


@pytest.mark.parametrize(
    ("column", "zone", "hour"),
    [
        ("timezone", "America/New_York", 16),
        ("Time Zone", "CEST", 10),
        ("tz", "UTC", 12),
        ("zone", "Europe/London", 11),
        ("utc_offset", "2", 10),
        ("UTC offset", "-05:00", 17),
        ("start_timezone", "GMT +3", 9),
    ],
)
def test_a_zone_may_have_a_column_of_its_own(works, column, zone, hour):
    (work,) = works(f"start,end,{column},node\n2027-07-06 12:00,2027-07-06 23:00Z,{zone},a\n")
    assert (work.start, work.end) == (
        datetime(2027, 7, 6, hour, tzinfo=UTC),
        datetime(2027, 7, 6, 23, tzinfo=UTC),
    )


def test_a_zone_that_is_unknown_is_refused_unless_it_is_a_part_of_the_network(works):
    text = "start,end,{},node\n2027-07-06 12:00,2027-07-06 13:00,{},a\n"
    with pytest.raises(InputError, match="'CST' in the column 'timezone' is no time zone of one meaning"):
        works(text.format("timezone", "CST"))
    for zone in ("North", "West", "3"):
        assert works(text.format("zone", zone))[0].start.tzinfo is None


@pytest.mark.parametrize(
    ("time", "hour", "warns"),
    [
        ("2027-07-06 12:00 CET", 10, "CET is not in use"),
        ("2027-07-06 12:00 EST", 16, "America/New_York"),
        ("2027-01-06 12:00 PDT", 20, "PDT is not in use"),
        ("2027-01-06 12:00 CET", 11, None),
        ("2027-10-31 02:30 CET", 1, None),
        ("2027-10-31 02:30 CEST", 0, None),
    ],
)
def test_an_abbreviation_means_the_local_time_of_its_region(works, time, hour, warns):
    (work,) = works(f"start,end,node\n{time},2028-01-01 00:00Z,a\n", warns)
    assert work.start.astimezone(UTC).hour == hour


@pytest.mark.parametrize("end", ["", "TBD", "n/a", "until further notice"])
def test_a_work_without_an_end_lasts_on(works, end):
    assert works(f"start,end,node\n2027-03-08 14:10,{end},a\n", "has no end")[0].end is None


@pytest.mark.parametrize(
    "text",
    [
        "start,end,node\n46456.91667,46457,a\n",
        "start;end;node\n46456,9167;46457;a\n",
        "start date,start time,end date,end time,node\n46456,0.916666667,46457,00:00,a\n",
    ],
)
def test_excel_s_serial_dates_are_read(works, text):
    (work,) = works(text, "serial date of Excel, 2027-03-10 22:00")
    assert (work.start, work.end) == (datetime(2027, 3, 10, 22), datetime(2027, 3, 11))


def test_a_cancelled_work_is_left_out(works):
    text = "start,end,node,Status\n,,a,CANCELLED\n2027-03-08,2027-03-09,b,Confirmed\n"
    assert [work.node for work in works(text, "line 2: this work is left out")] == ["b"]


@pytest.mark.parametrize(
    ("column", "value"),
    [("Recurrence", "weekly"), ("all_day", "TRUE"), ("circuits", 2), ("Circuit ID", "C-1")],
)
def test_a_column_that_takes_out_more_is_named(works, column, value):
    works(
        f"start,end,node,{column}\n2027-03-08,2027-03-09,a,{value}\n", f"the column {column!r} is not heeded"
    )


def test_a_column_of_ids_says_which_link_is_out(works):
    assert works("start,end,asset\n2027-03-08,2027-03-09,10\n")[0].link == "id=10"
