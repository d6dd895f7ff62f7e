"""Columns of cells, and the numbers and signs that people write in them."""

import array
import itertools
import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from ..._core.messages import Keyword, Message
from ..._core.remarks import Argument, advice, shown
from .vocabulary import MISSING, word_weight

# Unlike the other words for signs, these name no vertex and no column, and so count as numbers.
_SIGNS = {
    **dict.fromkeys(("+", "positive", "pos"), 1.0),
    **dict.fromkeys(("-", "negative", "neg"), -1.0),
    "neutral": 0.0,
}
_DASHES = "\u2212\u2010\u2011\u2012\u2013\u2014\ufe63\uff0d"
# Also the full-width plus, point and comma; right-to-left sheets put marks before a minus.
_TO_ASCII = str.maketrans(
    _DASHES + "\uff0b\uff0e\uff0c", "-" * len(_DASHES) + "+.,", "\u200e\u200f"
)
_NUMBER = re.compile(r"[+-]?((\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?|inf(inity)?)")
# Numbers with thousands separators, for each decimal mark.
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9]\d{0,2}([,'\u2019\s]\d{3})+(\.\d*)?"),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}([.'\u2019\s]\d{3})+(,\d*)?"),
}
# Such as 1,234, in which the mark may be a decimal mark or a thousands separator.
_EITHER_MARK = re.compile(r"\D?[1-9]\d{0,2}[.,]\d{3}")
# Any whole number of this many digits fits into 64 bits.
_MOST_DIGITS = 18
# A Python integer of more bits overflows a float.
_MOST_FLOAT_BITS = 1023


class Numeral(str):
    """The text of a cell that was stored as a number, so that its point is a decimal point."""


class Column(NamedTuple):
    """A column of cells, in which row i holds ``values[codes[i]]``.

    A cell that recurs is thus stored, and parsed, only once.
    """

    values: list[Any]
    codes: np.ndarray

    def cell(self, row: int) -> Any:
        return self.values[self.codes[row]]


class WeightOptions(NamedTuple):
    """The reading options that bear on the weights. None leaves a question to the content."""

    weight: str | int | None = None
    signs: Mapping[Any, float] | None = None
    decimal: str | None = None
    drop_missing: bool | None = None
    missing_values: Sequence[Any] | None = None


class Coder:
    """Gives each distinct value a code, counting from 0 in the order in which it meets them."""

    def __init__(self) -> None:
        self._codes: dict[Any, int] = defaultdict(itertools.count().__next__)

    def encode(self, cells: Iterable[Any]) -> np.ndarray:
        return np.fromiter(map(self._codes.__getitem__, cells), np.int64)

    @property
    def values(self) -> list[Any]:
        """The values met so far, each at the index of its code."""
        return list(self._codes)


def column_of(cells: Iterable[Any]) -> Column:
    coder = Coder()
    try:
        codes = coder.encode(cells)
    except TypeError:  # Only lists of objects hold cells that have no hash.
        return column_of(map(str, cells))
    return Column(coder.values, codes)


def plain(cell: object) -> str:
    """A cell in lower case, without padding, a trailing comment or typographic signs."""
    return "" if cell is None else str(cell).partition(" #")[0].translate(_TO_ASCII).strip().lower()


def parse_number(cell: object, decimal: str = ".") -> float | None:
    """Parse a number or a plain sign. Returns NaN for a missing cell, and None for other text."""
    if cell is None:
        return math.nan
    if isinstance(cell, str):
        return float(cell) if isinstance(cell, Numeral) else _parse_text(cell, decimal)
    if isinstance(cell, Real | Decimal) and not isinstance(cell, bool):
        is_too_large = isinstance(cell, int) and cell.bit_length() > _MOST_FLOAT_BITS
        return None if is_too_large else float(cell)
    return None


def _parse_text(cell: str, decimal: str) -> float | None:
    if decimal == "." and _NUMBER.fullmatch(cell):
        return float(cell)
    text = plain(cell)
    if text in MISSING:
        return math.nan
    if text in _SIGNS:
        return _SIGNS[text]
    scale = 100 if text.endswith("%") else 1
    text = text.removesuffix("%").rstrip("* ")  # Stars mark a significant correlation.
    if _GROUPED[decimal].fullmatch(text):
        text = re.sub(rf"[^\d+\-{decimal}]", "", text)
    if decimal == ",":
        if "." in text:
            return None
        text = text.replace(",", ".")
    return float(text) / scale if _NUMBER.fullmatch(text) else None


