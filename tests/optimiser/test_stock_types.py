"""leidenalg's own partition types, and its Optimiser's interface, under our optimiser."""

import inspect

import igraph as ig
import leidenalg
import numpy as np
import pytest

import signed_louvain_igraph as sl

from networks import negative_star, random_graph, random_membership, real_network, sign_layers
from oracles import all_memberships

WHOLE, FRACTIONAL = [1, 2, 3, 1, 0, 2], [0.5, 2.25, 1, 0.1, 0, 1.7]
TYPES = [
    (leidenalg.ModularityVertexPartition, {}),
    (leidenalg.RBConfigurationVertexPartition, {"resolution_parameter": 1.4}),
    (leidenalg.CPMVertexPartition, {"resolution_parameter": 0.6}),
    (leidenalg.CPMVertexPartition, {"resolution_parameter": 0.4, "node_sizes": WHOLE}),
    (leidenalg.CPMVertexPartition, {"resolution_parameter": 0.7, "node_sizes": FRACTIONAL}),
    (leidenalg.RBERVertexPartition, {"resolution_parameter": 1.1}),
    (leidenalg.RBERVertexPartition, {"node_sizes": WHOLE}),
]


def total_quality(partitions, weights):
    return sum(weight * p.quality() for p, weight in zip(partitions, weights, strict=True))


def check_optimum(partitions, weights, engine):
    """Our gain and our result, against leidenalg's own quality of every membership."""
    optimiser = sl.Optimiser(engine=engine, consider_comms=sl.ALL_COMMS, n_restarts=8, n_jobs=1)
    optimiser.set_rng_seed(0)
    before = total_quality(partitions, weights)
    gain = optimiser.optimise_partition_multiplex(partitions, weights)
    found, qualities = total_quality(partitions, weights), []
    assert gain == pytest.approx(found - before, abs=1e-8)
    assert partitions[0].sizes() == [size for size in partitions[-1].sizes() if size]
    for membership in all_memberships(partitions[0].n).tolist():
        for partition in partitions:
            partition.set_membership(membership)
        qualities.append(total_quality(partitions, weights))
    assert found == pytest.approx(max(qualities), abs=1e-8)


@pytest.mark.parametrize(("kind", "options"), TYPES)
def test_each_type_reaches_its_own_optimum(engine, kind, options):
    for seed in range(8):
        graph = random_graph(seed, 6, 9, whole=False, negative=0, simple=seed < 4)
        start = random_membership(seed, 6) if seed % 3 else None
        check_optimum([kind(graph, start, "weight", **options)], [1], engine)


@pytest.mark.parametrize("seed", range(4))
def test_layers_of_mixed_types(engine, seed):
    graphs = [random_graph(9 * seed + i, 6, 8, False, negative=0) for i in range(3)]
    partitions = [
        leidenalg.RBConfigurationVertexPartition(graphs[0], weights="weight"),
        leidenalg.ModularityVertexPartition(graphs[1]),
        leidenalg.CPMVertexPartition(graphs[2], resolution_parameter=0.3),
        sl.SignedModularityVertexPartition(random_graph(seed, 6)),
    ]
    check_optimum(partitions, [0.1, -2, 0.2, 3], engine)


@pytest.mark.parametrize("degree_as_node_size", [False, True])
def test_bipartite(engine, degree_as_node_size):
    graph = ig.Graph.Bipartite(
        [0, 0, 0, 1, 1, 1, 1], [(0, 3), (0, 4), (1, 3), (1, 5), (2, 5), (2, 6)]
    )
    partitions = leidenalg.CPMVertexPartition.Bipartite(
        graph,
        resolution_parameter_01=0.1 if degree_as_node_size else 0.4,
        degree_as_node_size=degree_as_node_size,
    )
    check_optimum(partitions, [1, -1, -1], engine)


@pytest.mark.slow
def test_find_partition_returns_the_stock_type_numbered_by_size(engine):
    graph = ig.Graph.Famous("Zachary")
    partition = sl.find_partition(
        graph, sl.ModularityVertexPartition, seed=0, engine=engine, n_restarts=4
    )
    assert type(partition) is leidenalg.ModularityVertexPartition
    assert partition.sizes() == [12, 11, 6, 5]
    assert partition.modularity == pytest.approx(graph.community_optimal_modularity().modularity)


def test_rber_with_fractional_sizes_is_refused():
    partition = leidenalg.RBERVertexPartition(ig.Graph.Ring(6), node_sizes=FRACTIONAL)
    with pytest.raises(ValueError, match="whole numbers"):
        sl.Optimiser().optimise_partition(partition)
    assert (partition.membership, partition.resolution_parameter) == (list(range(6)), 1)


