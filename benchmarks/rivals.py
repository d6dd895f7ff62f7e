"""Optional rivals. Each converts the graph in its first run, so the median time leaves that out."""

import functools
from collections.abc import Callable, Sequence
from typing import Any

import igraph as ig
import numpy as np


def _once(convert: Callable[[ig.Graph], Any]) -> Callable[[ig.Graph], Any]:
    """A process measures one graph, and a graph cannot be a cache's key."""
    converted = []

    @functools.wraps(convert)
    def cached(graph: ig.Graph) -> Any:
        if not converted:
            converted.append(convert(graph))
        return converted[0]

    return cached


@_once
def _kahip_graph(graph: ig.Graph) -> Any:
    import chszlablib

    matrix = graph.get_adjacency_sparse("weight")
    weights = np.rint(matrix.data).astype(np.int64)
    if (weights != matrix.data).any():
        raise SystemExit("KaHIP takes only whole weights")
    return chszlablib.Graph.from_csr(matrix.indptr, matrix.indices, edge_weights=weights)


def kahip(graph: ig.Graph, seed: int, seconds: float = 0) -> Sequence[int]:
    """Its correlation clustering: one multilevel run, or a memetic one of so many seconds."""
    from chszlablib import Decomposition

    solve = Decomposition.correlation_clustering
    if seconds:
        solve = Decomposition.evolutionary_correlation_clustering
    return solve(_kahip_graph(graph), seed, seconds).assignment.tolist()


@_once
def _modularity_graph(graph: ig.Graph) -> Any:
    import networkx as nx

    weight = graph.get_adjacency_sparse("weight").toarray().astype(float)
    matrix = weight.copy()
    for sign in (1, -1):
        strength = np.maximum(sign * weight, 0).sum(axis=1)
        matrix -= sign * np.outer(strength, strength) / (strength.sum() or 1)
    np.fill_diagonal(matrix, 0)
    return nx.from_numpy_array(matrix / np.abs(weight).sum())


def combo(graph: ig.Graph, seed: int) -> Sequence[int]:
    """On the dense matrix of signed modularity."""
    import pycombo

    labels, _ = pycombo.execute(
        _modularity_graph(graph), treat_as_modularity=True, random_seed=seed
    )
    return [labels[v] for v in range(graph.vcount())]


@_once
def _networkit_graph(graph: ig.Graph) -> Any:
    import networkit

    converted = networkit.Graph(graph.vcount(), weighted=True)
    for (source, target), weight in zip(graph.get_edgelist(), graph.es["weight"], strict=True):
        converted.addEdge(source, target, abs(weight))
    return converted


def plm(graph: ig.Graph, seed: int, resolution: float = 1, refine: bool = False) -> Sequence[int]:
    """NetworKit's parallel Louvain, on the absolute weights and two threads."""
    import networkit

    networkit.setNumberOfThreads(2)
    networkit.setSeed(seed, False)
    found = networkit.community.PLM(_networkit_graph(graph), refine, resolution).run()
    return found.getPartition().getVector()


def edge_contraction(graph: ig.Graph, _seed: int) -> Sequence[int]:
    """Greedy additive edge contraction, then Kernighan-Lin, from bioimage-cpp. It has no seed."""
    from bioimage_cpp.graph import UndirectedGraph, multicut

    converted = UndirectedGraph.from_edges(graph.vcount(), np.array(graph.get_edgelist()))
    solvers = [multicut.GreedyAdditiveMulticut(), multicut.KernighanLinMulticut()]
    objective = multicut.MulticutObjective(converted, np.array(graph.es["weight"]))
    return multicut.ChainedMulticutSolvers(solvers).optimize(objective).tolist()
