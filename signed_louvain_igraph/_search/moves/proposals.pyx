"""Parallel local moving and refinement: threads propose the moves of a batch of vertices.

No vertex moves while the threads run. The caller then checks and makes the proposed moves on one
thread, in the batch's order (`MoveFinder._sweep_in_batches`). Batches depend on the graph alone, so
the result is the same with any number of threads.

Threads cannot share the vertex in focus of `Communities`, so the gain is computed again here, from
arrays of each thread's own. proposals.pxd describes the fields. Two arguments recur:

links : the `Links` of vertex v, in place of the LINK column.
rate : (width,), read only. The `null_rate` of vertex v.
"""

cimport cython

import numpy as np

from ..._core.runtime.prefetch cimport PREFETCHED_EDGES, prefetch
from ..._core.runtime.pulse cimport tick
from ..._core.runtime.splitmix cimport fraction, scramble
from ..levels import thresholds
from .communities cimport NONE, TOTALS, degree, reaches_far
from .reach cimport random_vertex_in_reach

# The most vertices in a batch. They do not see each other's moves. Measured.
BATCH_SIZE = 8192
# A thread takes vertices with about this many edges at a time. Judged.
CHUNK_EDGES = 2048
# A vertex tries this many random vertices from its reach, and does not walk all of it. Measured.
REACH_DRAWS = 8

cdef enum:
    # The most mass columns, as `rate` is an array on the stack.
    MAX_WIDTH = 8


cdef inline double link_to(Links* links, int c) noexcept nogil:
    """The summed weight of the edges from the vertex to community c."""
    return links.packed[c] >> 1


cdef inline double gain(Communities state, Links* links, const double* rate, int c) noexcept nogil:
    """As `gain` in communities.pxd, for a single block."""
    cdef const double* total = &state.table[c, TOTALS]
    cdef double null = rate[0] * total[0] + rate[1] * total[1]
    cdef Py_ssize_t k
    for k in range(2, state.width):
        null += rate[k] * total[k]
    return link_to(links, c) - null


cdef inline void offer(Choice* best, int c, double value) noexcept nogil:
    if value > best.gain:
        best.community, best.gain = c, value


