"""Read GraphML. A <key> declares an attribute, and a <data> in a node or an edge gives its value.

igraph's reader drops keys and the direction of single edges, and rounds long integers. networkx is
not a required dependency, and refuses mixed directions.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from .. import limits
from ..detect.attributed import AttributedGraph, named
from ..options import ReadOptions
from ..report import Report
from .reader import File
from .xml_graphs import (
    Elements,
    Grammar,
    collect_elements,
    number_vertices,
    only_graph,
    typed_value,
)

# Nothing inside an "unread" element has a role. Inside a <data>, only yEd's labels have one.
_GRAMMAR: Grammar = {
    "": {"key": "key", "graph": "graph", "data": "unread"},
    "key": {"default": "default"},
    "graph": {"node": "node", "edge": "edge", "hyperedge": "hyperedge"}
    | {"graph": "graph", "key": "key", "data": "unread"},
    "node": {"data": "node data", "graph": "graph", "port": "unread"},
    "edge": {"data": "edge data", "graph": "graph"},
    "node data": {"NodeLabel": "node label"},
    "edge data": {"EdgeLabel": "edge label"},
}


def read_graphml(file: File, options: ReadOptions, report: Report) -> AttributedGraph:
    elements = collect_elements(file.text, _GRAMMAR, "graphml")
    graph = only_graph(elements["graph"])
    if elements["hyperedge"].attributes:
        raise ValueError("the file holds hyperedges, which are not read")
    nodes, edges, size = elements["node"].attributes, elements["edge"].attributes, len(file.text)
    ids, vertex_of_node, sources, targets = number_vertices(nodes, edges, "graphml")

    vertices = {"id": ids} | _attributes(elements, "node", vertex_of_node, len(ids), size)
    attributes = _attributes(elements, "edge", range(len(edges)), len(edges), size)
    is_directed_by_default = graph.get("edgedefault", "directed") == "directed"
    is_arc = np.full(len(edges), is_directed_by_default)
    for index, edge in enumerate(edges):
        if "directed" in edge:
            is_arc[index] = typed_value("boolean", edge["directed"]) is True
    directed = bool(is_arc.any()) if edges else is_directed_by_default
    vertices = named(vertices, len(ids), report)
    return AttributedGraph(vertices, sources, targets, is_arc, attributes, directed)


def _attributes(
    elements: dict[str, Elements], tag: str, positions: Sequence[int], count: int, file_size: int
) -> dict[str, list[Any]]:
    """A list of `count` values for each attribute of the nodes or of the edges.

    The value of the i-th element with this tag goes to ``positions[i]``.
    """
    data = elements[f"{tag} data"]
    texts: dict[str, dict[int, str]] = defaultdict(dict)  # By key, and then by position.
    for datum, owner, text in zip(data.attributes, data.parents, data.texts, strict=True):
        texts[datum.get("key", "")][positions[owner]] = text

    # Data without a declaration is named by its key.
    declared = _declared_keys(elements)
    keys = {
        id_: key
        for id_, key in declared.items()
        if (domain := key.get("for", "all")) == tag
        or id_ in texts
        or (domain == "all" and "default" in key)
        if "yfiles.type" not in key  # Such a key holds yEd's drawing.
    }
    keys |= {id_: {} for id_ in texts if id_ not in declared and any(texts[id_].values())}
    limits.check_attribute_values(len(keys) * count, file_size)

    columns: dict[str, list[Any]] = {}
    for id_, key in keys.items():
        type_ = key.get("attr.type", "string")
        default = typed_value(type_, key.get("default", ""))
        # networkx declares a name once for each type of its values, so keys may share one.
        values = columns.setdefault(key.get("attr.name") or id_, [default] * count)
        for position, text in texts[id_].items():
            values[position] = typed_value(type_, text)

    labels = _drawn_labels(elements[f"{tag} label"], data, positions)
    if labels and "label" not in columns:
        columns["label"] = [labels.get(position, "") for position in range(count)]
    return columns


def _declared_keys(elements: dict[str, Elements]) -> dict[str, dict[str, str]]:
    """The XML attributes of each <key> by its id, with any default value under "default"."""
    keys = [dict(key) for key in elements["key"].attributes]
    for owner, text in zip(elements["default"].parents, elements["default"].texts, strict=True):
        keys[owner]["default"] = text
    return {key.get("id", ""): key for key in keys}


def _drawn_labels(labels: Elements, data: Elements, positions: Sequence[int]) -> dict[int, str]:
    """The first label that yEd draws on each node or edge that has any, by position."""
    found: dict[int, str] = {}
    for datum, text in zip(labels.parents, labels.texts, strict=True):
        if text:
            found.setdefault(positions[data.parents[datum]], text.strip())
    return found
