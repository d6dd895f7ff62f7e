"""Edges as arrays: the form that every file, table, matrix and graph takes while it is read."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np

from ..cells.graph_signs import missing_error
from ..cells.parsing import Column
from ..options import ReadOptions
from ..report import FirstEdge, Report


@dataclass(frozen=True)
class EdgeRecords:
    """A network of `n` vertices, with one entry in each array for each edge."""

    n: int
    sources: np.ndarray
    targets: np.ndarray
    weights: np.ndarray
    # What the input says, until `apply_direction` puts the caller's choice in its place.
    # The edges of a matrix or a table have the final direction from the start.
    directed: bool
    # The values of each vertex attribute.
    vertices: dict[str, list[Any]] = field(default_factory=dict)
    # "correlations" is a table whose column of weights is named so. "graph" is a graph file or a
    # sum of networks, and "graph object" a graph of igraph or networkx.
    origin: Literal["matrix", "table", "correlations", "graph", "graph object"] = "table"
    # The label of each edge's layer.
    layers: Column | None = None
    p_values: np.ndarray | None = None
    # The index of each edge in a graph object, which holds its other attributes.
    ids: np.ndarray | None = None

    @property
    def arrays(self) -> tuple[int, np.ndarray, np.ndarray, np.ndarray]:
        return self.n, self.sources, self.targets, self.weights

    @property
    def is_table(self) -> bool:
        return self.origin in ("table", "correlations")

    @property
    def names(self) -> Sequence[Any]:
        """The names of the vertices, or else their indices."""
        return self.vertices.get("name") or range(self.n)

    def first(self) -> FirstEdge | None:
        """The first edge that is no loop, by the names of its ends."""
        for edge in range(min(len(self.weights), self.n + 1)):
            source, target = int(self.sources[edge]), int(self.targets[edge])
            if source != target:
                weight = float(self.weights[edge])
                return FirstEdge(self.names[source], self.names[target], weight, self.directed)
        return None

    def take(self, rows: np.ndarray) -> "EdgeRecords":
        """A copy with the edges that a mask or an array of indices picks. All vertices stay."""
        return replace(
            self,
            sources=self.sources[rows],
            targets=self.targets[rows],
            weights=self.weights[rows],
            layers=self.layers and Column(self.layers.values, self.layers.codes[rows]),
            p_values=None if self.p_values is None else self.p_values[rows],
            ids=None if self.ids is None else self.ids[rows],
        )


def accept_missing(
    missing: np.ndarray, describe: Callable[[int], str], options: ReadOptions, report: Report
) -> None:
    """Fail on the first row of a mask, unless `drop_missing` is set: then count them as dropped.

    `describe` says what the row of a given index lacks. The caller drops the rows.
    """
    count = int(np.count_nonzero(missing))
    if count and not options.drop_missing:
        raise missing_error(describe(int(np.argmax(missing))), count)
    report.missing += count
    report.rows += count


def refuse_infinite(is_infinite: np.ndarray, describe: Callable[[int], str]) -> None:
    """Fail on the first row of a mask, with the message that `describe` gives for its index."""
    if is_infinite.any():
        raise ValueError(describe(int(np.argmax(is_infinite))))


def both_ways(edges: EdgeRecords, is_mutual: np.ndarray) -> EdgeRecords:
    """Append the reverse of each edge in a mask, so that it becomes two arcs. A loop stays one."""
    back = np.flatnonzero(is_mutual & (edges.sources != edges.targets))
    return replace(
        edges.take(np.concatenate([np.arange(len(is_mutual)), back])),
        sources=np.concatenate([edges.sources, edges.targets[back]]),
        targets=np.concatenate([edges.targets, edges.sources[back]]),
    )


def pair_keys(sources: np.ndarray, targets: np.ndarray, n: int) -> np.ndarray:
    """One integer for each ordered pair of vertices, by which pairs can be sorted and compared."""
    return sources.astype(np.int64, copy=False) * n + targets
