"""`significance_test`: signed modularity against that of randomised networks."""

import dataclasses
import warnings
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, get_args

import numpy as np

from .._api.keywords import ModularityKeywords
from .._core.checks import choice, whole_number
from .._core.messages import Keyword, Message
from .._core.objective import Edges
from .._core.stored import StoredResult
from .._core.types import Floats, Seed, StopCheck, Weights
from .._optimiser.improve import improve_partitions
from .._optimiser.keywords import SearchKeywords, shows_keywords
from .._optimiser.runner import Runner
from .._optimiser.settings import MAX_RUNS
from .._partition import SignedModularityVertexPartition
from .null_correlations import RandomCorrelations, looks_like_correlations
from .null_networks import NullModel, RewiredTies, ShuffledSigns
from .solver import ModularitySolver

if TYPE_CHECKING:
    from typing_extensions import Unpack

NullName: TypeAlias = Literal["signs", "degrees", "correlation"]
# Qualities that differ by less than this count as equal.
_ROUNDING = 1e-12


@dataclasses.dataclass(frozen=True, eq=False)
class Significance(StoredResult):
    """The result of `significance_test`.

    Attributes
    ----------
    partition, quality
        The communities that were found in the network itself, and their signed modularity.
    null_qualities
        What the same search reached in each randomised network.
    z
        Standard deviations above the null mean. If the null qualities are all the same, it is
        infinite, or 0 where the quality equals them.
    p
        The share of networks, this one included, that reach the quality: at least
        1 / (samples + 1).
    """

    partition: SignedModularityVertexPartition
    quality: float
    null_qualities: Floats
    z: float
    p: float


class SignificanceKeywords(SearchKeywords, ModularityKeywords, total=False):
    """The keywords of `significance_test`."""


@shows_keywords(SignificanceKeywords)
def significance_test(
    graph: Any,
    null_model: NullName = "signs",
    *,
    n_samples: int = 100,
    n_observations: int | None = None,
    weights: Weights = None,
    n_iterations: int | None = None,
    seed: Seed = None,
    **kwargs: "Unpack[SignificanceKeywords]",
) -> Significance:
    """Test whether the best signed modularity is higher than in randomised networks.

    Parameters
    ----------
    null_model
        "signs" keeps the edges and their absolute weights, and shuffles the signs. "degrees"
        rewires the edges, each with its weight, keeping every vertex's number of positive and of
        negative edges, in and out; it makes no new loop or parallel edge. Both keep the reciprocal
        and parallel edges of a pair together. "correlation" is for a correlation matrix: it
        correlates random series that have the same common factor, and nothing else in common.
    n_observations
        For "correlation": how many independent observations each series had.
    n_samples
        How many randomised networks to search, each in the same way as the network itself.
    graph, weights, n_iterations, seed
        As for `find_partition`.

    Returns
    -------
    Significance
        The partition, its quality, those of the randomised networks, and ``z`` and ``p``.

    References
    ----------
    M. Rubinov and O. Sporns, "Weight-conserving characterization of complex functional brain
    networks", NeuroImage 56 (2011).

    A. Zalesky, A. Fornito and E. Bullmore, "On the use of correlation as a measure of network
    connectivity", NeuroImage 60 (2012).

    Examples
    --------
    >>> import signed_louvain_igraph as sl
    >>> sl.significance_test(sl.signed_block_model([10, 10], 1, 1), n_samples=19, seed=0).p
    0.05
    """
    choice("null_model", null_model, get_args(NullName))
    n_samples = whole_number("n_samples", n_samples, 2, MAX_RUNS)
    if "initial_membership" in kwargs:
        raise TypeError("initial_membership would favour the network itself, and is not taken")
    runner = Runner.from_keywords(significance_test, seed, kwargs)
    settings = runner.job_settings(runner.search_settings(n_iterations), n_samples)
    partition = runner.make_partition(SignedModularityVertexPartition, graph, weights)
    edges = partition._edges
    model = _make_null_model(null_model, edges, n_observations)
    resolutions = partition.resolution_parameter, partition.negative_resolution
    solver = ModularitySolver(edges, resolutions, partition.weighting, runner.hops, settings)

    # Search the network itself, and then each sample. A sample takes one more seed, to be drawn.
    improve_partitions(runner, [partition], n_iterations=n_iterations)
    samples = [runner.seeds(runner.n_restarts + 1) for _ in range(n_samples)]
    null = np.array(runner.run_jobs(_null_quality, (solver, model), samples, float))

    # Compare.
    quality = partition.quality()
    excess, spread = quality - null.mean(), null.std(ddof=1)
    if spread > _ROUNDING:
        z = excess / spread
    else:
        z = np.copysign(np.inf, excess) if abs(excess) > _ROUNDING else 0.0
    p = (1 + (null >= quality - _ROUNDING).sum()) / (1 + n_samples)
    return Significance(partition, quality, null, float(z), float(p))


def _make_null_model(name: NullName, edges: Edges, n_observations: int | None) -> NullModel:
    """Make the named null model. Refuse it, or warn, if it does not suit the network."""
    for_correlations = Keyword("null_model", "correlation")
    if name == "correlation":
        if n_observations is None:
            reason = ", the length of the series that were correlated"
            raise ValueError(
                Message(for_correlations, " needs ", Keyword("n_observations"), reason)
            )
        return RandomCorrelations(edges, whole_number("n_observations", n_observations, 3, 2**53))
    if n_observations is not None:
        raise ValueError(Message(Keyword("n_observations"), " applies only to ", for_correlations))
    is_correlation_matrix = looks_like_correlations(edges)
    if name == "signs" and not ((edges.weight > 0).any() and (edges.weight < 0).any()):
        other = for_correlations if is_correlation_matrix else Keyword("null_model", "degrees")
        raise ValueError(
            Message(Keyword("null_model", name), " needs edges of both signs; use ", other)
        )
    if is_correlation_matrix:
        fault = "this looks like a correlation matrix, in which even noise is significant under "
        advice = "; use ", for_correlations, " with ", Keyword("n_observations")
        warnings.warn(Message(fault, Keyword("null_model", name), *advice), stacklevel=3)
    return ShuffledSigns(edges) if name == "signs" else RewiredTies(edges)


def _null_quality(
    shared: tuple[ModularitySolver, NullModel], seeds: list[int], check: StopCheck
) -> float:
    """The job for one sample: draw it with the first seed, and search it with the others."""
    solver, model = shared
    return solver._replace(edges=model.sample(seeds[0], check)).solve(seeds[1:], check).quality
