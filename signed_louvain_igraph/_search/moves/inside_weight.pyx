"""Sums the weight of the edges inside communities, on several threads.

The sums are exact, so the result does not depend on how the threads share them out.
"""

cimport cython
from libc.stdint cimport int64_t

import numpy as np

from ..._core.runtime.pulse cimport Pulse, tick
from ..._core.runtime.team cimport Job, Team
from ..levels import thresholds


def inside_weight(rows, const int[::1] membership, Pulse pulse, Team team):
    """The summed weight of the edges within communities, with each counted at both its ends.

    rows : the `Rows` of a level of n vertices, read only.
    membership : (n,), read only.
    """
    cdef InsideSum job = InsideSum()
    job.n_segments, job.start, job.neighbour, job.weight = rows

    # Cut the vertices into chunks with equally many entries. In each turn every thread takes one,
    # and between turns the run can be interrupted.
    cdef Py_ssize_t entries = job.neighbour.shape[0]
    cdef Py_ssize_t turn, threads = team.size if entries >= thresholds.BATCHED_ENTRIES else 1
    cdef Py_ssize_t turns = 1 + entries // (threads * thresholds.CHUNK_ENTRIES)
    first = np.array([0, membership.shape[0]], np.int64)
    if turns * threads > 1:
        bounds = np.linspace(0, entries, turns * threads + 1)
        first = np.searchsorted(rows.start[::rows.n_segments], bounds.astype(np.int64))

    job.membership, job.total = membership, np.zeros(threads)
    for turn in range(turns):
        job.first = first[turn * threads:].astype(np.int64)
        with nogil:
            team.run(job, threads)
            tick(pulse, entries // turns)
    return sum(job.total)


@cython.final
cdef class InsideSum(Job):
    # The level's `Rows`, read only. start: (n * n_segments + 1,); the others: (2 * n_edges,).
    cdef Py_ssize_t n_segments
    cdef const int64_t[::1] start
    cdef const int[::1] neighbour
    cdef const double[::1] weight
    # (n,), read only.
    cdef const int[::1] membership
    # (threads + 1,) or longer, read only: the first vertex of each chunk of this turn.
    cdef const int64_t[::1] first
    # (threads,), written: the sum of the chunks in each place, over the turns so far.
    cdef double[::1] total

    cdef void work(self, Py_ssize_t chunk, Py_ssize_t worker) noexcept nogil:
        cdef Py_ssize_t v, e
        cdef int64_t total = 0
        for v in range(self.first[chunk], self.first[chunk + 1]):
            for e in range(self.start[v * self.n_segments], self.start[(v + 1) * self.n_segments]):
                total += <int64_t>self.weight[e] * (
                    self.membership[self.neighbour[e]] == self.membership[v]
                )
        self.total[chunk] += total
