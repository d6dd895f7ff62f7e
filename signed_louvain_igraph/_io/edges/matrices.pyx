"""Kernels that list the cells of a square matrix A as pairs, and turn pairs into edges.

A pair is two vertices low < high with both their cells: upper = A[low, high] and
lower = A[high, low]. Pairs are sorted by low and then by high. pairs.py checks every index before
it comes here, so nothing is checked again.
"""

import numpy as np

cimport cython
from libc.math cimport fabs
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy

from ..._core.runtime.prefetch cimport AHEAD, prefetch
from ..._core.runtime.pulse cimport Pulse, tick
from ..._core.runtime.splitmix cimport scramble


cdef packed struct Cell:
    # A cell off the diagonal, in a list that is grouped by one of its two vertices. `end` is the
    # other vertex, v, if the cell lies above the diagonal, and ~v (which is negative) if below.
    int end
    double value


_CELL = np.dtype([("end", np.int32), ("value", float)])


cdef inline int _vertex(Cell cell) noexcept nogil:
    """The vertex in ``cell.end``, whichever triangle the cell is from."""
    return max(cell.end, ~cell.end)


@cython.final
cdef class PairCollector:
    """Collects up to ``capacity`` pairs in order, and leaves out those of two zeros.

    Call `add_strip` for each strip, or `add_symmetric` or `add_scattered` once; then `finish`.
    """

    # The four NumPy arrays behind the views below. Each has shape (capacity,), and is written.
    cdef object arrays
    # The smaller and the larger vertex of each pair.
    cdef int[::1] low, high
    # The cell of each pair above the diagonal, and the one below.
    cdef double[::1] upper, lower
    # How many pairs have been collected.
    cdef Py_ssize_t count
    # Until the triangles differ, `lower` is not written to, and so takes no memory.
    cdef bint differ
    cdef Pulse pulse

    def __init__(self, Py_ssize_t capacity):
        self.arrays = [np.empty(capacity, dtype) for dtype in (np.int32, np.int32, float, float)]
        self.low, self.high, self.upper, self.lower = self.arrays
        self.pulse = Pulse()

    cdef inline int add(self, int low, int high, double upper, double lower) except -1 nogil:
        """Append one pair, unless both its cells are 0."""
        if upper == 0 and lower == 0:
            return 0
        if self.count == self.low.shape[0]:
            raise ValueError("the matrix was changed while it was read")
        if not self.differ and upper != lower:
            memcpy(&self.lower[0], &self.upper[0], self.count * sizeof(double))
            self.differ = True
        self.low[self.count], self.high[self.count], self.upper[self.count] = low, high, upper
        if self.differ:
            self.lower[self.count] = lower
        self.count += 1
        return 0

    def finish(self):
        """Return low, high, upper and lower, shrunk to shape (count,). The collector is then spent.

        If the triangles are equal, upper and lower are the same array.
        """
        arrays, self.arrays = self.arrays[: 3 + self.differ], None
        self.low = self.high = None
        self.upper = self.lower = None
        for array in arrays:
            array.resize(self.count, refcheck=False)
        return *arrays[:3], arrays[2 + self.differ]

    def add_strip(self, int first, const double[:, :] rows, const double[:, :] columns):
        """Add the pairs of a dense matrix whose low vertex is from ``first`` to ``first + h - 1``.

        rows : shape (h, n - first), read only
            ``A[first : first + h, first:]``, which holds the upper cells.
        columns : shape (h, n - first), read only
            The same part of the transpose of A, which holds the lower cells.
        """
        cdef Py_ssize_t i, j
        with nogil:
            for i in range(rows.shape[0]):
                for j in range(i + 1, rows.shape[1]):
                    self.add(first + i, first + j, rows[i, j], columns[i, j])
                tick(self.pulse, rows.shape[1])

    def add_symmetric(
        self, const int64_t[::1] start, const int[::1] column, const double[::1] value
    ):
        """Add the pairs of a symmetric sparse matrix, and return its diagonal, of shape (n,).

        The arguments are those of `is_sorted_and_symmetric`, which they must have passed. They are
        only read.
        """
        result = np.zeros(start.shape[0] - 1)
        cdef double[::1] diagonal = result
        cdef Py_ssize_t e, row
        with nogil:
            for row in range(diagonal.shape[0]):
                for e in range(start[row], start[row + 1]):
                    if row < column[e]:
                        self.add(row, column[e], value[e], value[e])
                    elif row == column[e]:
                        diagonal[row] = value[e]
                tick(self.pulse, start[row + 1] - start[row] + 1)
        return result

    def add_scattered(
        self, Py_ssize_t n, const int[::1] row, const int[::1] column, const double[::1] value
    ):
        """Add the pairs of any sparse matrix, and return its diagonal, of shape (n,).

        row, column, value : shape (stored cells,), read only
            The cells, in any order. Those that repeat are summed in the order given.

        Two stable counting sorts, by the high vertex and then by the low one, bring all the cells
        of each pair together in linear time.
        """
        result = np.zeros(n)
        cdef double[::1] diagonal = result
        cdef Py_ssize_t e, at
        cdef int i, j
        # Count the cells of each low and each high vertex. The count of v goes to place v + 2, so
        # that after the cumulative sum place v + 1 is where its next cell goes, and once all are
        # placed, place v is where its cells start.
        starts = np.zeros((2, n + 2), np.int64)
        cdef int64_t[::1] by_low = starts[0], by_high = starts[1]
        with nogil:
            for e in range(row.shape[0]):
                if row[e] == column[e]:
                    diagonal[row[e]] += value[e]
                else:
                    by_low[<Py_ssize_t>min(row[e], column[e]) + 2] += 1
                    by_high[<Py_ssize_t>max(row[e], column[e]) + 2] += 1
                tick(self.pulse, 1)
        np.cumsum(starts, axis=1, out=starts)
        cdef Py_ssize_t m = row.shape[0], count = by_low[n + 1]
        cdef Cell[::1] half_sorted = np.empty(count + 1, _CELL), cell = np.empty(count + 1, _CELL)
        with nogil:
            # Group the cells by their high vertex. `v ^ -flag` is ~v if the flag is set, else v.
            for e in range(m):
                if e + 2 * AHEAD < m:
                    prefetch(&by_high[max(row[e + 2 * AHEAD], column[e + 2 * AHEAD]) + 1])
                    prefetch(&half_sorted[by_high[max(row[e + AHEAD], column[e + AHEAD]) + 1]])
                i, j = row[e], column[e]
                if i != j:
                    at = by_high[max(i, j) + 1]
                    by_high[max(i, j) + 1] += 1
                    half_sorted[at].end, half_sorted[at].value = min(i, j) ^ -<int>(i > j), value[e]
                tick(self.pulse, 1)
            # Regroup them by their low vertex, which leaves each group sorted by the high one.
            for j in range(n):
                for e in range(by_high[j], by_high[j + 1]):
                    if e + 2 * AHEAD < count:
                        prefetch(&by_low[_vertex(half_sorted[e + 2 * AHEAD]) + 1])
                        prefetch(&cell[by_low[_vertex(half_sorted[e + AHEAD]) + 1]])
                    i = _vertex(half_sorted[e])
                    at = by_low[i + 1]
                    by_low[i + 1] += 1
                    cell[at].end = j ^ -<int>(half_sorted[e].end < 0)
                    cell[at].value = half_sorted[e].value
                    tick(self.pulse, 1)
        half_sorted = None
        # Sum the cells of each pair: those above the diagonal in total[0], the others in total[1].
        cdef double[2] total
        with nogil:
            for i in range(n):
                e = by_low[i]
                while e < by_low[i + 1]:
                    j, total[0], total[1] = _vertex(cell[e]), 0, 0
                    while e < by_low[i + 1] and _vertex(cell[e]) == j:
                        total[cell[e].end < 0] += cell[e].value
                        e += 1
                    self.add(i, j, total[0], total[1])
                    tick(self.pulse, 1)
        return result


