"""Read Pajek networks (.net) and projects (.paj) through igraph.

A file is a series of sections, each under a heading that starts with a star:

    *Vertices 3
    1 "Ann"
    *Arcs :1 "likes"      the arcs of relation 1, which is named "likes"
    1 2 0.5 [1-3]         an arc with its weight and a time stamp
    2: "Ann" 3 -1         an arc of relation 2, with a label for its source

igraph cannot mix directions, and knows no relations, time stamps or labels as the ends of an edge.
So it is given each section alone and without those, and they are added to its result.
"""

import re
from collections import Counter
from functools import partial
from itertools import chain, repeat
from typing import Any, NamedTuple

import igraph
import numpy as np

from ..._core.graph_arrays import endpoints
from ..._core.remarks import shown
from .. import limits
from ..cells.parsing import Column, column_of
from ..detect.attributed import AttributedGraph, name_text
from ..edges.matrix import Matrix, Sparse, matrix_edges
from ..options import ReadOptions
from ..report import Report
from .igraph_parser import attributes_of, complete_decimals, parse_with_igraph
from .networks import Networks, distinct_labels
from .reader import File

_EDGE_SECTIONS = ("arcs", "arcslist", "matrix", "edges", "edgeslist")
# What a project holds beside its networks. Each may have a "*Vertices" section of its own.
_OTHER_DATA = ("partition", "vector", "permutation", "cluster", "hierarchy")
# The edge attributes that are kept. The others that igraph reads only concern drawing.
_EDGE_ATTRIBUTES = ("weight", "label", "color")
# The number and the name of a relation in a heading.
_RELATION = re.compile(r'\s*:\s*(\d+)\s*"?([^"]*)')
# These three run over whole sections, in which every line follows a newline.
_RELATION_PREFIX = re.compile(r"\n(\d+):[ \t]*")
_TIME_STAMP = re.compile(r"\[(?<=[ \t]\[)([\d \t,*-]+)\]")
_LINE_WITHOUT_NUMBERS = re.compile(r"\n(?!\d+[ \t]+\d+(?!\S))(.*)")
# The source, the target and the rest of a line.
_ENDS = re.compile(r'("[^"]*"|\S+)\s+("[^"]*"|\S+)(.*)')

# A value for each edge under "source", "target", "weight", "is_arc" and "relation", and where the
# file has them under "stamp" and the names of igraph's attributes.
_Edges = dict[str, list[Any]]


class _Section(NamedTuple):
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


def read_pajek(file: File, options: ReadOptions, report: Report) -> Networks:
    """Group the sections into networks, each of which is parsed only when it is asked for."""
    options.refuse("a Pajek file", "decimal")
    titles: list[str] = []
    networks: list[list[_Section]] = []
    title, is_other_data = "", False
    for section in _sections(file.text):
        kind, place = section.kind, section.place
        if kind == "network":
            title, is_other_data = section.heading.strip().strip('"'), False
        elif kind in _OTHER_DATA:
            is_other_data = True
            report.note(f"{place}: the {kind} {shown(section.heading.strip())} was not read")
        elif kind == "vertices" and not is_other_data:
            if networks and not title:
                raise ValueError(
                    f"{place} starts another network, but no '*Network name' is above it"
                )
            titles.append(title)
            networks.append([section])
            title = ""
        elif kind in _EDGE_SECTIONS and networks:
            networks[-1].append(section)
        elif section.lines and kind != "vertices":
            raise ValueError(f"{place}: cannot read the section {shown('*' + kind)} there")
    if not networks:
        raise ValueError("a Pajek file needs a line '*Vertices n'")
    size = len(file.text)
    members = (partial(_read_network, sections, size, options, report) for sections in networks)
    return Networks("networks", dict(zip(distinct_labels(titles), members, strict=True)))


def _sections(text: str) -> list[_Section]:
    sections = [_Section("", "", [0], [])]  # This one takes any lines above the first heading.
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if heading := line.startswith("*") and re.match(r"\*(\w*)(.*)", line):
            sections.append(_Section(heading[1].lower(), heading[2], [number], []))
        elif line and not line.startswith(("%", "#", "/*")):
            sections[-1].line_numbers.append(number)
            sections[-1].lines.append(line)
    return sections[1:]


