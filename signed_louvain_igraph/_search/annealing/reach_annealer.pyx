"""Annealing among any number of communities, with the same candidates as local moving has.

The kernel works on the level and the membership that its `Communities` has loaded, and writes to
that membership. In the shapes, n is the number of vertices of that level. metropolis.pyx explains
a vertex's heat.
"""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport uint64_t

import numpy as np

from ..._core.runtime.pulse cimport spend, tick
from ..._core.runtime.splitmix cimport below, draw
from ..moves.best_move cimport MoveFinder, has_no_move, offer_candidates
from ..moves.communities cimport NONE, degree, gain, list_candidate
from ..moves.proposals cimport Choice
from ..moves.rules cimport empty_community, has_room, leaving_cost
from .metropolis import EXPONENTIAL, noise_levels
from .metropolis cimport N_VARIATES, WORK_PER_STEP, Schedule, temperature

# A vertex that prefers to stay by x times its heat is skipped for x² times this many sweeps. Such
# firmly placed vertices have most of the edges, and would hardly ever move. Judged.
REST_RATE = 0.125
# The most sweeps for which a vertex is skipped, so that the number fits an int.
cdef double MAX_REST = 1e6

cdef enum:
    # The work of a visit, of each edge that it reads, and of passing a vertex in a sweep.
    VISIT_WORK = 100
    EDGE_WORK = 4
    SWEEP_WORK = 2


