"""Split edges into layers, put several networks on the same vertices, or add them up."""

from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from .. import limits
from ..cells.parsing import Coder, Column
from ..report import Report
from .label_order import order_labels
from .records import EdgeRecords, both_ways, refuse_infinite
from .two_mode import KIND


def split_layers(
    edges: EdgeRecords, layers: Column, all_vertices: bool, report: Report
) -> dict[str, EdgeRecords]:
    """One network for each label in `layers`, in the order of the labels.

    Each has only the vertices of its own edges, unless `all_vertices` is set.
    """
    coder = Coder()  # Cells with the same text, such as 1.0 and "1", are one label.
    codes = coder.encode(map(_label, layers.values))[layers.codes]
    labels = coder.values
    limits.check_limit(len(labels), limits.MAX_LAYERS, "layers")

    # Group the rows by label, with the labels in the order in which the file first has them.
    order = np.argsort(codes, kind="stable")
    groups = np.split(order, np.flatnonzero(np.diff(codes[order])) + 1) if len(order) else []
    rows = {labels[codes[group[0]]]: group for group in sorted(groups, key=lambda group: group[0])}
    parts = {label: edges.take(rows[label]) for label in order_labels(list(rows), report)}
    if all_vertices:
        return parts
    return {label: _drop_isolated_vertices(part) for label, part in parts.items()}


def _label(cell: object) -> str:
    """The cell as text. A whole number may have been read as a float."""
    return str(cell).removesuffix(".0") if isinstance(cell, float) else str(cell)


def _drop_isolated_vertices(edges: EdgeRecords) -> EdgeRecords:
    present, ends = np.unique(np.concatenate([edges.sources, edges.targets]), return_inverse=True)
    sources, targets = np.split(ends, 2)
    kept = present.tolist()
    vertices = {name: [values[v] for v in kept] for name, values in edges.vertices.items()}
    return replace(edges, n=len(kept), sources=sources, targets=targets, vertices=vertices)


def on_all_vertices(layers: dict[str, EdgeRecords]) -> dict[str, EdgeRecords]:
    """Put networks that were read separately on the union of their vertices, matched by name."""
    lists = [edges.vertices["name"] for edges in layers.values()]
    if all(names == lists[0] for names in lists):
        return layers
    coder = Coder()
    positions = [coder.encode(names) for names in lists]
    names = coder.values
    kinds: dict[str, list[Any]] = {}
    if all(KIND in edges.vertices and "type" in edges.vertices for edges in layers.values()):
        for attribute in ("type", KIND):
            parts = (
                zip(it.vertices["name"], it.vertices[attribute], strict=True)
                for it in layers.values()
            )
            of_name = dict(chain.from_iterable(parts))
            kinds[attribute] = [of_name[name] for name in names]
    return {
        label: replace(
            edges,
            n=len(names),
            sources=position[edges.sources],
            targets=position[edges.targets],
            vertices={"name": names, **kinds},
        )
        for (label, edges), position in zip(layers.items(), positions, strict=True)
    }


def weighted_sum(networks: dict[str, EdgeRecords], weights: dict[str, float]) -> EdgeRecords:
    """Join networks, such as one of liking and one of disliking, each multiplied by its weight.

    If any is directed, so is the result, and the edges of the others go both ways. Pairs that
    several networks have are left for `clean_edges` to sum.
    """
    parts = on_all_vertices(networks)
    directed = any(part.directed for part in parts.values())
    terms = [
        both_ways(
            replace(part, weights=part.weights * weights[name]),
            np.full(len(part.weights), directed and not part.directed),
        )
        for name, part in parts.items()
    ]
    sources, targets, products = map(
        np.concatenate, zip(*(it.arrays[1:] for it in terms), strict=True)
    )
    refuse_infinite(np.isinf(products), lambda _: "a scaled weight is more than a float can hold")
    return EdgeRecords(terms[0].n, sources, targets, products, directed, terms[0].vertices, "graph")
