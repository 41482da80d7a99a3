# Each target sets up what it needs in .venv. Pass flags with ARGS, as in: make run ARGS="--port 8600"
PYTHON ?= $(shell for python in python3 python3.13 python3.12 python3.11 python; do \
	$$python -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$python && break; done)
BOOTSTRAP = $(or $(PYTHON),$(error Binsight needs Python 3.11 or later. Install it, or name it: make PYTHON=/path/to/python)) scripts/bootstrap.py

.PHONY: run share test test-all lint

run test test-all lint:
	$(BOOTSTRAP) $@ $(ARGS)

share:
	$(BOOTSTRAP) run --share $(ARGS)
