"""SignedLouvain, the algorithm of the paper: ``method="louvain"``.

It maximises the signed modularity of the paper's equation 2,

    Q = 1/(2m) Σ_ij [A_ij - (γ⁺ k⁺_i k⁺_j / (2m⁺) - γ⁻ k⁻_i k⁻_j / (2m⁻))] δ(c_i, c_j).

A vertex i that is alone and joins a community C adds the terms of its pairs with C's members:

    ΔQ = 1/m [A_iC - γ⁺ k⁺_i K⁺_C / (2m⁺) + γ⁻ k⁻_i K⁻_C / (2m⁻)],

where A_iC is the signed weight between i and C, and K±_C is the sum of k± over C. A move gains the
ΔQ of the new community less that of the old one without i.

`gain` in moves/communities.pxd computes ΔQ, in a form that serves CPM and layers too. Its docstring
shows which array holds which symbol. The calls that lead there from `louvain` below are

    Search.move_until_stable   moves/search.py
    Mover.move, Mover._visit   moves/local_moving.pyx
    offer_candidates           moves/best_move.pxd
    gain                       moves/communities.pxd

The last term of ΔQ is positive, so a community can attract a vertex that has no edge to it. That
is why a vertex looks beyond its neighbours: at every community within d⁺ hops on the positive layer
or d⁻ hops on the negative one. This is its *reach*. d⁺ and d⁻ are the settings ``positive_hops``
and ``negative_hops``, by default 1 and 2.

References
----------
J. N. Pougué-Biyong and R. Lambiotte, "SignedLouvain: Louvain for signed networks" (2024).

V. D. Blondel, J.-L. Guillaume, R. Lambiotte and E. Lefebvre, "Fast unfolding of communities in
large networks", Journal of Statistical Mechanics P10008 (2008).
"""

from collections.abc import Callable

from .._core.renumbering import renumber
from .._core.types import Indices
from .levels.level import Level
from .moves.search import Found, Search

# Moves the vertices of a level between the communities of a membership, in place.
MovePhase = Callable[[Level, Indices], object]


def louvain(search: Search, level: Level, start: Indices, move: MovePhase | None = None) -> Found:
    """Move each vertex to the best community within its reach, aggregate, and repeat.

    ``move`` takes the place of the paper's move phase, for callers that need a quicker or a
    stricter one.
    """
    move = move or search.move_until_stable
    membership, groups = start.copy(), []
    while True:
        # The move phase: in random order, until no vertex has a move that raises Q.
        move(level, membership)
        community, count = renumber(membership)
        if count == level.n:
            break

        # The aggregate phase: each community becomes a vertex, and the reach is taken afresh. The
        # strengths k⁺ and k⁻ are summed apart. Edges of opposite sign cancel only if both are
        # followed for one hop (`Rows`), and even then they keep their ends adjacent.
        groups.append(community)
        level = search.contract(level, community, count)
        membership = level.singletons()

    # Carry the labels of the last level down to the vertices of the first.
    for community in reversed(groups):
        membership = membership[community]
    return Found(membership, groups)
