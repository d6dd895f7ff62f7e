"""Builds the rows of a level, and renumbers labels."""

cimport cython
from libc.math cimport rint
from libc.stdint cimport int64_t

import numpy as np

from . import tuning
from .prefetch cimport AHEAD, prefetch
from .pulse cimport Pulse, tick
from .splitmix cimport scramble
from .team cimport Job, Team


def build_rows(Py_ssize_t n, Py_ssize_t n_segments, edge_lists, Team team):
    """Rows from (source, target, weight, vertex offset, segment by sign, factor by sign) lists.

    Loops and edges of weight zero are left out. Without factors the weights stay as they are, even
    zeros: contracted edges that cancel still connect their ends.
    """
    large = 2 * sum(len(edges[2]) for edges in edge_lists) >= tuning.BATCHED_ENTRIES
    # A share's counts take as much memory as the rows' starts, so a long list pays for them.
    shares = team.size if large and len(edge_lists) == 1 else 1
    cdef Builder builder = Builder(n, n_segments, shares)
    for edges in edge_lists:
        builder.read(edges, team)
    rows = builder.make_room()
    for edges in edge_lists:
        builder.read(edges, team)
    return rows


@cython.final
cdef class Builder(Job):
    """Counts the entries, then files them. Each share of a list fills its own part of each row."""

    cdef Py_ssize_t n_segments, offset, done, step
    # Indexed [share, row]: first the count, then where the next entry goes.
    cdef int64_t[:, ::1] place
    cdef const int[::1] source, target
    cdef const double[::1] weight
    cdef Py_ssize_t[2] segment
    cdef double[2] factor
    cdef bint filling, keep_zeros
    cdef int[::1] neighbour
    cdef double[::1] row_weight

    def __init__(self, Py_ssize_t n, Py_ssize_t n_segments, Py_ssize_t shares):
        self.n_segments, self.step = n_segments, tuning.CHUNK_ENTRIES
        self.place = np.zeros((shares, n * n_segments), np.int64)

    def read(self, edges, Team team):
        self.source, self.target, self.weight, self.offset, segments, factors = edges
        self.segment[0], self.segment[1] = segments
        self.factor[0], self.factor[1] = factors or (1.0, 1.0)
        self.keep_zeros, self.done = factors is None, 0
        cdef Pulse pulse = Pulse()
        with nogil:
            while self.done * self.place.shape[0] < self.weight.shape[0]:
                team.run(self, self.place.shape[0])
                self.done += self.step
                tick(pulse, self.step)

    def make_room(self):
        starts = np.empty(self.place.shape[1] + 1, np.int64)
        cdef int64_t[::1] start = starts
        cdef int64_t count, total = 0
        cdef Py_ssize_t row, share
        with nogil:
            for row in range(self.place.shape[1]):
                start[row] = total
                for share in range(self.place.shape[0]):
                    count, self.place[share, row] = self.place[share, row], total
                    total += count
            start[self.place.shape[1]] = total
        self.neighbour = neighbours = np.empty(total, np.int32)
        self.row_weight = weights = np.empty(total)
        self.filling = True
        return self.n_segments, starts, neighbours, weights

    cdef inline Py_ssize_t _row(self, int v, Py_ssize_t e) noexcept nogil:
        return (v + self.offset) * self.n_segments + self.segment[self.weight[e] < 0]

    cdef void work(self, Py_ssize_t share, Py_ssize_t worker) noexcept nogil:
        cdef Py_ssize_t e, at, back, m = self.weight.shape[0], shares = self.place.shape[0]
        cdef Py_ssize_t length = (m + shares - 1) // shares, first = share * length + self.done
        cdef Py_ssize_t last = min(first + self.step, (share + 1) * length, m)
        cdef int64_t* place = &self.place[share, 0]
        for e in range(first, last):
            if e + 2 * AHEAD < last:
                prefetch(place + self._row(self.source[e + 2 * AHEAD], e + 2 * AHEAD))
                prefetch(place + self._row(self.target[e + 2 * AHEAD], e + 2 * AHEAD))
                if self.filling:
                    at = place[self._row(self.source[e + AHEAD], e + AHEAD)]
                    back = place[self._row(self.target[e + AHEAD], e + AHEAD)]
                    if max(at, back) < self.neighbour.shape[0]:
                        prefetch(&self.neighbour[at])
                        prefetch(&self.row_weight[at])
                        prefetch(&self.neighbour[back])
                        prefetch(&self.row_weight[back])
            if self.source[e] == self.target[e] or (self.weight[e] == 0 and not self.keep_zeros):
                continue
            at, back = self._row(self.source[e], e), self._row(self.target[e], e)
            if self.filling:
                self.neighbour[place[at]] = <int>(self.target[e] + self.offset)
                self.neighbour[place[back]] = <int>(self.source[e] + self.offset)
                self.row_weight[place[at]] = rint(self.weight[e] * self.factor[self.weight[e] < 0])
                self.row_weight[place[back]] = self.row_weight[place[at]]
            place[at] += 1
            place[back] += 1


def renumber(const int[::1] membership):
    """Labels 0, 1, ... in order of first appearance, and their number."""
    cdef Py_ssize_t v, n = membership.shape[0]
    result = np.empty(n, np.int32)
    cdef int[::1] renumbered = result
    cdef int count = 0, highest = 0
    for v in range(n):
        highest = max(highest, membership[v])
    cdef int[::1] label_after = np.zeros(<Py_ssize_t>highest + 1, np.int32)
    with nogil:
        for v in range(n):
            if label_after[membership[v]] == 0:
                count += 1
                label_after[membership[v]] = count
            renumbered[v] = label_after[membership[v]] - 1
    return result, count


def renumber_scattered(const int64_t[::1] labels):
    """As `renumber`, for labels that are too high for a table of them."""
    cdef Py_ssize_t v, at, n = labels.shape[0], mask = 2 ** int(2 * n).bit_length() - 1
    result = np.empty(n, np.int32)
    cdef int[::1] renumbered = result
    # The first vertex with each label, plus one, in the label's slot.
    cdef int[::1] first = np.zeros(mask + 1, np.int32)
    cdef int count = 0
    with nogil:
        for v in range(n):
            at = scramble(labels[v]) & mask
            while first[at] and labels[first[at] - 1] != labels[v]:
                at = (at + 1) & mask
            if first[at]:
                renumbered[v] = renumbered[first[at] - 1]
            else:
                first[at], renumbered[v] = <int>v + 1, count
                count += 1
    return result, count
