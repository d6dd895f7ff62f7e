"""The methods that a partition has from leidenalg, and those that it adds."""

import inspect

import igraph as ig
import leidenalg
import numpy as np
import pytest

import signed_louvain_igraph as sl
from signed_louvain_igraph._core import graph_arrays

from networks import random_graph, random_membership, signed
from oracles import as_groups, groups

Partition = sl.SignedModularityVertexPartition


@pytest.fixture(params=["modularity", "asymmetric", "cpm"])
def make(request):
    def make(graph, membership=None):
        if request.param == "cpm":
            sizes = [1 + v % 2 for v in range(graph.vcount())]
            return sl.SignedCPMVertexPartition(graph, membership, None, sizes, 0.2)
        weighting = "asymmetric" if request.param == "asymmetric" else "symmetric"
        return Partition(graph, membership, None, 1.2, 0.7, weighting)

    return make


def test_is_a_partition_of_leidenalg_and_of_igraph(make):
    partition = make(random_graph(0), [0, 1, 2] * 4)
    assert isinstance(partition, leidenalg.VertexPartition.MutableVertexPartition)
    assert isinstance(partition, ig.VertexClustering)
    assert (len(partition), partition.sizes(), partition[1]) == (3, [4, 4, 4], [1, 4, 7, 10])
    assert partition.subgraph(2).vcount() == partition.giant().vcount() == 4
    assert partition.cluster_graph().vcount() == 3
    assert partition.compare_to(ig.Clustering([2, 1, 0] * 4)) == pytest.approx(0)


@pytest.mark.parametrize("seed", range(6))
def test_diff_move_predicts_the_change(make, seed):
    partition, rng = make(random_graph(seed, whole=False)), np.random.default_rng(seed)
    for v, community in rng.integers([12, 15], size=(60, 2)):
        before, predicted = partition.quality(), partition.diff_move(v, community)
        partition.move_node(v, community)
        assert partition.membership[v] == community
        assert partition.quality() - before == pytest.approx(predicted, abs=1e-11)


@pytest.mark.parametrize("seed", range(8))
def test_weights_equal_those_of_leidenalg(seed):
    graph, membership = random_graph(seed, whole=False), [0, 1, 2] * 4
    ours = sl.SignedCPMVertexPartition(graph, membership)
    stock = leidenalg.CPMVertexPartition(graph, membership, "weight")
    calls = [("total_weight_in_all_comms",), ("total_possible_edges_in_all_comms",)]
    for c in range(3):
        calls += [(f"total_weight_{where}_comm", c) for where in ("in", "from", "to")]
        calls += [("weight_to_comm", v, c) for v in range(12)]
    for name, *arguments in calls:
        expected = getattr(stock, name)(*arguments)
        assert getattr(ours, name)(*arguments) == pytest.approx(expected), (name, arguments)

    # leidenalg 0.12 answers weight_from_comm with weight_to_comm, so the edges are turned round.
    graph.reverse_edges()
    turned = leidenalg.CPMVertexPartition(graph, membership, "weight")
    for v, c in np.ndindex(12, 3):
        assert ours.weight_from_comm(v, c) == pytest.approx(turned.weight_to_comm(v, c))


@pytest.mark.parametrize("seed", range(8))
def test_aggregate_keeps_the_quality_there_and_back(make, seed):
    partition = make(random_graph(seed, whole=False), random_membership(seed, 12, 6))
    aggregate = partition.aggregate_partition()
    assert type(aggregate) is type(partition)
    assert aggregate.quality() == pytest.approx(partition.quality())
    aggregate.set_membership(random_membership(seed, aggregate.n, 2))
    partition.from_coarse_partition(aggregate)
    assert partition.quality() == pytest.approx(aggregate.quality())


