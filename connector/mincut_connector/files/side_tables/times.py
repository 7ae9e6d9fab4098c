"""Times as people export them. Nothing is guessed in silence: a misread date hides an overlap."""

import re
from collections.abc import Callable, Sequence
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

from mincut_oracle import InputError
from mincut_oracle.inputs.rules import warn

DAY_FIRST, MONTH_FIRST = "day-first", "month-first"

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?P<month>{'|'.join(_MONTHS)})[a-z]*\.?"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?"
_DATES = (
    r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)",
    r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
    # With dashes a short year could stand first as well as last.
    r"(?P<first>\d\d?)(?P<mark>[-/.])(?P<second>\d\d?)(?P=mark)(?P<year>\d{4}|(?<!-)\d\d)",
    rf"{_DAY}[-/ ]?{_MONTH}[-/, ]*(?P<year>\d{{4}}|\d\d)",
    rf"{_MONTH} {_DAY},? (?P<year>\d{{4}})",
)
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
_CLOCK = (
    r"(?:(?:T|,? (?:at )?)(?P<hour>\d\d?)(?:[:.]?(?P<minute>\d\d)(?:[:.]?(?P<seconds>\d\d(?:[.,]\d+)?))?)?"
    r" ?(?:(?P<half>[ap])\.?m\b\.?)?)?"
)
# An offset settles it, so a zone's name after one, as Neo4j and browsers add it, is passed over.
_ZONE = (
    r" ?(?:(?:UTC|GMT)?(?P<sign>[-+])(?P<hours>\d\d?)(?::?(?P<minutes>[0-5]\d))?(?: ?[\[(].*[\])])?"
    r"|Z(?:\[.*\])|\[?(?P<zone>[a-z][\w/+-]*)\]?)?"
)
_FORMS = [re.compile(rf"{_WEEKDAY}{date}(?!\d){_CLOCK}(?P<offset>{_ZONE})", re.IGNORECASE) for date in _DATES]
_UNIX_TIME = re.compile(r"(\d{10})(\d{3})?")
_WIDEST_OFFSET = timedelta(hours=14)
# Each abbreviation's offset in hours, and the region whose local time people mean by it all year.
# Others, such as CST, BST and IST, each stand for several regions.
_ABBREVIATIONS = {
    "WET": (0, "Europe/Lisbon"),
    "WEST": (1, "Europe/Lisbon"),
    "CET": (1, "Europe/Berlin"),
    "CEST": (2, "Europe/Berlin"),
    "MEZ": (1, "Europe/Berlin"),
    "MESZ": (2, "Europe/Berlin"),
    "EET": (2, "Europe/Athens"),
    "EEST": (3, "Europe/Athens"),
    "EST": (-5, "America/New_York"),
    "EDT": (-4, "America/New_York"),
    "MST": (-7, "America/Denver"),
    "MDT": (-6, "America/Denver"),
    "PST": (-8, "America/Los_Angeles"),
    "PDT": (-7, "America/Los_Angeles"),
}
# Excel counts days from here. Five digits are the years 1927 to 2173.
_EXCEL_EPOCH = datetime(1899, 12, 30)
_EXCEL_TIME = re.compile(r"(?P<days>\d{5}(?:[.,]\d+)?)(?: (?P<clock>.+))?")
_PART_OF_DAY = re.compile(r"(?P<date>\d{5}) (?P<part>0(?:[.,]\d+)?)")
_ZONE_ALONE = re.compile(rf"(?P<offset>{_ZONE})", re.IGNORECASE)

Fields = dict[str, str]


