"""Runs the examples, the benchmarks' driver, and all the code in the docs and the docstrings."""

import doctest
import importlib
import os
import pkgutil
import re
import runpy
import subprocess
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import pytest

import signed_louvain_igraph as sl

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


@pytest.fixture(autouse=True)
def _without_a_screen(monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "agg")
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    plt.switch_backend("agg")
    yield
    plt.close("all")


def output_of(script, *arguments):
    result = subprocess.run([sys.executable, script, *arguments], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    return result.stdout


@pytest.mark.slow
@pytest.mark.parametrize("script", sorted(ROOT.glob("examples/*.py")), ids=lambda path: path.name)
def test_an_example_runs_and_writes_what_it_says(script):
    output = output_of(script)
    assert output
    for name in re.findall(r"\w+\.(?:png|csv)", output):
        assert Path("output", name).stat().st_size


@pytest.mark.slow
@pytest.mark.parametrize(
    ("p_in", "p_out", "published"),
    [(0, 0.6, [0.40, 0.99, 0.98]), (0.1, 0.4, [0.77, 1, 1]), (0.5, 0.5, [1, 1, 1])],
)
def test_the_block_model_gives_the_figures_of_the_authors_code(p_in, p_out, published):
    mean_nmi = runpy.run_path(str(ROOT / "examples" / "paper_block_model.py"))["mean_nmi"]
    assert mean_nmi(p_in, p_out, 30) == pytest.approx(published, abs=0.05)


@pytest.mark.slow
@pytest.mark.skipif(os.name == "nt", reason="the benchmark needs fork")
def test_every_benchmarked_program_solves_an_easy_network():
    Path("easy.csv").write_text("a,b,1\nb,c,1\na,c,1\nd,e,1\nc,d,-1\na,e,-1\n")
    output = output_of(ROOT / "benchmarks" / "compare.py", ".", "--enough", "0")
    qualities = dict(re.findall(r"^  (\S+) +(0\.\d{4}) +0\.", output, re.MULTILINE))
    signed = [quality for name, quality in qualities.items() if "unsigned" not in name]
    assert signed == ["0.4167"] * (10 + ("combo" in qualities))


@pytest.mark.slow
def test_the_run_over_the_records_scores_both_problems():
    rows = "source\ttarget\tweight\n0\t1\t{0}\n1\t2\t-3\n0\t2\t-1\n"
    for name, first in (("friends", 2), ("enemies", -2)):
        Path(f"{name}.tsv").write_text(rows.format(first))
    table = "instance\tproblem\trecord\trival\nfriends\tcliques\t4\t\nenemies\tmax-cut\t5\t5\n"
    Path("records.tsv").write_text(table)
    output = output_of(ROOT / "benchmarks" / "records.py", ".", "--seconds", "0.05", "--seeds", "1")
    assert re.findall(r"^(\w+ies|\w+nds) +\d +(\S+)", output, re.MULTILINE) == [
        ("friends", "50.00"),
        ("enemies", "0.00"),
    ]


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_a_page_runs_and_its_links_lead_somewhere(page):
    """`console` blocks install and build, which the make targets of CI do themselves."""
    text, names = page.read_text(encoding="utf-8"), {}
    for language, code in re.findall(r"^```(\w+)\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        assert language in ("python", "sh", "console", "text")
        if language == "python":
            exec(compile(code, page.name, "exec"), names)
        elif language == "sh":
            subprocess.run(["bash", "-euo", "pipefail", "-c", code], check=True)
    for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", text):
        assert (page.parent / target).exists(), target


@pytest.mark.slow
def test_docstring_examples():
    names = [m.name for m in pkgutil.walk_packages(sl.__path__, f"{sl.__name__}.")]
    modules = [importlib.import_module(name) for name in names if "__main__" not in name]
    results = [doctest.testmod(module) for module in [sl, *modules]]
    assert sum(result.attempted for result in results) > 20
    assert not any(result.failed for result in results)


def test_the_api_page_lists_every_public_name():
    text = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    public = {name for name in vars(sl) if not name.startswith("_")} - {"plot"}
    assert public == set(sl.__all__)
    assert [name for name in sl.__all__ if f"`{name}" not in text] == []
