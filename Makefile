PYTHON ?= python3
BIN := .venv/bin

.PHONY: desk demo test lint bench generated

desk: .venv/installed
	$(BIN)/mpe-audit serve

demo: .venv/installed
	$(BIN)/mpe-audit check corpus/*.pdf corpus/*.txt --exit-zero

test: .venv/installed-dev
	$(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/installed-dev
	$(BIN)/python -m benchmarks

# The corpus's PDFs, reports/ and docs/findings.md.
generated: .venv/installed-dev
	$(BIN)/python corpus/build_pdfs.py
	cp corpus/wifi-card.pdf auditor/review/desk/sample/
	$(BIN)/python scripts/regenerate.py

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/installed-dev: .venv/installed
	$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[dev]"
	touch $@
