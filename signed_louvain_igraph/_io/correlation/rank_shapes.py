"""Describe a variable's ranks over the samples that it shares with another variable.

Ties change how often chance gives a large Spearman's correlation. Two counts that are each zero in
all but one of 60 samples correlate perfectly once in 60 times.
"""

from typing import NamedTuple

import numpy as np

from ..._core.types import Floats

# Equal values that make up no more than this share of the samples change a shape too little to be
# worth counting for each pair.
_SLIGHT_TIE = 0.1
# How many samples, over all pairs, are counted in one step.
_SAMPLES_AT_ONCE = 2**17


class Shape(NamedTuple):
    """What the null distribution needs to know of one variable's ranks, in each of some pairs.

    The ranks are centred, and scaled so that their squares sum to 1.
    """

    # The sums of their third and fourth powers.
    cubes: Floats
    fourths: Floats
    # The largest distance from one distinct rank to the next.
    step: Floats
    # The share of their variance that lies between the two sides of that step.
    across_step: Floats
    # The logarithm of the number of orders that leave the ranks as they are; 0 without ties.
    log_same_orders: Floats


class RankShapes:
    """Finds shapes. `values` has a row for each variable, with NaN for a missing sample."""

    def __init__(self, values: Floats) -> None:
        self._present = ~np.isnan(values)
        self._n_present = np.count_nonzero(self._present, axis=1)
        # Each sample's level: the place of its value among the variable's distinct ones.
        self._level: np.ndarray = np.zeros(values.shape, np.int32)
        self._largest_tie = np.zeros(len(values), int)
        for v, (row, present) in enumerate(zip(values, self._present, strict=True)):
            _, level, sizes = np.unique(row[present], return_inverse=True, return_counts=True)
            self._level[v, present], self._largest_tie[v] = level, sizes.max()
        tied = np.flatnonzero(self._largest_tie > 1)
        self._n_levels = int(self._level[tied].max(initial=0)) + 1
        self._over_own_samples = np.zeros((len(Shape._fields), len(values)))
        self._over_own_samples[:, tied] = self._counted(tied, tied)

    def of(self, variables: np.ndarray, partners: np.ndarray, shared: np.ndarray) -> Shape:
        """The shape of each of `variables`, over the `shared` samples that its partner has too."""
        table = _without_ties(shared.astype(float))
        tied = self._largest_tie[variables] > np.maximum(_SLIGHT_TIE * shared, 1)
        loses_samples = shared < self._n_present[variables]
        whole, part = tied & ~loses_samples, tied & loses_samples
        table[:, whole] = self._over_own_samples[:, variables[whole]]
        table[:, part] = self._counted(variables[part], partners[part])
        return Shape(*table)

    def _counted(self, variables: np.ndarray, partners: np.ndarray) -> Floats:
        """Count each pair's shared samples by level. Returns a row for each field of `Shape`."""
        table = np.empty((len(Shape._fields), len(variables)))
        pairs_at_once = max(_SAMPLES_AT_ONCE // self._level.shape[1], 1)
        for start in range(0, len(variables), pairs_at_once):
            chunk = slice(start, start + pairs_at_once)
            own, other = variables[chunk], partners[chunk]
            cells = self._level[own] + self._n_levels * np.arange(len(own))[:, None]
            is_shared = self._present[own] & self._present[other]
            sizes = np.bincount(cells.ravel(), is_shared.ravel(), self._n_levels * len(own))
            table[:, chunk] = _with_ties(sizes.reshape(len(own), self._n_levels))
        return table


def log_factorial(counts: np.ndarray) -> Floats:
    """ln(k!) for each whole number k."""
    factors = np.maximum(np.arange(counts.max(initial=0) + 1), 1)
    return np.cumsum(np.log(factors))[counts.astype(int)]


def _without_ties(m: Floats) -> Floats:
    """The shape of the ranks 1 to m, with a row for each field of `Shape`."""
    squares = m * (m * m - 1) / 12
    fourths = (3 * m * m - 7) / (20 * squares)
    # All steps are equal. The one in the middle is taken.
    step, across_step = 1 / np.sqrt(squares), m * np.floor(m * m / 4) / (4 * squares)
    return np.array([np.zeros(len(m)), fourths, step, across_step, np.zeros(len(m))])


def _with_ties(sizes: np.ndarray) -> Floats:
    """The shape of ranks of which ``sizes[pair, level]`` are equal. A level may be empty."""
    up_to = np.cumsum(sizes, axis=1)
    m = up_to[:, -1]
    rank = up_to - (sizes + m[:, None]) / 2
    squared = sizes * rank * rank
    squares = squared.sum(axis=1)
    length = np.sqrt(squares)
    cubes = (squared * rank).sum(axis=1) / (squares * length)
    fourths = (squared * rank * rank).sum(axis=1) / (squares * squares)
    # An empty level repeats the rank before it, or is NaN if there is none.
    in_use = np.fmax.accumulate(np.where(sizes > 0, rank, np.nan), axis=1)
    steps = np.nan_to_num(np.diff(in_use, axis=1))
    largest = np.arange(len(sizes)), steps.argmax(axis=1)
    below = up_to[largest]
    across_step = m * below * (m - below) / (4 * squares)
    log_same_orders = log_factorial(sizes).sum(axis=1)
    return np.array([cubes, fourths, steps[largest] / length, across_step, log_same_orders])
