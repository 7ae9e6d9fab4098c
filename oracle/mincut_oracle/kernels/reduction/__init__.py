"""Series-parallel reduction of a network, which records enough to follow any failure of links.

Three steps are repeated until none applies. Two *parallel* edges become one. A node with two neighbours is
*bypassed*: its edges, which are in *series*, become one. A node with one neighbour is removed, and its edge
becomes a loop at that neighbour. What is left is the *reduced graph*, whose nodes keep their connectivities.

Each new edge remembers the two that it replaces. So every edge of the reduced graph, and every loop, is the
root of a binary tree whose leaves are links. The nodes that were bypassed within an edge are its *interior*.
"""
