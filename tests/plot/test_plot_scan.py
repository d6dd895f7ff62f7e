import numpy as np
import pytest

import signed_louvain_igraph as sl
from signed_louvain_igraph import plot

GRAPH = sl.signed_block_model([15, 15], 0.8, 0.5, flip=0.1, seed=0)


@pytest.mark.parametrize("value", ["n_communities", "quality", "similarity"])
def test_a_grid_has_rising_positive_resolutions_across_and_negative_ones_up(ax, value):
    scan = sl.resolution_scan(GRAPH, [40, 0, 1], [2, 0.5], seed=0)
    plot.resolution_scan(scan, ax, value=value)
    assert [label.get_text() for label in ax.get_xticklabels()] == ["0", "1", "40"]
    assert [label.get_text() for label in ax.get_yticklabels()] == ["0.5", "2"]
    assert not ax.yaxis_inverted()
    expected = getattr(scan, value)[[1, 2, 0], ::-1].T
    np.testing.assert_array_equal(ax.images[0].get_array(), expected)
    ax.figure.draw_without_rendering()


@pytest.mark.parametrize(
    ("positive", "negative", "varied", "scale"),
    [
        ([0.1, 1, 10, 100], [1], "positive", "log"),
        ([1], [0, 1, 4], "negative", "linear"),
        ([1, 2, 3], [1], "positive", "linear"),
        ([1], [1], "positive", "linear"),
    ],
)
def test_one_value_on_an_axis_gives_a_line(ax, positive, negative, varied, scale):
    scan = sl.resolution_scan(GRAPH, positive, negative, seed=0)
    (line,) = plot.resolution_scan(scan, ax).lines
    assert line.get_xdata().tolist() == max(positive, negative, key=len)
    assert line.get_ydata().tolist() == scan.n_communities.ravel().tolist()
    assert ax.get_xlabel().startswith(varied)
    assert ax.get_xscale() == scale
    ax.figure.draw_without_rendering()


def test_bad_input(ax):
    with pytest.raises(TypeError, match="must be a ResolutionScan, got Graph"):
        plot.resolution_scan(GRAPH, ax)
    with pytest.raises(ValueError, match="value must be one of"):
        plot.resolution_scan(sl.resolution_scan(GRAPH, [1]), ax, value="memberships")
