"""`infer_partition`: what it recovers, what it refuses to see, and how it runs."""

import _thread
import pickle
import signal
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import igraph as ig
import numpy as np
import pytest

import signed_louvain_igraph as sl
from signed_louvain_igraph._inference.ties import em

from networks import negative_star, random_graph, signed

GRAPH = sl.signed_block_model([60, 50, 40], 0.15, 0.15, flip=0.15, seed=0)
HUBS = [{}, {"degree_exponent": 2.2}, {"degree_exponent": 2.2, "hubs": "apart"}]


def infer(graph, *arguments, **keywords):
    return sl.infer_partition(graph, *arguments, **{"seed": 0, "n_jobs": 1, **keywords})


def ari(graph, partition):
    return ig.compare_communities(graph.vs["block"], partition.membership, "adjusted_rand")


def summary(result):
    return result.partition.membership, result.probability.tolist(), result.evidence_by_count


@pytest.mark.slow
@pytest.mark.parametrize(
    ("sizes", "p_in", "p_out", "flip"),
    [
        ([60] * 5, 0.12, 0.12, 0.1),
        ([270, 30], 0.08, 0.08, 0.15),
        ([60] * 4, 0, 0.15, 0),
        ([50] * 3, 0.25, 0, 0),
        ([10] * 40, 0.8, 0.005, 0.2),
        ([5, 5, 5], 1, 1, 0),
    ],
    ids=["noisy", "unequal", "negative", "positive", "many", "tiny"],
)
def test_planted_groups_and_their_number_are_found(sizes, p_in, p_out, flip):
    graph = sl.signed_block_model(sizes, p_in, p_out, flip=flip, seed=1)
    for result in (infer(graph), infer(graph, len(sizes))):
        assert len(result.partition) == len(sizes)
        assert ari(graph, result.partition) > 0.9
        assert result.evidence == max(result.evidence_by_count.values()) > 20
        assert result.partition.sizes() == sorted(result.partition.sizes(), reverse=True)


@pytest.mark.slow
def test_sparse_groups_are_found_where_the_signs_say_nothing():
    graph = sl.signed_block_model([150] * 4, 0.055, 0.015, flip=0.5, seed=0)
    assert min(ari(graph, infer(graph, k).partition) for k in (None, 4)) > 0.4


@pytest.mark.slow
@pytest.mark.parametrize("hubs", HUBS, ids=str)
def test_noise_is_one_group(hubs):
    for seed in range(4):
        result = infer(sl.signed_block_model([400], 0.05, 0, flip=0.4, seed=seed, **hubs))
        assert (len(result.partition), result.evidence, set(result.probability)) == (1, 0, {1})


@pytest.mark.parametrize("hubs", HUBS[1:], ids=str)
def test_groups_are_found_among_hubs(hubs):
    graph = sl.signed_block_model([400, 100], 0.06, 0.06, flip=0.1, seed=0, **hubs)
    result, top = infer(graph), np.argsort(graph.degree())[-5:]
    assert ari(graph, result.partition) > 0.9
    assert [result.partition.membership[v] for v in top] == graph.vs[top.tolist()]["block"]


@pytest.mark.slow
def test_the_probabilities_are_calibrated():
    graph = sl.signed_block_model([1500] * 2, 0.003, 0.003, flip=0.27, seed=0)
    result = infer(graph, 2)
    right = np.equal(result.partition.membership, graph.vs["block"])
    right = right if right.mean() > 0.5 else ~right
    for low, high in ((0.5, 0.7), (0.7, 0.9), (0.9, 1)):
        chosen = (low <= result.probability) & (result.probability <= high)
        assert chosen.sum() > 250
        assert right[chosen].mean() == pytest.approx(result.probability[chosen].mean(), abs=0.06)


@pytest.mark.parametrize("k", [None, 12, 20, 25])
def test_with_too_many_groups_for_belief_propagation_the_search_takes_over(k, monkeypatch):
    monkeypatch.setattr(em, "MOST_GROUPS", 4)
    graph = sl.signed_block_model([10] * 20, 0.8, 0.01, flip=0.1, seed=0)
    graph.add_vertex(block=3)
    known = [*range(30, 40), *range(100, 200)]
    graph.add_edges([(200, v) for v in known], {"weight": [1] * 10 + [-1] * 100})
    result = infer(graph, k)
    assert len(result.partition) == (k or 20)
    assert ari(graph, result.partition) > (0.9 if k != 12 else 0.3)
    assert result.partition.membership[200] == np.median(result.partition.membership[30:40])
    assert 0.7 < result.probability.mean() <= result.probability.max() <= 1


