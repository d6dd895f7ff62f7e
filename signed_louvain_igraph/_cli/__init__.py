"""The ``signed-louvain`` command. command.py takes these steps, and turns errors into exit codes.

    1. arguments.py   parses the command line; flags.py has the flags that decide the result
    2. outputs.py     plans the outputs, and destinations.py checks where they go
    3. network.py     reads the input
    4. analysis.py    calls the library, and returns a `Result` (result.py)
    5. outputs.py     writes it, with formats.py, graphml.py, tables.py and picture.py
    6. summary.py     describes it on standard error

messages.py respells the library's messages with flags, and streams.py writes to the terminal.
"""

from .command import main

__all__ = ["main"]
