"""Sums by vertex and by community, kept so that a question on one vertex costs only its degree."""

from typing import NamedTuple

import numpy as np

from .._core.objective import Edges, Objective
from .._core.types import Floats, Indices


class Incidence:
    """The edges at each vertex. A loop is listed at both its ends."""

    def __init__(self, edges: Edges) -> None:
        self._edges = edges
        ends = np.concatenate([edges.source, edges.target])
        self._end = np.argsort(ends, kind="stable")
        self._start = np.concatenate([[0], np.cumsum(np.bincount(ends, minlength=edges.n))])
        self._neighbour = np.concatenate([edges.target, edges.source])[self._end]

    def at(self, v: int) -> tuple[Indices, Floats, np.ndarray]:
        """The neighbour and the weight of each edge at ``v``, and whether it leaves ``v``."""
        span = slice(self._start[v], self._start[v + 1])
        arrives, edge = np.divmod(self._end[span], max(len(self._edges.weight), 1))
        return self._neighbour[span], self._edges.weight[edge], arrives == 0

    def weight_with(self, v: int, labels: Indices, comm: int, outgoing: bool) -> float:
        """The signed weight of the edges from ``v`` to a community, or from it to ``v``."""
        neighbour, weight, leaves = self.at(v)
        counted = leaves == outgoing if self._edges.directed else leaves | (neighbour != v)
        return float(weight[counted & (labels[neighbour] == comm)].sum())


class NullTotals:
    """Each community's share of each null term, kept up to date over single moves."""

    def __init__(self, objective: Objective, labels: Indices) -> None:
        self._terms = objective.nulls
        self._coefficient = np.array([term.coefficient for term in self._terms])
        # Indexed [out or in, term, community].
        self._totals = np.zeros((2, len(self._terms), labels.max() + 1))
        for k, term in enumerate(self._terms):
            self._totals[:, k] = term.totals(labels)

    def _shares(self, v: int) -> Floats:
        """The masses of ``v`` over their norms, indexed [out or in, term]."""
        shares = [
            (term.out_mass[v] / term.norm, term.in_mass[v] / term.norm) for term in self._terms
        ]
        return np.array(shares).reshape(-1, 2).T

    def cost(self, v: int, old: int, new: int) -> float:
        """How much the null terms grow if ``v`` moves."""
        shares = self._shares(v)
        others = shares - self._totals[:, :, old]
        if new < self._totals.shape[2]:
            others += self._totals[:, :, new]
        return float((self._coefficient * shares * others[::-1]).sum())

    def move(self, v: int, old: int, new: int) -> None:
        """Update the totals for a move of ``v``, making room for a new label."""
        if new >= self._totals.shape[2]:
            self._totals = np.pad(self._totals, ((0, 0), (0, 0), (0, new)))
        shares = self._shares(v)
        self._totals[:, :, old] -= shares
        self._totals[:, :, new] += shares


class CommunityWeights(NamedTuple):
    """For each community, the signed weight of the edges inside it, from it and to it."""

    inside: Floats
    outgoing: Floats
    incoming: Floats


def community_weights(edges: Edges, labels: Indices) -> CommunityWeights:
    """Sum the edges by the communities of their ends. An undirected edge goes both ways."""
    source, target, count = labels[edges.source], labels[edges.target], labels.max(initial=-1) + 1
    inside = np.bincount(source, edges.weight * (source == target), count)
    leaving, arriving = (np.bincount(end, edges.weight, count) for end in (source, target))
    if not edges.directed:
        leaving = arriving = leaving + arriving
    return CommunityWeights(*np.array([inside, leaving, arriving], float))
