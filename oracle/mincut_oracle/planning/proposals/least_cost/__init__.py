"""The cheapest new links after which a network survives any one outage.

It is an integer program with a variable for each candidate, and a row for each cut and outage: the candidates
that cross the cut must make up what it lacks. There are too many rows to list, so ``search`` starts with
none. It solves the program, asks ``requirements`` for the cuts that the solution leaves too small, adds their
rows to ``program``, and repeats until there are none.
"""
