"""`Settings`: what the search reads of the user's settings. The values are already checked.

The settings themselves, with their checks and help, are the table in _optimiser/settings.py.
"""

import math
from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

Method: TypeAlias = Literal["leiden", "louvain", "anneal"]
METHODS: tuple[str, ...] = get_args(Method)
EngineName: TypeAlias = Literal["auto", "igraph", "native"]
ENGINES: tuple[str, ...] = get_args(EngineName)

DEFAULT_METHOD: Method = "leiden"
DEFAULT_ENGINE: EngineName = "auto"
DEFAULT_POSITIVE_HOPS, DEFAULT_NEGATIVE_HOPS = 1, 2


@dataclass(frozen=True)
class Limits:
    """Constraints on the communities. The size of a community is the sum of its node sizes."""

    max_size: float = math.inf
    min_size: float = 0
    # The quality that each missing unit of size costs; infinite for a hard minimum.
    shortfall_cost: float = math.inf
    max_communities: float = math.inf

    @property
    def hard_min_size(self) -> float:
        """The minimum size that must be met, which is 0 if the minimum is only a penalty."""
        return self.min_size if self.shortfall_cost == math.inf else 0

    @property
    def hard(self) -> "Limits":
        """The limits that must be met: these, without a minimum size that is only a penalty."""
        return Limits(self.max_size, self.hard_min_size, max_communities=self.max_communities)

    @property
    def bounds_sizes(self) -> bool:
        """Whether there is a minimum or a maximum size."""
        return self.min_size > 0 or self.max_size < math.inf

    @property
    def forces_merges(self) -> bool:
        """Whether communities may have to be merged even at a loss of quality."""
        return self.min_size > 0 or self.max_communities < math.inf


@dataclass(frozen=True)
class Settings:
    """How one run of the search is made. The hops are not here, as each `Layer` has its own."""

    method: Method = DEFAULT_METHOD
    engine: EngineName = DEFAULT_ENGINE
    # None is the method's own default, and -1 goes on until nothing improves.
    n_iterations: int | None = None
    # Whether a vertex may join any community, and not only those within its reach.
    all_communities: bool = False
    # Whether a vertex may leave for a new, empty community.
    allow_empty: bool = True
    # Whether communities are refined before they are contracted, as in Leiden.
    refine: bool = True
    # For "anneal": its work as a multiple of the default, and the most seconds for a run.
    effort: float = 1.0
    time_limit: float = math.inf
    limits: Limits = Limits()
    # How many threads this one run may use. Its result must not depend on that.
    threads: int = 1
