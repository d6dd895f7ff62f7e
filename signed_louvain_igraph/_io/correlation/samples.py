"""Check a table or an array of samples, and convert it to an array of floats."""

import os
import sys
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ..._core.by_name import is_series
from ..._core.checks import about
from ..._core.types import Floats

# Any two samples correlate perfectly, or not at all.
LEAST_SAMPLES = 3


def read_samples(samples: Any, names: Iterable[Any] | None) -> tuple[Floats, list[Any] | None]:
    """A new array with a row for each variable and NaN for a missing value, and their names."""
    if isinstance(samples, str | bytes | os.PathLike):
        raise TypeError("samples must be an array or a table, got a path; read the file first")
    own_names, columns = _columns(samples)
    names = own_names if names is None else names
    names = None if names is None else _check_names(names, len(columns))
    shown = range(len(columns)) if names is None else names
    rows = [_numbers(column, name) for column, name in zip(columns, shown, strict=True)]
    if len({len(row) for row in rows}) > 1:
        raise ValueError("the variables must all have the same number of samples")
    if not rows or len(rows[0]) < LEAST_SAMPLES:
        raise ValueError(
            f"a correlation needs variables with at least {LEAST_SAMPLES} samples (rows), got "
            f"{len(rows)} with {len(rows[0]) if rows else 0}"
        )
    return np.array(rows), names


def _check_names(given: Iterable[Any], count: int) -> list[Any]:
    """The names as a list, which must have a different one for each of `count` variables."""
    if isinstance(given, str):
        raise TypeError(about("names", f"must be a sequence, got {given!r:.60}"))
    names = list(given)
    if len(names) != count:
        problem = f"has length {len(names)}, but there are {count} variables"
        raise ValueError(about("names", problem))
    if len(set(names)) < len(names):
        repeated = Counter(names).most_common(1)[0][0]
        raise ValueError(f"more than one variable has the name {repeated!r}")
    return names


def _columns(samples: Any) -> tuple[list[Any] | None, Any]:
    """The names of a table's columns, or None for an array; and the columns."""
    if isinstance(samples, Mapping) and any(map(is_series, samples.values())):
        # Series are matched by their index.
        samples = sys.modules["pandas"].DataFrame(dict(samples))
    if isinstance(samples, Mapping) or (hasattr(samples, "iloc") and samples.ndim == 2):
        items = list(samples.items())
        return [name for name, _ in items], [column for _, column in items]
    if hasattr(samples, "column_names"):  # Arrow
        return list(samples.column_names), [column.to_pylist() for column in samples.columns]
    if hasattr(samples, "get_columns"):  # polars
        return list(samples.columns), samples.get_columns()
    if hasattr(samples, "toarray"):
        samples = samples.toarray()
    array = samples if np.ma.isMaskedArray(samples) else np.asarray(samples, _dtype_for(samples))
    if array.ndim != 2:
        raise ValueError(
            "samples must have a row for each sample and a column for each variable, got "
            f"{type(samples).__name__} of shape {array.shape}"
        )
    return None, array.T


def _dtype_for(samples: Any) -> Any:
    """Ask for objects from a list, or NumPy would make all its numbers text if one cell is text."""
    return object if isinstance(samples, list | tuple) else None


def _numbers(column: Any, name: Any) -> Floats:
    """One variable as floats, with NaN for a missing value. `name` is for the errors."""
    values = np.asarray(column, _dtype_for(column))
    if values.ndim != 1:
        raise ValueError(f"variable {name!r} must be a sequence of numbers")
    if values.dtype.kind in "biuf":
        numbers = values.astype(float)
    elif values.dtype.kind == "O":
        numbers = np.array([_number(value, name) for value in values], float)
    else:
        raise ValueError(_not_numeric(name, f"values of type {values.dtype}"))
    if np.ma.is_masked(column):
        numbers[np.ma.getmaskarray(column)] = np.nan
    if np.isinf(numbers).any():
        raise ValueError(f"variable {name!r} is infinite in row {np.isinf(numbers).argmax()}")
    return numbers


def _number(value: Any, name: Any) -> float:
    if value is None or value is getattr(sys.modules.get("pandas"), "NA", None):
        return np.nan
    try:
        if not isinstance(value, str | bytes):
            return float(value)
    except (TypeError, ValueError, OverflowError):
        pass
    raise ValueError(_not_numeric(name, f"{value!r:.60}"))


def _not_numeric(name: Any, held: str) -> str:
    return (
        f"variable {name!r} holds {held}, but must hold numbers; leave it out, make it the "
        "table's index, or map its words to numbers"
    )
