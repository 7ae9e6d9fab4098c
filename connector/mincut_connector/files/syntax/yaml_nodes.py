"""YAML as PyYAML's nodes, in which every scalar is text and knows its line."""

from typing import Any

import yaml

from mincut_connector.files.text import limits
from mincut_connector.files.text.input_file import InputFile
from mincut_oracle import InputError

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_MERGE_KEY = "<<"


def yaml_root(file: InputFile) -> yaml.Node | None:
    try:
        _check_limits(file)
        root: yaml.Node | None = yaml.compose(file.text, _LOADER)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise file.fault(line, f"not valid YAML: {error.problem}") from None
    except yaml.YAMLError as error:
        raise InputError(f"{file.name} is not valid YAML: {str(error).splitlines()[0]}") from None
    return root


def line_of(node: yaml.Node) -> int:
    return int(node.start_mark.line) + 1


def scalar(node: yaml.Node | None) -> str | None:
    return (node.value.strip() or None) if isinstance(node, yaml.ScalarNode) else None


def items(node: yaml.Node | None, file: InputFile) -> list[yaml.Node]:
    """Return a list's items. An empty value has none."""
    return _content(node, yaml.SequenceNode, "a list", file)


def entries(node: yaml.Node | None, file: InputFile) -> dict[str, yaml.Node]:
    """Return a mapping's entries, including those that ``<<`` merges in. An empty value has none."""
    own: dict[str, yaml.Node] = {}
    merged: dict[str, yaml.Node] = {}
    for key, value in _content(node, yaml.MappingNode, "a mapping", file):
        name = scalar(key) or ""
        if name == _MERGE_KEY:
            for other in value.value if isinstance(value, yaml.SequenceNode) else [value]:
                merged = entries(other, file) | merged
        elif own.setdefault(name, value) is not value:
            raise file.fault(line_of(key), f"{name!r:.60} is listed twice")
    return merged | own


def _content(node: yaml.Node | None, kind: type[yaml.Node], called: str, file: InputFile) -> list[Any]:
    if isinstance(node, kind):
        return list(node.value)
    if node is None or (isinstance(node, yaml.ScalarNode) and node.value in ("", "~", "null")):
        return []
    raise file.fault(line_of(node), f"expected {called}")


def _check_limits(file: InputFile) -> None:
    """Check the size and depth that the document would have with its aliases written out."""
    # Counting the events takes a minute at the limit, and these marks give most such files away at once.
    limits.check(sum(map(file.text.count, (",", "- ", ": "))), limits.MOST_LINES, "values", file.name)
    # The size and the depth of what each anchor names, and the anchor, size and depth of each open value.
    anchored: dict[str | None, tuple[int, int]] = {}
    unfinished: list[tuple[str | None, int, int]] = [(None, 0, 0)]
    aliased = 0
    for count, event in enumerate(yaml.parse(file.text, _LOADER)):
        limits.check(count, limits.MOST_LINES, "values", file.name)
        if isinstance(event, yaml.CollectionStartEvent):
            limits.check_nesting(len(unfinished), file.name)
            anchored.pop(event.anchor, None)
            unfinished.append((event.anchor, 1, 1))
            continue
        if isinstance(event, yaml.CollectionEndEvent):
            anchor, size, depth = unfinished.pop()
        elif isinstance(event, yaml.ScalarEvent):
            anchor, size, depth = event.anchor, len(event.value) + 1, 0
        elif isinstance(event, yaml.AliasEvent):
            if event.anchor not in anchored:
                raise InputError(f"{file.name}: the alias *{event.anchor} is unknown, or names what holds it")
            anchor, (size, depth) = None, anchored[event.anchor]
            aliased += size
            allowed = limits.MOST_ALIASED_BYTES + 10 * len(file.text)
            limits.check(aliased, allowed, "characters in what its aliases repeat", file.name)
        else:
            continue
        limits.check_nesting(depth, file.name)
        anchored[anchor] = size, depth
        outer, outer_size, outer_depth = unfinished[-1]
        unfinished[-1] = outer, outer_size + size, max(outer_depth, depth + 1)
