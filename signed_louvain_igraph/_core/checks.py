"""Checks of single arguments. Each returns the value in the one form that the package uses."""

import difflib
import math
import random
from collections.abc import Collection, Iterable
from numbers import Integral, Real
from typing import Any

import numpy as np

from .messages import Keyword, Message
from .types import Seed


def about(name: str, predicate: str) -> Message:
    """The message "<name> <predicate>" on an argument such as ``hops`` or ``hops[1]``.

    The name becomes a `Keyword`, so that the command can show it as a flag.
    """
    keyword, bracket, index = name.partition("[")
    subject = Keyword(keyword) if keyword.isidentifier() else keyword
    return Message(subject, f"{bracket}{index} {predicate}")


def check_keywords(call: str, given: Iterable[str], known: Collection[str]) -> None:
    """Refuse a keyword that the function named ``call`` does not have, and offer the nearest."""
    for name in given:
        if name not in known:
            raise TypeError(
                f"{call}() got an unexpected keyword argument {name!r}{suggestion(name, known)}"
            )


def suggestion(name: str, known: Collection[str]) -> str:
    """The end of a message that offers the nearest known name, if any is near."""
    begun = [other for other in known if len(name) > 3 and other.startswith(name)]
    nearest = difflib.get_close_matches(name, begun or known, 1, 0 if begun else 0.6)
    return f"; did you mean {nearest[0]!r}?" if nearest else ""


def whole_number(name: str, value: object, least: int | None = 0, most: int | None = None) -> int:
    """An integer, but no bool, from ``least`` to ``most``. None is no bound."""
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise TypeError(about(name, f"must be an integer, got {value!r}"))
    number = int(value)
    if least is not None and number < least:
        raise ValueError(about(name, f"must be at least {least}, got {number}"))
    if most is not None and number > most:
        raise ValueError(about(name, f"must be at most {most}, got {number}"))
    return number


def real_number(
    name: str, value: object, least: float = -math.inf, most: float = math.inf
) -> float:
    """A finite number, but no bool, from ``least`` to ``most``."""
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(about(name, f"must be a number, got {value!r}"))
    try:
        number = float(value)
    except OverflowError:
        number = math.inf
    if not math.isfinite(number):
        raise ValueError(about(name, f"must be finite, got {number}"))
    if number < least:
        raise ValueError(about(name, f"must be at least {least:g}, got {value!r}"))
    if number > most:
        raise ValueError(about(name, f"must be at most {most:g}, got {value!r}"))
    return number


def positive_number(name: str, value: object, most: float = math.inf) -> float:
    """A finite number above 0, and up to ``most``."""
    number = real_number(name, value, most=most)
    if number <= 0:
        raise ValueError(about(name, f"must be positive, got {value!r}"))
    return number


def flag(name: str, value: object) -> bool:
    """A truth value; 0 and 1 count too."""
    if not isinstance(value, Integral | np.bool_) or value not in (0, 1):
        raise TypeError(about(name, f"must be True or False, got {value!r}"))
    return bool(value)


def choice(name: str, value: Any, choices: Collection[str]) -> Any:
    """One of the given strings."""
    if not isinstance(value, str) or value not in choices:
        raise ValueError(
            about(name, f"must be one of {', '.join(map(repr, choices))}, got {value!r}")
        )
    return str(value)


def random_stream(seed: Seed) -> random.Random:
    """A new random generator from a seed. None draws fresh entropy.

    A NumPy generator that is given as the seed advances by one draw.
    """
    if seed is None:
        return random.Random()
    if isinstance(seed, np.random.Generator | np.random.RandomState):
        return random.Random(int.from_bytes(seed.bytes(16), "little"))
    if isinstance(seed, bool) or not isinstance(seed, int | np.integer):
        kinds = "an integer, a NumPy Generator or RandomState, or None"
        raise TypeError(about("seed", f"must be {kinds}, got {seed!r}"))
    return random.Random(whole_number("seed", seed))


def one_for_each(name: str, values: Any, count: int, counted: str = "layers") -> list[Any]:
    """The values as a list, which must have one for each of ``count`` things."""
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise TypeError(about(name, f"must be a sequence, got {values!r:.80}"))
    values = list(values)
    if len(values) != count:
        raise ValueError(about(name, f"has length {len(values)}, but there are {count} {counted}"))
    return values
