"""The vertices of the network picture, as dots."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ._groups import Groups

# A group with more dots than this is stored as pixels, which keeps an SVG or a PDF small.
_MOST_VECTOR_DOTS = 2000


def draw_vertices(
    ax: Axes, groups: Groups, positions: np.ndarray, diameter: float, **style: Any
) -> None:
    """Draw a dot of ``diameter`` points at each complex position, in the colour of its group."""
    for group, colour in enumerate(groups.colours):
        dots = positions[groups.of_vertex == group]
        many = len(dots) > _MOST_VECTOR_DOTS
        ax.scatter(
            dots.real, dots.imag, diameter**2, color=colour, rasterized=many, zorder=3, **style
        )
