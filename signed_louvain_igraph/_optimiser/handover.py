"""Hands the work that our search cannot do to leidenalg's own optimiser.

That is Significance and Surprise, which are not edge weights minus a null model, and on any of
leidenalg's types its other routines and choices of communities. The column ``in_leidenalg`` of the
table of settings says what then becomes of each setting.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NoReturn

import leidenalg
import numpy as np
from leidenalg import Optimiser as LeidenalgOptimiser

from .._core import columns
from .._core.by_name import names_of
from .._core.checks import about
from .._core.messages import Keyword, Message
from .._core.types import FixedFlags, Indices
from .._partition import SignedPartition
from .._partition.any_type import check_type
from .._partition.leidenalg_private import edges_and_sizes, forget_modularity
from .._partition.stack import checked_layer_weights, match_vertices
from .._partition.stock import NONLINEAR_TYPES
from .runner import Runner
from .search_settings import limits_from
from .settings import SETTINGS, Values, foreign_routine
from .settings_columns import InLeidenalg

# leidenalg knows a limit on size only as a penalty. This one outweighs any usual gain.
_HARD_PENALTY = 1e12
_LEIDENALG_DEFAULT_ITERATIONS = 2
# The order in which settings are refused: those that describe the method, and then all the others.
_REFUSAL_ORDER = dict.fromkeys(
    ("method", "positive_hops", "negative_hops", "engine", "effort", "time_limit", *SETTINGS)
)


def reason_for_handover(values: Values, partitions: Sequence[Any]) -> str | None:
    """Name the type or the setting that needs leidenalg's optimiser, if there is one."""
    for partition in partitions:
        check_type(type(partition))
        if isinstance(partition, NONLINEAR_TYPES):
            return type(partition).__name__
    return foreign_routine(values)


def refuse_signed_types(partitions: Sequence[Any], reason: str) -> None:
    """Raise unless every partition is of one of leidenalg's own types, as a handover needs."""
    for partition in partitions:
        check_type(type(partition))
        if isinstance(partition, SignedPartition):
            needs = f" needs leidenalg's own optimiser and types, not {type(partition).__name__}"
            raise ValueError(Message(reason, needs))


