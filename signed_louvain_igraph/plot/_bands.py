"""Summed edges: bands for those between two groups, and rims for those inside one.

A band is a strip as wide as one sign's weight. A rim is an arc that the two signs divide by their
weights. ``weight`` is always the result of `weight_by_sign`: sign 0 is positive and 1 negative.
"""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Patch, Wedge

from .._core.objective import Edges
from .._core.palette import NEGATIVE_COLOUR, PALE_POSITIVE_COLOUR
from .._core.types import Floats
from ._canvas import add_legend_below
from ._edge_lines import legend_texts
from ._groups import Groups
from ._heatmap import block_sums, short_number
from ._layout import CURVE_STEPS, RIM_WIDTH, Discs, as_xy, bezier_curves

# By sign. The positive one is pale so that opposition stands out, also in print without colour.
_BAND_COLOURS = (PALE_POSITIVE_COLOUR, NEGATIVE_COLOUR)
# Between discs, in radii of the picture: the most for the two bands of a pair together, and for
# all bands together. The second keeps many heavy bands from filling the picture.
_WIDEST_PAIR = 0.2
_MOST_TOTAL_WIDTH = 1.1
# The curves that are tried between two discs: the control point moves by these shares of the way
# from the middle of the straight line to the centre of the picture.
_BENDS = np.linspace(0, 1, 11)[:, None]
# A band that clears every other disc by this much needs no further bend.
_ENOUGH_CLEARANCE = 0.04
# On the ring, in radians: the widest band, and the width up to which a band has no white outline,
# which would swallow it.
_WIDEST_ON_RING = 1.0
_WIDEST_WITHOUT_OUTLINE = 0.04


def weight_by_sign(edges: Edges, groups: Groups) -> Floats:
    """The absolute weight between groups, indexed [sign, lower group, higher group].

    Both directions are summed, so only the diagonal and the upper triangle are filled.
    """
    ends = groups.of_vertex[edges.source], groups.of_vertex[edges.target]
    lower, higher, n_groups = np.minimum(*ends), np.maximum(*ends), len(groups.sizes)
    by_sign = np.maximum(edges.weight, 0), np.maximum(-edges.weight, 0)
    return np.array([block_sums(lower, higher, weight, n_groups) for weight in by_sign])


def add_band_legend(ax: Axes, edges: Edges) -> None:
    """Show the colour of each sign that occurs, with its number of edges."""
    texts = legend_texts(edges)
    add_legend_below(ax, [Patch(color=_BAND_COLOURS[sign], label=texts[sign]) for sign in texts])


def band_note(edges: Edges, weight: Floats) -> str:
    """The line of the caption that gives the scale of the bands; empty if there are none."""
    if not (widest := np.triu(weight, 1).max()):
        return ""
    directions = ", both ways" if edges.directed else ""
    return f"bands: weight between{directions} (the widest is {short_number(widest)})"


def draw_rim(
    ax: Axes, centre: complex, radius: float, middle: float, span: float, inside: Floats
) -> None:
    """Draw an arc of ``span`` degrees, centred on the angle ``middle``, in the signs' colours.

    ``inside`` has the weight of each sign. The negative share of the arc lies in its middle.
    """
    if not inside.any():
        return
    outer, inner = span / 2, span / 2 * (inside[1] / inside.sum())
    stretches = (-outer, -inner), (-inner, inner), (inner, outer)
    for (start, end), sign in zip(stretches, (0, 1, 0), strict=True):
        if start < end:
            style: dict[str, Any] = {"width": RIM_WIDTH, "fc": _BAND_COLOURS[sign], "lw": 0}
            at = centre.real, centre.imag
            ax.add_patch(Wedge(at, radius, middle + start, middle + end, zorder=0.5, **style))


