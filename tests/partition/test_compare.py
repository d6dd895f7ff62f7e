"""Comparing partitions, against igraph on memberships that are in the same order."""

import igraph as ig
import leidenalg
import pandas as pd
import pytest

import signed_louvain_igraph as sl

pytestmark = pytest.mark.filterwarnings("error")
NAMES, OURS, THEIRS = list("abcdef"), [0, 0, 0, 1, 1, 2], [0, 0, 1, 1, 2, 2]
ORDER = [4, 0, 3, 5, 1, 2]
EXPECTED = pytest.approx(ig.compare_communities(OURS, THEIRS))


def graph_of(names):
    return ig.Graph(6, [(0, 1)], vertex_attrs={"name": list(names)} if names else {})


def partition(names, labels):
    return sl.SignedModularityVertexPartition(graph_of(names), labels)


def shuffled(values):
    return [values[v] for v in ORDER]


FORMS = {
    "signed": partition,
    "igraph": lambda names, labels: ig.VertexClustering(graph_of(names), labels),
    "leidenalg": lambda names, labels: leidenalg.CPMVertexPartition(graph_of(names), labels),
    "series": lambda names, labels: pd.Series(labels, names),
    "dict": lambda names, labels: dict(zip(names, labels, strict=True)),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("method", ["vi", "nmi", "split-join", "rand", "adjusted_rand"])
def test_vertices_in_another_order_are_matched_by_name(form, method):
    other = FORMS[form](shuffled(NAMES), shuffled(THEIRS))
    expected = ig.compare_communities(OURS, THEIRS, method)
    assert partition(NAMES, OURS).compare_to(other, method) == pytest.approx(expected)


def test_names_from_a_file_match_numbers():
    other = partition(shuffled(range(1, 7)), shuffled(THEIRS))
    assert partition("123456", OURS).compare_to(other) == EXPECTED
    assert partition("123456", other).membership == THEIRS


def test_a_sorted_vertex_table_goes_by_its_indices():
    column = partition(NAMES, THEIRS).vertex_table()["community"].iloc[ORDER]
    assert partition(NAMES, OURS).compare_to(column) == EXPECTED


@pytest.mark.parametrize("form", ["signed", "igraph", "series"])
@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (None, None),
        (None, ORDER),
        (ORDER, None),
        (NAMES, NAMES),
        (NAMES, ORDER),
        (NAMES, list("uvwxyz")),
        (NAMES, list("abcxyz")),
        (list("aabbcc"), list("aabbcc")),
    ],
)
def test_position_decides_where_no_name_stands_elsewhere(form, ours, theirs):
    assert partition(ours, OURS).compare_to(FORMS[form](theirs, THEIRS)) == EXPECTED


@pytest.mark.parametrize(
    ("ours", "theirs"), [(NAMES, "bcdefg"), ("aabbcc", "abcabc"), (range(1, 7), ORDER)]
)
def test_names_that_match_in_part_go_by_position_with_a_warning(ours, theirs):
    with pytest.warns(UserWarning, match="compared by position") as caught:
        assert partition(ours, OURS).compare_to(partition(theirs, THEIRS)) == EXPECTED
    assert caught[0].filename == __file__


def test_lists_are_igraphs_to_check():
    ours = partition(NAMES, OURS)
    assert ours.compare_to(iter(THEIRS)) == EXPECTED
    assert ours.compare_to([None, *OURS[1:]], "rand", remove_none=True) == 1
    with pytest.raises(ValueError, match="equal in length"):
        ours.compare_to(ig.Clustering([0, 1]))
