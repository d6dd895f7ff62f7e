"""The network that a partition was made on, since the user may change its graph afterwards."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import igraph as ig
import numpy as np

from .._core.array_graph import AnyGraph, ArrayGraph, built, current
from .._core.columns import edge_weights
from .._core.graph_arrays import as_igraph, endpoints
from .._core.objective import Edges
from .._core.types import Weights
from .._io import signed_edges


def edges_of(graph: AnyGraph, weights: Weights) -> Edges:
    """The graph's edges as arrays, with the given weights or else those that it brings."""
    if not isinstance(graph, ArrayGraph):
        return signed_edges(graph, weights)
    return graph.edges._replace(
        weight=edge_weights(graph, "weight" if weights is None else weights)
    )


def given_names(graph: AnyGraph) -> list[Any] | None:
    """The vertex attribute ``name``, or None if the graph lacks it."""
    return graph.vs["name"] if "name" in graph.vertex_attributes() else None


@dataclass(eq=False)
class Snapshot:
    """The edges and the names that a graph had when it was partitioned, beside the graph itself.

    Of all later changes to the graph, only a renaming of its vertices is followed.
    """

    #: The user's graph, or the arrays from which it is built when it is first asked for.
    source: AnyGraph
    edges: Edges
    names: list[Any] | None

    @property
    def graph(self) -> ig.Graph:
        """The graph as it is now."""
        return built(self.source)

    def vertex_names(self) -> Sequence[Any]:
        """The name of each vertex that was partitioned, or else its index."""
        names = given_names(current(self.source))
        if names is not self.names and names != self.names and self._is_renaming(names):
            self.names = names
        return range(self.edges.n) if self.names is None else self.names

    def graph_as_partitioned(self) -> ig.Graph:
        """The graph itself, or if its vertices or edges have changed, a new one as it was."""
        same_vertices = self._has_same_vertices()
        if same_vertices and self._has_same_edges():
            return self.graph
        graph = as_igraph(self.edges)
        if same_vertices:
            for attribute in self.graph.vertex_attributes():
                graph.vs[attribute] = self.graph.vs[attribute]
        elif self.names is not None:
            graph.vs["name"] = self.names
        return graph

    def require_same_vertices(self) -> None:
        """Raise if vertices have been added to the graph, deleted or reordered."""
        if not self._has_same_vertices():
            raise ValueError(
                "the graph's vertices have changed since it was partitioned; partition it again, "
                "or take the earlier graph from type(partition).FromPartition(partition)"
            )

    def _has_same_vertices(self) -> bool:
        self.vertex_names()  # Takes up a renaming.
        return self.graph.vcount() == self.edges.n and given_names(self.graph) == self.names

    def _has_same_edges(self) -> bool:
        graph, edges = self.graph, self.edges
        shape = graph.vcount(), graph.is_directed(), graph.ecount()
        return shape == (edges.n, edges.directed, len(edges.weight)) and all(
            map(np.array_equal, endpoints(graph), (edges.source, edges.target))
        )

    def _is_renaming(self, names: list[Any] | None) -> bool:
        """Whether other names on the graph still belong to the same vertices."""
        if self.graph.vcount() != self.edges.n:
            return False
        if self.names is None or names is None:
            # igraph gives None to the old vertices when one with a name is added.
            return None not in (names or ()) or self._has_same_edges()
        if not self._has_same_edges():
            return False
        # Deleting an isolated vertex and adding another may shift names and leave the edges alone.
        changed = [v for v, name in enumerate(names) if name != self.names[v]]
        return any(self.graph.degree(changed)) or {*names}.isdisjoint(
            self.names[v] for v in changed
        )
