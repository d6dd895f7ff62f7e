"""The ties, and the scores of groups that the search found, against dense formulas."""

import numpy as np
import pytest
from scipy.special import softmax

import signed_louvain_igraph as sl
from signed_louvain_igraph._inference.ties.fit import PRIOR_MEMBERS, label_entropy, parameter_cost
from signed_louvain_igraph._inference.ties.fixed_groups import (
    conditional_probability,
    fit_to_labels,
)
from signed_louvain_igraph._inference.ties.network import make_ties, without_hubs
from signed_louvain_igraph._io import signed_edges

from networks import random_graph, signed


def dense(ties):
    matrix = np.zeros((ties.n, ties.n))
    matrix[ties.edges.source, ties.edges.target] = ties.edges.weight
    return matrix + matrix.T


@pytest.fixture
def planted():
    graph = sl.signed_block_model([25, 20, 15], 0.25, 0.2, flip=0.2, seed=0)
    ties = make_ties(signed_edges(graph, None), np.random.default_rng(0))
    return ties, fit_to_labels(ties, np.array(graph.vs["block"], np.int32)[ties.vertices])


@pytest.mark.parametrize("seed", range(6))
def test_a_pair_has_the_sign_of_its_summed_weights(seed):
    graph = random_graph(seed)
    ties = make_ties(signed_edges(graph, None), np.random.default_rng(seed))
    summed = np.zeros((12, 12))
    np.add.at(summed, tuple(np.transpose(graph.get_edgelist())), graph.es["weight"])
    expected = np.sign(summed + summed.T) * (1 - np.eye(12))
    assert sorted(ties.vertices) == np.flatnonzero(expected.any(axis=0)).tolist()
    assert np.array_equal(dense(ties), expected[np.ix_(ties.vertices, ties.vertices)])
    owner, negative = np.divmod(np.repeat(np.arange(2 * ties.n), np.diff(ties.starts)), 2)
    source, target, sign = (column[ties.tie_in_slot] for column in ties.edges[2:])
    assert ((owner == source) | (owner == target)).all()
    assert np.array_equal(sign, 1 - 2 * negative)
    assert ties.tie_in_slot[owner == source].tolist() == list(range(len(owner) // 2))


def test_only_an_outsized_hub_is_left_out():
    ring = [(v, v % 50 + 1) for v in range(1, 51)]
    for spokes, kept in ((4, None), (50, list(range(1, 51)))):
        graph = signed(ring + [(0, v + 1) for v in range(spokes)], [1] * (50 + spokes))
        ties = make_ties(signed_edges(graph, None), np.random.default_rng(0))
        rest = without_hubs(ties, np.random.default_rng(0))
        assert (rest and sorted(ties.vertices[rest.vertices])) == kept


def test_the_evidence_is_the_poisson_likelihood_less_the_costs(planted):
    ties, fit = planted
    pairs, gain = np.triu_indices(ties.n, 1), 0
    together = (fit.labels[:, None] == fit.labels)[pairs]
    for sign, degree, ratio in zip((1, -1), ties.degrees, fit.ratio, strict=True):
        tied, plain = (dense(ties) == sign)[pairs], np.outer(degree, degree)[pairs]
        grouped = plain * np.where(together, ratio, 1)
        gain += np.log(grouped[tied] / grouped.sum() * plain.sum() / plain[tied]).sum()
    sizes = np.array([25.0, 20, 15])
    costs = label_entropy(sizes) + parameter_cost(ties.counts, sizes)
    assert fit.evidence == pytest.approx(gain - costs)


def test_conditional_probabilities_weigh_every_group(planted):
    ties, fit = planted
    member, others = np.eye(3)[fit.labels], 1 - np.eye(ties.n)
    score = np.log(others @ member + PRIOR_MEMBERS)
    for sign, degree, ratio in zip((1, -1), ties.degrees, fit.ratio, strict=True):
        plain = np.outer(degree, degree) * others
        rate_out = (
            plain.sum() / (plain * (1 + (ratio - 1) * member @ member.T)).sum() / degree.sum()
        )
        score += (np.log(ratio) * (dense(ties) == sign) - (ratio - 1) * rate_out * plain) @ member
    expected = softmax(score, axis=1)[np.arange(ties.n), fit.labels]
    assert expected.min() < 0.6
    assert conditional_probability(ties, fit) == pytest.approx(expected, abs=1e-3)
