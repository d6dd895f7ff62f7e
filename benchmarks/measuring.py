"""Time and peak memory of a call, in a process of its own. It needs fork: Linux or macOS."""

import argparse
import contextlib
import ctypes
import itertools
import multiprocessing
import resource
import statistics
import sys
import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, NamedTuple

# The first moments after a fork are slow, and load on the machine comes in bursts.
LEAST_SECONDS = 3

Case = Callable[[], None]


class Measurement(NamedTuple):
    """The mean score, the median time, and the most memory beyond what was held before."""

    score: float
    seconds: float
    peak_bytes: int
    runs: int
    lowest: float
    highest: float


def measure(
    call: Callable[[int], Any],
    score: Callable[[Any], float],
    runs: int = 5,
    enough_seconds: float = 10,
    timeout: float | None = None,
    least: float = LEAST_SECONDS,
) -> Measurement | None:
    """Call with the seeds 1 to ``runs``, until ``enough_seconds`` are spent. None if no run ends.

    Quick calls are repeated, so that all are timed over the ``least`` seconds.
    """
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_run, args=(call, score, runs, enough_seconds, least, sender))
    child.start()
    sender.close()
    results = []
    with contextlib.suppress(EOFError):
        while receiver.poll(timeout):
            results.append(receiver.recv())
    child.kill()
    child.join()
    if not results:
        return None
    scores, times, peaks = zip(*results, strict=True)
    scores = scores[:runs]
    mean, seconds = statistics.mean(scores), statistics.median(times)
    return Measurement(mean, seconds, peaks[0], len(scores), min(scores), max(scores))


def run_cases(description: str, usual: list[Case], huge: list[Case]) -> None:
    """A benchmark's command line. The huge cases run only on request."""
    cases = {case.__name__: case for case in usual + huge}
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument(
        "--only",
        nargs="+",
        choices=cases,
        default=list(cases)[: len(usual)],
        help="by default all but the huge ones, which take minutes and many gigabytes",
    )
    for name in parser.parse_args().only:
        print(name)
        cases[name]()


def _run(
    call: Callable[[int], Any],
    score: Callable[[Any], float],
    runs: int,
    enough_seconds: float,
    least: float,
    sender: Connection,
) -> None:
    _reset_peak()
    held, spent = _peak_bytes(), 0.0
    for done, seed in enumerate(itertools.cycle(range(1, runs + 1)), 1):
        start = time.perf_counter()
        result = call(seed)
        seconds = time.perf_counter() - start
        peak = _peak_bytes() - held
        sender.send((score(result), seconds, peak))
        del result
        spent += seconds
        if spent > enough_seconds or (done >= runs and spent > least):
            break


def _reset_peak() -> None:
    if sys.platform == "linux":
        # Freed memory that is still resident would be used again without being counted.
        with contextlib.suppress(AttributeError):
            ctypes.CDLL(None).malloc_trim(0)
        Path("/proc/self/clear_refs").write_text("5")


def _peak_bytes() -> int:
    if sys.platform == "linux":
        return 1024 * int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
