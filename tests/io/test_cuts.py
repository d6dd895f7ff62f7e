"""The cuts by weight, density and p-value, on arrays of edges."""

import bct
import numpy as np
import pytest

from signed_louvain_igraph._io.cuts import Cuts


@pytest.mark.parametrize("density", [0, 0.1, 0.37, 1])
def test_density_keeps_what_bctpy_keeps(density):
    upper = np.triu(np.random.default_rng(0).normal(size=(20, 20)), 1)
    ends = np.nonzero(upper)
    expected = bct.threshold_proportional(np.abs(upper + upper.T), density)[ends] > 0
    assert np.array_equal(Cuts(density=density).kept(20, False, *ends, upper[ends]), expected)


@pytest.mark.parametrize(
    ("cuts", "expected"),
    [
        (Cuts(min_weight=2), [0, 1, 2, 4]),
        (Cuts(max_p=0.05), [1, 2, 4]),
        (Cuts(density=2 / 12), [0, 1, 4]),
        (Cuts(density=1 / 12, max_p=0.05), [1, 4]),
    ],
)
def test_an_edge_must_pass_every_cut(cuts, expected):
    sources, targets, weights = np.array([[0, 0, 1, 2, 3], [1, 2, 2, 3, 3], [-3, 2, -2, 1, 9]])
    p_values = np.array([0.5, 0.05, 0.01, np.nan, 0])
    kept = cuts.kept(4, True, sources, targets, weights, p_values)
    assert np.flatnonzero(kept).tolist() == expected


def test_bad_cuts_are_named():
    with pytest.raises(ValueError, match="density must be at most 1"):
        Cuts(density=10)
    edge = np.array([[0], [1], [1]])
    with pytest.raises(ValueError, match="max_p needs p_values"):
        Cuts(max_p=0.1).kept(2, False, *edge)
    with pytest.raises(ValueError, match="p_values must lie from 0 to 1, got 3"):
        Cuts(max_p=0.1).kept(2, False, *edge, np.array([3.0]))
