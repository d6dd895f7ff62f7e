"""The file that every reader is given, and the checks that several readers share."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from ..._core.extras import optional_module
from ..._core.failures import is_from_library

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


def damage_error(what: str, cause: str) -> ValueError:
    """The error that calls `what` damaged."""
    return ValueError(f"the {what} is damaged or not valid: {cause}")


@contextmanager
def parsing(what: str) -> Iterator[None]:
    """Turn another library's failure inside the block into a ValueError that calls `what` damaged.

    On bad input, parsers raise errors of any type. An error that arises in our own code passes
    unchanged, be it a refusal or a bug. Keep the block to the library's calls all the same, since a
    wrong argument of ours also fails inside a library.
    """
    try:
        yield
    except (MemoryError, Warning):  # A warning is raised only if the caller has asked for that.
        raise
    except Exception as error:
        if not is_from_library(error):
            raise
        cause = " ".join(str(error).split())[:MAX_MESSAGE_CHARACTERS] or type(error).__name__
        raise damage_error(what, cause) from error


def refuse_entities(xml: bytes) -> None:
    """Refuse XML that declares entities, because they can expand without bound."""
    # Dropping the zero bytes finds the declaration in UTF-16 too.
    if b"<!ENTITY" in xml.replace(b"\0", b""):
        raise ValueError("the file declares XML entities, which are not read")
