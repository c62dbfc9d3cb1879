"""Every ```sh and ```python block of the README and the manual runs as it says, and agrees with the program."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from scripts.pictures import SHOTS
from sphcov_gui.model.storage.project import LOOK_FIELDS
from tests import reference

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(sh|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"(?:^|[;&|]) *(sphcov|python3)\b")
STATED = re.compile(r"(.*?) +# .*\bexits with (\d)\b.*")

# This test is itself run by make, so make and pip only rehearse.
SHIMS = """
expect() { [ "$1" = "$2" ] || { echo "line $3 exited with $1, not $2" >&2; exit 1; }; }
sphcov() { "$PYTHON" -c "$ONCE" "$@"; }
python3() { "$PYTHON" "$@"; }
make() { command make --dry-run -C "$ROOT" "$@"; }
pip() { (cd "$ROOT" && "$PYTHON" -m pip "$@" --dry-run --no-deps --no-build-isolation); }
"""
# The real program, but a window closes once it has a verdict.
ONCE = """
import sys
from sphcov_gui import cli
if not set(sys.argv[1:2]) & set(cli._COMMANDS):
    from PyQt6.QtCore import QTimer
    from sphcov_gui.ui.window import Window
    refresh = Window._refresh
    def watched(window, change):
        refresh(window, change)
        if window.session.analysis.verdict:
            QTimer.singleShot(0, window.close)
    Window._refresh = watched
sys.exit(cli.main())
"""


def with_status_checks(code):
    """The shell code, with a test of each stated exit status. Only commands that prepare a run may state none."""
    lines = []
    for number, line in enumerate(code.splitlines(), 1):
        stated = STATED.fullmatch(line)
        assert stated or not COMMAND.search(line), f"add '# exits with N' to: {line}"
        lines.append(f"status=0; {stated[1]} || status=$?; expect $status {stated[2]} {number}" if stated else line)
    return "\n".join(lines)


def run_shell(code, folder):
    env = os.environ | {"PYTHON": sys.executable, "ONCE": ONCE, "ROOT": str(ROOT)}
    env |= dict.fromkeys(("XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"), str(folder))
    script = SHIMS + with_status_checks(code)
    run = subprocess.run(["sh", "-ec", script], env=env, capture_output=True, text=True, timeout=200)
    assert run.returncode == 0, code + run.stderr
    assert "Traceback" not in run.stderr, code + run.stderr


@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(page.read_text("utf-8"))], ids=lambda p: p.name
)
def test_the_snippets_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "assets", tmp_path / "assets")
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, code in BLOCK.findall(page.read_text("utf-8")):
        if language == "python":
            exec(compile(code, page.name, "exec"), names)
        else:
            run_shell(code, tmp_path)


@pytest.mark.parametrize(
    ("code", "complaint"),
    [
        ("python3 -c 'exit(1)'  # exits with 0", "exited with 1, not 0"),
        ("python3 -c 'exit(0)'  # exits with 1\ntrue", "exited with 0, not 1"),
        ("sphcov verify caps.csv", "add '# exits with N'"),
        ("true && sphcov verify caps.csv  # a comment", "add '# exits with N'"),
    ],
)
def test_a_wrong_or_missing_exit_status_fails(code, complaint, tmp_path):
    with pytest.raises(AssertionError, match=complaint):
        run_shell(code, tmp_path)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_no_command_is_in_a_block_that_is_not_run(page):
    for language, code in re.findall(r"(?ms)^```(\w*)\n(.*?)^```", page.read_text("utf-8")):
        assert language == "sh" or not re.search(r"(?m)^sphcov ", code), code


def test_the_glossary_is_the_windows():
    assert reference.GLOSSARY_PAGE.read_text("utf-8") == reference.glossary(), "run `python -m tests.reference`"


def test_the_project_format_names_every_saved_setting():
    row = re.search(r"(?m)^\| `look` \|(.*)", (ROOT / "docs/projects.md").read_text("utf-8"))[1]
    assert set(re.findall(r"`(\w+)`", row)) == {field.name for field in LOOK_FIELDS}


def test_the_script_makes_just_the_pictures_that_are_shown():
    shown = {name for page in PAGES for name in re.findall(r"assets/pictures/([\w.]+)", page.read_text("utf-8"))}
    assert shown == {"walk.gif", *(f"{name}.png" for name in SHOTS)}
    assert shown == {file.name for file in (ROOT / "assets/pictures").glob("[!.]*")}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    text = page.read_text("utf-8")
    for target, _, anchor in (link.partition("#") for link in re.findall(r"\]\((?!http)([^)\s]+)\)", text)):
        file = page.parent / target if target else page
        assert file.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", file.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings]
    assert page.name == "README.md" or f"docs/{page.name}" in (ROOT / "README.md").read_text("utf-8")
