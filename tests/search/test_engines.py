"""Both engines give the reach of the definition, and so the same result."""

import igraph as ig
import numpy as np
import pytest

import signed_louvain_igraph as sl
from signed_louvain_igraph._core.labels import compact
from signed_louvain_igraph._core.runtime.pulse import Pulse
from signed_louvain_igraph._core.runtime.team import Team
from signed_louvain_igraph._core.settings import Limits, Settings
from signed_louvain_igraph._partition.stack import Stack
from signed_louvain_igraph._search import leiden
from signed_louvain_igraph._search.engines import igraph_level
from signed_louvain_igraph._search.moves.search import Search
from signed_louvain_igraph._search.run import make_task, run

from networks import negative_star, random_graph, random_membership
from oracles import within_hops


@pytest.mark.parametrize("hops", [(1, 1), (1, 2), (2, 1), (2, 2), (3, 4), (1, 50)])
def test_candidates_equal_the_hop_definition_on_each_level(engine, hops):
    for seed in range(8):
        partition = sl.SignedModularityVertexPartition(random_graph(seed, 40, 45))
        stack = Stack([partition], None, [hops])
        task = make_task(stack.layers, stack.start, Settings(engine=engine))
        search = Search(task.problem, task.finest, task.settings, 0, Pulse(), Team())
        level = task.finest
        for _ in range(2):
            labels = compact(np.array(random_membership(seed, partition.n, 30)))
            reached = within_hops(partition.graph, *hops)
            search.load(level, labels)
            for v in range(partition.n):
                assert sorted(search._reach.candidates(v)) == sorted(set(labels[reached[v]]))
            level = search.contract(level, labels, labels.max() + 1)
            partition.set_membership(labels)
            partition = partition.aggregate_partition()


@pytest.mark.parametrize(
    "settings",
    [
        {"method": "louvain"},
        {"method": "louvain", "positive_hops": 2, "negative_hops": 3},
        {"method": "louvain", "consider_comms": sl.ALL_COMMS},
        {"method": "leiden"},
        {"method": "leiden", "positive_hops": 3, "n_iterations": -1},
        {"method": "leiden", "consider_comms": sl.ALL_COMMS},
        {"method": "leiden", "max_comm_size": 7},
        {"method": "leiden", "max_communities": 3, "min_comm_size": 4},
        {"method": "anneal", "effort": 0.05},
    ],
    ids=str,
)
def test_one_seed_gives_one_partition_on_both(settings):
    for seed in range(12):
        graph = random_graph(seed, 60, 70 + 15 * seed)
        first, second = (
            sl.find_partition(graph, seed=seed, engine=engine, **settings)
            for engine in ("igraph", "native")
        )
        assert first.membership == second.membership


def test_louvain_never_samples_around_hubs():
    graph = random_graph(0, 400, 300, negative=0.8)
    graph.add_edges([(v % 3, v) for v in range(3, 400)], {"weight": [-1] * 397})
    first, second = (
        sl.find_partition(graph, seed=1, method="louvain", engine=engine)
        for engine in ("igraph", "native")
    )
    assert first.membership == second.membership


def test_the_igraph_engine_really_uses_igraph(monkeypatch):
    calls = set()

    def record(name):
        original = getattr(ig.Graph, name)

        def recorded(*arguments, **keywords):
            calls.add(name)
            return original(*arguments, **keywords)

        monkeypatch.setattr(ig.Graph, name, recorded)

    names = {"neighborhood", "contract_vertices", "simplify"}
    for name in names:
        record(name)
    sl.find_partition(random_graph(0), engine="native")
    assert not calls
    sl.find_partition(random_graph(0))
    assert calls == names


@pytest.mark.slow
def test_auto_depends_on_the_edges_and_the_hop_lists():
    assert sl.find_partition(random_graph(0, 5_000, 19_000)).engine == "igraph"
    assert sl.find_partition(random_graph(0, 5_000, 30_000)).engine == "native"
    assert sl.find_partition(negative_star(5_000)).engine == "native"
    assert sl.find_partition(negative_star(5_000), negative_hops=1).engine == "igraph"


@pytest.mark.parametrize("method", ["louvain", "leiden", "anneal"])
@pytest.mark.parametrize("hops", [2, 3])
def test_a_large_star_needs_no_hop_lists(method, hops):
    partition = sl.find_partition(negative_star(30_000), method=method, negative_hops=hops, seed=0)
    assert partition.sizes() == [30_000, 1]


@pytest.mark.parametrize("settings", [{"method": "louvain"}, {"n_iterations": -1}], ids=str)
def test_a_hub_under_a_size_limit_takes_work_in_proportion(settings):
    """Kernels call back after each million steps, so the calls count the work."""

    def work(leaves):
        stack, calls = (
            Stack([sl.SignedModularityVertexPartition(negative_star(leaves))], None, [(1, 2)]),
            [],
        )
        paper = "method" in settings
        limited = Settings(**settings, refine=not paper, allow_empty=not paper, limits=Limits(10))
        found = run(make_task(stack.layers, stack.start, limited), 0, lambda: calls.append(1))
        assert len(set(found.membership)) == leaves // 10 + 1
        return len(calls)

    assert work(20_000) <= 20 * (work(2_000) + 1)


def test_equal_gains_do_not_keep_a_pass_going(monkeypatch):
    """At resolution 0 many merges gain exactly nothing, and each would make another level."""
    partition = sl.SignedCPMVertexPartition(ig.Graph(200, [(0, 1)]), resolution_parameter=0)
    stack = Stack([partition], None, [(1, 2)])
    task = make_task(stack.layers, stack.start, Settings(engine="native"))
    search = Search(task.problem, task.finest, task.settings, 0, Pulse(), Team())
    monkeypatch.setattr(leiden, "reheat", lambda _search, _level, labels, _: labels.clip(1))
    assert len(leiden.leiden(search, task.finest, task.start).groups) <= 3


def test_a_long_call_for_hop_lists_can_be_interrupted(monkeypatch):
    partition = sl.SignedModularityVertexPartition(random_graph(0, 200, 600))
    stack = Stack([partition], None, [(1, 2)])
    task = make_task(stack.layers, stack.start, Settings(engine="igraph"))
    level = task.finest.contract(task.problem, task.start // 2, 100, Pulse(), Team())
    monkeypatch.setattr(igraph_level, "HOP_ENTRIES_PER_CALL", 100)
    checks = []
    level.hop_lists(Pulse(lambda: checks.append(1)))
    assert len(checks) > 10


def test_the_igraph_engine_refuses_huge_hop_lists():
    with pytest.raises(ValueError, match=r"50,000,000.*engine='native'"):
        sl.find_partition(negative_star(30_000), engine="igraph")
