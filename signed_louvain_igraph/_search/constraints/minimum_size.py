"""Grows communities to a minimum size by single moves, under a penalty for being too small.

Merging whole communities overshoots the minimum, which is costly where small ones are best. The
penalty (`_undersize_penalty` in moves/communities.pyx) instead draws vertices from the smallest
communities into those that are nearly large enough.
"""

import numpy as np

from ..._core.settings import Limits
from ..._core.types import Indices
from ..annealing.reheating import anneal_within_reach
from ..annealing.schedule import Schedule
from ..levels.exact_sums import SUM_BITS
from ..levels.feasibility import is_within
from ..moves.search import Search
from .merging import merge_smallest

# The cost of being too small rises geometrically between these multiples of the total edge weight
# over the total size, in this many steps. Measured.
FIRST_COST, LAST_COST, COST_STEPS = 0.1, 10, 16
# The schedule of each step. Measured.
GROWING = Schedule(hottest=0.2, coldest=0.15, passes=0.5)
# A cost that outweighs all edges together, which sum to under 2^SUM_BITS.
_OVERRIDING_COST = 2.0 ** (SUM_BITS + 10)


def grow_to_minimum(search: Search, membership: Indices) -> Indices:
    """Anneal while the cost of being too small rises. Some communities may stay too small."""
    limits, level = search.limits, search.finest
    only_maximum = Limits(limits.max_size)
    weight_per_size = max(search.problem.total_weight, 1.0) / level.vertices.size.sum()
    for cost in weight_per_size * np.geomspace(FIRST_COST, LAST_COST, COST_STEPS):
        penalty = {"target_size": limits.min_size, "undersize_cost": cost}
        with search.with_rules(limits=only_maximum, **penalty):
            membership = anneal_within_reach(search, level, membership, GROWING)
    return membership


def move_towards_minimum(
    search: Search, start: Indices, merge_only: bool, parent: Indices | None
) -> Indices:
    """Get as near to the minimum size as greedy moves can, for `local_moves` in run.py.

    For a soft minimum, ``start`` is returned if paying for the shortfall is cheaper.
    """
    limits = search.limits
    if is_within(search.finest.vertices, start, Limits(min_size=limits.min_size)):
        return start

    # Make the moves with a penalty that comes before any gain.
    moved = start.copy()
    penalty = {"target_size": limits.min_size, "undersize_cost": _OVERRIDING_COST}
    with search.with_rules(limits=Limits(limits.max_size), **penalty):
        search.move_until_stable(search.finest, moved, merge_only, parent)

    # Where all moves are allowed, merge the communities that are still too small.
    if parent is None and not merge_only:
        size_limits = Limits(limits.max_size, limits.min_size, limits.shortfall_cost)
        with search.with_rules(limits=size_limits):
            merged = merge_smallest(search, moved, size_limits)
        moved = moved if merged is None else merged
    return moved if limits.hard_min_size or search.score(moved) > search.score(start) else start
