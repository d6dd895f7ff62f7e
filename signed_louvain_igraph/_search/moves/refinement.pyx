"""Leiden's refinement phase: merges single vertices into *parts* of their communities.

The kernel works on the level that its `Communities` has loaded, with a membership of singletons,
and writes the parts to that membership. So the "communities" there are the parts, and the true
communities come as ``parent``. In the shapes, n is the number of vertices of the level.
"""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport uint64_t

from ..._core.runtime.prefetch cimport prefetch
from ..._core.runtime.pulse cimport tick
from ..._core.runtime.splitmix cimport draw, fraction, scramble
from .best_move cimport UNLIMITED, VISIT_STEPS, MoveFinder, has_no_move, offer
from .communities cimport NONE, TOTALS, degree, gain, null_between
from .proposals cimport DUE, Choice, Proposal

# Up to this share of each gain is ignored at random, so that repeats try other parts. Measured.
REFINEMENT_NOISE = 0.5


@cython.final
cdef class Refiner(MoveFinder):
    def refine(self, uint64_t seed, const int[::1] parent, max_degree):
        """Sweep once in random order, and merge each vertex that is still alone into its best part.

        Only the membership is valid afterwards: `Communities` must be loaded again.

        parent : (n,) or None, read only. A part lies inside one parent. Without parents to keep
            them apart, fixed vertices stay where they are.
        max_degree : a vertex with more edges joins no other, but may be joined. None for no limit.
        """
        cdef Py_ssize_t i, n = self.state.n
        cdef Py_ssize_t highest_degree = UNLIMITED if max_degree is None else max_degree
        cdef double noise = REFINEMENT_NOISE
        cdef bint must_stay
        cdef int v
        self._begin(parent, True, draw(&seed))
        with nogil:
            self._shuffle(&seed, True)
            for v in range(n):
                must_stay = self.parent == NULL and self.state.fixed[v]
                self.flags[v] = DUE * (degree(self.state, v) <= highest_degree and not must_stay)
            if self.proposer.suits_level():
                self.proposer.seed, self.proposer.noise = seed, noise
                self._sweep_in_batches()
            else:
                for i in range(n):
                    v = self.order[i]
                    if self.flags[v] and self.state.count[v] == 1 and not has_no_move(self, v):
                        self._merge(v, noise, seed)
                        tick(self.state.pulse, degree(self.state, v) + VISIT_STEPS)

    cdef inline void _merge(self, int v, double noise, uint64_t seed) noexcept nogil:
        """Move v, which is alone, to the best adjacent part; if none gains, to one in its reach."""
        cdef Py_ssize_t j
        cdef int c
        cdef double value
        cdef Choice best
        self.state.focus(v, self.parent)
        best.community, best.gain = NONE, self.state.tolerance
        for j in range(1, self.state.n_candidates):
            c = self.state.candidate[j]
            value = gain(self.state, c)
            if value > best.gain:
                # The noise is a hash of (v, c), so it does not depend on the candidates' order.
                value *= 1 - noise * fraction(scramble(seed + (<uint64_t>v << 32) + c))
                offer(self, &best, c, value)
        if best.community == NONE:
            self._offer_distant(&best, False)
        if best.community != NONE:
            self.state.move(v, best.community)

    cdef int _apply(self, Proposal* proposal, Proposal* later) except -1 nogil:
        """Make a proposed merge if the vertex is still alone and it still gains. 1 if so."""
        prefetch(&self.state.mass[later.vertex, 0])
        prefetch(&self.state.table[later.community, 0])
        prefetch(&self.state.count[later.community])
        prefetch(&self.state.membership[later.community])

        # A part has the label of its first vertex, which may since have joined another part.
        cdef int v = proposal.vertex, c = self.state.membership[proposal.community]
        cdef Py_ssize_t k
        if self.state.count[v] != 1 or c == v or proposal.link <= null_between(self.state, v, c):
            return 0
        if self.rules.max_size < INFINITY:
            if self.state.size[c] + self.state.vertex_size[v] > self.rules.max_size:
                return 0
            self.state.size[c] += self.state.vertex_size[v]

        # Quicker than `Communities.move`: update only what the later proposals read.
        self.state.membership[v], self.state.count[v] = c, 0
        self.state.count[c] += 1
        for k in range(self.state.width):
            self.state.table[c, TOTALS + k] += self.state.mass[v, k]
        return 1
