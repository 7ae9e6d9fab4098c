"""A small network that is easy to click on."""

from decimal import Decimal

from mincut_oracle import Analysis, Network, planning

# No three places are in line, so the middle of each link is on that link alone.
PLACES = {
    "s": (0, 5),
    "a": (3, 9),
    "b": (3.5, 2),
    "c": (6, 6),
    "d": (9, 9.5),
    "e": (10, 4),
    "f": (13, 7),
    "g": (12, 0),
    "island": (0, 0),
}
LINKS = ["sa", "sb", "ab", "ac", "bc", "cd", "cd", "de", "ce", "ef", "fg"]


def towns(capacities=None, **options):
    keys = list(PLACES)
    a, b = ([keys.index(link[end]) for link in LINKS] for end in (0, 1))
    x, y = zip(*PLACES.values(), strict=True)
    data = {"x": x, "y": y, "load": [Decimal(number) / 2 for number in range(len(keys))]}
    return Analysis(Network(keys, a, b, capacities, node_data=data), ["s"], **options)


def link_names(analysis, links):
    def name(link):
        ends = analysis.network.ends(link)
        detail = f" (link {link})" if len(analysis.links_between(*ends)) > 1 else ""
        return " \N{EN DASH} ".join(map(str, ends)) + detail

    return sorted(map(name, links))


def changes(analysis, **scenario):
    return {row.node: f"{row.before} → {row.after}" for row in planning.what_if(analysis, **scenario)}
