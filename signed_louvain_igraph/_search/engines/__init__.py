"""The igraph engine, and the choice between it and the native one.

An engine supplies two things for a level: each vertex's reach, and the contraction. The native
engine is `Level` itself (levels/level.py). The kernels that move vertices are the same for both.

    selection.py     puts the finest level on the engine that the settings ask for
    igraph_level.py  reach from `Graph.neighborhood`, and contraction by igraph
    hop_lists.pyx    bounds the size of the stored reach, and packs it into arrays
"""
