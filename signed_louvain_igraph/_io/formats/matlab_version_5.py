"""Load the variables of a .mat file of versions 5 to 7, which share one format, through SciPy.

SciPy is given one variable at a time, so that one which it cannot read does not cost the others.
"""

import io
import math
import struct
import zlib
from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from .arrays import read_or_pass_over, sparse_array_keywords
from .matlab_values import UnpackedSize, object_value, sparse_value
from .reader import File, damage_error, parsing

# The file is a header and then elements, each with a type. An element of the type _ARRAY holds
# further elements: the array's flags, its dimensions, its name, and then its data.
_HEADER_BYTES = 128
_ARRAY, _COMPRESSED = 14, 15
_NUMBER_AND_TEXT_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}
# The lowest byte of an array's flags is its class. Cells and structures have other classes.
_NUMBER_AND_TEXT_CLASSES = range(4, 16)
_SPARSE_CLASS = 5
# An object has no dimensions: after its flags come its name, its type system and its class's name.
_OBJECT_CLASS = 17
_COMPLEX_FLAG = 0x800
# Compressed data is inflated in pieces this small, because each may grow a thousandfold.
_CHUNK_BYTES = 2**12
# Each level of cells or structures takes a level of the stack, here and in SciPy.
_MAX_DEPTH = 100
# SciPy's own limit.
_MAX_AXES = 32


class _Element(NamedTuple):
    """A data element, without its tag."""

    type: int
    content: memoryview


def read_version_5(file: File) -> dict[str, Any]:
    """Load each variable, in the form that matlab_values.py describes."""
    scipy_io = file.library("scipy.io", "reading a MATLAB file")
    byte_order = "<" if file.data[_HEADER_BYTES - 2 : _HEADER_BYTES] == b"IM" else ">"
    size = UnpackedSize(file.packed_size)

    def load(array: memoryview) -> Any:
        _check_array(array, byte_order, size)
        tag = struct.pack(f"{byte_order}II", _ARRAY, len(array))
        value = _load_only_variable(b"".join([file.data[:_HEADER_BYTES], tag, array]), scipy_io)
        return _plain_value(value, scipy_io.matlab, file.packed_size)

    if len(file.data) < _HEADER_BYTES:
        raise _damage("its header is cut short")
    variables = {}
    for element in _elements(memoryview(file.data)[_HEADER_BYTES:], byte_order):
        array = _variable(element, byte_order, size)
        # The one without a name holds the insides of the file's objects and functions.
        if name := _name(array, byte_order):
            variables[name] = read_or_pass_over(load, array)
    return variables


def _damage(cause: str) -> ValueError:
    return damage_error("MATLAB file", cause)


def _elements(data: memoryview, byte_order: str) -> Iterator[_Element]:
    """Split data into elements. Each starts with a tag of 8 bytes: its type and its length."""
    while len(data) >= 8:
        type_, length = struct.unpack_from(f"{byte_order}II", data)
        padding = 0 if type_ == _COMPRESSED else -length % 8
        start, end = 8, 8 + length + padding
        if type_ >> 16:  # In the short form, the tag holds the length and up to four bytes too.
            type_, length, start, end = type_ & 0xFFFF, type_ >> 16, 4, 8
        if start + length > min(end, len(data)):
            raise _damage("an element is cut short")
        yield _Element(type_, data[start : start + length])
        data = data[end:]


def _variable(element: _Element, byte_order: str, size: UnpackedSize) -> memoryview:
    """The content of the array that an element at the top of the file is, or inflates to."""
    if element.type == _COMPRESSED:
        inflated = _inflate(element.content, size)
        element = next(_elements(inflated, byte_order), element)
        if len(inflated) >= len(element.content) + 16:  # More than its tag and its padding.
            raise _damage("a compressed variable is longer than it declares")
    if element.type != _ARRAY:
        raise _damage("a variable is no array")
    return element.content


def _inflate(compressed: memoryview, size: UnpackedSize) -> memoryview:
    inflater, inflated = zlib.decompressobj(), io.BytesIO()
    for start in range(0, len(compressed), _CHUNK_BYTES):
        with parsing("MATLAB file"):
            chunk = inflater.decompress(compressed[start : start + _CHUNK_BYTES])
        size.add(inflated.write(chunk))
    return inflated.getbuffer()


