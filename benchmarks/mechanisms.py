"""The optional mechanisms of the search, each with a switch that turns it off.

ablation.py measures what each is worth, and tests/search/test_quality_floors.py has a floor for it.
"""

from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import partial
from typing import Any
from unittest.mock import patch

from signed_louvain_igraph._core.settings import Limits
from signed_louvain_igraph._search import anneal_method, connectivity, iterations, leiden, starts
from signed_louvain_igraph._search.annealing import (
    camp_annealer,
    reach_annealer,
    reheating,
    schedule,
)
from signed_louvain_igraph._search.constraints import enforcement
from signed_louvain_igraph._search.iterations import LeidenIterations
from signed_louvain_igraph._search.levels import thresholds
from signed_louvain_igraph._search.moves import reach, refinement
from signed_louvain_igraph._search.moves.search import Found

# Gives a context in which one mechanism is off.
Switch = Callable[[], AbstractContextManager[Any]]
# A threshold that nothing reaches.
NEVER = 2**31 - 1


def replaced(owner: object, name: str, value: object) -> Switch:
    """Replace a constant or a function. ``owner`` must be the module or class that reads it."""
    return partial(patch.object, owner, name, value)


def returns_argument(position: int) -> Callable[..., Any]:
    """A step that does nothing: it returns its argument at that position."""
    return lambda *arguments: arguments[position]


def _no_louvain(_search: Any, _level: Any, start: Any, *_others: Any, **_named: Any) -> Found:
    return Found(start, [])


def _the_best(self: LeidenIterations, *_arguments: Any) -> Found:
    return self.best.found


def iterations_cut(usual: int, fewer: int) -> Switch:
    """Make ``fewer`` iterations wherever the default would be ``usual``."""
    count = LeidenIterations.default_count
    return replaced(
        LeidenIterations,
        "default_count",
        lambda self: fewer if count(self) == usual else count(self),
    )


# These are there for a better partition.
FOR_QUALITY: dict[str, Switch] = {
    "camp start": replaced(starts, "CAMP_STARTS", 0),
    "greedy start": replaced(starts, "greedy_start", _no_louvain),
    "thorough greedy start": replaced(starts, "CAMPS_AGREE", -1),
    "leaves join first": replaced(starts, "LEAF_DEGREE", 0),
    "low degrees join first": replaced(starts, "LOW_DEGREE", 0),
    "noise in refinement": replaced(refinement, "REFINEMENT_NOISE", 0),
    "annealed coarse levels": replaced(leiden, "reheat", returns_argument(2)),
    "distant moves": replaced(iterations, "make_distant_moves", returns_argument(1)),
    "merges of pieces": replaced(connectivity, "louvain", _no_louvain),
    "Louvain for trees": replaced(LeidenIterations, "_try_louvain", returns_argument(1)),
    "second iteration": iterations_cut(2, 1),
    "third iteration": iterations_cut(3, 2),
    "further new partitions": replaced(LeidenIterations, "_partition_to_reheat", _the_best),
    "reheating": replaced(iterations, "reheat", returns_argument(2)),
    "more camps": replaced(iterations, "try_more_camps", returns_argument(1)),
    "recombination": replaced(LeidenIterations, "_recombine_with_best", _the_best),
    "reheating among camps": replaced(reheating, "largest_as_camps", lambda *_: None),
    "cold tail": replaced(schedule, "COLD_TAIL", 1e-9),
    "resting vertices": replaced(reach_annealer, "REST_RATE", 0),
    "longer iterations": replaced(anneal_method, "LENGTH_GROWTH", 1),
    "growth to minimum size": replaced(enforcement, "grow_to_minimum", returns_argument(1)),
    "swaps": replaced(Limits, "bounds_sizes", False),
    "dense table": replaced(camp_annealer, "DENSE_SHARE", NEVER),
}

# These save work.
FOR_SPEED: dict[str, Switch] = {
    "second camp start": replaced(starts, "CAMP_STARTS", 1),
    "rough Louvain": replaced(starts, "ROUGH_STOP_SHARE", 0),
    "skipped refinement": replaced(leiden, "LEAST_MERGED", 1e-9),
    "one iteration if clear": replaced(iterations, "CLEAR_SCORE", NEVER),
    "sampled hubs": replaced(reach, "HUB_DEGREE", NEVER),
}

# These save time through the cache and threads, which no count of steps shows.
FOR_HARDWARE: dict[str, Switch] = {
    "batches": replaced(thresholds, "BATCHED_ENTRIES", NEVER),
    "runs and prefetching": replaced(thresholds, "CACHED_VERTICES", NEVER),
}
