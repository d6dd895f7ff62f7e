"""`consensus_partition`: the partition that many runs agree on."""

import dataclasses
import warnings
from typing import TYPE_CHECKING, Any, Generic

import numpy as np

from .._api.keywords import FindKeywords, Partition
from .._core.checks import real_number, whole_number
from .._core.labels import by_size, overlay
from .._core.objective import total_value
from .._core.stored import StoredResult
from .._core.types import Floats, Indices, Membership, Seed, Weights
from .._optimiser.keywords import MaxSizeKeyword, shows_keywords
from .._optimiser.runner import Runner, best_membership
from .._optimiser.settings import MAX_RUNS
from .._partition import SignedModularityVertexPartition
from .._partition.stack import Stack
from .._search.run import make_task
from .agreement import Agreement, group_sizes

if TYPE_CHECKING:
    from typing_extensions import Unpack

# A consensus gets a warning if it keeps less than this of what the runs gained over singletons.
_LEAST_KEPT_GAIN = 0.8
# A gain under this share of the quality is rounding error.
_ROUNDING = 1e-9


@dataclasses.dataclass(frozen=True, eq=False)
class Consensus(StoredResult, Generic[Partition]):
    """The result of `consensus_partition`.

    Attributes
    ----------
    partition
        The agreed communities, as a partition of the graph.
    stability
        For each vertex, from 0 to 1: the mean Jaccard overlap between its agreed community and its
        community in a run.
    qualities
        The quality of each run.
    """

    partition: Partition
    stability: Floats
    qualities: Floats


class ConsensusKeywords(FindKeywords, MaxSizeKeyword, total=False):
    """The keywords of `consensus_partition`."""


@shows_keywords(ConsensusKeywords, open_ended=True)
def consensus_partition(
    graph: Any,
    partition_type: type[Partition] = SignedModularityVertexPartition,
    *,
    n_runs: int = 100,
    threshold: float = 0.5,
    weights: Weights = None,
    n_iterations: int | None = None,
    seed: Seed = None,
    initial_membership: Membership | None = None,
    **kwargs: "Unpack[ConsensusKeywords]",
) -> Consensus[Partition]:
    """Keep together the vertices that ``n_runs`` independent runs mostly put together.

    The result maximises, over the pairs that it keeps together, the sum of the share of runs that
    agree less ``threshold``. Vertices that every run keeps together stay together. The shares
    are exact for up to 5,000 such groups, and sampled beyond. If the runs have so little in common
    that the result is much worse than they are, there is a warning.

    Parameters
    ----------
    n_runs
        How many independent runs to make.
    threshold
        The share of the runs, from 0 to 1, above which a pair is worth keeping together.
    graph, partition_type, weights, n_iterations, seed, initial_membership
        As for `find_partition`.

    Returns
    -------
    Consensus
        The agreed partition, each vertex's stability, and each run's quality.

    References
    ----------
    A. Lancichinetti and S. Fortunato, "Consensus clustering in complex networks", Scientific
    Reports 2 (2012).

    Examples
    --------
    >>> import signed_louvain_igraph as sl
    >>> consensus = sl.consensus_partition(sl.signed_block_model([3, 2], 1, 1), n_runs=10)
    >>> consensus.partition.membership, consensus.stability.tolist()
    ([0, 0, 0, 1, 1], [1.0, 1.0, 1.0, 1.0, 1.0])
    """
    n_runs = whole_number("n_runs", n_runs, 1, MAX_RUNS)
    threshold = real_number("threshold", threshold, 0, 1)
    runner = Runner.from_keywords(consensus_partition, seed, kwargs, partition_type)
    settings = runner.search_settings(n_iterations)
    partition = runner.make_partition(
        partition_type, graph, weights, initial_membership=initial_membership
    )

    # Make the runs. Each is the best of its own restarts.
    stack = Stack([partition], None, [runner.hops])
    task = make_task(stack.layers, stack.start, runner.job_settings(settings, n_runs), stack.sizes)
    seeds = [runner.seeds() for _ in range(n_runs)]
    runs = runner.run_jobs(
        best_membership, task, seeds, lambda found: total_value(stack.layers, found)
    )
    values = np.array([total_value(stack.layers, found) for found in runs])

    # Find the membership that agrees best with them, starting from the best run.
    agreement = Agreement(runs, threshold, settings, stack.sizes)
    labels = by_size(agreement.best(runs[values.argmax()], runner.seeds(1)[0]), stack.sizes)
    stack.update(labels, [], task.engine)

    # For leidenalg's own types, the search's objective differs from quality() by a constant.
    value = total_value(stack.layers, labels)
    qualities = values + (partition.quality() - value)
    stability = np.asarray(sum(_jaccard_by_vertex(labels, found) for found in runs) / n_runs)

    # Warn if the consensus has lost much of what the runs gained over singletons.
    alone = total_value(stack.layers, np.arange(len(labels), dtype=np.int32))
    gained = values.mean() - alone
    if gained > _ROUNDING * abs(alone) and value - alone < _LEAST_KEPT_GAIN * gained:
        warnings.warn(
            f"the runs do not agree: their consensus has the quality {partition.quality():.3g}, "
            f"against their own {qualities.mean():.3g}; `stability` tells which vertices are firm",
            stacklevel=2,
        )
    return Consensus(partition, stability, qualities)


def _jaccard_by_vertex(first: Indices, second: Indices) -> Floats:
    """For each vertex, the Jaccard index of its two communities."""
    in_first, in_second, in_both = map(group_sizes, (first, second, overlay(first, second)))
    return in_both / (in_first + in_second - in_both)
