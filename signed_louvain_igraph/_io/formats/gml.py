"""Read GML: pairs of a key and a value, where a value is a number, a text or a list of pairs.

    graph [ directed 1  node [ id 0 label "Ann" ]  edge [ source 0 target 0 weight -1 ] ]

igraph's reader needs a file on disk and whole numbers for ids, and speaks through Python's
warnings, which cannot be caught safely on several threads.
"""

import math
import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..._core.remarks import listing, shown
from .. import limits
from ..detect.attributed import AttributedGraph, lower_end_first, name_text, named
from ..options import ReadOptions
from ..report import Report
from .reader import File
from .text_escapes import unescaped

# One step through the text. It matches at every place, so nothing is passed over unseen.
_STEP = re.compile(
    r"""\s* (?: ([^\W\d]\w*) \b \s* (?:\#.*\n\s*)* ( \[ | "[^"]*" | [^\s\[\]"\#]+ )  # key, value
              | (\]) | \#.* | \Z
              | (\S) )                                                   # anything else""",
    re.VERBOSE,
)
_NUMBER = re.compile(r"(?i)[+-]?((\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?|inf(inity)?|nan)")
# A whole number that a float may not hold exactly.
_LONG_INTEGER = re.compile(r"[+-]?\d{16,40}")
_LINKING_KEYS = ("id", "source", "target")


@dataclass
class _Records:
    """The nodes or the edges of a graph."""

    noun: str
    # Where each starts in the text.
    offsets: list[int] = field(default_factory=list)
    # The values as they are written, by key and then by the index of the record.
    values: dict[str, dict[int, str]] = field(default_factory=lambda: defaultdict(dict))

    def take(self, key: str) -> list[Any]:
        """Remove a key, and return its value in each record.

        Numbers alone stay numbers, with NaN where there is none. Beside text they become text.
        """
        written = self.values.pop(key, {})
        value_of: dict[str | None, Any] = {it: _value(it) for it in set(written.values())}
        has_text = any(isinstance(value, str) for value in value_of.values())
        if has_text:
            value_of = {token: name_text(value) for token, value in value_of.items()}
        value_of[None] = "" if has_text else math.nan
        return [value_of[written.get(index)] for index in range(len(self.offsets))]

    def columns(self, file_size: int) -> dict[str, list[Any]]:
        limits.check_attribute_values(len(self.values) * len(self.offsets), file_size)
        return {key: self.take(key) for key in list(self.values)}


def read_gml(file: File, options: ReadOptions, report: Report) -> AttributedGraph:
    text = file.text
    nodes, edges, directed = _parse(text, report)
    vertices, n = nodes.columns(len(text)), len(nodes.offsets)
    ids = vertices.get("id", [])
    vertex_of: dict[str, int] = {}
    for vertex, id_ in enumerate(map(name_text, ids)):
        if id_ and vertex_of.setdefault(id_, vertex) != vertex:
            raise _invalid(text, nodes.offsets[vertex], f"a second node has the id {shown(id_)}")
    sources, targets = (_ends(edges, key, vertex_of, text) for key in ("source", "target"))

    # networkx, which allows text for ids, still takes the labels for the names.
    has_text_ids = any(isinstance(id_, str) for id_ in ids)
    vertices = named(vertices, n, report, prefer_labels=has_text_ids)
    is_arc = np.full(len(sources), directed)
    sources, targets = lower_end_first(sources, targets, is_arc)
    return AttributedGraph(vertices, sources, targets, is_arc, edges.columns(len(text)), directed)


def _parse(text: str, report: Report) -> tuple[_Records, _Records, bool]:
    """Return the nodes and the edges of the text's one graph, and whether it is directed."""
    found = {"node": _Records("node"), "edge": _Records("edge")}
    open_keys: list[str] = []  # The keys of the lists that are open.
    records = None  # The nodes or the edges, while one of them is open.
    has_graph = directed = False
    nested, repeated = set(), set()  # Keys of nodes or edges.
    for step in _STEP.finditer(text):
        key, value, closing, stray = step.groups()
        depth = len(open_keys)
        if records and depth == 2 and key:
            index, values = len(records.offsets) - 1, records.values
            if value == "[":
                nested.add(key)
            elif index not in values[key]:
                values[key][index] = value
            elif key in _LINKING_KEYS:
                raise _invalid(text, step.start(1), f"the {records.noun} has a second {key}")
            else:
                values[key][index] = value
                repeated.add(key)
        elif closing and depth:
            open_keys.pop()
            records = records if depth > 2 else None
        elif closing or stray:
            rest = text[step.end() - 1 : step.end() + 50].partition("\n")[0]
            raise _invalid(text, step.end() - 1, f"a key and a value must stand at {shown(rest)}")
        elif depth == 0 and (key, value) == ("graph", "["):
            if has_graph:
                line = _line(text, step.start(1))
                raise ValueError(f"{line} starts a second graph; save each in a file of its own")
            has_graph = True
        elif open_keys == ["graph"] and key in found:
            if value != "[":
                raise _invalid(text, step.start(1), f"{key!r} needs a list in brackets")
            records = found[key]
            records.offsets.append(step.start(1))
        elif open_keys == ["graph"] and key == "directed":
            directed = _is_directed(value, text, step.start(1))
        if value == "[":
            open_keys.append(key)

    if open_keys:
        raise _invalid(text, len(text.rstrip()), f"the file ends inside {shown(open_keys[-1])}")
    if not has_graph:
        raise ValueError("not valid gml: the file has no 'graph ['")
    if nested:
        report.note(f"attributes that are lists were not read: {listing(sorted(nested))}")
    if repeated:
        report.note(f"attributes that repeat have their last value: {listing(sorted(repeated))}")
    return found["node"], found["edge"], directed


def _is_directed(token: str, text: str, offset: int) -> bool:
    word = token.strip('"').lower()
    if word in ("true", "false"):
        return word == "true"
    if not _NUMBER.fullmatch(word):
        raise _invalid(text, offset, f"'directed' must be 0 or 1, not {shown(token)}")
    return float(word) != 0


def _value(token: str) -> str | float:
    """The text or the number that a token stands for. A word without quotes is text too."""
    if _NUMBER.fullmatch(token):
        return int(token) if _LONG_INTEGER.fullmatch(token) else float(token)
    return unescaped(token.strip('"'))


def _ends(edges: _Records, key: str, vertex_of: dict[str, int], text: str) -> np.ndarray:
    """Take the source or the target of each edge out of its attributes, as a vertex's index."""
    ids = edges.take(key)
    index_of = {id_: vertex_of.get(name_text(id_), -1) for id_ in set(ids)}
    ends = np.array([index_of[id_] for id_ in ids], dtype=np.int64)
    if (ends < 0).any():
        edge = int(np.argmin(ends))
        id_ = name_text(ids[edge])
        cause = f"no node has the id {shown(id_)}" if id_ else f"the edge has no {key}"
        raise _invalid(text, edges.offsets[edge], cause)
    return ends


def _line(text: str, offset: int) -> str:
    number = text.count("\n", 0, offset) + 1
    return f"line {number}"


def _invalid(text: str, offset: int, cause: str) -> ValueError:
    return ValueError(f"not valid gml: {_line(text, offset)}: {cause}")
