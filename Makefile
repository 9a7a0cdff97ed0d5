PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
LOWEST := .venv-lowest
# Between them, these use every library.
QUICK_TESTS := tests/cli/test_commands.py tests/cli/test_terminal.py tests/formats/test_formats.py \
  tests/formats/sheets/test_workbooks.py tests/formats/owl/test_owl_readers.py tests/runtime/test_cluster.py \
  tests/services/comparison/test_matrix.py tests/services/retrieval/test_find.py tests/web/test_api.py \
  tests/teaching/test_drawing_anywhere.py::test_the_same_is_drawn_without_system_libraries

.PHONY: demo serve test test-lowest lint bench

demo: $(VENV)/.has-base
	$(BIN)/elasp relax samples/flats.csv -q "type = Loft, outdoor = Balcony, rent <= 800" \
	  --show outdoor,rent --top 3

serve: $(VENV)/.has-web
	$(BIN)/elasp serve samples/flats.csv samples/flats.el

test: $(VENV)/.has-test
	$(BIN)/python -m pytest -n auto --maxprocesses 4 -q

test-lowest: $(LOWEST)/.has-lowest
	$(LOWEST)/bin/python -m pytest -q $(QUICK_TESTS)

lint: $(VENV)/.has-test $(VENV)/.has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: $(VENV)/.has-bench
	$(BIN)/python benchmarks/run.py $(ONLY)

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "elasp needs Python 3.11 or later; try make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

# The stem names an extra of pyproject.toml.
$(VENV)/.has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.$(if $(filter base,$*),,[$*])'
	@$(BIN)/python -m compileall -q elasp
	@touch $@

# pip cannot choose the lowest versions, and uv can.
$(LOWEST)/.has-lowest: pyproject.toml
	$(PYTHON) -m venv --clear $(LOWEST)
	$(LOWEST)/bin/python -m pip install --quiet --disable-pip-version-check uv
	$(LOWEST)/bin/uv pip install --quiet --python $(LOWEST) --resolution lowest-direct --compile-bytecode \
	  --editable '.[cluster,web,test]'
	@$(LOWEST)/bin/python -m compileall -q elasp
	@touch $@
