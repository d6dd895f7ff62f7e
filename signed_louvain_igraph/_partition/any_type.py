"""Makes and reads partitions of any supported type: the signed ones, and leidenalg's own."""

import functools
import inspect
from collections.abc import Sequence
from typing import Any

import leidenalg
import numpy as np

from .._core import columns
from .._core.array_graph import AnyGraph, current
from .._core.by_name import names_of
from .._core.checks import about, real_number
from .._core.labels import compact
from .._core.memberships import membership_labels
from .._core.objective import Objective
from .._core.types import Floats, Indices
from .base import SignedPartition, graph_for
from .stock import STOCK_TYPES, stock_objective

# For these None means the type's default, also in a layer whose type has no such argument.
_OPTIONAL = (
    *("weights", "initial_membership", "node_sizes", "correct_self_loops"),
    *("resolution_parameter", "negative_resolution", "weighting"),
)


def check_type(partition_type: object) -> None:
    """Refuse a class that is neither a signed type nor one of leidenalg's that we know."""
    if not isinstance(partition_type, type):
        raise TypeError(f"partition_type must be a partition class, got {partition_type!r:.80}")
    if not issubclass(partition_type, (SignedPartition, *STOCK_TYPES)):
        supported = ", ".join(stock.__name__ for stock in STOCK_TYPES)
        raise TypeError(
            f"{partition_type.__name__} is not supported: a partition type must be, or derive "
            f"from, a signed type or one of leidenalg's {supported}"
        )


def type_keywords(partition_type: Any) -> frozenset[str] | None:
    """The keywords that a type's constructor takes after the graph; None if it takes any."""
    check_type(partition_type)
    return _constructor_keywords(partition_type, partition_type.__init__)


@functools.lru_cache(maxsize=64)
def _constructor_keywords(partition_type: type, _constructor: object) -> frozenset[str] | None:
    """Read the signature once. The constructor is in the key, as it may be replaced."""
    parameters = list(inspect.signature(partition_type).parameters.values())
    if any(entry.kind is entry.VAR_KEYWORD for entry in parameters):
        return None
    return frozenset(entry.name for entry in parameters[1:])


def make_partition(partition_type: Any, graph: AnyGraph, **keywords: Any) -> Any:
    """A new partition. A keyword that the type lacks is refused, unless it is None."""
    check_type(partition_type)
    graph = graph_for(partition_type, graph)
    keywords = {k: v for k, v in keywords.items() if v is not None or k not in _OPTIONAL}
    # A matrix of ones and zeros comes with weights, for which Significance has no argument.
    if (
        issubclass(partition_type, leidenalg.SignificanceVertexPartition)
        and "weights" in keywords
        and (columns.edge_weights(graph, keywords["weights"]) == 1).all()
    ):
        del keywords["weights"]
    if (own := type_keywords(partition_type)) is not None and (foreign := keywords.keys() - own):
        raise TypeError(about(min(foreign), f"does not apply to {partition_type.__name__}"))
    if issubclass(partition_type, SignedPartition):
        return partition_type(graph, **keywords)
    return _make_stock_partition(partition_type, graph, keywords)


def _make_stock_partition(partition_type: Any, graph: Any, keywords: dict[str, Any]) -> Any:
    """Check the arguments first, since leidenalg meets bad ones with a BaseException."""
    columns.check_graph(graph)
    if "weights" in keywords:
        weight = columns.edge_weights(graph, keywords["weights"])
        if (weight < 0).any() and not issubclass(partition_type, leidenalg.CPMVertexPartition):
            raise ValueError(
                f"edge {(weight < 0).argmax()} has a negative weight, which "
                f"{partition_type.__name__} does not take; use SignedModularityVertexPartition"
            )
        keywords["weights"] = weight.tolist()
    if "initial_membership" in keywords:
        labels = start_labels(partition_type, graph, keywords["initial_membership"], False)
        keywords["initial_membership"] = labels.tolist()
    if "node_sizes" in keywords:
        keywords["node_sizes"] = columns.node_sizes(graph, keywords["node_sizes"]).tolist()
    if "resolution_parameter" in keywords:
        resolution = real_number("resolution_parameter", keywords["resolution_parameter"])
        keywords["resolution_parameter"] = resolution
    return partition_type(graph, **keywords)


def start_labels(partition_type: type, graph: AnyGraph, membership: Any, are_kept: bool) -> Indices:
    """An initial membership as labels that the type can hold.

    leidenalg's types hold none beyond the vertex count. Larger ones are renumbered, or refused if
    they ``are_kept`` by fixed vertices.
    """
    if issubclass(partition_type, SignedPartition):
        return membership_labels("initial_membership", membership, graph)
    n = graph.vcount()
    labels = membership_labels("initial_membership", membership, graph, n if are_kept else None)
    return labels if labels.max(initial=-1) < n else compact(labels)


def vertices_of(partition: Any) -> Sequence[Any]:
    """The names of the vertices that were partitioned; a range if they have none."""
    if isinstance(partition, SignedPartition):
        return partition._vertex_names()
    names = names_of(partition.graph)
    return names if len(names) == partition.n else range(partition.n)


def objective_of(partition: Any) -> tuple[Objective, Floats | None]:
    """A partition's objective, and its node sizes if it has any."""
    check_type(type(partition))
    if isinstance(partition, SignedPartition):
        return partition._objective, partition._node_sizes
    return stock_objective(partition)


def graph_of(partition: Any) -> AnyGraph:
    """The partition's graph, as an `ArrayGraph` if its igraph.Graph has not been built yet."""
    return (
        current(partition._snapshot.source)
        if isinstance(partition, SignedPartition)
        else partition.graph
    )


def labels_of(partition: Any) -> Indices:
    """The membership as an array, which must not be written to."""
    if isinstance(partition, SignedPartition):
        return partition._labels
    return np.array(partition.membership, np.int32)
