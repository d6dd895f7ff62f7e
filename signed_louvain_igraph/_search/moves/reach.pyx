"""Lists the communities that are two or more hops from the vertex in focus, but within its reach.

The igraph engine supplies the vertices in reach as stored lists. On the native engine they are
found by a *walk*: a breadth-first search along one segment of the rows. reach.pxd describes the
arrays. Three arguments recur:

wanted : a community, or NONE. On meeting it, a function stops at once and returns True.
parent : (n,) or NULL, read only. Only vertices with the same parent as the one in focus count.
sample : whether a walk follows only some of a hub's edges.
"""

import numpy as np

from ..._core.runtime.pulse cimport spend
from ..._core.runtime.splitmix cimport scramble
from .communities cimport NONE, list_candidate

# A hub is a vertex with more edges than this in one segment. A sampled walk follows this many of
# them. Judged.
HUB_DEGREE = 64
# This many visits in a row get the same sample of a hub, which then stays in the cache. Judged.
HUB_SAMPLE_LIFE = 1024


cdef class Reach:
    """Adds to the candidates in `Communities`, for the level that is loaded there."""

    def __init__(self, problem, Communities state):
        self.state, self.hops = state, problem.hops
        self.hub_degree, self.sample_life = HUB_DEGREE, HUB_SAMPLE_LIFE
        self.queue = np.empty(problem.level.n, np.int32)
        self.marked_in = np.zeros(problem.level.n, np.int64)
        self.last_visitor = np.empty(problem.level.n, np.int64)

    def load(self, hop_lists):
        """Take the loaded level's `HopLists`, which are only read; or None, to walk its rows."""
        self.has_lists = hop_lists is not None
        if self.has_lists:
            self.list_start, self.list_vertex = hop_lists
        else:
            self.last_visitor[:self.state.n] = NONE

    def candidates(self, int v):
        """Every community within v's full reach, its own first. Tests check the reach with it."""
        self.state.focus(v, NULL)
        self.list_communities(NONE, NULL, False)
        return list(self.state.candidate[:self.state.n_candidates])

    cdef bint list_communities(self, int wanted, const int* parent, bint sample) noexcept nogil:
        """Append the communities in reach to the candidates. True if ``wanted`` is among them."""
        cdef Py_ssize_t segment, at
        for segment in range(1, self.state.n_segments):
            if self.has_lists:
                at = (segment - 1) * self.state.n + self.state.vertex
                if list_range(self, self.list_start[at], self.list_start[at + 1], wanted, parent):
                    return True
            elif wanted != NONE and self._shares_neighbour(segment, wanted, parent):
                return True
            elif self._walk(segment, wanted, parent, sample):
                return True
        return False

    cdef bint _shares_neighbour(self, Py_ssize_t segment, int c, const int* parent) noexcept nogil:
        """Whether the vertex in focus has a neighbour in common with the member that last joined c.

        True proves that c is in reach, and False proves nothing. It saves a walk, which would pass
        most of a hub's neighbours before it met a member of a small community.
        """
        cdef int u = self.state.last_joined[c], v = self.state.vertex
        cdef Py_ssize_t e, own = v * self.state.n_segments + segment
        cdef Py_ssize_t other = u * self.state.n_segments + segment
        if self.state.membership[u] != c:
            return False
        if self.state.start[other + 1] - self.state.start[other] > self.hub_degree:
            return False
        if parent != NULL and parent[u] != parent[v]:
            return False
        self.n_walks += 1
        for e in range(self.state.start[other], self.state.start[other + 1]):
            self.marked_in[self.state.neighbour[e]] = self.n_walks
        for e in range(self.state.start[own], self.state.start[own + 1]):
            if self.marked_in[self.state.neighbour[e]] == self.n_walks:
                return True
        return False

    cdef bint _walk(
        self, Py_ssize_t segment, int wanted, const int* parent, bint sample
    ) noexcept nogil:
        """List the communities along one segment, by a breadth-first search."""
        cdef Py_ssize_t hop, i, e, at, first, last, done = 0, length = 1, frontier_end
        cdef int u
        self.n_walks += 1
        self.queue[0] = self.state.vertex
        self.marked_in[self.state.vertex] = self.n_walks
        for hop in range(1, self.hops[segment] + 1):
            frontier_end = length
            for i in range(done, frontier_end):
                at = self.queue[i] * self.state.n_segments + segment
                first, last = self.state.start[at], self.state.start[at + 1]

                # List the communities at this hop. `focus` has listed those of the first.
                if hop > 1:
                    if sample and last - first > self.hub_degree:
                        u = self.queue[i]
                        if hop == 2 and list_last_visitor(self, u, segment, wanted, parent):
                            return True
                        # The sample of a hub is a stretch of its row, at a random place.
                        first += below(
                            scramble(<uint64_t>self.state.visit // self.sample_life + at),
                            last - first - self.hub_degree + 1,
                        )
                        last = first + self.hub_degree
                    if list_range(self, first, last, wanted, parent):
                        return True

                # Queue the next frontier. The last hop, by far the widest, needs none.
                if hop < self.hops[segment]:
                    for e in range(first, last):
                        u = self.state.neighbour[e]
                        if self.marked_in[u] != self.n_walks:
                            self.marked_in[u] = self.n_walks
                            self.queue[length] = u
                            length += 1
            done = frontier_end
            if done == length:
                break
        return False


cdef inline bint list_community_of(
    Reach reach, int u, int wanted, const int* parent
) noexcept nogil:
    """List the community of vertex u as a candidate, or return True if it is the one wanted."""
    if parent == NULL or parent[u] == parent[reach.state.vertex]:
        if reach.state.membership[u] == wanted:
            return True
        list_candidate(reach.state, reach.state.membership[u])
    return False


cdef inline bint list_range(
    Reach reach, Py_ssize_t first, Py_ssize_t last, int wanted, const int* parent
) noexcept nogil:
    """List the communities of entries first to last: of the hop lists if any, else of the rows."""
    cdef Py_ssize_t e
    cdef int u
    spend(reach.state.pulse, last - first)
    for e in range(first, last):
        u = reach.list_vertex[e] if reach.has_lists else reach.state.neighbour[e]
        if list_community_of(reach, u, wanted, parent):
            return True
    return False


cdef inline bint list_last_visitor(
    Reach reach, int hub, Py_ssize_t segment, int wanted, const int* parent
) noexcept nogil:
    """List the community of the vertex whose walk last passed this hub, and take its place.

    With that in every sample, the hub's neighbours can follow each other into one community.
    """
    cdef Py_ssize_t n_segments = reach.state.n_segments, last = reach.last_visitor[hub]
    reach.last_visitor[hub] = reach.state.vertex * n_segments + segment
    if last == NONE or last % n_segments != segment:
        return False
    return list_community_of(reach, <int>(last // n_segments), wanted, parent)
