"""The command line and its help."""

import argparse
import re
import secrets
from collections.abc import Sequence
from typing import Any, NoReturn

from .. import __version__
from .._io import OPTIONS
from .flags import GROUPS, Flag, number_list, settle_flags
from .formats import WRITERS
from .messages import PROGRAM

_DESCRIPTION = """\
Find the communities of a signed network. The result goes to standard output as
node,community and a summary goes to standard error."""
_EPILOG = f"""\
examples:
  {PROGRAM} edges.csv --seed 1 > communities.csv
  {PROGRAM} edges.csv --method anneal --restarts 4 -o result.json
  {PROGRAM} correlations.xlsx --max-communities 2 --plot camps.png
  {PROGRAM} votes.csv --source voter --target candidate --weight vote
  {PROGRAM} relations.csv --layer kind --layer-weights 1,-1
  {PROGRAM} alliances.csv --time year --interslice-weight 0.5

exit status:
  0 done, 1 out of memory or disk, 2 bad input, 130 interrupted, 141 closed pipe"""
_PLACEHOLDERS: dict[Any, str] = {int: "N", float: "X", number_list: "X,X,...", str: "COLUMN"}


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        # argparse would take the values -1e-3 and -1,1 for flags.
        self._negative_number_matcher = re.compile(r"-\.?\d")

    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message.removeprefix('argument ')}; see --help")


def parse_arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    """Every flag that applies has its value, the seed included. The others are None."""
    arguments = build_parser().parse_args(argv)
    settle_flags(arguments)
    if arguments.seed is None:
        arguments.seed = secrets.randbits(32)
    return arguments


def build_parser() -> argparse.ArgumentParser:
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
        help="an edge list or square matrix (text, .xlsx, .npy, .npz), GraphML, GML or Pajek, "
        "plain or compressed; - is standard input",
    )
    parser.add_argument("--version", action="version", version=f"{PROGRAM} {__version__}")
    _add_output_flags(parser.add_argument_group("output").add_argument)
    for title, flags in GROUPS.items():
        group = parser.add_argument_group(title)
        for flag in flags:
            group.add_argument(flag.flag, **_declaration(flag))
    reading = parser.add_argument_group("reading", "The content decides what is not given.")
    for option in OPTIONS:
        declaration: dict[str, Any] = {"action": argparse.BooleanOptionalAction}
        if option.type is not bool:
            declaration = {"type": option.type, "choices": option.choices}
        reading.add_argument(option.flag, help=option.help, **declaration)
    return parser


def _add_output_flags(add: Any) -> None:
    add("-o", "--output", metavar="FILE", default="-", help="a .csv, .json or .graphml file")
    add("--output-format", choices=tuple(WRITERS), help="for standard output or another extension")
    add("--plot", metavar="FILE", help="draw the communities in a .png, .svg or .pdf file")
    add(
        "--raw-names",
        action="store_true",
        help="in CSV, put no ' before a name that a spreadsheet would run as a formula",
    )
    add("-q", "--quiet", action="store_true", help="no summary or progress bar, only warnings")


def _declaration(flag: Flag) -> dict[str, Any]:
    if flag.kind is bool:
        return {"action": "store_true", "help": flag.help}
    text = flag.help if flag.default is None else f"{flag.help} (default: {flag.default})"
    if isinstance(flag.kind, tuple):
        return {"choices": flag.kind, "help": text}
    return {"type": flag.kind, "metavar": _PLACEHOLDERS[flag.kind], "help": text}
