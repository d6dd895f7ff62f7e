"""Rewrites the library's messages for the command, with flags in place of keywords."""

import shlex
from collections.abc import Mapping
from typing import Any

from .._core.messages import Keyword, spelled
from .._io import OPTIONS
from .flags import FLAGS

PROGRAM = "signed-louvain"
# The flag for each keyword that a message may carry.
_FLAG_OF = {
    **{flag.keyword or flag.name: flag.flag for flag in FLAGS},
    **{option.keyword: option.flag for option in OPTIONS},
    # Advice may name a call.
    "find_k_communities": "--communities K",
}

# The settings whose flag is a switch that stands for one of their values, as --all-comms does.
_SWITCHED_SETTINGS = {flag.keyword for flag in FLAGS if flag.value_when_on is not True}


def with_flags(message: object, **renamed: str) -> str:
    """The text of a message, an error or a warning. `renamed` gives keywords another flag."""
    return spelled(message, lambda keyword: _as_flag(keyword, _FLAG_OF | renamed))


def _as_flag(keyword: Keyword, flag_of: dict[str, str]) -> str:
    """Spell one keyword, and its value if it has one, as the user would type it."""
    name, value = keyword
    if name == "read_layers":  # A file that has layers of its own needs no column.
        column = 1 if value is ... else value
        return f"{_with_value('--layer', column)} or {_with_value('--time', column)}"
    if name not in flag_of:
        return str(keyword)
    flag = flag_of[name]
    if value is ... or value is True or name in _SWITCHED_SETTINGS:
        return flag
    return "--no-" + flag.removeprefix("--") if value is False else _with_value(flag, value)


def _with_value(flag: str, value: Any) -> str:
    """Join a flag and its value, quoted so that they can be pasted into a shell."""
    if isinstance(value, Mapping):
        value = ",".join(f"{word}={_text(weight)}" for word, weight in value.items())
    elif isinstance(value, list | tuple):
        value = ",".join(map(_list_entry, value))
    looks_like_a_flag = isinstance(value, str) and value.startswith("-")
    return flag + ("=" if looks_like_a_flag else " ") + shlex.quote(_text(value))


def _list_entry(value: Any) -> str:
    """An entry of a list, in quotes as in CSV if it holds a comma."""
    return '"' + value.replace('"', '""') + '"' if "," in str(value) else _text(value)


def _text(value: Any) -> str:
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)


def one_line(message: str) -> str:
    """Escape unprintable characters, such as the line ends and terminal codes in a file name."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in message)
