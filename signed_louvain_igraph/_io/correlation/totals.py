"""Leave out a row or a column that is the sum of others, as spreadsheets often have."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..._core.messages import Keyword
from ..._core.remarks import advice, shown
from ..._core.types import Floats
from ..report import Report
from .samples import Measurements

_TOTAL = re.compile(
    r"(?i)((grand|row|column)[ _]?)?(totals?|sums?|all|overall|mean|average)([ _]score)?:?"
)
# A total that was rounded, or that sums rounded numbers, may be off by this share of their sizes.
_ROUNDING = 0.005
# Means are rounded more coarsely: by up to this share of their own standard deviation.
_ROUNDING_OF_MEANS = 0.25


def without_totals(table: Measurements, keeps_columns: bool, report: Report) -> Measurements:
    """The table without its totals. `keeps_columns` says that the user has chosen the columns."""
    for are_vertices in (True, False):
        names, noun = table.variables, table.vertices
        # Vertices without names are known by their positions, which must not shift.
        is_fixed = (noun == "columns" and keeps_columns) or (are_vertices and names is None)
        while not is_fixed and (index := _find_total(table.values, names)) is not None:
            label = f"at position {index + 1}" if names is None else f"named {shown(names[index])}"
            cause = f"the {noun[:-1]} {label} is a total of others, and was left out"
            if noun == "columns":
                report.ignored_columns += [str(names[index])] if names else []
                cause = advice(cause, Keyword("columns", "1-"), to="use every column")
            report.note(cause)
            names = names and [*names[:index], *names[index + 1 :]]
            table = table._replace(values=np.delete(table.values, index, axis=0), variables=names)
        table = table.turned()
    return table


def _find_total(lines: Floats, names: Sequence[Any] | None) -> int | None:
    """The index of a line that sums the others: one that is called a total, or the last."""
    for index, name in enumerate(names or []):
        if isinstance(name, str) and _TOTAL.fullmatch(name) and _sums_a_run(lines, index):
            return index
    # Without such a name it takes more: signs or a few zeros and ones add up by chance.
    last = len(lines) - 1
    # The first cells rule out most tables.
    if min(lines.shape[1], last) < 3 or not (_is_sum(lines[:, :3], last) and _is_sum(lines, last)):
        return None
    others = np.nan_to_num(lines[:last])
    is_above_all = (lines[last] > others.max(axis=0) * (1 + 2 * _ROUNDING)).mean() > 0.5
    return last if is_above_all and others.min() >= 0 else None


def _sums_a_run(lines: Floats, index: int) -> bool:
    """Whether the line is the sum or the mean of the others, or of some just beside it."""
    present = ~np.isnan(lines[index])
    total = lines[index, present]
    if not len(total):
        return False
    for run in (lines[:index][::-1, present], lines[index + 1 :, present]):
        counts = np.maximum(np.cumsum(~np.isnan(run), axis=0), 1)
        with np.errstate(over="ignore", invalid="ignore"):
            sums, sizes = np.nancumsum(run, axis=0), np.nancumsum(np.abs(run), axis=0)
            fits = (np.abs(sums - total) <= _ROUNDING * sizes).all(axis=1)
            fits |= (np.abs(sums / counts - total) <= _ROUNDING_OF_MEANS * total.std()).all(axis=1)
        if fits[1:].any():
            return True
    return _is_sum(lines, index)


def _is_sum(lines: Floats, index: int) -> bool:
    """Whether the line is the sum of two or more others, wherever it has a value."""
    present = ~np.isnan(lines[index])
    others = np.nan_to_num(np.delete(lines, index, axis=0)[:, present])
    with np.errstate(over="ignore", invalid="ignore"):
        errors = np.abs(others.sum(axis=0) - lines[index, present])
        fits = (errors <= _ROUNDING * np.abs(others).sum(axis=0)).all()
    return bool(fits and len(others) > 1 and present.any())
