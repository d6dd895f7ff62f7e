"""Parse the lines of one section of a Pajek file: vertices, edges, lists of neighbours, a matrix.

igraph's reader needs a file on disk, cannot mix directions, and knows no relations, time stamps or
labels as the ends of an edge. The attributes here have the names and the defaults that it gives.
"""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ..._core.remarks import most_repeated, shown
from .. import limits
from ..cells.parsing import plain_numbers
from ..edges.matrix import Sparse
from ..report import Report
from .text_escapes import unescaped

_TIME_STAMP = r"\[[\d \t,*-]+\]"
# A quoted text, a time stamp, a comment to the end of the line, a word, or a quote without a mate.
_TOKEN = re.compile(rf'"[^"]*"|{_TIME_STAMP}(?!\S)|%(?!\S).*|[^\s"]+|"', re.ASCII)
_NUMBER = re.compile(r"[+\u2212-]?(\d+(\.\d*)?|\.\d+)([eE][+\u2212-]?\d+)?")
_RELATION_PREFIX = re.compile(r"(\d+):\s*")
# No vertex has a longer number.
_MOST_DIGITS = 18

# For each of Pajek's keywords for a vertex: its attribute, and the value where a line has none.
_VERTEX_KEYWORDS: dict[str, tuple[str, Any]] = {
    "x_fact": ("xfact", 1.0),
    "y_fact": ("yfact", 1.0),
    "ic": ("color", "LightOrange"),
    "bc": ("framecolor", "Brown"),
    "lc": ("labelcolor", "Maroon"),
    "lr": ("labeldist", 20.0),
    "lphi": ("labeldegree2", 285.0),
    "la": ("labeldegree", 0.0),
    "bw": ("framewidth", 1.0),
    "fos": ("fontsize", 15.0),
    "phi": ("rotation", 0.0),
    "r": ("radius", 0.0),
    "q": ("diamondratio", 0.01),
    "font": ("font", ""),
    "url": ("url", ""),
}
_VERTEX_DEFAULTS = dict(_VERTEX_KEYWORDS.values()) | dict.fromkeys("xyz", math.nan)
# Any other keyword is an attribute of its own, and gets an underscore if its name is one of these.
_TAKEN_NAMES = {"id", "name", "type", "shape", *_VERTEX_DEFAULTS}
# The same for an edge. Its other keywords only concern drawing, and are not kept.
_EDGE_KEYWORDS = {"l": ("label", ""), "c": ("color", "MidnightBlue")}

# A value for each edge under "source", "target" and "weight", and where the section has them under
# "relation", "stamp", "label" and "color".
Edges = dict[str, list[Any]]


class Section(NamedTuple):
    """A heading and the lines below it, without blank lines and comments."""

    # The word after the star, in lower case.
    kind: str
    # The rest of the heading's line.
    heading: str
    # The number in the file of the heading's line, and then of each of `lines`.
    line_numbers: list[int]
    lines: list[str]

    @property
    def place(self) -> str:
        return f"line {self.line_numbers[0]}"


class Vertices(NamedTuple):
    """What a "*Vertices" section says."""

    attributes: dict[str, list[Any]]
    n: int
    # "*Vertices n m" declares two modes, of which the first has m vertices. Otherwise this is 0.
    n_first_mode: int
    index_of_label: dict[str, int]


class _Line(NamedTuple):
    """A line in tokens, which keep their quotes. Its relation and its time stamp stand apart."""

    number: int
    text: str
    tokens: list[str]
    relation: str
    stamp: str

    def invalid(self, fault: str) -> ValueError:
        return ValueError(f"not valid pajek: line {self.number} {fault}: {shown(self.text)}")

    def vertex(self, token: str, n: int) -> int:
        """The index of the vertex that a number from 1 stands for."""
        if not (token.isdecimal() and len(token) <= _MOST_DIGITS and 1 <= int(token) <= n):
            raise self.invalid(f"has {shown(token)} for a vertex, but those run from 1 to {n}")
        return int(token) - 1

    def settings(self, tokens: list[str]) -> Iterator[tuple[str, str]]:
        """Pair up the keywords and the values with which the line ends."""
        if len(tokens) % 2:
            raise self.invalid("must end in pairs of a keyword and a value")
        return zip(tokens[::2], tokens[1::2], strict=True)


