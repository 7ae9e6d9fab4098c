"""What the benchmarks share: networks and files to measure on, timing, checks and the table of results."""
