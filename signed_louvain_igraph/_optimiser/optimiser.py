"""`Optimiser`: the interface of ``leidenalg.Optimiser``, over our search."""

import inspect
import random
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

import igraph as ig

from .._core.checks import check_keywords, random_stream, suggestion
from .._core.settings import (
    DEFAULT_ENGINE,
    DEFAULT_METHOD,
    DEFAULT_NEGATIVE_HOPS,
    DEFAULT_POSITIVE_HOPS,
    EngineName,
    Method,
)
from .._core.stored import check_version
from .._core.types import FixedFlags, Seed, Weights
from .._io import graph_and_weights
from .._partition.any_type import type_keywords
from .._partition.stack import Hops
from .improve import improve_partitions, move_vertices
from .keywords import OptimiserKeywords, shows_keywords
from .profile import bisect_resolutions
from .progress import ProgressOption
from .runner import Runner
from .settings import SETTINGS, check_value, is_feature_on

if TYPE_CHECKING:
    from typing_extensions import Unpack

# The version of a pickled Optimiser. A new setting needs no new version: an older pickle lacks it,
# and so gets its default.
_FORMAT_VERSION = 1


def _default(name: str) -> Any:
    return SETTINGS[name].default


class _LeidenFeature:
    """The attribute for a feature of Leiden, which follows ``method`` for as long as it is None."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, optimiser: Any, owner: type | None = None) -> bool:
        if optimiser is None:
            return _default(self._name)
        return is_feature_on(vars(optimiser).get(self._name), optimiser.method)

    def __set__(self, optimiser: Any, value: bool | None) -> None:
        vars(optimiser)[self._name] = value


class Optimiser:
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

    # One attribute for each row of the table in settings.py. `__setattr__` checks new values.
    method: Method = _default("method")
    positive_hops: int = _default("positive_hops")
    negative_hops: int = _default("negative_hops")
    engine: EngineName = _default("engine")
    consider_comms: int = _default("consider_comms")
    consider_empty_community = _LeidenFeature()
    refine_partition = _LeidenFeature()
    refine_consider_comms: int = _default("refine_consider_comms")
    optimise_routine: int = _default("optimise_routine")
    refine_routine: int = _default("refine_routine")
    max_comm_size: float = _default("max_comm_size")
    min_comm_size: float = _default("min_comm_size")
    community_constraint_enforcement: float = _default("community_constraint_enforcement")
    max_communities: int | None = _default("max_communities")
    effort: float | None = _default("effort")
    time_limit: float | None = _default("time_limit")
    n_restarts: int = _default("n_restarts")
    n_jobs: int | None = _default("n_jobs")
    executor: Any = _default("executor")
    progress: ProgressOption = _default("progress")

    @shows_keywords(OptimiserKeywords)
    def __init__(
        self,
        method: Method = DEFAULT_METHOD,
        positive_hops: int = DEFAULT_POSITIVE_HOPS,
        negative_hops: int = DEFAULT_NEGATIVE_HOPS,
        engine: EngineName = DEFAULT_ENGINE,
        **settings: "Unpack[OptimiserKeywords]",
    ) -> None:
        """Check and keep the settings.

        Parameters
        ----------
        method, positive_hops, negative_hops, engine
            As for `find_partition`.
        """
        check_keywords("Optimiser", settings, SETTINGS)
        self.method, self.engine = method, engine
        self.positive_hops, self.negative_hops = positive_hops, negative_hops
        for name, value in settings.items():
            setattr(self, name, value)
        self.set_rng_seed(None)

    def __setattr__(self, name: str, value: Any) -> None:
        """Check the value of a setting. Refuse any other name, which is probably a misspelling.

        Private names are allowed, and so are any attributes on an instance of a subclass.
        """
        if name in SETTINGS:
            value = check_value(name, value)
        elif type(self) is Optimiser and not name.startswith("_"):
            advice = suggestion(name, SETTINGS) or f", which has {', '.join(SETTINGS)}"
            raise ValueError(f"{name} is no setting of the Optimiser{advice}")
        super().__setattr__(name, value)

    def __getstate__(self) -> dict[str, Any]:
        attributes = dict(vars(self))
        stream = attributes.pop("_random").getstate()
        return {"version": _FORMAT_VERSION, "attributes": attributes, "random": stream}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "_random" in state:  # Release 0.1.0 stored the attributes as they were.
            vars(self).update(state)
            return
        check_version("Optimiser", state, _FORMAT_VERSION)
        vars(self).update(state["attributes"], _random=random.Random())
        self._random.setstate(state["random"])

    def set_rng_seed(self, value: Seed) -> None:
        """Seed the calls that follow, with an integer or a NumPy generator; None is fresh."""
        self._random = random_stream(value)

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
        return improve_partitions(
            self._runner(),
            partitions,
            layer_weights=layer_weights,
            n_iterations=n_iterations,
            is_membership_fixed=is_membership_fixed,
            hops=hops,
        )

    def move_nodes(
        self,
        partition: Any,
        is_membership_fixed: FixedFlags | None = None,
        consider_comms: int | None = None,
    ) -> float:
        """Move single vertices until none gains, and return the change in quality."""
        return move_vertices(
            self._runner(),
            partition,
            merge_only=False,
            is_membership_fixed=is_membership_fixed,
            consider_comms=consider_comms,
        )

    def merge_nodes(
        self,
        partition: Any,
        is_membership_fixed: FixedFlags | None = None,
        consider_comms: int | None = None,
    ) -> float:
        """As `move_nodes`, but only vertices that are alone may move."""
        return move_vertices(
            self._runner(),
            partition,
            merge_only=True,
            is_membership_fixed=is_membership_fixed,
            consider_comms=consider_comms,
        )

    def move_nodes_constrained(
        self, partition: Any, constrained_partition: Any, consider_comms: int | None = None
    ) -> float:
        """As `move_nodes`, but a vertex joins only those in its constraining community."""
        return move_vertices(
            self._runner(),
            partition,
            merge_only=False,
            constrained_partition=constrained_partition,
            consider_comms=consider_comms,
        )

    def merge_nodes_constrained(
        self, partition: Any, constrained_partition: Any, consider_comms: int | None = None
    ) -> float:
        """As `merge_nodes`, but a vertex joins only those in its constraining community."""
        return move_vertices(
            self._runner(),
            partition,
            merge_only=True,
            constrained_partition=constrained_partition,
            consider_comms=consider_comms,
        )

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
        if (of_type := type_keywords(partition_type)) is not None:
            known = {*of_type, *inspect.signature(self.resolution_profile).parameters} - {"kwargs"}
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

    def _runner(self) -> Runner:
        """A Runner for one call, with the settings as they are now."""
        return Runner({name: getattr(self, name) for name in SETTINGS}, self._random)
