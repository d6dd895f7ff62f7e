"""Puts the values of a dict or a pandas Series in the order of the vertices.

Throughout, ``name`` is the argument that is being checked, for messages, and ``names`` are the
names of the vertices.
"""

import itertools
import sys
from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any, TypeAlias

from .array_graph import AnyGraph
from .checks import about
from .remarks import most_repeated, warn_caller

# A graph, or the names of its vertices; a range stands for vertices without names.
Vertices: TypeAlias = AnyGraph | Sequence[Any]

# What igraph calls the index of a table whose rows are the vertices in order.
VERTEX_INDEX = "vertex ID"


def names_of(vertices: Vertices) -> Sequence[Any]:
    """The vertex attribute ``name``, or else the range of the indices."""
    if not isinstance(vertices, AnyGraph):
        return vertices
    named = "name" in vertices.vertex_attributes()
    return vertices.vs["name"] if named else range(vertices.vcount())


def in_vertex_order(name: str, values: Any, names: Sequence[Any], default: Any = None) -> Any:
    """A dict or a pandas Series as a list; anything else as it is.

    Without a ``default``, every vertex must have a value. A Series that has a row for each vertex,
    and whose index is not about the vertices, goes by position.
    """
    if isinstance(values, Mapping):
        return by_keys(name, list(values), list(values.values()), names, default)
    if not is_series(values):
        return values
    keys, items = values.index.tolist(), values.tolist()
    if values.index.name == VERTEX_INDEX:
        names = range(len(names))
    if len(keys) == len(names) and keys == list(names):
        return items
    try:
        matched = by_keys(name, keys, items, names, default, maybe_indices=counts_rows(values))
    except ValueError:
        # An index that has some of the names is meant to have them all.
        if len(keys) != len(names) or _share_a_name(keys, names):
            raise
        # The rows of a filtered table keep their numbers. A graph without names that was made from
        # a table's rows, as in scanpy, has nothing to match their labels by.
        if not (_rises(keys) if _has_numbers(keys) else isinstance(names, range)):
            _warn_of_foreign_index(name, "its values were taken in the order of the vertices")
        return items
    if not (isinstance(names, range) or _share_a_name(keys, names) or _rises(keys)):
        _warn_of_foreign_index(name, "its numbers were taken as the indices of the vertices")
    return matched


def counts_rows(series: Any) -> bool:
    """Whether a Series has the index that pandas gives by default."""
    index = series.index
    return type(index).__name__ == "RangeIndex" and index.tolist() == list(range(len(index)))


def stand_elsewhere(own: Sequence[Any], names: Sequence[Any]) -> bool:
    """Whether two lists of vertices have a name in different places, so that position misleads."""
    if isinstance(own, range) or isinstance(names, range) or own == names:
        return False
    for spelt in (lambda vertex: vertex), str:
        place = {spelt(vertex): v for v, vertex in enumerate(own)}
        if any(place.get(spelt(vertex), v) != v for v, vertex in enumerate(names)):
            return True
    return False


def by_names_alone(keys: Sequence[Any], items: list[Any], names: Sequence[Any]) -> list[Any] | None:
    """The item of each vertex, if the keys are the names in any order; else None."""
    if not len(keys) == len(set(keys)) == len(names):
        return None
    matches = _possible_matches("", list(keys), names, may_be_partial=False)
    for kind, rows in matches.items():
        if kind != "indices" and sorted(rows) == list(range(len(keys))):
            return [items[row] for row in rows]
    return None


def by_keys(
    name: str,
    keys: list[Any],
    items: list[Any],
    names: Sequence[Any],
    default: Any = None,
    maybe_indices: bool = False,
) -> list[Any]:
    """The item of each vertex, where ``items[i]`` belongs to the vertex ``keys[i]``.

    A vertex without an item gets ``default``, or is an error if that is None. ``maybe_indices``
    says that the keys come from something that counts its rows, and so may well be indices.
    """
    n = len(names)
    matches = _possible_matches(name, keys, names, may_be_partial=default is not None)
    needed = n if default is None else min(len(keys), n)
    complete = {kind: rows for kind, rows in matches.items() if n - rows.count(-1) == needed}
    if not complete or (isinstance(names, range) and len(keys) > n):
        raise ValueError(about(name, _mismatch(keys, names, default is None)))
    chosen = _likeliest_match(name, complete, maybe_indices)
    if len(keys) > n:
        extra = f"also names {len(keys) - n:,} vertices that the graph lacks; they are ignored"
        warn_caller(about(name, extra))
    return [default if row < 0 else items[row] for row in chosen]


