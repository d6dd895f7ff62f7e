"""A Series whose index is not about the vertices gives what the list of its values gives."""

import igraph as ig
import pandas as pd
import pytest

import signed_louvain_igraph as sl

pytestmark = pytest.mark.filterwarnings("error")
Cpm = sl.SignedCPMVertexPartition
WORDS, LABELS = list("dbca"), [0, 1, 1, 2]


def ring(names):
    graph = ig.Graph.Ring(4)
    if names:
        graph.vs["name"] = names
    return graph


def from_coarse(graph, wrap):
    partition = Cpm(graph)
    partition.from_coarse_partition(ig.Clustering([2, 0, 1]), wrap(LABELS))
    return partition.membership


CALLS = {
    "node_sizes": lambda graph, wrap: Cpm(graph, LABELS, node_sizes=wrap([1, 2, 4, 8])).quality(),
    "stock node_sizes": lambda graph, wrap: sl.find_partition(
        graph, sl.CPMVertexPartition, LABELS, n_iterations=0, node_sizes=wrap([1, 2, 4, 8])
    ).quality(),
    "initial_membership": lambda graph, wrap: Cpm(graph, wrap(LABELS)).membership,
    "membership": lambda graph, wrap: sl.signed_modularity(graph, wrap(LABELS)),
    "is_membership_fixed": lambda graph, wrap: (
        sl.find_partition(
            graph,
            Cpm,
            [0, 1, 2, 3],
            seed=0,
            resolution_parameter=0.1,
            is_membership_fixed=wrap([True, False, False, True]),
        ).membership
    ),
    "slices": lambda graph, wrap: sl.find_partition_temporal(
        [graph], initial_membership=[wrap(LABELS)], is_membership_fixed=[wrap([True] * 4)]
    )[0],
    "coarse_node": from_coarse,
}


@pytest.mark.parametrize("call", CALLS)
@pytest.mark.parametrize(
    ("names", "index"),
    [
        (None, [0, 2, 3, 7]),
        (None, range(1, 5)),
        (None, ["0", "2", "3", "11"]),
        (None, WORDS),
        (WORDS, [0, 2, 3, 7]),
        (WORDS, pd.Index([0, 2, 3, 7], name="vertex ID")),
        ([40, 20, 30, 10], [0, 2, 3, 7]),
    ],
)
def test_row_labels_go_by_position(call, names, index):
    found = CALLS[call](ring(names), lambda values: pd.Series(values, index))
    assert found == CALLS[call](ring(names), list)


@pytest.mark.parametrize("call", CALLS)
@pytest.mark.parametrize(
    ("names", "index"), [(WORDS, list("ABCD")), (WORDS, [0, 1, 0, 1]), (None, [4, 2, 3, 1])]
)
def test_labels_that_may_have_meant_another_order_get_a_warning(call, names, index):
    with pytest.warns(UserWarning, match="names no vertex, so its values were taken in the order"):
        found = CALLS[call](ring(names), lambda values: pd.Series(values, index))
    assert found == CALLS[call](ring(names), list)


def test_shuffled_indices_beside_names_get_a_warning():
    with pytest.warns(UserWarning, match="taken as the indices"):
        assert Cpm(ring(WORDS), pd.Series(LABELS).iloc[::-1]).membership == LABELS


@pytest.mark.parametrize(
    ("names", "index"), [(WORDS, list("dbcz")), (list("1234"), [2, 3, 4, 5]), (WORDS, list("xyz"))]
)
def test_an_index_with_some_of_the_names_or_too_few_rows_is_refused(names, index):
    with pytest.raises(ValueError, match="node_sizes leaves out vertex"):
        Cpm(ring(names), node_sizes=pd.Series(1, index))
