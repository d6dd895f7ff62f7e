"""The lines that describe a partition in words."""

import numpy as np

from .._core.objective import Edges
from .._core.types import Indices

_SIZES_SHOWN = 10


def is_frustrated(edges: Edges, labels: Indices) -> np.ndarray:
    """For each edge, whether it is negative inside a community or positive between two."""
    inside = labels[edges.source] == labels[edges.target]
    return np.where(inside, edges.weight < 0, edges.weight > 0)


def summary_lines(
    edges: Edges, labels: Indices, scores: str, sizes: list[int], frustration: float
) -> list[str]:
    """A line each on the communities with their ``scores``, the network, sizes and frustration."""
    sizes = sorted(filter(None, sizes), reverse=True)
    return [
        f"{_counted(len(sizes), 'community', 'communities')}, {scores}",
        _network_line(edges),
        _sizes_line(sizes),
        _frustration_line(edges, is_frustrated(edges, labels), frustration),
    ]


def _network_line(edges: Edges) -> str:
    is_loop = edges.source == edges.target
    between, loops = edges.weight[~is_loop], int(np.count_nonzero(edges.weight[is_loop]))
    line = (
        f"{_counted(edges.n, 'vertex', 'vertices')}; {(between > 0).sum():,} positive and "
        f"{(between < 0).sum():,} negative {'directed ' * edges.directed}edges"
    )
    return f"{line}; {_counted(loops, 'loop', 'loops')}" if loops else line


def _sizes_line(sizes: list[int]) -> str:
    shown = ", ".join(f"{size:,}" for size in sizes[:_SIZES_SHOWN]) or "none"
    if len(sizes) > _SIZES_SHOWN:
        shown += f", ... ({sizes.count(1):,} of size 1)" if sizes[-1] == 1 else ", ..."
    return f"sizes: {shown}"


def _frustration_line(edges: Edges, frustrated: np.ndarray, frustration: float) -> str:
    is_loop, total = edges.source == edges.target, np.abs(edges.weight).sum()
    counts = _counted(int(frustrated[~is_loop].sum()), "edge", "edges")
    if loops := int(frustrated[is_loop].sum()):
        counts += f" and {_counted(loops, 'loop', 'loops')}"
    return f"frustrated: {counts}, {frustration / (total or 1):.1%} of the weight"


def _counted(count: int, one: str, many: str) -> str:
    return f"{count:,} {one if count == 1 else many}"
