"""Kernels that answer degradations and insertions from the finished tables.

Invariant: the tables are only read, so threads may share them. All scratch space is the caller's.
"""
