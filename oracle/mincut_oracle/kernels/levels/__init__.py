"""The first sweep, which finds each vertex's *level*: its connectivity to the source, in units.

Invariant: a finished vertex has its level as its lower bound, so it is a safe sink for any flow that is no
larger.
"""
