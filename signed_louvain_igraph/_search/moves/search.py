"""`Search`: the state of one run, and the steps on a level from which the methods are built."""

import contextlib
import random
from collections.abc import Iterator
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ..._core.renumbering import renumber
from ..._core.runtime.pulse import Pulse
from ..._core.runtime.team import Team
from ..._core.settings import Limits, Settings
from ..._core.types import Flags, Floats, Indices
from ..levels.level import Level, Problem
from .best_move import MoveFinder
from .communities import Communities
from .local_moving import Mover
from .proposals import Proposer
from .reach import Reach
from .refinement import Refiner

Kernel = TypeVar("Kernel", bound=MoveFinder)


class Found(NamedTuple):
    """A membership, with the hierarchy that led to it."""

    membership: Indices
    # For each contraction, from the finest level up: the coarse vertex that each vertex went into.
    groups: list[Indices]


class Rules(NamedTuple):
    """Which moves are allowed. They start as the settings say, and some steps change them."""

    limits: Limits
    # Whether a vertex may join a community beyond its reach.
    all_communities: bool
    # Whether it may leave for an empty community.
    allow_empty: bool
    # A community under the target size has a penalty in proportion to this cost, which is in the
    # kernels' units. See constraints/minimum_size.py.
    target_size: float = 0
    undersize_cost: float = 0


class Search:
    """The kernels, working memory and random stream of one run.

    Each step takes a level and a membership of its vertices, loads them into the `Communities`
    that all kernels share, and calls one kernel.
    """

    def __init__(
        self,
        problem: Problem,
        finest: Level,
        settings: Settings,
        seed: int,
        pulse: Pulse,
        team: Team,
    ) -> None:
        self.problem, self.finest, self.settings = problem, finest, settings
        self.pulse, self.team = pulse, team
        self._random = random.Random(seed)
        # The work of the Leiden passes and the annealing so far; see `Level.pass_work`.
        self.work = 0
        self._state = Communities(problem, pulse, team)
        self._reach = Reach(problem, self._state)
        self._set_rules(Rules(settings.limits, settings.all_communities, settings.allow_empty))

    def move_until_stable(
        self,
        level: Level,
        membership: Indices,
        merge_only: bool = False,
        parent: Indices | None = None,
    ) -> int:
        """The paper's move phase: move vertices until none gains within its full reach.

        It changes ``membership`` in place, and returns the number of moves. With ``merge_only``,
        only vertices that are alone move. With ``parent``, each stays inside its group there.
        """
        self.load(level, membership)
        return self._mover.move(self.next_seed(), exact=True, merge_only=merge_only, parent=parent)

    def move_fast(
        self, level: Level, membership: Indices, stop_share: float = 0, wakes_far: bool = False
    ) -> None:
        """Leiden's fast local moving, which changes ``membership`` in place.

        It may miss a move: a vertex is visited again only when a neighbour has moved, or with
        ``wakes_far`` one two hops away. A walk samples the edges of hubs, and on a large level a
        few random draws replace the walk (proposals.pyx). It ends after a sweep that moves no more
        than ``stop_share`` of the vertices.
        """
        self.load(level, membership)
        few_moves = int(stop_share * len(membership))
        self._mover.move(self.next_seed(), exact=False, few_moves=few_moves, wakes_far=wakes_far)

    def refine(
        self, level: Level, parent: Indices | None, max_degree: int | None = None
    ) -> tuple[Indices, int]:
        """Leiden's refinement: merge single vertices into parts of the groups in ``parent``.

        Returns each vertex's part, and the number of parts. A vertex with more than ``max_degree``
        edges joins no other, but may be joined.
        """
        parts = level.singletons()
        self.load(level, parts)
        self._refiner.refine(self.next_seed(), parent, max_degree)
        return renumber(parts)

    def contract(self, level: Level, group: Indices, count: int) -> Level:
        """The aggregate phase: a level with a vertex for each of the ``count`` groups."""
        self._state.unload()  # So that the finer level is freed once the caller lets go of it.
        return level.contract(self.problem, group, count, self.pulse, self.team)

    def gaining_moves(self, membership: Indices) -> list[tuple[int, int]]:
        """Each (vertex, community) of the finest level whose move within the reach would gain."""
        self.load(self.finest, membership)
        return self._mover.gaining_moves()

    def evacuate(self, level: Level, membership: Indices, closed: Flags, max_loss: Floats) -> int:
        """Move the vertices of the ``closed`` communities to others, in place; count the moves.

        A vertex stays if it would lose more than its ``max_loss``, in units of the objective.
        """
        self.load(level, membership)
        return self._mover.evacuate(self.next_seed(), closed, max_loss * self.problem.unit)

    def score(self, membership: Indices, level: Level | None = None) -> tuple[float, float]:
        """The objective in the kernels' units, up to a constant, and a bound on its rounding.

        The cost of missing a soft minimum size is subtracted. The default level is the finest.
        """
        level = level or self.finest
        self._state.load(level, membership)
        value, rounding = self._state.score()
        limits = self.limits
        if limits.min_size > limits.hard_min_size:
            sizes = np.bincount(membership, level.vertices.size)[np.unique(membership)]
            shortfall = np.maximum(limits.min_size - sizes, 0).sum()
            value -= shortfall * limits.shortfall_cost * self.problem.unit
        return value, rounding

    def is_better(self, level: Level, membership: Indices, other: Indices) -> bool:
        """Whether ``membership`` scores higher than ``other``."""
        return self.score(membership, level)[0] > self.score(other, level)[0]

    def next_seed(self) -> int:
        """Draw the seed for one step from the run's random stream."""
        return self._random.getrandbits(64)

    def load(self, level: Level, membership: Indices) -> None:
        """Make the kernels work on this level, and write their moves to ``membership``."""
        self._state.load(level, membership)
        self._reach.load(level.hop_lists(self.pulse))

    @property
    def limits(self) -> Limits:
        """The limits that hold at present, which `with_rules` may have changed."""
        return self._rules.limits

    @contextlib.contextmanager
    def with_rules(self, **changes: Any) -> Iterator[None]:
        """Change some fields of the `Rules` for the length of a ``with`` block."""
        before = self._rules
        self._set_rules(before._replace(**changes))
        try:
            yield
        finally:
            self._set_rules(before)

    def make_kernel(self, kind: type[Kernel], **changes: float) -> Kernel:
        """A kernel that obeys the present rules, with ``changes`` to the struct in rules.pxd."""
        return kind(self._state, self._reach, self._proposer, self._kernel_rules | changes)

    def _set_rules(self, rules: Rules) -> None:
        self._rules, limits = rules, rules.limits
        # Where a limit forces communities to merge, the best partner is often out of reach.
        all_communities = rules.all_communities or limits.forces_merges
        self._state.set_size_rules(limits.max_size, rules.target_size, rules.undersize_cost)
        self._proposer = Proposer(self.problem, self._state, all_communities)
        self._kernel_rules = {
            "all_communities": all_communities,
            "allow_empty": rules.allow_empty,
            "max_size": limits.max_size,
            "min_size": limits.min_size,
            "shortfall_cost": limits.shortfall_cost * self.problem.unit,
            "max_communities": limits.max_communities,
            "allow_swaps": limits.bounds_sizes,
        }
        self._mover = self.make_kernel(Mover)
        # Refinement always keeps to the reach. Otherwise it would pair distant vertices by chance,
        # and no later level could separate them.
        self._refiner = self.make_kernel(Refiner, all_communities=False)
