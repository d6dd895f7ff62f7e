"""Pictures of signed partitions, drawn with matplotlib.

Each function draws on ``ax``, or else on a new pyplot figure, and returns the Axes. None shows or
saves the figure.
"""

try:
    import matplotlib  # noqa: F401
except ImportError as error:
    raise ImportError(
        "pictures need matplotlib, which the plot extra brings: "
        "pip install 'signed-louvain-igraph[plot]'",
        name="matplotlib",
    ) from error

from ._adjacency import adjacency
from ._community_weights import community_weights
from ._network import network
from ._over_time import membership_over_time
from ._scan import resolution_scan

__all__ = ["adjacency", "community_weights", "membership_over_time", "network", "resolution_scan"]