def is_sorted_and_symmetric(
    const int64_t[::1] start, const int[::1] column, const double[::1] value, uint64_t key
):
    """Whether a matrix in CSR form is exactly symmetric, with rising columns in every row.

    start : shape (n + 1,), read only
        Row i has the stored cells from ``start[i]`` up to ``start[i + 1]``.
    column, value : shape (stored cells,), read only
        The column and the value of each.

    Looking up each cell's mirror image would miss the cache every time. So the test is whether

        sum over i < j of hash(i, j, A[i, j]) = sum over i < j of hash(i, j, A[j, i])  (mod 2^64).

    With a random ``key`` in the hash, unequal triangles pass about once in 10^19 times.
    """
    cdef uint64_t place, bits, balance = 0
    cdef Py_ssize_t e
    cdef int row, last
    cdef bint is_sorted = True
    cdef Pulse pulse = Pulse()
    with nogil:
        for row in range(start.shape[0] - 1):
            last = -1
            for e in range(start[row], start[row + 1]):
                is_sorted &= column[e] > last
                last = column[e]
                place = <uint64_t>min(row, last) << 32 | <uint64_t>max(row, last)
                memcpy(&bits, &value[e], sizeof(double))
                bits = scramble(scramble(place ^ key) + scramble(bits + key))
                # Add above the diagonal, subtract below it, and ignore the diagonal itself.
                balance += bits * <uint64_t>(<int>(row < last) - <int>(row > last))
            if not is_sorted:
                break
            tick(pulse, start[row + 1] - start[row] + 1)
    return is_sorted and balance == 0


