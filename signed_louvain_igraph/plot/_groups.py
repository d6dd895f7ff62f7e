"""The groups that a picture shows: the largest communities, and one pool of all the others.

The pool is labelled "rest".
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import igraph as ig
import numpy as np

from .._core.columns import vertex_names
from .._core.memberships import membership_labels
from .._core.objective import Edges
from .._core.palette import COMMUNITY_COLOURS, POOLED_COLOUR
from .._core.types import Indices
from .._io import signed_edges
from .._partition import SignedPartition

# Among many communities, one with less than this share of the vertices is not worth its room.
LEAST_SHARE = 0.005


def edges_and_labels(partition: ig.VertexClustering) -> tuple[Edges, Indices]:
    """The edges whose weight is not zero, and the community of each vertex."""
    if isinstance(partition, SignedPartition):
        edges, labels = partition._edges, partition._labels
    elif isinstance(partition, ig.VertexClustering):
        edges = signed_edges(partition.graph, None)
        labels = membership_labels("the partition", partition, partition.graph)
    else:
        raise TypeError(
            "partition must be a signed partition or an igraph.VertexClustering, "
            f"got {type(partition).__name__}"
        )
    return edges.selected(edges.weight != 0), labels


def names_of_vertices(partition: ig.VertexClustering) -> Sequence[Any]:
    """The vertices' names. A signed partition has its own copy, in case its graph has changed."""
    if isinstance(partition, SignedPartition):
        return partition._vertex_names()
    return vertex_names(partition.graph)


class Groups(NamedTuple):
    """A group for each of the largest communities, from the largest down, and then the pool."""

    #: For each vertex, the place of its community in order of size.
    rank: np.ndarray
    #: For each vertex, its group.
    of_vertex: np.ndarray
    #: The label of each community that is a group of its own.
    labels: list[int]
    #: The number of communities in the pool.
    n_pooled: int

    @property
    def sizes(self) -> np.ndarray:
        """The number of vertices in each group."""
        return np.bincount(self.of_vertex)

    @property
    def names(self) -> list[str]:
        """The text that labels each group."""
        names = [str(label) for label in self.labels]
        return [*names, "rest"] if self.n_pooled else names

    @property
    def colours(self) -> list[str]:
        """The colour of each group. They repeat once the palette is used up."""
        colours = [COMMUNITY_COLOURS[i % len(COMMUNITY_COLOURS)] for i in range(len(self.labels))]
        return [*colours, POOLED_COLOUR] if self.n_pooled else colours

    @property
    def pool_note(self) -> str:
        """The line of the caption that explains the pool; empty if there is none."""
        return f"rest: the {self.n_pooled:,} smallest communities, pooled" if self.n_pooled else ""

    def vertex_order(self, edges: Edges, finer_rank: np.ndarray | None = None) -> np.ndarray:
        """The vertices by community, then by any finer rank, then from the highest degree down."""
        degree = np.bincount(np.concatenate([edges.source, edges.target]), minlength=edges.n)
        ranks = [self.rank] if finer_rank is None else [finer_rank, self.rank]
        return np.lexsort((-degree, *ranks))


def largest_communities(labels: Indices, most: int, least_share: float = 0) -> Groups:
    """Make at most ``most`` groups, counting the pool.

    A community with less than ``least_share`` of the vertices is pooled even if there is room.
    """
    used, community, sizes = np.unique(labels, return_inverse=True, return_counts=True)
    by_size = np.argsort(-sizes, kind="stable")
    rank = np.argsort(by_size)[community]
    n_kept = min(most - 1, int((sizes >= least_share * len(labels)).sum()))
    # A pool of one would only hide that community's label.
    if n_kept + 1 == len(used):
        n_kept += 1
    kept_labels = used[by_size[:n_kept]].tolist()
    return Groups(rank, np.minimum(rank, n_kept), kept_labels, len(used) - n_kept)
