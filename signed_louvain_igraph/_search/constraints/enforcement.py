"""Brings communities that formed freely within the limits on their number and least size."""

from ..._core.messages import Message
from ..._core.types import Indices
from ..levels.feasibility import describe, is_within
from ..moves.search import Search
from .merging import merge_smallest, redistribute
from .minimum_size import grow_to_minimum


def enforce_limits(search: Search, membership: Indices) -> Indices:
    """Meet the limits in up to four ways, and return the membership with the best score.

    Communities are merged, or their vertices redistributed. Under a minimum size, each is tried
    both with and without growing the communities first. Raises a ValueError if all ways fail.
    """
    limits, vertices = search.limits, search.finest.vertices
    if is_within(vertices, membership, limits):
        return membership
    starts = [grow_to_minimum(search, membership), membership] if limits.min_size else [membership]
    results = []
    for start in starts:
        if (merged := merge_smallest(search, start, limits)) is not None:
            results.append(merged)
        if limits.hard_min_size:
            redistributed = redistribute(search, start, limits)
            if is_within(vertices, redistributed, limits):
                results.append(redistributed)
    if not results:
        raise ValueError(
            Message("found no way to meet ", describe(limits), " with these vertex sizes")
        )
    return max(results, key=search.score)
