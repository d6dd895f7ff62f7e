"""Compile the kernels. The rest of the packaging is in pyproject.toml."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

CHECKED = os.environ.get("SIGNED_LOUVAIN_BOUNDSCHECK") == "1"
BUILD = Path("build", "checked" if CHECKED else "fast")
PACKAGE = Path("signed_louvain_igraph")
# Fused multiply-adds round differently, so one seed would give other results on other processors.
FLAGS = [] if sys.platform == "win32" else ["-O3", "-g0", "-ffp-contract=off"]
# Cython's memoryview code is most of each module, so it is compiled once for all of them.
SHARED = PACKAGE / "_core" / "runtime" / "_cython_shared.c"


def extension(source: Path) -> Extension:
    name = ".".join(source.with_suffix("").parts)
    return Extension(name, [source.as_posix()], extra_compile_args=FLAGS)


if __name__ == "__main__":
    shared = extension(SHARED)
    setup(
        ext_modules=cythonize(
            [shared, *map(extension, sorted(PACKAGE.rglob("*.pyx")))],
            build_dir=str(BUILD),
            nthreads=os.cpu_count(),
            shared_utility_qualified_name=shared.name,
            compiler_directives={
                "language_level": 3,
                "boundscheck": CHECKED,
                "initializedcheck": CHECKED,
                "wraparound": False,
                "cdivision": True,
                "auto_pickle": False,
                "binding": False,
            },
        ),
        options={"build": {"build_base": str(BUILD)}, "build_ext": {"parallel": os.cpu_count()}},
    )
