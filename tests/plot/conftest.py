import igraph as ig
import numpy as np
import pytest

import signed_louvain_igraph as sl


@pytest.fixture
def new_axes():
    """Makes Axes that pyplot knows nothing of."""
    from matplotlib.figure import Figure

    return lambda: Figure(figsize=(7, 6), dpi=50).subplots()


@pytest.fixture
def ax(new_axes):
    return new_axes()


@pytest.fixture
def random_partition():
    """Makes partitions with loops, parallel edges, zero weights and unused labels."""

    def make(n, m, communities, directed=False):
        generator = np.random.default_rng(n)
        graph = ig.Graph(n, generator.integers(n, size=(m, 2)).tolist(), directed=directed)
        graph.vs["name"] = [f"v{v}" for v in range(n)]
        graph.es["weight"] = generator.integers(-3, 5, m).tolist()
        return sl.SignedModularityVertexPartition(
            graph, 2 * generator.integers(communities, size=n)
        )

    return make
