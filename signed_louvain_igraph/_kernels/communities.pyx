"""The bookkeeping under every move: who is where, and what a move would gain.

A community with no edge to a vertex attracts it only through null terms with a negative
coefficient. The community's mass in those is its *attraction*, and the gain is at most that times
the vertex's *eagerness*. Communities are kept in buckets by attraction, so that the few that could
beat an adjacent one are found without a walk or a full scan.
"""

cimport cython
from libc.math cimport INFINITY, fabs, ldexp
from libc.string cimport memcpy, memset

import numpy as np

from . import tuning
from .inside import weight_inside
from .pulse cimport spend, tick

cdef double TOTAL_WEIGHT = 2.0 ** 50


cdef _aligned_rows(Py_ssize_t n, Py_ssize_t width):
    """Rows that start on a cache line, so that each takes as few lines as it can."""
    memory = np.empty(n * width + 8)
    cdef double[::1] view = memory
    cdef Py_ssize_t skipped = (64 - <size_t>&view[0] % 64) // 8
    return memory[skipped:skipped + n * width].reshape(n, width)


@cython.final
cdef class Communities:
    """Working memory for one run, sized for the finest level and loaded with each in turn."""

    def __init__(self, problem, Pulse pulse, Team team):
        cdef Py_ssize_t n = problem.level.n, n_blocks = problem.coefficient.shape[0], e, k
        self.pulse, self.team, self.cached = pulse, team, tuning.CACHED_VERTICES
        self.coefficient, self.partner = problem.coefficient, problem.partner
        self.width = self.coefficient.shape[1]
        self.sliced = n_blocks > 1
        self.obey(INFINITY, 0, 0)

        self.count, self.unused, self.witness = np.empty((3, n), np.int32)
        self.following, self.preceding = np.empty((2, n), np.int32)
        self.size, self.attraction = np.empty((2, n))
        self.bucket = np.empty(n, np.int8)
        self.candidate = np.empty(n + 1, np.int32)
        self.table = _aligned_rows(n, TOTALS if self.sliced else TOTALS + self.width)
        self.pull, self.grand_total = np.zeros((2, n_blocks, self.width))
        for k in range(N_BUCKETS):
            self.ceiling[k] = ldexp(1, <int>k) - 1
        if self.sliced:
            entries = len(problem.level.vertices.block)
            self.slot_key = np.empty(1 << (2 * entries + 2).bit_length(), np.int64)
            self.slot_total = np.empty((self.slot_key.shape[0], self.width))

        self.block, self.mass = problem.level.vertices.block, problem.level.vertices.mass
        for e in range(self.block.shape[0]):
            for k in range(self.width):
                self.grand_total[self.block[e], k] += self.mass[e, k]

    def obey(self, double max_size, double ripe_size, double unripe_cost):
        """Hide full communities from scans, and charge small ones in gains, though not in score."""
        self.max_size, self.ripe_size, self.unripe_cost = max_size, ripe_size, unripe_cost
        self.plain = not self.sliced and self.width == 2 and not unripe_cost

    def load(self, level, int[::1] membership):
        """Work on ``membership``, in place. Its labels are below the level's number of vertices."""
        if level is not self.level:
            self.n_segments, self.start, self.neighbour, self.weight = level.rows
            self.mass_start, self.block, self.mass, self.vertex_size, self.fixed = level.vertices
            self.level = level
        self.membership = membership
        self.n = membership.shape[0]
        self.room = self.max_size
        if self.max_size < INFINITY:
            self.room -= np.min(self.vertex_size) * (1 - 1e-12)
        cdef int c
        cdef Py_ssize_t k
        with nogil:
            memset(&self.count[0], 0, self.n * sizeof(int))
            memset(&self.size[0], 0, self.n * sizeof(double))
            memset(&self.attraction[0], 0, self.n * sizeof(double))
            memset(&self.table[0, 0], 0, self.n * self.table.shape[1] * sizeof(double))
            if self.sliced:
                self.slot_mask = 1
                while self.slot_mask < 2 * self.block.shape[0] + 1:
                    self.slot_mask = 2 * self.slot_mask + 1
                self._clear_slots()
            self._tally()
            tick(self.pulse, 4 * self.n)

            for k in range(N_BUCKETS):
                self.head[k], self.highest[k] = NONE, 0
            self.top = self.n_unused = self.n_candidates = 0
            for c in range(self.n):
                if self.count[c]:
                    self._file(c)
                else:
                    self.unused[self.n_unused] = c
                    self.n_unused += 1

    def unload(self):
        """Let go of the level's edges."""
        self.level, self.neighbour, self.weight = None, None, None

    cdef void _tally(self) noexcept nogil:
        """Sum up the communities. A run does so dozens of times, so the plain case is inline."""
        cdef int v, c
        cdef double first = self.coefficient[0, 0] < 0, second = self.coefficient[0, 1] < 0
        cdef double* table = &self.table[0, 0]
        cdef const double* mass = &self.mass[0, 0]
        for v in range(self.n):
            c = self.membership[v]
            self.count[c] += 1
            self.witness[c] = v
            self.size[c] += self.vertex_size[v]
            if self.plain:
                table[<Py_ssize_t>c * (TOTALS + 2) + TOTALS] += mass[2 * <Py_ssize_t>v]
                table[<Py_ssize_t>c * (TOTALS + 2) + TOTALS + 1] += mass[2 * <Py_ssize_t>v + 1]
            else:
                self.attraction[c] += self._add_mass(v, c, 1)
        for c in range(self.n if self.plain else 0):
            if self.count[c]:
                self.attraction[c] = first * self.table[c, TOTALS]
                self.attraction[c] += second * self.table[c, TOTALS + 1]

    def score(self):
        """The objective in the kernels' units, up to a constant, and a bound on its rounding."""
        cdef double inside = 0, null = 0, magnitude = TOTAL_WEIGHT, term
        cdef Py_ssize_t c, k, block
        if self.n_unused:
            inside = weight_inside(self.level.rows, self.membership, self.pulse, self.team)
        with nogil:
            for c in range(self.slot_mask + 1 if self.sliced else self.n):
                for k in range(self.width):
                    if not self.sliced:
                        term = self.coefficient[0, k] * self.table[c, TOTALS + k]
                        term *= self.table[c, TOTALS + self.partner[0, k]]
                    elif self.slot_key[c] == NONE:
                        continue
                    else:
                        block = self.slot_key[c] & 0x7FFFFFFF
                        term = self.coefficient[block, k] * self.slot_total[c, k]
                        term *= self.slot_total[c, self.partner[block, k]]
                    null += term
                    magnitude += fabs(term)
        return (inside - null) / 2, magnitude * RELATIVE_TOLERANCE

    cdef double _unripeness(self, double size) noexcept nogil:
        """Concave, so that of two communities that are too small, the larger feeds on the other."""
        if size <= 0 or size >= self.ripe_size:
            return 0
        return self.unripe_cost * (self.ripe_size - size * size / self.ripe_size)

    cdef double _ripening(self, double size) noexcept nogil:
        """What the vertex in focus saves by joining a community of this size."""
        if not self.unripe_cost:
            return 0
        cdef double own = self.vertex_size[self.vertex]
        return self._unripeness(size) + self._unripeness(own) - self._unripeness(size + own)

    cdef void _clear_slots(self) noexcept nogil:
        cdef Py_ssize_t slot, k
        self.slots_taken = 0
        for slot in range(self.slot_mask + 1):
            self.slot_key[slot] = NONE
            for k in range(self.width):
                self.slot_total[slot, k] = 0

    cdef double _add_mass(self, int v, int c, double sign) noexcept nogil:
        """Add v's masses to c's totals, or take them away, and return v's attraction."""
        cdef double attraction = 0
        cdef Py_ssize_t e, k, slot
        if not self.sliced:
            for k in range(self.width):
                self.table[c, TOTALS + k] += sign * self.mass[v, k]
                if self.coefficient[0, k] < 0:
                    attraction += self.mass[v, k]
            return attraction
        for e in range(self.mass_start[v], self.mass_start[v + 1]):
            slot = find_slot(self, c, self.block[e])
            self.slots_taken += self.slot_key[slot] == NONE
            self.slot_key[slot] = <int64_t>c << 32 | self.block[e]
            for k in range(self.width):
                self.slot_total[slot, k] += sign * self.mass[e, k]
                if self.coefficient[self.block[e], k] < 0:
                    attraction += self.mass[e, k]
        return attraction

    cdef void _file(self, int c) noexcept nogil:
        # The binary exponent of a whole number; frexp is several times slower.
        cdef int64_t bits
        memcpy(&bits, &self.attraction[c], sizeof(bits))
        cdef int bucket = max(<int>(bits >> 52) - 1022, 0)
        if self.size[c] > self.room:
            self.bucket[c] = FULL
            return
        self.bucket[c] = <signed char>bucket
        self.highest[bucket] = max(self.highest[bucket], self.attraction[c])
        self.preceding[c], self.following[c] = NONE, self.head[bucket]
        if self.head[bucket] != NONE:
            self.preceding[self.head[bucket]] = c
        self.head[bucket] = c
        self.top = max(self.top, bucket)

    cdef void _unfile(self, int c) noexcept nogil:
        if self.bucket[c] < 0:
            return
        if self.following[c] != NONE:
            self.preceding[self.following[c]] = self.preceding[c]
        if self.preceding[c] != NONE:
            self.following[self.preceding[c]] = self.following[c]
        else:
            self.head[self.bucket[c]] = self.following[c]

    cdef void _refile(self, int c) noexcept nogil:
        cdef int bucket = self.bucket[c]
        if bucket == NONE:
            return
        if (
            bucket == FULL
            or self.size[c] > self.room
            or self.attraction[c] > self.ceiling[bucket]
            or (bucket and self.attraction[c] <= self.ceiling[bucket - 1])
        ):
            self._unfile(c)
            self._file(c)
        else:
            self.highest[bucket] = max(self.highest[bucket], self.attraction[c])

    cdef void withdraw(self, int c) noexcept nogil:
        """Hide a community from scans until the next `load`."""
        if self.count[c]:
            self._unfile(c)
            self.bucket[c] = NONE

    cdef void focus(self, int v, const int* parent) noexcept nogil:
        """List v's own community, then the adjacent ones; with ``parent``, those inside v's."""
        cdef Py_ssize_t i, e, k, block, length = 1, first = self.mass_start[v]
        cdef int c, own = self.membership[v]
        cdef double pull, visit, self_pull = 0, magnitude = TOTAL_WEIGHT, eagerness = 0

        for i in range(self.n_candidates):
            self.table[self.candidate[i], LINK] = 0
        self.vertex = v
        self.visit = visit = self.visit + 1
        self.candidate[0] = own
        self.table[own, SEEN] = visit
        for e in range(self.start[v * self.n_segments], self.start[(v + 1) * self.n_segments]):
            if parent != NULL and parent[self.neighbour[e]] != parent[v]:
                continue
            c = self.membership[self.neighbour[e]]
            self.table[c, LINK] += self.weight[e]
            self.candidate[length] = c
            length += self.table[c, SEEN] != visit
            self.table[c, SEEN] = visit
        self.n_candidates = length

        for i in range(self.mass_start[v + 1] - first):
            block = self.block[first + i]
            for k in range(self.width):
                pull = self.coefficient[block, k] * self.mass[first + i, self.partner[block, k]]
                self.pull[i, k] = pull
                self_pull += pull * self.mass[first + i, k]
                magnitude += fabs(pull) * self.grand_total[block, k]
                eagerness = max(eagerness, -pull)
        if self.unripe_cost:
            self_pull += self._ripening(self.size[own] - self.vertex_size[v])
            self_pull -= self._ripening(self.size[own])
            magnitude += self.unripe_cost * self.ripe_size
        self.tolerance = magnitude * RELATIVE_TOLERANCE
        self.eagerness = eagerness * (1 + RELATIVE_TOLERANCE)
        self.stay = gain(self, own) + self_pull if self.count[own] > 1 else 0

    cdef double general_null(self, int c) noexcept nogil:
        cdef double null = -self._ripening(self.size[c])
        cdef Py_ssize_t i, k, slot, first = self.mass_start[self.vertex]
        if not self.sliced:
            for k in range(self.width):
                null += self.pull[0, k] * self.table[c, TOTALS + k]
            return null
        for i in range(self.mass_start[self.vertex + 1] - first):
            slot = find_slot(self, c, self.block[first + i])
            for k in range(self.width):
                null += self.pull[i, k] * self.slot_total[slot, k]
        spend(self.pulse, self.mass_start[self.vertex + 1] - first)
        return null

    cdef void move(self, int v, int c) noexcept nogil:
        """Move v to c. An empty c is the last of the unused labels."""
        cdef int u, old = self.membership[v]
        cdef bint opened = self.count[c] == 0
        # Slots are never freed one by one: when too many are taken, all are filled afresh.
        if self.sliced and (
            self.slots_taken + self.mass_start[v + 1] - self.mass_start[v] > 0.75 * self.slot_mask
        ):
            self._clear_slots()
            for u in range(self.n):
                self._add_mass(u, self.membership[u], 1)

        self.membership[v], self.witness[c] = c, v
        self.n_unused -= opened
        self.count[c] += 1
        self.size[c] += self.vertex_size[v]
        self.attraction[c] += self._add_mass(v, c, 1)
        if opened:
            self._file(c)
        else:
            self._refile(c)

        self.count[old] -= 1
        self.size[old] -= self.vertex_size[v]
        self.attraction[old] -= self._add_mass(v, old, -1)
        if self.count[old] == 0:
            self._unfile(old)
            self.size[old] = 0
            self.unused[self.n_unused] = old
            self.n_unused += 1
        else:
            self._refile(old)
        while self.top and self.head[self.top] == NONE:
            self.top -= 1
