# The recipes call only Python, so that they run under sh and under Windows' cmd alike.
VENV ?= .venv
ifeq ($(OS),Windows_NT)
PYTHON ?= python
BIN := $(VENV)/Scripts
else
PYTHON ?= python3
BIN := $(VENV)/bin
endif
RUN := "$(BIN)/python"

.PHONY: run quick test lint

run: $(VENV)/requirements.installed
	$(RUN) -m nestdash $(ARGS)

quick: $(VENV)/requirements-dev.installed
	$(RUN) -m pytest -n logical -m "not browser and not slow" $(ARGS)

# The tests start Python some hundred times, and many containers forbid it to keep what it compiles.
test: $(VENV)/requirements-dev.installed
	$(RUN) -m compileall -q nestdash pages
	$(RUN) -m pytest -n logical $(ARGS)

lint: $(VENV)/requirements-dev.installed
	$(RUN) -m ruff check . .ci
	$(RUN) -m ruff format --check . .ci
	$(RUN) -m mypy

$(VENV)/%.installed: %.txt requirements.txt
	@$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and 'nestdash needs Python 3.11 or later: set PYTHON to one.')"
	$(if $(wildcard $(BIN)/pip*),,$(PYTHON) -m venv $(VENV))
	$(RUN) -m pip install --quiet --requirement $<
	@$(RUN) -c "import pathlib; pathlib.Path('$@').touch()"
