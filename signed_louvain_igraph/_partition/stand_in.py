"""The stand-in: a stock partition that leidenalg's own optimiser works on for a signed one.

That optimiser runs in C++, and never calls a Python method for a gain or a quality. Any objective
is, up to a constant, a CPM at resolution 0 on the complete graph, so this is what it is given.
"""

import igraph as ig
import leidenalg
import numpy as np

from .._core.graph_arrays import as_igraph
from .._core.objective import Edges, Objective
from .._core.types import Floats, Indices
from .leidenalg_private import fresh_labels

MAX_STAND_IN_VERTICES = 2_000


class StandIn:
    """Hands labels to a stock partition, and reads back what leidenalg has made of them."""

    def __init__(self, stock: leidenalg.CPMVertexPartition) -> None:
        self._stock = stock
        self._start: Indices | None = None

    def has_start(self, labels: Indices) -> bool:
        """Whether the stock partition was given these labels, and its result is still unread."""
        return self._start is not None and np.array_equal(self._start, labels)

    def starting_from(self, labels: Indices) -> leidenalg.CPMVertexPartition:
        """The stock partition, set to these labels unless it is at work on them already."""
        # leidenalg asks again before each iteration, when its labels are ahead and must stay so.
        if not self.has_start(labels):
            self._stock.set_membership(stock_labels(labels).tolist())
            self._start = labels.copy()
        return self._stock

    def result(self) -> Indices:
        """The labels that leidenalg has arrived at. This ends its turn."""
        start, self._start = self._start, None
        assert start is not None
        labels = fresh_labels(self._stock)
        # A vertex that still has its borrowed label may be a fixed one, so it gets its own back.
        stayed = labels == stock_labels(start)
        own = np.arange(len(labels), dtype=np.int32)
        own[labels[stayed]] = start[stayed]
        return own[labels]


def stock_labels(labels: Indices) -> Indices:
    """Labels below n, as leidenalg needs: larger ones borrow the highest that are unused."""
    large = labels >= len(labels)
    if not large.any():
        return labels
    unused = np.setdiff1d(np.arange(len(labels)), labels)[::-1]
    borrowed = labels.copy()
    borrowed[large] = unused[np.unique(labels[large], return_inverse=True)[1]]
    return borrowed


def stock_graph(edges: Edges) -> ig.Graph:
    """A graph for leidenalg, with each vertex's loops summed, since it reads only one."""
    loops = np.flatnonzero(edges.source == edges.target)
    _, first, vertex = np.unique(edges.source[loops], return_index=True, return_inverse=True)
    weight = edges.weight.copy()
    weight[loops[first]] = np.bincount(vertex, weight[loops])
    kept = edges.source != edges.target
    kept[loops[first]] = True
    return as_igraph(edges._replace(weight=weight).selected(kept))


def dense_stand_in(objective: Objective, sizes: Floats | None) -> leidenalg.CPMVertexPartition:
    """A CPM at resolution 0 whose weight for each pair is its edges less its null terms."""
    edges = objective.edges
    if edges.n > MAX_STAND_IN_VERTICES:
        raise ValueError(
            "leidenalg's own optimiser needs a weight for every pair of vertices, so it takes "
            f"this type up to {MAX_STAND_IN_VERTICES:,} vertices, and this graph has {edges.n:,}; "
            "import signed_louvain_igraph as sl, and call sl.find_partition(graph, "
            "sl.SignedModularityVertexPartition, weights=...)"
        )
    pair = np.zeros((edges.n, edges.n))
    np.add.at(pair, (edges.source, edges.target), objective.scaled(edges.weight))
    for term in objective.nulls:
        pair -= term.coefficient * np.outer(term.out_mass / term.norm, term.in_mass / term.norm)
    # leidenalg's CPM counts each undirected edge twice.
    pair = np.triu(pair + pair.T, 1) / 2
    source, target = (ends.astype(np.int32) for ends in np.nonzero(pair))
    return leidenalg.CPMVertexPartition(
        as_igraph(Edges(edges.n, False, source, target, pair[source, target])),
        weights="weight",
        node_sizes=None if sizes is None else sizes.tolist(),
        resolution_parameter=0,
        correct_self_loops=False,
    )
