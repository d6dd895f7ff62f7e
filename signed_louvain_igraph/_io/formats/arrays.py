"""Find the dense and sparse matrices among the named arrays of a NumPy or MATLAB file."""

import inspect
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple, NoReturn

import numpy as np

from ..._core.failures import is_refusal
from ..._core.remarks import shown
from ..edges.matrix import Matrix
from ..limits import LimitError
from ..report import Report
from .networks import Networks, split_stack, stack_networks

# A saved workspace may hold any number of variables that are not read.
_MOST_NOTICES = 5


class Unreadable(NamedTuple):
    """Stands for a variable that is passed over, so that the file's others can still be read."""

    # Completes a sentence that starts with the variable's name.
    reason: str
    # Whether reading it failed. It may then be the very network that the user wants.
    has_failed: bool = False

    @classmethod
    def of_type(cls, dtype: np.dtype) -> "Unreadable":
        """For an array that holds neither real numbers nor text."""
        is_complex = dtype.kind == "c" or dtype.names == ("real", "imag")  # The latter in HDF5.
        held = "complex numbers" if is_complex else f"values of type {shown(str(dtype))}"
        return cls(f"holds {held}, which are not read")

    def describe(self, name: str) -> str:
        return f"{shown(name) if name else 'its array'} {self.reason}"


def read_or_pass_over(read: Callable[..., Any], *arguments: Any) -> Any:
    """Call the reader of one variable, and return an `Unreadable` if it refuses that variable."""
    try:
        return read(*arguments)
    except ValueError as error:
        if isinstance(error, LimitError) or not is_refusal(error):
            raise
        return Unreadable(f"cannot be read: {error}", has_failed=True)


def sparse_array_keywords(scipy_reader: Callable[..., Any]) -> dict[str, bool]:
    """The keywords that ask a reader of SciPy's for sparse arrays, in versions that have a choice.

    SciPy 1.18 warns if the choice is left to it.
    """
    return {"spmatrix": False} if "spmatrix" in inspect.signature(scipy_reader).parameters else {}


def array_networks(
    arrays: dict[str, Any], kind: str, report: Report, *, prefer_last: bool = False
) -> Networks:
    """Offer each matrix and each stack of matrices among the arrays as a network.

    Each value is an array, a `Sparse` or an `Unreadable`. Square matrices and stacks are the likely
    networks, but any other table of numbers can be asked for by name. `prefer_last` is for
    `split_stack`.
    """
    texts = [array for array in arrays.values() if _holds_text(array)]
    members: dict[str, Any] = {}
    squares, unreadable = [], {}
    for name, array in arrays.items():
        if isinstance(array, Unreadable):
            unreadable[name] = array
        elif len(array.shape) < 2 or _holds_text(array):
            continue
        elif array.dtype.kind not in "biuf":
            unreadable[name] = Unreadable.of_type(array.dtype)
        elif stack := split_stack(array, prefer_last=prefer_last):
            members[name] = partial(stack_networks, stack, _vertex_names(texts, len(stack[0])))
            squares.append(name)
        else:
            members[name] = partial(Matrix, array, _vertex_names(texts, array.shape[0]))
            if array.shape[0] == array.shape[-1] > 1:
                squares.append(name)
    likely = tuple(squares or members)
    _report_unreadable(unreadable, report, has_others=bool(members))
    # They are members too, so that whoever asks for one by name is told why it is not read.
    members |= {name: partial(_refuse, it.describe(name)) for name, it in unreadable.items()}
    return Networks(kind, members, likely)


def _report_unreadable(
    unreadable: dict[str, Unreadable], report: Report, *, has_others: bool
) -> None:
    """Say which variables are passed over, or refuse the file if no matrix is left."""
    failures_first = sorted(unreadable.items(), key=lambda item: not item[1].has_failed)
    if not has_others:
        causes = [it.describe(name) for name, it in failures_first[:1]]
        _refuse("; ".join(["the file holds no square matrix of real numbers", *causes]))
    for name, variable in failures_first[:_MOST_NOTICES]:
        (report.warn if variable.has_failed else report.note)(variable.describe(name))
    if len(unreadable) > _MOST_NOTICES:
        report.note(f"{len(unreadable):,} variables in all were passed over")


def _refuse(cause: str) -> NoReturn:
    raise ValueError(cause)


def _holds_text(array: Any) -> bool:
    return isinstance(array, np.ndarray) and array.dtype.kind in "US"


def _vertex_names(texts: list[np.ndarray], n: int) -> dict[str, list[Any]]:
    """The attribute "name", if exactly one of the arrays holds n distinct texts."""
    candidates = [
        [
            text.decode("latin-1") if isinstance(text, bytes) else text
            for text in array.ravel().tolist()
        ]
        for array in texts
        if array.size == n
    ]
    fitting = [names for names in candidates if len(set(names)) == n]
    return {"name": [name.strip() for name in fitting[0]]} if len(fitting) == 1 else {}
