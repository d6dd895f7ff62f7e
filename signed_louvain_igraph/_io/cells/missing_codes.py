"""Codes such as -99 that stand for a missing value: the option `missing_values`."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from ..._core.checks import about
from ..._core.remarks import shown
from .column_choice import split_at_commas
from .fields import Fields
from .parsing import (
    Column,
    evident_mark,
    guess_number,
    has_digit,
    parse_number,
    plain,
    plain_numbers,
)


def check_codes(keyword: str, given: Any) -> list[Any]:
    """Return the value of `missing_values` as a list. A text is split as the flag's is."""
    if isinstance(given, str):
        return split_at_commas(given)
    is_list = isinstance(given, Iterable) and not isinstance(given, bytes | Mapping)
    codes = list(given) if is_list else [given]
    for code in codes:
        if not isinstance(code, str | Real):
            raise TypeError(about(keyword, f"must hold numbers or words, got {shown(code)}"))
    return codes


def numbers_without_codes(numbers: np.ndarray, codes: Sequence[Any] | None) -> np.ndarray:
    """The numbers, with NaN in place of the codes. The array that is given is not changed."""
    if not codes or numbers.dtype.kind not in "iuf":
        return numbers
    # In single precision, -9.99 is another number than in double.
    dtype = numbers.dtype if numbers.dtype.kind == "f" else np.float64
    with np.errstate(over="ignore"):
        is_code = np.isin(numbers, np.array(_as_numbers(codes), dtype))
    return np.where(is_code, np.nan, numbers)


def cells_without_codes(cells: Sequence[Any], codes: Sequence[Any]) -> list[Any]:
    """The cells, with a blank in place of each code. -99.0 is -99, and case does not matter."""
    values = _as_numbers(codes)
    # The cells may come from a column in single precision.
    values += [float(np.float32(value)) for value in values if math.isfinite(value) and value % 1]
    if (numbers := plain_numbers(cells)) is not None:
        is_code = np.isin(numbers, values).tolist()
    else:
        words, mark = set(map(plain, codes)), evident_mark(cells) or "."
        is_code = [
            plain(cell) in words
            or (has_digit(cell) and (parse_number(cell, mark) or guess_number(cell)) in values)
            for cell in cells
        ]
    return ["" if found else cell for cell, found in zip(cells, is_code, strict=True)]


def column_without_codes(column: Column, codes: Sequence[Any] | None) -> Column:
    return column._replace(values=cells_without_codes(column.values, codes)) if codes else column


def fields_without_codes(fields: Fields, codes: Sequence[Any] | None) -> Fields:
    """A view of the fields for the sign rule. It must not supply names, as 99 may be a vertex."""
    if not codes:
        return fields
    return replace(
        fields,
        samples=[cells_without_codes(cells, codes) for cells in fields.samples],
        read=lambda indices: [column_without_codes(it, codes) for it in fields.columns(indices)],
    )


def _as_numbers(codes: Sequence[Any]) -> list[float]:
    """Those of the codes that are numbers. A dash is none, though it may be a sign."""
    numbers = [guess_number(code) for code in codes if has_digit(code) or "inf" in plain(code)]
    return [number for number in numbers if number is not None]
