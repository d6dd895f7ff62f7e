"""Every use of a private name of leidenalg.

Look here first when a new release of leidenalg breaks a test. The private names that igraph's
`Clustering` reads, such as ``_membership``, are at the end of base.py.
"""

from typing import Any

import numpy as np
from leidenalg import _c_leiden
from leidenalg.VertexPartition import LinearResolutionParameterVertexPartition

from .._core.graph_arrays import pair_ends
from .._core.objective import Edges
from .._core.types import Floats, Indices


class LeidenalgPartition(LinearResolutionParameterVertexPartition):
    """A leidenalg partition without a C++ object of its own, which borrows one when it must.

    leidenalg's optimiser reads ``_partition``, changes that object in C++, and then calls
    ``_update_internal_membership``. It uses nothing else of a partition.
    """

    def _prepare_stand_in(self) -> Any:
        """A stock partition with this one's objective and membership."""
        raise NotImplementedError

    def _adopt_stand_in(self) -> None:
        """Take the membership that leidenalg has left in that stock partition."""
        raise NotImplementedError

    @property
    def _partition(self) -> Any:
        return self._prepare_stand_in()._partition

    def _update_internal_membership(self) -> None:
        self._adopt_stand_in()


def fresh_labels(stock: Any) -> Indices:
    """The membership in a stock partition's C++ object, of which Python's copy may lag."""
    stock._update_internal_membership()
    return np.array(stock.membership, np.int32)


def forget_modularity(stock: Any) -> None:
    """Drop the modularity that igraph has cached, which leidenalg keeps after a change."""
    stock._modularity_dirty = True


def edges_and_sizes(stock: Any) -> tuple[Edges, Floats]:
    """The edges that a stock partition was made with, and its node sizes cut to whole numbers."""
    n, directed, pairs, weights, sizes = _c_leiden._MutableVertexPartition_get_py_igraph(
        stock._partition
    )
    edges = Edges(n, bool(directed), *pair_ends(pairs), np.array(weights, float))
    size = np.array(sizes, float)
    # leidenalg never releases these lists.
    for values in (pairs, weights, sizes):
        values.clear()
    if not np.isfinite(edges.weight).all():
        edge = int(np.isfinite(edges.weight).argmin())
        raise ValueError(f"the weight of edge {edge} is {edges.weight[edge]}, but must be finite")
    return edges, size
