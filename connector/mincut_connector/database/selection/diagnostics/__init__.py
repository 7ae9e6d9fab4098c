"""Warnings about a selection that is valid, but probably not what was meant."""
