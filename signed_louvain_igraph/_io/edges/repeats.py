"""Sum the edges that join one pair of vertices. If their weights cancel, the sum is exactly 0."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..report import Report
from .records import EdgeRecords, pair_keys, refuse_infinite

_EPSILON = np.finfo(float).eps


class Repeats(NamedTuple):
    """Edges grouped by the pair of vertices that they join. Pairs are numbered in sorted order."""

    # For each edge, the number of its pair, and whether it is that pair's first edge.
    pairs: np.ndarray
    is_first: np.ndarray

    def totals(self, edges: EdgeRecords) -> EdgeRecords:
        """The first edge of each pair, with the pair's total weight."""
        sums = np.bincount(self.pairs, edges.weights)
        if not np.isfinite(sums).all():
            raise ValueError("the weights of a repeated pair sum to more than a float can hold")
        sums[_has_cancelled(sums, np.bincount(self.pairs, _rounding_error(edges.weights)))] = 0
        return replace(edges.take(self.is_first), weights=sums[self.pairs[self.is_first]])

    def spread(self, mask: np.ndarray) -> np.ndarray:
        """Turn a mask of the `totals` into a mask of all the edges."""
        of_pair = np.empty_like(mask)
        of_pair[self.pairs[self.is_first]] = mask
        return of_pair[self.pairs]


def find_repeats(edges: EdgeRecords) -> Repeats | None:
    """Group the edges by pair; or return None, sooner, if no pair repeats."""
    ends = edges.sources, edges.targets
    if not edges.directed:
        ends = np.minimum(*ends), np.maximum(*ends)
    keys = pair_keys(*ends, edges.n)
    if np.diff(np.sort(keys)).all():
        return None
    # Unlike np.unique with return_index, this needs no stable sort, which is several times slower.
    order, pairs = np.argsort(keys), np.empty(len(keys), np.intp)
    starts_pair = np.diff(keys[order], prepend=-1) != 0
    pairs[order] = np.cumsum(starts_pair) - 1
    is_first = np.zeros(len(keys), bool)
    is_first[np.minimum.reduceat(order, np.flatnonzero(starts_pair))] = True
    return Repeats(pairs, is_first)


def sum_repeated_pairs(edges: EdgeRecords, report: Report) -> EdgeRecords:
    """One edge for each pair, in the place of its first one, with the total weight."""
    if (repeats := find_repeats(edges)) is None:
        return edges
    totals = repeats.totals(edges)
    report.repeated += len(edges.weights) - len(totals.weights)
    return totals


def sum_opposite_cells(upper: np.ndarray, lower: np.ndarray, report: Report) -> np.ndarray:
    """The total weight of each pair of a matrix, whose two cells need no search to be found.

    The caller drops the sums that are 0, which are counted here.
    """
    with np.errstate(over="ignore"):
        sums = upper + lower
    refuse_infinite(np.isinf(sums), lambda _: "two cells sum to more than a float can hold")
    # Few sums are near enough to 0 to be in doubt, and testing just those saves three arrays.
    bound = 4 * _rounding_error(np.array([upper.min(), upper.max()])).max()
    near = np.flatnonzero((-bound < sums) & (sums < bound) & (sums != 0))
    errors = _rounding_error(upper[near]) + _rounding_error(lower[near])
    sums[near[_has_cancelled(sums[near], errors)]] = 0

    repeated = int(np.count_nonzero((upper != 0) & (lower != 0)))
    zero = int(np.count_nonzero(sums == 0))
    report.repeated += repeated
    report.zero += zero
    report.rows += repeated + zero
    return np.asarray(sums)


def _rounding_error(weights: np.ndarray) -> np.ndarray:
    """The most by which each weight may differ from the decimal number that was meant."""
    return np.abs(weights) * _EPSILON


def _has_cancelled(sums: np.ndarray, errors: np.ndarray) -> np.ndarray:
    """Whether each sum is within the total rounding error of its terms.

    0.1 + 0.2 - 0.3 has cancelled, and must not leave an edge with the sign of a rounding error.
    """
    return np.abs(sums) < errors
