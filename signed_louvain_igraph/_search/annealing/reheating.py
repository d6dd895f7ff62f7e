"""Reheating: annealing that starts from the present communities, and not from a random state."""

import numpy as np

from ..._core.labels import compact
from ..._core.types import Indices
from ..levels.level import Level
from ..moves.search import Search
from .camps import SPARE_CAMPS, anneal_camps, largest_as_camps
from .reach_annealer import ReachAnnealer
from .schedule import Schedule, start_schedule

# For twice the camps, without attraction. More camps order at lower temperatures. Measured.
WITHOUT_ATTRACTION = Schedule(hottest=0.2, coldest=0.05, passes=1.0)
# For the same camps afterwards, with attraction, so that the needless ones dissolve. Judged.
WITH_ATTRACTION = Schedule(hottest=0.1, coldest=0.05, passes=0.3)


def reheat(search: Search, level: Level, membership: Indices, schedule: Schedule) -> Indices:
    """Return an annealed copy of the membership, which may score less.

    It anneals among camps, which is quicker, unless the communities are too many for that or the
    result breaks a limit.
    """
    membership = compact(membership)
    if (camp := largest_as_camps(level, membership)) is not None:
        count = camp.max() + 1 + _allowed_new_communities(search, membership, SPARE_CAMPS)
        annealed = anneal_camps(search, level, membership, camp, count, schedule)
        if annealed is not None:
            return annealed
    return anneal_within_reach(search, level, membership, schedule)


def anneal_within_reach(
    search: Search, level: Level, membership: Indices, schedule: Schedule
) -> Indices:
    """Return an annealed copy of the membership, made by moves that local moving allows too."""
    annealed = membership.copy()
    search.load(level, annealed)
    annealer = search.make_kernel(ReachAnnealer)
    annealer.anneal(search.next_seed(), start_schedule(search, level, schedule))
    return annealed


def try_more_camps(search: Search, membership: Indices, length: float) -> Indices:
    """Split each camp in two at random, and anneal without attraction; keep that if it is better.

    Where groups are marked mostly by their enemies, attraction makes the first camps absorb the
    others before those have formed, and no single vertex gains by leaving to found a new one.
    ``length`` multiplies the time spent on annealing.
    """
    level, membership = search.finest, compact(membership)
    if not search.problem.attracts or (camp := largest_as_camps(level, membership)) is None:
        return membership

    # Half of the free vertices of camp c go to the new camp c + count, for as many as are allowed.
    count = camp.max() + 1
    added = _allowed_new_communities(search, membership, count)
    chosen = np.random.default_rng(search.next_seed()).random(len(camp)) < 0.5
    may_leave = (camp >= 0) & (camp < added) & (level.vertices.fixed == 0)
    camp[chosen & may_leave] += count

    schedule = WITHOUT_ATTRACTION.times(length)
    split = anneal_camps(search, level, membership, camp, count + added, schedule, attraction=False)
    if split is None:
        return membership
    annealed = reheat(search, level, split, WITH_ATTRACTION)
    return annealed if search.is_better(level, annealed, membership) else membership


def _allowed_new_communities(search: Search, membership: Indices, wanted: int) -> int:
    """How many of the ``wanted`` new communities the settings allow."""
    room = search.limits.max_communities - (int(membership.max()) + 1)
    return int(min(wanted, room)) if search.settings.allow_empty else 0
