"""An index in Neo4j: how it is stored, synced and queried. ``Client`` is the public way in."""
