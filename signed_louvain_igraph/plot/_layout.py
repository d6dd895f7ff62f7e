"""Where the vertices go. Points are complex numbers in the unit disc, and nothing is random."""

from typing import NamedTuple

import numpy as np

from ._groups import Groups

_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


def coordinates(points: np.ndarray) -> np.ndarray:
    """The points with x and y along a last axis."""
    return np.stack([points.real, points.imag], axis=-1)


def ring(groups: Groups, order: np.ndarray) -> np.ndarray:
    """All vertices on the unit circle, clockwise from the top, with a gap after each group."""
    count = len(groups.sizes)
    gap = max(1.0, 0.15 * len(order) / count) if count > 1 else 0.0
    slot = np.argsort(order) + 0.5 + gap * (groups.of_vertex + 0.5)
    return 1j * np.exp(-2j * np.pi * slot / (len(order) + gap * count))


class Discs(NamedTuple):
    centres: np.ndarray
    radii: np.ndarray
    points: np.ndarray


def discs(groups: Groups, order: np.ndarray) -> Discs:
    """A disc for each group, with an area in proportion to its size, filled from the middle."""
    sizes = groups.sizes
    radii = np.sqrt(sizes / sizes.max())
    centres = _around_a_circle(1.25 * radii + 0.15)
    scale = (np.abs(centres) + radii).max()
    centres, radii = centres / scale, radii / scale

    group = groups.of_vertex
    place = np.argsort(order) - (np.cumsum(sizes) - sizes)[group]
    sunflower = np.sqrt((place + 0.5) / sizes[group]) * np.exp(1j * _GOLDEN_ANGLE * place)
    return Discs(centres, radii, centres[group] + radii[group] * sunflower)


def _around_a_circle(radii: np.ndarray) -> np.ndarray:
    """The centres of discs that lie clockwise on one circle, as small as keeps them apart."""
    if len(radii) == 1:
        return np.zeros(1, complex)
    turn = (np.cumsum(radii) - radii / 2 - radii[0] / 2) / radii.sum()
    direction = -np.exp(-2j * np.pi * turn)
    i, j = np.triu_indices(len(radii), 1)
    return direction * ((radii[i] + radii[j]) / np.abs(direction[i] - direction[j])).max()
