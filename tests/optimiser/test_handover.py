"""The types and routines that go to leidenalg's own optimiser."""

import igraph as ig
import leidenalg
import numpy as np
import pytest

import signed_louvain_igraph as sl

from oracles import groups

NONLINEAR = [leidenalg.SignificanceVertexPartition, leidenalg.SurpriseVertexPartition]
CLIQUES = ig.disjoint_union([ig.Graph.Full(5)] * 4)
CLIQUES.add_edges([(0, 5), (5, 10), (10, 15)])
TRUTH = [v // 5 for v in range(20)]
KARATE = ig.Graph.Famous("Zachary")
ROUTINES = [
    ("consider_comms", leidenalg.RAND_COMM),
    ("consider_comms", leidenalg.RAND_NEIGH_COMM),
    ("refine_consider_comms", leidenalg.ALL_COMMS),
    ("optimise_routine", leidenalg.MERGE_NODES),
    ("refine_routine", leidenalg.MOVE_NODES),
]


@pytest.mark.parametrize("kind", NONLINEAR)
def test_every_call_of_leidenalg_takes_the_type(kind):
    partition = sl.find_partition(CLIQUES, kind, seed=0)
    assert type(partition) is kind
    assert groups(partition.membership) == groups(TRUTH)
    assert partition.modularity == pytest.approx(CLIQUES.modularity(TRUTH))
    assert sl.find_partition(np.array(CLIQUES.get_adjacency().data), kind).sizes() == [5] * 4
    gain = partition.quality() - kind(CLIQUES).quality()
    membership, found = sl.find_partition_multiplex([CLIQUES] * 2, kind, [1, 2], seed=0)
    assert (groups(membership), found) == (groups(TRUTH), pytest.approx(3 * gain))


@pytest.mark.parametrize("kind", NONLINEAR)
def test_slices_gain_what_they_gain_in_leidenalg(kind):
    slices = [CLIQUES.copy(), CLIQUES.subgraph(range(15))]
    for graph in slices:
        graph.vs["id"] = list(range(graph.vcount()))
    memberships, gain = sl.find_partition_temporal(slices, kind, 0.1, seed=0)
    theirs, their_gain = leidenalg.find_partition_temporal(slices, kind, 0.1, seed=0)
    assert groups(memberships[0] + memberships[1]) == groups(theirs[0] + theirs[1])
    assert gain == pytest.approx(their_gain)


def test_a_seed_repeats_and_fixed_vertices_stay():
    def find(seed, **keywords):
        return sl.find_partition(ig.Graph.Ring(60), NONLINEAR[1], seed=seed, **keywords).membership

    assert find(1) == find(1) != find(2)
    assert find(1, is_membership_fixed={40: True, 41: True})[40:42] == [40, 41]
    assert find(1, n_iterations=0) == list(range(60))


def test_size_limits_hold_or_are_refused():
    partition = NONLINEAR[1](KARATE)
    gain = sl.Optimiser(max_comm_size=4).optimise_partition(partition)
    assert max(partition.sizes()) == 4
    assert gain == pytest.approx(partition.quality() - NONLINEAR[1](KARATE).quality())
    before = partition.membership
    with pytest.raises(ValueError, match="min_comm_size"):
        sl.Optimiser(min_comm_size=35).optimise_partition(partition)
    assert partition.membership == before


@pytest.mark.parametrize(("name", "value"), ROUTINES)
def test_a_routine_reaches_leidenalg_on_its_types_and_is_refused_on_ours(monkeypatch, name, value):
    seen, theirs = [], leidenalg.Optimiser.optimise_partition_multiplex

    def watched(optimiser, *arguments):
        seen.append(getattr(optimiser, name))
        return theirs(optimiser, *arguments)

    monkeypatch.setattr(leidenalg.Optimiser, "optimise_partition_multiplex", watched)
    optimiser, partition = sl.Optimiser(), leidenalg.ModularityVertexPartition(KARATE)
    setattr(optimiser, name, value)
    assert optimiser.optimise_partition(partition) > 0
    assert seen == [value]
    with pytest.raises(ValueError, match=f"{name}=.*not SignedModularity"):
        optimiser.optimise_partition(sl.SignedModularityVertexPartition(KARATE))
    with pytest.raises(ValueError, match=name):
        sl.resolution_scan(KARATE, **{name: value})


@pytest.mark.parametrize("routine", ["move_nodes", "merge_nodes"])
@pytest.mark.parametrize(
    ("kind", "consider_comms"),
    [
        (leidenalg.SurpriseVertexPartition, None),
        (leidenalg.ModularityVertexPartition, leidenalg.RAND_NEIGH_COMM),
        (leidenalg.ModularityVertexPartition, leidenalg.ALL_COMMS),
    ],
)
def test_single_level_routines(routine, kind, consider_comms):
    optimiser, free, bound = sl.Optimiser(), kind(KARATE), kind(KARATE)
    halves, before = [v // 17 for v in range(34)], free.quality()
    gains = (
        getattr(optimiser, routine)(free, None, consider_comms),
        getattr(optimiser, f"{routine}_constrained")(bound, kind(KARATE, halves), consider_comms),
    )
    assert gains == pytest.approx((free.quality() - before, bound.quality() - before))
    assert min(gains) > 0
    assert all(len({halves[v] for v in part}) == 1 for part in bound if part)


@pytest.mark.parametrize(
    "keywords",
    [
        *({"method": "louvain"}, {"negative_hops": 3}, {"engine": "native"}, {"hops": 2}),
        *({"max_communities": 2}, {"n_restarts": 2}, {"progress": True}, {"effort": 2}),
    ],
)
def test_a_setting_of_the_search_is_refused_by_name(keywords):
    with pytest.raises(ValueError, match=f"^{min(keywords)} does not apply.*Surprise"):
        sl.find_partition_multiplex([KARATE], leidenalg.SurpriseVertexPartition, **keywords)


def test_progress_may_be_switched_off():
    assert len(sl.find_partition(CLIQUES, NONLINEAR[1], progress=False, n_jobs=2, seed=0)) == 4


@pytest.mark.parametrize(
    ("kind", "keywords", "reason"),
    [
        (leidenalg.SurpriseVertexPartition, {}, "SurpriseVertexPartition"),
        (leidenalg.ModularityVertexPartition, {"consider_comms": sl.RAND_COMM}, "consider_comms"),
    ],
)
def test_no_refinement_is_refused_before_it_can_crash_leidenalg(
    monkeypatch, kind, keywords, reason
):
    # Without the refusal, the real method would end the whole test run.
    monkeypatch.delattr(leidenalg.Optimiser, "optimise_partition_multiplex")
    keywords = {**keywords, "refine_partition": False}
    message = f"^refine_partition=False would crash leidenalg.*{reason}"
    with pytest.raises(ValueError, match=message):
        sl.find_partition(KARATE, kind, **keywords)
    with pytest.raises(ValueError, match=message):
        sl.find_partition_temporal([KARATE, KARATE], kind, **keywords)
    layers = [kind(KARATE, [0] * 34), kind(KARATE)]
    with pytest.raises(ValueError, match=message):
        sl.Optimiser(**keywords).optimise_partition_multiplex(layers)
    assert layers[1].membership == list(range(34))
    # Single moves never refine, so the setting does them no harm.
    optimiser = sl.Optimiser(**keywords)
    optimiser.set_rng_seed(0)  # With RAND_COMM, about one seed in 130 finds no move.
    assert optimiser.move_nodes(kind(KARATE)) > 0


def test_what_leidenalg_cannot_do_is_refused():
    significance, surprise = NONLINEAR
    with pytest.raises(TypeError, match="weights does not apply to Significance"):
        sl.find_partition(KARATE, significance, weights=[2] * 78)
    with pytest.raises(TypeError, match="SurpriseVertexPartition is not supported in this call"):
        sl.consensus_partition(KARATE, surprise)
    with pytest.raises(ValueError, match="same vertices"):
        sl.find_partition_multiplex([KARATE, CLIQUES], surprise)
    layers = [ig.Graph(2, vertex_attrs={"name": list(names)}) for names in ("ab", "ba")]
    with pytest.raises(ValueError, match="same order"):
        sl.find_partition_multiplex(layers, surprise)
    assert sl.find_partition(ig.Graph(), surprise).membership == []
