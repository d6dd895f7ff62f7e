"""GEXF as its primer describes it, and as networkx writes and reads it."""

import io
import sys

import networkx as nx
import numpy as np
import pytest

from signed_louvain_igraph._io import limits, load_graph, load_layers

NODES = '<node id="a"/><node id="b"/><node id="c"/>'
SUMMED = (
    "the edges of every time were summed; to keep them apart, use read_layers with layer='time'"
)


def gexf(edges, declared="", nodes=NODES, graph=""):
    text = f"""<gexf xmlns="http://gexf.net/1.3"><meta><graph/></meta><graph {graph}>{declared}
    <nodes>{nodes}</nodes><edges>{edges}</edges></graph></gexf>"""
    return io.BytesIO(text.encode())


def declare(title, type_, default=None, of="edge"):
    inside = "" if default is None else f"<default>{default}</default>"
    attribute = f'<attribute id="{title[0]}" title="{title}" type="{type_}">{inside}</attribute>'
    return f'<attributes class="{of}">{attribute}</attributes>'


def edge(ends, own="", values=(), spells=()):
    """`values` holds the id of an attribute, its value and its times."""
    values = "".join(f'<attvalue for="{id_}" value="{it}" {when}/>' for id_, it, when in values)
    spells = "".join(f"<spell {when}/>" for when in spells)
    inside = f"<attvalues>{values}</attvalues><spells>{spells}</spells>"
    return f'<edge source="{ends[0]}" target="{ends[1]}" {own}>{inside}</edge>'


def by_name(graph):
    names = graph.vs["name"]
    return {names[it.source] + names[it.target]: it["weight"] for it in graph.es}


def read(*parts, **keywords):
    return by_name(load_graph(gexf(*parts, **keywords))[0])


def layers(*parts, **keywords):
    graphs, _ = load_layers(gexf(*parts, **keywords))
    return [(label, by_name(graph)) for label, graph in graphs.items()]


@pytest.mark.parametrize("version", ["1.1draft", "1.2draft"])
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_what_networkx_writes(kind, version, monkeypatch):
    rng, network = np.random.default_rng(0), kind()
    for v in rng.permutation(9).tolist():
        network.add_node(f"R&D <{v}>", age=v, share=v / 4, is_even=v % 2 == 0, town=f"Ö{v}")
    network.add_node("bare")
    for ends in rng.choice(list(network), (30, 2)).tolist():
        network.add_edge(*ends, weight=float(rng.normal()), note="x")
    nx.write_gexf(network, file := io.BytesIO(), version=version)
    expected = nx.read_gexf(io.BytesIO(file.getvalue()))
    monkeypatch.setitem(sys.modules, "networkx", None)
    graph, report = load_graph(io.BytesIO(file.getvalue()))
    monkeypatch.undo()
    assert (graph.vs["name"], graph.is_directed()) == (list(expected), expected.is_directed())
    for name in ("age", "share", "is_even", "town", "label"):
        assert graph.vs[name] == [value for _, value in expected.nodes(data=name)]
    found = np.array(graph.get_adjacency(attribute="weight").data)
    assert found == pytest.approx(nx.to_numpy_array(expected))
    assert report.ignored_columns == ["note"]


def test_changing_values_that_networkx_writes():
    network = nx.Graph([("a", "b", {"value": [(2.0, 1, 2), (-3.0, 3, 4)]})])
    network.add_node("a", size=[(1, 1, 2), (5, 3, 4)], name=[("x", 1, 2)], start=1)
    nx.write_gexf(network, file := io.BytesIO())
    graphs, _ = load_layers(io.BytesIO(file.getvalue()))
    assert [graph.es["weight"] for graph in graphs.values()] == [[2], [2], [-3], [-3]]
    assert graphs["1"].vs["name"] == ["a", "b"]
    assert graphs["1"].vs["size"] == [[(1, 1, 2), (5, 3, 4)], None]
    assert graphs["1"].vs["start"] == [1, None]


