"""Keeps the sums of each community from which a gain is computed, while vertices move.

communities.pxd describes the arrays, and has `gain`. A kernel calls `focus` on a vertex, compares
the `gain` of its candidates, and calls `move`.

Attraction
----------
A community C with no edge to vertex i has the gain -Σ_k null_rate[k] * total[C, k]. Totals are
never negative, so only the columns with a negative coefficient add to it: in signed modularity,
that of k⁻. C's *attraction* is the sum of its totals in those columns, there K⁻_C. Hence

    gain(C) <= attraction_rate * attraction[C],    where attraction_rate = max(0, -null_rate[k]).

Communities are kept in buckets by the bit length of their attraction. A *scan* goes through the
buckets from the top, and stops when that bound falls under the best gain so far. So it finds the
best of all communities after looking at a few (best_move.pyx).
"""

cimport cython
from libc.math cimport INFINITY, fabs, ldexp
from libc.string cimport memcpy, memset

import numpy as np

from ..._core.runtime.pulse cimport spend, tick
from ..levels import thresholds
from ..levels.exact_sums import SUM_BITS
from .inside_weight import inside_weight

# A scan looks at this many communities more than the vertex has edges. Then it gives up, and the
# vertex's reach is walked instead. Judged.
SCAN_BUDGET = 16

# No sum of edge weights is larger than this.
cdef double MAX_TOTAL_WEIGHT = 2.0 ** SUM_BITS
# Probing gets slow when more than this share of the hash table's slots is taken.
cdef double MAX_SLOT_LOAD = 0.75


cdef _aligned_rows(Py_ssize_t n, Py_ssize_t width):
    """An empty (n, width) array that starts on a cache line, so that rows span few lines."""
    memory = np.empty(n * width + 8)
    cdef double[::1] view = memory
    cdef Py_ssize_t skipped = (64 - <size_t>&view[0] % 64) // 8
    return memory[skipped:skipped + n * width].reshape(n, width)


