"""Read Gephi's GEXF, versions 1.1 to 1.3.

An <attribute> declares an attribute, and an <attvalue> in a node or an edge gives its value.
Nodes, edges and values may have times, which gexf_times.py interprets. Drawing is not read.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .. import limits
from ..detect.attributed import AttributedGraph, named
from ..options import ReadOptions
from ..report import Report
from .gexf_times import ALWAYS, Dynamics, History, Spell, spells_of
from .reader import File
from .xml_graphs import (
    Elements,
    Grammar,
    collect_elements,
    number_vertices,
    only_graph,
    typed_value,
)

# A node may hold further nodes and edges. Version 1.1 calls a spell a slice.
_GRAMMAR: Grammar = {
    "": {"graph": "graph", "meta": "unread"},
    "graph": {"attributes": "attributes", "node": "node", "edge": "edge", "graph": "graph"},
    "attributes": {"attribute": "attribute"},
    "attribute": {"default": "default"},
    "node": {"attvalue": "node value", "spell": "node spell", "slice": "node spell"}
    | {"node": "node", "edge": "edge", "parent": "parent"},
    "edge": {"attvalue": "edge value", "spell": "edge spell", "slice": "edge spell"},
}
# A mutual edge goes both ways, as an undirected one does among arcs.
_IS_ARC = {"directed": True, "undirected": False, "mutual": False}
# Edge attributes with these titles identify or date an edge, and must not be taken for its weight.
_EDGE_IDS_AND_TIMES = ("id", "networkx_key", "start", "end")


@dataclass
class _Attribute:
    """The values of one attribute, by the index of the vertex or the edge."""

    default: Any = None
    values: dict[int, Any] = field(default_factory=dict)
    # Where some value has a time: all the values, each with its spell.
    histories: dict[int, History] = field(default_factory=dict)

    def column(self, count: int) -> list[Any]:
        return [self.values.get(index, self.default) for index in range(count)]


def read_gexf(file: File, options: ReadOptions, report: Report) -> AttributedGraph:
    elements = collect_elements(file.text, _GRAMMAR, "gexf")
    graph = only_graph(elements["graph"])
    nodes, edges = elements["node"], elements["edge"].attributes

    # A seeded search depends on the order of the vertices and of the edges, so that of networkx
    # is kept: a node follows those inside it, and the edges are grouped by source.
    closed_nodes = [nodes.attributes[index] for index in nodes.closing_order]
    ids, vertex_of_closed, sources, targets = number_vertices(closed_nodes, edges, "gexf")
    vertex_of_node = np.array(vertex_of_closed)[np.argsort(nodes.closing_order)].tolist()
    order = np.argsort(sources, kind="stable")
    edge_positions = np.argsort(order).tolist()
    sources, targets, edges = sources[order], targets[order], [edges[it] for it in order.tolist()]

    size = len(file.text)
    vertices = _vertex_columns(elements, graph, vertex_of_node, len(ids), size) | {"id": ids}
    attributes = _edge_attributes(elements, edges, edge_positions)
    limits.check_attribute_values(len(attributes) * len(edges), size)
    columns = {name: attribute.column(len(edges)) for name, attribute in attributes.items()}
    if "weight" in columns:  # Gephi leaves out a weight of 1.
        columns["weight"] = [1 if weight is None else weight for weight in columns["weight"]]
    are_arcs = graph.get("defaultedgetype", "").lower() == "directed"
    is_arc = np.array([_IS_ARC.get(it.get("type", "").lower(), are_arcs) for it in edges], bool)

    # An edge whose values change becomes a row for each of its states.
    histories: dict[int, dict[str, History]] = defaultdict(dict)
    for name, attribute in attributes.items():
        for edge, history in attribute.histories.items():
            histories[edge][name] = history
    vertex_spells = _spells(elements, "node", vertex_of_node)
    edge_spells = _spells(elements, "edge", edge_positions)
    dynamics = Dynamics(sources, targets, vertex_spells, edge_spells, histories, size)
    states = None
    if histories:
        defaults = {name: it.default for name, it in attributes.items() if it.default is not None}
        columns, states = dynamics.states(columns, defaults)
        sources, targets, is_arc = (it[states.edges] for it in (sources, targets, is_arc))

    layerings: dict[str, Any] = {"time": dynamics.edges_by_time} if dynamics else {}
    vertices = named(vertices, len(ids), report)
    return AttributedGraph(
        vertices, sources, targets, is_arc, columns, bool(is_arc.any()), layerings, states
    )


def _vertex_columns(
    elements: dict[str, Elements],
    graph: dict[str, str],
    vertex_of_node: list[int],
    n: int,
    file_size: int,
) -> dict[str, list[Any]]:
    """The attributes of the vertices. A changing one is a list of (value, start, end) for each."""
    time_format = graph.get("timeformat") or graph.get("timetype", "double")

    def typed_time(text: str | None) -> Any:
        return text and typed_value(time_format, text)

    attributes = _declared_attributes(elements, "node", vertex_of_node)
    for attribute in attributes.values():
        for vertex, history in attribute.histories.items():
            attribute.values[vertex] = [
                (value, typed_time(spell.start), typed_time(spell.end)) for value, spell in history
            ]

    # A node's own XML attributes, and its place in a hierarchy.
    nodes, parents = elements["node"], elements["parent"]
    if nodes.attributes:
        attributes.setdefault("label", _Attribute())
    for index, outer in _enclosing_nodes(nodes).items():
        attributes["pid"].values[vertex_of_node[index]] = nodes.attributes[outer]["id"]
    for vertex, node in zip(vertex_of_node, nodes.attributes, strict=True):
        for name in ("label", "pid", "start", "end"):
            if name in node:
                is_time = name in ("start", "end")
                attributes[name].values[vertex] = typed_time(node[name]) if is_time else node[name]
    parent_ids = defaultdict(list)
    for parent, index in zip(parents.attributes, parents.parents, strict=True):
        parent_ids[vertex_of_node[index]].append(parent.get("for"))
    if parent_ids:
        attributes["parents"].values.update(parent_ids)

    limits.check_attribute_values(len(attributes) * n, file_size)
    return {name: attribute.column(n) for name, attribute in attributes.items()}


def _enclosing_nodes(nodes: Elements) -> dict[int, int]:
    """For each node that lies in another, the index of that one."""
    # A parent's index may be that of the graph. A node that truly encloses another opens before
    # it and closes after it.
    closed_at = np.argsort(nodes.closing_order).tolist()
    return {
        index: outer
        for index, outer in enumerate(nodes.parents)
        if outer < index and closed_at[outer] > closed_at[index]
    }


def _edge_attributes(
    elements: dict[str, Elements], edges: list[dict[str, str]], positions: list[int]
) -> dict[str, _Attribute]:
    """The declared attributes of the edges, and those that each has among its XML attributes."""
    attributes = _declared_attributes(elements, "edge", positions)
    for name in _EDGE_IDS_AND_TIMES:
        attributes.pop(name, None)
    for name in list(attributes):  # Gephi writes the title of a changing weight with a capital.
        if name.lower() == "weight" and attributes[name].histories:
            attributes["weight"] = attributes.pop(name)
    for index, edge in enumerate(edges):
        if "weight" in edge:
            attributes["weight"].values[index] = typed_value("double", edge["weight"])
        for name in ("label", "kind"):
            if name in edge:
                attributes[name].values[index] = edge[name]
        # networkx writes an attribute that is called type in the place of the direction.
        if edge.get("type") and edge["type"].lower() not in _IS_ARC:
            attributes["type"].values[index] = edge["type"]
    return attributes


def _declared_attributes(
    elements: dict[str, Elements], tag: str, positions: Sequence[int]
) -> dict[str, _Attribute]:
    """The attributes of the nodes or of the edges that have a value or a default, by title.

    The i-th element with this tag has the index ``positions[i]``. The result is a defaultdict.
    """
    attributes: dict[str, _Attribute] = defaultdict(_Attribute)
    groups, declarations, defaults = (elements[it] for it in ("attributes", "attribute", "default"))
    default_texts = dict(zip(defaults.parents, defaults.texts, strict=True))
    # The id "weight" is reserved, and Gephi uses it without a declaration.
    declared = {"weight": ("weight", "double")} if tag == "edge" else {}
    for index, declaration in enumerate(declarations.attributes):
        if groups.attributes[declarations.parents[index]].get("class", tag).lower() == tag:
            id_ = declaration.get("id", "")
            own = declaration.get("title") or id_, declaration.get("type", "string").lower()
            title, type_ = declared.setdefault(id_, own)
            if index in default_texts:
                attributes[title].default = typed_value(type_, default_texts[index])

    values = elements[f"{tag} value"]
    for entry, owner in zip(values.attributes, values.parents, strict=True):
        id_ = entry.get("for", entry.get("id", ""))
        title, type_ = declared.get(id_, (id_, "string"))
        attribute, index = attributes[title], positions[owner]
        value, spells = typed_value(type_, entry.get("value", "")), spells_of(entry)
        if spells and ALWAYS not in spells:
            attribute.histories.setdefault(index, []).extend((value, spell) for spell in spells)
        else:
            attribute.values[index] = value
    for attribute in attributes.values():  # A value without a time holds whenever no other does.
        for index in attribute.histories.keys() & attribute.values.keys():
            attribute.histories[index].insert(0, (attribute.values[index], ALWAYS))
    return attributes


def _spells(
    elements: dict[str, Elements], tag: str, positions: Sequence[int]
) -> dict[int, list[Spell]]:
    """The spells of each node or edge that has any. A <spell> overrides the times in the tag."""
    listed: dict[int, list[Spell]] = defaultdict(list)
    spells = elements[f"{tag} spell"]
    for spell, owner in zip(spells.attributes, spells.parents, strict=True):
        listed[positions[owner]] += spells_of(spell) or [ALWAYS]
    own = dict(zip(positions, map(spells_of, elements[tag].attributes), strict=True))
    return {index: it for index, it in (own | listed).items() if it and ALWAYS not in it}
