"""Turns the values of the settings into the `Settings` that the search reads.

Each value has passed its own check by now. Combinations that make no sense are refused here.
"""

import math

from .._core.checks import whole_number
from .._core.messages import Keyword, Message
from .._core.settings import Limits, Settings
from .settings import SETTINGS, Values, foreign_routine

_LIMIT_NAMES = [name for name, setting in SETTINGS.items() if setting.search_field == "limits"]


def settings_from(values: Values, n_iterations: int | None) -> Settings:
    """The `Settings` of a run that has all the threads to itself."""
    n_iterations = check_iterations(n_iterations)
    if routine := foreign_routine(values):
        raise ValueError(
            Message(routine, " needs leidenalg's own optimiser, which this call does not use")
        )
    _refuse_what_the_method_lacks(values)
    fields = {
        setting.search_field: setting.for_search(values[name])
        for name, setting in SETTINGS.items()
        if setting.search_field and name not in _LIMIT_NAMES
    }
    return Settings(n_iterations=n_iterations, limits=limits_from(values), **fields)


def check_iterations(n_iterations: int | None) -> int | None:
    """Check ``n_iterations``, and turn any negative number into -1."""
    if n_iterations is None:
        return None
    return max(whole_number("n_iterations", n_iterations, None), -1)


def limits_from(values: Values) -> Limits:
    """Combine the settings whose ``search_field`` is "limits"."""
    return _limits(**{name: values[name] for name in _LIMIT_NAMES})


def _limits(
    max_comm_size: float,
    min_comm_size: float,
    community_constraint_enforcement: float,
    max_communities: int | None,
) -> Limits:
    if 0 < max_comm_size < min_comm_size:
        least = Keyword("min_comm_size", min_comm_size)
        raise ValueError(Message(least, " exceeds ", Keyword("max_comm_size", max_comm_size)))
    # A minimum that costs nothing to break is no minimum.
    has_minimum = min_comm_size > 0 and community_constraint_enforcement > 0
    return Limits(
        max_size=max_comm_size or math.inf,
        min_size=min_comm_size if has_minimum else 0,
        shortfall_cost=community_constraint_enforcement if has_minimum else math.inf,
        max_communities=max_communities or math.inf,
    )


def _refuse_what_the_method_lacks(values: Values) -> None:
    method = values["method"]
    features = [name for name, row in SETTINGS.items() if row.is_leiden_feature and values[name]]
    if method == "louvain" and features:
        louvain, leiden = Keyword("method", "louvain"), Keyword("method", "leiden")
        feature = Keyword(features[-1], True)
        raise ValueError(Message(feature, " is not part of ", louvain, "; use ", leiden))
    for name, setting in SETTINGS.items():
        if setting.only_method not in (None, method) and not setting.is_default(values[name]):
            needed = Keyword("method", setting.only_method)
            raise ValueError(
                Message(Keyword(name), " applies only to ", needed, f", not to {method!r}")
            )
