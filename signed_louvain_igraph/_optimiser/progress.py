"""Tells a bar or a callback how far a call has come."""

import contextlib
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from .._core.checks import about


class Progress(NamedTuple):
    """What a ``progress`` callback is given. A callback may raise to stop the run."""

    #: The steps done: iterations, annealing rounds, or whole runs when there are several.
    done: int
    #: The steps planned, or None if that is not known.
    total: int | None
    #: The best quality so far; where runs have different objectives, that of the latest.
    quality: float


ProgressOption: TypeAlias = bool | Callable[[Progress], object] | None


def check_progress(name: str, value: Any) -> ProgressOption:
    if not (value is None or isinstance(value, bool | np.bool_) or callable(value)):
        raise TypeError(about(name, f"must be True, False, None or a function, got {value!r:.80}"))
    return bool(value) if isinstance(value, np.bool_) else value


class Reporter:
    """Passes the steps of a call to a callback, to a tqdm bar, or to neither."""

    def __init__(self, callback: Callable[[Progress], object] | None, bar: Any) -> None:
        self._callback, self._bar = callback, bar

    def step(self, done: int, total: int | None, quality: Callable[[], float]) -> None:
        """Report that ``done`` of ``total`` steps are done.

        ``quality`` reads every edge, so it is called only if there is a callback or a bar.
        """
        if self._callback is not None:
            self._callback(Progress(done, total, quality()))
        elif self._bar is not None:
            self._bar.total = total
            self._bar.set_postfix_str(f"quality {quality():.6g}", refresh=False)
            self._bar.update(done - self._bar.n)

    def waiting(self) -> None:
        """Keep the bar's clock going during a long step."""
        if self._bar is not None:
            self._bar.update(0)


@contextlib.contextmanager
def reporting(progress: ProgressOption) -> Iterator[Reporter]:
    """Make the Reporter that the setting ``progress`` asks for, and close its bar afterwards."""
    if callable(progress):
        yield Reporter(progress, None)
    elif progress:
        from tqdm.auto import tqdm

        with tqdm(unit="step", leave=False, miniters=0, smoothing=0) as bar:
            yield Reporter(None, bar)
    else:
        yield Reporter(None, None)
