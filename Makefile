PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: run test lint

run: $(VENV)/requirements.installed
	$(BIN)/python -m nestdash $(ARGS)

test: $(VENV)/requirements-dev.installed
	$(BIN)/python -m pytest $(ARGS)

lint: $(VENV)/requirements-dev.installed
	$(BIN)/ruff check . .ci
	$(BIN)/ruff format --check . .ci
	$(BIN)/mypy

$(VENV)/%.installed: %.txt requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "nestdash needs Python 3.11 or later: set PYTHON to one.")'
	test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --requirement $<
	touch $@
