"""The best membership of a run so far."""

from collections.abc import Callable

from .._core.types import Indices
from .moves.search import Found, Search

# Is told the steps done, the steps planned if known, and the best membership so far.
StepListener = Callable[[int, int | None, Indices], None]


class Best:
    """Holds the best membership so far, and its score."""

    def __init__(self, search: Search, found: Found) -> None:
        self.search, self.found = search, found
        self._score: float | None = None

    @property
    def score(self) -> float:
        """The `Search.score` of the best. It reads every edge, so it is computed only on demand."""
        if self._score is None:
            self._score = self.search.score(self.found.membership)[0]
        return self._score

    def offer(self, found: Found) -> bool:
        """Keep ``found`` if it is better, and return whether it is.

        It must be better by more than the rounding, so quality never falls and every run ends.
        """
        score, rounding = self.search.score(found.membership)
        if score <= self.score + rounding:
            return False
        self.found, self._score = found, score
        return True

    def take(self, found: Found) -> None:
        """Keep ``found`` without a comparison, as the caller knows it to be preferable."""
        self.found, self._score = found, None
