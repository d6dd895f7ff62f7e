"""A square matrix as its diagonal and its pairs of mirrored cells, in new arrays."""

import os
from typing import NamedTuple

import numpy as np

from . import matrices

# Cells of another type than float64 are converted this many at a time.
_STRIP_CELLS = 2**18


class Pairs(NamedTuple):
    """The pairs of vertices low < high that have a cell other than 0, sorted by low and then high.

    `upper` is A[low, high] and `lower` A[high, low]. If all are equal, the two are one array.
    """

    low: np.ndarray
    high: np.ndarray
    upper: np.ndarray
    lower: np.ndarray


class CompressedIndex(NamedTuple):
    """The sorted rows (or columns) of stored cells, in the form of SciPy's ``indptr``.

    Row i has the cells from ``starts[i]`` up to ``starts[i + 1]``.
    """

    starts: np.ndarray


def dense_pairs(cells: np.ndarray) -> tuple[np.ndarray, Pairs]:
    """The diagonal and the pairs of a dense matrix, which is read a strip of rows at a time."""
    n = len(cells)
    height = max(_STRIP_CELLS // max(n, 1), 8)
    firsts = range(0, n, height)
    filled = sum(np.count_nonzero(cells[first : first + height] != 0) for first in firsts)
    collector = matrices.PairCollector(min(int(filled), n * (n - 1) // 2))
    for first in firsts:
        strips = (half[first : first + height, first:] for half in (cells, cells.T))
        collector.add_strip(first, *(np.require(strip, np.float64, "A") for strip in strips))
    return cells.diagonal().astype(np.float64), Pairs(*collector.finish())


def sparse_pairs(
    n: int,
    rows: np.ndarray | CompressedIndex,
    columns: np.ndarray | CompressedIndex,
    values: np.ndarray,
) -> tuple[np.ndarray, Pairs]:
    """The diagonal and the pairs of a sparse matrix. Repeated cells are summed, booleans to 1."""
    rows, columns = (_check_index(index, n, len(values)) for index in (rows, columns))
    numbers, key = np.require(values, np.float64, ["C", "A"]), int.from_bytes(os.urandom(8), "big")

    # A symmetric matrix that is sorted by rows, or by columns, has its pairs in order already.
    for major, minor in ((rows, columns), (columns, rows)):
        if isinstance(minor, CompressedIndex) or (compressed := _compress(major, n)) is None:
            continue
        if matrices.is_sorted_and_symmetric(compressed.starts, minor, numbers, key):
            collector = matrices.PairCollector(len(values) // 2)
            return collector.add_symmetric(compressed.starts, minor, numbers), Pairs(
                *collector.finish()
            )

    # Any other must be sorted.
    collector = matrices.PairCollector(len(values))
    diagonal = collector.add_scattered(n, _expand(rows), _expand(columns), numbers)
    pairs = Pairs(*collector.finish())
    if values.dtype == bool:
        for sums in (diagonal, pairs.upper, pairs.lower):
            np.minimum(sums, 1, out=sums)
    return diagonal, pairs


def checked_ends(
    shape: tuple[int, ...],
    rows: np.ndarray | CompressedIndex,
    columns: np.ndarray | CompressedIndex,
    count: int,
) -> tuple[np.ndarray, np.ndarray]:
    """The row and the column of each of the `count` stored cells of a sparse matrix."""
    height, width = shape
    return _expand(_check_index(rows, height, count)), _expand(_check_index(columns, width, count))


def _check_index(
    index: np.ndarray | CompressedIndex, n: int, count: int
) -> np.ndarray | CompressedIndex:
    """Check the rows or the columns of `count` cells, and convert them to the kernels' types.

    The kernels trust every index, so a damaged matrix must be stopped here.
    """
    if isinstance(index, CompressedIndex):
        starts = index.starts.astype(np.int64)
        if len(starts) == n + 1 and (starts[0], starts[n]) == (0, count) and _is_sorted(starts):
            return CompressedIndex(starts)
    elif len(index) == count:
        if count and (index.min() < 0 or index.max() >= n):
            raise ValueError("the sparse matrix has a cell outside its shape")
        return np.require(index, np.int32, ["C", "A"])
    raise ValueError("the indices of the sparse matrix do not fit its values")


def _is_sorted(values: np.ndarray) -> bool:
    return bool((values[1:] >= values[:-1]).all())


def _compress(index: np.ndarray | CompressedIndex, n: int) -> CompressedIndex | None:
    """The index in compressed form, or None if it is not sorted."""
    if isinstance(index, CompressedIndex):
        return index
    if not _is_sorted(index):
        return None
    return CompressedIndex(
        np.searchsorted(index, np.arange(n + 1, dtype=np.int32)).astype(np.int64)
    )


def _expand(index: np.ndarray | CompressedIndex) -> np.ndarray:
    """The index with an entry for each cell."""
    if not isinstance(index, CompressedIndex):
        return index
    return np.repeat(np.arange(len(index.starts) - 1, dtype=np.int32), np.diff(index.starts))
