"""The options of reading, and their checks.

The fields of `ReadOptions` are the table of options. `OPTIONS` lists them for the command line,
which makes a flag of each.
"""

import codecs
import functools
import inspect
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from numbers import Integral, Real
from typing import Any, NamedTuple, TypeGuard, TypeVar, cast

import numpy as np

from .._core.checks import about, check_keywords, choice
from .._core.messages import Keyword, Message
from .._core.remarks import Argument, shown
from .cells.column_choice import ColumnChoice, check_columns, split_at_commas
from .cells.missing_codes import check_codes
from .cells.parsing import WeightOptions
from .cuts import Cuts

_Function = TypeVar("_Function", bound=Callable[..., Any])
# The values of the option `format`. The table in formats/registry.py fills this list when the
# package is imported. It cannot be imported from here, because its readers import this module.
FORMAT_CHOICES: list[str] = []


class LayerArgument(Argument):
    """The part of a message that advises reading layers, as "read_layers with layer='year'".

    Its name is the function, and its value is the column to split by, if there is one.
    """

    def __str__(self) -> str:
        return self.name if self.value is ... else f"{self.name} with layer={self.value!r}"


class Correlate(Keyword):
    """The part of a message that names `correlation_graph`, or in the command --correlate."""

    def __str__(self) -> str:
        return f"correlation_graph({'table' if self.value == 'columns' else 'table.T'})"


class Option(NamedTuple):
    """One option of reading, as a keyword and as a flag of the command."""

    keyword: str
    # Converts the text after the flag. A position stays text, so it arrives as digits.
    type: Callable[[str], Any]
    help: str
    choices: Sequence[str] | None = None

    @property
    def flag(self) -> str:
        return "--" + self.keyword.replace("_", "-")


def _parse_signs(text: str) -> dict[str, float]:
    """Parse the value of --signs, such as ``1=1,2=-1``, into a dict."""
    try:
        pairs = [entry.rsplit("=", 1) for entry in text.split(",")]
        return {key.strip(): float(weight) for key, weight in pairs}
    except ValueError:
        raise ValueError(f"expected pairs such as For=1,Against=-1, got {text!r}") from None


def _option(kind: Callable[[str], Any], text: str, choices: Sequence[str] | None = None) -> Any:
    """A field of `ReadOptions`, with the type, the help and the choices of its `Option`."""
    return field(default=None, metadata={"type": kind, "help": text, "choices": choices})


@dataclass(frozen=True)
class ReadOptions:
    """The options that the user gave, checked. Where one is None, the content decides."""

    directed: bool | None = _option(bool, "whether edges have a direction")
    source: str | int | None = _option(str, "column of sources, by name or position from 1")
    target: str | int | None = _option(str, "column of targets, by name or position from 1")
    weight: str | int | None = _option(
        str, "column or edge attribute of weights or signs; 'none' weighs every edge +1"
    )
    signs: Mapping[Any, float] | None = _option(
        _parse_signs, "the weight of each word, code or relation, such as 1=1,2=-1"
    )
    drop_missing: bool | None = _option(bool, "drop edges that lack a weight or a name")
    keep_diagonal: bool | None = _option(
        bool, "whether to keep loops (default: yes, except a diagonal of self-similarities)"
    )
    min_weight: float | None = _option(float, "keep edges of at least this absolute weight")
    density: float | None = _option(float, "keep the strongest edges, up to this share of pairs")
    max_p: float | None = _option(float, "keep edges whose p-value is at most this")
    p_values: object = _option(str, "column of p-values, or a matrix of them: a variable or a file")
    columns: object = _option(
        str, "use only these columns: names, positions from 1 or ranges, such as 2,5-9,12-"
    )
    drop_columns: object = _option(str, "leave these columns out, such as M,SD")
    missing_values: Sequence[Any] | None = _option(
        split_at_commas, "codes that stand for a missing value, such as -99,refused"
    )
    two_mode: bool | None = _option(
        bool, "sources and targets, or rows and columns, are two kinds of vertices"
    )
    format: str | None = _option(str, "what a text file holds", FORMAT_CHOICES)
    encoding: str | None = _option(str, "text encoding, such as cp1251")
    delimiter: str | None = _option(str, "what separates cells: one character, 'tab' or 'space'")
    decimal: str | None = _option(str, "decimal mark", (".", ","))
    comment: str | None = _option(str, "characters that start a comment line, or 'none'")
    header: bool | None = _option(bool, "whether the first row names the columns")
    skip_lines: int | None = _option(int, "number of lines to skip at the top")
    sheet: str | int | None = _option(str, "sheet of a workbook, by name or position from 1")
    network: str | int | None = _option(
        str, "one of several networks, variables or packed files, by name or position from 1"
    )

    def __post_init__(self) -> None:
        # Lists may be given as any iterable, or as their only entry.
        for keyword, as_list in _LISTS.items():
            if (value := getattr(self, keyword)) is not None:
                object.__setattr__(self, keyword, as_list(keyword, value))

        # Check each value alone, and then ranges and combinations.
        for option in OPTIONS:
            if (value := getattr(self, option.keyword)) is not None:
                _check_option(option, value)
        Cuts(self.min_weight, self.density, self.max_p)  # It checks these three.
        if (self.max_p is None) != (self.p_values is None):
            raise ValueError(
                Message(Keyword("max_p"), " and ", Keyword("p_values"), " go together")
            )
        if self.signs is not None and self.weight == "none":
            self.refuse(Message(Keyword("weight", "none")), "signs")
        if self.two_mode and self.directed is not None and not self.directed:
            self.refuse("a two-mode network, whose arcs run from one kind to the other", "directed")
        if self.skip_lines is not None and self.skip_lines < 0:
            raise ValueError(about("skip_lines", f"must not be negative, got {self.skip_lines}"))
        if self.encoding is not None:
            _check_encoding(self.encoding)

    @property
    def weight_options(self) -> WeightOptions:
        """The options that choose and parse the weights of an edge list or a graph."""
        return WeightOptions(
            self.weight, self.signs, self.decimal, self.drop_missing, self.missing_values
        )

    @property
    def column_choice(self) -> ColumnChoice:
        return ColumnChoice(self.columns, self.drop_columns)

    @property
    def matrix_cell_options(self) -> WeightOptions:
        """The options that parse a matrix's cells. 0 stays "no edge" unless `signs` maps it."""
        return self.weight_options._replace(signs=self.signs and {0: 0, **self.signs})

    @property
    def names_columns(self) -> bool:
        """Whether `source`, `target` or `weight` was given."""
        return any(getattr(self, keyword) is not None for keyword in COLUMN_KEYWORDS)

    def refuse(self, what: str, *keywords: str) -> None:
        """Raise a ValueError if any of these options was given, as it does not apply to `what`."""
        for keyword in keywords:
            if getattr(self, keyword) is not None:
                raise ValueError(Message(Keyword(keyword), " does not apply to ", what))


