"""Community detection in signed networks: SignedLouvain for igraph and leidenalg."""

import importlib as _importlib
import sys as _sys
import typing as _typing
from types import ModuleType as _ModuleType

from leidenalg import (
    ALL_COMMS,
    ALL_NEIGH_COMMS,
    MERGE_NODES,
    MOVE_NODES,
    RAND_COMM,
    RAND_NEIGH_COMM,
    CPMVertexPartition,
    ModularityVertexPartition,
    RBConfigurationVertexPartition,
    RBERVertexPartition,
    SignificanceVertexPartition,
    SurpriseVertexPartition,
    VertexPartition,
    slices_to_layers,
    time_slices_to_layers,
)

from ._api.find import find_partition, find_partition_multiplex, signed_modularity
from ._api.generate import signed_block_model
from ._api.infer import Inference, infer_partition
from ._api.k_communities import find_k_communities
from ._api.measures import TriangleCensus, flexibility, triangle_census
from ._api.temporal import find_partition_temporal
from ._core import pickle_paths as _pickle_paths
from ._ensemble.consensus import Consensus, consensus_partition
from ._ensemble.scan import ResolutionScan, resolution_scan
from ._ensemble.significance import Significance, significance_test
from ._io import as_graph, correlation_graph, read_graph, read_layers
from ._optimiser import Optimiser, Progress
from ._partition import SignedCPMVertexPartition, SignedModularityVertexPartition

__version__ = "0.2.0"

__all__ = [
    "ALL_COMMS",
    "ALL_NEIGH_COMMS",
    "MERGE_NODES",
    "MOVE_NODES",
    "RAND_COMM",
    "RAND_NEIGH_COMM",
    "CPMVertexPartition",
    "Consensus",
    "Inference",
    "ModularityVertexPartition",
    "Optimiser",
    "Progress",
    "RBConfigurationVertexPartition",
    "RBERVertexPartition",
    "ResolutionScan",
    "SignedCPMVertexPartition",
    "SignedModularityVertexPartition",
    "Significance",
    "SignificanceVertexPartition",
    "SurpriseVertexPartition",
    "TriangleCensus",
    "VertexPartition",
    "as_graph",
    "consensus_partition",
    "correlation_graph",
    "find_k_communities",
    "find_partition",
    "find_partition_multiplex",
    "find_partition_temporal",
    "flexibility",
    "infer_partition",
    "read_graph",
    "read_layers",
    "resolution_scan",
    "signed_block_model",
    "signed_modularity",
    "significance_test",
    "slices_to_layers",
    "time_slices_to_layers",
    "triangle_census",
]

_new_instance = _pickle_paths._new_instance  # Pickles look for it here.
_pickle_paths.make_stable(_sys.modules[__name__])

if _typing.TYPE_CHECKING:
    from . import plot as plot
else:

    def __getattr__(name: str) -> _ModuleType:
        # matplotlib is optional and slow to import, so the pictures load on first use.
        if name == "plot":
            return _importlib.import_module(".plot", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
