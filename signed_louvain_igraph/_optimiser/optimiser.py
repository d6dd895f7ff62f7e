"""leidenalg's Optimiser interface over the search."""

import dataclasses
import inspect
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

import igraph as ig
import leidenalg

from .._core import columns
from .._core import settings as defaults
from .._core.checks import check_keywords
from .._core.labels import by_size, compact
from .._core.memberships import membership_labels
from .._core.objective import total_value
from .._core.settings import EngineName, Limits, Method
from .._core.types import FixedFlags, Flags, Weights
from .._io import graph_and_weights
from .._partition.stack import Hops, Stack, layer_hops, type_keywords, vertices_of
from .._search.engines.search import Found
from .._search.run import Task, local_moves, make_task
from .handover import Handover, reason_for_handover
from .keywords import OptimiserKeywords, shows_keywords
from .profile import bisect_resolutions
from .runner import Runner
from .settings import CHECKS, ROUTINES, OptimiserSettings, iteration_count, routine_setting

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Optimiser(OptimiserSettings):
    """SignedLouvain behind the interface of ``leidenalg.Optimiser``.

    It takes the signed partition types and all of leidenalg's. Significance and Surprise go to
    leidenalg's own optimiser, as do its other types under a routine that the search lacks. Every
    setting is an attribute, and may also be given here by keyword.

    References
    ----------
    J. N. Pougué-Biyong and R. Lambiotte, "SignedLouvain: Louvain for signed networks" (2024).

    Examples
    --------
    >>> import igraph as ig, signed_louvain_igraph as sl
    >>> partition = sl.SignedModularityVertexPartition(ig.Graph.Star(5), weights=[-1] * 4)
    >>> sl.Optimiser(method="louvain").optimise_partition(partition)
    0.1875
    >>> partition.membership
    [1, 0, 0, 0, 0]
    """

    @shows_keywords(OptimiserKeywords)
    def __init__(
        self,
        method: Method = defaults.DEFAULT_METHOD,
        positive_hops: int = defaults.DEFAULT_POSITIVE_HOPS,
        negative_hops: int = defaults.DEFAULT_NEGATIVE_HOPS,
        engine: EngineName = defaults.DEFAULT_ENGINE,
        **settings: "Unpack[OptimiserKeywords]",
    ) -> None:
        """Check and keep the settings.

        Parameters
        ----------
        method, positive_hops, negative_hops, engine
            As for `find_partition`.
        """
        check_keywords("Optimiser", settings, CHECKS)
        self.method, self.engine = method, engine
        self.positive_hops, self.negative_hops = positive_hops, negative_hops
        for name, value in settings.items():
            setattr(self, name, value)
        self.set_rng_seed(None)

    def optimise_partition(
        self,
        partition: Any,
        n_iterations: int | None = None,
        is_membership_fixed: FixedFlags | None = None,
    ) -> float:
        """Improve ``partition`` in place, and return the change in its quality.

        ``n_iterations=None`` is the method's own default, and a negative number goes on until
        nothing improves. Vertices marked in ``is_membership_fixed`` keep their labels.
        """
        return self.optimise_partition_multiplex(
            [partition], None, n_iterations, is_membership_fixed
        )

    def optimise_partition_multiplex(
        self,
        partitions: Iterable[Any],
        layer_weights: Iterable[float] | None = None,
        n_iterations: int | None = None,
        is_membership_fixed: FixedFlags | None = None,
        hops: Hops = None,
    ) -> float:
        """Give all ``partitions`` one membership, to maximise the sum of weight times quality.

        Vertices are matched by name if the graphs have names. ``hops`` has an entry for each layer:
        a number, a pair (positive hops, negative hops), or None for the optimiser's own. In a layer
        of negative weight the signs are reversed. Returns the change in the sum.
        """
        if isinstance(partitions, ig.Clustering) or not isinstance(partitions, Iterable):
            raise TypeError(f"partitions must be a list, got {type(partitions).__name__}")
        if not (partitions := list(partitions)):
            raise ValueError("partitions is empty, but there must be at least one layer")
        if reason := reason_for_handover(self, partitions):
            handover = Handover(self, partitions, reason)
            if hops is not None:
                handover.refuse("hops")
            return handover.optimise(
                layer_weights, iteration_count(n_iterations), is_membership_fixed
            )
        runner = Runner(self, n_iterations)
        stack = Stack(partitions, layer_weights, layer_hops(hops, len(partitions), runner.hops))
        fixed = columns.fixed_flags(is_membership_fixed, vertices_of(partitions[0]))
        if n_iterations == 0 and runner.settings.limits == Limits():
            return 0.0
        task = make_task(stack.layers, stack.start, runner.settings, stack.sizes, fixed)
        if task.keeps_start:
            return 0.0
        return _apply(stack, task, runner.best_run(task, stack.layers), fixed)

    def move_nodes(
        self,
        partition: Any,
        is_membership_fixed: FixedFlags | None = None,
        consider_comms: int | None = None,
    ) -> float:
        """Move single vertices until none gains, and return the change in quality."""
        return self._move(partition, False, is_membership_fixed, None, consider_comms)

    def merge_nodes(
        self,
        partition: Any,
        is_membership_fixed: FixedFlags | None = None,
        consider_comms: int | None = None,
    ) -> float:
        """As `move_nodes`, but only vertices that are alone may move."""
        return self._move(partition, True, is_membership_fixed, None, consider_comms)

    def move_nodes_constrained(
        self, partition: Any, constrained_partition: Any, consider_comms: int | None = None
    ) -> float:
        """As `move_nodes`, but a vertex joins only those in its constraining community."""
        return self._move(partition, False, None, constrained_partition, consider_comms)

    def merge_nodes_constrained(
        self, partition: Any, constrained_partition: Any, consider_comms: int | None = None
    ) -> float:
        """As `merge_nodes`, but a vertex joins only those in its constraining community."""
        return self._move(partition, True, None, constrained_partition, consider_comms)

    def resolution_profile(
        self,
        graph: ig.Graph,
        partition_type: type,
        resolution_range: tuple[float, float],
        weights: Weights = None,
        bisect_func: Callable[[Any], float] = lambda partition: partition.bisect_value(),
        min_diff_bisect_value: float = 1,
        min_diff_resolution: float = 1e-3,
        linear_bisection: bool = False,
        number_iterations: int = 1,
        **kwargs: Any,
    ) -> list[Any]:
        """The best partitions over a range of resolutions, each at the lowest one where it is best.

        An interval is halved while ``bisect_func`` differs by more than ``min_diff_bisect_value``
        between its ends, and it is wider than ``min_diff_resolution``: in the logarithm, unless
        ``linear_bisection`` is set or an end is not positive. Each partition is optimised
        ``number_iterations`` times, or for 0 until nothing improves. ``kwargs`` go to the type.
        """
        if (own := type_keywords(partition_type)) is not None:
            known = {*own, *inspect.signature(self.resolution_profile).parameters} - {"kwargs"}
            check_keywords("resolution_profile", kwargs, known)
        graph, weights = graph_and_weights(graph, weights)
        return bisect_resolutions(
            self.optimise_partition,
            graph,
            partition_type,
            resolution_range,
            {"weights": weights, **kwargs},
            bisect_func,
            min_diff_bisect_value,
            min_diff_resolution,
            linear_bisection,
            number_iterations,
        )

    def _move(
        self,
        partition: Any,
        merge_only: bool,
        is_membership_fixed: FixedFlags | None,
        constraint: Any,
        consider_comms: int | None,
    ) -> float:
        reason, parent = reason_for_handover(self, [partition]), None
        vertices = vertices_of(partition)
        if constraint is not None:
            parent = compact(membership_labels("constrained_partition", constraint, vertices))
        if consider_comms is not None:
            consider_comms = CHECKS["consider_comms"]("consider_comms", consider_comms)
            own = ROUTINES["consider_comms"] if parent is None else [leidenalg.ALL_NEIGH_COMMS]
            if consider_comms not in own:
                reason = reason or routine_setting("consider_comms", consider_comms)
        if reason:
            groups = None if parent is None else parent.tolist()
            handover = Handover(self, [partition], reason)
            return handover.move(merge_only, is_membership_fixed, groups, consider_comms)

        runner = Runner(self)
        stack, settings = Stack([partition], None, [runner.hops]), runner.settings
        fixed = columns.fixed_flags(is_membership_fixed, vertices)
        if consider_comms is not None:
            relaxed = consider_comms == leidenalg.ALL_COMMS
            settings = dataclasses.replace(settings, all_communities=relaxed)
        task = make_task(stack.layers, stack.start, settings, stack.sizes, fixed)
        return _apply(stack, task, local_moves(task, runner.seeds(1)[0], merge_only, parent), fixed)


def _apply(stack: Stack, task: Task, found: Found, fixed: Flags | None) -> float:
    """Give the partitions the result, and return the gain."""
    labels = by_size(found.membership, stack.sizes, fixed, stack.start)
    # Scored under like labels, so that an unchanged partition gains exactly nothing.
    gain = total_value(stack.layers, compact(labels)) - total_value(stack.layers, task.start)
    stack.update(labels, found.groups, task.engine)
    return gain
