"""Check a table or an array of samples, and convert it to an array of floats."""

import os
import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..._core.by_name import is_series
from ..._core.checks import about
from ..._core.messages import Keyword, Message
from ..._core.remarks import most_repeated
from ..._core.types import Floats
from ..cells.missing_codes import cells_without_codes, numbers_without_codes
from ..options import ReadOptions
from ..report import Report

# Any two samples correlate perfectly, or not at all.
LEAST_SAMPLES = 3


class Measurements(NamedTuple):
    """A table to correlate, with a row of `values` for each variable, which becomes a vertex."""

    values: Floats  # NaN where a value is missing
    variables: list[Any] | None  # their names, if they have any
    samples: list[Any] | None
    vertices: str  # what the variables are in the user's table: "columns" or "rows"

    def turned(self) -> "Measurements":
        """The same table, with its samples as the variables."""
        other = "rows" if self.vertices == "columns" else "columns"
        return Measurements(self.values.T, self.samples, self.variables, other)


def read_samples(
    samples: Any, names: Iterable[Any] | None, options: ReadOptions, report: Report
) -> Measurements:
    """Convert the columns that the options leave to a new array. `names` names all columns."""
    if isinstance(samples, str | bytes | os.PathLike):
        raise TypeError("samples must be an array or a table, got a path; read the file first")
    own_names, columns = _columns(samples)
    names = own_names if names is None else _check_names(names, len(columns))
    labels = list(range(len(columns))) if names is None else names
    kept = options.column_choice.kept([""] * len(columns) if names is None else names, report)
    report.ignored_columns = [str(labels[i]) for i in sorted(set(range(len(labels))) - set(kept))]
    rows = [_numbers(columns[index], labels[index], options.missing_values) for index in kept]
    if len({len(row) for row in rows}) > 1:
        raise ValueError("the variables must all have the same number of samples")
    # Variables without names are known by their indices in the whole table.
    is_named = names is not None or options.column_choice
    index = samples.index.tolist() if hasattr(samples, "iloc") else None
    variables = [labels[index] for index in kept] if is_named else None
    return Measurements(np.array(rows, ndmin=2)[: len(rows)], variables, index, "columns")


def check_measurements(table: Measurements) -> None:
    """Fail unless there are enough samples, and the variables' names tell them apart."""
    count, length = table.values.shape
    if not count or length < LEAST_SAMPLES:
        raise ValueError(
            f"a correlation needs variables with at least {LEAST_SAMPLES} samples "
            f"({table.turned().vertices}), got {count} with {length}"
        )
    if table.variables is not None and len(set(table.variables)) < count:
        raise ValueError(f"more than one variable has the name {most_repeated(table.variables)!r}")


def _check_names(given: Iterable[Any], count: int) -> list[Any]:
    """The names as a list, which must have one for each of `count` variables."""
    if isinstance(given, str):
        raise TypeError(about("names", f"must be a sequence, got {given!r:.60}"))
    names = list(given)
    if len(names) != count:
        problem = f"has length {len(names)}, but there are {count} variables"
        raise ValueError(about("names", problem))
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
        # pandas stores its index as further columns.
        index = (samples.schema.pandas_metadata or {}).get("index_columns", [])
        own = [i for i, name in enumerate(samples.column_names) if name not in index]
        return [samples.column_names[i] for i in own], [samples.column(i).to_pylist() for i in own]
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


def _numbers(column: Any, name: Any, codes: Sequence[Any] | None) -> Floats:
    """One variable as floats, with NaN for a missing value. `name` is for the errors."""
    values = np.asarray(column, _dtype_for(column))
    if values.ndim != 1:
        raise ValueError(f"variable {name!r} must be a sequence of numbers")
    if values.dtype.kind in "biuf":
        numbers = numbers_without_codes(values, codes).astype(float)
    elif values.dtype.kind == "O":
        cells = cells_without_codes(values.tolist(), codes) if codes else values
        is_code = [isinstance(cell, str) and not cell and bool(codes) for cell in cells]
        numbers = np.array([_number(it, name) for it in np.where(is_code, np.nan, values)], float)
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
    cause = f"variable {name!r} holds {held}, but must hold numbers; leave it out with "
    others = ", make it the table's index, or map its words to numbers"
    return Message(cause, Keyword("drop_columns"), others)
