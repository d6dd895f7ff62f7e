"""What an iteration of each method does, and how many are made by default."""

import numpy as np

from .._core.settings import Limits
from .._core.types import Indices
from .._kernels import tuning
from .annealing.reheating import in_more_camps, reheated
from .best import Best
from .connectivity import connected, needs_no_split, with_distant_moves
from .constraints.feasibility import is_within, only_fixed, split_oversized
from .constraints.meeting import within_limits
from .engines.search import Found, Schedule, Search, pass_work
from .leiden import leiden
from .louvain import louvain
from .starts import camp_starts, from_nothing


class Iterations:
    """The iterations of "louvain": each is one more pass over the last one's result.

    The first is made at once, and ``best`` holds the result so far. ``start`` is the first
    partition that was within the limits, and no result is worse.
    """

    #: Whether `improved` keeps the guarantee on communities. Challengers always do.
    keeps_connected = False

    def __init__(self, search: Search, start: Indices) -> None:
        self._search = search
        if self._is_within_limits(start):
            self.start = Found(start, [])
            self.best = Best(search, self.start)
            self.best.offer(self._first(start))
        else:
            start = split_oversized(search.finest.level.vertices, start, search.limits)
            self.start = self._first(start)
            self.best = Best(search, self.start)

    def default_count(self) -> int:
        return 1

    def step(self) -> bool:
        """Make a further iteration. True if it improves the best."""
        return self.best.offer(self.improved(self.best.found.membership))

    def improved(self, membership: Indices) -> Found:
        """The result of one pass."""
        return louvain(self._search, self._search.finest, membership)

    def _first(self, start: Indices) -> Found:
        search = self._search
        if search.limits.forces_merges and not self._is_within_limits(start):
            # Which communities to give up shows only once they have formed freely.
            with search.obeying(limits=Limits(search.limits.max_size)):
                start = self.improved(start).membership
            start = within_limits(search, start)
        return self.improved(start)

    def _is_within_limits(self, membership: Indices) -> bool:
        return is_within(self._search.finest.level.vertices, membership, self._search.limits)


class LeidenIterations(Iterations):
    """The iterations of "leiden" and "anneal".

    The first makes a partition from nothing, or improves the one given. Each of the others makes a
    challenger by annealing: in turns, from the best so far and from a new partition. The loser of
    the contest may still be better in places, so it is recombined with the winner.
    """

    def __init__(self, search: Search, start: Indices) -> None:
        # Singletons, but for the fixed vertices. Like the start, it is numbered in order of first
        # appearance, so equal partitions are equal arrays.
        self._alone = only_fixed(search.finest.level.vertices, start)
        self._has_start = not np.array_equal(start, self._alone)
        # Without attraction, splitting loses nothing, so any start may be held to the guarantee.
        splits_freely = not (self._has_start and search.problem.attracts)
        self.keeps_connected = splits_freely or needs_no_split(search, start)
        self._challengers, self._is_clear = 0, False
        super().__init__(search, start)

    def default_count(self) -> int:
        search = self._search
        # Limits take away the empty community, through which groups otherwise change sides, and
        # slices must change together. Both leave many poor optima.
        small = tuning.SMALL_SLICED_WORK if search.problem.has_slices else tuning.SMALL_WORK
        if search.limits.forces_merges or pass_work(search.finest.level) <= small:
            return 3
        scores_well = self.best.score >= tuning.CLEAR_SCORE * search.problem.total_weight
        return 1 if self._is_clear and scores_well else 2

    def step(self, length: float = 1) -> bool:
        """Make a further iteration, whose annealing is ``length`` times as long as usual.

        True if the challenger won. On a large graph, recombination gains a little without end.
        """
        best, before = self.best, self.best.found
        origin = self._origin()
        best.offer(origin)
        holder, challenger = best.found, self._reheated(origin.membership, length)
        loser = holder if best.offer(challenger) else challenger
        has_won = best.found is not before
        best.offer(self._recombined(loser.membership, length))
        return has_won

    def improved(self, membership: Indices) -> Found:
        found = leiden(self._search, self._search.finest, membership)
        return self._finished(found) if self.keeps_connected else found

    def _first(self, start: Indices) -> Found:
        return super()._first(start) if self._has_start else self._from_nothing()

    def _origin(self) -> Found:
        """What the next challenger is annealed from."""
        self._challengers += 1
        # A given start is one to stay near, unless "anneal" asks for the best at any price.
        stays_near = self._has_start and self._search.settings.method == "leiden"
        return self.best.found if stays_near or self._challengers % 2 else self._from_nothing()

    def _from_nothing(self) -> Found:
        search = self._search
        # Within the reach in any case: at first, attraction would pair distant vertices by chance.
        with search.obeying(limits=Limits(search.limits.max_size), anywhere=False):
            found, self._is_clear = from_nothing(search, self._alone)
        if not self._is_within_limits(found.membership):
            merged = within_limits(search, found.membership)
            camps = camp_starts(search, search.finest, self._alone)
            found = leiden(search, search.finest, max([merged, *camps], key=search.score))
        finished = self._finished(found)
        if search.is_better(search.finest, found.membership, finished.membership):
            return self._better_of_louvain_and(finished)
        return finished

    def _better_of_louvain_and(self, found: Found) -> Found:
        """Try the paper's Louvain too, whose communities seldom need to be split.

        On tree-like graphs, those that annealing finds lose much by it.
        """
        search = self._search
        with search.obeying(allow_empty=False):
            paper = louvain(search, search.finest, self._alone)
        choices = found, connected(search, paper), self._finished(paper)
        return max(choices, key=lambda choice: search.score(choice.membership))

    def _reheated(self, membership: Indices, length: float) -> Found:
        search, schedule = self._search, Schedule(*tuning.REHEATING).times(length)
        annealed = reheated(search, search.finest, membership, schedule)
        annealed = in_more_camps(search, annealed, length)
        return self._finished(leiden(search, search.finest, annealed, None, length))

    def _recombined(self, rival: Indices, length: float) -> Found:
        search, membership = self._search, self.best.found.membership
        return self._finished(leiden(search, search.finest, membership, rival, length))

    def _finished(self, found: Found) -> Found:
        return connected(self._search, with_distant_moves(self._search, found))
