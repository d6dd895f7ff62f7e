"""The aggregate phase: merges each group of a level's vertices into one vertex of the next level.

The edges between two groups are summed, and so are the masses and sizes within each. Edges inside a
group are dropped, since no later move changes what they add to the objective. In the shapes, n is
the number of vertices, and count that of the groups.
"""

cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memmove

import numpy as np

from ..._core.runtime.prefetch cimport PREFETCHED_EDGES, prefetch
from ..._core.runtime.pulse cimport Pulse, tick
from ..._core.runtime.team cimport Job, Team
from . import thresholds
from .members cimport list_members

# A large level is cut into this many chunks for each further thread, to even out the load.
# Measured.
CHUNKS_PER_THREAD = 8


# The edges from the group whose row is being built to one other group.
cdef struct Sum:
    double weight
    # The last new segment, counted from 1 over all rows, in which the other group was listed.
    int64_t listed_in


@cython.final
cdef class Contraction(Job):
    """One grouping of the vertices, by which `rows` and `vertices` contract a level's arrays."""

    cdef Pulse pulse
    cdef Py_ssize_t count, n_segments, cached_vertices
    # (n,), read only: each vertex's group.
    cdef const int[::1] group
    # (count + 2,) and (n,), filled once: group c has the members member[first[c]:first[c + 1]].
    cdef int[::1] first, member

    # The fine `Rows`, read only. start: (n * n_segments + 1,); the others: (entries,).
    cdef const int64_t[::1] start
    cdef const int[::1] neighbour
    cdef const double[::1] weight
    # The coarse `Rows`, written. new_start: (count * n_segments + 1,); the others:
    # (entries + chunks,), of which only the beginning is used.
    cdef int64_t[::1] new_start
    cdef int[::1] new_neighbour
    cdef double[::1] new_weight
    # (threads, 2 * count + 1), written: the memory of a `Sum` for each thread and group.
    cdef double[:, ::1] sums
    # (chunks + 1,), written: the first group of each chunk of this turn, and the place in the new
    # arrays from which the chunk writes its entries.
    cdef int64_t[::1] chunk_group, chunk_entry

    def __init__(self, const int[::1] group, Py_ssize_t count, Pulse pulse):
        """group : (n,), read only. Each vertex's group, below ``count``."""
        self.group, self.count, self.pulse = group, count, pulse
        self.cached_vertices = thresholds.CACHED_VERTICES
        self.first = np.zeros(count + 2, np.int32)
        self.member = np.empty(group.shape[0], np.int32)
        with nogil:
            list_members(group, self.first, self.member)

    def rows(self, rows, Team team):
        """The fields of the coarse `Rows`, from the fine ones, which are only read.

        Each segment is contracted on its own, so the weights of different segments never cancel.
        """
        self.n_segments, self.start, self.neighbour, self.weight = rows
        cdef Py_ssize_t entries = self.neighbour.shape[0], chunk, chunks = 1, length = 0
        if entries >= thresholds.BATCHED_ENTRIES:
            chunks = 1 + (team.size - 1) * CHUNKS_PER_THREAD
        cdef Py_ssize_t quota = min(thresholds.CHUNK_ENTRIES, entries // chunks + 1)

        # There is room for as many entries as before. Pages that stay untouched cost no memory.
        self.new_start = starts = np.zeros(self.count * self.n_segments + 1, np.int64)
        self.new_neighbour = neighbours = np.empty(entries + chunks, np.int32)
        self.new_weight = weights = np.empty(entries + chunks)
        self.sums = np.zeros((min(chunks, team.size), 2 * self.count + 1))
        self.chunk_group, self.chunk_entry = np.zeros((2, chunks + 1), np.int64)

        # In each turn, the threads contract the next few chunks of groups. A chunk's length is not
        # known beforehand, so each writes to a place of its own, and the gaps are then closed.
        with nogil:
            while self.chunk_group[chunks] < self.count:
                self.chunk_group[0], self.chunk_entry[0] = self.chunk_group[chunks], length
                for chunk in range(chunks):
                    self._plan_chunk(chunk, quota)
                team.run(self, chunks)
                for chunk in range(chunks):
                    length = self._close_gap(chunk, length)
                tick(self.pulse, self.chunk_entry[chunks] - self.chunk_entry[0])
        self.sums = None
        return self.n_segments, starts, neighbours[:length], weights[:length]

    cdef void _plan_chunk(self, Py_ssize_t chunk, Py_ssize_t quota) noexcept nogil:
        """Give a chunk the next groups, until they have ``quota`` entries, and room for those.

        It gets room for one more, as `work` writes an entry before it knows whether to keep it.
        """
        cdef Py_ssize_t i, at, c = self.chunk_group[chunk], entries = 0
        if quota > self.neighbour.shape[0]:
            c, entries = self.count, self.neighbour.shape[0]
        while c < self.count and entries < quota:
            for i in range(self.first[c], self.first[c + 1]):
                at = self.member[i] * self.n_segments
                entries += self.start[at + self.n_segments] - self.start[at]
            c += 1
        self.chunk_group[chunk + 1] = c
        self.chunk_entry[chunk + 1] = self.chunk_entry[chunk] + entries + 1

    cdef Py_ssize_t _close_gap(self, Py_ssize_t chunk, Py_ssize_t length) noexcept nogil:
        """Move a chunk's entries down to follow the first ``length``; return the new length."""
        cdef Py_ssize_t row, first = self.chunk_group[chunk] * self.n_segments
        cdef Py_ssize_t last = self.chunk_group[chunk + 1] * self.n_segments
        if first == last:
            return length
        cdef Py_ssize_t at = self.chunk_entry[chunk], entries = self.new_start[last] - at
        if at != length:
            memmove(&self.new_neighbour[length], &self.new_neighbour[at], entries * sizeof(int))
            memmove(&self.new_weight[length], &self.new_weight[at], entries * sizeof(double))
            for row in range(first + 1, last + 1):
                self.new_start[row] -= at - length
        return length + entries

    cdef void work(self, Py_ssize_t chunk, Py_ssize_t worker) noexcept nogil:
        """Build the coarse rows of one chunk's groups."""
        cdef Py_ssize_t c, s, i, e, at, row, begun, length = self.chunk_entry[chunk]
        cdef Sum* sums = <Sum*>&self.sums[worker, 0]
        cdef const int* group = &self.group[0]
        cdef int* new_neighbour = &self.new_neighbour[0]
        cdef int other
        for c in range(self.chunk_group[chunk], self.chunk_group[chunk + 1]):
            for s in range(self.n_segments):
                row, begun = c * self.n_segments + s + 1, length

                # Sum the members' edges by the group at the other end. Group c itself counts as
                # listed already, so that it gets no loop.
                sums[c].listed_in = row
                for i in range(self.first[c], self.first[c + 1]):
                    if s == 0:
                        self._prefetch_ahead(i)
                    at = self.member[i] * self.n_segments + s
                    for e in range(self.start[at], self.start[at + 1]):
                        other = group[self.neighbour[e]]
                        sums[other].weight += self.weight[e]
                        # Always write, and advance only for a new group: that saves a branch.
                        new_neighbour[length] = other
                        length += sums[other].listed_in != row
                        sums[other].listed_in = row

                # Copy the sums out, and leave them at zero for the next segment.
                sums[c].weight = 0
                for e in range(begun, length):
                    self.new_weight[e] = sums[new_neighbour[e]].weight
                    sums[new_neighbour[e]].weight = 0
                self.new_start[row] = length

    cdef inline void _prefetch_ahead(self, Py_ssize_t i) noexcept nogil:
        """Prefetch for the members after the i-th, in three steps that each need the one before.

        These are the row's start for the member 6 places on, the row for that 4 places on, and the
        neighbours' groups for that 2 places on.
        """
        if self.member.shape[0] <= self.cached_vertices or i + 6 >= self.member.shape[0]:
            return
        prefetch(&self.start[self.member[i + 6] * self.n_segments])
        cdef Py_ssize_t e, at = self.member[i + 4] * self.n_segments, first = self.start[at]
        # A cache line holds 8 weights.
        for e in range(first, min(self.start[at + self.n_segments], first + PREFETCHED_EDGES), 8):
            prefetch(&self.neighbour[e])
            prefetch(&self.weight[e])
        at = self.member[i + 2] * self.n_segments
        first = self.start[at]
        for e in range(first, min(self.start[at + self.n_segments], first + PREFETCHED_EDGES)):
            prefetch(&self.group[self.neighbour[e]])

    def vertices(self, vertices, Py_ssize_t n_blocks):
        """The fields of the coarse `Vertices`, from the fine ones, which are only read.

        A group has the summed size of its members, and their summed masses in each block. It is
        fixed if any member is. `Vertices` gives the shapes.
        """
        cdef const int64_t[::1] start = vertices.start
        cdef const int[::1] block = vertices.block
        cdef const double[:, ::1] mass = vertices.mass
        cdef const double[::1] size = vertices.size
        cdef const unsigned char[::1] fixed = vertices.fixed
        cdef Py_ssize_t most = min(block.shape[0], self.count * n_blocks)
        starts = np.zeros(self.count + 1, np.int64)
        blocks = np.zeros(most, np.int32)
        masses = np.zeros((most, mass.shape[1]))
        sizes = np.zeros(self.count)
        flags = np.zeros(self.count, np.uint8)
        cdef int64_t[::1] new_start = starts
        cdef int[::1] new_block = blocks
        cdef double[:, ::1] new_mass = masses
        cdef double[::1] new_size = sizes
        cdef unsigned char[::1] new_fixed = flags
        # (n_blocks,), written: the last new row of masses that was made for each block.
        cdef int64_t[::1] place = np.full(n_blocks, -1, np.int64)
        cdef Py_ssize_t c, i, v, e, k, length = 0
        with nogil:
            for v in range(self.group.shape[0]):
                new_size[self.group[v]] += size[v]
                new_fixed[self.group[v]] |= fixed[v]

        # With one block, each vertex has one row, and reading them in order suits the cache.
        if n_blocks == 1:
            with nogil:
                for v in range(self.group.shape[0]):
                    for k in range(mass.shape[1]):
                        new_mass[self.group[v], k] += mass[v, k]
            return np.arange(self.count + 1, dtype=np.int64), blocks, masses, sizes, flags

        # With several, a group gets a row for each block that one of its members is in.
        with nogil:
            for c in range(self.count):
                for i in range(self.first[c], self.first[c + 1]):
                    v = self.member[i]
                    for e in range(start[v], start[v + 1]):
                        if place[block[e]] < new_start[c]:
                            place[block[e]] = length
                            new_block[length] = block[e]
                            length += 1
                        for k in range(mass.shape[1]):
                            new_mass[place[block[e]], k] += mass[e, k]
                new_start[c + 1] = length
        return starts, blocks[:length], masses[:length], sizes, flags
