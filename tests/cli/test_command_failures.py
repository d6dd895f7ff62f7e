import os
import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from signed_louvain_igraph._cli import command
from signed_louvain_igraph._cli.arguments import parse_arguments
from signed_louvain_igraph._cli.messages import with_flags
from signed_louvain_igraph._core.messages import Keyword, Message
from signed_louvain_igraph._io import limits

COMMAND = [sys.executable, "-m", "signed_louvain_igraph"]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--see 1", "unrecognized arguments: --see 1; see --help"),
        ("--seed x", "--seed: invalid int value: 'x'; see --help"),
        ("--seed -1", "--seed must be at least 0, got -1"),
        ("--restarts 0", "--restarts must be at least 1, got 0"),
        ("--jobs 0", "--jobs must be positive, or -1 for all cores, got 0"),
        ("--negative-hops 0", "--negative-hops must be at least 1, got 0"),
        ("--resolution nan", "--resolution must be finite, got nan"),
        ("--negative-resolution -1", "--negative-resolution must be at least 0, got -1.0"),
        ("--min-comm-size 3 --max-comm-size 2", "--min-comm-size 3 exceeds --max-comm-size 2"),
        ("--effort 2", "--effort applies only with --method anneal"),
        ("--time-limit 2", "--time-limit applies only with --method anneal"),
        ("--all-comms --negative-hops 2", "--negative-hops applies only without --all-comms"),
        ("--objective cpm --weighting equal", "--weighting applies only with --objective modul"),
        ("--layer-weights 1", "--layer-weights applies only with --layer"),
        ("--interslice-weight 0", "--interslice-weight applies only with --time"),
        ("--layer 1 --coupling all", "--coupling applies only with --time"),
        ("--layer 1 --time 1", "--time applies only without --layer"),
        ("--infer --method anneal", "--method applies only without --infer"),
        ("--infer --all-comms", "--all-comms applies only without --infer"),
        ("--infer --resolution 2", "--resolution applies only without --infer"),
        ("--infer --restarts 2", "--restarts applies only without --infer"),
        ("--infer --time 1", "--time applies only without --infer"),
        ("--infer --communities 6", "--communities "),
        ("--communities 0", "--communities must be at least 1, got 0"),
        ("--communities 6", "--communities "),
        ("--communities 0 --effort 2", "--effort applies only without --communities"),
        ("--communities 2 --max-communities 2", "--max-communities applies only without --commun"),
        ("--subcommunities --layer 1", "--layer applies only without --subcommunities"),
        ("--correlate rows --time 1", "--time applies only without --correlate"),
        ("--correlate rows --max-p 0.1", "--max-p applies only without --correlate; use --fdr"),
        ("--correlation spearman", "--correlation applies only with --correlate"),
        ("--fdr 0.05", "--fdr applies only with --correlate"),
        ("--signs yes", "--signs: expected pairs such as"),
        ("--plot-kind adjacency", "--plot-kind applies only with --plot"),
        ("--plot adjacency", "--plot must end in .png, .svg or .pdf, got 'adjacency'; --plot-kind"),
        ("--plot a.png --plot-kind network --time 1", "--plot-kind network applies only without"),
        ("--plot a.png --plot-kind membership-over-time", "--plot-kind membership-over-time appl"),
        ("--raw-names -o a.json", "--raw-names applies only to CSV output"),
        ("--sheet 1", "star.csv: --sheet does not apply to a file that is not a workbook"),
        ("--skip-lines -1", "star.csv: --skip-lines must not be negative, got -1"),
        (f"--skip-lines {10**30}", "star.csv: the file holds no rows"),
        ("--encoding punycode", "star.csv: "),
        ("--encoding x(y)", "star.csv: --encoding 'x(y)' is not a text encoding"),
        ("--delimiter ab", "star.csv: --delimiter must be one character"),
        ("--source 1 --target 1", "star.csv: --source and --target must be different columns"),
        ("--time year", "star.csv: --time must be one of 'from', 'to', 'sign' or a position"),
    ],
)
def test_bad_flags(refused, flags, message):
    assert refused("star.csv", *flags.split()).startswith(message)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "the file holds no rows"),
        ("*Vertices 0\n", "the network has no vertices"),
        ("a,b,1\nb,c,\n", "line 2 has no weight (1 missing in all); pass --drop-missing to leave"),
        ("a,b,1\nb,c,n_jobs=1\n", "line 2: 'n_jobs=1' is not a finite number"),
        ("wave,a,b\n1,x,y\n2,x,y\n", "use --layer wave or --time wave, or pass --source a to"),
    ],
)
def test_bad_files(refused, content, message):
    Path("bad").write_text(content)
    assert message in refused("bad")


def test_other_bad_input(refused):
    assert refused() == "the following arguments are required: FILE; see --help"
    assert refused("no\nfile") == "cannot read no\\nfile: No such file or directory"
    assert "folder" in refused(".")
    assert refused("years.csv", "--layer", "year", "--layer-weights", "1") == (
        "--layer-weights has length 1, but there are 2 layers"
    )


