"""What a negative ``n_iterations`` ends with: a *stable* partition, in which no move gains.

That can conflict with the guarantee on communities, as a vertex may be better off elsewhere while
it is the only link between two others. A partition that has both is taken even at a loss. Where
none is found, the guarantee comes first, and just the moves that would break it are left unmade.
"""

from .._kernels import tuning
from .best import Best
from .connectivity import connected, needs_no_split
from .constraints.feasibility import is_within
from .engines.search import Found, Search
from .iterations import Iterations


def converge(search: Search, iterations: Iterations, earlier: Found) -> None:
    """Make passes and single moves until neither gains. The result is no worse than ``earlier``."""
    best = iterations.best
    while True:
        while best.offer(iterations.improved(best.found.membership)):
            pass
        if (settled := _settled(search, best.found)) is None:
            return
        if not iterations.keeps_connected or needs_no_split(search, settled.membership):
            best.take(settled)
        elif not (best.offer(connected(search, settled)) or _make_connected_moves(search, best)):
            break

    # The two conflict here. If no partition with both is as good as `earlier`, that one may itself
    # have both. Otherwise the best stays, with its moves unmade.
    stable = _stable_and_connected(search, settled)
    if stable and not search.is_better(search.finest, earlier.membership, stable.membership):
        best.take(stable)
    elif _settled(search, earlier) is None:
        best.take(earlier)


def _settled(search: Search, found: Found) -> Found | None:
    """A copy after all the single moves that gain within the full reach; None if there is none."""
    moved = found.membership.copy()
    return Found(moved, found.groups) if search.settle(search.finest, moved) else None


def _stable_and_connected(search: Search, found: Found) -> Found | None:
    """Mend and move in turns. None if that goes in circles, as when a vertex chases an enemy."""
    for _ in range(tuning.MENDING_TURNS):
        mended = connected(search, found)
        if (settled := _settled(search, mended)) is None:
            return mended
        found = settled
    return None


def _make_connected_moves(search: Search, best: Best) -> bool:
    """Try each move that gains, and make those that keep the guarantee. True if there is one."""
    before, vertices = best.found, search.finest.level.vertices
    for vertex, community in search.gaining_moves(before.membership):
        moved = best.found.membership.copy()
        moved[vertex] = community
        if needs_no_split(search, moved) and is_within(vertices, moved, search.limits):
            best.offer(Found(moved, before.groups))
    return best.found is not before
