"""The p-values of correlations, and Benjamini and Hochberg's cut, found without holding them all.

With the m p-values sorted, the discoveries are the first k, for the largest k that has
p(k) <= rate * k / m.
"""

from collections.abc import Iterable

import numpy as np

from ..._core.extras import optional_module
from ..._core.messages import Keyword
from ..._core.types import Floats
from .blocks import Block

# More bins leave fewer p-values to be held and sorted. The result does not depend on it.
_BINS = 1024
# More than the error of inverting the test, so that `least_r` rules out no pair that would pass.
_MARGIN = 1e-6


class TTest:
    """The two-sided t-test of no correlation, as in SciPy's ``pearsonr`` and ``spearmanr``.

    For m shared samples, p = I(1 - r^2; (m - 2) / 2, 1 / 2), the regularised incomplete beta
    function. `shared` is the m of each pair, which is at most `n_samples`.
    """

    def __init__(self, n_samples: int) -> None:
        self._special = optional_module("scipy.special", "stats", Keyword("fdr"))
        self._half_freedom = np.maximum(np.arange(n_samples + 1) - 2, 1) / 2

    def p_values(self, block: Block, i: np.ndarray, j: np.ndarray) -> Floats:
        """The p-values of the block's cells [i, j], each of which must have a correlation."""
        r, shared = block.r[i, j], block.shared[i, j]
        return self._special.betainc(self._half_freedom[shared], 0.5, (1 - r) * (1 + r))

    def least_r(self, p: float, shared: np.ndarray) -> Floats:
        """A bound just under the |r| that has this p-value. Weaker pairs need not be tested."""
        fewest, most = shared.min(), shared.max()
        unexplained = self._special.betaincinv(self._half_freedom[fewest : most + 1], 0.5, p)
        least = np.nan_to_num(np.sqrt(1 - unexplained)) - _MARGIN
        return least if fewest == most else least[shared - fewest]

    def p_values_up_to(self, p: float, block: Block) -> Floats:
        """Those of a block's p-values that are at most ``p``."""
        near = np.abs(block.r) >= self.least_r(p, block.shared)
        values = self.p_values(block, *np.nonzero(near))
        return values[values <= p]


def largest_discovery(blocks: Iterable[Block], n: int, test: TTest, rate: float) -> float:
    """Find a bound that the p-values of the discoveries meet, and no others. `n` counts variables.

    The first pass counts p-values in bins, and the second sorts those of the bins in doubt.
    """
    # Count the p-values up to each bin's upper bound. None above `rate` can be a discovery.
    bounds = rate * np.geomspace(1 / max(n, 2) ** 2, 1, _BINS)
    counts, tests = np.zeros(_BINS, np.int64), 0
    for block in blocks:
        tests += block.r.size - int(np.count_nonzero(np.isnan(block.r)))
        bins = np.searchsorted(bounds, test.p_values_up_to(rate, block))
        counts += np.bincount(bins, minlength=_BINS)
    rank = np.cumsum(counts)

    # A bin's last p-value certainly passes if its upper bound does, and may if its lower one does.
    allowed = rate * (rank / max(tests, 1))
    certain = np.flatnonzero(bounds <= allowed)
    possible = np.flatnonzero(np.r_[0, bounds[:-1]] < allowed)
    if not len(possible):
        return 0.0

    # Apply the exact rule between the last certain bin and the last possible one.
    low, below = (bounds[certain[-1]], rank[certain[-1]]) if len(certain) else (-1.0, 0)
    candidates = (test.p_values_up_to(bounds[possible[-1]], block) for block in blocks)
    doubtful = np.sort(np.concatenate([p[p > low] for p in candidates]))
    passes = doubtful <= rate * ((below + 1 + np.arange(len(doubtful))) / tests)
    return float(doubtful[passes].max(initial=max(low, 0)))
