"""Writing a network from a file into Neo4j."""
