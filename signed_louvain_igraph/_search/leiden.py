"""One pass of the Leiden algorithm, with SignedLouvain's gain and reach (see louvain.py).

Louvain aggregates whole communities, so an early mistake is never undone. Leiden first refines each
community into *parts*, and aggregates those: a part can still leave on the next level. A *pass*
goes once up the levels. Here it adds two things to Leiden's:

- A coarse level is annealed, unless it has nearly as many edges as the last one that was.
- It can *recombine* two partitions. The parts then lie inside the communities of both, so that on
  the next level, single moves can take over the other partition's choices where they are better.

References
----------
V. A. Traag, L. Waltman and N. J. van Eck, "From Louvain to Leiden: guaranteeing well-connected
communities", Scientific Reports 9, 5233 (2019).

V. D. Blondel, J.-L. Guillaume, R. Lambiotte and E. Lefebvre, "Fast unfolding of communities in
large networks", Journal of Statistical Mechanics P10008 (2008).
"""

import math

from .._core.labels import coarsen, overlay
from .._core.renumbering import renumber
from .._core.types import Indices
from .annealing.reheating import reheat
from .annealing.schedule import Schedule
from .levels.level import Level
from .moves.search import Found, Search

# The schedule of a coarse level. It is hot, as a part may have to lose much before it finds a
# better community. Measured.
COARSE = Schedule(hottest=1.0, coldest=0.1, passes=0.4)
# A level is annealed only if it has under this share of the edges of the last one that was.
# Otherwise, merges that gain exactly nothing could make new levels without end. Judged.
ANNEALED_EDGE_SHARE = 0.9
# Parts are worth a level of their own only if they make this share of the merges that whole
# communities would. Measured.
LEAST_MERGED = 0.25


def leiden(
    search: Search,
    level: Level,
    start: Indices,
    other: Indices | None = None,
    length: float = 1,
) -> Found:
    """Improve the membership ``start``: move, refine and aggregate, until nothing merges.

    ``other`` is a second membership, with which it is recombined. ``length`` multiplies the time
    spent on annealing. The score never falls.
    """
    membership, groups = start.copy(), []
    annealed_edges = math.inf
    search.work += level.pass_work
    while True:
        # Local moving: each vertex goes to the best community in reach, or to an empty one.
        search.move_fast(level, membership)
        membership, count = renumber(membership)
        if count == level.n:
            break

        # Refinement: the groups that stay together from here on.
        group, n_groups = membership, count
        if search.settings.refine:
            group, n_groups = _groups_to_aggregate(search, level, membership, count, other)

        # Aggregation: each group becomes a vertex, which starts in its members' community. Whole
        # communities cut across those of the other partition, which then has no labels to pass on.
        groups.append(group)
        other = None if other is None or n_groups == count else coarsen(other, group, n_groups)
        membership = coarsen(membership, group, n_groups)
        level = search.contract(level, group, n_groups)

        # Annealing: whole parts may move at a loss. The result is kept unless it is worse.
        if level.n_edges < ANNEALED_EDGE_SHARE * annealed_edges:
            annealed_edges = level.n_edges
            annealed = reheat(search, level, membership, COARSE.times(length))
            if not search.is_better(level, membership, annealed):
                membership = annealed

    # Carry the labels of the last level down to the vertices of the first.
    for group in reversed(groups):
        membership = membership[group]
    return Found(membership, groups)


def _groups_to_aggregate(
    search: Search, level: Level, membership: Indices, count: int, other: Indices | None
) -> tuple[Indices, int]:
    """The finest of three groupings that shrinks the level enough, and its number of groups.

    They are the refined parts, the overlaps of the two partitions, and the ``count`` communities.
    """
    overlaps = membership if other is None else overlay(membership, other)
    for group, n_groups in (search.refine(level, overlaps), renumber(overlaps)):
        if level.n - n_groups >= LEAST_MERGED * (level.n - count):
            return group, n_groups
    return membership, count
