"""Makes a partition for each layer or time slice, and matches vertices across slices."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import igraph as ig
import numpy as np

from .._core.array_graph import AnyGraph
from .._core.checks import one_for_each
from .._core.messages import Keyword, Message
from .._core.remarks import most_repeated
from .._core.types import Indices
from .._io import any_graph, graph_and_weights, split_stack
from .._partition import SignedPartition
from .._partition.any_type import make_partition

# The arguments that take either one value, or a sequence with one for each layer.
_PER_LAYER = ("partition_type", "resolution_parameter", "negative_resolution", "weighting")
_SEQUENCES = (list, tuple, np.ndarray)


def layer_graphs(graphs: Any) -> list[AnyGraph]:
    """Convert the argument ``graphs`` into a list of graphs."""
    return [any_graph(data) for data in _layer_objects(graphs)]


def layer_types(partition_type: Any) -> list[Any]:
    """The types in an argument that is one type, or one for each layer."""
    return list(partition_type) if isinstance(partition_type, _SEQUENCES) else [partition_type]


def layer_partitions(
    type_keywords: Mapping[str, Any],
    graphs: Any,
    partition_type: Any,
    noun: str,
    leidenalg_weights: str | None = None,
) -> list[Any]:
    """Make a partition of each of the ``graphs``, giving its type the ``type_keywords``.

    An error names the layer by ``noun`` ("layer" or "slice") and number. Where no weights are
    named, leidenalg's own types take the edge attribute ``leidenalg_weights`` if it is there.
    """
    objects, partitions = _layer_objects(graphs), []
    keywords = {"partition_type": partition_type, **type_keywords}
    per_layer = {
        name: one_for_each(name, keywords[name], len(objects), f"{noun}s")
        for name in _PER_LAYER
        if isinstance(keywords.get(name), _SEQUENCES)
    }
    for i, data in enumerate(objects):
        own = keywords | {name: values[i] for name, values in per_layer.items()}
        try:
            graph, own["weights"] = graph_and_weights(data, own.get("weights"))
            is_leidenalg_type = not issubclass(own["partition_type"], SignedPartition)
            if (
                is_leidenalg_type
                and own["weights"] is None
                and leidenalg_weights in graph.edge_attributes()
            ):
                own["weights"] = leidenalg_weights
            partitions.append(make_partition(graph=graph, **own))
        except ValueError as error:
            cause = error.args[0] if len(error.args) == 1 else str(error)
            error.args = (Message(f"{noun} {i}: ", cause),)
            raise
    return partitions


def vertex_ids(graphs: list[AnyGraph], attribute: str) -> list[Sequence[Any]]:
    """For each slice, the ids by which its vertices are matched with those of other slices.

    They are the values of ``attribute``. For the default, "id", they may instead be the names, or
    else the indices as a range, if no slice has either attribute and all are the same size.
    """
    non_empty = [graph for graph in graphs if graph.vcount()]
    candidates = [attribute, "name"] if attribute == "id" else [attribute]
    for candidate in candidates:
        if all(candidate in graph.vertex_attributes() for graph in non_empty):
            return [_checked_ids(i, graph, candidate) for i, graph in enumerate(graphs)]
    some_have_ids = any(set(candidates) & set(graph.vertex_attributes()) for graph in non_empty)
    sizes_differ = len({graph.vcount() for graph in non_empty}) > 1
    if attribute != "id" or some_have_ids or sizes_differ:
        needed = f"every slice needs the vertex attribute {' or '.join(map(repr, candidates))}"
        purpose = " to tell which vertices are the same; "
        raise ValueError(Message(needed, purpose, Keyword("vertex_id_attr"), " names another"))
    return [range(graph.vcount()) for graph in graphs]


def identities(ids: list[Sequence[Any]]) -> list[Indices]:
    """Replace the `vertex_ids` by numbers from 0, so that one id has one number in all slices."""
    number: dict[Any, int] = {}
    return [np.array([number.setdefault(x, len(number)) for x in own], np.int32) for own in ids]


def _checked_ids(i: int, graph: AnyGraph, attribute: str) -> list[Any]:
    """Read the ids of slice ``i``, and refuse any that are missing or repeated."""
    ids = graph.vs[attribute] if graph.vcount() else []
    if None in ids:
        raise ValueError(f"vertex {ids.index(None)} of slice {i} has no {attribute!r}")
    if len(set(ids)) < len(ids):
        repeated = most_repeated(ids)
        raise ValueError(f"slice {i} has more than one vertex with {attribute} {repeated!r}")
    return ids


def _layer_objects(graphs: Any) -> list[Any]:
    """The items of a sequence, the matrices of a stack, or the values of a mapping."""
    if isinstance(graphs, Mapping):
        graphs = graphs.values()
    elif (matrices := split_stack(graphs)) is not None:
        graphs = matrices
    is_one_network = isinstance(graphs, ig.Graph) or len(getattr(graphs, "shape", ())) == 2
    if is_one_network or isinstance(graphs, str) or not isinstance(graphs, Iterable):
        raise TypeError(f"graphs must be a sequence of graphs, got {type(graphs).__name__}")
    if not (graphs := list(graphs)):
        raise ValueError("graphs is empty, but there must be at least one")
    return graphs
