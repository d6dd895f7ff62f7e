from contextlib import nullcontext
from pathlib import Path

import igraph
import numpy as np
import pytest

from signed_louvain_igraph._io import as_graph

nx = pytest.importorskip("networkx")
pd = pytest.importorskip("pandas")
sparse = pytest.importorskip("scipy.sparse")
pytestmark = pytest.mark.filterwarnings("error::UserWarning")

MATRIX = np.array([[0, 2, -1], [2, 3, 0], [-1, 0, 0]])
WEIGHTS = {(0, 1): 2, (0, 2): -1, (1, 1): 3}


def weighted(graph):
    return {edge.tuple: edge["weight"] for edge in graph.es}


def test_an_igraph_is_returned_or_copied():
    graph = igraph.Graph([(0, 1), (1, 1)], directed=True, edge_attrs={"sign": [-1, 1]})
    assert as_graph(graph) is graph
    changed = as_graph(graph, directed=False, keep_diagonal=False)
    assert (weighted(changed), changed.is_directed()) == ({(0, 1): -1}, False)
    assert (graph.ecount(), graph.is_directed(), graph.es.attributes()) == (2, True, ["sign"])


@pytest.mark.parametrize(
    "convert",
    [
        np.asarray,
        np.ndarray.tolist,
        np.ma.array,
        np.float16,
        pd.DataFrame,
        sparse.csr_matrix,
        sparse.csc_array,
        sparse.lil_matrix,
        sparse.dok_matrix,
    ],
)
def test_matrices(convert):
    graph = as_graph(convert(MATRIX))
    assert (weighted(graph), graph.is_directed()) == (WEIGHTS, False)


@pytest.mark.parametrize("n", [0, 1, 3])
def test_matrices_without_edges(n):
    graph = as_graph(np.zeros((n, n)))
    assert (graph.vcount(), graph.ecount(), graph.is_directed()) == (n, 0, False)


def test_a_sparse_matrix_stays_sparse_and_unchanged():
    n = 300_000
    cells = np.int8([100, 100, -1]), (np.int32([n - 1, n - 1, 5]), np.int32([5, 5, n - 1]))
    matrix = sparse.coo_matrix(cells, shape=(n, n))
    assert weighted(as_graph(matrix)) == {(5, n - 1): -1, (n - 1, 5): 200}
    assert matrix.nnz == 3


@pytest.mark.parametrize("scale", [1e-20, 1, 1e20])
def test_symmetry_allows_rounding_alone(scale):
    noise = np.random.default_rng(0).normal(size=(3, 3))
    assert not as_graph((MATRIX + 1e-15 * noise) * scale).is_directed()
    assert as_graph((MATRIX + 1e-3 * noise) * scale).is_directed()


def test_a_heavy_edge_hides_no_asymmetry():
    assert as_graph([[0, 1e9, 1], [1e9, 0, 0], [-1, 0, 0]]).is_directed()


def test_direction_on_request():
    assert weighted(as_graph(MATRIX, directed=True)) == {**WEIGHTS, (1, 0): 2, (2, 0): -1}
    assert weighted(as_graph([[0, 1], [-3, 0]], directed=False)) == {(0, 1): -2}
    with pytest.warns(UserWarning, match="triangular"):
        assert as_graph(np.triu(MATRIX)).is_directed()


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_the_diagonal_of_correlations(dtype):
    matrix = np.corrcoef(np.random.default_rng(0).normal(size=(20, 50)), dtype=dtype)
    assert as_graph(matrix).es["weight"] == pytest.approx(matrix[np.triu_indices(20, 1)], abs=1e-6)
    assert sum(as_graph(matrix, keep_diagonal=True).is_loop()) == 20
    assert sum(as_graph(2 * matrix).is_loop()) == 0
    assert sum(as_graph(2 * matrix, keep_diagonal=True).is_loop()) == 20


def test_nan_cells_are_named():
    frame = pd.DataFrame({"x": [1, 2, 3], "y": [3, 2, 1], "flat": [1, 1, 1]}).corr()
    frame.loc["y", "flat"] = frame.loc["flat", "y"] = 0
    with pytest.raises(ValueError, match=r"\['x', 'flat'\] is NaN.*drop_missing"):
        as_graph(frame)
    graph = as_graph(frame, drop_missing=True)
    assert (graph.vs["name"], weighted(graph)) == (["x", "y", "flat"], {(0, 1): pytest.approx(-1)})


