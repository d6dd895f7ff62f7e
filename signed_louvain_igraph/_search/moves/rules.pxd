# Which moves the settings and the limits allow to the vertex in focus. Nothing here writes.

from .communities cimport NONE, Communities


# `Search` passes this as a dict with the same keys.
cdef struct Rules:
    # Whether a vertex may join a community beyond its reach.
    bint all_communities
    # Whether it may leave for an empty community.
    bint allow_empty
    # Limits on the sum of the vertex sizes in a community.
    double max_size
    double min_size
    # What each unit of size under `min_size` costs, in the kernels' units. Infinite if it is hard.
    double shortfall_cost
    double max_communities
    # Whether annealing may swap two vertices, where a size limit bars a single move.
    bint allow_swaps


cdef inline bint has_room(Communities state, Rules* rules, int c) noexcept nogil:
    """Whether community c can take the vertex in focus without passing the maximum size."""
    return state.size[c] + state.vertex_size[state.vertex] <= rules.max_size


cdef inline double leaving_cost(Communities state, Rules* rules) noexcept nogil:
    """What it costs that the vertex in focus, by leaving, takes its community under the minimum."""
    cdef int own = state.membership[state.vertex]
    if rules.min_size == 0 or state.count[own] == 1:
        return 0
    cdef double size = state.vertex_size[state.vertex]
    cdef double shortfall = min(size, rules.min_size - (state.size[own] - size))
    return shortfall * rules.shortfall_cost if shortfall > 0 else 0


cdef inline int empty_community(Communities state, Rules* rules) noexcept nogil:
    """An unused label if the vertex in focus may leave to be alone, and else NONE."""
    if not rules.allow_empty or state.count[state.membership[state.vertex]] <= 1:
        return NONE
    cdef bint may_add_community = state.n - state.n_unused < rules.max_communities
    if may_add_community and state.vertex_size[state.vertex] >= rules.min_size:
        return state.unused[state.n_unused - 1]
    return NONE
