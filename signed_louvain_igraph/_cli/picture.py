"""The result as a picture."""

import importlib.util
import io
from pathlib import PurePath

import igraph as ig

from .._partition import SignedModularityVertexPartition
from .analysis import Result

_FORMATS = ("png", "svg", "pdf")


def choose_picture_format(path: str) -> str:
    chosen = PurePath(path).suffix.lower()[1:]
    if chosen not in _FORMATS:
        raise ValueError(f"--plot must end in .png, .svg or .pdf, got {path!r}")
    if importlib.util.find_spec("matplotlib") is None:
        raise ValueError("--plot needs matplotlib: pip install 'signed-louvain-igraph[plot]'")
    return chosen


def draw_picture(result: Result, picture_format: str) -> bytes:
    from matplotlib.figure import Figure

    from .. import plot

    figure = Figure(figsize=(9, 7), dpi=150, layout="constrained")
    if result.network.is_temporal:
        memberships = [part.membership for part in result.parts]
        plot.membership_over_time(result.network.graphs, memberships, ax=figure.add_subplot())
    else:
        partition = _overlay(result) if result.network.is_multiplex else result.parts[0].partition
        plot.network(partition, ax=figure.add_subplot())
    content = io.BytesIO()
    figure.savefig(content, format=picture_format)
    return content.getvalue()


def _overlay(result: Result) -> SignedModularityVertexPartition:
    """The edges of all layers in one graph, each multiplied by the weight of its layer."""
    graph = ig.Graph(directed=result.parts[0].partition.graph.is_directed())
    graph.add_vertices(result.parts[0].partition.graph.vs["name"])
    for part in result.parts:
        layer = part.partition.graph
        weights = [part.weight * weight for weight in layer.es["weight"]]
        graph.add_edges(layer.get_edgelist(), {"weight": weights})
    return SignedModularityVertexPartition(graph, result.parts[0].membership)
