"""Optional libraries, imported on first use."""

import importlib
from typing import Any

from .messages import Keyword, Message


def optional_module(
    module: str, extra: str, needed_by: str | Keyword, error: type[Exception] = ImportError
) -> Any:
    """Import a module, or raise an error that says which extra to install, and for what."""
    try:
        return importlib.import_module(module)
    except ImportError as cause:
        library = module.partition(".")[0]
        advice = f" needs {library}: pip install 'signed-louvain-igraph[{extra}]'"
        raise error(Message(needed_by, advice)) from cause
