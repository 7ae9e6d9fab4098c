"""A real Neo4j with the plugin, fetched by Maven and run on loopback."""
