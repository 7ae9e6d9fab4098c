"""Reading a selection without syncing it, which is much quicker."""

from collections import defaultdict

from mincut_connector.database.selection.options.choice import Choice
from mincut_connector.database.selection.pull import pull_network
from mincut_connector.database.transport.batches import no_progress
from mincut_connector.database.transport.connection import Database


def snapshot_of(graph, **options):
    settings = Choice.of(defaultdict(lambda: None, options)).over(None)
    return pull_network(Database(graph.client.driver, "neo4j"), settings, (), (), no_progress)