def draw_disc_bands(ax: Axes, weight: Floats, discs: Discs) -> None:
    """Draw the two bands of each pair of discs side by side, with the heavier pairs on top."""
    first, second = np.nonzero(np.triu(weight.max(axis=0), 1))
    if not len(first):
        return
    # Find one scale for all bands, at which each pair is narrower than its smaller disc.
    widths = weight[:, first, second] / weight[:, first, second].max()  # Indexed [sign, pair].
    room = np.minimum(1.8 * np.minimum(discs.radii[first], discs.radii[second]), _WIDEST_PAIR)
    widths /= max((widths.sum(axis=0) / room).max(), widths.sum() / _MOST_TOTAL_WIDTH)

    # Each pair is three strips along one curve: a white one, and on it one for each sign.
    shapes, colours = [], []
    for pair in np.argsort(widths.sum(axis=0), kind="stable"):
        positive, negative = widths[:, pair]
        half = (positive + negative) / 2
        route = _route_between(discs, first[pair], second[pair], half)
        across = 1j * np.exp(1j * np.angle(np.gradient(route)))
        # The white strip is a little wider, which keeps a band apart from those that it crosses.
        half_white = half + min(0.006, half / 2)
        strips = (
            ("white", half, -half_white, half_white),
            (_BAND_COLOURS[0], positive, -half, positive - half),
            (_BAND_COLOURS[1], negative, half - negative, half),
        )
        for colour, width, left, right in strips:
            if width:
                outline = np.concatenate([route + left * across, (route + right * across)[::-1]])
                shapes.append(as_xy(outline))
                colours.append(colour)
    bands = PolyCollection(shapes, facecolors=colours, linewidths=0, zorder=0.2, snap=False)
    ax.add_collection(bands, autolim=False)


def _route_between(discs: Discs, first: int, second: int, half_width: float) -> np.ndarray:
    """The straightest curve between two discs that clears the others, or else clears them best."""
    start, end = discs.centres[[first, second]]
    routes = bezier_curves(start, (start + end) / 2 * (1 - _BENDS), end)
    others = np.delete(np.arange(len(discs.centres)), [first, second])
    distances = np.abs(routes[..., None] - discs.centres[others]) - discs.radii[others]
    # All routes with enough clearance count as equal, and argmax takes the first of them.
    clearance = distances.min(axis=(1, 2), initial=half_width + _ENOUGH_CLEARANCE)
    return routes[clearance.argmax()]


def draw_ring_bands(
    ax: Axes, weight: Floats, radius: float, middles: Floats, spans: Floats
) -> None:
    """Draw bands through the inside of a ring, between the groups' arcs, with the wider on top.

    The arcs follow each other clockwise. ``middles`` and ``spans`` give their angles in radians.
    """
    # Find one scale for all bands, at which the ends on each arc fit in its span.
    widths = np.triu(weight, 1) / np.triu(weight, 1).max()
    widths = widths + widths.transpose(0, 2, 1)
    widths /= max((widths.sum(axis=(0, 2)) / spans).max(), widths.max() / _WIDEST_ON_RING)
    start = _band_start_angles(widths, middles)

    # An outline runs along one end, through the ring, along the other end, and back.
    shapes, colours, outlines = [], [], []
    bands = np.argwhere(np.triu(widths, 1))
    for sign, first, second in sorted(bands.tolist(), key=lambda band: widths[tuple(band)]):
        near, far = (
            radius * np.exp(1j * (start[sign, a, b] + CURVE_STEPS * widths[sign, a, b]))
            for a, b in ((first, second), (second, first))
        )
        there, back = bezier_curves(near[-1], 0, far[0]), bezier_curves(far[-1], 0, near[0])
        shapes.append(as_xy(np.concatenate([near, there, far, back])))
        colours.append(_BAND_COLOURS[sign])
        outlines.append(0.5 if widths[sign, first, second] > _WIDEST_WITHOUT_OUTLINE else 0.0)
    style: dict[str, Any] = {"edgecolors": "white", "linewidths": outlines, "zorder": 0.2}
    ax.add_collection(PolyCollection(shapes, facecolors=colours, **style), autolim=False)


def _band_start_angles(widths: Floats, middles: Floats) -> Floats:
    """The angle at which each band begins on an arc, indexed [sign, that arc, other arc].

    On each arc the ends lie side by side, in the order in which the other arcs follow it, so that
    its own bands do not cross. For the same reason the signs swap places at the far end.
    """
    n_groups = len(middles)
    start = np.zeros_like(widths)
    for own in range(n_groups):
        angle = middles[own] - widths[:, own].sum() / 2
        for other in (own + np.arange(1, n_groups)) % n_groups:
            for sign in (0, 1) if own < other else (1, 0):
                start[sign, own, other] = angle
                angle += widths[sign, own, other]
    return start
