"""Brings a membership within limits on the number and the least size of communities."""

import math

import numpy as np

from ..._core.labels import compact
from ..._core.settings import Limits
from ..._core.types import Flags, Floats, Indices
from ..._kernels.rows import renumber
from ..engines.search import Search
from .feasibility import is_within, possible_counts
from .packing import pack_by_backtracking


def merge_offenders(search: Search, membership: Indices, limits: Limits) -> Indices | None:
    """Dissolve the smallest communities until few and large enough remain; None if nothing fits."""
    vertices = search.finest.level.vertices
    stage = search.finest
    membership = compact(membership)
    merged = membership.copy()
    while True:
        group, count = renumber(merged)
        membership = membership if stage is search.finest else group[membership]
        stage = search.contract(stage, group, count)
        merged = np.arange(count, dtype=np.int32)
        sizes = stage.level.vertices.size
        closed = _to_close(sizes, stage.level.vertices.fixed, limits)
        max_loss = np.full(count, math.inf)
        if count <= limits.max_communities and not limits.hard_min_size and closed.any():
            max_loss = (limits.min_size - sizes) * limits.shortfall_cost
        if not search.evacuate(stage, merged, closed, max_loss):
            break

    hard = limits.hard
    if is_within(vertices, membership, hard):
        return membership
    # Whole communities no longer fit anywhere, so single vertices must go.
    membership = share_out(search, membership, hard)
    if is_within(vertices, membership, hard):
        return membership
    return pack_by_backtracking(vertices, membership, hard)


def _to_close(sizes: Floats, fixed: Flags, limits: Limits) -> Flags:
    """The smaller half of the offenders: the others may yet grow out of it."""
    free = np.flatnonzero(fixed == 0)
    offenders = max(len(sizes) - limits.max_communities, (sizes[free] < limits.min_size).sum())
    closed = np.zeros(len(sizes), np.uint8)
    closed[free[np.argsort(sizes[free], kind="stable")[: math.ceil(offenders / 2)]]] = 1
    return closed


def share_out(search: Search, membership: Indices, limits: Limits) -> Indices:
    """Keep a possible number of the largest communities, and share the vertices among them."""
    vertices, n, membership = search.finest.level.vertices, len(membership), compact(membership)
    fewest, most = possible_counts(vertices, membership, limits)
    count = int(max(fewest, min(most, membership.max() + 1, n)))
    sizes = np.bincount(membership, vertices.size, n)
    ranked = np.lexsort((-sizes, np.bincount(membership, vertices.fixed, n) == 0))
    closed = np.ones(n, np.uint8)
    closed[ranked[:count]] = 0
    is_left_over = closed[membership]
    search.evacuate(search.finest, membership, closed, np.full(n, math.inf))

    labels, size = membership.tolist(), vertices.size.tolist()
    totals = np.bincount(membership, vertices.size, n).tolist()
    free = np.flatnonzero(vertices.fixed == 0)
    # From the back: vertices that found no place, the large, and those that lose least by going.
    keys = -search.finest.level.degrees(), is_left_over, vertices.size, closed[membership]
    queue = free[np.lexsort([key[free] for key in keys])].tolist()
    for needed in (limits.min_size, limits.max_size):
        filling = needed < limits.max_size or needed == limits.min_size
        targets = [c for c in ranked[:count].tolist() if totals[c] < needed]
        for v in reversed(queue):
            old = labels[v]
            if not (closed[old] or (filling and totals[old] - size[v] >= limits.min_size)):
                continue
            for i in reversed(range(len(targets))):
                new = targets[i]
                if totals[new] + size[v] <= limits.max_size:
                    labels[v] = new
                    totals[old] -= size[v]
                    totals[new] += size[v]
                    if totals[new] >= needed:
                        del targets[i]
                    break
    return compact(np.array(labels, np.int32))
