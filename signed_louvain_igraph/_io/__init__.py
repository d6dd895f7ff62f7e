"""Files and objects become an igraph.Graph here. Nothing else of the project is imported."""

from .files import load_graph, load_layers, read_graph, read_layers
from .objects import as_graph
from .options import OPTIONS, Option, flags_only
from .report import Report

__all__ = [
    "OPTIONS",
    "Option",
    "Report",
    "as_graph",
    "flags_only",
    "load_graph",
    "load_layers",
    "read_graph",
    "read_layers",
]
