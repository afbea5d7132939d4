PYTHON ?= python3
BIN := .venv/bin
PYTEST := $(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal

.PHONY: demo test test-long test-all lint benchmark

demo: .venv/.installed
	$(BIN)/eventsim run canada --cases 200000 --out runs/demo --force
	$(BIN)/eventsim browse runs/demo

test: .venv/.test
	$(PYTEST) -m "not slow and not long"

test-long: .venv/.test
	$(PYTEST) -m "long and not slow"

test-all: .venv/.test
	$(PYTEST)

lint: .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark: .venv/.benchmark
	$(BIN)/python -m benchmarks

# pip would compile the libraries on one core.
.venv/.installed .venv/.test .venv/.lint .venv/.benchmark: .venv/.%: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-compile --editable ".$(filter-out [installed],[$*])"
	-$(BIN)/python -m compileall -qq -j0 .venv/lib eventsim models
	touch $@
