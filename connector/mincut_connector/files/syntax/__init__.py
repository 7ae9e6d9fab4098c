"""Parsers for the languages that several formats share. Each enforces the size limits."""
