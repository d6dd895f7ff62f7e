"""Find the dense and sparse matrices among the named arrays of a NumPy or MATLAB file.

SciPy's sparse layouts are unpacked here, so that reading them needs no SciPy, and because SciPy
does not check their indices.
"""

from functools import partial
from typing import Any

import numpy as np

from ..._core.remarks import shown
from ..edges.matrix import Matrix, Sparse, check_matrix
from ..limits import check_declared_vertices
from .networks import Networks, split_stack, stack_networks
from .reader import parsing

# The row, the column and the value of each stored cell.
_Entries = tuple[np.ndarray, np.ndarray, np.ndarray]


def array_networks(arrays: dict[str, Any], kind: str, *, prefer_last: bool = False) -> Networks:
    """Offer each matrix and each stack of matrices among the arrays as a network.

    Each value is an array, a `Sparse` or None. Square matrices and stacks are the likely networks,
    but any other table of numbers can be asked for by name. `prefer_last` is for `split_stack`.
    """
    texts = [array for array in arrays.values() if _holds_text(array)]
    members: dict[str, Any] = {}
    squares = []
    for name, array in arrays.items():
        if stack := split_stack(array, prefer_last=prefer_last):
            members[name] = partial(stack_networks, stack, _vertex_names(texts, len(stack[0])))
            squares.append(name)
        elif array is not None and len(array.shape) > 1 and not _holds_text(array):
            members[name] = partial(Matrix, array, _vertex_names(texts, array.shape[0]))
            if array.shape[0] == array.shape[-1] > 1:
                squares.append(name)
    if not members:
        raise ValueError("the file holds no square matrix of numbers")
    return Networks(kind, members, likely=tuple(squares))


def _holds_text(array: Any) -> bool:
    return isinstance(array, np.ndarray) and array.dtype.kind in "US"


def _vertex_names(texts: list[np.ndarray], n: int) -> dict[str, list[Any]]:
    """The attribute "name", if exactly one of the arrays holds n distinct texts."""
    candidates = [
        [
            text.decode("latin-1") if isinstance(text, bytes) else text
            for text in array.ravel().tolist()
        ]
        for array in texts
        if array.size == n
    ]
    fitting = [names for names in candidates if len(set(names)) == n]
    return {"name": [name.strip() for name in fitting[0]]} if len(fitting) == 1 else {}


def sparse_cells(arrays: dict[str, np.ndarray], content_bytes: int) -> Sparse:
    """Check and unpack a sparse matrix, given as the arrays that scipy.sparse.save_npz writes.

    `content_bytes` is the size of the input, which limits the number of vertices.
    """
    shape = tuple(_integers(arrays, "shape").ravel().tolist())
    check_matrix(shape, arrays["data"].dtype)
    n = shape[0]
    check_declared_vertices(n, content_bytes)
    with parsing("sparse matrix"):
        rows, columns, values = _sparse_entries(arrays, n)
        if not rows.shape == columns.shape == values.shape == (values.size,):
            raise ValueError("its arrays differ in length")
        if n < 0 or any(((ends < 0) | (ends >= n)).any() for ends in (rows, columns)):
            raise ValueError("an index lies outside its shape")
    return Sparse(shape, rows, columns, values)


def _integers(arrays: dict[str, np.ndarray], name: str) -> np.ndarray:
    if name not in arrays or arrays[name].dtype.kind not in "iu":
        raise ValueError(f"the integer array {name!r} is missing")
    return arrays[name].astype(np.int64)


def _sparse_entries(arrays: dict[str, np.ndarray], n: int) -> _Entries:
    """List the stored cells of an n by n matrix in any of SciPy's layouts."""
    layout, values = arrays["format"].astype(str).item(), arrays["data"]
    if layout == "coo":
        if "coords" in arrays:
            rows, columns = _integers(arrays, "coords")
            return rows, columns, values
        return _integers(arrays, "row"), _integers(arrays, "col"), values
    if layout == "dia":
        # values[d, j] is the cell in column j of the diagonal that lies offsets[d] to the right.
        diagonals, columns = np.nonzero(values)
        rows = columns - _integers(arrays, "offsets")[diagonals]
        inside = (rows >= 0) & (rows < n) & (columns < n)
        return rows[inside], columns[inside], values[diagonals, columns][inside]
    if layout not in ("csr", "csc", "bsr"):
        raise ValueError(f"its layout {shown(layout)} is unknown")

    # The major index is the one that indptr compresses: the column in csc, and otherwise the row.
    starts, minor = _integers(arrays, "indptr"), _integers(arrays, "indices")
    if starts[0] != 0 or starts[-1] != len(minor) or (starts[1:] < starts[:-1]).any():
        raise ValueError("indptr does not match indices")
    major = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
    if layout == "bsr":
        # The indices count blocks, and each value is a dense block of height by width cells.
        blocks, down, across = np.nonzero(values)
        _, height, width = values.shape
        rows, columns = major[blocks] * height + down, minor[blocks] * width + across
        return rows, columns, values[blocks, down, across]
    return (major, minor, values) if layout == "csr" else (minor, major, values)
