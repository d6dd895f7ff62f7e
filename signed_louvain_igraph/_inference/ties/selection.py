"""Model selection: which fits to make, and which to keep.

Seeds are drawn, and the results of jobs are read, in a fixed order. One seed therefore gives one
result on any number of workers.
"""

import contextlib
import itertools
import math
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from . import jobs
from .em import Assortativity, EMFitter, RandomStart
from .fit import FIRM_EVIDENCE, Fit, best_fit, one_group

# The numbers of groups that get a random start; those between are found by dropping groups. The
# fits of one range may run at the same time.
K_RANGES = ((2, 3, 4, 6, 8), (12, 16, 24), (32, 48, 64))
# After each range, a degree model is given up if it trails the best by this share of the evidence,
# and by more than firm evidence.
MOST_LAG = 0.05
# The scan over k has stalled once k is this many times the last k that gained, or this many more.
STALL_FACTOR = 2
STALL_DISTANCE = 8
# With firm evidence it still goes on to the first of these, because small groups beside a large one
# show only there. Without firm evidence it goes on to the second.
LEAST_LAST_K = 8
LEAST_LAST_K_IF_UNSURE = 32

# A random start assumes positive ties inside groups and negative ones between them. The others are
# tried if that finds no firm evidence: the positive ties may mislead, or both signs may gather
# inside groups.
USUAL_ASSORTATIVITY = (1, -1)
OTHER_ASSORTATIVITIES = ((0, -1), (1, 1))

# For a given k, the random starts of each degree model. One more start has this many times k groups
# and drops the spare ones, which separates two groups that the other starts leave merged.
STARTS_FOR_GIVEN_K = 2
SPARE_GROUPS_FACTOR = 1.5

# The search for many small groups starts from each of these positive resolutions, as far as the
# network has this many vertices for each unit of resolution.
RESOLUTIONS = (1.0, 8.0, 64.0)
VERTICES_PER_RESOLUTION = 8


