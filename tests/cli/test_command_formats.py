import csv
import io
import json
import sys
from pathlib import Path
from xml.etree import ElementTree

import igraph as ig
import pytest

import signed_louvain_igraph as sl


def write_chain(names):
    with open("chain.csv", "w", encoding="utf-8", newline="") as file:
        rows = [(name, "end", -1 / 3) for name in names]
        csv.writer(file).writerows([("from", "to", "weight"), *rows])
    return "chain.csv"


def nodes(text):
    return [row["node"] for row in csv.DictReader(io.StringIO(text)) if row["node"] != "end"]


def test_csv_keeps_awkward_names(run):
    names = ["007", "NA", 'say "a", b', "two\nlines", "a;b", "-1", "-2.5e3", "+7", "-", "a=b"]
    _, out, err = run(write_chain(names))
    assert nodes(out) == names
    assert "--raw-names" not in err


def test_formulas_stay_text(run):
    names = ["=1+1", "'=1+1", "@user", "+A1", "-2+3"]
    _, out, err = run(write_chain(names), "--quiet")
    assert nodes(out) == ["'" + name for name in names]
    assert "(5, such as '=1+1'); pass --raw-names" in err
    _, out, err = run("chain.csv", "--quiet", "--raw-names")
    assert (nodes(out), err) == (names, "")


def test_json(run):
    assert run("star.csv", "--seed", 5, "-o", "star.JSON").out == ""
    record = json.loads(Path("star.JSON").read_text())
    options = record.pop("options")
    assert (options["method"], options["negative_hops"], options["effort"]) == ("leiden", 2, None)
    assert record["input"].pop("description") == run("star.csv").err.splitlines()[-3:-1]
    assert {
        "question": "Which columns hold the sources and the targets?",
        "answer": "'from' and 'to'",
        "rule": "named_pair",
        "reason": "Their names make a pair, as source and target do.",
    } in record["input"].pop("decisions")
    assert record == {
        "format_version": 1,
        "library_version": sl.__version__,
        "input": {
            "file": "star.csv",
            "directed": False,
            "format": "edges",
            "rows": 4,
            **dict.fromkeys(["repeated", "missing", "loops", "zero"], 0),
            "ignored_columns": [],
            "file_type": "text",
            "delimiter": ",",
            "header_line": 1,
            "ends": ["from", "to"],
            "weights": ["sign"],
            "correlated": None,
            "first_edge": {"source": "hub", "target": "a", "weight": -1, "directed": False},
            "notices": [],
        },
        "seed": 5,
        "Q": 0.5,
        "communities": 2,
        "quality": 0.5,
        "membership": [{"node": n, "community": int(n == "hub")} for n in ["hub", *"abcd"]],
    }


def test_graphml_is_read_back_exactly(run):
    names = ["<a & 'b'>", "=Zoë", "007"]
    run(write_chain(names), "--directed", "-o", "out.graphml")
    graph = sl.read_graph("out.graphml")
    assert graph.is_directed()
    assert graph.vs["name"] == [names[0], "end", *names[1:]]
    assert graph.es["weight"] == [-1 / 3] * 3
    assert graph.get_edgelist() == [(0, 1), (2, 1), (3, 1)]


def test_graphml_keeps_vertex_attributes(run):
    networkx = pytest.importorskip("networkx")
    network = networkx.Graph([("a", "b", {"weight": 1}), ("b", "c", {"weight": -1})])
    network.add_node("a", age=3.5, member=True, community="old", user=2**53 + 1)
    networkx.write_graphml(network, "in.graphml")
    assert "'community' was replaced" in run("in.graphml", "-o", "out.graphml").err
    written = networkx.read_graphml("out.graphml").nodes
    assert written["n0"] == {
        "name": "a",
        "original_id": "a",
        "age": 3.5,
        "member": True,
        "user": 2**53 + 1,
        "community": 0,
    }
    assert repr(written["n2"]["community"]) == "1"
    assert "age" not in written["n2"]


def test_graphml_of_layers_and_times(run):
    run("years.csv", "--layer", "year", "-o", "layers.graphml")
    layers = ig.Graph.Read_GraphML("layers.graphml")
    assert (layers.vcount(), layers.es["layer"]) == (5, ["2001"] * 5 + ["2002"] * 5)
    run("years.csv", "--time", "year", "-o", "times.graphml")
    times = ig.Graph.Read_GraphML("times.graphml")
    assert times.vs["time"] == ["2001"] * 4 + ["2002"] * 5
    assert times.vs[times.es[9].tuple]["name"] == ["a", "e"]
    assert times.components().sizes() == [4, 5]


def test_graphml_refuses_what_xml_cannot_hold(refused):
    assert "control character" in refused(write_chain(["a\x1bb"]), "-o", "out.graphml")


@pytest.mark.parametrize(
    ("arguments", "name", "start"),
    [
        ("star.csv", "a.png", b"\x89PNG"),
        ("years.csv --layer year --layer-weights 1,-1", "a.svg", b"<?xml"),
        ("years.csv --time year", "a.PDF", b"%PDF"),
    ],
)
def test_pictures(run, arguments, name, start):
    pytest.importorskip("matplotlib")
    status, out, _ = run(*arguments.split(), "--plot", name)
    assert (status, out[:5]) == (0, "node,")
    assert Path(name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("flags", "caption"),
    [
        ("", "4 negative"),
        ("--plot-kind adjacency", "weight"),
        ("--plot-kind community-weights", "net weight"),
        ("--subcommunities", "squares: "),
        ("--subcommunities --plot-kind network", "4 negative"),
    ],
)
def test_the_picture_can_be_chosen(run, flags, caption):
    assert run("star.csv", "--plot", "a.svg", *flags.split()).status == 0
    assert f"<!-- {caption}" in Path("a.svg").read_text()


def test_a_control_character_leaves_the_svg_well_formed(run):
    run(write_chain(["\x1b[32mAnn\x1b[0m"]), "--plot", "a.svg")
    assert ElementTree.parse("a.svg").getroot().tag.endswith("svg")


def test_pictures_need_the_extra(refused, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert "signed-louvain-igraph[plot]" in refused("star.csv", "--plot", "a.png")


@pytest.mark.parametrize("flags", [("--layer", "year"), ("--time", "year"), ("--source", "from")])
@pytest.mark.parametrize("output", ["out.json", "out.graphml"])
def test_no_igraph_graph_is_built_of_the_file(run, monkeypatch, flags, output):
    monkeypatch.delattr("signed_louvain_igraph._core.array_graph.ArrayGraph._build")
    assert run("years.csv", *flags, "--output", output, "--vertex-table", "v.csv").status == 0
