"""Moves of single vertices between communities: the gain, local moving and refinement.

In the order of reading:

    search.py          `Search`, through which the Python code calls every kernel here
    local_moving.pyx   the move phase of Louvain and Leiden
    communities.pxd    the arrays of the communities, and `gain`; communities.pyx maintains them
    best_move.pyx      finds a vertex's best community, adjacent or not
    reach.pyx          lists the communities that are two or more hops away
    rules.pxd          which moves the limits allow
    refinement.pyx     Leiden's refinement phase
    proposals.pyx      lets threads look for the moves of a large level
    inside_weight.pyx  sums the edges inside communities, for the score
"""
