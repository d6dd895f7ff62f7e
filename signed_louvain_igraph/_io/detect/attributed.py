"""The edges and names of a graph file. Its edge attributes are judged as a table's columns are."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from ..._core.messages import Keyword, Message
from ..._core.remarks import listing, shown
from ..cells.fields import SAMPLE_ROWS, Fields, select
from ..cells.parsing import Column, column_of
from ..cells.rules import Question, Rule, otherwise
from ..cells.sign_rule import choose_weights
from ..cells.vocabulary import rank_of
from ..edges.loops import needs_weight
from ..edges.p_values import p_value_field, read_p_values
from ..edges.records import EdgeRecords, accept_missing, both_ways, refuse_infinite
from ..options import ReadOptions
from ..report import Report


class EdgeStates(NamedTuple):
    """The rows of a graph whose edge attributes change over time: one for each state of an edge."""

    edges: np.ndarray  # the edge that each row is a state of
    # For each changing attribute: which of its edge's values each row has, or -1 for none.
    versions: dict[str, np.ndarray]

    def counted(self, used: list[str], *, by_time: bool) -> np.ndarray:
        """A mask of the rows that count, if these attributes are the ones in use.

        An edge is absent while it has no value for them, unless it never has. If the times are
        summed, a value counts once, however often other attributes change meanwhile.
        """
        keys = np.array([self.edges, *(self.versions[it] for it in used if it in self.versions)])
        has_values = (keys >= 0).all(axis=0)
        counted = has_values | ~np.isin(self.edges, self.edges[has_values])
        if not by_time:
            is_first = np.zeros(len(counted), dtype=bool)
            is_first[np.unique(keys, axis=1, return_index=True)[1]] = True
            counted &= is_first
        return np.asarray(counted)


@dataclass(frozen=True)
class AttributedGraph:
    """A graph as a file gives it, before any attribute is chosen as its weights."""

    vertices: dict[str, list[Any]]  # the values of each vertex attribute; one is ``name``
    sources: np.ndarray
    targets: np.ndarray
    is_arc: np.ndarray  # whether each edge has a direction
    attributes: dict[str, list[Any]]  # the values of each edge attribute
    directed: bool
    # The ways to divide the edges into layers that the format declares, such as Pajek's times.
    # Each gives indices of edges, which may repeat, and the layer of each of those.
    layerings: dict[str, Callable[[], tuple[np.ndarray, Column]]] = field(default_factory=dict)
    # If this is set, the "edges" above are its rows.
    states: EdgeStates | None = None


def graph_edges(
    graph: AttributedGraph, layer: str | int | None, options: ReadOptions, report: Report
) -> EdgeRecords:
    """List the edges of a graph file with their weights, less those that `drop_missing` drops.

    If the network is to be directed, each undirected edge becomes two arcs here, since only
    `graph.is_arc` tells them from arcs. Loops, repeated pairs and cuts are left to edges/.
    """
    options.refuse(f"a {report.format} file", "source", "target")
    fields = _edge_fields(graph)

    # Set aside the attributes that the options name, and seek the weights among the others.
    taken = p_value_field(fields, options)
    p_values = read_p_values(fields, taken, options)
    rows, layers, layer_field = _find_layers(graph, fields, layer)
    taken = taken + layer_field
    ranks = {index: rank_of(name) for index, name in enumerate(fields.names) if index not in taken}
    used, weights, describe = choose_weights(
        fields, ranks, len(graph.sources), options.weight_options, report
    )
    report.ignored_columns = [fields.names[index] for index in ranks if index not in used]
    if graph.states is not None:
        in_use = [fields.names[index] for index in (*used, *taken)]
        is_by_time = layers is not None and not layer_field
        counted = graph.states.counted(in_use, by_time=is_by_time)[rows]
        rows, layers = rows[counted], layers and Column(layers.values, layers.codes[counted])
    needed = needs_weight(graph.sources, graph.targets, options)
    refuse_infinite(np.isinf(weights) & needed, describe)

    # From here on there is a row for each edge in each of its layers.
    n = len(graph.vertices["name"])
    edges = EdgeRecords(
        n, graph.sources, graph.targets, weights, graph.directed, graph.vertices, "graph"
    )
    edges = replace(replace(edges, p_values=p_values).take(rows), layers=layers)
    missing = np.isnan(edges.weights) & needed[rows]
    if layers is not None:
        missing |= np.array([not name_text(it) for it in layers.values], dtype=bool)[layers.codes]

    def cause(row: int) -> str:
        edge = rows[row]
        return describe(edge) if np.isnan(weights[edge]) else f"{fields.place(edge)} has no layer"

    accept_missing(missing, cause, options, report)
    edges = edges.take(~missing)
    if graph.directed if options.directed is None else options.directed:
        return both_ways(edges, ~graph.is_arc[rows[~missing]])
    return edges


def _edge_fields(graph: AttributedGraph) -> Fields:
    names, values = graph.vertices["name"], list(graph.attributes.values())

    def place(edge: int) -> str:
        ends = (shown(names[it[edge]]) for it in (graph.sources, graph.targets))
        number = edge if graph.states is None else graph.states.edges[edge]
        return f"edge {number + 1} ({', '.join(ends)})"

    return Fields(
        list(graph.attributes),
        [column[:SAMPLE_ROWS] for column in values],
        lambda indices: [column_of(values[index]) for index in indices],
        place,
    )


def _find_layers(
    graph: AttributedGraph, fields: Fields, layer: str | int | None
) -> tuple[np.ndarray, Column | None, list[int]]:
    """Return the edge and the layer of each row, and the field that holds the layers, if any."""
    every_edge = np.arange(len(graph.sources))
    if layer is None:
        return every_edge, None, []
    choices = list(dict.fromkeys([*graph.layerings, *fields.names]))
    # The order of attributes means nothing, so a position is one of the declared layers.
    if not graph.layerings and str(layer).casefold() not in map(str.casefold, choices):
        known = f"; the edges have {listing(choices)}" if choices else ""
        need = f" needs an edge list, or the name of an edge attribute{known}"
        raise ValueError(Message(Keyword("layer"), need))
    name = choices[select("layer", layer, choices)]
    if name in graph.layerings:
        return *graph.layerings[name](), []
    index = fields.names.index(name)
    return every_edge, fields.column(index), [index]


def lower_end_first(
    sources: np.ndarray, targets: np.ndarray, is_arc: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Start each undirected edge at its lower vertex, as igraph's readers do.

    That sets the order of the two arcs that it may become, on which a seeded search depends.
    """
    is_turned = ~is_arc & (sources > targets)
    return np.where(is_turned, targets, sources), np.where(is_turned, sources, targets)


