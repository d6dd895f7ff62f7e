"""Compute the upper triangle of a correlation matrix, a band of rows at a time."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..._core.types import Floats
from .pairwise import correlate_pairs, ranks
from .samples import LEAST_SAMPLES

# The size of a block: 16 MB of floats.
CELLS_AT_ONCE = 2**21
# Rounding keeps an exact 0 from getting a sign, and an exact 0.5 from failing a cut at 0.5.
_DECIMALS = 14
# A variance that is this small a part of the sum of squares has lost too many digits.
_CANCELLED = 1e-3


class Block(NamedTuple):
    """Some rows of the correlation matrix, from their first diagonal cell to the right edge.

    Cell [i, j] of each array is about the variables ``first + i`` and ``first + j``.
    """

    first: int
    # The correlations. NaN on and below the diagonal, and where a pair has no correlation.
    r: Floats
    # How many samples each pair shares.
    shared: np.ndarray


class Correlations:
    """The blocks of a correlation matrix, which are computed anew each time it is iterated over.

    `values` has a row for each variable, with NaN for a missing sample. No row may be constant.
    `by_rank` asks for Spearman's correlation instead of Pearson's.
    """

    def __init__(self, values: Floats, by_rank: bool) -> None:
        present = ~np.isnan(values)
        self.n, self.n_samples = values.shape
        self._has_gaps = np.count_nonzero(present, axis=1) < self.n_samples
        self._present = present.astype(float) if self._has_gaps.any() else None
        self._order = np.argsort(values, axis=1).astype(np.int32) if by_rank else None
        if self._order is not None:
            values = ranks(values, self._order)
        # Scale each row so that no square overflows. By a power of two, that is exact.
        exponent = np.frexp(np.nanmax(np.abs(values), axis=1, keepdims=True))[1]
        self._values = np.ldexp(values, -exponent)
        # With rows of mean 0 and length 1, a correlation is a dot product. Centring a second time
        # removes the rounding error of the first mean.
        centred = self._values - np.nanmean(self._values, axis=1, keepdims=True)
        centred = np.nan_to_num(centred - np.nanmean(centred, axis=1, keepdims=True))
        self._unit = centred / np.linalg.norm(centred, axis=1, keepdims=True)

    def __iter__(self) -> Iterator[Block]:
        first = 0
        while first < self.n - 1:
            last = min(first + max(CELLS_AT_ONCE // (self.n - first), 1), self.n)
            yield self._block(slice(first, last), slice(first, self.n))
            first = last

    def _block(self, rows: slice, columns: slice) -> Block:
        r = self._unit[rows] @ self._unit[columns].T
        shared = np.broadcast_to(self.n_samples, r.shape)
        if self._present is not None:
            # With missing samples the dot product is not yet the correlation. Correct it where
            # that is possible, and compute the remaining pairs one by one.
            shared = (self._present[rows] @ self._present[columns].T).astype(np.int32)
            if self._order is None:
                redo = self._correct_for_gaps(r, shared, self._present, rows, columns)
            else:
                # The ranks change with the samples that the other variable lacks.
                redo = self._has_gaps[rows, None] | self._has_gaps[columns]
            i, j = np.nonzero(np.triu(redo & (shared >= LEAST_SAMPLES), 1))
            pairs = (rows.start + index.astype(np.int64) for index in (i, j))
            r[i, j] = correlate_pairs(self._values, self._order, *pairs)
            r[shared < LEAST_SAMPLES] = np.nan
        r[:, : len(r)][np.tri(len(r), dtype=bool)] = np.nan
        return Block(rows.start, r.clip(-1, 1, out=r).round(_DECIMALS, out=r), shared)

    def _correct_for_gaps(
        self, r: Floats, shared: np.ndarray, present: Floats, rows: slice, columns: slice
    ) -> np.ndarray:
        """Turn the dot products in `r` into correlations over each pair's shared samples.

        With all sums over those m samples, the covariance is sum(xy) - sum(x) sum(y) / m and a
        variance sum(x^2) - sum(x)^2 / m. Returns a mask of the pairs for which that was inexact.
        """
        x, y, count = self._unit[rows], self._unit[columns], np.maximum(shared, 1)
        sums = x @ present[columns].T, present[rows] @ y.T
        r -= sums[0] * sums[1] / count
        inexact = np.zeros(r.shape, bool)
        for total, squares in zip(
            sums, (x**2 @ present[columns].T, present[rows] @ (y**2).T), strict=True
        ):
            variance = squares - total**2 / count
            inexact |= variance <= _CANCELLED * np.maximum(squares, _CANCELLED)
            r /= np.sqrt(np.where(inexact, 1, variance))
        return inexact
