"""The false discovery rate of Spearman's correlation, against all orders of the samples."""

import itertools
import math

import numpy as np
import pytest
from scipy import stats

from signed_louvain_igraph import correlation_graph
from signed_louvain_igraph._io.correlation import blocks, rank_shapes, spearman
from signed_louvain_igraph._io.correlation import graph as graph_module

pytestmark = pytest.mark.filterwarnings(
    "error::RuntimeWarning", "ignore:a (variable that is constant|pair of variables has no edge)"
)
# Each turns standard normal values into those of one kind of table.
KINDS = {
    "continuous": lambda z: z,
    "likert": lambda z: np.digitize(z, [-1.5, -0.8, -0.2, 0.6]),
    "counts": lambda z: np.digitize(z, [1.1, 1.7, 2.3]),
    "rare": lambda z: z > 1.8,
    "abstentions": lambda z: np.digitize(z, [-1.5, 1.5]),
}


def draw(kind, shape, missing=0.0, seed=0, loading=0.0):
    rng = np.random.default_rng(seed)
    factor = rng.normal(size=(shape[0], 1)) * loading * rng.uniform(-1, 1, shape[1])
    samples = KINDS[kind]((rng.normal(size=shape) + factor) / math.hypot(1, loading / 2))
    return np.where(rng.random(shape) < missing, np.nan, samples)


def p_values(samples):
    """The p-value of each pair that has a correlation, once constant columns are taken out."""
    samples = samples[:, np.fmin.reduce(samples) < np.fmax.reduce(samples)]
    values = np.ascontiguousarray(samples.T, float)
    (block,) = blocks.Correlations(values, by_rank=True)
    i, j = np.nonzero(~np.isnan(block.r))
    for a, b, p in zip(i, j, spearman.SpearmanTest(values).p_values(block, i, j), strict=True):
        shared = ~np.isnan(values[[a, b]]).any(axis=0)
        yield values[a, shared], values[b, shared], p


def all_correlations(x, y):
    """Spearman's correlation for each order of y, of which the first is its own."""
    x, y = (stats.zscore(stats.rankdata(values)) for values in (x, y))
    return np.array(list(itertools.permutations(y))) @ x / len(x)


def by_brute_force(x, y):
    r = np.abs(all_correlations(x, y))
    return np.mean(r >= r[0] - 1e-9)


def by_scipy(samples, rate):
    """The pairs that SciPy's t-test and Benjamini and Hochberg's rule keep."""
    pairs = list(itertools.combinations(range(samples.shape[1]), 2))
    p = [stats.spearmanr(*samples[:, pair].T, nan_policy="omit")[1] for pair in pairs]
    passing = np.flatnonzero(np.sort(p) <= rate * np.arange(1, len(p) + 1) / len(p))
    return {pairs[k] for k in np.argsort(p)[: passing.max(initial=-1) + 1]}


def edges(samples, rate=0.05):
    return set(correlation_graph(samples, "spearman", fdr=rate).get_edgelist())


def test_few_samples_get_the_exact_p_value_of_those_that_each_pair_shares():
    tested = list(p_values(draw("continuous", (7, 12), missing=0.2, loading=4)))
    assert {len(x) for x, _, _ in tested} == {3, 4, 5, 6, 7}
    for x, y, p in tested:
        assert p == pytest.approx(by_brute_force(x, y))


@pytest.mark.parametrize("n", [4, 10, 14])
def test_a_perfect_correlation_happens_in_two_orders(n):
    table, p = np.arange(n)[:, None] * [1, -1], 2 / math.factorial(n)
    assert (edges(table, 1.01 * p), edges(table, 0.99 * p)) == ({(0, 1)}, set())


def test_ties_among_samples_that_are_not_shared_do_not_count():
    table = np.array([[0, 0, 0, 1, 2, 3, 4, 5], [np.nan, np.nan, 1, 2, 4, 3, 5, 6]]).T
    ((x, y, p),) = p_values(table)
    assert p == pytest.approx(by_brute_force(x, y))


@pytest.mark.parametrize("kind", ["likert", "counts", "continuous"])
@pytest.mark.parametrize("n", [3, 4, 7])
def test_the_moments_are_those_of_all_orders(kind, n):
    for x, y, _ in p_values(draw(kind, (n, 8), loading=2, seed=3)):
        shapes, shared = rank_shapes.RankShapes(np.array([x, y])), np.array([n])
        first, second = np.array([0]), np.array([1])
        pair = shapes.of(first, second, shared), shapes.of(second, first, shared)
        r = all_correlations(x, y)
        expected = r.var(), stats.skew(r), stats.kurtosis(r)
        assert np.ravel(spearman._moments(shared, *pair)) == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("kind", KINDS)
