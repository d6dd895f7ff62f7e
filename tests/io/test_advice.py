"""Whoever follows the advice of a message gets the right graph.

The cases of `test_an_error_names_the_option_that_resolves_it` are not repeated here.
"""

import io
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from reading import advised, edges_of, read

import signed_louvain_igraph as sl
from signed_louvain_igraph._core.by_name import names_of
from signed_louvain_igraph._core.messages import Keyword, spelled
from signed_louvain_igraph._io import load_graph, load_layers, load_samples

RIGHT = {"ab": 1, "bc": -1}
PAJEK = "*Vertices 3\n1 a\n2 b\n3 c\n"
MATRIX = ",a,b,c\na,{},1,0\nb,1,{},-1\nc,0,-1,{}\n"
NUMBERED = {"12": 1, "23": -1}
LOOPS = nx.Graph([("a", "b", {"weight": 1}), ("b", "c", {"weight": -1})])
LOOPS.add_weighted_edges_from((v, v, 1) for v in "abc")
INFINITE = nx.compose(LOOPS, nx.Graph([("a", "a", {"weight": np.inf})]))


def stream(text):
    return io.BytesIO(text.encode() if isinstance(text, str) else text)


def attempt(data, **options):
    """The edges by name, or None, and the options that the messages name."""
    edges, messages = None, []
    try:
        if isinstance(data, str | bytes):
            graph, report = load_graph(stream(data), **options)
            messages = report.notices
        else:
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                graph = sl.as_graph(data, **options)
            messages = [entry.message for entry in caught]
        names = names_of(graph)
        edges = {f"{names[e.source]}{names[e.target]}": e["weight"] for e in graph.es}
    except ValueError as error:
        messages = [error]
    named = []
    for message in messages:
        spelled(message, lambda keyword: str(named.append(keyword)))
    return edges, named


@pytest.mark.parametrize(
    ("data", "advised", "edges"),
    [
        ("from,to,type\na,b,1\nb,c,2\n", {"signs": {1: 1, 2: -1}}, RIGHT),
        ("a b 1\nb c 6\n", {"signs": {1: 1, 6: -1}}, RIGHT),
        ("a pp b\nb pd c\n", {"signs": {"pp": 1, "pd": -1}}, RIGHT),
        ("a,b,kin\nb,c,foe\nb,c,foe\n", {"signs": {"kin": 1, "foe": -0.5}}, RIGHT),
        ("a,b,ally\nb,c,foe\nc,a,kin\n", {"drop_missing": True}, RIGHT),
        ("a,b,x\nb,c,y2\n", {"weight": "none"}, {"ab": 1, "bc": 1}),
        ("from,to,p,q\na,b,1,2\n", {"weight": "none"}, {"ab": 1}),
        ("from,to,p,q\na,b,1,-1\nb,c,-1,1\n", {"weight": "p"}, RIGHT),
        ("from,to,weight,lag\na,b,2,1\nb,c,1,-5\n", {"weight": "lag"}, {"ab": 1, "bc": -5}),
        ("from,to,weight,sign\na,b,2,1\nb,c,3,-1\n", {"weight": "sign"}, RIGHT),
        ("from,to,n,trust\na,b,2,1\nb,c,3,-1\n", {"weight": "n"}, {"ab": 2, "bc": 3}),
        ("from,to,weight,year\na,b,2,5\n", {"weight": "year"}, {"ab": 5}),
        ("from,to,sign\na,b,1\nb,c,-1\nSource: survey\n", {"drop_missing": True}, RIGHT),
        ("from,to,sign\na,b,1\nb,c,-1\nc,#N/A,1\n", {"drop_missing": True}, RIGHT),
        ("from,to,sign\na,b,1\n#\N{FIRE},b,-1\n", {"comment": "none"}, {"ab": 1, "b#\N{FIRE}": -1}),
        ("from,to\n", {"header": False}, {"fromto": 1}),
        ("a,x:b:1\nb:a,x:0\na,x:b:0\nb:c,y,z:-1", {"delimiter": ":"}, {"a,xb": 1, "bc,y,z": -1}),
        ("3 3\n1 2 1\n2 3 -1\n", {"skip_lines": 1}, NUMBERED),
        ("%%MatrixMarket\n3 3 2\n1 2 1\n2 3 -1\n", {"skip_lines": 2}, NUMBERED),
        ("graph{ b 1\n", {"format": "edges"}, {"graph{b": 1}),
        ("From,To,Type,Sign\na,b,Directed,1\nb,c,Undirected,-1\n", {"directed": False}, RIGHT),
        ("a,b,1\nb,c,-1\n".encode("utf-32-le"), {"encoding": "utf-32-le"}, RIGHT),
        (
            b'<?xml encoding="x-y"?>' + "".join(nx.generate_graphml(nx.Graph(["ab"]))).encode(),
            {"encoding": "ascii"},
            {"ab": 1},
        ),
        (MATRIX.format(1, 1, 1), {"keep_diagonal": True}, {**RIGHT, "aa": 1, "bb": 1, "cc": 1}),
        (MATRIX.format("inf", 0, 0), {"keep_diagonal": False}, RIGHT),
        (MATRIX.format("NA", 0, 0), {"drop_missing": True}, RIGHT),
        (
            MATRIX.format(0, 0, 0).replace("\nb,", "\nbee,"),
            {"skip_lines": 1},
            {"abee": 1, "beec": -1},
        ),
        (",a,b,c\na,0,1,0\nb,0,0,-1\nc,0,0,0\n", {"directed": False}, RIGHT),
        ("1 2 1 0 0 0 0\n2 3 -1 0 0 0 0\n", {"format": "edges"}, NUMBERED),
        ("2 1 0\n0 2 1\n0 0 2\n", {"format": "matrix"}, {"01": 1, "12": 1}),
        ("a,a,NA\nb,b,0\nc,c,0\na,b,1\nb,c,-1\n", {"drop_missing": True}, RIGHT),
        (PAJEK + '*Edges :1 "p"\n1 2\n*Edges :2 "q"\n2 3\n', {"signs": {"p": 1, "q": -1}}, RIGHT),
        (f"*Network x\n{PAJEK}*Network y\n{PAJEK}*Edges\n1 2\n2 3 -1", {"network": "y"}, RIGHT),
        (LOOPS, {"keep_diagonal": False}, RIGHT),
        (INFINITE, {"keep_diagonal": False}, RIGHT),
        ("\n".join(nx.generate_graphml(LOOPS)), {"keep_diagonal": False}, RIGHT),
        (np.array([[1, 2, 1], [2, 3, -1]]), {"source": 1, "target": 2}, NUMBERED),
        ([(1, 2, 1), (2, 3, -1), (1, 3, 0)], {"source": 1, "target": 2}, NUMBERED),
        (
            pd.DataFrame({"s": [1.0, -1], "x": [1.5, 2.5], "y": [2.5, 3.5]}),
            {"source": "x", "target": "y"},
            {"1.52.5": 1, "2.53.5": -1},
        ),
    ],
    ids=lambda value: "-".join(value) if isinstance(value, dict) else "",
)
def test_advice(data, advised, edges):
    _, named = attempt(data)
    for name, value in advised.items():
        assert Keyword(name) in named or Keyword(name, value) in named
    assert attempt(data, **advised)[0] == edges


