"""Belief propagation on the signed, degree-corrected block model: the E step of em.py.

The model and its notation are in __init__.py. The method is that of Decelle, Krzakala, Moore and
Zdeborová (2011): messages pass along the ties, and all other pairs act through a mean field.

For a vertex v, a group r and a sign s (0 is positive and 1 negative):

    message[u->v, r]    the probability that u is in r, were its tie with v not there
    marginal[v, r]      the probability that v is in r
    activity[v, s, r]   the expected activity of v, given that it is in r
    mass[v, s, r]       marginal[v, r] * activity[v, s, r]
    exposure[v, s, r]   the degree that v would expect in r at an activity of 1: the mean field

A sweep updates the vertices one after another. With d the degree of v and a the shape:

    exposure[r]      = rate_in * (the others' mass in r) + rate_out * (their mass elsewhere)
    activity[r]      = (a + d) / (a + exposure[r])
    factor[u, r]     = rate_out + (rate_in - rate_out) * message[u->v, r]
    weight[r]        = share[r] * (1 + exposure[r] / a) ** -(a + d) * product of factor[u, r] over u
    marginal[v, r]   = weight[r] / sum of weight
    message[v->u, r] = marginal[v, r] / factor[u, r], normalised over r

The middle term of the weight is what remains when the activity is integrated out. It appears once
for each sign, or once for their summed degrees and exposures if the signs share an activity.

A tie stores only one message. A sweep visits its two ends in turn, and each replaces the message
that it has read by its own. Rows with an entry for each group are single precision, and are padded
to `width` SIMD vectors (simd.pxd), which the index q counts.
"""

cimport cython
from libc.math cimport log, sqrt
from libc.stdint cimport int64_t

import numpy as np

from .simd cimport LANES, Lanes, broadcast, exp_lanes, lane_max, lane_sum, log_lanes, maximum
from ..._core.runtime.prefetch cimport prefetch
from ..._core.runtime.pulse cimport Pulse, tick

# The bounds on rate_in / rate_out. Factors are kept in units of sqrt(rate_in * rate_out), so each
# lies within 1e-3 to 1e3, and a float holds the product of TIES_PER_PRODUCT of them.
RATIO_RANGE = (1e-4, 1e6)
# The least log weight of a group, relative to the best. It keeps clear of slow subnormal numbers.
cdef float LOG_WEIGHT_FLOOR = -30
# Stands for log(0), as the log share of the groups that only pad a row.
cdef float LOG_ZERO = -1e30

cdef enum:
    # This many factors are multiplied before one logarithm is taken, as logarithms are slow.
    TIES_PER_PRODUCT = 8
    # A vertex's messages are scattered in memory, so they are prefetched this many slots ahead.
    PREFETCH_DISTANCE = 16
    CACHE_LINE_BYTES = 64
    # Sums are kept in floats for speed, and added to doubles after this many vertices for accuracy.
    VERTICES_PER_FLUSH = 32

# The rows of `scratch`. What differs by sign has two rows, the positive one first.
cdef enum:
    # Sums over the vertices since the last flush. `sums` has the same N_SUMS rows, with the totals.
    MASS = 0  # Of the changes in mass, so that the total is always up to date.
    SQUARED_MASS = 2
    DEGREE_SUMS = 4
    SIZES = 6
    N_SUMS = 7
    # The MASS rows of `sums` at the last flush, as floats.
    FLUSHED_MASS = 7
    # Of the vertex that is being updated. WEIGHT holds logarithms until all terms are in.
    EXPOSURE = 9
    ACTIVITY = 11
    WEIGHT = 14
    # Of the model.
    LOG_SHARE = 13
    N_SCRATCH_ROWS = 15