@cython.final
cdef class Communities:
    """The communities of one level at a time. A run allocates one, and loads each level into it."""

    def __init__(self, problem, Pulse pulse, Team team):
        cdef Py_ssize_t n = problem.level.n, n_blocks = problem.coefficient.shape[0], e, k
        self.pulse, self.team = pulse, team
        self.cached_vertices, self.scan_budget = thresholds.CACHED_VERTICES, SCAN_BUDGET
        self.coefficient, self.partner = problem.coefficient, problem.partner
        self.width = self.coefficient.shape[1]
        self.has_several_blocks = n_blocks > 1
        self.set_size_rules(INFINITY, 0, 0)

        self.count, self.unused, self.last_joined = np.empty((3, n), np.int32)
        self.next_in_bucket, self.previous_in_bucket = np.empty((2, n), np.int32)
        self.size, self.attraction = np.empty((2, n))
        self.bucket = np.empty(n, np.int8)
        self.candidate = np.empty(n + 1, np.int32)
        self.table = _aligned_rows(n, TOTALS if self.has_several_blocks else TOTALS + self.width)
        self.null_rate, self.grand_total = np.zeros((2, n_blocks, self.width))
        for k in range(N_BUCKETS):
            self.ceiling[k] = ldexp(1, <int>k) - 1
        if self.has_several_blocks:
            n_masses = len(problem.level.vertices.block)
            self.slot_key = np.empty(1 << (2 * n_masses + 2).bit_length(), np.int64)
            self.slot_total = np.empty((self.slot_key.shape[0], self.width))

        self.block, self.mass = problem.level.vertices.block, problem.level.vertices.mass
        for e in range(self.block.shape[0]):
            for k in range(self.width):
                self.grand_total[self.block[e], k] += self.mass[e, k]

    def set_size_rules(self, double max_size, double target_size, double undersize_cost):
        """Set how the sizes of communities count, from the next `load` on.

        Scans skip a community that has no room under ``max_size``. One that is smaller than
        ``target_size`` has an `_undersize_penalty`, which counts in gains but not in `score`.
        """
        self.max_size, self.target_size, self.undersize_cost = max_size, target_size, undersize_cost
        self.is_simple = not self.has_several_blocks and self.width == 2 and not undersize_cost

    def load(self, level, int[::1] membership):
        """Take up a level, and sum up the communities of ``membership``.

        membership : (n,), labels below n. It is kept, and every later `move` writes to it.
        """
        if level is not self.level:
            self.n_segments, self.start, self.neighbour, self.weight = level.rows
            self.mass_start, self.block, self.mass, self.vertex_size, self.fixed = level.vertices
            self.level = level
        self.membership = membership
        self.n = membership.shape[0]
        self.full_size = self.max_size
        if self.max_size < INFINITY:
            # A little less than the smallest size, so that rounding hides no community with room.
            self.full_size -= np.min(self.vertex_size) * (1 - 1e-12)
        cdef int c
        cdef Py_ssize_t k
        with nogil:
            # Compute the sums from zero.
            memset(&self.count[0], 0, self.n * sizeof(int))
            memset(&self.size[0], 0, self.n * sizeof(double))
            memset(&self.attraction[0], 0, self.n * sizeof(double))
            memset(&self.table[0, 0], 0, self.n * self.table.shape[1] * sizeof(double))
            if self.has_several_blocks:
                self.slot_mask = 1
                while self.slot_mask < 2 * self.block.shape[0] + 1:
                    self.slot_mask = 2 * self.slot_mask + 1
                self._clear_slots()
            self._sum_communities()
            tick(self.pulse, 4 * self.n)

            # Put each label in a bucket, or on the stack of unused ones.
            for k in range(N_BUCKETS):
                self.first_in_bucket[k], self.highest[k] = NONE, 0
            self.top_bucket = self.n_unused = self.n_candidates = 0
            for c in range(self.n):
                if self.count[c]:
                    self._add_to_bucket(c)
                else:
                    self.unused[self.n_unused] = c
                    self.n_unused += 1

    def unload(self):
        """Drop the references to the level's edges, so that their memory can be freed."""
        self.level, self.neighbour, self.weight = None, None, None

    def score(self):
        """The objective in the kernels' units, up to a constant, and a bound on its rounding.

        That is half of: the weight inside communities, with each edge counted at both ends, less
        Σ coefficient[k] * total[c, k] * total[c, partner[k]] over communities, blocks and columns.
        """
        cdef double inside = 0, null = 0, magnitude = MAX_TOTAL_WEIGHT, term
        cdef Py_ssize_t c, k, block
        # With no label unused, every vertex is alone.
        if self.n_unused:
            inside = inside_weight(self.level.rows, self.membership, self.pulse, self.team)
        with nogil:
            # c runs over the slots if there are several blocks, and else over the communities.
            for c in range(self.slot_mask + 1 if self.has_several_blocks else self.n):
                for k in range(self.width):
                    if not self.has_several_blocks:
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

    cdef void focus(self, int v, const int* parent) noexcept nogil:
        """Prepare `gain` for vertex v, and list its own and the adjacent communities as candidates.

        parent : (n,) or NULL, read only. Edges to a vertex with another parent than v are ignored.
        """
        cdef Py_ssize_t i, e, k, block, length = 1, first = self.mass_start[v]
        cdef int c, own = self.membership[v]
        cdef double rate, visit, own_share = 0, magnitude = MAX_TOTAL_WEIGHT, attraction_rate = 0

        # Clear the last vertex's weights, and sum v's to each adjacent community: A_iC.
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
            # As `list_candidate`, but on local variables.
            self.candidate[length] = c
            length += self.table[c, SEEN] != visit
            self.table[c, SEEN] = visit
        self.n_candidates = length

        # Compute the factors of the null terms that depend on v alone: ±γ± k±_i / (2m± m).
        for i in range(self.mass_start[v + 1] - first):
            block = self.block[first + i]
            for k in range(self.width):
                rate = self.coefficient[block, k] * self.mass[first + i, self.partner[block, k]]
                self.null_rate[i, k] = rate
                own_share += rate * self.mass[first + i, k]
                magnitude += fabs(rate) * self.grand_total[block, k]
                attraction_rate = max(attraction_rate, -rate)
        if self.undersize_cost:
            own_share += self._penalty_saved(self.size[own] - self.vertex_size[v])
            own_share -= self._penalty_saved(self.size[own])
            magnitude += self.undersize_cost * self.target_size
        self.tolerance = magnitude * RELATIVE_TOLERANCE
        self.attraction_rate = attraction_rate * (1 + RELATIVE_TOLERANCE)

        # v is not taken out of its community, so `gain` charges it for its own masses. Adding
        # `own_share` undoes that: link - rate * (total - mass) = gain + rate * mass.
        self.stay_gain = gain(self, own) + own_share if self.count[own] > 1 else 0

    cdef double general_null(self, int c) noexcept nogil:
        """What `gain` subtracts, for any number of blocks and columns, and with any penalty."""
        cdef double null = -self._penalty_saved(self.size[c])
        cdef Py_ssize_t i, k, slot, first = self.mass_start[self.vertex]
        if not self.has_several_blocks:
            for k in range(self.width):
                null += self.null_rate[0, k] * self.table[c, TOTALS + k]
            return null
        for i in range(self.mass_start[self.vertex + 1] - first):
            slot = find_slot(self, c, self.block[first + i])
            for k in range(self.width):
                null += self.null_rate[i, k] * self.slot_total[slot, k]
        spend(self.pulse, self.mass_start[self.vertex + 1] - first)
        return null

    cdef void move(self, int v, int c) noexcept nogil:
        """Move v to community c. If c is empty, it must be the top of the stack `unused`."""
        cdef int u, old = self.membership[v]
        cdef bint was_empty = self.count[c] == 0
        # Slots are never freed one by one: when too many are taken, all are filled afresh.
        if self.has_several_blocks and (
            self.slots_taken + self.mass_start[v + 1] - self.mass_start[v]
            > MAX_SLOT_LOAD * self.slot_mask
        ):
            self._clear_slots()
            for u in range(self.n):
                self._add_mass(u, self.membership[u], 1)

        # Add v to the new community.
        self.membership[v], self.last_joined[c] = c, v
        self.n_unused -= was_empty
        self.count[c] += 1
        self.size[c] += self.vertex_size[v]
        self.attraction[c] += self._add_mass(v, c, 1)
        if was_empty:
            self._add_to_bucket(c)
        else:
            self._update_bucket(c)

        # Take it out of the old one.
        self.count[old] -= 1
        self.size[old] -= self.vertex_size[v]
        self.attraction[old] -= self._add_mass(v, old, -1)
        if self.count[old] == 0:
            self._remove_from_bucket(old)
            self.size[old] = 0
            self.unused[self.n_unused] = old
            self.n_unused += 1
        else:
            self._update_bucket(old)
        while self.top_bucket and self.first_in_bucket[self.top_bucket] == NONE:
            self.top_bucket -= 1

    cdef void hide(self, int c) noexcept nogil:
        """Keep community c out of scans until the next `load`."""
        if self.count[c]:
            self._remove_from_bucket(c)
            self.bucket[c] = NONE

    # ---- The totals

    cdef void _sum_communities(self) noexcept nogil:
        """Add every vertex to its community's sums, which start at zero.

        A run does this dozens of times, so the simple case does without `_add_mass`.
        """
        cdef int v, c
        cdef double first_attracts = self.coefficient[0, 0] < 0
        cdef double second_attracts = self.coefficient[0, 1] < 0
        cdef double* table = &self.table[0, 0]
        cdef const double* mass = &self.mass[0, 0]
        for v in range(self.n):
            c = self.membership[v]
            self.count[c] += 1
            self.last_joined[c] = v
            self.size[c] += self.vertex_size[v]
            if self.is_simple:
                table[<Py_ssize_t>c * (TOTALS + 2) + TOTALS] += mass[2 * <Py_ssize_t>v]
                table[<Py_ssize_t>c * (TOTALS + 2) + TOTALS + 1] += mass[2 * <Py_ssize_t>v + 1]
            else:
                self.attraction[c] += self._add_mass(v, c, 1)
        if self.is_simple:
            for c in range(self.n):
                if self.count[c]:
                    self.attraction[c] = first_attracts * self.table[c, TOTALS]
                    self.attraction[c] += second_attracts * self.table[c, TOTALS + 1]

    cdef double _add_mass(self, int v, int c, double sign) noexcept nogil:
        """Add ``sign`` (1 or -1) times v's masses to c's totals. Return v's own attraction."""
        cdef double attraction = 0
        cdef Py_ssize_t e, k, slot
        if not self.has_several_blocks:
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

    cdef void _clear_slots(self) noexcept nogil:
        cdef Py_ssize_t slot, k
        self.slots_taken = 0
        for slot in range(self.slot_mask + 1):
            self.slot_key[slot] = NONE
            for k in range(self.width):
                self.slot_total[slot, k] = 0

    # ---- The penalty that grows communities to a minimum size (constraints/minimum_size.py)

    cdef double _undersize_penalty(self, double size) noexcept nogil:
        """The penalty of a community under the target size: cost * (target - size² / target).

        It is concave, so of two such communities, a vertex gains by leaving the smaller for the
        larger. A linear penalty would be the same before and after that move.
        """
        if size <= 0 or size >= self.target_size:
            return 0
        return self.undersize_cost * (self.target_size - size * size / self.target_size)

    cdef double _penalty_saved(self, double size) noexcept nogil:
        """The fall in penalty if the vertex in focus, from alone, joins a community this large."""
        if not self.undersize_cost:
            return 0
        cdef double own = self.vertex_size[self.vertex]
        return (
            self._undersize_penalty(size)
            + self._undersize_penalty(own)
            - self._undersize_penalty(size + own)
        )

    # ---- The buckets

    cdef void _add_to_bucket(self, int c) noexcept nogil:
        """Put c first in the bucket for its attraction, or mark it as FULL."""
        # The bit length of a whole number is its IEEE exponent field less 1022. Reading the field
        # is several times faster than frexp.
        cdef int64_t bits
        memcpy(&bits, &self.attraction[c], sizeof(bits))
        cdef int bucket = max(<int>(bits >> 52) - 1022, 0)
        if self.size[c] > self.full_size:
            self.bucket[c] = FULL
            return
        self.bucket[c] = <signed char>bucket
        self.highest[bucket] = max(self.highest[bucket], self.attraction[c])
        self.previous_in_bucket[c], self.next_in_bucket[c] = NONE, self.first_in_bucket[bucket]
        if self.first_in_bucket[bucket] != NONE:
            self.previous_in_bucket[self.first_in_bucket[bucket]] = c
        self.first_in_bucket[bucket] = c
        self.top_bucket = max(self.top_bucket, bucket)

    cdef void _remove_from_bucket(self, int c) noexcept nogil:
        """Unlink c from its bucket's list, if it is in one."""
        if self.bucket[c] < 0:
            return
        if self.next_in_bucket[c] != NONE:
            self.previous_in_bucket[self.next_in_bucket[c]] = self.previous_in_bucket[c]
        if self.previous_in_bucket[c] != NONE:
            self.next_in_bucket[self.previous_in_bucket[c]] = self.next_in_bucket[c]
        else:
            self.first_in_bucket[self.bucket[c]] = self.next_in_bucket[c]

    cdef void _update_bucket(self, int c) noexcept nogil:
        """Put c in the right bucket after its size or attraction has changed, unless hidden."""
        cdef int bucket = self.bucket[c]
        if bucket == NONE:
            return
        cdef bint is_or_was_full = bucket == FULL or self.size[c] > self.full_size
        if is_or_was_full or not belongs_in_bucket(self, c, bucket):
            self._remove_from_bucket(c)
            self._add_to_bucket(c)
        else:
            self.highest[bucket] = max(self.highest[bucket], self.attraction[c])


cdef inline bint belongs_in_bucket(Communities state, int c, int bucket) noexcept nogil:
    if state.attraction[c] > state.ceiling[bucket]:
        return False
    return bucket == 0 or state.attraction[c] > state.ceiling[bucket - 1]
