"""Looks for the moves of a batch of vertices at once, while the communities stand still.

The caller then checks and makes the moves in the batch's order. Batches depend on the graph alone,
so the result is the same with any number of threads.
"""

cimport cython

import numpy as np

from . import tuning
from .communities cimport NONE, TOTALS, degree, reaches_far
from .prefetch cimport PREFETCHED_EDGES, prefetch
from .pulse cimport tick
from .reach cimport walk_from
from .splitmix cimport fraction, scramble

cdef enum:
    MOST_CHANNELS = 8


cdef inline double link_to(Tally* tally, int c) noexcept nogil:
    return tally.link[c] >> 1


cdef inline double null(Communities state, const double* pull, int c) noexcept nogil:
    cdef const double* total = &state.table[c, TOTALS]
    cdef double value = pull[0] * total[0] + pull[1] * total[1]
    cdef Py_ssize_t k
    for k in range(2, state.width):
        value += pull[k] * total[k]
    return value


cdef inline void offer(Choice* best, int c, double gain) noexcept nogil:
    if gain > best.gain:
        best.community, best.gain = c, gain


@cython.final
cdef class Scouts(Job):
    def __init__(self, problem, Communities state, bint all_communities):
        self.state, self.hops, self.all_communities = state, problem.hops, all_communities
        self.batch_size = tuning.BATCH
        self.chunk_edges = tuning.CHUNK_EDGES
        self.least_entries, self.scan_budget = tuning.BATCHED_ENTRIES, tuning.SCAN_BUDGET
        self.attracts = problem.attracts
        self.far_draws = tuning.SCOUT_DRAWS

    cdef int prepare(self) except -1:
        """Make room for the loaded level."""
        if not self.suit_level():
            return 0
        self.links = np.zeros((self.state.team.size, self.state.n), np.int64)
        self.adjacent = np.empty((self.state.team.size, self.state.n + 1), np.int32)
        self.n_proposals = np.empty(self.batch_size, np.int32)
        self.proposal_memory = np.empty(self.batch_size * sizeof(Proposal), np.uint8)
        self.proposals = <Proposal*><size_t>self.proposal_memory.ctypes.data
        return 0

    cdef bint suit_level(self) noexcept nogil:
        return (
            self.state.neighbour.shape[0] >= self.least_entries
            and self.state.width <= MOST_CHANNELS
            and not (self.state.sliced or self.state.unripe_cost)
        )

    cdef Py_ssize_t scout(self, const int* batch, Py_ssize_t length) except -1 nogil:
        """Gather the proposals for those of the vertices that wait, and return their number."""
        cdef Py_ssize_t chunk, i, count = 0
        cdef Py_ssize_t mean_degree = 1 + self.state.neighbour.shape[0] // self.state.n
        self.chunk_size = 1 + self.chunk_edges // (4 + mean_degree)
        cdef Py_ssize_t chunks = (length + self.chunk_size - 1) // self.chunk_size
        self.batch, self.length = batch, length
        self.state.team.run(self, chunks)
        for chunk in range(chunks):
            for i in range(self.n_proposals[chunk]):
                self.proposals[count] = self.proposals[chunk * self.chunk_size + i]
                count += 1
        tick(self.state.pulse, length * (4 + mean_degree))
        return count

    cdef void work(self, Py_ssize_t chunk, Py_ssize_t worker) noexcept nogil:
        cdef Py_ssize_t i, j, k, due = 0, count = 0, first = chunk * self.chunk_size
        cdef Proposal* proposals = self.proposals + first
        cdef double[MOST_CHANNELS] pull
        cdef double link
        cdef Tally tally
        cdef int v, c
        for i in range(first, min(first + self.chunk_size, self.length)):
            v = proposals[due].vertex = self.batch[i]
            # While refining, a vertex that has not moved labels its own part.
            due += self.waiting[v] & DUE & (
                self.state.count[v] == 1 if self.refining else not self.state.fixed[v]
            )
            self.waiting[v] = 0
            prefetch(&self.state.start[v * self.state.n_segments])
        tally.link, tally.adjacent = &self.links[worker, 0], &self.adjacent[worker, 0]
        for i in range(due):
            v = proposals[i].vertex
            if i + 4 < due and self.state.n > self.state.cached:
                look_ahead(self.state, proposals + i, self.parent)
            for k in range(self.state.width):
                pull[k] = self.state.coefficient[0, k]
                pull[k] *= self.state.mass[v, self.state.partner[0, k]]
            self._count_links(&tally, v)
            if self.refining:
                c = self._best_part(&tally, v, pull)
            else:
                c = self._best_community(&tally, v, pull)
            if c != NONE:
                link = link_to(&tally, c) - link_to(&tally, self.state.membership[v])
                proposals[count] = Proposal(v, c, link)
                count += 1
            for j in range(tally.n_adjacent):
                tally.link[tally.adjacent[j]] = 0
        self.n_proposals[chunk] = <int>count

    cdef void _count_links(self, Tally* tally, int v) noexcept nogil:
        cdef Py_ssize_t e, count = 0, row = v * self.state.n_segments
        cdef const int* neighbour = &self.state.neighbour[0]
        cdef const double* weight = &self.state.weight[0]
        cdef const int* label = &self.state.membership[0]
        cdef const int* parent = self.parent
        cdef int64_t* link = tally.link
        cdef int* adjacent = tally.adjacent
        cdef int c
        for e in range(self.state.start[row], self.state.start[row + self.state.n_segments]):
            if parent != NULL and parent[neighbour[e]] != parent[v]:
                continue
            c = adjacent[count] = label[neighbour[e]]
            count += link[c] == 0
            link[c] = (link[c] + 2 * <int64_t>weight[e]) | 1
        tally.n_adjacent = count

    cdef int _best_community(self, Tally* tally, int v, const double* pull) noexcept nogil:
        cdef int c, own = self.state.membership[v]
        cdef Py_ssize_t j, k
        cdef Choice overall, best = Choice(NONE, 0)
        if self.state.count[own] > 1:
            best.gain = link_to(tally, own) - null(self.state, pull, own)
            for k in range(self.state.width):
                best.gain += pull[k] * self.state.mass[v, k]
            if best.gain < 0:
                return own
        for j in range(tally.n_adjacent):
            c = tally.adjacent[j]
            if c != own:
                offer(&best, c, link_to(tally, c) - null(self.state, pull, c))
        if self.all_communities or reaches_far(self.state, v):
            overall = best
            if not self._scan(tally, v, pull, &overall) or overall.gain > best.gain:
                if reaches_far(self.state, v):
                    self._draw(tally, v, pull, &best)
            if self.all_communities:
                offer(&best, overall.community, overall.gain)
        return best.community

    cdef bint _scan(self, Tally* tally, int v, const double* pull, Choice* best) noexcept nogil:
        """Offer the communities that could beat ``best``; False if the budget ran out."""
        cdef Py_ssize_t k, budget = self.scan_budget + degree(self.state, v)
        cdef double eagerness = 0
        cdef int c, bucket = self.state.top
        for k in range(self.state.width):
            eagerness = max(eagerness, -pull[k])
        while bucket >= 0 and eagerness * self.state.ceiling[bucket] > best.gain:
            c = self.state.head[bucket]
            while c != NONE:
                budget -= 1
                if budget < 0:
                    return False
                if c != self.state.membership[v]:
                    offer(best, c, link_to(tally, c) - null(self.state, pull, c))
                c = self.state.following[c]
            bucket -= 1
        return True

    cdef void _draw(self, Tally* tally, int v, const double* pull, Choice* best) noexcept nogil:
        """Offer the communities of a few vertices from v's reach."""
        cdef uint64_t random = self.seed + (<uint64_t>v << 32)
        cdef Py_ssize_t _draw
        cdef int u, c
        for _draw in range(self.far_draws):
            u = walk_from(self.state, &self.hops[0], v, &random)
            if self.parent == NULL or self.parent[u] == self.parent[v]:
                c = self.state.membership[u]
                if c != self.state.membership[v]:
                    offer(best, c, link_to(tally, c) - null(self.state, pull, c))

    cdef int _best_part(self, Tally* tally, int v, const double* pull) noexcept nogil:
        """The best adjacent part, or else the best of a few from v's reach."""
        cdef Py_ssize_t j
        cdef Choice best = Choice(NONE, 0)
        cdef double kept
        cdef int c
        for j in range(tally.n_adjacent):
            c = tally.adjacent[j]
            if link_to(tally, c) > best.gain:
                kept = 1 - self.noise * fraction(scramble(self.seed + (<uint64_t>v << 32) + c))
                offer(&best, c, kept * (link_to(tally, c) - null(self.state, pull, c)))
        if best.community == NONE and self.attracts and reaches_far(self.state, v):
            self._draw(tally, v, pull, &best)
        return best.community


cdef inline void look_ahead(
    Communities state, const Proposal* now, const int* parent
) noexcept nogil:
    """Start loading one vertex's row, and the labels along the row of one that comes before it."""
    cdef int sooner = now[2].vertex, later = now[4].vertex
    cdef Py_ssize_t e, first = state.start[later * state.n_segments]
    if degree(state, later):
        prefetch(&state.neighbour[first])
        prefetch(&state.weight[first])
    first = state.start[sooner * state.n_segments]
    for e in range(first, first + min(degree(state, sooner), <Py_ssize_t>PREFETCHED_EDGES)):
        prefetch(&state.membership[state.neighbour[e]])
        if parent != NULL:
            prefetch(parent + state.neighbour[e])
