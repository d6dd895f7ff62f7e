"""Every rule of the reader is reached by some input, and gives its answer and its reason."""

import importlib
import io
import pkgutil
import re
from contextlib import suppress
from dataclasses import replace

import igraph
import numpy as np
import pandas as pd
import pytest

from signed_louvain_igraph import _io
from signed_louvain_igraph._io import Report, load_graph, load_layers, load_samples
from signed_louvain_igraph._io.cells.graph_signs import choose_attributes
from signed_louvain_igraph._io.cells.parsing import WeightOptions
from signed_louvain_igraph._io.cells.rules import FOUND, Question, Refusal, Rule, otherwise
from signed_louvain_igraph._io.detect.frame_shape import read_frame
from signed_louvain_igraph._io.formats.libraries import as_frame
from signed_louvain_igraph._io.options import ReadOptions

QUESTIONS = {
    name: value
    for module in pkgutil.walk_packages(_io.__path__, f"{_io.__name__}.")
    for name, value in vars(importlib.import_module(module.name)).items()
    if isinstance(value, Question)
}
MATRIX, EDGE_LIST = "a matrix", "an edge list"
ROWS = "a,b,1\nb,c,-1\n"
HEADED = "from,to,sign\n" + ROWS
LABELLED = ",a,b,c\na,0,1,-1\nb,1,0,1\nc,-1,1,0\n"
BARE = "0,1,-1\n1,0,1\n-1,1,0\n"
VALUES = "1,2,4\n2,1,3\n4,4,1\n"
ENDS = {"from": ["a", "b"], "to": ["b", "c"]}
SIGNS = [1, -1]


def square(top, side=None):
    """A matrix of ones under the labels `top`, and after the labels `side` if there are any."""
    size = len(side or top)
    rows = [[*side[row : row + 1], *["1"] * size] if side else ["1"] * size for row in range(size)]
    return "\n".join(",".join(row) for row in [top, *rows])


def numbered(name, ids):
    """A table to correlate, with these numbers in a first column of this name."""
    return f"{name},x,y\n" + "".join(f"{it},{row % 2},1\n" for row, it in enumerate(ids))


def gml(*nodes):
    listed = "".join(f"node [ id {index} {node} ] " for index, node in enumerate(nodes))
    return f"graph [ {listed} edge [ source 0 target 1 weight -1 ] ]"


def path(**attributes):
    return igraph.Graph([(0, 1), (1, 2)], edge_attrs=attributes)


def indexed(columns, index, name=None):
    return pd.DataFrame(columns, pd.Index(index, name=name))


