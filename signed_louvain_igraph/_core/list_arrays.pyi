from typing import Any

from .types import Floats

def leading_numbers(values: list[Any]) -> Floats: ...
