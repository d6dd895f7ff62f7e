"""The ``signed-louvain`` command."""

from .command import main

__all__ = ["main"]
