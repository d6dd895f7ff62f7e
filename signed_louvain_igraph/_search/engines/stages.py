"""The two engines. Each supplies a level's reach, and contracts it."""

from dataclasses import dataclass
from typing import TypeAlias

import igraph as ig
import numpy as np

from ..._core.graph_arrays import as_igraph, endpoints
from ..._core.messages import Keyword, Message
from ..._core.objective import Edges
from ..._core.settings import EngineName
from ..._core.types import Indices, Offsets
from ..._kernels import tuning
from ..._kernels.contraction import Contraction
from ..._kernels.hop_lists import concatenated, hop_list_bound
from ..._kernels.level import Level, Problem, Rows, Vertices
from ..._kernels.pulse import Pulse
from ..._kernels.rows import build_rows
from ..._kernels.team import Team

# For each segment after the first and each vertex, where its list starts; and all the lists.
HopLists: TypeAlias = tuple[Offsets, Indices]


@dataclass(frozen=True)
class NativeStage:
    """A level whose reach is walked as needed, and which contracts in compiled code."""

    level: Level

    def hop_lists(self, pulse: Pulse) -> HopLists | None:
        return None

    def contract(
        self, problem: Problem, group: Indices, count: int, pulse: Pulse, team: Team
    ) -> "Stage":
        contraction = Contraction(group, count, pulse)
        vertices = Vertices(*contraction.vertices(self.level.vertices, len(problem.coefficient)))
        return NativeStage(Level(Rows(*contraction.rows(self.level.rows, team)), vertices))


@dataclass
class IgraphStage:
    """A level as one igraph.Graph for each reach layer, with hop lists from `neighborhood`."""

    level: Level
    hops: Indices
    graphs: list[ig.Graph]
    # The most entries in the hop lists of a coarse level. Contraction can make hubs, and such a
    # level is walked, with the same result, and not refused.
    limit: int
    # Made when first needed, as some levels are only annealed among camps.
    lists: HopLists | None = None
    is_walked: bool = False

    def hop_lists(self, pulse: Pulse) -> HopLists | None:
        if self.lists is None and not self.is_walked:
            entries = hop_list_bound(self.level.rows, self.hops, self.limit)
            self.is_walked = entries > self.limit
            if not self.is_walked:
                self.lists = _hop_lists(self.graphs, self.level.rows, self.hops, entries, pulse)
        return self.lists

    def contract(
        self, problem: Problem, group: Indices, count: int, pulse: Pulse, team: Team
    ) -> "Stage":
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
        vertices = Vertices(*contraction.vertices(self.level.vertices, len(problem.coefficient)))
        return IgraphStage(Level(rows, vertices), self.hops, graphs, self.limit)


Stage: TypeAlias = NativeStage | IgraphStage


def first_stage(problem: Problem, engine: EngineName, all_communities: bool) -> Stage:
    """The finest level on the engine asked for; "auto" depends on the graph and the hops alone."""
    level, hops = problem.level, problem.hops
    if engine == "native" or (engine == "auto" and level.n_edges > tuning.AUTO_MAX_EDGES):
        return NativeStage(level)
    limit = tuning.AUTO_MAX_HOP_ENTRIES if engine == "auto" else tuning.MAX_HOP_ENTRIES
    entries = hop_list_bound(level.rows, hops, limit)
    if entries <= limit:
        graphs = _segment_graphs(level)
        # Made now, since runs on several threads share them.
        lists = _hop_lists(graphs, level.rows, hops, entries, Pulse())
        # Joining distant vertices makes coarse hop lists long, and they would hardly be read.
        return IgraphStage(level, hops, graphs, 0 if all_communities else limit, lists)
    if engine == "auto":
        return NativeStage(level)
    raise ValueError(
        Message(
            Keyword("engine", "igraph"),
            f" stores hop lists, and this graph's could pass the limit of {limit:,} entries; use ",
            Keyword("engine", "native"),
            ", which stores none",
        )
    )


def _segment_graphs(level: Level) -> list[ig.Graph]:
    rows = level.rows
    row = np.repeat(np.arange(len(rows.start) - 1), np.diff(rows.start))
    vertex, segment_of = np.divmod(row, rows.n_segments)
    graphs = []
    for segment in range(rows.n_segments):
        kept = np.flatnonzero((segment_of == segment) & (vertex < rows.neighbour))
        edges = Edges(level.n, False, vertex[kept], rows.neighbour[kept], rows.weight[kept])
        graphs.append(as_igraph(edges))
    return graphs


def _hop_lists(
    graphs: list[ig.Graph], rows: Rows, hops: Indices, entries: float, pulse: Pulse
) -> HopLists:
    """The vertices from two hops up to the limit, for each far segment and each vertex."""
    n, k = graphs[0].vcount(), rows.n_segments
    start, parts = np.zeros((k - 1) * n + 1, np.int64), [np.empty(0, np.int32)]
    for segment in range(1, k):
        linked = (rows.start[segment + 1 :: k] > rows.start[segment:-1:k]).nonzero()[0]
        step = int(len(linked) / (1 + entries / tuning.HOP_ENTRIES_PER_CALL)) + 1
        for first in range(0, len(linked), step):
            asked = linked[first : first + step]
            lists = graphs[segment].neighborhood(asked.tolist(), int(hops[segment]), mindist=2)
            start[asked + ((segment - 1) * n + 1)], part = concatenated(lists)
            parts.append(part)
            pulse.check()
    return start.cumsum(), np.concatenate(parts)
