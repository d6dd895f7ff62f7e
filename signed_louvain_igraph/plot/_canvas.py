"""The Axes to draw on, and the text around a picture: captions, legends and tick labels.

Sizes of text and of the Axes are in typographic points, 72 to the inch.
"""

import math
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes

# For tick labels; and for captions, legends and axis labels.
FONT_SIZE = 8.0
CAPTION_FONT_SIZE = FONT_SIZE + 1
# Names and values that would have to be smaller than this are left out, as they could not be read.
LEAST_FONT_SIZE = 5.0
# The room that is kept below a network for its legend.
LEGEND_HEIGHT = 22.0
# The mean width of a character, as a share of the font size.
_CHARACTER_WIDTH = 0.62
# Under a narrow Axes a caption may overhang, sooner than wrap at fewer characters than this.
_SHORTEST_CAPTION_LINE = 30


def axes_or_new(ax: Axes | None, size: tuple[float, float] = (7, 5.8)) -> Axes:
    """Return the caller's Axes, or for None that of a new pyplot figure of ``size`` inches."""
    if ax is None:
        from matplotlib import pyplot

        return pyplot.subplots(figsize=size, layout="compressed")[1]
    if not isinstance(ax, Axes):
        raise TypeError(f"ax must be a matplotlib Axes or None, got {type(ax).__name__}")
    return ax


def size_in_points(ax: Axes) -> tuple[float, float]:
    """The width and the height that the Axes may fill."""
    box = ax.get_position(original=True).transformed(ax.figure.transSubfigure)
    return box.width * 72 / ax.figure.dpi, box.height * 72 / ax.figure.dpi


def text_width(texts: list[str], font_size: float = FONT_SIZE) -> float:
    """Estimate the width of the longest of the texts, in points."""
    return max(map(len, texts), default=0) * _CHARACTER_WIDTH * font_size


def set_caption(ax: Axes, *notes: str) -> None:
    """Write the notes that are not empty as the x label. The title stays free for the caller."""
    line_length = max(int(size_in_points(ax)[0] / text_width(["x"])), _SHORTEST_CAPTION_LINE)
    notes = tuple(filter(None, notes))
    # A figure without a layout engine has little room below the Axes, so one line is best.
    if len(joined := "; ".join(notes)) <= line_length:
        notes = (joined,)
    lines = [textwrap.fill(note, line_length) for note in notes]
    ax.set_xlabel("\n".join(lines), fontsize=CAPTION_FONT_SIZE)


def set_limits(ax: Axes, corners: np.ndarray, margin: float, side: float) -> float:
    """Set the limits of the Axes around a drawing, and return the points in one data unit.

    ``corners`` are the complex positions that must be visible. They and a ``margin`` for text fill
    a square of ``side`` points, and the legend gets a strip below that.
    """
    margin = min(margin, side / 4)  # Long names leave the drawing at least half of the side.
    points_per_unit = (side - 2 * margin) / max(np.ptp(corners.real), np.ptp(corners.imag))
    pad, legend = margin / points_per_unit, LEGEND_HEIGHT / points_per_unit
    ax.set_xlim(corners.real.min() - pad, corners.real.max() + pad)
    ax.set_ylim(corners.imag.min() - pad - legend, corners.imag.max() + pad)
    return points_per_unit


def add_legend_below(ax: Axes, entries: Sequence[Artist]) -> None:
    """Put a legend in the strip that `set_limits` leaves, if there are any entries."""
    if entries:
        style: dict[str, Any] = {"ncols": 2, "frameon": False, "borderaxespad": 0}
        ax.legend(handles=entries, loc="lower center", fontsize=CAPTION_FONT_SIZE, **style)


def label_columns(ax: Axes, labels: list[str]) -> None:
    """Label the columns 0, 1, ..., slanted if they are crowded, and only as many as fit."""
    column_width = 0.9 * size_in_points(ax)[0] / max(len(labels), 1)
    if text_width(labels) < column_width:
        ax.set_xticks(range(len(labels)), labels, fontsize=FONT_SIZE)
        return
    step = math.ceil(2 * FONT_SIZE / column_width)
    slanted: dict[str, Any] = {"rotation": 45, "ha": "right", "rotation_mode": "anchor"}
    ax.set_xticks(range(0, len(labels), step), labels[::step], fontsize=FONT_SIZE, **slanted)


def label_rows(ax: Axes, labels: list[str]) -> None:
    """Label the rows 0, 1, ..., only as many as fit."""
    step = max(math.ceil(FONT_SIZE * len(labels) / size_in_points(ax)[1]), 1)
    ax.set_yticks(range(0, len(labels), step), labels[::step], fontsize=FONT_SIZE)
