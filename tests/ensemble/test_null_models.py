"""The null models keep what they promise, pass over noise, and notice groups."""

import warnings
from collections import Counter, defaultdict

import igraph as ig
import numpy as np
import pytest

import signed_louvain_igraph as sl
from signed_louvain_igraph._ensemble.null_correlations import RandomCorrelations
from signed_louvain_igraph._ensemble.null_networks import RewiredTies, ShuffledSigns
from signed_louvain_igraph._io import signed_edges

from networks import random_graph, signed

PLANTED = sl.signed_block_model([20, 15, 10], 0.5, 0.4, flip=0.05, seed=0)


def correlations(seed, n=20, length=100, common=0.0, group=0.0):
    rng = np.random.default_rng(seed)
    series = rng.standard_normal((length, n)) + common * rng.standard_normal((length, 1))
    series += group * rng.standard_normal((length, 3))[:, np.arange(n) % 3]
    matrix = np.corrcoef(series.T)
    np.fill_diagonal(matrix, 0)
    return matrix


def p_value(data, null_model, seed=0, **keywords):
    options = {"n_samples": 19, "seed": seed, "n_jobs": 1, "engine": "native"}
    return sl.significance_test(data, null_model, **options, **keywords).p


def signed_degrees(edges):
    return Counter(
        (v, weight > 0, end * edges.directed)
        for end, vertices in enumerate((edges.source, edges.target))
        for v, weight in zip(vertices, edges.weight, strict=True)
        if weight
    )


def ties(edges, value):
    """For each pair, whether it is a loop, and the values that it holds each way."""
    found = defaultdict(lambda: ([], []))
    for u, v, weight in zip(edges.source, edges.target, edges.weight, strict=True):
        if weight:
            found[min(u, v), max(u, v)][int(edges.directed and u > v)].append(value(weight))
    return {pair: (pair[0] == pair[1], sorted(map(sorted, ways))) for pair, ways in found.items()}


@pytest.mark.parametrize(("n", "count"), [(30, 90), (12, 130)])
@pytest.mark.parametrize("seed", range(4))
def test_ties_move_whole(seed, n, count):
    edges = signed_edges(random_graph(seed, n, count), None)
    shuffled, rewired = ShuffledSigns(edges).sample(seed), RewiredTies(edges).sample(seed)
    assert ties(shuffled, abs) == ties(edges, abs)
    assert sorted(ties(shuffled, np.sign).values()) == sorted(ties(edges, np.sign).values())
    assert ties(shuffled, np.sign) != ties(edges, np.sign)

    assert signed_degrees(rewired) == signed_degrees(edges)
    before, after = ties(edges, float), ties(rewired, float)
    assert sorted(before.values()) == sorted(after.values())
    assert len(before.keys() & after) < len(before) / 2 or n < 30


@pytest.mark.parametrize("directed", [False, True])
def test_a_complete_graph_is_rewired_too(directed):
    rng = np.random.default_rng(0)
    pairs = rng.permuted(ig.Graph.Full(16).get_edgelist(), axis=1).tolist()
    edges = signed_edges(signed(pairs, rng.choice([-1, 1], 120).tolist(), 16, directed), None)
    rewired = RewiredTies(edges).sample(0)
    assert signed_degrees(rewired) == signed_degrees(edges)
    before, after = ties(edges, float), ties(rewired, float)
    assert before.keys() == after.keys()
    assert sum(before[pair] != after[pair] for pair in before) > 20


@pytest.mark.slow
@pytest.mark.parametrize("null_model", ["signs", "degrees"])
def test_structure_is_significant(null_model):
    result = sl.significance_test(PLANTED.as_directed(), null_model, n_samples=19, seed=0)
    null = result.null_qualities
    assert result.p == 0.05
    assert result.z == pytest.approx((result.partition.quality() - null.mean()) / null.std(ddof=1))
    assert result.z > 5


