"""Turn a Python object into a table or a matrix, as formats/ does for the bytes of a file."""

import os
import sys
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .._core.messages import Message
from .._core.remarks import Argument, shown
from .detect.frames import Frame
from .edges.matrix import Matrix, Sparse
from .formats.libraries import as_frame, frame_of_rows, is_instance
from .formats.networks import split_stack
from .options import ReadOptions
from .report import Report

# An edge has two ends, and perhaps a weight and one more cell.
_EDGE_WIDTHS = {2, 3, 4}


def open_object(data: Any, options: ReadOptions, report: Report) -> Frame | Matrix:
    """Wrap a table or a list of edges as a Frame, and an array or nested lists as a Matrix."""
    if isinstance(data, Frame | Matrix):
        return data
    if isinstance(data, str | bytes | os.PathLike):
        raise TypeError(f"expected a graph or a matrix, got the path {shown(data)}; use read_graph")
    if (frame := as_frame(data)) is not None:
        return frame
    sparse = sys.modules.get("scipy.sparse")
    if sparse and sparse.issparse(data):
        return Matrix(Sparse.of(data))
    if is_instance(data, "networkx.classes.reportviews", "OutEdgeDataView", "OutEdgeView"):
        data = list(data)
    if isinstance(data, list | tuple) and _lists_edges(data, options, report):
        return frame_of_rows(data)
    if isinstance(data, np.ndarray | list | tuple):
        array = _as_array(data, options)
        if stack := split_stack(array):
            raise ValueError(
                f"the array of shape {array.shape} is a stack of {len(stack)} matrices; take one, "
                "or give all to find_partition_multiplex or find_partition_temporal"
            )
        return Matrix(array)
    raise TypeError(
        "expected an igraph or networkx graph, a NumPy or SciPy matrix, a pandas, polars or Arrow "
        f"table or a list of edges, got {type(data).__name__}"
    )


def _lists_edges(rows: Sequence[Any], options: ReadOptions, report: Report) -> bool:
    """Whether a list holds edges, and not the rows of a matrix."""
    if rows and all(isinstance(row, Mapping) or hasattr(row, "_asdict") for row in rows):
        return True
    if not rows or not all(isinstance(row, list | tuple) for row in rows):
        return False
    if options.source is not None or options.target is not None:
        return True
    widths, are_tuples = set(map(len, rows)), all(isinstance(row, tuple) for row in rows)
    if widths == {len(rows)}:
        return len(rows) in _EDGE_WIDTHS and _square_lists_edges(rows, are_tuples, report)
    return widths <= _EDGE_WIDTHS and (are_tuples or isinstance(rows[0][0], str))


def _square_lists_edges(rows: Sequence[Any], are_tuples: bool, report: Report) -> bool:
    """Whether a small square holds edges. Numbers alone are a matrix, perhaps with a warning."""
    if any(isinstance(cell, str | Mapping) for row in rows for cell in row):
        return are_tuples or len(rows) > 2
    # Pairs and triples are the usual way to write edges, but those are seldom symmetric.
    if are_tuples and len(rows) < 4 and list(zip(*rows, strict=True)) != list(rows):
        ends = Argument("source", 1), " and ", Argument("target", 2)
        report.warn(Message("tuples were read as the rows of a matrix; for edges, pass ", *ends))
    return False


def _as_array(data: Any, options: ReadOptions) -> np.ndarray:
    """The data as an array, with NaN for None and for masked cells."""
    try:
        array = np.asarray(data)
        if array.dtype == object and options.source is None:
            array = array.astype(np.float64)
    except (ValueError, TypeError, OverflowError) as error:
        raise ValueError("a matrix must be rows of real numbers, all of one length") from error
    if is_instance(data, "numpy.ma", "MaskedArray") and array.dtype.kind in "biuf":
        return np.where(np.ma.getmaskarray(data), np.nan, array)
    return array
