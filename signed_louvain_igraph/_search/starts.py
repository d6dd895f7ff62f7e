"""A partition from nothing: two starts that fail on different graphs, recombined.

Greedy merges find many small communities well. Where a few large ones overlap, they commit to sides
before any vertex has seen the whole picture. Camps that form slowly from disorder find those sides,
but cut through small communities. A Leiden pass over both takes the best of each.
"""

import functools

import numpy as np

from .._core.labels import coarsen, overlay
from .._core.types import Indices
from .._kernels import tuning
from .annealing.camps import formed_camps
from .constraints.feasibility import only_fixed
from .engines.search import Found, Search, singletons
from .engines.stages import Stage
from .leiden import leiden
from .louvain import louvain


def from_nothing(search: Search, start: Indices) -> tuple[Found, bool]:
    """A new partition, and whether it is *clear*: close to camps that formed twice.

    It owes ``start`` only the communities of the fixed vertices.
    """
    stage, leader, start = _without_followers(search, search.finest, start, tuning.LEAF_DEGREE)
    camps = camp_starts(search, stage, start)
    agreed = len(camps) > 1 and _agreement(stage, *camps[:2]) >= tuning.CAMPS_AGREE
    greedy = greedy_start(search, stage, start, camps[0] if agreed else None)
    rival = functools.reduce(overlay, camps, greedy.membership)
    found = leiden(search, stage, camps[0] if camps else greedy.membership, rival)
    if search.is_better(stage, greedy.membership, found.membership):
        found = greedy
    is_clear = agreed and _agreement(stage, camps[0], found.membership) >= tuning.CLEAR_AGREEMENT
    return Found(found.membership[leader], [leader, *found.groups]), is_clear


def camp_starts(search: Search, stage: Stage, start: Indices) -> list[Indices]:
    """Camps that formed independently, the best first. None are given that break a limit."""
    stage, leader, start = _without_followers(search, stage, start, tuning.FOLLOWER_DEGREE)
    formed = (formed_camps(search, stage, start) for _ in range(tuning.CAMP_STARTS))
    kept = [camps for camps in formed if camps is not None]
    kept.sort(key=lambda camps: search.score(camps, stage), reverse=True)
    return [camps[leader] for camps in kept]


def greedy_start(search: Search, stage: Stage, start: Indices, camps: Indices | None) -> Found:
    """The result of Louvain. Beside ``camps`` that can be trusted, a rough one will do.

    If even the rough one beats those, it is redone from its first level, to the end of each.
    """
    if camps is None:
        # Among enemies, a community grows by attracting the vertices two hops away.
        move = functools.partial(search.move, wakes_far=search.problem.attracts)
        found = louvain(search, stage, start, move)
    else:
        move = functools.partial(search.move, few=tuning.FEW_MOVES)
        found = louvain(search, stage, start, move)
        if not (found.groups and search.is_better(stage, found.membership, camps)):
            return found
        found = louvain(search, stage, found.groups[0], search.move)
    search.move(stage, found.membership)
    return found


def _agreement(stage: Stage, first: Indices, second: Indices) -> float:
    """The adjusted Rand index of two memberships, with each vertex weighted by its degree."""
    degree = stage.level.degrees().astype(float)
    both, one, other = (
        float(np.square(np.bincount(labels, degree)).sum())
        for labels in (overlay(first, second), first, second)
    )
    by_chance = one * other / max(degree.sum() ** 2, 1)
    return 1.0 if one == other == both else (both - by_chance) / ((one + other) / 2 - by_chance)


def _without_followers(
    search: Search, stage: Stage, start: Indices, max_degree: int
) -> tuple[Stage, Indices, Indices]:
    """The level on which each vertex up to that degree has joined the best one in its reach.

    It is quicker, and on it a hub is not pinned by its leaves. Returns the level, the map from old
    vertices to new, and a start on it in which only fixed vertices share labels.
    """
    leader, count = search.refine(stage, None, max_degree)
    fixed = np.flatnonzero(stage.level.vertices.fixed)
    if count > tuning.SHRINKAGE * stage.level.n:
        leader, count = singletons(stage), stage.level.n
    else:
        stage = search.contract(stage, leader, count)
    start = only_fixed(stage.level.vertices, coarsen(start[fixed], leader[fixed], count))
    return stage, leader, start
