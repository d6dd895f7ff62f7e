"""The best membership of a run so far."""

from collections.abc import Callable

from .._core.types import Indices
from .engines.search import Found, Search

# Is told the steps done, the steps planned if known, and the best membership so far.
StepListener = Callable[[int, int | None, Indices], None]


class Best:
    """Takes only what is better beyond rounding, so quality never falls and every run ends."""

    def __init__(self, search: Search, found: Found) -> None:
        self.search, self.found = search, found
        self._score: float | None = None

    @property
    def score(self) -> float:
        # Scoring reads every edge, and a single greedy pass can do without it.
        if self._score is None:
            self._score = self.search.score(self.found.membership)[0]
        return self._score

    def take(self, found: Found) -> None:
        """For a membership that is known to be preferable."""
        self.found, self._score = found, None

    def offer(self, found: Found) -> bool:
        score, rounding = self.search.score(found.membership)
        if score <= self.score + rounding:
            return False
        self.found, self._score = found, score
        return True
