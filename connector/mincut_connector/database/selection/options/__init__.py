"""The options of a sync, which say what part of the graph an index covers."""
