"""The steps of the command, and how each kind of failure ends it."""

import argparse
import contextlib
import io
import traceback
import warnings
from collections.abc import Sequence

from .._core.failures import is_refusal
from .analysis import analyse, search_keywords
from .arguments import parse_arguments
from .destinations import Destination
from .formats import choose_format
from .graphml import check_graphml
from .messages import PROGRAM, with_flags
from .network import read_network
from .outputs import plan_outputs, write_outputs
from .streams import is_terminal, write_standard_error
from .summary import summary_lines

# The last two are what a shell reports for SIGINT and SIGPIPE.
_FAILED, _BAD_INPUT, _INTERRUPTED, _CLOSED_PIPE = 1, 2, 130, 141


def main(argv: Sequence[str] | None = None) -> int:
    """Run ``signed-louvain`` with these arguments, and return its exit status."""
    try:
        if arguments := _parse_or_print_help(argv):
            _run(arguments)
        return 0
    except BrokenPipeError:
        return _CLOSED_PIPE
    except KeyboardInterrupt:
        status, message = _INTERRUPTED, "interrupted"
    except MemoryError:
        status, message = _FAILED, "error: out of memory"
    except OSError as error:
        status, message = _FAILED, f"error: {error.strerror or error}"
    except Exception as error:
        if is_refusal(error):
            status, message = _BAD_INPUT, f"error: {with_flags(error)}"
        else:
            write_standard_error(traceback.format_exc().splitlines())
            status, message = _FAILED, "internal error: this is a bug; report it with the traceback"
    write_standard_error([f"{PROGRAM}: {message}"])
    return status


def _parse_or_print_help(argv: Sequence[str] | None) -> argparse.Namespace | None:
    """Parse the arguments, or print the text of --help or --version and return None.

    That text is captured and written as any other output, so that a closed pipe is handled alike.
    """
    with contextlib.suppress(SystemExit), contextlib.redirect_stdout(io.StringIO()) as answer:
        return parse_arguments(argv)
    Destination("", "-").write(answer.getvalue().encode())
    return None


def _run(arguments: argparse.Namespace) -> None:
    """Read the network, analyse it, write the outputs, and print the summary."""
    # Check all that can be checked before the input is read.
    keywords = search_keywords(arguments)
    output_format = choose_format(arguments)
    outputs = plan_outputs(arguments, output_format)

    # Warnings are held back until the end, so that after a failure the error is the only line.
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        network = read_network(arguments)
        if output_format == "graphml":
            check_graphml(network)
        keywords["progress"] = is_terminal() and not arguments.quiet
        result = analyse(network, arguments, keywords)
        write_outputs(outputs, result)

    notices = network.report.warnings if arguments.quiet else network.report.notices
    notices = [*map(with_flags, [*notices, *(warning.message for warning in caught)])]
    summary = [] if arguments.quiet else summary_lines(result, arguments.seed)
    write_standard_error(summary + [f"notice: {notice}" for notice in dict.fromkeys(notices)])
