"""SignedLouvain, the algorithm of the paper: ``method="louvain"``.

It maximises the signed modularity of the paper's equation 2,

    Q = 1/(2m) Σ_ij [A_ij - (γ⁺ k⁺_i k⁺_j / (2m⁺) - γ⁻ k⁻_i k⁻_j / (2m⁻))] δ(c_i, c_j).

A vertex i that is alone and joins a community C adds the terms of its pairs with C's members:

    ΔQ = 1/m [A_iC - γ⁺ k⁺_i K⁺_C / (2m⁺) + γ⁻ k⁻_i K⁻_C / (2m⁻)],

where A_iC is the signed weight between i and C, and K±_C is the sum of k± over C. A move gains the
ΔQ of the new community less that of the old one without i. `gain` in _kernels/communities.pxd
computes it, in a form that serves CPM and layers too.

The last term is positive, so a community can attract a vertex that has no edge to it. That is why
a vertex looks beyond its neighbours: at every community within d⁺ hops on the positive layer or d⁻
hops on the negative one. This is its *reach*.

References
----------
J. N. Pougué-Biyong and R. Lambiotte, "SignedLouvain: Louvain for signed networks" (2024).

V. D. Blondel, J.-L. Guillaume, R. Lambiotte and E. Lefebvre, "Fast unfolding of communities in
large networks", Journal of Statistical Mechanics P10008 (2008).
"""

from collections.abc import Callable

from .._core.types import Indices
from .._kernels.rows import renumber
from .engines.search import Found, Search, singletons
from .engines.stages import Stage

# Moves the vertices of a level between the communities of a membership, in place.
MovePhase = Callable[[Stage, Indices], object]


def louvain(search: Search, stage: Stage, start: Indices, move: MovePhase | None = None) -> Found:
    """Move each vertex to the best community within its reach, aggregate, and repeat.

    ``move`` takes the place of the paper's move phase, for callers that need a quicker or a
    stricter one.
    """
    move = move or search.settle
    membership, groups = start.copy(), []
    while True:
        # The move phase: in random order, until no vertex has a move with ΔQ > 0.
        move(stage, membership)
        community, count = renumber(membership)
        if count == stage.level.n:
            break

        # The aggregate phase: each community becomes a vertex. The layers are contracted apart, so
        # that friendship and enmity never cancel, and the reach is taken afresh on the result.
        groups.append(community)
        stage = search.contract(stage, community, count)
        membership = singletons(stage)

    for community in reversed(groups):
        membership = membership[community]
    return Found(membership, groups)
