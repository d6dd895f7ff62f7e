"""Standard output and standard error, which may be closed, full or in any locale."""

import contextlib
import os
import sys
from collections.abc import Iterable, Iterator
from typing import TextIO

from .messages import one_line


def write_standard_output(content: bytes) -> None:
    """The bytes as they are, so that the locale changes neither names nor line ends."""
    with _abandoned_on_failure(sys.stdout):
        sys.stdout.flush()
        if not hasattr(sys.stdout, "buffer"):  # As in a notebook.
            sys.stdout.write(content.decode())
            return
        remaining = memoryview(content)
        while remaining:  # An unbuffered stream may take only a part.
            remaining = remaining[sys.stdout.buffer.write(remaining) :]
        sys.stdout.buffer.flush()


def tell(lines: Iterable[str]) -> None:
    """Write to standard error. If that fails, there is nowhere left to say so."""
    if sys.stderr is not None:
        with contextlib.suppress(OSError), _abandoned_on_failure(sys.stderr):
            sys.stderr.write("".join(one_line(line) + "\n" for line in lines))
            sys.stderr.flush()


def is_watched() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()


@contextlib.contextmanager
def _abandoned_on_failure(stream: TextIO) -> Iterator[None]:
    """Python flushes the stream again as it exits, and would report the failure a second time."""
    try:
        yield
    except OSError:
        with contextlib.suppress(OSError), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
        raise
