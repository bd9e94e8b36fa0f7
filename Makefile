# Each target first sets up .venv. That needs Python 3.11 or later, and a C++17 compiler.
PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
NATIVE := $(wildcard solver/native/*.* solver/native/*/*)

.PHONY: demo test lint sanitize proved coqchk benchmarks wheel clean

demo: $(VENV)/.installed
	mkdir -p build
	$(BIN)/oddcut solve examples/pairs.lp -c build/pairs.cert.json
	$(BIN)/oddcheck build/pairs.cert.json --model examples/pairs.lp

test: $(VENV)/.test
	$(BIN)/pytest -n auto --dist worksteal

lint: $(VENV)/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	PYTHONPATH=solver:verifier $(BIN)/lint-imports --no-cache

sanitize: $(VENV)/.test
	PATH="$(abspath $(BIN)):$$PATH" PYTHON=$(abspath $(BIN))/python bash solver/native/sanitize.sh

# These two need Coq and OCaml, and no Python: see verifier/formal/README.md.
proved:
	$(MAKE) -C verifier/formal

coqchk: proved
	$(MAKE) -C verifier/formal coqchk

benchmarks: $(VENV)/.benchmarks
	$(BIN)/python -m benchmarks $(ARGS)

# The wheel goes to dist/ only once it has solved a model with nothing else on the PATH.
WHEEL := $(abspath build/wheel)
wheel:
	rm -rf "$(WHEEL)"
	$(PYTHON) -m venv "$(WHEEL)/tools"
	"$(WHEEL)/tools/bin/pip" install --quiet auditwheel patchelf
	"$(WHEEL)/tools/bin/pip" wheel --quiet --no-deps --wheel-dir "$(WHEEL)/raw" .
	cd "$(WHEEL)" && PATH="$(WHEEL)/tools/bin:$$PATH" auditwheel repair --strip -w repaired raw/*.whl
	$(PYTHON) -m venv "$(WHEEL)/trial"
	cp examples/pairs.lp "$(WHEEL)"
	cd "$(WHEEL)" && PATH="$(WHEEL)/trial/bin" && unset PYTHONPATH CC CXX \
	    && pip install --quiet --only-binary :all: repaired/*.whl \
	    && oddcut solve pairs.lp -c proof.json && oddcheck proof.json --model pairs.lp
	mkdir -p dist
	cp "$(WHEEL)"/repaired/*.whl dist

clean:
	rm -rf $(VENV) build dist

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

# The install is editable, so only a change to the C++ or to the metadata needs another.
INSTALL = $(BIN)/python -m pip install --quiet --config-settings=build-dir=build/native --editable

$(VENV)/.installed: pyproject.toml $(NATIVE) | $(BIN)/python
	$(INSTALL) .
	touch $@

$(VENV)/.test $(VENV)/.benchmarks: $(VENV)/.%: pyproject.toml $(NATIVE) | $(BIN)/python
	$(INSTALL) ".[$*]"
	touch $@ $(VENV)/.installed
