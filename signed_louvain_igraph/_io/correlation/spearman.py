"""The p-value of Spearman's correlation: the share of all orders of the samples that reach its |r|.

Among half a million pairs, a false discovery rate turns on p-values near 1e-7. So far out, the
t-test is several times too small with 20 samples, and by any factor with fewer or with many ties.
"""

import functools
import math

import numpy as np

from ..._core.types import Floats
from .blocks import Block
from .fdr import TTest
from .rank_shapes import RankShapes, Shape, log_factorial

# Up to so many untied samples the orders are counted. Each further one more than doubles the work.
_MOST_COUNTED = 14
# The t-test stands while the fitted p-value is within the first of these factors of it, so that
# many samples give SciPy's result. From the second on, the fitted one replaces it.
_T_TEST_STANDS, _T_TEST_FAILS = 1.25, 1.5
# Bounds on the sum of a beta distribution's two parameters. At the first it has all but become two
# points, and at the second a gamma or a normal distribution.
_CONCENTRATION = (1e-9, 1e5)


class SpearmanTest(TTest):
    """The two-sided permutation test of Spearman's correlation, over each pair's shared samples.

    It is exact for few samples without ties, and else fitted to the exact moments. No p-value is
    below the t-test's, so `least_r` still rules pairs out. `values` has a row for each variable.
    """

    def __init__(self, values: Floats) -> None:
        super().__init__(values.shape[1])
        self._shapes = RankShapes(values)

    def p_values(self, block: Block, i: np.ndarray, j: np.ndarray) -> Floats:
        by_t = super().p_values(block, i, j)
        r, shared = np.abs(block.r[i, j]), block.shared[i, j]
        first, second = block.first + i, block.first + j
        x, y = self._shapes.of(first, second, shared), self._shapes.of(second, first, shared)

        # Go from the t-test to the fit gradually, as a jump would favour the weaker of two pairs.
        fitted = self._fitted(r, shared.astype(float), x, y)
        slope = (_T_TEST_FAILS - 1) / (_T_TEST_FAILS - _T_TEST_STANDS)
        p = np.minimum(fitted, by_t + slope * (fitted - _T_TEST_STANDS * by_t))

        # Orders that only exchange equal values give the same r, so p is at least their share.
        log_same_orders = np.maximum(x.log_same_orders, y.log_same_orders)
        p = np.maximum(p, np.exp(log_same_orders - log_factorial(shared)))

        countable = (log_same_orders == 0) & (shared <= _MOST_COUNTED)
        for m in np.unique(shared[countable]).tolist():
            pairs = countable & (shared == m)
            shortfall = np.rint((1 - r[pairs]) * (m**3 - m) / 12).astype(int)
            p[pairs] = 2 * _share_of_orders(m)[shortfall]
        return np.clip(p, by_t, 1)

    def _fitted(self, r: Floats, m: Floats, x: Shape, y: Shape) -> Floats:
        """Approximate the chance of an |r| at least this large, by the larger of two fits.

        The first follows skewed ranks, such as those of counts. It cannot have the two heavy tails
        that ranks have when most are tied in the middle, and the second can.
        """
        variance, skewness, kurtosis = _moments(m, x, y)
        deviation = np.sqrt(variance)
        # With few distinct values r moves in steps, and a smooth distribution must be read half a
        # step earlier. The variance that the largest step leaves over blurs it, and so less will
        # do. Not so where the tails are heavier than a gamma's, as both fits then run a little low.
        blur = deviation * np.sqrt(np.maximum(1 - x.across_step * y.across_step, 0))
        blur[kurtosis > 1.5 * skewness * skewness] = 0
        r = np.maximum(r - np.maximum(x.step * y.step / 2 - blur, 0), 0)
        return np.maximum(
            self._beta_tails(r / deviation, 1 / deviation, np.abs(skewness), kurtosis),
            self._tail_of_square(r, variance, kurtosis),
        )

    def _beta_tails(self, z: Floats, perfect: Floats, skewness: Floats, kurtosis: Floats) -> Floats:
        """P(|Z| >= z) for a beta distribution of mean 0, variance 1 and these higher moments.

        If Z runs from -low to high and s is the sum of its two parameters, then
        high * low = s + 1, and high - low = skewness * (s + 2) / 2. Where `high` would fall short
        of a `perfect` correlation and so call it impossible, it is moved there, and the kurtosis
        is given up.
        """
        above_two_points = 3 * (kurtosis - skewness * skewness + 2)
        below_gamma = np.maximum(1.5 * skewness * skewness - kurtosis, 1 / _CONCENTRATION[1])
        s = np.clip(above_two_points / below_gamma, *_CONCENTRATION)
        middle = skewness * (s + 2) / 4
        high = np.maximum(middle + np.sqrt(middle * middle + s + 1), perfect)
        low = (2 * high - skewness) / (skewness * high + 2)
        s, width = np.maximum(high * low - 1, _CONCENTRATION[0]), high + low
        a, b = s * low / width, s * high / width
        upper = self._special.betainc(b, a, np.maximum(high - z, 0) / width)
        return upper + self._special.betainc(a, b, np.maximum(low - z, 0) / width)

    def _tail_of_square(self, r: Floats, variance: Floats, kurtosis: Floats) -> Floats:
        """P(R^2 >= r^2) for a beta distribution from 0 to 1 with the mean and variance of R^2."""
        spread = np.maximum(variance * (kurtosis + 2), np.finfo(float).eps)
        s = np.maximum((1 - variance) / spread - 1, _CONCENTRATION[0])
        return self._special.betainc(s * (1 - variance), s * variance, (1 - r) * (1 + r))


def _moments(m: Floats, x: Shape, y: Shape) -> tuple[Floats, Floats, Floats]:
    """The variance, skewness and excess kurtosis of r over all orders of m samples. Its mean is 0.

    r is a sum over the samples, so each moment is a sum over the ways in which its factors can
    fall on the same sample.
    """
    variance = 1 / (m - 1)
    third = x.cubes * y.cubes * m / ((m - 1) * (m - 2))
    on_one_or_two = x.fourths * y.fourths * (m + 3) + 3 * (1 - x.fourths) * (1 - y.fourths)
    # With three samples the fourth powers always sum to 1/2, and this term vanishes.
    on_more = (1 - 2 * x.fourths) * (1 - 2 * y.fourths) * (6 + 9 / np.maximum(m - 3, 1)) / (m - 2)
    fourth = (on_one_or_two + on_more) / (m * (m - 1))
    return variance, third / (variance * np.sqrt(variance)), fourth / (variance * variance) - 3


@functools.cache
def _share_of_orders(m: int) -> Floats:
    """For k = 0, 1, ..., the share of the orders of m ranks with r >= 1 - 12 k / (m^3 - m).

    k is how far the sum of position times rank falls short of its largest value.
    """
    n_sums = sum(rank * rank for rank in range(m)) + 1
    # For each set of ranks, as bits: the ways to put them in the first positions, by their sum.
    ways = {0: np.eye(1, n_sums)[0]}
    for position in range(m):
        longer: dict[int, Floats] = {}
        for used, counts in ways.items():
            for rank in range(m):
                if (more := used | 1 << rank) != used:
                    if more not in longer:
                        longer[more] = np.zeros(n_sums)
                    longer[more][position * rank :] += counts[: n_sums - position * rank]
        ways = longer
    return np.cumsum(ways[2**m - 1][::-1]) / math.factorial(m)
