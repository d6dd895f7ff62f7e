"""Names that differ get labels that differ."""

import itertools

import igraph as ig
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure

import signed_louvain_igraph as sl
from signed_louvain_igraph.plot._names import printable_names

SPORTS = ["golf", "tennis", "rugby", "rowing"]
# Each name, and the words that tell it from the others.
CASES = {
    "prefix": {f"How much do you like the game of {x}": [x] for x in SPORTS},
    "suffix": {f"{x} is a game that I like very much": [x] for x in SPORTS},
    "both": {f"How much do you like watching {x} on television at home": [x] for x in SPORTS},
    "twice": {
        f"How much do you like playing {x} with your friends in {y}": [x, y]
        for x, y in itertools.product(SPORTS, ["May", "July"])
    },
    "numbers": {f"left_hemisphere_default_network_{k}_mean": [str(k)] for k in (1, 10, 11, 101)},
}


def drawn_labels(picture, names):
    graph, ax = ig.Graph.Ring(len(names)), Figure(figsize=(9, 7)).add_subplot()
    graph.vs["name"] = names
    partition = sl.SignedModularityVertexPartition(graph)
    if picture == "network":
        texts = sl.plot.network(partition, ax).texts
    elif picture == "adjacency":
        texts = sl.plot.adjacency(partition, ax).get_yticklabels()
    else:
        sl.plot.membership_over_time(dict.fromkeys(names, graph), [partition] * len(names), ax)
        texts = ax.get_yticklabels() if picture == "rows" else ax.get_xticklabels()
    return [text.get_text() for text in texts]


@pytest.mark.parametrize("picture", ["network", "adjacency", "rows", "slices"])
@pytest.mark.parametrize("case", CASES)
def test_labels_show_what_tells_the_names_apart(picture, case):
    labels = drawn_labels(picture, list(CASES[case]))
    assert len(set(labels)) == len(CASES[case])
    for label, words in zip(labels, CASES[case].values(), strict=True):
        assert len(label) <= 20
        assert all(word in label for word in words), label


def test_a_name_that_differs_at_once_keeps_its_start():
    names = ["a" * 20, "bcdefghijklmnopqrstuvwxyz", 7, 7]
    assert printable_names(names) == ["a" * 20, "bcdefghijklmnopqrst…", "7", "7"]


def test_names_that_look_alike_are_numbered():
    assert printable_names(["a b", "a\nb", "a b (1)"]) == ["a b (3)", "a b (2)", "a b (1)"]


@settings(derandomize=True, deadline=None)
@given(st.lists(st.lists(st.sampled_from(["a", "b", " ", "\0", "…", "a" * 19])).map("".join)))
def test_any_different_names_get_different_short_labels(names):
    labels = printable_names(names)
    assert len(set(labels)) == len(set(names)) == len(set(zip(names, labels, strict=True)))
    assert all(len(label) <= 20 for label in labels)
