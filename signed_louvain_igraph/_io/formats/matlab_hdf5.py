"""Load the variables of a .mat file of version 7.3, which is HDF5, through h5py."""

import io
from typing import Any

import numpy as np

from .arrays import read_or_pass_over
from .matlab_values import UnpackedSize, object_value, sparse_value
from .reader import File, damage_error, parsing

# What is nested deeper than this is left out, because references may run in a circle.
_MAX_DEPTH = 8
# Each group or dataset counts as this many bytes beside its data, which limits their number.
_NODE_BYTES = 1000
_WHAT = "MATLAB file"


def read_hdf5(file: File) -> dict[str, Any]:
    """Load each variable, in the form that matlab_values.py describes."""
    h5py = file.library("h5py", "reading a MATLAB 7.3 file")
    loader = _Loader(h5py, file.packed_size)
    with parsing(_WHAT):
        root = h5py.File(io.BytesIO(file.data), "r")
    with root:
        return {name: read_or_pass_over(loader.load, root, name, 1) for name in loader.names(root)}


class _Loader:
    """Loads the groups and the datasets of one file, within the limit on its size."""

    def __init__(self, h5py: Any, packed_size: int) -> None:
        self._h5py = h5py
        self._packed_size = packed_size
        self._size = UnpackedSize(packed_size)

    def names(self, group: Any) -> list[str]:
        """The names of the variables or the fields in a group, without MATLAB's own like #refs#."""
        with parsing(_WHAT):
            links = {name: group.get(name, getlink=True) for name in group}
        # Only hard links are followed, because the other kinds may lead out of the file.
        hard = [name for name, link in links.items() if isinstance(link, self._h5py.HardLink)]
        return [name for name in hard if isinstance(name, str) and not name.startswith(("#", "__"))]

    def load(self, parent: Any, key: Any, depth: int) -> Any:
        """Load the node that a name or a reference leads to."""
        with parsing(_WHAT):
            node = parent[key]
            is_dataset = isinstance(node, self._h5py.Dataset)
            n_bytes = node.nbytes if is_dataset else 0
            is_empty = "MATLAB_empty" in node.attrs
        self._size.add(_NODE_BYTES + n_bytes)
        if depth > _MAX_DEPTH or is_empty:
            return None
        if is_dataset:
            return self._load_dataset(node, depth)
        return self._load_group(node, depth) if isinstance(node, self._h5py.Group) else None

    def _load_group(self, group: Any, depth: int) -> Any:
        """Load a structure or a sparse matrix."""
        if _class_name(group) == "function_handle":
            return None
        parts = {name: self.load(group, name, depth + 1) for name in self.names(group)}
        with parsing(_WHAT):
            n_rows = group.attrs.get("MATLAB_sparse")
        if n_rows is None or depth == _MAX_DEPTH:
            return parts
        # A matrix of zeros has no "data" and no "ir".
        nothing = np.empty(0, np.int64)
        values, rows, starts = (parts.get(name, nothing) for name in ("data", "ir", "jc"))
        n_rows = np.asarray(n_rows)
        has_arrays = all(isinstance(part, np.ndarray) for part in (values, rows, starts))
        has_size = n_rows.size == 1 and n_rows.dtype.kind in "iuf" and np.isfinite(n_rows).all()
        if not has_arrays or not has_size or not starts.size:
            raise damage_error(_WHAT, "a sparse matrix lacks its size or its indices")
        shape = int(n_rows.item()), starts.size - 1
        return sparse_value(shape, values, rows, starts, self._packed_size)

    def _load_dataset(self, dataset: Any, depth: int) -> Any:
        """Load a cell array, an object, text or numbers."""
        with parsing(_WHAT):
            if dataset.external or dataset.is_virtual:  # Its data lies in other files.
                return None
            stored, root = dataset[()], dataset.file
            has_references = self._h5py.check_ref_dtype(dataset.dtype)
            is_object = "MATLAB_object_decode" in dataset.attrs
        class_name = _class_name(dataset)
        if is_object or class_name == "string":
            return object_value(class_name)
        array = np.asarray(stored).T  # MATLAB stores columns first.
        if has_references:
            return [self.load(root, reference, depth + 1) for reference in array.ravel("F")]
        return _texts(array) if class_name == "char" else array


def _class_name(node: Any) -> str:
    with parsing(_WHAT):
        name = node.attrs.get("MATLAB_class", "")
    return name.decode("latin-1") if isinstance(name, bytes) else str(name)


def _texts(units: np.ndarray) -> str | list[str] | None:
    """Decode each row of an array of characters. Return None if it is no such array."""
    if units.ndim > 2 or units.dtype.kind not in "iu":
        return None
    # MATLAB stores UTF-16. Other writers store whole code points, in 32 bits.
    dtype, encoding = ("<u4", "utf-32-le") if units.itemsize > 2 else ("<u2", "utf-16-le")
    rows = np.atleast_2d(units).astype(dtype)
    texts = [row.tobytes().decode(encoding, "replace") for row in rows]
    return texts[0] if len(texts) == 1 else texts
