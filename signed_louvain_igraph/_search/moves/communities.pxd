# The arrays of the communities, and the gain of a move. communities.pyx maintains the arrays.
#
# In the shapes, n is the number of vertices of the loaded level. Community labels are below n too.
# Arrays that are written are allocated for the finest level, and only their first n rows are used.
# Masses, blocks and segments are explained in levels/level.py.

cimport cython
from libc.stdint cimport int64_t, uint64_t

from ..._core.runtime.pulse cimport Pulse
from ..._core.runtime.splitmix cimport scramble
from ..._core.runtime.team cimport Team

cdef enum:
    # The columns of `Communities.table`.
    # The summed weight of the edges between the vertex in focus and the community.
    LINK = 0
    # The last `visit` in which the community was listed as a candidate.
    SEEN = 1
    # The first of the community's total masses, of which there are `width`.
    TOTALS = 2

cdef enum:
    # One bucket for each bit length that an attraction can have, as it is below 2^53.
    N_BUCKETS = 54
    # No community, vertex or bucket.
    NONE = -1
    # In place of a bucket: the community has no room, and returns to a bucket when it has.
    FULL = -2

# A gain counts only if it passes this share, 2^-45, of the terms that it was computed from. That is
# some hundred rounding errors, so each move is a true improvement and every run ends.
cdef extern from *:
    const double RELATIVE_TOLERANCE "(1.0 / 35184372088832.0)"


@cython.final
cdef class Communities:
    cdef Pulse pulse
    cdef Team team

    # ---- The problem. Read only.
    # (n_blocks, width): the arrays of these names in `Problem`.
    cdef const double[:, ::1] coefficient
    cdef const int[:, ::1] partner
    # (n_blocks, width): the masses summed over all vertices. Filled once.
    cdef double[:, ::1] grand_total
    # The number of mass columns.
    cdef Py_ssize_t width
    cdef bint has_several_blocks
    # One block, two mass columns and no undersize penalty: the case that `gain` computes inline.
    cdef bint is_simple
    # Copies of thresholds.CACHED_VERTICES and SCAN_BUDGET, to be read without the GIL.
    cdef Py_ssize_t cached_vertices, scan_budget
    # See `set_size_rules`.
    cdef double max_size, target_size, undersize_cost

    # ---- The loaded level. Read only.
    cdef object level
    cdef Py_ssize_t n, n_segments
    # Its `Rows`. start: (n * n_segments + 1,); neighbour and weight: (2 * n_edges,).
    cdef const int64_t[::1] start
    cdef const int[::1] neighbour
    cdef const double[::1] weight
    # Its `Vertices`. mass_start: (n + 1,); block: (n_masses,); mass: (n_masses, width);
    # vertex_size and fixed: (n,). With one block, row v of `mass` belongs to vertex v.
    cdef const int64_t[::1] mass_start
    cdef const int[::1] block
    cdef const double[:, ::1] mass
    cdef const double[::1] vertex_size
    cdef const unsigned char[::1] fixed
    # A community above this size has no room even for the level's smallest vertex.
    cdef double full_size

    # ---- The communities. Written by `load` and `move`, and in part by `Refiner._apply`.
    # (n,): each vertex's community. This is the caller's array, not a copy.
    cdef int[::1] membership
    # (n,): each community's number of vertices, and the sum of their sizes.
    cdef int[::1] count
    cdef double[::1] size
    # (n,): the vertex that last joined each community. It may have left again.
    cdef int[::1] last_joined
    # (n,): a stack of the labels that no vertex has, `n_unused` high.
    cdef int[::1] unused
    cdef Py_ssize_t n_unused
    # (n, TOTALS + width): LINK, SEEN and the TOTALS of each community, side by side so that a gain
    # reads one cache line. `focus` writes the first two, and `list_candidate` SEEN too. With
    # several blocks it has no TOTALS.
    cdef double[:, ::1] table

    # ---- With several blocks, the totals are in a hash table. Written by `load` and `move`.
    # (n_slots,): the key `community << 32 | block` of each slot, or NONE.
    cdef int64_t[::1] slot_key
    # (n_slots, width): that community's total masses in that block.
    cdef double[:, ::1] slot_total
    # The level uses `slot_mask + 1` slots, a power of two.
    cdef Py_ssize_t slot_mask, slots_taken

    # ---- The communities in buckets by attraction. Written by `load` and `move`.
    # (n,): each community's attraction; see communities.pyx.
    cdef double[::1] attraction
    # (n,): each community's bucket, or FULL, or NONE after `hide`.
    cdef signed char[::1] bucket
    # (n,): each bucket is a doubly linked list of communities, which ends with NONE.
    cdef int[::1] next_in_bucket, previous_in_bucket
    cdef int[N_BUCKETS] first_in_bucket
    # Bucket b takes the attractions of b bits, so its ceiling is 2^b - 1.
    cdef double[N_BUCKETS] ceiling
    # The most attraction that a community in each bucket has had: a bound under the ceiling.
    cdef double[N_BUCKETS] highest
    # The highest bucket that is not empty.
    cdef int top_bucket

    # ---- The vertex in focus, whose moves are being weighed. Written by `focus`.
    cdef int vertex
    # Counts the calls of `focus`. It is a double because it is stored in `table`.
    cdef double visit
    # The `gain` of the vertex's own community without it. A move must beat it by `tolerance`.
    cdef double stay_gain, tolerance
    # (n_blocks, width), a row for each of the vertex's blocks: what the vertex loses for each unit
    # of a community's total in that column. It is negative where the null term attracts.
    cdef double[:, ::1] null_rate
    # The most that the vertex gains for each unit of a community's attraction.
    cdef double attraction_rate
    # (n + 1,): the `n_candidates` communities to choose from. The first is the vertex's own, then
    # come the adjacent ones, and `Reach.list_communities` appends those further away.
    cdef int[::1] candidate
    cdef Py_ssize_t n_candidates

    cdef void focus(self, int v, const int* parent) noexcept nogil
    cdef double general_null(self, int c) noexcept nogil
    cdef void move(self, int v, int c) noexcept nogil
    cdef void hide(self, int c) noexcept nogil
    cdef void _sum_communities(self) noexcept nogil
    cdef double _add_mass(self, int v, int c, double sign) noexcept nogil
    cdef void _clear_slots(self) noexcept nogil
    cdef double _undersize_penalty(self, double size) noexcept nogil
    cdef double _penalty_saved(self, double size) noexcept nogil
    cdef void _add_to_bucket(self, int c) noexcept nogil
    cdef void _remove_from_bucket(self, int c) noexcept nogil
    cdef void _update_bucket(self, int c) noexcept nogil


