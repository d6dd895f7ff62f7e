"""Exactly k communities."""

from concurrent.futures import ProcessPoolExecutor

import igraph as ig
import numpy as np
import pytest

import signed_louvain_igraph as sl
from signed_louvain_igraph._core.runtime.pulse import Pulse
from signed_louvain_igraph._inference import k_groups
from signed_louvain_igraph._inference.k_groups import networks, spectrum, starts
from signed_louvain_igraph._inference.k_groups.association import KPartition
from signed_louvain_igraph._io import signed_edges

from networks import random_graph, signed
from oracles import adjacency, all_memberships, groups


def agreement(partition, truth):
    return ig.compare_communities(partition.membership, list(truth), "adjusted_rand")


def association(matrix, labels):
    strength = np.abs(matrix).sum(axis=1)
    member = np.eye(max(labels) + 1)[labels]
    return (
        (member * (matrix @ member)).sum(axis=0) / ((strength + strength.mean()) @ member)
    ).sum()


@pytest.mark.parametrize("seed", range(8))
def test_there_are_exactly_k_on_any_graph(seed):
    graph = random_graph(seed, 9, [0, 3, 12, 40][seed // 2], negative=[0, 0.5, 1][seed % 3])
    for k in range(1, 10):
        sizes = sl.find_k_communities(graph, k, seed=seed).sizes()
        assert (len(sizes), sizes) == (k, sorted(filter(None, sizes), reverse=True))


@pytest.mark.parametrize("seed", range(4))
def test_both_objectives_reach_the_optimum_of_brute_force(seed, monkeypatch):
    monkeypatch.setattr(starts, "DENSE_SHARE", 1)
    weights = np.random.default_rng(seed).normal(0.2, 1, 21)
    graph = signed(ig.Graph.Full(7).get_edgelist(), weights)
    matrix, rows = adjacency(graph, 1) - adjacency(graph, -1), all_memberships(7)
    rows = rows[rows.max(axis=1) == 2]
    task = k_groups.make_group_task(signed_edges(graph, None), 3)
    planned = [start for run in range(8) for start in k_groups.plan_starts(task, run)]
    candidates = [k_groups.run_start(task, start, None) for start in planned]
    for candidate in candidates:
        assert candidate.association == pytest.approx(association(matrix, candidate.labels))
    best = max(candidate.association for candidate in candidates)
    assert best == pytest.approx(max(association(matrix, row) for row in rows))
    plain = max((c for c in candidates if not c.normalised), key=lambda c: c.score).labels
    inside = [matrix[row[:, None] == row].sum() for row in (plain, *rows)]
    assert inside[0] == pytest.approx(max(inside))


def test_a_contracted_network_scores_as_the_whole():
    graph = sl.signed_block_model([10] * 3, 0.8, 0.5, flip=0.2, seed=0)
    network = k_groups.make_group_task(signed_edges(graph, None), 3).plain_network
    part, labels = np.arange(30, dtype=np.int32) // 3, np.arange(10, dtype=np.int32) % 3
    pulse = Pulse()
    coarse = KPartition(networks.contract(network, part, pulse), labels, 3, True, 9, 0, pulse)
    before = coarse.score()
    assert coarse.sweep(0)
    matrix = adjacency(graph, 1) - adjacency(graph, -1)
    assert before < coarse.score() == pytest.approx(association(matrix, labels[part]))


@pytest.mark.parametrize(
    ("sizes", "p_in", "p_out", "flip"),
    [
        ([100] * 4, 0.06, 0.06, 0.1),
        ([100] * 4, 0, 0.08, 0),
        ([200, 30, 15], 0.15, 0.15, 0.1),
        ([8] * 40, 0.9, 0.02, 0.02),
    ],
)
def test_planted_groups_are_found(sizes, p_in, p_out, flip):
    graph = sl.signed_block_model(sizes, p_in, p_out, flip=flip, seed=0)
    assert agreement(sl.find_k_communities(graph, len(sizes), seed=0), graph.vs["block"]) > 0.9


def test_groups_under_a_common_factor_are_found():
    rng, truth = np.random.default_rng(0), np.repeat(np.arange(5), [30, 20, 15, 15, 10])
    samples = rng.normal(size=(300, 1)) + 0.5 * rng.normal(size=(300, 5))[:, truth]
    matrix = np.corrcoef(samples + rng.normal(size=samples.shape), rowvar=False)
    np.fill_diagonal(matrix, 0)
    assert matrix.min() >= 0
    assert agreement(sl.find_k_communities(matrix, 5, seed=0), truth) > 0.9


def test_many_groups_under_an_uneven_common_factor_are_found():
    """Without the damping of the spectrum, the groups are bands of like loading."""
    rng, truth = np.random.default_rng(0), np.arange(240) // 12
    common = rng.normal(size=(200, 1)) * rng.uniform(0.3, 1.7, 240)
    samples = common + 0.6 * rng.normal(size=(200, 20))[:, truth] + rng.normal(size=(200, 240))
    assert agreement(sl.find_k_communities(sl.correlation_graph(samples), 20, seed=0), truth) > 0.9


@pytest.mark.parametrize("noise", [0, 0.3])
def test_leading_eigenpairs_equal_those_of_numpy(noise):
    rng = np.random.default_rng(0)
    patterns, rest = rng.normal(size=(150, 4)), noise * rng.normal(size=(150, 150))
    matrix = (patterns * [3, 2, 1, -9]) @ patterns.T + rest + rest.T
    values, vectors = spectrum._leading_eigenpairs(matrix, 6)
    assert values[:3] == pytest.approx(np.linalg.eigvalsh(matrix)[:-4:-1])
    assert vectors.T @ vectors == pytest.approx(np.eye(6), abs=1e-9)


def test_a_vertex_is_alone_only_if_no_group_attracts_it():
    graph = sl.signed_block_model([20, 10, 1], 1, 1)
    assert sl.find_k_communities(graph, 3, seed=0).membership == graph.vs["block"]
    assert min(sl.find_k_communities(sl.signed_block_model([20, 20], 1, 1), 4, seed=0).sizes()) > 1


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("weights", [[1] * 6, [-1] * 6, [1, -1] * 3, [1, 1, 1, 1e-30, 0, 0]])
def test_dense_networks_without_a_pattern(weights):
    for edges in (
        ig.Graph.Full(4).get_edgelist(),
        [(0, 1), (0, 1), (1, 2), (1, 2), (2, 3), (2, 3)],
    ):
        assert len(sl.find_k_communities(signed(edges, weights), 3, seed=0)) == 3


def test_wide_regions_of_a_grid_are_found():
    graph, truth = ig.Graph.Lattice([40, 40], circular=False), np.arange(1600) // 800
    weights = [1 if truth[u] == truth[v] else -1 for u, v in graph.get_edgelist()]
    assert agreement(sl.find_k_communities(graph, 2, weights=weights, seed=0), truth) > 0.9


def test_noise_is_not_left_in_one_large_group():
    graph = random_graph(0, 200, 2000, negative=0.2, simple=True)
    assert min(sl.find_k_communities(graph, 3, seed=0).sizes()) > 20


def test_isolated_vertices_take_up_no_group():
    graph = sl.signed_block_model([5, 4], 0, 1)
    graph.add_vertices(20)
    assert groups(sl.find_k_communities(graph, 2).membership) == groups(
        [0] * 5 + [1] * 4 + [0] * 20
    )


@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_the_unit_of_weight_does_not_matter(scale):
    graph = sl.signed_block_model([30, 8, 5], 0.6, 0.6, seed=0)
    partition = sl.find_k_communities(
        graph, 3, weights=scale * np.array(graph.es["weight"]), seed=0
    )
    assert partition.membership == graph.vs["block"]


def test_a_seed_repeats_on_any_threads_and_progress_counts_the_starts():
    graph, steps = random_graph(0, 100, 500), []
    alone = sl.find_k_communities(graph, 4, seed=1, n_restarts=2, n_jobs=1, progress=steps.append)
    assert (
        sl.find_k_communities(graph, 4, seed=1, n_restarts=2, n_jobs=3).membership
        == alone.membership
    )
    assert [(step.done, step.total) for step in steps] == [(i + 1, 8) for i in range(8)]


@pytest.mark.slow
def test_other_processes_give_the_same_result():
    graph = random_graph(0, 100, 500)
    with ProcessPoolExecutor(1) as executor:
        remote = sl.find_k_communities(graph, 4, seed=1, executor=executor)
    assert remote.membership == sl.find_k_communities(graph, 4, seed=1).membership


def test_annealing_can_be_interrupted():
    graph = sl.signed_block_model([300] * 3, 0.05, 0.05, flip=0.4, seed=0)
    task = k_groups.make_group_task(signed_edges(graph, None), 3)

    def interrupt():
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        k_groups.run_start(task, starts.Start(0, True, 1000), interrupt)


@pytest.mark.parametrize(
    ("k", "keywords", "message"),
    [
        (0, {}, "n_communities must be at least 1"),
        (2.5, {}, "n_communities must be an integer"),
        (13, {}, "n_communities is 13, but the graph has only 12"),
        (2, {"n_restart": 2}, r"find_k_communities\(\).*'n_restarts'"),
    ],
)
def test_a_bad_argument_is_named(k, keywords, message):
    with pytest.raises((ValueError, TypeError), match=message):
        sl.find_k_communities(random_graph(0), k, **keywords)


@pytest.mark.slow
def test_it_beats_the_signed_laplacian_on_labelled_networks(real_data):
    scores = []
    for path in sorted((real_data / "labelled").glob("*.npz")):
        with np.load(path) as data:
            names, truth = np.unique(data["labels"], return_inverse=True)
            scores.append(
                agreement(sl.find_k_communities(data["matrix"], len(names), seed=0), truth)
            )
    assert np.mean(scores) > 0.48


def test_a_negligible_edge_at_the_last_vertex_does_no_harm():
    graph = signed([(0, 1), (2, 3), (1, 2), (4, 5)], [1, 1, -1, 1e-30])
    membership = sl.find_k_communities(graph, 2, seed=0).membership
    assert groups(membership[:4]) == groups([0, 0, 1, 1])
