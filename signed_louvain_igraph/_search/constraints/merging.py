"""Meets limits on the number and the least size of communities, by dissolving the smallest.

A community that is to be dissolved is *closed*: its vertices must leave, and none may join.
"""

import math

import numpy as np

from ..._core.labels import compact
from ..._core.renumbering import renumber
from ..._core.settings import Limits
from ..._core.types import Flags, Floats, Indices
from ..levels.feasibility import is_within, possible_counts
from ..levels.level import Level
from ..moves.search import Search
from .packing import pack_by_backtracking


def merge_smallest(search: Search, membership: Indices, limits: Limits) -> Indices | None:
    """Merge the smallest communities into others, until they are few and large enough.

    Returns None if no way is found to meet the hard limits.
    """
    level, vertices = search.finest, search.finest.vertices
    membership = compact(membership)
    merged = membership.copy()
    while True:
        # Contract each community to a vertex, so that it moves as a whole.
        group, count = renumber(merged)
        membership = membership if level is search.finest else group[membership]
        level = search.contract(level, group, count)
        merged = level.singletons()

        # Move the smallest into others. For a soft minimum, a merge may lose only what it saves.
        sizes = level.vertices.size
        closed = _communities_to_close(sizes, level.vertices.fixed, limits)
        max_loss = np.full(count, math.inf)
        meets_hard_limits = count <= limits.max_communities and not limits.hard_min_size
        if meets_hard_limits and closed.any():
            max_loss = (limits.min_size - sizes) * limits.shortfall_cost
        if not search.evacuate(level, merged, closed, max_loss):
            break

    hard = limits.hard
    if is_within(vertices, membership, hard):
        return membership
    # Whole communities no longer fit anywhere, so single vertices must go.
    membership = redistribute(search, membership, hard)
    if is_within(vertices, membership, hard):
        return membership
    return pack_by_backtracking(vertices, membership, hard)


def _communities_to_close(sizes: Floats, fixed: Flags, limits: Limits) -> Flags:
    """Flag the smaller half of the communities that are too many or too small.

    The other half may yet grow large enough, by taking those in. None with a fixed vertex closes.
    """
    free = np.flatnonzero(fixed == 0)
    excess = max(len(sizes) - limits.max_communities, (sizes[free] < limits.min_size).sum())
    closed = np.zeros(len(sizes), np.uint8)
    closed[free[np.argsort(sizes[free], kind="stable")[: math.ceil(excess / 2)]]] = 1
    return closed


def redistribute(search: Search, membership: Indices, limits: Limits) -> Indices:
    """Keep a feasible number of the largest communities, and share all vertices among them.

    With unequal vertex sizes, the result may still break the limits.
    """
    level, n, membership = search.finest, len(membership), compact(membership)
    vertices = level.vertices

    # Keep the communities that have a fixed vertex, and then the largest. Some may be empty.
    fewest, most = possible_counts(vertices, membership, limits)
    count = int(max(fewest, min(most, membership.max() + 1, n)))
    sizes = np.bincount(membership, vertices.size, n)
    has_no_fixed = np.bincount(membership, vertices.fixed, n) == 0
    kept = np.lexsort((-sizes, has_no_fixed))[:count]
    closed = np.ones(n, np.uint8)
    closed[kept] = 0

    # Move the vertices of the others by their gain, wherever there is room.
    was_closed = closed[membership]
    search.evacuate(level, membership, closed, np.full(n, math.inf))
    queue = _order_of_moving(level, closed[membership], was_closed)
    return _fill_communities(membership, vertices.size, kept.tolist(), closed, queue, limits)


def _order_of_moving(level: Level, is_unplaced: Flags, has_moved: Flags) -> list[int]:
    """The free vertices: first those without a place, then the large, then those that lose least.

    A vertex loses little if it has been moved already, or has few edges.
    """
    free = np.flatnonzero(level.vertices.fixed == 0)
    keys = -level.degrees(), has_moved, level.vertices.size, is_unplaced
    return free[np.lexsort([key[free] for key in keys])][::-1].tolist()


def _fill_communities(
    membership: Indices,
    vertex_sizes: Floats,
    kept: list[int],
    closed: Flags,
    queue: list[int],
    limits: Limits,
) -> Indices:
    """Move vertices from ``queue`` into the ``kept`` communities, whatever the gain.

    The first turn fills those up to the minimum size, also with vertices that other communities can
    spare. The second places the vertices that are still in ``closed`` ones, up to the maximum.
    """
    labels, size = membership.tolist(), vertex_sizes.tolist()
    totals = np.bincount(membership, vertex_sizes, len(membership)).tolist()
    for goal in (limits.min_size, limits.max_size):
        takes_spare = goal < limits.max_size or goal == limits.min_size
        targets = [c for c in kept if totals[c] < goal]
        for v in queue:
            old = labels[v]
            is_spare = takes_spare and totals[old] - size[v] >= limits.min_size
            if not (closed[old] or is_spare):
                continue
            for i in reversed(range(len(targets))):
                new = targets[i]
                if totals[new] + size[v] <= limits.max_size:
                    labels[v] = new
                    totals[old] -= size[v]
                    totals[new] += size[v]
                    if totals[new] >= goal:
                        del targets[i]
                    break
    return compact(np.array(labels, np.int32))