# For each question: the rule, an input that it decides, the options, and the answer.
# The answer of a refusal is a part of its error.
CASES = {
    "COUNTS": [
        ("skip_lines_or_header_option", ROWS, {"header": False}, "no"),
        ("starts_triangle", "1\n-1 1\n1 -1 1\n", {}, "no"),
        ("one_count", "4\n1 2 1\n2 3 -1\n", {}, "yes"),
        ("two_counts", "4 2\n1 2 1\n2 3 -1\n", {}, "yes"),
        ("three_counts", "5 5 3\n1 2 1\n2 3 -1\n3 4 1\n", {}, "yes"),
        ("otherwise", ROWS, {}, "no"),
    ],
    "TITLE": [
        ("skip_lines_option", ROWS, {"skip_lines": 0}, "line 1 is not"),
        ("lone_cell", "Friends\n" + ROWS, {}, "line 1 is one"),
        ("lone_name", "a\n" + ROWS, {"drop_missing": True}, "line 1 is not"),
        ("row_of_data", ROWS, {}, "line 1 is not"),
        ("above_labelled_matrix", "Details,Values,,\n" + LABELLED, {}, "line 1 is one"),
        ("above_header", "My,own,data\n" + HEADED, {}, "line 1 is one"),
        ("edge_with_spaced_name", "x,y,b,1\n" + 2 * ROWS, {"header": True}, "line 1 is not"),
        ("may_be_header", HEADED, {}, "line 1 is not"),
        ("may_be_edge", "a,z,1,,\n" + 2 * ROWS, {}, "line 1 is not"),
        ("otherwise", "Who,likes,whom,and,why\n" + 2 * ROWS, {}, "line 1 is one"),
    ],
    "SHAPE": [
        ("format_option", BARE, {"format": "edges"}, EDGE_LIST),
        ("column_option", BARE, {"source": 1}, EDGE_LIST),
        ("two_mode_option", ROWS, {"two_mode": True}, EDGE_LIST),
        ("konect_comment", "% sym signed\n1 2 1\n2 3 -1\n", {}, EDGE_LIST),
        ("counted_edges", "4 2\n1 2 1\n2 3 -1\n", {}, EDGE_LIST),
        ("numbered_names", ",0,1,2\n0,a,b,1\n1,b,c,-1\n2,c,a,1\n", {"header": True}, EDGE_LIST),
        ("same_labels", LABELLED, {}, MATRIX),
        ("triangle", "1\n-1 1\n1 -1 1\n", {}, MATRIX),
        ("numbered_like_columns", "x,M,1,2\n1. a,3,-,\n2. b,4,.5,-\n3. c,2,.1,.2\n", {}, MATRIX),
        ("mostly_same_labels", LABELLED.replace(",a,b,c", ",A,B,C"), {}, MATRIX),
        (
            "vertices_named_like_columns",
            ",a,b,c,d,e,score\n" + 6 * "a,1,1,1,1,1,1\n",
            {},
            MATRIX,
        ),
        ("usual_names", "from,to,sign\n1,2,1\n2,3,-1\n", {}, EDGE_LIST),
        ("too_few_columns_of_numbers", ROWS, {}, EDGE_LIST),
        ("wide_with_text", "1,2,-1,x,x,x,x\n2,3,1,x,x,x,x\n", {"header": False}, EDGE_LIST),
        ("wide_with_named_ends", "u,v,p,q,s,t\n1,2,-1,0,0,0\n2,3,1,0,0,0\n", {}, EDGE_LIST),
        ("wide", 6 * "1,1,1,1,1,1\n", {}, MATRIX),
        ("oblong_without_vertices", "0.5,-0.5,1\n0.5,0.2,1\n", {}, MATRIX),
        ("oblong", "1,2,1\n2,3,-1\n", {}, EDGE_LIST),
        ("square_without_vertices", BARE, {}, MATRIX),
        ("symmetric_with_plain_diagonal", "0,1,2\n1,0,1\n2,1,0\n", {}, MATRIX),
        ("symmetric_or_plain_diagonal", "1 2\n2 1\n", {}, "a matrix or an edge list"),
        ("square_by_chance", "1,2,1\n2,3,-1\n3,4,1\n", {}, EDGE_LIST),
    ],
    "COMMENTED_HEADER": [
        ("header_option_false", BARE, {"header": False}, "no"),
        ("comment_repeats_side", "#id" + LABELLED, {}, "yes"),
        ("otherwise", LABELLED, {}, "no"),
    ],
    "MATRIX_COLUMNS": [
        ("labels_moved_or_text_added", "a,b,\n0,-1,a\n-1,0,b\n", {}, "columns 3, 1, 2"),
        ("otherwise", LABELLED, {}, "all"),
    ],
    "COLUMN_LABELS": [
        ("header_option", LABELLED, {"header": True}, "yes"),
        ("words_on_top", LABELLED, {}, "yes"),
        ("top_repeats_side", square(["", "5", "7", "9"], "579"), {}, "yes"),
        ("top_counts_columns", square("012345"), {}, "yes"),
        ("top_counts_after_corner", square(["", "1", "2", "3"], "abc"), {}, "yes"),
        ("otherwise", BARE, {}, "no"),
    ],
    "ROW_LABELS": [
        ("words_on_side", LABELLED, {}, "yes"),
        ("no_header", BARE, {}, "no"),
        ("blank_corner", square(["", "5", "7", "9"], "579"), {}, "yes"),
        ("named_corner", square(["id", "5", "7", "9"], "579"), {}, "yes"),
        ("long_side_repeats_top", square("112345", "12345"), {"header": True}, "yes"),
        ("otherwise", "a,b,c\n" + BARE, {}, "no"),
    ],
    "HEADER": [
        ("header_option", HEADED, {"header": True}, "yes"),
        ("column_option", "x,y,z\n" + ROWS, {"weight": "z"}, "yes"),
        ("vertices_named_like_ends", "from1,to1,1\nfrom2,to2,-1\n", {}, "no"),
        ("numbers_the_columns", "0,1,2\n" + ROWS, {}, "a header or an edge"),
        ("named_ends_among_numbers", "from,to,2020,2021\na,b,1,-1\n", {}, "yes"),
        (
            "words_above_numbered_ends",
            "x,y,2020\n1,2,1\n2,3,-1\n3,4,1\n4,5,1\n",
            {},
            "a header or an edge",
        ),
        ("year_or_zero_after_words", "who,whom,2020\n" + ROWS, {}, "yes"),
        ("holds_number", ROWS, {}, "no"),
        ("usual_names", HEADED, {}, "yes"),
        ("names_recur", "a,b,ally\nb,c,foe\n", {}, "no"),
        ("word_above_weights", "x,y,z\n" + ROWS, {}, "yes"),
        ("marked_pair_above_other_names", "node1,node2\nAnn,Bob\n", {}, "a header or an edge"),
        ("otherwise", "Ann,Bob\nCy,Di\n", {}, "no"),
    ],
    "COLUMN_NAMES": [
        ("header_option_false", ROWS, {"header": False}, "they have no names"),
        (
            "header_without_row_numbers",
            "from,to,sign\n1,a,b,1\n2,b,c,-1\n",
            {},
            "'', 'from', 'to', 'sign'",
        ),
        ("header_row", HEADED, {}, "'from', 'to', 'sign'"),
        ("commented_header", "# " + HEADED, {}, "'from', 'to', 'sign'"),
        ("otherwise", ROWS, {}, "they have no names"),
    ],
    "ENDS": [
        ("source_and_target_options", HEADED, {"source": 2, "target": 1}, "'to' and 'from'"),
        ("too_few_columns", "a\nb\n", {}, "two columns of vertices"),
        (
            "signs_option_fits_second",
            "a pp b\nb pd c\n",
            {"signs": {"pp": 1, "pd": -1}},
            "'column 1' and 'column 3'",
        ),
        ("signs_in_second", "a + b\nb - c\n", {}, "'column 1' and 'column 3'"),
        ("weights_or_kinds_in_second", "a,0.5,b\nc,-2,d\n", {}, "'column 1' and 'column 3'"),
        ("first_columns", ROWS, {}, "'column 1' and 'column 2'"),
        ("named_pair", "to,from,sign\n" + ROWS, {}, "'from' and 'to'"),
        ("option_outside_named_pair", "from,to,x\na,b,c\n", {"source": "x"}, "cannot tell"),
        ("only_unexplained_columns", "x,y,sign\n" + ROWS, {}, "'x' and 'y'"),
        ("text_under_index_name", "index,y,sign\n" + ROWS, {}, "'index' and 'y'"),
        ("others_hold_weights", "x,y,z\n" + ROWS, {}, "'x' and 'y'"),
        ("one_more_column_of_numbers", "x,y,z\na,b,1\nb,c,2\n", {}, "'x' and 'y'"),
        ("shared_names", "k,x,y,sign\np,a,b,1\nq,b,c,-1\n", {}, "'x' and 'y'"),
        ("otherwise", "k,x,y,sign\np,a,b,1\nq,c,d,-1\n", {}, "cannot tell"),
    ],
    "LAYERS": [
        ("layer_option", "wave,from,to\n1,a,b\n2,b,c\n", {"layer": "wave"}, "'wave'"),
        ("source_option", "wave,from,to\n1,a,b\n2,b,c\n", {"source": "from"}, "none"),
        ("named_for_layers", "wave,from,to\n1,a,b\n2,b,c\n", {}, "divides the edges"),
        ("first_column_may_be_layers", "1 a b 1\n2 b c -1\n", {}, "layer source target"),
        ("otherwise", HEADED, {}, "none"),
    ],
    "WEIGHTS": [
        ("weight_option_none", HEADED, {"weight": "none"}, "none"),
        ("weight_option", HEADED, {"weight": 3}, "'sign'"),
        ("weight_and_signs_options", HEADED, {"weight": 3, "signs": {1: 2, -1: -2}}, "'sign'"),
        ("signs_option", "from,to,k\na,b,p\nb,c,q\n", {"signs": {"p": 1, "q": -1}}, "'k'"),
        ("signs_option_fits_none_or_several", HEADED, {"signs": {"p": 1}}, "no edge has any"),
        ("signed_weight_or_sign", HEADED, {}, "'sign'"),
        ("several_signed_fields", "from,to,p,q\na,b,1,-1\nb,c,-1,1\n", {}, "may hold the signs"),
        (
            "signs_beside_sizes",
            "from,to,weight,sign\na,b,2,1\nb,c,3,-1\n",
            {},
            "'weight' with the signs in 'sign'",
        ),
        ("signed_field", "from,to,trust\n" + ROWS, {}, "'trust'"),
        ("weight_or_sign_attribute", path(sign=[1, 1]), {}, "'sign'"),
        ("correlation_attribute", path(rho=[0.5, 0.2]), {}, "'rho'"),
        ("other_attributes", path(value=[2, 3]), {}, "none"),
        ("several_unsigned_fields", "from,to,p,q\na,b,1,2\n", {}, "may hold the weights"),
        ("plainest_name", "from,to,p,value\na,b,1,2\n", {}, "'value'"),
        ("only_field_of_numbers", "from,to,p\na,b,2\n", {}, "'p'"),
        ("otherwise", "from,to\na,b\n", {}, "none"),
    ],
    "DIRECTION": [
        ("directed_option", "# Directed\n" + ROWS, {"directed": False}, "no"),
        ("two_mode_option", ROWS, {"two_mode": True}, "yes"),
        ("comment", "# Directed\n" + ROWS, {}, "yes"),
        ("mixed_type_column", "from,to,Type\na,b,Directed\nb,c,Undirected\n", {}, "mixes"),
        ("type_column", "from,to,Type\na,b,Directed\n", {}, "yes"),
        ("otherwise", ROWS, {}, "no"),
    ],
    "VERTEX_NAMES": [
        ("distinct_names", gml('name "a"', 'name "b"'), {}, "'name'"),
        ("distinct_labels", gml('label "a"', 'label "b"'), {}, "'label'"),
        ("distinct_ids", gml('label "a"', 'label "a"'), {}, "'id'"),
        ("otherwise", gml("", "").replace("edge [", "node [ ] edge ["), {}, "none"),
    ],
    "FRAME_SHAPE": [
        ("column_option", pd.DataFrame(np.eye(3)), {"source": 1}, EDGE_LIST),
        ("two_mode_option", pd.DataFrame(ENDS), {"two_mode": True}, EDGE_LIST),
        ("blank_labels", pd.DataFrame(np.eye(2), columns=["", ""]), {}, EDGE_LIST),
        ("numbered_square_of_text", pd.DataFrame([["a", "b"], ["b", "c"]]), {}, EDGE_LIST),
        ("same_labels", pd.DataFrame(np.eye(2), ["a", "b"], ["b", "a"]), {}, MATRIX),
        ("labels_in_first_column", pd.read_csv(io.StringIO(LABELLED)), {}, MATRIX),
        ("labels_among_other_columns", pd.read_csv(io.StringIO(LABELLED)).assign(n=9), {}, MATRIX),
        ("stray_row_or_column", pd.read_csv(io.StringIO(LABELLED))[:2], {}, "only a column"),
        ("holds_text", pd.DataFrame(ENDS), {}, EDGE_LIST),
        ("usual_names", pd.DataFrame({"from": [1, 2], "to": [2, 3]}), {}, EDGE_LIST),
        ("square_of_numbers", pd.DataFrame(np.eye(3), columns=["a", "b", "c"]), {}, MATRIX),
        ("fractions_as_ends", pd.DataFrame(np.full((4, 3), 0.5)), {}, "no square matrix"),
        ("wide_without_named_ends", pd.DataFrame(np.ones((4, 6))), {}, "no square matrix"),
        ("otherwise", pd.DataFrame(np.ones((4, 3))), {}, EDGE_LIST),
    ],
    "INDEX_HOLDS_ENDS": [
        ("option_names_level", indexed(ENDS, ["p", "q"], "k"), {"source": "k"}, "yes"),
        ("source_and_target_options", indexed(ENDS, ["p", "q"]), {"source": 1, "target": 2}, "no"),
        ("columns_named_as_ends", indexed(ENDS, ["p", "q"]), {}, "no"),
        ("several_levels", pd.DataFrame({**ENDS, "sign": SIGNS}).set_index([*ENDS]), {}, "yes"),
        ("level_named_as_end", pd.DataFrame({**ENDS, "sign": SIGNS}).set_index("from"), {}, "yes"),
        ("level_with_own_name", indexed({"x": ["b", "c"]}, ["a", "b"], "gene"), {}, "yes"),
        ("unnamed_numbers", indexed({"target": [7, 9], "sign": SIGNS}, [5, 7]), {}, "yes"),
        ("columns_lack_an_end", indexed({"x": ["b", "c"], "sign": SIGNS}, ["a", "b"]), {}, "yes"),
        ("unnamed_labels_recur", indexed({"x": ["b", "c"], "y": SIGNS}, ["a", "b"]), {}, "yes"),
        ("otherwise", indexed({"x": ["a", "b"], "y": ["b", "c"]}, ["p", "q"]), {}, "no"),
    ],
    "SAMPLES_HEADER": [
        ("header_option", VALUES, {"header": True}, "yes"),
        ("holds_no_values", "p,q,s\n" + VALUES, {}, "yes"),
        ("blank_corner", ",5,9,7\na,1,2,4\nb,2,1,3\n", {}, "yes"),
        ("word_above_values", "p,5,9\n" + VALUES, {}, "yes"),
        ("consecutive_numbers", "name,2001,2002,2003\na,1,2,4\nb,2,1,3\n", {}, "yes"),
        ("corner_names_the_rows", "taxon,9,5\na,1,2\nb,2,1\n", {}, "yes"),
        ("unlike_the_other_rows", "k,9,5,7\na,.1,.2,.4\nb,.2,.1,.3\n", {}, "yes"),
        ("otherwise", VALUES, {}, "no"),
    ],
    "SIF": [
        ("other_table", "a,+,b\n", {}, "no"),
        ("other_lines", "a b\n", {}, "no"),
        ("ends_come_first", "a b -1\n", {}, "no"),
        ("no_interactions", "a b 1\n", {}, "no"),
        ("title", "Genes\na + b\nb - c\n", {}, "no"),
        ("further_cells_describe", "a + b 0.5\nb - c 0.2\n", {}, "no"),
        ("otherwise", "a + b c\nb - c\nd\n", {}, "yes"),
    ],
    "TWO_MODE_SHAPE": [
        (rule, text, {"two_mode": True, **options}, answer)
        for rule, text, options, answer in [
            ("format_option", VALUES, {"format": "matrix"}, MATRIX),
            ("column_option", BARE, {"target": 2}, EDGE_LIST),
            ("usual_names", HEADED, {}, EDGE_LIST),
            ("weights_in_first_column", BARE, {}, MATRIX),
            ("lacks_two_columns_of_weights", ROWS, {}, EDGE_LIST),
            ("weights_in_second_column", "k,tax,war\na,yea,nay\nb,nay,yea\n", {}, MATRIX),
            ("wide", "k,p,q,s,t,u\na,1,2,3,4,5\nb,5,4,3,2,1\n", {}, MATRIX),
            ("labels_of_one_series", "k,q1,q2\na,1,2\nb,5,4\n", {}, MATRIX),
            ("otherwise", VALUES, {}, EDGE_LIST),
        ]
    ],
    "ROW_NAMES": [
        ("source_option", numbered("k", [5, 3]), {"source": "k"}, "'k'"),
        ("source_option_repeats", numbered("k", [5, 5]), {"source": "k"}, "repeats a name"),
        ("counts_the_rows", numbered("k", range(6)), {}, "'k'"),
        ("named_as_ids", numbered("id", [5, 3]), {}, "'id'"),
        ("rising_numbers", numbered("k", range(0, 12, 2)), {}, "'k'"),
        ("more_varied_than_values", numbered("k", [5, 3, 8, 1, 9]), {}, "'k'"),
        ("distinct_text", numbered("k", ["Ann", "Bob"]), {}, "'k'"),
        ("otherwise", numbered("k", [5, 5]), {}, "none"),
    ],
}


