"""Finds the best community for a vertex: what local moving, refinement and annealing share.

A choice is made by *offering* communities, one after another, to a `Choice` that keeps the best.
The adjacent communities come first, and then those further away. The order of the offers does not
matter, so both engines make the same choices, except where the reach is sampled (reach.pyx and
proposals.pyx). best_move.pxd describes the arrays.
"""

from libc.stdint cimport int64_t

import numpy as np

from ..._core.runtime.prefetch cimport AHEAD
from ..._core.runtime.pulse cimport spend
from ..._core.runtime.splitmix cimport below, draw
from .communities cimport SEEN, reaches_far

# A vertex with mass in more blocks than this looks only at adjacent communities, unless the move
# must be exact, as each gain costs a hash lookup for each block. That halves the moves' time on 500
# layers, for up to 0.4% of the quality. Measured.
MANY_BLOCKS = 16
# A level that does not fit the cache is visited in runs of this many consecutive vertices, which is
# one cache line of labels. Derived.
RUN_LENGTH = 16
# A batch is at most this share of the level. In a larger one, many proposals are outdated by the
# moves before them, and those vertices must be visited again. Measured.
BATCH_SHARE = 1.0 / 64


cdef class MoveFinder:
    """The base class of the kernels that move the vertices of the level that ``state`` holds."""

    def __init__(self, Communities state, Reach reach, Proposer proposer, Rules rules):
        self.state, self.reach, self.proposer, self.rules = state, reach, proposer, rules
        self.many_blocks, self.run_length, self.batch_share = MANY_BLOCKS, RUN_LENGTH, BATCH_SHARE
        self.order = np.empty(state.count.shape[0], np.int32)
        self.flags = np.empty(state.count.shape[0], np.uint8)

    cdef int _begin(self, const int[::1] parent, bint refining, uint64_t salt) except -1:
        """Set the fields for one call, here and in the proposer. ``parent`` must outlive it."""
        self.parent = NULL
        if parent is not None:
            self.parent = &parent[0]
        self.refining, self.closed, self.salt = refining, NULL, salt
        self.proposer.allocate()
        self.proposer.flags = &self.flags[0]
        self.proposer.parent, self.proposer.refining = self.parent, refining
        return 0

    cdef void _shuffle(self, uint64_t* random, bint in_runs) noexcept nogil:
        """Fill `order` with a random order of the vertices, by the inside-out Fisher-Yates method.

        With ``in_runs``, a level that does not fit the cache keeps runs of consecutive vertices.
        """
        cdef Py_ssize_t n = self.state.n
        cdef Py_ssize_t run = self.run_length if in_runs and n > self.state.cached_vertices else 1
        cdef Py_ssize_t i, j, k, n_runs = n // run
        for i in range(n_runs):
            j = below(draw(random), i + 1)
            for k in range(run):
                self.order[i * run + k] = self.order[j * run + k]
                self.order[j * run + k] = <int>(i * run + k)
        for i in range(n_runs * run, n):
            self.order[i] = <int>i

    cdef void _offer_distant(self, Choice* best, bint exact) noexcept nogil:
        """Offer the communities that are not adjacent to the vertex in focus, after those that are.

        This is what SignedLouvain adds to Louvain. Walking the reach is costly, so cheaper ways to
        the answer are tried first. Unless the move must be ``exact``, the walk samples hubs.
        """
        cdef Py_ssize_t n_adjacent = self.state.n_candidates
        cdef Py_ssize_t budget = self.state.scan_budget + degree(self.state, self.state.vertex)

        # Stop if no community can attract enough, or none has room, or gains are too costly.
        if self.state.attraction_rate * self.state.ceiling[self.state.top_bucket] <= best.gain:
            return
        if self.state.vertex_size[self.state.vertex] > self.state.full_size:
            return
        cdef const int64_t* blocks = &self.state.mass_start[self.state.vertex]
        cdef bint has_many_blocks = blocks[1] - blocks[0] > self.many_blocks
        if has_many_blocks and not (exact or self.rules.all_communities):
            return

        # Where any community may be joined, a complete scan is the answer.
        if self.rules.all_communities:
            if self._scan(best, UNLIMITED if exact else budget):
                return
        if not reaches_far(self.state, self.state.vertex):
            return

        # If a scan finds the best of all communities, the walk can stop as soon as it meets that.
        cdef Choice overall = best[0]
        cdef bint is_known = not self.rules.all_communities and self._scan(&overall, budget)
        if is_known and overall.community == best.community:
            return
        cdef int wanted = overall.community if is_known else NONE
        if self.reach.list_communities(wanted, self.parent, not exact):
            best[0] = overall
        else:
            offer_candidates(self, best, n_adjacent)

    cdef bint _scan(self, Choice* best, Py_ssize_t budget) noexcept nogil:
        """Offer each community that is not a candidate yet and could beat ``best``, however far.

        Buckets are taken from the most attractive down, as communities.pyx explains. Returns False
        if the scan is incomplete, as it would have to look at more than ``budget`` communities.
        """
        cdef int c, bucket = self.state.top_bucket
        cdef double bound
        # Outside refinement, a label does not tell which parent the community belongs to.
        if self.parent != NULL and not self.refining:
            return False
        while bucket >= 0:
            if self.state.attraction_rate * self.state.ceiling[bucket] <= best.gain:
                break
            bound = self.state.attraction_rate * self.state.highest[bucket]
            c = self.state.first_in_bucket[bucket]
            # Once a community is chosen, the many that could only equal its gain are skipped.
            while c != NONE and bound > best.gain + self.state.tolerance * (best.community != NONE):
                if budget <= 0:
                    return False
                budget -= 1
                spend(self.state.pulse, 1)
                if self.state.table[c, SEEN] != self.state.visit:
                    if self.parent == NULL or self.parent[c] == self.parent[self.state.vertex]:
                        offer(self, best, c, gain(self.state, c))
                c = self.state.next_in_bucket[c]
            bucket -= 1
        return True

    cdef Py_ssize_t _sweep_in_batches(self) except -1 nogil:
        """Sweep once over `order` with the help of threads (proposals.pyx), and count the moves."""
        cdef Py_ssize_t first = 0, i, count, n = self.state.n, moves = 0
        cdef Py_ssize_t size = min(self.proposer.batch_size, <Py_ssize_t>(n * self.batch_share) + 1)
        cdef Proposal* proposals = self.proposer.proposals
        while first < n:
            count = self.proposer.propose(&self.order[first], min(size, n - first))
            first += size
            for i in range(count):
                moves += self._apply(proposals + i, proposals + min(i + AHEAD // 2, count - 1))
        return moves

    cdef int _apply(self, Proposal* proposal, Proposal* later) except -1 nogil:
        """Make a proposed move if it still gains, and return 1 if the vertex moved.

        ``later`` is a proposal whose turn comes soon, so that its data can be prefetched.
        """
        raise NotImplementedError