def guess_number(cell: object) -> float | None:
    """Parse a number with either decimal mark, before the mark of its column is known."""
    number = parse_number(cell)
    return parse_number(cell, ",") if number is None else number


def guess_weight(cell: object) -> float | None:
    """Parse a number as guess_number does, or a word for a sign, such as ``enemy``."""
    number = guess_number(cell)
    return word_weight(plain(cell)) if number is None and isinstance(cell, str) else number


def is_number(cell: object) -> bool:
    """Whether a cell is a finite number or a plain sign."""
    number = guess_number(cell)
    return number is not None and math.isfinite(number)


def holds_numbers(
    cells: Iterable[object], guess: Callable[[object], float | None] = guess_number
) -> bool:
    """Whether most cells are numbers, missing ones aside. A stray word is an error for later."""
    numbers = [guess(cell) for cell in cells]
    return sum(it is not None and not math.isnan(it) for it in numbers) > numbers.count(None)


def holds_weights(cells: Iterable[object]) -> bool:
    """Whether most cells are numbers or words for signs."""
    return holds_numbers(cells, guess_weight)


def holds_signs(cells: Sequence[object]) -> bool:
    """Whether most cells are weights, with no number among them but 1 and -1."""
    numbers = {guess_number(cell) for cell in cells if has_digit(cell)}
    return holds_weights(cells) and numbers <= {1, -1, None}


def holds_only_weights(cells: Sequence[object]) -> bool:
    """Whether the cells are weights that could not be vertices.

    That is so for words for signs, and for numbers of which one is negative or a fraction.
    """
    if not holds_numbers(cells):
        return holds_weights(cells)
    numbers = [guess_number(cell) or 0 for cell in cells if is_number(cell)]
    return any(number < 0 or number % 1 for number in numbers)


def has_digit(cell: object) -> bool:
    return re.search(r"\d", str(cell)) is not None


def whole_numbers(cells: Iterable[object]) -> list[int] | None:
    """All the cells as integers, if they are digits alone, and few enough for 64 bits."""
    texts = list(map(str, cells))
    is_whole = all(map(str.isdecimal, texts)) and max(map(len, texts), default=0) <= _MOST_DIGITS
    return list(map(int, texts)) if is_whole else None


def plain_numbers(values: Sequence[Any]) -> np.ndarray | None:
    """Convert all the values in one fast step, or return None if any needs more care."""
    try:
        if values and isinstance(values[0], str):
            is_plain = not re.search(r"[^0-9eE.+-]", "".join(values))
            return np.array(list(map(float, values))) if is_plain else None
        return np.frombuffer(array.array("d", values))
    except (TypeError, ValueError, OverflowError):
        return None


def _loose_key(cell: object) -> str | float:
    """A key that is equal for 1, 1.0, "1" and True, for "Yea" and "yea", and for empty cells."""
    text = {"true": "1", "false": "0", "nan": ""}.get(plain(cell), plain(cell))
    return float(text) if _NUMBER.fullmatch(text) else text


def mapped(values: Iterable[object], signs: Mapping[Any, float]) -> np.ndarray:
    """The weight that `signs` gives each value, or NaN. An exact key beats a loose one."""
    loosely = {_loose_key(key): weight for key, weight in signs.items()}
    exactly = {str(key): weight for key, weight in signs.items()}
    weights = [exactly.get(str(it), loosely.get(_loose_key(it), math.nan)) for it in values]
    return np.array(weights, dtype=np.float64)


def are_words(signs: Mapping[Any, float]) -> bool:
    """Whether no key of `signs` is a number."""
    return all(isinstance(_loose_key(key), str) for key in signs)


def parse_weights(
    column: Column,
    place: Callable[[int], str],
    options: WeightOptions,
    delimiter: str | None = None,
    remedy: str = "",
) -> np.ndarray:
    """Parse a column into the weight of each row, which is NaN where it is missing.

    `place` names a row for a message, and `remedy` is the option that may cure a cell of text.
    """
    values = column.values
    if options.signs is not None:
        return mapped(values, options.signs)[column.codes]
    if values and not isinstance(values[0], str) and (numbers := plain_numbers(values)) is not None:
        return numbers[column.codes]  # Without text, there is no decimal mark to find.

    def locate(code: int) -> str:
        return f"{place(int(np.argmax(column.codes == code)))}: {shown(values[code])}"

    mark = options.decimal or _decimal_mark(values, locate, delimiter)
    if mark == "." and (numbers := plain_numbers(values)) is not None:
        return numbers[column.codes]

    # Some cell is more than a plain number, so each distinct one is parsed by itself.
    weights = [parse_number(value, mark) for value in values]
    if None in weights:
        weights = _with_words(values, weights)
    if None in weights:
        invalid = np.array([weight is None for weight in weights])
        code = int(column.codes[np.argmax(invalid[column.codes])])
        raise _no_weight(values[code], locate(code), mark, remedy)
    for code in _doubtful_dashes(values, weights):
        if not options.drop_missing:
            cause = f"{locate(code)} among numbers may be a sign or a gap; write -1 for a sign"
            raise ValueError(advice(cause, Keyword("drop_missing", True), to="leave it out"))
        weights[code] = math.nan
    return np.array(weights, dtype=np.float64)[column.codes]


