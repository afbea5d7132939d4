PYTHON ?= python3
BIN := .venv/bin
PARALLEL := -n auto --maxprocesses 4 --dist worksteal
PYTEST := $(BIN)/pytest $(PARALLEL)
# Between them, these use every library, every file format and both engines.
QUICK_NAMES := bad_inputs changes compare engines_agree exports fit identity lifelines_hazards \
	python_subset random_models reading results scenarios statistical_files stored surface toolchain
QUICK := $(wildcard $(QUICK_NAMES:%=tests/*/test_%.py)) \
	tests/release/test_docs.py::test_the_page_on_clusters \
	tests/bundled_models/test_chronic_conditions.py::test_a_matrix_that_has_a_generator_gets_it_back

.PHONY: demo test test-slow test-all test-oldest test-newest lint docs benchmark

demo: .venv/.installed
	$(BIN)/eventsim run canada --cases 200000 --out runs/demo --force
	$(BIN)/eventsim browse runs/demo

test: .venv/.test
	$(PYTEST) -m "not slow"

test-slow: .venv/.test
	$(PYTEST) -m slow --durations 20

test-all: .venv/.test
	$(PYTEST)

# These environments compile only the libraries that they import, and must keep the bytecode.
test-oldest test-newest: export PYTHONDONTWRITEBYTECODE :=

# Old libraries use what their newer neighbours have since deprecated.
test-oldest: .venv/.oldest
	.venv/oldest/bin/pytest $(PARALLEL) -m "not slow" -W ignore::DeprecationWarning $(QUICK)

test-newest: .venv/.newest
	.venv/newest/bin/pytest $(PARALLEL) -m "not slow" $(QUICK)

lint: .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Any warning fails the build, such as a broken link or a public name that the reference lacks.
docs: .venv/.docs
	rm -rf build/manual build/doctrees
	$(BIN)/python -m sphinx --quiet --fail-on-warning --conf-dir docs/site \
		--doctree-dir build/doctrees . build/manual
	@echo "Open build/manual/index.html"

benchmark: .venv/.benchmark
	$(BIN)/python -m benchmarks

# pip would compile the libraries on one core.
.venv/.installed .venv/.test .venv/.lint .venv/.docs .venv/.benchmark: .venv/.%: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-compile --editable ".$(filter-out [installed],[$*])"
	-$(BIN)/python -m compileall -qq -j0 .venv/lib eventsim models
	touch $@

.venv/.oldest .venv/.newest: .venv/.%: .venv/.test .ci/install .ci/versions.py
	.ci/install $*
	touch $@
