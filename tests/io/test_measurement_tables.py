"""Tables to correlate as people write them, against pandas on the clean table."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from reading import advised, correlate, read

import signed_louvain_igraph as sl

CLEAN = pd.DataFrame(np.random.default_rng(1).integers(1, 6, (12, 5)), columns=list("vwxyz"))
CLEAN.index = pd.Index([f"p{i}" for i in range(12)], name="id")
AGREEMENT = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"]


def correlations(table):
    matrix, names = table.corr(), list(map(str, table.columns))
    pairs = zip(*np.triu_indices(len(names), 1), strict=True)
    found = {(names[a], names[b]): matrix.iloc[a, b] for a, b in pairs}
    return pytest.approx({pair: r for pair, r in found.items() if abs(r) > 1e-13})


def in_words(table, scale):
    return table.apply(lambda column: column.map(dict(enumerate(scale, 1))))


@pytest.mark.parametrize("label", ["Total", "Summe", ""])
@pytest.mark.parametrize("vertices", ["columns", "rows"])
def test_totals_are_left_out(label, vertices):
    table = CLEAN.assign(**{label or "sum": CLEAN.sum(axis=1)})
    table.loc[label] = table.sum()
    pairs, report = correlate(table.to_csv(), vertices)
    assert pairs == correlations(CLEAN if vertices == "columns" else CLEAN.T)
    assert sum("total of others" in notice for notice in report.notices) == 2
    assert report.warnings == []
    assert sl.correlation_graph(table).vs["name"] == list("vwxyz")


def test_a_total_stays_if_it_is_chosen_or_would_shift_the_vertices():
    table = CLEAN.assign(total=CLEAN.sum(axis=1))
    assert sl.correlation_graph(table, columns="1-").vcount() == 6
    assert correlate(table.to_csv(), columns="1-")[0] == correlations(table)
    assert sl.correlation_graph(table.to_numpy()).vcount() == 6
    assert sl.correlation_graph(CLEAN.assign(total=CLEAN["v"] * 3)).vcount() == 6


def test_a_total_or_a_mean_of_some_columns():
    table = CLEAN.copy()
    table.insert(3, "Total", CLEAN[["v", "w", "x"]].sum(axis=1))
    table["Mean"] = CLEAN[["y", "z"]].mean(axis=1).round(1)
    assert correlate(table.to_csv())[0] == correlations(CLEAN)


def test_votes_that_add_up_by_chance_stay():
    votes = pd.DataFrame({"a": [1, -1, 1], "b": [1, -1, -1], "c": [-1, 1, 1], "d": [1, -1, 1]})
    assert sl.correlation_graph(votes).vcount() == 4


@pytest.mark.parametrize(
    "scale",
    [
        AGREEMENT,
        [
            "strongly oppose",
            "somewhat oppose",
            "neither support nor oppose",
            "somewhat support",
            "strongly support",
        ],
        [
            "Disagree strongly",
            "Disagree a little",
            "Neither agree nor disagree",
            "Agree a little",
            "Agree strongly",
        ],
        ["Very negative", "Negative", "Neutral", "Positive", "Very positive"],
    ],
)
def test_a_rating_scale_has_equal_steps(scale):
    assert correlate(in_words(CLEAN, scale).to_csv())[0] == correlations(CLEAN)


def test_a_scale_of_seven():
    steps = ["Strongly disagree", "Disagree", "Somewhat disagree", "Neutral", "Somewhat agree"]
    table = pd.DataFrame(np.random.default_rng(0).integers(1, 8, (30, 3)), columns=list("xyz"))
    words = in_words(table, [*steps, "Agree", "Strongly agree"])
    assert correlate(words.to_csv(index=False))[0] == correlations(table)


def test_half_a_scale_is_refused():
    scale = ["Disagree with all my heart", *AGREEMENT[1:4], "Agree with all my heart"]
    text = in_words(CLEAN, scale).to_csv()
    with pytest.raises(ValueError, match=r"with all my heart.*signs"):
        correlate(text)
    signs = {word: value for value, word in enumerate(scale)}
    assert correlate(text, signs=signs)[0] == correlations(CLEAN)


@pytest.mark.parametrize("ends", [("Strongly disagree", "Strongly agree"), ("Disagree", "5 Agree")])
def test_words_at_the_ends_of_a_numbered_scale_are_refused(ends):
    text = in_words(CLEAN, [ends[0], 2, 3, 4, ends[1]]).to_csv()
    with pytest.raises(ValueError, match="scale of words"):
        correlate(text)
    assert correlate(text, signs={ends[0]: 1, ends[1]: 5})[0] == correlations(CLEAN)


def test_numbers_count_beside_the_words_that_signs_maps():
    table = CLEAN.astype(object)
    table["v"] = in_words(CLEAN, ["never", "seldom", "at times", "often", "always"])["v"]
    table["w"] = table["w"].where(CLEAN["w"] != 5, "always")
    signs = {"never": 1, "seldom": 2, "at times": 3, "often": 4, "always": 5}
    assert correlate(table.to_csv(), signs=signs)[0] == correlations(CLEAN)


@pytest.mark.parametrize(
    "further",
    [",Response,Response,Response,Response,Response", "Who?,A?,B?,C?,D?,E?\nk,{v},{w},{x},{y},{z}"],
)
@pytest.mark.parametrize("table", [CLEAN, in_words(CLEAN, AGREEMENT)], ids=["numbers", "words"])
def test_further_lines_of_the_header(further, table):
    header, _, rows = table.to_csv().partition("\n")
    assert correlate(f"{header}\n{further}\n{rows}", "rows")[0] == correlations(CLEAN.T)


@pytest.mark.parametrize(
    ("header", "names"),
    [
        ("id,Mood,,,Work,\nid,v,w,x,y,z", list("vwxyz")),
        (
            "id,Mood,,,Work,\n,am,pm,eve,am,pm",
            ["Mood am", "Mood pm", "Mood eve", "Work am", "Work pm"],
        ),
        ("id,v,w,x,y,z\n-,kg,-,%,kg,-", list("vwxyz")),
    ],
)
def test_a_further_line_tells_the_columns_apart(header, names):
    text = f"{header}\n{CLEAN.to_csv(header=False)}"
    assert correlate(text)[0] == correlations(CLEAN.set_axis(names, axis=1))


@pytest.mark.parametrize(
    ("corner", "labels"),
    [("id", [12, 7, 30, 9, 2]), ("k", [12, 7, 30, 9, 2]), ("k,party", [1, 2, 3, 4, 5])],
)
def test_numbers_as_a_header(corner, labels):
    table = CLEAN.set_axis(labels, axis=1)
    rows = table.assign(party="L")[["party", *labels]] if "party" in corner else table
    text = f"{corner},{','.join(map(str, labels))}\n" + rows.to_csv(header=False)
    assert correlate(text)[0] == correlations(table)


def test_a_first_row_of_values_is_no_header():
    table = CLEAN.set_axis(range(1, 6), axis=1)
    table.iloc[0] = [3, 1, 5, 2, 4]
    assert correlate(table.to_csv(header=False))[0] == correlations(table)


def test_ids_that_start_as_numbers():
    table = pd.DataFrame(np.random.default_rng(0).normal(size=(150, 3)), columns=list("xyz"))
    table.index = pd.Index([*range(100, 249), "new1"], name="k")
    assert correlate(table.to_csv())[0] == correlations(table)


def test_the_index_in_an_arrow_table_is_no_variable():
    for table in (CLEAN, CLEAN.reset_index(drop=True).iloc[[0, 1, 4, 7, 8]]):
        assert sl.correlation_graph(pa.Table.from_pandas(table)).vs["name"] == list("vwxyz")


def test_a_survey_is_refused_with_both_choices():
    survey = pd.DataFrame(np.random.default_rng(0).integers(1, 7, (280, 9))).add_prefix("q")
    choices = r"\(table\) for its 9 columns.*\(table.T\) for its 280 rows.*two_mode=True"
    with pytest.raises(ValueError, match=choices):
        read(survey.to_csv())
    with pytest.raises(ValueError, match=choices):
        sl.as_graph(survey)
    assert sl.as_graph(survey, two_mode=True).vcount() == 289
    assert read(survey.to_csv(), two_mode=True)[0].vcount() == 289


@pytest.mark.parametrize("text", ["<1", "(2)", "3-"])
def test_a_variable_is_not_lost_in_silence_for_its_text(text):
    table = CLEAN.astype(object)
    table.iloc[2:, 1] = text
    (warning,) = correlate(table.to_csv())[1].warnings
    assert f"'w' was left out, as it has text such as '{text}'" in warning
    pairs, report = correlate(table.to_csv(), **advised(warning))
    assert (pairs, report.warnings) == (correlations(CLEAN.drop(columns="w")), [])
    assert "w" not in correlate(table.to_csv(), missing_values=[text])[1].ignored_columns


def test_a_line_of_counts_above_the_table():
    text = "12,5,setosa\n" + CLEAN.to_csv(header=False, index=False)
    with pytest.raises(ValueError, match="if the table starts on that line") as caught:
        correlate(text)
    numbered = CLEAN.set_axis(range(5), axis=1)
    assert correlate(text, **advised(caught.value))[0] == correlations(numbered)


def test_a_column_of_labels_that_are_mostly_numbers():
    text = CLEAN.assign(stage=["0"] * 9 + ["1-2"] * 3).to_csv()
    with pytest.raises(ValueError, match=r"column 7: '1-2'.* drop_columns=\.\.\. to leave out"):
        correlate(text)
    assert correlate(text, drop_columns=7)[0] == correlations(CLEAN)


def test_a_variable_called_all_is_no_mean_for_its_level():
    values = np.random.default_rng(0).normal(37, 0.4, (200, 4))
    assert sl.correlation_graph(pd.DataFrame(values, columns=["a", "b", "ALL", "c"])).vcount() == 4
