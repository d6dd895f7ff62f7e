"""Published data files, checked against their known numbers of vertices and edges."""

import csv
import json
import re
import shlex

import numpy as np
import pytest

from signed_louvain_igraph import as_graph
from signed_louvain_igraph._cli import main
from signed_louvain_igraph._io import load_graph, load_layers

IMPLAUSIBLE = re.compile("far from the others|outweigh|share their ids|as weights do|scale|drift")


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
        graph, report = load_graph(real_data / "cases" / name, **json.loads(options or "{}"))
        assert not any(map(IMPLAUSIBLE.search, report.warnings)), name
        counts = graph.vcount(), graph.ecount(), sum(weight < 0 for weight in graph.es["weight"])
        assert [*map(str, counts), "yes" if graph.is_directed() else "no"] == expected, name


def test_small_cases_of_the_command(real_data, capsys):
    with (real_data / "cases" / "commands.tsv").open() as file:
        rows = list(csv.reader(file, delimiter="\t"))[1:]
    for name, flags, *expected in rows:
        assert main([str(real_data / "cases" / name), *shlex.split(flags)]) == 0, name
        summary = capsys.readouterr().err
        counts = re.search(r"(\d+) vertices; (\d+) positive and (\d+) negative", summary)
        vertices, positive, negative = map(int, counts.groups())
        assert [vertices, positive + negative, negative] == list(map(int, expected)), name
        assert not IMPLAUSIBLE.search(summary), name


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
def test_published_networks_are_plausible(real_data):
    edge_lists, archives = sorted(real_data.glob("*/*.tsv.gz")), sorted(real_data.glob("*/*.npz"))
    assert edge_lists
    assert archives
    for path in edge_lists:
        assert not any(map(IMPLAUSIBLE.search, load_graph(path)[1].warnings)), path.name
    for path in archives:
        with np.load(path) as arrays:
            if "matrix" in arrays:
                as_graph(arrays["matrix"], drop_missing=True)
