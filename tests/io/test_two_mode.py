"""Two-mode networks: the kinds stay apart, and modularity is Barber's."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
from reading import advised, edges_of, read, stream

import signed_louvain_igraph as sl
from signed_louvain_igraph._cli import main

VOTES = "voter,item,vote\n1,1,1\n1,2,-1\n2,1,1\n2,2,-1\n3,1,-1\n3,2,1\n"
CELLS = np.array([[1, -1], [1, -1], [-1, 1]])
ARCS = [(0, 3), (0, 4), (1, 3), (1, 4), (2, 3), (2, 4)]
TYPES = [False, False, False, True, True]


def assert_is_the_network(graph):
    assert graph.is_directed()
    assert (graph.get_edgelist(), graph.es["weight"]) == (ARCS, CELLS.ravel().tolist())
    assert graph.vs["type"] == TYPES
    assert "name" not in graph.vertex_attributes() or len(set(graph.vs["name"])) == 5


def test_an_edge_list():
    for graph in (
        read(VOTES, two_mode=True)[0],
        sl.as_graph(pd.read_csv(stream(VOTES)), two_mode=True),
    ):
        assert_is_the_network(graph)
        assert graph.vs["name"] == ["voter 1", "voter 2", "voter 3", "item 1", "item 2"]
        assert graph.vs["kind"] == ["voter"] * 3 + ["item"] * 2
    rows = VOTES.partition("\n")[2]
    assert_is_the_network(read(rows, two_mode=True)[0])
    assert_is_the_network(read("% bip signed\n" + rows.replace(",", " "), two_mode=True)[0])
    array = np.loadtxt(stream(rows), delimiter=",")
    assert_is_the_network(sl.as_graph(array, source=1, target=2, two_mode=True))
    assert_is_the_network(sl.as_graph(list(map(tuple, array.tolist())), two_mode=True))


def test_names_that_differ_stay_as_typed():
    graph, _ = read("who,bill,vote\nAnn,tax,yea\nBob,tax,nay\n", two_mode=True)
    assert edges_of(graph) == {"Ann-tax": 1, "Bob-tax": -1}


def test_a_matrix():
    frame = pd.DataFrame(CELLS, ["Ann", "Bob", "Cy"], ["tax", "war"])
    scipy.io.mmwrite("votes.mtx", scipy.sparse.coo_matrix(CELLS))
    np.save("votes.npy", CELLS)
    words = frame.map(lambda it: "yea" if it > 0 else "nay") if hasattr(frame, "map") else frame
    for data in (CELLS, CELLS.tolist(), scipy.sparse.csr_matrix(CELLS), frame, pd.DataFrame(CELLS)):
        assert_is_the_network(sl.as_graph(data, two_mode=True))
    for file in (stream(frame.to_csv()), stream(words.to_csv()), "votes.mtx", "votes.npy"):
        assert_is_the_network(sl.read_graph(file, two_mode=True))
    graph = sl.as_graph(frame.assign(age=40), two_mode=True, drop_columns="age")
    assert graph.vs["name"] == ["Ann", "Bob", "Cy", "tax", "war"]


def test_a_square_matrix_has_no_diagonal():
    graph = sl.as_graph(np.eye(3) - np.eye(3)[::-1] / 2, two_mode=True)
    assert (graph.vcount(), graph.ecount(), any(graph.is_loop())) == (6, 5, False)


@pytest.mark.parametrize("attribute", ["type", "bipartite"])
def test_a_graph_with_its_kinds(attribute):
    graph = igraph.Graph(ARCS, edge_attrs={"weight": CELLS.ravel().tolist()})
    graph.vs[attribute] = TYPES if attribute == "type" else list(map(int, TYPES))
    graph.write_graphml("votes.graphml")
    assert_is_the_network(sl.as_graph(graph, two_mode=True))
    assert_is_the_network(sl.as_graph(graph.to_networkx(), two_mode=True))
    assert_is_the_network(sl.read_graph("votes.graphml", two_mode=True))
    assert not graph.is_directed()
    reordered = graph.permute_vertices([4, 3, 2, 1, 0])
    assert {source for source, _ in sl.as_graph(reordered, two_mode=True).get_edgelist()} == {
        2,
        3,
        4,
    }


def test_what_cannot_be_two_mode_is_refused():
    with pytest.raises(ValueError, match="are of one"):
        sl.as_graph(nx.complete_graph(3), two_mode=True)
    with pytest.raises(ValueError, match="directed does not apply"):
        read(VOTES, two_mode=True, directed=False)
    with pytest.raises(ValueError, match="drop_missing"):
        read(VOTES + "3,3,\n", two_mode=True)


@pytest.mark.parametrize("seed", range(3))
def test_modularity_is_barbers(seed):
    rng = np.random.default_rng(seed)
    cells = rng.choice([-2, -1, 0, 1, 3], size=(7, 5))
    labels = rng.integers(3, size=12)
    together = labels[:7, None] == labels[7:]

    def unnormalised(layer):
        return ((layer - np.outer(layer.sum(1), layer.sum(0)) / layer.sum()) * together).sum()

    expected = (unnormalised(cells.clip(0)) - unnormalised((-cells).clip(0))) / abs(cells).sum()
    graph = sl.as_graph(cells, two_mode=True)
    partition = sl.SignedModularityVertexPartition(graph, labels.tolist())
    assert partition.quality() == pytest.approx(expected)


def test_density_is_a_share_of_the_pairs_between_the_kinds():
    cells = np.random.default_rng(0).normal(size=(20, 40))
    graph = sl.as_graph(cells, two_mode=True)
    for data in (cells, graph):
        assert sl.as_graph(data, two_mode=True, density=0.1).ecount() == 80


def test_a_matrix_with_numbered_rows_and_a_column_of_text():
    text = "member,party,1,2\n7,L,1,-1\n3,L,1,-1\n5,R,-1,1\n"
    assert_is_the_network(read(text, two_mode=True, source="member", drop_columns="party")[0])


def test_the_command_shows_the_kinds(tmp_path, capsys):
    (tmp_path / "votes.csv").write_text(VOTES)
    assert main(["votes.csv", "--two-mode", "--seed", "1", "--vertex-table", "roles.csv"]) == 0
    result = pd.read_csv(stream(capsys.readouterr().out), index_col="node")
    assert result["kind"].tolist() == pd.read_csv("roles.csv")["kind"].tolist()
    assert result["kind"].tolist() == ["voter"] * 3 + ["item"] * 2
    assert result["community"].tolist() == [0, 0, 1, 0, 1]


def test_times_keep_the_kinds(tmp_path, capsys):
    (tmp_path / "votes.csv").write_text("year,voter,item,vote\n1,1,1,1\n1,2,1,-1\n2,2,2,1\n")
    assert main(["votes.csv", "--two-mode", "--time", "year"]) == 0
    result = pd.read_csv(stream(capsys.readouterr().out))
    assert result["node"].tolist() == ["voter 1", "voter 2", "item 1", "voter 2", "item 2"]
    assert result["kind"].tolist() == ["voter", "voter", "item", "voter", "item"]


def ratings(header, users, items, seed, loops=True):
    rng = np.random.default_rng(seed)
    cells = rng.choice([-1, 0, 1], size=(users, items), p=[0.15, 0.7, 0.15])
    rows = np.argwhere(cells * (loops | ~np.eye(users, items, dtype=bool)))
    return header + "".join(f"{a + 1},{b + 1},{cells[a, b]}\n" for a, b in rows)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("header", "users", "items"),
    [("user_id,item_id,rating\n", 40, 40), ("from,to,sign\n", 80, 30), ("", 30, 80)],
)
def test_shared_ids_get_a_warning_whose_advice_works(header, users, items, seed):
    text = ratings(header, users, items, seed)
    (warning,) = read(text)[1].warnings
    graph, report = read(text, **advised(warning))
    assert (graph.vcount(), report.warnings) == (users + items, [])


@pytest.mark.parametrize(
    "text",
    [
        ratings("voter,candidate,vote\n", 40, 40, 0, loops=False),
        ratings("voter,candidate,vote\n", 80, 30, 0, loops=False),
        ratings("truster,trustee,sign\n", 40, 40, 0),
        ratings("", 40, 40, 0),
        "voter,bill,vote\n1,101,1\n2,101,-1\n",
    ],
    ids=range(5),
)
def test_one_kind_of_vertex_gets_no_warning(text):
    assert read(text)[1].warnings == []


def test_ratings_that_could_be_ids_are_refused_with_advice_that_works():
    text = "user,Alien,Brazil,Casablanca\nAnn,5,3,-1\nBob,2,4,1\n"
    with pytest.raises(ValueError, match="if it is a matrix") as caught:
        read(text, two_mode=True)
    graph, _ = read(text, two_mode=True, **advised(caught.value))
    assert graph.es["weight"] == [5, 3, -1, 2, 4, 1]


def test_a_matrix_that_repeats_a_label():
    with pytest.raises(ValueError, match="more than one column has the name 'b1'"):
        read("voter,b1,b1,b3\nA,1,-1,1\nB,-1,1,1\n", two_mode=True)
