"""Read MATLAB's .mat files: versions 5 to 7 through SciPy, and 7.3, which is HDF5, through h5py."""

import io
import math
import re
import struct
import warnings
import zlib
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from .. import limits
from ..edges.matrix import Sparse
from ..options import ReadOptions
from ..report import Report
from .arrays import array_networks, sparse_cells
from .networks import Networks
from .reader import File, parsing

# Version 5 is a header and then elements, each with a type. An element of the type _ARRAY holds
# further elements: the array's flags, its dimensions, its name, and then its data.
_HEADER_BYTES = 128
_INT32, _ARRAY, _COMPRESSED = 5, 14, 15
_NUMBER_AND_TEXT_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}
# The lowest byte of an array's flags is its class. Cells and structures have other classes.
_NUMBER_AND_TEXT_CLASSES = range(4, 16)
_SPARSE_CLASS = 5
_COMPLEX_FLAG = 0x800
# Compressed data is inflated in pieces this small, because each may grow a thousandfold.
_CHUNK_BYTES = 2**12

# HDF5 nested deeper than this is left out, because its references may run in a circle.
_MAX_DEPTH = 8
# Each group or dataset counts as this many bytes beside its data, which limits their number.
_NODE_BYTES = 1000


def is_matlab(file: File) -> bool:
    return file.members is None and bool(re.match(rb"MATLAB \d\.\d MAT", file.data))


def read_matlab(file: File, options: ReadOptions, report: Report) -> Networks:
    """Offer every matrix, also inside structures and cells, by a name such as ``Problem.A``."""
    is_hdf5 = file.data[512:516] == b"\x89HDF"
    variables = _read_hdf5(file) if is_hdf5 else _read_version_5(file)
    arrays = dict(_named_arrays("", variables, file.packed_size))
    return array_networks(arrays, "variables", prefer_last=True)


def _named_arrays(name: str, value: Any, packed_size: int) -> Iterator[tuple[str, Any]]:
    """Yield each array within a value, under the name that MATLAB would use to index it.

    A structure arrives as a dict, and a cell array as a list or an array of objects.
    """
    if isinstance(value, np.ndarray) and value.dtype == object:
        value = value.ravel().tolist()
    if isinstance(value, list) and value:
        if (joined := _join_cells(value)) is not None:
            yield name, joined
        else:
            for number, item in enumerate(value, 1):
                yield from _named_arrays(f"{name}{{{number}}}", item, packed_size)
    elif isinstance(value, dict):
        for key, item in value.items():
            if not key.startswith(("__", "#")):  # SciPy's __header__, and HDF5's #refs#.
                yield from _named_arrays(f"{name}.{key}" if name else key, item, packed_size)
    elif hasattr(value, "indptr"):  # A sparse matrix of SciPy's.
        yield name, _square_csc(value.shape, value.data, value.indices, value.indptr, packed_size)
    elif isinstance(value, np.ndarray | Sparse):
        yield name, value


def _join_cells(cells: list[Any]) -> np.ndarray | None:
    """Join a cell array of texts, or of matrices of one shape, into one array. Otherwise None."""
    if all(isinstance(cell, str) for cell in cells):
        return np.array(cells)
    are_matrices = all(
        isinstance(cell, np.ndarray) and cell.ndim == 2 and cell.dtype.kind in "biuf"
        for cell in cells
    )
    if are_matrices and len({cell.shape for cell in cells}) == 1:
        return np.stack(cells, axis=2)
    return None


def _square_csc(shape: Any, values: Any, rows: Any, starts: Any, packed_size: int) -> Sparse | None:
    """Unpack a matrix of compressed sparse columns. Return None if it is not square."""
    if shape[0] != shape[1]:
        return None
    parts = {"format": "csc", "shape": shape, "data": values, "indices": rows, "indptr": starts}
    return sparse_cells({name: np.asarray(part) for name, part in parts.items()}, packed_size)


class _UnpackedSize:
    """A running total of the memory that a file will take, which fails at the limit."""

    def __init__(self, packed_size: int) -> None:
        self._packed_size = packed_size
        self._total = 0

    def add(self, n_bytes: int) -> None:
        self._total += n_bytes
        limits.check_unpacked_size(self._total, self._packed_size)


class _Element(NamedTuple):
    """A data element of version 5."""

    type: int
    content: memoryview


def _read_version_5(file: File) -> dict[str, Any]:
    scipy_io = file.library("scipy.io", "reading a MATLAB file")
    with parsing("MATLAB file"), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # They concern variables that are not matrices.
        _check_version_5(file.data, _UnpackedSize(file.packed_size))
        return dict(scipy_io.loadmat(io.BytesIO(file.data), simplify_cells=True))


