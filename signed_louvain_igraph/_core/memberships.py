"""Reads a membership from any form that the package or its neighbours give one in.

That is a label for each vertex (a sequence, a dict or a Series), the members of each community, or
an igraph clustering. ``name`` is the argument that is being checked, for messages.
"""

import contextlib
import itertools
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from typing import Any

import igraph as ig
import numpy as np

from .by_name import (
    VERTEX_INDEX,
    Vertices,
    by_keys,
    by_names_alone,
    counts_rows,
    in_vertex_order,
    is_series,
    names_of,
    stand_elsewhere,
)
from .checks import about
from .columns import check_length, label_limit, sequence
from .remarks import warn_caller
from .types import Indices

_Labels = list[Any] | np.ndarray


def membership_labels(
    name: str, membership: Any, vertices: Vertices, limit: int | None = None
) -> Indices:
    """A new array with each vertex's community.

    Labels that igraph could use, whole numbers from 0, are kept and must be below ``limit``. Any
    others are numbered in sorted order, or in order of appearance if they cannot be sorted.
    """
    labels = _numbered(name, _label_of_each(name, membership, names_of(vertices)))
    if limit is not None and labels.max(initial=-1) >= limit:
        v = int(labels.argmax())
        problem = f"gives vertex {v} the label {labels[v]}, but labels must be below {limit:,}"
        raise ValueError(about(name, problem))
    return labels


def slice_labels(name: str, memberships: Any, slices: Sequence[Vertices]) -> list[Indices]:
    """A membership for each slice. A label that several slices use gets one number."""
    if isinstance(memberships, Mapping):
        memberships = memberships.values()
    if isinstance(memberships, str) or not isinstance(memberships, Iterable):
        got = type(memberships).__name__
        raise TypeError(about(name, f"must be a sequence of memberships, got {got}"))
    if len(memberships := list(memberships)) != len(slices):
        problem = f"has length {len(memberships)}, but there are {len(slices)} slices"
        raise ValueError(about(name, problem))
    parts = [
        _label_of_each(f"{name}[{i}]", membership, names_of(vertices))
        for i, (membership, vertices) in enumerate(zip(memberships, slices, strict=True))
    ]
    joined = _numbered(name, _as_numbers([label for part in parts for label in _as_list(part)]))
    return np.split(joined, list(itertools.accumulate(map(len, parts))))[:-1]


def comparable(name: str, membership: Any, names: Sequence[Any]) -> Any:
    """A membership for igraph to compare, in the order of `names` if it has those names.

    Memberships of other vertices can be compared too, so whatever cannot be matched by name stays
    as it is, with a warning if position is in doubt.
    """
    if isinstance(membership, ig.Clustering):
        own, labels = _clustered_names(membership), membership.membership
    elif is_series(membership) and membership.index.name != VERTEX_INDEX:
        own = range(len(membership)) if counts_rows(membership) else membership.index.tolist()
        labels = membership.tolist()
    else:
        return in_vertex_order(name, membership, names)
    if len(own) != len(names) or not stand_elsewhere(own, names):
        return labels
    if (matched := by_names_alone(own, labels, names)) is not None:
        return matched
    problem = (
        "has some of the vertices' names in other places, but not each name once, so it was "
        "compared by position; give a plain list if that is meant"
    )
    warn_caller(about(name, problem))
    return labels


def _label_of_each(name: str, membership: Any, names: Sequence[Any]) -> _Labels:
    """Each vertex's label as the user wrote it, in the order of the vertices."""
    labels: _Labels
    if isinstance(membership, ig.Clustering):
        labels = _from_clustering(name, membership, names)
    elif _are_groups(_values_by_key(membership), len(names)):
        labels = _from_groups(name, membership.items(), names)
    elif (labels := in_vertex_order(name, membership, names)) is membership:
        if isinstance(labels, Set) and _are_groups(list(labels), -1):
            labels = list(labels)
        labels = sequence(name, labels, "labels or of communities, a dict or a Series")
        if isinstance(labels, list) and _are_groups(labels, len(names)):
            labels = _from_groups(name, enumerate(labels), names)
    check_length(name, labels, len(names), "vertices")
    labels = _as_numbers(labels) if isinstance(labels, list) else labels
    _refuse_missing(name, labels, names)
    return labels


