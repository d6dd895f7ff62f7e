"""Read Matrix Market files through SciPy, with the checks that SciPy lacks."""

import io
import re

import numpy as np

from ..._core.messages import Keyword
from ..._core.remarks import advice
from .. import limits
from ..edges.matrix import Matrix, Sparse, check_matrix
from ..options import ReadOptions
from ..report import Report
from .arrays import sparse_array_keywords
from .reader import File, parsing

_NUMBER = r"[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|nan|inf(?:inity)?)"
# As in "%%MatrixMarket matrix coordinate real general".
_BANNER_WORDS = 5
# The types of value that are read as "real". Not every version of SciPy knows them all.
_REAL_TYPES = {"integer", "unsigned-integer", "double"}
_LEADING_PLUS = re.compile(r"\+(?<!\S\+)(?=\S)")


def read_matrix_market(file: File, options: ReadOptions, report: Report) -> Matrix:
    """Read a banner line, a line of sizes, and then a line for each entry of the matrix."""
    scipy_io = file.library("scipy.io", "reading Matrix Market")
    banner, _, body = file.text.lstrip().partition("\n")
    if len(banner.split()) < _BANNER_WORDS:
        raise _short_banner_error(file.text)
    banner = _mend_banner(banner, _check_entries(body))
    body = _LEADING_PLUS.sub("", body)  # SciPy refuses it since 1.12.
    data = f"{banner}\n{body.rstrip()}\n".encode()

    # Check the declared sizes before SciPy allocates them.
    with parsing("Matrix Market file"):
        height, width, entries, layout, _, symmetry = scipy_io.mminfo(io.BytesIO(data))
    check_matrix((height, width), np.dtype(float), square=not options.two_mode)
    limits.check_declared_vertices(max(height, width), len(data))
    limits.check_limit(entries, len(data), f"entries for {len(data):,} bytes")
    if layout == "array" and symmetry != "general":
        # Only one triangle is stored, and a skew-symmetric one lacks the diagonal.
        entries = height * (height + (-1 if symmetry.startswith("skew") else 1)) // 2
    # SciPy before 1.12 takes missing entries for zeros.
    if (found := len(re.findall(r"(?m)^[ \t]*[^%\s]", body)) - 1) < entries:
        raise ValueError(f"the Matrix Market file is damaged: it has {found} of {entries} entries")

    keywords = sparse_array_keywords(scipy_io.mmread)
    with parsing("Matrix Market file"):
        cells = scipy_io.mmread(io.BytesIO(data), **keywords)
    names = [str(number + 1) for number in range(height)]
    return Matrix(cells if isinstance(cells, np.ndarray) else Sparse.of(cells), {"name": names})


def _short_banner_error(text: str) -> ValueError:
    sizes = re.search(r"(?m)^[ \t]*\d", text)
    line = 1 + text.count("\n", 0, sizes.start() if sizes else 0)
    cause = f"the Matrix Market banner does not say what follows the sizes on line {line}"
    return ValueError(advice(cause, Keyword("skip_lines", line), to="read an edge list"))


def _mend_banner(banner: str, numbers_per_entry: int) -> str:
    """Rewrite the banner so that SciPy accepts it and reads every weight as a real number.

    Collections of networks drop a % from the banner, and put weights under "pattern".
    """
    as_real = _REAL_TYPES | {"pattern"} if numbers_per_entry > 2 else _REAL_TYPES
    words = ["real" if word in as_real else word for word in banner.lower().split()[1:]]
    return " ".join(["%%MatrixMarket", *words])


def _check_entries(body: str) -> int:
    """Check that every entry has as many numbers as the first, at most 3, and return that count.

    SciPy would ignore whatever follows the numbers that it expects.
    """
    sizes = re.search(r"(?m)^[ \t]*[^%\s].*", body)
    start = sizes.end() if sizes else len(body)
    first = re.compile(r"\n[ \t]*([^%\s].*)").search(body, start)
    count = min(3, len(first[1].split())) if first else 1
    entry = r"[ \t]+".join([_NUMBER] * count)
    # A line that is not an entry, a comment or blank.
    if wrong := re.compile(rf"(?im)\n(?![ \t]*(?:{entry}[ \t]*|%.*)?$)").search(body, start):
        line = 2 + body.count("\n", 0, wrong.end())
        raise ValueError(f"the Matrix Market file is damaged: line {line} is not {count} numbers")
    return count