def _tokenised(section: Section) -> Iterator[_Line]:
    for number, text in zip(section.line_numbers[1:], section.lines, strict=True):
        prefix = None if section.kind == "vertices" else _RELATION_PREFIX.match(text)
        tokens, stamps = [], []
        for token in _TOKEN.findall(text, prefix.end() if prefix else 0):
            if token[0] == "[" and re.fullmatch(_TIME_STAMP, token):
                stamps.append(token[1:-1])
            elif token[:2].rstrip() != "%":
                tokens.append(token)
        line = _Line(number, text, tokens, prefix[1] if prefix else "", ",".join(stamps))
        if '"' in tokens:
            raise line.invalid("has a quote that is not closed")
        if not tokens:
            raise line.invalid("has no vertex")
        yield line


def _text(token: str) -> str:
    return unescaped(token.strip('"'))


def _number(token: str) -> float | None:
    return float(token.replace("\u2212", "-")) if _NUMBER.fullmatch(token) else None


def parse_vertices(section: Section, file_size: int, report: Report) -> Vertices:
    """Parse a "*Vertices" section. A vertex without a label is named by its number."""
    counts = re.fullmatch(r"\s+(\d{1,99})(?:\s+(\d{1,99}))?\s*(%.*)?", section.heading)
    if not counts:
        raise ValueError(f"{section.place}: a Pajek file needs a line '*Vertices n'")
    n, n_first_mode = int(counts[1]), int(counts[2] or 0)
    limits.check_declared_vertices(n, file_size)
    if n_first_mode > n:
        raise ValueError(f"{section.place}: the first mode has more vertices than the network")

    values: dict[str, dict[int, Any]] = defaultdict(dict)  # By attribute, and then by vertex.
    listed = []
    for line in _tokenised(section):
        if not line.tokens[0].isdecimal():
            raise line.invalid("does not start with a vertex's number")
        listed.append(vertex := line.vertex(line.tokens[0], n))
        for name, value in _vertex_values(line):
            values[name][vertex] = value
    if len(set(listed)) < len(listed):
        repeated = most_repeated(listed) + 1
        report.note(f"vertex {repeated} is listed more than once, and has its last values")

    labels = values.pop("name", {})
    names = [labels.get(vertex) or str(vertex + 1) for vertex in range(n)]
    index_of_label = {name: vertex for vertex, name in enumerate(names)}
    if len(index_of_label) < n:
        report.warn(f"several vertices are named {shown(most_repeated(names))}")
    attributes: dict[str, list[Any]] = {}
    if counts[2]:
        attributes["type"] = [vertex >= n_first_mode for vertex in range(n)]
    attributes["name"] = names
    limits.check_attribute_values(len(values) * n, file_size)
    for name, given in values.items():
        attributes[name] = _column(given, n, _VERTEX_DEFAULTS.get(name, ""))
    return Vertices(attributes, n, n_first_mode, index_of_label)


def _column(given: dict[int, Any], count: int, default: Any) -> list[Any]:
    return [given.get(index, default) for index in range(count)]


def _vertex_values(line: _Line) -> Iterator[tuple[str, Any]]:
    """The attributes on a line such as ``1 "Ann" 0.2 0.7 box ic Red``."""
    if len(line.tokens) < 2:
        return
    yield "name", _text(line.tokens[1])
    rest = line.tokens[2:]
    for axis in "xyz":
        if not rest or (coordinate := _number(rest[0])) is None:
            if axis == "y":
                raise line.invalid("has only one coordinate")
            break
        yield axis, coordinate
        del rest[0]
    if rest and rest[0].lower() not in _VERTEX_KEYWORDS:
        yield "shape", _text(rest.pop(0))
    for keyword, token in line.settings(rest):
        if keyword.lower() in _VERTEX_KEYWORDS:
            name, default = _VERTEX_KEYWORDS[keyword.lower()]
            value = _text(token) if isinstance(default, str) else _number(token)
            if value is None:
                raise line.invalid(f"needs a number after {keyword!r}")
            yield name, value
        else:
            name = keyword.strip('"')
            yield name + "_" * (name in _TAKEN_NAMES), _text(token)


