"""The typed keywords of the entry points: the settings, and the arguments of the partition types.

The settings come from _optimiser/keywords.py. The other members are annotated with their help.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, TypedDict, TypeVar

from .._core.models import Weighting
from .._core.types import Floats, NodeSizes, Weights
from .._optimiser.keywords import MethodKeywords, TuningKeywords
from .._partition import SignedModularityVertexPartition

# The type that a call returns. Only type checkers know the default of a TypeVar before Python 3.13.
if TYPE_CHECKING:
    import typing_extensions

    Partition = typing_extensions.TypeVar("Partition", default=SignedModularityVertexPartition)
else:
    Partition = TypeVar("Partition")


class ModularityKeywords(TypedDict, total=False):
    """The arguments of signed modularity."""

    resolution_parameter: Annotated[
        float | None, "The resolution of the partition type, by default 1."
    ]
    negative_resolution: Annotated[
        float | None, "For signed modularity: that of the negative edges, by default the same."
    ]
    weighting: Annotated[
        Weighting | None, 'For signed modularity: how the signs combine, by default "symmetric".'
    ]


class PottsKeywords(TypedDict, total=False):
    """The further arguments of the constant Potts model (CPM)."""

    node_sizes: Annotated[
        NodeSizes | None,
        "For CPM and RBER: a vertex attribute or a sequence; how many vertices each stands for.",
    ]
    correct_self_loops: Annotated[
        bool | None, "For CPM: whether a vertex counts as a pair with itself."
    ]


class FindKeywords(TuningKeywords, MethodKeywords, ModularityKeywords, PottsKeywords, total=False):
    """The keywords of `find_partition`."""


class LayerKeywords(TuningKeywords, MethodKeywords, PottsKeywords, total=False):
    """The keywords of the multiplex and temporal calls, where some may differ by layer."""

    weights: Annotated[Weights, "The weights in every layer, as for `find_partition`."]
    resolution_parameter: Annotated[
        float | Sequence[float | None] | Floats | None,
        "The resolution, by default 1; or one for each layer, with None for the default.",
    ]
    negative_resolution: Annotated[
        float | Sequence[float | None] | Floats | None,
        "For signed modularity: that of the negative edges; or one for each layer.",
    ]
    weighting: Annotated[
        Weighting | Sequence[Weighting | None] | None,
        "For signed modularity: how the signs combine; or one for each layer.",
    ]
