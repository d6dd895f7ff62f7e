"""Cells and names that look like one thing, and are another."""

import igraph
import numpy as np
import pandas as pd
import pytest
from reading import edges_of, read

import signed_louvain_igraph as sl

ROWS = "Ann,Bob,1\nBob,Cy,-1\n"


@pytest.mark.parametrize(
    "header",
    ["source,target,2020", "source,target,0", "from,to,neg", "level_0,level_1,0", "who,whom,1999"],
)
def test_a_header_with_a_number_or_a_sign(header):
    assert edges_of(read(f"{header}\n{ROWS}")[0]) == {"Ann-Bob": 1, "Bob-Cy": -1}


@pytest.mark.parametrize(
    "text",
    [
        "sender1,receiver1,-1,2020\nsender2,receiver2,1,2020\n",
        "sender1,receiver1,enemy\nAnn,receiver1,friend\n",
        "source,target,-1\nsource,pump,1\n",
        "target,-1,source\nsource,1,pump\n",
    ],
)
def test_vertices_that_are_named_like_a_header(text):
    assert read(text)[0].es["weight"] == [-1, 1]


@pytest.mark.parametrize(
    ("word", "weight"),
    [
        ("activation_indirect effect", 1),
        ("activation_phosphorylation", 1),
        ("binding/association_inhibition", -1),
        ("up-regulates activity", 1),
        ("down-regulates quantity by repression", -1),
        ("negative regulation of activation", -1),
        ("activation_inhibition", None),
        ("positive/negative", None),
        ("no_inhibition", None),
        ("T cell activation", None),
        ("inhibitor_activator", None),
    ],
)
def test_joined_words(word, weight):
    rows = [("a", "b", "activation"), ("b", "c", "inhibition"), ("c", "d", word)]
    assert edges_of(sl.as_graph(rows, drop_missing=True)).get("c-d") == weight


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("is_weighted", [False, True])
@pytest.mark.parametrize(
    "attributes",
    [
        {"curved": -0.2},
        {"curved": [-1, 1] * 39},
        {"log_p": np.linspace(-9, -1, 78).tolist()},
        {"dx": np.linspace(-1, 1, 78).tolist(), "dy": np.linspace(2, -3, 78).tolist()},
        {"label_angle": [-0.5, 0.5] * 39},
    ],
    ids=lambda it: "-".join(it),
)
def test_drawing_attributes_are_no_signs(attributes, is_weighted):
    graph = igraph.Graph.Famous("Zachary")
    if is_weighted:
        graph.es["weight"] = [1, 2] * 39
    expected = sl.find_partition(graph, seed=0)
    for name, values in attributes.items():
        graph.es[name] = values
    assert sl.find_partition(graph, seed=0).quality() == expected.quality()
    assert sl.as_graph(graph) is graph
    name = next(iter(attributes))
    assert min(sl.as_graph(graph, weight=name).es["weight"]) < 0


def test_a_column_called_y_beside_an_end_called_x_is_no_coordinate():
    assert edges_of(read(f"x,z,y\n{ROWS}")[0]) == {"Ann-Bob": 1, "Bob-Cy": -1}


@pytest.mark.parametrize("energies", [[-1, -1], [-2.5, -5]])
def test_a_name_that_is_all_negative_does_not_override_the_weight(energies):
    table = pd.DataFrame({"from": [1, 2], "to": [2, 3], "weight": [1, 2], "energy": energies})
    with pytest.warns(UserWarning, match="negative values in 'energy'"):
        assert sl.as_graph(table).es["weight"] == [1, 2]


@pytest.mark.parametrize("diagonal", [-1, 0.5])
def test_self_regulation_stays(diagonal):
    matrix = np.array([[0, 2, 0], [-2, 0, 3], [1, 0, 0]]) + diagonal * np.eye(3)
    graph = sl.as_graph(matrix, directed=True)
    assert graph.get_adjacency(attribute="weight").data == matrix.tolist()


def test_the_diagonal_of_a_negated_precision_matrix_goes():
    matrix = -np.linalg.inv(np.cov(np.random.default_rng(0).normal(size=(6, 30))))
    melted = [(a, b, matrix[a, b]) for a in range(6) for b in range(6)]
    for data in (matrix, (matrix + matrix.T) / 2, melted):
        assert sl.as_graph(data).es["weight"] == pytest.approx(matrix[np.triu_indices(6, 1)])


@pytest.mark.parametrize("diagonal", [None, 1, 0])
def test_a_constant_variable_is_an_isolated_vertex(diagonal):
    matrix = pd.DataFrame({"a": [1, 2, 3], "k": 7, "b": [3, 2, 1], "c": [1, 3, 2]}).corr()
    if diagonal is not None:
        matrix = matrix.mask(np.eye(4, dtype=bool), diagonal)
    graph, report = read(matrix.to_csv())
    assert graph.degree() == sl.as_graph(matrix).degree() == [2, 0, 2, 2]
    assert any("isolated: 'k'" in notice for notice in report.notices)


def test_ids_in_an_array_of_floats_are_in_order():
    rows = np.array([[2, 0, 0.5], [3, 1, -1.5], [0, 1, 2], [2, 3, 1]])
    assert sl.as_graph(rows, source=1, target=2).vs["name"] == [0, 1, 2, 3]
    np.savetxt("rows.txt", rows)
    assert list(map(float, sl.read_graph("rows.txt").vs["name"])) == [0, 1, 2, 3]


def test_positive_measurements_are_not_called_codes():
    (warning,) = read("a,b,0.3\nb,c,1.7\n")[1].warnings
    assert warning == "the network has no negative edge"


@pytest.mark.parametrize("count", [3, 4, 5])
def test_edges_whose_rows_and_columns_pandas_numbered(count):
    rows = [("a", "b", 0.5), ("b", "c", -3), ("a", "c", 2), ("a", "d", 1), ("c", "d", 1)][:count]
    text = pd.DataFrame(rows).to_csv()
    with pytest.raises(ValueError, match="a header or an edge"):
        read(text)
    assert edges_of(read(text, header=True)[0]) == {f"{a}-{b}": weight for a, b, weight in rows}
