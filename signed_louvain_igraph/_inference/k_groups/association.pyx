"""Moves of single vertices among exactly k groups, to raise association, normalised or not.

For a group c, let inside[c] be the signed weight within it, with each edge counted from both ends,
and volume[c] the sum of its vertices' volumes. The two objectives are

    normalised association    the sum over c of density[c] = inside[c] / volume[c]
    plain association         the sum over c of inside[c]; the most of it is the least frustration

A vertex v has a volume, a loop, and the weight link[c] to each group. Joining c adds
2 * link[c] + loop to inside[c], and so adds to the normalised association

    (2 * link[c] + loop - volume of v * density[c]) / (volume[c] + volume of v)

For its own group, whose totals include v, the denominator is volume[c] - volume of v instead.
For the plain association the gain is link[c]: the loop is the same everywhere, and the factor 2 is
dropped. A move changes the objective by the difference of two gains.
"""

import math

import numpy as np

from libc.stdint cimport int64_t, uint64_t

from ..._core.runtime.pulse cimport Pulse, tick
from ..._core.runtime.splitmix cimport below, draw, fraction


cdef inline double exp_of_minus(double x) noexcept nogil:
    """Approximate exp(-x) by (1 - x / 64) ** 64, which is faster and the same on every platform.

    Beyond x = 32 the value stays at 2 ** -64.
    """
    x = max(1 - x / 64, 0.5)
    x *= x
    x *= x
    x *= x
    x *= x
    x *= x
    return x * x


