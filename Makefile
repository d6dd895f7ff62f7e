# Each target makes the virtual environment that it needs.

PYTHON ?= python3
# pyenv's shim finds that version only when it is asked for.
OLDEST_PYTHON ?= env PYENV_VERSION=3.10 python3.10
BIN := .venv/bin
KERNELS := $(shell find signed_louvain_igraph -name '*.pyx' -o -name '*.pxd')
LOWER_BOUND := [A-Za-z][A-Za-z0-9_.-]*>=[0-9.]+
BUILD_REQUIREMENTS = $$(grep '^requires = ' pyproject.toml | grep -oE '$(LOWER_BOUND)')
SDIST = $$(ls build/dist/*.tar.gz)
ON_LINUX := $(filter Linux,$(shell uname -s))
# The path holds nothing but the wheel's own environment.
WITHOUT_COMPILER := env PATH="$(CURDIR)/.venv-wheel/bin" CC=false

.PHONY: demo test quick lint bench ablation dist test-wheel test-checked test-oldest clean

demo: .venv/.package .venv/.kernels
	$(BIN)/python examples/demo.py

test: lint .venv/.kernels
	$(BIN)/pytest --numprocesses auto

quick: .venv/.tools .venv/.kernels
	$(BIN)/ruff check .
	$(BIN)/pytest --numprocesses auto --quiet --quick

lint: .venv/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$(BIN):$$PATH" cython-lint $(KERNELS)
	$(BIN)/mypy

# DATA is a folder of edge lists; without it the networks are generated. RECORDS is a folder of
# instances with published records. KaHIP, Combo and PLM take part where they are installed.
bench: .venv/.tools .venv/.kernels
	$(BIN)/python benchmarks/compare.py $(DATA) $(FLAGS)
ifdef RECORDS
	$(BIN)/python benchmarks/records.py $(RECORDS)
endif

# What each mechanism of the search is worth.
ablation: .venv/.tools .venv/.kernels
	$(BIN)/python benchmarks/ablation.py $(if $(DATA),--data $(DATA)) $(if $(RECORDS),--records $(RECORDS)) $(FLAGS)

# The wheel is built from the sdist. auditwheel gives it the oldest manylinux tag that is true.
dist: .venv/.packaging
	rm -rf build/dist
	$(BIN)/python -m build --quiet --outdir build/dist
ifdef ON_LINUX
	PATH="$(CURDIR)/$(BIN):$$PATH" auditwheel repair --wheel-dir build/dist build/dist/*.whl
	rm build/dist/*-linux_*.whl
endif

# Outside the checkout, with nothing but the required dependencies.
test-wheel: dist
	$(PYTHON) -m venv --clear .venv-wheel
	$(WITHOUT_COMPILER) pip install --quiet --only-binary :all: build/dist/*$(if $(ON_LINUX),manylinux*).whl
	cd .venv-wheel && $(WITHOUT_COMPILER) python -I ../examples/demo.py
	cd .venv-wheel && printf 'a,b,-1\na,c,-1\n' | $(WITHOUT_COMPILER) signed-louvain - | grep -x 'a,1'
	cd .venv-wheel && printf 'a,b,-1\na,c,-1\n' | $(WITHOUT_COMPILER) signed-louvain - --infer \
		--output /dev/null --vertex-table - | grep '^name,community,.*,probability$$'

# With the kernels' bounds checks on.
test-checked: dist
	$(PYTHON) -m venv --clear .venv-checked
	SIGNED_LOUVAIN_BOUNDSCHECK=1 .venv-checked/bin/pip install --quiet "$(SDIST)[test]"
	.venv-checked/bin/pytest

# Every lower bound in pyproject.toml becomes an exact version.
test-oldest: dist
	$(OLDEST_PYTHON) -m venv --clear .venv-oldest || \
		($(BIN)/pip install --quiet uv && $(BIN)/uv venv --clear --seed --python 3.10 .venv-oldest)
	grep -oE '"$(LOWER_BOUND)"' pyproject.toml | tr -d '"' | sed 's/>=/==/' > .venv-oldest/pins.txt
	.venv-oldest/bin/pip install --quiet --requirement .venv-oldest/pins.txt wheel
	.venv-oldest/bin/pip install --quiet --no-build-isolation --no-deps $(SDIST)
	.venv-oldest/bin/pytest

clean:
	rm -rf .venv .venv-* build output *.egg-info
	find signed_louvain_igraph -name '*.so' -delete

# The build's own requirements stay in .venv, so that a kernel can be rebuilt without pip.
$(BIN)/cython:
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet $(BUILD_REQUIREMENTS)

.venv/.packaging: | $(BIN)/cython
	$(BIN)/pip install --quiet build $(if $(ON_LINUX),'auditwheel>=6.4' patchelf)
	touch $@

.venv/.package: pyproject.toml | $(BIN)/cython
	@echo "Installing and compiling, which takes about a minute."
	$(BIN)/pip install --quiet --no-build-isolation --editable '.[plot]'
	touch $@ .venv/.kernels

.venv/.tools: pyproject.toml | $(BIN)/cython
	$(BIN)/pip install --quiet --no-build-isolation --editable '.[dev]'
	touch .venv/.package .venv/.kernels $@

# Compiles the kernels that changed, and those that depend on them. --inplace would compare dates
# with copies under build/, which pip does not leave, and so compile them all again.
.venv/.kernels: setup.py $(KERNELS) | .venv/.package
	$(BIN)/python setup.py --quiet build_ext --build-lib .
	touch $@
