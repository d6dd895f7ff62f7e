"""The signed weight inside and between communities."""

import igraph as ig
import numpy as np
from matplotlib.axes import Axes

from ._canvas import CAPTION_FONT_SIZE, axes_or_new, label_columns, label_rows, set_caption
from ._groups import LEAST_SHARE, edges_and_labels, largest_communities
from ._heatmap import block_sums, draw_signed_cells, write_values

# In a larger table the values would not fit in their cells.
_MOST_GROUPS = 10


def community_weights(partition: ig.VertexClustering, ax: Axes | None = None) -> Axes:
    """Draw the net weight inside each community, on the diagonal, and between each two.

    A cell is the sum of the weights of its edges, each counted once; if they are directed, of
    those from the row to the column. Of more than ten communities, all but the nine largest are
    pooled, with any tiny ones, and the edges between those are on the pool's diagonal.

    Parameters
    ----------
    partition
        A signed partition, or any igraph.VertexClustering.
    ax
        Where to draw; by default on a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        The Axes with the table.

    Examples
    --------
    >>> import signed_louvain_igraph as sl
    >>> partition = sl.find_partition(sl.signed_block_model([9, 7, 5], 0.8, 0.4, seed=1), seed=0)
    >>> sl.plot.community_weights(partition).figure.savefig("weights.png")
    """
    edges, labels = edges_and_labels(partition)
    ax = axes_or_new(ax)
    many = len(np.unique(labels)) > _MOST_GROUPS
    groups = largest_communities(labels, _MOST_GROUPS, LEAST_SHARE if many else 0)
    group, names = groups.of_vertex, groups.names
    table = block_sums(group[edges.source], group[edges.target], edges.weight, max(len(names), 1))
    if not edges.directed:
        table = table + table.T - np.diag(table.diagonal())

    image = draw_signed_cells(ax, table, "net weight")
    if names:
        write_values(ax, image, table)
    label_columns(ax, names)
    label_rows(ax, [f"{name} ({size:,})" for name, size in zip(names, groups.sizes, strict=True)])
    rows, columns = ("from community", "to community") if edges.directed else ("community",) * 2
    ax.set_ylabel(f"{rows} (vertices)", fontsize=CAPTION_FONT_SIZE)
    set_caption(ax, columns, groups.pool_note)
    return ax
