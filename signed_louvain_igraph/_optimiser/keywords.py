"""The settings as typed keywords: one table for editors, type checkers and ``help()``.

An entry point ends in ``**settings: "Unpack[SomeKeywords]"`` and wears `shows_keywords`.
"""

import inspect
import re
import textwrap
from collections.abc import Callable
from typing import Annotated, Any, TypedDict, TypeVar, get_args

from .._core.settings import EngineName, Method
from .progress import ProgressOption
from .settings import OptimiserSettings

_Function = TypeVar("_Function", bound=Callable[..., Any])

_LEIDENALG_SWITCH = "As in leidenalg. Any but the default needs its types, and uses its optimiser."


class JobKeywords(TypedDict, total=False):
    n_jobs: Annotated[
        int | None, "How many threads to use; by default one for each core. The result is the same."
    ]
    executor: Annotated[
        object | None,
        "A ``concurrent.futures`` executor or a Dask client that makes the runs instead.",
    ]
    progress: Annotated[
        ProgressOption, "True for a bar, or a function that is given a `Progress` after each step."
    ]


class RunKeywords(JobKeywords, total=False):
    n_restarts: Annotated[int, "How many independent runs to make. The best is kept."]


class MethodKeywords(TypedDict, total=False):
    method: Annotated[
        Method,
        '"louvain" is the algorithm of the paper. "leiden" adds refinement and annealing, and '
        'keeps each community connected within the hops. "anneal" goes on for a better quality.',
    ]
    positive_hops: Annotated[
        int, "A vertex may join the community of any vertex within so many positive edges."
    ]
    negative_hops: Annotated[int, "The same along negative edges: at 2, its enemies' enemies."]
    engine: Annotated[
        EngineName,
        '"igraph" takes reach and contraction from igraph, and "native" from compiled code. '
        '"auto" takes the first on small graphs.',
    ]


class MaxSizeKeyword(TypedDict, total=False):
    max_comm_size: Annotated[float, "The most summed node size of a community; 0 is no limit."]


class TuningKeywords(RunKeywords, total=False):
    """The settings that no call takes by position."""

    effort: Annotated[float | None, 'For "anneal": its work, as a multiple of the default.']
    time_limit: Annotated[float | None, 'For "anneal": the most seconds for each run.']
    min_comm_size: Annotated[float, "The least summed node size of a community; 0 is no limit."]
    community_constraint_enforcement: Annotated[
        float, "The quality that each unit of size below the minimum costs."
    ]
    max_communities: Annotated[
        int | None, "The most communities. To meet it, separate components may be joined."
    ]
    consider_comms: Annotated[
        int | None, "``ALL_COMMS`` lets a vertex join any community, whatever the hops."
    ]
    consider_empty_community: Annotated[
        bool | None, 'Whether a vertex may leave for a new community; by default not in "louvain".'
    ]
    refine_partition: Annotated[
        bool | None,
        'Whether to refine communities before contraction; by default not in "louvain".',
    ]
    refine_consider_comms: Annotated[int | None, _LEIDENALG_SWITCH]
    optimise_routine: Annotated[int | None, _LEIDENALG_SWITCH]
    refine_routine: Annotated[int | None, _LEIDENALG_SWITCH]


class OptimiserKeywords(TuningKeywords, MaxSizeKeyword, total=False):
    pass


class SearchKeywords(OptimiserKeywords, MethodKeywords, total=False):
    """Every setting of the `Optimiser`."""


def shows_keywords(keywords: Any, open_ended: bool = False) -> Callable[[_Function], _Function]:
    """Write the members of a TypedDict into a function's signature and docstring.

    Each member is ``Annotated[type, description]``. Its default is None where the type allows
    that, else a third annotation, else the optimiser's. An ``open_ended`` signature keeps its
    ``**``, for the arguments of a user's own partition type.
    """

    def decorate(function: Any) -> Any:
        signature = inspect.signature(function)
        *parameters, rest = signature.parameters.values()
        entries = []
        for name, annotated in keywords.__annotations__.items():
            kind, description, *default = get_args(annotated)
            if not default:
                optional = type(None) in get_args(kind)
                default = [None if optional else getattr(OptimiserSettings, name)]
            parameters.append(
                inspect.Parameter(name, rest.KEYWORD_ONLY, default=default[0], annotation=kind)
            )
            entries += [name, textwrap.indent(textwrap.fill(description, 88), "    ")]
        if open_ended:
            parameters.append(rest.replace(annotation=Any))
        function.__signature__ = signature.replace(parameters=parameters)
        # `Unpack` is known only to type checkers on Python 3.10.
        function.__annotations__ = {**function.__annotations__, rest.name: Any}
        if function.__doc__:
            function.__doc__ = _with_section(inspect.cleandoc(function.__doc__), entries)
        return function

    return decorate


def _with_section(docstring: str, entries: list[str]) -> str:
    section = "\n".join(["\n\nOther Parameters", "----------------", *entries])
    later = re.search(r"\n\n(See Also|Notes|References|Examples)\n-", docstring)
    position = later.start() if later else len(docstring)
    return docstring[:position] + section + docstring[position:]
