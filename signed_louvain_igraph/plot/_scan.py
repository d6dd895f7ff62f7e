"""One table of a resolution scan, as a heat map or a line."""

from typing import Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, Normalize
from matplotlib.ticker import Locator, LogLocator, MaxNLocator

from .._core.checks import choice
from .._core.types import Floats
from .._ensemble.scan import ResolutionScan
from ._canvas import CAPTION_FONT_SIZE, FONT_SIZE, axes_or_new, label_columns, label_rows
from ._heatmap import draw_cells, short_number, write_values

_VALUE_LABELS = {
    "n_communities": "number of communities",
    "quality": "signed modularity",
    "similarity": "similarity to adjacent cells (NMI)",
}
_POSITIVE, _NEGATIVE = "positive resolution", "negative resolution"
# Counts get a logarithmic scale when the largest is this many times the smallest.
_LOG_SCALE_RATIO = 20
# A logarithmic axis marks the resolutions themselves, but no more than fit side by side.
_MOST_RESOLUTION_TICKS = 9


def resolution_scan(
    scan: ResolutionScan,
    ax: Axes | None = None,
    *,
    value: Literal["n_communities", "quality", "similarity"] = "n_communities",
) -> Axes:
    """Draw one table of a scan as a grid, or as a line if one resolution has a single value.

    Parameters
    ----------
    scan
        What `signed_louvain_igraph.resolution_scan` returns.
    ax
        Where to draw; by default on a new figure.
    value
        The table to draw: ``"n_communities"``, ``"quality"`` or ``"similarity"``.

    Returns
    -------
    matplotlib.axes.Axes
        The Axes with the grid or the line.

    Examples
    --------
    >>> import signed_louvain_igraph as sl
    >>> scan = sl.resolution_scan(sl.signed_block_model([6, 6], 1, 1), [0.5, 1, 4], [1], seed=0)
    >>> sl.plot.resolution_scan(scan, value="quality").figure.savefig("scan.png")
    """
    if not isinstance(scan, ResolutionScan):
        raise TypeError(f"scan must be a ResolutionScan, got {type(scan).__name__}")
    value_label = _VALUE_LABELS[choice("value", value, _VALUE_LABELS)]
    ax = axes_or_new(ax, (6.6, 5))
    # A scan keeps the resolutions in the caller's order, and the axes need them rising.
    i, j = np.argsort(scan.resolutions), np.argsort(scan.negative_resolutions)
    positive, negative = scan.resolutions[i], scan.negative_resolutions[j]
    table = getattr(scan, value)[np.ix_(i, j)]

    if len(negative) == 1:
        _draw_line(ax, positive, table[:, 0])
        x_label, y_label = f"{_POSITIVE}, at a {_NEGATIVE} of {negative[0]:g}", value_label
    elif len(positive) == 1:
        _draw_line(ax, negative, table[0])
        x_label, y_label = f"{_NEGATIVE}, at a {_POSITIVE} of {positive[0]:g}", value_label
    else:
        _draw_grid(ax, positive, negative, table.T, value_label)
        x_label, y_label = _POSITIVE, _NEGATIVE
    ax.set_xlabel(x_label, fontsize=CAPTION_FONT_SIZE)
    ax.set_ylabel(y_label, fontsize=CAPTION_FONT_SIZE)
    return ax


def _are_counts(values: np.ndarray) -> bool:
    return values.dtype.kind == "i"


def _needs_log_scale(values: np.ndarray) -> bool:
    return _are_counts(values) and bool(0 < _LOG_SCALE_RATIO * values.min() <= values.max())


def _tick_locator(values: np.ndarray) -> Locator:
    """Ticks at round values, which for counts are whole numbers."""
    if _needs_log_scale(values):
        return LogLocator(subs=(1, 2, 5))
    return MaxNLocator("auto", steps=[1, 2, 5, 10], integer=_are_counts(values), min_n_ticks=1)


def _draw_grid(ax: Axes, across: Floats, up: Floats, table: np.ndarray, value_label: str) -> None:
    """Draw a heat map with a column for each of ``across``, and a row for each of ``up``."""
    counts = _are_counts(table)
    norm = LogNorm() if _needs_log_scale(table) else Normalize()
    image = draw_cells(ax, table, "cividis", norm, value_label, _tick_locator(table))
    ax.invert_yaxis()
    write_values(ax, image, table, short_number if counts else lambda x: short_number(round(x, 3)))
    label_columns(ax, [short_number(value) for value in across])
    label_rows(ax, [short_number(value) for value in up])


def _grow_by_a_factor(resolutions: Floats) -> bool:
    """Whether positive resolutions spread out so much that they crowd one end of a linear axis."""
    steps = np.diff(resolutions)
    return bool(len(steps) and resolutions[0] > 0 and steps[-1] >= 2 * steps[0])


def _draw_line(ax: Axes, resolutions: Floats, values: np.ndarray) -> None:
    """Plot the values against rising resolutions, on logarithmic axes where those suit them."""
    ax.plot(resolutions, values, marker="o", markersize=4, color="0.2")
    if _grow_by_a_factor(resolutions):
        ax.set_xscale("log")
        ax.set_xticks(resolutions[:: len(resolutions) // _MOST_RESOLUTION_TICKS + 1])
        ax.xaxis.set_major_formatter(lambda value, _: short_number(value))
    if _needs_log_scale(values):
        ax.set_yscale("log")
        ax.yaxis.set_major_formatter(lambda value, _: short_number(value))
    ax.yaxis.set_major_locator(_tick_locator(values))
    ax.minorticks_off()
    ax.tick_params(labelsize=FONT_SIZE)
    ax.grid(color="0.9")
