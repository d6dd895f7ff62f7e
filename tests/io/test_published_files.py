"""Published data files, checked against their known numbers of vertices and edges."""

import csv
import json

import pytest

from signed_louvain_igraph._io import load_graph, load_layers


@pytest.mark.parametrize(
    ("name", "vertices", "rows", "directed"),
    [
        ("soc-sign-bitcoinalpha.csv", 3783, 24186, False),
        pytest.param("soc-sign-Slashdot090221.txt.gz", 82140, 549202, True, marks=pytest.mark.slow),
        ("out.convote", 219, 764, True),
        ("ucidata-gama.txt", 16, 58, False),
        ("GAMA.NET", 16, 116, True),
        ("SAM_AFF4.NET", 18, 103, True),
        ("Stranke94.net", 10, 45, False),
        ("rainfall_adj.npz", 306, 306 * 307 // 2, False),
    ],
)
def test_counts(real_data, name, vertices, rows, directed):
    graph, report = load_graph(real_data / "files" / name)
    assert (graph.vcount(), report.rows, graph.is_directed()) == (vertices, rows, directed)
    assert graph.ecount() == rows - report.repeated - report.zero - report.loops
    assert report.warnings == []


def test_missing_signs_of_trajan(real_data):
    path = real_data / "files" / "trajan.graphml"
    with pytest.raises(ValueError, match="22 missing"):
        load_graph(path)
    weights = load_graph(path, drop_missing=True)[0].es["weight"]
    assert (weights.count(1), weights.count(-1), len(weights)) == (123, 20, 143)


@pytest.mark.parametrize(
    ("name", "layer", "layers", "vertices"),
    [("CS-Aarhus_multiplex.edges", 1, 5, 61), ("correlates-of-war.csv", "window", 51, 178)],
)
def test_layered_files(real_data, name, layer, layers, vertices):
    path = real_data / "files" / name
    with pytest.raises(ValueError, match=f"layer={layer!r}"):
        load_graph(path)
    graphs, _ = load_layers(path, layer)
    assert len(graphs) == layers
    assert len({name for graph in graphs.values() for name in graph.vs["name"]}) == vertices


def test_small_cases(real_data):
    with (real_data / "cases" / "expected.tsv").open() as file:
        rows = list(csv.reader(file, delimiter="\t", quoting=csv.QUOTE_NONE))[1:]
    for name, options, *expected in rows:
        graph, _ = load_graph(real_data / "cases" / name, **json.loads(options or "{}"))
        counts = graph.vcount(), graph.ecount(), sum(weight < 0 for weight in graph.es["weight"])
        assert [*map(str, counts), "yes" if graph.is_directed() else "no"] == expected, name
