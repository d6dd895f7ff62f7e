"""What each vertex would lose by its best move, over all communities."""

import numpy as np

from .._core.objective import Objective
from .._core.sums import net_by_pair
from .._core.types import Floats, Indices, Offsets

_CELLS_AT_ONCE = 2**20


def firmness(objective: Objective, labels: Indices) -> Floats:
    """For each vertex, the quality that its best move would lose; infinite if it has no move.

    Leaving for a new community is a move, unless the vertex is alone. ``labels`` leave no gap.
    """
    edges, size = objective.edges, np.bincount(labels)
    n, everyone = edges.n, np.arange(edges.n)
    edges = edges.selected(edges.source != edges.target)
    # Each vertex is listed with its own community too, even if it has no edge there.
    vertex, community, link = net_by_pair(
        np.concatenate([edges.source, edges.target, everyone]),
        np.concatenate([labels[edges.target], labels[edges.source], labels]),
        len(size),
        np.concatenate([np.tile(objective.scaled(edges.weight), 2), np.zeros(n)]),
    )
    # The null terms charge vertex v the product of price[v] and total[c] for joining community c.
    # There are two columns for each term: its out-mass and its in-mass.
    price, own_mass = np.zeros((2, n, 2 * len(objective.nulls)))
    total = np.zeros((len(size), price.shape[1]))
    for i, term in enumerate(objective.nulls):
        span = slice(2 * i, 2 * i + 2)
        own_mass[:, span] = np.column_stack([term.out_mass, term.in_mass]) / term.norm
        price[:, span] = term.coefficient * own_mass[:, span][:, ::-1]
        total[:, span] = np.column_stack(term.totals(labels))

    value = link - np.einsum("ij,ij->i", price[vertex], total[community])
    is_own = community == labels[vertex]
    # A vertex is not charged for its own mass in the total of its community.
    stay = value[is_own] + np.einsum("ij,ij->i", price, own_mass)
    best = np.where(size[labels] > 1, 0, -np.inf)
    np.maximum.at(best, vertex[~is_own], value[~is_own])
    return stay - np.maximum(best, _best_without_edge(price, total, vertex, community))


def _best_without_edge(price: Floats, total: Floats, vertex: Offsets, community: Offsets) -> Floats:
    """For each vertex, the value of the best community with which ``vertex`` does not pair it.

    Without an edge only the totals matter, and most communities are small and have the same.
    """
    n = len(price)
    if not n:
        return np.zeros(0)
    padded = np.column_stack([total, np.zeros(len(total))])
    kinds, kind, copies = np.unique(padded, axis=0, return_inverse=True, return_counts=True)
    vertex, kind, listed = net_by_pair(
        vertex, kind.ravel()[community], len(kinds), np.ones(len(vertex))
    )
    # A vertex that has an edge to every community with some totals cannot choose those totals.
    used_up = listed == copies[kind]
    vertex, kind = vertex[used_up], kind[used_up]
    best, step = np.empty(n), max(_CELLS_AT_ONCE // len(kinds), 1)
    for first in range(0, n, step):
        cost = price[first : first + step] @ kinds[:, :-1].T
        span = slice(*np.searchsorted(vertex, [first, first + step]))
        cost[vertex[span] - first, kind[span]] = np.inf
        best[first : first + step] = -cost.min(axis=1)
    return best
