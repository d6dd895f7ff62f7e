"""Measures of a whole signed network, and of a vertex's history."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from .._core.memberships import slice_labels
from .._core.sums import net_by_pair
from .._core.types import Membership, Weights
from .._io import graph_and_weights
from .._partition.snapshot import edges_of
from .layers import identities, layer_graphs, vertex_ids
from .triangles import count_triangles


class TriangleCensus(NamedTuple):
    """What `triangle_census` finds.

    Attributes
    ----------
    ppp, ppn, pnn, nnn
        The numbers of triangles with no, one, two and three negative edges.
    balanced_share
        The share with an even number of negative edges; NaN if there is no triangle.
    """

    ppp: int
    ppn: int
    pnn: int
    nnn: int
    balanced_share: float


def triangle_census(graph: Any, weights: Weights = None) -> TriangleCensus:
    """Count the triangles of a signed network by their signs.

    Parameters
    ----------
    graph
        An igraph.Graph, or anything that `as_graph` takes. A pair of vertices has the sign of the
        sum of its edges, in both directions. Loops and sums of zero are left out.
    weights
        An edge attribute or a sequence. By default the signs are found as in `find_partition`.

    Returns
    -------
    TriangleCensus
        The counts ``ppp``, ``ppn``, ``pnn`` and ``nnn``, and the ``balanced_share``.

    References
    ----------
    Cartwright and Harary (1956), "Structural balance: a generalization of Heider's theory".

    Examples
    --------
    >>> import igraph as ig
    >>> triangle_census(ig.Graph.Full(3), weights=[1, -1, -1])
    TriangleCensus(ppp=0, ppn=0, pnn=1, nnn=0, balanced_share=1.0)
    """
    edges = edges_of(*graph_and_weights(graph, weights))
    # The kernel lists each edge at its lower end. Numbering by degree keeps those rows short.
    degree = np.bincount(np.concatenate([edges.source, edges.target]), minlength=edges.n)
    rank = np.argsort(np.argsort(degree, kind="stable"))
    ends = rank[edges.source], rank[edges.target]
    low, high, net = net_by_pair(np.minimum(*ends), np.maximum(*ends), edges.n, edges.weight)
    kept = (low != high) & (net != 0)
    start = np.searchsorted(low[kept], np.arange(edges.n + 1)).astype(np.int64)
    counts = count_triangles(start, high[kept].astype(np.int32), (net[kept] < 0).astype(np.uint8))
    ppp, ppn, pnn, nnn = counts
    return TriangleCensus(ppp, ppn, pnn, nnn, (ppp + pnn) / (sum(counts) or math.nan))


def flexibility(
    graphs: Iterable[Any], memberships: Iterable[Membership], *, vertex_id_attr: str = "id"
) -> dict[Any, float]:
    """How often each vertex changes community over time.

    Parameters
    ----------
    graphs
        The slices, as for `find_partition_temporal`.
    memberships
        One for each slice, with labels that are shared, as that call returns them.
    vertex_id_attr
        The attribute that tells which vertices are the same. If the slices lack ``id``, their
        ``name`` is used, or else the index.

    Returns
    -------
    dict
        For each vertex, by that attribute: the share of the steps from one of its slices to its
        next in which its community changes. NaN for a vertex that is in only one slice.

    References
    ----------
    Bassett et al. (2011), "Dynamic reconfiguration of human brain networks during learning".

    Examples
    --------
    >>> import igraph as ig
    >>> flexibility([ig.Graph(2)] * 3, [[0, 0], [0, 1], [0, 1]])
    {0: 0.0, 1: 0.5}
    """
    graphs = layer_graphs(graphs)
    by_slice = vertex_ids(graphs, vertex_id_attr)
    # A membership may be given by name, or by id where the slice has no names.
    keys = [
        graph if "name" in graph.vertex_attributes() else own_ids
        for graph, own_ids in zip(graphs, by_slice, strict=True)
    ]
    labels = slice_labels("memberships", memberships, keys)

    # Walk through the slices with each vertex's latest label, which is -1 until it first appears.
    ids = list(dict.fromkeys(x for own in by_slice for x in own))
    latest, steps, changes = np.full(len(ids), -1), np.zeros(len(ids)), np.zeros(len(ids))
    for vertices, label in zip(identities(by_slice), labels, strict=True):
        seen = latest[vertices] >= 0
        steps[vertices] += seen
        changes[vertices] += seen & (latest[vertices] != label)
        latest[vertices] = label
    return dict(zip(ids, (changes / np.where(steps, steps, np.nan)).tolist(), strict=True))
