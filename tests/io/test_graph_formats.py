"""One small graph in GraphML, GML and Pajek, and what each reader refuses."""

import gzip
import io
import json
import tempfile
import warnings
import zipfile
from concurrent.futures import ThreadPoolExecutor

import igraph
import networkx as nx
import numpy as np
import pytest

from signed_louvain_igraph._io import limits, load_graph, load_layers
from signed_louvain_igraph._io.formats import xml_graphs

GRAPHML = """<?xml version="1.0" encoding="{encoding}"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="d" for="edge" attr.name="mood" attr.type="string"/>
<graph edgedefault="undirected"><node id="Zoë"/><node id="b"/><node id="c"/>
<edge source="Zoë" target="b"><data key="d">Negative</data></edge>
<edge source="b" target="c"><data key="d">2</data></edge>
</graph></graphml>"""
UTF8 = GRAPHML.format(encoding="UTF-8")
GML = """Creator "x"
graph [ node [ id 5 label "Zo&#235;" ] node [ id 6 label "b" ] node [ id 7 label "c" ]
edge [ source 5 target 6 value -1 ] edge [ source 6 target 7 value 2 ] ]"""
VERTICES = '% note\n*Network x\n*Vertices 3\n1 "Zoë"\n2 b\n3 "c"\n'


@pytest.fixture
def load(tmp_path):
    def load(content, **options):
        path = tmp_path / "misleading.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return load_graph(path, **options)[0]

    return load


def weighted(graph):
    return {edge.tuple: edge["weight"] for edge in graph.es}


@pytest.mark.parametrize(
    "content",
    [
        *(GRAPHML.format(encoding=code).encode(code) for code in ("UTF-8", "UTF-16", "ISO-8859-1")),
        gzip.compress(UTF8.encode()),
        GML,
        GML.encode("utf-8-sig"),
        VERTICES + "*Arcs\n*Edges\n1 2 -1\n2 3 2",
        VERTICES + "\n*edges\n1 2 -1\n\n% more\n2 3 1\n*Edges\n3 2\n*Arcs\n",
        (VERTICES + "*Matrix\n0 -1 0\n-1 0 2\n0 2 0\n").replace("\n", "\r").encode("utf-16"),
    ],
    ids=range(9),
)
def test_formats_agree(load, content):
    graph = load(content)
    assert graph.vs["name"] == ["Zoë", "b", "c"]
    assert weighted(graph) == {(0, 1): -1, (1, 2): 2}
    assert not graph.is_directed()


def test_pajek_arcs_stay_directed(load):
    assert weighted(load(VERTICES + "*Arcs\n2 1 -1\n1 2 3\n*Edges")) == {(1, 0): -1, (0, 1): 3}


def test_pajek_edges_among_arcs_go_both_ways(load):
    text = "*Vertices 3\n*Arcs\n2 1 -1\n*Edges\n2 3 2\n"
    assert weighted(load(text)) == {(1, 0): -1, (1, 2): 2, (2, 1): 2}
    assert weighted(load(text, directed=False)) == {(0, 1): -1, (1, 2): 2}
    assert load(text).vs["name"] == ["1", "2", "3"]


def test_repeated_labels_give_way_to_ids_with_a_notice(tmp_path):
    (tmp_path / "twins").write_text(GML.replace('"c"', '"b"'))
    graph, report = load_graph(tmp_path / "twins")
    assert graph.vs["name"] == ["5", "6", "7"]
    assert report.notices == ["'label' is repeated or missing, so it does not name the vertices"]


def test_missing_signs(load):
    text = UTF8.replace('<data key="d">2</data>', "")
    with pytest.raises(ValueError, match=r"edge 2 \('b', 'c'\) has no 'mood'.*drop_missing"):
        load(text)
    graph = load(text, drop_missing=True)
    assert (graph.vcount(), weighted(graph)) == (3, {(0, 1): -1})
    assert load(text, weight="none").es["weight"] == [1, 1]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("*Vertices 1000000000000\n*Edges\n1 2 -1\n", "too many vertices"),
        ("*Vertices 2\n*Edges\n1 2\n*Vertices 1000000000000\n", "line 4"),
        ("*Vertices x\n", "Vertices n"),
        ("*Vertices 2\n*Arcs\n1 2 1\n*Edges\n\n1 x 1\n", "line 6"),
        ("*Vertices 2\n*Edges\n1 3 1\n", "not valid pajek"),
        ("*Vertices 2\n*Matrix\n0 1\n1\n", "needs 4 cells"),
        (UTF8[:-12], "not valid graphml"),
        (UTF8.replace("<graphml ", '<!DOCTYPE x [<!ENTITY a "b">]><graphml '), "entities"),
        (UTF8.replace("</graphml>", "<graph ></graph></graphml>"), "several"),
        (GML[:-1], "not valid gml"),
        ("graph [ " + "a [ " * 50_000, "not valid gml"),
        ("*Vertices 2\n*Edges\n1 2 -1,5 7\n", "line 3 has '-1,5' for a weight"),
        ("*Vertices 2\n*Edges\n1 2 1 c\n", "line 3 must end in pairs"),
        ('*Vertices 2\n1 "a\n', "line 2 has a quote"),
        ("*Vertices 2\n1 a 0.5\n", "line 2 has only one coordinate"),
        ("*Vertices 2\n*Matrix\n0 1 1\n0\n", "each row"),
        ("*Vertices 2\n*Matrix\n0 1\nx 0\n", "line 4"),
        ("*Vertices 2 3\n", "first mode"),
        (UTF8.replace('<node id="b"/>', "<node/>"), "node 2 has no 'id'"),
        (GML.replace("id 7", "id 6"), "line 2: a second node has the id '6'"),
        (GML.replace("target 7", "target 8"), "line 3: no node has the id '8'"),
        (GML.replace("target 7", ""), "line 3: the edge has no target"),
        (GML.replace("target 7", "target 7 target 5"), "line 3: the edge has a second target"),
        (GML.replace("value 2", "value"), "line 3: a key and a value must stand at 'value"),
    ],
    ids=range(24),
)
def test_bad_files(load, content, message):
    with pytest.raises(ValueError, match=message):
        load(content)


