"""Which loops stay: the option `keep_diagonal`, and what happens without it.

`drops_loops` and `loops_with_weights` are the rule. `apply_loop_rule` applies it to a list of
edges, and matrix.py to a diagonal. An igraph.Graph that is used as it is passes through neither, so
`warn_of_loops` in graph_objects.py gives it the same warning.
"""

from collections.abc import Callable

import numpy as np

from ..._core.messages import Keyword, Message
from ..._core.remarks import advice, shown
from ..options import ReadOptions
from ..report import Report
from .diagonal import has_self_similarities
from .records import EdgeRecords, accept_missing, refuse_infinite

# A graph attribute: the loops were kept knowingly, so nobody need be warned of them again.
FINAL_LOOPS = "loops_are_final"
LOOPS_KEPT = advice(
    "every vertex has a loop, like the diagonal of a correlation matrix, which distorts the "
    "communities",
    Keyword("keep_diagonal", False),
    to="drop the loops",
)
_DIAGONAL_DROPPED = advice(
    "the diagonal holds self-similarities, and was dropped",
    Keyword("keep_diagonal", True),
    to="keep it",
)


def drops_loops(
    weights: np.ndarray,
    are_self_similarities: Callable[[], bool],
    options: ReadOptions,
    report: Report,
    *,
    keep_self_similarities: bool,
) -> bool:
    """Decide whether all the loops, which have these weights, are dropped.

    `keep_diagonal` decides if it is set. Otherwise only self-similarities go, with a notice; or,
    with `keep_self_similarities`, as for graph files and objects, they stay with a warning.
    """
    if options.keep_diagonal is not None:
        return not options.keep_diagonal
    if not are_self_similarities():
        return False
    if keep_self_similarities:
        report.warn(LOOPS_KEPT)
        return False
    could_be_kept = np.isfinite(weights).all()
    report.note(_DIAGONAL_DROPPED if could_be_kept else "the diagonal was dropped")
    return True


def loops_with_weights(
    weights: np.ndarray,
    describe: Callable[[int], str],
    options: ReadOptions,
    report: Report,
) -> np.ndarray:
    """Check the loops that are to stay, and return a mask of those that have a weight.

    As for any edge, an infinite weight is an error and NaN is missing. `describe` says what is
    wrong with the loop of a given index.
    """
    refuse_infinite(np.isinf(weights), lambda it: advise_dropping(describe(it), "the diagonal"))
    missing = np.isnan(weights)
    accept_missing(missing, describe, options, report)
    return ~missing


def apply_loop_rule(
    edges: EdgeRecords, options: ReadOptions, report: Report, *, keep_self_similarities: bool
) -> EdgeRecords:
    """Drop from a list of edges the loops that do not stay. Only loops may still lack a weight."""
    loops = np.flatnonzero(edges.sources == edges.targets)
    weights = edges.weights[loops]

    def describe(loop: int) -> str:
        name = edges.vertices["name"][edges.sources[loops[loop]]]
        return f"the loop of {shown(name)} has no finite weight"

    if drops_loops(
        weights,
        lambda: has_self_similarities(*edges.arrays, edges.directed),
        options,
        report,
        keep_self_similarities=keep_self_similarities,
    ):
        dropped = loops
        report.loops += len(loops)
        report.rows += len(loops)
    else:
        dropped = loops[~loops_with_weights(weights, describe, options, report)]
    if not len(dropped):
        return edges
    kept = np.ones(len(edges.weights), bool)
    kept[dropped] = False
    return edges.take(kept)


def needs_weight(sources: np.ndarray, targets: np.ndarray, options: ReadOptions) -> np.ndarray:
    """A mask of the edges whose weights must be valid: all but the loops that are sure to go."""
    return sources != targets if options.keep_diagonal is False else np.ones(len(sources), bool)


def row_needs_weight(is_loop: np.ndarray, n: int, options: ReadOptions) -> np.ndarray | bool:
    """As `needs_weight`, for the rows of a table, whose loops may also be dropped unasked.

    With a loop for each of the n vertices, the table is a matrix written as a list, and the
    diagonal of a matrix may hold anything.
    """
    has_diagonal = np.count_nonzero(is_loop) >= n and not options.keep_diagonal
    return ~is_loop if has_diagonal or options.keep_diagonal is False else True


def advise_dropping(cause: str, loops: str) -> Message:
    """Add the way out to the error for an infinite loop. `loops` is what the input calls them."""
    return advice(cause, Keyword("keep_diagonal", False), to=f"drop {loops}")
