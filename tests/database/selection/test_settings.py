"""A sync's options are declared once, and Python, the command line and the stored settings all follow."""

import inspect
import json
import pickle
import shlex
from decimal import Decimal
from math import inf
from typing import Annotated

import pytest
import typer
from typer.testing import CliRunner

from mincut_connector import Client
from mincut_connector.cli.commands.sync_options import command_for, with_sync_options
from mincut_connector.database.selection.options.choice import Choice
from mincut_connector.database.selection.options.declarations import options_of
from mincut_connector.database.selection.options.settings import Settings
from mincut_connector.errors import DatabaseError
from mincut_oracle import InputError

ARGUMENTS = {option.argument for holder in (Settings, Choice) for option in options_of(holder).values()}
WHOLE = {"label": "Site", "relationship": "LINK", "key": "name", "sources": "s"}
# As the first release wrote it.
RELEASED = (
    '{"capacity": null, "key": "name", "labels": ["Site"], "node_where": {}, "reciprocal": null, '
    '"relationships": ["LINK"], "source_labels": [], "sources": ["s"], "where": {}}'
)
NEW = [
    {"key": ["name", "ip", "asn"]},
    {"relationship": None, "links": "MATCH (a)-[r]->(b) // it's\nRETURN a, b, r AS link;"},
    {"parallel": "merge"},
    {"default_capacity": Decimal("1.50E3")},
    {"default_capacity": 0},
    {"decimals": 0},
    {"storage": "pages"},
    {"orientation": "reverse"},
    {"one_way": "oneway"},
    {"node_disjoint": True},
    {"node_capacity": "mw"},
]
BESIDE = [{"outages": False}, {"groups": ["type", "duct"]}]
EXTRAS = [{"demand": "Pd"}, {"link_id": "asset"}, {"effort": 2.5}, {"effort": inf}]
NOT_TO_OVERLOOK = [
    {"node_groups": ["hall"]},
    {"sources": None, "supply": "Pmax"},
    {"sources": None, "source_where": {"kind": "plant"}},
    {"source_label": "Core", "supply": "Pmax"},
]
OLD = [{"source_label": "Core", "capacity": "gbps", "where": {"state": "up"}, "reciprocal": "merge"}]


def settings_of(stored=None, **given):
    return Choice.of(dict.fromkeys(ARGUMENTS) | given).over(stored)


def test_the_client_takes_and_explains_each_option():
    of_the_run = {"self", "name", "dry_run", "lease_seconds", "progress", "stop"}
    assert inspect.signature(Client.sync).parameters.keys() - of_the_run == ARGUMENTS
    assert [argument for argument in ARGUMENTS if argument not in Client.sync.__doc__] == []


@pytest.mark.parametrize("given", OLD + NEW + BESIDE + EXTRAS + NOT_TO_OVERLOOK)
def test_settings_come_back_from_their_stored_form_and_their_command(given):
    settings = settings_of(**WHOLE | given)
    assert Settings.from_json(*settings.stored_form()) == settings
    app, parsed = typer.Typer(), []

    @app.command()
    @with_sync_options
    def sync(name: Annotated[str, typer.Argument()], options):
        parsed.append(settings_of(**options))

    CliRunner().invoke(app, shlex.split(command_for("net", settings))[2:], catch_exceptions=False)
    assert parsed == [settings]


@pytest.mark.parametrize(
    "given", [{}, {"parallel": "separate", "storage": "elements", "max_shrink": 5}, *BESIDE, *EXTRAS]
)
def test_what_format_1_holds_is_stored_as_it_was_released(given):
    settings = settings_of(**WHOLE | given)
    assert (settings.to_json(), settings.fits_format_1) == (RELEASED, True)
    assert (settings.additions_json() is not None) == (given in BESIDE)


@pytest.mark.parametrize("given", NOT_TO_OVERLOOK)
def test_an_older_release_finds_a_source_label_that_tells_it_to_upgrade(given):
    text, additions, extras = settings_of(**WHOLE | given).stored_form()
    [label] = Settings.from_json(text, additions).source_labels
    assert "upgrade" in label
    # If it then defines the index afresh, its sources count, and not those that it left in the extras.
    assert Settings.from_json(RELEASED, None, extras) == Settings.from_json(RELEASED)


@pytest.mark.parametrize("given", NEW)
def test_other_options_need_pages(given):
    settings = settings_of(**WHOLE | given)
    assert (settings.fits_format_1, settings.storage) == (False, "pages")


def test_a_partial_choice_can_undo_each_part():
    stored = settings_of(
        **WHOLE | {"key": ["name", "ip"], "parallel": "merge", "groups": "duct"}, outages=False
    )
    assert settings_of(stored) == stored
    limited = settings_of(stored, one_way="oneway", node_capacity="mw")
    assert (limited.orientation, settings_of(limited, node_disjoint=False)) == ("natural", limited)
    disjoint = settings_of(limited, orientation="undirected", node_disjoint=True)
    assert settings_of(disjoint, node_disjoint=False) == stored
    by_query = settings_of(stored, links="RETURN 1")
    assert (by_query.relationships, by_query.keys) == ([], ["name", "ip"])
    undone = {"key": "name", "parallel": "separate", "storage": "elements", "groups": [], "outages": True}
    assert settings_of(by_query, relationship="LINK", **undone) == Settings.from_json(RELEASED)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"links": "RETURN 1"}, "takes no --relationship"),
        ({"links": " ; "}, "takes a Cypher query"),
        ({"key": {"name", "ip"}}, "have an order"),
        ({"one_way": "oneway", "orientation": "undirected"}, "undirected has none"),
        ({"node_disjoint": True, "node_capacity": "mw"}, "takes no --node-capacity"),
        ({"parallel": "yes"}, "'merge' or 'separate'"),
        ({"outages": "no"}, "True or False"),
        ({"default_capacity": -1}, "from 0 to"),
        ({"default_capacity": float("nan")}, "from 0 to"),
        ({"default_capacity": "10G"}, "not '10G'"),
        ({"decimals": 1.5}, "whole number"),
        ({"max_shrink": 101}, "from 0 to 100"),
        ({"effort": 0}, "must be above 0"),
        ({"effort": "much"}, "not 'much'"),
        ({"sources": 4.5}, "neither text nor an integer"),
    ],
)
def test_bad_options(given, message):
    with pytest.raises(InputError, match=message):
        settings_of(**WHOLE | given)


@pytest.mark.parametrize(
    "change", [{"labels": "Site"}, {"key": 4}, {"sources": []}, {"where": ["x"]}, {"links": 1}]
)
def test_damaged_settings_are_named(change):
    for text in (json.dumps(json.loads(RELEASED) | change), RELEASED[:-1], "[]", 4):
        with pytest.raises(DatabaseError, match="damaged"):
            Settings.from_json(text)


def test_a_pickle_from_before_an_option_gets_its_default():
    older = settings_of(**WHOLE)
    del vars(older)["node_groups"]
    assert pickle.loads(pickle.dumps(older)) == settings_of(**WHOLE)


def test_an_option_of_a_later_version_is_named():
    with pytest.raises(DatabaseError, match="'colour': upgrade"):
        Settings.from_json(RELEASED, '{"colour": "red"}')
