"""Fits by the modularity search, whose cost does not grow with the number of groups.

With the degrees as activities, the model's log-likelihood is a signed modularity whose layer
weights and resolutions follow from the rates (Newman 2016). So the search finds groups for given
rates, the rates are fitted to those groups, and the two steps repeat.
"""

import math

import numpy as np

from ..._core.objective import Layer, NullTerm, Objective
from ..._core.settings import Limits, Settings
from ..._core.types import Floats, Indices, StopCheck
from ..._search.run import make_task, run
from .fit import Fit
from .fixed_groups import fit_to_labels, modularity_weights
from .network import Ties

# The most searches from one resolution, counting the first. They end sooner if one gains nothing.
MOST_SEARCHES = 6


def fit_from_resolution(ties: Ties, resolution: float, seed: int, check: StopCheck) -> Fit:
    """Search and fit the rates in turns, for as long as the evidence grows.

    The first search is for signed modularity, at this positive resolution and a negative one of 1.
    """
    singletons = np.arange(ties.n, dtype=np.int32)
    weights = np.array([1.0, -1.0]), np.array([resolution, -1.0])
    best = _search(ties, *weights, singletons, Limits(), seed, check)
    for turn in range(1, MOST_SEARCHES):
        if best.k in (1, ties.n):
            break  # With all pairs inside groups, or none, there is no ratio to fit.
        weights = modularity_weights(ties, best)
        fit = _search(ties, *weights, singletons, Limits(), seed + turn, check)
        if fit.evidence <= best.evidence:
            break
        gain, best = fit.evidence - best.evidence, fit
        if best.evidence + gain * (MOST_SEARCHES - 1 - turn) < 0:
            break  # At this pace it would never beat one group.
    return best


def merge_to_at_most(ties: Ties, fit: Fit, k: int, seed: int, check: StopCheck) -> Fit:
    """Search on from a fit, at its rates, with a limit of k groups."""
    if fit.k <= k:
        return fit
    weights = modularity_weights(ties, fit)
    return _search(ties, *weights, fit.labels, Limits(max_communities=k), seed, check)


def _search(
    ties: Ties,
    tie_weight: Floats,
    resolution: Floats,
    start: Indices,
    limits: Limits,
    seed: int,
    check: StopCheck,
) -> Fit:
    """Run the search once from the labels ``start``, and fit the ratios to its groups.

    It maximises the sum, over the groups and over the signs with m > 0 ties, of

        tie_weight * (ties inside the group) - resolution * m * (degree of the group / 2m) ** 2
    """
    weight = ties.value_of_each(tie_weight)
    totals = math.fsum(weight[weight > 0]), -math.fsum(weight[weight < 0])
    degrees = ties.degrees.astype(np.float64, order="C")
    nulls = tuple(
        NullTerm(float(gamma * m), degree, degree, 2.0 * m)
        for gamma, m, degree in zip(resolution, ties.counts, degrees, strict=True)
        if m
    )
    objective = Objective(ties.edges._replace(weight=weight), (1.0, 1.0), totals, nulls)
    settings = Settings(engine="native", limits=limits)
    task = make_task([Layer(objective, 1.0, (1, 2))], start, settings)
    return fit_to_labels(ties, run(task, seed, check).membership)
