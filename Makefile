# Each target sets up .venv first, so a fresh machine needs only Python 3.11 and make.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test test-all test-oldest check-full mutants lint bench docs curves

run: .venv/installed
	$(BIN)/codegain check
	$(BIN)/codegain table dorsch-miller-1970/table-1
	$(BIN)/codegain budget mars-express

test: .venv/installed-dev
	$(BIN)/pytest -q -n auto --dist loadfile -m "not slow"

test-all: .venv/installed-dev
	$(BIN)/pytest -q
	$(BIN)/codegain check --full

check-full: .venv/installed
	$(BIN)/codegain check --full

# Plant only some faults with, for example: make mutants ONLY="viterbi fano"
mutants: .venv/installed
	$(BIN)/python scripts/mutants.py $(ONLY)

# Every dependency at its lower bound, and the kernels built for a generic processor.
test-oldest:
	$(PYTHON) -m venv build/oldest
	build/oldest/bin/python -m pip install --quiet --editable ".[dev]" \
		$$(sed -n 's/^ *"\(.*\)>=\(.*\)",$$/\1==\2/p' pyproject.toml) "distributed==2024.8"
	NUMBA_CPU_NAME=generic build/oldest/bin/pytest -q -n auto --dist loadfile -m "not slow"

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Make only some rows with, for example: make bench ONLY="convolutional algebraic"
bench: .venv/installed-bench
	-sh benchmarks/install-peers.sh
	$(BIN)/python benchmarks/run.py $(ONLY)

# Simulates the stored turbo and LDPC curves again, which takes about two hours of one core.
# Renew only some with, for example: make curves ONLY="ccsds-ldpc:7136"
curves: .venv/installed
	$(BIN)/python scripts/simulated_curves.py $(ONLY)

# Rewrites the generated pages. The tests fail while one of them is stale.
docs: .venv/installed
	$(BIN)/codegain check --errata docs/errata.md
	$(BIN)/python scripts/quantities_page.py > docs/quantities.md
	$(BIN)/python scripts/accuracy_page.py > docs/accuracy.md
	$(BIN)/codegain ber uncoded mariner9 rs:255,223 conv:171,133 --ebn0 2:10:0.25 \
		--plot docs/error-rates.svg --output /dev/null
	$(BIN)/codegain passes cubesat --case x-band --start 2026-03-01 --every 5s \
		--plot docs/pass.svg --title "A CubeSat at X band: the highest pass of the day" --output /dev/null

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@
