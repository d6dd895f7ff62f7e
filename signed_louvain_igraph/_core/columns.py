"""Checks of arguments that hold a value for each edge or each vertex."""

from collections.abc import Callable, Iterable, Mapping, Set, Sized
from typing import Any

import igraph as ig
import numpy as np

from .array_graph import AnyGraph, ArrayGraph
from .by_name import Vertices, in_vertex_order, names_of
from .checks import about
from .edge_sums import absolute_weights
from .list_arrays import leading_numbers
from .messages import Keyword, Message
from .types import FixedFlags, Flags, Floats, Indices, NodeSizes

# Outside this range, the reciprocal of a total weight or its grid would overflow.
_TOTAL_WEIGHT_RANGE = (1e-280, 1e280)
# The kernels number vertices, and up to as many empty communities, in 32 bits.
_MAX_VERTICES = 2**30
# CPM squares the sum of the sizes, which must stay finite.
_MAX_NODE_SIZE = 1e100


def check_graph(graph: object) -> None:
    """Refuse anything but an igraph.Graph of a size that the kernels can take."""
    if not isinstance(graph, ig.Graph):
        raise TypeError(
            f"graph must be an igraph.Graph, got {type(graph).__name__}; as_graph converts others"
        )
    check_vertex_count(graph.vcount())


def check_vertex_count(n: int) -> None:
    """Refuse more vertices than the kernels can number."""
    if n > _MAX_VERTICES:
        raise ValueError(f"a graph may have {_MAX_VERTICES:,} vertices, got {n:,}")


def vertex_names(graph: AnyGraph) -> list[Any]:
    """The attribute ``name``, or else the indices."""
    return list(names_of(graph))


def edge_weights(graph: AnyGraph, weights: str | Iterable[float]) -> Floats:
    """A finite weight for each edge, from the name of an edge attribute or from a sequence."""

    def describe(e: int) -> str:
        names = vertex_names(graph)
        if isinstance(graph, ArrayGraph):
            ends = graph.edges.source[e], graph.edges.target[e]
        else:
            ends = graph.es[e].tuple
        source, target = (names[v] for v in ends)
        return f"the weight of edge {e} ({source!r}, {target!r})"

    weight = _attribute("weights", weights, graph.es, graph.ecount(), "edge")
    # Reading has checked the weights of its own arrays, which need no copy either.
    if not (isinstance(graph, ArrayGraph) and weight is graph.edges.weight):
        weight = _finite("weights", weight, graph.ecount(), "edges", describe)
    low, high = _TOTAL_WEIGHT_RANGE
    for total in absolute_weights(weight):
        if total and not low <= total <= high:
            raise ValueError(
                f"the weights of one sign sum to {total:g}; rescale them into {low:g} to {high:g}"
            )
    return weight


def node_sizes(graph: AnyGraph, sizes: NodeSizes) -> Floats:
    """A size of at least 0 for each vertex, from an attribute, a sequence, a dict or a Series."""
    values = _attribute("node_sizes", sizes, graph.vs, graph.vcount(), "vertex")
    values = in_vertex_order("node_sizes", values, names_of(graph))
    size = _finite("node_sizes", values, graph.vcount(), "vertices", "the size of vertex {}".format)
    _refuse_first("node_sizes", size < 0, size, "is {:g}, but must not be negative")
    _refuse_first("node_sizes", size > _MAX_NODE_SIZE, size, "is {:g}, which is too large")
    return size


def label_limit(n: int) -> int:
    """The bound on community labels for ``n`` vertices. igraph makes lists of that length."""
    return max(2 * n, 2**20)


def vertex_indices(name: str, values: Any, n: int, count: int) -> Indices:
    """For each of ``n`` vertices, one of the ``count`` vertices of another graph."""
    index = _finite(name, values, n, "vertices", f"{name}[{{}}]".format)
    wrong = (index < 0) | (index >= count) | (index != np.floor(index))
    _refuse_first(name, wrong, index, f"is {{:g}}, but must be an index below {count:,}")
    return index.astype(np.int32)


def fixed_flags(is_membership_fixed: FixedFlags | None, vertices: Vertices) -> Flags | None:
    """For each vertex, 1 if it may not move. One that a dict or a Series leaves out is free."""
    if is_membership_fixed is None:
        return None
    name = "is_membership_fixed"
    names = names_of(vertices)
    flags = in_vertex_order(name, is_membership_fixed, names, default=False)
    value = _finite(name, flags, len(names), "vertices", f"{name}[{{}}]".format)
    _refuse_first(name, (value != 0) & (value != 1), value, "is {:g}, not True or False")
    return value.astype(np.uint8)


def _refuse_first(name: str, wrong: np.ndarray, values: Floats, problem: str) -> None:
    """Raise for the first value that is marked ``wrong``; ``problem`` is formatted with it."""
    if wrong.any():
        index = int(wrong.argmax())
        raise ValueError(about(f"{name}[{index}]", problem.format(values[index])))


def _attribute(name: str, value: Any, items: Any, count: int, kind: str) -> Any:
    """Look text up among the attributes of ``count`` edges or vertices; pass anything else on."""
    if not isinstance(value, str):
        return value
    if value in items.attributes():
        return items[value]
    if not count:
        return []
    known = ", ".join(map(repr, items.attributes())) or "none"
    raise ValueError(
        Message(Keyword(name, value), f" is no {kind} attribute of the graph, which has {known}")
    )


def sequence(name: str, values: Any, of: str) -> list[Any] | np.ndarray:
    """An ordered collection as a list, or as a flat array if it is an array of numbers."""
    if isinstance(values, str | bytes | Mapping | Set) or not isinstance(values, Iterable):
        got = type(values).__name__
        raise TypeError(about(name, f"must be a sequence of {of}, got {got}"))
    if not hasattr(values, "__array__"):
        return values if isinstance(values, list) else list(values)
    values = np.asanyarray(values)
    if values.ndim != 1:
        raise ValueError(about(name, f"must have one dimension, got the shape {values.shape}"))
    return values.tolist() if values.dtype.kind not in "biuf" or np.ma.is_masked(values) else values


def check_length(name: str, values: Sized, length: int, counted: str) -> None:
    """Refuse values that are not one for each of the graph's edges or vertices."""
    if len(values) != length:
        problem = f"has length {len(values)}, but the graph has {length} {counted}"
        raise ValueError(about(name, problem))


def _finite(
    name: str, values: Any, length: int, counted: str, describe: Callable[[int], str]
) -> Floats:
    """A new array of ``length`` finite numbers. ``describe`` names an entry for a message."""
    values = sequence(name, values, "numbers")
    check_length(name, values, length, counted)
    numbers = _floats(values, describe) if isinstance(values, list) else np.array(values, float)
    finite = np.isfinite(numbers)
    if not finite.all():
        index = int(finite.argmin())
        raise ValueError(f"{describe(index)} is {numbers[index]}, but must be finite")
    return numbers


def _floats(values: list[Any], describe: Callable[[int], str]) -> Floats:
    """The list as an array. The first item that is no number is an error."""
    numbers = leading_numbers(values)
    if len(numbers) < len(values):
        value = values[len(numbers)]
        what = "missing (None)" if value is None else f"{value!r:.60}, which is not a number"
        raise ValueError(f"{describe(len(numbers))} is {what}")
    return numbers
