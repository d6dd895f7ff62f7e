"""The table of settings: each one's default, check, help, flag and fate in leidenalg.

The `Optimiser`'s attributes, the keywords of the entry points, their docstrings, the handover and
the command's flags all read this table. settings_columns.py explains its columns.

To add a setting:

1. Add its row here.
2. Add the field that the search reads to `Settings`, in _core/settings.py.
3. Give type checkers its type: as a keyword in keywords.py, and as an attribute in optimiser.py.
4. List it in docs/api.md, and its flag in docs/command.md.

tests/optimiser/test_settings_table.py names any step that is missing.
"""

import math
from collections.abc import Mapping
from functools import partial
from typing import Any, TypeAlias

import leidenalg

from .._core.checks import about, choice, flag, positive_number, real_number, whole_number
from .._core.messages import Keyword, Message
from .._core.settings import (
    DEFAULT_ENGINE,
    DEFAULT_METHOD,
    DEFAULT_NEGATIVE_HOPS,
    DEFAULT_POSITIVE_HOPS,
    ENGINES,
    METHODS,
)
from .jobs import check_executor, thread_count
from .progress import check_progress
from .settings_columns import SEARCH_REPLACEMENTS, CommandFlag, InLeidenalg, Setting, ValueCheck

# A checked value for every setting, by name.
Values: TypeAlias = Mapping[str, Any]

# The most restarts, runs or samples in one call. All their seeds are drawn beforehand.
MAX_RUNS = 10**6
# The names of leidenalg's constants: which communities a vertex considers, and how it moves.
_COMMUNITY_CHOICES = ("ALL_NEIGH_COMMS", "ALL_COMMS", "RAND_NEIGH_COMM", "RAND_COMM")
_MOVE_ROUTINES = ("MOVE_NODES", "MERGE_NODES")
_ROUTINE_HELP = "As in leidenalg. Any but the default needs its types, and uses its optimiser."
# The hops mean nothing without the search, or once a vertex may join any community.
_NOT_WITH_HOPS = (*SEARCH_REPLACEMENTS, "all_comms")


def _optional(check: ValueCheck) -> ValueCheck:
    """The same check, except that None passes."""
    return lambda name, value: None if value is None else check(name, value)


def _one_of_constants(allowed: tuple[str, ...]) -> ValueCheck:
    """A check for one of leidenalg's constants, given their names. None stands for the default."""

    def check(name: str, value: Any) -> int:
        if value is None:
            return SETTINGS[name].default
        constants = [getattr(leidenalg, constant) for constant in allowed]
        if whole_number(name, value, None) not in constants:
            known = " or ".join(f"leidenalg.{constant}" for constant in allowed)
            raise ValueError(
                Message(Keyword(name, value), f" is not supported; it must be {known}")
            )
        return int(value)

    return check


def _check_n_jobs(name: str, value: Any) -> int:
    if whole_number(name, value, -1) == 0:
        raise ValueError(about(name, "must be positive, or -1 for all cores, got 0"))
    return int(value)


def _check_penalty(name: str, value: Any) -> float:
    return math.inf if value == math.inf else real_number(name, value, 0)


