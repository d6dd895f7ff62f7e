"""Each vertex's role and each community's standing, as plain columns. See docs/tables.md."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._core.objective import Edges, Objective
from .._core.sums import net_by_pair
from .._core.types import Floats, Indices
from .firmness import firmness

_SIGNS = {"positive": 1, "negative": -1}
# Inner strengths that differ by less than this share of the absolute strength count as equal.
_ROUNDING = 1e-12


def vertex_columns(
    objective: Objective, membership: Indices, names: Sequence[Any]
) -> dict[str, list[Any]]:
    """The columns of the vertex table. Directions are added, and a loop counts at both its ends."""
    n, labels = objective.edges.n, _in_use(membership)[1]
    vertex, neighbour, weight = _from_both_ends(objective.edges)
    inside = labels[vertex] == labels[neighbour]
    amounts = {kind: np.maximum(sign * weight, 0) for kind, sign in _SIGNS.items()}
    strengths = {kind: _sums(vertex, amount, n) for kind, amount in amounts.items()}

    columns: dict[str, Any] = {"community": membership}
    for kind, amount in amounts.items():
        columns[f"{kind}_degree"] = np.bincount(vertex[amount > 0], minlength=n)
    columns |= {f"{kind}_strength": strength for kind, strength in strengths.items()}
    frustrated = np.where(inside, amounts["negative"], amounts["positive"])
    columns["frustration"] = _sums(vertex, frustrated, n)
    for kind, amount in amounts.items():
        own = amount > 0
        owner, _, link = net_by_pair(vertex[own], labels[neighbour[own]], n, amount[own])
        concentration = _sums(owner, (link / strengths[kind][owner]) ** 2, n)
        columns[f"{kind}_participation"] = np.maximum(1 - concentration, 0) * (concentration > 0)
    absolute = strengths["positive"] + strengths["negative"]
    columns["within_community_z"] = _z_scores(_sums(vertex, weight * inside, n), absolute, labels)
    loss = firmness(objective, labels)
    columns["firmness"] = np.where(np.isfinite(loss), loss, np.array(None))
    plain = {name: values.tolist() for name, values in columns.items()}
    return {"name": list(names), **plain}


def community_columns(
    objective: Objective, membership: Indices, sizes: Floats | None
) -> dict[str, list[Any]]:
    """The columns of the community table, which has a row for each label in use."""
    (communities, labels), edges = _in_use(membership), objective.edges
    count, source, target = len(communities), labels[edges.source], labels[edges.target]
    inside = source == target
    between = Edges(count, False, source, target, edges.weight).selected(~inside)
    own, other, weight = _from_both_ends(between)

    columns: dict[str, Any] = {"community": communities, "size": np.bincount(labels)}
    for kind, sign in _SIGNS.items():
        amount = np.maximum(sign * edges.weight, 0) * inside
        columns[f"{kind}_inside"] = _sums(source, amount, count)
    for kind, sign in _SIGNS.items():
        columns[f"{kind}_outside"] = _sums(own, np.maximum(sign * weight, 0), count)
    columns["quality"] = _quality_shares(objective, labels, sizes, count)
    first, second, net = net_by_pair(own, other, count, weight)
    for name, sign in (("closest_ally", 1), ("worst_enemy", -1)):
        order = np.argsort(-sign * net, kind="stable")[: np.count_nonzero(sign * net > 0)]
        rows, strongest = np.unique(first[order], return_index=True)
        columns[name] = np.full(count, None)
        columns[name][rows] = communities[second[order[strongest]]].tolist()
    return {name: values.tolist() for name, values in columns.items()}


def _in_use(labels: Indices) -> tuple[Indices, Indices]:
    """The labels that occur, and each vertex's place among them."""
    communities, place = np.unique(labels, return_inverse=True)
    return communities, place.astype(np.int32)


def _from_both_ends(edges: Edges) -> tuple[Indices, Indices, Floats]:
    """Each edge twice, as (vertex, neighbour, weight): once from either end."""
    ends = [edges.source, edges.target]
    return np.concatenate(ends), np.concatenate(ends[::-1]), np.tile(edges.weight, 2)


def _sums(index: np.ndarray, values: Floats, length: int) -> Floats:
    return np.bincount(index, values, length).astype(float)


def _z_scores(inner: Floats, absolute: Floats, labels: Indices) -> Floats:
    """The z-score of ``inner`` within each community; 0 where all members have the same."""
    size = np.bincount(labels)

    def mean(values: Floats) -> Floats:
        return (_sums(labels, values, len(size)) / size)[labels]

    unit = mean(absolute)
    deviation = (inner - mean(inner)) / np.where(unit > 0, unit, 1)
    spread = np.sqrt(mean(deviation**2))
    return np.divide(deviation, spread, out=np.zeros(len(labels)), where=spread > _ROUNDING)


def _quality_shares(
    objective: Objective, labels: Indices, sizes: Floats | None, count: int
) -> Floats:
    """What each community adds to the quality."""
    edges = objective.edges
    inside = labels[edges.source] == labels[edges.target]
    share = _sums(labels[edges.source], objective.scaled(edges.weight) * inside, count)
    for term in objective.nulls:
        share -= term.coefficient * np.prod(term.totals(labels, count), axis=0)
    if objective.constant:
        # CPM's constant is so much for each unit of size.
        size = np.bincount(labels, sizes)
        share += objective.constant * (size / size.sum())
    return share
