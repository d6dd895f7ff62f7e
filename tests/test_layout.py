"""Imports run downwards only."""

import re
from importlib.util import resolve_name
from pathlib import Path

import pytest

PACKAGE = Path(__file__).resolve().parents[1] / "signed_louvain_igraph"
# From the top down. A module belongs to the longest of these names that its own starts with.
LAYERS = [
    *("_cli", "plot", "_ensemble", "_api", "_optimiser", "_partition"),
    *("_io", "_io.formats", "_io.detect", "_io.correlation", "_io.edges"),
    *("_io.options", "_io.cuts", "_io.cells", "_io.report", "_io.limits"),
    "_inference",
    *("_search", "_search.constraints", "_search.annealing", "_search.moves"),
    *("_search.engines", "_search.levels"),
    *("_core", "_core.runtime"),
]
IMPORT = re.compile(r"^ *from (\.[\w.]*|signed_louvain_igraph[\w.]*) c?import \(?\s*(\w+)", re.M)


def layer_of(module):
    return max((x for x in LAYERS if f"{module}.".startswith(f"{x}.")), key=len, default=None)


def upward_imports(importer, source):
    package = f"{PACKAGE.name}.{importer}".rpartition(".")[0]
    for module, name in IMPORT.findall(source):
        imported = f"{resolve_name(module, package)}.{name}".partition(".")[2]
        layer = layer_of(imported)
        if imported != "__version__" and (
            layer is None or LAYERS.index(layer) < LAYERS.index(layer_of(importer))
        ):
            yield imported


def test_the_top_level_holds_only_layers():
    found = {path.parent.name for path in PACKAGE.glob("*/*.py")}
    assert found == {layer for layer in LAYERS if "." not in layer}
    assert {path.name for path in PACKAGE.glob("*.py")} == {"__init__.py", "__main__.py"}


def test_no_import_runs_upwards():
    sources = [p for p in PACKAGE.glob("*/**/*") if p.suffix in (".py", ".pyi", ".pyx", ".pxd")]
    assert len(sources) > 100
    assert not [
        f"{path.relative_to(PACKAGE)} imports {imported}"
        for path in sources
        for imported in upward_imports(
            ".".join(path.relative_to(PACKAGE).with_suffix("").parts),
            path.read_text("utf-8"),
        )
    ]


@pytest.mark.parametrize(
    "line", ["from .._api import x", "    from .. import plot", "from .. import find_partition"]
)
def test_an_upward_import_is_noticed(line):
    assert list(upward_imports("_partition.base", line))


def test_one_file_uses_the_private_names_of_leidenalg():
    private = re.compile(
        r"_c_leiden|\w\._partition\b|_update_internal_membership|_modularity_dirty"
    )
    users = [path.name for path in PACKAGE.rglob("*.py") if private.search(path.read_text("utf-8"))]
    assert users == ["leidenalg_private.py"]
