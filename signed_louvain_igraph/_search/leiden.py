"""One pass of the Leiden algorithm, with SignedLouvain's gain and reach (see louvain.py).

Louvain aggregates whole communities, so an early mistake is never undone. Leiden first refines each
community into parts, and aggregates those: a part can still leave on the next level. To that, a
pass here adds annealing of the coarse levels, and the recombination of two partitions.

References
----------
V. A. Traag, L. Waltman and N. J. van Eck, "From Louvain to Leiden: guaranteeing well-connected
communities", Scientific Reports 9, 5233 (2019).

V. D. Blondel, J.-L. Guillaume, R. Lambiotte and E. Lefebvre, "Fast unfolding of communities in
large networks", Journal of Statistical Mechanics P10008 (2008).
"""

import math

from .._core.labels import coarsen, overlay
from .._core.types import Indices
from .._kernels import tuning
from .._kernels.rows import renumber
from .annealing.reheating import reheated
from .engines.search import Found, Schedule, Search, pass_work
from .engines.stages import Stage


def leiden(
    search: Search,
    stage: Stage,
    start: Indices,
    rival: Indices | None = None,
    length: float = 1,
) -> Found:
    """Improve a membership of ``stage``: move, refine and aggregate, until nothing merges.

    The parts also lie inside the communities of ``rival``, so that they can take its side one by
    one. ``length`` multiplies the time spent on annealing. The score never falls.
    """
    membership, groups = start.copy(), []
    annealed_edges = math.inf
    search.work += pass_work(stage.level)
    while True:
        # Local moving: each vertex goes to the best community in reach, or to an empty one.
        search.move(stage, membership)
        membership, count = renumber(membership)
        if count == stage.level.n:
            break

        # Refinement: the groups that stay together from here on.
        group, n_groups = membership, count
        if search.settings.refine:
            group, n_groups = _parts(search, stage, membership, count, rival)

        # Aggregation: each group becomes a vertex, which starts in its members' community.
        groups.append(group)
        # Whole communities cut across those of the rival, which then has no labels to pass on.
        rival = None if rival is None or n_groups == count else coarsen(rival, group, n_groups)
        membership = coarsen(membership, group, n_groups)
        stage = search.contract(stage, group, n_groups)

        # Annealing, in which whole parts change sides at a loss. On levels that no longer shrink,
        # it would find new ties to merge without end.
        if stage.level.n_edges < tuning.SHRINKAGE * annealed_edges:
            annealed_edges = stage.level.n_edges
            annealed = reheated(search, stage, membership, Schedule(*tuning.COARSE).times(length))
            if not search.is_better(stage, membership, annealed):
                membership = annealed

    for group in reversed(groups):
        membership = membership[group]
    return Found(membership, groups)


def _parts(
    search: Search, stage: Stage, membership: Indices, count: int, rival: Indices | None
) -> tuple[Indices, int]:
    """The groups to aggregate, and their number: the finest that shrink the level enough.

    Within each community, single vertices merge into parts, by the same gain and reach. Where
    that merges too few, whole communities are aggregated, at first still cut by the rival's.
    """
    n = stage.level.n
    whole = membership if rival is None else overlay(membership, rival)
    for group, n_groups in (search.refine(stage, whole), renumber(whole)):
        if n - n_groups >= tuning.LEAST_MERGED * (n - count):
            return group, n_groups
    return membership, count