def test_a_missing_extra_is_one_line(refused, monkeypatch):
    for module in ("scipy", "scipy.special", "scipy.stats"):
        monkeypatch.setitem(sys.modules, module, None)
    Path("samples").write_text("a,b\n1,2.5\n2,1.5\n2,4.5\n0,1.5\n")
    assert refused("samples", "--correlate", "columns", "--fdr", 0.1).startswith(
        "--fdr needs scipy"
    )


def test_notices_do_not_join_an_error(refused):
    Path("unsigned").write_text("a b\nb c\n")
    assert refused("unsigned", "--min-comm-size", 9).startswith("--min-comm-size 9 cannot be met")


def test_only_the_options_that_a_message_carries_become_flags():
    message = Message("engine='igraph' in n_jobs (--seed) fails; use ", Keyword("engine", "native"))
    assert with_flags(ValueError(message)) == (
        "engine='igraph' in n_jobs (--seed) fails; use --engine native"
    )


@pytest.mark.parametrize(
    ("keyword", "value"),
    [
        ("weight", "it's $HOME"),
        ("weight", "-log p"),
        ("source", "-x"),
        ("delimiter", ";"),
        ("header", False),
        ("drop_missing", True),
    ],
)
def test_advice_can_be_pasted_into_a_shell(keyword, value):
    words = shlex.split(with_flags(Keyword(keyword, value)))
    assert getattr(parse_arguments(["file", *words]), keyword) == value


@pytest.mark.parametrize(
    ("failure", "status", "message"),
    [(KeyboardInterrupt, 130, "interrupted"), (MemoryError, 1, "error: out of memory")],
)
def test_a_run_that_is_cut_short(run, monkeypatch, failure, status, message):
    def analyse(*_):
        raise failure

    monkeypatch.setattr(command, "analyse", analyse)
    assert run("star.csv", "-o", "out.csv") == (status, "", f"signed-louvain: {message}\n")
    assert sorted(os.listdir()) == ["star.csv", "years.csv"]


def in_the_package(statement):
    """A function that runs the statement as if it were a line of ours."""
    namespace = {"__name__": command.__name__, "np": np}
    exec(f"def function(*_): {statement}", namespace)
    return namespace["function"]


def assert_internal_error(outcome, kind):
    first, *_, cause, last = outcome.err.splitlines()
    assert (outcome.status, outcome.out, first) == (1, "", "Traceback (most recent call last):")
    assert cause.startswith(kind)
    assert last.startswith("signed-louvain: internal error")


@pytest.mark.parametrize(
    ("statement", "kind"),
    [
        ("np.ones(2) + np.ones(3)", "ValueError"),
        ("np.stack([])", "ValueError"),
        ("a, b = [1]", "ValueError"),
        ("int('x')", "ValueError"),
        ("raise ValueError(int('x'))", "ValueError"),
        ("{}['x']", "KeyError"),
        ("len(1)", "TypeError"),
        ("assert False", "AssertionError"),
        ("float(10**400)", "OverflowError"),
        ("from os import nothing", "ImportError"),
    ],
)
def test_a_bug_is_an_internal_error(run, monkeypatch, statement, kind):
    monkeypatch.setattr(command, "analyse", in_the_package(statement))
    assert_internal_error(run("star.csv"), kind)


def test_a_bug_in_reading_is_an_internal_error(run, monkeypatch):
    monkeypatch.setattr(limits, "check_limit", in_the_package("int('x')"))
    assert_internal_error(run("star.csv"), "ValueError")


@pytest.mark.parametrize("kind", ["ValueError", "ImportError"])
def test_what_the_package_raises_itself_is_a_refusal(refused, monkeypatch, kind):
    monkeypatch.setattr(command, "analyse", in_the_package(f"raise {kind}('no')"))
    assert refused("star.csv") == "no"


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes")
@pytest.mark.slow
def test_a_closed_pipe_is_silent():
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "wb") as pipe:
        done = subprocess.run([*COMMAND, "star.csv"], stdout=pipe, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.slow
def test_a_full_standard_output():
    with open("/dev/full", "wb") as full:
        done = subprocess.run([*COMMAND, "star.csv"], stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 1
    assert done.stderr.startswith(b"signed-louvain: error: cannot write standard output: ")
    assert done.stderr.count(b"\n") == 1


@pytest.mark.slow
def test_names_survive_an_ascii_locale():
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONIOENCODING": "ascii"}
    done = subprocess.run(
        [*COMMAND, "-"],
        input="Ünïcode title\nZoë,北京,1\n北京,b,-1\n".encode(),
        capture_output=True,
        env=os.environ | ascii_only,
    )
    assert (done.returncode, done.stdout.decode()) == (0, "node,community\nZoë,0\n北京,0\nb,1\n")
