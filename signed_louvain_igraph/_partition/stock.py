"""Reads the objective out of a stock partition: one of leidenalg's own types.

leidenalg computes with fractional node sizes, but reports them cut to whole numbers. The true sizes
are therefore worked out from the gains that its `diff_move` gives, which is called probing here.
"""

import contextlib
import math
from collections.abc import Iterator
from typing import Any

import leidenalg
import numpy as np

from .._core import models
from .._core.objective import Objective
from .._core.types import Floats
from .leidenalg_private import edges_and_sizes

# These are not edge weights minus a null model, so only leidenalg's own optimiser takes them.
NONLINEAR_TYPES = (leidenalg.SignificanceVertexPartition, leidenalg.SurpriseVertexPartition)
STOCK_TYPES = (
    leidenalg.ModularityVertexPartition,
    leidenalg.RBConfigurationVertexPartition,
    leidenalg.CPMVertexPartition,
    leidenalg.RBERVertexPartition,
    *NONLINEAR_TYPES,
)

# At this resolution the edges vanish from a gain, and the product of two sizes remains.
_PROBE_RESOLUTION = 2.0**600


def stock_objective(partition: Any) -> tuple[Objective, Floats]:
    """The objective, equal to ``quality()`` up to a constant, and the node sizes."""
    if isinstance(partition, NONLINEAR_TYPES):
        raise TypeError(
            f"{type(partition).__name__} is not supported in this call, which needs edge weights "
            "minus a null model; find_partition takes it"
        )
    edges, sizes = edges_and_sizes(partition)
    factor = models.edge_factor(edges)
    if isinstance(partition, leidenalg.ModularityVertexPartition):
        return models.modularity(edges, (1.0, 1.0)), sizes
    resolution = partition.resolution_parameter
    if not math.isfinite(resolution):
        raise ValueError(f"resolution_parameter must be finite, got {resolution}")
    if isinstance(partition, leidenalg.RBConfigurationVertexPartition):
        return models.modularity(edges, (resolution, resolution), factor=factor), sizes
    if isinstance(partition, leidenalg.CPMVertexPartition):
        sizes = _exact_sizes(partition, sizes)
        return models.constant_potts(edges, sizes, resolution, False), sizes

    # RBER is a CPM whose resolution is multiplied by the density, weight / (N * (N - 1)).
    weight, total = factor * float(edges.weight.sum()), float(sizes.sum())
    if not weight or edges.n < 2:
        return models.constant_potts(edges, sizes, 0.0, False), sizes
    if total > 1:
        density = weight / (total * (total - 1))
        if _are_the_sizes(_products_with_rest(partition), sizes, density):
            return models.constant_potts(edges, sizes, resolution * density, False), sizes
    # With fractional sizes leidenalg's own gains contradict its quality: there is no objective.
    raise ValueError(
        "the node sizes of an RBERVertexPartition must be whole numbers that sum to more than 1"
    )


@contextlib.contextmanager
def _probing(partition: Any) -> Iterator[None]:
    """Set the resolution at which a gain shows the node sizes, and restore all afterwards."""
    membership, resolution = partition.membership, partition.resolution_parameter
    partition.resolution_parameter = _PROBE_RESOLUTION
    try:
        yield
    finally:
        partition.resolution_parameter = resolution
        partition.set_membership(membership)


def _product(partition: Any, v: int, comm: int) -> float:
    """While probing: v's size times (that of its community without it, less that of ``comm``)."""
    return partition.diff_move(v, comm) / (2 * _PROBE_RESOLUTION)


def _products_with_rest(partition: Any) -> Floats:
    """Each vertex's size times that of all the others; in RBER, times the density too."""
    with _probing(partition):
        # Label 1 exists only once a vertex has had it.
        partition.set_membership([1] + [0] * (partition.n - 1))
        partition.move_node(0, 0)
        return np.array([_product(partition, v, 1) for v in range(partition.n)])


def _are_the_sizes(with_rest: Floats, sizes: Floats, density: float = 1.0) -> bool:
    """Whether ``sizes`` explain the probed products of `_products_with_rest`."""
    return np.allclose(with_rest, density * sizes * (sizes.sum() - sizes), rtol=1e-9, atol=1e-20)


def _exact_sizes(partition: Any, truncated: Floats) -> Floats:
    """The node sizes of a CPM partition, with the fractions that ``truncated`` lacks."""
    n = len(truncated)
    if n < 2 or _are_the_sizes(with_rest := _products_with_rest(partition), truncated):
        return truncated
    # Among singletons a probe gives the product of two sizes. Those with the two largest vertices
    # give the ratio and the product of their sizes, hence the largest size, and from it the rest.
    second, first = np.argsort(with_rest)[-2:].tolist()
    with _probing(partition):
        partition.set_membership(list(range(n)))
        with_first = np.array([-_product(partition, v, first) for v in range(n)])
        rest = [v for v in range(n) if v not in (first, second)]
        rest_with_second = -sum(_product(partition, v, second) for v in rest)
    ratio = with_first[rest].sum() / rest_with_second if rest_with_second > 1e-20 else 1.0
    if with_first.min() < -1e-20:
        raise ValueError("node sizes must not be negative")
    if with_first[second] <= 1e-20:
        return np.zeros(n)
    largest = math.sqrt(with_first[second] * ratio)
    with_first[first] = largest**2
    return np.maximum(with_first, 0) / largest
