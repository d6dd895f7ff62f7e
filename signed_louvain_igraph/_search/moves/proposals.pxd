# The fields of `Proposer`, and the structs that it shares with its callers. See proposals.pyx.
# In the shapes, n is the number of vertices of the loaded level.

from libc.stdint cimport int64_t, uint64_t

from ..._core.runtime.team cimport Job
from .communities cimport Communities


# The bits of `MoveFinder.flags[i]`. A visit to vertex i clears them.
cdef enum:
    # Vertex i is to be visited.
    DUE = 1
    # A neighbour of vertex i has moved, so the edge weights in its proposal are outdated.
    NEIGHBOUR_MOVED = 2
    # Label i has gone to a new community, which may be out of reach of a vertex that proposed it.
    LABEL_REUSED = 4


# The best community so far for one vertex. While that is NONE, `gain` is the threshold to pass.
cdef struct Choice:
    int community
    double gain


# One thread's sums of the edges from one vertex to each community. Written.
cdef struct Links:
    # (n,): 2 * weight + 1 for an adjacent community, and else 0. The low bit marks a community as
    # listed even if its weights cancel, so no second array has to be read.
    int64_t* packed
    # (n + 1,): the `n_adjacent` adjacent communities.
    int* adjacent
    Py_ssize_t n_adjacent


cdef struct Proposal:
    int vertex
    # Where it should go. Its own community means that it would rather be alone, and that the
    # caller should visit it.
    int community
    # The vertex's edge weight to that community, less that to its own.
    double link


cdef class Proposer(Job):
    # Read only while the threads run.
    cdef Communities state
    # (n_segments,), read only: how many hops are allowed along each segment.
    cdef const int[::1] hops
    cdef bint all_communities, attracts
    # Copies of BATCH_SIZE, CHUNK_EDGES, REACH_DRAWS and thresholds.BATCHED_ENTRIES.
    cdef Py_ssize_t batch_size, chunk_edges, reach_draws, batched_entries

    # ---- Set by the `MoveFinder`.
    # (n,), written: its flags, which are cleared for the vertices of each batch.
    cdef unsigned char* flags
    # (n,) or NULL, read only: a vertex joins only vertices with the same parent.
    cdef const int* parent
    cdef bint refining
    cdef uint64_t seed
    # In refinement, up to this share of each gain is ignored at random.
    cdef double noise

    # ---- The present batch.
    # (batch_length,), read only: its vertices. A thread takes `chunk_size` of them at a time.
    cdef const int* batch
    cdef Py_ssize_t batch_length, chunk_size
    # (batch_size,), written: chunk i lists its proposals from index `i * chunk_size` on, and
    # `propose` then moves them together. The array `proposal_memory` owns the memory.
    cdef Proposal* proposals
    cdef object proposal_memory
    # (batch_size,), written: how many proposals each chunk has made.
    cdef int[::1] n_proposals
    # (n_threads, n) and (n_threads, n + 1), written: the arrays of each thread's `Links`.
    cdef int64_t[:, ::1] packed
    cdef int[:, ::1] adjacent

    cdef bint suits_level(self) noexcept nogil
    cdef int allocate(self) except -1
    cdef Py_ssize_t propose(self, const int* batch, Py_ssize_t length) except -1 nogil
    cdef void _sum_links(self, Links* links, int v) noexcept nogil
    cdef int _best_community(self, Links* links, int v, const double* rate) noexcept nogil
    cdef int _best_part(self, Links* links, int v, const double* rate) noexcept nogil
    cdef bint _scan(self, Links* links, int v, const double* rate, Choice* best) noexcept nogil
    cdef void _sample(self, Links* links, int v, const double* rate, Choice* best) noexcept nogil