cdef class KPartition:
    """A partition into k groups, with the totals that give the gain of a move.

    No group ever loses its last vertex. Weights and volumes are whole numbers, so the totals do not
    drift however many moves are made.

    Parameters
    ----------
    network : `Network`, whose arrays are read only
        start : int64, shape (n + 1,)
            Where each vertex's row begins in the next two.
        neighbour : int32, shape (n_entries,)
        weight : float64, shape (n_entries,)
            The symmetric adjacency, with signed weights.
        volume : float64, shape (n,)
            What each vertex adds to its group's volume. It is positive.
        loop : float64, shape (n,)
            The weight within each vertex, counted from both ends.
    labels : int32, shape (n,), written by `sweep`
        The group of each vertex. All k must occur.
    k
        The number of groups.
    normalised
        Whether the objective is the normalised association or the plain one.
    most_scanned
        With up to this many groups, a vertex considers them all. With more it considers its own,
        those of its neighbours, and ``most_scanned // 4`` random ones.
    seed
        Of the random choices.
    pulse
        Lets a sweep be interrupted.
    """

    cdef const int64_t[::1] start
    cdef const int[::1] neighbour
    cdef const double[::1] weight, vertex_volume, loop
    cdef int[::1] label
    # The totals of each group. They have shape (k,), and are written at each move.
    cdef int[::1] size  # The number of vertices.
    cdef double[::1] inside, volume, density  # As at the top of this file.
    # About the vertex that is being visited. They have shape (k,), and are written at each visit.
    cdef int[::1] candidate  # Begins with the groups that the vertex considers.
    cdef double[::1] link, gain  # By group, and valid for the candidates only.
    cdef int64_t[::1] listed_at  # By group, the last `visit` at which it was a candidate.
    cdef int64_t visit
    cdef Py_ssize_t k, most_scanned
    cdef bint normalised
    cdef uint64_t random_state
    cdef Pulse pulse

    def __init__(self, network, labels, k, normalised, most_scanned, seed, pulse):
        self.start, self.neighbour, self.weight, self.vertex_volume, self.loop = network
        self.label, self.k, self.most_scanned = labels, k, most_scanned
        self.normalised, self.random_state, self.pulse = normalised, seed, pulse
        self.size = np.bincount(labels, minlength=k).astype(np.int32)
        self.volume = np.bincount(labels, network.volume, k)
        self.inside, self.density, self.link, self.gain = np.zeros((4, k))
        self.candidate = np.arange(k, dtype=np.int32)
        self.listed_at = np.zeros(k, np.int64)
        cdef Py_ssize_t v, e, c
        cdef double total
        with nogil:
            for v in range(self.label.shape[0]):
                total, c = self.loop[v], self.label[v]
                for e in range(self.start[v], self.start[v + 1]):
                    total += self.weight[e] * (self.label[self.neighbour[e]] == c)
                self.inside[c] += total
            for c in range(self.k):
                self.density[c] = self.inside[c] / self.volume[c]

    def score(self):
        """The value of the objective."""
        return math.fsum(np.asarray(self.density if self.normalised else self.inside).tolist())

    def sweep(self, double temperature):
        """Offer each vertex one move, and return how many moved.

        A vertex draws its group by the heat-bath rule, or at a temperature of 0 takes the best.
        """
        cdef Py_ssize_t v, own, new, n_candidates, moved = 0
        with nogil:
            for v in range(self.label.shape[0]):
                own = self.label[v]
                if self.size[own] == 1:
                    continue
                n_candidates = self._list_candidates(v)
                new = self._compute_gains(v, n_candidates)
                if temperature > 0:
                    new = self._draw_group(new, n_candidates, 1 / temperature)
                if new != own:
                    self._update_totals(v, own, -1)
                    self._update_totals(v, new, 1)
                    self.label[v] = <int>new
                    moved += 1
                tick(self.pulse, n_candidates + self.start[v + 1] - self.start[v])
        return moved

    def mean_move_loss(self):
        """The mean loss from moving a vertex to another of its candidates. Nothing is moved.

        Near a local optimum this is the natural unit of temperature. A vertex that is alone in its
        group counts as 0.
        """
        cdef double loss = 0
        cdef Py_ssize_t v, i, own, n_candidates, n_others
        with nogil:
            for v in range(self.label.shape[0]):
                own = self.label[v]
                if self.size[own] > 1:
                    n_candidates = self._list_candidates(v)
                    self._compute_gains(v, n_candidates)
                    n_others = max(n_candidates - 1, 1)
                    for i in range(n_candidates):
                        loss += (self.gain[own] - self.gain[self.candidate[i]]) / n_others
                    tick(self.pulse, n_candidates + self.start[v + 1] - self.start[v])
        return loss / self.label.shape[0]

    cdef inline Py_ssize_t _list_candidates(self, Py_ssize_t v) noexcept nogil:
        """Write `candidate` and `link` for v, and return the number of candidates."""
        cdef Py_ssize_t _, e, n_candidates
        cdef int c
        cdef double* link = &self.link[0]
        cdef const int* label = &self.label[0]
        # With few groups all are candidates, and `candidate` stays 0, 1, ..., k - 1.
        if self.k <= self.most_scanned:
            for c in range(self.k):
                link[c] = 0
            for e in range(self.start[v], self.start[v + 1]):
                link[label[self.neighbour[e]]] += self.weight[e]
            return self.k
        self.visit += 1
        n_candidates = self._add_candidate(label[v], 0)
        for e in range(self.start[v], self.start[v + 1]):
            c = label[self.neighbour[e]]
            n_candidates = self._add_candidate(c, n_candidates)
            link[c] += self.weight[e]
        # Add random groups: where most edges are negative, the best is one that v has no edge to.
        for _ in range(self.most_scanned // 4):
            c = <int>below(draw(&self.random_state), self.k)
            n_candidates = self._add_candidate(c, n_candidates)
        return n_candidates

    cdef inline Py_ssize_t _add_candidate(self, int c, Py_ssize_t n_candidates) noexcept nogil:
        """Append c with a link of 0, unless it is listed already. Returns the new number."""
        if self.listed_at[c] == self.visit:
            return n_candidates
        self.listed_at[c], self.candidate[n_candidates], self.link[c] = self.visit, c, 0
        return n_candidates + 1

    cdef inline Py_ssize_t _compute_gains(
        self, Py_ssize_t v, Py_ssize_t n_candidates
    ) noexcept nogil:
        """Write `gain` for each candidate, and return the best. At equal gains v's own wins."""
        cdef int c, own = self.label[v]
        cdef double volume = self.vertex_volume[v], loop = self.loop[v], most = self.link[own]
        cdef Py_ssize_t i, best = own
        if self.normalised:
            most = (2 * most + loop - volume * self.density[own]) / (self.volume[own] - volume)
        self.gain[own] = most
        for i in range(n_candidates):
            c = self.candidate[i]
            if c == own:
                continue
            self.gain[c] = self.link[c]
            if self.normalised:
                self.gain[c] = 2 * self.link[c] + loop - volume * self.density[c]
                self.gain[c] /= self.volume[c] + volume
            if self.gain[c] > most:
                most, best = self.gain[c], c
        return best

    cdef inline Py_ssize_t _draw_group(
        self, Py_ssize_t best, Py_ssize_t n_candidates, double inverse_temperature
    ) noexcept nogil:
        """Draw a candidate with a probability in proportion to exp(gain / temperature).

        `gain` is overwritten with the running total of those terms.
        """
        cdef double total = 0, most = self.gain[best]
        cdef Py_ssize_t i
        cdef int c
        for i in range(n_candidates):
            c = self.candidate[i]
            total += exp_of_minus((most - self.gain[c]) * inverse_temperature)
            self.gain[c] = total
        total *= fraction(draw(&self.random_state))
        for i in range(n_candidates):
            if self.gain[self.candidate[i]] > total:
                return self.candidate[i]
        return best

    cdef inline void _update_totals(self, Py_ssize_t v, Py_ssize_t c, int sign) noexcept nogil:
        """Add v to the totals of group c, or with a sign of -1 take it out."""
        self.size[c] += sign
        self.inside[c] += sign * (2 * self.link[c] + self.loop[v])
        self.volume[c] += sign * self.vertex_volume[v]
        self.density[c] = self.inside[c] / self.volume[c]
