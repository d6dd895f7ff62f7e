"""`find_partition_temporal`: communities over time slices whose vertices may differ."""

import itertools
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal

import igraph as ig
import leidenalg
import numpy as np

from .._core import columns, models
from .._core.by_name import names_of
from .._core.checks import one_for_each, real_number
from .._core.graph_arrays import as_igraph
from .._core.labels import by_size
from .._core.memberships import slice_labels
from .._core.objective import Edges, Layer, total_value
from .._core.types import FixedFlags, Flags, Indices, Membership, Seed
from .._optimiser.handover import reason_for_handover, refuse_signed_types
from .._optimiser.improve import improve_partitions
from .._optimiser.keywords import shows_keywords
from .._optimiser.runner import Runner
from .._partition import SignedModularityVertexPartition, SignedPartition
from .._partition.any_type import (
    graph_of,
    make_partition,
    objective_of,
    start_labels,
    type_keywords,
)
from .._partition.leidenalg_private import edges_and_sizes
from .._partition.stack import Hops, layer_hops
from .._search.run import make_task
from .coupling import coupling_edges
from .keywords import LayerKeywords
from .layers import identities, layer_partitions, layer_types, vertex_ids

if TYPE_CHECKING:
    from typing_extensions import Unpack


@shows_keywords(LayerKeywords, open_ended=True)
def find_partition_temporal(
    graphs: Iterable[Any],
    partition_type: Any = SignedModularityVertexPartition,
    interslice_weight: float = 1,
    slice_attr: str = "slice",
    vertex_id_attr: str = "id",
    edge_type_attr: str = "type",
    weight_attr: str = "weight",
    n_iterations: int | None = None,
    max_comm_size: float = 0,
    seed: Seed = None,
    *,
    coupling: Literal["sequence", "all"] | ig.Graph = "sequence",
    hops: Hops = None,
    initial_membership: Iterable[Membership] | None = None,
    is_membership_fixed: Iterable[FixedFlags] | None = None,
    **kwargs: "Unpack[LayerKeywords]",
) -> tuple[list[list[int]], float]:
    """Find communities that persist over slices whose vertices may come and go.

    A vertex is joined to itself in coupled slices by an edge of ``interslice_weight``. The signed
    types are unnormalised here, so that this is in units of edge weight (Mucha et al. 2010).

    Parameters
    ----------
    graphs
        The slices. They are never modified.
    partition_type, hops
        As for `find_partition_multiplex`, with slices for layers.
    interslice_weight
        How strongly a vertex is held in its community from slice to slice.
    slice_attr, edge_type_attr
        Without effect: leidenalg writes attributes of these names, and this function writes none.
    vertex_id_attr
        The attribute that tells which vertices are the same. If the slices lack ``id``, their
        ``name`` is used, or else the index if all have the same number of vertices.
    weight_attr
        The edge attribute of the weights in a coupling graph, and in the slices unless ``weights``
        is given. Left as it is, the signed types find the signs as in `find_partition`.
    coupling
        "sequence" couples each slice to the next, and "all" to every other. A graph has a vertex
        for each slice and an edge for each coupling, whose weight multiplies ``interslice_weight``.
    initial_membership, is_membership_fixed
        One for each slice. Vertices go by their ``name``, or else by ``vertex_id_attr``.
    n_iterations, max_comm_size, seed
        As for `find_partition`. A community's size counts a vertex once in each slice.

    Returns
    -------
    memberships : list of list of int
        One for each slice, with labels that are shared.
    gain : float
        How much the quality rose from the start.

    References
    ----------
    P. J. Mucha, T. Richardson, K. Macon, M. A. Porter and J.-P. Onnela, "Community structure in
    time-dependent, multiscale, and multiplex networks", Science 328 (2010).

    Examples
    --------
    >>> import signed_louvain_igraph as sl
    >>> sl.find_partition_temporal([sl.signed_block_model([3, 2], 1, 1)] * 2, seed=0)[0]
    [[0, 0, 0, 1, 1], [0, 0, 0, 1, 1]]
    """
    # Make a partition for each slice.
    keywords = {**kwargs, "max_comm_size": max_comm_size}
    if weight_attr != "weight" and keywords.get("weights") is None:
        keywords["weights"] = weight_attr
    types = layer_types(partition_type)
    runner = Runner.from_keywords(find_partition_temporal, seed, keywords, *types)
    strength = real_number("interslice_weight", interslice_weight)
    partitions = layer_partitions(
        runner.type_keywords, graphs, partition_type, "slice", weight_attr
    )
    graphs = [graph_of(partition) for partition in partitions]
    if len({graph.is_directed() for graph in graphs if graph.ecount()}) > 1:
        raise ValueError("the slices must be all directed or all undirected")

    # Number the vertices of all slices in one sequence, and join the copies of each vertex.
    offsets = [0, *itertools.accumulate(graph.vcount() for graph in graphs)]
    ids = vertex_ids(graphs, vertex_id_attr)
    source, target, weight = coupling_edges(identities(ids), offsets, coupling, weight_attr)
    directed = any(graph.is_directed() for graph in graphs if graph.ecount())
    couplings = Edges(offsets[-1], directed, source, target, strength * weight)

    # The start and the fixed vertices may be given by name, or by id where there are no names.
    names = [
        own_ids if isinstance(own_names, range) else own_names
        for own_names, own_ids in zip(map(names_of, graphs), ids, strict=True)
    ]
    start = np.arange(couplings.n, dtype=np.int32)
    if initial_membership is not None:
        start = np.concatenate(slice_labels("initial_membership", initial_membership, names))
    fixed = _fixed_flags(is_membership_fixed, names)

    # Optimise all slices together, and cut the result back into slices.
    if reason := reason_for_handover(runner.values, partitions):
        refuse_signed_types(partitions, reason)
        labels, gain = _hand_slices_over(
            runner, partitions, couplings, start, fixed, n_iterations, hops
        )
    else:
        labels, gain = _search_slices(
            runner, partitions, couplings, start, fixed, n_iterations, hops
        )
    return [labels[first:last].tolist() for first, last in itertools.pairwise(offsets)], gain