_ROWS = (
    Setting(
        name="method",
        default=DEFAULT_METHOD,
        check=partial(choice, choices=METHODS),
        help='"louvain" is the algorithm of the paper. "leiden" adds refinement and annealing, and '
        'keeps each community connected within the hops. "anneal" goes on for a better quality.',
        search_field="method",
        in_leidenalg=InLeidenalg.REFUSED,
        flag=CommandFlag(
            "method",
            METHODS,
            "louvain is the paper's, leiden refines it, anneal takes longer for the best quality",
        ),
    ),
    Setting(
        name="positive_hops",
        default=DEFAULT_POSITIVE_HOPS,
        check=partial(whole_number, least=1),
        help="A vertex may join the community of any vertex within so many positive edges.",
        search_field=None,  # It goes into each Layer, by way of Runner.hops.
        in_leidenalg=InLeidenalg.REFUSED,
        flag=CommandFlag(
            "positive_hops", int, "reach along positive edges", not_with=_NOT_WITH_HOPS
        ),
    ),
    Setting(
        name="negative_hops",
        default=DEFAULT_NEGATIVE_HOPS,
        check=partial(whole_number, least=1),
        help="The same along negative edges: at 2, its enemies' enemies.",
        search_field=None,
        in_leidenalg=InLeidenalg.REFUSED,
        flag=CommandFlag(
            "negative_hops", int, "reach along negative edges", not_with=_NOT_WITH_HOPS
        ),
    ),
    Setting(
        name="engine",
        default=DEFAULT_ENGINE,
        check=partial(choice, choices=ENGINES),
        help='"igraph" takes reach and contraction from igraph, and "native" from compiled code. '
        '"auto" takes the first on small graphs.',
        search_field="engine",
        in_leidenalg=InLeidenalg.REFUSED,
        flag=CommandFlag("engine", ENGINES, "what supplies reach and contraction"),
    ),
    # leidenalg's own switches.
    Setting(
        name="consider_comms",
        default=leidenalg.ALL_NEIGH_COMMS,
        check=_one_of_constants(_COMMUNITY_CHOICES),
        help="``ALL_COMMS`` lets a vertex join any community, whatever the hops.",
        own_routines=(leidenalg.ALL_NEIGH_COMMS, leidenalg.ALL_COMMS),
        search_field="all_communities",
        for_search=lambda chosen: chosen == leidenalg.ALL_COMMS,
        in_leidenalg=InLeidenalg.PASSED_ON,
        flag=CommandFlag(
            "all_comms",
            bool,
            "let a vertex join any community, whatever the hops",
            default=False,
            value_when_on=leidenalg.ALL_COMMS,
        ),
    ),
    Setting(
        name="consider_empty_community",
        default=True,
        check=_optional(flag),
        help='Whether a vertex may leave for a new community. "louvain" refuses True.',
        is_leiden_feature=True,
        search_field="allow_empty",
        in_leidenalg=InLeidenalg.PASSED_ON,
        flag=None,
    ),
    Setting(
        name="refine_partition",
        default=True,
        check=_optional(flag),
        help='Whether to refine communities before contraction. "louvain" refuses True.',
        is_leiden_feature=True,
        search_field="refine",
        in_leidenalg=InLeidenalg.CRASHES,  # Seen in leidenalg 0.11 and 0.12.
        flag=None,
    ),
    Setting(
        name="refine_consider_comms",
        default=leidenalg.RAND_NEIGH_COMM,
        check=_one_of_constants(_COMMUNITY_CHOICES),
        help=_ROUTINE_HELP,
        own_routines=(leidenalg.RAND_NEIGH_COMM,),
        search_field=None,
        in_leidenalg=InLeidenalg.PASSED_ON,
        flag=None,
    ),
    Setting(
        name="optimise_routine",
        default=leidenalg.MOVE_NODES,
        check=_one_of_constants(_MOVE_ROUTINES),
        help=_ROUTINE_HELP,
        own_routines=(leidenalg.MOVE_NODES,),
        search_field=None,
        in_leidenalg=InLeidenalg.PASSED_ON,
        flag=None,
    ),
    Setting(
        name="refine_routine",
        default=leidenalg.MERGE_NODES,
        check=_one_of_constants(_MOVE_ROUTINES),
        help=_ROUTINE_HELP,
        own_routines=(leidenalg.MERGE_NODES,),
        search_field=None,
        in_leidenalg=InLeidenalg.PASSED_ON,
        flag=None,
    ),
    # Constraints. `limits_from`, in search_settings.py, combines them.
    Setting(
        name="max_comm_size",
        default=0,
        check=partial(real_number, least=0),
        help="The most summed node size of a community; 0 is no limit.",
        search_field="limits",
        in_leidenalg=InLeidenalg.SIZE_LIMIT,
        flag=CommandFlag(
            "max_comm_size", int, "most vertices in a community", "constraints", default=None
        ),
    ),
    Setting(
        name="min_comm_size",
        default=0,
        check=partial(real_number, least=0),
        help="The least summed node size of a community; 0 is no limit.",
        search_field="limits",
        in_leidenalg=InLeidenalg.SIZE_LIMIT,
        flag=CommandFlag(
            "min_comm_size", int, "fewest vertices in a community", "constraints", default=None
        ),
    ),
    Setting(
        name="community_constraint_enforcement",
        default=math.inf,
        check=_check_penalty,
        help="The quality that each unit of size below the minimum costs.",
        search_field="limits",
        in_leidenalg=InLeidenalg.SIZE_LIMIT,
        flag=None,
    ),
    Setting(
        name="max_communities",
        default=None,
        check=_optional(partial(whole_number, least=1, most=2**63)),
        help="The most communities. To meet it, separate components may be joined.",
        search_field="limits",
        in_leidenalg=InLeidenalg.REFUSED,
        flag=CommandFlag("max_communities", int, "most communities", "constraints"),
    ),
    # How long to anneal.
    Setting(
        name="effort",
        default=None,
        check=_optional(partial(positive_number, most=1e12)),
        help='For "anneal": its work, as a multiple of the default.',
        only_method="anneal",
        search_field="effort",
        for_search=lambda effort: effort or 1.0,
        in_leidenalg=InLeidenalg.REFUSED,
        flag=CommandFlag(
            "effort", float, "work of annealing, as a multiple of the usual", default=1.0
        ),
    ),
    Setting(
        name="time_limit",
        default=None,
        check=_optional(positive_number),
        help='For "anneal": the most seconds for each run.',
        only_method="anneal",
        search_field="time_limit",
        for_search=lambda seconds: seconds or math.inf,
        in_leidenalg=InLeidenalg.REFUSED,
        flag=CommandFlag("time_limit", float, "most seconds for each run of annealing"),
    ),
    # How many runs to make, and where. The Runner reads these.
    Setting(
        name="n_restarts",
        default=1,
        check=partial(whole_number, least=1, most=MAX_RUNS),
        help="How many independent runs to make. The best is kept.",
        search_field=None,
        in_leidenalg=InLeidenalg.REFUSED,
        flag=CommandFlag(
            "restarts", int, "independent runs, of which the best is kept", not_with=("infer",)
        ),
    ),
    Setting(
        name="n_jobs",
        default=None,
        check=_optional(_check_n_jobs),
        help="How many threads to use; by default one for each core. The result is the same.",
        search_field="threads",
        for_search=thread_count,
        in_leidenalg=InLeidenalg.IGNORED,
        flag=CommandFlag(
            "jobs",
            int,
            "threads for the restarts, or for one large run; by default one for each core",
            not_with=(),
        ),
    ),
    Setting(
        name="executor",
        default=None,
        check=check_executor,
        help="A ``concurrent.futures`` executor or a Dask client that makes the runs instead.",
        search_field=None,
        in_leidenalg=InLeidenalg.REFUSED,
        flag=None,
    ),
    Setting(
        name="progress",
        default=None,
        like_default=(False,),
        check=check_progress,
        help="True for a bar, or a function that is given a `Progress` after each step.",
        search_field=None,
        in_leidenalg=InLeidenalg.REFUSED,
        flag=None,
    ),
)
SETTINGS: dict[str, Setting] = {setting.name: setting for setting in _ROWS}

