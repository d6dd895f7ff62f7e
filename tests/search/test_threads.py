"""Threads inside one run, on small graphs that are made to take the batched path."""

import multiprocessing
import os
import threading

import igraph as ig
import numpy as np
import pytest

import signed_louvain_igraph as sl
from signed_louvain_igraph._search.levels import thresholds
from signed_louvain_igraph._search.moves import proposals

from networks import negative_star, random_graph
from oracles import best_single_move, modularity_matrix, within_hops

PLANTED = sl.signed_block_model([150] * 6, 0.06, 0.01, flip=0.05, seed=0)
CPM = {"partition_type": sl.SignedCPMVertexPartition, "resolution_parameter": 0.01}


@pytest.fixture(autouse=True)
def _batches_on_small_graphs(monkeypatch):
    monkeypatch.setattr(thresholds, "BATCHED_ENTRIES", 50)
    monkeypatch.setattr(thresholds, "CHUNK_ENTRIES", 700)
    monkeypatch.setattr(proposals, "CHUNK_EDGES", 40)


@pytest.fixture
def started(monkeypatch):
    """The threads that are started."""
    threads, start = [], threading.Thread.start
    monkeypatch.setattr(threading.Thread, "start", lambda t: (threads.append(t), start(t)))
    return threads


def find(graph=PLANTED, **settings):
    return sl.find_partition(graph, **{"seed": 1, "engine": "native", **settings})


@pytest.mark.slow
@pytest.mark.parametrize(
    "settings",
    [
        {},
        CPM,
        {"engine": "igraph"},
        {"method": "louvain"},
        {"method": "anneal", "effort": 0.01},
        {"negative_hops": 1},
        {"positive_hops": 2, "consider_comms": sl.ALL_COMMS},
        {"max_comm_size": 20},
        {"max_communities": 3, "n_iterations": 2},
        {"is_membership_fixed": np.arange(900) % 50 == 0},
    ],
    ids=lambda settings: ",".join(settings),
)
def test_one_seed_gives_one_result_whatever_the_threads(settings, started):
    for graph in (PLANTED, random_graph(1, 900, 2500, whole=False)):
        alone = find(graph, n_jobs=1, **settings).levels
        for n_jobs in (2, 3, 8):
            started.clear()
            assert find(graph, n_jobs=n_jobs, **settings).levels == alone
            assert len(started) >= n_jobs - 1
            assert not any(thread.is_alive() for thread in started)


def test_batches_find_the_planted_groups_and_the_star():
    assert find(n_jobs=2).quality() >= sl.signed_modularity(PLANTED, PLANTED.vs["block"])
    assert find(negative_star(500), n_jobs=2).sizes() == [500, 1]


@pytest.mark.slow
def test_batches_keep_the_promises():
    for seed in range(6):
        graph = ig.disjoint_union([random_graph(2 * i + seed, 60, 130, False) for i in range(3)])
        partition = find(graph, seed=seed, n_iterations=-1, n_jobs=3)
        assert all(len({v // 60 for v in community}) == 1 for community in partition)
        reached = within_hops(graph, 1, 2)
        assert best_single_move(modularity_matrix(graph), partition.membership, reached) < 1e-12
        assert max(find(graph, seed=seed, max_comm_size=4, n_jobs=3).sizes()) <= 4


def test_small_graphs_start_no_thread(monkeypatch, started):
    monkeypatch.setattr(thresholds, "BATCHED_ENTRIES", 10**6)
    find(n_jobs=4)
    assert not started


def test_restarts_do_not_oversubscribe(monkeypatch):
    alive, start = [], threading.Thread.start
    monkeypatch.setattr(
        threading.Thread, "start", lambda t: (start(t), alive.append(threading.active_count()))
    )
    before = threading.active_count()
    find(n_jobs=3, n_restarts=6)
    assert max(alive) <= before + 3


def test_a_run_goes_on_when_the_system_has_no_more_threads(monkeypatch):
    def refuse(_thread):
        raise RuntimeError("can't start new thread")

    expected = find(n_jobs=1).membership
    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert find(n_jobs=4).membership == expected


def test_an_interrupted_run_leaves_no_thread(started):
    def stop(_progress):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        find(n_jobs=4, progress=stop)
    assert started
    assert not any(thread.is_alive() for thread in started)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_can_run():
    expected = find(n_jobs=2).membership
    child = multiprocessing.get_context("fork").Process(
        target=lambda: os._exit(find(n_jobs=2).membership != expected)
    )
    child.start()
    child.join(60)
    child.kill()
    assert child.exitcode == 0
