"""Annealing that starts from the present communities."""

import numpy as np

from ..._core.labels import compact
from ..._core.types import Indices
from ..._kernels import tuning
from ..engines.search import Schedule, Search
from ..engines.stages import Stage
from .camps import annealed_camps, largest_as_camps


def reheated(search: Search, stage: Stage, membership: Indices, schedule: Schedule) -> Indices:
    """An annealed copy: among camps, which is quicker, unless they are too many or break limits."""
    membership = compact(membership)
    if (camp := largest_as_camps(stage.level, membership)) is not None:
        count = camp.max() + 1 + _room_for(search, membership, tuning.SPARE_CAMPS)
        annealed = annealed_camps(search, stage, membership, camp, count, schedule)
        if annealed is not None:
            return annealed
    return search.anneal(stage, membership, schedule)


def in_more_camps(search: Search, membership: Indices, length: float) -> Indices:
    """Split each camp in two at random, and anneal without attraction; keep that if it is better.

    Where groups are marked mostly by their enemies, attraction makes the first camps swallow the
    others before those have formed, and no single vertex can leave to found a new one.
    """
    stage, membership = search.finest, compact(membership)
    if not search.problem.attracts or (camp := largest_as_camps(stage.level, membership)) is None:
        return membership
    count = camp.max() + 1
    added = _room_for(search, membership, count)
    chosen = np.random.default_rng(search.seed()).random(len(camp)) < 0.5
    camp[chosen & (camp >= 0) & (camp < added) & (stage.level.vertices.fixed == 0)] += count
    schedule = Schedule(*tuning.SPREADING).times(length)
    spread = annealed_camps(search, stage, membership, camp, count + added, schedule, False)
    if spread is None:
        return membership
    condensed = reheated(search, stage, spread, Schedule(*tuning.CONDENSING))
    return condensed if search.is_better(stage, condensed, membership) else membership


def _room_for(search: Search, membership: Indices, wanted: int) -> int:
    """How many of the wanted new communities the settings allow."""
    room = search.limits.max_communities - (membership.max() + 1)
    return int(min(wanted, room)) if search.settings.allow_empty else 0
