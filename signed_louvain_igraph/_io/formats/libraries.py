"""Convert the tables of pandas, polars, Arrow and NumPy, and lists of rows, to a Frame.

Columns of numbers stay NumPy arrays. Any other column becomes a `Column`, with "" for a missing
cell.
"""

import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..._core.remarks import shown
from ..cells.parsing import Column, column_of
from ..detect.frames import Cells, Frame
from ..options import ReadOptions
from ..report import Report
from .reader import parsing


def is_instance(data: object, module: str, *names: str) -> bool:
    """Whether the object is of one of a library's classes, without importing that library.

    If nobody has imported the library, the object cannot come from it.
    """
    return any(isinstance(data, getattr(sys.modules.get(module), name, ())) for name in names)


def attribute_columns(records: Iterable[dict[Any, Any]]) -> dict[str, list[Any]]:
    """Turn networkx's dict for each node or edge into a list for each attribute, None if absent."""
    records = list(records)
    keys = dict.fromkeys(key for record in records for key in record)
    return {str(key): [record.get(key) for record in records] for key in keys}


def edges_weighing_one(
    records: list[dict[Any, Any]], options: ReadOptions, report: Report
) -> list[int]:
    """The edges that lack ``weight`` while others have it, and so count 1, with a notice."""
    unweighted = [edge for edge, record in enumerate(records) if "weight" not in record]
    if not 0 < len(unweighted) < len(records) or options.drop_missing or options.signs is not None:
        return []
    report.note(f"{len(unweighted):,} edges have no 'weight', and count 1 as in networkx")
    return unweighted


def as_frame(data: Any) -> Frame | None:
    """Convert a library's table to a Frame. Return None if the object is not a table."""
    if is_instance(data, "pandas", "Series") and data.index.nlevels > 1:
        data = data.to_frame("weight" if data.name is None else data.name)
    if is_instance(data, "pandas", "DataFrame"):
        return _frame_of_pandas(data)
    if is_instance(data, "polars", "LazyFrame"):
        data = data.collect()
    if is_instance(data, "polars", "DataFrame"):
        return Frame(data.columns, list(map(_polars_cells, data.get_columns())), data.height)
    if is_instance(data, "pyarrow", "Table", "RecordBatch"):
        return frame_of_arrow(data)
    if isinstance(data, np.ndarray) and data.dtype.names and data.ndim == 1:
        names = list(data.dtype.names)
        return Frame(names, [_list_cells(data[name].tolist()) for name in names], len(data))
    return None


def frame_of_rows(rows: Sequence[Any]) -> Frame:
    """Convert rows such as ``(a, b, sign)``, networkx's ``(a, b, {"sign": -1})``, or dicts."""
    records = list(map(_cells_by_label, rows))
    labels = list(dict.fromkeys(label for record in records for label in record))
    columns: list[Cells] = [
        _list_cells([record.get(label) for record in records]) for label in labels
    ]
    frame = Frame(labels, columns, len(rows))
    # Plain tuples have no labels, so an integer that selects a column is a position from 1.
    return frame if any(frame.names) else replace(frame, labels=[""] * len(labels))


def _cells_by_label(row: Any) -> Mapping[Any, Any]:
    if isinstance(row, Mapping):
        return row
    if hasattr(row, "_asdict"):
        return dict(row._asdict())
    if len(row) == 3 and isinstance(row[2], Mapping):
        return {**row[2], "source": row[0], "target": row[1]}
    return dict(enumerate(row))


def _list_cells(values: list[Any]) -> Column:
    """A column of Python objects, in which None and NaN are missing."""
    return column_of(
        [
            "" if value is None or (isinstance(value, float) and np.isnan(value)) else value
            for value in values
        ]
    )


def _frame_of_pandas(table: Any) -> Frame:
    labels, index = _pandas_labels(table), table.index
    levels = []
    only_counts_rows = index.names == [None] and np.array_equal(index, np.arange(len(table)))
    if not only_counts_rows:
        levels = [
            ("" if name is None else str(name), _pandas_cells(index.get_level_values(level)))
            for level, name in enumerate(index.names)
        ]
    # Numbers of one type are one array already, so a large matrix need not be copied.
    dtypes = set(table.dtypes)
    if len(dtypes) == 1 and _is_numpy_number(dtypes.pop()):
        block = table.to_numpy()
        columns = list(block.T)
    else:
        block = None
        columns = [_pandas_cells(series) for _, series in table.items()]
    return Frame(
        labels,
        columns,
        len(table),
        levels,
        block,
        lambda row: f"row {shown(index[row : row + 1].tolist()[0])}",
    )