def _possible_matches(
    name: str, keys: list[Any], names: Sequence[Any], may_be_partial: bool
) -> dict[str, list[int]]:
    """Each vertex's position among the keys, or -1, for each way of understanding the keys.

    In order of preference, the keys are "names", names spelt as "text", or "indices".
    """
    try:
        row_of = {key: row for row, key in enumerate(keys)}
        names_are_distinct = len(set(names)) == len(names)
    except TypeError as error:
        raise TypeError(about(name, f"cannot be matched by name: {error}")) from None
    if len(row_of) < len(keys):
        raise ValueError(about(name, f"has vertex {most_repeated(keys)!r} more than once"))
    matches = {}
    if names_are_distinct:
        matches["names"] = [row_of.get(vertex, -1) for vertex in names]
        # A file gives the name "7" where pandas gives 7, and JSON turns 7 into "7".
        row_of_text = {str(key): row for key, row in row_of.items()}
        if -1 in matches["names"] and len(row_of_text) == len(keys):
            matches["text"] = [row_of_text.get(str(vertex), -1) for vertex in names]
    if len(keys) == len(names) or (may_be_partial and isinstance(names, range)):
        matches["indices"] = [row_of.get(v, -1) for v in range(len(names))]
    return matches


def _likeliest_match(name: str, matches: dict[str, list[int]], maybe_indices: bool) -> list[int]:
    """Choose among matches that all fit, with a warning if names and indices are both likely."""
    kind = next(iter(matches))
    indices_disagree = "indices" in matches and matches["indices"] != matches[kind]
    if indices_disagree and (kind == "text" or maybe_indices):
        if kind == "text" and maybe_indices:
            kind = "indices"
        problem = (
            "has numbers that could be the names of the vertices or their indices, and they were "
            f"taken as {'indices' if kind == 'indices' else 'names'}; give a plain list in the "
            "order of the vertices, or a dict of their exact names"
        )
        warn_caller(about(name, problem))
    return matches[kind]


def _mismatch(keys: list[Any], names: Sequence[Any], needs_all: bool) -> str:
    """Say why the keys do not match the vertices."""
    known, given = set(names), set(keys)
    if len(known) < len(names):
        return f"goes by name, but more than one vertex has the name {most_repeated(names)!r}"
    problems = []
    if needs_all and (absent := [vertex for vertex in names if vertex not in given]):
        problems.append(f"leaves out vertex {absent[0]!r:.60} ({len(absent):,} in all)")
    if unknown := [key for key in keys if key not in known]:
        problems.append(f"names {unknown[0]!r:.60}, which is no vertex ({len(unknown):,} in all)")
    return f"{', and '.join(problems)}; a plain list is taken in the order of the vertices"


def is_series(values: object) -> bool:
    """Whether this is a pandas Series. It does not import pandas."""
    return isinstance(values, getattr(sys.modules.get("pandas"), "Series", ()))


def _has_numbers(keys: list[Any]) -> bool:
    """Whether the keys could be indices, also as text."""
    return all(isinstance(key, Real) or str(key).isdecimal() for key in keys)


def _rises(keys: list[Any]) -> bool:
    """Whether keys that `_has_numbers` accepts are in rising order."""
    return all(a < b for a, b in itertools.pairwise(map(float, keys)))


def _share_a_name(keys: list[Any], names: Sequence[Any]) -> bool:
    """Whether any key is a vertex's name, also as text. Indices are no names."""
    if isinstance(names, range):
        return False
    return not (set(keys).isdisjoint(names) and set(map(str, keys)).isdisjoint(map(str, names)))


def _warn_of_foreign_index(name: str, outcome: str) -> None:
    advice = "give a plain list in the order of the vertices, or a Series by their exact names"
    warn_caller(about(name, f"has an index that names no vertex, so {outcome}; {advice}"))
