# The first Python 3.11 or later on PATH. Name another with: make run PYTHON=/path/to/python
PYTHON ?= $(shell for p in python3 python3.13 python3.12 python3.11; do \
	$$p -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && { echo $$p; break; }; done)
HOST ?= 127.0.0.1
PORT ?= 8050
BIN := .venv/bin
PIP := $(BIN)/python -m pip --disable-pip-version-check --quiet install --no-compile
# pip would do this on one core, and for the libraries' own tests too. Files for other Pythons may fail.
COMPILE := $(BIN)/python -m compileall -qq -j0 -x '/tests?/' .venv/lib || true
PYTEST := OPENBLAS_NUM_THREADS=1 $(BIN)/pytest --numprocesses 2 --dist loadfile

.PHONY: run check test tools kernels lint benchmarks detection image-check lock

run: .venv/installed
	$(BIN)/anemoscope serve --host $(HOST) --port $(PORT)

check: .venv/installed-test
	$(MAKE) --no-print-directory -j2 lint kernels
	$(PYTEST) -m "not slow"

test: .venv/installed-test
	$(MAKE) --no-print-directory -j3 lint kernels tools
	$(PYTEST)

tools:
	.ci/install-tools

# Once here, rather than in each of the processes that the tests start.
kernels: .venv/installed
	$(BIN)/python -m compileall -q analytics cli components pages workspace
	$(BIN)/python -c "from workspace.server.kernels import compile_kernels; compile_kernels()"

lint: .venv/installed-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmarks: .venv/installed-benchmarks
	$(BIN)/python -m benchmarks

detection: .venv/installed-benchmarks
	$(BIN)/python -m benchmarks.rooftop
	$(BIN)/python -m benchmarks.icing
	$(BIN)/python -m benchmarks.detection
	$(BIN)/python -m benchmarks.injection
	$(BIN)/python -m benchmarks.causes.baseline

image-check:
	docker/check-image

lock: .venv/installed
	$(PIP) uv
	$(BIN)/uv pip compile pyproject.toml --quiet --universal --python-version 3.11 --no-header --no-annotate -o requirements.txt
	$(BIN)/uv pip compile pyproject.toml --quiet --universal --python-version 3.11 --no-header --no-annotate \
		--all-extras -c requirements.txt -o requirements-dev.txt

.venv/installed: pyproject.toml requirements.txt
	@test -n "$(PYTHON)" || { echo "Anemoscope needs Python 3.11 or later. Install it, or set PYTHON."; exit 1; }
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(PIP) -c requirements.txt -e .
	$(COMPILE)
	touch $@

.venv/installed-%: .venv/installed requirements-dev.txt
	$(PIP) -c requirements-dev.txt -e '.[$*]'
	$(COMPILE)
	touch $@
