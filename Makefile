# Each target sets up what it needs in .venv. Pass flags with ARGS, as in: make run ARGS="--port 8600"
PYTHON ?= $(shell for python in python3 python3.13 python3.12 python3.11 python; do \
	$$python -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$python && break; done)
BIN := .venv/bin

.PHONY: run share test lint

run: .venv/requirements.done
	$(BIN)/python app.py $(ARGS)

share: .venv/requirements.done
	$(BIN)/python app.py --share $(ARGS)

test: .venv/requirements-test.done
	$(BIN)/python -m pytest $(ARGS)

lint: .venv/requirements-test.done
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

$(BIN)/pip:
	$(if $(PYTHON),,$(error Binsight needs Python 3.11 or later. Install it, or name it: make PYTHON=/path/to/python))
	$(PYTHON) -m venv .venv

.venv/%.done: %.txt requirements.txt | $(BIN)/pip
	$(BIN)/python -m pip install --disable-pip-version-check -r $<
	touch $@