def stream(text):
    return io.BytesIO(text.encode())


def name_of(rule):
    return rule.test.__name__.lstrip("_")


def read(question, data, options):
    """Read the data by the route on which the question is asked."""
    if isinstance(data, igraph.Graph):
        choose_attributes(data, WeightOptions(**options), Report())
    elif isinstance(data, pd.DataFrame):
        read_frame(as_frame(data), False, ReadOptions(**options), Report())
    elif question in ("SAMPLES_HEADER", "ROW_NAMES"):
        load_samples(stream(data), **options)
    else:
        (load_layers if "layer" in options else load_graph)(stream(data), **options)


@pytest.fixture
def recorded(monkeypatch):
    """Every decision that is made, even if reading then fails for another reason."""
    decisions, record = [], Report.record
    monkeypatch.setattr(
        Report, "record", lambda it, *new: decisions.extend(new) or record(it, *new)
    )
    return decisions


def test_every_rule_has_a_case():
    listed = {name: [case[0] for case in cases] for name, cases in CASES.items()}
    assert listed == {name: list(map(name_of, it.rules)) for name, it in QUESTIONS.items()}


def cases_of(kind):
    return [
        pytest.param(name, rule, *case[1:], id=f"{name}-{case[0]}")
        for name, cases in CASES.items()
        for case in cases
        for rule in QUESTIONS[name].rules
        if name_of(rule) == case[0] and isinstance(rule, kind)
    ]


