"""Each program, as a function from an igraph.Graph and a seed to a membership."""

import math
import random
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import bct
import igraph as ig
import leidenalg
import numpy as np
import rivals

import signed_louvain_igraph as sl


class Contender(NamedTuple):
    find: Callable[[ig.Graph, int], Sequence[int]]
    # Beyond these sizes a run takes many minutes, or a dense matrix, so it is not started.
    max_vertices: float = math.inf
    max_edges: float = math.inf
    # The module of a rival that is run only where it is installed.
    needs: str | None = None


def ours(**settings: Any) -> Callable[[ig.Graph, int], Sequence[int]]:
    settings = {"n_jobs": 1, **settings}
    return lambda graph, seed: sl.find_partition(graph, seed=seed, **settings).membership


def sign_layers(graph: ig.Graph) -> list[ig.Graph]:
    """The positive edges and the negative ones, each with their absolute weights."""
    weight, layers = np.array(graph.es["weight"]), []
    for sign in (1, -1):
        kept = np.flatnonzero(sign * weight > 0)
        layers.append(graph.subgraph_edges(kept.tolist(), delete_vertices=False))
        layers[-1].es["weight"] = np.abs(weight[kept]).tolist()
    return layers


def two_layers(
    graph: ig.Graph, seed: int, all_comms: bool = False, resolution: float = 1
) -> Sequence[int]:
    layers = [
        leidenalg.RBConfigurationVertexPartition(
            layer, weights="weight", resolution_parameter=resolution
        )
        for layer in sign_layers(graph)
    ]
    optimiser = leidenalg.Optimiser()
    optimiser.set_rng_seed(seed)
    if all_comms:
        optimiser.consider_comms = leidenalg.ALL_COMMS
    optimiser.optimise_partition_multiplex(layers, layer_weights=[1, -1], n_iterations=2)
    return layers[0].membership


def spinglass(graph: ig.Graph, seed: int) -> Sequence[int]:
    """It takes only a connected graph, so each smaller component becomes one community."""
    random.seed(seed)
    components = graph.connected_components("weak")
    largest = max(components, key=len)
    spins = graph.subgraph(largest).community_spinglass("weight", implementation="neg")
    membership = np.array(components.membership)
    membership[largest] = len(components) + np.array(spins.membership)
    return membership.tolist()


def bctpy(graph: ig.Graph, seed: int) -> Sequence[int]:
    matrix = graph.get_adjacency_sparse("weight").toarray().astype(float)
    return bct.community_louvain(matrix, B="negative_sym", seed=seed)[0].tolist()


def unsigned_leiden(graph: ig.Graph, seed: int) -> Sequence[int]:
    random.seed(seed)
    undirected = graph.as_undirected("each") if graph.is_directed() else graph
    weights = [abs(weight) for weight in graph.es["weight"]]
    return undirected.community_leiden("modularity", weights).membership


def modularity_contenders(effort: float) -> dict[str, Contender]:
    return {
        "leidenalg": Contender(two_layers),
        "default": Contender(ours()),
        "two-threads": Contender(ours(n_jobs=2)),
        "native": Contender(ours(engine="native"), max_edges=20_000),
        "all-comms": Contender(ours(consider_comms=sl.ALL_COMMS)),
        "louvain": Contender(ours(method="louvain")),
        "igraph-unsigned": Contender(unsigned_leiden),
        "plm-unsigned": Contender(rivals.plm, needs="networkit"),
        "anneal": Contender(ours(method="anneal", effort=effort)),
        "leidenalg-all-comms": Contender(lambda g, seed: two_layers(g, seed, True), 8_000),
        "spinglass": Contender(spinglass, max_edges=20_000),
        "bctpy": Contender(bctpy, 8_000),
        "combo": Contender(rivals.combo, 1_000, needs="pycombo"),
    }


def frustration_contenders(seconds: float) -> dict[str, Contender]:
    model = {"partition_type": sl.SignedCPMVertexPartition, "resolution_parameter": 0}
    return {
        "default": Contender(ours(**model)),
        "kahip": Contender(rivals.kahip, needs="chszlablib"),
        "anneal": Contender(ours(method="anneal", effort=1e6, time_limit=seconds, **model)),
        "kahip-memetic": Contender(partial(rivals.kahip, seconds=seconds), needs="chszlablib"),
    }
