"""What editors, type checkers and help() know of the calls, and what a misspelling meets."""

import dataclasses
import inspect
import os
import pydoc
import subprocess
import sys
import typing
from pathlib import Path

import pytest

import signed_louvain_igraph as sl
from signed_louvain_igraph._core.messages import spelled
from signed_louvain_igraph._optimiser.settings import SETTINGS

from networks import negative_star

GRAPH = negative_star()
SEARCHES = {
    sl.find_partition: GRAPH,
    sl.find_partition_multiplex: [GRAPH],
    sl.find_partition_temporal: [GRAPH],
    sl.consensus_partition: GRAPH,
    sl.resolution_scan: GRAPH,
    sl.significance_test: sl.signed_block_model([3, 3], 1, 1),
}

SCRIPT = """\
import io

import signed_louvain_igraph as sl

graph = sl.read_graph(io.BytesIO(b"a,b,1"))
sl.find_partition(graph, resolution_parameter=0.5, n_restarts=4, effort=2, n_jobs=2, progress=print)
sl.find_partition_multiplex([graph, graph], resolution_parameter=[1, 0.5], method="anneal")
sl.find_partition_temporal([graph], weights="trust", min_comm_size=2)
sl.significance_test(graph, negative_resolution=2, max_comm_size=9).null_qualities.mean()
optimiser = sl.Optimiser("anneal", effort=2)
optimiser.refine_partition = False
optimiser.consider_empty_community = None
sl.plot.network(sl.find_partition(graph))
cpm = sl.SignedCPMVertexPartition

reveal_type(sl.find_partition(graph))  # SignedModularityVertexPartition"
reveal_type(sl.find_partition(graph, cpm, seed=0))  # SignedCPMVertexPartition"
reveal_type(sl.consensus_partition(graph).partition)  # SignedModularityVertexPartition"
reveal_type(sl.consensus_partition(graph, cpm).partition)  # SignedCPMVertexPartition"
sl.find_partition(graph, n_restart=4)  # [call-arg]
sl.find_partition(graph, resolution_parameter="high")  # [arg-type]
sl.find_partition_temporal([graph], n_job=2)  # [call-arg]
sl.Optimiser(efort=2)  # [call-arg]
sl.consensus_partition(graph, method="aneal")  # [arg-type]
sl.read_layers("edges.csv", "year", delimeter=",")  # [call-arg]
optimiser.refine_partition = "no"  # [assignment]
"""


@pytest.mark.slow
def test_mypy_finds_the_mistakes_in_a_script_and_nothing_else(tmp_path):
    pytest.importorskip("mypy")
    (tmp_path / "script.py").write_text(SCRIPT)
    # On the path, the package counts as installed, and is read only because it has py.typed.
    environment = {**os.environ, "PYTHONPATH": str(Path(sl.__file__).parents[1])}
    command = [sys.executable, "-m", "mypy", "--config-file=", "script.py"]
    result = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    output = result.stdout + result.stderr
    remarks = [line.split(":", 2) for line in output.splitlines() if line.startswith("script.py")]
    found = {int(n): text for _, n, text in remarks if "error:" in text or "Revealed" in text}
    lines = enumerate(SCRIPT.splitlines(), 1)
    expected = {n: line.partition("  # ")[2] for n, line in lines if "  # " in line}
    assert found.keys() == expected.keys(), output
    assert all(found[n].endswith(end) for n, end in expected.items()), output


@pytest.mark.parametrize("call", [*SEARCHES, sl.Optimiser])
def test_help_shows_and_describes_every_setting(call):
    parameters = inspect.signature(call).parameters
    assert set(SETTINGS) <= parameters.keys()
    assert ("resolution_parameter" in parameters) == (
        call not in (sl.resolution_scan, sl.Optimiser)
    )
    text = pydoc.render_doc(call, renderer=pydoc.plaintext)
    described = text[text.index("Parameters") :].replace(",", " ").split()
    for name, parameter in parameters.items():
        assert parameter.annotation is not parameter.empty
        assert name in described or parameter.kind is parameter.VAR_KEYWORD, name
    assert "Returns" in described or call is sl.Optimiser
    assert "References" in text
    assert typing.get_type_hints(call)


@pytest.mark.parametrize("result", [sl.Consensus, sl.ResolutionScan, sl.Significance])
def test_help_describes_every_field_of_a_result(result):
    headings = result.__doc__.partition("Attributes")[2].replace(",", " ").split()
    assert {field.name for field in dataclasses.fields(result)} <= set(headings)


@pytest.mark.parametrize(("call", "data"), SEARCHES.items())
@pytest.mark.slow
def test_the_defaults_that_are_shown_are_the_real_ones(call, data):
    bound = inspect.signature(call).bind(data, seed=0)
    bound.apply_defaults()
    assert repr(call(*bound.args, **bound.kwargs)) == repr(call(data, seed=0))


@pytest.mark.parametrize(("call", "data"), [*SEARCHES.items(), (sl.Optimiser, "leiden")])
@pytest.mark.parametrize(("wrong", "right"), [("n_restart", "n_restarts"), ("efort", "effort")])
def test_a_misspelling_names_the_call_and_the_nearest_keyword(call, data, wrong, right):
    with pytest.raises(
        TypeError, match=rf"^{call.__name__}\(\) .*'{wrong}'; did you mean '{right}'"
    ):
        call(data, **{wrong: 4})


def test_a_shortened_keyword_is_completed():
    with pytest.raises(TypeError, match="did you mean 'resolution_parameter'"):
        sl.find_partition(GRAPH, resolution=2)
    with pytest.raises(TypeError, match=r"^resolution_profile\(\).*'negative_resolution'"):
        sl.Optimiser().resolution_profile(
            GRAPH, sl.SignedModularityVertexPartition, (1, 2), negative_resolutoin=1
        )


def test_an_argument_of_another_type_is_refused_by_name():
    with pytest.raises(TypeError, match="negative_resolution does not apply to SignedCPM"):
        sl.find_partition(GRAPH, sl.SignedCPMVertexPartition, negative_resolution=1)


class Tagged(sl.SignedModularityVertexPartition):
    def __init__(self, graph, tag=None):
        super().__init__(graph)
        self.tag = tag


class Open(sl.SignedModularityVertexPartition):
    def __init__(self, graph, **keywords):
        self.tag = keywords.pop("tag")
        super().__init__(graph, **keywords)


@pytest.mark.parametrize("kind", [Tagged, Open])
def test_a_subclass_is_given_its_own_keywords(kind):
    assert sl.find_partition(GRAPH, kind, tag="mine").tag == "mine"
    assert sl.consensus_partition(GRAPH, kind, n_runs=2, tag="mine").partition.tag == "mine"
    assert sl.find_partition_multiplex([GRAPH], kind, tag="mine")[0] == [1, 0, 0, 0, 0]


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"effort": 2}, "<effort> applies only to <method>"),
        ({"layer_weights": ["1"]}, "<layer_weights>[0] must be a number"),
        ({"resolution_parameter": -1}, "layer 0: <resolution_parameter> must be at least 0"),
        ({"min_comm_size": 3, "max_comm_size": 2}, "<min_comm_size> exceeds <max_comm_size>"),
    ],
)
def test_an_error_carries_its_options(keywords, message):
    with pytest.raises((TypeError, ValueError)) as caught:
        sl.find_partition_multiplex([GRAPH], **keywords)
    assert spelled(caught.value, lambda keyword: f"<{keyword.name}>").startswith(message)
