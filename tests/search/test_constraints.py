"""Fixed vertices, and limits on the sizes and the number of communities."""

import igraph as ig
import leidenalg
import numpy as np
import pytest

import signed_louvain_igraph as sl

from networks import random_graph, random_membership, real_network, signed
from oracles import all_memberships, modularity_matrix, optimum

LIMITS = [
    {"max_comm_size": 3},
    {"min_comm_size": 3},
    {"max_communities": 2},
    {"max_communities": 1},
    {"min_comm_size": 4, "max_comm_size": 4},
    {"min_comm_size": 2, "max_comm_size": 3},
]


def obeys(membership, max_comm_size=np.inf, min_comm_size=0, max_communities=np.inf):
    sizes = np.unique(membership, return_counts=True)[1]
    return (
        min_comm_size <= sizes.min() <= sizes.max() <= max_comm_size
        and len(sizes) <= max_communities
    )


@pytest.mark.parametrize("limits", [*LIMITS, {"max_communities": 3, "max_comm_size": 8}], ids=str)
def test_limits_hold_from_any_start(settings, limits):
    for seed in range(12):
        start = [None, [0] * 24, random_membership(seed, 24)][seed % 3]
        graph = random_graph(seed, 24, 10 + 5 * seed)
        partition = sl.find_partition(
            graph, initial_membership=start, seed=seed, **settings, **limits
        )
        assert obeys(partition.membership, **limits)


@pytest.mark.slow
@pytest.mark.parametrize("limits", LIMITS, ids=str)
def test_the_constrained_optimum_is_found(engine, limits):
    found, allowed = 0, [obeys(row, **limits) for row in all_memberships(8)]
    for seed in range(10):
        graph = random_graph(seed, 8, 20)
        best = optimum(modularity_matrix(graph), allowed)
        partition = sl.find_partition(
            graph,
            seed=seed,
            engine=engine,
            method="anneal",
            effort=0.05,
            n_restarts=3,
            consider_comms=sl.ALL_COMMS,
            **limits,
        )
        assert partition.quality() <= best + 1e-12
        found += partition.quality() >= best - 1e-12
    assert found >= 9


@pytest.mark.parametrize(
    "limits", [{}, {"max_communities": 4}, {"max_comm_size": 9}, {"min_comm_size": 4}], ids=str
)
def test_fixed_vertices_keep_their_labels(settings, limits):
    start = [40, 40, 7, 2, 2, *range(10, 35)]
    for seed in range(8):
        partition = sl.find_partition(
            random_graph(seed, 30),
            initial_membership=start,
            is_membership_fixed=np.arange(30) < 5,
            seed=seed,
            **settings,
            **limits,
        )
        assert partition.membership[:5] == start[:5]
        assert obeys(partition.membership, **limits)
        assert len(set(partition.membership)) < 20


@pytest.mark.slow
def test_the_optimum_around_fixed_vertices_is_found(engine):
    for seed in range(10):
        graph = random_graph(seed, 7)
        allowed = [row[0] == row[1] != row[2] for row in all_memberships(7)]
        best = optimum(modularity_matrix(graph), allowed)
        partition = sl.find_partition(
            graph,
            initial_membership=[0, 0, 2, 3, 4, 5, 6],
            is_membership_fixed=np.arange(7) < 3,
            seed=seed,
            engine=engine,
            consider_comms=sl.ALL_COMMS,
            n_restarts=8,
        )
        assert partition.quality() == pytest.approx(best)


def test_spare_vertices_are_shared_out_to_reach_a_minimum(settings):
    graph = ig.Graph(6, [(0, 1), (3, 5)])
    for seed in range(5):
        assert sl.find_partition(graph, min_comm_size=3, seed=seed, **settings).quality() == 0.5


@pytest.mark.parametrize("limits", LIMITS, ids=str)
def test_hard_limits_hold_without_iterations(settings, limits):
    graph, arguments = random_graph(0, 24), {"n_iterations": 0, "seed": 0, **settings, **limits}
    for start in (None, [0] * 24, random_membership(0, 24)):
        found = sl.find_partition(graph, initial_membership=start, **arguments).membership
        assert obeys(found, **limits)
        assert sl.find_partition(graph, initial_membership=found, **arguments).membership == found
    assert obeys(sl.find_partition_multiplex([graph, graph], **arguments)[0], **limits)


def test_a_maximum_size_holds_without_iterations_where_leidenalg_does_the_work():
    partition = leidenalg.SurpriseVertexPartition(ig.Graph.Famous("Zachary"), [0] * 34)
    sl.Optimiser(max_comm_size=5).optimise_partition(partition, n_iterations=0)
    assert obeys(partition.membership, max_comm_size=5)


def test_limits_count_node_sizes(engine):
    sizes = [3, 1, 1, 1, 2, 2]
    partition = sl.find_partition(
        ig.Graph.Full(6),
        sl.SignedCPMVertexPartition,
        node_sizes=sizes,
        resolution_parameter=0,
        max_comm_size=4,
        engine=engine,
        seed=0,
    )
    assert np.bincount(partition.membership, sizes).max() == 4


