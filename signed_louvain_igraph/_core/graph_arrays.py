"""Converts between an igraph.Graph and arrays of its edges.

`Graph.get_edgelist` makes a tuple and two integers for each edge, which takes about as long as the
search and more memory. So the edges are copied straight from igraph's C structure, in the versions
where its layout is known and a probe confirms it.
"""

import ctypes
import functools
import itertools
import sys
from typing import Any

import igraph as ig
import numpy as np

from .objective import Edges
from .types import Indices

# So many edges at a time become Python integers, which bounds the memory that they take.
_CHUNK_EDGES = 2**16
# The releases of igraph, as (major, minor), whose structures are laid out as below.
_KNOWN_VERSIONS = {(1, 0)}
# One type for all lengths, since making a ctypes type is slow.
_Memory: Any = ctypes.c_char * (sys.maxsize // 2)


class _Vector(ctypes.Structure):
    """igraph_vector_int_t: three addresses."""

    _fields_ = [(name, ctypes.c_size_t) for name in ("begin", "capacity_end", "end")]


class _GraphHead(ctypes.Structure):
    """The first fields of igraph_t."""

    _fields_ = (
        ("n", ctypes.c_int64),
        ("directed", ctypes.c_bool),
        ("source", _Vector),
        ("target", _Vector),
    )


def endpoints(graph: ig.Graph) -> tuple[Indices, Indices]:
    """The source and the target of each edge, as `Graph.get_edgelist` gives them."""
    direct = _from_structure(graph) if _layout_is_known() else None
    return direct or pair_ends(graph.get_edgelist())


def pair_ends(pairs: list[tuple[int, int]]) -> tuple[Indices, Indices]:
    """The sources and the targets of an edge list."""
    flat = np.fromiter(itertools.chain.from_iterable(pairs), np.int32, 2 * len(pairs))
    return flat[::2].copy(), flat[1::2].copy()


def _from_structure(graph: ig.Graph) -> tuple[Indices, Indices] | None:
    """Copy the edges out of igraph's C structure; None if it does not look as expected."""
    head = _GraphHead.from_address(graph._raw_pointer())
    # igraph stores an undirected edge from its higher end, and reports it from its lower one.
    vectors = (head.source, head.target) if graph.is_directed() else (head.target, head.source)
    length = 8 * graph.ecount()
    if not length or head.n != graph.vcount() or any(v.end - v.begin != length for v in vectors):
        return None
    source, target = (
        np.frombuffer(_Memory.from_address(v.begin), np.int64, length // 8).astype(np.int32)
        for v in vectors
    )
    return source, target


@functools.cache
def _layout_is_known() -> bool:
    """Whether this igraph is a known version, and its structure gives two small graphs right."""
    if ig.__version_info__[:2] not in _KNOWN_VERSIONS or ctypes.sizeof(ctypes.c_size_t) != 8:
        return False
    probes = (ig.Graph([(3, 1), (0, 2), (4, 4)], directed=flag) for flag in (False, True))
    return all(
        np.array_equal(_from_structure(g) or (), pair_ends(g.get_edgelist())) for g in probes
    )


def as_igraph(edges: Edges) -> ig.Graph:
    """A new graph of these edges, with the attribute ``weight``."""

    # igraph takes pairs of Python integers several times faster than rows of an array.
    def pairs(start: int) -> Any:
        chunk = slice(start, start + _CHUNK_EDGES)
        return zip(edges.source[chunk].tolist(), edges.target[chunk].tolist(), strict=True)

    graph = ig.Graph(edges.n, directed=edges.directed)
    starts = range(0, len(edges.weight), _CHUNK_EDGES)
    graph.add_edges(itertools.chain.from_iterable(map(pairs, starts)))
    graph.es["weight"] = edges.weight.tolist()
    return graph
