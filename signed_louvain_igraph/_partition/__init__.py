"""The signed quality classes."""

from .base import SignedPartition
from .cpm import SignedCPMVertexPartition
from .modularity import SignedModularityVertexPartition

__all__ = ["SignedCPMVertexPartition", "SignedModularityVertexPartition", "SignedPartition"]
