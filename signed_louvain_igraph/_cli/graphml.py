"""Writes the network and its communities as GraphML.

igraph's own writer rounds the weights, and types every number as a double, which Gephi does not
offer as a partition.
"""

import re
import warnings
from collections.abc import Iterator
from itertools import chain
from typing import Any
from xml.sax.saxutils import escape, quoteattr

from .network import Network
from .result import Result

# The characters that XML 1.0 cannot hold, even when they are escaped.
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
# For each attribute, its value on every node or on every edge.
_Columns = dict[str, list[Any]]


def check_graphml(network: Network) -> None:
    """Refuse, before the search, a network whose labels or attributes XML cannot hold."""
    # The layers of a multiplex share their columns, which are read once.
    columns = {id(it): it for graph in network.graphs.values() for it in graph.vs.values()}
    for value in chain(network.graphs, *columns.values()):
        if isinstance(value, str) and _NOT_XML.search(value):
            raise ValueError(
                f"GraphML cannot hold the control character in {value!r:.50}; write CSV or JSON"
            )


def graphml_text(result: Result) -> str:
    """Make the GraphML document. Layers share their nodes, and each time has nodes of its own."""
    nodes, (ends, edges) = _node_columns(result), _edge_ends_and_columns(result)
    is_directed = result.network.is_directed
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *_key_elements("node", nodes),
        *_key_elements("edge", edges),
        f'<graph edgedefault="{"directed" if is_directed else "undirected"}">',
        *(f'<node id="n{i}">{data}</node>' for i, data in enumerate(_data_elements("node", nodes))),
        *(
            f'<edge source="n{source}" target="n{target}">{data}</edge>'
            for (source, target), data in zip(ends, _data_elements("edge", edges), strict=True)
        ),
        "</graph>",
        "</graphml>\n",
    ]
    return "\n".join(lines)


def _node_columns(result: Result) -> _Columns:
    """The input's vertex attributes, and what was found."""
    columns: _Columns = {}
    for entry in result.with_own_vertices:
        vertices = result.network.graphs[entry.label].vs
        found = {"community": entry.membership, **result.vertex_extras}
        for name in sorted(found.keys() & vertices.attributes()):
            warnings.warn(f"the vertex attribute {name!r} was replaced", stacklevel=1)
        own = {name: vertices[name] for name in vertices.attributes()}
        if result.network.is_temporal:
            own["time"] = [entry.label] * len(entry.membership)
        for name, values in (own | found).items():
            columns.setdefault(name, []).extend(values)
    # Readers keep the name "id" for the id of the node element.
    if "id" in columns:
        columns.setdefault("original_id", columns.pop("id"))
    return columns


def _edge_ends_and_columns(result: Result) -> tuple[list[tuple[int, int]], _Columns]:
    ends: list[tuple[int, int]] = []
    columns: _Columns = {"weight": []}
    first_node = 0
    for entry in result.per_graph:
        graph = result.network.graphs[entry.label]
        source, target = first_node + graph.edges.source, first_node + graph.edges.target
        ends += zip(source.tolist(), target.tolist(), strict=True)
        columns["weight"] += graph.edges.weight.tolist()
        if result.network.is_multiplex:
            columns.setdefault("layer", []).extend([entry.label] * graph.ecount())
        if result.network.is_temporal:
            first_node += graph.vcount()
    return ends, columns


def _key_elements(element: str, columns: _Columns) -> Iterator[str]:
    """Declare each attribute of the nodes or the edges; ``element`` says which."""
    for i, (name, values) in enumerate(columns.items()):
        yield (
            f'<key id="{element}{i}" for="{element}" attr.name={quoteattr(name)} '
            f'attr.type="{_type_of(values)}"/>'
        )


def _type_of(values: list[Any]) -> str:
    """The narrowest GraphML type that holds every value exactly."""
    kinds = {type(value) for value in values if _is_present(value)}
    largest = max((abs(value) for value in values if type(value) is int), default=0)
    if kinds == {int} and largest < 2**63:
        return "int" if largest < 2**31 else "long"
    if kinds in ({float}, {int, float}) and largest <= 2**53:
        return "double"
    return "boolean" if kinds == {bool} else "string"


def _data_elements(element: str, columns: _Columns) -> Iterator[str]:
    """Yield the XML of the attribute values of each node, or of each edge."""
    for values in zip(*columns.values(), strict=True):
        yield "".join(
            f'<data key="{element}{i}">{_text(value)}</data>'
            for i, value in enumerate(values)
            if _is_present(value)
        )


def _is_present(value: object) -> bool:
    return value is not None and value == value  # NaN is igraph's absent number.


def _text(value: object) -> str:
    return escape(value, {"\r": "&#13;"}) if isinstance(value, str) else str(value).lower()
