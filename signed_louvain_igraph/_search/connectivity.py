"""Keeps the guarantee that every community is connected within the reach.

Start from single vertices, and join two *pieces* of one community whenever they are within the hops
on the graph contracted by the present pieces. A community is connected if it ends as one piece.
A path keeps to one segment of the rows (levels/level.py): one sign of one layer, as in a move.
Contraction only shortens paths, so the order of the joins does not matter. docs/method.md lists
the settings that lift the guarantee.

Moves within the reach do not keep communities connected: a vertex that leaves may have been the
link between others, of its own community or of an enemy's. So each result is checked and split.
"""

from functools import partial

from .._core.labels import coarsen
from .._core.renumbering import renumber
from .._core.types import Indices
from .levels.level import Level
from .louvain import louvain
from .moves.search import Found, Search
from .pieces import join_within_reach


def make_distant_moves(search: Search, found: Found) -> Found:
    """Move single vertices to better communities at any distance, for `make_connected` to check.

    Many such moves keep the guarantee. It counts hops between contracted pieces, which brings
    communities into reach that no walk from the vertex itself meets.
    """
    moved = found.membership.copy()
    with search.with_rules(all_communities=True):
        search.move_fast(search.finest, moved)
    return Found(moved, found.groups)


def make_connected(search: Search, found: Found) -> Found:
    """Split the communities into their pieces, and merge those within the reach where it gains.

    Returns ``found`` itself if no community needs to be split.
    """
    if (pieces := _find_pieces(search, found.membership)) is None:
        return found
    piece, level = pieces
    # A merge within the reach makes one piece of two, so the result needs no second check.
    merge = partial(search.move_until_stable, merge_only=True)
    merged = louvain(search, level, level.singletons(), merge)
    return Found(merged.membership[piece], found.groups)


def needs_no_split(search: Search, membership: Indices) -> bool:
    """Whether `make_connected` would leave the communities as they are.

    That is not quite the same as their being connected. It is always true where the guarantee is
    lifted, and without attraction it requires that positive edges connect them.
    """
    return _find_pieces(search, membership) is None


def _find_pieces(search: Search, membership: Indices) -> tuple[Indices, Level] | None:
    """Each vertex's piece, and the level of the pieces; None if no community needs to be split."""
    attracts = search.problem.attracts
    is_lifted = search.limits.forces_merges or (search.settings.all_communities and attracts)
    if is_lifted:
        return None
    # Without attraction, only positive edges hold a community together. Splitting it where there
    # are none loses nothing, and keeps groups apart that share only an enemy.
    hops = search.problem.hops if attracts else None
    membership, count = renumber(membership)
    # The check reads no hop lists, so it is made on the native engine whichever the run uses.
    level = search.problem.level
    piece = level.singletons()
    while True:
        group, n_groups = renumber(join_within_reach(level, hops, membership, search.pulse))
        # Stop if each community is one piece, or if no two pieces could be joined.
        if n_groups == count:
            return None
        if n_groups == level.n:
            return piece, level
        piece, membership = group[piece], coarsen(membership, group, n_groups)
        level = search.contract(level, group, n_groups)