def parse_edge_lines(section: Section, vertices: Vertices) -> Edges:
    """Parse "*Arcs" or "*Edges": on each line two vertices, perhaps a weight, and keywords."""
    if plain := _plain_edges(section.lines, vertices.n):
        return plain
    edges: Edges = {name: [] for name in ("source", "target", "weight", "relation", "stamp")}
    settings: dict[str, dict[int, str]] = defaultdict(dict)  # By keyword, and then by edge.
    for edge, line in enumerate(_tokenised(section)):
        ends = [
            line.vertex(it, vertices.n)
            if it.isdecimal()
            else vertices.index_of_label.get(_text(it))
            for it in line.tokens[:2]
        ]
        if len(ends) < 2 or None in ends:
            raise line.invalid("does not start with two vertices")
        rest = line.tokens[2:]
        if rest and (weight := _number(rest[0])) is not None:
            del rest[0]
        elif rest and (len(rest) % 2 or not rest[0][0].isalpha()):
            raise line.invalid(f"has {shown(rest[0])} for a weight, which is not a number")
        else:
            weight = 1.0
        for keyword, token in line.settings(rest):
            settings[keyword.lower()][edge] = _text(token)
        row = (*ends, weight, line.relation, line.stamp)
        for values, value in zip(edges.values(), row, strict=True):
            values.append(value)
    for keyword, (name, default) in _EDGE_KEYWORDS.items():
        if keyword in settings:
            edges[name] = _column(settings[keyword], len(section.lines), default)
    return edges


def _plain_edges(lines: list[str], n: int) -> Edges | None:
    """Parse in one fast step lines that all have two vertices and a weight, or all have no weight.

    Returns None if any line needs more care, or is wrong.
    """
    width = len(lines[0].split())
    if width not in (2, 3) or set(map(len, map(str.split, lines))) != {width}:
        return None
    tokens = " ".join(lines).split()
    if not "".join(tokens[::width] + tokens[1::width]).isdecimal():
        return None
    if (numbers := plain_numbers(tokens)) is None:
        return None
    rows = numbers.reshape(-1, width)
    if rows[:, :2].min() < 1 or rows[:, :2].max() > n:
        return None
    sources, targets = (rows[:, :2].T.astype(np.int64) - 1).tolist()
    weights = rows[:, 2].tolist() if width == 3 else [1.0] * len(lines)
    return {"source": sources, "target": targets, "weight": weights}


def parse_lists(section: Section, vertices: Vertices, report: Report) -> Edges:
    """Parse "*Arcslist" or "*Edgeslist": on each line a source and any number of targets."""
    edges: Edges = defaultdict(list)
    for line in _tokenised(section):
        numbers = [token.lstrip("-\u2212") for token in line.tokens]
        source, *targets = (line.vertex(number, vertices.n) for number in numbers)
        if numbers != line.tokens:
            report.warn(
                f"{section.place}: the list has vertices with a minus sign, which was ignored; "
                "for negative edges, write each edge with its weight under *Arcs or *Edges"
            )
        edges["target"] += targets
        shared = {"source": source, "weight": 1.0, "relation": line.relation, "stamp": line.stamp}
        for name, value in shared.items():
            edges[name] += [value] * len(targets)
    return dict(edges)


def parse_matrix(section: Section, vertices: Vertices) -> Sparse:
    """Parse "*Matrix". With two modes, its rows are the first and its columns the second."""
    n, n_first_mode = vertices.n, vertices.n_first_mode
    n_rows, first_column = (n_first_mode, n_first_mode) if 0 < n_first_mode < n else (n, 0)
    n_columns = n - first_column
    lines = []
    for number, text in zip(section.line_numbers[1:], section.lines, strict=True):
        if (cells := plain_numbers(text.replace("\u2212", "-").split())) is None:
            raise ValueError(f"not valid pajek: line {number} is no row of numbers: {shown(text)}")
        lines.append(cells)
    cells = np.concatenate(lines)
    if len(cells) != n_rows * n_columns:
        counts = f"needs {n_rows * n_columns:,} cells, but has {len(cells):,}"
        raise ValueError(f"{section.place}: *Matrix {counts}")
    # A long row may go on over several lines, but each row starts on a line of its own.
    line_ends = np.cumsum(list(map(len, lines)))
    if np.count_nonzero(line_ends % n_columns == 0) != n_rows:
        raise ValueError(f"{section.place}: each row of *Matrix needs {n_columns:,} cells")
    rows, columns = np.nonzero(matrix := cells.reshape(n_rows, n_columns))
    return Sparse((n, n), rows, columns + first_column, matrix[rows, columns])
