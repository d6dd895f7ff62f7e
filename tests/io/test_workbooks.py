"""Edge lists and matrices in the sheets of .xlsx workbooks."""

import re
import sys
import zipfile
from datetime import datetime

import pytest

from signed_louvain_igraph._io import limits, load_graph, read_graph, read_layers

openpyxl = pytest.importorskip("openpyxl")
EDGES = [["Ties"], [], [None, "From", "To", "Sign"], [None, "007", 7, -1], [None, 7.0, "NA", "+"]]
MATRIX = [[None, "a", "b"], ["a", 1, -0.5], ["b", -0.5, 1]]


@pytest.fixture
def workbook(tmp_path):
    def save(**sheets):
        book = openpyxl.Workbook()  # Its first sheet stays empty.
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "book.csv")
        return tmp_path / "book.csv"

    return save


def test_edge_list(workbook):
    graph, report = load_graph(workbook(ties=EDGES))
    assert (graph.vs["name"], graph.es["weight"]) == (["007", "7", "NA"], [-1, 1])
    assert report.notices == ["line 1 was skipped as a title: 'Ties'"]


def test_several_sheets_need_a_choice(workbook):
    path = workbook(ties=EDGES, correlations=MATRIX)
    with pytest.raises(ValueError, match=r"'ties', 'correlations'.*sheet="):
        read_graph(path)
    assert read_graph(path, sheet="correlations").es["weight"] == [-0.5]
    assert read_graph(path, sheet=2).es["weight"] == [-1, 1]


def test_dates_label_layers(workbook):
    rows = [["day", "from", "to", "sign"]] + [[datetime(2020, m, 1), 1, 2, -m] for m in (11, 2)]
    assert list(read_layers(workbook(ties=rows), "day")) == ["2020-02-01", "2020-11-01"]


def test_without_openpyxl(workbook, monkeypatch):
    path = workbook(ties=EDGES)
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(ValueError, match=r"\[excel\]"):
        read_graph(path)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b"<worksheet", b'<!DOCTYPE x [<!ENTITY a "b">]><worksheet', "entities"),
        (b"</sheetData>", b"", "damaged"),
        (b'<row r="5"', b'<row r="999999999999"', "too many rows"),
    ],
)
def test_bad_sheets(workbook, tmp_path, monkeypatch, old, new, message):
    monkeypatch.setattr(limits, "MAX_SHEET_ROWS", 1000)
    with zipfile.ZipFile(workbook(ties=EDGES)) as good, zipfile.ZipFile(tmp_path / "x", "w") as bad:
        for name in good.namelist():
            bad.writestr(name, good.read(name).replace(old, new))
    with pytest.raises(ValueError, match=message):
        read_graph(tmp_path / "x")


def test_a_stored_number_has_no_thousands_separator(workbook):
    rows = [["from", "to", "weight"], ["a", "b", 1.234], ["b", "c", "-1,5"]]
    assert read_graph(workbook(ties=rows)).es["weight"] == [1.234, -1.5]


def test_a_failed_formula_is_missing(workbook):
    rows = [["from", "to", "sign"], ["a", "b", -1], ["c", "#N/A", 1], ["#REF!", "d", 1]]
    with pytest.raises(ValueError, match=r"line 3 has no target \(2 missing"):
        read_graph(workbook(ties=rows))
    assert read_graph(workbook(ties=rows), drop_missing=True).vs["name"] == ["a", "b"]


def test_formatting_in_the_last_column_is_no_content(tmp_path, monkeypatch):
    book = openpyxl.Workbook()
    for row in range(1, 6):
        book.active.append([f"a{row}", "b", -1])
        book.active.cell(row, 16_384).number_format = "0.0"
    book.save(tmp_path / "wide.xlsx")
    monkeypatch.setattr(limits, "MAX_SHEET_CELLS", 100)
    assert read_graph(tmp_path / "wide.xlsx").ecount() == 5


def test_p_values_on_another_sheet(workbook):
    path = workbook(r=MATRIX, p=[[None, "a", "b"], ["a", 0, 0.2], ["b", 0.2, 0]])
    counts = [load_graph(path, sheet="r", p_values="p", max_p=p)[0].ecount() for p in (0.1, 0.3)]
    assert counts == [0, 1]


def test_a_folder_does_not_hide_the_sheet_of_p_values(workbook, tmp_path):
    (tmp_path / "p").mkdir()
    path = workbook(r=MATRIX, p=[[None, "a", "b"], ["a", 0, 0.2], ["b", 0.2, 0]])
    assert read_graph(path, sheet="r", p_values="p", max_p=0.3).ecount() == 1


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b"</worksheet>", b'<extLst><ext uri="{0}"/></extLst></worksheet>'),
        (b"</worksheet>", b"<headerFooter><oddHeader>x</oddHeader></headerFooter></worksheet>"),
        (b"<cellStyles.*</cellStyles>", b""),
        (b"<fills.*</fills>", b"<fills><fill/></fills>"),
        (
            b"<definedNames ?/>",
            b'<definedNames><definedName name="a" localSheetId="9"/></definedNames>',
        ),
    ],
    ids=["extension", "page header", "no default style", "empty fill", "name on a lost sheet"],
)
def test_what_is_no_cell_causes_no_warning(workbook, tmp_path, old, new):
    rows = [["day", "from", "to", "sign"], [datetime(2020, 2, 1), "a", "b", -1]]
    with zipfile.ZipFile(workbook(ties=rows)) as plain, zipfile.ZipFile(tmp_path / "x", "w") as odd:
        changed = {name: re.subn(old, new, plain.read(name)) for name in plain.namelist()}
        for name, (content, _) in changed.items():
            odd.writestr(name, content)
    assert any(count for _, count in changed.values())
    assert read_layers(tmp_path / "x", "day")["2020-02-01"].es["weight"] == [-1]


def test_dates_in_a_custom_format_and_counted_from_1904(tmp_path):
    book = openpyxl.Workbook()
    book.epoch = datetime(1904, 1, 1)
    book.active.append(["day", "from", "to", "sign"])
    book.active.append([datetime(2020, 2, 1), "a", "b", -1])
    book.active["A2"].number_format = "dd.mm.yyyy"
    book.save(tmp_path / "x")
    assert list(read_layers(tmp_path / "x", "day")) == ["2020-02-01"]
