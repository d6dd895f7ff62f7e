"""The last resort for tight limits on vertices of unequal size, which are a bin packing problem."""

from collections.abc import Iterator

import numpy as np

from ..._core.labels import compact
from ..._core.settings import Limits
from ..._core.types import Indices
from ..levels.feasibility import possible_counts
from ..levels.level import Vertices

# This many numbers of communities are tried, from the fewest possible up. Judged.
PACKING_COUNTS = 4
# Each gets this many steps of backtracking, about a second. Judged.
PACKING_STEPS = 50_000


def pack_by_backtracking(vertices: Vertices, membership: Indices, limits: Limits) -> Indices | None:
    """Find any membership within the limits, whatever its quality; None if the steps run out.

    ``membership`` only says which fixed vertices are together.
    """
    fewest, most = possible_counts(vertices, membership, limits)
    counts = range(fewest, int(min(most, len(membership), fewest + PACKING_COUNTS - 1)) + 1)
    packings = (_pack(vertices, membership, limits, count) for count in counts)
    return next((packing for packing in packings if packing is not None), None)


def _pack(vertices: Vertices, membership: Indices, limits: Limits, count: int) -> Indices | None:
    """Place the free vertices in ``count`` bins, the largest first and the emptiest bin first."""
    fixed, labels = vertices.fixed > 0, np.zeros(len(membership), np.int32)
    labels[fixed] = compact(membership[fixed])
    load = np.bincount(labels[fixed], vertices.size[fixed], count).astype(float)
    free = np.flatnonzero(~fixed)
    free = free[np.argsort(-vertices.size[free], kind="stable")]
    size = vertices.size[free]
    # The summed size of the i-th free vertex and all after it.
    left = np.cumsum(size[::-1])[::-1]

    def placements(i: int) -> Iterator[int]:
        """Put the i-th vertex in each possible bin in turn, trying one bin for each load."""
        # What is left must fill every bin to the minimum, and fit the room that it can use.
        room = limits.max_size - load
        needed, usable = np.maximum(limits.min_size - load, 0).sum(), room[room >= size[-1]].sum()
        if needed <= left[i] <= usable:
            for c in np.unique(load, return_index=True)[1]:
                if size[i] <= room[c]:
                    before, labels[free[i]] = load[c], c
                    load[c] += size[i]
                    yield c
                    load[c] = before

    # A depth-first search, with a generator on the path for each vertex that has been placed.
    path = [placements(0)] if len(free) else []
    for _ in range(len(free) + PACKING_STEPS):
        if not path:
            break
        if next(path[-1], None) is None:
            path.pop()
        elif len(path) < len(free):
            path.append(placements(len(path)))
        elif load.min() >= limits.min_size:
            return compact(labels)
    return None