@cython.final
cdef class Proposer(Job):
    """Finds a move for each vertex of a batch, on the level that ``state`` has loaded."""

    def __init__(self, problem, Communities state, bint all_communities):
        self.state, self.hops = state, problem.hops
        self.all_communities, self.attracts = all_communities, problem.attracts
        self.batch_size, self.chunk_edges, self.reach_draws = BATCH_SIZE, CHUNK_EDGES, REACH_DRAWS
        self.batched_entries = thresholds.BATCHED_ENTRIES

    cdef bint suits_level(self) noexcept nogil:
        """Whether the level is large enough for batches, and its gain is one that `gain` covers."""
        return (
            self.state.neighbour.shape[0] >= self.batched_entries
            and self.state.width <= MAX_WIDTH
            and not (self.state.has_several_blocks or self.state.undersize_cost)
        )

    cdef int allocate(self) except -1:
        """Allocate the arrays for the loaded level, if it will be worked in batches."""
        if not self.suits_level():
            return 0
        self.packed = np.zeros((self.state.team.size, self.state.n), np.int64)
        self.adjacent = np.empty((self.state.team.size, self.state.n + 1), np.int32)
        self.n_proposals = np.empty(self.batch_size, np.int32)
        self.proposal_memory = np.empty(self.batch_size * sizeof(Proposal), np.uint8)
        self.proposals = <Proposal*><size_t>self.proposal_memory.ctypes.data
        return 0

    cdef Py_ssize_t propose(self, const int* batch, Py_ssize_t length) except -1 nogil:
        """Fill `proposals` for the vertices of a batch that are due, and return their number.

        batch : (length,), read only. At most `batch_size` vertices.
        """
        cdef Py_ssize_t chunk, i, count = 0
        # A visit takes about as long as reading four edges, beside the vertex's own.
        cdef Py_ssize_t steps_each = 4 + (1 + self.state.neighbour.shape[0] // self.state.n)
        self.chunk_size = 1 + self.chunk_edges // steps_each
        cdef Py_ssize_t chunks = (length + self.chunk_size - 1) // self.chunk_size
        self.batch, self.batch_length = batch, length
        self.state.team.run(self, chunks)
        for chunk in range(chunks):
            for i in range(self.n_proposals[chunk]):
                self.proposals[count] = self.proposals[chunk * self.chunk_size + i]
                count += 1
        tick(self.state.pulse, length * steps_each)
        return count

    cdef void work(self, Py_ssize_t chunk, Py_ssize_t worker) noexcept nogil:
        """Make the proposals of one chunk of the batch."""
        cdef Py_ssize_t i, j, k, n_due = 0, count = 0, first = chunk * self.chunk_size
        cdef Proposal* proposals = self.proposals + first
        cdef double[MAX_WIDTH] rate
        cdef double link
        cdef Links links
        cdef int v, c, may_move

        # List the vertices that are due, in the places that their proposals will overwrite.
        for i in range(first, min(first + self.chunk_size, self.batch_length)):
            v = proposals[n_due].vertex = self.batch[i]
            # In refinement only a vertex that is alone may move, and its part has its label.
            may_move = self.state.count[v] == 1 if self.refining else not self.state.fixed[v]
            n_due += self.flags[v] & DUE & may_move
            self.flags[v] = 0
            prefetch(&self.state.start[v * self.state.n_segments])

        # Find the best move of each.
        links.packed, links.adjacent = &self.packed[worker, 0], &self.adjacent[worker, 0]
        for i in range(n_due):
            v = proposals[i].vertex
            if i + 4 < n_due and self.state.n > self.state.cached_vertices:
                prefetch_ahead(self.state, proposals + i, self.parent)
            for k in range(self.state.width):
                rate[k] = self.state.coefficient[0, k]
                rate[k] *= self.state.mass[v, self.state.partner[0, k]]
            self._sum_links(&links, v)
            if self.refining:
                c = self._best_part(&links, v, rate)
            else:
                c = self._best_community(&links, v, rate)
            if c != NONE:
                link = link_to(&links, c) - link_to(&links, self.state.membership[v])
                proposals[count] = Proposal(v, c, link)
                count += 1
            for j in range(links.n_adjacent):
                links.packed[links.adjacent[j]] = 0
        self.n_proposals[chunk] = <int>count

    cdef void _sum_links(self, Links* links, int v) noexcept nogil:
        """Fill ``links``, whose weights start at zero, from v's edges."""
        cdef Py_ssize_t e, count = 0, row = v * self.state.n_segments
        cdef const int* neighbour = &self.state.neighbour[0]
        cdef const double* weight = &self.state.weight[0]
        cdef const int* label = &self.state.membership[0]
        cdef const int* parent = self.parent
        cdef int64_t* packed = links.packed
        cdef int* adjacent = links.adjacent
        cdef int c
        for e in range(self.state.start[row], self.state.start[row + self.state.n_segments]):
            if parent != NULL and parent[neighbour[e]] != parent[v]:
                continue
            # Always write, and advance only if c is new: a branch on that could not be predicted.
            c = adjacent[count] = label[neighbour[e]]
            count += packed[c] == 0
            packed[c] = (packed[c] + 2 * <int64_t>weight[e]) | 1
        links.n_adjacent = count

    cdef int _best_community(self, Links* links, int v, const double* rate) noexcept nogil:
        """In local moving: where v should go, or NONE to stay, or its own to be visited afresh."""
        cdef int c, own = self.state.membership[v]
        cdef Py_ssize_t j, k
        cdef Choice overall, best = Choice(NONE, 0)

        # The gain to beat is that of staying, as in `Communities.focus`.
        if self.state.count[own] > 1:
            best.gain = gain(self.state, links, rate, own)
            for k in range(self.state.width):
                best.gain += rate[k] * self.state.mass[v, k]
            if best.gain < 0:
                return own

        for j in range(links.n_adjacent):
            c = links.adjacent[j]
            if c != own:
                offer(&best, c, gain(self.state, links, rate, c))

        # Sample the reach, unless a complete scan shows that no community at all is better.
        if self.all_communities or reaches_far(self.state, v):
            overall = best
            if not self._scan(links, v, rate, &overall) or overall.gain > best.gain:
                if reaches_far(self.state, v):
                    self._sample(links, v, rate, &best)
            if self.all_communities:
                offer(&best, overall.community, overall.gain)
        return best.community

    cdef int _best_part(self, Links* links, int v, const double* rate) noexcept nogil:
        """In refinement: v's best adjacent part, or else the best of a sample, or else NONE."""
        cdef Py_ssize_t j
        cdef Choice best = Choice(NONE, 0)
        cdef double kept
        cdef int c
        for j in range(links.n_adjacent):
            c = links.adjacent[j]
            if link_to(links, c) > best.gain:
                kept = 1 - self.noise * fraction(scramble(self.seed + (<uint64_t>v << 32) + c))
                offer(&best, c, kept * gain(self.state, links, rate, c))
        if best.community == NONE and self.attracts and reaches_far(self.state, v):
            self._sample(links, v, rate, &best)
        return best.community

    cdef bint _scan(self, Links* links, int v, const double* rate, Choice* best) noexcept nogil:
        """Offer each community whose attraction could beat ``best``; False if they are too many."""
        cdef Py_ssize_t k, budget = self.state.scan_budget + degree(self.state, v)
        cdef double attraction_rate = 0
        cdef int c, bucket = self.state.top_bucket
        for k in range(self.state.width):
            attraction_rate = max(attraction_rate, -rate[k])
        while bucket >= 0 and attraction_rate * self.state.ceiling[bucket] > best.gain:
            c = self.state.first_in_bucket[bucket]
            while c != NONE:
                budget -= 1
                if budget < 0:
                    return False
                if c != self.state.membership[v]:
                    offer(best, c, gain(self.state, links, rate, c))
                c = self.state.next_in_bucket[c]
            bucket -= 1
        return True

    cdef void _sample(self, Links* links, int v, const double* rate, Choice* best) noexcept nogil:
        """Offer the communities of a few random vertices from v's reach."""
        cdef uint64_t random = self.seed + (<uint64_t>v << 32)
        cdef Py_ssize_t _draw
        cdef int u, c
        for _draw in range(self.reach_draws):
            u = random_vertex_in_reach(self.state, &self.hops[0], v, &random)
            if self.parent == NULL or self.parent[u] == self.parent[v]:
                c = self.state.membership[u]
                if c != self.state.membership[v]:
                    offer(best, c, gain(self.state, links, rate, c))


cdef inline void prefetch_ahead(
    Communities state, const Proposal* now, const int* parent
) noexcept nogil:
    """Prefetch the row of the vertex four after ``now``, and the neighbours' labels two after.

    The labels can be found only once the row has arrived, hence the two distances.
    """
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
