"""The entry points of the search: `make_task` prepares it once, and `run` runs it for one seed."""

import dataclasses
import itertools
import time
from collections.abc import Sequence
from typing import NamedTuple

from .._core.labels import compact
from .._core.objective import Layer
from .._core.runtime.pulse import Pulse
from .._core.runtime.team import Team
from .._core.settings import Settings
from .._core.types import Flags, Floats, Indices, StopCheck
from .anneal_method import spend_effort
from .best import Best, StepListener
from .constraints.minimum_size import move_towards_minimum
from .convergence import converge
from .engines.igraph_level import IgraphLevel
from .engines.selection import finest_level
from .iterations import LeidenIterations, LouvainIterations
from .levels.feasibility import check_feasible, is_within, with_size_tolerance
from .levels.level import Level, Problem
from .levels.preparation import prepare
from .moves.search import Found, Search


class Task(NamedTuple):
    """A search that is ready to run. It is never written to, so runs on threads can share it."""

    problem: Problem
    # `problem.level`, on the engine that was chosen.
    finest: Level
    # The initial membership, numbered in order of first appearance.
    start: Indices
    settings: Settings

    @property
    def engine(self) -> str:
        return "igraph" if isinstance(self.finest, IgraphLevel) else "native"

    @property
    def keeps_start(self) -> bool:
        """Whether no iteration is asked for, and none is needed to meet a hard limit."""
        return self.settings.n_iterations == 0 and is_within(
            self.finest.vertices, self.start, self.settings.limits.hard
        )


def make_task(
    layers: Sequence[Layer],
    start: Indices,
    settings: Settings,
    sizes: Floats | None = None,
    fixed: Flags | None = None,
) -> Task:
    """Prepare to maximise the weighted sum of ``layers``, from the membership ``start``.

    ``sizes`` are the node sizes that limits count, and a vertex that is ``fixed`` stays in its
    community. Raises a ValueError if the limits cannot be met, or the engine refuses the graph.
    """
    with Team(settings.threads) as team:
        problem = prepare(len(start), layers, sizes, fixed, team)
    start, vertices = compact(start), problem.level.vertices
    settings = dataclasses.replace(settings, limits=with_size_tolerance(settings.limits, vertices))
    check_feasible(vertices, start, settings.limits)
    finest = finest_level(problem, settings.engine, settings.all_communities)
    return Task(problem, finest, start, settings)


def run(
    task: Task,
    seed: int,
    check: StopCheck = None,
    report: StepListener | None = None,
) -> Found:
    """Run the method of the task's settings once, and return the best membership that it finds.

    ``check`` is called many times a second, and raises to stop the run. ``report`` is called after
    each iteration.
    """
    if not len(task.start):
        return Found(task.start, [])
    return _optimise(task, seed, check, report or (lambda *_: None)).found


def scored_run(task: Task, seed: int, check: StopCheck) -> tuple[float, Found]:
    """As `run`, with a score by which to compare the result with others of the same task."""
    if not len(task.start):
        return 0.0, Found(task.start, [])
    best = _optimise(task, seed, check, lambda *_: None)
    return best.score, best.found


def local_moves(task: Task, seed: int, merge_only: bool, parent: Indices | None) -> Found:
    """Run the move phase alone, for leidenalg's ``move_nodes``, ``merge_nodes`` and their kin.

    `Search.move_until_stable` explains ``merge_only`` and ``parent``.
    """
    membership = task.start.copy()
    if len(membership):
        search = Search(task.problem, task.finest, task.settings, seed, Pulse(), Team())
        membership = move_towards_minimum(search, membership, merge_only, parent)
        search.move_until_stable(task.finest, membership, merge_only, parent)
    return Found(membership, [])


def _optimise(task: Task, seed: int, check: StopCheck, report: StepListener) -> Best:
    """Set up the threads and the state of one run, and make its iterations."""
    deadline = time.monotonic() + task.settings.time_limit
    with Team(task.settings.threads) as team:
        search = Search(task.problem, task.finest, task.settings, seed, Pulse(check), team)
        if task.keeps_start:
            return Best(search, Found(task.start, []))
        return _iterate(search, task.start, deadline, report)


def _iterate(search: Search, start: Indices, deadline: float, report: StepListener) -> Best:
    """Make the iterations that the method and ``n_iterations`` ask for."""
    method, asked = search.settings.method, search.settings.n_iterations

    # The first iteration is made by the constructor. With n_iterations=0, only a start that breaks
    # a limit gets here, and that iteration meets the limit.
    iterations = (LouvainIterations if method == "louvain" else LeidenIterations)(search, start)
    usual = iterations.default_count()
    planned = usual if asked is None else asked or 1
    until_stable = planned < 0

    # Further iterations: as planned, or at least as usual and then until one does not improve.
    improved = True
    for done in itertools.count(1):
        if method != "anneal":
            report(done, None if until_stable else planned, iterations.best.found.membership)
        if done == planned or (until_stable and done >= usual and not improved):
            break
        improved = iterations.step()
    if until_stable:
        converge(search, iterations, iterations.start)

    # So far "anneal" has been "leiden". Now it goes on.
    if isinstance(iterations, LeidenIterations) and method == "anneal" and asked != 0:
        spend_effort(search, iterations, deadline, report)
    return iterations.best
