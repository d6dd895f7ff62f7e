"""Annealing schedules. Temperatures are shares of each vertex's own noise level."""

import numpy as np

from .._types import Indices
from .loop import Search

_SHAKE_TEMPERATURES = np.linspace(0.2, 0.1, 8)
_SHAKE_WAKES_BELOW = 8


def shake(search: Search, membership: Indices) -> Indices:
    """A few mild sweeps, which free a partition that greedy moves can no longer improve."""
    shaken = membership.copy()
    search.cool(
        search.finest, shaken, _SHAKE_TEMPERATURES, lambda a: a.noise_levels(1), _SHAKE_WAKES_BELOW
    )
    return shaken


def anneal(search: Search, best: object, report: object) -> None:
    pass
