import io
import sys
from pathlib import Path

import pytest

import signed_louvain_igraph as sl
from signed_louvain_igraph._cli.flags import FLAGS
from signed_louvain_igraph._io import OPTIONS


def labels(record):
    return [row["community"] for row in record["membership"]]


def test_result_and_summary(run):
    status, out, err = run("star.csv", "--seed", 7)
    assert (status, out) == (0, "node,community\nhub,1\na,0\nb,0\nc,0\nd,0\n")
    summary = sl.find_partition(sl.read_graph("star.csv"), seed=7).summary()
    assert err.splitlines() == [
        *summary.splitlines(),
        "seed: 7",
        "read as an edge list (split at commas); header on line 1; ends 'from' and 'to'; "
        "weights 'sign'",
        "first edge: 'hub' -- 'a', weight -1",
        "rows read: 4",
    ]


def test_the_summary_accounts_for_every_row(run):
    Path("untidy").write_text("from,to,w,note\na,b,1,\nb,a,2,\nb,c,,\nc,c,1,\nc,d,0,\n")
    flags = "untidy", "--drop-missing", "--no-keep-diagonal"
    notice = "notice: the network has no negative edge; if the signs are in 'note', pass --weight"
    assert run(*flags).err.splitlines()[-3:] == [
        "first edge: 'a' -- 'b', weight 1; not used: 'note'",
        "rows read: 5; repeated pairs summed: 1; dropped for a missing value: 1; "
        "loops dropped: 1; pairs that cancel or weigh zero: 1",
        notice,
    ]
    assert run(*flags, "--quiet").err == notice + "\n"
    assert run("star.csv", "--quiet").err == ""


@pytest.mark.parametrize(
    ("flags", "modularity"),
    [("", 0.5), ("--negative-hops 1", 0.3125), ("--all-comms", 0.5)],
)
def test_the_papers_variants(record, flags, modularity):
    assert record("star.csv", "--method", "louvain", *flags.split())["Q"] == modularity


@pytest.mark.parametrize(
    ("flags", "keywords"),
    [
        ("--method louvain --positive-hops 2", {"method": "louvain", "positive_hops": 2}),
        ("--method anneal --effort 0.1 --time-limit 60", {"method": "anneal", "effort": 0.1}),
        ("--iterations -1 --engine native", {"n_iterations": -1, "engine": "native"}),
        ("--restarts 3 --jobs 2", {"n_restarts": 3}),
        ("--jobs 2", {"n_jobs": 2}),
        ("--resolution 2", {"resolution_parameter": 2}),
        ("--negative-resolution 0.2", {"negative_resolution": 0.2}),
        ("--weighting equal", {"weighting": "equal"}),
        ("--max-communities 2", {"max_communities": 2}),
        ("--max-comm-size 5", {"max_comm_size": 5}),
        ("--min-comm-size 20", {"min_comm_size": 20}),
        (
            "--objective cpm --resolution -1e-2",
            {"partition_type": sl.SignedCPMVertexPartition, "resolution_parameter": -0.01},
        ),
    ],
)
def test_flags_give_the_librarys_result(record, noise, flags, keywords):
    expected = sl.find_partition(sl.read_graph(noise), seed=3, **keywords)
    found = record(noise, "--seed", 3, *flags.split())
    assert labels(found) == expected.membership
    assert (found["Q"], found["quality"]) == (expected.modularity, expected.quality())


def test_the_recorded_options_repeat_an_unseeded_run(record, noise):
    first = record(noise, "--directed", "--no-header", "--restarts", 2)
    assert first["seed"] != record(noise)["seed"]
    flags = []
    for name, value in first["options"].items():
        flag = "--" + name.replace("_", "-")
        if value is True:
            flags.append(flag)
        elif value is False:
            flags += [] if name == "all_comms" else [flag.replace("--", "--no-")]
        elif value is not None:
            flags.append(f"{flag}={value}")
    assert record(noise, *flags) == first


@pytest.mark.parametrize(("weights", "expected"), [("1,0", [0, 0, 0, 1]), ("0,1", [0, 0, 1, 1])])
def test_layers_share_one_partition(record, weights, expected):
    found = record("years.csv", "--layer", "year", "--layer-weights", weights, "--seed", 1)
    assert labels(found)[:4] == expected
    graphs = sl.read_layers("years.csv", "year", all_vertices=True)
    scores = [sl.signed_modularity(graph, labels(found)) for graph in graphs.values()]
    assert [layer["Q"] for layer in found["layers"]] == pytest.approx(scores)
    assert found["Q"] == pytest.approx(scores[weights == "0,1"])


def test_a_first_layer_weight_may_be_negative(run):
    assert "layer 2001 (weight -1)" in run("years.csv", "--layer", 1, "--layer-weights", "-1,1").err


def test_each_time_has_a_partition(run, record):
    flags = "years.csv", "--time", "year", "--seed", 1, "--coupling", "all"
    _, out, err = run(*flags, "--interslice-weight", 0.1)
    assert out.split() == [
        "node,time,community",
        *("a,2001,0", "b,2001,0", "c,2001,0", "d,2001,1"),
        *("a,2002,0", "b,2002,0", "c,2002,1", "d,2002,1", "e,2002,0"),
    ]
    assert "vertices: 5; times: 2" in err
    rigid = labels(record(*flags, "--interslice-weight", 100))
    assert rigid[:4] == rigid[4:8]


def test_standard_input(run, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"a b -1\nb c 1\n")))
    assert run("-").out == "node,community\na,1\nb,0\nc,0\n"


@pytest.mark.parametrize(("flags", "has_bar"), [([], True), (["--quiet"], False)])
def test_progress_bar_on_a_terminal(run, monkeypatch, flags, has_bar):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert ("step/s" in run("star.csv", *flags).err) == has_bar


def test_help_and_version(run):
    assert run("--version") == (0, f"signed-louvain {sl.__version__}\n", "")
    status, out, _ = run("--help")
    assert status == 0
    assert "examples:" in out
    assert all(entry.flag in out for entry in (*FLAGS, *OPTIONS))


@pytest.mark.parametrize(
    ("name", "flags", "vertices"),
    [
        ("soc-sign-bitcoinalpha.csv", "", 3783),
        ("out.convote", "", 219),
        ("SAM_AFF4.NET", "", 18),
        ("rainfall_adj.npz", "", 306),
        ("trajan.graphml", "--drop-missing", 67),
        ("CS-Aarhus_multiplex.edges", "--layer 1", 61),
        ("correlates-of-war.csv", "--time window", 178),
    ],
)
@pytest.mark.slow
def test_published_files(record, real_data, name, flags, vertices):
    found = record(real_data / "files" / name, "--seed", 1, *flags.split())
    assert len({row["node"] for row in found["membership"]}) == vertices


def test_the_highland_tribes_split_as_usual(record, real_data):
    found = record(real_data / "files" / "ucidata-gama.txt", "--seed", 1)
    assert labels(found) == [2, 2, 0, 0, 1, 0, 0, 0, 1, 1, 0, 0, 1, 1, 2, 2]
