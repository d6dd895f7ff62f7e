"""Pictures of signed partitions, drawn with matplotlib.

Each function draws on ``ax``, or else on a new pyplot figure, and returns the Axes. None shows or
saves the figure.
"""

# Each picture has a module. Do not rename those five: a pickled function names its module.
#
#     _network.py              chooses _ring.py for a small graph and _discs.py for a large one
#         _layout.py           the positions of the vertices
#         _vertices.py         dots
#         _edge_lines.py       single edges
#         _bands.py            summed edges, as bands and rims
#     _adjacency.py, _community_weights.py, _scan.py
#         _heatmap.py          their coloured cells
#     _over_time.py
#
# Read _groups.py first, which turns a partition into the groups that are drawn. _canvas.py has the
# Axes and the text, and _names.py shortens names.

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
