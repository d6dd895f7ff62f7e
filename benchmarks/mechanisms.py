"""The optional mechanisms of the search, each with a switch that turns it off.

ablation.py measures what each is worth, and tests/search/test_quality_floors.py has a floor for it.
"""

from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import partial
from typing import Any
from unittest.mock import patch

from signed_louvain_igraph._core.settings import Limits
from signed_louvain_igraph._kernels import tuning
from signed_louvain_igraph._search import connectivity, iterations, leiden, starts
from signed_louvain_igraph._search.annealing import reheating
from signed_louvain_igraph._search.constraints import meeting
from signed_louvain_igraph._search.engines.search import Found
from signed_louvain_igraph._search.iterations import LeidenIterations

Switch = Callable[[], AbstractContextManager[Any]]
NEVER = 2**31 - 1


def replaced(owner: object, name: str, stand_in: object) -> Switch:
    return partial(patch.object, owner, name, stand_in)


def tuned(**values: object) -> Switch:
    return partial(patch.multiple, tuning, **values)


def passes_on(position: int) -> Callable[..., Any]:
    """A step that does nothing: it returns its argument at that position."""
    return lambda *arguments: arguments[position]


def _no_louvain(_search: Any, _stage: Any, start: Any, *_others: Any, **_named: Any) -> Found:
    return Found(start, [])


def _the_best(self: LeidenIterations, *_arguments: Any) -> Found:
    return self.best.found


def iterations_cut(usual: int, fewer: int) -> Switch:
    count = LeidenIterations.default_count
    return replaced(
        LeidenIterations,
        "default_count",
        lambda self: fewer if count(self) == usual else count(self),
    )


# These are there for a better partition.
FOR_QUALITY: dict[str, Switch] = {
    "camp start": tuned(CAMP_STARTS=0),
    "greedy start": replaced(starts, "greedy_start", _no_louvain),
    "thorough greedy start": tuned(CAMPS_AGREE=-1),
    "leaves join first": tuned(LEAF_DEGREE=0),
    "followers": tuned(FOLLOWER_DEGREE=0),
    "noise in refinement": tuned(REFINEMENT_NOISE=0),
    "annealed coarse levels": replaced(leiden, "reheated", passes_on(2)),
    "distant moves": replaced(iterations, "with_distant_moves", passes_on(1)),
    "merges of pieces": replaced(connectivity, "louvain", _no_louvain),
    "Louvain for trees": replaced(LeidenIterations, "_better_of_louvain_and", passes_on(1)),
    "second iteration": iterations_cut(2, 1),
    "third iteration": iterations_cut(3, 2),
    "new partitions in rounds": replaced(LeidenIterations, "_origin", _the_best),
    "reheating": replaced(iterations, "reheated", passes_on(2)),
    "more camps": replaced(iterations, "in_more_camps", passes_on(1)),
    "recombination": replaced(LeidenIterations, "_recombined", _the_best),
    "reheating among camps": replaced(reheating, "largest_as_camps", lambda *_: None),
    "cold tail": tuned(COLD_TAIL=1e-9),
    "resting vertices": tuned(REST=0),
    "growing rounds": tuned(ROUND_GROWTH=1),
    "ripening": replaced(meeting, "ripened", passes_on(1)),
    "exchanges": replaced(Limits, "bounds_sizes", False),
    "dense table": tuned(DENSE_SHARE=NEVER),
}

# These save work.
FOR_SPEED: dict[str, Switch] = {
    "second camp start": tuned(CAMP_STARTS=1),
    "rough Louvain": tuned(FEW_MOVES=0),
    "skipped refinement": tuned(LEAST_MERGED=1e-9),
    "one iteration if clear": tuned(CLEAR_SCORE=NEVER),
    "sampled hubs": tuned(HUB_DEGREE=NEVER),
}

# These save time through the cache and threads, which no count of steps shows.
FOR_HARDWARE: dict[str, Switch] = {
    "batches": tuned(BATCHED_ENTRIES=NEVER),
    "runs and prefetching": tuned(CACHED_VERTICES=NEVER),
}
