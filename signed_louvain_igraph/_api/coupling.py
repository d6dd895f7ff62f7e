"""The edges that join a vertex to itself in other slices."""

from collections.abc import Iterator
from typing import Any

import igraph as ig
import numpy as np

from .._core import columns
from .._core.checks import choice
from .._core.messages import Keyword, Message
from .._core.types import Floats, Indices

# coupling="all" is quadratic in the number of slices. So many edges already take gigabytes.
MAX_COUPLING_EDGES = 200_000_000


def _coupled_pairs(count: int, coupling: Any, weight_attr: str) -> Iterator[tuple[int, int, float]]:
    """The coupled pairs of ``count`` slices, with weights: a graph's edges, or else a chain."""
    if not isinstance(coupling, ig.Graph):
        return ((i, i + 1, 1.0) for i in range(count - 1))
    if coupling.vcount() != count:
        raise ValueError(
            f"the coupling graph has {coupling.vcount()} vertices, but there are {count} slices"
        )
    weights = np.ones(coupling.ecount())
    if weight_attr in coupling.edge_attributes():
        weights = columns.edge_weights(coupling, weight_attr)
    return ((i, j, w) for (i, j), w in zip(coupling.get_edgelist(), weights, strict=True) if i != j)


def coupling_edges(
    identities: list[Indices], offsets: list[int], coupling: Any, weight_attr: str
) -> tuple[Indices, Indices, Floats]:
    """Make the sources, targets and weights of the edges between slices.

    The vertices of all slices are numbered in one sequence, in which slice i starts at
    ``offsets[i]``. Vertices with equal ``identities`` are copies of one vertex. ``coupling`` and
    ``weight_attr`` are as in `find_partition_temporal`.
    """
    is_graph = isinstance(coupling, ig.Graph)
    if not is_graph and choice("coupling", coupling, ("sequence", "all")) == "all":
        source, target = _all_copies(np.concatenate(identities))
        return source, target, np.ones(len(source))
    sources, targets, weights = [np.empty(0, int)], [np.empty(0, int)], [np.empty(0)]
    for i, j, weight in _coupled_pairs(len(identities), coupling, weight_attr):
        _, in_i, in_j = np.intersect1d(identities[i], identities[j], True, return_indices=True)
        sources.append(offsets[i] + in_i)
        targets.append(offsets[j] + in_j)
        weights.append(np.full(len(in_i), weight))
    source, target = (np.concatenate(ends).astype(np.int32) for ends in (sources, targets))
    return source, target, np.concatenate(weights)


def _all_copies(identity: Indices) -> tuple[Indices, Indices]:
    """List every pair of vertices with the same identity."""
    copies = np.bincount(identity)
    if (count := int((copies * (copies - 1) // 2).sum())) > MAX_COUPLING_EDGES:
        raise ValueError(
            Message(
                Keyword("coupling", "all"),
                f" would need {count:,} edges, over the limit of {MAX_COUPLING_EDGES:,}; "
                "couple the slices in sequence or by a graph",
            )
        )
    # Once sorted, the copies of a vertex are adjacent. Pair each with the one `gap` places on.
    order = np.argsort(identity, kind="stable").astype(np.int32)
    ordered = identity[order]
    sources, targets = [order[:0]], [order[:0]]
    for gap in range(1, copies.max(initial=0)):
        first = np.flatnonzero(ordered[:-gap] == ordered[gap:])
        sources.append(order[first])
        targets.append(order[first + gap])
    return np.concatenate(sources), np.concatenate(targets)