@pytest.mark.parametrize(("name", "rule", "data", "options", "answer"), cases_of(Rule))
def test_a_rule_gives_its_answer_and_its_reason(recorded, name, rule, data, options, answer):
    # Some inputs are rightly refused at a later step, such as a matrix that is not square.
    with suppress(ValueError):
        read(name, data, options)
    assert (QUESTIONS[name].text, answer, name_of(rule), rule.reason) in recorded
    assert re.fullmatch(r"[A-Z][^.]+\.", rule.reason)


@pytest.mark.parametrize(("name", "rule", "data", "options", "message"), cases_of(Refusal))
def test_a_refusal_gives_its_reason(monkeypatch, name, rule, data, options, message):
    # Several refusals share an error, so the one under test marks its own.
    marked = replace(rule, error=lambda evidence: LookupError(rule.error(evidence)))
    question = QUESTIONS[name]
    monkeypatch.setattr(question, "rules", [marked if it is rule else it for it in question.rules])
    with pytest.raises(LookupError, match=message):
        read(name, data, options)


def rules_of(report):
    return [(decision.question, decision.rule) for decision in report.decisions]


def decided(*pairs):
    return [(QUESTIONS[name].text, rule) for name, rule in pairs]


def test_an_edge_list_keeps_no_decision_of_its_trial_as_a_matrix():
    assert rules_of(load_graph(stream(HEADED))[1]) == decided(
        ("COUNTS", "otherwise"),
        ("TITLE", "may_be_header"),
        ("SHAPE", "too_few_columns_of_numbers"),
        ("HEADER", "usual_names"),
        ("COLUMN_NAMES", "header_row"),
        ("ENDS", "named_pair"),
        ("LAYERS", "otherwise"),
        ("WEIGHTS", "signed_weight_or_sign"),
        ("DIRECTION", "otherwise"),
    )


