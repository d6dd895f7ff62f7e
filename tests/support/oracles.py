"""Slow and plain definitions to test against. They share no code with the package."""

import functools

import numpy as np


def adjacency(graph, sign):
    """One sign's weights. An undirected loop counts twice."""
    matrix = np.zeros((graph.vcount(), graph.vcount()))
    for edge in graph.es:
        matrix[edge.tuple] += max(sign * edge["weight"], 0)
    return matrix if graph.is_directed() else matrix + matrix.T


def modularity_matrix(graph, resolution=1.0, negative_resolution=None, weighting="symmetric"):
    """Its sum over the pairs that share a community is the signed modularity."""
    layers = [adjacency(graph, 1), adjacency(graph, -1)]
    plus, minus = (layer.sum() for layer in layers)
    divisors = {
        "symmetric": [plus + minus, plus + minus],
        "asymmetric": [plus, plus + minus],
        "equal": [plus, minus],
    }[weighting]
    gammas = [resolution, resolution if negative_resolution is None else negative_resolution]
    matrix = np.zeros_like(layers[0])
    for sign, layer, gamma, divisor in zip([1, -1], layers, gammas, divisors, strict=True):
        if layer.any():
            expected = np.outer(layer.sum(axis=1), layer.sum(axis=0) / layer.sum())
            matrix += sign * (layer - gamma * expected) / divisor
    return matrix


def cpm_matrix(graph, resolution, sizes=None):
    """Its sum over the pairs that share a community is the CPM quality without self pairs."""
    sizes = np.ones(graph.vcount()) if sizes is None else np.array(sizes, float)
    pairs = np.outer(sizes, sizes) - np.diag(sizes)
    return adjacency(graph, 1) - adjacency(graph, -1) - resolution * pairs


def inside(matrix, membership):
    labels = np.array(membership)
    return matrix[labels[:, None] == labels].sum()


def dense_modularity(graph, membership, *arguments, **keywords):
    return inside(modularity_matrix(graph, *arguments, **keywords), membership)


@functools.cache
def all_memberships(n):
    """Every partition of n vertices, one in each row."""
    rows = [[0]]
    for _ in range(n - 1):
        rows = [[*row, label] for row in rows for label in range(max(row) + 2)]
    return np.array(rows, np.int8)


def optimum(matrix, allowed=None):
    """The highest sum inside communities, over those of `all_memberships` that are allowed."""
    rows = all_memberships(len(matrix))
    if allowed is not None:
        rows = rows[allowed]
    values = np.zeros(len(rows))
    for i, j in zip(*np.triu_indices(len(matrix), 1), strict=True):
        values += (matrix[i, j] + matrix[j, i]) * (rows[:, i] == rows[:, j])
    return values.max() + np.trace(matrix)


def within_hops(graph, positive_hops, negative_hops):
    """Whether each vertex reaches each other one along edges of a single sign."""
    reached = np.eye(graph.vcount(), dtype=bool)
    for sign, hops in ((1, positive_hops), (-1, negative_hops)):
        layer = adjacency(graph, sign)
        step = (layer + layer.T > 0) + np.eye(len(layer))
        reached |= np.linalg.matrix_power(step, hops) > 0
    return reached


def reach_layers(graph, positive_hops=1, negative_hops=2):
    """Each sign's edges as a matrix, with the hops that a path along them may take."""
    return [(adjacency(graph, 1), positive_hops), (adjacency(graph, -1), negative_hops)]


def is_connected(membership, layers):
    """Whether each community ends as one piece, if those in reach are joined and contracted."""
    labels, piece = np.array(membership), np.arange(len(membership))
    while True:
        member = np.eye(len(labels))[piece]
        reached = np.eye(len(labels), dtype=bool)
        for edges, hops in layers:
            step = (member.T @ (edges + edges.T) @ member > 0) + np.eye(len(labels))
            reached |= np.linalg.matrix_power(step, hops) > 0
        may_join = reached[np.ix_(piece, piece)] & (labels[:, None] == labels)
        lowest = np.where(may_join, piece, len(labels)).min(axis=1)
        if (lowest == piece).all():
            return len(set(piece)) == len(set(labels))
        piece = lowest


def best_single_move(matrix, membership, reached, connected_in=None):
    """The most that any vertex gains by joining the community of one that it reaches.

    Given layers, a move counts only if it leaves every community connected in them.
    """
    labels, pair = np.array(membership), matrix + matrix.T
    np.fill_diagonal(pair, 0)
    best = 0
    for v in range(len(labels)):
        for label in set(labels[reached[v]]):
            gain = pair[v, labels == label].sum() - pair[v, labels == labels[v]].sum()
            moved = np.where(np.arange(len(labels)) == v, label, labels)
            if gain > best and (connected_in is None or is_connected(moved, connected_in)):
                best = gain
    return best


def groups(membership):
    """A membership without its labels."""
    return {frozenset(np.flatnonzero(np.array(membership) == c).tolist()) for c in set(membership)}


def as_groups(*communities):
    return {frozenset(community) for community in communities}