def _pandas_labels(table: Any) -> list[Any]:
    """The column labels. Several levels are joined, unless they repeat the rows' as a matrix's do.

    ``groupby(...).agg({"weight": ["sum"]})`` puts the function below the column's name. That column
    is labelled "weight", or "weight (sum)" if other columns have the same name.
    """
    labels: list[Any] = table.columns.tolist()
    if table.columns.nlevels == 1 or set(labels) == set(table.index[: len(labels) + 1].tolist()):
        return labels
    tops = [label[0] for label in labels]
    return [
        top if tops.count(top) == 1 else f"{top} ({' '.join(map(str, rest))})"
        for top, *rest in labels
    ]


def _is_numpy_number(dtype: Any) -> bool:
    """Whether the type is one of NumPy's own booleans, integers or floats."""
    return isinstance(dtype, np.dtype) and dtype.kind in "biuf"


def _pandas_cells(series: Any) -> Cells:
    # Nullable types name their NumPy type `numpy_dtype`, and sparse ones `subtype`.
    dtype = getattr(series.dtype, "numpy_dtype", getattr(series.dtype, "subtype", series.dtype))
    if _is_numpy_number(dtype) and (dtype.kind == "f" or not series.isna().any()):
        missing_as_nan = {"na_value": np.nan} if dtype.kind == "f" else {}
        return np.asarray(series.to_numpy(dtype, **missing_as_nan))
    try:
        codes, distinct = series.factorize()
    except TypeError:  # Its cells are lists or the like.
        return _list_cells(series.tolist())
    values = distinct.tolist()
    if (codes < 0).any():  # pandas gives a missing cell the code -1.
        codes = np.where(codes < 0, len(values), codes)
        values.append("")
    return Column(values, codes)


def _polars_cells(series: Any) -> Cells:
    if series.dtype.is_float() or (series.dtype.is_integer() and not series.null_count()):
        return np.asarray(series.to_numpy())
    return _list_cells(series.to_list())


def frame_of_arrow(table: Any) -> Frame:
    """Convert an Arrow table. The index that pandas stored in it labels the rows again."""
    with parsing("table's metadata"):
        metadata, names = table.schema.pandas_metadata, table.schema.names
    # pandas lists each level as the name of a column, or else describes a RangeIndex.
    stored = metadata.get("index_columns") if isinstance(metadata, dict) else None
    stored = stored if isinstance(stored, list) else []
    labels, columns, levels = [], [], []
    for name, cells in zip(names, map(_arrow_cells, table.columns), strict=True):
        if name in stored:
            # pandas stores an index without a name as __index_level_0__.
            levels.append(("" if name.startswith("__") else name, cells))
        else:
            labels.append(name)
            columns.append(cells)
    if len(stored) == 1 and isinstance(stored[0], dict):
        levels = _range_levels(stored[0], table.num_rows)
    return Frame(labels, columns, table.num_rows, levels)


def _range_levels(description: dict[str, Any], height: int) -> list[tuple[str, Cells]]:
    """Restore a RangeIndex as one level, or as none if it only counts the rows or does not fit."""
    bounds: list[Any] = [description.get(key) for key in ("start", "stop", "step")]
    if not all(type(bound) is int and abs(bound) < 2**62 for bound in bounds) or not bounds[2]:
        return []
    labels, name = range(*bounds), description.get("name")
    # A table keeps its metadata when it is filtered or sliced.
    if len(labels) != height or (name is None and labels == range(height)):
        return []
    return [("" if name is None else str(name), labels.start + labels.step * np.arange(height))]


def _arrow_cells(column: Any) -> Cells:
    types = sys.modules["pyarrow"].types
    if types.is_floating(column.type) or (types.is_integer(column.type) and not column.null_count):
        return np.asarray(column.to_numpy(zero_copy_only=False))
    if not types.is_dictionary(column.type):
        return _list_cells(_arrow_values(column))
    # A dictionary column has values and codes already. Only the values that occur are kept.
    column = column.combine_chunks() if hasattr(column, "chunks") else column
    values = [*_arrow_values(column.dictionary), ""]
    codes = column.indices.cast("int64").fill_null(len(values) - 1).to_numpy()
    used, codes = np.unique(codes, return_inverse=True)
    return Column([values[code] for code in used.tolist()], codes)


def _arrow_values(column: Any) -> list[Any]:
    """The cells as Python objects, which fails for some, such as a date after the year 9999."""
    with parsing("table"):
        return list(column.to_pylist())
