"""What a program may rely on: public names, argument orders and flags.

Run as a script, it records the installed release in the folder of its version.
"""

import dataclasses
import functools
import inspect
import json
import pickle
import re
import subprocess
import sys
from pathlib import Path

import igraph as ig

import signed_louvain_igraph as sl

EDGES = [("a", "b", 2), ("b", "c", 1), ("a", "c", 3), ("d", "e", 1), ("c", "d", -1), ("a", "e", -2)]
COMMAND = [sys.executable, "-m", "signed_louvain_igraph"]


def example_graph():
    return ig.Graph.TupleList(EDGES, weights=True)


def example_json():
    text = "".join(f"{source},{target},{weight}\n" for source, target, weight in EDGES)
    flags = ["-", "--seed", "1", "--output-format", "json"]
    return subprocess.check_output([*COMMAND, *flags], input=text, text=True)


def flags():
    text = subprocess.check_output([*COMMAND, "--help"], text=True)
    return sorted(set(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", text)))


def parameters(function):
    """For each parameter: its name, its kind, and its default if that is a plain value."""
    described = []
    for parameter in inspect.signature(function).parameters.values():
        entry = {"name": parameter.name, "kind": parameter.kind.name}
        if isinstance(parameter.default, str | int | float | tuple | None):
            entry["default"] = repr(parameter.default)
        elif parameter.default is not parameter.empty:
            entry["default"] = "an object"
        described.append(entry)
    return described


def public_names():
    """The parameters of each function and method of ours, and None for any other name."""
    objects = {name: getattr(sl, name) for name in sl.__all__}
    objects |= {f"plot.{name}": getattr(sl.plot, name) for name in sl.plot.__all__}
    fields = {}
    for name, kind in list(objects.items()):
        if inspect.isclass(kind) and is_ours(kind):
            members = [member for member in dir(kind) if not member.startswith("_")]
            objects |= {f"{name}.{member}": getattr(kind, member) for member in members}
            if dataclasses.is_dataclass(kind):
                fields |= {f"{name}.{field.name}": None for field in dataclasses.fields(kind)}
    return fields | {
        name: parameters(value) if callable(value) and is_ours(value) else None
        for name, value in objects.items()
    }


def is_ours(value):
    return (getattr(value, "__module__", None) or "").startswith(sl.__name__)


def example_objects():
    graph = example_graph()
    optimiser = sl.Optimiser("anneal", 2, 3, "native", effort=0.5, max_comm_size=4, n_restarts=2)
    optimiser.refine_partition = False
    optimiser.set_rng_seed(7)
    functions = [getattr(sl, name) for name in sl.__all__]
    functions += [getattr(sl.plot, name) for name in sl.plot.__all__]
    return {
        "modularity": sl.find_partition(graph, seed=0, negative_resolution=2),
        "cpm": sl.find_partition(
            graph, sl.SignedCPMVertexPartition, seed=0, resolution_parameter=0.25
        ),
        "consensus": sl.consensus_partition(graph, n_runs=4, seed=0),
        "scan": sl.resolution_scan(graph, [1, 20], [1], seed=0),
        "significance": sl.significance_test(graph, n_samples=3, seed=0),
        "inference": sl.infer_partition(graph, 2, seed=0),
        "triangles": sl.triangle_census(graph),
        "optimiser": optimiser,
        "progress": sl.Progress(1, 2, 0.5),
        "partial": functools.partial(sl.find_partition, seed=0, resolution_parameter=0.5),
        "functions": {f.__name__: f for f in functions if inspect.isfunction(f) and is_ours(f)},
        "classes": {c.__name__: c for c in functions if inspect.isclass(c) and is_ours(c)},
    }


def record(folder):
    folder.mkdir()
    for name, value in example_objects().items():
        (folder / f"{name}.pickle").write_bytes(pickle.dumps(value, 4))
    (folder / "result.json").write_text(example_json())
    entries = {"flags": flags(), **public_names()}
    lines = [f"{json.dumps(name)}: {json.dumps(value)}" for name, value in entries.items()]
    (folder / "surface.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    record(Path(__file__).parent / sl.__version__)
