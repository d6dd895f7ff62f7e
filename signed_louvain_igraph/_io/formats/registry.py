"""The table of file formats, and the choice of a reader by a file's content.

The table also supplies the values of the option `format`, the list of formats in ``--help``, the
refusal of options that do not apply, and the extra to install if a library is missing.

To add a format, write its reader in a module of its own and add a row to `FORMATS`. Then name it in
docs/files.md and in the docstring of `read_graph`, as tests/io/test_format_table.py requires.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial

from ..._core.remarks import advice, listing
from ..detect.attributed import AttributedGraph
from ..detect.frames import Frame
from ..detect.table import Table
from ..edges.matrix import Matrix
from ..options import FORMAT_CHOICES, ReadOptions
from ..report import Report
from .decoding import decode
from .gexf import read_gexf
from .gml import read_gml
from .graphml import read_graphml
from .matlab import is_matlab, read_matlab
from .matrix_market import read_matrix_market
from .networks import Networks
from .node_link import read_node_link
from .numpy_files import is_numpy, read_numpy
from .pajek import read_pajek
from .parquet import is_parquet, read_parquet
from .reader import File
from .text import TextTable
from .ucinet import read_dl
from .unpacking import decompress, read_archive
from .unsupported import refuse_unsupported_binary, refuse_unsupported_text
from .workbook import is_workbook, read_workbook

# What a reader returns.
Content = Table | Frame | Matrix | AttributedGraph | Networks
Reader = Callable[[File, ReadOptions, Report], Content]

# The options that say how text is split into rows and cells.
_TABLE_KEYWORDS = ("delimiter", "comment", "header", "skip_lines")
# A signature is sought in this many characters at the start of a text.
_SIGNATURE_CHARACTERS = 100_000


@dataclass(frozen=True, kw_only=True)
class Format:
    """A row of the table of formats."""

    # What --help and the docs call it.
    title: str
    # The value of `format` that selects it. Binary formats and delimited text have none.
    name: str = ""
    # How it is recognised: a regular expression for a text format, a function for a binary one.
    signature: str | Callable[[File], bool] | None
    read: Reader
    # The options that do not apply to it. If several are given, the error names the first.
    refuses: tuple[str, ...]
    # What that error calls the file, if not "a <name> file".
    noun: str = ""
    # The values of `format` that say how its cells are laid out. Any other value is refused.
    layouts: tuple[str, ...] = ()
    # The extra in pyproject.toml that installs the libraries that its reader imports.
    extra: str = ""
    # Whether --help lists it among the files that hold "an edge list or a square matrix".
    is_tabular: bool = False
    # Whether `sheet` applies to it.
    has_sheets: bool = False
    # Whether `skip_lines` makes it delimited text, for a user who wants the rows below its header.
    has_skippable_header: bool = False


# Text that has no other format's signature.
_DELIMITED_TEXT = Format(
    title="text",
    signature=None,
    read=TextTable,
    refuses=(),
    layouts=("edges", "matrix"),
    is_tabular=True,
)

# The binary formats are tried first and then those of text, each in this order.
# Delimited text has no signature, and takes what is left. It stands first only for --help.
FORMATS = (
    _DELIMITED_TEXT,
    Format(
        title=".xlsx",
        signature=is_workbook,
        read=read_workbook,
        refuses=("delimiter", "encoding"),
        noun="a workbook",
        layouts=("edges", "matrix"),
        extra="excel",
        is_tabular=True,
        has_sheets=True,
    ),
    Format(
        title="Parquet",
        signature=is_parquet,
        read=read_parquet,
        refuses=("encoding", *_TABLE_KEYWORDS),
        noun="a Parquet file",
        extra="parquet",
        is_tabular=True,
    ),
    Format(
        title=".npy, .npz",
        signature=is_numpy,
        read=read_numpy,
        refuses=("encoding", "decimal", *_TABLE_KEYWORDS),
        noun="a NumPy file",
        layouts=("matrix",),
        is_tabular=True,
    ),
    Format(
        title=".mat",
        signature=is_matlab,
        read=read_matlab,
        refuses=("encoding", "decimal", *_TABLE_KEYWORDS),
        noun="a MATLAB file",
        layouts=("matrix",),
        extra="matlab",
        is_tabular=True,
    ),
    Format(
        title="GraphML",
        name="graphml",
        signature=r"\A\s*(<(?s:.*))?<(\w+:)?graphml[\s>]",
        read=read_graphml,
        refuses=_TABLE_KEYWORDS,
    ),
    Format(
        title="GEXF",
        name="gexf",
        signature=r"\A\s*(<(?s:.*))?<gexf[\s>]",
        read=read_gexf,
        refuses=_TABLE_KEYWORDS,
    ),
    Format(
        title="node-link JSON",
        name="json",
        # Any JSON object: its keys may lie far apart, so the reader looks for them.
        signature=r'\A\s*\{\s*"',
        read=read_node_link,
        refuses=_TABLE_KEYWORDS,
        noun="a JSON file",
    ),
    Format(
        title="Pajek",
        name="pajek",
        signature=r"(?im)^[ \t]*\*vertices\b",
        read=read_pajek,
        refuses=_TABLE_KEYWORDS,  # The reader refuses `decimal` too, under another noun.
    ),
    Format(
        title="GML",
        name="gml",
        # Graphviz DOT has lines such as "graph [rankdir=LR]".
        signature=r"(?m)^[ \t]*(?:(?:Creator|Version) .{0,200} )?graph\s*\[(?!\s*\w+\s*=)",
        read=read_gml,
        refuses=_TABLE_KEYWORDS,
    ),
    Format(
        title="UCINET DL",
        name="dl",
        signature=r"(?i)\A\s*dl[\s,]+(n[rcm]?\s*[=\s]\s*\d|format\b)",
        read=read_dl,
        refuses=_TABLE_KEYWORDS,
        has_skippable_header=True,
    ),
    Format(
        title="Matrix Market",
        name="mtx",
        signature=r"(?i)\A\s*%%?matrixmarket\b",
        read=read_matrix_market,
        refuses=_TABLE_KEYWORDS,
        extra="sparse",
        is_tabular=True,
        has_skippable_header=True,
    ),
)

# The names of the files that an archive holds beside its network. The second line is KONECT's.
_DOCUMENT = re.compile(
    r"""(^|/) ( (readme|licen[cs]e)[^/]*
              | (meta|ent|rel)\.[^/]*
              | citations? | citation[^/]*\.(cff|bib|bibtex|ris|enw|md|rst|html?|pdf|docx?) )$""",
    re.IGNORECASE | re.VERBOSE,
)
# This may say how to cite the data, or be a network of citations.
_CITATION_TEXT = re.compile(r"(?i)(^|/)citations?\.txt$")


def open_content(
    data: bytes, options: ReadOptions, report: Report, archive_size: int | None = None
) -> Content:
    """Recognise the format of a file's bytes, and read them with that format's reader.

    `archive_size` is given for a member of an archive, and is the packed size of that archive.
    """
    # Unpack.
    packed_size = len(data) if archive_size is None else archive_size
    data = decompress(data, packed_size)
    file = File(data, packed_size, read_archive(data, packed_size))

    # Recognise a binary format, a plain archive, or else a format of text.
    found = _binary_format(file)
    if found is None and file.members is not None:
        if file.members and archive_size is not None:
            raise ValueError("the archive holds another; unpack it")
        return _archived_files(file.members, packed_size, options, report)
    if found is None or not found.has_sheets:
        options.refuse("a file that is not a workbook", "sheet")
    if found is None:
        refuse_unsupported_binary(data)
        file = replace(file, text=decode(data, options.encoding, report))
        found = _text_format(file.text, options)
        report.format = options.format or found.name

    _refuse_options(found, options)
    report.file_type = found.title
    return found.read(replace(file, extra=found.extra), options, report)


def _binary_format(file: File) -> Format | None:
    return next((row for row in FORMATS if callable(row.signature) and row.signature(file)), None)


def _text_format(text: str, options: ReadOptions) -> Format:
    """The format that the option `format` names, or else the first whose signature the text has."""
    if options.format is not None:
        return next((row for row in FORMATS if row.name == options.format), _DELIMITED_TEXT)
    start = text[:_SIGNATURE_CHARACTERS]
    for row in FORMATS:
        if options.skip_lines and row.has_skippable_header:
            continue
        if isinstance(row.signature, str) and re.search(row.signature, start):
            return row
    refuse_unsupported_text(start, options)
    return _DELIMITED_TEXT


def _archived_files(
    members: dict[str, bytes], packed_size: int, options: ReadOptions, report: Report
) -> Networks:
    """The members of an archive, each of which is opened only when it is asked for."""
    if not members:
        raise ValueError("the archive holds no file")
    likely = [name for name in members if not _DOCUMENT.search(name)]
    doubtful = list(filter(_CITATION_TEXT.search, likely))
    if 0 < len(doubtful) < len(likely):
        likely = [name for name in likely if not _CITATION_TEXT.search(name)]
        if options.network is None:
            cause = f"{listing(doubtful)} was taken for a note on citing, and passed over"
            report.note(advice(cause, "network", to="read it"))
    return Networks(
        "files",
        {
            name: partial(open_content, data, options, report, packed_size)
            for name, data in members.items()
        },
        likely=tuple(likely),
    )


def _refuse_options(found: Format, options: ReadOptions) -> None:
    noun = found.noun or f"a {found.name} file"
    options.refuse(noun, *found.refuses)
    if options.format not in (found.name, *found.layouts):
        options.refuse(noun, "format")


def _starting_with(first: tuple[str, ...], words: Iterable[str]) -> list[str]:
    """Put `first` ahead of the other words, because users see another order than the table's."""
    return list(dict.fromkeys([*first, *words]))


def _format_choices() -> list[str]:
    layouts = [layout for row in FORMATS for layout in row.layouts]
    names = _starting_with(("graphml", "gml", "pajek"), (row.name for row in FORMATS if row.name))
    return [*dict.fromkeys(layouts), *names]


def _formats_help() -> str:
    tabular = [row.title for row in FORMATS if row.is_tabular]
    *others, last = _starting_with(
        ("GraphML", "GML"), (row.title for row in FORMATS if not row.is_tabular)
    )
    return (
        f"an edge list or a square matrix ({', '.join(tabular)}), {', '.join(others)} or {last}, "
        "plain, compressed or in an archive"
    )


# options.py checks `format` but cannot import this table, since every reader imports options.py.
FORMAT_CHOICES[:] = _format_choices()
FORMATS_HELP = _formats_help()
