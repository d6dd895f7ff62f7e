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

from ._network import network
from ._over_time import membership_over_time

__all__ = ["membership_over_time", "network"]
