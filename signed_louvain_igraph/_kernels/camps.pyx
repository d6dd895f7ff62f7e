"""Annealing among a few communities, called camps, any of which a vertex may join.

A table holds each vertex's weight to each camp, so a visit reads one entry for each camp, and only
a move reads the edges. Weights are whole numbers, so nothing depends on the order of the rows.
"""

cimport cython
from libc.math cimport INFINITY, fabs, frexp, ldexp
from libc.stdint cimport int64_t, uint64_t

import numpy as np

from . import tuning
from .heat import EXPONENTIAL, noise_levels
from .heat cimport N_VARIATES, Schedule, temperature
from .pulse cimport Pulse, tick
from .splitmix cimport draw

cdef enum:
    # The highest strength is scaled to so many bits, so that the table holds ints.
    STRENGTH_BITS = 30
    # Doubling the stiffness so often lets a size limit outweigh any vertex's edges.
    STIFFENINGS = 40
    # The work of a visit, beside 2 for each camp, and of a move, beside its edges.
    VISIT_WORK = 16


@cython.final
cdef class CampAnnealer:
    """Prepared for one level, which it never writes to."""

    cdef Pulse pulse
    cdef Py_ssize_t n, n_segments, width
    cdef const int64_t[::1] start, mass_start
    cdef const int[::1] neighbour, block
    cdef const double[::1] weight, vertex_size, noise, exponential
    cdef const double[:, ::1] mass, coefficient
    cdef const int[:, ::1] partner
    cdef const unsigned char[::1] fixed
    # From the kernels' units to the table's.
    cdef double scale
    cdef double mean_strength
    # A dense level's weights as a matrix, whose rows are added several entries at a time.
    cdef bint dense
    cdef int[:, ::1] matrix

    # Each array by camp has one more place, `n_camps`, for the vertices that take no part.
    cdef Py_ssize_t n_camps
    cdef int[::1] camp
    # Indexed [camp, vertex].
    cdef int[:, ::1] link
    # The camps' masses, indexed [block * width + channel, camp].
    cdef double[:, ::1] total
    cdef double[::1] size
    # Each camp's cost to the vertex in hand from the size limit, and from null terms after two.
    cdef double[::1] charge
    # Infinite in the middle and else 0: rules out the own camp without a branch.
    cdef double[::1] bar
    cdef double max_size, stiffness
    # Whether the null terms that draw vertices together count.
    cdef bint attraction

    def __init__(self, problem, level, Pulse pulse, bint attraction):
        self.n_segments, self.start, self.neighbour, self.weight = level.rows
        self.mass_start, self.block, self.mass, self.vertex_size, self.fixed = level.vertices
        self.coefficient, self.partner, self.pulse = problem.coefficient, problem.partner, pulse
        self.n, self.width = level.n, self.partner.shape[1]
        self.noise, self.exponential = noise_levels(level.rows, pulse), EXPONENTIAL
        self.dense = self.neighbour.shape[0] > tuning.DENSE_SHARE * self.n * self.n
        self.attraction = attraction
        if self.dense:
            self.matrix = np.zeros((self.n, self.n), np.int32)
        with nogil:
            self._scale_weights()

    def anneal(self, uint64_t seed, camp, Py_ssize_t n_camps, Schedule schedule, double max_size):
        """Each vertex's camp after annealing from ``camp``, where -1 takes no part.

        ``max_size`` is a penalty that stiffens at the end; with unequal sizes it may be passed.
        """
        self.camp = np.where(camp < 0, n_camps, camp).astype(np.int32)
        self.n_camps, self.max_size = n_camps, max_size
        self.link = np.zeros((n_camps + 1, self.n), np.int32)
        self.total = np.zeros((self.partner.shape[0] * self.width, n_camps + 1))
        self.size, self.charge = np.zeros((2, n_camps + 1))
        self.bar = np.zeros(2 * n_camps)
        self.bar[n_camps] = INFINITY
        if max_size < INFINITY:
            self.stiffness = self.mean_strength / (np.mean(self.vertex_size) or 1)
            self.stiffness /= tuning.SIZE_SLACK * max_size
        cdef Py_ssize_t v, _doubling
        cdef double spent = 0
        with nogil:
            for v in range(self.n):
                if self.camp[v] < n_camps:
                    tick(self.pulse, self._move(v, n_camps, self.camp[v]))
            while spent < schedule.work:
                spent += self._sweep(temperature(&schedule, spent), draw(&seed))
            for _doubling in range(STIFFENINGS):
                if not self._overflows():
                    break
                self.stiffness *= 2
                self._sweep(0, draw(&seed))
        return np.where(camp < 0, camp, self.camp)

    cdef inline Py_ssize_t _first_edge(self, Py_ssize_t v) noexcept nogil:
        return self.start[v * self.n_segments]

    cdef int _scale_weights(self) except -1 nogil:
        cdef Py_ssize_t v, e
        cdef double strength, strongest = 1, total = 0
        cdef int exponent
        for v in range(self.n):
            strength = 0
            for e in range(self._first_edge(v), self._first_edge(v + 1)):
                strength += fabs(self.weight[e])
            strongest, total = max(strongest, strength), total + strength
        frexp(strongest, &exponent)
        self.scale = ldexp(1, STRENGTH_BITS - exponent)
        self.mean_strength = max(total * self.scale / self.n, 1.0)
        for v in range(self.n if self.dense else 0):
            for e in range(self._first_edge(v), self._first_edge(v + 1)):
                self.matrix[v, self.neighbour[e]] += <int>(self.weight[e] * self.scale)
            tick(self.pulse, self.n)
        return 0

    cdef Py_ssize_t _sweep(self, double heat, uint64_t random) except -1 nogil:
        """Visit every vertex, and return the work."""
        cdef Py_ssize_t v, wanted, work, total = 0
        for v in range(self.n):
            work = VISIT_WORK + 2 * self.n_camps
            if self.camp[v] < self.n_camps and not self.fixed[v]:
                wanted = self._choose(v, heat * self.noise[v] * self.scale, draw(&random))
                if wanted != self.camp[v]:
                    work += self._move(v, self.camp[v], wanted)
            total += work
            tick(self.pulse, work // 4)
        return total

    cdef inline Py_ssize_t _choose(self, Py_ssize_t v, double heat, uint64_t random) noexcept nogil:
        """The best other camp if the Metropolis rule accepts it, and else v's own."""
        cdef Py_ssize_t c, e = self.mass_start[v], own = self.camp[v], wanted = own
        if self.total.shape[0] > 2 or self.max_size < INFINITY:
            self._fill_charges(v)
        cdef double first_cost = self._cost(e, 0), second_cost = self._cost(e, 1)
        cdef const double* first = &self.total[self.block[e] * self.width, 0]
        cdef const double* second = &self.total[self.block[e] * self.width + 1, 0]
        cdef const double* bar = &self.bar[self.n_camps - own]
        cdef const double* charge = &self.charge[0]
        cdef const double* chance = &self.exponential[random % N_VARIATES]
        cdef const int* link = &self.link[0, v]
        cdef double tie_break = 1e-4 * heat, value, best = -INFINITY
        cdef double stay = link[own * self.n] - charge[own]
        stay -= first_cost * (first[own] - self.mass[e, 0])
        stay -= second_cost * (second[own] - self.mass[e, 1])
        for c in range(self.n_camps):
            value = link[c * self.n] - first_cost * first[c] - second_cost * second[c]
            value += tie_break * chance[c + 1] - charge[c] - bar[c]
            wanted = c if value > best else wanted
            best = value if value > best else best
        return wanted if stay - best < heat * chance[0] else own

    cdef inline double _cost(self, Py_ssize_t e, Py_ssize_t k) noexcept nogil:
        """What each unit of a camp's mass in channel k costs the owner of mass entry e."""
        cdef Py_ssize_t b = self.block[e]
        cdef double value = self.coefficient[b, k] * self.mass[e, self.partner[b, k]] * self.scale
        return value if self.attraction or self.coefficient[b, k] > 0 else 0

    cdef void _fill_charges(self, Py_ssize_t v) noexcept nogil:
        """What each camp costs v through its channels after the first two, and the size limit."""
        cdef Py_ssize_t c, e, k, own = self.camp[v]
        cdef const double* total
        cdef double* charge = &self.charge[0]
        cdef double each, before, after
        for c in range(self.n_camps):
            charge[c] = 0
        for e in range(self.mass_start[v], self.mass_start[v + 1]):
            for k in range(2 if e == self.mass_start[v] else 0, self.width):
                each, total = self._cost(e, k), &self.total[self.block[e] * self.width + k, 0]
                for c in range(self.n_camps):
                    charge[c] += each * total[c]
                charge[own] -= each * self.mass[e, k]
        if self.max_size < INFINITY:
            for c in range(self.n_camps):
                before = self.size[c] - self.max_size - (c == own) * self.vertex_size[v]
                before, after = max(before, 0.0), max(before + self.vertex_size[v], 0.0)
                charge[c] += self.stiffness * (after * after - before * before)

    cdef inline Py_ssize_t _move(self, Py_ssize_t v, Py_ssize_t old, Py_ssize_t new) noexcept nogil:
        """Move v's masses and edges from one camp to another, and return the work."""
        cdef Py_ssize_t e, k, n = self.n
        self.camp[v] = <int>new
        self.size[old] -= self.vertex_size[v]
        self.size[new] += self.vertex_size[v]
        for e in range(self.mass_start[v], self.mass_start[v + 1]):
            for k in range(self.width):
                self.total[self.block[e] * self.width + k, old] -= self.mass[e, k]
                self.total[self.block[e] * self.width + k, new] += self.mass[e, k]

        cdef int* source = &self.link[old, 0]
        cdef int* target = &self.link[new, 0]
        cdef const int* row
        cdef double scale = self.scale
        cdef int u, weight
        if self.dense:
            row = &self.matrix[v, 0]
            for e in range(n):
                weight = row[e]
                source[e] -= weight
                target[e] += weight
            return VISIT_WORK + n // 4
        for e in range(self._first_edge(v), self._first_edge(v + 1)):
            u, weight = self.neighbour[e], <int>(self.weight[e] * scale)
            source[u] -= weight
            target[u] += weight
        return VISIT_WORK + 2 * (self._first_edge(v + 1) - self._first_edge(v))

    cdef bint _overflows(self) noexcept nogil:
        cdef Py_ssize_t c
        for c in range(self.n_camps):
            if self.size[c] > self.max_size:
                return True
        return False
