"""Ends a run with a negative ``n_iterations`` in a *stable* partition, in which no move gains.

That can conflict with the guarantee that communities are connected (connectivity.py): a vertex may
be better off elsewhere while it is the only link between two others. A partition that is both
stable and connected is taken even at a loss. Where none is found, connectivity comes first, and
only the moves that would break it are left unmade.
"""

from .best import Best
from .connectivity import make_connected, needs_no_split
from .iterations import LouvainIterations
from .levels.feasibility import is_within
from .moves.search import Found, Search

# If this many turns of connecting communities and moving vertices do not end, they are taken to be
# a cycle. Measured.
MOST_TURNS = 8


def converge(search: Search, iterations: LouvainIterations, earlier: Found) -> None:
    """Make passes and single moves on ``iterations.best``, until neither gains.

    The result is no worse than ``earlier``, a former best.
    """
    best = iterations.best
    while True:
        while best.offer(iterations.one_pass(best.found.membership)):
            pass
        # A Leiden pass can miss moves, so make the paper's move phase too.
        if (moved := _after_gaining_moves(search, best.found)) is None:
            return
        connected = make_connected(search, moved) if iterations.keeps_connected else moved
        if connected is moved:
            best.take(moved)
        elif not (best.offer(connected) or _make_connected_moves(search, best)):
            break

    # Every move that still gains would disconnect a community. Look for a partition that is stable
    # and connected, and as good as `earlier`. Failing that, `earlier` may itself be one. Otherwise
    # the best stays, with those moves unmade.
    stable = _stable_and_connected(search, moved)
    if stable and not search.is_better(search.finest, earlier.membership, stable.membership):
        best.take(stable)
    elif _after_gaining_moves(search, earlier) is None:
        best.take(earlier)


def _after_gaining_moves(search: Search, found: Found) -> Found | None:
    """A copy after all the single moves that gain within the full reach; None if there is none."""
    moved = found.membership.copy()
    return Found(moved, found.groups) if search.move_until_stable(search.finest, moved) else None


def _stable_and_connected(search: Search, found: Found) -> Found | None:
    """Connect the communities and move vertices in turns, until no move gains.

    None if that goes in circles, as when each split gives a vertex a new move that undoes it.
    """
    for _ in range(MOST_TURNS):
        connected = make_connected(search, found)
        if (moved := _after_gaining_moves(search, connected)) is None:
            return connected
        found = moved
    return None


def _make_connected_moves(search: Search, best: Best) -> bool:
    """Make those moves that gain and leave the communities connected. True if there is one."""
    before, vertices = best.found, search.finest.vertices
    for vertex, community in search.gaining_moves(before.membership):
        moved = best.found.membership.copy()
        moved[vertex] = community
        if needs_no_split(search, moved) and is_within(vertices, moved, search.limits):
            best.offer(Found(moved, before.groups))
    return best.found is not before
