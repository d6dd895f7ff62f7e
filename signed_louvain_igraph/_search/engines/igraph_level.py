"""The igraph engine: the reach comes from `Graph.neighborhood`, and igraph contracts the levels."""

from dataclasses import dataclass

import igraph as ig
import numpy as np

from ..._core.graph_arrays import as_igraph, endpoints
from ..._core.objective import Edges
from ..._core.runtime.pulse import Pulse
from ..._core.runtime.team import Team
from ..._core.types import Indices
from ..levels.contraction import Contraction
from ..levels.level import HopLists, Level, Problem, Rows, Vertices
from ..levels.rows import build_rows
from .hop_lists import concatenate, hop_list_bound

# A call into igraph cannot be interrupted, so each asks for only about this many entries of the hop
# lists. Derived.
HOP_ENTRIES_PER_CALL = 500_000


@dataclass(eq=False)
class IgraphLevel(Level):
    """A level that also holds its edges as igraph graphs, one for each segment of the rows."""

    graphs: list[ig.Graph]
    # How many hops are allowed along each segment.
    hops: Indices
    # The most entries in the hop lists of a coarse level. Contraction can make hubs. A level that
    # could pass this is not refused, but walked as on the native engine.
    limit: int
    # Made when first needed, as some levels are only annealed among camps, which needs no reach.
    lists: HopLists | None = None
    is_walked: bool = False

    @classmethod
    def from_native(cls, level: Level, hops: Indices, entries: float, limit: int) -> "IgraphLevel":
        """Put the finest level on this engine. ``entries`` is its `hop_list_bound`."""
        finest = cls(level.rows, level.vertices, _segment_graphs(level), hops, limit)
        # Made at once, since runs on several threads share this level and must not write to it.
        finest.lists = finest._neighbourhoods(entries, Pulse())
        return finest

    def hop_lists(self, pulse: Pulse) -> HopLists | None:
        if self.lists is None and not self.is_walked:
            entries = hop_list_bound(self.rows, self.hops, self.limit)
            self.is_walked = entries > self.limit
            if not self.is_walked:
                self.lists = self._neighbourhoods(entries, pulse)
        return self.lists

    def contract(
        self, problem: Problem, group: Indices, count: int, pulse: Pulse, team: Team
    ) -> "IgraphLevel":
        mapping = group.tolist()
        graphs, edge_lists = [], []
        for segment, finer in enumerate(self.graphs):
            graph = finer.copy()
            graph.contract_vertices(mapping)
            graph.simplify(combine_edges="sum")
            graphs.append(graph)
            if graph.ecount():
                weight = np.array(graph.es["weight"], np.float64)
                edge_lists.append((*endpoints(graph), weight, 0, (segment, segment), None))
            pulse.check()
        rows = Rows(*build_rows(count, len(graphs), edge_lists, team))
        contraction = Contraction(group, count, pulse)
        vertices = Vertices(*contraction.vertices(self.vertices, len(problem.coefficient)))
        return IgraphLevel(rows, vertices, graphs, self.hops, self.limit)

    def _neighbourhoods(self, entries: float, pulse: Pulse) -> HopLists:
        """Ask igraph for the hop lists, which have at most ``entries`` entries."""
        n, n_segments = self.n, self.rows.n_segments
        # Each list's length goes one place after its own, so the running sums are the starts.
        lengths, parts = np.zeros((n_segments - 1) * n + 1, np.int64), [np.empty(0, np.int32)]
        for segment in range(1, n_segments):
            graph, hops = self.graphs[segment], int(self.hops[segment])
            begins = self.rows.start[segment:-1:n_segments]
            ends = self.rows.start[segment + 1 :: n_segments]
            with_edges = (ends > begins).nonzero()[0]
            step = int(len(with_edges) / (1 + entries / HOP_ENTRIES_PER_CALL)) + 1
            for first in range(0, len(with_edges), step):
                asked = with_edges[first : first + step]
                lists = graph.neighborhood(asked.tolist(), hops, mindist=2)
                lengths[asked + ((segment - 1) * n + 1)], part = concatenate(lists)
                parts.append(part)
                pulse.check()
        return lengths.cumsum(), np.concatenate(parts)


def _segment_graphs(level: Level) -> list[ig.Graph]:
    """An undirected, weighted graph for each segment of the level's rows."""
    rows = level.rows
    row = np.repeat(np.arange(len(rows.start) - 1), np.diff(rows.start))
    vertex, segment_of = np.divmod(row, rows.n_segments)
    graphs = []
    for segment in range(rows.n_segments):
        kept = np.flatnonzero((segment_of == segment) & (vertex < rows.neighbour))
        edges = Edges(level.n, False, vertex[kept], rows.neighbour[kept], rows.weight[kept])
        graphs.append(as_igraph(edges))
    return graphs
