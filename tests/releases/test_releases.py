"""What each release stored still opens, and what it offered is still there.

The folders beside this file were written by their releases, and must never be written again.
"""

import inspect
import json
import pickle
from pathlib import Path

import pytest
import surface

import signed_louvain_igraph as sl

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/surface.json"))
CAMPS = {"a": 0, "b": 0, "c": 0, "d": 1, "e": 1}


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    return request.param


@pytest.fixture
def stored(release):
    return lambda name: pickle.loads((release / f"{name}.pickle").read_bytes())


def test_the_releases_are_recorded():
    assert [release.name for release in RELEASES[:2]] == ["0.1.0", "0.2.0"]


def test_partitions_open(stored):
    modularity, cpm = stored("modularity"), stored("cpm")
    assert modularity.membership_by_name() == cpm.membership_by_name() == CAMPS
    assert (modularity.negative_resolution, modularity.engine) == (2, "igraph")
    assert modularity.quality() == pytest.approx((14 - 148 / 14 + 2 * 18 / 6) / 20)
    assert cpm.quality() == 2 * (7 - 0.25 * 4)
    assert modularity.graph.es["weight"] == [2, 1, 3, 1, -1, -2]


def test_results_open_and_can_be_stored_again(stored):
    quality = (14 - 148 / 14 + 18 / 6) / 20
    for load in (stored, lambda name: pickle.loads(pickle.dumps(stored(name)))):
        consensus, scan, test = load("consensus"), load("scan"), load("significance")
        assert consensus.partition.membership_by_name() == CAMPS
        assert consensus.stability.tolist() == [1] * 5
        assert consensus.qualities == pytest.approx([quality] * 4)
        assert (scan.resolutions.tolist(), scan.negative_resolutions.tolist()) == ([1, 20], [1])
        assert scan.memberships[0, 0].tolist() == [0, 0, 0, 1, 1]
        assert scan.n_communities.tolist() == [[2], [len(set(scan.memberships[1, 0]))]]
        assert (scan.quality[0, 0], scan.similarity.shape) == (pytest.approx(quality), (2, 1))
        assert test.quality == test.partition.quality() == pytest.approx(quality)
        assert test.p == (1 + (test.null_qualities >= test.quality - 1e-12).sum()) / 4
        assert test.z * (test.quality - test.null_qualities.mean()) > 0
        assert load("progress") == sl.Progress(done=1, total=2, quality=0.5)


@pytest.mark.parametrize("release", RELEASES[1:], ids=lambda folder: folder.name)
def test_the_results_that_came_after_the_first_release_open(stored):
    inference = stored("inference")
    assert (len(inference.partition), inference.probability.shape) == (2, (5,))
    assert inference.evidence == inference.evidence_by_count[2]
    assert stored("triangles") == sl.triangle_census(surface.example_graph())


def test_an_optimiser_opens_with_its_settings_and_runs(stored):
    optimiser = stored("optimiser")
    expected = {"method": "anneal", "positive_hops": 2, "negative_hops": 3, "engine": "native"}
    expected |= {"effort": 0.5, "max_comm_size": 4, "n_restarts": 2, "refine_partition": False}
    assert {name: getattr(optimiser, name) for name in expected} == expected
    partition = sl.SignedModularityVertexPartition(surface.example_graph())
    optimiser.optimise_partition(partition)
    assert partition.membership_by_name() == CAMPS


def test_functions_open(stored):
    assert stored("partial")(surface.example_graph()).resolution_parameter == 0.5
    for name, function in stored("functions").items():
        assert function in (getattr(sl, name, None), getattr(sl.plot, name, None))


def test_classes_open():
    """A class that was pickled as a value names its module. Releases after 0.2.0 record those."""
    pickles = [path.read_bytes() for path in Path(__file__).parent.glob("*/classes.pickle")]
    for stored in (*pickles, pickle.dumps(surface.example_objects()["classes"])):
        for name, kind in pickle.loads(stored).items():
            assert kind is getattr(sl, name)


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_new_pickles_name_no_private_module(protocol):
    for name, value in surface.example_objects().items():
        written = pickle.dumps(value, protocol)
        assert name == "classes" or b"signed_louvain_igraph._" not in written, name
        assert type(pickle.loads(written)) is type(value)


def test_the_source_of_every_public_name_is_found():
    for name in sl.__all__:
        if surface.is_ours(value := getattr(sl, name)):
            assert f"{'class' if inspect.isclass(value) else 'def'} {name}" in inspect.getsource(
                value
            )


@pytest.mark.slow
def test_a_json_result_keeps_its_keys_and_values(release):
    def check(old, new, where):
        if isinstance(old, dict):
            assert old.keys() <= new.keys(), where
            for key in old.keys() - {"library_version"}:
                check(old[key], new[key], f"{where}.{key}")
        else:
            assert new == (pytest.approx(old) if isinstance(old, float) else old), where

    old = json.loads((release / "result.json").read_text())
    check(old, json.loads(surface.example_json()), "result")


@pytest.mark.slow
def test_names_arguments_and_flags_hold(release):
    old, new = json.loads((release / "surface.json").read_text()), surface.public_names()
    assert set(old.pop("flags")) <= set(surface.flags())
    assert old.keys() <= new.keys()
    for name, before in old.items():
        if before is None:
            continue
        ordered = [entry for entry in before if entry["kind"] == "POSITIONAL_OR_KEYWORD"]
        assert len(new[name]) >= len(ordered), name
        for was, now in zip(ordered, new[name], strict=False):
            # An argument that was required may gain a default.
            assert was.items() <= now.items(), name
        for entry in before:
            assert entry["kind"] != "KEYWORD_ONLY" or entry in new[name], name
        for entry in new[name]:
            assert entry in before or "default" in entry or "VAR" in entry["kind"], name
