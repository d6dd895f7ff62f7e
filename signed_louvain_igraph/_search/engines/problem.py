"""Turns layers into the whole-number arrays of a `Problem`."""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np

from ..._core.objective import Layer
from ..._core.types import Flags, Floats, Indices
from ..._kernels import tuning
from ..._kernels.level import Level, Problem, Rows, Vertices
from ..._kernels.rows import build_rows
from ..._kernels.team import Team
from .grid import GRID_BITS, grid_scale
from .null_terms import null_terms


def prepare(
    n: int, layers: Sequence[Layer], sizes: Floats | None, fixed: Flags | None, team: Team
) -> Problem:
    """Prepare the search for the sum of ``layers`` on ``n`` vertices."""
    layers = [layer for layer in layers if layer.weight]
    rows, hops, unit, total = _adjacency(n, layers, team)
    start, block, mass, coefficient, partner = null_terms(n, layers, unit)
    if not (math.isfinite(unit) and np.isfinite(coefficient * 4.0**GRID_BITS).all()):
        raise ValueError(
            "the resolutions, layer weights and edge weights differ too much in magnitude to be "
            "compared in floating point"
        )
    vertices = Vertices(
        start,
        block,
        mass,
        np.ones(n) if sizes is None else sizes,
        np.zeros(n, np.uint8) if fixed is None else fixed,
    )
    sliced = any(layer.offset for layer in layers)
    return Problem(Level(rows, vertices), hops, coefficient, partner, unit, total, sliced)


def _adjacency(n: int, layers: Sequence[Layer], team: Team) -> tuple[Rows, Indices, float, float]:
    scales = [[layer.weight * scale for scale in layer.objective.scales] for layer in layers]
    largest = max((abs(scale) for pair in scales for scale in pair), default=0.0) or 1.0
    total = sum(
        abs(scale / largest) * weight
        for layer, pair in zip(layers, scales, strict=True)
        for scale, weight in zip(pair, layer.objective.absolute_weights, strict=True)
    )
    grid = grid_scale(total)

    # Every vertex pays for every segment, so many layers share theirs, and paths may mix them.
    apart = (
        max(Counter(layer.offset for layer in layers).values(), default=0) <= tuning.LAYERS_APART
    )
    hops = [1]
    segment_of: dict[tuple[int, int, int], int] = {}
    layers_at: Counter[int] = Counter()
    edge_lists = []
    for layer, pair in zip(layers, scales, strict=True):
        segments = [0, 0]
        for sign, reach in enumerate(layer.hops):
            if reach > 1 and layer.objective.absolute_weights[sign]:
                # The like layers of all slices share a segment, and so have one reach.
                key = (layers_at[layer.offset] if apart else 0, sign, reach)
                if key not in segment_of:
                    segment_of[key] = len(hops)
                    hops.append(min(reach, max(n, 2)))
                segments[sign] = segment_of[key]
        layers_at[layer.offset] += 1
        factors = [scale / largest * grid for scale in pair]
        source, target, weight = layer.objective.edges[2:]
        if layer.position is not None:
            source, target = layer.position[source], layer.position[target]
        edge_lists.append((source, target, weight, layer.offset, segments, factors))
    rows = Rows(*build_rows(n, len(hops), edge_lists, team))
    return rows, np.array(hops, np.int32), grid / largest, total * grid
