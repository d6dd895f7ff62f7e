"""`resolution_scan`: partitions over a grid of the two resolutions."""

import dataclasses
import functools
import itertools
import math
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, TypeAlias

import igraph as ig
import numpy as np
from numpy.typing import NDArray

from .._core.checks import about, real_number, whole_number
from .._core.models import Weighting
from .._core.stored import StoredResult
from .._core.types import Floats, Indices, Seed, StopCheck, Weights
from .._optimiser.keywords import SearchKeywords, shows_keywords
from .._optimiser.runner import Runner
from .._partition import SignedModularityVertexPartition
from .solver import ModularitySolver, Solution

if TYPE_CHECKING:
    from typing_extensions import Unpack

# A cell of the grid: a positive and a negative resolution.
_Cell: TypeAlias = tuple[float, float]

# Each refinement costs a whole row or column of searches.
_MAX_REFINEMENTS = 1_000
# An interval that is narrower than this share of its upper end is not halved.
_NARROWEST = 1e-3
# A change of partition under this is rounding error.
_ROUNDING = 1e-12


@dataclasses.dataclass(frozen=True, eq=False)
class ResolutionScan(StoredResult):
    """The result of `resolution_scan`. Tables are indexed [positive resolution, negative one].

    Attributes
    ----------
    resolutions, negative_resolutions
        The two axes.
    quality
        The signed modularity at each cell's own resolutions.
    n_communities
        The number of communities in each cell.
    similarity
        The mean normalised mutual information with the adjacent cells: near 1 on a plateau.
    memberships
        Each cell's membership, along a third axis.
    """

    resolutions: Floats
    negative_resolutions: Floats
    quality: Floats
    n_communities: NDArray[np.int64]
    similarity: Floats
    memberships: Indices


@shows_keywords(SearchKeywords)
def resolution_scan(
    graph: Any,
    resolutions: Iterable[float] = (0.25, 0.5, 1, 2, 4),
    negative_resolutions: Iterable[float] | None = None,
    *,
    n_refinements: int = 0,
    weights: Weights = None,
    weighting: Weighting = "symmetric",
    n_iterations: int | None = None,
    seed: Seed = None,
    **settings: "Unpack[SearchKeywords]",
) -> ResolutionScan:
    """Maximise signed modularity at every pair of a positive and a negative resolution.

    Parameters
    ----------
    resolutions, negative_resolutions
        The values for the positive edges, and for the negative edges; by default the same.
    n_refinements
        How many further resolutions to add, one at a time, each in the middle of the interval of
        either axis over which the partition changes most. The axes then come back sorted.
    graph, weights, weighting, n_iterations, seed
        As for `find_partition`.

    Returns
    -------
    ResolutionScan
        Each cell's partition, its quality, and how like its neighbours it is.

    References
    ----------
    V. A. Traag and J. Bruggeman, "Community detection in networks with positive and negative
    links", Physical Review E 80 (2009).

    Examples
    --------
    >>> import signed_louvain_igraph as sl
    >>> graph = sl.signed_block_model([5, 5], 1, 1)
    >>> sl.resolution_scan(graph, [1, 10], [1]).n_communities.tolist()
    [[2], [10]]
    """
    positive = _axis("resolutions", resolutions)
    negative = positive
    if negative_resolutions is not None:
        negative = _axis("negative_resolutions", negative_resolutions)
    if whole_number("n_refinements", n_refinements, 0, _MAX_REFINEMENTS):
        positive, negative = sorted(set(positive)), sorted(set(negative))
    runner = Runner.from_keywords(resolution_scan, seed, settings)
    search_settings = runner.search_settings(n_iterations)
    model = runner.make_partition(
        SignedModularityVertexPartition, graph, weights, weighting=weighting
    )
    solved: dict[_Cell, Solution] = {}

    def solve_new_cells() -> None:
        """Search in each cell of the present axes that has no solution yet."""
        pairs = dict.fromkeys(itertools.product(positive, negative))
        cells = [(pair, runner.seeds()) for pair in pairs if pair not in solved]
        solver = ModularitySolver(
            model._edges,
            (1, 1),
            weighting,
            runner.hops,
            runner.job_settings(search_settings, len(cells)),
        )
        found = runner.run_jobs(_solve_cell, solver, cells, lambda cell: cell.quality, len(solved))
        solved.update(zip((pair for pair, _ in cells), found, strict=True))

    @functools.cache
    def distance(first: _Cell, second: _Cell) -> float:
        """The variation of information between the partitions of two cells."""
        return _compare(solved[first].membership, solved[second].membership, "vi")

    solve_new_cells()
    for _ in range(n_refinements):
        if not _halve_an_interval(positive, negative, distance):
            break
        solve_new_cells()

    # Arrange the solutions as tables.
    solutions = [solved[pair] for pair in itertools.product(positive, negative)]
    shape = len(positive), len(negative)
    memberships = np.array([solution.membership for solution in solutions]).reshape(*shape, model.n)
    return ResolutionScan(
        np.array(positive),
        np.array(negative),
        np.reshape([solution.quality for solution in solutions], shape),
        memberships.max(axis=2, initial=-1).astype(np.int64) + 1,
        _similarity(memberships),
        memberships,
    )


