# The fields of `Reach`, and a random walk within the reach. See reach.pyx.
# In the shapes, n is the number of vertices of the loaded level.

from libc.stdint cimport int64_t, uint64_t

from ..._core.runtime.splitmix cimport below, draw
from .communities cimport Communities

cdef enum:
    # A random walk takes at most this many steps after its first, however many hops are allowed.
    MAX_FURTHER_STEPS = 16


cdef class Reach:
    cdef Communities state
    # (n_segments,), read only: how many hops are allowed along each segment.
    cdef const int[::1] hops
    # Copies of HUB_DEGREE and HUB_SAMPLE_LIFE, to be read without the GIL.
    cdef Py_ssize_t hub_degree
    cdef uint64_t sample_life

    # ---- The igraph engine's hop lists, if it has given them. Read only; see `HopLists`.
    cdef bint has_lists
    # ((n_segments - 1) * n + 1,): where each list starts in `list_vertex`, which holds them all.
    cdef const int64_t[::1] list_start
    cdef const int[::1] list_vertex

    # ---- Scratch memory of the walks. Written.
    # (n,): the breadth-first queue.
    cdef int[::1] queue
    # (n,): the number of the last walk that marked each vertex, so that no walk need clear it.
    cdef int64_t[::1] marked_in
    cdef int64_t n_walks
    # (n,): for each hub, `vertex * n_segments + segment` of the last walk through it, or NONE.
    cdef int64_t[::1] last_visitor

    cdef bint list_communities(self, int wanted, const int* parent, bint sample) noexcept nogil
    cdef bint _shares_neighbour(self, Py_ssize_t segment, int c, const int* parent) noexcept nogil
    cdef bint _walk(
        self, Py_ssize_t segment, int wanted, const int* parent, bint sample
    ) noexcept nogil


cdef inline int random_vertex_in_reach(
    Communities state, const int* hops, int v, uint64_t* random
) noexcept nogil:
    """The end of a random walk of two or more steps along one segment, within the allowed hops.

    v must be a vertex that `reaches_far`. hops: (n_segments,), read only.
    """
    cdef Py_ssize_t row = v * state.n_segments, segment = 1, e, at
    cdef Py_ssize_t first = state.start[row + 1], steps = 1
    # The first step is any of v's edges outside segment 0, and decides the segment.
    e = first + below(draw(random), state.start[row + state.n_segments] - first)
    while e >= state.start[row + segment + 1]:
        segment += 1
    if hops[segment] > 2:
        steps += below(draw(random), min(hops[segment] - 1, <int>MAX_FURTHER_STEPS))
    while steps:
        at = state.neighbour[e] * state.n_segments + segment
        first = state.start[at]
        e = first + below(draw(random), state.start[at + 1] - first)
        steps -= 1
    return state.neighbour[e]
