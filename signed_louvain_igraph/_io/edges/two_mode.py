"""Two-mode networks, such as voters and the items that they vote on.

Every edge is an arc from the first kind of vertex to the second. The null model of directed
modularity then expects edges only between the kinds, and is that of Barber (2007), "Modularity and
community detection in bipartite networks".
"""

from dataclasses import replace
from typing import Any

import numpy as np

from ..._core.messages import Keyword, Message
from ..._core.remarks import most_repeated, shown
from ..options import ReadOptions
from ..report import Report
from .records import EdgeRecords, accept_missing, refuse_infinite

# The vertex attribute that says in a word which kind a vertex is. igraph's is ``type``.
KIND = "kind"
_DEFAULT_KINDS = ("source", "target")


def two_kinds(first: list[Any], second: list[Any], kinds: tuple[str, str]) -> dict[str, list[Any]]:
    """The attributes of the vertices with these names: those of the first kind, then the second.

    If the kinds share a name, every name starts with its kind, as ``voter 1`` and ``item 1`` do.
    """
    if kinds[0] == kinds[1] or any(a.startswith(f"{b} ") for a, b in (kinds, kinds[::-1])):
        kinds = _DEFAULT_KINDS  # Those words could not keep the names apart.
    names, types = [*first, *second], [False] * len(first) + [True] * len(second)
    words = [kinds[is_second] for is_second in types]
    if not set(map(str, first)).isdisjoint(map(str, second)):
        names = [f"{word} {name}" for word, name in zip(words, names, strict=True)]
    return {"name": names, "type": types, KIND: words}


def rectangle_edges(
    row_names: list[Any],
    column_names: list[Any],
    cells: tuple[np.ndarray, np.ndarray, np.ndarray],
    options: ReadOptions,
    report: Report,
) -> EdgeRecords:
    """An arc from a row to a column for each of the cells, given as rows, columns and values."""
    rows, columns, weights = cells
    for noun, names in (("row", row_names), ("column", column_names)):
        if len(set(names)) < len(names):
            raise ValueError(f"more than one {noun} has the name {shown(most_repeated(names))}")

    def describe(cell: int) -> str:
        place = f"cell [{shown(row_names[rows[cell]])}, {shown(column_names[columns[cell]])}]"
        return f"{place} is {'infinite' if np.isinf(weights[cell]) else 'NaN or empty'}"

    refuse_infinite(np.isinf(weights), describe)
    accept_missing(np.isnan(weights), describe, options, report)
    vertices = two_kinds(row_names, column_names, ("row", "column"))
    targets = columns.astype(np.int64) + len(row_names)
    edges = EdgeRecords(len(vertices["name"]), rows, targets, weights, True, vertices)
    return edges.take(np.nan_to_num(weights) != 0)


def from_first_kind(edges: EdgeRecords) -> EdgeRecords:
    """Turn the edges of a graph, whose vertices are already apart, into arcs between its kinds.

    The kinds are in igraph's ``type`` or networkx's ``bipartite``. Without those, the second kind
    is the targets.
    """
    is_second = _declared_kinds(edges.vertices)
    if is_second is None:
        is_second = np.bincount(edges.targets, minlength=edges.n) > 0
    if (within := is_second[edges.sources] == is_second[edges.targets]).any():
        ends = (shown(edges.names[it[np.argmax(within)]]) for it in (edges.sources, edges.targets))
        cause = f" needs edges between two kinds of vertices, but {' and '.join(ends)} are of one"
        raise ValueError(Message(Keyword("two_mode"), cause, "; give the kinds in 'type'"))
    is_reversed, types = is_second[edges.sources], is_second.tolist()
    return replace(
        edges,
        sources=np.where(is_reversed, edges.targets, edges.sources),
        targets=np.where(is_reversed, edges.sources, edges.targets),
        directed=True,
        vertices={KIND: _kind_words(edges.vertices, types), **edges.vertices, "type": types},
    )


def share_of_pairs(edges: EdgeRecords) -> float:
    """The share of all ordered pairs of vertices that run from the first kind to the second."""
    second = sum(edges.vertices["type"])
    return float((edges.n - second) * second / max(edges.n * (edges.n - 1), 1))


def _declared_kinds(vertices: dict[str, list[Any]]) -> np.ndarray | None:
    """Whether each vertex is of the second kind, if an attribute with two values says so."""
    for attribute in ("type", "bipartite"):
        texts = list(map(str, vertices.get(attribute, [])))
        if len(values := list(dict.fromkeys(texts))) == 2:
            # False and 0 come before True and 1. Of two words, that of the first vertex does.
            second = next((it for it in values if it in ("True", "1", "1.0")), values[1])
            return np.array(texts) == second
    return None


def _kind_words(vertices: dict[str, list[Any]], types: list[bool]) -> list[str]:
    own = vertices.get("type", [None])
    return own if all(isinstance(it, str) for it in own) else [_DEFAULT_KINDS[it] for it in types]
