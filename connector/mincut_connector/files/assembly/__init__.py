"""Assembling one network from the links and nodes that the formats list."""
