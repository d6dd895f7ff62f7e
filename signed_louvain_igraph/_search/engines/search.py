"""One run's working memory and random stream, with a method for each step on a level."""

import contextlib
import math
import random
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ..._core.settings import Limits, Settings
from ..._core.types import Flags, Floats, Indices
from ..._kernels import tuning
from ..._kernels.anneal import Annealer
from ..._kernels.communities import Communities
from ..._kernels.level import Level, Problem
from ..._kernels.moves import Mover
from ..._kernels.pulse import Pulse
from ..._kernels.reach import Reach
from ..._kernels.refinement import Refiner
from ..._kernels.rows import renumber
from ..._kernels.scouts import Scouts
from ..._kernels.team import Team
from .stages import Stage


class Found(NamedTuple):
    """A membership, and the grouping of each level on the way to it."""

    membership: Indices
    groups: list[Indices]


class Schedule(NamedTuple):
    """How to anneal. Each vertex multiplies a temperature by its own noise level."""

    hottest: float
    coldest: float
    # For about as long as so many Leiden passes over the level take, and one sweep at least.
    passes: float

    def times(self, length: float) -> "Schedule":
        return self._replace(passes=length * self.passes)


class Rules(NamedTuple):
    """Which moves are allowed."""

    limits: Limits
    # Whether a vertex may join a community beyond its reach, and whether it may found a new one.
    anywhere: bool
    allow_empty: bool
    # A size, and a cost in the kernels' units that drives communities towards it.
    ripening: tuple[float, float] = (0, 0)


