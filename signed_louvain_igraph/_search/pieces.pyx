"""Joins the members of each community that are within reach of each other, on one level.

It is one round of the check in connectivity.py. In the shapes, n is the number of vertices.
"""

cimport cython
from libc.stdint cimport int64_t

import numpy as np

from .._core.runtime.pulse cimport Pulse, tick
from .levels.members cimport list_members


def join_within_reach(level, hops, const int[::1] membership, Pulse pulse):
    """Label each vertex with its piece: the members that a chain of steps in reach links it to.

    The fixed vertices of a community count as linked. Returns a new array of shape (n,).

    hops : (n_segments,), read only. How many hops a step may take along each segment of the
        level's rows. With None, a step is one positive edge.
    membership : (n,), read only. Labels below n.
    """
    cdef Joiner joiner = Joiner(level, membership, hops is None, pulse)
    cdef const int[::1] limit = np.ones(level.rows.n_segments, np.int32) if hops is None else hops
    cdef Py_ssize_t segment
    cdef int community, v
    with nogil:
        for segment in range(limit.shape[0]):
            joiner.met_by[:, COMMUNITY] = -1
            for community in range(membership.shape[0]):
                if joiner.n_pieces[community] > 1:
                    joiner.join_along(community, segment, limit[segment])
        for v in range(membership.shape[0]):
            joiner.parent[v] = joiner.root(v)
    return np.asarray(joiner.parent)


# The columns of `Joiner.met_by`.
cdef enum:
    COMMUNITY = 0
    MEMBER = 1


@cython.final
cdef class Joiner:
    """The pieces as a union-find forest, and the searches that join them."""

    cdef Pulse pulse
    cdef bint only_positive
    # The level's `Rows`, read only. start: (n * n_segments + 1,); the others: (2 * n_edges,).
    cdef Py_ssize_t n_segments
    cdef const int64_t[::1] start
    cdef const int[::1] neighbour
    cdef const double[::1] weight
    # (n + 2,) and (n,), filled once: community c has the members member[first[c]:first[c + 1]].
    cdef int[::1] first, member
    # (n,), written: each vertex's parent in the forest. A piece's root is its lowest vertex.
    cdef int[::1] parent
    # (n,), written: how many pieces each community has.
    cdef int[::1] n_pieces
    # (n,), written: the breadth-first queue.
    cdef int[::1] queue
    # (n, 2), written: the COMMUNITY whose search last met each vertex, and a MEMBER of the piece
    # that the search came from.
    cdef int[:, ::1] met_by

    def __init__(self, level, const int[::1] membership, bint only_positive, Pulse pulse):
        """Start with each vertex as a piece, and join the fixed vertices of each community."""
        cdef Py_ssize_t n = membership.shape[0]
        cdef const unsigned char[::1] fixed = level.vertices.fixed
        cdef int[::1] first_fixed = np.full(n, -1, np.int32)
        cdef int v, c
        self.n_segments, self.start, self.neighbour, self.weight = level.rows
        self.only_positive, self.pulse = only_positive, pulse
        self.parent = np.arange(n, dtype=np.int32)
        self.member, self.queue, self.n_pieces = np.empty((3, n), np.int32)
        self.first, self.met_by = np.zeros(n + 2, np.int32), np.empty((n, 2), np.int32)
        with nogil:
            list_members(membership, self.first, self.member)
            for c in range(n):
                self.n_pieces[c] = self.first[c + 1] - self.first[c]
            for v in range(n):
                if fixed[v]:
                    c = membership[v]
                    first_fixed[c] = v if first_fixed[c] < 0 else self.join(c, first_fixed[c], v)

    cdef inline int root(self, int v) noexcept nogil:
        """The root of v's piece. The path to it is halved on the way."""
        while self.parent[v] != v:
            self.parent[v] = self.parent[self.parent[v]]
            v = self.parent[v]
        return v

    cdef inline int join(self, int community, int one_root, int other_root) noexcept nogil:
        """Make two pieces of a community one, and return its root."""
        self.n_pieces[community] -= one_root != other_root
        self.parent[max(one_root, other_root)] = min(one_root, other_root)
        return min(one_root, other_root)

    cdef int join_along(self, int community, Py_ssize_t segment, int hops) except -1 nogil:
        """Join the members of a community that are within ``hops`` along one segment.

        One breadth-first search starts from all members at once, and two pieces are joined where
        their searches meet. Each side marks the vertices up to hops // 2 away, and for odd hops
        looks one edge further: together that spans the hops. So for up to two hops, only the
        members' own edges are read.
        """
        cdef Py_ssize_t i, e, row, done = 0, length = 0, frontier_end
        cdef int v, u, own, hop
        cdef int* met
        for i in range(self.first[community], self.first[community + 1]):
            v = self.queue[length] = self.member[i]
            self.met_by[v, COMMUNITY], self.met_by[v, MEMBER] = community, self.root(v)
            length += 1
        for hop in range(1, (hops + 1) // 2 + 1):
            frontier_end = length
            while done < frontier_end and self.n_pieces[community] > 1:
                v = self.queue[done]
                done += 1
                own, row = self.root(self.met_by[v, MEMBER]), v * self.n_segments + segment
                for e in range(self.start[row], self.start[row + 1]):
                    if self.only_positive and self.weight[e] <= 0:
                        continue
                    u = self.neighbour[e]
                    met = &self.met_by[u, 0]
                    if met[COMMUNITY] != community:
                        if 2 * hop <= hops:
                            met[COMMUNITY], met[MEMBER], self.queue[length] = community, own, u
                            length += 1
                    elif met[MEMBER] != own:
                        own = met[MEMBER] = self.join(community, own, self.root(met[MEMBER]))
                tick(self.pulse, self.start[row + 1] - self.start[row] + 1)
            if done == length or self.n_pieces[community] == 1:
                break
        return 0