def _flags(parts: list[_Element], byte_order: str) -> int:
    """The flags of the array that has these parts."""
    if len(parts) < 3 or len(parts[0].content) != 8:
        raise _damage("an array lacks its flags, its dimensions or its name")
    return int(struct.unpack_from(f"{byte_order}I", parts[0].content)[0])


def _name(array: memoryview, byte_order: str) -> str:
    parts = list(islice(_elements(array, byte_order), 3))
    is_object = _flags(parts, byte_order) & 0xFF == _OBJECT_CLASS
    return bytes(parts[1 if is_object else 2].content).decode("latin-1")


def _check_array(array: memoryview, byte_order: str, size: UnpackedSize, depth: int = 0) -> None:
    """Check the size and the structure of an array and of those inside it, before SciPy sees it.

    SciPy allocates whatever is declared, and crashes on an element of the wrong type.
    """
    if depth > _MAX_DEPTH:
        raise ValueError(f"its cells or structures are nested more than {_MAX_DEPTH} deep")
    parts = list(_elements(array, byte_order))
    if not parts:
        return
    flags = _flags(parts, byte_order)
    array_class = flags & 0xFF
    if array_class not in (_OBJECT_CLASS, _SPARSE_CLASS):
        # Each cell that is declared beyond the bytes that are there still takes 8 bytes of memory.
        size.add(8 * max(0, _count_cells(parts[1].content, byte_order) - len(array)))
    if array_class in _NUMBER_AND_TEXT_CLASSES:
        # Flags, dimensions, name and values; two of indices if sparse; imaginary parts if complex.
        needed = (6 if array_class == _SPARSE_CLASS else 4) + bool(flags & _COMPLEX_FLAG)
        if len(parts) < needed or any(part.type not in _NUMBER_AND_TEXT_TYPES for part in parts):
            raise _damage("an array lacks its numbers")
    for part in parts:
        if part.type == _ARRAY:
            _check_array(part.content, byte_order, size, depth + 1)


def _count_cells(dimensions: memoryview, byte_order: str) -> int:
    n_axes, remainder = divmod(len(dimensions), 4)
    if remainder or not 0 < n_axes <= _MAX_AXES:
        raise _damage("an array lacks its dimensions")
    shape = struct.unpack(f"{byte_order}{n_axes}i", dimensions)
    if min(shape) < 0:
        raise _damage("an array has a negative length")
    return int(math.prod(shape))


def _load_only_variable(data: bytes, scipy_io: Any) -> Any:
    """Load a file of one variable. SciPy's name for it is no guide: it calls every object None."""
    keywords = sparse_array_keywords(scipy_io.loadmat)
    # NumPy would warn as SciPy joins the parts of a complex number that is infinite.
    with parsing("MATLAB file"), np.errstate(all="ignore"):
        loaded = scipy_io.loadmat(io.BytesIO(data), struct_as_record=False, **keywords)
    return next((value for key, value in loaded.items() if not key.startswith("__")), None)


def _plain_value(value: Any, classes: Any, packed_size: int) -> Any:
    """Convert what SciPy has loaded. `classes` is the module of its types, scipy.io.matlab."""
    if isinstance(value, classes.mat_struct):
        fields = {name: it for name, it in vars(value).items() if name != "_fieldnames"}
        return {name: _plain_value(it, classes, packed_size) for name, it in fields.items()}
    if hasattr(value, "indptr"):
        return sparse_value(value.shape, value.data, value.indices, value.indptr, packed_size)
    if not isinstance(value, np.ndarray) or isinstance(value, classes.MatlabFunction):
        return None
    if isinstance(value, classes.MatlabOpaque):
        class_name = value.item()[-2]
        is_bytes = isinstance(class_name, bytes)
        return object_value(class_name.decode("latin-1") if is_bytes else str(class_name))
    if not value.size:
        return None
    if value.dtype != object:
        return value.item() if value.dtype.kind == "U" and value.size == 1 else value
    cells = [_plain_value(cell, classes, packed_size) for cell in value.ravel("F")]
    # A single structure comes as an array of one too. A single matrix in a cell is a stack of one.
    is_matrix = isinstance(cells[0], np.ndarray) and cells[0].squeeze().ndim == 2
    return cells[0] if len(cells) == 1 and not is_matrix else cells
