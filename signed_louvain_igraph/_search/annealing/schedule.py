"""Cooling schedules. Each step that anneals has its own, beside its code."""

import math
from typing import NamedTuple

from ..levels.level import Level
from ..moves.search import Search

# Over this last share of any schedule, the temperature goes on down to zero. Measured.
COLD_TAIL = 1 / 8


class Schedule(NamedTuple):
    """The temperatures between which an annealing cools before its `COLD_TAIL`, and its length.

    Temperatures have no unit: each vertex multiplies them by its noise level (metropolis.pyx).
    """

    hottest: float
    coldest: float
    # It lasts about as long as this many Leiden passes over the level, and at least one sweep.
    passes: float

    def times(self, length: float) -> "Schedule":
        """The same schedule, ``length`` times as long."""
        return self._replace(passes=length * self.passes)


def start_schedule(search: Search, level: Level, schedule: Schedule) -> dict[str, float]:
    """Add a schedule's work to the run's, and return it as the struct in metropolis.pxd."""
    work = math.ceil(schedule.passes * level.pass_work)
    search.work += work
    hottest, coldest, _ = schedule
    return {"hottest": hottest, "coldest": coldest, "work": work, "tail": COLD_TAIL}
