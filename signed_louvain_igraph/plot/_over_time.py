"""The community of each vertex in each slice."""

from collections.abc import Iterable
from typing import Any

import igraph as ig
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.patches import Patch

from .._api import layers
from .._core.memberships import slice_labels
from .._core.palette import COMMUNITY_COLOURS
from .._core.types import Indices, Membership
from ._canvas import (
    CAPTION_FONT_SIZE,
    FONT_SIZE,
    LEAST_FONT_SIZE,
    axes_or_new,
    label_columns,
    set_caption,
    size_in_points,
)
from ._groups import Groups, largest_communities
from ._names import printable_names

# More rows than this would be thinner than a pixel, so a sample is drawn.
_MOST_ROWS = 400
# A new figure is made tall enough to name this many rows, which takes a page or two.
_MOST_NAMED = 200
# Marks a vertex that has no row, and a cell whose vertex is not in that slice.
_ABSENT = -1


def membership_over_time(
    graphs: Iterable[Any],
    memberships: Iterable[Membership],
    ax: Axes | None = None,
    *,
    vertex_id_attr: str = "id",
) -> Axes:
    """Draw a row for each vertex and a column for each slice, coloured by community.

    Vertices with like histories are next to each other, and a cell is blank where its vertex is
    absent. Of more than ten communities the smallest are pooled, and of more than 400 vertices,
    400 evenly spaced rows are drawn.

    Parameters
    ----------
    graphs
        The slices: a sequence, or a dict whose keys label the time axis.
    memberships
        A membership for each slice, the first thing that `find_partition_temporal` returns.
    ax
        Where to draw; by default on a new figure.
    vertex_id_attr
        The vertex attribute that matches vertices across slices, as in `find_partition_temporal`.

    Returns
    -------
    matplotlib.axes.Axes
        The Axes with the rows.

    Examples
    --------
    >>> import signed_louvain_igraph as sl
    >>> graphs = [sl.signed_block_model(sizes, 1, 1) for sizes in ([6, 6], [8, 4])]
    >>> memberships, _ = sl.find_partition_temporal(graphs, seed=0)
    >>> sl.plot.membership_over_time(graphs, memberships).figure.savefig("over_time.png")
    """
    slices = layers.layer_graphs(graphs)
    times = list(graphs) if isinstance(graphs, dict) else range(len(slices))
    identities = layers.identities(layers.vertex_ids(slices, vertex_id_attr))
    groups = largest_communities(_joined_labels(memberships, slices), len(COMMUNITY_COLOURS))
    # These two, like groups.of_vertex, have an entry for each vertex in each slice that has it.
    vertex = np.concatenate(identities)
    time = np.repeat(np.arange(len(slices)), [len(identity) for identity in identities])

    # Choose the rows, and fill the table [row, slice] with groups.
    order = _order_by_history(vertex, time, groups)
    shown = order[np.linspace(0, len(order) - 1, min(len(order), _MOST_ROWS)).round().astype(int)]
    row = np.full(len(order), _ABSENT)
    row[shown] = np.arange(len(shown))
    kept = row[vertex] != _ABSENT
    table = np.full((max(len(shown), 1), len(slices)), _ABSENT)
    table[row[vertex[kept]], time[kept]] = groups.of_vertex[kept]

    # Draw the table.
    inches_high = max(4.5, len(shown) / 10) if len(shown) <= _MOST_NAMED else 7
    ax = axes_or_new(ax, (8, inches_high))
    colours = ListedColormap(groups.colours or ["white"])
    cells, norm = np.ma.masked_equal(table, _ABSENT), Normalize(-0.5, colours.N - 0.5)
    ax.imshow(cells, colours, norm, aspect="auto", interpolation="nearest", origin="upper")
    ax.grid(False)

    # Label the slices, and the vertices if their names fit.
    label_columns(ax, printable_names(times))
    font_size = min(FONT_SIZE, size_in_points(ax)[1] / len(table))
    if font_size >= LEAST_FONT_SIZE:
        names = _vertex_names(slices, identities, vertex_id_attr)
        texts = printable_names(names[v] for v in shown)
        ax.set_yticks(range(len(shown)), texts, fontsize=font_size)
        ax.hlines(np.arange(1, len(shown)) - 0.5, *ax.get_xlim(), colors="white", linewidths=0.4)
    else:
        ax.set_yticks([])
        sampled = f"an even sample of {len(shown):,} of the " if len(shown) < len(order) else ""
        ax.set_ylabel(f"{sampled}{len(order):,} vertices", fontsize=CAPTION_FONT_SIZE)
    _add_legend(ax, groups, bool((table == _ABSENT).any()))
    set_caption(ax, "" if isinstance(graphs, dict) else "slice", groups.pool_note)
    return ax


def _joined_labels(memberships: Any, slices: list[ig.Graph]) -> Indices:
    """Check the memberships, and join them into one array, slice after slice."""
    if isinstance(memberships, tuple) and [*map(type, memberships)] == [list, float]:
        raise TypeError(
            "memberships must be the first of the two things that find_partition_temporal returns"
        )
    return np.concatenate(slice_labels("memberships", memberships, slices))


def _order_by_history(vertex: np.ndarray, time: np.ndarray, groups: Groups) -> np.ndarray:
    """Order the vertices so that those with like histories are adjacent.

    A vertex's usual group is the one that it is in most often. The keys, from the first to decide:
    that group, when the vertex first enters it, its second most frequent group, when it first
    appears, and its time in the usual group, from the longest down.
    """
    n, count = int(vertex.max(initial=-1)) + 1, max(len(groups.names), 1)
    visits = np.bincount(vertex.astype(int) * count + groups.of_vertex, minlength=n * count)
    visits = visits.reshape(n, count)
    # An extra column of zeros supplies a second group where there is only one.
    usual, second = np.argsort(-np.pad(visits, ((0, 0), (0, 1))), axis=1, kind="stable").T[:2]
    in_usual = groups.of_vertex == usual[vertex]
    entered, appeared = np.full((2, n), time.max(initial=0))
    np.minimum.at(entered, vertex[in_usual], time[in_usual])
    np.minimum.at(appeared, vertex, time)
    return np.lexsort((-visits.max(axis=1), appeared, second, entered, usual))


def _vertex_names(
    slices: list[ig.Graph], identities: list[Indices], attribute: str
) -> dict[int, Any]:
    """The name of each vertex, else what it is matched by, else its index."""
    names: dict[int, Any] = {}
    for graph, identity in zip(slices, identities, strict=True):
        known = [key for key in ("name", attribute) if key in graph.vertex_attributes()]
        names.update(zip(identity.tolist(), graph.vs[known[0]] if known else identity, strict=True))
    return names


def _add_legend(ax: Axes, groups: Groups, any_absent: bool) -> None:
    """Put the colour of each group to the right of the Axes."""
    entries = [Patch(color=c, label=n) for c, n in zip(groups.colours, groups.names, strict=True)]
    if any_absent:
        entries.append(Patch(facecolor=ax.get_facecolor(), edgecolor="0.5", label="absent"))
    ax.legend(
        handles=entries,
        title="community",
        loc="upper left",
        bbox_to_anchor=(1, 1),
        frameon=False,
        handlelength=1,
        fontsize=FONT_SIZE,
        title_fontsize=FONT_SIZE,
    )
