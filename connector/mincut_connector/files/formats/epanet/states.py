"""The states of an EPANET model's links: at the start, and by controls, rules and patterns."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from enum import Enum

from mincut_connector.files.formats.epanet.sections import Sections, as_number
from mincut_connector.files.text import limits
from mincut_connector.files.text.input_file import InputFile

_LEADING_NUMBER = re.compile(r"[-+]?[0-9]{1,18}")
_TIME_ZERO = re.compile(r"[0:.]+")


class State(Enum):
    CLOSED = "closed"
    OPEN = "open"
    # A valve that works to its setting, which differs from being fixed open.
    ACTIVE = "active"
    # A flow control valve that is set to 0. It stops only what flows forwards.
    BACKWARDS_ONLY = "backwards only"


@dataclass
class LinkStates:
    """One link's states. ``kind`` is "pipe", "cv" (a pipe with a check valve), "pump" or a type of valve."""

    kind: str
    initial: State
    later: set[State] = field(default_factory=set)

    @property
    def working(self) -> set[State]:
        """The states in which the link carries at some time."""
        return {self.initial, *self.later} - {State.CLOSED}

    @property
    def one_way(self) -> int:
        """1 if the link carries only forwards, -1 if only backwards, and else 0."""
        if self.kind in ("pump", "cv") or (self.kind in ("prv", "psv") and State.ACTIVE in self.working):
            return 1
        return -1 if self.working == {State.BACKWARDS_ONLY} else 0

    def state_for(self, setting: str) -> State | None:
        """Return the state that a setting such as ``OPEN`` or ``0.8`` gives this link, or None."""
        if setting.upper().startswith(("OPEN", "CLOSED")):
            return State.OPEN if setting[0] in "oO" else State.CLOSED
        number = as_number(setting)
        if number is None:
            return None
        if self.kind in ("pipe", "pump"):
            return State.OPEN if number else State.CLOSED
        return (
            State.ACTIVE
            if number
            else {"fcv": State.BACKWARDS_ONLY, "pcv": State.CLOSED}.get(self.kind, State.ACTIVE)
        )


def link_states(
    sections: Sections, patterns: dict[str, list[Decimal]], file: InputFile
) -> dict[str, LinkStates]:
    """Return the states of each link, by its ID."""
    links = dict(_declared(sections))
    _apply_status(links, sections, file)
    for id, setting, is_at_start in (*_controls(sections), *_rule_actions(sections)):
        link = links.get(id)
        if link and link.kind != "cv" and (state := link.state_for(setting)):
            if is_at_start and state is State.CLOSED:
                link.initial = state
            else:
                link.later.add(state)
    for _, cells in sections["pumps"]:
        # A pattern sets the pump's speed in every period, whatever its status was.
        if speeds := patterns.get(_keyword_value(cells, "PATTERN") or ""):
            links[cells[0]].initial = State.OPEN if speeds[0] else State.CLOSED
            links[cells[0]].later |= {State.OPEN} if any(speeds) else set()
    return links


def _declared(sections: Sections) -> Iterator[tuple[str, LinkStates]]:
    for _, cells in sections["pipes"]:
        # A pipe's status follows its minor loss, which may be left out.
        words = [cell.upper() for cell in cells[6:8] or cells[3:][-1:]]
        is_closed = any(word.startswith("CLOSED") for word in words)
        yield (
            cells[0],
            LinkStates("cv" if "CV" in words else "pipe", State.CLOSED if is_closed else State.OPEN),
        )
    for _, cells in sections["pumps"]:
        stands_still = as_number(_keyword_value(cells, "SPEED") or "1") == 0
        yield cells[0], LinkStates("pump", State.CLOSED if stands_still else State.OPEN)
    for _, cells in sections["valves"]:
        valve = LinkStates("".join(cells[4:5]).lower() or "valve", State.ACTIVE)
        if valve.kind != "gpv":  # whose setting is the ID of a curve
            valve.initial = valve.state_for("".join(cells[5:6])) or State.ACTIVE
        yield cells[0], valve


def _keyword_value(cells: list[str], keyword: str) -> str | None:
    pairs = zip(cells[3::2], cells[4::2], strict=False)
    return next((value for name, value in pairs if name.upper().startswith(keyword[:4])), None)


def _apply_status(links: dict[str, LinkStates], sections: Sections, file: InputFile) -> None:
    """Set the initial states by ``[STATUS]``, whose lines name a link or a range of links."""
    ranges = sum(len(cells) > 2 for _, cells in sections["status"])
    limits.check(ranges * len(links), limits.MOST_LINES, "pairs of a link and a range in [STATUS]", file.name)
    for line, (*ids, setting) in sections["status"]:
        is_word = setting.upper().startswith(("OPEN", "CLOSED", "ACTIVE"))
        if not ids or not (is_word or as_number(setting) is not None):
            raise file.fault(line, "expected a link and its status: OPEN, CLOSED or a number")
        if len(ids) == 1 and ids[0] not in links:
            raise file.fault(line, f"[STATUS] names {ids[0]!r:.40}, which is no link")
        for link in map(links.__getitem__, ids if len(ids) == 1 else _in_range(links, *ids[:2])):
            if link.kind == "cv" or (link.kind in ("pipe", "gpv") and not is_word):
                continue
            is_valve = link.kind not in ("pipe", "pump")
            link.initial = link.state_for(setting) or (State.ACTIVE if is_valve else link.initial)


def _in_range(links: dict[str, LinkStates], first: str, last: str) -> list[str]:
    """Return the IDs in a range: by their leading numbers if both bounds have one, and else as text."""

    def leading(id: str) -> int:
        return int(match[0]) if (match := _LEADING_NUMBER.match(id)) else 0

    low, high = leading(first), leading(last)
    if low > 0 and high > 0:
        return [id for id in links if low <= leading(id) <= high]
    return [id for id in links if first <= id <= last]


def _controls(sections: Sections) -> Iterator[tuple[str, str, bool]]:
    """Yield the link and the setting of each enabled control, and whether it acts at time 0."""
    for _, cells in sections["controls"]:
        if len(cells) > 5 and cells[-1].upper() != "DISABLED":
            yield cells[1], cells[2], cells[4].upper() == "TIME" and bool(_TIME_ZERO.fullmatch(cells[5]))


def _rule_actions(sections: Sections) -> Iterator[tuple[str, str, bool]]:
    """Yield the link and the setting of each action of an enabled rule, as ``_controls`` does."""
    actions: list[tuple[str, str, bool]] = []
    is_action = False
    for _, (clause, *cells) in sections["rules"]:
        word = clause.upper()
        is_action = word in ("THEN", "ELSE") or (is_action and word == "AND")
        if is_action and len(cells) > 2:
            actions.append((cells[1], cells[-1], False))
        elif word in ("RULE", "DISABLED"):
            yield from actions if word == "RULE" else ()
            actions = []
    yield from actions
