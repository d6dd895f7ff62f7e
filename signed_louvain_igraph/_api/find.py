"""`find_partition`, its multiplex form, and the signed modularity of a given membership."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from .._core.memberships import membership_labels
from .._core.models import Weighting
from .._core.types import FixedFlags, Membership, Seed, Weights
from .._io import graph_and_weights
from .._optimiser.improve import improve_partitions
from .._optimiser.keywords import shows_keywords
from .._optimiser.runner import Runner
from .._partition import SignedModularityVertexPartition
from .._partition.any_type import graph_of, make_partition, start_labels
from .._partition.stack import Hops
from .keywords import FindKeywords, LayerKeywords, Partition
from .layers import layer_partitions, layer_types

if TYPE_CHECKING:
    from typing_extensions import Unpack


@shows_keywords(FindKeywords, open_ended=True)
def find_partition(
    graph: Any,
    partition_type: type[Partition] = SignedModularityVertexPartition,
    initial_membership: Membership | None = None,
    weights: Weights = None,
    n_iterations: int | None = None,
    max_comm_size: float = 0,
    seed: Seed = None,
    *,
    is_membership_fixed: FixedFlags | None = None,
    **kwargs: "Unpack[FindKeywords]",
) -> Partition:
    """Find the communities of a signed network.

    Parameters
    ----------
    graph
        An igraph.Graph, which is never modified, or anything that `as_graph` takes.
    partition_type
        A signed type or one of leidenalg's. A subclass is given any further keywords that its
        constructor takes.
    initial_membership
        Where the search starts: labels in order, a dict or a Series by name, or a list of sets.
        By default each vertex is alone.
    weights
        An edge attribute or a sequence. By default the signed types find the signs as `as_graph`
        does, and leidenalg's types take an igraph.Graph as unweighted.
    n_iterations
        None is the method's own default; a negative number goes on until nothing improves and no
        vertex gains by a move within its reach, except one that would disconnect a community.
    max_comm_size
        The most summed node size of a community; 0 is no limit.
    seed
        An integer, or a NumPy Generator or RandomState. None draws fresh entropy.
    is_membership_fixed
        Marks the vertices that keep their label in ``initial_membership``.

    Returns
    -------
    partition_type
        The best partition found, with its communities numbered from the largest down.

    References
    ----------
    J. N. Pougué-Biyong and R. Lambiotte, "SignedLouvain: Louvain for signed networks" (2024).

    Examples
    --------
    >>> import igraph as ig
    >>> partition = find_partition(ig.Graph.Star(5), weights=[-1, -1, -1, -1], seed=0)
    >>> list(partition), partition.quality()
    ([[1, 2, 3, 4], [0]], 0.5)
    """
    # Check the keywords, and split them into settings and arguments of the partition type.
    keywords = {**kwargs, "max_comm_size": max_comm_size}
    runner = Runner.from_keywords(find_partition, seed, keywords, partition_type)

    # Make the partition, which holds the graph, the objective and the start.
    graph, weights = graph_and_weights(graph, weights)
    if initial_membership is not None:
        keeps_labels = is_membership_fixed is not None
        initial_membership = start_labels(partition_type, graph, initial_membership, keeps_labels)
    partition = make_partition(
        partition_type,
        graph,
        initial_membership=initial_membership,
        weights=weights,
        **runner.type_keywords,
    )

    # Search. The result is written into the partition.
    improve_partitions(
        runner, [partition], n_iterations=n_iterations, is_membership_fixed=is_membership_fixed
    )
    return partition


@shows_keywords(LayerKeywords, open_ended=True)
def find_partition_multiplex(
    graphs: Iterable[Any],
    partition_type: Any = SignedModularityVertexPartition,
    layer_weights: Iterable[float] | None = None,
    n_iterations: int | None = None,
    max_comm_size: float = 0,
    seed: Seed = None,
    *,
    hops: Hops = None,
    initial_membership: Membership | None = None,
    is_membership_fixed: FixedFlags | None = None,
    **kwargs: "Unpack[LayerKeywords]",
) -> tuple[list[int], float]:
    """Find one membership for several layers: the best sum of layer weight times quality.

    Parameters
    ----------
    graphs
        Graphs of the same vertices, which are matched by name if they have names; or a stack of
        matrices.
    partition_type
        One type, or a list with one for each layer.
    layer_weights
        By default 1 for each. A negative weight reverses the signs of its layer.
    hops
        For each layer a number, a pair (positive hops, negative hops), or None for the default.
    n_iterations, max_comm_size, seed, initial_membership, is_membership_fixed
        As for `find_partition`.

    Returns
    -------
    membership : list of int
        The community of each vertex, in the first graph's order.
    gain : float
        How much the sum rose from the start.

    References
    ----------
    J. N. Pougué-Biyong and R. Lambiotte, "SignedLouvain: Louvain for signed networks" (2024).

    Examples
    --------
    >>> import signed_louvain_igraph as sl
    >>> layers = [sl.signed_block_model([3, 2], 1, 0), sl.signed_block_model([3, 2], 0, 1)]
    >>> sl.find_partition_multiplex(layers, seed=0)[0]
    [0, 0, 0, 1, 1]
    """
    keywords = {**kwargs, "max_comm_size": max_comm_size}
    types = layer_types(partition_type)
    runner = Runner.from_keywords(find_partition_multiplex, seed, keywords, *types)
    partitions = layer_partitions(runner.type_keywords, graphs, partition_type, "layer")
    if initial_membership is not None:
        # The search starts from the membership of the first layer.
        first, keeps_labels = partitions[0], is_membership_fixed is not None
        start = start_labels(type(first), graph_of(first), initial_membership, keeps_labels)
        first.set_membership(start.tolist())
    gain = improve_partitions(
        runner,
        partitions,
        layer_weights=layer_weights,
        n_iterations=n_iterations,
        is_membership_fixed=is_membership_fixed,
        hops=hops,
    )
    return partitions[0].membership, gain


def signed_modularity(
    graph: Any,
    membership: Membership,
    weights: Weights = None,
    resolution_parameter: float = 1.0,
    negative_resolution: float | None = None,
    weighting: Weighting = "symmetric",
) -> float:
    """The signed modularity of a membership or a clustering.

    Parameters
    ----------
    graph
        An igraph.Graph, or anything that `as_graph` takes.
    membership
        The community of each vertex, in any form that ``initial_membership`` takes.
    weights, resolution_parameter, negative_resolution, weighting
        As for `SignedModularityVertexPartition`, which gives the formula.

    Returns
    -------
    float
        The quality that `find_partition` maximises by default.

    References
    ----------
    J. N. Pougué-Biyong and R. Lambiotte, "SignedLouvain: Louvain for signed networks" (2024).

    Examples
    --------
    >>> import igraph as ig
    >>> signed_modularity(ig.Graph.Star(5), [0, 1, 1, 1, 1], weights=[-1, -1, -1, -1])
    0.5
    """
    graph, weights = graph_and_weights(graph, weights)
    labels = membership_labels("membership", membership, graph)
    return SignedModularityVertexPartition(
        graph, labels, weights, resolution_parameter, negative_resolution, weighting
    ).quality()
