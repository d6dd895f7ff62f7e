"""Makes a first partition from two kinds of start, which fail on different graphs.

Louvain's greedy merges find many small communities well. Where a few large ones overlap, it commits
to sides before any vertex has seen the whole picture. Annealing from a random state among a few
camps (annealing/camps.py) finds those sides, but cuts through small communities. A Leiden pass
recombines the two, and takes the best of each.
"""

import functools

import numpy as np

from .._core.labels import coarsen, overlay
from .._core.types import Indices
from .annealing.camps import anneal_random_camps
from .leiden import leiden
from .levels.feasibility import singletons_except_fixed
from .levels.level import Level
from .louvain import louvain
from .moves.search import Found, Search

# Vertices up to this degree are merged into another before both kinds of start. A higher one costs
# the greedy start quality. Measured.
LEAF_DEGREE = 2
# Those up to this degree are merged before the camps form. Measured.
LOW_DEGREE = 8
# Such merges are worth a contraction if they leave at most this share of the vertices. Judged.
CONTRACTED_SHARE = 0.9
# How many times camps form from a random state. More were no better. Measured.
CAMP_STARTS = 2
# Two camp starts agree from this adjusted Rand index. Where camps fail, it is near 0.05. Measured.
CAMPS_AGREE = 0.3
# The recombined result agrees with the best camps from this index. Measured.
RESULT_AGREES = 0.5
# A rough Louvain leaves a level once a sweep moves at most this share of the vertices. Measured.
ROUGH_STOP_SHARE = 0.25


def combine_starts(search: Search, start: Indices) -> tuple[Found, bool]:
    """Make both kinds of start, and recombine them. ``start`` only places the fixed vertices.

    Also returns whether the starts agree: the camp starts with each other, and with the result.
    """
    level, group, start = _merge_low_degrees(search, search.finest, start, LEAF_DEGREE)
    camps = camp_starts(search, level, start)
    camps_agree = len(camps) > 1 and _adjusted_rand(level, *camps[:2]) >= CAMPS_AGREE
    greedy = greedy_start(search, level, start, camps[0] if camps_agree else None)

    # The pass begins from the best camps, and its parts lie inside the communities of every start.
    overlaps = functools.reduce(overlay, camps, greedy.membership)
    found = leiden(search, level, camps[0] if camps else greedy.membership, overlaps)
    if search.is_better(level, greedy.membership, found.membership):
        found = greedy

    all_agree = camps_agree and _adjusted_rand(level, camps[0], found.membership) >= RESULT_AGREES
    return Found(found.membership[group], [group, *found.groups]), all_agree


def camp_starts(search: Search, level: Level, start: Indices) -> list[Indices]:
    """Memberships annealed from random camps, the best first, less those that break a limit."""
    level, group, start = _merge_low_degrees(search, level, start, LOW_DEGREE)
    formed = (anneal_random_camps(search, level, start) for _ in range(CAMP_STARTS))
    kept = [camps for camps in formed if camps is not None]
    kept.sort(key=lambda camps: search.score(camps, level), reverse=True)
    return [camps[group] for camps in kept]


def greedy_start(search: Search, level: Level, start: Indices, camps: Indices | None) -> Found:
    """Run Louvain with fast local moving.

    ``camps`` is a camp start that can be trusted, if there is one. A rough Louvain is then enough
    to show whether greedy merges beat it, and only if they do is Louvain run thoroughly.
    """
    if camps is None:
        # Among enemies, a community grows by attracting the vertices two hops away.
        thorough = functools.partial(search.move_fast, wakes_far=search.problem.attracts)
        found = louvain(search, level, start, thorough)
    else:
        rough = functools.partial(search.move_fast, stop_share=ROUGH_STOP_SHARE)
        found = louvain(search, level, start, rough)
        if not (found.groups and search.is_better(level, found.membership, camps)):
            return found
        # Go on from the communities that the rough run had after its first move phase.
        found = louvain(search, level, found.groups[0], search.move_fast)
    search.move_fast(level, found.membership)
    return found


def _adjusted_rand(level: Level, first: Indices, second: Indices) -> float:
    """The adjusted Rand index of two memberships, with each vertex weighted by its degree."""
    degree = level.degrees().astype(float)
    # The weight of the pairs that are together in both, in the first, and in the second.
    both, one, other = (
        float(np.square(np.bincount(labels, degree)).sum())
        for labels in (overlay(first, second), first, second)
    )
    by_chance = one * other / max(degree.sum() ** 2, 1)
    return 1.0 if one == other == both else (both - by_chance) / ((one + other) / 2 - by_chance)


def _merge_low_degrees(
    search: Search, level: Level, start: Indices, max_degree: int
) -> tuple[Level, Indices, Indices]:
    """Let each vertex up to ``max_degree`` join one in its reach if that gains, and contract.

    The smaller level is quicker, and on it a hub's leaves move with it instead of holding it back.
    Returns that level, the new vertex of each old one, and a start on it in which only fixed
    vertices share a community.
    """
    group, count = search.refine(level, None, max_degree)
    fixed = np.flatnonzero(level.vertices.fixed)
    if count > CONTRACTED_SHARE * level.n:
        group, count = level.singletons(), level.n
    else:
        level = search.contract(level, group, count)
    start = singletons_except_fixed(level.vertices, coarsen(start[fixed], group[fixed], count))
    return level, group, start
