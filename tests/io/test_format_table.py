"""The table of formats agrees with the readers, the command, the packaging and the docs."""

import io
import re
from pathlib import Path

import pytest

from signed_louvain_igraph import read_graph
from signed_louvain_igraph._io import FORMATS_HELP, OPTIONS
from signed_louvain_igraph._io.formats.registry import FORMATS

ROOT = Path(__file__).resolve().parents[2]
CHOICES = next(option.choices for option in OPTIONS if option.keyword == "format")
VALUES = {"delimiter": ";", "comment": "#", "header": True, "skip_lines": 1, "encoding": "ascii"}
each_format = pytest.mark.parametrize("row", FORMATS, ids=lambda row: row.title)


def titles(row):
    return row.title.split(", ")


def documented_rows(heading):
    """The cells of each row of the table in docs/files.md whose first column has this heading."""
    manual = (ROOT / "docs" / "files.md").read_text("utf-8")
    table = re.search(rf"(?m)^\| {heading} \|.*\n.*\n((?:\|.*\n)+)", manual)[1]
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in table.splitlines()]


def mentions(text, title):
    return bool(re.search(rf"(?<![\w.]){re.escape(title)}\b", text))


@each_format
def test_the_docs_list_the_format_with_its_extra(row):
    for title in titles(row):
        # Delimited text is listed by what it holds.
        listed_as = "edge list" if row.signature is None else title
        extras = [
            extra for name, extra, _ in documented_rows("format") if mentions(name, listed_as)
        ]
        assert extras == [row.extra and f"`{row.extra}`"], f"docs/files.md needs a row for {title}"


@each_format
def test_the_docstring_and_the_help_name_the_format(row):
    summary = " ".join(read_graph.__doc__.partition("Parameters")[0].split())
    for title in titles(row):
        assert mentions(summary, title), f"the docstring of read_graph lacks {title}"
        assert mentions(FORMATS_HELP, title)


def test_the_values_of_format_are_the_same_everywhere():
    in_table = {value for row in FORMATS for value in (row.name, *row.layouts) if value}
    assert sorted(CHOICES) == sorted(in_table)
    in_docs = next(cells[2] for cells in documented_rows("keyword") if cells[0] == "`format`")
    assert set(re.findall(r"`(\w+)`", in_docs)) == in_table
    in_docstring = re.search(r"(?s)For text:(.*?)\.\n", read_graph.__doc__)[1]
    assert set(re.findall(r'``"(\w+)"``', in_docstring)) == in_table


@each_format
def test_a_row_is_complete(row):
    assert row.signature is None or (row.noun if callable(row.signature) else row.name)
    assert set(row.refuses) <= {option.keyword for option in OPTIONS}
    if row.extra:
        assert f"\n{row.extra} = [" in (ROOT / "pyproject.toml").read_text("utf-8")


@pytest.mark.parametrize("row", [row for row in FORMATS if row.name], ids=lambda row: row.name)
def test_an_option_that_does_not_apply_is_refused_before_reading(row):
    for keyword in row.refuses:
        with pytest.raises(ValueError, match=f"^{keyword} does not apply to a"):
            read_graph(io.BytesIO(b"x"), format=row.name, **{keyword: VALUES.get(keyword, ",")})
