"""Check and unpack the arrays in which SciPy and MATLAB store a sparse matrix.

This is done here so that reading them needs no SciPy, and because SciPy does not check the indices.
"""

import numpy as np

from ..._core.remarks import shown
from ..edges.matrix import Sparse, check_matrix
from ..limits import check_declared_vertices
from .reader import damage_error

# The row, the column and the value of each stored cell.
_Entries = tuple[np.ndarray, np.ndarray, np.ndarray]
# The number of axes that the array "data" has in each layout.
_VALUE_AXES = {"coo": 1, "csr": 1, "csc": 1, "dia": 2, "bsr": 3}


def sparse_cells(arrays: dict[str, np.ndarray], content_bytes: int) -> Sparse:
    """Check and unpack a sparse matrix, given as the arrays that scipy.sparse.save_npz writes.

    `content_bytes` is the size of the input, which limits the number of vertices.
    """
    shape = tuple(_integers(arrays, "shape").tolist())
    check_matrix(shape, arrays["data"].dtype, square=False)
    check_declared_vertices(max(shape), content_bytes)
    _require(min(shape) >= 0, "its size is negative")
    rows, columns, values = _entries(arrays, shape)
    _require(len(rows) == len(columns) == len(values), "its arrays differ in length")
    are_inside = all(
        ((ends >= 0) & (ends < n)).all() for ends, n in zip((rows, columns), shape, strict=True)
    )
    _require(are_inside, "an index lies outside its shape")
    return Sparse(shape, rows, columns, values)


def _require(holds: object, cause: str) -> None:
    """Call the matrix damaged unless the condition holds."""
    if not holds:
        raise damage_error("sparse matrix", cause)


def _integers(arrays: dict[str, np.ndarray], name: str, n_axes: int = 1) -> np.ndarray:
    is_there = name in arrays and arrays[name].dtype.kind in "iu"
    _require(is_there, f"the integer array {name!r} is missing")
    _require(arrays[name].ndim == n_axes, f"the array {name!r} has the wrong shape")
    return arrays[name].astype(np.int64)


def _layout(stored: np.ndarray) -> str:
    """The name of the layout, which SciPy stores as one text or one string of bytes."""
    _require(stored.size == 1 and stored.dtype.kind in "US", "its layout has no name")
    name = stored.item()
    layout = name.decode("latin-1") if isinstance(name, bytes) else str(name)
    _require(layout in _VALUE_AXES, f"its layout {shown(layout)} is unknown")
    return layout


def _entries(arrays: dict[str, np.ndarray], shape: tuple[int, ...]) -> _Entries:
    """List the stored cells of a matrix in any of SciPy's layouts."""
    layout, values = _layout(arrays["format"]), arrays["data"]
    _require(values.ndim == _VALUE_AXES[layout], "the array 'data' has the wrong shape")
    if layout == "coo":
        if "coords" in arrays:
            coordinates = _integers(arrays, "coords", n_axes=2)
            _require(len(coordinates) == 2, "the array 'coords' has the wrong shape")
            return coordinates[0], coordinates[1], values
        return _integers(arrays, "row"), _integers(arrays, "col"), values
    if layout == "dia":
        # values[d, j] is the cell in column j of the diagonal that lies offsets[d] to the right.
        offsets = _integers(arrays, "offsets")
        _require(len(offsets) == len(values), "its arrays differ in length")
        diagonals, columns = np.nonzero(values)
        rows = columns - offsets[diagonals]
        inside = (rows >= 0) & (rows < shape[0]) & (columns < shape[1])
        return rows[inside], columns[inside], values[diagonals, columns][inside]

    # The major index is the one that indptr compresses: the column in csc, and otherwise the row.
    starts, minor = _integers(arrays, "indptr"), _integers(arrays, "indices")
    spans_indices = len(starts) and starts[0] == 0 and starts[-1] == len(minor)
    _require(spans_indices and (starts[1:] >= starts[:-1]).all(), "indptr does not match indices")
    _require(len(minor) == len(values), "its arrays differ in length")
    major = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
    if layout == "bsr":
        # The indices count blocks, and each value is a dense block of height by width cells.
        blocks, down, across = np.nonzero(values)
        _, height, width = values.shape
        rows, columns = major[blocks] * height + down, minor[blocks] * width + across
        return rows, columns, values[blocks, down, across]
    return (major, minor, values) if layout == "csr" else (minor, major, values)