def _check_version_5(data: bytes, size: _UnpackedSize) -> None:
    """Check the size and the structure of every variable before SciPy sees the file.

    SciPy allocates whatever is declared, and crashes on an element of the wrong type.
    """
    byte_order = "<" if data[_HEADER_BYTES - 2 : _HEADER_BYTES] == b"IM" else ">"
    for type_, content in _elements(memoryview(data)[_HEADER_BYTES:], byte_order):
        if type_ == _COMPRESSED:
            content = next(_elements(_inflate(content, size), byte_order)).content
        _check_array(content, byte_order, size)


def _inflate(compressed: memoryview, size: _UnpackedSize) -> memoryview:
    inflater, inflated = zlib.decompressobj(), io.BytesIO()
    for start in range(0, len(compressed), _CHUNK_BYTES):
        size.add(inflated.write(inflater.decompress(compressed[start : start + _CHUNK_BYTES])))
    return inflated.getbuffer()


def _check_array(content: memoryview, byte_order: str, size: _UnpackedSize) -> None:
    """Check one array, and the arrays inside it if it is a cell array or a structure."""
    parts = list(_elements(content, byte_order))
    if not parts:
        return
    flags = struct.unpack_from(f"{byte_order}I", parts[0].content)[0]
    array_class, dimensions = flags & 0xFF, parts[1]
    if dimensions.type == _INT32 and array_class != _SPARSE_CLASS:
        # Each cell that is declared beyond the bytes that are there still takes 8 bytes of memory.
        cells = abs(math.prod(np.frombuffer(dimensions.content, f"{byte_order}i4").tolist()))
        size.add(8 * max(0, cells - len(content)))
    if array_class in _NUMBER_AND_TEXT_CLASSES:
        # Flags, dimensions, name and values; two of indices if sparse; imaginary parts if complex.
        needed = (6 if array_class == _SPARSE_CLASS else 4) + bool(flags & _COMPLEX_FLAG)
        if len(parts) < needed or any(part.type not in _NUMBER_AND_TEXT_TYPES for part in parts):
            raise ValueError("an array lacks its numbers")
    for part in parts:
        if part.type == _ARRAY:
            _check_array(part.content, byte_order, size)


def _elements(data: memoryview, byte_order: str) -> Iterator[_Element]:
    """Split data into elements. Each starts with a tag of 8 bytes: its type and its length."""
    while len(data) >= 8:
        type_, length = struct.unpack_from(f"{byte_order}II", data)
        padding = 0 if type_ == _COMPRESSED else -length % 8
        start, end = 8, 8 + length + padding
        if type_ >> 16:  # In the short form, the tag holds the length and up to four bytes too.
            type_, length, start, end = type_ & 0xFFFF, type_ >> 16, 4, 8
        if start + length > min(end, len(data)):
            raise ValueError("an element is cut short")
        yield _Element(type_, data[start : start + length])
        data = data[end:]


def _read_hdf5(file: File) -> dict[str, Any]:
    """Load the variables of a version 7.3 file, in the form that SciPy gives for version 5."""
    h5py = file.library("h5py", "reading a MATLAB 7.3 file")
    size = _UnpackedSize(file.packed_size)

    def load(node: Any, depth: int) -> Any:
        is_group = isinstance(node, h5py.Group)
        size.add(_NODE_BYTES + (0 if is_group else node.nbytes))
        if depth > _MAX_DEPTH or "MATLAB_empty" in node.attrs:
            return None
        return load_group(node, depth) if is_group else load_dataset(node, depth)

    def load_group(group: Any, depth: int) -> Any:
        """Load a structure or a sparse matrix."""
        # Only hard links are followed, because the other kinds may lead out of the file.
        keys = [key for key in group if isinstance(group.get(key, getlink=True), h5py.HardLink)]
        parts = {key: load(group[key], depth + 1) for key in keys if not key.startswith("#")}
        if "MATLAB_sparse" not in group.attrs:
            return parts
        # The attribute is the number of rows. A matrix of zeros has no "data" and no "ir".
        shape = int(group.attrs["MATLAB_sparse"]), len(parts["jc"]) - 1
        values, rows = (parts.get(key, np.empty(0, np.int64)) for key in ("data", "ir"))
        return _square_csc(shape, values, rows, parts["jc"], file.packed_size)

    def load_dataset(dataset: Any, depth: int) -> Any:
        """Load a cell array, text or numbers."""
        if dataset.external or dataset.is_virtual:  # Its data lies in other files.
            return None
        array = np.asarray(dataset[()]).T  # MATLAB stores columns first.
        if h5py.check_ref_dtype(dataset.dtype):
            return [load(dataset.file[reference], depth + 1) for reference in array.ravel()]
        if dataset.attrs.get("MATLAB_class") in (b"char", "char"):
            texts = ["".join(map(chr, row)) for row in np.atleast_2d(array).tolist()]
            return texts[0] if len(texts) == 1 else texts
        return array

    with parsing("MATLAB file"), h5py.File(io.BytesIO(file.data), "r") as root:
        return dict(load(root, 0))
