"""The settings as typed keywords, for editors, type checkers and ``help()``.

An entry point ends in ``**settings: "Unpack[SomeKeywords]"`` and is decorated with
`shows_keywords`. The classes here give only the types, which a type checker cannot read from the
table in settings.py. They are split up because the entry points take different settings.
"""

import inspect
import re
import textwrap
from collections.abc import Callable
from typing import Annotated, Any, TypedDict, TypeVar, get_args, get_origin

from .._core.settings import EngineName, Method
from .progress import ProgressOption
from .settings import SETTINGS

_Function = TypeVar("_Function", bound=Callable[..., Any])

_DOCSTRING_WIDTH = 88


class RunKeywords(TypedDict, total=False):
    """Where the runs are made, and how many. `find_k_communities` takes only these."""

    n_jobs: int | None
    executor: object | None
    progress: ProgressOption
    n_restarts: int


class MethodKeywords(TypedDict, total=False):
    """The settings that the `Optimiser` takes by position."""

    method: Method
    positive_hops: int
    negative_hops: int
    engine: EngineName


class MaxSizeKeyword(TypedDict, total=False):
    """The setting that `find_partition` takes by position, as leidenalg's does."""

    max_comm_size: float


class TuningKeywords(RunKeywords, total=False):
    """The settings that no call takes by position. A new setting belongs here."""

    effort: float | None
    time_limit: float | None
    min_comm_size: float
    community_constraint_enforcement: float
    max_communities: int | None
    consider_comms: int | None
    consider_empty_community: bool | None
    refine_partition: bool | None
    refine_consider_comms: int | None
    optimise_routine: int | None
    refine_routine: int | None


class OptimiserKeywords(TuningKeywords, MaxSizeKeyword, total=False):
    """The settings that the `Optimiser` takes by keyword only."""


class SearchKeywords(OptimiserKeywords, MethodKeywords, total=False):
    """Every setting."""


def shows_keywords(keywords: Any, open_ended: bool = False) -> Callable[[_Function], _Function]:
    """Write the members of a TypedDict into a function's signature and docstring.

    A setting takes its description and its default from the table. Any other member must be
    ``Annotated[type, description]``. The default that is shown is None wherever the type allows
    it. An ``open_ended`` signature keeps its ``**``, for the arguments of a user's own partition
    type. `Runner.from_keywords` refuses a keyword that is not in the resulting signature.
    """

    def decorate(function: Any) -> Any:
        signature = inspect.signature(function)
        *parameters, double_star = signature.parameters.values()
        doc_lines = []
        for name, annotation in keywords.__annotations__.items():
            if get_origin(annotation) is Annotated:
                kind, description = get_args(annotation)
            else:
                kind, description = annotation, SETTINGS[name].help
            default = None if type(None) in get_args(kind) else SETTINGS[name].default
            parameters.append(
                inspect.Parameter(
                    name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=kind
                )
            )
            wrapped = textwrap.fill(description, _DOCSTRING_WIDTH)
            doc_lines += [name, textwrap.indent(wrapped, "    ")]
        if open_ended:
            parameters.append(double_star.replace(annotation=Any))
        function.__signature__ = signature.replace(parameters=parameters)
        # `Unpack` is known only to type checkers on Python 3.10.
        function.__annotations__ = {**function.__annotations__, double_star.name: Any}
        if function.__doc__:  # Python run with -OO has no docstrings.
            function.__doc__ = _with_other_parameters(inspect.cleandoc(function.__doc__), doc_lines)
        return function

    return decorate


def _with_other_parameters(docstring: str, lines: list[str]) -> str:
    """Insert the section "Other Parameters" at its place in a NumPy-style docstring."""
    section = "\n".join(["\n\nOther Parameters", "----------------", *lines])
    later = re.search(r"\n\n(See Also|Notes|References|Examples)\n-", docstring)
    position = later.start() if later else len(docstring)
    return docstring[:position] + section + docstring[position:]
