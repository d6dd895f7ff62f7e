"""Annealing among a few communities, called camps, any of which a vertex may join.

The gain is that of moves/communities.pxd, but the edge weight from every vertex to every camp is
kept in a table. So a visit reads one entry for each camp, and only a move reads the vertex's edges.
The table holds whole numbers, so nothing depends on the order of the rows.

In the shapes, n is the number of vertices of the level. metropolis.pyx explains a vertex's heat.
"""

cimport cython
from libc.math cimport INFINITY, fabs, frexp, ldexp
from libc.stdint cimport int64_t, uint64_t

import numpy as np

from ..._core.runtime.pulse cimport Pulse, tick
from ..._core.runtime.splitmix cimport draw
from .metropolis import EXPONENTIAL, noise_levels
from .metropolis cimport N_VARIATES, WORK_PER_STEP, Schedule, temperature

# If more than this share of all pairs have an edge, the weights are also kept as a matrix. It is
# under twice the size of the rows, and a move adds four of its entries at a time. Derived.
DENSE_SHARE = 0.2
# Joining a camp that is this share over the maximum size costs twice the mean strength. Judged.
SIZE_SLACK = 0.1

cdef enum:
    # The highest strength is scaled to this many bits, so that the table can hold ints.
    STRENGTH_BITS = 30
    # Doubling the stiffness this often lets the maximum size outweigh any vertex's edges.
    MAX_DOUBLINGS = 40
    # The work of a visit, beside 2 for each camp, and of a move, beside its edges.
    VISIT_WORK = 16


