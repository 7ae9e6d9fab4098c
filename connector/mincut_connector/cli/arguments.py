"""The arguments with which commands name what fails: a node, a link, a group, or any mix of them."""

from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

import typer

from mincut_connector.cli.naming import Naming
from mincut_connector.cli.network_options import NetworkOptions
from mincut_connector.cli.output import note
from mincut_oracle import InputError, Network, UnknownLinkError, UnknownNodeError
from mincut_oracle.link_names import typed_id

if TYPE_CHECKING:
    from mincut_connector import Index
    from mincut_oracle import Analysis

Texts = list[str] | None

FirstArgument = Annotated[
    str | None, typer.Argument(metavar="[NODE | X]", help="A node, one end of a link, or a link's id.")
]
SecondArgument = Annotated[str | None, typer.Argument(metavar="[Y]", help="The link's other end.")]
LinkOption = Annotated[
    str | None,
    typer.Option(metavar="LINK", help="A link's number or id, alone or to tell parallel links apart."),
]
GroupOption = Annotated[
    str | None, typer.Option(metavar="COLUMN=VALUE", help="All that share a value, such as duct=north.")
]
FailLinkOption = Annotated[
    Texts, typer.Option(metavar="X,Y", help="A link that fails, or its number or id. Repeatable.")
]
FailNodeOption = Annotated[Texts, typer.Option(metavar="NODE", help="A node that fails. Repeatable.")]
FailGroupOption = Annotated[
    Texts, typer.Option(metavar="COLUMN=VALUE", help="A group that fails, such as duct=north. Repeatable.")
]


@dataclass(frozen=True)
class TypedLink:
    """One link as it was typed: its ends X Y, perhaps with ``--link``; or its number or id alone."""

    x: str | None
    y: str | None
    link: str | None

    def __post_init__(self) -> None:
        if self.x is None and self.link is None:
            raise InputError("name a link: its two ends X Y, or its id")
        if self.x is not None and self.y is None and self.link is not None:
            raise InputError("--link goes with the link's two ends, X Y, or alone")

    def in_network(self, network: Network) -> tuple[Hashable, Hashable, int | None]:
        """Return the keys of the link's ends, and its number if that or its id was typed."""
        naming = Naming(network)
        if self.x is not None and self.y is not None:
            return (
                naming.key(self.x),
                naming.key(self.y),
                None if self.link is None else naming.link(self.link),
            )
        number = naming.link(self.alone)
        return *network.ends(number), number

    def in_index(self, index: "Index", given: NetworkOptions) -> tuple[Hashable, Hashable, str | int | None]:
        """Return the arguments that name the link to an index, which also takes an elementId."""
        if self.x is None or self.y is None:
            return index.link_ends(self.alone)
        x, y = index.resolve(self.x), index.resolve(self.y)
        if self.link and self.link.isdecimal() and not _has_link_id(index, given, self.link):
            return x, y, int(self.link)
        return x, y, self.link

    @property
    def alone(self) -> str:
        """The number or the id, where no ends were typed."""
        return self.x or self.link or ""