def _axis(name: str, values: Iterable[float]) -> list[float]:
    """Check the resolutions of one axis, and return them as a list."""
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise TypeError(about(name, f"must be a sequence of numbers, got {values!r}"))
    if not (axis := [real_number(f"{name}[{i}]", value, 0) for i, value in enumerate(values)]):
        raise ValueError(about(name, "is empty"))
    return axis


def _halve_an_interval(
    positive: list[float], negative: list[float], distance: Callable[[_Cell, _Cell], float]
) -> bool:
    """Insert a resolution into one of the two sorted axes. Return False if none is worth adding.

    It goes in the geometric middle of the interval with the largest product of its relative width
    and the mean ``distance`` across it. Without the width, one sharp step would get every value.
    """

    def across_positive(low: float, high: float) -> list[float]:
        return [distance((low, other), (high, other)) for other in negative]

    def across_negative(low: float, high: float) -> list[float]:
        return [distance((other, low), (other, high)) for other in positive]

    intervals = []
    for axis, distances in ((positive, across_positive), (negative, across_negative)):
        for i, (low, high) in enumerate(itertools.pairwise(axis)):
            if (width := 1 - low / high) > _NARROWEST:
                intervals.append((width * np.mean(distances(low, high)), axis, i))
    most, axis, i = max(intervals, key=lambda entry: entry[0], default=(0, [], 0))
    if most < _ROUNDING:
        return False
    low, high = axis[i : i + 2]
    axis.insert(i + 1, math.sqrt(low) * math.sqrt(high) if low else high / 2)
    return True


def _compare(first: Indices, second: Indices, method: str) -> float:
    return ig.compare_communities(first.tolist(), second.tolist(), method)


def _solve_cell(
    solver: ModularitySolver, cell: tuple[_Cell, list[int]], check: StopCheck
) -> Solution:
    """The job for one cell, which comes with the seeds of its restarts."""
    resolutions, seeds = cell
    return solver._replace(resolutions=resolutions).solve(seeds, check)


def _similarity(memberships: Indices) -> Floats:
    """For each cell, the mean normalised mutual information with the cells next to it."""
    rows, columns, _ = memberships.shape
    total, count = np.zeros((2, rows, columns))
    for i, j in np.ndindex(rows, columns):
        for other in ((i + 1, j), (i, j + 1)):
            if other[0] < rows and other[1] < columns:
                nmi = _compare(memberships[i, j], memberships[other], "nmi")
                for cell in ((i, j), other):
                    total[cell] += nmi
                    count[cell] += 1
    # Only the cell of a 1 by 1 grid has no neighbour.
    return total / count if count.all() else np.ones((1, 1))
