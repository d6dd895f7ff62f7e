"""Helps the igraph engine with its hop lists, which hold the vertices in each vertex's reach."""

from libc.stdint cimport int64_t

import numpy as np


def concatenate(list lists):
    """Pack lists of vertices, which are only read, into two new arrays.

    Returns the length of each list, (len(lists),), and all their vertices, (sum of the lengths,).
    """
    cdef list part
    cdef Py_ssize_t i = 0, total = 0
    cdef int v
    lengths = np.empty(len(lists), np.int64)
    cdef int64_t[::1] length = lengths
    for i in range(len(lists)):
        length[i] = len(<list?>lists[i])
        total += length[i]
    vertices = np.empty(total, np.int32)
    cdef int[::1] vertex = vertices
    i = 0
    for part in lists:
        for v in part:
            vertex[i] = v
            i += 1
    return lengths, vertices


def hop_list_bound(rows, const int[::1] hops, double limit):
    """An upper bound on the entries of all hop lists. Once past ``limit``, it may be incomplete.

    Within h hops, a vertex reaches each neighbour u and what u reaches within h - 1, but no more
    than the N vertices that have an edge in the segment:

        reached(v, h) <= min(N, Σ_u (1 + reached(u, h - 1))),    reached(v, 0) = 0.

    rows : the `Rows` of a level of n vertices, read only.
    hops : (n_segments,), read only. How many hops are allowed along each segment.
    """
    cdef Py_ssize_t n_segments = rows.n_segments
    cdef const int64_t[::1] start = rows.start
    cdef const int[::1] neighbour = rows.neighbour
    cdef Py_ssize_t n = (start.shape[0] - 1) // n_segments, s, hop, v, e, at
    # (2, n), written: the bounds for the last hop and for this one, in alternating rows.
    cdef double[:, ::1] reached = np.empty((2, n))
    cdef double entries = 0, in_segment, total, previous, walks
    with nogil:
        for s in range(1, n_segments):
            in_segment = total = 0
            for v in range(n):
                in_segment += start[v * n_segments + s + 1] > start[v * n_segments + s]
                reached[0, v] = 0
            for hop in range(hops[s]):
                previous, total = total, 0
                for v in range(n):
                    at, walks = v * n_segments + s, 0
                    for e in range(start[at], start[at + 1]):
                        walks += 1 + reached[hop % 2, neighbour[e]]
                    reached[1 - hop % 2, v] = min(walks, in_segment)
                    total += min(walks, in_segment)
                if total == previous or entries + total > limit:
                    break
            entries += total
    return entries
