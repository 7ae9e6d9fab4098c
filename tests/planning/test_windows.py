from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from functools import cache
from itertools import pairwise
from zoneinfo import ZoneInfo

import pandas as pd
import pytest

from mincut_oracle import Analysis, InputError, InputWarning, Network, OutageLimitError
from mincut_oracle.planning import Work, check, survive, survive_pairs, windows
from tests.planning.brute_force import Case, each_seed


def random_works(case):
    """Each work, with the links that it takes out."""
    chance = case.random
    for number in range(7):
        start = chance.randint(0, 4)
        link, node = chance.randrange(len(case.links)), chance.choice(case.nodes)
        what, links = chance.choice(
            [
                *[({"link": link}, [link])] * 4,
                ({"node": node}, case.links_at(node)),
                (
                    {"group": "duct=north"},
                    [link for link, names in enumerate(case.ducts) if "north" in names],
                ),
            ]
        )
        yield Work(start, start + chance.randint(1, 5), f"work {number}", **what), links


@each_seed
@pytest.mark.filterwarnings("ignore:nodes that are below")
def test_each_stretch_lists_who_is_too_low_and_what_is_to_blame(seed):
    case = Case.of(seed)
    works, links = zip(*random_works(case), strict=True)
    links_of = {work.name: out for work, out in zip(works, links, strict=True)}
    minimum = case.random.choice([1, 1, 2, Decimal("0.75")])

    @cache
    def too_low(names):
        after = case.connectivities(case.without([link for name in names for link in links_of[name]]))
        return {node: left for node, left in after.items() if left < min(minimum, case.before[node])}

    expected = set()
    for start, end in pairwise(sorted({time for work in works for time in (work.start, work.end)})):
        under_way = sorted((work for work in works if work.start <= start < work.end), key=lambda x: x.start)
        names = tuple(work.name for work in under_way)
        for node, left in too_low(frozenset(names)).items():
            if all(work.node != node for work in under_way):
                expected.add((start, end, names, node, case.before[node], left))

    if not any(case.before.values()):
        with pytest.raises(InputError, match="no work could take anything"):
            windows(case.analysis, works, minimum)
        return
    found = windows(case.analysis, works, minimum)
    assert {(x.start, x.end, x.works, x.node, x.before, x.after) for x in found} == expected
    assert len(found) == len(expected) and found == sorted(found, key=lambda row: (row.start, row.after))
    for row in found:
        blame = frozenset(row.blame)
        assert blame <= set(row.works) and row.node in too_low(blame)
        if alone := {name for name in row.works if row.node in too_low(frozenset([name]))}:
            assert blame == alone
        else:
            assert not any(row.node in too_low(blame - {name}) for name in blame)


@pytest.fixture
def ring():
    """0 - 1 - 2 - 3 - 0, and 4 on two links from 0."""
    ends = [0, 1, 2, 3, 0, 0], [1, 2, 3, 0, 4, 4]
    return Analysis(Network(range(5), *ends, link_data={"duct": ["x", None, "x", None, None, None]}), [0])


def test_the_end_is_not_part_of_a_work(ring):
    assert windows(ring, [Work(0, 5, link=0), Work(5, 9, link=3)]) == []
    with pytest.warns(InputWarning, match="work 0 ends as it starts"):
        assert windows(ring, [Work(date(2026, 3, 1), "2026-03-01", group="duct=x")]) == []


def test_a_work_with_no_end_lasts_on(ring):
    rows = [{"start": 0, "end": None, "link": 0}, {"start": 3, "end": 4, "link": 1}]
    for works in (rows, pd.DataFrame(rows)):
        assert [(row.start, row.end, row.node) for row in windows(ring, works)] == [(3, 4, 1)]
    works = [Work("2026-03-01", None, link=0), Work("2026-03-02", None, link=1)]
    assert [(row.start.day, row.end, row.is_cut_off) for row in windows(ring, works)] == [(2, None, True)]


def test_no_schedule_passes_because_nothing_is_connected():
    works = [Work(0, 1, link=1)]
    with pytest.raises(InputError, match="every capacity is 0"):
        windows(Analysis(Network("sab", [0, 1], [1, 2], [0, 0]), ["s"]), works)
    with pytest.warns(InputWarning, match="below connectivity 1 with no work under way: 2, such as 'b'"):
        assert windows(Analysis(Network.from_links([("s", "a"), ("b", "c")]), ["s"]), works) == []


def test_a_column_of_time_zones_is_not_passed_over(ring):
    works = pd.DataFrame([{"start": "2026-03-01 22:00", "end": "2026-03-02", "link": 0, "Time zone": "CET"}])
    with pytest.warns(InputWarning, match="the column 'Time zone' is not heeded"):
        windows(ring, works)


