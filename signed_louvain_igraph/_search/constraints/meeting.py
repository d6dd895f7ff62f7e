"""Brings communities that formed freely within the limits on their number and least size."""

from ..._core.messages import Message
from ..._core.types import Indices
from ..engines.search import Search
from .feasibility import describe, is_within
from .merging import merge_offenders, share_out
from .ripening import ripened


def within_limits(search: Search, membership: Indices) -> Indices:
    """The best that merging or filling up makes of the communities, as they are or ripened."""
    limits, vertices = search.limits, search.finest.level.vertices
    if is_within(vertices, membership, limits):
        return membership
    ways = []
    for formed in [ripened(search, membership), membership] if limits.min_size else [membership]:
        ways.append(merge_offenders(search, formed, limits))
        if limits.hard_min_size:
            filled = share_out(search, formed, limits)
            ways.append(filled if is_within(vertices, filled, limits) else None)
    if not (met := [way for way in ways if way is not None]):
        raise ValueError(
            Message("found no way to meet ", describe(limits), " with these vertex sizes")
        )
    return max(met, key=search.score)