def test_a_pair_is_tested_as_if_its_shared_samples_were_all(kind, monkeypatch):
    monkeypatch.setattr(rank_shapes, "_SAMPLES_AT_ONCE", 50)
    for x, y, p in p_values(draw(kind, (18, 8), missing=0.2, loading=2)):
        ((_, _, alone),) = p_values(np.array([x, y]).T)
        assert p == pytest.approx(alone)


@pytest.mark.parametrize("kind", ["likert", "counts", "abstentions"])
def test_a_p_value_with_ties_is_never_far_too_small(kind):
    tested = p_values(draw(kind, (7, 16), loading=5))
    ratios = [p / by_brute_force(x, y) for x, y, p in tested]
    assert min(ratios) > 0.2


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("n", [8, 30])
def test_noise_has_a_small_p_value_no_more_often_than_that_says(kind, n):
    p = np.array([p for _, _, p in p_values(draw(kind, (n, 200)))])
    for level in (0.05, 0.005):
        assert np.mean(p <= level) < 1.4 * level


@pytest.mark.parametrize(("n", "ones"), [(60, 1), (60, 3), (30, 15), (200, 10), (1000, 2)])
def test_two_values_get_about_the_hypergeometric_tail(n, ones):
    x = np.arange(n) < ones
    for overlap in range(1, ones + 1):
        ((_, _, p),) = p_values(np.array([x, np.roll(x, ones - overlap)], float).T)
        null = stats.hypergeom(n, ones, ones)
        distance = np.abs(np.arange(ones + 1) - null.mean())
        exact = null.pmf(np.flatnonzero(distance >= distance[overlap] - 1e-9)).sum()
        assert p > 0.5 * exact or p < exact < 1e-12
        assert p < 3 * exact or exact < 1e-4


def test_the_fit_beyond_the_counted_sizes_is_close_and_errs_upwards(monkeypatch):
    samples = draw("continuous", (14, 40), loading=5)
    exact = np.array([p for _, _, p in p_values(samples)])
    monkeypatch.setattr(spearman, "_MOST_COUNTED", 0)
    ratio = np.array([p for _, _, p in p_values(samples)]) / exact
    assert exact.min() < 1e-6
    assert ratio[exact < 1e-3].min() >= 1
    assert ratio[exact > 1e-3] == pytest.approx(1, abs=0.25)


@pytest.mark.parametrize(
    ("kind", "n", "missing"),
    [
        ("continuous", 10, 0),
        ("continuous", 20, 0.4),
        ("likert", 10, 0),
        ("counts", 30, 0),
        ("counts", 30, 0.3),
        ("rare", 100, 0),
        ("abstentions", 30, 0),
    ],
)
def test_noise_seldom_has_an_edge(kind, n, missing):
    assert sum(bool(edges(draw(kind, (n, 200), missing, seed))) for seed in range(20)) <= 3


@pytest.mark.slow
def test_noise_of_ten_samples_and_a_thousand_variables_seldom_has_an_edge():
    assert sum(bool(edges(draw("continuous", (10, 1000), seed=seed))) for seed in range(20)) <= 3


@pytest.mark.parametrize(("kind", "n"), [("continuous", 60), ("continuous", 2000), ("likert", 300)])
@pytest.mark.parametrize("missing", [0, 0.1])
def test_many_samples_give_the_discoveries_of_scipy(kind, n, missing):
    samples = draw(kind, (n, 14), missing, loading=2.5 / n**0.25 + 0.2)
    expected = by_scipy(samples, 0.05)
    assert 5 < len(expected) < 80
    assert edges(samples) == expected


@pytest.mark.parametrize("kind", ["continuous", "likert"])
def test_real_correlations_are_found_with_few_samples_and_in_blocks(kind, monkeypatch):
    samples = draw(kind, (13, 30), missing=0.05, loading=5)
    samples[:, 3] = 1
    found = edges(samples)
    assert len(found) > 60
    for module in (blocks, graph_module):
        monkeypatch.setattr(module, "CELLS_AT_ONCE", 50)
    assert edges(samples) == found
