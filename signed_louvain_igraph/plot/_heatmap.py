"""Heat maps: tables of numbers as coloured cells, with a colour bar."""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import Colormap, LinearSegmentedColormap, Normalize, SymLogNorm
from matplotlib.image import AxesImage
from matplotlib.ticker import FixedLocator, FuncFormatter, Locator

from .._core.palette import NEGATIVE_COLOUR, POSITIVE_COLOUR
from .._core.types import Floats
from ._canvas import CAPTION_FONT_SIZE, FONT_SIZE, LEAST_FONT_SIZE, size_in_points, text_width

# An odd number of steps puts zero on pure white.
_SIGNED_COLOURS = LinearSegmentedColormap.from_list(
    "signed", ["#7A3000", NEGATIVE_COLOUR, "white", POSITIVE_COLOUR, "#003A5C"], 255
)
# The scale turns logarithmic when the largest cell is this many times the median one, which would
# be almost white on a linear scale. Its marks then span at most the second factor.
_LOG_SCALE_RATIO = 5
_MOST_LOG_RANGE = 1e4
# The shares of red, green and blue in a colour's brightness.
_LUMA = [0.299, 0.587, 0.114]


def block_sums(row: np.ndarray, column: np.ndarray, weight: Floats, side: int) -> Floats:
    """Sum the weights by row and column, into a table of ``side`` by ``side`` cells."""
    cell = row.astype(np.int64) * side + column
    return np.bincount(cell, weight, side * side).astype(float).reshape(side, side)


def short_number(value: float) -> str:
    """Format a number with about three digits, as in 0.123, 1,234, 12.3k or 1.23M."""
    # The bounds are where three digits would round up to 1000k and 1000M.
    if 1e4 <= abs(value) < 1e6 - 500:
        text = f"{value / 1e3:.3g}k"
    elif 1e6 - 500 <= abs(value) < 1e9 - 5e5:
        text = f"{value / 1e6:.3g}M"
    elif 100 <= abs(value) < 1e4:
        text = f"{value:,.0f}"
    else:
        text = f"{value + 0.0:.3g}"  # Adding zero turns -0.0 into 0.0.
    return text.replace("-", "\N{MINUS SIGN}")


def draw_cells(
    ax: Axes,
    table: np.ndarray,
    colours: Colormap | str,
    norm: Normalize,
    label: str,
    ticks: Locator | None,
) -> AxesImage:
    """Draw the table with its first row on top, and a colour bar with this label and ticks."""
    image = ax.imshow(table, colours, norm, aspect="auto", interpolation="nearest", origin="upper")
    ax.grid(False)
    bar = ax.figure.colorbar(image, ax=ax, fraction=0.045, pad=0.03, ticks=ticks)
    bar.formatter = FuncFormatter(lambda value, _: short_number(value))
    bar.minorticks_off()
    bar.set_label(label, fontsize=CAPTION_FONT_SIZE)
    bar.ax.tick_params(labelsize=FONT_SIZE)
    return image


def draw_signed_cells(ax: Axes, table: Floats, label: str) -> AxesImage:
    """Draw a table of signed weights in the colours of the signs, with zero as white.

    The scale is logarithmic if a few cells dwarf the others.
    """
    magnitude = np.abs(table[table != 0]) if table.any() else np.ones(1)
    top, typical = magnitude.max(), np.median(magnitude)
    norm, ticks = Normalize(-top, top), None
    if magnitude.min() == top:
        # Cells of one size get the colours of the network's edges, half way along the scale.
        norm, ticks = Normalize(-2 * top, 2 * top), FixedLocator([-top, 0, top])
    elif top >= _LOG_SCALE_RATIO * typical:
        # Mark the powers of ten. The scale is linear below the first mark.
        first, last = np.floor(np.log10([max(typical, top / _MOST_LOG_RANGE), top]))
        marks = 10 ** np.arange(first, last + 1) if first < last else np.array([10**first, top])
        norm = SymLogNorm(marks[0], vmin=-top, vmax=top)
        ticks = FixedLocator([*-marks[::-1], 0, *marks])
    return draw_cells(ax, table, _SIGNED_COLOURS, norm, label, ticks)


def write_values(
    ax: Axes, image: AxesImage, table: np.ndarray, as_text: Callable[[float], str] = short_number
) -> None:
    """Write each value in its cell, if there is room."""
    width, height = size_in_points(ax)
    cell = min(width / table.shape[1], height / table.shape[0])
    texts = [as_text(value) for value in table.flat]
    font_size = min(CAPTION_FONT_SIZE, 0.88 * cell / text_width([*texts, "00"], 1))
    if font_size < LEAST_FONT_SIZE:
        return
    dark = image.to_rgba(table)[..., :3] @ _LUMA < 0.5
    for (i, j), text in zip(np.ndindex(table.shape), texts, strict=True):
        colour = "white" if dark[i, j] else "black"
        ax.text(j, i, text, ha="center", va="center", color=colour, fontsize=font_size)
