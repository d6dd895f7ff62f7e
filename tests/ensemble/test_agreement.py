"""The consensus against the dense matrix of co-assignments."""

import functools
import warnings

import numpy as np
import pytest

import signed_louvain_igraph as sl
from signed_louvain_igraph._core.labels import overlay
from signed_louvain_igraph._core.settings import Limits, Settings
from signed_louvain_igraph._ensemble import agreement

from networks import random_graph
from oracles import inside, optimum


def noisy_runs(seed, n, groups, noise, count=15):
    rng = np.random.default_rng(seed)
    truth = rng.integers(groups, size=n)
    return [
        np.where(rng.random(n) < noise, rng.integers(groups, size=n), truth).astype(np.int32)
        for _ in range(count)
    ]


def gains(runs, threshold):
    return np.mean([run[:, None] == run for run in runs], axis=0) - threshold


def agreed(runs, threshold, limits=None):
    settings = Settings(limits=limits or Limits())
    return agreement.Agreement(runs, threshold, settings, None).best(runs[0], 0)


@pytest.fixture
def sampling(monkeypatch):
    monkeypatch.setattr(agreement, "EXACT_GROUPS", 1)
    monkeypatch.setattr(agreement, "_SAMPLED_EDGES", 0)


@pytest.mark.parametrize("threshold", [0.3, 0.5, 0.9])
def test_the_optimum_of_the_exact_matrix_is_found(monkeypatch, threshold):
    monkeypatch.setattr(agreement, "_ROWS_AT_ONCE", 3)
    for seed in range(8):
        runs = [np.append(run, run[:2]) for run in noisy_runs(seed, 6, 3, 0.4)]
        matrix = gains(runs, threshold)
        assert inside(matrix, agreed(runs, threshold)) == pytest.approx(optimum(matrix))


@pytest.mark.parametrize("threshold", [0, 0.99, 1])
@pytest.mark.parametrize("sampled", [False, True])
def test_runs_that_are_all_alike_are_the_consensus(request, sampled, threshold):
    if sampled:
        request.getfixturevalue("sampling")
    graph = sl.signed_block_model([20, 20], 1, 1)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        consensus = sl.consensus_partition(graph, n_runs=5, threshold=threshold, seed=0)
    assert consensus.partition.sizes() == [20, 20]
    assert consensus.stability.min() == 1


@pytest.mark.usefixtures("sampling")
@pytest.mark.parametrize("threshold", [0.5, 0.95])
def test_sampling_splits_no_shared_group_and_keeps_no_vertex_at_a_loss(threshold):
    runs = [np.repeat(run, 2) for run in noisy_runs(0, 150, 4, 0.1)]
    groups, membership = functools.reduce(overlay, runs), agreed(runs, threshold)
    assert np.array_equal(overlay(groups, membership), groups)
    matrix = gains(runs, threshold)
    mates = (membership[:, None] == membership) & (groups[:, None] != groups)
    assert (matrix * mates).sum(axis=1).min() > -1e-9
    assert inside(matrix, membership) > max(inside(matrix, run) for run in runs)


@pytest.mark.parametrize("sampled", [False, True])
def test_limits_count_the_vertices_of_a_shared_group(request, sampled):
    if sampled:
        request.getfixturevalue("sampling")
    runs = [np.repeat(np.roll(np.arange(12, dtype=np.int32) // 3, i), 2) for i in range(3)]
    sizes = np.bincount(agreed(runs, 0, Limits(max_size=6)))
    assert sizes.max() == 6
    sizes = np.bincount(agreed(runs, 1, Limits(min_size=5)))
    assert sizes[sizes > 0].min() >= 5


@pytest.mark.slow
def test_runs_that_do_not_agree_get_a_warning():
    with pytest.warns(UserWarning, match="the runs do not agree"):
        consensus = sl.consensus_partition(random_graph(0, 200, 1500), n_runs=10, threshold=0.9)
    assert consensus.partition.quality() < consensus.qualities.min()
