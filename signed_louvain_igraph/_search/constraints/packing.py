"""The last resort for tight limits on vertices of unequal size, which are a packing problem."""

from collections.abc import Iterator

import numpy as np

from ..._core.labels import compact
from ..._core.settings import Limits
from ..._core.types import Indices
from ..._kernels import tuning
from ..._kernels.level import Vertices
from .feasibility import possible_counts


def pack_by_backtracking(vertices: Vertices, membership: Indices, limits: Limits) -> Indices | None:
    """Any membership within the limits, whatever its quality; None if the steps run out."""
    fewest, most = possible_counts(vertices, membership, limits)
    counts = range(fewest, int(min(most, len(membership), fewest + tuning.PACKING_COUNTS - 1)) + 1)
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
    left = np.cumsum(size[::-1])[::-1]

    def places(i: int) -> Iterator[int]:
        """Puts the i-th vertex in each possible bin in turn. Bins of one load are alike."""
        room = limits.max_size - load
        if np.maximum(limits.min_size - load, 0).sum() <= left[i] <= room[room >= size[-1]].sum():
            for c in np.unique(load, return_index=True)[1]:
                if size[i] <= room[c]:
                    before, labels[free[i]] = load[c], c
                    load[c] += size[i]
                    yield c
                    load[c] = before

    path = [places(0)] if len(free) else []
    for _ in range(len(free) + tuning.PACKING_STEPS):
        if not path:
            break
        if next(path[-1], None) is None:
            path.pop()
        elif len(path) < len(free):
            path.append(places(len(path)))
        elif load.min() >= limits.min_size:
            return compact(labels)
    return None
