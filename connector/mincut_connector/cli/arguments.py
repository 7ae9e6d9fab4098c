"""The arguments with which commands name a link or a group of links."""

from typing import Annotated

import typer

from mincut_connector.cli.network_options import NetworkOptions
from mincut_oracle import InputError, Network

LinkOption = Annotated[
    str | None, typer.Option(metavar="NUMBER", help="Which link, where parallel ones differ in capacity.")
]


def which_link(text: str | None, given: NetworkOptions) -> int | str | None:
    """Return the value of ``--link``: a link's number, or for an index also an elementId."""
    if text and text.isdecimal():
        return int(text)
    if text is not None and given.index is None:
        raise InputError(f"--link takes a link's number, not {text!r}")
    return text


def column_and_value(text: str, option: str) -> tuple[str, str]:
    """Split the value of an ``option`` that is written COLUMN=VALUE.

    >>> column_and_value("duct = A=12", "--group")
    ('duct', 'A=12')
    """
    name, _, value = map(str.strip, text.partition("="))
    if not (name and value):
        raise InputError(f"{option} takes COLUMN=VALUE, such as duct=north; not {text!r}")
    return name, value


def link_column(network: Network, name: str) -> str:
    """Return the column of ``link_data`` with this name, in any letter case."""
    from mincut_connector.files.records import find_column

    return find_column(network.link_data, name, "the links' data")
