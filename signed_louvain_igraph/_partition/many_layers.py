"""Many layers of the signed types, at a cost that follows their edges and not their vertices."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from .._core import models
from .._core.labels import compact
from .._core.objective import Edges, Layer
from .._core.types import Indices
from .._search.levels.null_terms import SPARSE_MASS_SHARE
from .._search.levels.preparation import LAYERS_APART
from .cpm import SignedCPMVertexPartition
from .modularity import SignedModularityVertexPartition

# Not their subclasses, whose objectives may count a vertex that has no edge.
_TYPES = (SignedModularityVertexPartition, SignedCPMVertexPartition)


def can_condense(partitions: Sequence[Any], positions: Sequence[Indices | None]) -> bool:
    """Whether there are many layers, and all are of a kind that `condensed_layers` takes."""
    return len(partitions) > LAYERS_APART and all(
        type(partition) in _TYPES and (position is None or partition._node_sizes is None)
        for partition, position in zip(partitions, positions, strict=True)
    )


def condensed_layers(
    partitions: Sequence[Any],
    positions: Sequence[Indices | None],
    weights: Sequence[float],
    hops: Sequence[tuple[int, int]],
) -> Iterator[Layer]:
    """The partitions as layers of a search, with sparse ones cut down to the vertices in use.

    CPM's cost for each pair covers the other vertices too, so it becomes a layer without edges:
    one for all the layers that have the same node sizes.
    """
    n = partitions[0]._edges.n
    ends = sum(min(2 * len(partition._edges.weight), n) for partition in partitions)
    are_sparse = ends < SPARSE_MASS_SHARE * len(partitions) * n
    pair_costs: dict[tuple[Any, ...], tuple[Any, float]] = {}
    for partition, position, weight, layer_hops in zip(
        partitions, positions, weights, hops, strict=True
    ):
        edges, resolution = partition._edges, partition.resolution_parameter
        if position is not None:
            edges = edges._replace(source=position[edges.source], target=position[edges.target])
        present, edges = _on_own_vertices(edges) if are_sparse else (None, edges)
        if isinstance(partition, SignedCPMVertexPartition):
            sizes, self_pairs = partition._node_sizes, partition._parameters["correct_self_loops"]
            kind = edges.directed, self_pairs, None if sizes is None else sizes.tobytes()
            pair_costs[kind] = partition, pair_costs.get(kind, (None, 0))[1] + weight * resolution
            resolution = 0.0
        yield Layer(
            partition._objective_on(edges, None, resolution), weight, layer_hops, 0, present
        )
    for partition, resolution in pair_costs.values():
        no_edges = partition._edges.selected(np.empty(0, np.intp))
        yield Layer(partition._objective_on(no_edges, partition._node_sizes, resolution), 1, (1, 1))


def layer_modularity(partition: Any) -> float:
    """A layer's ``modularity``, without the arrays for all vertices that the property caches."""
    present, edges = _on_own_vertices(partition._edges)
    if isinstance(partition, SignedCPMVertexPartition):
        objective = models.modularity(edges, (1.0, 1.0))
    else:
        objective = partition._objective_on(edges, None, partition.resolution_parameter)
    return objective.value(compact(partition._labels[present]))


def layer_quality(partition: Any) -> float:
    """A layer's ``quality()``, likewise without caching."""
    if isinstance(partition, SignedCPMVertexPartition):
        return partition.quality(partition.resolution_parameter)
    return layer_modularity(partition)


def _on_own_vertices(edges: Edges) -> tuple[Indices, Edges]:
    """The vertices that have an edge, and the edges between their places in that array."""
    present, ends = np.unique(np.concatenate([edges.source, edges.target]), return_inverse=True)
    source, target = ends.astype(np.int32).reshape(2, -1)
    return present, edges._replace(n=len(present), source=source, target=target)
