PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo serve test lint bench

demo: $(VENV)/.has-base
	$(BIN)/elasp relax samples/flats.csv samples/flats.el -q "Loft and outdoor some Balcony and rent <= 800" \
	  --top 3 --explain

serve: $(VENV)/.has-web
	$(BIN)/elasp serve samples/flats.csv samples/flats.el

test: $(VENV)/.has-test
	$(BIN)/python -m pytest -n auto --maxprocesses 4 -q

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
