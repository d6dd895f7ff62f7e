"""Annealing among *camps*: a small, fixed number of communities, any of which a vertex may join.

Camps ignore the reach, and may stay empty. With so few, a table can hold every vertex's weight to
each (camp_annealer.pyx), which makes a sweep much quicker than one of local moving. An array
``camp`` holds each vertex's camp, or -1 for a vertex that takes no part and keeps its community.
"""

import math

import numpy as np

from ..._core.labels import compact
from ..._core.types import Indices
from ..levels.feasibility import is_within, possible_counts
from ..levels.level import Level
from ..moves.search import Search
from .camp_annealer import CampAnnealer
from .schedule import Schedule, start_schedule

# How many camps form from a random start. More were no better. Measured.
CAMPS = 8
# Their schedule. A cooler start leaves some seeds in poor local optima. Measured.
FORMING = Schedule(hottest=1.5, coldest=0.25, passes=0.6)
# Under a maximum size, there are this many times the camps that the vertices need. Judged.
SPARE_ROOM = 1.3
# There are never more camps than this, as each visit weighs them all. Measured.
MOST_CAMPS = 64
# The largest communities can serve as camps if they hold this share of the total degree. Measured.
NEEDED_SHARE = 0.8
# No more of them take part than are needed to hold this share. Measured.
WANTED_SHARE = 0.98
# This many empty camps are added to those, so that new communities can form. Judged.
SPARE_CAMPS = 2


def anneal_random_camps(search: Search, level: Level, start: Indices) -> Indices | None:
    """Put the free vertices in camps at random, and anneal. Fixed ones stay as in ``start``.

    None if a maximum size needs too many camps, or if the result breaks a limit.
    """
    vertices = level.vertices
    fewest = math.ceil(SPARE_ROOM * vertices.size.sum() / search.limits.max_size)
    most = possible_counts(vertices, start, search.limits)[1]
    count = int(min(max(CAMPS, fewest), most))
    if count > _most_camps(level):
        return None

    rng = np.random.default_rng(search.next_seed())
    camp = rng.integers(count, size=len(start), dtype=np.int32)
    # A vertex without an edge stays alone, unless a limit forces it to join others.
    if not search.limits.forces_merges:
        camp[level.degrees() == 0] = -1
    # The first communities of fixed vertices are camps, and any further ones take no part.
    fixed = vertices.fixed > 0
    fixed_label = compact(start[fixed])
    camp[fixed] = np.where(fixed_label < count, fixed_label, -1)
    return anneal_camps(search, level, start, camp, count, FORMING)


def largest_as_camps(level: Level, membership: Indices) -> Indices | None:
    """Make the communities with the highest total degree the camps, and return each vertex's.

    None if the communities are so many that the largest hold too little of the total degree.
    """
    degree = np.bincount(membership, level.degrees())
    largest = np.argsort(-degree, kind="stable")[: _most_camps(level) - SPARE_CAMPS]
    held, total = np.cumsum(degree[largest]), degree.sum()
    if held[-1] < NEEDED_SHARE * total:
        return None
    largest = largest[: np.searchsorted(held, WANTED_SHARE * total) + 1]
    camp = np.full(len(degree), -1, np.int32)
    camp[largest] = np.arange(len(largest))
    return camp[membership]


def anneal_camps(
    search: Search,
    level: Level,
    membership: Indices,
    camp: Indices,
    count: int,
    schedule: Schedule,
    attraction: bool = True,
) -> Indices | None:
    """Anneal among ``count`` camps, and return a new membership; None if that breaks a limit.

    A vertex in camp -1 keeps its community in ``membership``. Without ``attraction``, the null
    terms that attract are left out of the gain.
    """
    limits = search.limits
    annealer = CampAnnealer(search.problem, level, search.pulse, attraction)
    cooling = start_schedule(search, level, schedule)
    camp = annealer.anneal(search.next_seed(), camp, count, cooling, limits.max_size)
    annealed = compact(np.where(camp < 0, membership + count, camp))
    return annealed if is_within(level.vertices, annealed, limits) else None


def _most_camps(level: Level) -> int:
    """The most camps whose table, with a row of n for each, is about as large as the level."""
    return min(2 * CAMPS + 4 * level.n_edges // level.n, MOST_CAMPS)
