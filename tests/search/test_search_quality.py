"""How good the results are, against brute force and against other programs."""

import families
import igraph as ig
import leidenalg
import numpy as np
import pytest

import signed_louvain_igraph as sl

from networks import SMALL_REAL_NETWORKS, published_scores, random_graph, real_network
from oracles import all_memberships, modularity_matrix, optimum


def mean_quality(graph, seeds=5, **settings):
    return np.mean([sl.find_partition(graph, seed=s, **settings).quality() for s in range(seeds)])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("settings", "least"), [({"consider_comms": sl.ALL_COMMS}, 196), ({"min_comm_size": 3}, 194)]
)
def test_the_default_finds_the_optimum_of_eight_vertices(settings, least):
    found = 0
    allowed = [np.bincount(r).min() >= settings.get("min_comm_size", 0) for r in all_memberships(8)]
    for seed in range(5000, 5200):
        graph = random_graph(seed, 8, 8 + seed % 20, whole=seed % 5 < 2)
        partition = sl.find_partition(graph, seed=seed, engine="native", **settings)
        found += partition.quality() >= optimum(modularity_matrix(graph), allowed) - 1e-12
    assert found >= least


@pytest.mark.slow
@pytest.mark.parametrize(
    "graph",
    [
        families.lfr(4000, mu=0.6, negative=0, flip=0),
        families.lattice(60),
        families.knn(3000),
        families.with_random_signs(families.heavy_tailed(3000, 9000), 0),
    ],
    ids=["lfr", "lattice", "knn", "heavy tails"],
)
def test_the_default_keeps_up_with_plain_leiden_where_communities_are_many(graph):
    def plain(seed):
        return leidenalg.find_partition(graph, leidenalg.ModularityVertexPartition, seed=seed).q

    assert mean_quality(graph, 3) >= 0.997 * np.mean([plain(seed) for seed in range(3)])


@pytest.mark.parametrize(
    "graph",
    [families.lfr(4000, mu=0.6, negative=0.1), families.tree(2000), families.hostile_lattice(60)],
    ids=["lfr", "tree", "hostile lattice"],
)
def test_the_default_beats_louvain(graph):
    assert mean_quality(graph, 3) > mean_quality(graph, 3, method="louvain")


@pytest.mark.slow
def test_annealing_finds_the_optimum_of_small_graphs():
    found = 0
    for seed in range(200):
        n = 4 + seed % 7
        graph = random_graph(seed, n, n * (1 + seed % 3), whole=seed % 5 < 2)
        partition = sl.find_partition(
            graph, seed=seed, method="anneal", consider_comms=sl.ALL_COMMS, engine="native"
        )
        found += partition.quality() >= optimum(modularity_matrix(graph)) - 1e-12
    assert found >= 198


@pytest.mark.slow
@pytest.mark.parametrize("weighting", ["asymmetric", "equal"])
def test_other_weightings_are_optimised(engine, weighting):
    for seed in range(10):
        graph = random_graph(seed, 7, negative=0.3)
        partition = sl.find_partition(
            graph,
            seed=seed,
            engine=engine,
            consider_comms=sl.ALL_COMMS,
            n_restarts=8,
            weighting=weighting,
        )
        assert partition.quality() == pytest.approx(
            optimum(modularity_matrix(graph, weighting=weighting))
        )


@pytest.mark.slow
def test_cpm_at_resolution_zero_minimises_frustration(engine):
    for seed in range(15):
        graph = random_graph(seed, 7, 18)
        (source, target), weight = np.transpose(graph.get_edgelist()), np.array(graph.es["weight"])
        together = all_memberships(7)[:, source] == all_memberships(7)[:, target]
        least = (np.abs(weight) * (together == (weight < 0))).sum(axis=1).min()
        partition = sl.find_partition(
            graph,
            sl.SignedCPMVertexPartition,
            seed=seed,
            engine=engine,
            n_restarts=8,
            resolution_parameter=0,
        )
        assert partition.frustration() == least


