"""A result that is unlikely to be meant gets a warning, and a clean one does not."""

import igraph
import numpy as np
import pandas as pd
import pytest
from reading import advised, correlate, edges_of, read

import signed_louvain_igraph as sl

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def edge_table(weights):
    ends = np.column_stack(np.triu_indices(200, 1))[:: 19900 // len(weights)][: len(weights)]
    return pd.DataFrame({"from": ends[:, 0], "to": ends[:, 1], "weight": weights})


def likert(seed, shape=(60, 6)):
    cells = np.random.default_rng(seed).integers(1, 6, shape)
    return pd.DataFrame(cells).add_prefix("q").rename(index="r{}".format)


@pytest.mark.parametrize(("odd", "count"), [(-99, 1), (999, 12), (-9, 5), (123456, 1), (-32768, 9)])
def test_a_weight_that_stands_apart_by_every_route(odd, count):
    weights = np.random.default_rng(0).uniform(-1, 1, 60).round(2)
    weights[:count] = odd
    table = edge_table(weights)
    matrix = np.zeros((200, 200))
    matrix[table["from"], table["to"]] = weights
    graph = igraph.Graph(table[["from", "to"]].to_numpy().tolist())
    graph.es["weight"] = weights.tolist()
    graph.write_graphml("odd.graphml")
    table.to_csv("odd.csv", index=False)
    for data in (table, matrix + matrix.T, graph, graph.to_networkx(), "odd.csv", "odd.graphml"):
        call = sl.read_graph if isinstance(data, str) else sl.as_graph
        with pytest.warns(UserWarning, match=str(odd)) as caught:
            call(data)
        assert sorted(call(data, **advised(caught[0].message)).es["weight"]) == sorted(
            weights[count:]
        )


def test_a_header_that_was_taken_for_an_edge():
    text = "who,whom,500\n" + "a,b,1\nb,c,-1\nc,d,1\nd,a,-1\n"
    (warning,) = read(text)[1].warnings
    assert advised(warning)["header"] is True
    assert read(text, header=True)[0].vs["name"] == list("abcd")


def test_a_row_and_a_column_of_totals_in_a_matrix():
    cells = np.random.default_rng(0).integers(1, 9, (6, 6))
    matrix = pd.DataFrame(np.triu(cells, 1) + np.triu(cells, 1).T, list("abcdef"), list("abcdef"))
    totals = matrix.assign(Total=matrix.sum(axis=1))
    totals.loc["Total"] = totals.sum()
    with pytest.warns(UserWarning, match="'Total' outweigh") as caught:
        sl.as_graph(totals)
    assert edges_of(sl.as_graph(totals, **advised(caught[0].message))) == edges_of(
        sl.as_graph(matrix)
    )


def test_a_variable_on_another_scale_is_not_simply_called_a_total():
    rng = np.random.default_rng(0)
    samples = (rng.normal(size=(200, 1)) + rng.normal(size=(200, 6))) * [1, 1, -1, -1, 1, 30]
    with pytest.warns(UserWarning, match="if its column holds totals.*use the correlations"):
        sl.as_graph(np.cov(samples.T))
    assert sl.as_graph(np.corrcoef(samples.T)).ecount() == 15


def test_a_hub_among_correlations_is_plausible():
    cells = np.full((5, 5), -0.05)
    cells[0] = cells[:, 0] = 0.4
    np.fill_diagonal(cells, 1)
    assert sl.as_graph(cells).ecount() == 10


def test_decimal_names_that_occur_once():
    text = "".join(f"g{i},{1.5 + i / 7:.3f},{(-1) ** i},g{i + 1}\n" for i in range(6))
    assert "decimal numbers that occur once" in read(text, weight=3)[1].warnings[0]
    assert read(text, source=1, target=4, weight=3)[1].warnings == []
    codes = "".join(f"{a},{b},-1\n" for a in (1.1, 2.5, 2.7) for b in (4.1, 4.2))
    assert read(codes, source=1, target=2)[1].warnings == []


def test_signs_as_names():
    (warning,) = read("member,1,2\n1,1,-1\n2,-1,1\n3,1,1\n4,1,-1\n")[1].warnings
    assert "holds 1 and -1" in warning


@pytest.mark.parametrize("name", ["index", "participant"])
def test_row_numbers_as_a_variable(name):
    table = likert(0).reset_index(drop=True).rename_axis(name).reset_index()
    with pytest.warns(UserWarning, match="counts the rows") as caught:
        sl.correlation_graph(table)
    assert sl.correlation_graph(table, **advised(caught[0].message)).vcount() == 6


def test_one_variable_against_many_is_no_network():
    with pytest.raises(ValueError, match="no network"):
        read("gene,n,r\nA,120,0.5\nB,118,-0.3\nC,120,0.2\n")
    with pytest.raises(ValueError, match="no network"):
        read("variable,rho,p\nsleep,-0.31,0.002\nage,0.12,0.21\nincome,0.44,0.0001\n")


@pytest.mark.parametrize("seed", range(20))
def test_ordinary_weights_get_no_warning(seed):
    rng = np.random.default_rng(seed)
    signs = rng.choice([-1, 1], 300)
    for sizes in (1, rng.integers(1, 100, 300), rng.lognormal(0, 2, 300), rng.poisson(2, 300)):
        sl.as_graph(edge_table(signs * sizes))
    sl.as_graph([("hub", leaf, -5.0 - leaf) for leaf in range(20)])
    sl.as_graph(np.cov(rng.normal(size=(12, 40)) * 100))


@pytest.mark.parametrize("codes", [[-99], [98, 99], [-9], [999], [8, 9], [-7, -1]])
@pytest.mark.parametrize("vertices", ["columns", "rows"])
def test_codes_among_answers(codes, vertices):
    table = likert(0).astype(float)
    clean = table.copy()
    for index, code in enumerate(codes * 3):
        table.iloc[index, index], clean.iloc[index, index] = code, np.nan
    (warning,) = correlate(table.to_csv(), vertices)[1].warnings
    assert advised(warning) == {"missing_values": codes}
    pairs, report = correlate(table.to_csv(), vertices, **advised(warning))
    expected, clean_report = correlate(clean.to_csv(), vertices)
    assert (pairs, report.warnings) == (expected, clean_report.warnings)
    with pytest.warns(UserWarning, match="missing_values"):
        sl.correlation_graph(table)


@pytest.mark.parametrize("statements", [4, 40, 300])
def test_tallies_beside_votes(statements):
    rng = np.random.default_rng(0)
    votes = pd.DataFrame(rng.choice([1, -1, 0, np.nan], (30, statements))).add_prefix("s")
    table = votes.copy()
    table.insert(0, "n-agree", 20 + (votes == 1).sum(axis=1))
    table.insert(0, "n-votes", 40 + votes.count(axis=1))
    (warning,) = [it for it in correlate(table.to_csv(), "rows")[1].warnings if "scale" in it]
    assert advised(warning)["drop_columns"] == ["n-votes", "n-agree"]
    dropped = correlate(table.to_csv(), "rows", drop_columns=["n-votes", "n-agree"])[0]
    assert dropped == correlate(votes.to_csv(), "rows")[0]


def test_correlations_that_are_correlated_again():
    with pytest.warns(UserWarning, match="a network as it stands"):
        sl.correlation_graph(likert(0).corr())


def test_one_sample_that_decides_everything():
    table = likert(0)
    table.loc["r7"] *= 100
    with pytest.warns(UserWarning, match=r"another scale.*'r7'.*method='spearman'"):
        sl.correlation_graph(table)
    sl.correlation_graph(table, "spearman")


@pytest.mark.parametrize("seed", range(20))
def test_counts_are_no_codes(seed):
    counts = np.random.default_rng(seed).negative_binomial(0.4, 0.02, (8, 200))
    assert not any("as a code" in it for it in correlate(pd.DataFrame(counts).to_csv())[1].warnings)


@pytest.mark.parametrize("days", [40, 250, 2000])
def test_prices_get_a_warning_and_their_changes_do_not(days):
    prices = pd.DataFrame(np.exp(np.random.default_rng(0).normal(0, 0.01, (days, 12)).cumsum(0)))
    with pytest.warns(UserWarning, match="their changes"):
        sl.correlation_graph(prices)
    sl.correlation_graph(prices.pct_change())


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("samples", [5, 8, 30, 200])
def test_ordinary_tables_get_no_warning(seed, samples):
    rng, shape = np.random.default_rng(seed), (samples, 15)
    smooth = rng.normal(size=shape)
    for step in range(1, samples):
        smooth[step] += 0.5 * smooth[step - 1]
    parties = np.sign(np.outer(np.sort(rng.normal(size=samples)), rng.normal(size=15)))
    parties[0], parties[-1] = 1, -1
    scales = rng.normal(size=shape) * 10.0 ** rng.integers(-3, 4, 15)
    bipolar = rng.choice([-3, -2, -1, 1, 2, 3], shape)
    bipolar[:2] = [[-3], [3]]
    for table in (
        bipolar,
        scales,
        rng.standard_t(3, shape),
        rng.poisson(90, shape),
        smooth,
        parties,
    ):
        sl.correlation_graph(table)