def _fixed_flags(by_slice: Any, names: list[Sequence[Any]]) -> Flags | None:
    """Join the slices' entries of ``is_membership_fixed`` into one array. None fixes no vertex."""
    if by_slice is None:
        return None
    if isinstance(by_slice, Mapping):
        by_slice = by_slice.values()
    entries = one_for_each("is_membership_fixed", by_slice, len(names), "slices")
    flags = map(columns.fixed_flags, entries, names)
    return np.concatenate(
        [
            np.zeros(len(own_names), np.uint8) if own_flags is None else own_flags
            for own_flags, own_names in zip(flags, names, strict=True)
        ]
    )


def _search_slices(
    runner: Runner,
    partitions: list[Any],
    couplings: Edges,
    start: Indices,
    fixed: Flags | None,
    n_iterations: int | None,
    hops: Hops,
) -> tuple[Indices, float]:
    """Run our search, and return the labels and the gain.

    Each slice is a layer over its own range of vertices, and the couplings are one more layer.
    """
    settings = runner.search_settings(n_iterations)
    layers, sizes, offset = [], np.ones(couplings.n), 0
    hops_by_slice = layer_hops(hops, len(partitions), runner.hops)
    for partition, own_hops in zip(partitions, hops_by_slice, strict=True):
        objective, own_sizes = objective_of(partition)
        if isinstance(partition, SignedPartition):
            objective = partition._unnormalised_objective()
        if own_sizes is not None:
            sizes[offset : offset + partition.n] = own_sizes
        layers.append(Layer(objective, 1.0, own_hops, offset))
        offset += partition.n
    # At resolution 0, CPM is just the weight of the couplings that lie inside communities.
    layers.append(Layer(models.constant_potts(couplings, sizes, 0.0, False), 1.0, (1, 1)))
    task = make_task(layers, start, settings, sizes, fixed)
    found = runner.best_run(task, layers).membership
    gain = total_value(layers, found) - total_value(layers, task.start)
    return by_size(found, sizes, fixed, start), gain


def _hand_slices_over(
    runner: Runner,
    partitions: list[Any],
    couplings: Edges,
    start: Indices,
    fixed: Flags | None,
    n_iterations: int | None,
    hops: Hops,
) -> tuple[Indices, float]:
    """Do what `_search_slices` does, with leidenalg's own optimiser.

    That needs each slice as a layer over the vertices of all slices, with the others of size 0.
    """
    layers, all_sizes, offset = [], np.zeros(couplings.n), 0
    for partition in partitions:
        (edges, own_sizes), sizes = edges_and_sizes(partition), np.zeros(couplings.n)
        sizes[offset : offset + edges.n] = own_sizes
        graph = as_igraph(
            Edges(
                couplings.n,
                couplings.directed,
                edges.source + offset,
                edges.target + offset,
                edges.weight,
            )
        )
        keywords = {
            "weights": "weight",
            "resolution_parameter": getattr(partition, "resolution_parameter", None),
        }
        if "node_sizes" in (type_keywords(type(partition)) or ()):
            keywords["node_sizes"] = sizes
        layers.append(make_partition(type(partition), graph, **keywords))
        all_sizes += sizes
        offset += edges.n
    # The couplings go first, as the first layer gives the start and the sizes that limits count.
    kind, graph = leidenalg.CPMVertexPartition, as_igraph(couplings)
    first = make_partition(
        kind,
        graph,
        initial_membership=start_labels(kind, graph, start, fixed is not None),
        weights="weight",
        node_sizes=all_sizes,
        resolution_parameter=0,
    )
    gain = improve_partitions(
        runner, [first, *layers], n_iterations=n_iterations, is_membership_fixed=fixed, hops=hops
    )
    return np.array(first.membership, np.int32), gain
