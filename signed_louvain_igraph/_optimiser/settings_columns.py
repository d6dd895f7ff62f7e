"""The columns of the table of settings. The rows are in settings.py."""

import enum
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from .._core.settings import Method

# Is given a setting's name and a value. Returns the value to keep, or raises.
ValueCheck: TypeAlias = Callable[[str, Any], Any]
# The flags of the command that replace the search.
SEARCH_REPLACEMENTS = ("infer", "communities")


class InLeidenalg(enum.Enum):
    """What becomes of a setting when leidenalg's own optimiser does the work (handover.py)."""

    #: It is copied to the attribute of the same name on ``leidenalg.Optimiser``.
    PASSED_ON = enum.auto()
    #: leidenalg cannot honour it, so any value but the default is an error.
    REFUSED = enum.auto()
    #: Any value but the default crashes leidenalg when it contracts the graph. That is an error
    #: in a whole optimisation, and harmless in ``move_nodes`` and the like, which never contract.
    CRASHES = enum.auto()
    #: `Handover` translates it into leidenalg's penalties on size, and checks the result.
    SIZE_LIMIT = enum.auto()
    #: It is not used. This is only for a setting that can never change a result.
    IGNORED = enum.auto()


@dataclass(frozen=True)
class CommandFlag:
    """How the command offers a setting. _cli/flags.py makes the flag from this."""

    #: With ``_`` for ``-``, and without the leading dashes.
    name: str
    #: Converts the text, or lists the choices. ``bool`` makes a switch.
    kind: Callable[[str], Any] | tuple[str, ...]
    help: str
    #: The heading in ``--help``.
    section: Literal["search", "constraints"] = "search"
    #: The flags with which it is refused.
    not_with: tuple[str, ...] = SEARCH_REPLACEMENTS
    #: What ``--help`` and the JSON result show as its default, if not the setting's own.
    default: Any = ...
    #: For a switch: the value that it gives the setting.
    value_when_on: Any = True


@dataclass(frozen=True, kw_only=True)
class Setting:
    """One row of the table: a keyword of the entry points, and an attribute of the `Optimiser`."""

    name: str
    default: Any
    check: ValueCheck
    #: Its entry in the docstring of every call that takes it.
    help: str
    #: The field of `Settings` (_core/settings.py) in which the search receives it. Several
    #: settings share "limits". None is for one that is used before the search, as the hops are.
    search_field: str | None
    #: This has no default, so that no setting can be ignored by an oversight.
    in_leidenalg: InLeidenalg
    #: None if the command does not offer it.
    flag: CommandFlag | None

    #: Turns the value into that of ``search_field``, if the two differ.
    for_search: Callable[[Any], Any] = lambda value: value
    #: The one method that it applies to. With any other it must be left at its default.
    only_method: Method | None = None
    #: Whether it is a feature of Leiden: on by default, except in "louvain", which refuses it.
    is_leiden_feature: bool = False
    #: For a choice among leidenalg's routines: the values that our search carries out itself.
    #: Any other sends the work to leidenalg.
    own_routines: tuple[int, ...] = ()
    #: Other values that mean the same as the default.
    like_default: tuple[Any, ...] = ()

    def is_default(self, value: Any) -> bool:
        return value in (self.default, *self.like_default)
