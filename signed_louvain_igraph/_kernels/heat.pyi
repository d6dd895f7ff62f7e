from .arrays import Floats
from .level import Rows
from .pulse import Pulse

EXPONENTIAL: Floats

def noise_levels(rows: Rows, pulse: Pulse) -> Floats: ...
