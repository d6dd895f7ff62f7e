"""The signed types under leidenalg's own, unmodified optimiser."""

import igraph as ig
import leidenalg
import numpy as np
import pytest

import signed_louvain_igraph as sl

from networks import negative_star, random_graph, random_membership, real_network
from oracles import (
    best_single_move,
    cpm_matrix,
    dense_modularity,
    inside,
    modularity_matrix,
    optimum,
)

Partition = sl.SignedModularityVertexPartition


def stock_optimiser(seed=1):
    optimiser = leidenalg.Optimiser()
    optimiser.set_rng_seed(seed)
    return optimiser


def test_find_partition_solves_the_star():
    partition = leidenalg.find_partition(negative_star(), Partition, weights="weight", seed=1)
    assert (list(partition), partition.quality()) == ([[1, 2, 3, 4], [0]], 0.5)


@pytest.mark.parametrize("seed", range(8))
def test_find_partition_reaches_the_signed_optimum(seed):
    graph = random_graph(seed, 7, whole=False)
    options = {"resolution_parameter": 1.2, "negative_resolution": 0.8}
    runs = [leidenalg.find_partition(graph, Partition, seed=s, **options) for s in range(1, 9)]
    assert max(run.quality() for run in runs) == pytest.approx(
        optimum(modularity_matrix(graph, 1.2, 0.8))
    )


@pytest.mark.parametrize("routine", ["optimise_partition", "move_nodes", "merge_nodes"])
@pytest.mark.parametrize("kind", [Partition, sl.SignedCPMVertexPartition])
def test_the_gain_is_the_change_after_any_change(routine, kind):
    for seed in range(6):
        graph = random_graph(seed, 20)
        partition = kind(graph, resolution_parameter=0.5)
        changes = [
            lambda p: None,
            lambda p: p.set_membership(random_membership(0, 20, 15)),
            lambda p: p.move_node(3, 50),
            lambda p: setattr(p, "resolution_parameter", 0.1),
            lambda p: sl.Optimiser().optimise_partition(p),
        ]
        for change in changes:
            change(partition)
            before = partition.quality()
            gain = getattr(stock_optimiser(), routine)(partition)
            assert partition.quality() - before == pytest.approx(gain, abs=1e-10)


def test_leidenalg_ends_in_a_signed_local_optimum():
    graph = random_graph(0, 40)
    partition = leidenalg.find_partition(graph, Partition, n_iterations=-1, seed=1)
    everywhere = np.ones((40, 40), bool)
    assert best_single_move(modularity_matrix(graph), partition.membership, everywhere) < 1e-12


def test_leidenalg_honours_fixed_vertices_and_sizes():
    graph = random_graph(0, 20)
    partition, optimiser = Partition(graph), stock_optimiser()
    optimiser.max_comm_size, optimiser.community_constraint_enforcement = 3, 100
    optimiser.optimise_partition(partition, is_membership_fixed=[True] * 4 + [False] * 16)
    assert partition.membership[:4] == [0, 1, 2, 3]
    assert max(partition.sizes()) == 3


@pytest.mark.parametrize("seed", range(4))
def test_multiplex_mixes_signed_and_stock_layers(seed):
    first, second = (
        random_graph(seed, 15, directed=False),
        random_graph(seed + 9, 15, directed=False),
    )
    layers = [
        Partition(first),
        leidenalg.CPMVertexPartition(second, None, "weight", None, 0.1, False),
    ]
    matrix = 2 * modularity_matrix(first) + 0.01 * cpm_matrix(second, 0.1)
    gain = stock_optimiser().optimise_partition_multiplex(layers, [2, 0.01])
    assert layers[0].membership == layers[1].membership
    assert gain == pytest.approx(inside(matrix, layers[0].membership) - np.trace(matrix))
    assert gain > 0


def test_find_partition_multiplex_of_leidenalg():
    graphs = [random_graph(seed, 15) for seed in (0, 2)]
    membership, gain = leidenalg.find_partition_multiplex(graphs, Partition, seed=1)
    matrix = sum(map(modularity_matrix, graphs))
    assert gain == pytest.approx(inside(matrix, membership) - np.trace(matrix))


