"""The options that several commands share."""

from enum import StrEnum
from typing import Annotated

import typer

from mincut_connector.cli.output import OutputFormat
from mincut_oracle.errors import InputError


class Reciprocal(StrEnum):
    MERGE = "merge"
    SEPARATE = "separate"


class Orientation(StrEnum):
    UNDIRECTED = "undirected"
    NATURAL = "natural"
    REVERSE = "reverse"


class Survive(StrEnum):
    LINK = "link"
    NODE = "node"

    @property
    def elements(self) -> str:
        """What may fail, as a message says it."""
        return "link" if self is Survive.LINK else "link or node"


def _without_geojson(format: OutputFormat) -> OutputFormat:
    if format == OutputFormat.GEOJSON:
        raise InputError("--format geojson is for commands whose rows are a network's nodes or links")
    return format


FormatOption = Annotated[
    OutputFormat, typer.Option("--format", case_sensitive=False, help="How to print results.")
]
# For the commands whose rows have no geometry.
PlainFormatOption = Annotated[
    OutputFormat,
    typer.Option(
        "--format",
        case_sensitive=False,
        metavar="<table|json|csv>",
        callback=_without_geojson,
        help="How to print results.",
    ),
]
AllOption = Annotated[bool, typer.Option("--all", help="List everything within a row, however much it is.")]
SourceOption = Annotated[
    list[str] | None, typer.Option(metavar="KEY", help="A source, by key or unique name. Repeatable.")
]
SourceWhereOption = Annotated[
    list[str] | None,
    typer.Option(metavar="COLUMN=VALUE", help="The nodes with this value are sources. Repeatable."),
]
ParallelOption = Annotated[
    Reciprocal | None,
    typer.Option(case_sensitive=False, help="Whether repeated links are one link (merge) or several."),
]
DefaultCapacityOption = Annotated[
    str | None, typer.Option(metavar="N", help="What a link counts whose capacity is missing or infinite.")
]
RoundOption = Annotated[
    int | None, typer.Option("--round", metavar="DECIMALS", min=0, help="Round the capacities.")
]
OrientationOption = Annotated[
    Orientation | None,
    typer.Option(
        case_sensitive=False, help="Links carry both ways, from their first end (natural), or towards it."
    ),
]
OneWayOption = Annotated[
    str | None, typer.Option(metavar="COLUMN", help="Only the links that this column marks are one-way.")
]
NodeDisjointOption = Annotated[
    bool, typer.Option("--node-disjoint", help="Count paths that share no node but their ends.")
]
NodeCapacityOption = Annotated[
    str | None,
    typer.Option(metavar="COLUMN", help="The most that passes through a node, or that a source supplies."),
]
CapacityOption = Annotated[
    str | None, typer.Option(metavar="COLUMN", help="The links' capacities. Without it each link counts 1.")
]
ReciprocalOption = Annotated[
    Reciprocal | None,
    typer.Option(case_sensitive=False, help="Whether A to B and B to A are one link (merge) or two."),
]
WeightOption = Annotated[
    str | None,
    typer.Option(metavar="COLUMN", help="Count nodes by this column, such as customers. A gap counts 0."),
]
