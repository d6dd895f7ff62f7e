"""Grows communities to a minimum size one vertex at a time, the larger at the smaller's cost.

Merging whole communities overshoots the minimum, which is costly where small ones are best.
"""

import numpy as np

from ..._core.settings import Limits
from ..._core.types import Indices
from ..._kernels import tuning
from ..engines.search import Schedule, Search
from .feasibility import is_within
from .merging import merge_offenders

# Outweighs all edges together, which sum to under 2^50.
_OVERRIDING_COST = 2.0**60


def ripened(search: Search, membership: Indices) -> Indices:
    """Move vertices while the cost of being too small rises. Some communities may stay so."""
    limits, level = search.limits, search.finest.level
    only_maximum = Limits(limits.max_size)
    per_size = max(search.problem.total_weight, 1.0) / level.vertices.size.sum()
    for cost in per_size * np.geomspace(*tuning.RIPENING_COSTS):
        with search.obeying(limits=only_maximum, ripening=(limits.min_size, cost)):
            membership = search.anneal(search.finest, membership, Schedule(*tuning.RIPENING))
    return membership


def moves_towards_minimum(
    search: Search, start: Indices, merge_only: bool, parent: Indices | None
) -> Indices:
    """Greedy moves that put the minimum size first, unless its shortfall is the cheaper."""
    limits, vertices = search.limits, search.finest.level.vertices
    minimum = Limits(limits.max_size, limits.min_size, limits.shortfall_cost)
    if is_within(vertices, start, Limits(min_size=limits.min_size)):
        return start
    moved, only_maximum = start.copy(), Limits(limits.max_size)
    with search.obeying(limits=only_maximum, ripening=(limits.min_size, _OVERRIDING_COST)):
        search.settle(search.finest, moved, merge_only, parent)
    if parent is None and not merge_only:
        with search.obeying(limits=minimum):
            merged = merge_offenders(search, moved, minimum)
        moved = moved if merged is None else merged
    return moved if limits.hard_min_size or search.score(moved) > search.score(start) else start