def graphml(keys, inside):
    return f'<graphml>{keys}<graph edgedefault="undirected">{inside}</graph></graphml>'


def test_a_missing_boolean_is_not_false(load):
    text = graphml(
        '<key id="s" for="edge" attr.name="sign" attr.type="boolean"/>',
        '<edge source="a" target="b"><data key="s">false</data></edge>'
        '<edge source="b" target="c"/>',
    )
    signs = {"true": 1, "false": -1}
    with pytest.raises(ValueError, match=r"edge 2 .* has no 'sign'"):
        load(text, signs=signs)
    assert weighted(load(text, signs=signs, drop_missing=True)) == {(0, 1): -1}


def test_the_labels_that_yed_draws(load):
    def node(number, label):
        labels = f"<y:NodeLabel/><y:NodeLabel>{label}<y:LabelModel> </y:LabelModel></y:NodeLabel>"
        drawing = f"<y:ShapeNode>{labels}<y:NodeLabel>more</y:NodeLabel></y:ShapeNode>"
        return f'<node id="n{number}"><data key="d">{drawing}</data></node>'

    keys = '<key id="d" for="node" yfiles.type="nodegraphics"/><key id="e" yfiles.type="x"/>'
    edge = '<edge source="n0" target="n1"><data key="e"><y:EdgeLabel>-1</y:EdgeLabel></data></edge>'
    graph = load(graphml(keys, node(0, "Ann") + node(1, "Bob") + edge))
    assert (graph.vs["name"], graph.es["weight"]) == (["Ann", "Bob"], [-1])
    assert sorted(graph.vs.attributes()) == ["id", "label", "name"]


def test_ports_and_foreign_elements_are_ignored(load):
    foreign = '<z:node id="x"/><z:graph><z:edge/><z:data key="k">9</z:data></z:graph>'
    inside = f"""<data key="g">{foreign}</data>
    <node id="a"><data key="k">own</data><port name="p"><data key="k">port</data></port></node>
    <edge source="a" target="b"><data key="weight">-2{foreign}</data></edge>"""
    graph = load(graphml("", inside))
    assert (graph.vs["name"], graph.vs["k"]) == (["a", "b"], ["own", ""])
    assert graph.es["weight"] == [-2]


@pytest.mark.parametrize("root", ["graphml", "gexf"])
def test_a_bug_of_ours_is_not_damage(load, monkeypatch, root):
    monkeypatch.setattr(xml_graphs._Collector, "end", lambda self, tag: {}[tag])
    with pytest.raises(KeyError):
        load(f"<{root}><graph/></{root}>")


@pytest.mark.parametrize("name", ["gml", "pajek"])
@pytest.mark.parametrize("directed", [False, True])
def test_what_igraph_writes_is_read_as_igraph_reads_it(tmp_path, name, directed):
    rng, path = np.random.default_rng(0), str(tmp_path / "graph")
    written = igraph.Graph.Lattice([3, 4], directed=directed)
    written.es["weight"] = rng.normal(size=written.ecount()) * 1e-7
    written.es["color"] = "red"
    written.vs["name"] = [f"Zoë [{index}]" for index in range(12)]
    written.vs["x"], written.vs["y"] = rng.normal(size=(2, 12))
    written.vs["shape"], written.vs["color"], written.vs["fontsize"] = "box", "blue", 9
    written.write(path, name)
    graph, expected = load_graph(path)[0], igraph.read(path, name)
    assert (weighted(graph), graph.is_directed()) == (weighted(expected), directed)
    assert [it.attributes() for it in graph.vs] == [it.attributes() for it in expected.vs]