# Of several bad values, one of these is reported first. The rest go in the caller's order.
_CHECKED_FIRST = ("method", "engine", "positive_hops", "negative_hops")


def check_value(name: str, value: Any) -> Any:
    """Check a value of the setting ``name``, and return it in the form that is kept."""
    return SETTINGS[name].check(name, value)


def check_values(given: Mapping[str, Any]) -> dict[str, Any]:
    """Apply `check_value` to each of the given settings."""
    first = {name: given[name] for name in _CHECKED_FIRST if name in given}
    return {name: check_value(name, value) for name, value in {**first, **given}.items()}


def with_defaults(checked: Mapping[str, Any]) -> Values:
    """Complete the checked values with the default of every other setting."""
    values = {name: checked.get(name, setting.default) for name, setting in SETTINGS.items()}
    for name, setting in SETTINGS.items():
        if setting.is_leiden_feature:
            values[name] = is_feature_on(checked.get(name), values["method"])
    return values


def is_feature_on(value: bool | None, method: str) -> bool:
    """The value of a feature of Leiden. Unless it is set, it is on in all methods but "louvain"."""
    return method != "louvain" if value is None else value


def foreign_routine(values: Values) -> Message | None:
    """Name the first setting that chooses a routine that only leidenalg has, if there is one."""
    for name, setting in SETTINGS.items():
        if setting.own_routines and values[name] not in setting.own_routines:
            return describe_routine(name, values[name])
    return None


def describe_routine(name: str, value: int) -> Message:
    """Spell a setting with the name of leidenalg's constant, as ``consider_comms=RAND_COMM``."""
    constants = (*_COMMUNITY_CHOICES, *_MOVE_ROUTINES)
    constant = next(known for known in constants if getattr(leidenalg, known) == value)
    return Message(Keyword(name), f"={constant}")