class Handover:
    """One call of leidenalg's optimiser. Arguments are checked first, as bad ones crash it.

    ``reason`` comes from `reason_for_handover`, and is quoted in every refusal.
    """

    def __init__(self, runner: Runner, partitions: Sequence[Any], reason: str) -> None:
        self._runner, self._partitions, self._reason = runner, partitions, reason
        refuse_signed_types(partitions, reason)
        if name := self._first_changed(InLeidenalg.REFUSED):
            self.refuse(name)
        if any(position is not None for position in match_vertices(partitions)):
            raise ValueError(Message(reason, " needs the vertices of all layers in the same order"))
        # Only the first layer's sizes count. Reading each also refuses weights that are not finite.
        self._sizes, *_ = [edges_and_sizes(partition)[1] for partition in partitions]
        self._limits = limits_from(runner.values)

    def refuse(self, name: str) -> NoReturn:
        """Raise the error for an argument that leidenalg cannot honour."""
        where = " does not apply here: leidenalg's own optimiser does the work for "
        raise ValueError(Message(Keyword(name), where, self._reason))

    def optimise(
        self,
        layer_weights: Iterable[float] | None,
        n_iterations: int | None,
        is_membership_fixed: FixedFlags | None,
    ) -> float:
        """Call ``optimise_partition_multiplex``, and return the gain.

        A result that breaks a hard limit on size is an error, and is undone.
        """
        partitions, first = self._partitions, self._partitions[0]
        weights = checked_layer_weights(layer_weights, len(partitions))
        fixed = self._fixed_list(is_membership_fixed)
        starts = [partition.membership for partition in partitions]
        if n_iterations == 0 and not self._broken_limit(first.membership):
            return 0.0
        if name := self._first_changed(InLeidenalg.CRASHES):
            crash = " would crash leidenalg's own optimiser, which does the work for "
            setting = Keyword(name, self._runner.values[name])
            raise ValueError(Message(setting, crash, self._reason, "; leave it at its default"))

        for partition in partitions[1:]:
            partition.set_membership(first.membership)
        # Without iterations, a start that breaks a limit still gets one.
        count = _LEIDENALG_DEFAULT_ITERATIONS if n_iterations is None else n_iterations or 1
        gain = self._measure_gain(
            weights,
            lambda theirs: theirs.optimise_partition_multiplex(partitions, weights, count, fixed),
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
        constraint: Indices | None,
        consider_comms: int | None,
    ) -> float:
        """Call ``move_nodes``, ``merge_nodes`` or their constrained forms, and return the gain."""
        partition, routine = self._partitions[0], "merge_nodes" if merge_only else "move_nodes"
        # The second argument is the fixed vertices, or else the constraint as any partition.
        restriction = self._fixed_list(is_membership_fixed)
        if constraint is not None:
            routine += "_constrained"
            restriction = leidenalg.CPMVertexPartition(partition.graph, constraint.tolist())
        return self._measure_gain(
            [1], lambda theirs: getattr(theirs, routine)(partition, restriction, consider_comms)
        )

    def _first_changed(self, treatment: InLeidenalg) -> str | None:
        """The first setting with this ``in_leidenalg`` that is not at its default, if any."""
        for name in _REFUSAL_ORDER:
            setting, value = SETTINGS[name], self._runner.values[name]
            if setting.in_leidenalg is treatment and not setting.is_default(value):
                return name
        return None

    def _fixed_list(self, is_membership_fixed: FixedFlags | None) -> list[bool] | None:
        flags = columns.fixed_flags(is_membership_fixed, names_of(self._partitions[0].graph))
        return None if flags is None else flags.astype(bool).tolist()

    def _measure_gain(
        self, weights: Sequence[float], work: Callable[[LeidenalgOptimiser], float]
    ) -> float:
        """Do the ``work`` with a new leidenalg optimiser, and return the change in quality.

        The figure that leidenalg returns is of no use, as it includes the penalties on size.
        """

        def total() -> float:
            return sum(w * p.quality() for w, p in zip(weights, self._partitions, strict=True))

        optimiser, before = self._make_optimiser(), total()
        if not len(self._sizes):
            return 0.0
        work(optimiser)
        for partition in self._partitions:
            forget_modularity(partition)
        return total() - before

    def _make_optimiser(self) -> LeidenalgOptimiser:
        optimiser = LeidenalgOptimiser()
        optimiser.set_rng_seed(self._runner.random.getrandbits(31))  # It takes a C int.
        for name, setting in SETTINGS.items():
            if setting.in_leidenalg is InLeidenalg.PASSED_ON:
                setattr(optimiser, name, self._runner.values[name])
        self._set_size_limits(optimiser)
        return optimiser

    def _set_size_limits(self, optimiser: LeidenalgOptimiser) -> None:
        """Give leidenalg the limits on size, as whole numbers and a finite penalty."""
        limits, total_size = self._limits, self._sizes.sum()
        if limits.max_size < total_size:
            optimiser.max_comm_size = max(math.floor(limits.max_size), 1)
        if not hasattr(optimiser, "min_comm_size"):
            if limits.min_size:
                raise ValueError(about("min_comm_size", "needs leidenalg 0.12 or later here"))
            return
        if limits.min_size:
            most = optimiser.max_comm_size or total_size + 1
            optimiser.min_comm_size = math.ceil(min(limits.min_size, most))
        if optimiser.min_comm_size or optimiser.max_comm_size:
            optimiser.community_constraint_enforcement = min(limits.shortfall_cost, _HARD_PENALTY)

    def _broken_limit(self, membership: list[int]) -> str | None:
        """Name the hard limit on size that a membership breaks, if any."""
        are_only_penalties = self._limits.shortfall_cost < math.inf
        if are_only_penalties or not membership:
            return None
        sizes = np.bincount(membership, self._sizes)[membership]
        if sizes.max() > self._limits.max_size:
            return "max_comm_size"
        return "min_comm_size" if sizes.min() < self._limits.min_size else None
