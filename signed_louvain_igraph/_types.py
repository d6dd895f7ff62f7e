"""Type aliases shared by the whole package."""

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int32]
Offsets: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.uint8]

Seed: TypeAlias = int | np.integer[Any] | np.random.Generator | np.random.RandomState | None
Weights: TypeAlias = str | Iterable[float] | None
Membership: TypeAlias = Iterable[int]
