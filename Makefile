PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: demo test check benchmark pictures

demo: $(VENV)/.product
	$(BIN)/aarr run opposition

test: $(VENV)/.tools
	$(BIN)/pytest -n auto

check: $(VENV)/.tools
	$(BIN)/ruff format --check .
	$(BIN)/ruff check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark: $(VENV)/.product
	$(BIN)/python benchmarks/episodes.py

pictures: $(VENV)/.product
	$(BIN)/python docs/draw.py

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.product: pyproject.toml | $(BIN)/python
	$(INSTALL) --editable .
	@touch $@

# The checks use pinned versions, so that a new release of a linter cannot fail old code.
$(VENV)/.tools: pyproject.toml .ci/constraints.txt | $(BIN)/python
	$(INSTALL) --constraint .ci/constraints.txt --editable '.[dev]'
	@touch $@ $(VENV)/.product
