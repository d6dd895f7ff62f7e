"""Writes to standard output and standard error, which may be closed, full or in any locale."""

import contextlib
import os
import sys
from collections.abc import Iterable, Iterator
from typing import TextIO

from .messages import one_line


def write_standard_output(content: bytes) -> None:
    """Write the bytes as they are, so that the locale changes neither names nor line ends."""
    with _silenced_on_failure(sys.stdout):
        sys.stdout.flush()
        if not hasattr(sys.stdout, "buffer"):  # As in a notebook.
            sys.stdout.write(content.decode())
            return
        remaining = memoryview(content)
        while remaining:  # An unbuffered stream may take only a part.
            remaining = remaining[sys.stdout.buffer.write(remaining) :]
        sys.stdout.buffer.flush()


def write_standard_error(lines: Iterable[str]) -> None:
    """Write the lines, with control characters escaped. A failure has nowhere to be reported."""
    if sys.stderr is not None:
        with contextlib.suppress(OSError), _silenced_on_failure(sys.stderr):
            sys.stderr.write("".join(one_line(line) + "\n" for line in lines))
            sys.stderr.flush()


def is_terminal() -> bool:
    """Whether standard error is a terminal, on which a progress bar can be shown."""
    return sys.stderr is not None and sys.stderr.isatty()


@contextlib.contextmanager
def _silenced_on_failure(stream: TextIO) -> Iterator[None]:
    """Point the stream at the null device if writing fails, and raise the error.

    Python flushes the stream again as it exits, and would report the failure a second time.
    """
    try:
        yield
    except OSError:
        with contextlib.suppress(OSError), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
        raise