cdef inline double gain(Communities state, int c) noexcept nogil:
    """The paper's ΔQ: what the vertex in focus gains by joining community c, over being alone.

    For signed modularity on an undirected graph, with vertex i and community C (see louvain.py),

        ΔQ = 1/m [A_iC - γ⁺ k⁺_i K⁺_C / (2m⁺) + γ⁻ k⁻_i K⁻_C / (2m⁻)]

    and the arrays hold

        table[c, LINK]         A_iC / m                 summed by `focus`
        null_rate[0, 0]        +γ⁺ k⁺_i / (2m⁺ m)       computed by `focus`
        null_rate[0, 1]        -γ⁻ k⁻_i / (2m⁻ m)
        table[c, TOTALS]       K⁺_C                     kept up to date by `move`
        table[c, TOTALS + 1]   K⁻_C

    each times a constant of its own, which makes LINK and the TOTALS whole numbers
    (levels/exact_sums.py). The result is ΔQ * `Problem.unit`.
    Other objectives differ only in their masses and coefficients. For the vertex's own community,
    whose totals include it, use `stay_gain`.

    For speed, the formula is repeated in `gain` of proposals.pyx, in `Mover._apply` and
    `Refiner._apply` (by `null_between`), and in `CampAnnealer._choose`. Change them together.
    """
    if state.is_simple:
        return state.table[c, LINK] - (
            state.null_rate[0, 0] * state.table[c, TOTALS]
            + state.null_rate[0, 1] * state.table[c, TOTALS + 1]
        )
    return state.table[c, LINK] - state.general_null(c)


cdef inline double null_between(Communities state, int v, int c) noexcept nogil:
    """The null terms between v and the members of c, without `focus`. Needs a single block."""
    cdef double rate, null = 0
    cdef Py_ssize_t k
    for k in range(state.width):
        rate = state.coefficient[0, k] * state.mass[v, state.partner[0, k]]
        null += rate * state.table[c, TOTALS + k]
    return null


cdef inline double null_with_itself(Communities state, int v) noexcept nogil:
    """The share of v itself in `null_between` v and its own community. Needs a single block."""
    cdef double rate, null = 0
    cdef Py_ssize_t k
    for k in range(state.width):
        rate = state.coefficient[0, k] * state.mass[v, state.partner[0, k]]
        null += rate * state.mass[v, k]
    return null


cdef inline void list_candidate(Communities state, int c) noexcept nogil:
    """Append c to the candidates of the vertex in focus, unless it is there already."""
    # Always write, and advance only if c is new: a branch on that could not be predicted.
    state.candidate[state.n_candidates] = c
    state.n_candidates += state.table[c, SEEN] != state.visit
    state.table[c, SEEN] = state.visit


cdef inline Py_ssize_t degree(Communities state, Py_ssize_t v) noexcept nogil:
    """The number of entries in v's row, over all segments."""
    return state.start[(v + 1) * state.n_segments] - state.start[v * state.n_segments]


cdef inline bint reaches_far(Communities state, Py_ssize_t v) noexcept nogil:
    """Whether v has an edge that is followed for more than one hop, so outside segment 0."""
    return state.start[(v + 1) * state.n_segments] > state.start[v * state.n_segments + 1]


cdef inline Py_ssize_t find_slot(Communities state, int c, int block) noexcept nogil:
    """The slot of (c, block), by linear probing; or else a free slot, whose totals are zero."""
    cdef int64_t key = <int64_t>c << 32 | block
    cdef Py_ssize_t slot = <Py_ssize_t>(scramble(<uint64_t>key) >> 1) & state.slot_mask
    while state.slot_key[slot] != key and state.slot_key[slot] != NONE:
        slot = (slot + 1) & state.slot_mask
    return slot
