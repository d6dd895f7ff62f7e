"""One whole run of a method, from a prepared task and a seed."""

import dataclasses
import itertools
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple

from .._core.labels import compact
from .._core.objective import Layer
from .._core.settings import Settings
from .._core.types import Flags, Floats, Indices
from .._kernels.level import Problem
from .._kernels.pulse import Pulse
from .._kernels.team import Team
from .best import Best, StepListener
from .constraints.feasibility import check_feasible, is_within, tolerant
from .constraints.ripening import moves_towards_minimum
from .convergence import converge
from .engines.problem import prepare
from .engines.search import Found, Search
from .engines.stages import IgraphStage, Stage, first_stage
from .iterations import Iterations, LeidenIterations
from .rounds import anneal


class Task(NamedTuple):
    """All that runs share. Nothing in it is ever written to."""

    problem: Problem
    finest: Stage
    start: Indices
    settings: Settings

    @property
    def engine(self) -> str:
        return "igraph" if isinstance(self.finest, IgraphStage) else "native"

    @property
    def keeps_start(self) -> bool:
        """Whether no iteration is asked for, and none is needed to meet a hard limit."""
        return self.settings.n_iterations == 0 and is_within(
            self.problem.level.vertices, self.start, self.settings.limits.hard
        )


def make_task(
    layers: Sequence[Layer],
    start: Indices,
    settings: Settings,
    sizes: Floats | None = None,
    fixed: Flags | None = None,
) -> Task:
    with Team(settings.threads) as team:
        problem, start = prepare(len(start), layers, sizes, fixed, team), compact(start)
    vertices = problem.level.vertices
    settings = dataclasses.replace(settings, limits=tolerant(settings.limits, vertices))
    check_feasible(vertices, start, settings.limits)
    finest = first_stage(problem, settings.engine, settings.all_communities)
    return Task(problem, finest, start, settings)


def run(
    task: Task,
    seed: int,
    check: Callable[[], None] | None = None,
    report: StepListener | None = None,
) -> Found:
    """Optimise. ``check`` is called many times a second, and raises to stop the run."""
    if not len(task.start):
        return Found(task.start, [])
    return _optimise(task, seed, check, report or (lambda *_: None)).found


def scored_run(task: Task, seed: int, check: Callable[[], None] | None) -> tuple[float, Found]:
    """A run, and a score to compare it with others of the same task."""
    if not len(task.start):
        return 0.0, Found(task.start, [])
    best = _optimise(task, seed, check, lambda *_: None)
    return best.score, best.found


def local_moves(task: Task, seed: int, merge_only: bool, parent: Indices | None) -> Found:
    """Only move single vertices, until none gains."""
    membership = task.start.copy()
    if len(membership):
        search = Search(task.problem, task.finest, task.settings, seed, Pulse(), Team())
        membership = moves_towards_minimum(search, membership, merge_only, parent)
        search.settle(task.finest, membership, merge_only, parent)
    return Found(membership, [])


def _optimise(
    task: Task, seed: int, check: Callable[[], None] | None, report: StepListener
) -> Best:
    deadline = time.monotonic() + task.settings.time_limit
    with Team(task.settings.threads) as team:
        search = Search(task.problem, task.finest, task.settings, seed, Pulse(check), team)
        return _search(search, task, deadline, report)


def _search(search: Search, task: Task, deadline: float, report: StepListener) -> Best:
    if task.keeps_start:
        return Best(search, Found(task.start, []))
    method, asked = task.settings.method, task.settings.n_iterations
    iterations = (Iterations if method == "louvain" else LeidenIterations)(search, task.start)
    # Without iterations, a start that breaks a limit still gets the first, which meets it.
    usual = iterations.default_count()
    planned = usual if asked is None else asked or 1

    improved = True
    for done in itertools.count(1):
        if method != "anneal":
            report(done, planned if planned > 0 else None, iterations.best.found.membership)
        if done == planned or (planned < 0 and done >= usual and not improved):
            break
        improved = iterations.step()
    if planned < 0:
        converge(search, iterations, iterations.start)
    if isinstance(iterations, LeidenIterations) and method == "anneal" and asked != 0:
        anneal(search, iterations, deadline, report)
    return iterations.best
