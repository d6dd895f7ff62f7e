"""Read NumPy's .npy and .npz files, and SciPy's sparse .npz. Nothing is unpickled."""

import io
import math
import sys

import numpy as np

from ..edges.matrix import Matrix
from ..options import ReadOptions
from ..report import Report
from .arrays import Unreadable, array_networks, read_or_pass_over
from .networks import Networks
from .reader import File, damage_error, parsing
from .sparse_layouts import sparse_cells

_NPY_MAGIC = b"\x93NUMPY"
# scipy.sparse.save_npz writes these arrays for every layout.
_SPARSE_ARRAYS = {"format", "shape", "data"}


def is_numpy(file: File) -> bool:
    """Whether the file is one .npy array, or an archive of nothing else."""
    contents = _npy_contents(file).values()
    return bool(contents) and all(data.startswith(_NPY_MAGIC) for data in contents)


def read_numpy(file: File, options: ReadOptions, report: Report) -> Matrix | Networks:
    contents = _npy_contents(file)
    arrays = {
        name.removesuffix(".npy"): read_or_pass_over(_parse_npy, data)
        for name, data in contents.items()
    }
    readable = {name: array for name, array in arrays.items() if isinstance(array, np.ndarray)}
    if readable.keys() >= _SPARSE_ARRAYS:
        return Matrix(sparse_cells(readable, sum(map(len, contents.values()))))
    return array_networks(arrays, "arrays", report)


def _npy_contents(file: File) -> dict[str, bytes]:
    """The bytes of each array by name. The one array of a .npy file has an empty name."""
    return {"": file.data} if file.data.startswith(_NPY_MAGIC) else file.members or {}


def _parse_npy(data: bytes) -> np.ndarray | Unreadable:
    """View the bytes of a .npy file as an array."""
    # numpy.load would allocate whatever the header declares before it looked at the data.
    stream = io.BytesIO(data)
    npy = np.lib.format
    with parsing(".npy header"):
        is_first_version = npy.read_magic(stream) == (1, 0)
        read_header = npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
        shape, is_fortran, dtype = read_header(stream)
    if dtype.hasobject:
        return Unreadable("holds pickled objects, which are never loaded")
    count, available = math.prod(shape), len(data) - stream.tell()
    if min(shape, default=0) < 0 or not dtype.itemsize or count * dtype.itemsize > available:
        raise ValueError(f"the .npy header declares shape {shape}, but {available:,} bytes follow")
    try:
        array = np.ndarray(shape, dtype, data, stream.tell(), order="F" if is_fortran else "C")
    except (ValueError, TypeError) as error:  # As for more axes than NumPy allows.
        raise damage_error(".npy header", str(error)) from error
    if array.dtype.kind == "U":
        code_points = np.frombuffer(array.tobytes(), f"{array.dtype.byteorder}u4")
        if code_points.max(initial=0) > sys.maxunicode:
            raise damage_error(".npy file", "its text is not Unicode")
    return array