def test_defaults():
    edges = edge("ab") + edge("bc", values=[("s", -1, "")])
    declared = declare("sign", "integer", 1) + declare("safe", "boolean", "true", of="node")
    graph, _ = load_graph(gexf(edges, declared))
    assert (by_name(graph), graph.vs["safe"]) == ({"ab": 1, "bc": -1}, [True] * 3)
    edges = edge("ab") + edge("bc", 'weight="3"')
    assert read(edges, declare("weight", "double", -2)) == {"ab": -2, "bc": 3}
    assert read(edges) == {"ab": 1, "bc": 3}


@pytest.mark.parametrize("name", ["kind", "label", "type"])
def test_signs_among_an_edge_s_own_attributes(name):
    edges = edge("ba", f'{name}="friend"') + edge("bc", f'{name}="enemy"')
    assert read(edges, graph='defaultedgetype="directed"') == {"ba": 1, "bc": -1}
    assert list(load_layers(gexf(edges), name)[0]) == ["friend", "enemy"]


def test_directions():
    edges = edge("ba", 'type="Directed" weight="-1"') + edge("bc", 'type="mutual"') + edge("ac")
    assert read(edges) == {"ba": -1, "bc": 1, "cb": 1, "ac": 1, "ca": 1}
    assert not load_graph(gexf(edge("ab"), graph='defaultedgetype="mutual"'))[0].is_directed()


def test_nodes_and_edges_inside_a_node():
    inner = '<nodes><node id="b"/><node id="c"><parents><parent for="d"/></parents></node></nodes>'
    inner += "<edges>" + edge("bc", 'weight="-1"') + "</edges>"
    nodes = f"""<node id="a">{inner}<attvalues><attvalue for="n" value="7"/></attvalues></node>
    <node id="d" pid="c"/>"""
    graph, _ = load_graph(gexf(edge("ad"), declare("n", "short", of="node"), nodes))
    assert by_name(graph) == {"bc": -1, "ad": 1}
    assert graph.vs["name"] == ["b", "c", "a", "d"]
    assert graph.vs["pid"] == ["a", "a", None, "c"]
    assert graph.vs["n"] == [None, None, 7, None]
    assert graph.vs["parents"] == [None, ["d"], None, None]


@pytest.mark.parametrize(
    ("type_", "value"),
    [("short", 3), ("char", "x"), ("listinteger", "[1, 2]"), ("anyURI", "a:b"), ("double", "n/a")],
)
def test_an_unused_attribute_of_any_type(type_, value):
    edges = edge("ab", 'weight="-1"', [("x", value, "")])
    assert read(edges, declare("x", type_)) == {"ab": -1}


@pytest.mark.parametrize(
    ("own", "spells", "times"),
    [
        ('start="2" end="3"', [], "23"),
        ('start="3"', [], "34"),
        ('start="-Infinity" end="2"', [], "12"),
        ('startopen="1" endopen="4"', [], "23"),
        ('startopen="2" endopen="3"', [], "2"),
        ('endopen="1"', [], "1"),
        ('timestamp="2.0"', [], "2"),
        ('timestamps="&lt;[1, 3]>"', [], "13"),
        ('intervals="&lt;[1, 2); [3, Infinity]>"', [], "134"),
        ('timestamp="2"', ['end="1"', 'start="4"'], "14"),
        ("", ['start="1" end="3"', 'start="2" end="3"'], "123"),
        ("", [""], "1234"),
        ("", [], "1234"),
    ],
)
def test_when_an_edge_exists(own, spells, times):
    edges = edge("ab", 'timestamps="[4, 3, 2, 1]"') + edge("bc", f'weight="-1" {own}', (), spells)
    assert layers(edges) == [(t, {"ab": 1} | ({"bc": -1} if t in times else {})) for t in "1234"]
    graph, report = load_graph(gexf(edges))
    assert (by_name(graph), report.notices) == ({"ab": 1, "bc": -1}, [SUMMED])


