"""Joining the parts of a line feature where they continue each other."""

from collections import defaultdict, deque
from collections.abc import Set

from mincut_connector.files.syntax.features import Part, Place

# Parts in their order along one link, each of which begins where the one before it ends.
Line = list[Part]


def wrapped(place: Place) -> Place:
    """Return a place in one spelling, since the longitudes 180 and -180 are the same."""
    return (180.0, place[1]) if place[0] == -180 and abs(place[1]) <= 90 else place


def tips(line: Line) -> tuple[Place, Place]:
    return line[0][0], line[-1][-1]


def join_parts(parts: list[Part], junctions: Set[Place]) -> list[Line]:
    """Return a feature's lines. The order and the direction of its parts mean nothing.

    Two parts are joined where they alone end, and no other feature does. Those places are the ``junctions``.

    >>> [tips(line) for line in join_parts([[(1, 0), (2, 0)], [(1, 0), (0, 0)]], set())]
    [((0, 0), (2, 0))]
    """
    if len(parts) == 1:
        return [parts]
    ending: dict[Place, list[int]] = defaultdict(list)
    for number, part in enumerate(parts):
        for place in (part[0], part[-1]):
            ending[wrapped(place)].append(number)
    unused = dict.fromkeys(range(len(parts)))

    def take_part_from(place: Place) -> Part | None:
        place = wrapped(place)
        is_joint = len(ending[place]) == 2 and place not in junctions
        for number in ending[place] if is_joint else ():
            if number in unused:
                del unused[number]
                return parts[number] if wrapped(parts[number][0]) == place else parts[number][::-1]
        return None

    lines = []
    for number in (number for number in range(len(parts)) if number in unused):
        del unused[number]
        line = deque([parts[number]])
        while following := take_part_from(line[-1][-1]):
            line.append(following)
        while preceding := take_part_from(line[0][0]):
            line.appendleft(preceding[::-1])
        lines.append(list(line))
    return lines
