"""A network as the block model sees it: at most one tie, with a sign, between two vertices."""

from typing import NamedTuple

import numpy as np

from ..._core.objective import Edges
from ..._core.types import Indices, Offsets

# A hub is a vertex that would expect over this many ties with a copy of itself, and that has over
# this many times the mean degree.
HUB_EXPECTED_TIES = 1.0
HUB_DEGREE_FACTOR = 3.0
# Weights have cancelled if their sum is within this share of their absolute sum, so that
# 0.1 + 0.2 - 0.3 is no tie.
CANCELLED_SHARE = 1e-12


class Ties(NamedTuple):
    """The ties, on vertices that are renumbered at random. Vertices without a tie are left out.

    Each tie has two slots, one in the adjacency list of each end. Sign 0 is positive and sign 1
    negative.
    """

    #: Shape (n,): the index that each vertex had in the edges that these were made from.
    vertices: Indices
    #: Undirected and simple, with weights of +1 and -1.
    edges: Edges
    #: Shape (2, n), indexed [sign, vertex].
    degrees: Offsets
    #: Shape (2 * n + 1,): the slots of vertex v for sign s begin at ``starts[2 * v + s]``.
    starts: Offsets
    #: The index in ``edges`` of each slot's tie. Ties are in the order of their first slots.
    tie_in_slot: Indices

    @property
    def n(self) -> int:
        return self.edges.n

    @property
    def counts(self) -> Offsets:
        """The number of ties of each sign."""
        return self.degrees.sum(axis=1) // 2

    def value_of_each(self, by_sign: np.ndarray) -> np.ndarray:
        """For each tie, the one of the two values that belongs to its sign."""
        return np.where(self.edges.weight > 0, by_sign[0], by_sign[1])


def make_ties(edges: Edges, generator: np.random.Generator) -> Ties:
    """Give each pair one tie, with the sign of its weights summed over both directions.

    Loops are left out.
    """
    low, high, sign = _pair_signs(edges)

    # Renumber at random: sweeps go in order, and the order of the input must not act as a hint.
    tied = np.flatnonzero(np.bincount(np.concatenate([low, high]), minlength=edges.n))
    vertices = generator.permutation(tied).astype(np.int32)
    position = np.zeros(edges.n, np.int32)
    position[vertices] = np.arange(len(vertices))
    low, high = np.sort([position[low], position[high]], axis=0)

    # Sort by the lower end and then by sign, which is the order of the ties' first slots.
    order = np.lexsort((high, sign < 0, low))
    simple = Edges(len(vertices), False, low[order], high[order], sign[order])

    # Make the adjacency lists, with a row for each vertex and sign.
    ends = np.concatenate([simple.target, simple.source]).astype(np.int64)
    row = 2 * ends + np.tile(simple.weight < 0, 2)
    lengths = np.bincount(row, minlength=2 * simple.n).astype(np.int64)
    tie_in_slot = np.tile(np.arange(len(sign), dtype=np.int32), 2)[np.argsort(row, kind="stable")]
    starts = np.concatenate([np.zeros(1, np.int64), np.cumsum(lengths)])
    return Ties(vertices, simple, lengths.reshape(-1, 2).T, starts, tie_in_slot)


def without_hubs(ties: Ties, generator: np.random.Generator) -> Ties | None:
    """The ties that touch no hub, or None if there is no hub. Their vertices index into ``ties``.

    Two vertices have at most one tie, so very large hubs have fewer among themselves than the model
    expects. That would pass for groups.
    """
    # Two vertices of degree d expect d * d / 2m ties of a sign that has m in all.
    ties_with_copy = (ties.degrees**2 / np.maximum(2 * ties.counts, 1)[:, None]).sum(axis=0)
    degree = ties.degrees.sum(axis=0)
    is_hub = (ties_with_copy > HUB_EXPECTED_TIES) & (degree > HUB_DEGREE_FACTOR * degree.mean())
    kept = ~(is_hub[ties.edges.source] | is_hub[ties.edges.target])
    return make_ties(ties.edges.selected(kept), generator) if is_hub.any() else None


def _pair_signs(edges: Edges) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The lower end, the higher end and the sign of each pair whose weights do not cancel."""
    edges = edges.selected(edges.source != edges.target)
    low, high = np.minimum(edges.source, edges.target), np.maximum(edges.source, edges.target)
    keys, pair = np.unique(low.astype(np.int64) << 32 | high, return_inverse=True)
    net, gross = (np.bincount(pair, weight) for weight in (edges.weight, np.abs(edges.weight)))
    kept = np.abs(net) > CANCELLED_SHARE * gross
    return keys[kept] >> 32, keys[kept] & 0xFFFFFFFF, np.sign(net[kept]).astype(np.float64)
