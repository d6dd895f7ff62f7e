"""networkx's node-link JSON, and the variants that d3 draws."""

import io
import json

import networkx as nx
import numpy as np
import pytest

from signed_louvain_igraph._io import load_graph, load_layers


def stream(document):
    return io.BytesIO((document if isinstance(document, str) else json.dumps(document)).encode())


def document(nodes, *ends, **more):
    links = [{"source": u, "target": v, "weight": -1} for u, v in ends]
    return {"nodes": nodes, "links": links, **more}


def ids(*values):
    return [{"id": value} for value in values]


def with_weight(text):
    return json.dumps(document(ids("a", "b"), "ab")).replace("-1", text)


@pytest.mark.parametrize("key", ["links", "edges"])
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize(
    "nodes", ["abcde", [3, 1, 0, 2, 4], [10, "é\N{FIRE}", 2.5, (0, (1, "x")), False]], ids=range(3)
)
@pytest.mark.filterwarnings("ignore::FutureWarning")  # networkx announces the change of its key.
def test_what_networkx_writes(key, kind, nodes):
    rng, network = np.random.default_rng(0), kind()
    network.add_nodes_from((node, {"at": [index, 1]}) for index, node in enumerate(nodes))
    for u, v in rng.integers(5, size=(12, 2)):
        network.add_edge(nodes[u], nodes[v], weight=rng.normal(), seen={"by": []})
    data = nx.node_link_data(network)
    data[key] = data.pop("links" if "links" in data else "edges")
    graph, _ = load_graph(stream(data))
    assert (graph.vs["name"], graph.is_directed()) == (list(map(str, nodes)), network.is_directed())
    assert graph.vs["at"] == [[index, 1] for index in range(5)]
    found = np.array(graph.get_adjacency(attribute="weight").data)
    assert found == pytest.approx(nx.to_numpy_array(network))


@pytest.mark.parametrize(
    ("nodes", "ends", "names", "notice"),
    [
        ([{"name": it} for it in "abc"], (0, 2), "ac", "its position from 0"),
        (ids(*"abc"), (0, 2), "ac", "its position from 0"),
        (ids(1, 2, 3), (0, 2), "13", "its position from 0"),
        (list("abc"), (0, 2), "ac", "its position from 0"),
        ([{"name": it} for it in "abc"], "ac", "ac", "its name"),
        (ids(7, 8, 9), "79", "79", "its id as text"),
        (ids("a", "b", "a"), "ac", "ac", "not among the nodes, such as 'c'"),
        (ids({"x": 1}, None, "c"), ({"x": 1}, "c"), "02", "repeated or missing"),
    ],
)
def test_other_ways_to_refer_to_a_node(nodes, ends, names, notice):
    graph, report = load_graph(stream(document(nodes, ends)))
    assert (graph.vcount(), graph.vs[graph.es[0].tuple]["name"]) == (3, list(names))
    assert notice in report.notices[0]


def test_an_absent_weight_counts_1_and_any_attribute_gives_layers():
    data = document(ids(*"abc"), "ab")
    data["links"] = [data["links"][0] | {"year": 1}, {"source": "b", "target": "c", "year": 2}]
    graph, report = load_graph(stream(data))
    assert graph.es["weight"] == [-1, 1]
    assert "count 1 as in networkx" in report.notices[0]
    assert load_graph(stream(data), drop_missing=True)[0].es["weight"] == [-1]
    assert list(load_layers(stream(data), "year")[0]) == ["1", "2"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (document(ids(*"123"), (1, 2)), "by its id as text or by its position"),
        (document(ids(*"ab"), (0, 1), (1, 2)), "edge 1 .* the end 0, which is no id"),
        (document(ids(*"ab"), ("a", None)), "edge 1 .* needs 'source' and 'target'"),
        (document(ids(*"ab"), "ab", directed="no"), "'directed' must be true or false"),
        (document(ids(*"ab"), "ab", edges=[{}]), "both 'links' and 'edges'"),
        (document(ids("\ud800")), "no character"),
        *((with_weight(it), "has no weight") for it in ("NaN", "null")),
        *((with_weight(it), "not a finite") for it in ("1e999", "-Infinity", "9" * 400, "[1]")),
        (with_weight("9" * 5000), "digits|not a finite"),
        (with_weight("[" * 500 + "]" * 500), "nested more than"),
        (with_weight("[" * 100_000 + "]" * 100_000), "recursion|nested more than"),
        (with_weight("-1")[:-2], "damaged.*line 1"),
    ],
    ids=range(16),
)
def test_bad_files(content, message):
    with pytest.raises(ValueError, match=message):
        load_graph(stream(content))
