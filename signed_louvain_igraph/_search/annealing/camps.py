"""Annealing among *camps*: a few communities, any of which a vertex may join."""

import math

import numpy as np

from ..._core.labels import compact
from ..._core.types import Indices
from ..._kernels import tuning
from ..._kernels.camps import CampAnnealer
from ..._kernels.level import Level
from ..constraints.feasibility import is_within, possible_counts
from ..engines.search import Schedule, Search
from ..engines.stages import Stage


def formed_camps(search: Search, stage: Stage, start: Indices) -> Indices | None:
    """Deal the free vertices out to camps at random, and anneal. None if a size limit breaks."""
    vertices = stage.level.vertices
    fewest = math.ceil(tuning.SPARE_ROOM * vertices.size.sum() / search.limits.max_size)
    most = possible_counts(vertices, start, search.limits)[1]
    count = int(min(max(tuning.CAMPS, fewest), most))
    if count > _most_camps(stage.level):
        return None
    camp = np.random.default_rng(search.seed()).integers(count, size=len(start), dtype=np.int32)
    if not search.limits.forces_merges:
        camp[stage.level.degrees() == 0] = -1
    fixed = vertices.fixed > 0
    held = compact(start[fixed])
    camp[fixed] = np.where(held < count, held, -1)
    return annealed_camps(search, stage, start, camp, count, Schedule(*tuning.FORMING))


def largest_as_camps(level: Level, membership: Indices) -> Indices | None:
    """Each vertex's camp, if the largest communities become camps, and -1 in the others.

    None if communities are many: the largest that can be camps hold too few of the edges.
    """
    degree = np.bincount(membership, level.degrees())
    largest = np.argsort(-degree, kind="stable")[: _most_camps(level) - tuning.SPARE_CAMPS]
    held = np.cumsum(degree[largest])
    needed, wanted = np.multiply(tuning.CAMP_SHARES, degree.sum())
    if held[-1] < needed:
        return None
    largest = largest[: np.searchsorted(held, wanted) + 1]
    camp = np.full(len(degree), -1, np.int32)
    camp[largest] = np.arange(len(largest))
    return camp[membership]


def annealed_camps(
    search: Search,
    stage: Stage,
    membership: Indices,
    camp: Indices,
    count: int,
    schedule: Schedule,
    attraction: bool = True,
) -> Indices | None:
    """Anneal among ``count`` camps. A vertex in camp -1 keeps its community in ``membership``.

    None if the result breaks a limit.
    """
    level, limits = stage.level, search.limits
    annealer = CampAnnealer(search.problem, level, search.pulse, attraction)
    camp = annealer.anneal(
        search.seed(), camp, count, search.spend(stage, schedule), limits.max_size
    )
    annealed = compact(np.where(camp < 0, membership + count, camp))
    return annealed if is_within(level.vertices, annealed, limits) else None


def _most_camps(level: Level) -> int:
    """Keeps the table of vertices by camps about as large as the level itself."""
    return min(2 * tuning.CAMPS + 4 * level.n_edges // level.n, tuning.MOST_CAMPS)