def with_names(vertices: dict[str, list[Any]], names: list[Any]) -> dict[str, list[Any]]:
    """Set the attribute ``name``. If it had other values, they are kept as ``original_name``."""
    old, spare = vertices.get("name"), "original_name"
    if old is None or all(
        name_text(a) in ("", name_text(b)) for a, b in zip(old, names, strict=True)
    ):
        return {**vertices, "name": names}
    while spare in vertices:
        spare += "_"
    return {**vertices, spare: old, "name": names}


def name_text(value: object) -> str:
    """A name as text. A whole number may have been read as a float, and an absent name as NaN."""
    if isinstance(value, float):
        return "" if math.isnan(value) else str(value).removesuffix(".0")
    return "" if value is None else str(value)


class _Vertices(NamedTuple):
    """The evidence for VERTEX_NAMES."""

    texts: dict[str, list[str]]  # those of name, label and id that the vertices have
    n: int
    report: Report
    prefer_labels: bool  # whether the format says that ids are no names

    def are_named_by(self, attribute: str) -> bool:
        """Whether each vertex has a value of its own. If only some have, the user is told."""
        if (names := self.texts.get(attribute)) is None:
            return False
        if all(names) and len(set(names)) == self.n:
            return True
        if any(names):
            self.report.note(
                f"{attribute!r} is repeated or missing, so it does not name the vertices"
            )
        return False


def named(
    vertices: dict[str, list[Any]], n: int, report: Report, *, prefer_labels: bool = False
) -> dict[str, list[Any]]:
    """Return the attributes of a graph file's n vertices with a ``name`` that tells all apart.

    The readers of graph files call this, before `graph_edges` is reached. With `prefer_labels`,
    labels come before ids of any kind. Lists, such as the changing values of GEXF, are no names.
    """
    texts: dict[str, list[str]] = {
        attribute: list(map(name_text, vertices[attribute]))
        for attribute in ("name", "label", "id")
        if attribute in vertices and {list, dict}.isdisjoint(map(type, vertices[attribute]))
    }
    attribute = VERTEX_NAMES.decide(_Vertices(texts, n, report, prefer_labels), report)
    return with_names(vertices, texts[attribute] if attribute else list(map(str, range(n))))


def _distinct_names(vertices: _Vertices) -> bool:
    return vertices.are_named_by("name")


def _distinct_labels(vertices: _Vertices) -> bool:
    """Ids that do more than count (0 or n0) are the names, as networkx writes them."""
    ids_only_count = all(re.fullmatch(r"n?\d+", text) for text in vertices.texts.get("id", []))
    return (ids_only_count or vertices.prefer_labels) and vertices.are_named_by("label")


def _distinct_ids(vertices: _Vertices) -> bool:
    return vertices.are_named_by("id")


VERTEX_NAMES: Question[_Vertices, str | None] = Question(
    "Which attribute names the vertices?",
    Rule(_distinct_names, "name", "Every vertex has a name of its own."),
    Rule(_distinct_labels, "label", "Every vertex has a label of its own, and ids are no names."),
    Rule(_distinct_ids, "id", "Every vertex has an id of its own."),
    Rule(otherwise, None, "No name, label or id tells them all apart, so they are numbered."),
    wording=lambda vertices, attribute: shown(attribute) if attribute else "none",
)
