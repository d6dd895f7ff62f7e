"""Read GraphML with the standard library's XML parser, expat.

igraph's reader drops keys and the direction of single edges, and rounds long integers. networkx is
not a required dependency, and refuses mixed directions.
"""

import math
from collections.abc import Sequence
from itertools import chain
from operator import itemgetter
from typing import Any
from xml.parsers import expat

import numpy as np

from ..cells.parsing import Coder
from ..detect.attributed import AttributedGraph, named
from ..options import ReadOptions
from ..report import Report
from .reader import File
from .xml_graphs import only_graph, xml_bytes

_TAGS = ("key", "graph", "node", "edge", "hyperedge")
_NUMBER_TYPES = {"int": int, "integer": int, "long": int, "float": float, "double": float}


def read_graphml(file: File, options: ReadOptions, report: Report) -> AttributedGraph:
    document = _Document(file.text)
    graph = only_graph(document.elements["graph"])
    is_directed_by_default = graph.get("edgedefault", "directed") == "directed"
    if document.elements["hyperedge"]:
        raise ValueError("the file holds hyperedges, which are not read")

    # Number the vertices. A node may be repeated, and an edge may name one that is not declared.
    nodes, edges, coder = document.elements["node"], document.elements["edge"], Coder()
    try:
        vertex_of_node = coder.encode(map(itemgetter("id"), nodes)).tolist()
        ends = coder.encode(chain.from_iterable(map(itemgetter("source", "target"), edges)))
    except KeyError as error:
        raise ValueError(f"not valid graphml: a node or an edge has no {error}") from error
    ids = coder.values

    vertices = {"id": ids} | document.attributes("node", vertex_of_node, len(ids))
    vertices = named(vertices, len(ids), report)
    attributes = document.attributes("edge", range(len(edges)), len(edges))
    is_arc = np.array(
        [
            _is_true(edge["directed"]) if "directed" in edge else is_directed_by_default
            for edge in edges
        ],
        dtype=bool,
    )
    directed = bool(is_arc.any()) if edges else is_directed_by_default
    return AttributedGraph(vertices, ends[::2], ends[1::2], is_arc, attributes, directed)


class _Document:
    """The parts of a GraphML file that describe the graph, collected in one pass.

    A <key> declares an attribute, and a <data> inside a node or an edge gives its value there.
    ``elements[tag]`` lists the XML attributes of each element with that tag, and
    ``data[tag][key][i]`` is the text of the <data> for that key in the i-th of those elements.
    """

    def __init__(self, text: str) -> None:
        self.elements: dict[str, list[dict[str, str]]] = {tag: [] for tag in _TAGS}
        self.data: dict[str, dict[str, dict[int, str]]] = {tag: {} for tag in _TAGS}
        self._owner = "graph"  # The tag of the element that the next <data> belongs to.
        self._key = ""  # The key of the latest <data>.
        self._characters: list[str] = []  # The text since the latest opening tag.
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler, parser.buffer_text = self._characters.append, True
        try:
            parser.Parse(xml_bytes(text), True)
        except expat.ExpatError as error:
            raise ValueError(f"not valid graphml: {error}") from error

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._characters.clear()
        tag = tag.rpartition(":")[2]  # Without its namespace.
        if tag == "data":
            self._key = attributes.get("key", "")
        elif tag in self.elements:
            self.elements[tag].append(attributes)
            self._owner = tag

    def _end(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "data":
            texts = self.data[self._owner].setdefault(self._key, {})
            texts[len(self.elements[self._owner]) - 1] = "".join(self._characters)
        elif tag == "default" and self._owner == "key":
            self.elements["key"][-1]["default"] = "".join(self._characters)
        elif tag == self._owner:
            self._owner = "graph"

    def attributes(self, tag: str, positions: Sequence[int], count: int) -> dict[str, list[Any]]:
        """A list of `count` values for each attribute of the nodes or of the edges.

        The value of the i-th element with this tag goes to ``positions[i]``.
        """
        data = self.data[tag]
        keys = {key.get("id", ""): key for key in self.elements["key"]}
        # Data without a declaration is named by its key.
        keys |= {id_: {} for id_ in data if id_ not in keys and "".join(data[id_].values()).strip()}
        columns: dict[str, list[Any]] = {}
        for id_, key in keys.items():
            domain, type_ = key.get("for", "all"), key.get("attr.type", "string")
            applies = domain == tag or id_ in data or (domain == "all" and "default" in key)
            is_yed_drawing = "yfiles.type" in key
            if applies and not is_yed_drawing:
                default = _typed_value(type_, key.get("default", ""))
                # networkx declares a name once for each type of its values, so keys may share one.
                values = columns.setdefault(key.get("attr.name") or id_, [default] * count)
                for element, text in data.get(id_, {}).items():
                    values[positions[element]] = _typed_value(type_, text)
        return columns


def _typed_value(type_: str, text: str) -> Any:
    """Convert text to its declared type. A blank number is NaN, and a malformed one stays text."""
    if type_ not in _NUMBER_TYPES:
        return _is_true(text) if type_ == "boolean" else text
    try:
        return _NUMBER_TYPES[type_](text)
    except ValueError:
        return text if text.strip() else math.nan  # As a weight, it is judged as any cell is.


def _is_true(text: str) -> bool:
    return text.strip().lower() in ("true", "1", "yes")
