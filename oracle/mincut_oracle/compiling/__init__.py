"""Compiling the kernels ahead of their first use.

``python -m mincut_oracle.compiling`` does it for this copy of the package, as a build does for a wheel.
"""
