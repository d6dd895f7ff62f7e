"""What the search does not do goes to leidenalg's own optimiser.

That is Significance and Surprise, which are not edge weights minus a null model, and on any of
leidenalg's types its other routines and choices of communities.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import leidenalg
import numpy as np
from leidenalg import Optimiser as StockOptimiser

from .._core import columns
from .._core.by_name import names_of
from .._core.checks import about
from .._core.messages import Keyword, Message
from .._core.types import FixedFlags
from .._partition import SignedPartition
from .._partition.stack import check_type, checked_layer_weights, match_vertices
from .._partition.stock import NONLINEAR_TYPES, contents
from .settings import ROUTINES, OptimiserSettings

_SEARCH_ONLY = (
    *("method", "positive_hops", "negative_hops", "engine", "effort", "time_limit"),
    *("max_communities", "n_restarts", "executor", "progress"),
)
_PASSED_ON = (*ROUTINES, "refine_partition", "consider_empty_community")
# leidenalg knows a limit on size only as a penalty. This one outweighs any usual gain.
_HARD_PENALTY = 1e12


def reason_for_handover(settings: OptimiserSettings, partitions: Sequence[Any]) -> str | None:
    """The type or the setting that needs leidenalg's optimiser, if any."""
    for partition in partitions:
        check_type(type(partition))
        if isinstance(partition, NONLINEAR_TYPES):
            return type(partition).__name__
    return settings._other_routine()


def check_stock(partitions: Sequence[Any], reason: str) -> None:
    for partition in partitions:
        check_type(type(partition))
        if isinstance(partition, SignedPartition):
            needs = f" needs leidenalg's own optimiser and types, not {type(partition).__name__}"
            raise ValueError(Message(reason, needs))


class Handover:
    """One call of leidenalg's optimiser. The arguments are checked first, as it would crash."""

    def __init__(self, settings: OptimiserSettings, partitions: Sequence[Any], reason: str) -> None:
        self._settings, self._partitions, self._reason = settings, partitions, reason
        check_stock(partitions, reason)
        for name in _SEARCH_ONLY:
            if getattr(settings, name) not in (getattr(OptimiserSettings, name), False):
                self.refuse(name)
        if any(position is not None for position in match_vertices(partitions)):
            raise ValueError(Message(reason, " needs the vertices of all layers in the same order"))
        # Reading each layer also refuses weights that are not finite.
        self._sizes, *_ = [contents(partition)[1] for partition in partitions]
        self._limits = settings._limits()

    def refuse(self, name: str) -> None:
        where = " does not apply here: leidenalg's own optimiser does the work for "
        raise ValueError(Message(Keyword(name), where, self._reason))

    def optimise(
        self,
        layer_weights: Iterable[float] | None,
        n_iterations: int | None,
        is_membership_fixed: FixedFlags | None,
    ) -> float:
        partitions, first = self._partitions, self._partitions[0]
        weights = checked_layer_weights(layer_weights, len(partitions))
        fixed, starts = self._flags(is_membership_fixed), [p.membership for p in partitions]
        if n_iterations == 0 and not self._broken_limit(first.membership):
            return 0.0
        for partition in partitions[1:]:
            partition.set_membership(first.membership)
        # Without iterations, a start that breaks a limit still gets one.
        count = 2 if n_iterations is None else n_iterations or 1
        gain = self._gain(
            weights, lambda own: own.optimise_partition_multiplex(partitions, weights, count, fixed)
        )
        if broken := self._broken_limit(first.membership):
            for partition, start in zip(partitions, starts, strict=True):
                partition.set_membership(start)
            raise ValueError(about(broken, "was not met by leidenalg's own optimiser"))
        return gain

    def move(
        self,
        merge_only: bool,
        is_membership_fixed: FixedFlags | None,
        parent: list[int] | None,
        consider_comms: int | None,
    ) -> float:
        partition, routine = self._partitions[0], "merge_nodes" if merge_only else "move_nodes"
        second = self._flags(is_membership_fixed)
        if parent is not None:
            routine += "_constrained"
            second = leidenalg.CPMVertexPartition(partition.graph, parent)
        return self._gain([1], lambda own: getattr(own, routine)(partition, second, consider_comms))

    def _flags(self, is_membership_fixed: FixedFlags | None) -> list[bool] | None:
        flags = columns.fixed_flags(is_membership_fixed, names_of(self._partitions[0].graph))
        return None if flags is None else flags.astype(bool).tolist()

    def _gain(self, weights: Sequence[float], work: Callable[[Any], float]) -> float:
        """The change in quality. leidenalg's own figure would include the penalties."""

        def total() -> float:
            return sum(w * p.quality() for w, p in zip(weights, self._partitions, strict=True))

        optimiser, before = self._optimiser(), total()
        if not len(self._sizes):
            return 0.0
        work(optimiser)
        for partition in self._partitions:
            partition._modularity_dirty = True
        return total() - before

    def _optimiser(self) -> StockOptimiser:
        optimiser, limits = StockOptimiser(), self._limits
        optimiser.set_rng_seed(self._settings._random.getrandbits(31))
        for name in _PASSED_ON:
            setattr(optimiser, name, getattr(self._settings, name))
        if limits.max_size < self._sizes.sum():
            optimiser.max_comm_size = max(math.floor(limits.max_size), 1)
        if not hasattr(optimiser, "min_comm_size"):
            if limits.min_size:
                raise ValueError(about("min_comm_size", "needs leidenalg 0.12 or later here"))
            return optimiser
        if limits.min_size:
            most = optimiser.max_comm_size or self._sizes.sum() + 1
            optimiser.min_comm_size = math.ceil(min(limits.min_size, most))
        if optimiser.min_comm_size or optimiser.max_comm_size:
            optimiser.community_constraint_enforcement = min(limits.shortfall_cost, _HARD_PENALTY)
        return optimiser

    def _broken_limit(self, membership: list[int]) -> str | None:
        if self._limits.shortfall_cost < math.inf or not membership:
            return None
        sizes = np.bincount(membership, self._sizes)[membership]
        if sizes.max() > self._limits.max_size:
            return "max_comm_size"
        return "min_comm_size" if sizes.min() < self._limits.min_size else None
