"""The flow network, limits on nodes, the two sweeps, and residual graphs."""
