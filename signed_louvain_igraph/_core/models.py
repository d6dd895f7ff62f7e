"""Each quality function, written as an `Objective`."""

from typing import Literal, TypeAlias, get_args

from .edge_sums import absolute_weights, strengths
from .objective import Edges, NullTerm, Objective
from .types import Floats

Weighting: TypeAlias = Literal["symmetric", "asymmetric", "equal"]
WEIGHTINGS: tuple[str, ...] = get_args(Weighting)


def _strengths(edges: Edges) -> tuple[Floats, tuple[float, float]]:
    """The strengths as `strengths` gives them, and the total absolute weight of each sign."""
    strength = strengths(edges.n, edges.source, edges.target, edges.weight)
    positive, negative = strength[:, 0].sum(axis=1).tolist()
    return strength, (positive, negative)


def _reciprocal(value: float) -> float:
    """1 / value, or 0 for 0: a sign that has no edges adds nothing."""
    return 1 / value if value else 0.0


def modularity(
    edges: Edges,
    resolutions: tuple[float, float],
    weighting: Weighting = "symmetric",
    factor: float | None = None,
) -> Objective:
    """Signed modularity, with one null term for each sign that has edges.

    For a sign with total absolute weight m± and resolution g±, the layer's own modularity is

        Q± = (weight inside communities) / m± - g± * sum over communities c of (K±_c / 2m±)^2

    where K±_c is the sum of the strengths in c; if directed, (K_out / m±) * (K_in / m±). The result
    is ``s+ m+ Q+ - s- m- Q-``, and the ``weighting`` chooses the scales s±: "symmetric" has 1 / m
    for both. A ``factor`` leaves it unnormalised, as ``factor * m * Q``.
    """
    strength, totals = _strengths(edges)
    positive, negative = totals
    both = positive + negative
    divisors = {
        "symmetric": (both, both),
        "asymmetric": (positive, both),
        "equal": (positive, negative),
    }[weighting]
    numerator = 1.0 if factor is None else factor * both
    scales = (numerator * _reciprocal(divisors[0]), numerator * _reciprocal(divisors[1]))

    nulls = []
    for sign, (out_mass, in_mass), total, scale, resolution in zip(
        (1, -1), strength, totals, scales, resolutions, strict=True
    ):
        if total:
            if not edges.directed:
                out_mass = in_mass = out_mass + in_mass
            norm = total if edges.directed else 2 * total
            nulls.append(NullTerm(sign * resolution * (scale * total), out_mass, in_mass, norm))
    return Objective(edges, scales, totals, tuple(nulls))


def edge_factor(edges: Edges) -> float:
    """How often leidenalg's unnormalised qualities count an edge: once for each direction."""
    return 1.0 if edges.directed else 2.0


def constant_potts(edges: Edges, sizes: Floats, resolution: float, self_pairs: bool) -> Objective:
    """The constant Potts model: the weight inside communities, less ``resolution`` for each pair.

    The units are leidenalg's. With ``self_pairs`` a vertex also counts as a pair with itself.
    """
    factor = edge_factor(edges)
    total = float(sizes.sum())
    nulls = (NullTerm(resolution * total * total, sizes, sizes, total),) if total else ()
    # The null term counts n * n ordered pairs, where leidenalg counts n * (n + extra).
    extra = factor - 1 if self_pairs else -1
    return Objective(
        edges, (factor, factor), absolute_weights(edges.weight), nulls, -resolution * extra * total
    )