def test_aggregate_of_a_refinement(make):
    graph = random_graph(0)
    coarse, fine = make(graph, [0] * 6 + [1] * 6), make(graph, [v // 3 for v in range(12)])
    aggregate = fine.aggregate_partition(coarse)
    assert aggregate.membership == [0, 0, 1, 1]
    assert aggregate.quality() == pytest.approx(coarse.quality())
    aggregate.move_node(1, 1)
    coarse.from_coarse_partition(aggregate, fine.membership)
    assert coarse.membership == [0] * 3 + [1] * 9


def test_renumbering_puts_the_largest_first():
    partition = Partition(ig.Graph(6), [5, 3, 3, 9, 9, 9])
    partition.renumber_communities()
    assert (partition.membership, len(partition)) == ([2, 1, 1, 0, 0, 0], 3)


def test_from_partition_keeps_membership_and_weights():
    graph = ig.Graph.Ring(4)
    first = Partition(graph, [0, 0, 1, 1], [1, -1, 1, -1])
    assert Partition.FromPartition(first).quality() == first.quality() == 0.5
    assert sl.SignedCPMVertexPartition.FromPartition(first, resolution_parameter=0).quality() == 4
    assert Partition.FromPartition(ig.VertexClustering(graph, [0, 1, 1, 0])).membership == [
        0,
        1,
        1,
        0,
    ]
    graph.vs["side"] = list("abba")
    assert groups(Partition.FromAttribute(graph, "side").membership) == as_groups([0, 3], [1, 2])


def test_from_attribute_takes_the_arguments_of_igraph():
    graph = ig.Graph.Ring(4)
    graph.vs["age"] = [5, 25, 27, 8]
    theirs = ig.VertexClustering.FromAttribute(graph, "age", 10, {"note": "mine"})
    ours = Partition.FromAttribute(graph, "age", 10, {"note": "mine", "resolution_parameter": 2})
    assert (ours.membership, ours.note) == (theirs.membership, theirs.note)
    assert ours.quality() == pytest.approx(graph.modularity(theirs.membership, resolution=2))


@pytest.mark.parametrize("kind", [Partition, sl.SignedCPMVertexPartition])
def test_help_explains_every_argument(kind):
    explained = {line.strip() for line in kind.__doc__.splitlines()}
    assert {*inspect.signature(kind).parameters, "References"} <= explained


def test_frustration_and_names():
    graph = signed([(0, 1), (1, 2), (2, 3), (0, 3), (0, 0), (1, 3)], [2, 3, -4, -1, -5, 0])
    graph.vs["name"] = list("abcd")
    partition = Partition(graph, [0, 0, 1, 1])
    assert (partition.frustrated_edges(), partition.frustration()) == ([1, 2, 4], 12)
    assert partition.membership_by_name() == {"a": 0, "b": 0, "c": 1, "d": 1}
    assert partition.communities_by_name() == [["a", "b"], ["c", "d"]]
    assert partition.summary().splitlines() == [
        f"2 communities, signed modularity {partition.quality():.6f}",
        "4 vertices; 2 positive and 2 negative edges; 1 loop",
        "sizes: 2, 2",
        "frustrated: 2 edges and 1 loop, 80.0% of the weight",
    ]
    assert "a, b" in str(partition)
    graph.vs["name"] = list("abca")
    with pytest.raises(ValueError, match="name 'a'"):
        partition.membership_by_name()


def test_the_summary_follows_the_methods_of_a_subclass():
    class Overriding(sl.SignedModularityVertexPartition):
        def sizes(self):
            return [1, 2]

        def frustration(self):
            return 1.0

    summary = Overriding(sl.as_graph([("a", "b", 3), ("b", "c", -1)])).summary()
    assert "sizes: 2, 1" in summary
    assert "25.0% of the weight" in summary


def test_callers_arrays_are_not_shared():
    weights, membership = np.array([1.0, -1, -1]), np.array([0, 0, 1], np.int32)
    partition = Partition(ig.Graph.Ring(3), membership, weights)
    weights[:], membership[:] = 5, 0
    partition.membership[0] = 1
    assert partition.quality() == pytest.approx(1 / 3)


@pytest.mark.parametrize("seed", range(4))
def test_edges_are_read_as_igraph_lists_them(seed, monkeypatch):
    graph = random_graph(seed)
    graph.delete_edges([0, 5])
    graph.add_edges([(7, 2)])
    expected = np.transpose(graph.get_edgelist())
    assert np.array_equal(graph_arrays.endpoints(graph), expected)
    monkeypatch.setattr(graph_arrays, "_layout_is_known", lambda: False)
    assert np.array_equal(graph_arrays.endpoints(graph), expected)
