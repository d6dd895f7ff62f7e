"""A fit of the block model, and the estimates and costs that both ways of fitting share."""

import math
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..._core.types import Floats, Indices, Offsets
from .belief_propagation import RATIO_RANGE

# In nats. Evidence, or a difference in evidence, beyond this is not put down to chance.
FIRM_EVIDENCE = 50.0
# Pseudo-counts, which keep every estimate above 0: ties inside and between groups, and the members
# of each group.
PRIOR_TIES = 0.5
PRIOR_MEMBERS = 1.0

# Indexed [vertex, group]: the probability that the vertex is in the group.
Marginals: TypeAlias = NDArray[np.float32]


class Fit(NamedTuple):
    """Groups of the vertices of some `Ties`, with the evidence for them."""

    #: Log-likelihood of the ties given the degrees, less that of one group and `parameter_cost`.
    evidence: float
    #: The number of groups in the model. Some may be the likeliest group of no vertex.
    k: int
    #: The likeliest group of each vertex.
    labels: Indices
    #: For each sign, the rate of ties inside groups over that between them.
    ratio: Floats
    #: None unless the fit was made by belief propagation.
    marginals: Marginals | None = None
    #: The index of its `DegreeModel` in the list that `degree_models` gives.
    degree_model: int = 0


def one_group(n: int) -> Fit:
    """The fit without groups, against which evidence is measured."""
    return Fit(0.0, 1, np.zeros(n, np.int32), np.ones(2))


def best_fit(fits: Iterable[Fit]) -> Fit:
    """The fit with the most evidence; of equal ones, the first."""
    return max(fits, key=lambda fit: fit.evidence)


def fitted_ratio(counts: Offsets, inside: Floats, share_inside: Floats) -> Floats:
    """Estimate rate_in / rate_out for each sign.

    Of ``counts`` ties, ``inside`` lie within groups, where the degrees alone would put the share
    ``share_inside``. Each rate is the number of ties seen over the number so expected.
    """
    expected = counts * share_inside
    inside = np.minimum(inside, counts)
    rate_in = (inside + PRIOR_TIES) / (expected + PRIOR_TIES)
    rate_out = (counts - inside + PRIOR_TIES) / (counts - expected + PRIOR_TIES)
    return np.clip(rate_in / rate_out, *RATIO_RANGE)


def parameter_cost(counts: Offsets, sizes: Floats) -> float:
    """The penalty, in nats, for fitting the two ratios and the groups' shares.

    A ratio costs half the logarithm of the number of ties of its sign, as in Schwarz's criterion
    (BIC). The shares cost what the labels take under a uniform prior on the shares,

        log( Gamma(n + k) / (Gamma(k) * product over groups of Gamma(size + 1)) )

    less what they take once the shares are known.
    """
    sizes = np.maximum(sizes, 1.0)
    n, k = float(sizes.sum()), len(sizes)
    label_cost = math.lgamma(n + k) - math.lgamma(k) - sum(map(math.lgamma, sizes + 1))
    return float(np.log1p(counts).sum() / 2 + label_cost - label_entropy(sizes))


def label_entropy(sizes: Floats) -> float:
    """The nats that it takes to name each vertex's group, once the shares are known."""
    return float(-(sizes * np.log(sizes / sizes.sum())).sum())
