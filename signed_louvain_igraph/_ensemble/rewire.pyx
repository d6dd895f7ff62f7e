"""Rewires a graph by edge swaps that keep each vertex's number of edges of each kind, in and out.

igraph's own rewiring draws from its global generator, and cannot change a complete graph.
"""

cimport cython
from libc.stdint cimport uint64_t

import numpy as np

from .._core.runtime.pulse cimport Pulse, tick
from .._core.runtime.splitmix cimport below, draw, scramble

cdef enum:
    # No edge.
    NONE = -1
    # What one attempt counts towards the next check for Ctrl-C.
    WORK_PER_ATTEMPT = 16


@cython.final
cdef class EdgeIndex:
    """A hash table that finds one of m edges by its ends, in either order.

    Attributes
    ----------
    source, target : int32 arrays of shape (m,), written
        The ends of each edge. These are the caller's arrays, which `replace_end` changes.
    first_in_bucket : int32 array of shape (2 * m,), written
        For each bucket, the first edge of its linked list, or NONE.
    next_in_bucket : int32 array of shape (m,), written
        For each edge, the next one in its bucket, or NONE.
    """

    cdef int[::1] source, target, first_in_bucket, next_in_bucket

    def __init__(self, int[::1] source, int[::1] target):
        self.source, self.target = source, target
        self.first_in_bucket = np.full(2 * source.shape[0], NONE, np.int32)
        self.next_in_bucket = np.empty(source.shape[0], np.int32)
        cdef int e
        with nogil:
            for e in range(source.shape[0]):
                self._add(e)

    cdef inline uint64_t _key(self, int u, int v) noexcept nogil:
        """One number for the unordered pair of u and v."""
        if u > v:
            u, v = v, u
        return <uint64_t>u << 32 | <uint64_t>v

    cdef inline int* _bucket(self, int u, int v) noexcept nogil:
        """The place that holds the first edge in the bucket of this pair."""
        cdef Py_ssize_t n_buckets = self.first_in_bucket.shape[0]
        return &self.first_in_bucket[below(scramble(self._key(u, v)), n_buckets)]

    cdef inline void _add(self, int e) noexcept nogil:
        cdef int* bucket = self._bucket(self.source[e], self.target[e])
        self.next_in_bucket[e] = bucket[0]
        bucket[0] = e

    cdef inline int find(self, int u, int v) noexcept nogil:
        """The edge between u and v, or NONE."""
        cdef int e = self._bucket(u, v)[0]
        while e != NONE and self._key(self.source[e], self.target[e]) != self._key(u, v):
            e = self.next_in_bucket[e]
        return e

    cdef inline void _set_ends(self, int e, int u, int v) noexcept nogil:
        """Take edge e out of its bucket, make it u-v, and put it into its new bucket."""
        cdef int* link = self._bucket(self.source[e], self.target[e])
        while link[0] != e:
            link = &self.next_in_bucket[link[0]]
        link[0] = self.next_in_bucket[e]
        self.source[e], self.target[e] = u, v
        self._add(e)

    cdef inline void replace_end(self, int e, int old, int new) noexcept nogil:
        """Move the end of edge e that is at vertex ``old`` to vertex ``new``."""
        if self.source[e] == old:
            self._set_ends(e, new, self.target[e])
        else:
            self._set_ends(e, self.source[e], new)


def rewire(
    int[::1] source,
    int[::1] target,
    const int[::1] kind,
    const unsigned char[::1] oriented,
    Py_ssize_t attempts,
    uint64_t seed,
    Pulse pulse,
):
    """Swap the ends of random pairs of edges, in place.

    Edges a-b and c-d of one kind become a-d and c-b if neither of those exists. If both exist and
    are of one other kind, they take the old places, as in Rubinov and Sporns (2011). That is what
    lets a complete graph change. No two edges join the same pair, before or after, and loops stay.

    Parameters
    ----------
    source, target : int32 arrays of shape (m,), written
        The ends of each of the m edges.
    kind : int32 array of shape (m,), read only
        The kind of each edge, numbered from 0.
    oriented : uint8 array of shape (m,), read only
        1 if the edge's direction matters, so that its source stays a source. It is the same for
        all edges of a kind.
    attempts
        How many swaps to try. Many of them may be impossible.
    seed
        The state of the random generator.
    pulse
        Is given the chance to stop the work.
    """
    cdef EdgeIndex index = EdgeIndex(source, target)
    # The edges sorted by kind, and for each kind its length and its start in that order.
    cdef Py_ssize_t[::1] by_kind = np.argsort(kind, kind="stable")
    cdef Py_ssize_t[::1] kind_size = np.bincount(kind)
    cdef Py_ssize_t[::1] kind_start = np.cumsum(kind_size) - kind_size
    cdef Py_ssize_t _attempt, position
    cdef int ab, cd, a, b, c, d, ad, cb, own_kind
    with nogil:
        for _attempt in range(attempts):
            tick(pulse, WORK_PER_ATTEMPT)

            # Draw any edge and a second of its kind. They must have four different ends.
            ab = <int>below(draw(&seed), source.shape[0])
            own_kind = kind[ab]
            position = kind_start[own_kind] + <Py_ssize_t>below(draw(&seed), kind_size[own_kind])
            cd = <int>by_kind[position]
            a, b, c, d = source[ab], target[ab], source[cd], target[cd]
            if not oriented[ab] and draw(&seed) & 1:
                c, d = d, c
            if a == b or c == d or a == c or a == d or b == c or b == d:
                continue

            # If the new places are taken, those two edges must be able to move to the old places.
            ad, cb = index.find(a, d), index.find(c, b)
            if ad != NONE or cb != NONE:
                if ad == NONE or cb == NONE:
                    continue
                if kind[ad] == own_kind or kind[cb] != kind[ad]:
                    continue
                if oriented[ad] and (source[ad] == a) != (source[cb] == c):
                    continue
                index.replace_end(ad, d, b)
                index.replace_end(cb, b, d)

            index.replace_end(ab, b, d)
            index.replace_end(cd, d, b)
