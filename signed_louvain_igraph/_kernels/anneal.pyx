"""Annealing among any number of communities, with the same choices as local moving has."""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport uint64_t

import numpy as np

from . import tuning
from .chooser cimport Chooser, is_stranded, offer_listed
from .communities cimport NONE, degree, gain, list_candidate
from .heat import EXPONENTIAL, noise_levels
from .heat cimport N_VARIATES, Schedule, temperature
from .pulse cimport spend, tick
from .rules cimport empty_community, has_room, leaving_cost, shuffle
from .scouts cimport Choice
from .splitmix cimport below, draw

cdef enum:
    # The work of a visit, and of each edge that it reads.
    VISIT_WORK = 100
    EDGE_WORK = 4


@cython.final
cdef class Annealer(Chooser):
    cdef const double[::1] exponential
    cdef uint64_t random
    # For each vertex, the sweeps for which it is left alone, unless a neighbour moves.
    cdef int[::1] rest
    # Under size limits: a member of each community that would lose little by leaving, and how much.
    cdef int[::1] loosest
    cdef double[::1] looseness

    def anneal(self, uint64_t seed, Schedule schedule, Py_ssize_t run):
        """Sweep over the loaded level until the work is spent. Its membership changes in place."""
        cdef Py_ssize_t i, work, n = self.state.n
        cdef const double[::1] noise = noise_levels(self.state.level.rows, self.state.pulse)
        cdef double now, lead, spent = 0, rest_rate = tuning.REST
        cdef int v
        self._begin(None, False, 0)
        self.exponential, self.random = EXPONENTIAL, seed
        self.rest, self.loosest = np.zeros(n, np.int32), np.full(n, NONE, np.int32)
        self.looseness = np.empty(n)
        with nogil:
            shuffle(self.order, n, run, &self.random)
            while spent < schedule.work:
                now, self.salt = temperature(&schedule, spent), draw(&self.random)
                for i in range(n):
                    v = self.order[i]
                    if self.rest[v]:
                        self.rest[v] -= 1
                    elif not (self.state.fixed[v] or is_stranded(self, v)):
                        lead = self._visit(v, now * noise[v])
                        # Firmly placed vertices hold most of the edges, and can wait.
                        self.rest[v] = <int>min(lead * lead * rest_rate, 1e6)
                        work = VISIT_WORK + EDGE_WORK * degree(self.state, v)
                        spent += work
                        tick(self.state.pulse, work // 4)
                spent += VISIT_WORK + 2 * n
                tick(self.state.pulse, VISIT_WORK + n)

    cdef inline double _chance(self) noexcept nogil:
        return self.exponential[draw(&self.random) % N_VARIATES]

    cdef inline double _visit(self, int v, double heat) noexcept nogil:
        """Move v by the Metropolis rule. Return by how many times ``heat`` it prefers to stay."""
        self.state.focus(v, NULL)
        cdef double stay = self.state.stay + leaving_cost(self.state, &self.rules)
        cdef double least = stay - heat * self._chance()
        cdef Choice best = Choice(empty_community(self.state, &self.rules), 0)
        if best.community == NONE:
            best.gain = -INFINITY
        offer_listed(self, &best, 1)
        cdef double lead = stay - best.gain
        if best.gain <= least:
            best = Choice(NONE, least)
        if self.state.eagerness > 0 or (self.rules.all_communities and stay < 0):
            self._look_further(&best, False)
        if best.community != NONE:
            self.state.move(v, best.community)
            self._wake_neighbours(v)
            return 0
        if self.rules.exchanges:
            lead = min(lead, self._trade(v, heat, stay == INFINITY))
        return lead / heat

    cdef double _trade(self, int v, double heat, bint is_needed) noexcept nogil:
        """Try an exchange if a size limit bars v's best move; return v's lead without limits.

        ``is_needed`` says that v's own community would be too small without it.
        """
        cdef Py_ssize_t i
        cdef int c, u, wanted = NONE, own = self.state.membership[v]
        cdef double value, profit = -INFINITY
        if self.rules.all_communities:
            u = <int>below(draw(&self.random), self.state.n)
            list_candidate(self.state, self.state.membership[u])
        for i in range(1, self.state.n_candidates):
            c = self.state.candidate[i]
            value = gain(self.state, c) - self.state.stay
            if value > profit and self.state.count[c]:
                wanted, profit = c, value
        if self.state.count[own] == 1:
            return INFINITY
        if wanted == NONE:
            return 0 if self.rules.all_communities else INFINITY

        u = self.loosest[wanted]
        if (
            u != NONE
            and self.state.membership[u] == wanted
            and (is_needed or not has_room(self.state, &self.rules, wanted))
        ):
            value = profit + heat * self._chance()
            if self.looseness[wanted] < value and self._exchange(v, u, value):
                return 0
        u = self.loosest[own]
        if (
            u == NONE
            or self.state.membership[u] != own
            or -profit < self.looseness[own]
            # Chance lets the other members have a turn.
            or below(draw(&self.random), self.state.count[own]) == 0
        ):
            self.loosest[own], self.looseness[own] = v, -profit
        return max(-profit, 0.0)

    cdef bint _exchange(self, int v, int u, double max_loss) noexcept nogil:
        """Swap two vertices if the sizes allow it, and u loses less than ``max_loss``."""
        cdef int own = self.state.membership[v], other = self.state.membership[u]
        cdef double shift = self.state.vertex_size[v] - self.state.vertex_size[u]
        if shift != 0 and (
            self.state.size[other if shift > 0 else own] + abs(shift) > self.rules.max_size
            or self.state.size[own if shift > 0 else other] - abs(shift) < self.rules.min_size
        ):
            return False
        self.state.move(v, other)
        self.state.focus(u, NULL)
        spend(self.state.pulse, degree(self.state, u))
        self.looseness[other] = self.state.stay - gain(self.state, own)
        if self.looseness[other] >= max_loss:
            self.state.move(v, own)
            return False
        self.state.move(u, own)
        self.rest[u] = 0
        self._wake_neighbours(v)
        return True

    cdef inline void _wake_neighbours(self, int v) noexcept nogil:
        cdef Py_ssize_t e, row = v * self.state.n_segments
        for e in range(self.state.start[row], self.state.start[row + self.state.n_segments]):
            self.rest[self.state.neighbour[e]] = 0
