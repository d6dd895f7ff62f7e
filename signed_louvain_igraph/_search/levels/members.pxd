# Lists the members of each group.


cdef inline void list_members(const int[::1] group, int[::1] first, int[::1] member) noexcept nogil:
    """Sort the vertices by group, with a counting sort.

    Afterwards the members of group c are member[first[c]:first[c + 1]], in increasing order.

    group : (n,), read only. Each vertex's group, below n_groups.
    first : (n_groups + 2,), written. It must be all zeros.
    member : (n,), written.
    """
    cdef Py_ssize_t v, c
    # Each count is stored two places on, so the running sums put group c's start in first[c + 1].
    for v in range(group.shape[0]):
        first[group[v] + 2] += 1
    for c in range(first.shape[0] - 2):
        first[c + 2] += first[c + 1]
    # Filling in the members advances that to group c's end, which is the start of group c + 1.
    for v in range(group.shape[0]):
        member[first[group[v] + 1]] = <int>v
        first[group[v] + 1] += 1
