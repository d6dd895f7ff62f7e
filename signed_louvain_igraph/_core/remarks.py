"""What a person is told about their input: notices, warnings, and the advice in them."""

import logging
import sys
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import count
from types import FrameType
from typing import Any

from .messages import Keyword, Message

_PACKAGE = __name__.partition(".")[0]
LOGGER = logging.getLogger(_PACKAGE)
# Advice spells out a list of columns if they are no more than this.
MOST_ADVISED = 12


class Argument(Keyword):
    """An option that a message asks for. Without a value it reads ``weight=...``."""

    def __str__(self) -> str:
        return f"{self.name}=..." if self.value is ... else super().__str__()


def advice(cause: str, *choices: str | Keyword, to: str = "") -> Message:
    """``cause; pass this or that to ...``. A choice that is a bare name stands for any value."""
    arguments = [Argument(it) if isinstance(it, str) else Argument(*it) for it in choices]
    listed = [part for argument in arguments for part in (" or ", argument)][1:]
    return Message(cause, "; pass ", *listed, f" to {to}" if to else "")


def shown(value: object) -> str:
    """A value from the input, made short and safe for a one-line message."""
    text = repr(value)
    return text if len(text) <= 50 else text[:47] + "..."


def most_repeated(values: Iterable[Any]) -> Any:
    """The value that occurs most often, for a message about names that must differ."""
    return Counter(values).most_common(1)[0][0]


def listing(values: Sequence[Any], most: int = 8) -> str:
    """The first few values, separated by commas, for a message."""
    return ", ".join(map(shown, values[:most])) + (", ..." if len(values) > most else "")


@dataclass
class Remarks:
    """Collects what the user is to be told, each message once, until `issue` tells it.

    A notice says what was done. A warning is a notice of something that may be wrong.
    """

    notices: list[str] = field(default_factory=list)  # every remark, in order
    warnings: list[str] = field(default_factory=list)

    def note(self, message: str) -> None:
        if message not in self.notices:
            self.notices.append(message)

    def warn(self, message: str) -> None:
        if message not in self.warnings:
            self.notices.append(message)
            self.warnings.append(message)

    def issue(self, reword: Callable[[str], str] = lambda message: message) -> None:
        """Raise the warnings, and log the other notices."""
        for message in self.notices:
            if message in self.warnings:
                warn_caller(reword(message))
            else:
                _log(reword(message))


def warn_caller(message: str) -> None:
    """Warn at the line that called into the package."""
    warnings.warn(message, stacklevel=_caller()[0])


def _log(message: str) -> None:
    """Log a notice: at WARNING the first time that a line of the caller's causes it, then at INFO.

    Python shows WARNING without any set-up, and a call in a loop should not repeat itself.
    """
    _, frame = _caller()
    is_repeat = next(_times_told(frame.f_code.co_filename, frame.f_lineno, message))
    LOGGER.log(logging.INFO if is_repeat else logging.WARNING, "%s", message)


@lru_cache(maxsize=1024)
def _times_told(file: str, line: int, message: str) -> Iterator[int]:
    """A counter of its own for each calling line and message."""
    return count()


def _caller() -> tuple[int, FrameType]:
    """The nearest frame outside the package, and its ``stacklevel`` for the function that asks."""
    level, frame, inside = 1, sys._getframe(1), (_PACKAGE, "contextlib")
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] in inside:
        level, frame = level + 1, frame.f_back
    return level, frame
