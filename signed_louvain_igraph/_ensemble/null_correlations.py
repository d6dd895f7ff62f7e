"""The null model "correlation": random series that share a common factor, and nothing else."""

import numpy as np

from .._core.messages import Keyword, Message
from .._core.objective import Edges
from .._core.types import Floats, StopCheck

# Correlations may have been stored in half precision.
_LARGEST_CORRELATION = 1.001
# A matrix that has lost more of its pairs to a cut than this allows is refused.
_LEAST_DENSITY = 0.5
# A correlation beyond so many standard errors is taken to be real. That decides whether there is a
# common factor, and whether a series opposes it.
_STANDARD_ERRORS = 3
# The rounds of the fixed-point iterations in `_fit_loadings` and in `_residuals`.
_FITTING_ROUNDS = 10
_BALANCING_ROUNDS = 3
# Keeps divisors above zero.
_TINY = 1e-12
# A correlation matrix has no negative eigenvalue. To save time that is tested on the first rows and
# columns only, and with a margin for rounded or missing correlations.
_CORNER_SIZE = 200
_LEAST_EIGENVALUE = -0.5
# Almost any smaller network would pass for a correlation matrix.
_LEAST_VERTICES = 4


class RandomCorrelations:
    """Draws correlation matrices of series from a one-factor model that is fitted to the network.

    Each series keeps c_i, its observed correlation with the mean of all series. Modularity depends
    strongly on those, so a test that let them vary would be weak. A sample is

        C_ij = c_i c_j + r_i . r_j,

    where the residual r_i is the random part of series i that is orthogonal to the mean, and has
    the squared length 1 - c_i^2.
    """

    def __init__(self, edges: Edges, n_observations: int) -> None:
        if objection := _why_not_correlations(edges):
            raise ValueError(
                Message(
                    Keyword("null_model", "correlation"),
                    f" needs a correlation matrix, {objection}",
                )
            )
        self.loops = edges.selected(edges.source == edges.target)
        pairs = edges.selected((edges.source != edges.target) & (edges.weight != 0))
        self.n_pairs = len(pairs.weight)
        ends, weight = np.concatenate([pairs.source, pairs.target]), np.tile(pairs.weight, 2)
        # A constant series has no correlations, here or in a sample.
        self.series = np.unique(ends)
        strength = np.bincount(ends, weight)[self.series]
        # The row sums of the matrix are the strengths plus the 1 on the diagonal.
        self.correlation_with_mean = _centroid_loadings(strength + 1)
        # A series that clearly opposes the mean is structure, which the null must not reproduce.
        opposes = self.correlation_with_mean < -_STANDARD_ERRORS / np.sqrt(n_observations)
        self.correlation_with_mean[opposes] = 0
        self.loading = _fit_loadings(strength, n_observations)
        self.degrees_of_freedom = n_observations - 1

    def sample(self, seed: int, check: StopCheck = None) -> Edges:
        residuals = self._residuals(np.random.default_rng(seed))
        matrix = (
            np.outer(self.correlation_with_mean, self.correlation_with_mean)
            + residuals.T @ residuals
        )
        i, j = np.triu_indices(len(matrix), 1)
        # Where the network lacks its weakest correlations, so does the sample.
        weight = matrix[i, j]
        kept = np.sort(np.argsort(np.abs(weight))[len(weight) - self.n_pairs :])
        loops = self.loops
        return loops._replace(
            source=np.concatenate([self.series[i[kept]], loops.source]),
            target=np.concatenate([self.series[j[kept]], loops.target]),
            weight=np.concatenate([weight[kept], loops.weight]),
        )

    def _residuals(self, generator: np.random.Generator) -> Floats:
        """Draw the residuals r_i, as the columns of a matrix."""
        # Draw the factor (column 0) and the noise of each series. By Bartlett's decomposition, this
        # triangle has the same inner products as the full series would, however long they are.
        count = len(self.series) + 1
        rows = min(self.degrees_of_freedom, count)
        draws = np.triu(generator.standard_normal((rows, count)))
        np.fill_diagonal(
            draws, np.sqrt(generator.chisquare(self.degrees_of_freedom - np.arange(rows)))
        )
        series = draws[:, :1] * self.loading + draws[:, 1:] * np.sqrt(1 - self.loading**2)

        # Take out the direction of the mean, and scale what is left to the length that it needs.
        total = _unit_columns(_unit_columns(series).sum(axis=1))
        variance = np.maximum(1 - self.correlation_with_mean**2, _TINY)
        residuals = _unit_columns(series - np.outer(total, total @ series)) * np.sqrt(variance)

        # True residuals sum to zero. Alternate between restoring that and restoring their lengths.
        for _ in range(_BALANCING_ROUNDS):
            residuals -= np.outer(residuals.sum(axis=1), variance / variance.sum())
            residuals = _unit_columns(residuals) * np.sqrt(variance)
        return residuals