@cython.final
cdef class BeliefPropagation:
    """The messages and marginals of one fit, and the sums over them that the M step needs.

    Call `initialise` once, and then `set_parameters` and `sweep` in turn.

    Parameters
    ----------
    starts : int64, shape (2 * n + 1,), read only
        The slots of vertex v for sign s begin at ``starts[2 * v + s]``.
    tie_in_slot : int32, shape (2 * n_ties,), read only
        The tie in each slot. Ties must be numbered in the order of their first slots.
    k
        The number of groups.
    pulse
        Lets a sweep be interrupted.

    Attributes
    ----------
    Each is written in place by `initialise` and by every sweep, and must not be written by others.

    marginals : float32, shape (n, k)
        The probability that each vertex is in each group.
    sizes : float64, shape (k,)
        The expected number of vertices in each group.
    degree_sums : float64, shape (2, k)
        By sign, the expected total degree of each group.
    group_mass : float64, shape (2, k)
        By sign, the sum over v of mass[v, r].
    group_self_pairs : float64, shape (2, k)
        By sign, the sum over v of mass[v, r] ** 2. It is the part of ``group_mass ** 2`` that pairs
        a vertex with itself, and so cannot be a tie.
    self_pairs : float64, shape (2,)
        The same for all groups together: the sum over v of (the sum over r of mass[v, r]) ** 2.
    ties_inside : float64, shape (2,)
        By sign, the expected number of ties with both ends in one group. Only sweeps write it.
    """

    cdef readonly object marginals, sizes, degree_sums, group_mass
    cdef readonly object group_self_pairs, self_pairs, ties_inside
    cdef const int64_t[::1] starts
    cdef const int[::1] tie_in_slot
    # All of the following arrays are written. `padded` is width * LANES.
    cdef float[:, ::1] messages  # (n_ties, padded): from the end that was updated last.
    cdef float[:, ::1] padded_marginals  # (n, padded): `marginals` is a view of it.
    cdef float[:, ::1] masses  # (2 * n, padded): row 2 * v + s is mass[v, s].
    cdef float[:, ::1] scratch  # (N_SCRATCH_ROWS, padded): see the enum above.
    cdef double[:, ::1] sums  # (N_SUMS, k): the four attributes by group are views of it.
    cdef double[::1] _self_pairs, _ties_inside  # (2,): the memory of those attributes.
    # The model, by sign. A factor, in its units, is base + slope * message.
    cdef double[2] rate_in, rate_out, shape
    cdef float[2] base, slope
    cdef bint shared_activity
    cdef Py_ssize_t n, k, width
    # While the likelihood is summed, the ties whose terms have been added.
    cdef Py_ssize_t ties_counted
    cdef Pulse pulse

    def __init__(self, starts, tie_in_slot, Py_ssize_t k, Pulse pulse):
        self.starts, self.tie_in_slot, self.pulse = starts, tie_in_slot, pulse
        self.n, self.k, self.width = len(starts) // 2, k, (k + LANES - 1) // LANES
        padded = self.width * LANES
        self.messages = _aligned_zeros(len(tie_in_slot) // 2, padded)
        self.masses = _aligned_zeros(2 * self.n, padded)
        self.scratch = _aligned_zeros(N_SCRATCH_ROWS, padded)
        self.padded_marginals = marginals = _aligned_zeros(self.n, padded)
        self.marginals = marginals[:, :k]
        self.sums = sums = np.zeros((N_SUMS, k))
        self.group_mass = sums[MASS:SQUARED_MASS]
        self.group_self_pairs = sums[SQUARED_MASS:DEGREE_SUMS]
        self.degree_sums = sums[DEGREE_SUMS:SIZES]
        self.sizes = sums[SIZES]
        self._self_pairs = self.self_pairs = np.zeros(2)
        self._ties_inside = self.ties_inside = np.zeros(2)

    def initialise(self, const float[:, ::1] marginals, const double[:, ::1] activity):
        """Start from these marginals, which also serve as the first messages.

        marginals : float32, shape (n, k), read only
        activity : float64, shape (2, n), read only
            By sign and vertex, the first activity, which is the same in every group.
        """
        cdef Py_ssize_t v, r, q, slot
        with nogil:
            for v in range(self.n):
                for r in range(self.k):
                    self.scratch[WEIGHT, r] = marginals[v, r]
                    self.scratch[ACTIVITY, r] = activity[0, v]
                    self.scratch[ACTIVITY + 1, r] = activity[1, v]
                self.update_marginal(v)
                for slot in range(self.starts[2 * v], self.starts[2 * v + 2]):
                    self.prefetch_messages(slot, slot + 1)
                    for q in range(self.width):
                        self.message(slot)[q] = (<Lanes*>&self.padded_marginals[v, 0])[q]
                self.finish_vertex(v)

    def set_parameters(self, rate_in, rate_out, shares, shape, bint shared_activity):
        """Copy the model's parameters, for the sweeps that follow.

        rate_in, rate_out : shape (2,), read only
            By sign, the rates inside and between groups. Their ratio must be within RATIO_RANGE.
        shares : shape (k,), read only
            The prior probability of each group.
        shape : shape (2,), read only
            By sign, the shape of the activities' gamma prior.
        shared_activity
            Whether a vertex has one activity for both signs. Then only ``shape[0]`` is used.
        """
        cdef Py_ssize_t s, r
        for s in range(2):
            self.rate_in[s], self.rate_out[s], self.shape[s] = rate_in[s], rate_out[s], shape[s]
            self.base[s] = sqrt(self.rate_out[s] / self.rate_in[s])
            self.slope[s] = 1 / self.base[s] - self.base[s]
        for r in range(self.width * LANES):
            self.scratch[LOG_SHARE, r] = log(shares[r]) if r < self.k else LOG_ZERO
        self.shared_activity = shared_activity

    def sweep(self, Py_ssize_t count):
        """Make ``count`` sweeps, and return the mean L1 change of a marginal in the last one."""
        cdef Py_ssize_t _sweep, v
        cdef double change = 0
        with nogil:
            for _sweep in range(count):
                self.clear_sums()
                change = 0
                for v in range(self.n):
                    self.compute_weights(v)
                    change += self.update_marginal(v)
                    self.send_messages(v, 0, NULL)
                    self.send_messages(v, 1, NULL)
                    self.finish_vertex(v)
        return change / self.n

    def sweep_with_likelihood(self):
        """Make one sweep, and return the Bethe log-likelihood: minus the Bethe free energy.

            sum over vertices of log Z[v] - sum over ties of log Z[u, v]
                + sum over v, s and r of mass * exposure - the expected number of ties

        Z[v] is the sum of v's weights, and Z[u, v] that of message[v->u, r] * factor[u, r] over r.
        The Z[v] count every pair from both ends. The second sum corrects that for the ties. The
        third takes the mean field out again, at the values that each vertex saw during the sweep,
        and the last term puts it back once for each pair.

        Terms that depend only on the degrees and the shapes are left out, as they are in
        `DegreeModel.log_likelihood`.
        """
        cdef Py_ssize_t v, s, q
        cdef double value = 0
        self.ties_counted = 0
        with nogil:
            self.clear_sums()
            for v in range(self.n):
                value += self.compute_weights(v)
                value += log(self.row_sum(self.row(WEIGHT)))
                self.update_marginal(v)
                for s in range(2):
                    self.send_messages(v, s, &value)
                    for q in range(self.width):
                        value += lane_sum(self.mass(v, s)[q] * self.row(EXPOSURE + s)[q])
                self.finish_vertex(v)
        for s in range(2):
            pairs_in = (self.group_mass[s] ** 2 - self.group_self_pairs[s]).sum() / 2
            pairs_out = (self.group_mass[s].sum() ** 2 - self.self_pairs[s]) / 2 - pairs_in
            value -= self.rate_in[s] * pairs_in + self.rate_out[s] * pairs_out
        return value

    # The update of one vertex, in order.

    cdef inline float compute_weights(self, Py_ssize_t v) noexcept nogil:
        """Write v's WEIGHT, EXPOSURE and ACTIVITY rows.

        The weights are divided by the largest, so that none overflows. Returns its logarithm.
        """
        cdef Py_ssize_t q, width = self.width
        cdef Lanes* weight = self.row(WEIGHT)
        cdef Lanes most = broadcast(LOG_ZERO)
        # Sum the logarithms of the three terms: share, degree and ties.
        for q in range(width):
            weight[q] = self.row(LOG_SHARE)[q]
        self.compute_exposure(v, 0)
        self.compute_exposure(v, 1)
        if self.shared_activity:
            self.add_degree_term(v, 0, 1)
        else:
            self.add_degree_term(v, 0, 0)
            self.add_degree_term(v, 1, 1)
        self.add_tie_terms(v, 0)
        self.add_tie_terms(v, 1)
        # Subtract the largest, and exponentiate.
        for q in range(width):
            most = maximum(most, weight[q])
        most = broadcast(lane_max(most))
        for q in range(width):
            weight[q] = exp_lanes(maximum(weight[q] - most, broadcast(LOG_WEIGHT_FLOOR)))
        return lane_max(most)

    cdef inline void compute_exposure(self, Py_ssize_t v, Py_ssize_t s) noexcept nogil:
        """Write the EXPOSURE row of sign s, from the masses of all vertices but v."""
        cdef Py_ssize_t q, width = self.width
        cdef Lanes* exposure = self.row(EXPOSURE + s)
        cdef Lanes* flushed = self.row(FLUSHED_MASS + s)
        cdef Lanes* recent = self.row(MASS + s)
        cdef Lanes* own = self.mass(v, s)
        cdef Lanes all_mass, rate_in, rate_out = broadcast(self.rate_out[s])
        # The row first holds the others' mass in each group, which rounding could make negative.
        for q in range(width):
            exposure[q] = maximum(flushed[q] + recent[q] - own[q], broadcast(0))
        all_mass, rate_in = broadcast(self.row_sum(exposure)), broadcast(self.rate_in[s])
        for q in range(width):
            exposure[q] = rate_in * exposure[q] + rate_out * (all_mass - exposure[q])

    cdef inline void add_degree_term(self, Py_ssize_t v, int first, int last) noexcept nogil:
        """Add -(a + d) * log(1 + exposure / a) to the log weights, and write the ACTIVITY rows.

        The signs from ``first`` to ``last`` share the activity: d and the exposure are their sums.
        """
        cdef Py_ssize_t q, degree = self.starts[2 * v + last + 1] - self.starts[2 * v + first]
        cdef Lanes power = broadcast(self.shape[first] + degree), one = broadcast(1)
        cdef Lanes scale = broadcast(1 / self.shape[first]), x, rounded, inverse, log_term
        cdef Lanes* weight = self.row(WEIGHT)
        for q in range(self.width):
            x = self.row(EXPOSURE + first)[q]
            if last != first:
                x = x + self.row(EXPOSURE + last)[q]
            x = x * scale
            rounded = one + x
            inverse = one / rounded
            self.row(ACTIVITY + first)[q] = self.row(ACTIVITY + last)[q] = power * scale * inverse
            # With a large shape x is tiny, so what 1 + x lost to rounding is added, to first order.
            log_term = log_lanes(rounded) + (x - (rounded - one)) * inverse
            weight[q] = weight[q] - power * log_term

    cdef inline void add_tie_terms(self, Py_ssize_t v, Py_ssize_t s) noexcept nogil:
        """Add the log factor of each of v's ties of sign s to the log weights."""
        cdef Py_ssize_t q, i, count, first = self.starts[2 * v + s], width = self.width
        cdef Lanes product, base = broadcast(self.base[s]), slope = broadcast(self.slope[s])
        cdef Lanes* weight = self.row(WEIGHT)
        cdef Lanes* incoming[TIES_PER_PRODUCT]
        while first < self.starts[2 * v + s + 1]:
            count = min(<Py_ssize_t>TIES_PER_PRODUCT, self.starts[2 * v + s + 1] - first)
            self.prefetch_messages(first, first + count)
            for i in range(count):
                incoming[i] = self.message(first + i)
            for q in range(width):
                product = broadcast(1)
                for i in range(count):
                    product = product * (base + slope * incoming[i][q])
                weight[q] = weight[q] + log_lanes(product)
            first += count

    cdef inline float update_marginal(self, Py_ssize_t v) noexcept nogil:
        """Write v's marginal and masses from the WEIGHT and ACTIVITY rows, and add to the sums.

        Returns the L1 distance between the old marginal and the new.
        """
        cdef Py_ssize_t q, s, width = self.width
        cdef Lanes* marginal = <Lanes*>&self.padded_marginals[v, 0]
        cdef Lanes* sums = self.row(0)
        cdef Lanes* weight = self.row(WEIGHT)
        cdef Lanes* activity
        cdef Lanes* mass
        cdef Lanes scale = broadcast(1 / self.row_sum(weight)), change = broadcast(0)
        cdef Lanes new, all_mass, degree
        for q in range(width):
            new = weight[q] * scale
            change = change + maximum(new - marginal[q], marginal[q] - new)
            marginal[q] = new
            sums[SIZES * width + q] += new
        for s in range(2):
            all_mass, degree = broadcast(0), broadcast(self.degree(v, s))
            activity, mass = self.row(ACTIVITY + s), self.mass(v, s)
            for q in range(width):
                new = marginal[q] * activity[q]
                sums[(MASS + s) * width + q] += new - mass[q]
                sums[(SQUARED_MASS + s) * width + q] += new * new
                sums[(DEGREE_SUMS + s) * width + q] += marginal[q] * degree
                mass[q], all_mass = new, all_mass + new
            self._self_pairs[s] += lane_sum(all_mass) * lane_sum(all_mass)
        return lane_sum(change)

    cdef inline void send_messages(
        self, Py_ssize_t v, Py_ssize_t s, double* likelihood
    ) noexcept nogil:
        """Overwrite the message of each of v's ties of sign s with v's own, and sum `ties_inside`.

        Unless ``likelihood`` is NULL, -log Z[u, v] is added to it at the first end of each tie.

        The marginal divided by the tie's factor is message[v->u] / Z[u, v]. Its sum over the groups
        is therefore 1 / Z[u, v], and the probability that u and v are in one group is

            rate_in * (sum over r of message[v->u, r] * message[u->v, r]) / Z[u, v]

        In the units of the factors, rate_in is 1 / base.
        """
        cdef Py_ssize_t slot, q, width = self.width
        cdef Lanes base = broadcast(self.base[s]), slope = broadcast(self.slope[s])
        cdef Lanes agreement = broadcast(0), norm, cavity
        cdef Lanes* marginal = <Lanes*>&self.padded_marginals[v, 0]
        cdef Lanes* message
        for slot in range(self.starts[2 * v + s], self.starts[2 * v + s + 1]):
            message, norm = self.message(slot), broadcast(0)
            for q in range(width):
                cavity = marginal[q] / (base + slope * message[q])
                agreement = agreement + cavity * message[q]
                norm = norm + cavity
                message[q] = cavity
            # Ties are numbered by their first slots, so this holds exactly at a tie's first end.
            if likelihood and self.tie_in_slot[slot] == self.ties_counted:
                # The factor's unit is missing from Z[u], Z[v] and Z[u, v], so it is added once.
                likelihood[0] += log(lane_sum(norm) * sqrt(self.rate_in[s] * self.rate_out[s]))
                self.ties_counted += 1
            norm = broadcast(1 / lane_sum(norm))
            for q in range(width):
                message[q] = message[q] * norm
        # Each end adds half of the tie.
        self._ties_inside[s] += lane_sum(agreement) / self.base[s] / 2

    cdef inline int finish_vertex(self, Py_ssize_t v) except -1 nogil:
        """Flush the float sums into `sums` when that is due, and allow an interruption."""
        cdef Py_ssize_t index, r
        if v % VERTICES_PER_FLUSH == 0 or v == self.n - 1:
            for r in range(self.k):
                for index in range(N_SUMS):
                    self.sums[index, r] += self.scratch[index, r]
                    self.scratch[index, r] = 0
                for index in range(2):
                    self.scratch[FLUSHED_MASS + index, r] = self.sums[MASS + index, r]
        # The vertex itself counts as the work of 8 ties.
        return tick(self.pulse, (self.degree(v, 0) + self.degree(v, 1) + 8) * self.width)

    cdef void clear_sums(self) noexcept nogil:
        """Zero the sums before a sweep, except `group_mass`, which the exposures need."""
        cdef Py_ssize_t index, r
        self._ties_inside[0] = self._ties_inside[1] = self._self_pairs[0] = self._self_pairs[1] = 0
        for index in range(SQUARED_MASS, N_SUMS):
            for r in range(self.k):
                self.sums[index, r] = 0

    # Access to the arrays. Each pointer is to a row of `width` vectors.

    cdef inline Lanes* row(self, Py_ssize_t index) noexcept nogil:
        return <Lanes*>&self.scratch[index, 0]

    cdef inline Lanes* mass(self, Py_ssize_t v, Py_ssize_t s) noexcept nogil:
        return <Lanes*>&self.masses[2 * v + s, 0]

    cdef inline Lanes* message(self, Py_ssize_t slot) noexcept nogil:
        return <Lanes*>&self.messages[self.tie_in_slot[slot], 0]

    cdef inline Py_ssize_t degree(self, Py_ssize_t v, Py_ssize_t s) noexcept nogil:
        return self.starts[2 * v + s + 1] - self.starts[2 * v + s]

    cdef inline float row_sum(self, Lanes* values) noexcept nogil:
        """The sum of a row, which is only read."""
        cdef Lanes partial = broadcast(0)
        cdef Py_ssize_t q
        for q in range(self.width):
            partial = partial + values[q]
        return lane_sum(partial)

    cdef inline void prefetch_messages(self, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
        """Prefetch the messages that lie PREFETCH_DISTANCE slots after those from first to last."""
        cdef Py_ssize_t slot, line, size = self.width * sizeof(Lanes)
        cdef Py_ssize_t end = min(last + PREFETCH_DISTANCE, self.tie_in_slot.shape[0])
        for slot in range(first + PREFETCH_DISTANCE, end):
            for line in range((size + CACHE_LINE_BYTES - 1) // CACHE_LINE_BYTES):
                prefetch(<char*>self.message(slot) + line * CACHE_LINE_BYTES)
            # A row that starts within a cache line may end in one more.
            prefetch(<char*>self.message(slot) + size - 1)


cdef _aligned_zeros(Py_ssize_t rows, Py_ssize_t columns):
    """A new float32 array of zeros, of shape (rows, columns), that starts on a cache line."""
    room = np.zeros(rows * columns + CACHE_LINE_BYTES, np.float32)
    skipped = -room.ctypes.data % CACHE_LINE_BYTES // room.itemsize
    return room[skipped : skipped + rows * columns].reshape(rows, columns)
