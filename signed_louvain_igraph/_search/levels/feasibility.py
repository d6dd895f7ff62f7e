"""Whether limits on the communities can be met, and whether a membership meets them.

These functions need only a level's vertices. The steps that meet limits are in constraints/.
"""

import dataclasses
import math

import numpy as np

from ..._core.labels import compact
from ..._core.messages import Keyword, Message
from ..._core.settings import Limits
from ..._core.types import Floats, Indices
from .level import Vertices

# Fractional sizes do not sum exactly, and yet three times 0.1 must fit in 0.3. So limits on such
# sizes are widened by this share.
_SIZE_TOLERANCE = 1e-10


def is_within(vertices: Vertices, membership: Indices, limits: Limits) -> bool:
    """Whether the communities meet all the limits, a soft minimum size included."""
    if limits == Limits():
        return True
    sizes = np.bincount(compact(membership), vertices.size)
    return bool(
        len(sizes) <= limits.max_communities
        and sizes.min() >= limits.min_size
        and sizes.max() <= limits.max_size
    )


def possible_counts(vertices: Vertices, membership: Indices, limits: Limits) -> tuple[int, float]:
    """The fewest and the most communities that the sizes and the fixed vertices allow."""
    total, least = float(vertices.size.sum()), limits.hard_min_size
    fixed = _fixed_sizes(vertices, membership)
    fewest = max(math.ceil(total / limits.max_size), len(fixed), 1)
    if not least:
        return fewest, limits.max_communities
    # What is left when each community with a fixed vertex has been filled to the minimum.
    spare = total - float(np.maximum(fixed, least).sum())
    return fewest, min(limits.max_communities, len(fixed) + spare // least)


def with_size_tolerance(limits: Limits, vertices: Vertices) -> Limits:
    """The limits, widened for rounding errors if any vertex has a fractional size."""
    if limits == Limits() or not (vertices.size % 1).any():
        return limits
    return dataclasses.replace(
        limits,
        max_size=limits.max_size * (1 + _SIZE_TOLERANCE),
        min_size=limits.min_size * (1 - _SIZE_TOLERANCE),
    )


def check_feasible(vertices: Vertices, membership: Indices, limits: Limits) -> None:
    """Raise a ValueError if the sizes alone show that no membership can meet the limits."""
    if limits == Limits() or not len(membership):
        return
    fixed = _fixed_sizes(vertices, membership)
    for sizes, what in ((vertices.size, "one vertex has"), (fixed, "fixed vertices share")):
        if sizes.max(initial=0) > limits.max_size:
            raise ValueError(
                Message(
                    describe(Limits(limits.max_size)),
                    f" cannot be met: {what} a size of {sizes.max():g}",
                )
            )
    fewest, most = possible_counts(vertices, membership, limits)
    if fewest > most:
        held = f", with fixed vertices in {len(fixed)} communities" if len(fixed) else ""
        raise ValueError(
            Message(
                describe(limits),
                f" cannot be met by vertices of total size {vertices.size.sum():g}{held}",
            )
        )


def describe(limits: Limits) -> Message:
    """The hard limits as the user's keywords, joined by "and", for an error message."""
    named = {
        "min_comm_size": limits.hard_min_size,
        "max_comm_size": limits.max_size,
        "max_communities": limits.max_communities,
    }
    # Nine digits hide the size tolerance.
    given = {name: float(f"{x:.9g}") for name, x in named.items() if 0 < x < math.inf}
    keywords = [Keyword(name, x if x % 1 else int(x)) for name, x in given.items()]
    return Message(*[part for keyword in keywords for part in (" and ", keyword)][1:])


def singletons_except_fixed(vertices: Vertices, membership: Indices) -> Indices:
    """A membership with the fixed vertices in their communities, and every other vertex alone."""
    alone = np.arange(len(membership), dtype=np.int32)
    if not vertices.fixed.any():
        return alone
    return compact(np.where(vertices.fixed, len(membership) + compact(membership), alone))


def split_oversized(vertices: Vertices, membership: Indices, limits: Limits) -> Indices:
    """Break each community that is too large into singletons, except for its fixed vertices."""
    if limits.max_size == math.inf:
        return membership
    oversized = np.bincount(membership, vertices.size) > limits.max_size
    alone = len(membership) + np.arange(len(membership))
    return compact(np.where(oversized[membership] & (vertices.fixed == 0), alone, membership))


def _fixed_sizes(vertices: Vertices, membership: Indices) -> Floats:
    """The summed size of the fixed vertices, for each community that has any."""
    fixed = vertices.fixed > 0
    return np.bincount(compact(membership[fixed]), vertices.size[fixed]).astype(float)
