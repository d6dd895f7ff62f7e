"""The arrays that the kernels read: one level of the hierarchy, and what all levels share.

Every objective is a sum of signed edge weights inside communities, less a few null terms
(_core/objective.py). `Rows` holds the weights, `Vertices` each vertex's share in the null terms,
and `Problem` their coefficients. No array here is written to once it is built.
"""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np

from ..._core.runtime.pulse import Pulse
from ..._core.runtime.team import Team
from ..._core.types import Flags, Floats, Indices, Offsets
from .contraction import Contraction

# The nanoseconds that a Leiden pass takes: for the call, each vertex and each edge. Measured.
PASS_WORK, VERTEX_WORK, EDGE_WORK = 100_000, 1200, 30

# The vertices from two hops up to the limit, as (start, vertex). The list of vertex v in segment s,
# for s from 1, is vertex[start[i]:start[i + 1]] with i = (s - 1) * n + v.
HopLists: TypeAlias = tuple[Offsets, Indices]


class Rows(NamedTuple):
    """The edges in compressed sparse rows: each edge is listed at both ends, and loops not at all.

    A vertex's row is split into *segments*, and a path within the reach keeps to one of them.
    Segment 0 has all the edges that are followed for one hop only. Each other segment has one sign
    of one layer. So with the default hops, segment 0 has the positive edges and 1 the negative.
    Time slices share their segments, and so do more than `LAYERS_APART` layers (preparation.py).
    """

    n_segments: int
    # (n * n_segments + 1,): segment s of vertex v starts at entry start[v * n_segments + s].
    start: Offsets
    # (2 * n_edges,): the other end of each entry's edge.
    neighbour: Indices
    # (2 * n_edges,): its signed weight, a whole number in the kernels' units (exact_sums.py).
    weight: Floats


class Vertices(NamedTuple):
    """What each vertex adds to its community: its masses, its size, and whether it is fixed.

    A *mass* is a vertex's factor in a null term. For signed modularity, ``mass[v]`` is the two
    strengths (k⁺, k⁻), and for CPM the node size. A directed term takes two columns, for the out-
    and the in-strength, and each further layer adds its own columns.

    Time slices and sparse layers would leave most of that table empty. So each of them has a
    *block* of columns to itself, and a vertex has a row of masses only for the blocks that it is
    in. Usually there is one block, and then row v belongs to vertex v.
    """

    # (n + 1,): vertex v has the rows start[v] to start[v + 1], and at least one.
    start: Offsets
    # (n_masses,): the block of each row.
    block: Indices
    # (n_masses, width): whole numbers, never negative. The width is at least 2.
    mass: Floats
    # (n,): the node size, which size limits count.
    size: Floats
    # (n,): nonzero if the vertex must stay in its community.
    fixed: Flags


@dataclass(eq=False)
class Level:
    """One graph of the hierarchy: the input, or one whose vertices are groups of a finer level's.

    This class is also the native engine. `IgraphLevel` overrides `hop_lists` and `contract`.
    """

    rows: Rows
    vertices: Vertices

    @property
    def n(self) -> int:
        return len(self.vertices.size)

    @property
    def n_edges(self) -> int:
        return len(self.rows.neighbour) // 2

    @property
    def pass_work(self) -> int:
        """About the nanoseconds of a Leiden pass over this level.

        *Work* is always estimated from sizes like this, and never timed, so that a run makes the
        same steps on every machine.
        """
        return PASS_WORK + VERTEX_WORK * self.n + EDGE_WORK * self.n_edges

    def degrees(self) -> Offsets:
        """Each vertex's number of edges, whatever their sign and weight."""
        return np.diff(self.rows.start[:: self.rows.n_segments])

    def singletons(self) -> Indices:
        """A new membership with every vertex alone."""
        return np.arange(self.n, dtype=np.int32)

    def hop_lists(self, pulse: Pulse) -> HopLists | None:
        """The stored reach of every vertex; or None, and the kernels walk the rows to find it."""
        return None

    def contract(
        self, problem: "Problem", group: Indices, count: int, pulse: Pulse, team: Team
    ) -> "Level":
        """The next level, on which vertex v has become part of vertex ``group[v]`` of ``count``."""
        contraction = Contraction(group, count, pulse)
        vertices = Vertices(*contraction.vertices(self.vertices, len(problem.coefficient)))
        return Level(Rows(*contraction.rows(self.rows, team)), vertices)


class Problem(NamedTuple):
    """An objective as the kernels take it. Any number of runs can share one.

    A vertex that is alone gains by joining community C its edge weight to C, less the sum over its
    blocks b and the columns k of

        coefficient[b, k] * (its mass in column partner[b, k]) * (C's total mass in column k).

    For signed modularity the coefficients are γ⁺ / (2m⁺ m) and -γ⁻ / (2m⁻ m), apart from scale.
    """

    # The finest level, on the native engine.
    level: Level
    # (n_segments,): how many hops are allowed along each segment. The first is 1.
    hops: Indices
    # (n_blocks, width)
    coefficient: Floats
    # (n_blocks, width): k itself, except that out- and in-strength are each other's partner.
    partner: Indices
    # One unit of the objective, in the units in which the kernels count weights and gains.
    unit: float
    # The sum of the absolute edge weights, in the kernels' units.
    total_weight: float
    # Whether the layers are time slices, each with vertices of its own.
    has_slices: bool

    @property
    def attracts(self) -> bool:
        """Whether a null term rewards vertices for being together, even if no edge joins them.

        The negative layer's term in signed modularity does. This effect is called *attraction*.
        """
        return bool((self.coefficient < 0).any())
