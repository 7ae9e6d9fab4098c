"""Catching a selection that is valid, but not what was meant."""

import numpy as np

from mincut_connector.database.quoting import quoted
from mincut_connector.database.selection.diagnostics.between import what_lies_between
from mincut_connector.database.selection.nodes import either, labelled
from mincut_connector.database.selection.options.settings import Settings
from mincut_connector.database.selection.snapshot import Snapshot, rules_of
from mincut_connector.database.transport.connection import Database
from mincut_oracle.errors import InputError
from mincut_oracle.inputs.rules import warn
from mincut_oracle.inputs.twins import warn_of_split_twins


def review(database: Database, snapshot: Snapshot, is_new_choice: bool) -> None:
    """Warn of what looks like a mistake, once for a sync. A new choice that surely is one is refused.

    Stored settings were right once, and must keep working while the graph changes.
    """
    settings = snapshot.settings
    if is_new_choice:
        _refuse_unused_properties(database, snapshot)
    for assumption in snapshot.warnings:
        warn(assumption)
    if finding := _nothing_found(database, snapshot):
        if is_new_choice and settings.where and not snapshot.network.link_count:
            raise InputError(finding)
        warn(finding)
    if settings.where and not settings.links:
        _warn_of_split_twins(database, settings)


def _refuse_unused_properties(database: Database, snapshot: Snapshot) -> None:
    """Raise ``InputError`` for a property that the settings name and no selected element has."""
    settings, network = snapshot.settings, snapshot.network
    for name in settings.groups if network.link_count else ():
        if not any(len(group.links) for group in snapshot.groups[name].values()):
            raise InputError(f"no selected link has the group property {name!r}")
    for name in settings.node_groups:
        if not any(len(group.nodes) for group in snapshot.groups[name].values()):
            raise InputError(f"no selected node has the group property {name!r}")
    if settings.link_id and set(map(repr, network.link_data[settings.link_id])) == {"None"}:
        raise InputError(f"no selected link has the id property {settings.link_id!r}")
    for key in settings.keys if settings.other_keys else ():
        query = f"MATCH {settings.node_pattern('n')} WHERE n.{quoted(key)} IS NOT NULL RETURN 1 LIMIT 1"
        if not database.rows(query):
            raise InputError(f"no node {labelled(settings)} has the key property {key!r}")


def _nothing_found(database: Database, snapshot: Snapshot) -> str | None:
    """Return a message if the sources reach no other node, which says what lies between the nodes."""
    settings, network, ids = snapshot.settings, snapshot.network, snapshot.nodes["id"]
    is_source = np.zeros(network.node_count, np.bool_)
    is_source[[network.keys.index(source) for source in snapshot.sources]] = True
    a, b = is_source[network.a], is_source[network.b]
    leaves = (a & ~b & (network.forward > 0)) | (b & ~a & (network.backward > 0))
    if leaves.any() or (is_source.all() and network.link_count):
        return None
    starts = [ids[node] for node in np.flatnonzero(is_source).tolist()]
    if network.link_count:
        finding = f"the sources reach no other node through the {network.link_count:,} selected links"
    elif settings.where:
        finding = f"no relationship passes the filter on {', '.join(map(repr, settings.where))}"
    elif settings.links:
        finding = f"the --links query finds no link between two nodes {labelled(settings)}"
    else:
        finding = f"no {either(settings.relationships)} relationship joins two nodes {labelled(settings)}"
    if not network.link_count:
        starts = list(dict.fromkeys(starts + ids))
    return f"{finding}. {what_lies_between(database, settings, starts)}"


def _warn_of_split_twins(database: Database, settings: Settings) -> None:
    """Warn where the filter drops a relationship and keeps one that runs the other way."""
    link, passes = settings.link_pattern, settings.passes_link
    query = f"""
        MATCH (x)-{link("dropped")}->(y)
        WHERE NOT {passes("dropped")} AND {settings.selects_node("x")} AND {settings.selects_node("y")}
        WITH DISTINCT x, y WHERE x <> y AND EXISTS {{ MATCH (y)-{link("kept")}->(x) WHERE {passes("kept")} }}
        MATCH (x)-{link("r")}-(y)
        WITH DISTINCT r
        WITH r, startNode(r) AS a, endNode(r) AS b
        RETURN {settings.key_of("a")}, {settings.key_of("b")}, {passes("r")}"""
    if rows := database.rows(query, **settings.parameters):
        a, b, kept = zip(*rows, strict=True)
        warn_of_split_twins(a, b, kept, rules_of(settings, warn))
