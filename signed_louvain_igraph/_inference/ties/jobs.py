"""The fits as jobs, which may run on other threads or in other processes.

A job is a function of the shared `EMFitter`, one item, and a ``check`` that raises if the call was
interrupted. Its item carries any seed, so its result does not depend on where or when it runs.
"""

from collections.abc import Callable, Generator, Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias

from ..._core.runtime.pulse import Pulse
from ..._core.types import StopCheck
from .dropping import drop_groups, refit_with_k_groups
from .em import MOST_BYTES, EMFitter, RandomStart
from .fit import Fit, best_fit
from .modularity_search import fit_from_resolution, merge_to_at_most

# Fits run at the same time only if together they need no more than twice the limit for one.
MOST_BYTES_AT_ONCE = 2 * MOST_BYTES


class Outcome(NamedTuple):
    """What a job returns."""

    best: Fit
    #: The number of groups and the evidence of each fit that counts towards ``evidence_by_count``.
    tried: list[tuple[int, float]]


Job: TypeAlias = Callable[[EMFitter, Any, StopCheck], Outcome]
# Gives ``job(shared, item, check)`` for each item, in order. Closing it stops the jobs that remain.
Stream: TypeAlias = Callable[[Any, Any, Sequence[Any]], Generator[Any, None, None]]


def search_job(fitter: EMFitter, item: tuple[float, int], check: StopCheck) -> Outcome:
    """Fit by the search. The result is only a start so far, so its evidence is not recorded."""
    resolution, seed = item
    return Outcome(fit_from_resolution(fitter.ties, resolution, seed, check), [])


def merge_job(fitter: EMFitter, item: tuple[Fit, int, int], check: StopCheck) -> Outcome:
    """Bring a fit of the search down to at most k groups, without belief propagation."""
    fit, k, seed = item
    return _outcome(merge_to_at_most(fitter.ties, fit, k, seed, check))


def random_start_job(fitter: EMFitter, start: RandomStart, check: StopCheck) -> Outcome:
    """Fit by EM from a random start."""
    return _outcome(fitter.fit_from_random(start, Pulse(check)))


def drop_job(fitter: EMFitter, fit: Fit, check: StopCheck) -> Outcome:
    """Drop groups from a fit while that gains. A fit of the search goes through EM first."""
    pulse = Pulse(check)
    if fit.marginals is None:
        fit = refit_with_k_groups(fitter, fit, fit.k, pulse)
    return _outcome(fit, *drop_groups(fitter, fit, pulse))


def given_k_job(fitter: EMFitter, item: tuple[Fit | RandomStart, int], check: StopCheck) -> Outcome:
    """Fit k groups by EM, from a fit of the search or from a random start with at least k."""
    (start, k), pulse = item, Pulse(check)
    fit = start if isinstance(start, Fit) else fitter.fit_from_random(start, pulse)
    if fit.marginals is None or fit.k != k:
        fit = refit_with_k_groups(fitter, fit, k, pulse)
    return _outcome(fit)


def split_by_memory(items: list[Any], n_bytes: list[int]) -> Iterator[list[Any]]:
    """Cut the items into consecutive lists whose jobs fit in memory even if all run at once."""
    first = held = 0
    for index, needed in enumerate(n_bytes):
        if held and held + needed > MOST_BYTES_AT_ONCE:
            yield items[first:index]
            first, held = index, 0
        held += needed
    if items:
        yield items[first:]


def _outcome(*fits: Fit) -> Outcome:
    return Outcome(best_fit(fits), [(fit.k, fit.evidence) for fit in fits])
