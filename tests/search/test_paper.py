"""The paper's algorithm and its four variants."""

import numpy as np
import pytest

import signed_louvain_igraph as sl

from networks import (
    SMALL_REAL_NETWORKS,
    negative_star,
    papers_path,
    published_scores,
    random_graph,
    real_network,
)
from oracles import as_groups, best_single_move, groups, modularity_matrix, within_hops

PATH = papers_path()
NEAR = as_groups([0, 2, 3], [1, 4, 7], [5, 6])
FAR = as_groups([0, 5, 6], [2, 3], [1, 4, 7])


def test_louvain_cannot_join_the_leaves_of_the_star(engine):
    partition = sl.find_partition(negative_star(), method="louvain", negative_hops=1, engine=engine)
    assert (len(partition), partition.quality()) == (5, 0.3125)


@pytest.mark.parametrize("variant", [{}, {"positive_hops": 2}, {"consider_comms": sl.ALL_COMMS}])
def test_the_other_variants_join_them(engine, variant):
    partition = sl.find_partition(negative_star(), method="louvain", engine=engine, **variant)
    assert (list(partition), partition.quality()) == ([[1, 2, 3, 4], [0]], 0.5)
    assert partition.engine == engine


@pytest.mark.slow
def test_only_the_relaxed_variant_joins_distant_parts_of_the_path(engine):
    def outcomes(**variant):
        runs = (
            sl.find_partition(PATH, seed=seed, method="louvain", engine=engine, **variant)
            for seed in range(200)
        )
        return [groups(run.membership) for run in runs]

    assert outcomes() == [NEAR] * 200
    assert FAR not in outcomes(positive_hops=2) + outcomes(negative_hops=1)
    assert FAR in outcomes(consider_comms=sl.ALL_COMMS)
    for membership in ([0, 1, 0, 0, 1, 2, 2, 1], [0, 1, 2, 2, 1, 0, 0, 1]):
        assert sl.signed_modularity(PATH, membership) == pytest.approx(29 / 70, abs=1e-15)


@pytest.mark.parametrize("hops", [(1, 1), (1, 2), (2, 2), (1, 3)])
def test_louvain_ends_when_no_community_gains_by_joining_one_in_reach(engine, hops):
    for seed in range(15):
        graph = random_graph(seed, 40, 55, whole=False)
        partition = sl.find_partition(
            graph,
            seed=seed,
            method="louvain",
            engine=engine,
            positive_hops=hops[0],
            negative_hops=hops[1],
        )
        top = partition.aggregate_partition().graph
        reached = within_hops(top, *hops)
        assert best_single_move(modularity_matrix(top), range(top.vcount()), reached) < 1e-12


@pytest.mark.slow
def test_louvain_matches_the_authors_code_on_real_networks(real_data):
    published, ratios = published_scores(real_data, "authors_signed_louvain"), []
    for name in SMALL_REAL_NETWORKS:
        graph = real_network(real_data, name)
        runs = [sl.find_partition(graph, seed=seed, method="louvain") for seed in range(10)]
        ratios.append(np.mean([run.quality() for run in runs]) / published[name])
    assert min(ratios) >= 0.98
    assert np.exp(np.mean(np.log(ratios))) >= 0.995