@pytest.mark.parametrize(("enforcement", "sizes"), [(0, [3, 1]), (0.5, [3, 1]), (100, [4])])
def test_a_soft_minimum_is_met_if_it_is_worth_it(engine, enforcement, sizes):
    graph = signed([(0, 1), (1, 2), (0, 2), (2, 3)], [10, 10, 10, -1])
    partition = sl.find_partition(
        graph,
        sl.SignedCPMVertexPartition,
        resolution_parameter=0,
        engine=engine,
        min_comm_size=2,
        community_constraint_enforcement=enforcement,
    )
    assert partition.sizes() == sizes


def test_max_communities_joins_components(settings):
    assert len(sl.find_partition(ig.Graph(9), max_communities=2, **settings)) <= 2


@pytest.mark.parametrize(
    "arguments",
    [
        {"min_comm_size": 11},
        {"min_comm_size": 4, "max_comm_size": 3},
        {"min_comm_size": 4, "max_comm_size": 4},
        {"max_communities": 3, "max_comm_size": 3},
        {"max_communities": 2, "is_membership_fixed": [True] * 3 + [False] * 7},
        {"max_comm_size": 2, "initial_membership": [0] * 10, "is_membership_fixed": [True] * 10},
    ],
    ids=str,
)
def test_impossible_limits_are_refused(arguments):
    with pytest.raises(ValueError, match=r"cannot be met|exceeds"):
        sl.find_partition(random_graph(0, 10), **arguments)


def costly_pairs(graph, resolution, **keywords):
    return sl.find_partition(
        graph, sl.SignedCPMVertexPartition, resolution_parameter=resolution, **keywords
    )


@pytest.mark.parametrize("n", [20, 100])
def test_communities_stop_at_a_minimum_size_that_costs(settings, n):
    partition = costly_pairs(ig.Graph.Full(n), 1.1, min_comm_size=5, seed=n, **settings)
    assert partition.quality() == pytest.approx(-0.4 * n)


@pytest.mark.parametrize("routine", ["move_nodes", "merge_nodes"])
@pytest.mark.parametrize(
    ("enforcement", "sizes"), [(np.inf, [5] * 4), (9, [5] * 4), (1e-3, [1] * 20)]
)
def test_single_moves_reach_a_minimum_size_that_is_worth_it(routine, enforcement, sizes):
    partition = sl.SignedCPMVertexPartition(ig.Graph.Full(20), resolution_parameter=1.1)
    optimiser = sl.Optimiser(min_comm_size=5, community_constraint_enforcement=enforcement)
    getattr(optimiser, routine)(partition)
    assert partition.sizes() == sizes


def test_a_grid_gets_tiles_of_the_minimum_size():
    """Perfect tiles give -435, and merging whole communities about -590."""
    grid = ig.Graph.Lattice([16, 16], circular=False)
    for seed in range(3):
        partition = costly_pairs(grid, 0.6, min_comm_size=8, seed=seed, engine="native")
        assert partition.sizes() == [8] * 32
        assert partition.quality() > -480


@pytest.mark.parametrize(
    ("sizes", "limits"),
    [
        ([0.1] * 3, {"max_comm_size": 0.3, "max_communities": 1}),
        ([0.1] * 10, {"min_comm_size": 1}),
        ([3, 2, 4, 1, 2, 3, 3], {"max_comm_size": 9, "max_communities": 2}),
    ],
)
def test_sizes_that_just_fit(settings, sizes, limits):
    partition = costly_pairs(ig.Graph.Ring(len(sizes)), 0, node_sizes=sizes, **settings, **limits)
    totals = np.bincount(partition.membership, sizes)
    assert totals == pytest.approx(
        [limits.get("max_comm_size", 1)] * limits.get("max_communities", 1)
    )


@pytest.mark.slow
def test_limits_are_refused_only_if_no_membership_meets_them():
    rng, met = np.random.default_rng(0), 0
    for seed in range(40):
        sizes, count = rng.integers(1, 8, 7), 2 + seed % 2
        most = -(-sizes.sum() // count)
        least = seed % 3 and most - 1
        totals = (np.bincount(row, sizes) for row in all_memberships(7))
        possible = any(len(t) <= count and least <= t.min() <= t.max() <= most for t in totals)
        limits = {"max_communities": count, "max_comm_size": most, "min_comm_size": least}
        arguments = {"node_sizes": sizes, "seed": seed, "n_iterations": 1, **limits}
        if possible:
            found = np.bincount(
                costly_pairs(random_graph(seed, 7), 0, **arguments).membership, sizes
            )
            assert len(found) <= count
            assert least <= found.min() <= found.max() <= most
            met += 1
        else:
            with pytest.raises(ValueError, match=r"cannot be met|found no way"):
                costly_pairs(random_graph(seed, 7), 0, **arguments)
    assert 20 < met < 40


@pytest.mark.slow
def test_equal_camps_on_a_real_network(real_data):
    graph = real_network(real_data, "wiki-elections")
    for seed in range(3):
        partition = sl.find_partition(graph, max_communities=2, max_comm_size=3558, seed=seed)
        assert partition.quality() >= 0.255


@pytest.mark.slow
def test_two_camps_on_a_real_network(real_data, engine):
    graph = real_network(real_data, "reddit-climate")
    for seed in range(5):
        partition = sl.find_partition(graph, max_communities=2, seed=seed, engine=engine)
        assert len(partition) == 2
        assert partition.quality() >= 0.40
