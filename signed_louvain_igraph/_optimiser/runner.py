"""`Runner`: one call's settings and random stream, and the runs that are made with them."""

import contextlib
import dataclasses
import functools
import inspect
import random
from collections.abc import Callable, Generator, Mapping, Sequence, Set
from typing import Any, TypeVar

from .._core.checks import check_keywords, random_stream
from .._core.messages import Keyword, Message
from .._core.objective import Layer, total_value
from .._core.settings import Settings
from .._core.types import Indices, Seed, StopCheck, Weights
from .._io import as_graph, graph_and_weights
from .._partition import any_type
from .._search.moves.search import Found
from .._search.run import Task, run, scored_run
from .jobs import Job, map_jobs, thread_count
from .progress import Reporter, reporting
from .search_settings import settings_from
from .settings import SETTINGS, Values, check_values, with_defaults

_Result = TypeVar("_Result")


class Runner:
    """Holds the settings of one call, and gives its runs their seeds, threads and progress.

    An entry point makes one with `from_keywords`. The `Optimiser` makes one for each of its calls,
    and lends it its own random stream.
    """

    def __init__(
        self,
        values: Values,
        stream: random.Random,
        type_keywords: Mapping[str, Any] | None = None,
    ) -> None:
        #: The value of every setting, by name.
        self.values = values
        #: The source of every seed in this call.
        self.random = stream
        #: The keywords of the call that are meant for the partition type.
        self.type_keywords = type_keywords or {}
        self.hops: tuple[int, int] = values["positive_hops"], values["negative_hops"]
        self.n_restarts: int = values["n_restarts"]
        self._executor = values["executor"]

    @classmethod
    def from_keywords(
        cls,
        entry_point: Callable[..., Any],
        seed: Seed,
        keywords: Mapping[str, Any],
        *partition_types: Any,
    ) -> "Runner":
        """Check the keywords of a call, and split them into settings and arguments of the type.

        A keyword must be in the signature of ``entry_point``, or in that of the constructor of one
        of the ``partition_types``.
        """
        _refuse_unknown_keywords(entry_point, keywords, partition_types)
        given = {name: value for name, value in keywords.items() if name in SETTINGS}
        others = {name: value for name, value in keywords.items() if name not in SETTINGS}
        return cls(with_defaults(check_values(given)), random_stream(seed), others)

    def make_partition(self, partition_type: Any, data: Any, weights: Weights, **more: Any) -> Any:
        """Make a partition of anything that `as_graph` takes, with the call's `type_keywords`."""
        graph, weights = graph_and_weights(data, weights)
        keywords = {**self.type_keywords, **more}
        return any_type.make_partition(partition_type, graph, weights=weights, **keywords)

    def search_settings(self, n_iterations: int | None = None) -> Settings:
        """The `Settings` of a run that has all the threads. Bad combinations are refused here."""
        return settings_from(self.values, n_iterations)

    def job_settings(self, settings: Settings, n_runs: int) -> Settings:
        """The `Settings` for each of ``n_runs`` runs. Runs that are spread out get one thread."""
        return dataclasses.replace(settings, threads=1) if self._spreads_out(n_runs) else settings

    def seeds(self, count: int | None = None) -> list[int]:
        """Draw ``count`` seeds; by default one for each restart."""
        count = self.n_restarts if count is None else count
        return [self.random.getrandbits(64) for _ in range(count)]

    def best_run(self, task: Task, layers: Sequence[Layer]) -> Found:
        """Run the search once for each restart, and return the best result.

        The ``layers`` are used only to work out the quality that progress shows.
        """
        seeds = self.seeds()
        if self._spreads_out(len(seeds)):
            return self._best_of_jobs(task, layers, seeds)

        # A single run is made on the caller's thread, and reports each of its iterations.
        with self.reporting() as reporter:

            def report(done: int, total: int | None, membership: Indices) -> None:
                reporter.step(done, total, lambda: total_value(layers, membership))

            return run(task, seeds[0], reporter.waiting, report)

    def run_jobs(
        self,
        job: Job[_Result],
        shared: Any,
        items: Sequence[Any],
        quality: Callable[[_Result], float],
        done: int = 0,
    ) -> list[_Result]:
        """Call ``job(shared, item, check)`` for each item, and return the results in order.

        Progress shows the ``quality`` of each result, and counts on from the jobs that were
        ``done`` before.
        """
        results: list[_Result] = []
        with self._reported_jobs(job, shared, items) as (reporter, jobs):
            for result in jobs:
                results.append(result)
                reporter.step(done + len(results), done + len(items), lambda: quality(results[-1]))
        return results

    def stream_jobs(
        self, job: Job[_Result], shared: Any, items: Sequence[Any], waiting: StopCheck
    ) -> Generator[_Result, None, None]:
        """Yield the results of `run_jobs` one by one, without reporting progress.

        Closing the generator stops the jobs that remain.
        """
        threads = thread_count(self.values["n_jobs"])
        return map_jobs(job, shared, items, threads, self._executor, waiting)

    def reporting(self) -> contextlib.AbstractContextManager[Reporter]:
        """Open the progress bar or callback, for a caller that reports its steps itself."""
        return reporting(self.values["progress"])

    def _spreads_out(self, n_runs: int) -> bool:
        """Whether the runs go to workers as jobs, in place of one run that uses all threads."""
        return n_runs != 1 or self._executor is not None

    def _best_of_jobs(self, task: Task, layers: Sequence[Layer], seeds: list[int]) -> Found:
        """Make a run for each seed as a job. Only the best result so far is held in memory."""
        task = task._replace(settings=self.job_settings(task.settings, len(seeds)))
        best_score, best = 0.0, None
        with self._reported_jobs(scored_run, task, seeds) as (reporter, jobs):
            for done, (score, found) in enumerate(jobs, 1):
                if best is None or score > best_score:
                    best_score, best = score, found
                quality = functools.partial(total_value, layers, best.membership)
                reporter.step(done, len(seeds), quality)
        assert best is not None
        return best

    @contextlib.contextmanager
    def _reported_jobs(
        self, job: Job[Any], shared: Any, items: Sequence[Any]
    ) -> Generator[tuple[Reporter, Generator[Any, None, None]], None, None]:
        """Open the reporter and start the jobs. Leaving the block stops both, even on an error."""
        with (
            self.reporting() as reporter,
            contextlib.closing(self.stream_jobs(job, shared, items, reporter.waiting)) as jobs,
        ):
            yield reporter, jobs


