"""The options `columns` and `drop_columns`: which columns of a table or a matrix are used."""

import csv
from collections.abc import Iterable, Sequence
from numbers import Integral
from typing import Any, NamedTuple, TypeAlias

from ..._core.checks import about
from ..._core.messages import Keyword, Message
from ..._core.remarks import Remarks, shown
from ..limits import MAX_LINE_CHARACTERS
from .fields import select
from .parsing import whole_numbers

# Names, positions from 1 and ranges such as "5-9": one, several, or a text such as "2,5-9,12-".
Columns: TypeAlias = str | int | Iterable[str | int | range]
# No table has more columns, so a longer range fails just as well on these.
_WIDEST = MAX_LINE_CHARACTERS


def check_columns(keyword: str, given: Any) -> str | list[str | int]:
    """Return a text as it is, and anything else as a list of names and positions."""
    if isinstance(given, str):
        return given
    listed = [given] if isinstance(given, range) else _as_list(given)
    entries = [one for it in listed for one in (it[:_WIDEST] if isinstance(it, range) else [it])]
    for entry in entries:
        if isinstance(entry, bool) or not isinstance(entry, str | Integral):
            problem = f"must hold names, positions from 1 or ranges, got {shown(entry)}"
            raise TypeError(about(keyword, problem))
    return [str(entry) if isinstance(entry, str) else int(entry) for entry in entries]


def _as_list(given: Any) -> list[Any]:
    return list(given) if isinstance(given, Iterable) and not isinstance(given, bytes) else [given]


class ColumnChoice(NamedTuple):
    """The values of the two options, as `check_columns` returns them."""

    columns: Any = None
    drop_columns: Any = None

    def __bool__(self) -> bool:
        return self.columns is not None or self.drop_columns is not None

    def kept(self, labels: Sequence[Any], remarks: Remarks) -> list[int]:
        """The indices of the columns that are used, in the table's order.

        A column without a name has the label "".
        """
        kept = set(range(len(labels)))
        if self.columns is not None:
            kept = _find("columns", self.columns, labels, remarks)
        kept -= self.dropped(labels, remarks)
        if self and not kept:
            keyword = "columns" if self.drop_columns is None else "drop_columns"
            raise ValueError(about(keyword, "leaves no column"))
        return sorted(kept)

    def dropped(self, labels: Sequence[Any], remarks: Remarks) -> set[int]:
        """The indices that `drop_columns` names. Only that can drop the column of row names."""
        if self.drop_columns is None:
            return set()
        return _find("drop_columns", self.drop_columns, labels, remarks)


def _find(keyword: str, given: Any, labels: Sequence[Any], remarks: Remarks) -> set[int]:
    """The indices of the columns that one of the options lists."""
    names = list(map(str, labels))
    if isinstance(given, str):
        given = [given] if given in names else split_at_commas(given)
    # In pandas an integer is a label before it is a position.
    by_label: dict[Any, list[int]] = {}
    for index, label in enumerate(labels):
        by_label.setdefault(label, []).append(index)
    found: set[int] = set()
    has_positions = any(isinstance(it, int) and it not in by_label for it in given)
    for entry in given:
        if entry in by_label and (isinstance(entry, str) or has_positions):
            _warn_if_also_a_position(keyword, entry, by_label[entry], names, remarks)
        found.update(
            by_label.get(entry) or _range(keyword, entry, names) or [select(keyword, entry, names)]
        )
    return found


def split_at_commas(text: str) -> list[str]:
    """Split as a row of CSV is, so that a name in quotes may hold a comma."""
    entries = next(csv.reader([" ".join(text.splitlines())], skipinitialspace=True))
    return [entry.strip() for entry in entries if entry.strip()]


def _warn_if_also_a_position(
    keyword: str, entry: str | int, named: list[int], names: list[str], remarks: Remarks
) -> None:
    if _position(str(entry), names) not in (None, *named):
        cause = Message(Keyword(keyword), " has numbers that were taken as names of columns")
        remarks.warn(Message(cause, "; write positions as ranges, such as 2-4 or 3-3"))


def _position(text: str, names: list[str]) -> int | None:
    """The index that a text stands for, if it is a position in the table."""
    is_position = whole_numbers([text]) and 1 <= int(text) <= len(names)
    return int(text) - 1 if is_position else None


def _range(keyword: str, entry: str | int, names: list[str]) -> range | None:
    """The columns of a range such as ``5-9``, ``12-`` or ``q1-q5``, with both its ends.

    Here numbers are positions if they all can be, since numbered columns often follow others.
    """
    if not isinstance(entry, str) or entry.casefold() in map(str.casefold, names):
        return None

    # Names may hold dashes too, so each dash is tried.
    for dash in (index for index, character in enumerate(entry) if character == "-"):
        ends = entry[:dash].strip(), entry[dash + 1 :].strip()
        numbers = [end for end in ends if end.isdecimal()]
        by_position = all(_position(number, names) is not None for number in numbers)
        indices = [
            _position(end, names) if by_position and end in numbers else _index(end, names, if_open)
            for end, if_open in zip(ends, (0, len(names) - 1), strict=True)
        ]
        first, last = indices
        if first is not None and last is not None:
            if first > last:
                raise ValueError(about(keyword, f"has a range that runs backwards: {entry}"))
            return range(first, last + 1)
    return None


def _index(name: str, names: list[str], if_blank: int) -> int | None:
    if not name:
        return if_blank
    return names.index(name) if name in names else None
