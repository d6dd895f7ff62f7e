"""Where output goes. A place is checked before the work, and a file is replaced whole."""

import contextlib
import errno
import os
import re
import secrets
import stat
import sys
from collections.abc import Hashable, Iterator
from typing import Any, BinaryIO

from .streams import write_standard_output

# These name an open descriptor, so the file behind them is not ours to replace.
_DESCRIPTOR = re.compile(r"/dev/(std(in|out|err)|fd/\d+)|/proc/\w+/fd/\d+")


class Destination:
    """A file, or a stream such as standard output (``-``), a pipe or a device.

    Making one checks that it can be written, and raises ValueError if not. ``flag`` is the flag
    that named it, for messages.
    """

    def __init__(self, flag: str, path: str) -> None:
        self._path = path
        self.name = "standard output" if path == "-" else f"{flag} {path}"
        try:
            self._status = status = _status(path, sys.stdout)
            self.identity = _identity(path, status)
            self._is_standard = path == "-" or _is_standard_output(status)
            self.is_stream = bool(
                self._is_standard
                or (status and not stat.S_ISREG(status.st_mode))
                or (status and _DESCRIPTOR.fullmatch(os.path.abspath(path)))
            )
            self._check_writable()
        except OSError as error:
            raise ValueError(self._failure(error)) from error

    def write(self, content: bytes) -> None:
        """Append ``content`` to a stream, or replace a file with it."""
        try:
            if self._is_standard:
                write_standard_output(content)
            elif self.is_stream:
                with open(self._path, "ab") as stream:
                    stream.write(content)
            else:
                self._replace(content)
        except OSError as error:
            raise OSError(error.errno, self._failure(error)) from error

    def _failure(self, error: OSError) -> str:
        return f"cannot write {self.name}: {error.strerror or error}"

    def _check_writable(self) -> None:
        if self._is_standard:
            if sys.stdout is None:
                raise OSError("it is closed")
        elif not os.path.basename(self._path) or os.path.isdir(self._path):
            raise OSError("that names a folder, not a file")
        elif self._status and not os.access(self._path, os.W_OK):
            raise OSError(os.strerror(errno.EACCES))
        elif not self.is_stream:
            # Replacing a file needs a temporary one in its folder, so try to make that.
            with _temporary_beside(os.path.realpath(self._path)):
                pass

    def _replace(self, content: bytes) -> None:
        """Write a temporary file and rename it, so that a failure leaves the old file intact."""
        target = os.path.realpath(self._path)  # A symbolic link stays, and its file is replaced.
        with _temporary_beside(target) as temporary:
            if self._status:
                with contextlib.suppress(PermissionError):  # Some file systems have no modes.
                    os.chmod(temporary.name, stat.S_IMODE(self._status.st_mode))
            temporary.write(content)
            temporary.flush()
            os.fsync(temporary.fileno())
            temporary.close()
            os.replace(temporary.name, target)


def refuse_overwriting(inputs: dict[str, str | None], destinations: list[Destination]) -> None:
    """Refuse an output that is the same file as an input or another output, even through a link.

    ``inputs`` maps what a message calls each input to its path.
    """
    taken: dict[Hashable, str] = {}
    for name, path in inputs.items():
        with contextlib.suppress(OSError):  # Reading will say what is wrong with the input.
            if path and (status := _status(path, sys.stdin)) and stat.S_ISREG(status.st_mode):
                taken[_identity(path, status)] = name
    for destination in destinations:
        if destination.identity is not None and destination.identity in taken:
            raise ValueError(f"{destination.name} would overwrite {taken[destination.identity]}")
        taken[destination.identity] = destination.name


def _status(path: str, standard: Any) -> os.stat_result | None:
    """The status of a file, or of the stream ``standard`` for ``-``. None if there is none."""
    if path == "-":
        try:
            return os.fstat(standard.fileno())
        except (AttributeError, OSError):  # It is closed, or no real file.
            return None
    try:
        return os.stat(path)
    except FileNotFoundError:
        return None


def _is_standard_output(status: os.stat_result | None) -> bool:
    standard = _status("-", sys.stdout)
    return bool(status and standard and os.path.samestat(status, standard))


def _identity(path: str, status: os.stat_result | None) -> Hashable:
    """A key that is equal for all paths to one file.

    It is None for a device such as /dev/null, which several outputs may share.
    """
    if status is None:
        return path if path == "-" else os.path.normcase(os.path.realpath(path))
    return None if stat.S_ISCHR(status.st_mode) else (status.st_dev, status.st_ino)


@contextlib.contextmanager
def _temporary_beside(target: str) -> Iterator[BinaryIO]:
    """Open a new file in the folder of ``target``, and delete it afterwards if still there."""
    # tempfile would make it private, where a new file should follow the umask.
    path = os.path.join(os.path.dirname(target), f".{secrets.token_hex(8)}.part")
    try:
        with open(path, "xb") as temporary:
            yield temporary
    finally:
        with contextlib.suppress(OSError):
            os.unlink(path)
