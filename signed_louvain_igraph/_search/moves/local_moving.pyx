"""Local moving, the move phase of Louvain and Leiden: each vertex goes to its best community.

The kernel works on the level and the membership that its `Communities` has loaded, and writes to
that membership. In the shapes, n is the number of vertices of that level.
"""

cimport cython
from libc.math cimport fabs
from libc.stdint cimport uint64_t

from ..._core.runtime.prefetch cimport prefetch
from ..._core.runtime.pulse cimport spend, tick
from ..._core.runtime.splitmix cimport draw
from .best_move cimport VISIT_STEPS, MoveFinder, has_no_move, offer_candidates
from .communities cimport (
    NONE,
    RELATIVE_TOLERANCE,
    degree,
    gain,
    list_candidate,
    null_between,
    null_with_itself,
)
from .proposals cimport DUE, LABEL_REUSED, NEIGHBOUR_MOVED, Choice, Proposal
from .rules cimport empty_community, has_room, leaving_cost

# A vertex that must leave its community scans this many others, and takes the best so far. Judged.
EVACUATION_BUDGET = 256


@cython.final
cdef class Mover(MoveFinder):
    """Makes greedy moves of single vertices. To *wake* a vertex is to flag it for another visit."""

    # Whether a move also wakes the vertices two hops away.
    cdef bint wakes_far

    def move(
        self,
        uint64_t seed,
        bint exact,
        Py_ssize_t few_moves=0,
        bint merge_only=False,
        const int[::1] parent=None,
        bint wakes_far=False,
    ):
        """Sweep over the vertices in random order, moving each to its best community; count moves.

        exact : True for the paper's move phase, where each sweep visits every vertex and its whole
            reach. False for Leiden's fast local moving, where a vertex is visited again only after
            a neighbour's move, and the reach is sampled around hubs.
        few_moves : a sweep with no more moves than this is the last.
        merge_only : only vertices that are alone may move.
        parent : (n,) or None, read only. A vertex joins only vertices with the same parent.
        wakes_far : a vertex is also visited again after a move two hops away.
        """
        cdef Py_ssize_t i, n = self.state.n, moves = 0, moves_before = -1 - few_moves
        cdef int v
        self._begin(parent, False, draw(&seed))
        self.wakes_far = wakes_far
        with nogil:
            self._shuffle(&seed, not exact)
            self.flags[:n] = DUE
            while moves > moves_before + few_moves:
                moves_before = moves
                if not exact and self.proposer.suits_level():
                    self.proposer.seed = draw(&seed)
                    moves += self._sweep_in_batches()
                    continue
                for i in range(n):
                    v = self.order[i]
                    if not self.flags[v] & DUE or self.state.fixed[v]:
                        continue
                    if merge_only and self.state.count[self.state.membership[v]] > 1:
                        continue
                    self.flags[v] = DUE if exact else 0
                    moves += self._visit(v, exact)
        return moves

    cdef inline int _visit(self, int v, bint exact) except -1 nogil:
        """Move v to the community with the highest `gain`. Return 1 if that is not its own."""
        cdef Choice best
        if has_no_move(self, v):
            return 0
        self.state.focus(v, self.parent)

        # The gain to beat is that of staying, or 0 for being alone if that is higher and allowed.
        best.community, best.gain = NONE, self.state.stay_gain + self.state.tolerance
        best.gain += leaving_cost(self.state, &self.rules)
        if best.gain < 0:
            best.community = empty_community(self.state, &self.rules)
            if best.community != NONE:
                best.gain = 0

        # Try the adjacent communities, and then the others within the reach.
        offer_candidates(self, &best, 1)
        self._offer_distant(&best, exact)

        if best.community != NONE:
            self.flags[best.community] |= LABEL_REUSED * (not self.state.count[best.community])
            self.state.move(v, best.community)
            if not exact:
                self._wake_neighbours(v)
        tick(self.state.pulse, degree(self.state, v) + VISIT_STEPS)
        return best.community != NONE

    cdef inline void _wake_neighbours(self, int v) noexcept nogil:
        """After v's move, wake the neighbours whose edge to v is frustrated.

        Those are its friends in other communities, and its enemies in its own.
        """
        cdef Py_ssize_t e, row = v * self.state.n_segments
        cdef int u, is_frustrated, c = self.state.membership[v]
        for e in range(self.state.start[row], self.state.start[row + self.state.n_segments]):
            u = self.state.neighbour[e]
            is_frustrated = (self.state.membership[u] != c) == (self.state.weight[e] > 0)
            self.flags[u] |= NEIGHBOUR_MOVED | DUE * is_frustrated
        if self.wakes_far:
            self._wake_two_hops(v)

    cdef void _wake_two_hops(self, int v) noexcept nogil:
        """Wake the vertices two hops from v, except through hubs.

        v's new community has come into their reach, and may attract them.
        """
        cdef Py_ssize_t segment, e, i, at, first, last, row = v * self.state.n_segments
        cdef int u, c = self.state.membership[v]
        for segment in range(1, self.state.n_segments):
            for e in range(self.state.start[row + segment], self.state.start[row + segment + 1]):
                at = self.state.neighbour[e] * self.state.n_segments + segment
                first, last = self.state.start[at], self.state.start[at + 1]
                if last - first <= self.reach.hub_degree:
                    spend(self.state.pulse, last - first)
                    for i in range(first, last):
                        u = self.state.neighbour[i]
                        self.flags[u] |= DUE * (self.state.membership[u] != c)

    cdef int _apply(self, Proposal* proposal, Proposal* later) except -1 nogil:
        """Make a proposed move if it still gains, or visit the vertex afresh. 1 if it moved."""
        cdef Py_ssize_t first = self.state.start[later.vertex * self.state.n_segments]
        prefetch(&self.state.mass[later.vertex, 0])
        if first < self.state.neighbour.shape[0]:
            prefetch(&self.state.neighbour[first])
            prefetch(&self.state.weight[first])

        cdef int v = proposal.vertex, c = proposal.community, own = self.state.membership[v]
        if c == own or self._is_outdated(v, c) or self._may_break_limit(v, c):
            return self._visit(v, False)

        # No neighbour has moved, so the proposal's edge weights hold. The totals have changed, so
        # gain(c) - stay_gain = link - null(v, c) + null(v, own) - null(v, v) is computed again.
        cdef double cost = null_between(self.state, v, c), saved = null_between(self.state, v, own)
        cdef double improvement = proposal.link - cost + saved - null_with_itself(self.state, v)
        if improvement <= RELATIVE_TOLERANCE * (fabs(proposal.link) + fabs(cost) + fabs(saved)):
            return 0
        self.state.move(v, c)
        self._wake_neighbours(v)
        return 1

    cdef inline bint _is_outdated(self, int v, int c) noexcept nogil:
        """Whether, since the proposal, a neighbour of v has moved or community c has dissolved."""
        return (
            self.flags[v] & NEIGHBOUR_MOVED
            or self.flags[c] & LABEL_REUSED
            or not self.state.count[c]
        )

    cdef inline bint _may_break_limit(self, int v, int c) noexcept nogil:
        """Whether a size limit may bar v's move to c. Proposals take no account of limits."""
        return (
            self.rules.min_size != 0
            or self.state.size[c] + self.state.vertex_size[v] > self.rules.max_size
        )

    def gaining_moves(self):
        """List each (vertex, community) whose move within the full reach gains. None is made."""
        cdef Py_ssize_t i
        cdef int v, c
        moves = []
        for v in range(self.state.n):
            if self.state.fixed[v]:
                continue
            self.state.focus(v, NULL)
            self.reach.list_communities(NONE, NULL, False)
            c = empty_community(self.state, &self.rules)
            if c != NONE:
                list_candidate(self.state, c)
            for i in range(1, self.state.n_candidates):
                c = self.state.candidate[i]
                if gain(self.state, c) > self.state.stay_gain + self.state.tolerance:
                    if has_room(self.state, &self.rules, c):
                        moves.append((v, c))
            tick(self.state.pulse, degree(self.state, v) + VISIT_STEPS)
        return moves

    def evacuate(self, uint64_t seed, const unsigned char[::1] closed, const double[::1] max_loss):
        """Move each vertex of a closed community to the best open one with room; count the moves.

        A vertex goes even at a loss, and even beyond its reach.

        closed : (n,), read only. Nonzero for each community that is to be emptied.
        max_loss : (n,), read only. The most that each vertex may lose, in the kernels' units.
        """
        cdef Py_ssize_t moves = 0, budget = EVACUATION_BUDGET
        cdef int v, c
        cdef Choice best
        self._begin(None, False, draw(&seed))
        self.closed = &closed[0]
        with nogil:
            for c in range(self.state.n):
                if closed[c]:
                    self.state.hide(c)
            for v in range(self.state.n):
                if not closed[self.state.membership[v]] or self.state.fixed[v]:
                    continue
                self.state.focus(v, NULL)
                best.community, best.gain = NONE, self.state.stay_gain - max_loss[v]
                offer_candidates(self, &best, 1)
                self._scan(&best, budget)
                if best.community != NONE:
                    self.state.move(v, best.community)
                    moves += 1
                tick(self.state.pulse, degree(self.state, v) + VISIT_STEPS)
        return moves
