"""Makes the runs of one call: their seeds, their threads, their progress, and the best of them."""

import contextlib
import dataclasses
import functools
from collections.abc import Callable, Generator, Sequence
from typing import Any, TypeVar

from .._core.objective import Layer, total_value
from .._core.settings import Settings
from .._core.types import Indices
from .._search.engines.search import Found
from .._search.run import Task, run, scored_run
from .jobs import Check, Job, map_jobs
from .progress import Reporter, reporting
from .settings import OptimiserSettings

_Result = TypeVar("_Result")


class Runner:
    """What an entry point needs of an optimiser. Seeds come from the optimiser's own stream."""

    def __init__(self, optimiser: OptimiserSettings, n_iterations: int | None = None) -> None:
        self._optimiser = optimiser
        self.hops = optimiser.positive_hops, optimiser.negative_hops
        self.n_restarts = optimiser.n_restarts
        #: For a run that has the threads to itself.
        self.settings = optimiser._search_settings(n_iterations)

    def job_settings(self, count: int) -> Settings:
        """For each of ``count`` jobs. Those that are spread out get one thread each."""
        if count == 1 and self._optimiser.executor is None:
            return self.settings
        return dataclasses.replace(self.settings, threads=1)

    def seeds(self, count: int | None = None) -> list[int]:
        """By default one for each restart."""
        count = self.n_restarts if count is None else count
        return [self._optimiser._random.getrandbits(64) for _ in range(count)]

    def gather(
        self,
        job: Job[_Result],
        shared: Any,
        items: Sequence[Any],
        quality: Callable[[_Result], float],
        done: int = 0,
    ) -> list[_Result]:
        """``job(shared, item, check)`` for each item, in order.

        Progress shows each quality, and counts on from the jobs that were ``done`` before.
        """
        results: list[_Result] = []
        with self._results(job, shared, items) as (reporter, jobs):
            for result in jobs:
                results.append(result)
                reporter.step(done + len(results), done + len(items), lambda: quality(results[-1]))
        return results

    def best(
        self,
        job: Job[tuple[float, _Result]],
        shared: Any,
        items: Sequence[Any],
        quality: Callable[[_Result], float],
    ) -> _Result:
        """Of jobs that give (score, result), the first result with the highest score."""
        best: Any = None
        with self._results(job, shared, items) as (reporter, jobs):
            for done, scored in enumerate(jobs, 1):
                best = _better(best, scored)
                reporter.step(done, len(items), functools.partial(quality, best[1]))
        return best[1]

    def best_run(self, task: Task, layers: Sequence[Layer]) -> Found:
        """The best of the restarts of the search."""
        seeds = self.seeds()
        if len(seeds) > 1 or self._optimiser.executor is not None:
            task = task._replace(settings=dataclasses.replace(task.settings, threads=1))
            return self.best(
                scored_run, task, seeds, lambda found: total_value(layers, found.membership)
            )
        with self.reporting() as reporter:

            def report(done: int, total: int | None, membership: Indices) -> None:
                reporter.step(done, total, lambda: total_value(layers, membership))

            return run(task, seeds[0], reporter.waiting, report)

    def reporting(self) -> contextlib.AbstractContextManager[Reporter]:
        """One bar or callback, for a call that reports its steps itself."""
        return reporting(self._optimiser.progress)

    def stream(
        self, job: Job[_Result], shared: Any, items: Sequence[Any], waiting: Check
    ) -> Generator[_Result, None, None]:
        """The results in order, unreported. Closing the generator stops the jobs that remain."""
        threads, executor = self.settings.threads, self._optimiser.executor
        return map_jobs(job, shared, items, threads, executor, waiting)

    @contextlib.contextmanager
    def _results(
        self, job: Job[Any], shared: Any, items: Sequence[Any]
    ) -> Generator[tuple[Reporter, Generator[Any, None, None]], None, None]:
        with (
            self.reporting() as reporter,
            contextlib.closing(self.stream(job, shared, items, reporter.waiting)) as jobs,
        ):
            yield reporter, jobs


def best_membership(task: Task, seeds: Sequence[int], check: Check) -> Indices:
    """As `Runner.best_run`, inside a job: the runs are made one after another."""
    return functools.reduce(_better, (scored_run(task, seed, check) for seed in seeds))[
        1
    ].membership


def _better(best: tuple[float, Any] | None, new: tuple[float, Any]) -> tuple[float, Any]:
    return new if best is None or new[0] > best[0] else best
