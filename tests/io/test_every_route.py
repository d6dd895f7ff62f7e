"""One network gives one graph, whether it is a table, a matrix, a graph or a file of those."""

import io
import zipfile
from collections import Counter
from functools import partial

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import signed_louvain_igraph as sl

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
N = 5
NAMES = list("abcde")


def table_of(edges):
    rows = [(NAMES[source], NAMES[target], weight) for source, target, weight in edges]
    return pd.DataFrame(rows, columns=["source", "target", "weight"])


def matrix_of(edges, directed):
    cells = np.zeros((N, N))
    for source, target, weight in edges:
        cells[source, target] += weight
        if not directed and source != target:
            cells[target, source] += weight
    return cells


def labelled(cells):
    return pd.DataFrame(cells, NAMES, NAMES)


def networkx_of(edges, directed):
    network = nx.MultiDiGraph() if directed else nx.MultiGraph()
    network.add_nodes_from(NAMES)
    network.add_weighted_edges_from(table_of(edges).itertuples(index=False))
    return network


def igraph_of(edges, directed):
    graph = igraph.Graph(N, [edge[:2] for edge in edges], directed, vertex_attrs={"name": NAMES})
    graph.es["weight"] = [edge[2] for edge in edges]
    return graph


TEXTS = {
    "edge list": lambda edges, directed: (
        "# Directed graph\n" * directed + table_of(edges).to_csv(index=False)
    ),
    "matrix file": lambda edges, directed: labelled(matrix_of(edges, directed)).to_csv(),
    "graph file": lambda edges, directed: "".join(
        nx.generate_graphml(networkx_of(edges, directed))
    ),
}
OBJECTS = {
    "data frame": lambda edges, directed: table_of(edges),
    "dense": matrix_of,
    "sparse": lambda edges, directed: sparse.csr_matrix(matrix_of(edges, directed)),
    "labelled": lambda edges, directed: labelled(matrix_of(edges, directed)),
    "igraph": igraph_of,
    "networkx": networkx_of,
}
ROUTES = [*TEXTS, *OBJECTS]
TABLES, GRAPH_OBJECTS = ["edge list", "data frame"], ["igraph", "networkx"]
GRAPHS = ["graph file", *GRAPH_OBJECTS]
every_route = pytest.mark.parametrize("route", ROUTES)


def read(route, edges, has_arcs, **options):
    if route in TABLES and options.get("directed") and not has_arcs:
        # A row is one arc, so a table has to list both.
        edges = edges + [(b, a, weight) for a, b, weight in edges if a != b]
    if route in TEXTS:
        return sl.read_graph(io.BytesIO(TEXTS[route](edges, has_arcs).encode()), **options)
    if route == "data frame" and has_arcs:
        options = {"directed": True, **options}
    return sl.as_graph(OBJECTS[route](edges, has_arcs), **options)


def totals(graph):
    """The weight of each pair that has one, such as {"ab": 2}."""
    names = graph.vs["name"] if "name" in graph.vertex_attributes() else NAMES
    found = Counter()
    for edge in graph.es:
        ends = [names[vertex] for vertex in edge.tuple]
        found["".join(ends if graph.is_directed() else sorted(ends))] += edge["weight"]
    return {pair: weight for pair, weight in found.items() if weight}


PATH = [(0, 1, 4.0), (1, 2, -3.0), (2, 3, 2.0), (3, 4, -1.0)]
PATH_TOTALS = {"ab": 4, "bc": -3, "cd": 2, "de": -1}
DIAGONAL = [(vertex, vertex, 9.0) for vertex in range(N)]


@every_route
def test_an_edge_becomes_two_arcs_and_a_loop_one(route):
    graph = read(route, [*PATH, (2, 2, 5.0)], False, directed=True)
    reverse = {pair[::-1]: weight for pair, weight in PATH_TOTALS.items()}
    assert (totals(graph), graph.ecount()) == ({**PATH_TOTALS, **reverse, "cc": 5}, 9)


