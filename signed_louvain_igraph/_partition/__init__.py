"""The signed partition types, and what lets the search take those and leidenalg's alike.

The types:
    base.py                `SignedPartition`: leidenalg's interface over any objective; start here
    modularity.py, cpm.py  the two public types, which supply the objective

What the base class calls on:
    snapshot.py            the network as it was when the partition was made
    running_sums.py        the sums behind `diff_move` and the weights of communities
    storage.py             pickling
    summary.py, tables.py, firmness.py, subcommunities.py, drawing.py   reports on the result

Between a partition and the search:
    stack.py               partitions become the layers of a search, and take its result
    any_type.py            makes and reads a partition of either kind, signed or leidenalg's
    many_layers.py         a cheap form of the signed types for many sparse layers

Meeting leidenalg:
    stock.py               the objective of one of leidenalg's own types, for our search
    stand_in.py            a signed objective as one of those types, for leidenalg's optimiser
    leidenalg_private.py   every use of leidenalg's private names
"""

from .base import SignedPartition
from .cpm import SignedCPMVertexPartition
from .modularity import SignedModularityVertexPartition

__all__ = ["SignedCPMVertexPartition", "SignedModularityVertexPartition", "SignedPartition"]