class ModelSelection:
    """Finds the fit with the most evidence, for any number of groups or for a given one.

    ``stream`` runs the jobs. ``report`` is called after each, with the best evidence so far.
    """

    def __init__(
        self,
        fitter: EMFitter,
        generator: np.random.Generator,
        stream: jobs.Stream,
        report: Callable[[float], None],
    ) -> None:
        self._fitter, self._generator = fitter, generator
        self._stream, self._report = stream, report
        self._degree_models = range(len(fitter.degree_models))
        has_both_signs = fitter.ties.counts.all()
        self._other_assortativities = OTHER_ASSORTATIVITIES if has_both_signs else ()
        #: The best evidence for each number of groups that has been tried.
        self.evidence_by_count: dict[int, float] = {}

    def best_for_any_k(self) -> Fit:
        """The fit with the most evidence, which may be that of one group."""
        self.evidence_by_count[1] = 0.0

        # Make the first fits: by the search, and by EM from random starts at a growing k.
        searched = self._best_of_searches()
        scanned, next_larger = self._scan_k()
        if scanned and scanned.evidence < FIRM_EVIDENCE:
            others = self._starts(K_RANGES[0], self._degree_models, self._other_assortativities)
            scanned = best_fit([scanned, *self._fit_random_starts(others)])

        # Drop groups from those that have a chance of beating one group.
        promising = [scanned] if scanned and scanned.evidence > -FIRM_EVIDENCE else []
        finished = [one_group(self._fitter.ties.n)]
        if searched.evidence > 0 and self._fitter.can_fit(searched.k):
            # Belief propagation improves both its evidence and its probabilities.
            promising += self._with_each_degree_model(searched)
        elif searched.evidence > 0:
            finished.append(searched)
            self.evidence_by_count[searched.k] = searched.evidence
        best = best_fit([*finished, *self._drop_groups(promising)])

        # If the scan's best k had no group to spare, the truth may lie between it and the next k.
        if best.marginals is not None and scanned and next_larger and best.k == scanned.k:
            best = best_fit([best, *self._drop_groups([next_larger])])
        return self._add_groups(best)

    def best_for_k(self, k: int) -> Fit:
        """The best fit with k groups. Some may stay empty, so its labels can have fewer."""
        searched = self._best_of_searches()
        if not self._fitter.can_fit(k):
            return next(self._run(jobs.merge_job, [(searched, k, self._seed())], [0]))
        ks = [k] * STARTS_FOR_GIVEN_K + [math.ceil(k * SPARE_GROUPS_FACTOR)]
        starts: list[RandomStart | Fit] = [*self._starts(ks, self._degree_models)]
        if searched.evidence > 0:
            starts += self._with_each_degree_model(searched)
        best = best_fit(self._fit_given_k(k, starts))
        if best.evidence < FIRM_EVIDENCE:
            others = self._starts([k], self._degree_models, self._other_assortativities)
            best = best_fit([best, *self._fit_given_k(k, others)])
        return best

    def _best_of_searches(self) -> Fit:
        """The best fit of the modularity search, over the resolutions that suit the network."""
        highest = max(self._fitter.ties.n / VERTICES_PER_RESOLUTION, 1)
        items = [(resolution, self._seed()) for resolution in RESOLUTIONS if resolution <= highest]
        return best_fit(self._run(jobs.search_job, items, [0] * len(items)))

    def _scan_k(self) -> tuple[Fit | None, Fit | None]:
        """Fit random starts at each k of K_RANGES, until more groups stop gaining.

        Returns the best fit, and the best one at the next k after it. Either is None if no such fit
        was made.
        """
        best = next_larger = None
        # A gain is counted for each degree model: one may stall while the other goes on to pass it.
        best_by_model, last_gain_k = [-math.inf for _ in self._degree_models], 0
        with contextlib.closing(self._fits_at_each_k(best_by_model)) as scan:
            for fits in scan:
                k = fits[0].k
                for fit in fits:
                    if fit.evidence > best_by_model[fit.degree_model]:
                        best_by_model[fit.degree_model], last_gain_k = fit.evidence, k
                best_at_k = best_fit(fits)
                if best is None or best_at_k.evidence > best.evidence:
                    best, next_larger = best_at_k, None
                elif next_larger is None:
                    next_larger = best_at_k
                if _scan_is_over(k, last_gain_k, best.evidence):
                    break
        return best, next_larger

    def _fits_at_each_k(self, best_by_model: list[float]) -> Generator[list[Fit], None, None]:
        """Yield, for each k in turn, a fit for each degree model that has not been given up.

        The caller keeps each model's best evidence up to date in ``best_by_model``.
        """
        for ks in K_RANGES:
            least = max(best_by_model) - max(MOST_LAG * max(best_by_model), FIRM_EVIDENCE)
            models = [model for model in self._degree_models if best_by_model[model] >= least]
            starts = self._starts([k for k in ks if k < self._fitter.ties.n], models)
            with contextlib.closing(self._fit_random_starts(starts)) as fits:
                while fits_at_k := list(itertools.islice(fits, len(models))):
                    yield fits_at_k

    def _add_groups(self, best: Fit) -> Fit:
        """Retry with one more group while the evidence improves.

        A spare group costs little. So if the known fit with one more group is far worse, it had a
        bad start and is worth repeating; if it is nearly as good, that k has had its chance.
        """
        while best.marginals is not None and best.k < K_RANGES[-1][-1]:
            k = best.k + 1
            known = self.evidence_by_count.get(k, -math.inf)
            if known > best.evidence - FIRM_EVIDENCE or not self._fitter.can_fit(k):
                break
            log_ratio = np.log(best.ratio)
            assortativity = tuple(log_ratio / (np.abs(log_ratio).max() or 1))
            (fit,) = self._fit_random_starts(
                self._starts([k], [best.degree_model], [assortativity])
            )
            if fit.evidence <= best.evidence:
                break
            best = fit
        return best

    def _starts(
        self,
        ks: Iterable[int],
        degree_models: Iterable[int],
        assortativities: Iterable[Assortativity] = (USUAL_ASSORTATIVITY,),
    ) -> list[RandomStart]:
        """A random start with its own seed for each combination whose k can be fitted."""
        return [
            RandomStart(k, model, self._seed(), assortativity)
            for k, model, assortativity in itertools.product(ks, degree_models, assortativities)
            if self._fitter.can_fit(k)
        ]

    def _with_each_degree_model(self, searched: Fit) -> list[Fit]:
        """Copies of a fit of the search, from which EM starts with each degree model."""
        return [searched._replace(degree_model=model) for model in self._degree_models]

    def _seed(self) -> int:
        return int(self._generator.integers(2**63))

    def _fit_random_starts(self, starts: list[RandomStart]) -> Generator[Fit, None, None]:
        return self._run(jobs.random_start_job, starts, [start.k for start in starts])

    def _fit_given_k(self, k: int, starts: Sequence[RandomStart | Fit]) -> Iterator[Fit]:
        ks = [k if isinstance(start, Fit) else start.k for start in starts]
        return self._run(jobs.given_k_job, [(start, k) for start in starts], ks)

    def _drop_groups(self, fits: list[Fit]) -> Iterator[Fit]:
        return self._run(jobs.drop_job, fits, [fit.k for fit in fits])

    def _run(self, job: jobs.Job, items: list[Any], ks: list[int]) -> Generator[Fit, None, None]:
        """Run a job on each item, record and report the evidence, and yield its best fit.

        ``ks`` has the most groups that each job propagates, which decides its memory.
        """
        known = self.evidence_by_count
        for together in jobs.split_by_memory(items, [self._fitter.bytes_for(k) for k in ks]):
            with contextlib.closing(self._stream(job, self._fitter, together)) as outcomes:
                for fit, tried in outcomes:
                    known.update({k: max(value, known.get(k, value)) for k, value in sorted(tried)})
                    self._report(max(known.values(), default=0.0))
                    yield fit


def _scan_is_over(k: int, last_gain_k: int, best_evidence: float) -> bool:
    """Whether the scan over the number of groups ends after this k."""
    stalled = k >= min(STALL_FACTOR * last_gain_k, last_gain_k + STALL_DISTANCE)
    if best_evidence > FIRM_EVIDENCE:
        return stalled and k >= LEAST_LAST_K
    return k >= LEAST_LAST_K_IF_UNSURE and (stalled or best_evidence <= 0)
