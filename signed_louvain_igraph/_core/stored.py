"""Helps to pickle state as plain Python values under a version number, without NumPy's types."""

import importlib
import sys
from typing import Any, ClassVar

import numpy as np
from numpy.typing import DTypeLike


def to_bytes(values: np.ndarray) -> bytes:
    """The values in little-endian order. A pickled array would name NumPy's private modules."""
    return values.astype(values.dtype.newbyteorder("<"), copy=False).tobytes()


def from_bytes(data: bytes, dtype: DTypeLike) -> Any:
    """A new flat array of what `to_bytes` gave."""
    return np.frombuffer(data, np.dtype(dtype).newbyteorder("<")).astype(dtype)


def check_version(what: str, state: dict[str, Any], newest: int) -> None:
    """Refuse a state whose format this release does not know."""
    if state.get("version") not in range(1, newest + 1):
        raise ValueError(
            f"this {what} was stored in format {state.get('version')!r}, and this release reads "
            f"formats up to {newest}; upgrade signed_louvain_igraph"
        )


class StoredResult:
    """The base of a frozen dataclass whose fields are arrays, numbers, text or partitions.

    A field that a later release adds needs a default, which older pickles then get.
    """

    _FORMAT_VERSION: ClassVar[int] = 1

    def __getstate__(self) -> dict[str, Any]:
        arrays, values = {}, {}
        for name, value in vars(self).items():
            if isinstance(value, np.ndarray):
                arrays[name] = value.dtype.name, value.shape, to_bytes(value)
            else:
                values[name] = value.item() if isinstance(value, np.generic) else value
        return {"version": self._FORMAT_VERSION, "arrays": arrays, "values": values}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "version" not in state:  # Release 0.1.0 stored the fields as they were.
            vars(self).update(state)
            return
        check_version(type(self).__name__, state, self._FORMAT_VERSION)
        vars(self).update(state["values"])
        for name, (dtype, shape, data) in state["arrays"].items():
            vars(self)[name] = from_bytes(data, dtype).reshape(shape)


# Results of 0.1.0 that were stored under NumPy 2 name these, which NumPy has only since 1.26.1.
if np.lib.NumpyVersion(np.__version__) < "1.26.1":
    for _name in ("multiarray", "numeric"):
        sys.modules.setdefault(
            f"numpy._core.{_name}", importlib.import_module(f"numpy.core.{_name}")
        )
