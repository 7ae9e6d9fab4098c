"""A tour on a real network: load it, sync it, and ask who loses, who goes without and who gains."""

import shlex
import tempfile
import textwrap
from collections.abc import Iterable, Sequence
from itertools import count
from pathlib import Path
from typing import Any

from mincut_connector.cli.output import OutputFormat, note, print_rows, printable
from mincut_connector.cli.progress import progress_bar
from mincut_connector.client import Client
from mincut_connector.demo import CAPACITY, DEMAND, LINKS, SITES, SOURCE
from mincut_connector.demo.questions import QUESTIONS
from mincut_connector.errors import MissingToolError
from mincut_connector.files import read_network
from mincut_connector.report import write_report
from mincut_connector.server.embedded import SHORT_LIVED, EmbeddedServer, free_port, kept_password
from mincut_oracle import Analysis, Network
from mincut_oracle.progress import listening

_TITLE = "SURFnet, from Amsterdam (mincut demo)"
_CREDIT = "the Internet Topology Zoo (CC BY 4.0), by way of TopoHub. The capacities and demands are made up"


def run_demo() -> None:
    """Ask the demo's questions in Neo4j, or in Python where it cannot run, and write the report."""
    network = read_network(LINKS, CAPACITY, nodes=SITES, demand=DEMAND)
    print(f"SURFnet, the Dutch research network: {network.node_count} towns and {network.link_count} links.")
    print(f"From {_CREDIT}.")
    print(f"A town's connectivity is its maximum flow from {SOURCE}, in Gbit/s.\n", flush=True)
    with progress_bar() as progress, listening(progress):
        analysis = Analysis(network, [SOURCE], demand=DEMAND)
    try:
        _ask_neo4j(network)
    except MissingToolError as error:
        print(f"Neo4j cannot run here. {error}.")
        _ask_python(analysis)
    _write_report(analysis)


def _ask_neo4j(network: Network) -> None:
    with tempfile.TemporaryDirectory(prefix="mincut-demo-") as folder:
        home = Path(folder)
        server = EmbeddedServer(home, free_port(), kept_password(home), java_options=SHORT_LIVED)
        try:
            server.start()
            # Named in full, so that nothing in the environment can lead to a user's own database.
            with Client.connect(
                server.uri, username="neo4j", password=server.password, database="neo4j"
            ) as client:
                client.load(network, label="Site", relationship="LINK", key="name", capacity=CAPACITY)
                with progress_bar() as progress:
                    client.sync(
                        "backbone",
                        label="Site",
                        relationship="LINK",
                        key="name",
                        sources=[SOURCE],
                        capacity=CAPACITY,
                        demand=DEMAND,
                        storage="pages",
                        progress=progress,
                    )
                print("Loaded into Neo4j, and synced as the index 'backbone'.")
                for question in QUESTIONS:
                    records = client.driver.execute_query(question.cypher).records
                    _show(question.words, question.cypher, question.columns, records)
        finally:
            server.stop(cleanly=False)
    selection = f"--label Site --relationship LINK --key name --capacity {CAPACITY} --demand {DEMAND}"
    print("\nThe server has stopped. To try these queries yourself, in Neo4j Browser:\n")
    print("    mincut server --browser      # leave it running")
    print(f"    mincut load {shlex.quote(str(LINKS))} --nodes {shlex.quote(str(SITES))} {selection}")
    print(f"    mincut sync backbone {selection} --source {SOURCE} --storage pages")


def _ask_python(analysis: Analysis) -> None:
    for question in QUESTIONS:
        words = f"{question.words} (Computed in Python, without Neo4j.)"
        _show(words, question.python, question.columns, question.rows(analysis))


def _write_report(analysis: Analysis) -> None:
    """Write the report in the current folder. It may replace an earlier demo's, but no other file."""
    names = (f"report-{number}.html" if number > 1 else "report.html" for number in count(1))
    try:
        path = next(path for path in map(Path, names) if not path.exists() or _is_demo_report(path))
        with progress_bar() as progress, listening(progress):
            write_report(analysis, path, title=_TITLE, credit=_CREDIT, unit="Gbit/s")
    except OSError as error:
        note(f"The report cannot be written in this folder: {error.strerror}.")
    else:
        print(f"\nThe report, with a map to click on: {printable(str(path.absolute()))}")


def _is_demo_report(path: Path) -> bool:
    """Return whether the file is a report that the demo wrote."""
    return path.is_file() and f"<title>{_TITLE}<".encode() in path.read_bytes()


def _show(question: str, code: str, columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    print(f"\n{question}\n\n{textwrap.indent(code, '    ')}\n")
    print_rows(columns, rows, OutputFormat.TABLE)
