import errno
import os
import stat
import sys
from pathlib import Path

import pytest

STAR = "node,community\nhub,1\na,0\nb,0\nc,0\nd,0\n"
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("-o absent/a.csv", "cannot write --output absent/a.csv: No such file or directory"),
        ("-o .", "cannot write --output .: that names a folder, not a file"),
        ("-o new/", "cannot write --output new/: that names a folder, not a file"),
        ("-o a.xlsx", "--output cannot write .xlsx files"),
        ("--plot a.doc", "--plot must end in .png, .svg or .pdf"),
    ],
)
def test_outputs_are_checked_before_the_input_is_read(refused, flags, message):
    assert refused("absent.csv", *flags.split()).startswith(message)


@posix
@pytest.mark.parametrize("name", ["star.csv", "./star.csv", "soft.csv", "hard.csv"])
def test_never_over_the_input(refused, name):
    os.symlink("star.csv", "soft.csv")
    os.link("star.csv", "hard.csv")
    assert refused("star.csv", "-o", name) == f"--output {name} would overwrite the input"


def test_never_over_a_redirected_input(refused, monkeypatch):
    with open("star.csv", "r+") as file, monkeypatch.context() as patch:
        patch.setattr(sys, "stdin", file)
        assert refused("-", "-o", "star.csv").endswith("would overwrite the input")
        patch.setattr(sys, "stdout", file)
        assert refused("star.csv") == "standard output would overwrite the input"


@posix
def test_never_over_each_other(refused):
    pytest.importorskip("matplotlib")
    os.symlink("a.csv", "a.png")
    message = refused("star.csv", "-o", "a.csv", "--plot", "a.png")
    assert message == "--plot a.png would overwrite --output a.csv"


def test_a_full_disk_leaves_the_old_file(run, monkeypatch):
    def fsync(_):
        raise OSError(errno.ENOSPC, "No space left")

    Path("a.csv").write_text("old")
    monkeypatch.setattr(os, "fsync", fsync)
    message = "signed-louvain: error: cannot write --output a.csv: No space left\n"
    assert run("star.csv", "-o", "a.csv") == (1, "", message)
    assert Path("a.csv").read_text() == "old"
    assert sorted(os.listdir()) == ["a.csv", "star.csv", "years.csv"]


@posix
def test_permissions_and_links(run):
    previous = os.umask(0o027)
    try:
        run("star.csv", "-o", "a.csv")
    finally:
        os.umask(previous)
    assert stat.S_IMODE(os.stat("a.csv").st_mode) == 0o640
    Path("a.csv").write_text("old")
    os.chmod("a.csv", 0o604)
    os.symlink("a.csv", "link.csv")
    run("star.csv", "-o", "link.csv")
    assert os.path.islink("link.csv")
    assert (Path("a.csv").read_text(), stat.S_IMODE(os.stat("a.csv").st_mode)) == (STAR, 0o604)


@posix
def test_streams_are_written_in_place(run):
    os.mkfifo("pipe")
    with open(os.open("pipe", os.O_RDONLY | os.O_NONBLOCK)) as pipe:
        assert run("star.csv", "-o", "pipe").status == 0
        assert pipe.read() == STAR
    Path("log").write_text("earlier\n")
    with open("log", "a") as log:
        run("star.csv", "-o", f"/dev/fd/{log.fileno()}")
    assert Path("log").read_text() == "earlier\n" + STAR
