"""Joins the members of each community that are within reach of each other, on one level."""

cimport cython
from libc.stdint cimport int64_t

import numpy as np

from .pulse cimport Pulse, tick


def join_within_reach(level, hops, const int[::1] membership, Pulse pulse):
    """A label for each vertex's piece: the members that a chain of steps within reach links it to.

    ``hops`` has an entry for each segment of the level's rows; with None, a step is one positive
    edge. ``membership`` has labels below the number of vertices, and is not written to. The fixed
    vertices of a community count as linked.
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
                    joiner.spread(community, segment, limit[segment])
        for v in range(membership.shape[0]):
            joiner.parent[v] = joiner.root(v)
    return np.asarray(joiner.parent)


cdef enum:
    COMMUNITY = 0
    MEMBER = 1


@cython.final
cdef class Joiner:
    cdef Pulse pulse
    cdef Py_ssize_t n_segments
    cdef const int64_t[::1] start
    cdef const int[::1] neighbour
    cdef const double[::1] weight
    cdef bint only_positive
    # The members of community c are member[first[c]:first[c + 1]].
    cdef int[::1] first, member
    # The pieces as a union-find forest, and how many each community has.
    cdef int[::1] parent, n_pieces
    cdef int[::1] queue
    # For each vertex, the COMMUNITY whose search last met it, and the MEMBER that it came from.
    cdef int[:, ::1] met_by

    def __init__(self, level, const int[::1] membership, bint only_positive, Pulse pulse):
        cdef Py_ssize_t n = membership.shape[0]
        cdef const unsigned char[::1] fixed = level.vertices.fixed
        cdef int[::1] first_fixed = np.full(n, -1, np.int32)
        cdef int v, c
        self.n_segments, self.start, self.neighbour, self.weight = level.rows
        self.only_positive, self.pulse = only_positive, pulse
        self.parent, self.n_pieces = np.arange(n, dtype=np.int32), np.zeros(n, np.int32)
        self.member, self.queue = np.empty((2, n), np.int32)
        self.first, self.met_by = np.zeros(n + 2, np.int32), np.empty((n, 2), np.int32)
        with nogil:
            for v in range(n):
                self.n_pieces[membership[v]] += 1
            for c in range(n):
                self.first[c + 2] = self.first[c + 1] + self.n_pieces[c]
            for v in range(n):
                c = membership[v]
                self.member[self.first[c + 1]] = v
                self.first[c + 1] += 1
                if fixed[v]:
                    first_fixed[c] = v if first_fixed[c] < 0 else self.join(c, first_fixed[c], v)

    cdef inline int root(self, int v) noexcept nogil:
        while self.parent[v] != v:
            self.parent[v] = self.parent[self.parent[v]]
            v = self.parent[v]
        return v

    cdef inline int join(self, int community, int one_root, int other_root) noexcept nogil:
        """Make two pieces one, and return its root."""
        self.n_pieces[community] -= one_root != other_root
        self.parent[max(one_root, other_root)] = min(one_root, other_root)
        return min(one_root, other_root)

    cdef int spread(self, int community, Py_ssize_t segment, int hops) except -1 nogil:
        """Search breadth first from all members at once, and join those whose searches meet.

        Each goes only half the way, so up to two hops no edge is read but the members' own.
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
