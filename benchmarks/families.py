"""Generated networks, each as an igraph.Graph with weights, a list of them, or a matrix.

Some need SciPy, scikit-learn or scikit-image.
"""

import random
from typing import Any

import igraph as ig
import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]
Rng = np.random.Generator


def build(
    n: int,
    u: ArrayLike,
    v: ArrayLike,
    w: ArrayLike,
    directed: bool = False,
    shuffle: Rng | None = None,
) -> ig.Graph:
    """The graph of these edges, without loops and zeros, and with the first edge of each pair."""
    u, v, w = np.asarray(u, np.int64), np.asarray(v, np.int64), np.asarray(w, float)
    if shuffle is not None:
        order = shuffle.permutation(n)
        u, v = order[u], order[v]
    if not directed:
        u, v = np.minimum(u, v), np.maximum(u, v)
    keep = (u != v) & (w != 0)
    u, v, w = u[keep], v[keep], w[keep]
    first = np.unique(u * n + v, return_index=True)[1]
    graph = ig.Graph(n, np.c_[u[first], v[first]].tolist(), directed=directed)
    graph.es["weight"] = w[first].tolist()
    return graph


def with_random_signs(graph: ig.Graph, negative: float, seed: int = 0) -> ig.Graph:
    """A copy in which that share of the edges weighs -1, and the others 1."""
    signs = np.where(np.random.default_rng(seed).random(graph.ecount()) < negative, -1, 1)
    return build(graph.vcount(), *np.transpose(graph.get_edgelist()), signs)


def lfr(
    n: int = 20_000,
    mu: float = 0.4,
    negative: float = 0.5,
    flip: float = 0.05,
    low: int = 10,
    high: int = 100,
    directed: bool = False,
    seed: int = 0,
) -> ig.Graph:
    """Degrees (8 to 60) and group sizes follow power laws.

    A share ``mu`` of the stubs leaves its group, and a share ``negative`` of those edges is
    negative. So is a share ``flip`` of the inner edges.
    """
    rng = np.random.default_rng(seed)
    group = _groups(rng, n, low, high)
    degree = _power(rng, n, 8, 60, 2.5).astype(int)
    return build(n, *_planted(rng, group, degree, mu, negative, flip), directed, rng)


def entities(n: int = 100_000, noise: float = 2.0, window: int = 6, seed: int = 0) -> ig.Graph:
    """Records to deduplicate, in clusters of 2.5 on average. Weights are noisy log-odds.

    Each is compared with the next ``window`` in blocking order, and with one at random.
    """
    rng = np.random.default_rng(seed)
    group = np.repeat(np.arange(n), rng.geometric(0.4, n))[:n]
    u = np.tile(np.arange(n), window + 1)
    following = (u[: n * window] + np.repeat(np.arange(1, window + 1), n)) % n
    v = np.r_[following, rng.integers(n, size=n)]
    w = np.where(group[u] == group[v], 2.0, -2.0) + noise * rng.standard_normal(len(u))
    return build(n, u, v, w.round(3), shuffle=rng)


def superpixels(image: str = "astronaut", count: int = 5000, quantile: float = 0.6) -> ig.Graph:
    """SLIC regions. An edge weighs its border's length times log(q / the distance in colour).

    q is that quantile of the distances.
    """
    from skimage import color, data, segmentation

    rgb = getattr(data, image)()
    label = segmentation.slic(rgb, count, start_label=0).ravel()
    n, lab = label.max() + 1, color.rgb2lab(rgb).reshape(-1, 3)
    mean = np.stack([np.bincount(label, c) for c in lab.T], 1) / np.bincount(label)[:, None]
    u, v = (label[x] for x in _grid_pairs(rgb.shape[:2]))
    key, length = np.unique((np.minimum(u, v) * n + np.maximum(u, v))[u != v], return_counts=True)
    u, v = np.divmod(key, n)
    distance = np.linalg.norm(mean[u] - mean[v], axis=1) + 0.5
    return build(n, u, v, (length * np.log(np.quantile(distance, quantile) / distance)).round(3))


