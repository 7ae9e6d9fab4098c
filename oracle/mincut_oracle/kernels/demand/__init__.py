"""Flows from all supplies to all demands, and their repair after failures.

The flow is a pseudoflow. A vertex's *balance* is its supply and inflow, less its outflow and what it is meant
to consume. A positive balance is an *excess*, such as spare supply, and a negative one a *deficit*. Once no
excess can reach a deficit, the deficits add up to the unserved demand, wherever they lie.
"""
