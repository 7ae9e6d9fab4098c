"""A selection as pieces of Cypher. Names go into the text, quoted, and values into parameters."""

from collections.abc import Mapping
from typing import Any

from mincut_connector.database.quoting import quoted
from mincut_connector.database.selection.options.declarations import Scalar


class Patterns:
    """The part of ``Settings`` that writes Cypher about the node or relationship in a ``variable``."""

    labels: list[str]
    relationships: list[str]
    key: str
    other_keys: list[str]
    source_labels: list[str]
    where: dict[str, list[Scalar]]
    node_where: dict[str, list[Scalar]]
    source_where: dict[str, list[Scalar]]

    @property
    def keys(self) -> list[str]:
        return [self.key, *self.other_keys]

    @property
    def parameters(self) -> dict[str, Any]:
        """The parameters that the conditions below refer to."""
        filters = {"where": self.where, "nodeWhere": self.node_where, "sourceWhere": self.source_where}
        return {name: list(wanted.values()) for name, wanted in filters.items()}

    def node_pattern(self, variable: str) -> str:
        return f"({variable}:{_any_of(self.labels)})"

    def link_pattern(self, variable: str) -> str:
        return f"[{variable}:{_any_of(self.relationships)}]"

    def key_of(self, variable: str) -> str:
        properties = ", ".join(f"{variable}.{quoted(key)}" for key in self.keys)
        return f"coalesce({properties})" if self.other_keys else properties

    def has_key(self, variable: str, value: str) -> str:
        """Return the condition that a node's key is ``value``.

        With several key properties it names each one, so that the planner can use their indexes.
        """
        test = f"{self.key_of(variable)} = {value}"
        seeks = " OR ".join(f"{variable}.{quoted(key)} = {value}" for key in self.keys)
        return f"(({seeks}) AND {test})" if self.other_keys else test

    def selects_node(self, variable: str) -> str:
        return f"({variable}:{_any_of(self.labels)} AND {self.passes_node(variable)})"

    def passes_node(self, variable: str) -> str:
        return _passes(variable, self.node_where, "nodeWhere")

    def passes_link(self, variable: str) -> str:
        return _passes(variable, self.where, "where")

    def passes_source(self, variable: str) -> str:
        return _passes(variable, self.source_where, "sourceWhere")

    def has_source_label(self, variable: str) -> str:
        return f"{variable}:{_any_of(self.source_labels)}"


def _any_of(names: list[str]) -> str:
    return "|".join(map(quoted, names))


def _passes(variable: str, wanted: Mapping[str, Any], parameter: str) -> str:
    tests = [f"{variable}.{quoted(name)} IN ${parameter}[{place}]" for place, name in enumerate(wanted)]
    # Never null, so that the condition can be negated.
    return f"coalesce({' AND '.join(tests)}, false)" if tests else "true"
