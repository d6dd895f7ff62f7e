"""Several layers on the same vertices."""

import leidenalg
import numpy as np
import pytest

import signed_louvain_igraph as sl

from networks import negative_star, random_graph, signed
from oracles import (
    as_groups,
    best_single_move,
    cpm_matrix,
    groups,
    inside,
    modularity_matrix,
    optimum,
    within_hops,
)

Partition = sl.SignedModularityVertexPartition


@pytest.mark.slow
@pytest.mark.parametrize("method", ["leiden", "anneal"])
def test_the_weighted_sum_of_qualities_is_maximised(engine, method):
    for seed in range(8):
        graphs = [random_graph(3 * seed + i, 7, 9, whole=False) for i in range(3)]
        matrix = (
            modularity_matrix(graphs[0], 1.5)
            - 0.5 * modularity_matrix(graphs[1], 0.7)
            + 0.02 * cpm_matrix(graphs[2], 0.2)
        )
        membership, gain = sl.find_partition_multiplex(
            graphs,
            [Partition, Partition, sl.SignedCPMVertexPartition],
            [1, -0.5, 0.02],
            seed=seed,
            resolution_parameter=[1.5, 0.7, 0.2],
            engine=engine,
            consider_comms=sl.ALL_COMMS,
            method=method,
            **({"effort": 0.1} if method == "anneal" else {"n_restarts": 8}),
        )
        assert inside(matrix, membership) == pytest.approx(optimum(matrix))
        assert gain == pytest.approx(optimum(matrix) - np.trace(matrix))


@pytest.mark.parametrize("method", ["louvain", "leiden"])
def test_each_layer_has_its_own_reach(engine, method):
    hops = [(1, 3), (2, 1), (2, 2)]
    for seed in range(10):
        graphs = [random_graph(3 * seed + i, 60, 30) for i in range(3)]
        membership, _ = sl.find_partition_multiplex(
            graphs, n_iterations=-1, seed=seed, hops=hops, engine=engine, method=method
        )
        reached = (
            sum(within_hops(graph, *pair) for graph, pair in zip(graphs, hops, strict=True)) > 0
        )
        assert best_single_move(sum(map(modularity_matrix, graphs)), membership, reached) < 1e-12


def test_a_path_never_mixes_layers(engine):
    # 0 and 2 would gain by joining, and are two negative hops apart only over both layers.
    first = signed([(0, 1), (2, 2)], [-1, -1], n=3)
    second = signed([(1, 2), (0, 0)], [-1, -1], n=3)
    settings = {"engine": engine, "method": "louvain"}
    assert sl.find_partition_multiplex([first, second], **settings)[0] == [0, 1, 2]
    relaxed, _ = sl.find_partition_multiplex(
        [first, second], consider_comms=sl.ALL_COMMS, **settings
    )
    assert groups(relaxed) == as_groups([0, 2], [1])


@pytest.mark.slow
def test_the_engines_agree():
    for seed in range(8):
        graphs = [random_graph(3 * seed + i, 50) for i in range(3)]
        results = [
            sl.find_partition_multiplex(graphs, layer_weights=[1, -1, 2], seed=seed, engine=engine)
            for engine in ("igraph", "native")
        ]
        assert results[0] == results[1]


def test_layers_are_matched_by_name(engine):
    graphs = [random_graph(seed, 20) for seed in (0, 2)]
    for graph in graphs:
        graph.vs["name"] = [f"v{i}" for i in range(20)]
    aligned = sl.find_partition_multiplex(graphs, seed=0, engine=engine)
    graphs[1] = graphs[1].permute_vertices(np.random.default_rng(0).permutation(20).tolist())
    partitions, optimiser = [Partition(graph) for graph in graphs], sl.Optimiser(engine=engine)
    optimiser.set_rng_seed(0)
    assert optimiser.optimise_partition_multiplex(partitions) == pytest.approx(aligned[1])
    assert partitions[0].membership == aligned[0]
    assert partitions[0].membership_by_name() == partitions[1].membership_by_name()
    assert partitions[1].levels[-1] == partitions[1].membership


@pytest.mark.parametrize(
    ("names", "message"), [("abcdx", "'e' is in only one"), ("abcda", "repeats a vertex name")]
)
def test_names_that_do_not_match_are_refused(names, message):
    graphs = [negative_star(), negative_star()]
    graphs[0].vs["name"], graphs[1].vs["name"] = list("abcde"), list(names)
    with pytest.raises(ValueError, match=message):
        sl.find_partition_multiplex(graphs)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"graphs": []}, "graphs is empty"),
        ({"graphs": negative_star()}, "sequence of graphs"),
        ({"graphs": [negative_star(4), negative_star(5)]}, "they have 5, 6"),
        ({"layer_weights": [1]}, "layer_weights has length 1"),
        ({"layer_weights": [1, np.nan]}, r"layer_weights\[1\]"),
        ({"hops": [1, 0]}, r"hops\[1\]"),
        ({"hops": [1, 2, 3]}, "hops has length 3"),
        ({"resolution_parameter": [1]}, "resolution_parameter has length 1"),
    ],
)
def test_bad_layers_are_refused(arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        sl.find_partition_multiplex(**{"graphs": [negative_star()] * 2, **arguments})


def test_layers_that_start_differently_get_a_warning():
    partitions = [Partition(negative_star(), start) for start in ([0, 0, 1, 1, 1], [0, 1, 1, 1, 1])]
    with pytest.warns(UserWarning, match="different memberships"):
        sl.Optimiser().optimise_partition_multiplex(partitions)


def test_constraints_apply_across_layers(engine):
    graphs = [random_graph(seed, 30) for seed in range(3)]
    membership, _ = sl.find_partition_multiplex(
        graphs,
        max_comm_size=12,
        max_communities=3,
        is_membership_fixed=np.arange(30) > 27,
        engine=engine,
    )
    assert membership[28:] == [28, 29]
    assert len(set(membership)) == 3
    assert np.bincount(membership).max() <= 12


@pytest.mark.slow
def test_at_least_as_good_as_leidenalg_on_a_real_multiplex(real_data, engine):
    with pytest.warns(UserWarning, match="negative"):
        layers = sl.read_layers(
            real_data / "files" / "CS-Aarhus_multiplex.edges", 1, all_vertices=True
        )
    graphs, kind = list(layers.values()), leidenalg.ModularityVertexPartition
    ours = [sl.find_partition_multiplex(graphs, kind, seed=s, engine=engine)[1] for s in range(30)]
    theirs = [leidenalg.find_partition_multiplex(graphs, kind, seed=s)[1] for s in range(30)]
    assert np.mean(ours) >= np.mean(theirs) - 1e-12