@every_route
def test_density_counts_the_pairs_of_the_result(route):
    arcs = [*PATH, (1, 0, 1.0), (2, 1, -1.0)]
    assert totals(read(route, arcs, True, directed=False, density=0.2)) == {"ab": 5, "bc": -4}
    # Of 20 ordered pairs 3 stay, so the second strongest edge keeps just one of its arcs.
    graph = read(route, PATH, False, directed=True, density=0.15)
    assert totals(graph) == {"ab": 4, "ba": 4, "bc": -3}


@every_route
@pytest.mark.parametrize("cut", [{"min_weight": 0.8}, {"density": 0.3}])
def test_arcs_that_are_cut_without_their_direction_leave_one_edge_for_each_pair(route, cut):
    cells = np.random.default_rng(0).normal(size=(N, N))
    arcs = [(a, b, cells[a, b]) for a in range(N) for b in range(N) if a != b]
    sums = {NAMES[a] + NAMES[b]: cells[a, b] + cells[b, a] for a, b, _ in arcs if a < b}
    least = cut.get("min_weight") or sorted(map(abs, sums.values()))[-3]
    expected = {pair: weight for pair, weight in sums.items() if abs(weight) >= least}
    graph = read(route, arcs, True, directed=False, **cut)
    assert totals(graph) == pytest.approx(expected)
    assert graph.ecount() == len(expected) > 1


def test_a_sum_of_arcs_does_not_take_the_sign_of_its_first():
    attributes = {"sign": [-1, 1, 1, 1], "note": list("wxyz")}
    arcs = igraph.Graph([(0, 1), (1, 0), (1, 0), (1, 2)], directed=True, edge_attrs=attributes)
    graph = sl.as_graph(arcs, directed=False, min_weight=1)
    assert (graph.es["weight"], graph.es["note"]) == ([1, 1], ["w", "z"])
    assert sl.as_graph(graph).es["weight"] == [1, 1]
    assert sl.find_partition(graph, seed=0).membership == [0, 0, 0]


@every_route
@pytest.mark.parametrize("cut", [{"min_weight": 3}, {"density": 0.2}])
def test_cuts_judge_the_sum_of_a_repeated_pair(route, cut):
    graph = read(route, [*PATH, (1, 0, -3.5), (2, 3, 1.5)], False, **cut)
    assert totals(graph) == {"bc": -3, "cd": 3.5}
    assert graph.ecount() == (3 if route in GRAPH_OBJECTS else 2)


@every_route
def test_only_graph_objects_keep_parallel_edges_and_zeros(route):
    graph = read(route, [*PATH, (0, 1, -4.0), (0, 4, 0.0)], False, drop_missing=True)
    assert totals(graph) == {"bc": -3, "cd": 2, "de": -1}
    assert graph.ecount() == (6 if route in GRAPH_OBJECTS else 3)


@pytest.mark.parametrize("route", [it for it in ROUTES if it not in GRAPH_OBJECTS])
def test_opposite_arcs_that_cancel_up_to_rounding_leave_no_edge(route):
    arcs = [*PATH, (0, 4, 0.1 + 0.2), (4, 0, -0.3)]
    assert totals(read(route, arcs, True, directed=False)) == PATH_TOTALS


@every_route
@pytest.mark.parametrize("has_arcs", [False, True])
def test_p_values_follow_the_direction_of_the_result(route, has_arcs):
    p_values = np.zeros((N, N))
    p_values[1, 0] = p_values[2, 3] = 0.5
    options = {"directed": not has_arcs, "max_p": 0.1, "p_values": labelled(p_values)}
    pairs = {"bc", "de"} if has_arcs else {"ab", "bc", "cb", "dc", "de", "ed"}
    assert set(totals(read(route, PATH, has_arcs, **options))) == pairs


@every_route
@pytest.mark.parametrize("keep_diagonal", [None, False, True])
def test_only_graphs_keep_self_similarities_unasked(route, keep_diagonal):
    graph = read(route, PATH + DIAGONAL, False, keep_diagonal=keep_diagonal)
    are_kept = route in GRAPHS if keep_diagonal is None else keep_diagonal
    assert sum(graph.is_loop()) == N * are_kept


