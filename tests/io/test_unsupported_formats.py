"""A format that is not read is named, and whoever follows the advice gets the right graph."""

import io
import json
import re
import shutil
import subprocess

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from signed_louvain_igraph import as_graph, correlation_graph, read_graph
from signed_louvain_igraph._io import load_samples

NETWORK = nx.Graph([("a", "b", {"weight": 1}), ("b", "c", {"weight": -1})])
RECORDS = [{"source": u, "target": v, **data} for u, v, data in NETWORK.edges(data=True)]
DOT = "// made\ngraph G {\n graph [rankdir=LR];\n a -- b [weight=1];\n b -- c [weight=-1];\n}\n"


def refusal(text):
    with pytest.raises(ValueError, match="the file looks like") as caught:
        read_graph(io.BytesIO(text.encode()))
    assert "format=" not in str(caught.value)
    return str(caught.value)


def is_right(graph):
    return (graph.vs["name"], graph.es["weight"]) == (list("abc"), [1, -1])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('<?xml version="1.0"?>\n<graph directed="0"><node id="a"/></graph>', "XGMML.*as GraphML"),
        ('<!-- x --><graph\n xmlns="http://www.cs.rpi.edu/XGMML"/>', "XGMML.*as GraphML"),
        ('[{"numberVerification": [{"longNumber": 1}]}]', "CX.*as GraphML"),
        ('[ {\n"CXVersion": "2.0"}]', "CX.*as GraphML"),
        ("<!DOCTYPE html>\n<p>Not found</p>", "HTML.*raw file"),
        ('<?xml version="1.0"?><gxl><graph id="g"/></gxl>', "XML other than.*export"),
        ("version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
        (DOT, "DOT.*gv2gml"),
        ("digraph{a->b}", "DOT.*gv2gml"),
    ],
)
def test_a_way_through_another_program(text, message):
    assert re.search(message, refusal(text))


@pytest.mark.skipif(not shutil.which("gv2gml"), reason="needs Graphviz")
def test_converting_dot():
    assert is_right(read_graph(io.BytesIO(subprocess.check_output("gv2gml", input=DOT.encode()))))


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (json.dumps(nx.cytoscape_data(NETWORK)), ".cyjs"),
        (json.dumps(nx.adjacency_data(NETWORK)), "adjacency JSON"),
        ("\n".join(map(json.dumps, RECORDS)), "JSON Lines"),
        ("\n".join(nx.generate_edgelist(NETWORK)), "networkx's edge list"),
    ],
    ids=range(4),
)
def test_the_code_in_a_refusal_works(tmp_path, text, name):
    message, path = refusal(text), tmp_path / "network"
    assert name in message
    path.write_text(text)
    with path.open() as file:
        names = {"as_graph": as_graph, "json": json, "networkx": nx, "path": path, "file": file}
        assert is_right(eval(re.search(r"as_graph\(.*\)", message)[0], names))


@pytest.mark.parametrize("edges", [RECORDS, [["a", "b", 1], ["b", "c", -1]]])
def test_other_json(edges):
    for document in (edges, {"ties": edges}):
        assert "give its list of edges or its matrix to as_graph" in refusal(json.dumps(document))
    assert is_right(as_graph(json.loads(json.dumps(edges))))


def test_names_in_double_brackets_are_no_json():
    assert read_graph(io.BytesIO(b"[[Ann]],[[Bob]],-1\n")).vs["name"] == ["[[Ann]]", "[[Bob]]"]


@pytest.mark.parametrize("top", ["#1.2\n9\t6\nName\tDescription", "#1.3\n9\t6\t1\t0\nid\tsymbol"])
def test_gct(top):
    values = np.random.default_rng(0).normal(size=(9, 6)).round(2)
    rows = ["\t".join([f"g{index}", "a gene", *map(str, row)]) for index, row in enumerate(values)]
    text = "\n".join([top + "".join(f"\ts{index}" for index in range(6)), *rows])
    assert re.search(r"GCT.*skiprows=2, index_col=\[0, 1\].*\(table.T\)", refusal(text))
    table = pd.read_table(io.StringIO(text), skiprows=2, index_col=[0, 1])
    expected = np.corrcoef(values)[np.triu_indices(9, 1)]
    assert correlation_graph(table.T).es["weight"] == pytest.approx(expected)
    assert np.array_equal(load_samples(io.BytesIO(text.encode()), skip_lines=2).values, values)


def test_the_files_of_statistics_programs():
    stata = io.BytesIO()
    pd.DataFrame(RECORDS).to_stata(stata, version=118)
    for data, name in [(stata.getvalue(), "Stata"), (b"$FL2@(#) SPSS DATA FILE\2\0\0\0", "SPSS")]:
        with pytest.raises(ValueError, match=f"is {name} data; save the table as CSV"):
            read_graph(io.BytesIO(data))
