"""One graph for each value of a layer or time column."""

import re
from dataclasses import replace

import igraph
import numpy as np

from . import limits
from .cells import Coder, Column, guess_weight, is_weight
from .edges import Edges, build_graph
from .options import Options
from .report import Report


def build_layers(
    edges: Edges, layers: Column, all_vertices: bool, options: Options, report: Report
) -> dict[str, igraph.Graph]:
    coder = Coder()  # Cells that differ only in their padding are one label.
    codes = coder.encode(layers.values)[layers.codes]
    labels = coder.values
    limits.check_limit(len(labels), limits.MAX_LAYERS, "layers")
    if all_vertices:
        limits.check_limit(len(labels) * edges.n, limits.MAX_LAYER_VERTICES, "vertices in layers")
    order = np.argsort(codes, kind="stable")
    groups = np.split(order, np.flatnonzero(np.diff(codes[order])) + 1) if len(order) else []
    rows = {labels[codes[group[0]]]: group for group in sorted(groups, key=lambda group: group[0])}
    graphs = {}
    for label in order_labels(list(rows)):
        layer = edges.take(rows[label])
        graphs[label] = build_graph(layer if all_vertices else _compact(layer), options, report)
    return graphs


def _compact(edges: Edges) -> Edges:
    present, ends = np.unique(np.concatenate([edges.sources, edges.targets]), return_inverse=True)
    sources, targets = np.split(ends, 2)
    names = [edges.vertices["name"][vertex] for vertex in present.tolist()]
    return replace(edges, n=len(names), sources=sources, targets=targets, vertices={"name": names})


def order_labels(labels: list[str]) -> list[str]:
    """Sort labels that show their own order; leave the others as the file has them."""
    if all(map(is_weight, labels)):
        return sorted(labels, key=lambda label: guess_weight(label) or 0)
    if all(re.fullmatch(r"\d\d[-\u2013/]\d\d", label) for label in labels):
        return _order_year_windows(labels)
    numbers = {label: list(map(int, re.findall(r"\d{1,18}", label))) for label in labels}
    is_series = len({re.sub(r"\d+", "0", label) for label in labels}) == 1
    # With several numbers, only a leading year shows that the largest unit comes first.
    if is_series and all(len(numbers[it]) == 1 or re.match(r"\D*\d{4}", it) for it in labels):
        return sorted(labels, key=numbers.__getitem__)
    return labels


def _order_year_windows(labels: list[str]) -> list[str]:
    """Two-digit years wrap at a century, so the series starts after its longest gap."""
    labels = sorted(labels)
    years = [int(label[:2]) for label in labels]
    start = int(np.argmax(np.diff(years, prepend=years[-1] - 100)))
    return labels[start:] + labels[:start]
