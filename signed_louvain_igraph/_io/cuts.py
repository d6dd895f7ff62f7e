"""Which edges of a weighted network are strong or significant enough to keep.

edges/cleaning.py applies the cuts through `Cuts.kept`. correlation/graph.py never holds all pairs
at once, so it applies `min_weight` and `density` itself, a block at a time.
"""

from dataclasses import dataclass

import numpy as np

from .._core.checks import real_number
from .._core.messages import Keyword, Message


@dataclass(frozen=True)
class Cuts:
    """An edge stays if it passes every cut that is set. Both signs are cut alike."""

    # The least absolute weight.
    min_weight: float | None = None
    # The largest share of all pairs of vertices that have an edge; the strongest stay.
    density: float | None = None
    # The largest p-value.
    max_p: float | None = None

    def __post_init__(self) -> None:
        for name, most in (("min_weight", np.inf), ("density", 1), ("max_p", 1)):
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, real_number(name, value, 0, most))

    def __bool__(self) -> bool:
        """Whether any cut is set."""
        return (self.min_weight, self.density, self.max_p) != (None, None, None)

    def most_edges(self, n: int, directed: bool) -> int:
        """How many edges, loops aside, `density` allows among `n` vertices."""
        pairs = n * (n - 1) // (1 if directed else 2)
        return pairs if self.density is None else int(self.density * pairs + 0.5)

    def kept(
        self,
        n: int,
        directed: bool,
        sources: np.ndarray,
        targets: np.ndarray,
        weights: np.ndarray,
        p_values: np.ndarray | None = None,
    ) -> np.ndarray:
        """A mask of the edges that stay. A loop joins no pair, so `density` leaves it alone."""
        strength = np.abs(weights)
        kept = strength >= (self.min_weight or 0)
        if self.max_p is not None:
            kept &= _check_p_values(p_values) <= self.max_p
        if self.density is not None:
            candidates = np.flatnonzero(kept & (sources != targets))
            kept[candidates] = strongest(strength[candidates], self.most_edges(n, directed))
        return kept


def strongest(strength: np.ndarray, count: int) -> np.ndarray:
    """A mask of the ``count`` largest values. Of equal ones, the earlier stay."""
    if not 0 < count < len(strength):
        return np.full(len(strength), count > 0)
    least = np.partition(strength, -count)[-count]
    kept = strength > least
    kept[np.flatnonzero(strength == least)[: count - np.count_nonzero(kept)]] = True
    return kept


def _check_p_values(p_values: np.ndarray | None) -> np.ndarray:
    """Fail unless there are p-values, from 0 to 1. NaN is allowed, and passes no cut."""
    if p_values is None:
        raise ValueError(Message(Keyword("max_p"), " needs ", Keyword("p_values")))
    if (wrong := (p_values < 0) | (p_values > 1)).any():
        raise ValueError(
            Message(Keyword("p_values"), f" must lie from 0 to 1, got {p_values[wrong][0]:g}")
        )
    return p_values