@pytest.mark.parametrize(
    ("options", "rule"), [({}, "same_labels"), ({"format": "matrix"}, "format_option")]
)
def test_a_matrix_keeps_each_decision_once(options, rule):
    assert rules_of(load_graph(stream(LABELLED), **options)[1]) == decided(
        ("COUNTS", "otherwise"),
        ("TITLE", "may_be_header"),
        ("SHAPE", rule),
        ("COMMENTED_HEADER", "otherwise"),
        ("MATRIX_COLUMNS", "otherwise"),
        ("COLUMN_LABELS", "words_on_top"),
        ("ROW_LABELS", "words_on_side"),
    )


def test_a_table_to_correlate_keeps_only_the_decision_on_its_commented_header():
    report = load_samples(stream("#p,q,s\n" + VALUES)).report
    header = QUESTIONS["SAMPLES_HEADER"].text
    assert [it.answer for it in report.decisions if it.question == header] == ["yes"]


def test_a_matrix_of_p_values_adds_no_decision():
    p_values = stream("a,b,c\n0,.01,.01\n.01,0,.5\n.01,.5,0\n")
    report = load_graph(stream(LABELLED), max_p=0.05, p_values=p_values)[1]
    assert report.decisions == load_graph(stream(LABELLED))[1].decisions


def test_a_decision_that_every_layer_shares_is_kept_once():
    network = "*Network {}\n*Vertices 2\n1 a\n2 b\n*Edges\n1 2 -1\n"
    layers, report = load_layers(stream(network.format("x") + network.format("y")))
    assert len(layers) == 2
    assert rules_of(report) == decided(("WEIGHTS", "signed_weight_or_sign"))


def test_the_first_rule_that_applies_decides_and_may_find_a_false_answer():
    def given(evidence):
        return evidence

    question = Question("Is it?", Rule(given, FOUND, "Given."), Rule(otherwise, True, "Guessed."))
    report = Report()
    assert [question.decide(it, report) for it in (False, None)] == [False, True]
    assert report.decisions == [
        ("Is it?", "no", "given", "Given."),
        ("Is it?", "yes", "otherwise", "Guessed."),
    ]
