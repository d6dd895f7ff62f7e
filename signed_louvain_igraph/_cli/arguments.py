"""Parses the command line, and makes its help."""

import argparse
import re
import secrets
from collections.abc import Callable, Sequence
from typing import Any, NoReturn

from .. import __version__
from .._io import FORMATS_HELP, OPTIONS
from .flags import GROUPS, Flag, check_and_fill_flags, number_list
from .formats import WRITERS
from .messages import PROGRAM
from .picture import PLOT_KINDS

_DESCRIPTION = """\
Find the communities of a signed network. The result goes to standard output as
node,community and a summary goes to standard error."""
_EPILOG = f"""\
examples:
  {PROGRAM} edges.csv --seed 1 > communities.csv
  {PROGRAM} edges.csv --method anneal --restarts 4 -o result.json
  {PROGRAM} friends.csv --infer --vertex-table roles.csv
  {PROGRAM} correlations.xlsx --communities 7 --plot blocks.png --plot-kind adjacency
  {PROGRAM} member_by_vote.csv --correlate rows --plot parties.png
  {PROGRAM} regulation.tsv --signs 1=1,2=-1
  {PROGRAM} votes.csv --source voter --target candidate --weight vote
  {PROGRAM} relations.csv --layer kind --layer-weights 1,-1
  {PROGRAM} alliances.csv --time year --interslice-weight 0.5

exit status:
  0 done, 1 out of memory or disk, or an internal error, 2 bad input,
  130 interrupted, 141 closed pipe"""
# What stands for a flag's value in the help, by the flag's kind.
_PLACEHOLDERS: dict[Any, str] = {int: "N", float: "X", number_list: "X,X,...", str: "COLUMN"}


class _Parser(argparse.ArgumentParser):
    """A parser that raises ValueError in place of exiting, and takes any negative number."""

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        # argparse would take the values -1e-3 and -1,1 for flags.
        self._negative_number_matcher = re.compile(r"-\.?\d")

    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message.removeprefix('argument ')}; see --help")


def parse_arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    """Parse and check the flags, and draw a seed if none is given.

    A flag that applies gets its default if it is left out. One that does not apply is None.
    """
    arguments = build_parser().parse_args(argv)
    check_and_fill_flags(arguments)
    if arguments.seed is None:
        arguments.seed = secrets.randbits(32)
    return arguments


def build_parser() -> argparse.ArgumentParser:
    """Declare the output flags, the flags of flags.py, and the reading options of _io."""
    parser = _Parser(
        prog=PROGRAM,
        usage="%(prog)s FILE [flags]",
        description=_DESCRIPTION,
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument(
        "file",
        metavar="FILE",
        help=f"{FORMATS_HELP}; - is standard input",
    )
    parser.add_argument("--version", action="version", version=f"{PROGRAM} {__version__}")
    _add_output_flags(parser.add_argument_group("output").add_argument)
    for title, flags in GROUPS.items():
        group = parser.add_argument_group(title)
        for flag in flags:
            group.add_argument(flag.flag, **_argparse_keywords(flag))
    reading = parser.add_argument_group("reading", "The content decides what is not given.")
    for option in OPTIONS:
        declaration: dict[str, Any] = {"action": argparse.BooleanOptionalAction}
        if option.type is not bool:
            declaration = {"type": _keeping_messages(option.type), "choices": option.choices}
        reading.add_argument(option.flag, help=option.help, **declaration)
    return parser


def _keeping_messages(convert: Callable[[str], Any]) -> Callable[[str], Any]:
    """Wrap a converter so that argparse shows the message of its ValueError, not a generic one."""

    def converted(text: str) -> Any:
        try:
            return convert(text)
        except ValueError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return convert if isinstance(convert, type) else converted


def _add_output_flags(add: Any) -> None:
    add("-o", "--output", metavar="FILE", default="-", help="a .csv, .json or .graphml file")
    add("--output-format", choices=tuple(WRITERS), help="for standard output or another extension")
    add("--vertex-table", metavar="FILE", help="a .csv file with the role of each vertex")
    add("--community-table", metavar="FILE", help="a .csv file with a row for each community")
    add("--plot", metavar="FILE", help="draw the communities in a .png, .svg or .pdf file")
    add(
        "--plot-kind",
        choices=PLOT_KINDS,
        help="by default network, or adjacency with --subcommunities; with --time only the last",
    )
    add(
        "--raw-names",
        action="store_true",
        help="in CSV, put no ' before a name that a spreadsheet would run as a formula",
    )
    add("-q", "--quiet", action="store_true", help="no summary or progress bar, only warnings")


def _argparse_keywords(flag: Flag) -> dict[str, Any]:
    """The keywords of ``add_argument`` for a flag. Defaults are filled in after parsing."""
    if flag.kind is bool:
        return {"action": "store_true", "default": None, "help": flag.help}
    text = flag.help if flag.default is None else f"{flag.help} (default: {flag.default})"
    if isinstance(flag.kind, tuple):
        return {"choices": flag.kind, "help": text}
    placeholder = flag.placeholder or _PLACEHOLDERS[flag.kind]
    return {"type": _keeping_messages(flag.kind), "metavar": placeholder, "help": text}
