"""The two engines. Each supplies a level's reach, and contracts it."""

import itertools
from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

import igraph as ig
import numpy as np

from .._graph_arrays import endpoints
from .._types import Indices, Offsets
from ._pulse import Pulse
from ._rows import Contraction, build_rows, hop_list_bound
from .level import Level, Problem, Rows, Vertices

EngineName: TypeAlias = Literal["auto", "igraph", "native"]
ENGINES: tuple[str, ...] = get_args(EngineName)

AUTO_MAX_EDGES = 20_000
AUTO_MAX_HOP_ENTRIES = 2_000_000
# igraph returns hop lists as Python lists, at about 50 bytes an entry.
MAX_HOP_ENTRIES = 50_000_000
# A call into igraph cannot be interrupted, so each asks for about this many entries.
_ENTRIES_PER_CALL = 500_000


@dataclass(frozen=True)
class NativeStage:
    """A level whose reach is walked as needed, and which contracts in compiled code."""

    level: Level
    hop_lists: tuple[Offsets, Indices] | None

    def contract(self, problem: Problem, group: Indices, count: int, pulse: Pulse) -> "Stage":
        contraction = Contraction(group, count, pulse)
        vertices = Vertices(*contraction.vertices(self.level.vertices, len(problem.coefficient)))
        return NativeStage(Level(Rows(*contraction.rows(self.level.rows)), vertices), None)


@dataclass(frozen=True)
class IgraphStage:
    """A level as one igraph.Graph for each reach layer, with hop lists from `neighborhood`."""

    level: Level
    hop_lists: tuple[Offsets, Indices] | None
    graphs: list[ig.Graph]
    hop_limit: int

    def contract(self, problem: Problem, group: Indices, count: int, pulse: Pulse) -> "Stage":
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
        rows = Rows(*build_rows(count, len(graphs), edge_lists))
        contraction = Contraction(group, count, pulse)
        vertices = Vertices(*contraction.vertices(self.level.vertices, len(problem.coefficient)))
        # Contraction can make hubs. Such a level is walked, with the same result, not refused.
        entries = hop_list_bound(rows, problem.hops, self.hop_limit)
        lists = None
        if entries <= self.hop_limit:
            lists = _hop_lists(graphs, problem.hops, entries, pulse)
        return IgraphStage(Level(rows, vertices), lists, graphs, self.hop_limit)


Stage: TypeAlias = NativeStage | IgraphStage


def first_stage(problem: Problem, engine: EngineName) -> Stage:
    """The finest level on the engine asked for; "auto" depends on the graph and the hops alone."""
    rows = problem.level.rows
    if engine == "native" or (engine == "auto" and problem.level.n_edges > AUTO_MAX_EDGES):
        return NativeStage(problem.level, None)
    limit = AUTO_MAX_HOP_ENTRIES if engine == "auto" else MAX_HOP_ENTRIES
    entries = hop_list_bound(rows, problem.hops, limit)
    if entries <= limit:
        graphs = _segment_graphs(problem.level)
        lists = _hop_lists(graphs, problem.hops, entries, Pulse())
        return IgraphStage(problem.level, lists, graphs, limit)
    if engine == "auto":
        return NativeStage(problem.level, None)
    raise ValueError(
        f'engine="igraph" stores hop lists, and this graph\'s could pass the limit of {limit:,} '
        'entries; use engine="native", which stores none'
    )


def _segment_graphs(level: Level) -> list[ig.Graph]:
    rows = level.rows
    row = np.repeat(np.arange(len(rows.start) - 1), np.diff(rows.start))
    vertex, segment_of = np.divmod(row, rows.n_segments)
    graphs = []
    for segment in range(rows.n_segments):
        kept = np.flatnonzero((segment_of == segment) & (vertex < rows.neighbour))
        graph = ig.Graph(level.n)
        graph.add_edges(zip(vertex[kept].tolist(), rows.neighbour[kept].tolist(), strict=True))
        graph.es["weight"] = rows.weight[kept].tolist()
        graphs.append(graph)
    return graphs


def _hop_lists(
    graphs: list[ig.Graph], hops: Indices, entries: float, pulse: Pulse
) -> tuple[Offsets, Indices]:
    """The vertices from two hops up to the limit, for each far segment and each vertex."""
    n = graphs[0].vcount()
    step = max(1, int(n / (1 + entries / _ENTRIES_PER_CALL)) + 1)
    lengths, parts = [0], [np.empty(0, np.int32)]
    for graph, order in zip(graphs[1:], hops[1:].tolist(), strict=True):
        for first in range(0, n, step):
            lists = graph.neighborhood(range(first, min(first + step, n)), order=order, mindist=2)
            lengths += map(len, lists)
            parts.append(np.fromiter(itertools.chain.from_iterable(lists), np.int32))
            pulse.check()
    return np.cumsum(lengths, dtype=np.int64), np.concatenate(parts)
