"""The guarantee that every community is connected within the reach.

Start from single vertices, and join two *pieces* of one community whenever they are within the hops
on the graph contracted by the present pieces. A community is connected if it ends as one piece.
A path keeps to one segment of the rows (engines/problem.py): one sign of one layer, as in a move.
Contraction only shortens paths, so the order of the joins does not matter. docs/method.md lists
what lifts the guarantee.

Moves within the reach do not ensure that: a vertex that leaves may have been the link between
others, of its own community or of an enemy's. So each result is checked, and mended.
"""

from functools import partial

from .._core.labels import coarsen
from .._core.types import Indices
from .._kernels.pieces import join_within_reach
from .._kernels.rows import renumber
from .engines.search import Found, Search, singletons
from .engines.stages import NativeStage, Stage
from .louvain import louvain


def with_distant_moves(search: Search, found: Found) -> Found:
    """Move single vertices to better communities at any distance, for `connected` to check.

    Once the pieces are contracted, many communities are in reach that no walk from the vertex met.
    """
    moved = found.membership.copy()
    with search.obeying(anywhere=True):
        search.move(search.finest, moved)
    return Found(moved, found.groups)


def connected(search: Search, found: Found) -> Found:
    """Split the communities into their pieces, and merge those within the reach where it gains."""
    if (broken := _pieces(search, found.membership)) is None:
        return found
    piece, stage = broken
    # A merge within the reach makes one piece of two, so the result needs no second check.
    merged = louvain(search, stage, singletons(stage), partial(search.settle, merge_only=True))
    return Found(merged.membership[piece], found.groups)


def needs_no_split(search: Search, membership: Indices) -> bool:
    """Whether `connected` would leave the communities as they are.

    That is always so where the guarantee is lifted, and without attraction it asks more.
    """
    return _pieces(search, membership) is None


def _pieces(search: Search, membership: Indices) -> tuple[Indices, Stage] | None:
    """Each vertex's piece, and the level of the pieces; None if no community needs to be split."""
    attracts = search.problem.attracts
    if search.limits.forces_merges or (search.settings.all_communities and attracts):
        return None
    # Without attraction, only positive edges hold a community together. Splitting it where there
    # are none loses nothing, and keeps groups apart that share only an enemy.
    hops = search.problem.hops if attracts else None
    membership, count = renumber(membership)
    stage: Stage = NativeStage(search.finest.level)
    piece = singletons(stage)
    while True:
        group, n_groups = renumber(join_within_reach(stage.level, hops, membership, search.pulse))
        if n_groups == count:
            return None
        if n_groups == stage.level.n:
            return piece, stage
        piece, membership = group[piece], coarsen(membership, group, n_groups)
        stage = search.contract(stage, group, n_groups)
