"""Read the node-link JSON that networkx writes, and that d3 draws.

    {"directed": false,
     "nodes": [{"id": "Ann"}, {"id": "Bob"}],
     "links": [{"source": "Ann", "target": "Bob", "weight": -1}]}

Newer versions of networkx write "edges" for "links".
"""

import json
import re
from collections.abc import Hashable
from itertools import chain
from typing import Any

import numpy as np

from ..._core.remarks import shown
from .. import limits
from ..cells.parsing import Coder
from ..detect.attributed import AttributedGraph, named
from ..options import ReadOptions
from ..report import Report
from .libraries import attribute_columns, edges_weighing_one
from .reader import File, parsing
from .unsupported import refuse_json_lines, unsupported_json

# Python prints, compares and pickles nested lists by recursion, so their depth must be limited.
_MOST_LEVELS = 50
# The escape of one half of a pair of surrogates. Alone, such a half is no character.
_SURROGATE_ESCAPE = re.compile(r"\\u[dD][89a-fA-F]")

_Record = dict[str, Any]


def read_node_link(file: File, options: ReadOptions, report: Report) -> AttributedGraph:
    nodes, edges, directed = _parse(file.text)
    for records in (nodes, edges):
        n_keys = len(set(chain.from_iterable(records)))
        limits.check_attribute_values(n_keys * len(records), len(file.text))
    ends = [_hashable(edge.pop(key)) for edge in edges for key in ("source", "target")]
    nodes = _one_for_each_id(nodes)
    indices = _find_ends(ends, nodes, report)
    vertices = named(attribute_columns(nodes), len(nodes), report)

    # A list or an object is no weight. As text, it is judged as any other cell is.
    attributes = {
        name: [json.dumps(it) if isinstance(it, list | dict) else it for it in values]
        for name, values in attribute_columns(edges).items()
    }
    for index in edges_weighing_one(edges, options, report):
        attributes["weight"][index] = 1
    is_arc = np.full(len(edges), directed)
    return AttributedGraph(vertices, indices[::2], indices[1::2], is_arc, attributes, directed)


def _parse(text: str) -> tuple[list[_Record], list[_Record], bool]:
    """Return the nodes and the edges of a document, and whether it is directed."""
    refuse_json_lines(text)
    with parsing("JSON file"):
        document = json.loads(text)
    is_object = isinstance(document, dict)
    lists = [document[key] for key in ("links", "edges") if is_object and key in document]
    if not lists or not all(isinstance(it, list) for it in (document.get("nodes"), *lists)):
        raise unsupported_json(document)
    if len(lists) > 1 and all(lists) and lists[0] != lists[1]:
        raise ValueError("the JSON has both 'links' and 'edges'; remove one of them")
    _check_values(document, text)

    nodes, edges, directed = document["nodes"], max(lists, key=len), document.get("directed")
    if not nodes and not edges:
        raise ValueError("the JSON holds no node")
    if directed not in (True, False, None):
        raise ValueError(f"'directed' must be true or false in JSON, not {shown(directed)}")
    for number, edge in enumerate(edges, 1):
        if not isinstance(edge, dict) or edge.get("source") is None or edge.get("target") is None:
            raise ValueError(
                f"edge {number} of the JSON needs 'source' and 'target': {shown(edge)}"
            )
    return [it if isinstance(it, dict) else {"id": it} for it in nodes], edges, bool(directed)


def _check_values(document: _Record, text: str) -> None:
    """Refuse what would fail later: values nested too deeply, and text that is not Unicode."""
    level: list[Any] = [document]
    for _ in range(_MOST_LEVELS):
        inside = chain.from_iterable(it.values() if isinstance(it, dict) else it for it in level)
        level = [value for value in inside if isinstance(value, list | dict)]
    if level:
        raise ValueError(f"the JSON is nested more than {_MOST_LEVELS} levels deep")
    if _SURROGATE_ESCAPE.search(text):
        unescaped = json.dumps(document, ensure_ascii=False)
        if half := re.search("[\ud800-\udfff]", unescaped):
            raise ValueError(f"the JSON has the escape {shown(half[0])}, which is no character")


def _hashable(id_: Any) -> Hashable:
    """An id as a key. A list was a tuple in networkx, and becomes one again."""
    if isinstance(id_, list):
        return tuple(map(_hashable, id_))
    return json.dumps(id_, sort_keys=True) if isinstance(id_, dict) else id_


def _one_for_each_id(nodes: list[_Record]) -> list[_Record]:
    """Make the ids hashable, and merge the nodes that share one, as networkx does."""
    merged: dict[Hashable, _Record] = {}
    for node in nodes:
        if node.get("id") is not None:
            node["id"] = _hashable(node["id"])
        merged.setdefault(object() if node.get("id") is None else node["id"], {}).update(node)
    return list(merged.values())


def _find_ends(ends: list[Hashable], nodes: list[_Record], report: Report) -> np.ndarray:
    """The index of the node that each end stands for. Undeclared ones are added to `nodes`.

    networkx gives ids. d3 also allows positions in the list of nodes, or any attribute.
    """
    coder = Coder()
    codes = coder.encode(ends)
    distinct = coder.values
    if (by_id := _indices_by("id", distinct, nodes)) is not None:
        return np.array(by_id, dtype=np.int64)[codes]

    # The ends are not the ids as they stand. Any other reading must be the only one that fits.
    readings = {
        "its id as text": _indices_by("id", distinct, nodes, as_text=True),
        "its name": _indices_by("name", distinct, nodes),
        "its label": _indices_by("label", distinct, nodes),
    }
    if all(type(end) is int and 0 <= end < len(nodes) for end in distinct):
        readings["its position from 0"] = distinct
    fitting = {how: indices for how, indices in readings.items() if indices is not None}
    if len(set(map(tuple, fitting.values()))) > 1:
        raise ValueError(
            f"the edges of the JSON may refer to a node by {' or by '.join(fitting)}; give each "
            "node the 'id' that its edges use"
        )
    if fitting:
        how, indices = next(iter(fitting.items()))
        report.note(f"the edges refer to a node by {how}")
        return np.array(indices, dtype=np.int64)[codes]

    # A text that is no id can only be a further node, but a number may be a wrong position.
    ids = {node.get("id") for node in nodes}
    unknown = [end for end in distinct if end not in ids]
    if nodes and not all(isinstance(it, str) for it in (*ids, *unknown)):
        edge = ends.index(unknown[0]) // 2 + 1
        raise ValueError(f"edge {edge} of the JSON has the end {shown(unknown[0])}, which is no id")
    report.note(f"{len(unknown):,} ends are not among the nodes, such as {shown(unknown[0])}")
    nodes += [{"id": end} for end in unknown]
    return np.array(_indices_by("id", distinct, nodes), dtype=np.int64)[codes]


def _indices_by(
    key: str, ends: list[Any], nodes: list[_Record], *, as_text: bool = False
) -> list[int] | None:
    """The index of the node that has each end under `key`. None unless each fits just one."""
    convert = str if as_text else _hashable
    index_of: dict[Hashable, int] = {}
    for index, node in enumerate(nodes):
        if node.get(key) is not None:
            value = convert(node[key])
            index_of[value] = -1 if value in index_of else index
    indices = [index_of.get(convert(end), -1) for end in ends]
    return None if -1 in indices else indices
