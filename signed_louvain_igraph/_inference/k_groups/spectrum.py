"""Damping the leading eigenvalues of a dense network, so that its smaller groups can be found.

In a correlation matrix a common factor and the main camps dwarf the smaller groups. Association
would then sort the vertices by how strongly they load on a factor, and not by which factor it is.
"""

import numpy as np

from ..._core.types import Floats
from .networks import Network

# The vertices are scaled by 2k eigenvectors, but by no fewer than this: measured.
LEAST_EIGENVECTORS = 20
# Eigenvalues are drawn towards no less than this share of the highest. With fewer than k patterns
# the k-th is about 0, and would erase those that there are: judged.
LEAST_EIGENVALUE_SHARE = 0.001
# The eigenvectors are sought in a Krylov space of this many blocks: measured.
KRYLOV_BLOCKS = 6
# The absolute weights of the result sum to about this, and so do its volumes. Sums of whole numbers
# of this size are exact in a double.
_TOTAL_WEIGHT = 2.0**49


def damp_spectrum(network: Network, k: int) -> Network:
    """Reweight all pairs, so that the strongest patterns and vertices no longer hide the others.

    Each eigenvalue above the k-th is replaced by its geometric mean with the k-th. Each vertex is
    then scaled by its share in the leading eigenvectors, and all get the same volume.
    """
    # Make the normalised adjacency matrix, D^(-1/2) A D^(-1/2), with D the absolute strengths.
    n = len(network.volume)
    cell = np.repeat(np.arange(n) * n, np.diff(network.start)) + network.neighbour
    matrix = np.asarray(np.bincount(cell, network.weight, n * n), float).reshape(n, n)
    del cell  # It can be as large as the matrix.
    _normalise_symmetrically(matrix, np.abs(matrix).sum(axis=1))

    # Damp the eigenvalues, and normalise by the diagonal that the leading eigenpairs then make.
    values, vectors = _leading_eigenpairs(matrix, max(2 * k, LEAST_EIGENVECTORS))
    values = np.maximum(values, 0)
    target = max(values[k - 1], LEAST_EIGENVALUE_SHARE * values[0])
    damped = np.minimum(values, np.sqrt(values * target))
    matrix -= (vectors * (values - damped)) @ vectors.T
    _normalise_symmetrically(matrix, vectors**2 @ damped)

    # Round to whole numbers at half the scale, and add the transpose for exact symmetry.
    np.fill_diagonal(matrix, 0)
    matrix *= _TOTAL_WEIGHT / 2 / (np.abs(matrix).sum() or 1)
    np.rint(matrix, out=matrix)
    weight = (matrix + matrix.T).ravel()
    neighbour = np.tile(np.arange(n, dtype=np.int32), n)
    start = np.arange(n + 1, dtype=np.int64) * n
    return Network(start, neighbour, weight, np.full(n, _TOTAL_WEIGHT // n), np.zeros(n))


def _normalise_symmetrically(matrix: Floats, by: Floats) -> None:
    """Divide cell [i, j] by the geometric mean of by[i] and by[j], in place."""
    floor = 1e-6 * by.mean() or 1  # Keeps a vertex with next to no weight from blowing up.
    root = np.sqrt(np.maximum(by, floor))
    matrix /= root
    matrix /= root[:, None]


def _leading_eigenpairs(matrix: Floats, count: int) -> tuple[Floats, Floats]:
    """The ``count`` highest eigenvalues of a symmetric matrix, falling, and their eigenvectors.

    A full decomposition takes cubic time, so those of a large matrix are approximated by a block
    Krylov method.
    """
    n = len(matrix)
    if n <= 2 * count * KRYLOV_BLOCKS:
        values, vectors = np.linalg.eigh(matrix)
        return values[::-1][:count], vectors[:, ::-1][:, :count]

    # Build an orthonormal basis of X, A X, A A X, ..., for a fixed random block X.
    basis, products = np.empty((n, 0)), []
    block = np.random.default_rng(0).standard_normal((n, count))
    for _ in range(KRYLOV_BLOCKS):
        # Orthogonalise twice, since once leaves rounding errors where the matrix has a low rank.
        for _ in range(2):
            block = np.linalg.qr(block - basis @ (basis.T @ block))[0]
        basis, block = np.hstack([basis, block]), matrix @ block
        products.append(block)

    # Decompose the matrix within that basis (Rayleigh-Ritz).
    values, vectors = np.linalg.eigh(basis.T @ np.hstack(products))
    return values[::-1][:count], basis @ vectors[:, ::-1][:, :count]
