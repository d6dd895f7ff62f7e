"""The same data gives the same signs by every route."""

import io
import logging
import warnings

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import signed_louvain_igraph as sl
from signed_louvain_igraph._io.cells.graph_signs import signed_edges

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
WORDS = [("+", "-"), ("Activation", "Repression"), ("friend", "enemy")]
# Each gives the columns, and the options, that hold the signed weights w.
KEEPINGS = {
    "weight": lambda w, words: ({"weight": w}, {}),
    "another name": lambda w, words: ({"Weight": w, "p": np.abs(w) / 9}, {}),
    "the one signed": lambda w, words: ({"distance": 9 - w, "association": w}, {}),
    "beside its size": lambda w, words: ({"weight": np.abs(w), "r2": w**2, "x": w}, {}),
    "a sign": lambda w, words: ({"weight": np.abs(w), "sign": np.sign(w)}, {}),
    "words": lambda w, words: ({"label": np.where(w > 0, *words), "weight": np.abs(w)}, {}),
    "beside Gephi's 1": lambda w, words: ({"weight": np.ones(len(w)), "value": w}, {}),
    "named": lambda w, words: ({"weight": -w, "trust": w}, {"weight": "trust"}),
    "codes": lambda w, words: (
        {"weight": np.abs(w), "kind": np.where(w > 0, 1, 6)},
        {"signs": {"1": 1, "6": -1}},
    ),
}


def by_name(graph, weights=None):
    names, weights = graph.vs["name"], graph.es["weight"] if weights is None else weights
    return {frozenset(names[v] for v in e.tuple): w for e, w in zip(graph.es, weights, strict=True)}


def written(write, **options):
    stream = io.BytesIO()
    write(stream, **options)
    return io.BytesIO(stream.getvalue())


def triangle(**attributes):
    return igraph.Graph([(0, 1), (1, 2), (0, 2)], edge_attrs=attributes)


@pytest.mark.parametrize("keeping", KEEPINGS)
@pytest.mark.parametrize("seed", range(3))
def test_every_route_gives_the_same_graph(keeping, seed):
    rng = np.random.default_rng(seed)
    pairs = np.array(np.triu_indices(8, 1)).T[rng.permutation(28)[: rng.integers(5, 28)]]
    weights = rng.integers(1, 9, len(pairs)) / 4 * np.resize([1, -1, 1], len(pairs))
    ends = {"source": [f"v{u}" for u, _ in pairs], "target": [f"v{v}" for _, v in pairs]}
    columns, options = KEEPINGS[keeping](weights, WORDS[seed])
    lists = ends | {name: cells.tolist() for name, cells in columns.items()}
    table = pd.DataFrame(lists)
    network = nx.from_pandas_edgelist(table, edge_attr=True)
    graph = igraph.Graph.DataFrame(table, directed=False, use_vids=False)
    objects = [table, table.set_index("source"), pl.DataFrame(lists), pa.table(lists), network]
    objects += [graph, table.to_dict("records"), list(network.edges(data=True))]
    files = [written(table.to_csv), written(table.to_parquet)]
    files += [
        written(lambda stream, write=write: write(network, stream))
        for write in (nx.write_graphml, nx.write_gml)
    ]
    expected = dict(zip(map(frozenset, zip(*ends.values(), strict=True)), weights, strict=True))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        found = [by_name(sl.as_graph(data, **options)) for data in objects]
        found += [by_name(sl.read_graph(file, **options)) for file in files]
        if "signs" not in options:
            found.append(by_name(graph, signed_edges(graph, options.get("weight")).weight))
    matrix = nx.to_pandas_adjacency(
        nx.from_pandas_edgelist(table.assign(w=weights), edge_attr="w"), weight="w"
    )
    found += [by_name(sl.as_graph(matrix)), by_name(sl.read_graph(written(matrix.to_csv)))]
    assert found == [expected] * len(found)