def _from_clustering(name: str, clustering: ig.Clustering, names: Sequence[Any]) -> list[Any]:
    """A clustering's labels: by position, or by name if its graph has the names in other places."""
    if stand_elsewhere(own := _clustered_names(clustering), names):
        return by_keys(name, list(own), clustering.membership, names)
    return clustering.membership


def _clustered_names(clustering: ig.Clustering) -> Sequence[Any]:
    """The names of a clustering's vertices; a range if it has none, or its graph has changed."""
    if hasattr(clustering, "_vertex_names"):
        return clustering._vertex_names()
    is_on_a_graph = isinstance(clustering, ig.VertexClustering)
    if is_on_a_graph and clustering.graph.vcount() == clustering.n:
        return names_of(clustering.graph)
    return range(clustering.n)


def _values_by_key(membership: Any) -> list[Any]:
    """The values of a dict or a Series; none for anything else."""
    if isinstance(membership, Mapping):
        return list(membership.values())
    return membership.tolist() if is_series(membership) else []


def _are_groups(items: list[Any], n: int) -> bool:
    """Whether the items are collections of vertices, and not the labels of ``n`` vertices.

    Tuples and frozensets can be either. They are labels if there is one for each vertex.
    """
    if not items or not all(
        isinstance(item, Iterable) and not isinstance(item, str | bytes) for item in items
    ):
        return False
    return len(items) != n or not all(isinstance(item, Hashable) and item for item in items)


def _from_groups(name: str, groups: Iterable[tuple[Any, Any]], names: Sequence[Any]) -> list[Any]:
    """Each vertex's label, from pairs of a label and its members."""
    pairs = [(vertex, label) for label, group in groups for vertex in group]
    vertices, labels = [vertex for vertex, _ in pairs], [label for _, label in pairs]
    # Iterating over a partition gives indices, which are no names if those are text.
    return by_keys(name, vertices, labels, names, maybe_indices=str in map(type, names[:1]))


def _as_list(labels: _Labels) -> list[Any]:
    return labels if isinstance(labels, list) else labels.tolist()


def _as_numbers(labels: list[Any]) -> _Labels:
    """The labels as an array if all are integers or all are floats, and otherwise as they are.

    A mixture stays a list, since a float would round a long integer.
    """
    kinds = set(map(type, labels))
    for family, dtype in ((int | np.integer | np.bool_, np.int64), (float | np.floating, float)):
        if all(issubclass(kind, family) for kind in kinds):
            with contextlib.suppress(OverflowError):
                return np.array(labels, dtype)
    return labels


def _is_missing(label: Any) -> bool:
    """Whether a label is None, NaN or pandas.NA."""
    try:
        return label is None or bool(label != label)
    except TypeError:  # pandas.NA is neither equal nor unequal to itself.
        return True


def _refuse_missing(name: str, labels: _Labels, names: Sequence[Any]) -> None:
    if isinstance(labels, np.ndarray):
        missing = ~np.isfinite(labels)
    else:
        try:
            set(labels)
        except TypeError as error:
            raise TypeError(about(name, f"needs hashable labels: {error}")) from None
        missing = np.array([_is_missing(label) for label in labels], bool)
    if missing.any():
        v = int(missing.argmax())
        problem = f"has no label for vertex {names[v]!r:.60}, but {labels[v]}"
        raise ValueError(about(name, problem))


def _fits_a_float(label: Any) -> bool:
    return bool(isinstance(label, int | float | np.number) and -(2**53) < label < 2**53)


def _numbered(name: str, labels: _Labels) -> Indices:
    """Turn labels of any kind into community numbers, as `membership_labels` describes."""
    if isinstance(labels, list):
        distinct = list(dict.fromkeys(labels))
        if all(_fits_a_float(label) for label in distinct):
            return _numbered(name, np.array(labels, float))
        with contextlib.suppress(TypeError):
            distinct = sorted(distinct)
        number = {label: i for i, label in enumerate(distinct)}
        return np.array([number[label] for label in labels], np.int32)
    low, high = float(labels.min(initial=0)), float(labels.max(initial=0))
    if labels.dtype.kind == "f" and (labels != np.floor(labels)).any():
        problem = "has labels that are not integers; each value is taken as a community"
        warn_caller(about(name, problem))
    elif low >= 0 and high < label_limit(len(labels)):
        return labels.astype(np.int32)
    elif low == -1 and (labels == 0).any():
        problem = "has the label -1, which is taken as one community and not as unassigned"
        warn_caller(about(name, problem))
    return np.unique(labels, return_inverse=True)[1].astype(np.int32)
