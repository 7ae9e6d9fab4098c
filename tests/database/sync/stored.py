"""What a sync has stored, read without the query layer."""

from mincut_connector.database.store.layouts.network import read_network
from mincut_connector.database.store.names import IndexNames
from mincut_connector.database.store.pages import StoredPages
from mincut_connector.database.transport.connection import Database


def stored_network(graph):
    database = Database(graph.client.driver, "neo4j")
    return read_network(StoredPages(database, IndexNames("net"), graph.client.status("net").live))
