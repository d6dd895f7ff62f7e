"""What a run is asked to do. The values are already validated."""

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
    """Constraints on the communities; sizes are sums of vertex sizes."""

    max_size: float = math.inf
    min_size: float = 0
    # The quality that each missing unit of size costs; infinite for a hard minimum.
    shortfall_cost: float = math.inf
    max_communities: float = math.inf

    @property
    def hard_min_size(self) -> float:
        return self.min_size if self.shortfall_cost == math.inf else 0

    @property
    def hard(self) -> "Limits":
        """Without a minimum size that is only a penalty."""
        return Limits(self.max_size, self.hard_min_size, max_communities=self.max_communities)

    @property
    def bounds_sizes(self) -> bool:
        return self.min_size > 0 or self.max_size < math.inf

    @property
    def forces_merges(self) -> bool:
        return self.min_size > 0 or self.max_communities < math.inf


@dataclass(frozen=True)
class Settings:
    method: Method = DEFAULT_METHOD
    engine: EngineName = DEFAULT_ENGINE
    n_iterations: int | None = None
    all_communities: bool = False
    allow_empty: bool = True
    refine: bool = True
    effort: float = 1.0
    time_limit: float = math.inf
    limits: Limits = Limits()
    # How many threads this one run may use. Its result must not depend on that.
    threads: int = 1