def _fit_loadings(strength: Floats, n_observations: int) -> Floats:
    """Fit the loadings, none negative, of one common factor to the strengths of the vertices."""
    loading = np.zeros(len(strength))
    # There is no factor if the strengths sum to no more than chance would give.
    if strength.sum() <= _STANDARD_ERRORS * len(strength) * np.sqrt(2 / n_observations):
        return loading
    # Shrink the strengths towards their mean, by the share of their variance that is chance.
    chance = (
        (strength + 1).sum()
        * np.mean((1 - _centroid_loadings(strength + 1) ** 2) ** 2)
        / n_observations
    )
    real_share = 1 - chance / max(strength.var(), chance, _TINY)
    strength = strength.mean() + np.sqrt(real_share) * (strength - strength.mean())
    # The centroid method: the diagonal of the factor's own matrix is the squared loadings.
    for _ in range(_FITTING_ROUNDS):
        loading = np.maximum(_centroid_loadings(strength + loading**2), 0)
    return loading


def _centroid_loadings(row_sums: Floats) -> Floats:
    """The loadings of the one factor that gives a matrix these row sums."""
    return np.clip(row_sums / np.sqrt(max(row_sums.sum(), 1)), -1, 1)


def _unit_columns(columns: Floats) -> Floats:
    """Scale each column to length 1."""
    return columns / np.maximum(np.linalg.norm(columns, axis=0), _TINY)


def looks_like_correlations(edges: Edges) -> bool:
    """Whether the network seems to be a correlation matrix, and not merely could be one."""
    if edges.n < _LEAST_VERTICES or _why_not_correlations(edges):
        return False
    size = min(edges.n, _CORNER_SIZE)
    corner = edges.selected(
        (np.maximum(edges.source, edges.target) < size) & (edges.source != edges.target)
    )
    matrix = np.eye(size)
    matrix[corner.source, corner.target] = matrix[corner.target, corner.source] = corner.weight
    is_weighted = len(np.unique(np.abs(corner.weight))) > 2
    return is_weighted and np.linalg.eigvalsh(matrix)[0] > _LEAST_EIGENVALUE


def _why_not_correlations(edges: Edges) -> str | None:
    """Say why these edges cannot be a correlation matrix, as the end of a message; else None."""
    pairs = edges.selected((edges.source != edges.target) & (edges.weight != 0))
    if edges.directed:
        return "but the graph is directed"
    if (largest := np.abs(pairs.weight).max(initial=0)) > _LARGEST_CORRELATION:
        return f"but a weight has the size {largest:g}; undo any Fisher transform or scaling"
    n = np.count_nonzero(np.bincount(np.concatenate([pairs.source, pairs.target])))
    if len(pairs.weight) < _LEAST_DENSITY * n * (n - 1) / 2:
        return "but most pairs have no edge; test the whole matrix, before any cut"
    low, high = np.sort([pairs.source, pairs.target], axis=0).astype(np.int64)
    if len(np.unique(low * edges.n + high)) < len(low):
        return "but the graph has parallel edges"
    return None
