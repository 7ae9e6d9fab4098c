"""Nodes' names, which people type and read in place of their keys."""

from collections.abc import Hashable
from typing import Any

import neo4j

from mincut_connector.database.keys import storable_key
from mincut_connector.database.selection.options.settings import Settings
from mincut_connector.naming import NAME_COLUMNS, key_meant, key_spellings, name_spellings


def keys_meant(tx: neo4j.Transaction, settings: Settings, texts: list[str]) -> list[Hashable]:
    """Return for each text the key that ``key_meant`` chooses, or else the text. Names cost a scan."""
    storable = [text for text in texts if storable_key(text) is not None]
    query = f"{_with_each_key(settings)} RETURN key"
    spelled = [key for text in storable for key in key_spellings(text)]
    keys = set(tx.run(query, settings.parameters, keys=spelled).value())
    named = _keys_by_name(tx, settings, [name for text in storable for name in name_spellings(text)])
    meant = [
        key_meant(text, keys, [key for name in name_spellings(text) for key in named.get(name, ())])
        for text in texts
    ]
    return [text if key is None else key for text, key in zip(texts, meant, strict=True)]


def names_by_key(tx: neo4j.Transaction, settings: Settings, keys: list[Any]) -> dict[Hashable, str]:
    """Return the names of those nodes among ``keys`` that have one besides their key."""
    properties = _name_properties(tx)
    if not properties or properties[0] == settings.key:
        return {}
    names = ", ".join(f"n.{property}" for property in properties)
    query = f"""
        {_with_each_key(settings)}
        WITH key, toStringOrNull(coalesce({names})) AS name WHERE name IS NOT NULL
        RETURN key, name"""
    return dict(tx.run(query, settings.parameters, keys=keys).values())


def _keys_by_name(tx: neo4j.Transaction, settings: Settings, names: list[str]) -> dict[str, list[Hashable]]:
    properties = [property for property in _name_properties(tx) if property != settings.key]
    if not properties:
        return {}
    query = f"""
        MATCH {settings.node_pattern("n")} WHERE {settings.passes_node("n")}
        UNWIND [{", ".join(f"toStringOrNull(n.{property})" for property in properties)}] AS name
        WITH n, name WHERE name IN $names
        RETURN name, collect({settings.key_of("n")})"""
    rows = tx.run(query, settings.parameters, names=names)
    return {name: [key for key in map(storable_key, keys) if key is not None] for name, keys in rows}


def _name_properties(tx: neo4j.Transaction) -> list[str]:
    known = tx.run("CALL db.propertyKeys()").value()
    return [property for property in NAME_COLUMNS if property in known]


def _with_each_key(settings: Settings) -> str:
    return f"""
        UNWIND $keys AS key
        MATCH {settings.node_pattern("n")}
        WHERE {settings.has_key("n", "key")} AND {settings.passes_node("n")}"""
