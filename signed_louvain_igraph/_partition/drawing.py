"""The look of a signed partition in `igraph.plot`. The package's own pictures are in plot/."""

from typing import Any

import igraph as ig
import numpy as np

from .._core.palette import COMMUNITY_COLOURS, NEGATIVE_COLOUR, POSITIVE_COLOUR
from .._core.types import Floats, Indices


def plot_keywords(
    graph: ig.Graph, weight: Floats, labels: Indices, backend: str, given: dict[str, Any]
) -> dict[str, Any]:
    """The ``given`` keywords, with a default for each that the graph's attributes leave open."""
    n, keywords = graph.vcount(), dict(given)
    edge_style = {
        "color": np.where(weight < 0, NEGATIVE_COLOUR, POSITIVE_COLOUR).tolist(),
        "width": float(np.clip(10 / np.sqrt(len(weight) + 1), 0.1, 1.5)),
    }
    if backend == "matplotlib":  # Each backend has its own unit for arrows.
        edge_style["arrow_size"] = edge_style["arrow_width"] = 8 if n <= 100 else 3
    for name in edge_style.keys() - graph.edge_attributes():
        keywords.setdefault(f"edge_{name}", edge_style[name])

    vertex_style = {"size": float(np.clip(500 / (n + 1), 6, 24)), "frame_width": int(n <= 100)}
    for name in vertex_style.keys() - graph.vertex_attributes():
        keywords.setdefault(f"vertex_{name}", vertex_style[name])
    if keywords.get("palette") is None and n and labels.max() < len(COMMUNITY_COLOURS):
        keywords["palette"] = ig.PrecalculatedPalette(COMMUNITY_COLOURS)

    # igraph's own layouts know nothing of signs, and so draw enemies close together.
    if "layout" not in graph.attributes() and not {"x", "y"} <= {*graph.vertex_attributes()}:
        keywords.setdefault("layout", _circle_by_community(graph, labels))
    return keywords


def _circle_by_community(graph: ig.Graph, labels: Indices) -> list[list[float]]:
    n = graph.vcount()
    circle = graph.layout_circle(order=np.argsort(labels, kind="stable").tolist())
    # A crowded circle widens to a band, or it would hide the edges inside communities.
    radius = 1 - 0.4 * (n > 64) * np.random.default_rng(0).random((n, 1))
    return (radius * np.reshape(circle.coords, (n, 2))).tolist()
