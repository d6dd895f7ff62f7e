"""The arrays that the kernels read: one level of the hierarchy, and what all levels share."""

from typing import NamedTuple

import numpy as np

from .arrays import Flags, Floats, Indices, Offsets


class Rows(NamedTuple):
    """Symmetric adjacency without loops; each row is split into one segment per reach layer.

    Segment ``s`` of vertex ``v`` starts at ``start[v * n_segments + s]``. Weights are signed whole
    numbers, so their sums are exact in any order.
    """

    n_segments: int
    start: Offsets
    neighbour: Indices
    weight: Floats


class Vertices(NamedTuple):
    """What a vertex brings to its community.

    Null terms come in blocks: one in all, or one for each slice or sparse layer. Vertex ``v`` has
    the whole-number masses ``mass[i]`` in block ``block[i]``, for ``i`` from ``start[v]`` to
    ``start[v + 1]``, a range that is never empty.
    """

    start: Offsets
    block: Indices
    mass: Floats
    size: Floats
    fixed: Flags


class Level(NamedTuple):
    rows: Rows
    vertices: Vertices

    @property
    def n(self) -> int:
        return len(self.vertices.size)

    @property
    def n_edges(self) -> int:
        return len(self.rows.neighbour) // 2

    def degrees(self) -> Offsets:
        return np.diff(self.rows.start[:: self.rows.n_segments])


class Problem(NamedTuple):
    """A prepared search. It is never written to, so any number of runs can share it.

    Joining community C gains a vertex its edge weight to C, minus the sum over blocks ``b`` and
    channels ``k`` of ``coefficient[b, k] * its mass[b, partner[b, k]] * C's mass[b, k]``.
    """

    level: Level
    # For each segment. Segment 0 holds every edge that is followed for one hop only.
    hops: Indices
    coefficient: Floats
    partner: Indices
    # The kernels' gain for one unit of the objective.
    unit: float
    # The sum of the absolute edge weights, in the kernels' units.
    total_weight: float
    # Whether layers stand side by side, each with vertices of its own.
    has_slices: bool

    @property
    def attracts(self) -> bool:
        """Whether a null term draws together vertices that have no edge."""
        return bool((self.coefficient < 0).any())
