"""The layers' null terms, as the blocks of masses that `Vertices` and `Problem` describe."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..._core.objective import Layer
from ..._core.types import Floats, Indices, Offsets
from ..._kernels import tuning
from .grid import grid_scale


class _Channel(NamedTuple):
    mass: Floats
    factor: float
    norm: float
    # How many places on the channel stands that it is multiplied by.
    partner: int


class _Block(NamedTuple):
    vertices: slice | Indices
    channels: list[_Channel]


def null_terms(
    n: int, layers: Sequence[Layer], unit: float
) -> tuple[Offsets, Indices, Floats, Floats, Indices]:
    """The start of each vertex's entries, their blocks and masses, and the blocks' coefficients."""
    blocks = _blocks(n, layers, unit)
    # Two channels at least: the kernels' fast path is written for that number.
    width = max([2, *(len(block.channels) for block in blocks)])
    totals = [0.0] * width
    for block in blocks:
        for k, channel in enumerate(block.channels):
            totals[k] += channel.norm
    grids = [grid_scale(total * width) for total in totals]

    count = np.zeros(n, np.int64)
    for block in blocks:
        count[block.vertices] += 1
    start = np.concatenate([[0], np.cumsum(np.maximum(count, 1))])
    block_of, mass = np.zeros(start[-1], np.int32), np.zeros((start[-1], width))
    coefficient = np.zeros((max(len(blocks), 1), width))
    partner, unfilled = np.zeros(coefficient.shape, np.int32), start[:-1].copy()
    for b, block in enumerate(blocks):
        # With one entry for each vertex, a slice of vertices is one of entries, and quicker.
        entries = block.vertices if start[-1] == n else unfilled[block.vertices].copy()
        unfilled[block.vertices] += 1
        block_of[entries] = b
        for k, (values, factor, norm, step) in enumerate(block.channels):
            mass[entries, k] = np.rint(values * grids[k])
            coefficient[b, k] = factor / (norm * grids[k]) / (norm * grids[k + step])
            partner[b, k] = k + step
    return start, block_of, mass, coefficient, partner


def _blocks(n: int, layers: Sequence[Layer], unit: float) -> list[_Block]:
    """Layers on the same vertices share a block, unless each has mass at only a few of them."""
    shared: dict[int, list[_Block]] = {}
    blocks: list[_Block] = []
    for layer in layers:
        if channels := _channels(layer, unit):
            group = blocks if layer.position is not None else shared.setdefault(layer.offset, [])
            group.append(_Block(layer.span, channels))
    for group in shared.values():
        if len(group) > 1 / tuning.SPARSE_MASS_SHARE:
            sparse = [_without_empty_vertices(block, n) for block in group]
            cells = sum(len(block.channels[0].mass) for block in sparse)
            if cells < tuning.SPARSE_MASS_SHARE * len(group) * len(group[0].channels[0].mass):
                blocks += sparse
                continue
        blocks.append(_Block(group[0].vertices, [it for block in group for it in block.channels]))
    return blocks


def _channels(layer: Layer, unit: float) -> list[_Channel]:
    channels = []
    for term in layer.objective.nulls:
        factor = layer.weight * term.coefficient * unit
        if term.coefficient and term.in_mass is term.out_mass:
            channels.append(_Channel(term.out_mass, 2 * factor, term.norm, 0))
        elif term.coefficient:
            channels.append(_Channel(term.out_mass, factor, term.norm, 1))
            channels.append(_Channel(term.in_mass, factor, term.norm, -1))
    return channels


def _without_empty_vertices(block: _Block, n: int) -> _Block:
    kept = np.flatnonzero(sum(channel.mass for channel in block.channels))
    channels = [channel._replace(mass=channel.mass[kept]) for channel in block.channels]
    return _Block(np.arange(n, dtype=np.int32)[block.vertices][kept], channels)
