from libc.stdint cimport int64_t, uint64_t

from .communities cimport Communities
from .team cimport Job


cdef enum:
    # The bits of a vertex's `waiting`: it should be visited; a neighbour moved since it was.
    DUE = 1
    DISTURBED = 2
    # The label of this number has gone to a new community, which may be out of a scout's reach.
    REOPENED = 4


cdef struct Choice:
    int community
    double gain


cdef struct Tally:
    # For each community, twice the vertex's weight to it plus one, or 0 if it has no edge there.
    int64_t* link
    int* adjacent
    Py_ssize_t n_adjacent


cdef struct Proposal:
    int vertex
    # The vertex's own, if the caller should look for a better one itself.
    int community
    # The vertex's weight to it, less that to its own.
    double link


cdef class Scouts(Job):
    cdef Communities state
    cdef const int[::1] hops
    cdef bint all_communities, attracts
    cdef Py_ssize_t batch_size, least_entries, scan_budget, far_draws
    cdef Py_ssize_t chunk_size, chunk_edges
    cdef object proposal_memory
    # The arrays of a `Tally`, for each worker.
    cdef int64_t[:, ::1] links
    cdef int[:, ::1] adjacent

    # What is asked
    cdef const int* batch
    cdef Py_ssize_t length
    cdef unsigned char* waiting
    cdef bint refining
    cdef const int* parent
    cdef uint64_t seed
    cdef double noise

    # Each chunk lists its proposals from its own first place on.
    cdef Proposal* proposals
    cdef int[::1] n_proposals

    cdef int prepare(self) except -1
    cdef bint suit_level(self) noexcept nogil
    cdef Py_ssize_t scout(self, const int* batch, Py_ssize_t length) except -1 nogil
    cdef void _count_links(self, Tally* tally, int v) noexcept nogil
    cdef int _best_community(self, Tally* tally, int v, const double* pull) noexcept nogil
    cdef bint _scan(self, Tally* tally, int v, const double* pull, Choice* best) noexcept nogil
    cdef void _draw(self, Tally* tally, int v, const double* pull, Choice* best) noexcept nogil
    cdef int _best_part(self, Tally* tally, int v, const double* pull) noexcept nogil