def spin_glass(
    shape: tuple[int, ...] = (200, 200), gaussian: bool = True, bias: float = 0.0, seed: int = 0
) -> ig.Graph:
    """A periodic lattice with Gaussian bonds, or their signs."""
    rng = np.random.default_rng(seed)
    index = np.arange(np.prod(shape)).reshape(shape)
    u = np.tile(index.ravel(), len(shape))
    v = np.concatenate([np.roll(index, 1, axis).ravel() for axis in range(len(shape))])
    w = rng.standard_normal(len(u)) + bias
    return build(index.size, u, v, w.round(3) if gaussian else np.sign(w))


def geometric(
    n: int = 20_000, near: int = 8, far: int = 4, dim: int = 2, seed: int = 0
) -> ig.Graph:
    """Uniform points: +1 to the ``near`` nearest, and -1 to ``far`` drawn from the next 50."""
    rng = np.random.default_rng(seed)
    nearest = _nearest(rng.random((n, dim)), near + 50)
    ring = np.take_along_axis(nearest, rng.integers(near, near + 50, (n, far)), 1)
    v = np.r_[nearest[:, :near].ravel(), ring.ravel()]
    u = np.r_[np.repeat(np.arange(n), near), np.repeat(np.arange(n), far)]
    return build(n, u, v, np.r_[np.ones(n * near), -np.ones(n * far)])


def knn(n: int = 20_000, k: int = 15, types: int = 30, dim: int = 10, seed: int = 0) -> ig.Graph:
    """The unsigned graph of nearest neighbours in a Gaussian mixture, as for single cells."""
    rng = np.random.default_rng(seed)
    kind = rng.choice(types, n, p=rng.dirichlet(np.ones(types)))
    centres = 1.2 * rng.standard_normal((types, dim))
    return _neighbour_graph(centres[kind] + rng.standard_normal((n, dim)), k)


def digits(k: int = 10) -> ig.Graph:
    """The unsigned graph of nearest neighbours among scikit-learn's handwritten digits."""
    from sklearn.datasets import load_digits

    return _neighbour_graph(load_digits().data, k)


def lattice(side: int = 200) -> ig.Graph:
    u, v = _grid_pairs((side, side))
    return build(side * side, u, v, np.ones(len(u)))


def hostile_lattice(side: int = 100) -> ig.Graph:
    """Nine edges in ten are negative, so two camps interleave over long distances."""
    return with_random_signs(lattice(side), 0.9)


def tree(n: int = 5000, negative: float = 0.45, seed: int = 0) -> ig.Graph:
    """Each vertex hangs from a random earlier one, by an edge of random sign."""
    rng, child = np.random.default_rng(seed), np.arange(1, n)
    return build(n, child, rng.integers(child), np.where(rng.random(n - 1) < negative, -1, 1))


def heavy_tailed(n: int = 5000, edges: int = 30_000, seed: int = 0) -> ig.Graph:
    """Random edges of random sign, between vertices whose degrees follow a power law."""
    rng, odds = np.random.default_rng(seed), np.arange(1, n + 1) ** -0.8
    return build(n, *rng.choice(n, (2, edges), p=odds / odds.sum()), rng.choice([-1, 1], edges))


