"""Community detection in signed networks: SignedLouvain for igraph and leidenalg."""

import importlib as _importlib
from types import ModuleType as _ModuleType

from leidenalg import (
    ALL_COMMS,
    ALL_NEIGH_COMMS,
    CPMVertexPartition,
    ModularityVertexPartition,
    RBConfigurationVertexPartition,
    RBERVertexPartition,
    slices_to_layers,
    time_slices_to_layers,
)

from . import _build_check  # noqa: F401
from ._ensemble.consensus import Consensus, consensus_partition
from ._ensemble.scan import ResolutionScan, resolution_scan
from ._ensemble.significance import Significance, significance_test
from ._find import find_partition, find_partition_multiplex, signed_modularity
from ._generate import signed_block_model
from ._io import as_graph, read_graph, read_layers
from ._optimiser import Optimiser
from ._partition import SignedCPMVertexPartition, SignedModularityVertexPartition
from ._progress import Progress
from ._temporal import find_partition_temporal

__version__ = "0.1.0"

__all__ = [
    "ALL_COMMS",
    "ALL_NEIGH_COMMS",
    "CPMVertexPartition",
    "Consensus",
    "ModularityVertexPartition",
    "Optimiser",
    "Progress",
    "RBConfigurationVertexPartition",
    "RBERVertexPartition",
    "ResolutionScan",
    "SignedCPMVertexPartition",
    "SignedModularityVertexPartition",
    "Significance",
    "as_graph",
    "consensus_partition",
    "find_partition",
    "find_partition_multiplex",
    "find_partition_temporal",
    "read_graph",
    "read_layers",
    "resolution_scan",
    "signed_block_model",
    "signed_modularity",
    "significance_test",
    "slices_to_layers",
    "time_slices_to_layers",
]


def __getattr__(name: str) -> _ModuleType:
    # matplotlib is optional and slow to import, so the pictures load on first use.
    if name == "plot":
        return _importlib.import_module(".plot", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
