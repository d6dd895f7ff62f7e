"""Read NumPy's .npy and .npz files, and SciPy's sparse .npz. Nothing is unpickled."""

import io
import math

import numpy as np

from ..._core.remarks import shown
from ..edges.matrix import Matrix
from ..options import ReadOptions
from ..report import Report
from .arrays import array_networks, sparse_cells
from .networks import Networks
from .reader import File, parsing

_NPY_MAGIC = b"\x93NUMPY"
# scipy.sparse.save_npz writes these arrays for every layout.
_SPARSE_ARRAYS = {"format", "shape", "data"}


def is_numpy(file: File) -> bool:
    """Whether the file is one .npy array, or an archive of nothing else."""
    contents = _npy_contents(file).values()
    return bool(contents) and all(data.startswith(_NPY_MAGIC) for data in contents)


def read_numpy(file: File, options: ReadOptions, report: Report) -> Matrix | Networks:
    contents = _npy_contents(file)
    parsed = {name.removesuffix(".npy"): _parse_npy(data) for name, data in contents.items()}
    arrays = {name: array for name, array in parsed.items() if array is not None}
    if not arrays:
        raise ValueError("the file holds pickled objects, which are never loaded")
    for name in parsed.keys() - arrays.keys():
        report.note(f"{shown(name)} holds pickled objects, which are never loaded")
    if arrays.keys() >= _SPARSE_ARRAYS:
        return Matrix(sparse_cells(arrays, sum(map(len, contents.values()))))
    return array_networks(arrays, "arrays")


def _npy_contents(file: File) -> dict[str, bytes]:
    """The bytes of each array by name. The one array of a .npy file has an empty name."""
    return {"": file.data} if file.data.startswith(_NPY_MAGIC) else file.members or {}


def _parse_npy(data: bytes) -> np.ndarray | None:
    """View the bytes of a .npy file as an array. Return None if it holds pickled objects."""
    # numpy.load would allocate whatever the header declares before it looked at the data.
    stream = io.BytesIO(data)
    npy = np.lib.format
    with parsing(".npy header"):
        is_first_version = npy.read_magic(stream) == (1, 0)
        read_header = npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
        shape, is_fortran, dtype = read_header(stream)
    if dtype.hasobject:
        return None
    count, available = math.prod(shape), len(data) - stream.tell()
    if min(shape, default=0) < 0 or not dtype.itemsize or count * dtype.itemsize > available:
        raise ValueError(f"the .npy header declares shape {shape}, but {available:,} bytes follow")
    array = np.frombuffer(data, dtype, count, stream.tell())
    return array.reshape(shape, order="F" if is_fortran else "C")