def _no_weight(cell: object, located: str, mark: str, remedy: str) -> ValueError:
    if is_number(cell):
        cause = f"{located} is not a number with the decimal mark {mark!r}"
        return ValueError(Message(cause, "; correct it or pass ", Argument("decimal")))
    cause = f"{located} is not a finite number or a sign"
    if remedy == "missing_values":
        missing = Message("; correct it, or pass ", Argument(remedy, [cell]), " if it is missing")
        others = Argument("signs"), " to map words, or ", Argument("drop_columns")
        return ValueError(Message(cause, missing, ", ", *others, " to leave out its column"))
    remedies = [remedy, "signs"] if remedy else ["signs"]
    return ValueError(advice(cause, *remedies, to="say what the weights are"))


def _with_words(values: Sequence[object], numbers: list[float | None]) -> list[float | None]:
    """Fill in the weights of the words for signs, where `numbers` has None.

    Among such words, any other word is a missing sign, NaN. Among numbers it is a mistake, and
    stays None. The steps of a rating scale that occur are 1, 2, ... on either side of 0.
    """
    words = {
        code: word_weight(plain(values[code])) for code, it in enumerate(numbers) if it is None
    }
    # A plain "positive" has been read as a number, and stays 1.
    has_ones = any(abs(it or 0) == 1 and not has_digit(values[i]) for i, it in enumerate(numbers))
    steps = [] if has_ones else sorted({abs(weight) for weight in words.values() if weight})
    weights = list(numbers)
    for code, weight in words.items():
        if weight and steps:
            weight = math.copysign(steps.index(abs(weight)) + 1, weight)
        weights[code] = weight
    known = [it for it, weight in zip(values, weights, strict=True) if abs(weight or 0) > 0]
    if known and not any(map(has_digit, known)):
        return [math.nan if weight is None else weight for weight in weights]
    return weights


def _doubtful_dashes(values: Sequence[object], weights: Sequence[Any]) -> list[int]:
    """The codes of lone dashes that may be gaps: the column has numbers, and no positive sign."""
    signs = {
        code: plain(value)
        for code, value in enumerate(values)
        if abs(weights[code]) == 1 and isinstance(value, str) and not has_digit(value)
    }
    if not signs or any(weights[code] > 0 for code in signs):
        return []
    has_numbers = any(abs(weight) > 0 for code, weight in enumerate(weights) if code not in signs)
    return [code for code, sign in signs.items() if sign == "-" and has_numbers]


def evident_mark(cells: Iterable[object]) -> str | None:
    """The decimal mark of the first cell that only one mark can parse, if there is such a cell."""
    for cell in cells:
        if isinstance(cell, str) and ("," in cell or "." in cell):
            marks = [mark for mark in ".," if parse_number(cell, mark) is not None]
            if len(marks) == 1:
                return marks[0]
    return None


def _decimal_mark(
    values: Sequence[object], locate: Callable[[int], str], delimiter: str | None
) -> str:
    """Find the decimal mark of a column.

    If none is evident, it is the mark that is usual with the delimiter, unless a cell such as
    1,234 has the other mark, which is an error.
    """
    if evident := evident_mark(values):
        return evident
    undecided = {
        value[-4]: code
        for code, value in enumerate(values)
        if isinstance(value, str) and not isinstance(value, Numeral)
        if _EITHER_MARK.fullmatch(value)
    }
    usual = "," if delimiter == ";" else "."
    for mark, code in undecided.items():
        if mark != usual:
            cause = f"{locate(code)} may have a decimal mark or a thousands separator"
            raise ValueError(advice(cause, Keyword("decimal", "."), Keyword("decimal", ",")))
    return usual