def common_enemies(n: int = 20_000, seed: int = 0) -> ig.Graph:
    """Circles of 20 friends, each of whom hates one of three hubs."""
    rng, u = np.random.default_rng(seed), np.arange(n)
    friends = np.tile(u // 20 * 20, 2) + rng.integers(20, size=2 * n)
    return build(n + 3, np.tile(u, 3), np.r_[friends, n + u % 3], np.repeat([1, 1, -1], n))


def multiplex(
    layers: int = 3, n: int = 3000, degree: int = 6, mu: float = 0.5, seed: int = 0
) -> list[ig.Graph]:
    """Layers that share about 100 planted groups."""
    rng = np.random.default_rng(seed)
    group = _groups(rng, n, 10, 100)
    return [
        build(n, *_planted(rng, group, np.full(n, degree), mu, 0.5, 0.1)) for _ in range(layers)
    ]


def temporal(
    slices: int = 20,
    n: int = 1000,
    degree: int = 10,
    mu: float = 0.4,
    switch: float = 0.05,
    low: int = 10,
    high: int = 100,
    seed: int = 0,
) -> list[ig.Graph]:
    """In each slice, a share ``switch`` of the vertices takes the group of a random other."""
    rng = np.random.default_rng(seed)
    group, graphs = _groups(rng, n, low, high), []
    for _ in range(slices):
        group = np.where(rng.random(n) < switch, group[rng.integers(n, size=n)], group)
        graphs.append(build(n, *_planted(rng, group, np.full(n, degree), mu, 0.5, 0.1)))
        graphs[-1].vs["id"] = list(range(n))
    return graphs


# The search was not tuned on the families from here on. Keep it so.


def small_world(n: int = 20_000, negative: float = 0.2) -> ig.Graph:
    """A Watts-Strogatz ring of degree 10, with random signs."""
    random.seed(0)
    return with_random_signs(ig.Graph.Watts_Strogatz(1, n, 5, 0.1), negative)


def forest_fire(n: int = 10_000, negative: float = 0.3) -> ig.Graph:
    """A growing network with hubs and many triangles, with random signs."""
    random.seed(0)
    return with_random_signs(ig.Graph.Forest_Fire(n, 0.35, 0.9), negative)


def triangulation(n: int = 10_000, seed: int = 0) -> ig.Graph:
    """The Delaunay triangulation of uniform points, with heavy-tailed weights of both signs."""
    from scipy.spatial import Delaunay

    rng = np.random.default_rng(seed)
    corners = Delaunay(rng.random((n, 2))).simplices
    u, v = corners.ravel(), np.roll(corners, 1, 1).ravel()
    return build(n, u, v, rng.standard_t(2, len(u)).round(3))


def ratings(users: int = 6000, items: int = 1000, tastes: int = 12, seed: int = 0) -> ig.Graph:
    """Each user rates ten items, half of them of their own taste, and mostly likes just those."""
    rng = np.random.default_rng(seed)
    user = np.repeat(np.arange(users), 10)
    item = rng.integers(items // tastes * tastes, size=len(user))
    item += (rng.random(len(user)) < 0.5) * (user % tastes - item % tastes)
    liked = rng.random(len(user)) < np.where(user % tastes == item % tastes, 0.85, 0.3)
    return build(users + items, user, users + item, np.where(liked, 1, -1), shuffle=rng)


def hierarchy(depth: int = 7, degree: int = 14, seed: int = 0) -> ig.Graph:
    """Groups within groups, four in each. The further two vertices are, the likelier enemies."""
    rng, n = np.random.default_rng(seed), 4**depth
    u = np.repeat(np.arange(n), degree // 2)
    height = rng.integers(2, depth + 1, len(u))
    v = u // 4**height * 4**height + rng.integers(4**height)
    return build(n, u, v, np.where(rng.random(len(u)) < (height - 1) / depth, -1, 1), shuffle=rng)


def _power(rng: Rng, count: int, low: float, high: float, exponent: float) -> Array:
    a = 1 - exponent
    return (low**a + rng.random(count) * (high**a - low**a)) ** (1 / a)


def _groups(rng: Rng, n: int, low: int, high: int) -> Array:
    sizes = _power(rng, n // low, low, high, 1.5).astype(int)
    return np.repeat(np.arange(len(sizes)), sizes)[:n]


def _planted(
    rng: Rng, group: Array, degree: Array, mu: float, negative: float, flip: float
) -> tuple[Array, Array, Array]:
    stub = np.repeat(np.arange(len(group)), degree)
    leaves = rng.random(len(stub)) < mu
    inner, outer = stub[~leaves], rng.permutation(stub[leaves])
    inner = inner[np.lexsort((rng.random(len(inner)), group[inner]))]
    u, v = np.r_[inner[: len(inner) // 2 * 2], outer[: len(outer) // 2 * 2]].reshape(-1, 2).T
    is_negative = np.where(
        group[u] == group[v], rng.random(len(u)) < flip, rng.random(len(u)) < negative
    )
    return u, v, 1 - 2 * is_negative


def _grid_pairs(shape: tuple[int, int]) -> tuple[Array, Array]:
    index = np.arange(np.prod(shape)).reshape(shape)
    return (
        np.r_[index[:, :-1].ravel(), index[:-1].ravel()],
        np.r_[index[:, 1:].ravel(), index[1:].ravel()],
    )


def _nearest(points: Array, k: int) -> Array:
    from scipy.spatial import cKDTree

    return cKDTree(points).query(points, k + 1)[1][:, 1:]


def _neighbour_graph(points: Array, k: int) -> ig.Graph:
    n = len(points)
    return build(n, np.repeat(np.arange(n), k), _nearest(points, k).ravel(), np.ones(n * k))
