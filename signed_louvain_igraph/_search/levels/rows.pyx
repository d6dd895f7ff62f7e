"""Builds the `Rows` of a level from edge lists, by a counting sort on several threads."""

cimport cython
from libc.math cimport rint
from libc.stdint cimport int64_t

import numpy as np

from ..._core.runtime.prefetch cimport AHEAD, prefetch
from ..._core.runtime.pulse cimport Pulse, tick
from ..._core.runtime.team cimport Job, Team
from . import thresholds


def build_rows(Py_ssize_t n, Py_ssize_t n_segments, edge_lists, Team team):
    """The fields of the `Rows` of n vertices. Loops are left out.

    Each edge list is a tuple of the following, and is only read:

    source, target, weight : (m,). The ends and the signed weight of each edge.
    offset : a number that is added to both ends.
    segments : the segment for the positive edges, and that for the negative ones.
    factors : what the positive and the negative weights are multiplied by, before they are rounded
        to whole numbers. Edges of weight zero are left out. With None, all weights stay as they
        are, even zeros: contracted edges that cancel still connect their ends.
    """
    is_large = 2 * sum(len(edges[2]) for edges in edge_lists) >= thresholds.BATCHED_ENTRIES
    # Each chunk has counts as long as the rows' starts, which pays only for one long list.
    chunks = team.size if is_large and len(edge_lists) == 1 else 1
    cdef RowBuilder builder = RowBuilder(n, n_segments, chunks)
    for edges in edge_lists:
        builder.read(edges, team)
    rows = builder.allocate()
    for edges in edge_lists:
        builder.read(edges, team)
    return rows


@cython.final
cdef class RowBuilder(Job):
    """Reads the edge lists twice: to count the entries, and after `allocate` to write them.

    A list is cut into one chunk for each thread, and each chunk fills a stretch of every segment.
    The entries are thus in the list's order with any number of threads.
    """

    cdef Py_ssize_t n_segments
    # (chunks, n * n_segments), written: for each chunk and each segment of each vertex, at first
    # the number of entries, and after `allocate` the index of the next one.
    cdef int64_t[:, ::1] place
    cdef bint filling
    # (entries,), written: the `neighbour` and the `weight` of the `Rows`.
    cdef int[::1] neighbour
    cdef double[::1] row_weight

    # The present edge list, read only; see `build_rows`. The three arrays are (m,).
    cdef const int[::1] source, target
    cdef const double[::1] weight
    cdef Py_ssize_t offset
    cdef Py_ssize_t[2] segment
    cdef double[2] factor
    cdef bint keep_zeros
    # Each chunk has read `done` edges, and reads `step` more before the run can be interrupted.
    cdef Py_ssize_t done, step

    def __init__(self, Py_ssize_t n, Py_ssize_t n_segments, Py_ssize_t chunks):
        self.n_segments, self.step = n_segments, thresholds.CHUNK_ENTRIES
        self.place = np.zeros((chunks, n * n_segments), np.int64)

    def read(self, edges, Team team):
        """Count or write the entries of one edge list."""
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

    def allocate(self):
        """Turn the counts into places, and return the fields of the `Rows`, still to be filled."""
        starts = np.empty(self.place.shape[1] + 1, np.int64)
        cdef int64_t[::1] start = starts
        cdef int64_t count, total = 0
        cdef Py_ssize_t row, chunk
        with nogil:
            for row in range(self.place.shape[1]):
                start[row] = total
                for chunk in range(self.place.shape[0]):
                    count, self.place[chunk, row] = self.place[chunk, row], total
                    total += count
            start[self.place.shape[1]] = total
        self.neighbour = neighbours = np.empty(total, np.int32)
        self.row_weight = weights = np.empty(total)
        self.filling = True
        return self.n_segments, starts, neighbours, weights

    cdef inline Py_ssize_t _row(self, int v, Py_ssize_t e) noexcept nogil:
        """The index, among the starts, of the segment in which edge e is listed at its end v."""
        return (v + self.offset) * self.n_segments + self.segment[self.weight[e] < 0]

    cdef void work(self, Py_ssize_t chunk, Py_ssize_t worker) noexcept nogil:
        """Count or write the next `step` edges of one chunk."""
        cdef Py_ssize_t e, at, back, m = self.weight.shape[0], chunks = self.place.shape[0]
        cdef Py_ssize_t length = (m + chunks - 1) // chunks, first = chunk * length + self.done
        cdef Py_ssize_t last = min(first + self.step, (chunk + 1) * length, m)
        cdef int64_t* place = &self.place[chunk, 0]
        for e in range(first, last):
            # Prefetch the places of a later edge, and what those of a nearer one point to.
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

            # List the edge at both its ends.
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
