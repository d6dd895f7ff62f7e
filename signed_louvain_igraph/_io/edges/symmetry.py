"""Whether the two triangles of a matrix agree up to rounding.

Cells are halved before they are subtracted, here and in the kernels, so that nothing overflows.
"""

from typing import NamedTuple

import numpy as np

from .records import pair_keys

# The relative error of rounded numbers. Single precision, and text with six digits, are within it.
ROUNDING = 1e-5
# The same for similarities, which are also published with two decimals.
COARSE_ROUNDING = 0.011
# A cell that is this small a part of the largest is a 0 that was computed inexactly.
_NOISE = 1e-14


class Symmetry(NamedTuple):
    """What the cells of a matrix show about its direction and its diagonal."""

    # The triangles agree up to rounding.
    is_symmetric: bool
    # One triangle is all 0, and the other is not.
    is_triangle: bool
    # As in a matrix of similarities; see `dominates` in diagonal.py.
    diagonal_dominates: bool


def is_roughly_symmetric(widest_half_gap: float, largest_cell: float) -> bool:
    """The test for similarities: no two mirrored cells differ by over 1% of the largest cell."""
    return bool(widest_half_gap <= COARSE_ROUNDING / 2 * largest_cell)


def is_closely_symmetric(
    half_gaps: np.ndarray, sizes: np.ndarray, diagonal: np.ndarray, dtype: np.dtype
) -> bool:
    """The test for other matrices: the cells of each pair differ by no more than their rounding.

    For each pair, `half_gaps` is |upper - lower| / 2 and `sizes` the larger absolute value.
    """
    largest = sizes.max()
    # Rounding scales with the cell, or near zero with a typical one, not an outlier.
    typical = np.quantile(sizes[sizes > largest * _NOISE], 0.5, method="lower")
    if largest <= 1 and not np.nan_to_num(diagonal).any():  # Correlations without their diagonal.
        return bool((half_gaps <= COARSE_ROUNDING / 2 * np.maximum(sizes, typical)).all())
    rounding = COARSE_ROUNDING if dtype == np.float16 else ROUNDING
    return bool((half_gaps <= rounding / 2 * np.maximum(sizes, typical / 10)).all())


def is_mirrored(n: int, sources: np.ndarray, targets: np.ndarray, weights: np.ndarray) -> bool:
    """Whether a list of edges has each pair once in each direction, with roughly one weight."""
    triangles = []
    for low, high in ((sources, targets), (targets, sources)):
        rows = np.flatnonzero(low < high)
        keys = pair_keys(low[rows], high[rows], n)
        order = np.argsort(keys)
        triangles.append((keys[order], weights[rows[order]]))
    (keys, upper), (other_keys, lower) = triangles
    if not len(keys) or not np.array_equal(keys, other_keys) or not np.diff(keys).all():
        return False
    return is_roughly_symmetric(np.abs(upper / 2 - lower / 2).max(), np.abs(upper).max())