def test_find_partition_temporal_of_leidenalg_optimises_the_signed_sum():
    graphs = [negative_star(), negative_star()]
    for graph in graphs:
        graph.vs["id"] = range(5)
    memberships, gain = leidenalg.find_partition_temporal(graphs, Partition, 0.001, seed=1)
    assert memberships == [[1, 0, 0, 0, 0]] * 2
    assert gain == pytest.approx(2 * (0.5 - 0.3125) + 5 * 2 * 0.001)


def test_resolution_profile_of_leidenalg():
    graph = sl.signed_block_model([5, 4, 3], 1, 1)
    profile = stock_optimiser().resolution_profile(graph, Partition, (1, 20), negative_resolution=1)
    assert (len(profile[0]), len(profile[-1])) == (3, 12)


def test_a_large_graph_is_refused_with_the_call_to_use():
    with pytest.raises(ValueError, match=r"2,000 vertices.*sl\.find_partition\(graph"):
        leidenalg.find_partition(ig.Graph.Ring(2001), Partition)


@pytest.mark.parametrize("weighting", ["symmetric", "asymmetric", "equal"])
def test_to_leidenalg_gives_layers_of_the_same_quality(weighting):
    for seed in range(12):
        graph = random_graph(seed, negative=[0, 0.5, 1][seed % 3])
        partition = Partition(graph, random_membership(seed, 12), None, 1.3, 0.4, weighting)
        layers, weights = partition.to_leidenalg()
        total = sum(weight * layer.quality() for layer, weight in zip(layers, weights, strict=True))
        assert total == pytest.approx(partition.quality(), abs=1e-12)


@pytest.mark.slow
def test_to_leidenalg_works_at_any_size():
    partition = Partition(random_graph(0, 3000))
    layers, weights = partition.to_leidenalg()
    gain = stock_optimiser().optimise_partition_multiplex(layers, weights)
    after = sl.signed_modularity(partition.graph, layers[0].membership)
    assert gain == pytest.approx(after - partition.quality())


@pytest.mark.slow
def test_on_a_real_network(real_data):
    graph = real_network(real_data, "reddit-blacklivesmatter")
    partition = leidenalg.find_partition(graph, Partition, weights="weight", seed=1)
    assert partition.quality() == pytest.approx(
        dense_modularity(graph, partition.membership), abs=1e-12
    )
    assert partition.quality() > 0.62


def test_several_loops_at_a_vertex_are_summed():
    graph = ig.Graph([(0, 0), (0, 0), (0, 1)])
    partition = sl.SignedCPMVertexPartition(graph, weights=[-5, 1, -1], resolution_parameter=0)
    assert stock_optimiser().optimise_partition(partition) == 0
    assert partition.quality() == -8


@pytest.mark.parametrize("seed", range(12))
def test_gains_are_true_on_graphs_full_of_loops(seed):
    graph = random_graph(seed, 4, 30, whole=False)
    partition = sl.SignedCPMVertexPartition(graph, resolution_parameter=0.1)
    before, gain = partition.quality(), stock_optimiser().optimise_partition(partition)
    assert partition.quality() - before == pytest.approx(gain, abs=1e-10)
    for partition in (Partition(graph), sl.SignedCPMVertexPartition(graph)):
        layers, weights = partition.to_leidenalg()
        gain = sum(w * layer.diff_move(0, 1) for layer, w in zip(layers, weights, strict=True))
        assert gain == pytest.approx(partition.diff_move(0, 1))


@pytest.mark.parametrize("routine", ["optimise_partition", "move_nodes", "merge_nodes"])
@pytest.mark.parametrize("kind", [Partition, sl.SignedCPMVertexPartition])
def test_fixed_vertices_keep_labels_beyond_the_number_of_vertices(routine, kind):
    for seed in range(10):
        rng = np.random.default_rng(seed)
        start, fixed = rng.integers(20, size=8), rng.random(8) < 0.4
        partition = kind(random_graph(seed, 8), start, resolution_parameter=0.5)
        before = partition.quality()
        gain = getattr(stock_optimiser(), routine)(partition, is_membership_fixed=fixed.tolist())
        assert np.array_equal(np.array(partition.membership)[fixed], start[fixed])
        assert partition.quality() - before == pytest.approx(gain, abs=1e-10)
