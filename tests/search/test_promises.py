"""What holds for every method on every graph."""

import pickle
import random

import igraph as ig
import numpy as np
import pytest

import signed_louvain_igraph as sl

from networks import random_graph, random_membership, signed
from oracles import (
    best_single_move,
    dense_modularity,
    groups,
    modularity_matrix,
    reach_layers,
    within_hops,
)


@pytest.mark.slow
def test_quality_never_falls_and_the_gain_is_the_change(settings):
    for seed in range(20):
        graph = random_graph(seed, 25, whole=False)
        partition = sl.SignedModularityVertexPartition(graph, random_membership(seed, 25))
        optimiser = sl.Optimiser(**settings)
        optimiser.set_rng_seed(seed)
        for n_iterations in (1, None, 2, -1):
            before = dense_modularity(graph, partition.membership)
            gain = optimiser.optimise_partition(partition, n_iterations)
            assert gain >= 0
            assert dense_modularity(graph, partition.membership) - before == pytest.approx(
                gain, abs=1e-12
            )


@pytest.mark.slow
def test_no_community_spans_two_components(settings):
    for seed in range(30):
        graph = ig.disjoint_union(
            [random_graph(4 * seed + i, 8, 8, bool(seed % 2)) for i in range(4)]
        )
        weighted = graph.subgraph_edges(graph.es.select(weight_ne=0), delete_vertices=False)
        component = weighted.connected_components("weak").membership
        for community in sl.find_partition(
            graph, seed=seed, positive_hops=1 + seed % 3, **settings
        ):
            assert len({component[v] for v in community}) == 1


@pytest.mark.parametrize("hops", [(1, 1), (1, 2), (2, 3), None])
def test_at_convergence_no_vertex_gains_within_its_reach(settings, hops):
    reach = {"consider_comms": sl.ALL_COMMS}
    if hops:
        reach = {"positive_hops": hops[0], "negative_hops": hops[1]}
    for seed in range(10):
        graph = random_graph(seed, 120, 170, whole=seed % 3 > 0)
        graph.add_edges([(0, v) for v in range(90)], {"weight": [-1] * 90})
        partition = sl.find_partition(graph, n_iterations=-1, seed=seed, **settings, **reach)
        reached = within_hops(graph, *hops) if hops else np.ones((120, 120), bool)
        # With one negative hop, some of these graphs go in circles; see test_connectivity.py.
        may_circle = hops == (1, 1) and settings["method"] != "louvain"
        layers = reach_layers(graph, 1, 1) if may_circle else None
        matrix = modularity_matrix(graph)
        assert best_single_move(matrix, partition.membership, reached, layers) < 1e-12


def test_one_seed_gives_one_result_and_touches_nothing_else(settings):
    graph = random_graph(0, 80)
    before = pickle.dumps((graph, random.getstate(), np.random.get_state()))  # noqa: NPY002
    results = [sl.find_partition(graph, seed=7, **settings).membership for _ in range(3)]
    assert results == [results[0]] * 3
    sl.find_partition(graph, **settings)
    assert pickle.dumps((graph, random.getstate(), np.random.get_state())) == before  # noqa: NPY002


def test_quick_unseeded_runs_differ():
    graph = random_graph(0, 300, 1500)
    assert len({tuple(sl.find_partition(graph).membership) for _ in range(5)}) > 1


@pytest.mark.parametrize("power", [-498, -3, 1, 498])
def test_scaling_by_a_power_of_two_changes_nothing(settings, power):
    for seed in range(4):
        graph = random_graph(seed, 40, whole=False)
        plain = sl.find_partition(graph, seed=seed, **settings)
        weights = np.ldexp(graph.es["weight"], power)
        scaled = sl.find_partition(graph, weights=weights, seed=seed, **settings)
        assert scaled.membership == plain.membership
        assert scaled.quality() == pytest.approx(plain.quality(), abs=1e-14)
        assert scaled.diff_move(0, 1) == pytest.approx(plain.diff_move(0, 1), abs=1e-14)


