"""Compiled kernels over flat arrays. They see integers alone, allocate nothing and check nothing.

Importing any of them imports Numba, so the rest of the package does that on first use.
"""