@pytest.mark.parametrize("route", GRAPHS)
@pytest.mark.parametrize(
    ("more", "has_arcs", "options"),
    [([], True, {"directed": False}), ([(0, 4, np.nan)], False, {"drop_missing": True})],
)
def test_the_warning_of_loops_is_about_the_result(route, more, has_arcs, options):
    with pytest.warns(UserWarning, match="every vertex has a loop"):
        read(route, PATH + DIAGONAL + more, has_arcs, **options)


@every_route
def test_an_infinite_loop_is_not_missing(route):
    loops = [(vertex, vertex, weight) for vertex, weight in enumerate([np.inf, 1, 2, 1, 3])]
    with pytest.raises(ValueError, match="finite"):
        read(route, PATH + loops, False, drop_missing=True)


@every_route
@pytest.mark.parametrize("weight", [np.nan, np.inf])
def test_a_loop_that_is_dropped_needs_no_weight(route, weight):
    graph = read(route, [*PATH, (2, 2, weight)], False, keep_diagonal=False)
    assert totals(graph) == PATH_TOTALS


@every_route
def test_a_missing_weight_is_refused_or_dropped(route):
    edges = [*PATH, (0, 4, np.nan)]
    with pytest.raises(ValueError, match="drop_missing"):
        read(route, edges, False, min_weight=0)
    assert totals(read(route, edges, False, drop_missing=True)) == PATH_TOTALS


@pytest.mark.parametrize("route", GRAPH_OBJECTS)
def test_attributes_stay_with_their_edges(route):
    data = OBJECTS[route]([(0, 1, 1.0), (1, 2, -3.0), (2, 2, 5.0), (2, 3, 2.0)], False)
    if route == "igraph":
        data.es["label"] = ["ab", "bc", "cc", "cd"]
    else:
        nx.set_edge_attributes(data, {edge: edge[0] + edge[1] for edge in data.edges}, "label")
    graph = sl.as_graph(data, directed=True, density=0.15)
    assert list(zip(graph.get_edgelist(), graph.es["label"], strict=True)) == [
        ((1, 2), "bc"),
        ((2, 2), "cc"),
        ((2, 3), "cd"),
        ((2, 1), "bc"),
    ]


def read_sum(route, first, second, signs=(1, -1), **options):
    """Two networks of an archive, added up. Each is its edges and whether they are arcs."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("like", TEXTS[route](*first))
        archive.writestr("dislike", TEXTS[route](*second))
    signs = {"like": signs[0], "dislike": signs[1]}
    return totals(sl.read_graph(io.BytesIO(stream.getvalue()), signs=signs, **options))


@pytest.mark.parametrize("route", TEXTS)
def test_each_network_of_a_sum_is_read_as_it_would_be_alone(route):
    add = partial(read_sum, route, second=([(0, 4, 1.0), (1, 3, 2.0)], True))
    arcs = {"ae": -1, "bd": -2}
    assert add((PATH, False), directed=False) == {**PATH_TOTALS, **arcs}
    for first, options in (((PATH, False), {"directed": True}), ((PATH + DIAGONAL, False), {})):
        alone = sl.read_graph(io.BytesIO(TEXTS[route](*first).encode()), **options)
        alone.to_directed()  # This doubles the loops, which the sum does not.
        loops = {name * 2: 9 for name in NAMES if name * 2 in totals(alone)}
        assert add(first, **options) == {**totals(alone), **loops, **arcs}


@pytest.mark.filterwarnings("ignore:overflow")
@pytest.mark.parametrize("route", TEXTS)
def test_a_sum_of_networks_refuses_a_weight_that_overflows(route):
    with pytest.raises(ValueError, match="more than a float can hold"):
        read_sum(route, (PATH, False), (PATH, False), (1e308, -1), drop_missing=True)
