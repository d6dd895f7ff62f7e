# The fields of `MoveFinder`, and the inline steps of a choice. See best_move.pyx.
# In the shapes, n is the number of vertices of the loaded level.

from libc.math cimport INFINITY
from libc.stdint cimport uint64_t

from ..._core.runtime.splitmix cimport scramble
from .communities cimport NONE, Communities, degree, gain
from .proposals cimport Choice, Proposal, Proposer
from .reach cimport Reach
from .rules cimport Rules, has_room

cdef enum:
    UNLIMITED = 0x7FFFFFFF
    # What a visit counts towards the next `Pulse`, beside the vertex's edges.
    VISIT_STEPS = 4


cdef class MoveFinder:
    cdef Communities state
    cdef Reach reach
    cdef Proposer proposer
    cdef Rules rules
    # Copies of MANY_BLOCKS, RUN_LENGTH and BATCH_SHARE, to be read without the GIL.
    cdef Py_ssize_t many_blocks, run_length
    cdef double batch_share

    # Of two communities with equal gains, the one with the lower hash of `salt + label` wins.
    cdef uint64_t salt
    # (n,), written: the order in which vertices are visited.
    cdef int[::1] order
    # (n,), written: the bits DUE, NEIGHBOUR_MOVED and LABEL_REUSED of proposals.pxd.
    cdef unsigned char[::1] flags
    # (n,) or NULL, read only: a group for each vertex. It joins only vertices of the same group.
    cdef const int* parent
    # In refinement, a community's label is one of its vertices, so `parent[c]` is its group.
    cdef bint refining
    # (n,) or NULL, read only: the communities that no vertex may join, in `Mover.evacuate`.
    cdef const unsigned char* closed

    cdef int _begin(self, const int[::1] parent, bint refining, uint64_t salt) except -1
    cdef void _shuffle(self, uint64_t* random, bint in_runs) noexcept nogil
    cdef void _offer_distant(self, Choice* best, bint exact) noexcept nogil
    cdef bint _scan(self, Choice* best, Py_ssize_t budget) noexcept nogil
    cdef Py_ssize_t _sweep_in_batches(self) except -1 nogil
    cdef int _apply(self, Proposal* proposal, Proposal* later) except -1 nogil


cdef inline void offer(MoveFinder finder, Choice* best, int c, double value) noexcept nogil:
    """Make community c the ``best`` if its gain, ``value``, is better and the vertex may join it.

    While ``best`` has no community, its gain is a threshold that must be passed.
    """
    if value < best.gain:
        return
    if value == best.gain and not wins_draw(finder, c, best.community):
        return
    if finder.closed != NULL and finder.closed[c]:
        return
    if finder.rules.max_size == INFINITY or has_room(finder.state, &finder.rules, c):
        best.community, best.gain = c, value


cdef inline bint wins_draw(MoveFinder finder, int c, int other) noexcept nogil:
    """Whether c is taken over ``other`` at equal gain: at random, but alike in either order."""
    if other == NONE:
        return False
    return scramble(finder.salt + <uint64_t>c) <= scramble(finder.salt + <uint64_t>other)


cdef inline void offer_candidates(MoveFinder finder, Choice* best, Py_ssize_t first) noexcept nogil:
    """Offer the listed candidates from index ``first`` on. Index 0 is the vertex's own."""
    cdef Py_ssize_t i
    cdef int c
    for i in range(first, finder.state.n_candidates):
        c = finder.state.candidate[i]
        offer(finder, best, c, gain(finder.state, c))


cdef inline bint has_no_move(MoveFinder finder, int v) noexcept nogil:
    """Whether v is alone and can reach nothing, like a finished component on a coarse level."""
    return not (
        degree(finder.state, v)
        or finder.rules.all_communities
        or finder.state.count[finder.state.membership[v]] > 1
    )
