"""Correlation networks, against SciPy and pandas."""

import itertools
import sys
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from scipy import sparse, stats

from signed_louvain_igraph import correlation_graph
from signed_louvain_igraph._io.correlation import blocks
from signed_louvain_igraph._io.correlation import graph as graph_module

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
SCIPY = {"pearson": stats.pearsonr, "spearman": stats.spearmanr}


@pytest.fixture(params=[2**21, 20], ids=["whole", "in-blocks"])
def _block_size(request, monkeypatch):
    for module in (blocks, graph_module):
        monkeypatch.setattr(module, "CELLS_AT_ONCE", request.param)


def draw(seed, missing=0.0, shape=(30, 12)):
    """Two factors, many equal values, and gaps in every other variable."""
    rng = np.random.default_rng(seed)
    samples = rng.normal(size=(shape[0], 2)) @ rng.normal(size=(2, shape[1]))
    samples = np.round(samples + rng.normal(size=shape), 1)
    samples[:, ::2][rng.random(shape)[:, ::2] < missing] = np.nan
    return samples


def weights(graph):
    return dict(zip(graph.get_edgelist(), graph.es["weight"], strict=True))


def by_scipy(samples, method="pearson"):
    """The correlation and the p-value of each pair."""
    results = {}
    for pair in itertools.combinations(range(samples.shape[1]), 2):
        both = samples[:, pair]
        results[pair] = tuple(SCIPY[method](*both[~np.isnan(both).any(axis=1)].T))
    return results


@pytest.mark.usefixtures("_block_size")
@pytest.mark.parametrize("method", SCIPY)
@pytest.mark.parametrize("missing", [0, 0.3])
def test_values_and_cuts_equal_those_from_scipy(method, missing):
    samples = draw(0, missing)
    tested = by_scipy(samples, method)
    by_p = sorted(tested, key=lambda pair: tested[pair][1])
    by_strength = sorted(tested, key=lambda pair: -abs(tested[pair][0]))

    def discoveries(rate):
        passing = [i for i, pair in enumerate(by_p, 1) if tested[pair][1] <= rate * i / 66]
        return by_p[: max(passing, default=0)]

    strong = [pair for pair in tested if abs(tested[pair][0]) >= 0.4]
    # With 30 samples, SciPy's p-values for Spearman are half the true ones near 1e-5.
    rates = [1e-30, 0.01, 0.05, 0.3, 1] + [1e-4] * (method == "pearson")
    cases = [
        ({}, tested),
        ({"min_weight": 0.4}, strong),
        ({"density": 0}, []),
        ({"density": 0.1}, by_strength[:7]),
        *(({"fdr": rate}, discoveries(rate)) for rate in rates),
        ({"fdr": 0.3, "min_weight": 0.4}, set(strong) & set(discoveries(0.3))),
        ({"fdr": 0.01, "density": 0.1}, [p for p in by_strength if p in discoveries(0.01)][:7]),
    ]
    assert 7 < len(discoveries(0.01)) < len(discoveries(0.3)) < 66
    for cuts, pairs in cases:
        expected = {pair: tested[pair][0] for pair in pairs}
        found = weights(correlation_graph(samples, method, **cuts))
        assert found == pytest.approx(expected, abs=1e-12), cuts


@pytest.mark.parametrize("scale", [1e-300, 1, 1e300])
def test_extreme_values_lose_no_precision(scale):
    samples = draw(1, 0.2, (20, 4))
    samples[:, 1] += 1e9
    # An outlier in a sample that the other variable lacks must not matter.
    samples[0] = np.nan, 1e9, np.nan, 1e7
    expected = pd.DataFrame(samples - [0, 1e9, 0, 0]).corr().to_numpy()
    found = weights(correlation_graph(samples * [scale, 1, 1, scale]))
    assert found == pytest.approx({pair: expected[pair] for pair in found}, abs=1e-12)
    assert len(found) == 6


@pytest.mark.parametrize("method", SCIPY)
def test_what_has_no_correlation_has_no_edge(method):
    table = {
        "flat": [0.1] * 6,
        "a": [1, 2, 4, None, None, None],
        "empty": [None] * 6,
        "b": [0.7, 0.7, 0.7, 1, 2, 3],
        "c": [None, 5, 1, 3, 2, 0],
    }
    with pytest.warns(UserWarning, match="in all") as caught:
        graph = correlation_graph(table, method)
    assert (graph.vs["name"], graph.get_edgelist()) == (list(table), [(3, 4)])
    assert "isolated vertex: 'flat', 'empty' (2 in all)" in str(caught[0].message)
    assert "no edge" in str(caught[1].message)
    with pytest.warns(UserWarning, match="constant"):
        assert correlation_graph(np.ones((3, 2)), method, fdr=0.1).ecount() == 0


