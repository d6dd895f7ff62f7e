"""One small graph in GraphML, GML and Pajek, and what each reader refuses."""

import gzip

import pytest

from signed_louvain_igraph._io import load_graph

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
    ],
    ids=range(11),
)
def test_bad_files(load, content, message):
    with pytest.raises(ValueError, match=message):
        load(content)
