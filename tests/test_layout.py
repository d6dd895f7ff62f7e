"""Imports run downwards only."""

import re
from importlib.util import resolve_name
from pathlib import Path

import pytest

PACKAGE = Path(__file__).resolve().parents[1] / "signed_louvain_igraph"
# From the top down. A folder's own modules stand above the folders that it holds.
LAYERS = [
    *("_cli", "plot", "_ensemble", "_api", "_optimiser"),
    *("_io", "_io.readers", "_io.tables", "_io.common", "_partition"),
    *(
        "_search.inference",
        "_search",
        "_search.annealing",
        "_search.constraints",
        "_search.engines",
        "_core",
        "_kernels",
    ),
]
IMPORT = re.compile(r"^ *from (\.[\w.]*|signed_louvain_igraph[\w.]*) c?import \(?\s*(\w+)", re.M)


def layer_of(module):
    return max((x for x in LAYERS if f"{module}.".startswith(f"{x}.")), key=len, default=None)


def upward_imports(folder, source):
    for module, name in IMPORT.findall(source):
        imported = f"{resolve_name(module, f'{PACKAGE.name}.{folder}')}.{name}".partition(".")[2]
        layer = layer_of(imported)
        if imported != "__version__" and (
            layer is None or LAYERS.index(layer) < LAYERS.index(layer_of(folder))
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
            ".".join(path.parent.relative_to(PACKAGE).parts), path.read_text(encoding="utf-8")
        )
    ]


@pytest.mark.parametrize(
    "line", ["from .._io import x", "    from .. import plot", "from .. import find_partition"]
)
def test_an_upward_import_is_noticed(line):
    assert list(upward_imports("_partition", line))
