"""Maximises signed modularity inside a job, from plain arrays and without a partition object."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._core import models
from .._core.labels import by_size
from .._core.objective import Edges, Layer
from .._core.settings import Settings
from .._core.types import Indices, StopCheck
from .._optimiser.runner import best_membership
from .._search.run import make_task


class Solution(NamedTuple):
    quality: float
    membership: Indices


class ModularitySolver(NamedTuple):
    """All that a search needs. A job replaces the edges or the resolutions, and calls `solve`."""

    edges: Edges
    #: Those of the positive and of the negative edges.
    resolutions: tuple[float, float]
    weighting: models.Weighting
    hops: tuple[int, int]
    settings: Settings

    def solve(self, seeds: Sequence[int], check: StopCheck) -> Solution:
        """Search from singletons once for each seed, and return the best result."""
        objective = models.modularity(self.edges, self.resolutions, self.weighting)
        singletons = np.arange(self.edges.n, dtype=np.int32)
        task = make_task([Layer(objective, 1.0, self.hops)], singletons, self.settings)
        membership = by_size(best_membership(task, seeds, check), None)
        return Solution(objective.value(membership), membership)
