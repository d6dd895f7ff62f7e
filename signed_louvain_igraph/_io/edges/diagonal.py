"""Whether a diagonal holds each vertex's similarity to itself, which is no edge.

It does if it is filler (`is_filler`), or if the matrix is symmetric and its diagonal `dominates`.
loops.py says what is then done.
"""

import numpy as np

from .symmetry import COARSE_ROUNDING, ROUNDING, Symmetry, is_mirrored

# One or two loops may have the same weight by chance.
_LEAST_CONSTANT = 3


def is_filler(diagonal: np.ndarray) -> bool:
    """Whether the diagonal is blank, infinite, or one number other than 0 throughout."""
    finite = diagonal[np.isfinite(diagonal)]
    if not finite.size:
        return bool(diagonal.size)
    is_constant = (np.abs(finite / 2 - finite[0] / 2) < ROUNDING * abs(finite[0])).all()
    return bool(is_constant and len(diagonal) >= _LEAST_CONSTANT)


def dominates(
    diagonal: np.ndarray, sources: np.ndarray, targets: np.ndarray, sizes: np.ndarray
) -> bool:
    """Whether no other cell exceeds the geometric mean of its two diagonal cells.

    Correlations, their Fisher z, covariances and precisions all obey this (Cauchy-Schwarz).
    The other cells are given by their rows, their columns and their absolute values.
    """
    if (diagonal < 0).any() or not diagonal.any():
        return False
    if not sizes.size:
        return bool((diagonal == 1).all())
    roots = np.sqrt(np.where(np.isnan(diagonal), np.inf, diagonal)) * (1 + COARSE_ROUNDING / 2)
    with np.errstate(invalid="ignore", over="ignore"):
        if sizes.max() <= roots.min() ** 2:  # This decides for correlations, without a new array.
            return True
        return not (sizes > roots[sources] * roots[targets]).any()


def upright(diagonal: np.ndarray) -> np.ndarray:
    """The diagonal of a symmetric matrix, negated if it is negative, as that of -precision is."""
    return diagonal if (diagonal > 0).any() or len(diagonal) < _LEAST_CONSTANT else -diagonal


def matrix_has_self_similarities(diagonal: np.ndarray, symmetry: Symmetry, directed: bool) -> bool:
    """Whether the diagonal of a matrix holds self-similarities."""
    if directed and not symmetry.is_symmetric and _may_be_self_regulation(diagonal, symmetry):
        return False
    counts_as_symmetric = symmetry.is_symmetric or symmetry.is_triangle or not directed
    return is_filler(diagonal) or (counts_as_symmetric and symmetry.diagonal_dominates)


def _may_be_self_regulation(diagonal: np.ndarray, symmetry: Symmetry) -> bool:
    """Whether a directed matrix's diagonal has numbers, but neither ones nor the largest cells."""
    finite = diagonal[np.isfinite(diagonal)]
    return not symmetry.diagonal_dominates and bool((np.abs(finite - 1) > ROUNDING).any())


def has_self_similarities(
    n: int, sources: np.ndarray, targets: np.ndarray, weights: np.ndarray, directed: bool
) -> bool:
    """Whether the loops in a list of edges are a diagonal, and it holds self-similarities.

    A list need not come from a matrix at all: genes may all regulate themselves. So in a directed
    or a tiny network, loops that have weights count only if every pair is listed both ways.
    """
    diagonal = full_diagonal(n, sources, targets, weights)
    if diagonal is None or not (is_pair := sources != targets).any():
        return False
    if not np.isfinite(diagonal).any():
        return True
    is_doubtful = directed or np.count_nonzero(~is_pair) < _LEAST_CONSTANT
    if is_doubtful and not is_mirrored(n, sources, targets, weights):
        return False
    return is_filler(diagonal) or dominates(
        upright(diagonal), sources[is_pair], targets[is_pair], np.abs(weights[is_pair])
    )


def full_diagonal(
    n: int, sources: np.ndarray, targets: np.ndarray, weights: np.ndarray
) -> np.ndarray | None:
    """The weight of each vertex's loop, or None unless every vertex with edges has just one loop.

    A vertex without edges gets the weight of the first loop, so that a constant stays constant.
    """
    loops = np.flatnonzero(sources == targets)
    # The first edge rules out most networks, without an array of length n.
    if not len(loops) or not {sources[0], targets[0]} <= set(sources[loops].tolist()):
        return None
    counts = np.bincount(sources[loops], minlength=n)
    if counts.max() > 1 or not (counts[sources].all() and counts[targets].all()):
        return None
    diagonal = np.full(n, weights[loops[0]])
    diagonal[sources[loops]] = weights[loops]
    return diagonal