OPTIONS = tuple(Option(entry.name, **entry.metadata) for entry in fields(ReadOptions))
COLUMN_KEYWORDS = ("source", "target", "weight")
_LISTS: dict[str, Callable[[str, Any], Any]] = {
    "columns": check_columns,
    "drop_columns": check_columns,
    "missing_values": check_codes,
}


def _check_option(option: Option, value: object) -> None:
    """Check the type of a value, and that it is one of the option's choices if it has any."""
    keyword = option.keyword
    if keyword in (*COLUMN_KEYWORDS, "sheet", "network"):
        check_selector(keyword, value)
    elif keyword == "signs":
        _check_signs(value)
    elif option.choices:
        if not isinstance(value, str):
            raise TypeError(about(keyword, f"must be str or None, got {value!r}"))
        choice(keyword, value, option.choices)
    elif keyword in ("p_values", *_LISTS) or option.type is float:
        return  # p_values may be any object, and the lists and the floats have their own checks.
    elif option.type is not _type_of(value):
        raise TypeError(about(keyword, f"must be {option.type.__name__} or None, got {value!r}"))


def _check_signs(signs: object) -> None:
    if not isinstance(signs, Mapping):
        raise TypeError(about("signs", f"must be a dict of values to weights, got {shown(signs)}"))
    if not signs:
        raise ValueError(about("signs", "is empty"))
    for key, weight in signs.items():
        if not isinstance(weight, Real) or not math.isfinite(weight):
            raise ValueError(about("signs", f"gives {shown(key)} {shown(weight)}, not a number"))


def _check_encoding(encoding: str) -> None:
    try:
        codecs.lookup(encoding)
        "a".encode(encoding)  # Codecs such as "hex" exist, but do not encode text.
    except (LookupError, UnicodeError):
        raise ValueError(
            Message(Keyword("encoding", encoding), " is not a text encoding")
        ) from None


def _type_of(value: object) -> type:
    """The type of a value, where NumPy's booleans, integers and strings count as Python's."""
    if isinstance(value, bool | np.bool_):
        return bool
    if isinstance(value, Integral):
        return int
    return str if isinstance(value, str) else type(value)


def is_selector(value: object) -> TypeGuard[str | int]:
    """Whether the value is a name or a position, and so can select a column, sheet or network."""
    return _type_of(value) in (str, int)


def check_selector(keyword: str, value: object) -> None:
    if not is_selector(value):
        raise TypeError(about(keyword, f"must be a name or a position from 1, got {value!r}"))


def suggests_keywords(function: _Function) -> _Function:
    """Decorate a function so that the error for an unknown keyword suggests the nearest one."""
    known = inspect.signature(function).parameters

    @functools.wraps(function)
    def checked(*arguments: Any, **keywords: Any) -> Any:
        check_keywords(function.__name__, keywords, known)
        return function(*arguments, **keywords)

    # functools.wraps does not copy the defaults of the keywords.
    cast(Any, checked).__kwdefaults__ = function.__kwdefaults__
    return cast(_Function, checked)
