"""The file that every reader is given, and the checks that several readers share."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from ..._core.extras import optional_module
from ..._core.messages import Message
from ..limits import LimitError

# A parser's message may quote the input at any length, so it is cut to this.
MAX_MESSAGE_CHARACTERS = 300


@dataclass(frozen=True)
class File:
    """A file in memory, as the functions that recognise and read a format see it."""

    # The content, after gzip, bzip2 or xz has been undone.
    data: bytes
    # The size of the file as the user gave it. It limits how much a reader may unpack.
    packed_size: int
    # The files inside by name, if the content is a zip or tar archive, as .xlsx and .npz are.
    members: dict[str, bytes] | None
    # The decoded content, if the format is one of text.
    text: str = ""
    # The extra that the format's row in the table names.
    extra: str = ""

    def library(self, module: str, needed_by: str) -> Any:
        """Import an optional library, or raise a ValueError that names the extra to install."""
        return optional_module(module, self.extra, needed_by, ValueError)


@contextmanager
def parsing(what: str) -> Iterator[None]:
    """Turn an error inside the block into a ValueError that calls `what` damaged.

    On bad input, the parsers of other libraries raise errors of any type. A lack of memory, a size
    limit and an error that carries a `Message` of ours are not damage, and pass unchanged.
    """
    try:
        yield
    except (MemoryError, LimitError):
        raise
    except Exception as error:
        if error.args and isinstance(error.args[0], Message):
            raise
        cause = " ".join(str(error).split())[:MAX_MESSAGE_CHARACTERS] or type(error).__name__
        raise ValueError(f"the {what} is damaged or not valid: {cause}") from error


def refuse_entities(xml: bytes) -> None:
    """Refuse XML that declares entities, because they can expand without bound."""
    # Dropping the zero bytes finds the declaration in UTF-16 too.
    if b"<!ENTITY" in xml.replace(b"\0", b""):
        raise ValueError("the file declares XML entities, which are not read")
