"""The flags that decide the result, as one table for the parser, the library call and the JSON.

The flag of a setting is made from its row in _optimiser/settings.py, and needs no entry here.
"""

import argparse
from collections.abc import Callable
from typing import Any, NamedTuple

from .._core.models import WEIGHTINGS
from .._optimiser.settings import SETTINGS
from .._optimiser.settings_columns import SEARCH_REPLACEMENTS
from .._partition import SignedCPMVertexPartition, SignedModularityVertexPartition

CORRELATIONS = ("pearson", "spearman")
OBJECTIVES = {"modularity": SignedModularityVertexPartition, "cpm": SignedCPMVertexPartition}


class Condition(NamedTuple):
    """When a flag applies. ``text`` completes the refusal "--flag applies only ..."."""

    text: str
    holds: Callable[[argparse.Namespace], bool]


class Flag(NamedTuple):
    """One row of the table."""

    #: Its name among the parsed arguments and in the JSON result.
    name: str
    #: The library's keyword for it; None if the command itself acts on it.
    keyword: str | None
    #: Converts the text, or lists the choices. ``bool`` makes a switch.
    kind: Callable[[str], Any] | tuple[str, ...]
    help: str
    default: Any = None
    #: It is refused unless all of these hold.
    conditions: tuple[Condition, ...] = ()
    #: What stands for its value in ``--help``, if not the usual word for its kind.
    placeholder: str | None = None
    #: For a switch with a keyword: the value that it gives the keyword.
    value_when_on: Any = True

    @property
    def flag(self) -> str:
        return _as_typed(self.name)


def _as_typed(name: str) -> str:
    return "--" + name.replace("_", "-")


def number_list(text: str) -> list[float]:
    """Parse numbers that are separated by commas."""
    try:
        return [float(part) for part in text.split(",")]
    except ValueError:
        raise ValueError(f"expected numbers such as 1,0.5, got {text!r}") from None


def _with(name: str) -> tuple[Condition]:
    return (Condition(f"with {_as_typed(name)}", lambda given: _is_given(given, name)),)


def _without(name: str) -> tuple[Condition]:
    return (Condition(f"without {_as_typed(name)}", lambda given: not _is_given(given, name)),)


def _without_any(names: tuple[str, ...]) -> tuple[Condition, ...]:
    return tuple(condition for name in names for condition in _without(name))


def _is_given(given: argparse.Namespace, name: str) -> bool:
    value = getattr(given, name)
    return value is not None and value is not False


def _with_method(method: str) -> tuple[Condition]:
    return (Condition(f"with --method {method}", lambda given: given.method == method),)


def _flag_of_setting(name: str) -> Flag:
    """Make the flag that a setting declares in the table of settings."""
    setting = SETTINGS[name]
    declared = setting.flag
    assert declared is not None
    conditions = _without_any(declared.not_with)
    if setting.only_method:
        conditions += _with_method(setting.only_method)
    return Flag(
        declared.name,
        name,
        declared.kind,
        declared.help,
        setting.default if declared.default is ... else declared.default,
        conditions,
        value_when_on=declared.value_when_on,
    )


def _section(title: str, *first: Flag) -> tuple[Flag, ...]:
    """The flags under a heading: ``first``, and then those of all other settings that name it."""
    placed = {flag.keyword for flag in first}
    others = [
        _flag_of_setting(name)
        for name, setting in SETTINGS.items()
        if setting.flag and setting.flag.section == title and name not in placed
    ]
    return (*first, *others)


# A condition may rely on the defaults of the flags above its own.
_SEARCH = _without_any(SEARCH_REPLACEMENTS)
_MODULARITY = (
    *_SEARCH,
    Condition("with --objective modularity", lambda given: given.objective != "cpm"),
)
_LAYERED = _SEARCH + _without("subcommunities") + _without("correlate")

# The flags under each heading of --help.
# fmt: off
GROUPS = {
    "what to find": (
        Flag("infer", None, bool,
             "fit a block model, which chooses the number of communities and gives probabilities; "
             "for sparse networks of ties"),
        Flag("communities", "n_communities", int,
             "exactly this many communities, for any weights, or as the number for --infer",
             placeholder="K"),
        Flag("subcommunities", None, bool, "also split each community, as a second level"),
    ),
    "search": _section(
        "search",
        Flag("seed", "seed", int, "repeats a run; by default one is drawn and reported"),
        *map(_flag_of_setting,
             ("method", "consider_comms", "positive_hops", "negative_hops", "engine")),
        Flag("iterations", "n_iterations", int,
             "-1 goes on until nothing improves; by default the method decides", None, _SEARCH),
    ),
    "objective": (
        Flag("objective", None, tuple(OBJECTIVES),
             "signed modularity, or the constant Potts model", "modularity", _SEARCH),
        Flag("resolution", "resolution_parameter", float,
             "higher splits groups that positive edges hold together; for cpm it is a mean weight, "
             "such as 0.05", 1.0, _SEARCH),
        Flag("negative_resolution", "negative_resolution", float,
             "higher merges groups that negative edges hold apart; by default that of --resolution",
             None, _MODULARITY),
        Flag("weighting", "weighting", WEIGHTINGS, "how the two signs weigh against each other",
             "symmetric", _MODULARITY),
    ),
    "constraints": _section("constraints", _flag_of_setting("max_communities")),
    "layers and time": (
        Flag("layer", None, str,
             "column of layers, by name or position from 1: one partition for all of them",
             None, _LAYERED),
        Flag("layer_weights", "layer_weights", number_list,
             "one for each layer, in the summary's order; a negative one reverses the signs",
             None, _with("layer")),
        Flag("time", None, str,
             "column of times, by name or position from 1: a partition for each of them",
             None, _LAYERED + _without("layer")),
        Flag("interslice_weight", "interslice_weight", float,
             "how strongly a vertex keeps its community, in units of edge weight",
             1.0, _with("time")),
        Flag("coupling", "coupling", ("sequence", "all"),
             "tie each time to the next, or to all others", "sequence", _with("time")),
    ),
    "correlations": (
        Flag("correlate", None, ("rows", "columns"),
             "FILE is a table of measurements or votes, whose rows or columns are the vertices"),
        Flag("correlation", None, CORRELATIONS, "the coefficient; spearman correlates ranks",
             "pearson", _with("correlate")),
        Flag("fdr", None, float,
             "keep the correlations that are significant at this false discovery rate",
             None, _with("correlate")),
    ),
}
# fmt: on
FLAGS = tuple(flag for group in GROUPS.values() for flag in group)


def check_and_fill_flags(given: argparse.Namespace) -> None:
    """Refuse a flag that does not apply, and give the others their defaults."""
    for name in ("max_p", "p_values"):
        if given.correlate and _is_given(given, name):
            raise ValueError(f"{_as_typed(name)} applies only without --correlate; use --fdr")
    for flag in FLAGS:
        unmet = [condition.text for condition in flag.conditions if not condition.holds(given)]
        if getattr(given, flag.name) is None:
            setattr(given, flag.name, None if unmet else flag.default)
        elif unmet:
            raise ValueError(f"{flag.flag} applies only {unmet[0]}")
