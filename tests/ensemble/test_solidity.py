"""Consensus, resolution scans and significance."""

import itertools

import igraph as ig
import numpy as np
import pytest

import signed_louvain_igraph as sl

from networks import random_graph, signed
from oracles import dense_modularity, groups, modularity_matrix, optimum

PLANTED = sl.signed_block_model([20, 15, 10], 0.5, 0.4, flip=0.05, seed=0)


def test_consensus_finds_planted_groups(engine):
    consensus = sl.consensus_partition(PLANTED, n_runs=10, seed=0, engine=engine)
    assert groups(consensus.partition.membership) == groups(PLANTED.vs["block"])
    assert consensus.stability.min() == 1
    assert consensus.qualities == pytest.approx(
        [dense_modularity(PLANTED, PLANTED.vs["block"])] * 10
    )


@pytest.mark.slow
def test_a_vertex_between_two_groups_is_the_least_stable():
    edges = [*itertools.combinations(range(5), 2), *itertools.combinations(range(5, 10), 2)]
    graph = signed([*edges, (10, 0), (10, 5)], [1] * 22)
    stability = sl.consensus_partition(graph, n_runs=200, seed=0).stability
    # Half the runs agree with it wholly, and in the rest it shares only itself: 1 of 11 vertices.
    assert stability[10] == pytest.approx((1 + 1 / 11) / 2, abs=0.1)
    assert stability[:10] == pytest.approx((1 + 5 / 6) / 2, abs=0.03)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:the runs do not agree")
def test_consensus_is_closer_to_the_runs_than_they_are_to_each_other():
    graph = sl.signed_block_model([50] * 4, 0.08, 0.03, flip=0.15, seed=0)
    runs = [sl.find_partition(graph, seed=seed) for seed in range(12)]
    agreed = sl.consensus_partition(graph, n_runs=50, seed=99).partition
    between = np.mean(
        [ig.compare_communities(*pair, "rand") for pair in itertools.combinations(runs, 2)]
    )
    assert np.mean([ig.compare_communities(agreed, run, "rand") for run in runs]) > between


def test_consensus_takes_stock_types_and_limits():
    consensus = sl.consensus_partition(
        ig.Graph.Famous("Zachary"),
        sl.CPMVertexPartition,
        n_runs=8,
        seed=0,
        resolution_parameter=0.05,
        max_communities=2,
    )
    assert len(consensus.partition) == 2
    assert consensus.qualities.max() == pytest.approx(consensus.partition.quality())


def test_each_cell_of_a_scan_is_the_optimum_at_its_resolutions(engine):
    graph, positive, negative = random_graph(0, 7), [0.2, 1, 4], [0.5, 2]
    scan = sl.resolution_scan(
        graph, positive, negative, seed=0, engine=engine, consider_comms=sl.ALL_COMMS, n_restarts=6
    )
    for i, j in np.ndindex(3, 2):
        membership = scan.memberships[i, j]
        assert scan.quality[i, j] == pytest.approx(
            optimum(modularity_matrix(graph, positive[i], negative[j]))
        )
        assert scan.quality[i, j] == pytest.approx(
            dense_modularity(graph, membership, positive[i], negative[j])
        )
        assert scan.n_communities[i, j] == len(set(membership))


def test_a_plateau_has_similarity_one():
    similarity = sl.resolution_scan(PLANTED, [0.8, 1, 1.2, 30], [1], seed=0).similarity[:, 0]
    assert similarity[:2] == pytest.approx(1)
    assert similarity[3] < similarity[2] < 1


def test_refinement_goes_where_the_partition_changes():
    steps = []
    scan = sl.resolution_scan(
        PLANTED, [30, 0.8, 1.2], [1], n_refinements=6, seed=0, progress=steps.append
    )
    assert scan.resolutions[:2].tolist() == [0.8, 1.2]
    assert len(scan.resolutions) == 9
    assert (np.diff(scan.resolutions) > 0).all()
    assert len(set(scan.n_communities[:, 0])) >= 6
    assert [step.done for step in steps] == list(range(1, 10))
    for resolution, quality, membership in zip(
        scan.resolutions, scan.quality[:, 0], scan.memberships[:, 0], strict=True
    ):
        assert quality == pytest.approx(dense_modularity(PLANTED, membership, resolution, 1))


def test_refinement_closes_in_on_a_step_of_either_axis_and_then_stops():
    # The two ends of a lone edge part at a resolution of 2, and join at 2 if it is negative.
    rows = sl.resolution_scan(signed([(0, 1)], [1]), [0, 7], [1], n_refinements=100)
    columns = sl.resolution_scan(signed([(0, 1)], [-1]), [1], [0, 7], n_refinements=100)
    for axis, counts in (
        (rows.resolutions, rows.n_communities[:, 0]),
        (columns.negative_resolutions, columns.n_communities[0]),
    ):
        (step,) = np.flatnonzero(np.diff(counts))
        assert axis[step : step + 2] == pytest.approx(2, rel=2e-3)
        assert len(axis) < 20


@pytest.mark.parametrize(
    ("call", "arguments", "message"),
    [
        (sl.consensus_partition, {"n_runs": 0}, "n_runs"),
        (sl.consensus_partition, {"threshold": 2}, "threshold"),
        (sl.resolution_scan, {"resolutions": []}, "resolutions is empty"),
        (sl.resolution_scan, {"negative_resolutions": [-1]}, r"negative_resolutions\[0\]"),
        (sl.resolution_scan, {"resolution": 1}, "'resolution'"),
        (sl.resolution_scan, {"n_refinements": -1}, "n_refinements"),
        (sl.significance_test, {"null_model": "edges"}, "null_model"),
        (sl.significance_test, {"n_samples": 1}, "n_samples"),
        (sl.significance_test, {}, "both signs"),
    ],
)
def test_bad_arguments_are_refused(call, arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call(ig.Graph.Ring(5), **arguments)


def test_an_empty_graph_has_empty_results():
    assert sl.consensus_partition(ig.Graph(), n_runs=2).stability.tolist() == []
    assert sl.resolution_scan(ig.Graph(), [1, 2], [1]).n_communities.tolist() == [[0], [0]]
    result = sl.significance_test(ig.Graph(), "degrees", n_samples=2)
    assert (result.z, result.p) == (0, 1)
    assert sl.significance_test(ig.Graph(3), "correlation", n_samples=2, n_observations=9).p == 1
