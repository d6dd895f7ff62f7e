# Which moves the constraints allow, and the order in which vertices are visited.

from libc.stdint cimport uint64_t

from .communities cimport NONE, Communities
from .splitmix cimport below, draw


cdef struct Rules:
    bint all_communities
    bint allow_empty
    double max_size
    double min_size
    # What each missing unit of size costs; infinite for a hard minimum.
    double shortfall_cost
    double max_communities
    # Whether annealing may swap two vertices, where a size limit bars a single move.
    bint exchanges


cdef inline bint has_room(Communities state, Rules* rules, int c) noexcept nogil:
    return state.size[c] + state.vertex_size[state.vertex] <= rules.max_size


cdef inline double leaving_cost(Communities state, Rules* rules) noexcept nogil:
    """The cost of the shortfall that the vertex in focus would leave behind."""
    cdef int own = state.membership[state.vertex]
    if rules.min_size == 0 or state.count[own] == 1:
        return 0
    cdef double size = state.vertex_size[state.vertex]
    cdef double shortfall = min(size, rules.min_size - (state.size[own] - size))
    return shortfall * rules.shortfall_cost if shortfall > 0 else 0


cdef inline int empty_community(Communities state, Rules* rules) noexcept nogil:
    """An unused label if the vertex in focus may leave for one, else NONE."""
    if (
        rules.allow_empty
        and state.count[state.membership[state.vertex]] > 1
        and state.n - state.n_unused < rules.max_communities
        and state.vertex_size[state.vertex] >= rules.min_size
    ):
        return state.unused[state.n_unused - 1]
    return NONE


cdef inline void shuffle(
    int[::1] order, Py_ssize_t n, Py_ssize_t run, uint64_t* random
) noexcept nogil:
    """A random order of 0..n-1 that keeps runs of neighbouring indices together, for the cache."""
    cdef Py_ssize_t i, j, k, n_runs = n // run
    for i in range(n_runs):
        j = below(draw(random), i + 1)
        for k in range(run):
            order[i * run + k] = order[j * run + k]
            order[j * run + k] = <int>(i * run + k)
    for i in range(n_runs * run, n):
        order[i] = <int>i