@dataclass(frozen=True)
class TypedOutage:
    """One outage as it was typed: of a node, of a link, or of a group. It may be of nothing."""

    x: str | None
    y: str | None
    link: str | None
    group: str | None

    def __post_init__(self) -> None:
        if self.group is not None:
            if self.x is not None or self.link is not None:
                raise InputError("say what fails in one way: a NODE, a link, or --group COLUMN=VALUE")
            column_and_value(self.group, "--group")

    @property
    def is_empty(self) -> bool:
        return self.x is None and self.link is None and self.group is None

    def in_analysis(self, analysis: "Analysis", given: NetworkOptions) -> dict[str, Any]:
        """Return the arguments ``links`` and ``nodes`` of ``Analysis.outage`` and ``Analysis.shortage``."""
        from mincut_oracle.planning.groups import Groups

        network = analysis.network
        if self.group is not None:
            name, value = column_and_value(self.group, "--group")
            failed = Groups(network, given.node_groups).named(group_column(network, name), value)
            return {"links": failed.links.tolist(), "nodes": network.keys.take(failed.nodes)}
        naming = Naming(network)
        if self.x is not None and self._is_node(
            lambda text: naming.key(text) in network.keys, naming.is_link_id
        ):
            return {"nodes": [naming.key(self.x)]}
        return {"links": [analysis.link_between(*self._link.in_network(network))]}

    def ask_index(self, index: "Index", given: NetworkOptions, question: str) -> Any:
        """Return the stored answer to the ``question``, which is "outage" or "shortage"."""
        if self.group is not None:
            return getattr(index, f"group_{question}")(*column_and_value(self.group, "--group"))
        is_link_id = partial(_has_link_id, index, given)
        if self.x is not None and self._is_node(lambda text: index.knows(index.resolve(text)), is_link_id):
            return getattr(index, f"node_{question}")(index.resolve(self.x))
        if self.y is None and given.link_id is not None:
            # By its id, the index knows even a link that has left the graph since the sync.
            return getattr(index, question)(links=[self._link.alone])
        return getattr(index, f"link_{question}")(*self._link.in_index(index, given))

    def _is_node(self, is_node: Callable[[str], bool], is_link_id: Callable[[str], bool]) -> bool:
        """Return whether a node fails. A lone argument is one, unless it can only be a link's id."""
        if self.x is None or self.y is not None or self.link is not None:
            return False
        if typed_id(self.x) is None and not is_link_id(self.x):
            return True
        try:
            is_both = is_node(self.x)
        except UnknownNodeError:
            return False
        if is_both:
            note(f"warning: {self.x!r} is taken as a node; for the link with that id, write id={self.x}")
        return is_both

    @property
    def _link(self) -> TypedLink:
        return TypedLink(self.x, self.y, self.link)


class TypedFailures:
    """Any mix of failures, as typed with ``--fail-link``, ``--fail-node`` and ``--fail-group``."""

    def __init__(self, links: Texts, nodes: Texts, groups: Texts) -> None:
        self._links, self._nodes = links or [], nodes or []
        self._groups = [column_and_value(text, "--fail-group") for text in groups or ()]

    def __bool__(self) -> bool:
        return bool(self._links or self._nodes or self._groups)

    @property
    def group_columns(self) -> Sequence[str]:
        return [name for name, _ in self._groups]

    def in_network(self, network: Network, given: NetworkOptions) -> dict[str, Any]:
        """Return the arguments that tell ``planning.what_if`` of these failures."""
        naming = Naming(network)
        groups: dict[str, list[str]] = {}
        for name, value in self._groups:
            groups.setdefault(group_column(network, name), []).append(value)
        return {
            "failed_links": list(map(naming.link_or_ends, self._links)),
            "failed_nodes": list(map(naming.key, self._nodes)),
            "failed_groups": groups,
            "node_groups": given.node_groups,
        }


def _has_link_id(index: "Index", given: NetworkOptions, text: str) -> bool:
    with suppress(UnknownLinkError):
        return given.link_id is not None and bool(index.link_ends(text))
    return False


def column_and_value(text: str, option: str) -> tuple[str, str]:
    """Split the value of an ``option`` that is written COLUMN=VALUE.

    >>> column_and_value("duct = A=12", "--group")
    ('duct', 'A=12')
    """
    name, _, value = map(str.strip, text.partition("="))
    if not (name and value):
        raise InputError(f"{option} takes COLUMN=VALUE, such as duct=north; not {text!r}")
    return name, value


def group_column(network: Network, name: str) -> str:
    """Return the column with this name in any letter case: that of the links, or else that of the nodes."""
    from mincut_connector.files.records import column_like, find_column

    of_nodes = None if column_like(network.link_data, name) else column_like(network.node_data, name)
    return of_nodes or find_column(network.link_data, name, "the links' data")