def parse_times(
    texts: Sequence[str],
    where: Callable[[int], str],
    dates: str | None = None,
    zones: Sequence[str | None] | None = None,
) -> list[datetime]:
    """Parse the times of one file. One date that can be read only one way decides the order for all.

    ``zones`` has the time zone of each time that does not name its own, or None.

    >>> [str(time) for time in parse_times(["3/4/2026 10:30 PM", "3/14/2026", "1 Mar 2026 24:00 +0100"], str)]
    ['2026-03-04 22:30:00', '2026-03-14 00:00:00', '2026-03-02 00:00:00+01:00']
    """
    if dates not in (None, DAY_FIRST, MONTH_FIRST):
        raise InputError(f"dates is {DAY_FIRST!r} or {MONTH_FIRST!r}, not {dates!r}")
    split = [_fields(_from_excel(text), where(place)) for place, text in enumerate(texts)]
    for place, (fields, zone) in enumerate(zip(split, zones or (), strict=False)):
        if zone and not fields["offset"].strip():
            fields |= _zone_fields(zone, where(place))
    order = dates or _order_of_dates(split, lambda place: f"{where(place)}: {texts[place]!r}")
    times = []
    for place, fields in enumerate(split):
        try:
            times.append(_time(fields, order))
        except (ValueError, OverflowError) as error:
            raise InputError(f"{where(place)}: {texts[place]!r:.60} is no time: {error}") from None
    _warn_of_assumptions(texts, split, times, where)
    return times


def is_zone(text: str) -> bool:
    """Return whether a cell names a time zone or an offset."""
    try:
        return _zone(_zone_fields(text, ""), datetime(2000, 1, 1)) is not None
    except (InputError, ValueError):
        return False


def _warn_of_assumptions(
    texts: Sequence[str], split: list[Fields], times: list[datetime], where: Callable[[int], str]
) -> None:
    """Warn of the first serial date, and of the first abbreviation that is out of season."""
    if serial := [place for place, text in enumerate(texts) if _EXCEL_TIME.fullmatch(text)]:
        place, time = serial[0], times[serial[0]]
        warn(f"{where(place)}: {texts[place]!r} is taken as a serial date of Excel, {time:%Y-%m-%d %H:%M}")
    for place, (fields, time) in enumerate(zip(split, times, strict=True)):
        hours, region = _ABBREVIATIONS.get(fields["zone"].upper(), (None, ""))
        if hours is not None and time.utcoffset() != timedelta(hours=hours):
            warn(
                f"{where(place)}: {fields['zone']} is not in use on that date, so it is taken as the "
                f"local time of {region}, {time:%z}; write the offset {hours:+03}:00 if that is meant"
            )
            return


def _from_excel(text: str) -> str:
    """Return the text with a serial date, or a time of day that is a fraction, written out.

    >>> _from_excel("46456.875"), _from_excel("46456 0,25"), _from_excel("2027-03-10 22:00")
    ('2027-03-10 21:00:00', '2027-03-10 06:00:00', '2027-03-10 22:00')
    """

    def after(days: str) -> datetime:
        # A CSV file shows five decimals or fewer, so that whole minutes come out a little off.
        seconds = float(days.replace(",", ".")) * 86_400
        minutes = round(seconds / 60)
        return _EXCEL_EPOCH + timedelta(
            seconds=60 * minutes if abs(seconds - 60 * minutes) < 5 else round(seconds)
        )

    # After any other date, 0.25 could as well be 25 minutes past midnight.
    if fraction := _PART_OF_DAY.fullmatch(text):
        text = f"{fraction['date']} {after(fraction['part']):%H:%M:%S}"
    if serial := _EXCEL_TIME.fullmatch(text):
        time, clock = after(serial["days"]), serial["clock"] or ""
        return (
            f"{time:%Y-%m-%d} {clock}"
            if clock[:1].isdecimal()
            else f"{time:%Y-%m-%d %H:%M:%S} {clock}".strip()
        )
    return text


def _zone_fields(zone: str, place: str) -> Fields:
    """Return the fields of a zone in a cell of its own. An offset there may lack its plus sign."""
    match = _ZONE_ALONE.fullmatch(
        re.sub(r"^(?=\d)|(?<=UTC) +|(?<=GMT) +", lambda x: "" if x[0] else "+", zone)
    )
    if not match:
        raise InputError(f"{place}: {zone!r:.60} is no time zone; write it like Europe/Berlin or +01:00")
    return match.groupdict("")