class Search:
    """The working memory and the random stream of one run."""

    def __init__(
        self,
        problem: Problem,
        finest: Stage,
        settings: Settings,
        seed: int,
        pulse: Pulse,
        team: Team,
    ) -> None:
        self.problem, self.finest, self.settings, self.pulse = problem, finest, settings, pulse
        self.team = team
        self._random = random.Random(seed)
        # Of the Leiden passes and the annealing so far, in the units of `pass_work`.
        self.work = 0
        self._state = Communities(problem, pulse, team)
        self._reach = Reach(problem, self._state)
        self._obey(Rules(settings.limits, settings.all_communities, settings.allow_empty))

    @property
    def limits(self) -> Limits:
        return self.rules.limits

    @contextlib.contextmanager
    def obeying(self, **changes: Any) -> Iterator[None]:
        """Make the moves of a ``with`` block with some of the `Rules` changed."""
        before = self.rules
        self._obey(before._replace(**changes))
        try:
            yield
        finally:
            self._obey(before)

    def move(
        self, stage: Stage, membership: Indices, few: float = 0, wakes_far: bool = False
    ) -> None:
        """Move vertices in place, until a sweep moves no more than the share ``few`` of them.

        It is quicker than `settle`, and may miss a move: a vertex is visited again only when a
        neighbour has moved, or with ``wakes_far`` one two hops away. Around hubs the reach is
        sampled.
        """
        n = self._load(stage, membership)
        self._mover.move(self.seed(), False, _run_length(n), int(few * n), wakes_far=wakes_far)

    def settle(
        self,
        stage: Stage,
        membership: Indices,
        merge_only: bool = False,
        parent: Indices | None = None,
    ) -> int:
        """Move vertices in place until none gains within its full reach; count the moves."""
        self._load(stage, membership)
        return self._mover.move(self.seed(), True, 1, 0, merge_only, parent)

    def gaining_moves(self, membership: Indices) -> list[tuple[int, int]]:
        """Each (vertex, community) of the finest level whose move within the reach would gain."""
        self._load(self.finest, membership)
        return self._mover.gaining_moves()

    def refine(
        self, stage: Stage, parent: Indices | None, max_degree: int = 2**31 - 1
    ) -> tuple[Indices, int]:
        """Merge single vertices into parts of the groups in ``parent``; the parts and their count.

        A vertex of a higher degree joins no other, but may be joined.
        """
        parts = singletons(stage)
        n = self._load(stage, parts)
        self._refiner.refine(
            self.seed(), parent, tuning.REFINEMENT_NOISE, _run_length(n), max_degree
        )
        return renumber(parts)

    def contract(self, stage: Stage, group: Indices, count: int) -> Stage:
        """The level with a vertex for each of the ``count`` groups."""
        self._state.unload()  # So that a level that is no longer needed is freed first.
        return stage.contract(self.problem, group, count, self.pulse, self.team)

    def anneal(self, stage: Stage, membership: Indices, schedule: Schedule) -> Indices:
        """An annealed copy, in which each move was within the reach."""
        annealed = membership.copy()
        n = self._load(stage, annealed)
        self._annealer.anneal(self.seed(), self.spend(stage, schedule), _run_length(n))
        return annealed

    def evacuate(self, stage: Stage, membership: Indices, closed: Flags, max_loss: Floats) -> int:
        """Move the vertices of the ``closed`` communities to others in place; count the moves."""
        self._load(stage, membership)
        return self._mover.evacuate(self.seed(), closed, max_loss * self.problem.unit)

    def score(self, membership: Indices, stage: Stage | None = None) -> tuple[float, float]:
        """The objective less any shortfall, in the kernels' units, and a bound on its rounding."""
        stage = stage or self.finest
        self._state.load(stage.level, membership)
        value, rounding = self._state.score()
        limits = self.limits
        if limits.min_size > limits.hard_min_size:
            sizes = np.bincount(membership, stage.level.vertices.size)[np.unique(membership)]
            shortfall = np.maximum(limits.min_size - sizes, 0).sum()
            value -= shortfall * limits.shortfall_cost * self.problem.unit
        return value, rounding

    def is_better(self, stage: Stage, membership: Indices, other: Indices) -> bool:
        return self.score(membership, stage)[0] > self.score(other, stage)[0]

    def spend(self, stage: Stage, schedule: Schedule) -> dict[str, float]:
        """Count the work of a schedule on a level, and return it as the kernels take it."""
        work = math.ceil(schedule.passes * pass_work(stage.level))
        self.work += work
        hottest, coldest, _ = schedule
        return {"hottest": hottest, "coldest": coldest, "work": work, "tail": tuning.COLD_TAIL}

    def seed(self) -> int:
        return self._random.getrandbits(64)

    def _obey(self, rules: Rules) -> None:
        self.rules, limits = rules, rules.limits
        # Where communities must merge, the best is often none that a vertex can reach.
        anywhere = rules.anywhere or limits.forces_merges
        self._state.obey(limits.max_size, *rules.ripening)
        allowed = {
            "all_communities": anywhere,
            "allow_empty": rules.allow_empty,
            "max_size": limits.max_size,
            "min_size": limits.min_size,
            "shortfall_cost": limits.shortfall_cost * self.problem.unit,
            "max_communities": limits.max_communities,
            "exchanges": limits.bounds_sizes,
        }
        shared = self._state, self._reach, Scouts(self.problem, self._state, anywhere)
        self._mover, self._annealer = Mover(*shared, allowed), Annealer(*shared, allowed)
        # Parts keep to the reach in any case: chance would pair distant vertices for good.
        self._refiner = Refiner(*shared, allowed | {"all_communities": False})

    def _load(self, stage: Stage, membership: Indices) -> int:
        self._state.load(stage.level, membership)
        self._reach.load(stage.hop_lists(self.pulse))
        return len(membership)


def singletons(stage: Stage) -> Indices:
    return np.arange(stage.level.n, dtype=np.int32)


def pass_work(level: Level) -> int:
    """About the nanoseconds of a Leiden pass, but from sizes, so that it is the same everywhere."""
    per_call, per_vertex, per_edge = tuning.PASS_WORK
    return per_call + per_vertex * level.n + per_edge * level.n_edges


def _run_length(n: int) -> int:
    return tuning.RUN_LENGTH if n > tuning.CACHED_VERTICES else 1
