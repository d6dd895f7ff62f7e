"""Makes the library call that the flags ask for."""

import argparse
from dataclasses import replace
from typing import Any

import numpy as np

from .._api.find import find_partition, find_partition_multiplex
from .._api.infer import infer_partition
from .._api.k_communities import find_k_communities
from .._api.temporal import find_partition_temporal
from .._core.checks import random_stream
from .._core.labels import compact
from .._optimiser.settings import SETTINGS, check_values
from .flags import FLAGS, GROUPS, OBJECTIVES
from .network import Network
from .result import GraphResult, Result


def search_keywords(arguments: argparse.Namespace) -> dict[str, Any]:
    """Turn the flags into the keywords of the library call.

    The settings and the seed are checked here too, so that a mistake is found before a large file
    is read.
    """
    keywords = {}
    for flag in FLAGS:
        value = getattr(arguments, flag.name)
        if flag.kind is bool:
            value = flag.value_when_on if value else None
        if flag.keyword and value is not None:
            keywords[flag.keyword] = value
    if arguments.objective:
        keywords["partition_type"] = OBJECTIVES[arguments.objective]
    check_values({name: keywords[name] for name in SETTINGS if name in keywords})
    random_stream(arguments.seed)
    return keywords


def analyse(network: Network, arguments: argparse.Namespace, keywords: dict[str, Any]) -> Result:
    """Find the communities. ``keywords`` come from `search_keywords`."""
    if network.split_by:
        return _analyse_layers(network, keywords)
    (graph,) = network.graphs.values()
    if arguments.infer:
        inference = infer_partition(graph, **keywords)
        partition = inference.partition
        fit = {"evidence": inference.evidence, "probability": inference.probability.tolist()}
    else:
        find = find_partition if arguments.communities is None else find_k_communities
        partition, fit = find(graph, **keywords), {}
    result = Result(network, [GraphResult("", 1.0, partition.membership, partition)], **fit)
    if arguments.subcommunities:
        return replace(result, subcommunity=partition.subcommunities(arguments.seed).membership)
    return result


def _analyse_layers(network: Network, keywords: dict[str, Any]) -> Result:
    """Find the communities of a multiplex or a temporal network."""
    graphs = list(network.graphs.values())
    if network.is_temporal:
        memberships = find_partition_temporal(graphs, **keywords)[0]
        labels = [compact(np.array(membership, np.int32)) for membership in memberships]
    else:
        memberships = [find_partition_multiplex(graphs, **keywords)[0]] * len(graphs)
        labels = [compact(np.array(memberships[0], np.int32))] * len(graphs)

    # Those calls return only memberships. Make a partition of each graph, for scores and tables.
    of_objective = [flag.keyword for flag in GROUPS["objective"]]
    objective = {name: value for name, value in keywords.items() if name in of_objective}
    weights = keywords.get("layer_weights", [1.0] * len(graphs))
    per_graph = []
    for (label, graph), weight, membership, own in zip(
        network.graphs.items(), weights, memberships, labels, strict=True
    ):
        partition = keywords["partition_type"](graph, **objective)
        partition._assign(own)  # Unlike the constructor, this makes no copy for each layer.
        per_graph.append(GraphResult(label, weight, membership, partition, is_layer=True))
    return Result(network, per_graph)
