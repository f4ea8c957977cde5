PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
READY := $(VENV)/.installed

.PHONY: book test lint pairs bench install

book: $(READY)  ## Run every notebook and build the site in _build/html
	$(BIN)/stenella book --out _build/html

test: $(READY)  ## The library's tests, then every notebook under nbval
	$(BIN)/pytest -n auto tests
	$(BIN)/pytest -n auto --dist loadfile --nbval --nbval-current-env book

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

pairs: $(READY)  ## Make each .ipynb again from its .py; ONLY=book/.../name.py takes one
	$(BIN)/python -m stenella.site.pairs $(ONLY)

bench: $(READY)  ## Speed and memory against baselines; ONLY=backcalc takes one
	$(BIN)/python tests/benchmarks/run.py $(ONLY)

install: $(READY)

$(READY): requirements.txt pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet -r requirements.txt
	$(BIN)/python -m pip install --quiet --no-deps --editable .
	touch $@
