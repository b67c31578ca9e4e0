# Needs only Python 3.11 or later, pip and make. Each target sets up the virtual environment that it needs.
PYTHON ?= $(shell python3.11 -c "" 2> /dev/null && echo python3.11 || echo python3)
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --editable

.PHONY: demo test test-spark lint docs

demo: $(VENV)/installed
	test -d demo/plant || $(BIN)/engine example demo/plant > /dev/null
	$(BIN)/engine solve demo/plant --db demo/plan.duckdb
	$(BIN)/engine query "select job_id, element_id, start_at from launches order by start_at, job_id limit 10" --db demo/plan.duckdb
	@echo "To run engine yourself: . $(BIN)/activate"

test: $(VENV)/installed-test
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist worksteal
	@echo "Not run: the Spark tests, which need Java. Run them with: make test-spark"

test-spark: $(VENV)/installed-test $(VENV)/installed-spark
	$(BIN)/python -m pytest -m spark

lint: $(VENV)/installed-lint
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/sqlfluff lint sql loaders/sql --processes 0

docs: $(VENV)/installed
	$(BIN)/python -m engine.store.reference docs/tables.md

$(VENV)/installed: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "engine needs Python 3.11 or later. Give PYTHON=...")'
	test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV)
	$(INSTALL) .
	@touch $@

$(VENV)/installed-%: $(VENV)/installed
	$(INSTALL) ".[$*]"
	@touch $@
