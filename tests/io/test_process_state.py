"""Reading leaves alone the settings that belong to the whole process, and so to other threads."""

import csv
import io
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import scipy.io
from reading import save_workbook

from signed_louvain_igraph import read_graph

W = np.array([[0, -1.5], [-1.5, 0]])
LONG_NAME = "a, b " * 40_000 + "c"
LONG_CELL = f'from,to,sign\n"{LONG_NAME}",x,-1\n'.encode()


@pytest.mark.parametrize(
    "save",
    [
        save_workbook,
        lambda file: scipy.io.savemat(file, {"W": W}),
        lambda file: scipy.io.mmwrite(file, W),
        lambda file: np.savez(file, W=W),
    ],
    ids=["xlsx", "mat", "mtx", "npz"],
)
def test_warning_filters_are_never_touched(monkeypatch, save):
    file = io.BytesIO()
    save(file)
    read_graph(io.BytesIO(file.getvalue()))  # Libraries may set filters as they are imported.
    with monkeypatch.context() as patch:
        for name in ("catch_warnings", "simplefilter", "filterwarnings"):
            patch.delattr(warnings, name)
        graph = read_graph(io.BytesIO(file.getvalue()))
    assert graph.es["weight"] == [-1.5]


def test_long_cells_are_read_on_threads_whatever_the_limit_of_csv():
    def read(_):
        return read_graph(io.BytesIO(LONG_CELL), delimiter=",").vs["name"]

    usual = csv.field_size_limit(3)
    try:
        with ThreadPoolExecutor(4) as pool:
            futures = [pool.submit(read, number) for number in range(8)]
            limits = {csv.field_size_limit() for future in futures if future.result()}
        assert limits == {3}
        assert all(future.result() == [LONG_NAME, "x"] for future in futures)
    finally:
        csv.field_size_limit(usual)


def test_the_limit_of_csv_is_never_set(monkeypatch):
    monkeypatch.delattr(csv, "field_size_limit")
    assert read_graph(io.BytesIO(LONG_CELL), delimiter=",").vs["name"][0] == LONG_NAME