@pytest.mark.parametrize(
    ("attributes", "weights", "warning"),
    [
        ({"correlation": [0.5, -1, -2]}, [0.5, -1, -2], "taken from 'correlation'"),
        ({"weight": [1, 2, 3], "sign": [1, -1, -1]}, [1, -2, -3], "signs in 'sign'"),
        ({"weight": [1, 2, 3], "a": ["+", "-", "-"], "b": [1, -1, -1]}, [1, -2, -3], "in 'a'"),
        ({"weight": [1, 2, 3], "lag": [5, -2, 0.3]}, [1, 2, 3], "negative values in 'lag'"),
        ({"longitude": [5, -2, 0.3]}, [1, 1, 1], "negative values in 'longitude'"),
        ({"sign": [True, False, True]}, [1, 0, 1], "may hold codes"),
        ({"is_inhibition": [0, 1, 1]}, [1, 1, 1], "may hold codes"),
    ],
)
def test_the_user_is_told(attributes, weights, warning):
    with pytest.warns(UserWarning, match=warning) as caught:
        assert signed_edges(triangle(**attributes), None).weight.tolist() == weights
    assert [entry.filename for entry in caught] == [__file__]


@pytest.mark.parametrize(
    ("attributes", "weights"),
    [
        ({}, [1, 1, 1]),
        ({"length": [3, 4, 5], "colour": ["red", "blue", "red"], "bag": [[1], {}, None]}, [1] * 3),
        ({"kind": ["friend", "colleague", "friend"], "checked": ["yes", "no", "no"]}, [1, 1, 1]),
        ({"note": ["-", "-", "late"], "weight": [1, 2, 3]}, [1, 2, 3]),
        ({"value": [3, 4, 5]}, [1, 1, 1]),
        ({"score": [3, 4, 5], "Weight": [1, 2, 3]}, [1, 1, 1]),
        ({"sign": ["+", "-", "\u2212"]}, [1, -1, -1]),
        ({"weight": [1, -2, 3], "other": [-1, -1, -1]}, [1, -2, 3]),
    ],
)
def test_plain_graphs_stay_silent(attributes, weights):
    assert signed_edges(triangle(**attributes), None).weight.tolist() == weights


def test_several_places_are_named():
    graph = triangle(trust=[1, -1, -1], liking=[-1, 1, 1])
    with pytest.raises(ValueError, match=r"'trust', 'liking'.*weights="):
        sl.find_partition(graph)
    assert sl.find_partition(graph, weights="trust").membership == [0, 0, 1]


def test_what_the_user_names_is_final():
    graph = triangle(weight=[1, 2, 3], sign=[1, -1, -1])
    assert signed_edges(graph, "weight").weight.tolist() == [1, 2, 3]
    for name, weights in (("weight", [1, 2, 3]), ("none", [1, 1, 1])):
        assert signed_edges(sl.as_graph(graph, weight=name), None).weight.tolist() == weights
    assert graph.es["weight"] == [1, 2, 3]


def test_leidenalgs_own_types_keep_their_meaning_of_no_weights():
    partition = sl.find_partition(triangle(value=[1, -1, -1]), sl.ModularityVertexPartition)
    assert partition.membership == [0, 0, 0]


@pytest.mark.parametrize(
    ("positive", "negative"),
    [
        ("activates", "inhibits"),
        ("up-regulates activity", "down-regulates quantity"),
        ("Allies", "Rivals"),
        ("trust", "distrust"),
        ("Aye", "No"),
        ("For", "Against"),
        ("->", "-|"),
        ("copresence", "mutualExclusion"),
    ],
)
def test_usual_words(positive, negative):
    rows = [("a", "b", positive), ("b", "c", negative), ("c", "d", "unknown"), ("d", "e", positive)]
    with pytest.raises(ValueError, match="row 2 has no weight"):
        sl.as_graph(rows)
    assert sl.as_graph(rows, drop_missing=True).es["weight"] == [1, -1, 1]
    sif = "".join(f"{a}\t{word}\t{b}\n" for a, b, word in rows).encode()
    assert sl.read_graph(io.BytesIO(sif), drop_missing=True).es["weight"] == [1, -1, 1]


def test_an_unmapped_value_is_missing():
    rows, signs = [("a", "b", 1.0), ("b", "c", 6.0), ("c", "d", 9.0)], {"1": 1, 6: -2}
    with pytest.raises(ValueError, match=r"row 2: 9\.0 is not among signs"):
        sl.as_graph(rows, signs=signs)
    assert sl.as_graph(rows, signs=signs, drop_missing=True).es["weight"] == [1, -2]
    assert sl.as_graph([[0, 1, 6], [1, 0, 0], [6, 0, 0]], signs=signs).es["weight"] == [1, -2]
    with pytest.raises(ValueError, match="no edge has any of the values"):
        sl.as_graph(rows, signs={"For": 1})


