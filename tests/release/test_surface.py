"""A program written against a release keeps working.

Each folder in ``frozen`` describes the release of that commit. It is never made again: names may only be
added.
"""

import json
from pathlib import Path

import pytest

from tests.release.surface import command_line, python_names

FROZEN = Path(__file__).with_name("frozen")
RELEASES = ("bf67152", "a2751fb")
NAMES, COMMANDS = (
    {release: json.loads((FROZEN / release / f"{name}.json").read_text()) for release in RELEASES}
    for name in ("python", "commands")
)
# Users get these from a call, and never construct them.
HANDED_OUT = {"mincut_connector.Index", "mincut_connector.IndexStatus", "IndexStatus.settings"}


@pytest.mark.parametrize("release", RELEASES)
def test_every_name_takes_the_calls_that_it_took(release):
    today = python_names()
    assert NAMES[release].keys() - today.keys() == set()
    for name, released in NAMES[release].items():
        assert set(released.get("bases", ())) <= set(today[name].get("bases", ())), name
        if "parameters" in released and name not in HANDED_OUT:
            check_parameters(name, released["parameters"], today[name]["parameters"])


def check_parameters(name, released, today):
    def by_position(parameters):
        return [parameter for parameter, kind, _ in parameters if kind != "KEYWORD_ONLY"]

    assert by_position(today)[: len(by_position(released))] == by_position(released), name
    added = {parameter: default for parameter, kind, default in today if not kind.startswith("VAR_")}
    for parameter, kind, default in released:
        if not kind.startswith("VAR_"):
            assert parameter in added, (name, parameter)
            assert default in (added.pop(parameter), "required"), (name, parameter)
    assert "required" not in added.values(), name


@pytest.mark.parametrize(("release", "name"), [(each, name) for each in RELEASES for name in COMMANDS[each]])
def test_every_command_takes_the_options_that_it_took(release, name):
    released, today = COMMANDS[release][name], command_line()[name]
    assert released["options"].keys() <= today["options"].keys()
    assert len(released["arguments"]) <= len(today["arguments"])
    pairs = [(about, today["options"][option]) for option, about in released["options"].items()]
    for old, new in [*pairs, *zip(released["arguments"], today["arguments"], strict=False)]:
        assert old.get("flag") == new.get("flag")
        assert old.get("repeats", False) <= new.get("repeats", False)
        assert old["required"] >= new["required"]
        assert set(old["choices"]) <= set(new["choices"]) or not new["choices"]
    added = [about for option, about in today["options"].items() if option not in released["options"]]
    assert not any(about["required"] for about in added + today["arguments"][len(released["arguments"]) :])