@pytest.mark.parametrize(
    "change",
    [
        lambda frame: frame,
        lambda frame: frame[["c", "a", "b"]],
        lambda frame: frame.reset_index(),
        lambda frame: frame.reset_index(drop=True),
        lambda frame: frame.astype("Int64"),
        lambda frame: frame.astype(object),
    ],
)
def test_labelled_matrix(change):
    graph = as_graph(change(pd.DataFrame(MATRIX, list("abc"), list("abc"))))
    assert (graph.vs["name"], weighted(graph)) == (list("abc"), WEIGHTS)


@pytest.mark.parametrize("names", [["007", "NA", "x"], [10, 20, 30]])
def test_edge_table(names):
    a, b, c = names
    frame = pd.DataFrame({"Sign": [1, 1, -1], "Source": [a, b, c], "Target": [b, a, a]})
    for graph in (
        as_graph(frame),
        as_graph(frame.astype("category")),
        as_graph(frame.set_axis(range(3), axis=1), source=1, target=2, weight=0),
    ):
        assert (graph.vs["name"], weighted(graph)) == (names, {(0, 1): 2, (0, 2): -1})


def test_missing_cells_of_an_edge_table():
    frame = pd.DataFrame({"from": ["a", None], "to": ["b", "a"], "weight": [-1, 1]}, ["p", "q"])
    with pytest.raises(ValueError, match="row 'q' has no source"):
        as_graph(frame)
    assert weighted(as_graph(frame, drop_missing=True)) == {(0, 1): -1}


@pytest.mark.parametrize("kind", ["Graph", "DiGraph", "MultiGraph", "MultiDiGraph"])
@pytest.mark.parametrize("attribute", ["weight", "sign", "other"])
def test_networkx(kind, attribute):
    network = getattr(nx, kind)()
    network.add_node((0, 1), colour="red")
    network.add_weighted_edges_from([("a", 7, 2), ("a", 7, -1)], weight=attribute)
    with pytest.warns(match="taken from 'other'") if attribute == "other" else nullcontext():
        graph = as_graph(network)
    weights = [2, -1] if network.is_multigraph() else [-1]
    assert graph.es["weight"] == weights
    assert as_graph(network, weight=attribute).es["weight"] == weights
    assert (graph.vs["name"], graph.vs[0]["colour"]) == ([(0, 1), "a", 7], "red")
    assert graph.is_directed() == network.is_directed()


def test_signs_beside_weights_are_not_ignored_silently():
    with pytest.warns(UserWarning, match="'sign'"):
        assert as_graph(nx.Graph([(0, 1, {"weight": 2, "sign": -1})])).es["weight"] == [-2]


@pytest.mark.parametrize(
    ("data", "kind", "message"),
    [
        ("edges.csv", TypeError, "read_graph"),
        (Path("edges.csv"), TypeError, "read_graph"),
        (None, TypeError, "NoneType"),
        (np.ones((4, 3)), ValueError, "square"),
        ([[0, 1], [1]], ValueError, "one length"),
        ([["a", "b"], ["c", "d"]], ValueError, "real numbers"),
        ([[0, np.inf], [1, 0]], ValueError, r"\[0, 1\] is infinite"),
        ([[0, 1], [None, 0]], ValueError, r"\[1, 0\] is NaN"),
        (np.ma.masked_equal(MATRIX, 3), ValueError, r"\[1, 1\] is NaN"),
        (pd.DataFrame(np.full((9, 3), 0.5)), ValueError, "no square matrix"),
        (pd.DataFrame(MATRIX, list("abc"), list("abd")), ValueError, "row 'c'"),
        (nx.Graph([("a", "b", {"sign": -1}), ("b", "c")]), ValueError, "'b', 'c'.*no 'sign'"),
        (nx.Graph([("a", "b", {"weight": [1]})]), ValueError, "not a finite number"),
    ],
)
def test_bad_input(data, kind, message):
    with pytest.raises(kind, match=message):
        as_graph(data)
