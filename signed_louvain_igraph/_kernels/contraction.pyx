"""Merges the vertices of a level into groups."""

cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memmove

import numpy as np

from . import tuning
from .prefetch cimport PREFETCHED_EDGES, prefetch
from .pulse cimport Pulse, tick
from .team cimport Job, Team


cdef struct Sum:
    double weight
    # The last row, counted from 1, in which the group was met.
    int64_t row


@cython.final
cdef class Contraction(Job):
    """The merging of a level's vertices into ``count`` groups."""

    cdef const int[::1] group
    cdef int[::1] first, member
    cdef Py_ssize_t count, cached, n_segments
    cdef Pulse pulse

    cdef const int64_t[::1] start
    cdef const int[::1] neighbour
    cdef const double[::1] weight
    cdef int64_t[::1] new_start
    cdef int[::1] new_neighbour
    cdef double[::1] new_weight
    # A `Sum` for each worker and group.
    cdef double[:, ::1] sums
    # For each chunk in hand: its first group, and where its entries are written.
    cdef int64_t[::1] chunk_group, chunk_entry

    def __init__(self, const int[::1] group, Py_ssize_t count, Pulse pulse):
        self.group, self.count, self.pulse = group, count, pulse
        self.cached = tuning.CACHED_VERTICES
        self.first = np.zeros(count + 2, np.int32)
        self.member = np.empty(group.shape[0], np.int32)
        cdef Py_ssize_t v, c
        with nogil:
            for v in range(group.shape[0]):
                self.first[group[v] + 2] += 1
            for c in range(count):
                self.first[c + 2] += self.first[c + 1]
            for v in range(group.shape[0]):
                self.member[self.first[group[v] + 1]] = <int>v
                self.first[group[v] + 1] += 1

    def rows(self, rows, Team team):
        """Each segment is contracted on its own, so that layers never cancel."""
        self.n_segments, self.start, self.neighbour, self.weight = rows
        cdef Py_ssize_t entries = self.neighbour.shape[0], chunk, chunks = 1, length = 0
        if entries >= tuning.BATCHED_ENTRIES:
            chunks = 1 + (team.size - 1) * tuning.CHUNKS_PER_THREAD
        cdef Py_ssize_t quota = min(tuning.CHUNK_ENTRIES, entries // chunks + 1)
        # Pages past the last entry are never touched, so they cost no memory.
        self.new_start = starts = np.zeros(self.count * self.n_segments + 1, np.int64)
        self.new_neighbour = neighbours = np.empty(entries + chunks, np.int32)
        self.new_weight = weights = np.empty(entries + chunks)
        self.sums = np.zeros((min(chunks, team.size), 2 * self.count + 1))
        self.chunk_group, self.chunk_entry = np.zeros((2, chunks + 1), np.int64)
        with nogil:
            while self.chunk_group[chunks] < self.count:
                self.chunk_group[0], self.chunk_entry[0] = self.chunk_group[chunks], length
                for chunk in range(chunks):
                    self._mark_out(chunk, quota)
                team.run(self, chunks)
                for chunk in range(chunks):
                    length = self._close_up(chunk, length)
                tick(self.pulse, self.chunk_entry[chunks] - self.chunk_entry[0])
        self.sums = None
        return self.n_segments, starts, neighbours[:length], weights[:length]

    cdef void _mark_out(self, Py_ssize_t chunk, Py_ssize_t quota) noexcept nogil:
        """Give a chunk groups up to the quota, and room for all their entries and one more."""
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

    cdef Py_ssize_t _close_up(self, Py_ssize_t chunk, Py_ssize_t length) noexcept nogil:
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
        cdef Py_ssize_t c, s, i, e, at, row, begun, length = self.chunk_entry[chunk]
        cdef Sum* sums = <Sum*>&self.sums[worker, 0]
        cdef const int* group = &self.group[0]
        cdef int* new_neighbour = &self.new_neighbour[0]
        cdef int other
        for c in range(self.chunk_group[chunk], self.chunk_group[chunk + 1]):
            for s in range(self.n_segments):
                row, begun = c * self.n_segments + s + 1, length
                sums[c].row = row
                for i in range(self.first[c], self.first[c + 1]):
                    if s == 0:
                        self._look_ahead(i)
                    at = self.member[i] * self.n_segments + s
                    for e in range(self.start[at], self.start[at + 1]):
                        other = group[self.neighbour[e]]
                        sums[other].weight += self.weight[e]
                        new_neighbour[length] = other
                        length += sums[other].row != row
                        sums[other].row = row
                sums[c].weight = 0
                for e in range(begun, length):
                    self.new_weight[e] = sums[new_neighbour[e]].weight
                    sums[new_neighbour[e]].weight = 0
                self.new_start[row] = length

    cdef inline void _look_ahead(self, Py_ssize_t i) noexcept nogil:
        """Start loading what the members after the i-th will need."""
        if self.member.shape[0] <= self.cached or i + 6 >= self.member.shape[0]:
            return
        prefetch(&self.start[self.member[i + 6] * self.n_segments])
        cdef Py_ssize_t e, at = self.member[i + 4] * self.n_segments, first = self.start[at]
        for e in range(first, min(self.start[at + self.n_segments], first + PREFETCHED_EDGES), 8):
            prefetch(&self.neighbour[e])
            prefetch(&self.weight[e])
        at = self.member[i + 2] * self.n_segments
        first = self.start[at]
        for e in range(first, min(self.start[at + self.n_segments], first + PREFETCHED_EDGES)):
            prefetch(&self.group[self.neighbour[e]])

    def vertices(self, vertices, Py_ssize_t n_blocks):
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
        cdef int64_t[::1] place = np.full(n_blocks, -1, np.int64)
        cdef Py_ssize_t c, i, v, e, k, length = 0
        with nogil:
            for v in range(self.group.shape[0]):
                new_size[self.group[v]] += size[v]
                new_fixed[self.group[v]] |= fixed[v]
        if n_blocks == 1:
            # Each vertex has one entry, and reading them in order suits the cache.
            with nogil:
                for v in range(self.group.shape[0]):
                    for k in range(mass.shape[1]):
                        new_mass[self.group[v], k] += mass[v, k]
            return np.arange(self.count + 1, dtype=np.int64), blocks, masses, sizes, flags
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
