"""Lays out the layers' null terms as the masses of `Vertices` and the coefficients of `Problem`."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..._core.objective import Layer
from ..._core.types import Floats, Indices, Offsets
from .exact_sums import whole_number_scale

# Layers on the same vertices each get a block of their own if under this share of their masses is
# nonzero. Otherwise they share one, as a gain takes a hash lookup for each block. Judged.
SPARSE_MASS_SHARE = 0.2


class _Column(NamedTuple):
    """One column of masses. Its term is ``factor * (mass / norm) * (partner's mass / norm)``."""

    mass: Floats
    factor: float
    norm: float
    # The partner's column less this one's: 0, 1 or -1.
    partner_offset: int


class _Block(NamedTuple):
    """Columns that cover the same vertices."""

    vertices: slice | Indices
    columns: list[_Column]


def null_terms(
    n: int, layers: Sequence[Layer], unit: float
) -> tuple[Offsets, Indices, Floats, Floats, Indices]:
    """`Vertices.start`, `.block` and `.mass`, then `Problem.coefficient` and `.partner`."""
    blocks = _blocks(n, layers, unit)

    # Choose a scale for each column. There are at least two, as the kernels always read two.
    width = max([2, *(len(block.columns) for block in blocks)])
    totals = [0.0] * width
    for block in blocks:
        for k, column in enumerate(block.columns):
            totals[k] += column.norm
    scales = [whole_number_scale(total * width) for total in totals]

    # Give each vertex a row for each block that it is in, or one row of zeros if it is in none.
    count = np.zeros(n, np.int64)
    for block in blocks:
        count[block.vertices] += 1
    start = np.concatenate([[0], np.cumsum(np.maximum(count, 1))])
    block_of, mass = np.zeros(start[-1], np.int32), np.zeros((start[-1], width))

    # Fill the rows. The coefficients undo the scales of both columns that they multiply.
    coefficient = np.zeros((max(len(blocks), 1), width))
    partner, next_row = np.zeros(coefficient.shape, np.int32), start[:-1].copy()
    for b, block in enumerate(blocks):
        # With one row for each vertex, the vertices index the rows, and a slice is quicker.
        rows = block.vertices if start[-1] == n else next_row[block.vertices].copy()
        next_row[block.vertices] += 1
        block_of[rows] = b
        for k, (values, factor, norm, offset) in enumerate(block.columns):
            mass[rows, k] = np.rint(values * scales[k])
            coefficient[b, k] = factor / (norm * scales[k]) / (norm * scales[k + offset])
            partner[b, k] = k + offset
    return start, block_of, mass, coefficient, partner


def _blocks(n: int, layers: Sequence[Layer], unit: float) -> list[_Block]:
    """Group the columns into blocks: one for the layers of each slice, unless those are sparse."""
    by_slice: dict[int, list[_Block]] = {}
    blocks: list[_Block] = []
    for layer in layers:
        if not (columns := _columns(layer, unit)):
            continue
        if layer.position is None:
            by_slice.setdefault(layer.offset, []).append(_Block(layer.span, columns))
        else:
            blocks.append(_Block(layer.span, columns))
    for group in by_slice.values():
        if len(group) > 1 / SPARSE_MASS_SHARE:
            sparse = [_without_empty_vertices(block, n) for block in group]
            nonzero = sum(len(block.columns[0].mass) for block in sparse)
            if nonzero < SPARSE_MASS_SHARE * len(group) * len(group[0].columns[0].mass):
                blocks += sparse
                continue
        blocks.append(_Block(group[0].vertices, [it for block in group for it in block.columns]))
    return blocks


def _columns(layer: Layer, unit: float) -> list[_Column]:
    """The columns of a layer's null terms: one for a symmetric term, and two for a directed one.

    A term c * Out * In grows by c * (out * In + in * Out) when a vertex with the masses (out, in)
    joins a community with the totals (Out, In). If out and in are equal, that is 2c * mass * total.
    """
    columns = []
    for term in layer.objective.nulls:
        factor = layer.weight * term.coefficient * unit
        if term.coefficient and term.in_mass is term.out_mass:
            columns.append(_Column(term.out_mass, 2 * factor, term.norm, 0))
        elif term.coefficient:
            columns.append(_Column(term.out_mass, factor, term.norm, 1))
            columns.append(_Column(term.in_mass, factor, term.norm, -1))
    return columns


def _without_empty_vertices(block: _Block, n: int) -> _Block:
    """The block on only those vertices that have some mass in it."""
    kept = np.flatnonzero(sum(column.mass for column in block.columns))
    columns = [column._replace(mass=column.mass[kept]) for column in block.columns]
    return _Block(np.arange(n, dtype=np.int32)[block.vertices][kept], columns)
