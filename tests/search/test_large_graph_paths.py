"""The branches for large graphs, run on small ones by lowering their thresholds."""

import pytest

import signed_louvain_igraph as sl
from signed_louvain_igraph._search.levels import thresholds
from signed_louvain_igraph._search.moves import best_move

GRAPH = sl.signed_block_model([80] * 6, 0.12, 0.02, flip=0.05, seed=0)
PLANTED = sl.signed_modularity(GRAPH, GRAPH.vs["block"])


def memberships(engine="native"):
    partitions = [sl.find_partition(GRAPH, seed=seed, engine=engine) for seed in range(4)]
    assert min(partition.quality() for partition in partitions) >= 0.99 * PLANTED
    return [partition.levels for partition in partitions]


@pytest.mark.slow
def test_visits_in_runs_take_another_way_to_the_planted_groups(monkeypatch):
    usual = memberships()
    monkeypatch.setattr(thresholds, "CACHED_VERTICES", 10)
    assert memberships() == memberships("igraph") != usual


def test_prefetching_changes_nothing(monkeypatch):
    usual = memberships()
    monkeypatch.setattr(thresholds, "CACHED_VERTICES", 3)
    monkeypatch.setattr(best_move, "RUN_LENGTH", 1)
    assert memberships() == usual