def test_a_stock_partitions_cached_modularity_is_renewed():
    partition = leidenalg.ModularityVertexPartition(ig.Graph.Famous("Zachary"))
    assert partition.modularity < 0
    sl.Optimiser().optimise_partition(partition)
    assert partition.modularity == pytest.approx(partition.quality())


def two_layers(graph):
    return [
        leidenalg.RBConfigurationVertexPartition(g, weights="weight") for g in sign_layers(graph)
    ]


@pytest.mark.parametrize(("hops", "count"), [(None, 2), ([1, 2], 2), ([2, 1], 5), (1, 5)])
def test_a_layer_of_negative_weight_gets_the_negative_hops(engine, hops, count):
    layers = two_layers(negative_star())
    sl.Optimiser(engine=engine).optimise_partition_multiplex(layers, [1, -1], hops=hops)
    assert [len(layer) for layer in layers] == [count, count]


@pytest.mark.slow
def test_the_usual_recipe_on_a_real_network(real_data, engine):
    graph = real_network(real_data, "reddit-blacklivesmatter")
    for seed in range(40):
        layers, optimiser = two_layers(graph), sl.Optimiser(engine=engine)
        optimiser.set_rng_seed(seed)
        optimiser.optimise_partition_multiplex(layers, layer_weights=[1, -1])
        assert sl.signed_modularity(graph, layers[0]) > 0.61


@pytest.mark.parametrize(
    ("name", "value"), [("consider_comms", 99), ("refine_routine", 1), ("max_com_size", 3)]
)
def test_settings_that_do_not_exist_are_refused_by_name(name, value):
    with pytest.raises(ValueError, match=name):
        setattr(sl.Optimiser(), name, value)


def test_names_and_argument_order_follow_leidenalg():
    pairs = [
        (getattr(sl, name), getattr(leidenalg, name))
        for name in ("find_partition", "find_partition_multiplex", "find_partition_temporal")
    ]
    for name, theirs in vars(leidenalg.Optimiser).items():
        if not name.startswith("_"):
            pairs.append(
                (getattr(sl.Optimiser(), name), getattr(leidenalg.Optimiser(), name, theirs))
            )
    for ours, theirs in pairs:
        if callable(theirs):
            names = [name for name in inspect.signature(theirs).parameters if name != "kwargs"]
            assert list(inspect.signature(ours).parameters)[: len(names)] == names


@pytest.mark.parametrize("routine", ["move_nodes", "merge_nodes"])
@pytest.mark.parametrize("kind", [sl.SignedModularityVertexPartition, sl.CPMVertexPartition])
def test_single_level_routines(engine, routine, kind):
    for seed in range(5):
        graph, optimiser = random_graph(seed, 30), sl.Optimiser(engine=engine)
        free, bound = (kind(graph, weights="weight") for _ in range(2))
        constraint, before = kind(graph, random_membership(seed, 30), "weight"), free.quality()
        gains = (
            getattr(optimiser, routine)(free),
            getattr(optimiser, f"{routine}_constrained")(bound, constraint),
        )
        assert gains == pytest.approx((free.quality() - before, bound.quality() - before))
        assert min(gains) > 0
        assert all(len({constraint.membership[v] for v in part}) == 1 for part in bound)


def test_merge_nodes_moves_only_vertices_that_are_alone():
    graph = ig.Graph([(0, 2), (1, 3)])
    partition = sl.SignedModularityVertexPartition(graph, [0, 0, 1, 1])
    assert sl.Optimiser().merge_nodes(partition) == 0
    assert sl.Optimiser().move_nodes(partition) > 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "span"),
    [
        (sl.SignedModularityVertexPartition, (0.1, 12)),
        (sl.SignedCPMVertexPartition, (0, 5)),
        (sl.CPMVertexPartition, (0, 5)),
    ],
)
def test_resolution_profile_has_the_optimum_at_each_step(engine, kind, span):
    graph = random_graph(4, 6, 14, negative=0.2, simple=True)
    optimiser = sl.Optimiser(engine=engine, consider_comms=sl.ALL_COMMS, n_restarts=4, n_jobs=1)
    optimiser.set_rng_seed(0)
    profile = optimiser.resolution_profile(graph, kind, span, weights="weight")
    assert len(profile) >= 3
    assert np.all(np.diff([p.resolution_parameter for p in profile]) > 0)
    for partition in profile:
        options = {"weights": "weight", "resolution_parameter": partition.resolution_parameter}
        best = max(kind(graph, row, **options).quality() for row in all_memberships(6).tolist())
        assert partition.quality() == pytest.approx(best)


def test_a_profile_ends_with_the_partition_that_takes_over_at_its_end():
    profile = sl.Optimiser().resolution_profile(ig.Graph.Full(4), sl.CPMVertexPartition, (0, 1))
    assert [(p.resolution_parameter, len(p)) for p in profile] == [(0, 1), (1, 4)]