@pytest.mark.slow
@pytest.mark.parametrize("null_model", ["signs", "degrees"])
@pytest.mark.parametrize("mutual", [False, True])
def test_random_signs_are_not_significant(null_model, mutual):
    noise = [random_graph(seed, 30, 80, False, simple=True) for seed in range(12)]
    p_values = [p_value(g.as_directed() if mutual else g, null_model) for g in noise]
    assert 0.25 < np.mean(p_values) < 0.8


@pytest.mark.slow
@pytest.mark.parametrize(
    ("length", "common"), [(100, 0), (10, 0), (100, 0.3), (100, np.linspace(0, 1, 20))]
)
def test_series_without_groups_are_not_significant(length, common):
    noise = [correlations(seed, length=length, common=common) for seed in range(12)]
    p_values = [p_value(x, "correlation", i, n_observations=length) for i, x in enumerate(noise)]
    assert 0.25 < np.mean(p_values) < 0.8


@pytest.mark.parametrize(
    "structure", [{"group": 0.6}, {"group": 0.6, "common": 1}, {"common": [1] * 16 + [-1] * 4}]
)
def test_groups_and_unequal_camps_of_series_are_significant(structure):
    matrix = correlations(0, **{name: np.array(value) for name, value in structure.items()})
    assert p_value(matrix, "correlation", n_observations=100) == 0.05


@pytest.mark.parametrize("length", [8, 100, 10**9])
def test_a_sample_is_a_correlation_matrix_with_the_same_common_factor(length):
    matrix = correlations(0, length=min(length, 2000), common=np.linspace(0.5, 1, 20))
    sample = RandomCorrelations(signed_edges(sl.as_graph(matrix), None), length).sample(1)
    drawn = np.eye(20)
    drawn[sample.source, sample.target] = drawn[sample.target, sample.source] = sample.weight
    assert np.linalg.eigvalsh(drawn)[0] > -1e-9
    assert np.linalg.matrix_rank(drawn, 1e-9) == min(20, length - 1)
    assert drawn.sum(axis=1) - 1 == pytest.approx(matrix.sum(axis=1), abs=0.02)


def test_a_sample_has_the_same_cut_and_the_same_constant_series():
    matrix = correlations(0)
    matrix[np.abs(matrix) < 0.03] = matrix[3] = matrix[:, 3] = 0
    edges = signed_edges(sl.as_graph(matrix), None)
    sample = RandomCorrelations(edges, 100).sample(1)
    assert len(sample.weight) == len(edges.weight) < 171
    assert 3 not in {*sample.source, *sample.target}
    assert np.abs(sample.weight).min() > 0.015


@pytest.mark.parametrize("null_model", ["signs", "degrees"])
def test_the_other_nulls_warn_on_correlations_alone(null_model):
    with pytest.warns(UserWarning, match="null_model='correlation' with n_observations"):
        sl.significance_test(correlations(0), null_model, n_samples=2)
    uniform = np.triu(np.random.default_rng(0).uniform(-1, 1, (20, 20)), 1)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for data in (uniform + uniform.T, sl.signed_block_model([5, 5], 1, 1), PLANTED):
            sl.significance_test(data, null_model, n_samples=2)


@pytest.mark.parametrize(
    ("data", "keywords", "message"),
    [
        (correlations(0), {"n_observations": None}, "needs n_observations"),
        (correlations(0), {"n_observations": 2}, "n_observations must be at least 3"),
        (correlations(0), {"null_model": "signs"}, "n_observations applies only"),
        (signed([(0, 1)], [2]), {}, "size 2"),
        (signed([(0, 1)], [0.5], directed=True), {}, "directed"),
        (signed([(0, 1)] * 2, [0.5] * 2), {}, "parallel"),
        (ig.Graph.Ring(9), {}, "most pairs have no edge"),
    ],
)
def test_what_the_correlation_null_cannot_take_is_refused(data, keywords, message):
    with pytest.raises(ValueError, match=message):
        sl.significance_test(data, **{"null_model": "correlation", "n_observations": 9, **keywords})
