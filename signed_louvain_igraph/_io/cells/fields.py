"""The columns of a table or the edge attributes of a graph, which are both called fields."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..._core.messages import Keyword, Message
from ..._core.remarks import Argument, listing
from .parsing import Column, whole_numbers

# A field is judged by this many of its first cells, so that most fields need not be read whole.
SAMPLE_ROWS = 100


@dataclass(frozen=True)
class Fields:
    """Fields with a cell for each edge. A field is read whole only when it is asked for."""

    names: list[str]  # all empty if there is no header
    samples: Sequence[Sequence[Any]]  # the first cells of each field
    read: Callable[[list[int]], list[Column]]  # reads the fields with these indices in one pass
    place: Callable[[int], str]  # names a row for a message, as in "line 7"
    delimiter: str | None = None  # of a text file; a semicolon suggests decimal commas
    _read: dict[int, Column] = field(default_factory=dict, init=False)

    def columns(self, indices: list[int]) -> list[Column]:
        """Return whole fields. Each is read once, and those of one call in one pass."""
        if unread := [index for index in dict.fromkeys(indices) if index not in self._read]:
            self._read.update(zip(unread, self.read(unread), strict=True))
        return [self._read[index] for index in indices]

    def column(self, index: int) -> Column:
        return self.columns([index])[0]

    def title(self, index: int) -> str:
        """The name of a field for a message, or its position if it has none."""
        return self.names[index] or f"column {index + 1}"


def select(keyword: str, wanted: str | int, names: list[str]) -> int:
    """Find the column, attribute or sheet that an option gives by name or by position from 1.

    Returns its index in `names`. A name in another case counts if none matches exactly.
    `keyword` is the option, for the errors.
    """
    if isinstance(wanted, str):
        found = [index for index, name in enumerate(names) if name == wanted] or [
            index for index, name in enumerate(names) if name.casefold() == wanted.casefold()
        ]
        if len(found) == 1:
            return found[0]
        if found:
            raise ValueError(
                Message(Argument(keyword, wanted), f" occurs {len(found)} times; give its position")
            )
    if whole_numbers([wanted]) and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    if not names:
        raise ValueError(
            Message(Argument(keyword, wanted), " was given, but there is nothing to choose from")
        )
    known = f"one of {listing(names)} or " if any(names) else ""
    choices = f" must be {known}a position from 1 to {len(names)}, got {wanted!r}"
    raise ValueError(Message(Keyword(keyword), choices))
