"""The library's messages, reworded for a person who types flags."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from .._io import flags_only
from .flags import FLAGS

PROGRAM = "signed-louvain"
_FLAG_OF = {flag.keyword: flag.flag for flag in FLAGS if flag.keyword}
# A keyword that is also a plain word counts only where it is the subject or has a value.
_KEYWORD = re.compile(r'\b(\w+)="?([\w.+-]+)"?|^\w+|\b\w+_\w+')


def reader_message(message: str, layer_flag: str = "--layer") -> str:
    message = flags_only(message).replace("--layer", layer_flag)
    return re.sub(
        r"read_layers with --layer (.+)(?=, or pass)", r"--layer \1 or --time \1", message
    )


def search_message(message: str) -> str:
    def as_flag(found: re.Match[str]) -> str:
        keyword, value = found.groups()
        if keyword in _FLAG_OF:
            return f"{_FLAG_OF[keyword]} {value}"
        return _FLAG_OF.get(found[0], found[0])

    return _KEYWORD.sub(as_flag, message).replace(" or None", "")


@contextmanager
def search_errors() -> Iterator[None]:
    try:
        yield
    except (ValueError, OverflowError) as error:
        raise ValueError(search_message(str(error))) from error


def one_line(message: str) -> str:
    """File names and cells may hold line ends and terminal escapes."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in message)
