"""Every community is connected within the reach, by a checker that knows only the definition."""

import numpy as np
import pytest
from scipy.linalg import block_diag

import signed_louvain_igraph as sl
from signed_louvain_igraph._search.levels import thresholds
from signed_louvain_igraph._search.moves import reach

from networks import negative_star, papers_path, random_graph, real_network, signed
from oracles import (
    adjacency,
    as_groups,
    best_single_move,
    groups,
    is_connected,
    modularity_matrix,
    reach_layers,
    within_hops,
)

PATH = papers_path()
HOPS = [(1, 1), (1, 2), (2, 1), (2, 2), (1, 3), (3, 4)]
CPM = {"partition_type": sl.SignedCPMVertexPartition}


@pytest.fixture(params=["leiden", "anneal"])
def search(request, engine):
    effort = {"effort": 0.02} if request.param == "anneal" else {}
    return {"method": request.param, "engine": engine, **effort}


def sparse_graph(seed, n=50):
    """From a forest to a mean degree of 4, where most of the best communities are far apart."""
    return random_graph(seed, n, n * (3 + seed % 6) // 4, whole=seed % 3 > 0, negative=0.6)


def test_the_checker_tells_near_from_far():
    layers = reach_layers(PATH)
    assert is_connected([0, 1, 0, 0, 1, 2, 2, 1], layers)
    assert not is_connected([0, 1, 0, 0, 2, 1, 1, 0], layers)
    assert not is_connected([0, 1, 1, 1, 1], reach_layers(negative_star(), 1, 1))


@pytest.mark.slow
def test_the_papers_path_never_gets_an_inconsistent_community(search):
    for seed in range(50):
        membership = sl.find_partition(PATH, seed=seed, **search).membership
        assert groups(membership) == as_groups([0, 2, 3], [1, 4, 7], [5, 6])


@pytest.mark.parametrize("hops", HOPS, ids=str)
def test_it_holds_for_any_hops(search, hops):
    allowed = {"positive_hops": hops[0], "negative_hops": hops[1]}
    for seed in range(12):
        graph = sparse_graph(seed)
        partition = sl.find_partition(graph, seed=seed, **search, **allowed)
        assert is_connected(partition.membership, reach_layers(graph, *hops))


@pytest.mark.parametrize(
    "settings",
    [
        {"n_iterations": 1},
        {"n_iterations": -1},
        {"n_restarts": 2},
        {"max_comm_size": 6},
        {"max_comm_size": 6, "n_iterations": -1},
        {"negative_resolution": 4},
        {"weighting": "equal"},
        CPM | {"resolution_parameter": 0},
        CPM | {"resolution_parameter": 0.2},
    ],
    ids=lambda settings: ",".join(settings),
)
def test_it_holds_for_other_settings_and_objectives(search, settings):
    for seed in range(8):
        graph = sparse_graph(seed)
        partition = sl.find_partition(graph, seed=seed, **search, **settings)
        assert is_connected(partition.membership, reach_layers(graph))


def test_it_holds_from_a_connected_start(search):
    for seed in range(10):
        graph = sparse_graph(seed)
        start = graph.subgraph_edges(graph.es.select(weight_gt=0), delete_vertices=False)
        start = start.connected_components("weak").membership
        partition = sl.find_partition(graph, initial_membership=start, seed=seed, **search)
        assert is_connected(partition.membership, reach_layers(graph))


def test_it_holds_from_a_start_that_is_connected_only_through_enemies(search):
    graph = signed([(0, 1), (0, 2), (1, 3)], [-1] * 3)
    settings = CPM | {"resolution_parameter": 0, "n_iterations": 1, **search}
    for seed in range(5):
        found = sl.find_partition(graph, initial_membership=[0, 1, 0, 0], seed=seed, **settings)
        assert is_connected(found.membership, reach_layers(graph))


@pytest.mark.slow
def test_it_holds_on_the_paths_for_large_graphs(monkeypatch):
    monkeypatch.setattr(thresholds, "BATCHED_ENTRIES", 4)
    monkeypatch.setattr(thresholds, "CACHED_VERTICES", 4)
    monkeypatch.setattr(reach, "HUB_DEGREE", 4)
    for seed in range(10):
        graph = sparse_graph(seed, 150)
        partition = sl.find_partition(graph, seed=seed, engine="native", n_jobs=2)
        assert is_connected(partition.membership, reach_layers(graph))


@pytest.mark.slow
def test_it_holds_for_layers(search):
    for seed in range(10):
        graphs = [random_graph(3 * seed + i, 60, 25, negative=0.6) for i in range(3)]
        hops = [HOPS[(seed + i) % len(HOPS)] for i in range(3)]
        membership, _ = sl.find_partition_multiplex(graphs, hops=hops, seed=seed, **search)
        layers = [x for g, pair in zip(graphs, hops, strict=True) for x in reach_layers(g, *pair)]
        assert is_connected(membership, layers)


@pytest.mark.parametrize("coupling", [0, 0.1, 1])
def test_it_holds_for_slices(search, coupling):
    for seed in range(6):
        graphs = [random_graph(3 * seed + i, 25, 25, False, negative=0.6) for i in range(3)]
        found, _ = sl.find_partition_temporal(
            graphs, interslice_weight=coupling, seed=seed, **search
        )
        positive, negative = (block_diag(*(adjacency(g, s) for g in graphs)) for s in (1, -1))
        layers = [(positive, 1), (negative, 2), (coupling * np.eye(75, k=25), 1)]
        assert is_connected(np.concatenate(found), layers)


def test_all_comms_lifts_it(search):
    settings = {"consider_comms": sl.ALL_COMMS, "seed": 0, **search}
    graph = sparse_graph(0)
    assert not is_connected(sl.find_partition(graph, **settings).membership, reach_layers(graph))


def test_a_start_that_is_not_connected_is_not_made_worse(search):
    start = [0, 1, 1, 1, 1]
    partition = sl.find_partition(
        negative_star(), initial_membership=start, negative_hops=1, **search
    )
    assert groups(partition.membership) == groups(start)


def test_at_convergence_it_comes_before_a_move_that_would_break_it(search):
    """The start is the best of all connected partitions, and yet vertex 4 gains by leaving."""
    graph = signed([(0, 1), (0, 4), (1, 4), (2, 3), (2, 4), (2, 5)], [-4, -2, -2, -4, -2, -3], 7)
    start, layers = [0, 1, 1, 2, 1, 3, 4], reach_layers(graph, 1, 1)
    moves = modularity_matrix(graph), start, within_hops(graph, 1, 1)
    assert best_single_move(*moves) > 1e-3 > best_single_move(*moves, layers)
    partition = sl.find_partition(
        graph, initial_membership=start, negative_hops=1, n_iterations=-1, seed=0, **search
    )
    assert groups(partition.membership) == groups(start)


@pytest.mark.slow
def test_it_holds_on_a_tree_like_real_network(real_data, engine):
    graph = real_network(real_data, "reddit-blacklivesmatter")
    for seed in range(3):
        partition = sl.find_partition(graph, seed=seed, engine=engine)
        assert is_connected(partition.membership, reach_layers(graph))
        assert partition.quality() >= 0.612