@cython.final
cdef class CampAnnealer:
    """Anneals the vertices of one level. Without ``attraction``, null terms only repel."""

    cdef Pulse pulse
    cdef bint attraction

    # ---- The problem and the level. Read only; levels/level.py explains them.
    cdef Py_ssize_t n, n_segments, width
    # (n_blocks, width)
    cdef const double[:, ::1] coefficient
    cdef const int[:, ::1] partner
    # The `Rows`. start: (n * n_segments + 1,); neighbour and weight: (2 * n_edges,).
    cdef const int64_t[::1] start
    cdef const int[::1] neighbour
    cdef const double[::1] weight
    # The `Vertices`. mass_start: (n + 1,); block: (n_masses,); mass: (n_masses, width);
    # vertex_size and fixed: (n,).
    cdef const int64_t[::1] mass_start
    cdef const int[::1] block
    cdef const double[:, ::1] mass
    cdef const double[::1] vertex_size
    cdef const unsigned char[::1] fixed
    # (n,): each vertex's noise level. (2 * N_VARIATES,): exponential variates.
    cdef const double[::1] noise, exponential

    # ---- Filled once.
    # The factor from the kernels' units to those of `link`, in which all gains here are.
    cdef double scale
    # The mean over the vertices of their summed absolute weights.
    cdef double mean_strength
    # (n, n), only for a dense level: its scaled weights.
    cdef bint is_dense
    cdef int[:, ::1] matrix

    # ---- The camps. Written. The extra camp `n_camps` holds the vertices that take no part.
    cdef Py_ssize_t n_camps
    # (n,): each vertex's camp.
    cdef int[::1] camp
    # (n_camps + 1, n): the summed weight of the edges between each camp and each vertex.
    cdef int[:, ::1] link
    # (n_blocks * width, n_camps + 1): the camps' total masses, in row `block * width + column`.
    cdef double[:, ::1] total
    # (n_camps + 1,): each camp's summed vertex size.
    cdef double[::1] size
    # (n_camps + 1,): what else each camp costs the vertex being visited; see `_fill_extra_costs`.
    cdef double[::1] extra_cost
    # (2 * n_camps,), filled once: infinite at index n_camps, and else 0. Read from `n_camps - own`
    # on, it is infinite for the vertex's own camp alone, which rules that out without a branch.
    cdef double[::1] exclusion
    # A camp's penalty is stiffness * max(size - max_size, 0)².
    cdef double max_size, stiffness

    def __init__(self, problem, level, Pulse pulse, bint attraction):
        self.n_segments, self.start, self.neighbour, self.weight = level.rows
        self.mass_start, self.block, self.mass, self.vertex_size, self.fixed = level.vertices
        self.coefficient, self.partner, self.pulse = problem.coefficient, problem.partner, pulse
        self.n, self.width = level.n, self.partner.shape[1]
        self.noise, self.exponential = noise_levels(level.rows, pulse), EXPONENTIAL
        self.is_dense = self.neighbour.shape[0] > DENSE_SHARE * self.n * self.n
        self.attraction = attraction
        if self.is_dense:
            self.matrix = np.zeros((self.n, self.n), np.int32)
        with nogil:
            self._scale_weights()

    def anneal(self, uint64_t seed, camp, Py_ssize_t n_camps, Schedule schedule, double max_size):
        """Anneal, and return a new array of each vertex's camp.

        camp : (n,), read only. Each vertex's first camp, or -1 if it takes no part, and keeps that.
        max_size : only a penalty enforces it, so with unequal vertex sizes it may be passed.
        """
        self.camp = np.where(camp < 0, n_camps, camp).astype(np.int32)
        self.n_camps, self.max_size = n_camps, max_size
        self.link = np.zeros((n_camps + 1, self.n), np.int32)
        self.total = np.zeros((self.partner.shape[0] * self.width, n_camps + 1))
        self.size, self.extra_cost = np.zeros((2, n_camps + 1))
        self.exclusion = np.zeros(2 * n_camps)
        self.exclusion[n_camps] = INFINITY
        if max_size < INFINITY:
            self.stiffness = self.mean_strength / (np.mean(self.vertex_size) or 1)
            self.stiffness /= SIZE_SLACK * max_size
        cdef Py_ssize_t v, _doubling
        cdef double spent = 0
        with nogil:
            # Fill the tables, by moving each vertex in from the extra camp, which is never read.
            for v in range(self.n):
                if self.camp[v] < n_camps:
                    tick(self.pulse, self._move(v, n_camps, self.camp[v]))

            while spent < schedule.work:
                spent += self._sweep(temperature(&schedule, spent), draw(&seed))

            # While a camp is too large, make greedy sweeps with an ever higher penalty.
            for _doubling in range(MAX_DOUBLINGS):
                if not self._has_oversized_camp():
                    break
                self.stiffness *= 2
                self._sweep(0, draw(&seed))
        return np.where(camp < 0, camp, self.camp)

    cdef inline Py_ssize_t _first_edge(self, Py_ssize_t v) noexcept nogil:
        return self.start[v * self.n_segments]

    cdef int _scale_weights(self) except -1 nogil:
        """Set `scale` and `mean_strength`, and fill the `matrix` of a dense level."""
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
        if self.is_dense:
            for v in range(self.n):
                for e in range(self._first_edge(v), self._first_edge(v + 1)):
                    self.matrix[v, self.neighbour[e]] += <int>(self.weight[e] * self.scale)
                tick(self.pulse, self.n)
        return 0

    cdef Py_ssize_t _sweep(self, double now, uint64_t random) except -1 nogil:
        """Visit every vertex at the temperature ``now``, and return the work."""
        cdef Py_ssize_t v, wanted, work, total = 0
        for v in range(self.n):
            work = VISIT_WORK + 2 * self.n_camps
            if self.camp[v] < self.n_camps and not self.fixed[v]:
                wanted = self._choose(v, now * self.noise[v] * self.scale, draw(&random))
                if wanted != self.camp[v]:
                    work += self._move(v, self.camp[v], wanted)
            total += work
            tick(self.pulse, work // WORK_PER_STEP)
        return total

    cdef inline Py_ssize_t _choose(self, Py_ssize_t v, double heat, uint64_t random) noexcept nogil:
        """The best other camp if the Metropolis rule accepts it, and else v's own.

        The first two null terms, which are all that plain signed modularity has, are computed here:

            gain(c) = link[c, v] - rate₀ * total₀[c] - rate₁ * total₁[c] - extra_cost[c].
        """
        cdef Py_ssize_t c, e = self.mass_start[v], own = self.camp[v], wanted = own
        if self.total.shape[0] > 2 or self.max_size < INFINITY:
            self._fill_extra_costs(v)
        cdef double first_rate = self._null_rate(e, 0), second_rate = self._null_rate(e, 1)
        cdef const double* first = &self.total[self.block[e] * self.width, 0]
        cdef const double* second = &self.total[self.block[e] * self.width + 1, 0]
        cdef const double* exclusion = &self.exclusion[self.n_camps - own]
        cdef const double* extra_cost = &self.extra_cost[0]
        cdef const double* variate = &self.exponential[random % N_VARIATES]
        cdef const int* link = &self.link[0, v]
        # A jitter that is tiny beside the heat decides between camps of equal gain.
        cdef double jitter = 1e-4 * heat, value, best = -INFINITY

        # The gain of the own camp, whose totals are taken without v.
        cdef double stay = link[own * self.n] - extra_cost[own]
        stay -= first_rate * (first[own] - self.mass[e, 0])
        stay -= second_rate * (second[own] - self.mass[e, 1])

        for c in range(self.n_camps):
            value = link[c * self.n] - first_rate * first[c] - second_rate * second[c]
            value += jitter * variate[c + 1] - extra_cost[c] - exclusion[c]
            wanted = c if value > best else wanted
            best = value if value > best else best
        return wanted if stay - best < heat * variate[0] else own

    cdef inline double _null_rate(self, Py_ssize_t e, Py_ssize_t k) noexcept nogil:
        """What each unit of a camp's total in column k costs the vertex with row e of `mass`."""
        cdef Py_ssize_t b = self.block[e]
        cdef double value = self.coefficient[b, k] * self.mass[e, self.partner[b, k]] * self.scale
        return value if self.attraction or self.coefficient[b, k] > 0 else 0

    cdef void _fill_extra_costs(self, Py_ssize_t v) noexcept nogil:
        """Set `extra_cost` to v's null terms after the first two, plus the rise in size penalty."""
        cdef Py_ssize_t c, e, k, own = self.camp[v]
        cdef const double* total
        cdef double* extra_cost = &self.extra_cost[0]
        cdef double rate, before, after
        for c in range(self.n_camps):
            extra_cost[c] = 0
        for e in range(self.mass_start[v], self.mass_start[v + 1]):
            for k in range(2 if e == self.mass_start[v] else 0, self.width):
                rate, total = self._null_rate(e, k), &self.total[self.block[e] * self.width + k, 0]
                for c in range(self.n_camps):
                    extra_cost[c] += rate * total[c]
                extra_cost[own] -= rate * self.mass[e, k]
        if self.max_size < INFINITY:
            for c in range(self.n_camps):
                # How far the camp is over the maximum without v, and with it.
                before = self.size[c] - self.max_size - (c == own) * self.vertex_size[v]
                before, after = max(before, 0.0), max(before + self.vertex_size[v], 0.0)
                extra_cost[c] += self.stiffness * (after * after - before * before)

    cdef inline Py_ssize_t _move(self, Py_ssize_t v, Py_ssize_t old, Py_ssize_t new) noexcept nogil:
        """Move v's size, masses and edges from one camp to another, and return the work."""
        cdef Py_ssize_t e, k, n = self.n
        self.camp[v] = <int>new
        self.size[old] -= self.vertex_size[v]
        self.size[new] += self.vertex_size[v]
        for e in range(self.mass_start[v], self.mass_start[v + 1]):
            for k in range(self.width):
                self.total[self.block[e] * self.width + k, old] -= self.mass[e, k]
                self.total[self.block[e] * self.width + k, new] += self.mass[e, k]

        # Each neighbour's edge to v now leads to the new camp.
        cdef int* source = &self.link[old, 0]
        cdef int* target = &self.link[new, 0]
        cdef const int* row
        cdef double scale = self.scale
        cdef int u, weight
        if self.is_dense:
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

    cdef bint _has_oversized_camp(self) noexcept nogil:
        cdef Py_ssize_t c
        for c in range(self.n_camps):
            if self.size[c] > self.max_size:
                return True
        return False
