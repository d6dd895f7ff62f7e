"""Greedy local moving, and the emptying of communities."""

cimport cython
from libc.math cimport fabs
from libc.stdint cimport uint64_t

from . import tuning
from .chooser cimport Chooser, is_stranded, offer_listed
from .communities cimport (
    NONE,
    RELATIVE_TOLERANCE,
    degree,
    gain,
    list_candidate,
    null_between,
    null_with_itself,
)
from .prefetch cimport prefetch
from .pulse cimport spend, tick
from .rules cimport empty_community, has_room, leaving_cost, shuffle
from .scouts cimport DISTURBED, DUE, REOPENED, Choice, Proposal
from .splitmix cimport draw


@cython.final
cdef class Mover(Chooser):
    # Whether a move also wakes the vertices two hops away.
    cdef bint wakes_far

    cdef inline void _wake_neighbours(self, int v) noexcept nogil:
        cdef Py_ssize_t e, row = v * self.state.n_segments
        cdef int u, reason, c = self.state.membership[v]
        for e in range(self.state.start[row], self.state.start[row + self.state.n_segments]):
            u = self.state.neighbour[e]
            reason = (self.state.membership[u] != c) == (self.state.weight[e] > 0)
            self.waiting[u] |= DISTURBED | DUE * reason
        if self.wakes_far:
            self._wake_far(v)

    cdef void _wake_far(self, int v) noexcept nogil:
        """v's new community has come into their reach, and may attract them. Hubs are left out."""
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
                        self.waiting[u] |= DUE * (self.state.membership[u] != c)

    cdef inline int _visit(self, int v, bint exact) except -1 nogil:
        """Move v to its best community; 1 if that is another."""
        cdef Choice best
        if is_stranded(self, v):
            return 0
        self.state.focus(v, self.parent)
        best.gain = self.state.stay + self.state.tolerance + leaving_cost(self.state, &self.rules)
        best.community = NONE
        if best.gain < 0:
            best.community = empty_community(self.state, &self.rules)
            if best.community != NONE:
                best.gain = 0
        offer_listed(self, &best, 1)
        self._look_further(&best, exact)
        if best.community != NONE:
            self.waiting[best.community] |= REOPENED * (not self.state.count[best.community])
            self.state.move(v, best.community)
            if not exact:
                self._wake_neighbours(v)
        tick(self.state.pulse, degree(self.state, v) + 4)
        return best.community != NONE

    cdef int _follow(self, Proposal* proposal, Proposal* later) except -1 nogil:
        """The weights still hold unless a neighbour has moved, and the null terms are redone."""
        cdef Py_ssize_t first = self.state.start[later.vertex * self.state.n_segments]
        prefetch(&self.state.mass[later.vertex, 0])
        if first < self.state.neighbour.shape[0]:
            prefetch(&self.state.neighbour[first])
            prefetch(&self.state.weight[first])
        cdef int v = proposal.vertex, c = proposal.community, own = self.state.membership[v]
        if (
            c == own
            or self.waiting[v] & DISTURBED
            or self.waiting[c] & REOPENED
            or not self.state.count[c]
            or self.rules.min_size
            or self.state.size[c] + self.state.vertex_size[v] > self.rules.max_size
        ):
            return self._visit(v, False)
        cdef double cost = null_between(self.state, v, c), saved = null_between(self.state, v, own)
        if proposal.link - cost + saved - null_with_itself(self.state, v) <= (
            RELATIVE_TOLERANCE * (fabs(proposal.link) + fabs(cost) + fabs(saved))
        ):
            return 0
        self.state.move(v, c)
        self._wake_neighbours(v)
        return 1

    def move(
        self,
        uint64_t seed,
        bint exact,
        Py_ssize_t run=1,
        Py_ssize_t few=0,
        bint merge_only=False,
        const int[::1] parent=None,
        bint wakes_far=False,
    ):
        """Move vertices to their best community until none moves; return the number of moves.

        An ``exact`` pass ends only after a whole sweep without a move, and samples nothing.
        Otherwise a vertex is visited again only when a neighbour's move gives it a reason, or with
        ``wakes_far`` a move two hops away. A sweep with no more than ``few`` moves is the last.
        """
        cdef Py_ssize_t i, n = self.state.n, moves = 0, moves_before = -1 - few
        cdef int v
        self._begin(parent, False, draw(&seed))
        self.wakes_far = wakes_far
        with nogil:
            shuffle(self.order, n, run, &seed)
            self.waiting[:n] = DUE
            while moves > moves_before + few:
                moves_before = moves
                if not exact and self.scouts.suit_level():
                    self.scouts.seed = draw(&seed)
                    moves += self._sweep_in_batches()
                    continue
                for i in range(n):
                    v = self.order[i]
                    if not self.waiting[v] & DUE or self.state.fixed[v]:
                        continue
                    if merge_only and self.state.count[self.state.membership[v]] > 1:
                        continue
                    self.waiting[v] = DUE * exact
                    moves += self._visit(v, exact)
        return moves

    def gaining_moves(self):
        """Each (vertex, community) whose move would gain, within the full reach. None is made."""
        cdef Py_ssize_t i
        cdef int v, c
        moves = []
        for v in range(self.state.n):
            if self.state.fixed[v]:
                continue
            self.state.focus(v, NULL)
            self.reach.collect(NONE, NULL, False)
            c = empty_community(self.state, &self.rules)
            if c != NONE:
                list_candidate(self.state, c)
            for i in range(1, self.state.n_candidates):
                c = self.state.candidate[i]
                if gain(self.state, c) > self.state.stay + self.state.tolerance:
                    if has_room(self.state, &self.rules, c):
                        moves.append((v, c))
            tick(self.state.pulse, degree(self.state, v) + 4)
        return moves

    def evacuate(self, uint64_t seed, const unsigned char[::1] closed, const double[::1] max_loss):
        """Move each vertex of a closed community to the best open one that has room.

        It goes even at a loss, up to its ``max_loss``, and even beyond its reach.
        """
        cdef Py_ssize_t moves = 0, budget = tuning.EVACUATION_BUDGET
        cdef int v
        cdef Choice best
        self._begin(None, False, draw(&seed))
        self.closed = &closed[0]
        with nogil:
            for v in range(self.state.n):
                if closed[v]:
                    self.state.withdraw(v)
            for v in range(self.state.n):
                if not closed[self.state.membership[v]] or self.state.fixed[v]:
                    continue
                self.state.focus(v, NULL)
                best.community, best.gain = NONE, self.state.stay - max_loss[v]
                offer_listed(self, &best, 1)
                self._scan(&best, budget)
                if best.community != NONE:
                    self.state.move(v, best.community)
                    moves += 1
                tick(self.state.pulse, degree(self.state, v) + 4)
        return moves
