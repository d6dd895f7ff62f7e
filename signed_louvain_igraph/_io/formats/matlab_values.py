"""What the readers of MATLAB's two file formats share. Both give each value in this form:

a structure                     a dict
a cell array                    a list, column by column as MATLAB counts
text                            a str, or an array of its rows
numbers                         an array
a square sparse matrix          a `Sparse`
an object, or what is damaged   an `Unreadable`
what is empty or of no use      None
"""

import numpy as np

from ..._core.remarks import shown
from .. import limits
from ..edges.matrix import Sparse
from .arrays import Unreadable
from .sparse_layouts import sparse_cells


class UnpackedSize:
    """A running total of the memory that a file will take, which fails at the limit."""

    def __init__(self, packed_size: int) -> None:
        self._packed_size = packed_size
        self._total = 0

    def add(self, n_bytes: int) -> None:
        self._total += n_bytes
        limits.check_unpacked_size(self._total, self._packed_size)


def sparse_value(
    shape: tuple[int, int],
    values: np.ndarray,
    rows: np.ndarray,
    starts: np.ndarray,
    packed_size: int,
) -> Sparse | Unreadable | None:
    """Unpack a matrix of compressed sparse columns. Return None if it is not square."""
    if shape[0] != shape[1]:
        return None
    if values.dtype.kind not in "biuf":
        return Unreadable.of_type(values.dtype)
    parts = {"format": "csc", "shape": shape, "data": values, "indices": rows, "indptr": starts}
    return sparse_cells({name: np.asarray(part) for name, part in parts.items()}, packed_size)


def object_value(class_name: str) -> Unreadable:
    """Stand in for a string array, a table or another object, whose layout is not published."""
    if class_name == "string":
        return Unreadable(
            "is a string array, which is not read and cannot name the vertices; "
            "convert it with cellstr before saving"
        )
    return Unreadable(f"is a MATLAB object of class {shown(class_name)}, which is not read")
