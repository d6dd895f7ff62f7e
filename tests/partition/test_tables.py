"""The tables of vertices and communities, against bctpy and brute force."""

import json
import sys

import bct
import igraph as ig
import numpy as np
import pandas as pd
import pytest

import signed_louvain_igraph as sl
from signed_louvain_igraph._partition import firmness

from networks import random_graph, random_membership, signed
from oracles import adjacency, cpm_matrix, inside, modularity_matrix

Partition = sl.SignedModularityVertexPartition


@pytest.fixture(params=range(12))
def case(request):
    """A partition with gaps in its labels, and the matrix whose inner sum is its quality."""
    seed = request.param
    graph = random_graph(seed, 14, [10, 40][seed % 4 // 2], whole=seed < 6, negative=0.6)
    labels = 2 * np.array(random_membership(seed, 14, [3, 12][seed % 5 // 3]))
    if seed % 3 == 2:
        sizes, resolution = 1 + np.arange(14) % 3, 0.3 if seed < 6 else -0.2
        partition = sl.SignedCPMVertexPartition(graph, labels, None, sizes, resolution, False)
        return partition, cpm_matrix(graph, resolution, sizes)
    arguments = 0.8, 1.5, ["symmetric", "asymmetric"][seed % 3]
    return Partition(graph, labels, None, *arguments), modularity_matrix(graph, *arguments)


def both_ways(graph, sign):
    matrix = adjacency(graph, sign)
    return matrix + matrix.T if graph.is_directed() else matrix


@pytest.mark.filterwarnings("ignore::RuntimeWarning:bct")
def test_roles_equal_those_of_bctpy_and_igraph(case):
    partition, _ = case
    graph, labels, table = partition.graph, np.array(partition.membership), partition.vertex_table()
    plus, minus, same = both_ways(graph, 1), both_ways(graph, -1), labels[:, None] == labels
    expected = {
        "community": labels,
        "frustration": np.where(same, minus, plus).sum(axis=1),
        "within_community_z": bct.module_degree_zscore(plus - minus, labels),
    }
    for kind, matrix, chosen in (("positive", plus, "gt"), ("negative", minus, "lt")):
        own = graph.es.select(**{f"weight_{chosen}": 0}).subgraph(delete_vertices=False)
        expected[f"{kind}_degree"] = own.degree()
        expected[f"{kind}_strength"] = matrix.sum(axis=1)
        expected[f"{kind}_participation"] = bct.participation_coef(matrix, labels)
    for column, values in expected.items():
        assert table[column].tolist() == pytest.approx(list(values), abs=1e-9), column
    assert table["frustration"].sum() == pytest.approx(2 * partition.frustration())


def test_firmness_is_the_loss_from_the_best_move(case, monkeypatch):
    monkeypatch.setattr(firmness, "_CELLS_AT_ONCE", 20)
    partition, matrix = case
    labels = partition.membership
    for v, held in enumerate(partition._vertex_columns()["firmness"]):
        targets = set(labels) - {labels[v]} | ({99} if labels.count(labels[v]) > 1 else set())
        best = max(inside(matrix, [*labels[:v], c, *labels[v + 1 :]]) for c in targets)
        assert held == pytest.approx(inside(matrix, labels) - best, abs=1e-10)


def test_communities_equal_the_sums_over_the_matrix(case):
    partition, matrix = case
    labels, table = np.array(partition.membership), partition.community_table()
    assert table.index.tolist() == sorted(set(labels))
    member = (labels[:, None] == table.index.to_numpy()).astype(float)
    plus, minus = (member.T @ both_ways(partition.graph, sign) @ member for sign in (1, -1))
    assert table["size"].tolist() == member.sum(axis=0).tolist()
    assert table["quality"].tolist() == pytest.approx(np.diag(member.T @ matrix @ member))
    for kind, between in (("positive", plus), ("negative", minus)):
        within = np.diag(between)
        assert table[f"{kind}_inside"].tolist() == pytest.approx(within / 2)
        assert table[f"{kind}_outside"].tolist() == pytest.approx(between.sum(axis=1) - within)
    for column, net in (("closest_ally", plus - minus), ("worst_enemy", minus - plus)):
        np.fill_diagonal(net, 0)
        expected = [table.index[row.argmax()] if row.max() > 0 else -1 for row in net]
        assert table[column].fillna(-1).tolist() == expected


def test_the_table_is_indexed_like_that_of_igraph_and_goes_back_in():
    graph = random_graph(0, 4)
    graph.vs["name"] = [2, 0, 3, 1]
    table = Partition(graph, [0, 0, 1, 2]).vertex_table()
    pd.testing.assert_series_equal(table["name"], graph.get_vertex_dataframe()["name"])
    for given in (table.sort_values("name"), table.set_index("name").sort_index()):
        assert Partition(graph, given["community"]).membership == [0, 0, 1, 2]


def test_equal_strengths_have_no_z_from_rounding():
    graph = signed(ig.Graph.Full(4).get_edgelist(), [0.1, 0.2, 0.3, 0.3, 0.2, 0.1])
    assert Partition(graph, [0] * 4)._vertex_columns()["within_community_z"] == [0] * 4


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("n", [0, 1, 3])
@pytest.mark.parametrize("kind", [Partition, sl.SignedCPMVertexPartition])
def test_graphs_without_edges(n, kind):
    partition = kind(ig.Graph(n))
    assert (partition.vertex_table().shape, partition.community_table().shape) == ((n, 11), (n, 8))
    assert partition.vertex_table()["firmness"].isna().sum() == (n == 1)


def test_the_columns_are_plain_and_need_no_pandas(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    partition = Partition(random_graph(0), [0, 1, 2] * 4)
    for columns in (partition._vertex_columns(), partition._community_columns()):
        assert json.loads(json.dumps(columns, allow_nan=False)) == columns
    with pytest.raises(ImportError, match=r"needs pandas.*\[tables\]"):
        partition.vertex_table()


@pytest.mark.filterwarnings("ignore::RuntimeWarning:bct")
@pytest.mark.parametrize("arcs", ["undirected", "alike in sign", "opposed"])
def test_when_participation_is_that_of_bctpy(arcs):
    rng, labels = np.random.default_rng(0), np.arange(12) % 3
    matrix = rng.normal(size=(12, 12)) * (1 - np.eye(12))
    if arcs != "opposed":
        matrix = (
            matrix + matrix.T if arcs == "undirected" else abs(matrix) * np.sign(matrix + matrix.T)
        )
    graph = ig.Graph.Weighted_Adjacency(
        matrix.tolist(), "upper" if arcs == "undirected" else "directed"
    )
    table = Partition(graph, labels).vertex_table()
    ours = table[["positive_participation", "negative_participation"]].to_numpy().T
    assert np.allclose(ours, bct.participation_coef_sign(matrix, labels)) == (arcs == "undirected")
    summed = matrix + matrix.T
    assert np.allclose(ours, bct.participation_coef_sign(summed, labels)) == (arcs != "opposed")
    assert np.allclose(table["within_community_z"], bct.module_degree_zscore(matrix, labels, 3))
