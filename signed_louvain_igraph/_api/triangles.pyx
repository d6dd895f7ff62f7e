"""Counts the triangles of a signed graph by their number of negative edges."""

import numpy as np

from libc.stdint cimport int64_t, uint8_t

from .._core.runtime.pulse cimport Pulse, tick

cdef enum:
    # More than any number of negative edges in a triangle.
    NO_EDGE = 4


def count_triangles(
    const int64_t[::1] row_start, const int[::1] neighbour, const uint8_t[::1] is_negative
):
    """Return the numbers of triangles with 0, 1, 2 and 3 negative edges.

    The graph has n vertices and m edges, with no loops or parallel edges. Each edge is listed
    once, in the row of its lower end, so a triangle u < v < w is met once: as the path u-v-w,
    closed by the edge u-w.

    Parameters
    ----------
    row_start : int64 array of shape (n + 1,), read only
        The edges of vertex u are those from ``row_start[u]`` up to ``row_start[u + 1]``.
    neighbour : int32 array of shape (m,), read only
        The higher end of each edge.
    is_negative : uint8 array of shape (m,), read only
        1 for a negative edge, and 0 for a positive one.
    """
    cdef Py_ssize_t u, v, uv, vw, n = row_start.shape[0] - 1
    # Shape (n,). For each w, `is_negative` of the edge from the current u to w, or else NO_EDGE.
    cdef uint8_t[::1] closing = np.full(n, NO_EDGE, np.uint8)
    # Each path is counted at is_negative[uv] + is_negative[vw] + closing[w]. That is 0 to 3 for a
    # triangle and 4 to 6 for an open path, which saves a branch in the innermost loop.
    cdef int64_t[7] count = [0, 0, 0, 0, 0, 0, 0]
    cdef Pulse pulse = Pulse()
    with nogil:
        for u in range(n):
            for uv in range(row_start[u], row_start[u + 1]):
                closing[neighbour[uv]] = is_negative[uv]
            for uv in range(row_start[u], row_start[u + 1]):
                v = neighbour[uv]
                for vw in range(row_start[v], row_start[v + 1]):
                    count[is_negative[uv] + is_negative[vw] + closing[neighbour[vw]]] += 1
                tick(pulse, 1 + row_start[v + 1] - row_start[v])
            for uv in range(row_start[u], row_start[u + 1]):
                closing[neighbour[uv]] = NO_EDGE
    return count[0], count[1], count[2], count[3]
