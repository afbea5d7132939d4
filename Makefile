PYTHON ?= python3
BIN := .venv/bin
PYTEST := $(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal

.PHONY: demo test test-install test-all lint benchmark

demo: .venv/.installed
	$(BIN)/eventsim run canada --cases 200000 --out runs/demo --force
	$(BIN)/eventsim browse runs/demo

test: .venv/.test
	$(PYTEST) -m "not slow and not install"

test-install: .venv/.test
	$(BIN)/pytest -m "install and not slow"

test-all: .venv/.test
	$(PYTEST)

lint: .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark: .venv/.benchmark
	$(BIN)/python -m benchmarks

.venv/.installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable .
	$(BIN)/python -m compileall -q eventsim models
	touch $@

.venv/.test .venv/.lint .venv/.benchmark: .venv/.%: .venv/.installed
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@
