"""Belief propagation, against the model's likelihood written out in full."""

import itertools

import numpy as np
import pytest
from scipy.special import gammaln, logsumexp, softmax
from scipy.stats import nbinom

from signed_louvain_igraph._core.runtime.pulse import Pulse
from signed_louvain_igraph._inference.ties.belief_propagation import RATIO_RANGE, BeliefPropagation
from signed_louvain_igraph._inference.ties.degree_model import DegreeModel
from signed_louvain_igraph._inference.ties.network import make_ties
from signed_louvain_igraph._io import signed_edges

from networks import random_graph, signed


def ties_of(graph):
    return make_ties(signed_edges(graph, None), np.random.default_rng(0))


def propagated(ties, rate_in, rate_out, shares, shape=(1.0, 1.0), shared_activity=True, sweeps=12):
    result = BeliefPropagation(ties.starts, ties.tie_in_slot, len(shares), Pulse())
    result.initialise(np.tile(np.float32(shares), (ties.n, 1)), np.ones((2, ties.n)))
    result.set_parameters(rate_in, rate_out, shares, shape, shared_activity)
    result.sweep(sweeps)
    return result


@pytest.mark.parametrize("k", [2, 3, 5])
def test_on_a_tree_it_is_exact(k):
    """The rates are so low that the pairs without a tie, which it approximates, weigh nothing."""
    rng = np.random.default_rng(k)
    ties = ties_of(signed([(v, rng.integers(v)) for v in range(1, 6)], [1, -1, 1, -1, 1]))
    rate_in, rate_out, shares = (
        np.array([5e-9, 1e-9]),
        np.array([1e-9, 3e-9]),
        softmax(rng.random(k)),
    )
    result = propagated(ties, rate_in, rate_out, shares)

    labels = np.array(list(itertools.product(range(k), repeat=6)))
    together, sign = (
        labels[:, ties.edges.source] == labels[:, ties.edges.target],
        ties.edges.weight < 0,
    )
    rates = np.where(together, rate_in[1 * sign], rate_out[1 * sign])
    joint = np.log(shares[labels]).sum(axis=1) + np.log(rates).sum(axis=1)
    posterior = softmax(joint)
    marginals = np.array([np.bincount(column, posterior) for column in labels.T])
    assert result.sweep_with_likelihood() == pytest.approx(logsumexp(joint), abs=1e-4)
    assert result.marginals == pytest.approx(marginals, abs=1e-5)
    inside = posterior @ together
    assert result.ties_inside == pytest.approx([inside[~sign].sum(), inside[sign].sum()], abs=1e-5)


@pytest.mark.parametrize("ratio", RATIO_RANGE)
def test_a_hub_neither_overflows_nor_underflows(ratio):
    ties = ties_of(signed([(0, leaf) for leaf in range(1, 2001)], [1] * 2000))
    shares = np.array([0.7, 0.3])
    result = propagated(ties, [ratio * 1e-20] * 2, [1e-20] * 2, shares)
    given_hub = np.log((1 + (ratio - 1) * shares) * 1e-20)
    expected = logsumexp(np.log(shares) + 2000 * given_hub)
    assert result.sweep_with_likelihood() == pytest.approx(expected, abs=0.1)
    assert result.marginals[ties.vertices == 0, int(ratio < 1)] == pytest.approx(1)


@pytest.mark.parametrize("shared_activity", [True, False])
def test_the_sums_are_those_of_the_marginals(shared_activity):
    ties = ties_of(random_graph(0, 40, 200))
    result = propagated(
        ties, [0.2, 0.05], [0.1, 0.15], np.array([0.5, 0.3, 0.2]), (2, 2), shared_activity, 60
    )
    assert result.marginals.sum(axis=1) == pytest.approx(1, abs=1e-6)
    assert result.sizes == pytest.approx(result.marginals.sum(axis=0), rel=1e-5)
    assert result.degree_sums == pytest.approx(ties.degrees @ result.marginals, rel=1e-5)
    member, shape = result.marginals.astype(float), 2
    rate_in, rate_out = np.array([[[0.2], [0.05]], [[0.1], [0.15]]])[..., None]
    mass = np.array([member, member])
    for _ in range(100):
        others = mass.sum(axis=1, keepdims=True) - mass
        exposure = rate_in * others + rate_out * (others.sum(axis=2, keepdims=True) - others)
        degrees = ties.degrees[..., None]
        if shared_activity:
            degrees, exposure = degrees.sum(axis=0), exposure.sum(axis=0)
        mass[:] = member * (shape + degrees) / (shape + exposure)
    assert result.group_mass == pytest.approx(mass.sum(axis=1), rel=1e-4)
    assert result.group_self_pairs == pytest.approx((mass**2).sum(axis=1), rel=1e-4)
    assert result.self_pairs == pytest.approx((mass.sum(axis=2) ** 2).sum(axis=1), rel=1e-4)


def test_degrees_with_an_activity_for_each_sign_are_a_mixture_of_negative_binomials():
    degrees = np.random.default_rng(0).integers(30, size=(2, 50))
    shares, exposure, shape = (
        np.array([0.6, 0.4]),
        np.array([[9.0, 20], [14, 5]]),
        np.array([2, 0.5]),
    )
    a, d = shape[:, None, None], degrees[:, :, None]
    each = nbinom.logpmf(d, a, a / (a + exposure[:, None])).sum(axis=0)
    left_out = (gammaln(a + d) - gammaln(a) - gammaln(d + 1) - d * np.log(a)).sum()
    expected = logsumexp(each + np.log(shares), axis=1).sum() - left_out
    assert DegreeModel(degrees, False).log_likelihood(shares, exposure, shape) == pytest.approx(
        expected
    )


def test_the_shape_of_each_sign_is_recovered():
    rng = np.random.default_rng(0)
    degrees = np.array([rng.poisson(10 * rng.gamma(a, 1 / a, 5000)) for a in (0.5, 4)])
    degree_sums = degrees.sum(axis=1, keepdims=True)
    found = DegreeModel(degrees, False).best_shape(
        np.array([5000]), degree_sums, degree_sums / 5000
    )
    assert found == pytest.approx([0.5, 4], rel=0.2)
