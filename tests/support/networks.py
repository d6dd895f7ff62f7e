"""Graphs for the tests."""

import csv

import igraph as ig
import numpy as np

SMALL_REAL_NETWORKS = [
    "reddit-blacklivesmatter",
    "reddit-brexit",
    "reddit-climate",
    "reddit-democrats",
    "reddit-republican",
    "bitcoin-alpha",
]


def signed(edges, weights, n=0, directed=False):
    graph = ig.Graph(n, edges, directed=directed)
    graph.es["weight"] = list(weights)
    return graph


def negative_star(leaves=4):
    return signed([(0, leaf) for leaf in range(1, leaves + 1)], [-1] * leaves)


def papers_path():
    """The paper's example of a graph on which RelaxedLouvain joins distant vertices."""
    return signed([(v, v + 1) for v in range(7)], [-1, -1, 1, -1, -1, 1, -1])


def random_graph(seed, n=12, edges=None, directed=None, whole=True, negative=0.45, simple=False):
    """Unless it is simple, it has loops, parallel edges of both signs and zero weights."""
    rng = np.random.default_rng(seed)
    directed = bool(seed % 2) if directed is None else directed
    ends = rng.integers(n, size=(2 * n if edges is None else edges, 2))
    if simple:
        ends = np.unique(np.sort(ends[ends[:, 0] != ends[:, 1]]), axis=0)
    size = len(ends)
    weights = rng.integers(int(simple), 5, size) if whole else rng.lognormal(size=size)
    signs = np.where(rng.random(size) < negative, -1, 1)
    return signed(ends.tolist(), (weights * signs).tolist(), n, directed)


def random_membership(seed, n, groups=4):
    return np.random.default_rng([seed, n]).integers(min(groups, n), size=n).tolist()


def sign_layers(graph):
    """The positive and the negative edges as two graphs with positive weights."""
    layers = []
    for sign in (1, -1):
        kept = [edge for edge in graph.es if sign * edge["weight"] > 0]
        weights = [abs(edge["weight"]) for edge in kept]
        layers.append(signed([e.tuple for e in kept], weights, graph.vcount(), graph.is_directed()))
    return layers


def real_network(folder, name):
    table = np.loadtxt(next((folder / "networks").glob(f"{name}.*")), skiprows=1)
    return signed(table[:, :2].astype(int).tolist(), table[:, 2].tolist())


def published_scores(folder, column):
    with (folder / "reference.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    return {row["network"]: float(row[column]) for row in rows if row[column]}
