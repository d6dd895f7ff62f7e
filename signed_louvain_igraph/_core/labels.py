"""Operations on labels: arrays that hold the community of each vertex."""

import weakref

import numpy as np

from .renumbering import renumber, renumber_scattered
from .types import Flags, Floats, Indices

# Up to this many labels for each vertex, a table of them is quicker than hashing.
_SPARSE_LABELS = 8
_SINGLETONS: "weakref.WeakValueDictionary[int, Indices]" = weakref.WeakValueDictionary()


def singletons(n: int) -> Indices:
    """Labels with each vertex alone: one read-only array, which all layers of a size share."""
    labels = _SINGLETONS.get(n)
    if labels is None:
        labels = _SINGLETONS[n] = np.arange(n, dtype=np.int32)
        labels.flags.writeable = False
    return labels


def compact(labels: Indices) -> Indices:
    """The same grouping, numbered in order of first appearance."""
    if len(labels) and labels.max() >= min(_SPARSE_LABELS * len(labels), 2**31):
        return renumber_scattered(np.ascontiguousarray(labels, np.int64))[0]
    return renumber(labels.astype(np.int32, copy=False))[0]


def overlay(first: Indices, second: Indices) -> Indices:
    """The common refinement of two partitions: vertices share a label if they do in both."""
    return compact(first.astype(np.int64) * (int(second.max(initial=0)) + 1) + second)


def coarsen(labels: Indices, group: Indices, count: int) -> Indices:
    """Carry labels to a contracted graph of ``count`` vertices, where ``v`` became ``group[v]``.

    The members of a group must all have the same label.
    """
    coarse = np.zeros(count, np.int32)
    coarse[group] = labels
    return coarse


def by_size(
    labels: Indices, sizes: Floats | None, fixed: Flags | None = None, kept: Indices | None = None
) -> Indices:
    """Number the communities from the largest down, by total node size and then by vertex count.

    A community with a ``fixed`` vertex instead gets the label that this vertex has in ``kept``.
    """
    labels = compact(labels)
    counts = np.bincount(labels)
    order = np.lexsort((-counts, -np.bincount(labels, sizes)))
    new = np.full(len(order), -1, np.int32)
    free = np.arange(len(order), dtype=np.int32)
    if fixed is not None and kept is not None:
        new[labels[fixed > 0]] = kept[fixed > 0]
        order, free = order[new[order] < 0], np.setdiff1d(free, new)
    new[order] = free[: len(order)]
    return new[labels]


def nested_levels(groups: list[Indices], final: Indices) -> list[Indices]:
    """The hierarchy of a search as memberships of the original vertices, ending with ``final``.

    ``groups[i]`` maps the vertices of level i to those of level i + 1. Later moves may have split a
    group, so each level is intersected with ``final``. Levels that add nothing are left out.
    """
    levels, current, count = [], np.arange(len(final), dtype=np.int32), len(final)
    n_final = len(np.unique(final))
    for group in groups:
        current = group[current]
        level = overlay(current, final)
        if n_final < level.max() + 1 < count:
            levels.append(by_size(level, None))
            count = level.max() + 1
    return [*levels, final]
