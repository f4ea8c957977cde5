PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
READY := $(VENV)/.installed

# Tests and notebooks run side by side, so each takes one thread.
export OMP_NUM_THREADS := 1
export OPENBLAS_NUM_THREADS := 1

.PHONY: book pdf test lint pairs bench install

book: $(READY)  ## Run every notebook and build the site in _build/html
	$(BIN)/stenella book --out _build/html

pdf: $(READY)  ## The same as one PDF, in _build/pdf; if TeX is missing, it says what to install
	$(BIN)/stenella book --pdf --out _build/pdf

test: $(READY)  ## The library's tests and the browser tests, then every notebook under nbval
	$(BIN)/pytest -n auto --dist worksteal tests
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
	$(BIN)/python -m pip install --quiet --no-deps -r requirements.txt
	$(BIN)/python -m pip install --quiet --no-deps --editable .
	touch $@