@pytest.mark.slow
def test_annealing_is_never_worse_than_leiden(engine):
    gains = []
    for seed in range(10):
        graph = random_graph(seed, 100, 500, whole=seed % 3 == 0)
        plain = sl.find_partition(graph, seed=seed, engine=engine)
        annealed = sl.find_partition(graph, seed=seed, engine=engine, method="anneal", effort=0.03)
        gains.append(annealed.quality() - plain.quality())
    assert min(gains) >= 0
    assert max(gains) > 0


@pytest.mark.slow
@pytest.mark.parametrize("n_iterations", [None, -1])
def test_more_effort_is_never_worse(n_iterations):
    graph, gained = random_graph(0, 400, 3000), 0
    for seed in range(3):
        settings = {"seed": seed, "method": "anneal", "engine": "native"}
        qualities = [
            sl.find_partition(graph, n_iterations=n_iterations, effort=effort, **settings).quality()
            for effort in (0.001, 0.02, 0.03, 0.07, 0.1)
        ]
        assert qualities == sorted(qualities)
        gained += qualities[0] < qualities[-1]
    assert gained >= 2


@pytest.mark.parametrize("method", ["louvain", "leiden", "anneal"])
def test_planted_groups_are_recovered(method):
    graph = sl.signed_block_model([60, 40, 30], 0.3, 0.3, flip=0.05, seed=0)
    partition = sl.find_partition(graph, seed=0, method=method)
    assert ig.compare_communities(partition, graph.vs["block"], "nmi") == pytest.approx(1)


@pytest.mark.slow
def test_groups_with_a_common_enemy_are_told_apart(engine):
    graph = sl.signed_block_model([300, 200, 100], 0, 0.05, flip=0.02, seed=1)
    planted = sl.signed_modularity(graph, graph.vs["block"])
    found = [sl.find_partition(graph, seed=seed, engine=engine).quality() for seed in range(12)]
    assert np.percentile(found, 25) >= planted - 1e-3


@pytest.mark.parametrize(
    ("model", "flip"), [(([200] * 5, 0.005, 0.03), 0), (([200] * 5, 0.005, 0.05), 0.05)]
)
def test_the_default_finds_groups_that_are_mostly_marked_by_enemies(model, flip):
    for seed in range(5):
        graph = sl.signed_block_model(*model, flip=flip, seed=seed)
        planted = sl.signed_modularity(graph, graph.vs["block"])
        assert mean_quality(graph, 1, engine="native") >= 0.99 * planted


@pytest.mark.slow
@pytest.mark.parametrize("model", [([200] * 5, 0, 0.03), ([100] * 10, 0, 0.1)])
def test_annealing_finds_groups_without_a_positive_edge(model):
    graph = sl.signed_block_model(*model, seed=0)
    planted = sl.signed_modularity(graph, graph.vs["block"])
    assert mean_quality(graph, 1, method="anneal", effort=0.5, engine="native") >= 0.99 * planted


@pytest.mark.slow
def test_the_default_matches_leidenalg_on_real_networks(real_data):
    near = published_scores(real_data, "leidenalg_neighbours")
    authors = published_scores(real_data, "authors_signed_louvain")
    relaxed, ratios = published_scores(real_data, "leidenalg_all_comms"), []
    for name in [*SMALL_REAL_NETWORKS, "stocks-2000", "wiki-elections"]:
        graph = real_network(real_data, name)
        quality, anywhere = mean_quality(graph), mean_quality(graph, consider_comms=sl.ALL_COMMS)
        assert quality >= max(near[name], authors.get(name, 0)), name
        assert anywhere >= max(relaxed[name], quality - 0.002), name
        # On that tree-like network, the best communities of ALL_COMMS are far from connected.
        assert quality >= 0.99 * relaxed[name] or name == "reddit-blacklivesmatter", name
        ratios.append(quality / relaxed[name])
    assert np.mean(np.log(ratios)) >= 0
