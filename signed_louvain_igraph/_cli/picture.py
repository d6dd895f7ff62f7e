"""Draws the result for --plot."""

import argparse
import importlib.util
import io
from pathlib import PurePath
from typing import NamedTuple

import numpy as np

from .._core.graph_arrays import as_igraph
from .._partition import SignedModularityVertexPartition
from .result import Result

_FORMATS = ("png", "svg", "pdf")
PLOT_KINDS = ("network", "adjacency", "community-weights", "membership-over-time")
_OVER_TIME = PLOT_KINDS[-1]


class Picture(NamedTuple):
    kind: str
    format: str


def choose_picture(arguments: argparse.Namespace) -> Picture | None:
    """Check --plot and --plot-kind, and fill in the default kind. None without --plot."""
    path, kind, is_temporal = arguments.plot, arguments.plot_kind, arguments.time is not None
    if path is None:
        if kind:
            raise ValueError("--plot-kind applies only with --plot")
        return None
    if (chosen := PurePath(path).suffix.lower()[1:]) not in _FORMATS:
        advice = "; --plot-kind chooses the picture" if path in PLOT_KINDS else ""
        raise ValueError(f"--plot must end in .png, .svg or .pdf, got {path!r}{advice}")
    if kind is None:
        kind = _OVER_TIME if is_temporal else "adjacency" if arguments.subcommunities else "network"
    if is_temporal != (kind == _OVER_TIME):
        condition = "without" if is_temporal else "with"
        raise ValueError(f"--plot-kind {kind} applies only {condition} --time")
    if importlib.util.find_spec("matplotlib") is None:
        raise ValueError("--plot needs matplotlib: pip install 'signed-louvain-igraph[plot]'")
    return Picture(kind, chosen)


def draw_picture(picture: Picture, result: Result) -> bytes:
    """Return the content of the image file."""
    # matplotlib is optional, and slow to import.
    from matplotlib.figure import Figure

    from .. import plot

    figure = Figure(figsize=(9, 7), dpi=150, layout="compressed")
    ax = figure.add_subplot()
    partition = (
        _merge_layers(result) if result.network.is_multiplex else result.per_graph[0].partition
    )
    if picture.kind == _OVER_TIME:
        memberships = [entry.membership for entry in result.per_graph]
        plot.membership_over_time(result.network.graphs, memberships, ax)
    elif picture.kind == "adjacency":
        plot.adjacency(partition, ax, subcommunities=result.subcommunity)
    elif picture.kind == "community-weights":
        plot.community_weights(partition, ax)
    else:
        plot.network(partition, ax)
    content = io.BytesIO()
    figure.savefig(content, format=picture.format, bbox_inches="tight")
    return content.getvalue()


def _merge_layers(result: Result) -> SignedModularityVertexPartition:
    """Partition one graph that has the edges of all layers, each times its layer's weight."""
    graphs = list(result.network.graphs.values())
    weights = [
        entry.weight * it.edges.weight for entry, it in zip(result.per_graph, graphs, strict=True)
    ]
    edges = graphs[0].edges._replace(
        source=np.concatenate([graph.edges.source for graph in graphs]),
        target=np.concatenate([graph.edges.target for graph in graphs]),
        weight=np.concatenate(weights),
    )
    graph = as_igraph(edges)
    graph.vs["name"] = graphs[0].vs["name"]
    return SignedModularityVertexPartition(graph, result.per_graph[0].membership)
