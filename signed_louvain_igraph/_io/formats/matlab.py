"""Read MATLAB's .mat files: find the arrays in their variables, and name them as MATLAB does."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..options import ReadOptions
from ..report import Report
from .arrays import array_networks
from .matlab_hdf5 import read_hdf5
from .matlab_version_5 import read_version_5
from .networks import Networks
from .reader import File


def is_matlab(file: File) -> bool:
    return file.members is None and bool(re.match(rb"MATLAB \d\.\d MAT", file.data))


def read_matlab(file: File, options: ReadOptions, report: Report) -> Networks:
    """Offer every matrix, also inside structures and cells, by a name such as ``Problem.A``."""
    is_hdf5 = file.data[512:516] == b"\x89HDF"
    variables = read_hdf5(file) if is_hdf5 else read_version_5(file)
    arrays = dict(_named_arrays("", variables))
    return array_networks(arrays, "variables", report, prefer_last=True)


def _named_arrays(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    """Yield each array within a value, under the name that MATLAB would use to index it.

    matlab_values.py lists the forms that a value may have.
    """
    if isinstance(value, list):
        if (joined := _join_cells(value)) is not None:
            yield name, joined
        else:
            for number, item in enumerate(value, 1):
                yield from _named_arrays(f"{name}{{{number}}}", item)
    elif isinstance(value, dict):
        for key, item in value.items():
            yield from _named_arrays(f"{name}.{key}" if name else key, item)
    elif isinstance(value, np.ndarray):
        # Axes of length 1 are dropped, since MATLAB gives even a scalar two of them.
        is_stack_of_one = value.ndim == 3 and value.shape[1] == value.shape[2] > len(value) == 1
        yield name, value if is_stack_of_one else value.squeeze()
    elif value is not None and not isinstance(value, str):
        yield name, value


def _join_cells(cells: list[Any]) -> np.ndarray | None:
    """Join a cell array of texts, or of matrices of one shape, into one array. Otherwise None."""
    if all(isinstance(cell, str) for cell in cells):
        return np.array(cells)
    if not all(isinstance(cell, np.ndarray) and cell.dtype.kind in "biuf" for cell in cells):
        return None
    matrices = [cell.squeeze() for cell in cells]
    if matrices[0].ndim != 2 or len({matrix.shape for matrix in matrices}) > 1:
        return None
    return np.stack(matrices, axis=2)
