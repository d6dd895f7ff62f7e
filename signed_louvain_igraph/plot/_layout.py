"""The geometry of the network picture: where the vertices go, on a ring or in discs.

A position is a complex number, x + iy, and the vertices lie within the unit circle. Nothing is
random. ``order`` lists the vertices group by group, as `Groups.vertex_order` gives them.
"""

from typing import NamedTuple

import numpy as np

from ._groups import Groups

# Every curve is drawn through the positions at these values of its parameter.
CURVE_STEPS = np.linspace(0, 1, 33)
# The thickness of the rim around a disc, or along a group's arc of the ring.
RIM_WIDTH = 0.022
# On the ring, the gaps between the groups together take at least this share of the vertices' room.
_GAP_SHARE = 0.15
# Turning by this angle from each vertex to the next fills a disc evenly, as in a sunflower.
_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


def as_xy(positions: np.ndarray) -> np.ndarray:
    """Complex positions as matplotlib takes them, with x and y along a last axis."""
    return np.stack([positions.real, positions.imag], axis=-1)


def bezier_curves(start: np.ndarray, control: np.ndarray | float, end: np.ndarray) -> np.ndarray:
    """Positions along quadratic Bézier curves, on a last axis."""
    t = CURVE_STEPS
    return (1 - t) ** 2 * start + 2 * t * (1 - t) * control + t**2 * end


def ring_layout(groups: Groups, order: np.ndarray) -> np.ndarray:
    """Place all vertices on the unit circle, clockwise from the top, with gaps between groups."""
    n_groups = len(groups.sizes)
    # The unit is the room of one vertex.
    gap = max(1.0, _GAP_SHARE * len(order) / n_groups) if n_groups > 1 else 0.0
    slot = np.argsort(order) + 0.5 + gap * (groups.of_vertex + 0.5)
    return 1j * np.exp(-2j * np.pi * slot / (len(order) + gap * n_groups))


class Discs(NamedTuple):
    """A disc for each group, and the vertices within them."""

    #: For each group.
    centres: np.ndarray
    #: For each group, to the outside of its rim.
    radii: np.ndarray
    #: For each vertex.
    positions: np.ndarray


def disc_layout(groups: Groups, order: np.ndarray) -> Discs:
    """Give each group a disc with an area in proportion to its size, filled from the middle."""
    # Place the discs with room for the bands between them; a few discs can spare more of it.
    sizes = groups.sizes
    radii = np.sqrt(sizes / sizes.max())
    centres = _centres_on_a_circle(1.45 * radii + (0.75 if len(radii) < 8 else 0.3))
    scale = (np.abs(centres) + radii).max()
    centres, radii = centres / scale, radii / scale

    # Place the vertices along a spiral in each disc.
    group = groups.of_vertex
    place_in_group = np.argsort(order) - (np.cumsum(sizes) - sizes)[group]
    distance = np.sqrt((place_in_group + 0.5) / sizes[group])
    spiral = distance * np.exp(1j * _GOLDEN_ANGLE * place_in_group)
    return Discs(centres, radii + 1.5 * RIM_WIDTH, centres[group] + radii[group] * spiral)


def _centres_on_a_circle(radii: np.ndarray) -> np.ndarray:
    """Place discs clockwise from the left, on the smallest circle that keeps them apart."""
    if len(radii) == 1:
        return np.zeros(1, complex)
    # Each disc takes a share of the full turn in proportion to its radius.
    turn = (np.cumsum(radii) - radii / 2 - radii[0] / 2) / radii.sum()
    direction = -np.exp(-2j * np.pi * turn)
    i, j = np.triu_indices(len(radii), 1)
    return direction * ((radii[i] + radii[j]) / np.abs(direction[i] - direction[j])).max()
