"""What an iteration of each method does, and how many are made by default."""

import numpy as np

from .._core.settings import Limits
from .._core.types import Indices
from .annealing.reheating import reheat, try_more_camps
from .annealing.schedule import Schedule
from .best import Best
from .connectivity import make_connected, make_distant_moves, needs_no_split
from .constraints.enforcement import enforce_limits
from .leiden import leiden
from .levels.feasibility import is_within, singletons_except_fixed, split_oversized
from .louvain import louvain
from .moves.search import Found, Search
from .starts import camp_starts, combine_starts

# The schedule of a further iteration. It starts about where communities dissolve. Measured.
REHEATING = Schedule(hottest=0.28, coldest=0.08, passes=3.0)
# A graph gets three iterations if a pass is no more work than the first of these, and time slices
# do up to the second. Measured.
SMALL_WORK, SMALL_SLICED_WORK = 1_500_000, 30_000_000
# A larger one gets two, or only one if its starts agree and it scores this share of the total
# weight, which for modularity is Q. Measured.
CLEAR_SCORE = 0.3


class LouvainIterations:
    """The iterations of "louvain": each is one pass of `louvain` over the last one's result.

    The constructor makes the first, and `step` each further one. ``best`` holds the result so far.
    ``start`` is the first partition that was within the limits, and no result is worse.
    """

    #: Whether `one_pass` leaves every community connected (connectivity.py).
    keeps_connected = False

    def __init__(self, search: Search, start: Indices) -> None:
        self._search = search
        if self._is_within_limits(start):
            self.start = Found(start, [])
            self.best = Best(search, self.start)
            self.best.offer(self._first_iteration(start))
        else:
            start = split_oversized(search.finest.vertices, start, search.limits)
            self.start = self._first_iteration(start)
            self.best = Best(search, self.start)

    def default_count(self) -> int:
        """The number of iterations for ``n_iterations=None``."""
        return 1

    def step(self) -> bool:
        """Make a further iteration. True if it improves the best."""
        return self.best.offer(self.one_pass(self.best.found.membership))

    def one_pass(self, membership: Indices) -> Found:
        """Go once up the levels, from this membership."""
        return louvain(self._search, self._search.finest, membership)

    def _first_iteration(self, start: Indices) -> Found:
        search = self._search
        if search.limits.forces_merges and not self._is_within_limits(start):
            # Which communities to give up shows only once they have formed freely.
            with search.with_rules(limits=Limits(search.limits.max_size)):
                start = self.one_pass(start).membership
            start = enforce_limits(search, start)
        return self.one_pass(start)

    def _is_within_limits(self, membership: Indices) -> bool:
        return is_within(self._search.finest.vertices, membership, self._search.limits)


class LeidenIterations(LouvainIterations):
    """The iterations of "leiden" and "anneal".

    The first makes a new partition (starts.py), or improves the one given by a pass. Each further
    one reheats a partition: in turns, the best so far and a new one. Of the result and the best so
    far, the worse may still be better in places, so the two are recombined.
    """

    def __init__(self, search: Search, start: Indices) -> None:
        # Like the start, it is numbered in order of first appearance, so equal partitions are equal
        # arrays.
        self._singletons = singletons_except_fixed(search.finest.vertices, start)
        self._has_start = not np.array_equal(start, self._singletons)
        # Splitting a given start's communities could lower its quality, so `one_pass` does not.
        # Without attraction, splitting loses nothing. Further iterations always split.
        split_may_lose = self._has_start and search.problem.attracts
        self.keeps_connected = not split_may_lose or needs_no_split(search, start)
        self._n_steps, self._starts_agree = 0, False
        super().__init__(search, start)

    def default_count(self) -> int:
        search = self._search
        # Limits take away the empty community, through which groups otherwise change sides, and
        # slices must change together. Both leave many poor optima.
        small = SMALL_SLICED_WORK if search.problem.has_slices else SMALL_WORK
        if search.limits.forces_merges or search.finest.pass_work <= small:
            return 3
        scores_well = self.best.score >= CLEAR_SCORE * search.problem.total_weight
        return 1 if self._starts_agree and scores_well else 2

    def step(self, length: float = 1) -> bool:
        """Make a further iteration, whose annealing is ``length`` times as long as usual.

        True if it improved the best before the recombination. That does not count, since on a large
        graph it gains a little every time, and the run would not end.
        """
        best, before = self.best, self.best.found
        origin = self._partition_to_reheat()
        if origin is not before:
            best.offer(origin)
        former, reheated = best.found, self._reheat_and_pass(origin.membership, length)
        worse = former if best.offer(reheated) else reheated
        has_improved = best.found is not before
        best.offer(self._recombine_with_best(worse.membership, length))
        return has_improved

    def one_pass(self, membership: Indices) -> Found:
        found = leiden(self._search, self._search.finest, membership)
        return self._finish(found) if self.keeps_connected else found

    def _first_iteration(self, start: Indices) -> Found:
        return super()._first_iteration(start) if self._has_start else self._new_partition()

    def _partition_to_reheat(self) -> Found:
        """The best so far in odd steps, and a new partition in even ones."""
        self._n_steps += 1
        # "leiden" stays near a start that it was given. "anneal" asks for the best at any price.
        stays_near = self._has_start and self._search.settings.method == "leiden"
        return self.best.found if stays_near or self._n_steps % 2 else self._new_partition()

    def _new_partition(self) -> Found:
        """Make a partition from singletons, within the limits and with connected communities."""
        search = self._search
        # Let communities form under the maximum size alone. They keep to the reach whatever the
        # settings, since at first attraction would pair distant vertices by chance.
        with search.with_rules(limits=Limits(search.limits.max_size), all_communities=False):
            found, self._starts_agree = combine_starts(search, self._singletons)

        # Meet the other limits: by merging communities, or by camps that form under the limits.
        if not self._is_within_limits(found.membership):
            merged = enforce_limits(search, found.membership)
            camps = camp_starts(search, search.finest, self._singletons)
            found = leiden(search, search.finest, max([merged, *camps], key=search.score))

        finished = self._finish(found)
        if search.is_better(search.finest, found.membership, finished.membership):
            return self._try_louvain(finished)
        return finished

    def _try_louvain(self, found: Found) -> Found:
        """The better of ``found`` and the paper's Louvain, with its communities made connected.

        On tree-like graphs, the communities that annealing finds lose much when they are split.
        Those of Louvain seldom need to be.
        """
        search = self._search
        with search.with_rules(allow_empty=False):
            paper = louvain(search, search.finest, self._singletons)
        choices = found, make_connected(search, paper), self._finish(paper)
        return max(choices, key=lambda choice: search.score(choice.membership))

    def _reheat_and_pass(self, membership: Indices, length: float) -> Found:
        search = self._search
        annealed = reheat(search, search.finest, membership, REHEATING.times(length))
        annealed = try_more_camps(search, annealed, length)
        return self._finish(leiden(search, search.finest, annealed, None, length))

    def _recombine_with_best(self, other: Indices, length: float) -> Found:
        search, membership = self._search, self.best.found.membership
        return self._finish(leiden(search, search.finest, membership, other, length))

    def _finish(self, found: Found) -> Found:
        """What follows a pass: moves at any distance, and then making the communities connected."""
        return make_connected(self._search, make_distant_moves(self._search, found))
