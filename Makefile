# Every target does its own set-up. Paths are relative, so the project may lie in any folder.

PY := .venv/bin/python
LOCK := requirements-lock.txt
UV ?= uv

# Real windows on a virtual screen, even from a Wayland desktop. Other systems use their own screen.
ifeq ($(shell uname),Linux)
SCREEN := env -u WAYLAND_DISPLAY QT_QPA_PLATFORM=xcb xvfb-run -a -s "-screen 0 2800x1600x24 -noreset"
endif

.PHONY: run test bench pictures lock setup

# The window; with no display, an example's verdict and picture.
run:
	@sh scripts/run.sh

test: setup
	$(PY) -m ruff check
	$(PY) -m ruff format --check
	$(PY) -m mypy
	.venv/bin/lint-imports
	$(PY) -m pytest -n 2

# All of them run, even after one has missed a target. CGAL is a peer that has wheels for only some machines.
bench: setup
	-$(PY) -m pip install --quiet --disable-pip-version-check --no-deps --only-binary :all: cgal==6.0.1.post202410241521
	@status=0; for name in engine holes repairs rotations recursion reading window million; do \
		$(SCREEN) $(PY) -m tests.benchmarks.$$name || status=1; \
	done; exit $$status

# The pictures of the README, the manual and the gallery of examples.
pictures: setup
	$(PY) -m scripts.thumbnails
	$(SCREEN) $(PY) -m scripts.pictures

setup:
	@sh scripts/setup.sh screens

# After a change to the dependencies. Pins that still fit are kept; delete the file first to move them all.
# The build tools are locked too, so that set-up fetches nothing unpinned.
lock:
	@command -v "$(UV)" >/dev/null || { echo "make lock needs uv: pip install uv, or make lock UV=/path/to/uv" >&2; exit 2; }
	printf 'hatchling\neditables\n' | "$(UV)" pip compile pyproject.toml - --all-extras --universal \
		--python-version 3.11 --no-annotate --custom-compile-command "make lock" --quiet -o $(LOCK)