def test_exact_values_stay_exact():
    votes = 0.1 * np.array([[1, 1, 1, -1], [1, -1, 1, -1], [-1, 1, -1, 1], [-1, -1, -1, 1]]) + 0.3
    assert weights(correlation_graph(votes)) == {(0, 2): 1, (0, 3): -1, (2, 3): -1}
    assert correlation_graph(votes, min_weight=1, fdr=0.01).ecount() == 3


@pytest.mark.parametrize("kind", ["pandas", "nullable", "polars", "pyarrow", "lists", "masked"])
def test_every_kind_of_table_gives_the_same_graph(kind):
    samples, names = draw(2, 0.2, (15, 3)), list("xyz")
    masked = np.ma.masked_invalid(samples)
    columns = dict(zip(names, masked.T.tolist(), strict=True))
    given = {
        "pandas": lambda: pd.DataFrame(columns),
        "nullable": lambda: pd.DataFrame(columns, dtype="Float64"),
        "polars": lambda: pytest.importorskip("polars").DataFrame(columns),
        "pyarrow": lambda: pytest.importorskip("pyarrow").table(columns),
        "lists": masked.tolist,
        "masked": lambda: np.ma.array(masked.filled(9), mask=masked.mask),
    }[kind]()
    graph = correlation_graph(given, names=names if kind in ("lists", "masked") else None)
    assert graph.vs["name"] == names
    assert weights(graph) == weights(correlation_graph(samples))


def test_series_are_matched_by_their_index():
    series = pd.Series([1.0, 2, 4])
    assert correlation_graph({"a": series, "b": series.iloc[::-1]}).es["weight"] == [1]


def test_a_sparse_matrix_has_zeros_and_no_gaps():
    samples = np.maximum(draw(0), 0)
    assert weights(correlation_graph(sparse.csr_matrix(samples))) == weights(
        correlation_graph(samples)
    )


@pytest.mark.slow
@pytest.mark.parametrize("cut", [{"min_weight": 0.8}, {"density": 0.001}, {"fdr": 0.05}])
def test_the_full_matrix_is_never_held(cut, monkeypatch):
    for module in (blocks, graph_module):
        monkeypatch.setattr(module, "CELLS_AT_ONCE", 2**15)
    samples = np.random.default_rng(0).normal(size=(20, 1500))
    tracemalloc.start()
    try:
        correlation_graph(samples, **cut)
        assert tracemalloc.get_traced_memory()[1] < 8 * 1500**2 / 5
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("samples", "keywords", "message"),
    [
        (np.eye(4), {"method": "kendall"}, "method must be one of"),
        (np.eye(4), {"min_weight": 30}, "min_weight=30 is above"),
        (np.eye(4), {"density": 5}, "density must be at most 1"),
        (np.eye(4), {"fdr": 0}, "fdr must be positive"),
        (np.eye(4), {"names": ["a"]}, "names has length 1"),
        (np.eye(3), {"names": list("aab")}, "name 'a'"),
        (np.eye(2), {}, "at least 3 samples"),
        (np.ones(5), {}, "a column for each variable"),
        ([[1, 2], [3], [4, 5]], {}, "a column for each variable"),
        (np.eye(3) * 1j, {}, "must hold numbers"),
        ("samples.csv", {}, "got a path"),
        ({"a": [1, 2, 3], "b": [1, 2]}, {}, "same number of samples"),
        ({"a": [1, 2, np.inf]}, {}, "'a' is infinite in row 2"),
        (pd.DataFrame({"id": list("123"), "a": [1, 2, 3]}), {}, "'id' holds '1'"),
        (pd.DataFrame({"day": pd.date_range("2020", periods=3)}), {}, "'day' holds"),
    ],
)
def test_bad_input_is_named(samples, keywords, message):
    with pytest.raises((ValueError, TypeError), match=message):
        correlation_graph(samples, **keywords)


@pytest.mark.parametrize("cut", [{}, {"min_weight": 0.01}])
def test_too_many_edges_are_refused_with_the_cuts(cut, monkeypatch):
    monkeypatch.setattr(graph_module, "MAX_EDGES", 10)
    with pytest.raises(ValueError, match="keep fewer with min_weight, density or fdr"):
        correlation_graph(draw(0), **cut)
    assert correlation_graph(draw(0), density=0.1, **cut).ecount() == 7


def test_only_the_false_discovery_rate_needs_scipy(monkeypatch):
    monkeypatch.setitem(sys.modules, "scipy.special", None)
    assert correlation_graph(draw(0), "spearman", density=0.1).ecount() == 7
    with pytest.raises(ImportError, match=r"fdr needs scipy.*\[stats\]"):
        correlation_graph(draw(0), fdr=0.05)
