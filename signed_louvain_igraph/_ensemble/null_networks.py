"""The null models "signs" and "degrees", which randomise a network of ties.

A tie is all the edges between two vertices, in either direction, and is always moved as a whole.
Reciprocal arcs mostly have the same sign, so treating them as independent would make any such
network significant. Ties trade only with others of the same *kind*, which each model defines.
"""

from typing import Protocol

import numpy as np

from .._core.objective import Edges
from .._core.runtime.pulse import Pulse
from .._core.types import StopCheck
from .rewire import rewire

# Enough for nearly every tie to be moved several times.
_SWAPS_TRIED_PER_TIE = 10


class NullModel(Protocol):
    """Draws randomised versions of one network."""

    def sample(self, seed: int, check: StopCheck = None) -> Edges: ...


class _Ties:
    """The edges of non-zero weight, grouped into ties."""

    def __init__(self, edges: Edges) -> None:
        self.edges = edges = edges.selected(edges.weight != 0)
        low, high = np.minimum(edges.source, edges.target), np.maximum(edges.source, edges.target)
        pairs = low.astype(np.int64) * edges.n + high
        _, first, self.tie_of_edge = np.unique(pairs, return_index=True, return_inverse=True)
        # For each tie, its lower and its higher vertex.
        self.low, self.high = low[first], high[first]
        # For each edge, whether it is an arc from the higher vertex to the lower. Others go up.
        self.goes_down = (edges.source > edges.target) & edges.directed

    def _count_edges(self, which: np.ndarray) -> np.ndarray:
        """For each tie, how many of its edges the mask ``which`` marks."""
        return np.bincount(self.tie_of_edge[which], minlength=len(self.low))

    def _number_kinds(self, *columns: np.ndarray) -> np.ndarray:
        """Give each tie a number, which is the same for ties that agree in all ``columns``.

        A loop never has the same number as a tie between two vertices.
        """
        kind = (self.low == self.high).astype(np.int64)
        for column in columns:
            kind = np.unique(kind * (column.max(initial=0) + 1) + column, return_inverse=True)[1]
        return kind


class ShuffledSigns(_Ties):
    """Shuffles the signs among ties that have the same numbers of edges in each direction."""

    def __init__(self, edges: Edges) -> None:
        super().__init__(edges)
        up, down = self._count_edges(~self.goes_down), self._count_edges(self.goes_down)
        self.kind = self._number_kinds(np.maximum(up, down), np.minimum(up, down))
        # For each tie: 1 if more of its edges go down, -1 if more go up, and else 0.
        self.busier_way = np.sign(down - up)

    def sample(self, seed: int, check: StopCheck = None) -> Edges:
        generator = np.random.default_rng(seed)
        # Both orders have ties of the same kind at the same places, so signs move tie by tie.
        given, taken = self._random_order(generator), self._random_order(generator)
        weight = self.edges.weight.copy()
        weight[taken] = np.copysign(weight[taken], weight[given])
        return self.edges._replace(weight=weight)

    def _random_order(self, generator: np.random.Generator) -> np.ndarray:
        """Order the edges by kind, and within a kind by tie at random.

        In each tie the direction with more edges comes first. A coin decides if they are equal.
        """
        count, tie = len(self.kind), self.tie_of_edge
        rank = self.kind * count + generator.permutation(count)
        down_first = self.busier_way + generator.random(count) > 0.5
        return np.argsort(2 * rank[tie] + (self.goes_down != down_first[tie]), kind="stable")


class RewiredTies(_Ties):
    """Swaps ends among ties that have the same numbers of edges of each sign and direction."""

    def __init__(self, edges: Edges) -> None:
        super().__init__(edges)
        positive = self.edges.weight > 0
        # For each tie and direction, one number that encodes its positive and negative counts.
        up, down = (
            self._count_edges(way & positive) * (len(positive) + 1)
            + self._count_edges(way & ~positive)
            for way in (~self.goes_down, self.goes_down)
        )
        # A tie starts at the end that sends more, so that all of one kind point the same way.
        starts_high = down > up
        self.tail = np.where(starts_high, self.high, self.low)
        self.head = np.where(starts_high, self.low, self.high)
        # For each edge, whether it goes from the head of its tie to the tail.
        self.goes_back = self.goes_down != starts_high[self.tie_of_edge]
        more, less = (np.unique(x, return_inverse=True)[1] for x in np.sort([up, down], axis=0))
        self.kind = self._number_kinds(more, less).astype(np.int32)
        # For each tie, whether its two ends differ in what they send, and so must not be swapped.
        self.oriented = ((up != down) & edges.directed).astype(np.uint8)

    def sample(self, seed: int, check: StopCheck = None) -> Edges:
        tail, head = self.tail.copy(), self.head.copy()
        attempts = _SWAPS_TRIED_PER_TIE * len(tail)
        rewire(tail, head, self.kind, self.oriented, attempts, seed, Pulse(check))
        tail, head = tail[self.tie_of_edge], head[self.tie_of_edge]
        return self.edges._replace(
            source=np.where(self.goes_back, head, tail), target=np.where(self.goes_back, tail, head)
        )
