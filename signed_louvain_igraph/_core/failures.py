"""Tell from an exception's traceback whether it is a refusal, a library's failure or a bug of ours.

Its type cannot tell: a refusal is a plain ValueError, and so is NumPy's error for shapes that do
not match. To reword a refusal on its way up, change its ``args`` and use a bare ``raise``. A new
exception in its place would make a bug look like a refusal.
"""

import dis
from types import TracebackType

_PACKAGE = __name__.partition(".")[0]
_RAISE = bytes([dis.opmap["RAISE_VARARGS"]])


def is_refusal(error: BaseException) -> bool:
    """Whether a ``raise`` statement of this package refused the input, or asked for an extra."""
    origin = _origin_in_package(error)
    if origin is None or not isinstance(error, ValueError | ImportError):
        return False
    # An accident happens at another instruction, such as a call, an operator or an unpacking.
    return origin.tb_frame.f_code.co_code.startswith(_RAISE, origin.tb_lasti)


def is_from_library(error: BaseException) -> bool:
    """Whether the error arose in the code of another library, Python's own included."""
    # A function in C leaves no frame, but is known by its own type of error, such as zlib.error.
    has_foreign_type = type(error).__module__.partition(".")[0] not in ("builtins", _PACKAGE)
    return has_foreign_type or _origin_in_package(error) is None


def _origin_in_package(error: BaseException) -> TracebackType | None:
    """The last entry of the traceback, where the error arose, if that is in this package."""
    entry = error.__traceback__
    if entry is None:
        return None
    while entry.tb_next is not None:
        entry = entry.tb_next
    module = entry.tb_frame.f_globals.get("__name__", "")
    return entry if module.partition(".")[0] == _PACKAGE else None