def test_no_check_passes_because_there_is_no_node_to_check():
    for ask in (check, survive, survive_pairs):
        with pytest.raises(InputError, match="has no links, and every node is a source"):
            ask(Analysis(Network.from_links([], nodes=["s"]), ["s"]))
        with pytest.warns(InputWarning, match="every node is a source"):
            assert ask(Analysis(Network.from_links([("s", "t")]), ["s", "t"])) == []
        with pytest.raises(InputError, match="every demand is 0"):
            ask(Analysis(Network.from_links([("s", "t")]), ["s"], demand={"t": 0}))


def test_works_come_as_mappings_or_as_a_frame_with_gaps(ring):
    rows = [
        {"start": "2026-03-01 22:00", "end": "2026-03-02 02:00", "a": 1, "b": 0, "crew": "north"},
        {"start": "2026-03-02 01:00", "end": "2026-03-02 03:00", "node": 3},
        {"start": "2026-03-02 00:00", "end": "2026-03-02 04:00", "link": 4, "name": "paint"},
    ]
    frame = pd.DataFrame(rows).astype({"start": "datetime64[s]"})
    for works in (rows, frame, frame.convert_dtypes(), frame.itertuples()):
        assert [(x.start.hour, x.end.hour, x.works, x.node, x.blame) for x in windows(ring, works)] == [
            (1, 2, ("1 - 0", "paint", "node 3"), node, ("1 - 0", "node 3")) for node in (1, 2)
        ]


def test_rows_of_one_name_and_time_are_one_work(ring):
    works = [Work(0, 5, "dig", link=0), Work(0, 5, "dig", link=1), Work(0, 5, "paint", link=4)]
    assert [(row.node, row.blame) for row in windows(ring, works)] == [(1, ("dig",))]


def test_works_on_one_pair_take_one_parallel_link_each(ring):
    works = [Work(0, 5, "first", a=0, b=4), Work(4, 9, "second", a=4, b=0), Work(4, 5, "third", a=0, b=4)]
    with pytest.warns(InputWarning, match="between 0 and 4, and each is taken to mean another"):
        assert [(row.start, row.end, row.node) for row in windows(ring, works)] == [(4, 5, 4)]
    assert windows(ring, [Work(0, 5, a=0, b=4, link=4), Work(4, 9, link=4)]) == []


def test_an_answer_of_too_many_rows_is_refused_before_it_is_listed():
    path = Analysis(Network.from_arrays(range(5000), range(1, 5001)), [0])
    with pytest.raises(OutageLimitError, match="has 10,005,000 rows"):
        windows(path, [Work(day, day + 1, link=0) for day in range(2001)])


def test_times_are_ordered_as_they_pass_when_the_clocks_go_back(ring):
    first = datetime(2026, 10, 25, 2, 30, tzinfo=ZoneInfo("Europe/Amsterdam"))
    second = first.replace(minute=10, fold=1)
    works = [Work(first - timedelta(hours=5), second, link=0), Work(first, "2026-10-25T09:00Z", link=1)]
    (row,) = windows(ring, works)
    assert row.end.astimezone(UTC) - row.start.astimezone(UTC) == timedelta(minutes=40)


@pytest.mark.parametrize(
    ("works", "message"),
    [
        ("schedule.csv", "a list of Work"),
        ([(0, 1, 2)], "a work is a Work, or a mapping"),
        ([{"start": 0, "link": 1}], "work 0: it needs a start and an end"),
        ([Work(0, 1)], "nothing is out"),
        ([Work(0, 1, a=1)], "both its ends"),
        ([Work(2, 1, link=0)], "it ends at 1, before its start at 2"),
        ([Work("03/04/2026", "04/04/2026", link=0)], "no ISO 8601 time"),
        (
            [Work("2026-03-01", "2026-03-02", link=0), Work("2026-03-01T00Z", "2026-03-02T00Z", link=0)],
            "work 1: .* is a time with an offset, but work 0 has a time without",
        ),
        ([Work(0, 1, link=6)], "no link 6"),
        ([Work(0, 1, link="L7")], "these links have no ids"),
        ([Work(0, 1, a=0, b=1, link=2)], "link 2 does not join 0 and 1"),
        ([Work(0, 1, a=0, b=2)], "no link between 0 and 2"),
        ([Work(0, 1, node=9)], "unknown node 9"),
        ([Work(0, 1, group="x")], "COLUMN=VALUE"),
        ([Work(0, 1, group=("duct", "y"))], "no link has 'y' as its duct"),
    ],
)
def test_a_bad_schedule_is_refused(ring, works, message):
    with pytest.raises(InputError, match=message):
        windows(ring, works)
