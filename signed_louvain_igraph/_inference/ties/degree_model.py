"""The degree correction: the prior of the activities, and the likelihood of the degrees alone.

A vertex's activity multiplies its rates, and has a gamma distribution with mean 1 and shape a. A
small shape makes hubs, and a large one makes all vertices equal. Its exposure h is the degree that
it expects at an activity of 1. With the activity integrated out, its degree d is negative binomial:

    P(d) = Gamma(a + d) / (Gamma(a) * a ** d)  *  h ** d / d!  *  (1 + h / a) ** -(a + d)

If the two signs share an activity, each has its own middle term, and the outer two terms take the
sums of d and of h over the signs.
"""

import numpy as np

from ..._core.types import Floats, Offsets

# The shapes among which the likeliest is chosen: four to each doubling, from 1/16 to 16,384.
_SHAPES = 2 ** np.arange(-4, 14.1, 0.25)
# An activity for each sign is tried too if the variance of a sign's degrees exceeds that of a
# Poisson distribution by this share.
EXCESS_VARIANCE = 0.25


class DegreeModel:
    """The prior of the activities, for ``degrees`` that are indexed [sign, vertex].

    A vertex has one activity for both signs if ``shared_activity``, and else one for each.
    """

    def __init__(self, degrees: Offsets, shared_activity: bool) -> None:
        self.shared_activity = shared_activity
        self._degrees = degrees
        self._gamma_terms = np.array([_gamma_terms(row) for row in self._by_activity(degrees)])
        # Vertices with the same two degrees are equally likely, so each such pair is kept once.
        keys, self._repeats = np.unique(degrees[0] << 32 | degrees[1], return_counts=True)
        self._distinct = np.array([keys >> 32, keys & 0xFFFFFFFF], np.float64)

    def _by_activity(self, by_sign: np.ndarray) -> np.ndarray:
        """One row for each activity: the two signs' rows, or their sum if they share one."""
        return by_sign.sum(axis=0, keepdims=True) if self.shared_activity else by_sign

    def best_shape(self, sizes: Floats, degree_sums: Floats, exposure: Floats) -> Floats:
        """The shape of the highest likelihood, for each sign.

        ``sizes`` is by group, and the others by sign and group. Only the outer terms of P(d) depend
        on the shape. Over a group, the logarithm of the last sums to
        -(a * size + degree sum) * log(1 + h / a).
        """
        shapes = _SHAPES[:, None]
        # The axes are [activity, shape, group].
        degree_sums = self._by_activity(degree_sums)[:, None]
        exposure = self._by_activity(exposure)[:, None]
        cost = ((shapes * sizes + degree_sums) * np.log1p(exposure / shapes)).sum(axis=2)
        return _SHAPES[(self._gamma_terms - cost).argmax(axis=1)] * np.ones(2)

    def expected_activity(self, shape: Floats, exposure: Floats) -> Floats:
        """The posterior mean (a + d) / (a + h). It and ``exposure`` are indexed [sign, vertex]."""
        a = shape[:, None]
        mean = (a + self._by_activity(self._degrees)) / (a + self._by_activity(exposure))
        return np.ascontiguousarray(mean)

    def log_likelihood(self, shares: Floats, exposure: Floats, shape: Floats) -> float:
        """The log-likelihood of the degrees, as a mixture over the groups.

        ``exposure`` is by sign and group. The first term of P(d) is left out, because it cancels
        against the same term of the Bethe log-likelihood. So is d!, which is the same for all fits.
        """
        # The axes are [distinct pair of degrees, group].
        terms = np.log(shares) + sum(
            d[:, None] * np.log(np.maximum(h, 1e-300))
            for d, h in zip(self._distinct, exposure, strict=True)
        )
        # With a shared activity there is one row, and the second shape is not used.
        for d, h, a in zip(
            self._by_activity(self._distinct), self._by_activity(exposure), shape, strict=False
        ):
            terms -= (a + d[:, None]) * np.log1p(h / a)
        return float((np.logaddexp.reduce(terms, axis=1) * self._repeats).sum())


def degree_models(degrees: Offsets) -> list[DegreeModel]:
    """The models that are worth fitting: a shared activity, and perhaps one for each sign.

    Where the degrees vary only by chance, or there is only one sign, the two are the same.
    """
    mean = degrees.mean(axis=1)
    overdispersed = (degrees.var(axis=1) > (1 + EXCESS_VARIANCE) * mean).any()
    choices = (True, False) if overdispersed and mean.all() else (True,)
    return [DegreeModel(degrees, shared_activity) for shared_activity in choices]


def _gamma_terms(degrees: Offsets) -> Floats:
    """For each shape a, the sum over the degrees d of log(Gamma(a + d) / (Gamma(a) * a ** d)).

    That is the sum of log(1 + j / a) for j < d, so each j counts once for each degree above it.
    """
    n_above = len(degrees) - np.cumsum(np.bincount(degrees))
    j = np.arange(len(n_above))
    return np.array([(n_above * np.log1p(j / a)).sum() for a in _SHAPES])
