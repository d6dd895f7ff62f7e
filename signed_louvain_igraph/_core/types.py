"""Type aliases shared by the whole package."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int32]
Offsets: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.uint8]

Seed: TypeAlias = int | np.integer[Any] | np.random.Generator | np.random.RandomState | None
Weights: TypeAlias = str | Iterable[float] | None
# A label for each vertex, in order or by name; or the vertices of each community.
Membership: TypeAlias = Iterable[Hashable] | Iterable[Iterable[Hashable]]
FixedFlags: TypeAlias = Iterable[bool] | Mapping[Any, bool]
NodeSizes: TypeAlias = str | Iterable[float] | Mapping[Any, float]

# A function that a job calls many times a second. It raises to stop the job.
StopCheck: TypeAlias = Callable[[], None] | None
