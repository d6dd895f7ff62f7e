"""A network that was read into arrays. Its igraph.Graph is built only if something asks for it."""

from typing import Any, TypeAlias

import igraph as ig

from .graph_arrays import as_igraph
from .objective import Edges


class _Attributes(dict[str, Any]):
    """Columns by name, as in igraph's sequences of vertices and of edges."""

    def attributes(self) -> list[str]:
        return list(self)


class ArrayGraph:
    """A network held in arrays, with the few methods of igraph.Graph that the checks call.

    Building an igraph.Graph can take longer than the search, so it waits for `built`. The object
    keeps the arrays and lists that it is given, so nobody may write to them. The edges are in
    igraph's form: an undirected one starts at its lower end. Users never see this class.
    """

    def __init__(
        self, edges: Edges, vertices: dict[str, list[Any]], attributes: dict[str, Any]
    ) -> None:
        self.edges, self._attributes = edges, attributes
        self.vs, self.es = _Attributes(vertices), _Attributes(weight=edges.weight)
        # Empty, or the built graph. Appending is atomic, so threads need no lock.
        self._built: list[ig.Graph] = []

    def vcount(self) -> int:
        return self.edges.n

    def ecount(self) -> int:
        return len(self.edges.weight)

    def is_directed(self) -> bool:
        return self.edges.directed

    def vertex_attributes(self) -> list[str]:
        return self.vs.attributes()

    def edge_attributes(self) -> list[str]:
        return self.es.attributes()

    def _build(self) -> ig.Graph:
        graph = as_igraph(self.edges)
        for name, values in self.vs.items():
            graph.vs[name] = values
        for name, value in self._attributes.items():
            graph[name] = value
        return graph


AnyGraph: TypeAlias = ig.Graph | ArrayGraph


def built(graph: AnyGraph) -> ig.Graph:
    """The network as an igraph.Graph, which is built on the first call and then kept."""
    if not isinstance(graph, ArrayGraph):
        return graph
    if not graph._built:
        # Of two threads that ask at once, both get the graph of the quicker.
        graph._built.append(graph._build())
        del graph._built[1:]
    return graph._built[0]


def current(graph: AnyGraph) -> AnyGraph:
    """The igraph.Graph if it has been built, since a user may have changed it; else the arrays."""
    return graph._built[0] if isinstance(graph, ArrayGraph) and graph._built else graph
