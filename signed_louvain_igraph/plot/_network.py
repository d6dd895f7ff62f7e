"""The network, laid out by community."""

import igraph as ig
from matplotlib.axes import Axes

from .._core.checks import whole_number
from ._canvas import LEGEND_HEIGHT, axes_or_new, size_in_points
from ._discs import draw_discs
from ._groups import edges_and_labels, names_of_vertices
from ._names import printable_names
from ._ring import draw_ring

# With more vertices than this, their names no longer fit around a ring.
_MOST_ON_RING = 64


def network(
    partition: ig.VertexClustering, ax: Axes | None = None, *, max_edges: int = 4000
) -> Axes:
    """Draw who sides with whom and who opposes whom: positive is blue, negative is orange.

    Up to 64 vertices stand on a ring, with their names. In a larger graph each community is a disc,
    and the smallest ones share a disc. Between the discs, and on a ring that single edges would
    crowd, runs a band for each sign, as wide as its weight; a community's rim then shows each
    sign's share of the weight inside it. The same partition always gives the same picture.

    Parameters
    ----------
    partition
        A signed partition, or any igraph.VertexClustering.
    ax
        Where to draw; by default on a new figure.
    max_edges
        The most edges to draw singly, on the ring or inside the discs; of more, a uniform sample
        is drawn. Bands and rims count every edge.

    Returns
    -------
    matplotlib.axes.Axes
        The Axes with the network. Its x label is the caption.

    Examples
    --------
    >>> import signed_louvain_igraph as sl
    >>> graph = sl.signed_block_model([60, 40, 30], 0.2, 0.1, flip=0.1, seed=1)
    >>> sl.plot.network(sl.find_partition(graph, seed=0)).figure.savefig("network.png")
    """
    edges, labels = edges_and_labels(partition)
    max_edges = whole_number("max_edges", max_edges)
    ax = axes_or_new(ax, (6.6, 6.6))
    width, height = size_in_points(ax)
    # The picture is a square above the legend.
    side = max(min(width, height - LEGEND_HEIGHT), 2 * LEGEND_HEIGHT)
    if edges.n <= _MOST_ON_RING:
        names = printable_names(names_of_vertices(partition))
        draw_ring(ax, edges, labels, names, side, max_edges)
    else:
        draw_discs(ax, edges, labels, side, max_edges)
    ax.set(aspect="equal", xticks=[], yticks=[], frame_on=False)
    return ax