def _read_network(
    sections: list[_Section], file_size: int, options: ReadOptions, report: Report
) -> AttributedGraph:
    """Read a "*Vertices" section and the sections of edges that follow it."""
    vertex_section, *edge_sections = sections
    if not (declared := re.match(r"\s+(\d{1,99})\b", vertex_section.heading)):
        raise ValueError(f"{vertex_section.place}: a Pajek file needs a line '*Vertices n'")
    # igraph makes all the vertices anew for each section, so every ten sections count them again.
    limits.check_declared_vertices(int(declared[1]) * max(1, len(edge_sections) // 10), file_size)
    vertices = _read_vertices(vertex_section, report)
    number_of = {name: str(number) for number, name in enumerate(vertices["name"], 1)}
    parts = [
        _read_edges(section, vertex_section, number_of, options, report)
        for section in edge_sections
        if section.lines
    ]
    attributes = {
        name: _joined(parts, name)
        for name in _EDGE_ATTRIBUTES
        if any(name in part for part in parts)
    }

    # Time stamps and relations are the two ways in which the file itself declares layers.
    layerings: dict[str, Any] = {}
    if any(stamps := _joined(parts, "stamp")):
        layerings["time"] = partial(_edges_by_time, stamps)
    attributes |= _relation_attributes(_joined(parts, "relation"), edge_sections, options)
    if "relation" in attributes:
        layerings["relation"] = partial(_edges_by_relation, attributes["relation"])

    sources = np.array(_joined(parts, "source"), dtype=np.int64)
    targets = np.array(_joined(parts, "target"), dtype=np.int64)
    is_arc = np.array(_joined(parts, "is_arc"), dtype=bool)
    return AttributedGraph(
        vertices, sources, targets, is_arc, attributes, bool(is_arc.any()), layerings
    )


def _joined(parts: list[_Edges], name: str) -> list[Any]:
    """One value for each edge of all the sections, with None where a section has no such values."""
    return list(chain(*(part.get(name, [None] * len(part["weight"])) for part in parts)))


def _relation_attributes(
    numbers: list[str], sections: list[_Section], options: ReadOptions
) -> dict[str, list[Any]]:
    """The relation of each edge as an attribute, if there are several or `signs` may name one."""
    # A relation is named once, and may be continued under its number alone.
    headings = filter(None, (_RELATION.match(section.heading) for section in sections))
    name_of = {heading[1]: heading[2].strip() for heading in headings if heading[2].strip()}
    if len(set(numbers)) <= 1 and not (options.signs and name_of):
        return {}
    names = [name_of.get(number, number) for number in numbers]
    if options.signs and names != numbers:  # Its keys may be names or numbers.
        return {"relation": names, "relation number": numbers}
    return {"relation": names}


def _read_vertices(section: _Section, report: Report) -> dict[str, list[Any]]:
    """The attributes of the vertices. A vertex without a label is named by its number."""
    for number, line in zip(section.line_numbers[1:], section.lines, strict=True):
        if not line.split()[0].isdecimal():
            raise ValueError(f"line {number} does not start with a vertex's number: {shown(line)}")
    text = _TIME_STAMP.sub("", "\n".join([f"*vertices{section.heading}", *section.lines]))
    graph = parse_with_igraph(igraph.Graph.Read_Pajek, text, report, section.line_numbers)
    vertices = attributes_of(graph.vs)
    labels = vertices.get("name") or [None] * graph.vcount()
    names = [name_text(label) or str(number) for number, label in enumerate(labels, 1)]
    if "name" in vertices and len(set(names)) < len(names):
        report.warn(f"several vertices are named {shown(Counter(names).most_common(1)[0][0])}")
    return {**vertices, "name": names}


def _read_edges(
    section: _Section,
    vertex_section: _Section,
    number_of: dict[str, str],
    options: ReadOptions,
    report: Report,
) -> _Edges:
    """Read one section of edges. `number_of` gives the number of a vertex from its label."""
    # Take out what igraph does not know.
    kind = section.kind
    text = "\n".join(["", *section.lines]).replace("\u2212", "-")
    text, has_prefixes = _RELATION_PREFIX.subn("\n", text)
    text, has_stamps = _TIME_STAMP.subn("", text)
    if kind in ("arcs", "edges"):
        text = _LINE_WITHOUT_NUMBERS.sub(partial(_with_numbered_ends, section, number_of), text)

    # Parse it as a network of this section alone.
    graph = parse_with_igraph(
        igraph.Graph.Read_Pajek,
        f"*vertices{vertex_section.heading}\n*{kind}{complete_decimals(text)}",
        report,
        [vertex_section.line_numbers[0], *section.line_numbers],
    )
    edges, is_arc = attributes_of(graph.es), kind.startswith("arcs")
    sources, targets = endpoints(graph)
    weights = np.array(edges.get("weight") or np.ones(len(sources)))
    weights[np.isnan(weights)] = 1  # Pajek's weight for a line that states none.
    if kind == "matrix":
        # Its direction and its diagonal are decided as those of any other matrix.
        n = graph.vcount()
        _check_matrix_size(section, vertex_section, n, len(text.split()))
        plain = ReadOptions(options.directed, keep_diagonal=options.keep_diagonal)
        cells = matrix_edges(Matrix(Sparse((n, n), sources, targets, weights)), plain, report)
        (_, sources, targets, weights), is_arc = cells.arrays, cells.directed
    relation = heading[1] if (heading := _RELATION.match(section.heading)) else "1"
    edges |= {"source": sources.tolist(), "target": targets.tolist(), "weight": weights.tolist()}
    edges |= {"is_arc": [is_arc] * len(weights), "relation": [relation] * len(weights)}

    # Put back the relation and the time stamp of each line.
    if kind != "matrix":
        counts = _edges_per_line(section, text)
        if sum(counts) != len(weights):
            raise ValueError(f"{section.place}: some lines of *{kind} are no edges")
        if has_prefixes:
            edges["relation"] = _found_per_edge(_RELATION_PREFIX, section.lines, counts, relation)
        if has_stamps:
            edges["stamp"] = _found_per_edge(_TIME_STAMP, section.lines, counts, "")
    return edges


def _with_numbered_ends(section: _Section, number_of: dict[str, str], line: re.Match[str]) -> str:
    """Rewrite the line of an edge with numbers in place of the labels of its two ends."""
    if ends := _ENDS.match(line[1]):
        source, target = (
            end if end.isdecimal() else number_of.get(end.strip('"')) for end in ends.group(1, 2)
        )
        if source and target:
            return f"\n{source} {target}{ends[3]}"
    number = section.line_numbers[line.string.count("\n", 0, line.end())]
    raise ValueError(f"line {number} does not start with two vertices: {shown(line[1])}")


def _check_matrix_size(section: _Section, vertex_section: _Section, n: int, n_cells: int) -> None:
    """Refuse a matrix with too few or too many cells, which igraph lets pass."""
    # "*Vertices n m" declares two modes, and the matrix then has m rows and n - m columns.
    first_mode = int([*vertex_section.heading.split(), "0"][1])
    expected = first_mode * (n - first_mode) or n * n
    if n_cells != expected:
        raise ValueError(f"{section.place}: *Matrix needs {expected:,} cells, but has {n_cells:,}")


def _edges_per_line(section: _Section, text: str) -> list[int]:
    """A line is one edge, except in a list, where it is a source and any number of targets."""
    if section.kind.endswith("list"):
        return [len(line.split()) - 1 for line in text.split("\n")[1:]]
    return [1] * len(section.lines)


def _found_per_edge(
    pattern: re.Pattern[str], lines: list[str], counts: list[int], default: str
) -> list[str]:
    """What the pattern finds on each line, repeated for each of that line's edges."""
    found = (match[1] if (match := pattern.search("\n" + line)) else default for line in lines)
    return list(chain.from_iterable(map(repeat, found, counts)))


def _edges_by_relation(relations: list[str]) -> tuple[np.ndarray, Column]:
    return np.arange(len(relations)), column_of(relations)


def _edges_by_time(stamps: list[str | None]) -> tuple[np.ndarray, Column]:
    """List each edge once for each of its times. Return the edges' indices and those times."""
    # int() fails on very long numbers, so they are cut here and refused below.
    digits = re.findall(r"\d+", " ".join(filter(None, set(stamps))))
    mentioned = [int(time[:18]) for time in digits] or [1]
    first, last = min(mentioned), max(mentioned)
    limits.check_limit(last - first + 1, limits.MAX_LAYERS, "layers")
    times: dict[str | None, set[int]] = {}
    total = 0
    for stamp, count in Counter(stamps).items():
        times[stamp] = _times_of(stamp, first, last)
        total += count * len(times[stamp])
        limits.check_limit(total, limits.FREE_TIMED_EDGES + len(stamps), "edges over all times")
    rows = np.repeat(np.arange(len(stamps)), [len(times[stamp]) for stamp in stamps])
    return rows, column_of(time for stamp in stamps for time in times[stamp])


def _times_of(stamp: str | None, first: int, last: int) -> set[int]:
    """Expand a stamp such as ``1-3,7-*``. A star is the first or the last time; no stamp is all."""
    times: set[int] = set()
    for span in (stamp or "*-*").replace(" ", "").split(","):
        if not (ends := re.fullmatch(r"(\d{1,18}|\*)(?:-(\d{1,18}|\*))?", span)):
            raise ValueError(f"cannot read the time stamp {shown(f'[{stamp}]')}")
        start = first if ends[1] == "*" else int(ends[1])
        stop = last if "*" in (ends[2] or ends[1]) else int(ends[2] or start)
        times.update(range(start, stop + 1))
    return times