@pytest.mark.parametrize("signs", [[1, -1], {}, {"a": "b"}, {"a": float("nan")}])
def test_bad_signs(signs):
    with pytest.raises((TypeError, ValueError), match="signs"):
        sl.as_graph([("a", "b", "a")], signs=signs)


def test_notices_are_logged(caplog):
    with caplog.at_level(logging.INFO, "signed_louvain_igraph"):
        sl.as_graph(pd.DataFrame({"from": ["a"], "to": ["b"], "trust": [-1]}))
    assert "taken from 'trust'" in caplog.text


@pytest.mark.parametrize(
    ("data", "told"),
    [
        (np.array([[1, -0.5, 0], [-0.5, 1, 0], [0, 0, 1]]), "diagonal"),
        ([{"from": "a", "to": "b", "rating": -2, "size": 7}], "taken from 'rating'"),
        ([{"from": "a", "to": "b", "sign": -1, "strength": 7}], "not from 'strength'"),
        (triangle(correlation=[0.1, 0.2, 0.3]), "taken from 'correlation'"),
    ],
)
def test_a_notice_shows_unasked_but_once_in_a_loop(caplog, data, told):
    for _ in range(3):
        sl.as_graph(data)
    assert [(it.levelname, told in it.message) for it in caplog.records] == [("WARNING", True)]


def test_a_column_that_is_named_for_signs_is_the_first_suspect():
    table = {"source": ["a", "b"], "target": ["b", "c"], "db": ["x", "y"], "is_inhibition": [0, 1]}
    with pytest.warns(UserWarning, match="'is_inhibition' may hold codes"):
        sl.as_graph(pd.DataFrame(table))


def test_signs_are_not_taken_for_vertices():
    table = {"edge name": ["a-b", "b-c"], "interaction": ["pos", "neg"], "weight": [1, 2]}
    with pytest.raises(ValueError, match="hold the vertices"):
        sl.as_graph(pd.DataFrame(table))


def test_a_melted_matrix_without_labels():
    matrix = pd.DataFrame([[1, 0.5, -0.2], [0.5, 1, 0.1], [-0.2, 0.1, 1]])
    assert by_name(sl.as_graph(matrix.reset_index().melt("index"))) == by_name(sl.as_graph(matrix))


def test_three_numbered_edges_are_no_matrix():
    rows = [[1, 2, 1], [2, 3, -1], [3, 1, 1]]
    assert sl.as_graph(pd.DataFrame(rows, columns=["u", "v", "trust"])).es["weight"] == [1, -1, 1]
    assert sl.as_graph(pd.DataFrame(rows, columns=["x1", "x2", "x3"])).vs["name"][0] == "x1"


TABLE = pd.DataFrame({"source": list("abc"), "target": list("bca"), "weight": [1, -2, -3]})
GROUPS = TABLE.groupby(["source", "target"])


@pytest.mark.parametrize(
    "data",
    [
        GROUPS.agg({"weight": ["sum"]}).reset_index(),
        GROUPS.sum(),
        GROUPS["weight"].sum(),
        TABLE.set_axis(["who", "whom", "trust"], axis=1).set_index("who"),
        TABLE.set_index("source").rename_axis(None).assign(count=[7, 8, 9]),
        TABLE.set_axis(["x", "y", "z"], axis=0).set_axis(["who", "whom", "trust"], axis=1),
        TABLE.to_records(index=False),
        list(TABLE.itertuples(index=False)),
        list(TABLE.itertuples(index=False, name=None)),
        TABLE.to_numpy().tolist(),
    ],
)
def test_tables_as_pandas_leaves_them(data):
    assert by_name(sl.as_graph(data)) == by_name(sl.as_graph(TABLE))


def test_what_networkx_leaves_unsaid():
    network = nx.Graph([(0, 1, {"weight": -2}), (1, 2)])
    network.nodes[0]["name"] = "Ann"
    graph = sl.as_graph(network)
    assert (graph.es["weight"], graph.vs["name"]) == ([-2, 1], [0, 1, 2])
    assert graph.vs["original_name"] == ["Ann", None, None]


@pytest.mark.parametrize("call", [sl.as_graph, sl.read_graph, sl.read_layers])
def test_a_misspelt_keyword_names_the_call_and_the_nearest(call):
    with pytest.raises(TypeError, match=rf"{call.__name__}\(\).*'wieght'.*'weight'"):
        call("anything", wieght=1)