@pytest.mark.slow
def test_only_the_sign_of_a_pair_counts():
    expected = summary(infer(GRAPH))
    sizes = np.random.default_rng(0).lognormal(size=GRAPH.ecount())
    assert summary(infer(GRAPH, weights=sizes * GRAPH.es["weight"])) == expected
    assert summary(infer(GRAPH.as_directed("mutual"))) == expected
    padded = GRAPH.copy()
    apart = next(v for v in range(1, 150) if not GRAPH.are_adjacent(0, v))
    padded.add_edges([(0, 0), *[(0, apart)] * 3], {"weight": [-9, 0.1, 0.2, -0.3]})
    assert summary(infer(padded)) == expected


def test_a_vertex_without_ties_has_the_share_of_the_largest_group():
    result = infer(ig.Graph.Full(9) + ig.Graph.Full(6) + ig.Graph(2))
    assert result.partition.membership == [0] * 9 + [1] * 6 + [0, 0]
    assert result.probability == pytest.approx([1] * 15 + [0.6] * 2, abs=1e-3)


@pytest.mark.parametrize(
    "graph",
    [
        *(ig.Graph(n) for n in (0, 1, 4)),
        *(ig.Graph.Full(n) for n in (2, 7)),
        signed([(0, 0), (1, 1), (0, 1)], [1, -1, 0]),
        ig.Graph.Star(20),
        *(random_graph(seed, n=4 + 3 * seed) for seed in range(4)),
    ],
)
def test_any_graph_gets_any_number_of_groups(graph):
    n = graph.vcount()
    assert len(infer(graph).partition) == min(n, 1)
    for k in {1, 2, n - 1, n} & set(range(1, n + 1)):
        result = infer(graph, k)
        assert len(result.partition) == k
        assert min(result.partition.sizes()) > 0
        assert ((result.probability >= 0) & (result.probability <= 1)).all()
        assert result.evidence_by_count == {k: result.evidence}
        assert result.evidence <= 0


def test_a_hub_that_holds_every_tie_still_counts_when_the_number_is_given():
    assert infer(negative_star(30), 2).partition.membership == [1] + [0] * 30


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"n_communities": 0}, "n_communities must be at least 1"),
        ({"n_communities": 151}, "n_communities must be at most 150"),
        ({"n_communities": 2.0}, "n_communities must be an integer"),
        ({"weights": [np.nan] * GRAPH.ecount()}, "weight"),
        ({"n_jobs": 0}, "n_jobs"),
        ({"executor": 2}, "executor"),
        ({"seed": "1"}, "seed"),
    ],
)
def test_bad_arguments_are_refused(keywords, message):
    with pytest.raises((TypeError, ValueError), match=message):
        infer(GRAPH, **keywords)


@pytest.mark.filterwarnings("error")
def test_only_a_full_matrix_of_weights_gets_a_warning():
    matrix = np.corrcoef(np.random.default_rng(0).normal(size=(15, 40)))
    with pytest.warns(UserWarning, match="correlation matrix.*find_k_communities") as caught:
        infer(matrix)
    assert caught[0].filename == __file__
    infer(np.sign(matrix))
    infer(matrix * (abs(matrix) > 0.2))


@pytest.mark.slow
@pytest.mark.parametrize("k", [None, 3])
def test_a_seed_gives_one_result_wherever_it_runs(k):
    graph = sl.signed_block_model([100] * 3, 0.05, 0.05, flip=0.1, degree_exponent=2.5, seed=0)
    expected = summary(infer(graph, k))
    assert summary(infer(graph, k, seed=1)) != expected
    assert summary(infer(graph, k, n_jobs=3)) == expected
    for executor in (ThreadPoolExecutor(2), ProcessPoolExecutor(1, get_context("spawn"))):
        with executor:
            assert summary(infer(graph, k, executor=executor)) == expected


def test_progress_follows_the_best_evidence():
    steps = []
    result = infer(GRAPH, progress=steps.append)
    assert summary(result) == summary(infer(GRAPH))
    assert [step.done for step in steps] == list(range(1, len(steps) + 1))
    assert steps[0].quality <= steps[-1].quality == result.evidence


@pytest.mark.parametrize("n_jobs", [1, 2])
def test_ctrl_c_stops_the_sweeps(n_jobs, monkeypatch):
    monkeypatch.setattr(em, "LEARN_RATES_AFTER", 10**12)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.3, _thread.interrupt_main).start()
    try:
        with pytest.raises(KeyboardInterrupt):
            infer(GRAPH, n_jobs=n_jobs)
    finally:
        signal.signal(signal.SIGINT, previous)


def test_a_stored_result_opens_whole():
    result = infer(GRAPH)
    stored = pickle.dumps(result)
    assert summary(pickle.loads(stored)) == summary(result)
    assert b"numpy" not in stored
    assert b"signed_louvain_igraph._" not in stored
