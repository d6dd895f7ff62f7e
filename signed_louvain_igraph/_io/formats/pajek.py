"""Read Pajek networks (.net) and projects (.paj).

A file is a series of sections, each under a heading that starts with a star:

    *Vertices 3
    1 "Ann"
    *Arcs :1 "likes"      the arcs of relation 1, which is named "likes"
    1 2 0.5 [1-3]         an arc with its weight and a time stamp
    2: "Ann" 3 -1         an arc of relation 2, with a label for its source

This file puts the sections together, and pajek_sections.py parses the lines of each.
"""

import re
from collections import Counter
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from ..._core.remarks import shown
from .. import limits
from ..cells.parsing import Column, column_of
from ..detect.attributed import AttributedGraph, lower_end_first
from ..edges.matrix import Matrix, matrix_edges
from ..options import ReadOptions
from ..report import Report
from .networks import Networks, distinct_labels
from .pajek_sections import (
    Edges,
    Section,
    Vertices,
    parse_edge_lines,
    parse_lists,
    parse_matrix,
    parse_vertices,
)
from .reader import File

_EDGE_SECTIONS = ("arcs", "arcslist", "matrix", "edges", "edgeslist")
# What a project holds beside its networks. Each may have a "*Vertices" section of its own.
_OTHER_DATA = ("partition", "vector", "permutation", "cluster", "hierarchy")
_EDGE_ATTRIBUTES = ("weight", "label", "color")
# The number and the name of a relation in a heading.
_RELATION = re.compile(r'\s*:\s*(\d+)\s*"?([^"]*)')


def read_pajek(file: File, options: ReadOptions, report: Report) -> Networks:
    """Group the sections into networks, each of which is parsed only when it is asked for."""
    options.refuse("a Pajek file", "decimal")
    titles: list[str] = []
    networks: list[list[Section]] = []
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


def _sections(text: str) -> list[Section]:
    sections = [Section("", "", [0], [])]  # This one takes any lines above the first heading.
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if heading := line.startswith("*") and re.match(r"\*(\w*)(.*)", line):
            sections.append(Section(heading[1].lower(), heading[2], [number], []))
        elif line and not line.startswith(("%", "#", "/*")):
            sections[-1].line_numbers.append(number)
            sections[-1].lines.append(line)
    return sections[1:]


def _read_network(
    sections: list[Section], file_size: int, options: ReadOptions, report: Report
) -> AttributedGraph:
    """Read a "*Vertices" section and the sections of edges that follow it."""
    vertex_section, *edge_sections = sections
    vertices = parse_vertices(vertex_section, file_size, report)
    parts = [_read_edges(it, vertices, options, report) for it in edge_sections if it.lines]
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
    sources, targets = lower_end_first(sources, targets, is_arc)
    return AttributedGraph(
        vertices.attributes, sources, targets, is_arc, attributes, bool(is_arc.any()), layerings
    )


def _joined(parts: list[Edges], name: str) -> list[Any]:
    """One value for each edge of all the sections, with None where a section has no such values."""
    return list(chain(*(part.get(name, [None] * len(part["weight"])) for part in parts)))


def _relation_attributes(
    numbers: list[str], sections: list[Section], options: ReadOptions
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


def _read_edges(
    section: Section, vertices: Vertices, options: ReadOptions, report: Report
) -> Edges:
    """Read one section of edges, and give each edge its direction and its relation."""
    is_arc = section.kind.startswith("arcs")
    if section.kind == "matrix":
        # Its direction and its diagonal are decided as those of any other matrix.
        plain = ReadOptions(options.directed, keep_diagonal=options.keep_diagonal)
        cells = matrix_edges(Matrix(parse_matrix(section, vertices)), plain, report)
        arrays = {"source": cells.sources, "target": cells.targets, "weight": cells.weights}
        edges, is_arc = {name: array.tolist() for name, array in arrays.items()}, cells.directed
    elif section.kind.endswith("list"):
        edges = parse_lists(section, vertices, report)
    else:
        edges = parse_edge_lines(section, vertices)
    count = len(edges["weight"])
    relation = heading[1] if (heading := _RELATION.match(section.heading)) else "1"
    edges["relation"] = [own or relation for own in edges.get("relation", [""] * count)]
    return edges | {"is_arc": [is_arc] * count}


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
        limits.check_timed_edges(total, len(stamps))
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
        if start > stop:
            raise ValueError(f"the time stamp {shown(f'[{stamp}]')} ends before it starts")
        times.update(range(start, stop + 1))
    return times