def _fields(text: str, place: str) -> Fields:
    if unix := _UNIX_TIME.fullmatch(text):
        text = (
            datetime.fromtimestamp(int(unix[1]), UTC) + timedelta(milliseconds=int(unix[2] or 0))
        ).isoformat()
    spaced = " ".join(text.split())
    for form in _FORMS:
        if match := form.fullmatch(spaced):
            return match.groupdict("")
    raise InputError(f"{place}: {text!r:.60} is no date and time; write it like 2026-03-01 22:00")


def _order_of_dates(split: list[Fields], shown: Callable[[int], str]) -> str:
    """Return whether the day or the month comes first, in dates such as 03/04/2026."""
    evidence: dict[str | None, int] = {}
    for place, fields in enumerate(split):
        first, second = int(fields.get("first", 0)), int(fields.get("second", 0))
        if first != second:
            order = DAY_FIRST if first > len(_MONTHS) else MONTH_FIRST if second > len(_MONTHS) else None
            evidence.setdefault(order, place)
    doubtful = evidence.pop(None, None)
    if len(evidence) > 1:
        day_first, month_first = shown(evidence[DAY_FIRST]), shown(evidence[MONTH_FIRST])
        raise InputError(f"{day_first} has its day first, but {month_first} its month")
    if evidence or doubtful is None:
        return MONTH_FIRST if MONTH_FIRST in evidence else DAY_FIRST
    doubt = f"{shown(doubtful)} has a day and a month that could be swapped"
    if any(fields.get("mark", ".") != "." for fields in split):
        raise InputError(f"{doubt}; pass --dates {DAY_FIRST} or --dates {MONTH_FIRST}")
    warn(f"{doubt}; dates with dots are read day first, unless --dates says")
    return DAY_FIRST


def _time(fields: Fields, order: str) -> datetime:
    if "first" in fields:
        day, month = (fields["first"], fields["second"])[:: 1 if order == DAY_FIRST else -1]
    else:
        day, month = fields["day"], fields["month"]
    year = int(fields["year"]) + 2000 * (len(fields["year"]) == 2)
    midnight = datetime(year, int(month) if month.isdecimal() else _MONTHS.index(month.lower()) + 1, int(day))
    local = midnight + _since_midnight(fields)
    return local.replace(tzinfo=_zone(fields, local))


def _since_midnight(fields: Fields) -> timedelta:
    hour, minute = int(fields["hour"] or 0), int(fields["minute"] or 0)
    seconds = float(fields["seconds"].replace(",", ".") or 0)
    if (hour, minute, seconds) > (24, 0, 0) or max(minute, seconds) >= 60 or (fields["half"] and hour > 12):
        raise ValueError("no clock shows that")
    if fields["half"]:
        hour = hour % 12 + 12 * (fields["half"].lower() == "p")
    return timedelta(hours=hour, minutes=minute, seconds=seconds)


def _zone(fields: Fields, local: datetime) -> tzinfo | None:
    name = fields["zone"]
    if fields["sign"]:
        ahead = timedelta(hours=int(fields["hours"]), minutes=int(fields["minutes"] or 0))
        if ahead > _WIDEST_OFFSET:
            raise ValueError("no time zone has that offset")
        return timezone(-ahead if fields["sign"] == "-" else ahead)
    if name.upper() in ("", "Z"):
        return UTC if fields["offset"].strip() else None
    if name.upper() in ("UTC", "GMT"):
        return UTC
    if name.upper() in _ABBREVIATIONS:
        hours, region = _ABBREVIATIONS[name.upper()]
        offsets = [ZoneInfo(region).utcoffset(local.replace(fold=fold)) or timedelta() for fold in (0, 1)]
        return timezone(timedelta(hours=hours) if timedelta(hours=hours) in offsets else offsets[0])
    try:
        zone = ZoneInfo(name)
    except (LookupError, OSError, ValueError):
        raise ValueError(f"{name!r} is no time zone of one meaning; give an offset, such as +01:00") from None
    if zone.utcoffset(local) != zone.utcoffset(local.replace(fold=1)):
        raise ValueError(f"the clocks of {name} are being changed then; give an offset, such as +01:00")
    return zone