def best_membership(task: Task, seeds: Sequence[int], check: StopCheck) -> Indices:
    """Run the search for each seed in turn, and return the best membership.

    This is `Runner.best_run` for use inside a job, where there is no Runner.
    """
    runs = (scored_run(task, seed, check) for seed in seeds)
    _, found = max(runs, key=lambda scored: scored[0])
    return found.membership


def _refuse_unknown_keywords(
    entry_point: Callable[..., Any], keywords: Mapping[str, Any], partition_types: Sequence[Any]
) -> None:
    known = set(_named_parameters(entry_point))
    for partition_type in partition_types:
        of_type = any_type.type_keywords(partition_type)
        # A constructor with ** takes any keyword.
        known.update(keywords if of_type is None else of_type)
    if unknown := keywords.keys() - known:
        _refuse_reading_options(entry_point.__name__, unknown)
        check_keywords(entry_point.__name__, keywords, known)


@functools.cache
def _named_parameters(function: Callable[..., Any]) -> list[str]:
    parameters = inspect.signature(function).parameters.values()
    return [entry.name for entry in parameters if entry.kind is not entry.VAR_KEYWORD]


def _refuse_reading_options(call: str, unknown: Set[str]) -> None:
    """Send the user to `as_graph` if one of the ``unknown`` keywords is an option of it."""
    # For `weight` the nearest keyword, `weights`, is the better advice.
    reading_options = inspect.signature(as_graph).parameters.keys() - {"data", "weight"}
    if misplaced := unknown & reading_options:
        option = Keyword(min(misplaced))
        advice = f" is an option of as_graph: call {call}() on as_graph(data, "
        raise TypeError(Message(option, advice, option, "=...)"))
