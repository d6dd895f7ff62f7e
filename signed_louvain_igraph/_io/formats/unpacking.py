"""Read the bytes of a file, and unpack compressed files and archives, within the size limits."""

import bz2
import gzip
import io
import lzma
import os
import re
import tarfile
import zipfile
from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

from .. import limits
from .reader import parsing


class BinaryStream(Protocol):
    """Anything that is open for reading bytes."""

    def read(self, size: int, /) -> bytes | None: ...


Source = str | os.PathLike[str] | BinaryStream

# A stream is read in chunks of this size, so that a limit stops it before it fills the memory.
_CHUNK_BYTES = 2**24
# By the bytes that the compressed data starts with.
_DECOMPRESSORS: dict[bytes, Callable[..., Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh\d1AY&SY": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
_ZIP_MAGIC = b"PK\x03\x04"
_TAR_MAGIC = re.compile(rb"(?s).{257}ustar[\x00 ][0 ]")
# The names of the files that macOS adds to an archive.
_MACOS_METADATA = re.compile(r"(^|/)(\._|\.DS_Store|__MACOSX/)")


class _Member(NamedTuple):
    """A file in an archive, with its declared size and the ZipInfo or TarInfo that opens it."""

    name: str
    size: int
    info: Any


def read_bytes(path: Source) -> bytes:
    """Read all of a file, a pipe or a stream."""
    if not isinstance(path, str | os.PathLike):
        if not hasattr(path, "read"):
            kind = type(path).__name__
            raise TypeError(
                f"path must be a file path or a binary stream, got {kind}; see as_graph"
            )
        return _read_to_end(path, _check_file_size)
    if os.path.isdir(path):
        raise ValueError(f"{os.fspath(path)!r} is a folder, not a file")
    with open(path, "rb") as stream:
        _check_file_size(os.fstat(stream.fileno()).st_size)
        return _read_to_end(stream, _check_file_size)


def _check_file_size(size: int) -> None:
    limits.check_limit(size, limits.MAX_BYTES, "bytes")


def _read_to_end(stream: BinaryStream, check_size: Callable[[int], None]) -> bytes:
    """Read a stream, calling `check_size` with the total so far before each chunk is kept."""
    content = io.BytesIO()
    while chunk := stream.read(_CHUNK_BYTES):
        if isinstance(chunk, str):
            raise TypeError("path must be a file path or a binary stream; open it with mode 'rb'")
        check_size(content.tell() + len(chunk))
        content.write(chunk)
    return content.getvalue()


def decompress(data: bytes, packed_size: int) -> bytes:
    """Undo gzip, bzip2 or xz, and return any other data as it is.

    `packed_size` is the size of the file that the data came in, which limits the result.
    """
    for magic, open_compressed in _DECOMPRESSORS.items():
        if re.match(magic, data):
            with parsing("compressed data"), open_compressed(io.BytesIO(data)) as stream:
                return _read_to_end(
                    stream, lambda size: limits.check_unpacked_size(size, packed_size)
                )
    return data


def read_archive(data: bytes, packed_size: int) -> dict[str, bytes] | None:
    """Unpack the files of a zip or tar archive into memory. Return None for any other data."""
    with parsing("compressed data"):
        if data.startswith(_ZIP_MAGIC):
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                files = (info for info in archive.infolist() if not info.is_dir())
                members = [_Member(info.filename, info.file_size, info) for info in files]
                return _read_members(members, archive.open, packed_size)
        if _TAR_MAGIC.match(data):
            with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as tar:
                members = [_Member(info.name, info.size, info) for info in tar if info.isfile()]
                return _read_members(members, tar.extractfile, packed_size)
    return None


def _read_members(
    members: list[_Member], open_member: Callable[[Any], Any], packed_size: int
) -> dict[str, bytes]:
    limits.check_unpacked_size(sum(member.size for member in members), packed_size)
    contents = {}
    for member in members:
        if not _MACOS_METADATA.search(member.name):
            # A read without a size would inflate the whole stream, whatever size was declared.
            with open_member(member.info) as stream:
                contents[member.name] = stream.read(member.size + 1)
    return contents
