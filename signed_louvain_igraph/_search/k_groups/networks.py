"""The weights and masses on which normalised association is measured."""

from typing import NamedTuple

import numpy as np

from ..._core.types import Floats, Indices, Offsets
from ..._kernels.contraction import Contraction
from ..._kernels.level import Rows
from ..._kernels.pulse import Pulse
from ..._kernels.team import Team
from . import tuning


class Network(NamedTuple):
    """Adjacency rows of whole-number weights, with what each vertex brings to its group."""

    start: Offsets
    neighbour: Indices
    weight: Floats
    mass: Floats
    loop: Floats


def as_given(rows: Rows) -> Network:
    """No row may be empty."""
    start = rows.start[:: rows.n_segments].copy()
    strength = np.add.reduceat(np.abs(rows.weight), start[:-1])
    # Without this, a few weakly tied vertices would score as well as a real group.
    mass = strength + np.ceil(tuning.ADDED_MASS * strength.mean())
    return Network(start, rows.neighbour, rows.weight, mass, np.zeros(len(mass)))


def levelled(network: Network, k: int) -> Network:
    """A dense network in which the strongest patterns and vertices no longer drown the others.

    In a correlation matrix a common factor and the main camps dwarf the smaller groups, and
    vertices are sorted by how strongly they load, not by on what. So the eigenvalues above the
    k-th are drawn towards it, and each vertex is scaled by its share in the leading eigenvectors.
    """
    n = len(network.mass)
    cell = np.repeat(np.arange(n) * n, np.diff(network.start)) + network.neighbour
    matrix = np.asarray(np.bincount(cell, network.weight, n * n), float).reshape(n, n)
    del cell
    _divide_both_sides(matrix, np.abs(matrix).sum(axis=1))
    values, vectors = _leading_eigenpairs(matrix, max(2 * k, tuning.LEAST_EIGENVECTORS))
    values = np.maximum(values, 0)
    # With under k patterns the k-th is about 0, and would erase those that there are.
    pivot = max(values[k - 1], tuning.LEAST_EIGENVALUE * values[0])
    damped = np.minimum(values, np.sqrt(values * pivot))
    matrix -= (vectors * (values - damped)) @ vectors.T
    _divide_both_sides(matrix, vectors**2 @ damped)

    np.fill_diagonal(matrix, 0)
    matrix *= 2.0**48 / (np.abs(matrix).sum() or 1)
    # Whole numbers, and exactly symmetric.
    np.rint(matrix, out=matrix)
    weight = (matrix + matrix.T).ravel()
    neighbour = np.tile(np.arange(n, dtype=np.int32), n)
    start = np.arange(n + 1, dtype=np.int64) * n
    return Network(start, neighbour, weight, np.full(n, 2.0**49 // n), np.zeros(n))


def contracted(network: Network, part: Indices, pulse: Pulse) -> Network:
    """A vertex for each part."""
    count = int(part.max()) + 1
    rows = Rows(*Contraction(part, count, pulse).rows(Rows(1, *network[:3]), Team()))
    signed_strength = np.add.reduceat(network.weight, network.start[:-1])
    owner = np.repeat(np.arange(count), np.diff(rows.start))
    loop = np.bincount(part, signed_strength) - np.bincount(owner, rows.weight, count)
    mass = np.bincount(part, network.mass).astype(float)
    return Network(rows.start, rows.neighbour, rows.weight, mass, loop.astype(float))


def _divide_both_sides(matrix: Floats, by: Floats) -> None:
    """Divide cell [i, j] by the geometric mean of by[i] and by[j], in place."""
    root = np.sqrt(np.maximum(by, 1e-6 * by.mean() or 1))
    matrix /= root
    matrix /= root[:, None]


def _leading_eigenpairs(matrix: Floats, count: int) -> tuple[Floats, Floats]:
    """The highest eigenvalues first. A full decomposition would take cubic time."""
    n = len(matrix)
    if n <= 2 * count * tuning.KRYLOV_BLOCKS:
        values, vectors = np.linalg.eigh(matrix)
        return values[::-1][:count], vectors[:, ::-1][:, :count]
    basis, images = np.empty((n, 0)), []
    block = np.random.default_rng(0).standard_normal((n, count))
    for _ in range(tuning.KRYLOV_BLOCKS):
        # Twice, since once leaves rounding errors where the matrix has a low rank.
        for _ in range(2):
            block = np.linalg.qr(block - basis @ (basis.T @ block))[0]
        basis, block = np.hstack([basis, block]), matrix @ block
        images.append(block)
    values, vectors = np.linalg.eigh(basis.T @ np.hstack(images))
    return values[::-1][:count], basis @ vectors[:, ::-1][:, :count]
