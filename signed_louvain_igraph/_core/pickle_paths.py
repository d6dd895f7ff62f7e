"""Keeps pickles opening when private modules move.

A pickle names a function or a class by its module. Public functions, and instances of public
classes, are therefore pickled under the top package. Only a class that is itself the pickled value
names its private module: `inspect` finds its source by that name, so it has to stay true.
"""

import copyreg
import inspect
import sys
from types import ModuleType
from typing import Any

_PACKAGE = __name__.partition(".")[0]
# Modules that released pickles name and that are gone. tests/releases/ fails if one is missing.
_FORMER_MODULES = ("_find", "_generate", "_progress", "_temporal")


def make_stable(package: ModuleType) -> None:
    """Pickle the package's public names under its own, and answer for its former modules."""
    for name in (*package.__all__, _new_instance.__name__):
        value = getattr(package, name)
        if not getattr(value, "__module__", "").startswith(f"{_PACKAGE}._"):
            continue
        if inspect.isclass(value):
            copyreg.pickle(value, _reduce)
        else:
            value.__module__ = _PACKAGE
    for name in _FORMER_MODULES:
        sys.modules[f"{_PACKAGE}.{name}"] = package


def _reduce(instance: object) -> tuple[Any, ...]:
    """Python's own recipe for rebuilding an instance, with its class replaced by a public name."""
    recipe: Any = instance.__reduce_ex__(2)
    _, (cls, *arguments), *state = recipe
    return _new_instance, (cls.__name__, *arguments), *state


def _new_instance(class_name: str, *arguments: Any) -> Any:
    """Make a bare instance of a public class. Pickles call this, so its name must stay."""
    cls = getattr(sys.modules[_PACKAGE], class_name)
    return cls.__new__(cls, *arguments)