def test_advice_on_a_decimal_mark():
    text = "a;b;1.5\nb;c;-1\n"
    assert Keyword("decimal") in attempt(text, decimal=",")[1]
    assert attempt(text, decimal=".")[0] == {"ab": 1.5, "bc": -1}


@pytest.mark.parametrize(
    ("text", "layer"),
    [
        ("wave,from,to,sign\n1,a,b,1\n2,b,c,-1\n", "wave"),
        ("1 a b 1\n2 b c -1\n", 1),
        (PAJEK + "*Edges\n1 2 1 [1]\n2 3 -1 [2]\n", "time"),
        (PAJEK + "*Edges :1\n1 2\n*Edges :2\n2 3 -1\n", "relation"),
        (f"*Network 1\n{PAJEK}*Edges\n1 2\n*Network 2\n{PAJEK}*Edges\n2 3 -1", ...),
    ],
)
def test_advice_to_read_layers(text, layer):
    assert Keyword("read_layers", layer) in attempt(text)[1]
    layers, _ = load_layers(stream(text), None if layer is ... else layer)
    assert {label: graph.es["weight"] for label, graph in layers.items()} == {"1": [1], "2": [-1]}


@pytest.mark.parametrize("columns", [4, 7])
def test_advice_to_correlate(columns):
    votes = np.random.default_rng(0).choice([1, -1], size=(9, columns))
    table = pd.DataFrame(votes, list("ABCDEFGHI"), [f"bill{i + 1}" for i in range(columns)])
    text = table.to_csv(index_label="member")
    for data in (text, table, votes):
        assert Keyword("correlate", "rows") in attempt(data)[1]
    assert np.array_equal(load_samples(stream(text)).values, votes)


def test_an_entry_point_points_to_as_graph():
    matrix = np.array([[0, 1, np.nan], [1, 0, -1], [np.nan, -1, 0]])
    with pytest.raises(ValueError, match=r"as_graph\(data, drop_missing=True\)"):
        sl.find_partition(matrix)
    assert sl.find_partition(sl.as_graph(matrix, drop_missing=True)).membership == [0, 0, 1]


def test_advice_to_name_the_column_of_layers():
    text = "t,from,to,sign\n1,a,b,-1\n"
    with pytest.raises(ValueError, match="layer="):
        load_layers(stream(text), None)
    assert load_layers(stream(text), "t")[0]["1"].es["weight"] == [-1]


def test_advice_to_give_a_position():
    text = "from,to,x,x\na,b,5,1\nb,c,6,-1\n"
    assert attempt(text, weight="x") == (None, [Keyword("weight", "x")])
    assert attempt(text, weight=4)[0] == RIGHT


def test_advice_to_pick_a_table_to_correlate(tmp_path):
    np.savez(tmp_path / "two.npz", x=np.ones((3, 2)), y=np.ones((4, 2)))
    with pytest.raises(ValueError, match="network="):
        load_samples(tmp_path / "two.npz")
    assert load_samples(tmp_path / "two.npz", network="y").values.shape == (4, 2)


@pytest.mark.parametrize(
    "top", ["vertices: 3 edges: 2\n", "@field x\n" * 150], ids=["wide title", "long preamble"]
)
def test_skipping_what_stands_above_a_table(top):
    text = top + "1 2 1\n2 3 -1\n"
    with pytest.raises(ValueError, match="were expected") as caught:
        read(text)
    assert attempt(text, **advised(caught.value))[0] == NUMBERED


def test_writing_the_diagonal_into_a_triangle_that_lacks_it():
    rows = ["-.1", ".3 -.2", ".2 -.4 .6"]
    (warning,) = read("\n".join(rows))[1].warnings
    assert "as 4 zeros" in warning
    graph, report = read("\n".join(f"{row} 0" for row in ["", *rows]))
    expected = {"0-1": -0.1, "0-2": 0.3, "1-2": -0.2, "0-3": 0.2, "1-3": -0.4, "2-3": 0.6}
    assert (edges_of(graph), report.warnings) == (expected, [])