@pytest.mark.parametrize(
    ("early", "late", "labels"),
    [
        ("9", "10.5", None),
        ("2019-12-31", "2020-01-01", None),
        ("2020-01-01T09:00:00", "2020-01-01T10:00:00.5", None),
        ("1600000000000000001", "1600000000000000002", None),
        (
            *("2020-01-01T12:00:00+03:30", "2020-01-01T09:00:00-01:00"),
            ["2020-01-01T08:30:00Z", "2020-01-01T10:00:00Z"],
        ),
    ],
)
def test_times_are_put_in_order(early, late, labels):
    found = layers(edge("ab", f'start="{late}"') + edge("bc", f'weight="-1" end="{early}"'))
    assert found == list(zip(labels or [early, late], [{"bc": -1}, {"ab": 1}], strict=True))


def test_an_edge_without_times_exists_while_its_ends_do():
    nodes = """<node id="a" start="2"/><node id="b"/>
    <node id="c"><slices><slice end="1"/></slices></node>"""
    found = layers(edge("ab") + edge("bc", 'weight="-1"'), nodes=nodes)
    assert found == [("1", {"bc": -1}), ("2", {"ab": 1})]


@pytest.mark.parametrize(
    ("first", "second", "weights"),
    [
        ('start="1" end="2"', 'start="2" end="3"', [2, -3, -3]),
        ('start="1"', 'start="3"', [2, 2, -3]),
        ('end="1"', 'start="1"', [-3, -3, -3]),
        ('timestamp="1"', 'timestamp="3"', [2, None, -3]),
        ("", 'timestamp="2"', [2, -3, 2]),
    ],
)
@pytest.mark.parametrize("id_", ["W", "weight"])
def test_a_changing_weight(first, second, weights, id_):
    edges = edge("ab", 'weight="9"', [(id_, 2, first), (id_, -3, second)])
    parts = edges + edge("bc", 'timestamps="[1, 2, 3]"'), declare("Weight", "float")
    assert [found.get("ab") for _, found in layers(*parts)] == weights
    graph, report = load_graph(gexf(*parts))
    assert by_name(graph) == {"ab": -1, "bc": 1}
    assert SUMMED in report.notices


def test_a_change_in_an_unused_attribute_does_not_repeat_an_edge():
    notes = [("n", "x", 'timestamp="1"'), ("n", "y", 'timestamp="2"')]
    parts = edge("ab", 'weight="-1" start="1" end="3"', notes), declare("note", "string")
    assert read(*parts) == {"ab": -1}
    assert layers(*parts) == [(time, {"ab": -1}) for time in "123"]


def test_a_changing_sign_has_its_default_between_values_and_ends_with_its_edge():
    signs = [("s", -1, 'start="2" end="9"')]
    parts = edge("ab", 'start="1" end="3"', signs), declare("sign", "integer", 1)
    assert layers(*parts) == [("1", {"ab": 1}), ("2", {"ab": -1}), ("3", {"ab": -1})]


def test_an_edge_that_never_has_a_weight_is_missing():
    with pytest.raises(ValueError, match=r"edge 1 \('a', 'b'\) has no weight.*drop_missing"):
        read(edge("ab", 'timestamp="1"', [("weight", -1, 'timestamp="2"')]))


@pytest.mark.parametrize(
    ("own", "message"),
    [
        ('start="soon"', "cannot read the time 'soon'"),
        ('start="2020-15-04"', "cannot read the time '2020-15-04'"),
        ('start="2" end="1"', "ends before it starts"),
    ],
)
def test_bad_times_matter_only_for_layers(own, message):
    assert read(edge("ab", own)) == {"ab": 1}
    with pytest.raises(ValueError, match=message):
        layers(edge("ab", own))


@pytest.mark.parametrize(
    ("limit", "message"), [("MAX_LAYERS", "layers"), ("FREE_TIMED_EDGES", "edges over all times")]
)
def test_limits(monkeypatch, limit, message):
    monkeypatch.setattr(limits, limit, 20)
    edges = "".join(edge("ab", values=[("weight", -1, f'start="{time}"')]) for time in range(30))
    assert read(edges) == {"ab": -30}
    with pytest.raises(ValueError, match=f"too many {message}"):
        layers(edges)
