"""`infer_partition`: groups from a fitted block model, in place of a quality function."""

import dataclasses
import functools
import itertools
from typing import Any

import numpy as np

from .._core.checks import whole_number
from .._core.messages import Keyword, Message
from .._core.objective import Edges
from .._core.remarks import warn_caller
from .._core.stored import StoredResult
from .._core.types import Floats, Seed, Weights
from .._inference.ties.infer import infer_groups
from .._optimiser.progress import ProgressOption
from .._optimiser.runner import Runner
from .._partition import SignedModularityVertexPartition

# A network is taken for a full matrix from this many vertices on, with this share of its pairs.
_FULL_VERTICES = 4
_FULL_DENSITY = 0.9
_FULL_MATRIX = Message(
    "nearly every pair has a weight, as in a correlation matrix; the block model reads only their "
    "signs and takes them to be independent, so its number of groups, evidence and probabilities "
    "cannot be trusted here; use ",
    Keyword("find_k_communities"),
    " or ",
    Keyword("subcommunities"),
)


@dataclasses.dataclass(frozen=True, eq=False)
class Inference(StoredResult):
    """The result of `infer_partition`.

    Attributes
    ----------
    partition
        The likeliest group of each vertex, numbered from the largest down. Its ``quality()`` is
        the signed modularity, which the inference does not maximise.
    probability
        For each vertex, the probability that it belongs to its group, given the fitted model.
    evidence
        How much better than one group these explain the ties, given the degrees: in nats, less the
        cost of the parameters. It is 0 for one group, and can be negative if the number was given.
    evidence_by_count
        The best evidence for each number of groups that was tried.
    """

    partition: SignedModularityVertexPartition
    probability: Floats
    evidence: float
    evidence_by_count: dict[int, float]


def infer_partition(
    graph: Any,
    n_communities: int | None = None,
    *,
    weights: Weights = None,
    seed: Seed = None,
    n_jobs: int | None = None,
    executor: Any = None,
    progress: ProgressOption = None,
) -> Inference:
    """Fit a signed block model to a network of ties: its groups, their number, and how sure it is.

    In the model each sign has one rate of ties inside groups and one between them, and vertices
    may be hubs. It needs no resolution, and finds one group where there is only noise.

    Two vertices have one tie, with the sign of their summed weights: the size of a weight, the
    direction of an edge and loops count for nothing else. A full matrix of correlations breaks the
    assumption that ties are independent, and gets a warning; use `find_k_communities` there.

    Parameters
    ----------
    graph
        An igraph.Graph, which is never modified, or anything that `as_graph` takes.
    n_communities
        Exactly this many groups. None chooses the number with the most evidence.
    weights
        An edge attribute or a sequence. By default they are found as `as_graph` finds them.
    seed
        An integer, or a NumPy Generator or RandomState. None draws fresh entropy.
    n_jobs, executor
        Where the fits are made, as for `Optimiser`. They do not change the result.
    progress
        True shows a bar. A function is given a `Progress` after each fit, whose ``quality`` is the
        best evidence so far.

    Returns
    -------
    Inference
        The partition, each vertex's probability, and the evidence.

    References
    ----------
    A. Decelle, F. Krzakala, C. Moore and L. Zdeborová, "Asymptotic analysis of the stochastic block
    model for modular networks and its algorithmic applications", Physical Review E 84 (2011).

    M. E. J. Newman, "Equivalence between modularity optimization and maximum likelihood methods
    for community detection", Physical Review E 94 (2016).

    Examples
    --------
    >>> import signed_louvain_igraph as sl
    >>> groups = sl.signed_block_model([40, 30, 20], 0.4, 0.4, flip=0.05, seed=0)
    >>> infer_partition(groups, seed=0).partition.sizes()
    [40, 30, 20]
    >>> noise = sl.signed_block_model([90], 0.4, 0, flip=0.5, seed=0)
    >>> infer_partition(noise, seed=0).partition.sizes()
    [90]
    """
    settings = {"n_jobs": n_jobs, "executor": executor, "progress": progress}
    runner = Runner.from_keywords(infer_partition, seed, settings)
    partition = runner.make_partition(SignedModularityVertexPartition, graph, weights)
    edges = partition._edges
    if n_communities is not None:
        n_communities = whole_number("n_communities", n_communities, 1, edges.n)
    if _is_full_matrix(edges):
        warn_caller(_FULL_MATRIX)

    with runner.reporting() as reporter:
        done = itertools.count(1)
        found = infer_groups(
            edges,
            n_communities,
            runner.seeds(1)[0],
            functools.partial(runner.stream_jobs, waiting=reporter.waiting),
            lambda evidence: reporter.step(next(done), None, lambda: evidence),
            reporter.waiting,
        )
    partition.set_membership(found.labels)
    return Inference(partition, found.probability, found.evidence, found.evidence_by_count)


def _is_full_matrix(edges: Edges) -> bool:
    """Whether nearly all pairs have an edge, with over two distinct absolute weights.

    The second condition passes over a complete network of plain signs, which the model can fit.
    """
    least = _FULL_DENSITY * edges.n * (edges.n - 1) / 2
    if edges.n < _FULL_VERTICES or len(edges.weight) < least:
        return False
    edges = edges.selected((edges.source != edges.target) & (edges.weight != 0))
    low, high = np.minimum(edges.source, edges.target), np.maximum(edges.source, edges.target)
    pairs = np.unique(low.astype(np.int64) << 32 | high)
    return len(pairs) >= least and len(np.unique(np.abs(edges.weight))) > 2