@pytest.mark.parametrize("directed", [False, True])
def test_runs_end_despite_equal_and_tiny_gains(settings, directed):
    rng = np.random.default_rng(0)
    shapes = (
        ig.Graph.Ring(30, directed),
        ig.Graph.Full(9, directed),
        ig.Graph.Lattice([6, 6], 1, directed),
    )
    for graph in shapes:
        for values in ([0.1], [-0.1], [0.1, -0.1], [1, 1e-17, -1e-17], [0.1 + 0.2, 0.3, -0.3]):
            graph.es["weight"] = rng.choice(values, graph.ecount()).tolist()
            partition = sl.find_partition(graph, n_iterations=-1, seed=0, **settings)
            reached = within_hops(graph, 1, 2)
            assert best_single_move(modularity_matrix(graph), partition.membership, reached) < 1e-12


@pytest.mark.parametrize(
    ("graph", "sizes", "quality"),
    [
        (ig.Graph(), [], 0),
        (ig.Graph(1), [1], 0),
        (ig.Graph(3, directed=True), [1, 1, 1], 0),
        (signed([(0, 1), (1, 2)], [0, 0]), [1, 1, 1], 0),
        (signed([(0, 1), (2, 3)], [1, 1], n=6), [2, 2, 1, 1], 0.5),
        (signed([(0, 1), (1, 2), (2, 3), (0, 3)], [-1] * 4), [2, 2], 0.5),
        (signed([(0, 0), (1, 1)], [1, 1]), [1, 1], 0.5),
        (signed([(0, 0), (1, 1)], [-1, -1]), [1, 1], -0.5),
        (signed([(0, 0), (1, 1), (0, 1)], [-1, -1, 1]), [2], 0),
        (signed([(0, 1), (0, 1)], [1, -1]), [1, 1], 0),
    ],
)
def test_degenerate_graphs(settings, graph, sizes, quality):
    for extra in ({}, {"n_iterations": -1}, {"n_restarts": 2}):
        partition = sl.find_partition(graph, **settings, **extra)
        assert (partition.sizes(), partition.quality()) == (sizes, pytest.approx(quality))
    assert partition.summary().startswith(f"{len(sizes)} communit")
    assert partition.aggregate_partition().quality() == pytest.approx(quality)
    assert pickle.loads(pickle.dumps(partition)).levels == partition.levels


def test_levels_nest_and_end_with_the_result(settings):
    partition = sl.find_partition(random_graph(0, 500, 700), seed=0, **settings)
    levels = partition.levels
    assert len(levels) > 1
    assert levels[-1] == partition.membership
    for i in range(len(levels) - 1):
        pairs = set(zip(levels[i], levels[i + 1], strict=True))
        assert len(pairs) == len(set(levels[i])) > len(set(levels[i + 1]))


def test_a_warm_start_is_where_the_search_begins(settings):
    graph = signed([(0, 1), (2, 3)], [-1, -1])
    start = [0, 1, 1, 0]
    for n_iterations in (0, None):
        partition = sl.find_partition(
            graph, initial_membership=start, n_iterations=n_iterations, **settings
        )
        assert groups(partition.membership) == groups(start)


def test_numpy_values_serve_as_arguments():
    graph, start = random_graph(0, 40), random_membership(0, 40)
    expected = sl.find_partition(graph, initial_membership=start, seed=3).membership
    for dtype in (np.int8, np.int64, np.float32):
        weights, labels = np.array(graph.es["weight"], dtype), np.array(start, dtype)
        for form in (np.asarray, list):
            partition = sl.find_partition(
                graph,
                initial_membership=form(labels),
                weights=form(weights),
                seed=np.uint8(3),
                negative_hops=np.int64(2),
                resolution_parameter=dtype(1),
            )
            assert partition.membership == expected


@pytest.mark.parametrize("generator", [np.random.default_rng, np.random.RandomState])
def test_numpy_generators_serve_as_seeds(generator):
    graph, shared = random_graph(0, 300, 1500), generator(1)
    first, second, again = (
        sl.find_partition(graph, seed=seed).membership for seed in (shared, shared, generator(1))
    )
    assert first == again != second
