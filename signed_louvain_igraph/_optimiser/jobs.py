"""Runs independent jobs that share one large argument, on threads or on any executor."""

import contextlib
import itertools
import os
import pickle
import sys
import threading
import warnings
from collections import deque
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import CancelledError, Executor, ThreadPoolExecutor, wait
from typing import Any, TypeAlias, TypeVar

from .._core.checks import about
from .._core.types import StopCheck

_Result = TypeVar("_Result")

# A function of the shared argument, one item and a StopCheck. It must be importable, so that it can
# be sent to other processes.
Job: TypeAlias = Callable[[Any, Any, StopCheck], _Result]

# Waits are this short so that Ctrl-C and the progress bar stay responsive.
_POLL_SECONDS = 0.1
# How many jobs are submitted ahead. Results are taken in order, so with a short queue one slow job
# would leave the workers idle. A cluster may also grow with the length of its queue.
_QUEUED_PER_WORKER = 16
_LEAST_QUEUED_ON_AN_EXECUTOR = 256


def check_executor(name: str, executor: Any) -> Any:
    if not (executor is None or isinstance(executor, Executor) or _dask_client(executor)):
        kinds = "a concurrent.futures.Executor or a Dask client"
        raise TypeError(about(name, f"must be {kinds}, got {executor!r:.80}"))
    return executor


def map_jobs(
    job: Job[_Result],
    shared: Any,
    items: Sequence[Any],
    threads: int,
    executor: Any,
    waiting: StopCheck = None,
) -> Generator[_Result, None, None]:
    """Yield ``job(shared, item, check)`` for each item, in order.

    The jobs run on the ``executor``, or without one on up to ``threads`` threads. ``waiting`` is
    called on the caller's thread while there is no new result. Closing the generator stops the
    jobs that remain.
    """
    workers = min(len(items), threads)
    if executor is None and workers <= 1:
        yield from (job(shared, item, waiting) for item in items)
        return

    most_queued = _QUEUED_PER_WORKER * workers if executor is None else _queue_length(executor)
    stopped = threading.Event()
    futures: deque[Any] = deque()

    def check() -> None:
        if stopped.is_set():
            raise CancelledError

    with contextlib.ExitStack() as stack:
        if executor is None:
            executor = stack.enter_context(ThreadPoolExecutor(workers))
        try:
            # Fill the queue, and then submit one more job for each result that is taken.
            submit = _submitter(executor, job, shared, check)
            submitted = map(submit, items)
            futures.extend(itertools.islice(submitted, most_queued))
            while futures:
                while not _wait_briefly(futures[0]):
                    if waiting:
                        waiting()
                futures.extend(itertools.islice(submitted, 1))
                yield futures.popleft().result()
        finally:
            stopped.set()
            for future in futures:
                future.cancel()


def _queue_length(executor: Any) -> int:
    """How many jobs to keep queued on an executor of the user's."""
    if (client := _dask_client(executor)) is not None:
        workers = sum(client.nthreads().values())
    else:
        # Only the standard pools tell their size, and only by a private name.
        workers = getattr(executor, "_max_workers", None) or _LEAST_QUEUED_ON_AN_EXECUTOR
    return max(_QUEUED_PER_WORKER * workers, _LEAST_QUEUED_ON_AN_EXECUTOR)


def _submitter(executor: Any, job: Job[Any], shared: Any, check: StopCheck) -> Callable[[Any], Any]:
    """Make the function that submits the job for one item, and returns its future.

    Only threads can be given the ``check``. For other workers ``shared`` is pickled once.
    """
    if isinstance(executor, ThreadPoolExecutor):
        return lambda item: executor.submit(job, shared, item, check)
    payload = pickle.dumps(shared, pickle.HIGHEST_PROTOCOL)
    client = _dask_client(executor)
    if client is None:
        return lambda item: executor.submit(_unpickle_and_run, job, payload, item)
    # Dask is sent it once, as a task: scattered data would be lost with the worker that holds it.
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        remote = client.submit(pickle.loads, payload, pure=False)
    options = {**getattr(executor, "_kwargs", {}), "pure": False}
    return lambda item: client.submit(job, remote, item, None, **options)


def _unpickle_and_run(job: Job[_Result], payload: bytes, item: Any) -> _Result:
    return job(pickle.loads(payload), item, None)


def _dask_client(executor: Any) -> Any:
    """The Dask client that ``executor`` is or comes from, if any."""
    # Dask is slow to import, and if it has not been imported there can be no client.
    client_class = getattr(sys.modules.get("distributed"), "Client", ())
    client = getattr(executor, "_client", executor)
    return client if isinstance(client, client_class) else None


def _wait_briefly(future: Any) -> bool:
    """Wait a moment for a future, and return whether it is done."""
    is_dask_future = hasattr(future, "key")
    if not is_dask_future:
        return bool(wait([future], _POLL_SECONDS).done)
    with contextlib.suppress(sys.modules["distributed"].TimeoutError):
        future.exception(_POLL_SECONDS)
    return future.done()


def thread_count(n_jobs: int | None) -> int:
    """The number of threads for ``n_jobs``. None and -1 mean one for each usable core."""
    if n_jobs is not None and n_jobs != -1:
        return n_jobs
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
