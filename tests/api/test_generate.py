"""The signed block model."""

import random

import numpy as np
import pytest

import signed_louvain_igraph as sl

from oracles import adjacency


@pytest.mark.slow
def test_each_pair_has_its_probability():
    graphs = [sl.signed_block_model([3, 0, 2, 1], 0.7, 0.4, flip=0.25, seed=s) for s in range(1500)]
    block = np.array(graphs[0].vs["block"])
    together, pairs = block[:, None] == block, 1 - np.eye(6)
    assert block.tolist() == [0, 0, 0, 2, 2, 3]
    assert all(graph.is_simple() for graph in graphs)
    for sign, inside, between in ((1, 0.7 * 0.75, 0.4 * 0.25), (-1, 0.7 * 0.25, 0.4 * 0.75)):
        observed = np.mean([adjacency(graph, sign) for graph in graphs], axis=0)
        assert observed == pytest.approx(np.where(together, inside, between) * pairs, abs=0.045)


def test_a_sparse_model_costs_its_edges_and_not_its_pairs():
    graph = sl.signed_block_model([200_000] * 2, 1e-7, 1e-7, seed=0)
    assert graph.ecount() == pytest.approx(8_000, rel=0.05)


def test_a_seed_repeats_the_graph():
    first, again, other = (sl.signed_block_model([9, 9], 0.5, 0.5, seed=s) for s in (1, 1, 2))
    assert first.get_edgelist() == again.get_edgelist() != other.get_edgelist()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((5, 1, 1), "sizes"),
        (([-1], 1, 1), r"sizes\[0\]"),
        (([5], 2, 1), "p_in"),
        (([10**6], 1, 1), "limit"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        sl.signed_block_model(*arguments)


def test_without_hubs_a_seed_gives_the_graph_of_the_first_release():
    graph = sl.signed_block_model([3, 3], 0.7, 0.3, flip=0.3, seed=5)
    assert (graph.get_edgelist(), graph.es["weight"]) == (
        [(0, 1), (0, 2), (3, 5), (4, 5), (1, 3), (1, 4), (1, 5), (2, 3), (2, 5)],
        [1, 1, 1, -1, -1, -1, 1, 1, -1],
    )


@pytest.mark.parametrize("hubs", ["alike", "apart"])
def test_with_hubs_each_pair_has_its_probability(hubs):
    sizes, n = [250, 150], 400
    graph = sl.signed_block_model(
        sizes, 0.2, 0.1, flip=0.25, degree_exponent=2.5, hubs=hubs, seed=1
    )
    # The activities are the seed's first draw.
    generator = np.random.default_rng(random.Random(1).getrandbits(128))
    activity = 1 + generator.pareto(1.5, (1 if hubs == "alike" else 2, n))
    activity /= activity.mean(axis=1, keepdims=True)
    block = np.repeat([0, 1], sizes)
    together = block[:, None] == block
    rates = np.where(together, [[[0.15]], [[0.05]]], [[[0.025]], [[0.075]]])
    rates *= activity[:, :, None] * activity[:, None] * (1 - np.eye(n))
    saturated = rates.sum(axis=0) >= 1
    rates /= np.maximum(1, rates.sum(axis=0))

    assert graph.is_simple()
    observed = np.array([adjacency(graph, 1), adjacency(graph, -1)])
    assert saturated.any()
    assert observed.sum(axis=0)[saturated].all()
    for pairs in (together, ~together):
        found, expected = ((cells * pairs).sum(axis=2) for cells in (observed, rates))
        assert found.sum(axis=1) == pytest.approx(expected.sum(axis=1), rel=0.1)
        assert ((found - expected) ** 2 / expected).mean() < 1.2


@pytest.mark.parametrize(("hubs", "least", "most"), [("alike", 0.8, 1), ("apart", -0.1, 0.1)])
def test_the_signs_share_their_hubs_or_not(hubs, least, most):
    graph = sl.signed_block_model([1000], 0.02, 0, flip=0.5, degree_exponent=2.5, hubs=hubs, seed=0)
    positive, negative = (adjacency(graph, sign).sum(axis=0) for sign in (1, -1))
    assert least < np.corrcoef(positive, negative)[0, 1] < most
    assert positive.max() > 10 * np.median(positive)


@pytest.mark.parametrize("sizes", [[], [0], [1], [0, 4]])
def test_a_model_with_hubs_may_be_empty(sizes):
    graph = sl.signed_block_model(sizes, 0, 0, degree_exponent=3, seed=0)
    assert (graph.vcount(), graph.ecount()) == (sum(sizes), 0)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"degree_exponent": 1.5}, "degree_exponent must be at least 2"),
        ({"degree_exponent": 3, "hubs": "same"}, "hubs must be one of"),
        ({"hubs": "apart"}, "needs degree_exponent"),
    ],
)
def test_bad_hubs_are_refused(options, message):
    with pytest.raises(ValueError, match=message):
        sl.signed_block_model([5], 1, 1, **options)
