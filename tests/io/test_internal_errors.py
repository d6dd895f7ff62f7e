"""A library's failure on the bytes is damage. A bug of ours is not."""

import gzip
import io
import zlib

import numpy as np
import pandas as pd
import pytest
import scipy.io
from reading import save_workbook
from scipy import sparse

from signed_louvain_igraph import read_graph
from signed_louvain_igraph._io import limits
from signed_louvain_igraph._io.formats import (
    matlab_version_5,
    parquet,
    sparse_layouts,
    unpacking,
    workbook,
)
from signed_louvain_igraph._io.formats.reader import parsing

W = np.array([[0, -1.5], [-1.5, 0]])


@pytest.mark.parametrize("bug", [KeyError, ValueError])
@pytest.mark.parametrize(
    ("module", "function", "save"),
    [
        (parquet, "frame_of_arrow", pd.DataFrame(W, columns=["a", "b"]).to_parquet),
        (workbook, "_cell_text", save_workbook),
        (matlab_version_5, "_check_array", lambda file: scipy.io.savemat(file, {"W": W})),
        (sparse_layouts, "_entries", lambda file: sparse.save_npz(file, sparse.csr_matrix(W))),
    ],
    ids=["parquet", "xlsx", "mat", "npz"],
)
def test_a_bug_in_a_reader_is_raised_as_it_is(monkeypatch, module, function, save, bug):
    def fail(*_):
        raise bug("a bug")

    file = io.BytesIO()
    save(file)
    monkeypatch.setattr(module, function, fail)
    with pytest.raises(bug, match=r"^'?a bug'?$"):
        read_graph(io.BytesIO(file.getvalue()))


def test_a_bug_between_the_calls_to_a_library_is_no_damage(monkeypatch):
    monkeypatch.setattr(limits, "MAX_EXPANSION", None)
    with pytest.raises(TypeError):
        unpacking.decompress(gzip.compress(b"a b -1"), 26)


def test_a_refusal_of_ours_keeps_its_words():
    with pytest.raises(ValueError, match=r"^too many rows"), parsing("file"):
        limits.check_limit(2, 1, "rows")


@pytest.mark.parametrize("parse", [gzip.decompress, zlib.decompress])
def test_the_failure_of_a_library_is_damage(parse):
    with pytest.raises(ValueError, match=r"^the file is damaged"), parsing("file"):
        parse(b"nonsense")
