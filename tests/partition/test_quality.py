"""The value of each objective, against the formula and against other libraries."""

import bct
import igraph as ig
import leidenalg
import numpy as np
import pytest

import signed_louvain_igraph as sl

from networks import random_graph, random_membership, sign_layers, signed
from oracles import adjacency, cpm_matrix, dense_modularity, inside

Partition = sl.SignedModularityVertexPartition
TRIANGLE = [(0, 1), (1, 2), (0, 2)]


def close(value):
    return pytest.approx(value, abs=1e-12, rel=1e-12)


@pytest.mark.parametrize("weighting", ["symmetric", "asymmetric", "equal"])
@pytest.mark.parametrize("resolutions", [(1, None), (0.4, None), (1.7, 0.3), (0, 2)])
def test_equals_the_dense_formula(weighting, resolutions):
    for seed in range(30):
        graph = random_graph(seed, whole=seed % 3 == 0, negative=[0, 0.4, 0.6, 1, 0.5][seed % 5])
        membership = random_membership(seed, 12)
        expected = dense_modularity(graph, membership, *resolutions, weighting)
        assert Partition(graph, membership, None, *resolutions, weighting).quality() == close(
            expected
        )
        assert sl.signed_modularity(graph, membership, None, *resolutions, weighting) == close(
            expected
        )


@pytest.mark.parametrize("seed", range(20))
def test_equals_two_layers_of_leidenalg(seed):
    graph, membership = random_graph(seed, whole=False), random_membership(seed, 12)
    positive, negative = (
        leidenalg.RBConfigurationVertexPartition(layer, membership, "weight", resolution)
        for layer, resolution in zip(sign_layers(graph), (1.3, 0.6), strict=True)
    )
    total = np.abs(graph.es["weight"]).sum() * (1 if graph.is_directed() else 2)
    expected = (positive.quality() - negative.quality()) / total
    assert sl.signed_modularity(graph, membership, None, 1.3, 0.6) == close(expected)


@pytest.mark.parametrize("seed", range(20))
def test_equals_igraph_without_negative_edges(seed):
    graph, membership = random_graph(seed, whole=False, negative=0), random_membership(seed, 12)
    expected = graph.modularity(membership, "weight", resolution=0.8)
    assert sl.signed_modularity(graph, membership, resolution_parameter=0.8) == close(expected)


@pytest.mark.parametrize(
    ("weighting", "name"), [("symmetric", "gja"), ("asymmetric", "sta"), ("equal", "smp")]
)
def test_weightings_equal_bctpy(weighting, name):
    for seed in range(5):
        graph = random_graph(seed, 15, 60, directed=False, whole=False, simple=True)
        membership = np.array(random_membership(seed, 15))
        matrix = adjacency(graph, 1) - adjacency(graph, -1)
        expected = bct.modularity_und_sign(matrix, membership, qtype=name)[1]
        assert sl.signed_modularity(graph, membership, weighting=weighting) == close(expected)


@pytest.mark.parametrize(
    ("weighting", "name"), [("symmetric", "negative_sym"), ("asymmetric", "negative_asym")]
)
def test_scores_the_result_of_bctpy_as_it_does(weighting, name):
    graph = random_graph(0, 20, 90, directed=False, whole=False, simple=True)
    matrix = adjacency(graph, 1) - adjacency(graph, -1)
    membership, expected = bct.community_louvain(matrix, B=name, seed=0)
    assert sl.signed_modularity(graph, membership, weighting=weighting) == close(expected)


def test_equal_weighting_is_the_recipe_of_leidenalg():
    graph, membership = random_graph(2), random_membership(2, 12)
    positive, negative = (
        leidenalg.ModularityVertexPartition(layer, membership, "weight").quality()
        for layer in sign_layers(graph)
    )
    assert sl.signed_modularity(graph, membership, weighting="equal") == close(positive - negative)


@pytest.mark.parametrize("self_pairs", [None, False, True])
def test_cpm_equals_leidenalg(self_pairs):
    for seed in range(20):
        graph, membership = random_graph(seed, whole=False), random_membership(seed, 12)
        sizes = [1 + v % 3 for v in range(12)] if seed % 3 else None
        arguments = graph, membership, "weight", sizes, 0.3, self_pairs
        ours = sl.SignedCPMVertexPartition(*arguments)
        stock = leidenalg.CPMVertexPartition(*arguments)
        assert ours.quality() == close(stock.quality())
        assert ours.quality(0.9) == close(stock.quality(0.9))
        assert ours.modularity == close(dense_modularity(graph, membership))
        if self_pairs is False:
            assert ours.quality() == close(inside(cpm_matrix(graph, 0.3, sizes), membership))


def test_triangle_with_two_enemies():
    assert sl.find_partition(signed(TRIANGLE, [1, -1, -1])).quality() == close(1 / 3)


def test_modularity_attribute_is_weighted():
    graph = signed([*TRIANGLE, (3, 4), (4, 5), (3, 5), (2, 3)], [2] * 6 + [1])
    assert sl.find_partition(graph).modularity == close(11 / 26)


def test_modularity_is_never_stale():
    graph = random_graph(0)
    partition = Partition(graph)
    changes = [
        lambda: partition.move_node(0, 1),
        lambda: partition.set_membership(random_membership(0, 12)),
        lambda: setattr(partition, "resolution_parameter", 0.5),
        lambda: setattr(partition, "negative_resolution", 2),
        lambda: sl.Optimiser().optimise_partition(partition),
        lambda: partition.set_membership(range(12)),
        lambda: leidenalg.Optimiser().optimise_partition(partition),
    ]
    for change in changes:
        change()
        resolutions = partition.resolution_parameter, partition.negative_resolution
        expected = close(dense_modularity(graph, partition.membership, *resolutions))
        assert partition.modularity == partition.q == partition.recalculate_modularity() == expected


def test_default_weights_are_weight_then_sign_then_one():
    graph, membership = ig.Graph(TRIANGLE), [0, 0, 1]
    assert sl.signed_modularity(graph, membership) == close(graph.modularity(membership))
    graph.es["sign"] = [1, -1, -1]
    assert sl.signed_modularity(graph, membership) == close(1 / 3)
    graph.es["weight"] = [-1, 2, 1]
    assert sl.signed_modularity(graph, membership) == close(dense_modularity(graph, membership))


def test_signs_beside_unsigned_weights_are_not_ignored_silently():
    graph = ig.Graph(TRIANGLE, edge_attrs={"weight": [1, 2, 3], "sign": [1, -1, -1]})
    with pytest.warns(UserWarning, match="'sign'"):
        Partition(graph)


def test_any_labels_can_be_scored():
    graph = signed(TRIANGLE, [1, -1, -1])
    assert sl.signed_modularity(graph, [10**9, 10**9, 7]) == close(1 / 3)
    assert sl.signed_modularity(graph, ig.VertexClustering(graph, [0, 0, 1])) == close(1 / 3)