@pytest.mark.parametrize("write", [nx.write_gml, nx.write_pajek, nx.write_graphml])
def test_what_networkx_writes(load, write):
    network = nx.MultiDiGraph()
    network.add_nodes_from(["Zoë & co", "b [2]", "c"], town="New York")
    network.add_weighted_edges_from([("c", "b [2]", -1e-9), ("c", "Zoë & co", 2)] * 2)
    write(network, file := io.BytesIO())
    graph = load(file.getvalue())
    assert (graph.vs["name"], graph.vs["town"]) == (list(network), ["New York"] * 3)
    assert weighted(graph) == {(2, 1): -2e-9, (2, 0): 4}


@pytest.mark.parametrize("ids", [('"p"', '"q"'), ("p", "q"), ('"p"', 7), (2**60, 2**60 + 1)])
def test_gml_ids_of_any_kind(load, ids):
    text = """graph [ node [ id {0} label "Ann" ] # a comment ]
    node [ id {1} label Bob ] edge [ source {1} target {0} weight -1 ] ]""".format(*ids)
    graph = load(text)
    assert (graph.vs["name"], graph.es["weight"]) == (list(nx.parse_gml(text)), [-1])


def test_gml_says_what_it_leaves_out():
    text = GML.replace("id 5", 'id 5 graphics [ id 9 a [ b "]" ] ] size 1 size 2')
    graph, report = load_graph(io.BytesIO(text.encode()))
    assert (graph.vs["id"], graph.vs[0]["size"]) == ([5, 6, 7], 2)
    assert [notice.split()[-1] for notice in report.notices] == ["'graphics'", "'size'"]


def test_brackets_in_a_pajek_label_are_no_time_stamp():
    text = """*Vertices 2\n1 "Doe [1999]" [1-2]\n2 "Doe [2001]"
    *Edges\n"Doe [1999]" 2 -1 l "see [7]" [2] % checked"""
    graphs, _ = load_layers(io.BytesIO(text.encode()))
    assert {time: it.vs["name"] for time, it in graphs.items()} == {
        "2": ["Doe [1999]", "Doe [2001]"]
    }


def test_pajek_with_two_modes_and_with_long_rows(load):
    graph = load("*Vertices 3 1\n*Matrix\n1 -2\n")
    assert (graph.vs["type"], weighted(graph)) == ([False, True, True], {(0, 1): 1, (0, 2): -2})
    assert weighted(load("*Vertices 2\n*Matrix\n0\n-1\n-1 0\n")) == {(0, 1): -1}


def test_a_minus_in_a_pajek_list_is_not_dropped_silently():
    _, report = load_graph(io.BytesIO(b"*Vertices 3\n*Arcslist\n1 -2 3\n"))
    assert "minus sign" in report.warnings[0]


def zipped(**members):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


@pytest.mark.parametrize("text", [GML, VERTICES + "*Edges\n1 2 -1\n2 3 2"])
def test_reading_leaves_the_disk_and_the_warnings_alone(monkeypatch, text):
    data = zipped(network=text)
    with monkeypatch.context() as patch, ThreadPoolExecutor(4) as pool:
        patch.setattr(tempfile, "tempdir", "/no/such/folder")
        patch.delattr(warnings, "catch_warnings")
        graphs = list(pool.map(lambda _: load_graph(io.BytesIO(data))[0], range(40)))
    assert all(graph.es["weight"] == [-1, 2] for graph in graphs)


@pytest.mark.parametrize(
    "name", ["citations.csv", "data/citation_network.txt", "citations.txt", "Citation.tsv.gz"]
)
def test_a_network_of_citations_in_an_archive(load, name):
    documents = dict.fromkeys(["README.txt", "CITATION.cff", "citation.bib", "CITATION"], "Hi")
    assert load(zipped(**documents, **{name: "a,b,-1"})).es["weight"] == [-1]


def test_a_text_on_citing_is_passed_over_with_a_notice(load):
    data = zipped(**{"citation.txt": "a,b,-1", "edges.csv": "a,b,-2"})
    graph, report = load_graph(io.BytesIO(data))
    assert graph.es["weight"] == [-2]
    assert "pass network=" in report.notices[0]
    assert load(data, network="citation.txt").es["weight"] == [-1]


def each(template):
    return "".join(template.replace("#", str(number)) for number in range(1, 41))


@pytest.mark.parametrize(
    "text",
    [
        graphml("", each('<node id="#"><data key="k#">x</data></node>')),
        "<gexf><graph>" + each('<node id="#"><attvalue for="k#"/></node>') + "</graph></gexf>",
        "<gexf><graph><edge source='a' target='b'>"
        + each('<attvalue for="k#" start="#"/>')
        + "</edge></graph></gexf>",
        "graph [" + each("node [ k# 1 ]") + "]",
        "*Vertices 40\n" + each("# a box k# x\n"),
        json.dumps({"nodes": [{f"k{number}": 1} for number in range(40)], "links": []}),
    ],
    ids=range(6),
)
def test_an_attribute_for_each_vertex_cannot_fill_the_memory(load, monkeypatch, text):
    monkeypatch.setattr(limits, "FREE_ATTRIBUTE_VALUES", 1000)
    monkeypatch.setattr(limits, "ATTRIBUTE_VALUES_PER_BYTE", 0)
    with pytest.raises(ValueError, match="too many attribute values"):
        load(text)
