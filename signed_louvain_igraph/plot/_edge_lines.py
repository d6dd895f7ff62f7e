"""The edges that the network picture draws singly: their curves, styles and arrowheads.

``positions`` has a complex number for each vertex. ``curves`` has a row of them for each edge.
"""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.lines import Line2D

from .._core.objective import Edges
from .._core.palette import NEGATIVE_COLOUR, POSITIVE_COLOUR
from ._layout import CURVE_STEPS, as_xy, bezier_curves

# Indexed by whether the weight is negative.
_COLOURS = (POSITIVE_COLOUR, NEGATIVE_COLOUR)
# In points: the width of a line of median weight where there is room, and so of the legend's.
_LINE_WIDTH = 1.4
# Widths and opacities suit a picture whose side is this many points. A smaller one is more crowded.
_USUAL_SIDE = 350
# The corners of an arrowhead that points to the right, in radii of the ring.
_ARROWHEAD = 0.06 * np.array([0.6, -0.4 + 0.33j, -0.4 - 0.33j])


def sample_edges(edges: Edges, most: int) -> Edges:
    """Choose up to ``most`` edges uniformly, and the same ones on every call.

    They are shuffled even if all are chosen, so that neither sign is always drawn on top.
    """
    count = len(edges.weight)
    return edges.selected(np.random.default_rng(0).choice(count, min(most, count), replace=False))


def chords(edges: Edges, positions: np.ndarray) -> np.ndarray:
    """For each edge, positions along a curve through the inside of the ring."""
    start, end = positions[edges.source, None], positions[edges.target, None]
    # Short chords bend the most, or they would run over the vertices between their ends.
    control = (start + end) / 2 * (0.85 - 0.4 * np.abs(end - start) ** 0.5)
    # The two signs bend to opposite sides, whichever way the edge runs, so that both can be seen.
    sideways = 0.03 * np.sign(edges.weight) * np.sign(edges.target - edges.source)
    control = control + 1j * (end - start) * sideways[:, None]
    return _with_loops(bezier_curves(start, control, end), edges, positions, -0.07 * positions)


def straight_lines(edges: Edges, positions: np.ndarray) -> list[np.ndarray]:
    """For each edge its two ends, or positions along a small circle if it is a loop."""
    start, end = positions[edges.source, None], positions[edges.target, None]
    upwards = np.full(edges.n, 0.015j)
    lines = _with_loops(start + (end - start) * CURVE_STEPS, edges, positions, upwards)
    return [
        line if loop else line[[0, -1]]
        for line, loop in zip(lines, edges.source == edges.target, strict=True)
    ]


def _with_loops(
    curves: np.ndarray, edges: Edges, positions: np.ndarray, to_centre: np.ndarray
) -> np.ndarray:
    """Overwrite the curve of each loop with a circle through its vertex, and return the curves.

    ``to_centre`` leads from each vertex to the centre of its circle. A negative loop is larger, so
    that a vertex can show one of each sign.
    """
    loop = edges.source == edges.target
    vertex = edges.source[loop, None]
    size = np.where(edges.weight[loop, None] < 0, 1.4, 1)
    circle = 1 - np.exp(2j * np.pi * CURVE_STEPS)
    curves[loop] = positions[vertex] + size * to_centre[vertex] * circle
    return curves


def _line_style(negative: bool, width: float) -> Any:
    """Solid for a positive edge, and for a negative one dashes of a fixed length in points."""
    # matplotlib multiplies dashes by the width, which would blur those of thin lines.
    return (0, (4.5 / width, 3 / width)) if negative else "solid"


def draw_lines(ax: Axes, edges: Edges, curves: np.ndarray | list[np.ndarray], side: float) -> None:
    """Draw each edge along its curve, in the colour and style of its sign.

    Heavier edges are wider. All are thinner and fainter the more of them share the picture, which
    is a square of ``side`` points.
    """
    if not len(edges.weight):
        return
    crowding = len(edges.weight) * (_USUAL_SIDE / side) ** 2
    magnitude, negative = np.abs(edges.weight), (edges.weight < 0).tolist()
    relative_width = np.clip(np.sqrt(magnitude) / np.sqrt(np.median(magnitude)), 0.4, 2.5)
    widths = relative_width * np.clip(3.6 * crowding**-0.25, 0.4, _LINE_WIDTH)
    lines = LineCollection(
        [as_xy(curve) for curve in curves],
        colors=[_COLOURS[sign] for sign in negative],
        linestyles=[_line_style(*line) for line in zip(negative, widths, strict=True)],
        linewidths=widths,
        alpha=float(np.clip(14 / np.sqrt(crowding), 0.2, 0.9)),
        zorder=2,
    )
    ax.add_collection(lines, autolim=False)


def draw_arrowheads(ax: Axes, edges: Edges, curves: np.ndarray) -> None:
    """Draw an arrowhead three quarters along each curve, where edges to one target are apart."""
    at = 3 * len(CURVE_STEPS) // 4
    heading = np.exp(1j * np.angle(curves[:, at + 1] - curves[:, at - 1]))
    heads = PolyCollection(
        list(as_xy(curves[:, at, None] + heading[:, None] * _ARROWHEAD)),
        facecolors=[_COLOURS[sign] for sign in (edges.weight < 0).tolist()],
        linewidths=0,
        zorder=2,
    )
    ax.add_collection(heads, autolim=False)


def legend_texts(edges: Edges) -> dict[int, str]:
    """A text such as "70 negative" for each sign that occurs: 0 is positive and 1 negative."""
    counts = np.bincount(edges.weight < 0, minlength=2)
    return {
        sign: f"{counts[sign]:,} {word}"
        for sign, word in enumerate(["positive", "negative"])
        if counts[sign]
    }


def legend_entries(edges: Edges) -> list[Line2D]:
    """A sample line for each sign that occurs, labelled with its number of edges."""
    width = _LINE_WIDTH
    return [
        Line2D([], [], color=_COLOURS[sign], lw=width, ls=_line_style(sign == 1, width), label=text)
        for sign, text in legend_texts(edges).items()
    ]
