"""The network with its communities, as GraphML.

igraph's own writer rounds the weights, and types every number as a double, which Gephi does not
offer as a partition.
"""

import re
import warnings
from collections.abc import Iterator
from itertools import chain
from typing import Any
from xml.sax.saxutils import escape, quoteattr

from .analysis import Result
from .network import Network

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_TYPES = {bool: "boolean", int: "int", float: "double"}
_Columns = dict[str, list[Any]]


def check_graphml(network: Network) -> None:
    columns = (
        graph.vs[name] for graph in network.graphs.values() for name in graph.vs.attributes()
    )
    for value in chain(network.graphs, *columns):
        if isinstance(value, str) and _NOT_XML.search(value):
            raise ValueError(
                f"GraphML cannot hold the control character in {value!r:.50}; write CSV or JSON"
            )


def graphml_text(result: Result) -> str:
    """Layers share their nodes, and each time has its own."""
    nodes, (ends, edges) = _nodes(result), _edges(result)
    is_directed = result.parts[0].partition.graph.is_directed()
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *_keys("node", nodes),
        *_keys("edge", edges),
        f'<graph edgedefault="{"directed" if is_directed else "undirected"}">',
        *(f'<node id="n{i}">{data}</node>' for i, data in enumerate(_data("node", nodes))),
        *(
            f'<edge source="n{source}" target="n{target}">{data}</edge>'
            for (source, target), data in zip(ends, _data("edge", edges), strict=True)
        ),
        "</graph>",
        "</graphml>\n",
    ]
    return "\n".join(lines)


def _nodes(result: Result) -> _Columns:
    columns: _Columns = {}
    for part in result.vertex_parts:
        vertices = part.partition.graph.vs
        if "community" in vertices.attributes():
            warnings.warn("the vertex attribute 'community' was replaced", stacklevel=1)
        own = {name: vertices[name] for name in vertices.attributes()}
        if result.network.is_temporal:
            own["time"] = [part.label] * len(vertices)
        for name, values in {**own, "community": part.membership}.items():
            columns.setdefault(name, []).extend(values)
    # Readers keep the name "id" for the id of the node element.
    if "id" in columns:
        columns.setdefault("original_id", columns.pop("id"))
    return columns


def _edges(result: Result) -> tuple[list[tuple[int, int]], _Columns]:
    ends: list[tuple[int, int]] = []
    columns: _Columns = {"weight": []}
    first = 0
    for part in result.parts:
        graph = part.partition.graph
        ends += [(first + source, first + target) for source, target in graph.get_edgelist()]
        columns["weight"] += graph.es["weight"]
        if result.network.is_multiplex:
            columns.setdefault("layer", []).extend([part.label] * graph.ecount())
        if result.network.is_temporal:
            first += graph.vcount()
    return ends, columns


def _keys(element: str, columns: _Columns) -> Iterator[str]:
    for i, (name, values) in enumerate(columns.items()):
        kinds = {_TYPES.get(type(value), "string") for value in values if value is not None}
        kind = kinds.pop() if len(kinds) == 1 else "string"
        yield (
            f'<key id="{element}{i}" for="{element}" attr.name={quoteattr(name)} '
            f'attr.type="{kind}"/>'
        )


def _data(element: str, columns: _Columns) -> Iterator[str]:
    for values in zip(*columns.values(), strict=True):
        yield "".join(
            f'<data key="{element}{i}">{_text(value)}</data>'
            for i, value in enumerate(values)
            if value is not None and value == value  # NaN is igraph's absent number.
        )


def _text(value: object) -> str:
    return escape(value, {"\r": "&#13;"}) if isinstance(value, str) else str(value).lower()