@cython.final
cdef class ReachAnnealer(MoveFinder):
    # (2 * N_VARIATES,), read only.
    cdef const double[::1] exponential
    cdef uint64_t random
    # (n,), written: for how many more sweeps each vertex is skipped, unless a neighbour moves.
    cdef int[::1] rest
    # (n,), written, for swaps: a member of each community that would lose little by leaving it, or
    # NONE; and how much it would lose. Both may be outdated.
    cdef int[::1] swap_member
    cdef double[::1] swap_loss

    def anneal(self, uint64_t seed, Schedule schedule):
        """Sweep over the vertices, ever colder, until the schedule's work is spent."""
        cdef Py_ssize_t i, work, n = self.state.n
        cdef const double[::1] noise = noise_levels(self.state.level.rows, self.state.pulse)
        cdef double now, margin, spent = 0, rest_rate = REST_RATE
        cdef int v
        self.exponential, self.random = EXPONENTIAL, seed
        self.rest, self.swap_member = np.zeros(n, np.int32), np.full(n, NONE, np.int32)
        self.swap_loss = np.empty(n)
        with nogil:
            self._shuffle(&self.random, True)
            while spent < schedule.work:
                now, self.salt = temperature(&schedule, spent), draw(&self.random)
                for i in range(n):
                    v = self.order[i]
                    if self.rest[v]:
                        self.rest[v] -= 1
                    elif not (self.state.fixed[v] or has_no_move(self, v)):
                        margin = self._visit(v, now * noise[v])
                        self.rest[v] = <int>min(margin * margin * rest_rate, MAX_REST)
                        work = VISIT_WORK + EDGE_WORK * degree(self.state, v)
                        spent += work
                        tick(self.state.pulse, work // WORK_PER_STEP)
                spent += VISIT_WORK + SWEEP_WORK * n
                tick(self.state.pulse, VISIT_WORK + n)

    cdef inline double _variate(self) noexcept nogil:
        return self.exponential[draw(&self.random) % N_VARIATES]

    cdef inline double _visit(self, int v, double heat) noexcept nogil:
        """Move v to its best other community, if the Metropolis rule accepts that.

        Returns by how many times ``heat`` v prefers to stay, or 0 if it has moved.
        """
        self.state.focus(v, NULL)
        cdef double stay = self.state.stay_gain + leaving_cost(self.state, &self.rules)
        cdef double threshold = stay - heat * self._variate()

        # Find the best of being alone and of the adjacent communities, whatever it loses.
        cdef Choice best = Choice(empty_community(self.state, &self.rules), 0)
        if best.community == NONE:
            best.gain = -INFINITY
        offer_candidates(self, &best, 1)
        cdef double margin = stay - best.gain

        # Keep it only if it passes the threshold, and try the communities further away.
        if best.gain <= threshold:
            best = Choice(NONE, threshold)
        if self.state.attraction_rate > 0 or (self.rules.all_communities and stay < 0):
            self._offer_distant(&best, False)

        if best.community != NONE:
            self.state.move(v, best.community)
            self._wake_neighbours(v)
            return 0
        if self.rules.allow_swaps:
            margin = min(margin, self._try_swap(v, heat, stay == INFINITY))
        return margin / heat

    cdef double _try_swap(self, int v, double heat, bint cannot_leave) noexcept nogil:
        """If a size limit bars v's best move, try to swap v with a member of that community.

        ``cannot_leave`` says that v's own community would be too small without it. Returns by how
        much v would prefer to stay if there were no limits, or 0 after a swap.
        """
        cdef Py_ssize_t i
        cdef int c, u, wanted = NONE, own = self.state.membership[v]
        cdef double value, max_loss, profit = -INFINITY

        # Find the community that v would join if there were no limits.
        if self.rules.all_communities:
            u = <int>below(draw(&self.random), self.state.n)
            list_candidate(self.state, self.state.membership[u])
        for i in range(1, self.state.n_candidates):
            c = self.state.candidate[i]
            value = gain(self.state, c) - self.state.stay_gain
            if value > profit and self.state.count[c]:
                wanted, profit = c, value
        if self.state.count[own] == 1:
            return INFINITY
        if wanted == NONE:
            return 0 if self.rules.all_communities else INFINITY

        # The Metropolis rule applies to v's profit and its partner's loss together.
        cdef bint is_barred = cannot_leave or not has_room(self.state, &self.rules, wanted)
        if is_barred and self._has_swap_member(wanted):
            max_loss = profit + heat * self._variate()
            if self.swap_loss[wanted] < max_loss:
                if self._swap(v, self.swap_member[wanted], max_loss):
                    return 0

        # Make v its community's member for swaps if it loses least, or by chance, so that the
        # other members get a turn too.
        if (
            not self._has_swap_member(own)
            or -profit < self.swap_loss[own]
            or below(draw(&self.random), self.state.count[own]) == 0
        ):
            self.swap_member[own], self.swap_loss[own] = v, -profit
        return max(-profit, 0.0)

    cdef inline bint _has_swap_member(self, int c) noexcept nogil:
        """Whether c has named a member for swaps, and that vertex is still in it."""
        return self.swap_member[c] != NONE and self.state.membership[self.swap_member[c]] == c

    cdef bint _swap(self, int v, int u, double max_loss) noexcept nogil:
        """Swap the communities of v and u, if sizes allow it and u loses under ``max_loss``."""
        cdef int own = self.state.membership[v], other = self.state.membership[u]
        cdef double shift = self.state.vertex_size[v] - self.state.vertex_size[u]
        cdef int growing = other if shift > 0 else own, shrinking = own if shift > 0 else other
        if shift != 0 and (
            self.state.size[growing] + abs(shift) > self.rules.max_size
            or self.state.size[shrinking] - abs(shift) < self.rules.min_size
        ):
            return False

        # u's true loss shows only once v has moved. If it is too high, v moves back.
        self.state.move(v, other)
        self.state.focus(u, NULL)
        spend(self.state.pulse, degree(self.state, u))
        self.swap_loss[other] = self.state.stay_gain - gain(self.state, own)
        if self.swap_loss[other] >= max_loss:
            self.state.move(v, own)
            return False
        self.state.move(u, own)
        self.rest[u] = 0
        self._wake_neighbours(v)
        return True

    cdef inline void _wake_neighbours(self, int v) noexcept nogil:
        """End the rest of v's neighbours, after its move."""
        cdef Py_ssize_t e, row = v * self.state.n_segments
        for e in range(self.state.start[row], self.state.start[row + self.state.n_segments]):
            self.rest[self.state.neighbour[e]] = 0
