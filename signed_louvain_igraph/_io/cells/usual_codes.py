"""Find the codes for missing values that the option `missing_values` should have listed."""

import re
from collections import Counter

import numpy as np

# As codebooks have them: -9, 99, 998, -9999, 77, 888. A lone 9 is too often a real value.
_USUAL_CODE = re.compile(r"-9|-?(9+[789]|77+|88+|999+\.9+)")
# Rating scales and their own codes lie within this distance of 0.
_SHORT_SCALE = 9
# This many columns, from all over a table, show which values its scales have.
_COLUMNS_SEEN = 200
# This many rows show whether a column holds fractions.
_ROWS_SEEN = 200


def looks_like_code(value: float) -> bool:
    return _USUAL_CODE.fullmatch(f"{value:.10g}") is not None


def undeclared_codes(values: np.ndarray) -> list[float]:
    """The usual codes among finite values that stand apart from the rest.

    They lie further from it than it spreads, and are twice as large or the only negative ones.
    """
    if not (looks_like_code(values.min()) or looks_like_code(values.max())):
        return []
    distinct = np.unique(values).tolist()
    start, stop = 0, len(distinct)
    while start < stop and looks_like_code(distinct[start]):
        start += 1
    while start < stop and looks_like_code(distinct[stop - 1]):
        stop -= 1
    if stop - start < 2:
        return []
    low, high = distinct[start], distinct[stop - 1]
    far = [
        code
        for code in distinct[:start] + distinct[stop:]
        if max(low - code, code - high) > high - low
        if code < 0 <= low or abs(code) >= 2 * max(-low, high)
    ]
    return [int(code) if code.is_integer() else code for code in far]


def codes_in_table(columns: np.ndarray) -> list[float]:
    """The likely codes in a table, given with a row for each of its columns and NaN in gaps."""
    extremes = np.array([np.fmin.reduce(columns, axis=1), np.fmax.reduce(columns, axis=1)])
    is_short = (np.abs(extremes) <= _SHORT_SCALE).all(axis=0)
    short = np.flatnonzero(is_short)
    sample = columns[short[:: max(len(short) // _COLUMNS_SEEN, 1)]]
    # Among counts a few columns are short by chance, and have gaps by chance too.
    beside_scale = _codes_beside_scale(sample) if 2 * len(short) >= len(columns) else []
    return sorted({*_far_codes(columns, extremes), *beside_scale})


def _far_codes(columns: np.ndarray, extremes: np.ndarray) -> list[float]:
    """The usual codes that stand apart from the other values in most columns that hold them."""
    large = np.unique(extremes[np.abs(extremes) >= _SHORT_SCALE]).tolist()
    suspects = np.isin(extremes, list(filter(looks_like_code, large))).any(axis=0)
    apart = Counter(
        code for it in columns[suspects] for code in undeclared_codes(it[~np.isnan(it)])
    )
    found = []
    for code, count in apart.items():
        cells = np.count_nonzero(columns == code, axis=1)
        # Among many counts some are 99 by chance, but then so are the numbers around it.
        low, high = sorted((0.9 * code, 1.1 * code))
        around = columns[(low < columns) & (columns < high) & ~np.isin(columns, list(apart))]
        stands_out = cells.sum() > 1 or code in (np.nanmin(extremes), np.nanmax(extremes))
        if 2 * count > np.count_nonzero(cells) and stands_out and len(around) < cells.sum():
            found.append(code)
    return found


def _codes_beside_scale(columns: np.ndarray) -> list[float]:
    """Such as 8 and 9, or negative numbers, in several columns beside answers from 1 to 5."""
    columns = columns[~(columns[:, :_ROWS_SEEN] % 1 > 0).any(axis=1)]
    values = np.unique(columns[~np.isnan(columns)]).tolist()
    scale = [value for value in values if 0 <= value < _SHORT_SCALE - 1]
    if len(scale) < 3 or any(value % 1 for value in values):
        return []
    below, above = [it for it in values if it < 0], [it for it in values if it > scale[-1]]
    # A scale may run from -3 to 3, with or without a 0.
    is_bipolar = bool(below) and (below[-1] == scale[0] - 1 or below[0] == -scale[-1])
    codes = ([] if is_bipolar else below) + (above if above and above[0] > scale[-1] + 2 else [])
    is_widespread = np.count_nonzero(np.isin(columns, codes).any(axis=1)) > 1
    return list(map(int, codes)) if is_widespread else []
