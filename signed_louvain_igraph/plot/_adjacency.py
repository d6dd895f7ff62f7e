"""The adjacency matrix, ordered by community."""

import math

import igraph as ig
import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from .._core.memberships import membership_labels
from .._core.types import Indices, Membership
from ._canvas import (
    FONT_SIZE,
    LEAST_FONT_SIZE,
    axes_or_new,
    set_caption,
    size_in_points,
    text_width,
)
from ._groups import Groups, edges_and_labels, largest_communities, names_of_vertices
from ._heatmap import block_sums, draw_signed_cells
from ._names import printable_names

# The most cells along a side, so that each is still a pixel or two and no n by n array is made.
_MOST_CELLS = 250
# A community with a smaller share of the vertices gets no borders, which would hide its cells.
_LEAST_BORDERED_SHARE = 0.01


def adjacency(
    partition: ig.VertexClustering,
    ax: Axes | None = None,
    *,
    subcommunities: Membership | None = None,
) -> Axes:
    """Draw the signed adjacency matrix, from the largest community down and with hubs first.

    Rows are sources and columns targets. Beyond 250 vertices, a cell holds the sum over a block of
    consecutive ones. An undirected loop counts twice, as in a strength.

    Parameters
    ----------
    partition
        A signed partition, or any igraph.VertexClustering.
    ax
        Where to draw; by default on a new figure.
    subcommunities
        A finer partition or membership that is nested in ``partition``, such as
        ``partition.subcommunities()``. Each one's vertices are adjacent, and its block is outlined.

    Returns
    -------
    matplotlib.axes.Axes
        The Axes with the matrix. Both axes count vertices.

    Examples
    --------
    >>> import signed_louvain_igraph as sl
    >>> graph = sl.signed_block_model([9, 7, 5], 0.8, 0.4, seed=1)
    >>> camps = sl.find_partition(graph, seed=0, max_communities=2)
    >>> ax = sl.plot.adjacency(camps, subcommunities=camps.subcommunities(seed=0))
    >>> ax.figure.savefig("adjacency.png")
    """
    edges, labels = edges_and_labels(partition)
    finer_rank = None
    if subcommunities is not None:
        finer_rank = _subcommunity_rank(subcommunities, partition, labels)
    ax = axes_or_new(ax)

    # Order the vertices, and sum the weights over cells of per_cell by per_cell vertices.
    groups = largest_communities(labels, _MOST_CELLS, _LEAST_BORDERED_SHARE)
    order, n = groups.vertex_order(edges, finer_rank), max(edges.n, 1)
    per_cell = math.ceil(n / _MOST_CELLS)
    cell, side = np.argsort(order) // per_cell, math.ceil(n / per_cell)
    table = block_sums(cell[edges.source], cell[edges.target], edges.weight, side)
    if not edges.directed:
        table = table + table.T

    # Draw the cells and the lines on them. The axes count vertices, whatever the size of a cell.
    image = draw_signed_cells(ax, table, "weight" if per_cell == 1 else "net weight in a cell")
    image.set_extent((0, side * per_cell, side * per_cell, 0))
    ax.set(xlim=(0, n), ylim=(n, 0), aspect="equal")
    _draw_borders(ax, groups, n, bold=finer_rank is not None)
    outline_note = "" if finer_rank is None else _outline_subcommunities(ax, finer_rank[order])

    # Label the axes with the vertices' names if they fit, and else with the communities.
    vertex_height = min(size_in_points(ax)) / n
    font_size = min(FONT_SIZE, 0.9 * vertex_height)
    if names_fit := font_size >= LEAST_FONT_SIZE:
        names = names_of_vertices(partition)
        ticks, texts = np.arange(edges.n) + 0.5, printable_names(names[v] for v in order)
    else:
        font_size = FONT_SIZE
        ticks, texts = _community_ticks(groups, vertex_height)
    upright = not names_fit or text_width(texts, font_size) < vertex_height
    ax.set_xticks(ticks, texts, fontsize=font_size, rotation=0 if upright else 90)
    ax.set_yticks(ticks, texts, fontsize=font_size)
    ax.tick_params(length=0)

    size_note = "" if names_fit else f"{n:,} vertices by community"
    if per_cell > 1:
        size_note += f", in cells of {per_cell:,} by {per_cell:,}"
    pool_note = f"rest: the {groups.n_pooled:,} smallest communities, without borders"
    set_caption(
        ax,
        "from the row to the column" if edges.directed else "",
        size_note,
        pool_note if groups.n_pooled else "",
        outline_note,
    )
    return ax


def _subcommunity_rank(
    subcommunities: Membership, partition: ig.VertexClustering, labels: Indices
) -> np.ndarray:
    """For each vertex, the place of its subcommunity in order of size.

    Raises ValueError if a subcommunity lies in more than one community.
    """
    finer = membership_labels("subcommunities", subcommunities, names_of_vertices(partition))
    rank = largest_communities(finer, 1).rank
    # Each subcommunity takes the community of one of its vertices, and the others must agree.
    parent = np.zeros_like(labels)
    parent[rank] = labels
    if len(outside := np.flatnonzero(parent[rank] != labels)):
        raise ValueError(
            f"subcommunities must be nested in the partition, but that of vertex {outside[0]} "
            f"lies in the communities {labels[outside[0]]} and {parent[rank[outside[0]]]}"
        )
    return rank


def _draw_borders(ax: Axes, groups: Groups, n: int, bold: bool) -> None:
    """Draw lines across the matrix between the groups. Bold ones stand out from any outlines."""
    borders = np.cumsum(groups.sizes)[:-1]
    width = 0.8 if len(borders) < 8 else 0.3  # Many wide lines would hide the cells.
    colour, width = ("k", width + 1) if bold else ("0.35", width)
    ax.hlines(borders, 0, n, colors=colour, linewidths=width)
    ax.vlines(borders, 0, n, colors=colour, linewidths=width)


def _outline_subcommunities(ax: Axes, rank_of_row: np.ndarray) -> str:
    """Draw a square around each subcommunity that is large enough to see.

    Returns the line of the caption that explains them.
    """
    starts = np.flatnonzero(np.diff(rank_of_row, prepend=-1))
    sizes = np.diff(starts, append=len(rank_of_row))
    visible = sizes >= len(rank_of_row) / _MOST_CELLS
    for start, size in zip(starts[visible], sizes[visible], strict=True):
        ax.add_patch(Rectangle((start, start), size, size, fill=False, lw=0.8, ec="k", zorder=3))
    which = "" if visible.all() else f"the {visible.sum():,} largest of "
    return f"squares: {which}{len(sizes):,} subcommunities"


def _community_ticks(groups: Groups, vertex_height: float) -> tuple[np.ndarray, list[str]]:
    """The middle and the name of each group that is wide enough for its name."""
    sizes, names = groups.sizes, groups.names
    wide = [
        g for g, name in enumerate(names) if sizes[g] * vertex_height > text_width([name + " "])
    ]
    return (np.cumsum(sizes) - sizes / 2)[wide], [names[g] for g in wide]
