"""Sums of signed weights by pair."""

import numpy as np

from .objective import Edges
from .types import Floats, Indices, Offsets


def net_by_pair(
    first: np.ndarray, second: np.ndarray, count: int, weight: Floats
) -> tuple[Offsets, Offsets, Floats]:
    """The distinct pairs, sorted, with their summed weights. ``second`` is below ``count``."""
    keys, pair = np.unique(first.astype(np.int64) * count + second, return_inverse=True)
    net = np.bincount(pair, weight).astype(float)
    # 0.1 + 0.2 - 0.3 has cancelled, and must not take the sign of a rounding error.
    net[np.abs(net) < np.finfo(float).eps * np.bincount(pair, np.abs(weight))] = 0
    return keys // max(count, 1), keys % max(count, 1), net


def contracted(edges: Edges, labels: Indices) -> Edges:
    """The edges between communities and their loops, summed separately for each sign."""
    count, edges = int(labels.max(initial=-1)) + 1, edges.selected(edges.weight != 0)
    source, target, weight = labels[edges.source], labels[edges.target], edges.weight
    if not edges.directed:
        source, target = np.minimum(source, target), np.maximum(source, target)
    keys = (source.astype(np.int64) * count + target) * 2 + (weight < 0)
    _, first, merged = np.unique(keys, return_index=True, return_inverse=True)
    total = np.bincount(merged, weight).astype(float)
    return Edges(count, edges.directed, source[first], target[first], total)
