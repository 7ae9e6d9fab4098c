"""``mincut load``."""

from typing import Annotated

import typer

from mincut_connector.cli.file_options import FileOptions, FilesArgument, with_options
from mincut_connector.cli.output import note
from mincut_connector.cli.process import logging_to_stderr
from mincut_connector.cli.progress import progress_bar


@with_options
def load(
    given: FileOptions,
    label: Annotated[str, typer.Option(metavar="NAME", help="The label of the nodes.")],
    relationship: Annotated[str, typer.Option(metavar="TYPE", help="The type of the relationships.")],
    key: Annotated[str, typer.Option(metavar="PROPERTY", help="The property that gets each node's key.")],
    named: FilesArgument = None,
    replace: Annotated[
        bool, typer.Option("--replace", help="First delete this type's relationships between such nodes.")
    ] = False,
) -> None:
    """Create a file's nodes and links in Neo4j."""
    from mincut_connector import Client

    # Relationships keep their direction, and the sync decides whether it counts.
    network = given.read_files(named, orientation="undirected").network
    with logging_to_stderr(), Client.connect() as client, progress_bar() as progress:
        client.load(
            network,
            label=label,
            relationship=relationship,
            key=key,
            capacity=given.capacity or "capacity",
            replace=replace,
            progress=progress,
        )
    note(f"Loaded {network.node_count:,} nodes and {network.link_count:,} links.")