def row_by_row(Py_ssize_t n, parts):
    """Merge lists of cells into one that is sorted by row and has no zeros.

    parts : list of (rows, columns, values), read only
        Three arrays of one length: int32, int32 and float64. Rows are below ``n``.

    Returns new rows, columns and values. Within a row, cells keep the order in which they came.
    """
    starts = np.zeros(n + 1, np.int64)
    cdef int64_t[::1] start = starts
    cdef const int[::1] row, column
    cdef const double[::1] value
    cdef Py_ssize_t e, at
    cdef Pulse pulse = Pulse()
    # A counting sort: count the cells of each row, and then put each in its row's next place.
    for row, _, value in parts:
        with nogil:
            for e in range(row.shape[0]):
                start[row[e] + 1] += value[e] != 0
    rows = np.repeat(np.arange(n, dtype=np.int32), starts[1:])
    columns, values = np.empty_like(rows), np.empty(len(rows))
    np.cumsum(starts, out=starts)
    cdef int[::1] new_column = columns
    cdef double[::1] new_value = values
    for row, column, value in parts:
        with nogil:
            for e in range(row.shape[0]):
                if value[e] != 0:
                    at = start[row[e]]
                    start[row[e]] += 1
                    new_column[at], new_value[at] = column[e], value[e]
                tick(pulse, 1)
    return rows, columns, values


def pair_sizes(const double[::1] upper, const double[::1] lower):
    """Return max(|upper|, |lower|) for each pair, and the largest |upper - lower| / 2 of all.

    upper, lower : shape (pairs,), read only
        Finite cells. They are halved before they are subtracted, so that nothing overflows.
    """
    sizes = np.empty(upper.shape[0])
    cdef double[::1] size = sizes
    cdef double widest = 0
    cdef Py_ssize_t e
    with nogil:
        for e in range(upper.shape[0]):
            size[e] = max(fabs(upper[e]), fabs(lower[e]))
            widest = max(widest, fabs(lower[e] / 2 - upper[e] / 2))
    return sizes, widest


def average_into(double[::1] upper, const double[::1] lower):
    """Make each upper cell the mean of its pair, without overflow.

    upper : shape (pairs,), overwritten
    lower : shape (pairs,), read only
    """
    cdef Py_ssize_t e
    with nogil:
        for e in range(upper.shape[0]):
            upper[e] += lower[e] / 2 - upper[e] / 2
