"""`find_k_communities`: a partition into a given number of communities."""

from typing import TYPE_CHECKING, Any

import numpy as np

from .._core.checks import about, whole_number
from .._core.labels import by_size
from .._core.objective import Edges
from .._core.types import Indices, Seed, Weights
from .._inference.k_groups import choose_labels, make_group_task, plan_starts, run_start
from .._optimiser.keywords import RunKeywords, shows_keywords
from .._optimiser.runner import Runner
from .._partition import SignedModularityVertexPartition

if TYPE_CHECKING:
    from typing_extensions import Unpack


@shows_keywords(RunKeywords)
def find_k_communities(
    graph: Any,
    n_communities: int,
    *,
    weights: Weights = None,
    seed: Seed = None,
    **settings: "Unpack[RunKeywords]",
) -> SignedModularityVertexPartition:
    """Split a signed network, dense or sparse, into exactly ``n_communities`` non-empty groups.

    Parameters
    ----------
    graph
        An igraph.Graph, which is never modified, or anything that `as_graph` takes. Directions
        and loops are ignored, and vertices without an edge join the largest group.
    n_communities
        From 1 to the number of vertices.
    weights
        An edge attribute or a sequence. By default the signs are found as in `find_partition`.
    seed
        An integer, or a NumPy Generator or RandomState. None draws fresh entropy.

    Returns
    -------
    SignedModularityVertexPartition
        Numbered from the largest group down. Its `quality` is the signed modularity, which this
        call does not maximise.

    Notes
    -----
    It maximises normalised association, which signed spectral clustering approximates: the sum
    over groups of the signed weight inside, divided by the absolute strength of their vertices
    plus the mean strength for each. Where over half of all pairs have an edge, the matrix's leading
    eigenvalues are first damped, so that a common factor or two large camps do not hide the smaller
    groups.

    That objective favours groups of like size, so the k groups of least frustration are sought
    too, and returned if a signed block model fits them clearly better. A step of ``progress`` is
    one start, with its normalised association.

    References
    ----------
    Chiang, Whang and Dhillon (2012), "Scalable clustering of signed networks using balance
    normalized cut". Karrer and Newman (2011), "Stochastic blockmodels and community structure in
    networks".

    Examples
    --------
    >>> import signed_louvain_igraph as sl
    >>> graph = sl.signed_block_model([4, 3, 2], p_in=1, p_out=1)
    >>> list(find_k_communities(graph, 3, seed=0))
    [[0, 1, 2, 3], [4, 5, 6], [7, 8]]
    """
    runner = Runner.from_keywords(find_k_communities, seed, settings)
    count = whole_number("n_communities", n_communities, 1)
    partition = runner.make_partition(SignedModularityVertexPartition, graph, weights)
    if count > partition.n:
        raise ValueError(
            about("n_communities", f"is {count}, but the graph has only {partition.n} vertices")
        )
    partition.set_membership(by_size(_find_labels(partition._edges, count, runner), None))
    partition.engine = "native"
    return partition


def _find_labels(edges: Edges, count: int, runner: Runner) -> Indices:
    """Split the vertices into ``count`` groups.

    Vertices without a tie are left out of the search, where they would take up one of the groups.
    They get label 0, which is that of the largest group.
    """
    if not (is_tie := (edges.source != edges.target) & (edges.weight != 0)).all():
        edges = edges.selected(is_tie)
    has_tie = np.zeros(edges.n, bool)
    has_tie[edges.source] = has_tie[edges.target] = True
    n_with_ties, labels = int(has_tie.sum()), np.zeros(edges.n, np.int32)
    if count >= n_with_ties:
        # There is nothing to search: each vertex with a tie is alone, and others fill the rest.
        with_ties_first = np.argsort(~has_tie, kind="stable")
        labels[with_ties_first[:count]] = np.arange(count)
    elif count > 1:
        ties = edges._replace(directed=False)
        if n_with_ties < edges.n:
            index = (np.cumsum(has_tie) - 1).astype(np.int32)
            ties = Edges(n_with_ties, False, index[edges.source], index[edges.target], edges.weight)
        # Make a candidate from each start of each restart, and choose among them.
        task = make_group_task(ties, count)
        starts = [start for seed in runner.seeds() for start in plan_starts(task, seed)]
        candidates = runner.run_jobs(run_start, task, starts, lambda c: c.association)
        labels[has_tie] = by_size(choose_labels(task, candidates), None)
    return labels
