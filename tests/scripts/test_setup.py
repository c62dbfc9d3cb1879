"""The set-up scripts, on a make-believe machine: PATH holds only stand-ins that log what they are asked."""

import shutil
import subprocess
import sys
import tomllib
from itertools import chain
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

PROJECT = Path(__file__).parents[2]
LOCK = "requirements-lock.txt"
INTEL_MAC = ("darwin", "x86_64")

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="shell scripts")

PYTHON = """
case "$*" in
*missing_libraries*) printf '%s' "${LIBRARIES:-}" ;;
*why_no_window*) [ -n "${DISPLAY:-}" ] ;;
*ensurepip*) [ -z "${NO_VENV:-}" ] ;;
*-venv*) echo python3.12-venv ;;
*version_info*) [ -z "${TOO_OLD:-}" ] ;;
-m*)
    echo "python $*" >>"$LOG"
    case "$*" in
    "-m venv"*) mkdir -p .venv/bin && cp "$0" .venv/bin/python ;;
    "-m pip"*) exit "${PIP_STATUS:-0}" ;;
    *verify*) exit "${VERIFY_STATUS:-1}" ;;
    esac ;;
esac
"""


class Machine:
    def __init__(self, folder):
        self.bin, self.project, self.log = folder / "bin", folder / "mes sphères", folder / "log"
        self.bin.mkdir()
        shutil.copytree(PROJECT / "scripts", self.project / "scripts")
        for name in (LOCK, "pyproject.toml"):
            shutil.copy(PROJECT / name, self.project)
        for tool in ("sh", "env", "cat", "cksum", "cp", "grep", "head", "mkdir"):
            (self.bin / tool).symlink_to(shutil.which(tool))
        self.add("python3", PYTHON)
        self.add("uname", "echo Linux")
        self.add("id", "echo 0")
        self.add("fc-list", "echo Sans")
        self.add("apt-get", 'echo "apt-get $*" >>"$LOG"')

    def add(self, name, body=""):
        (self.bin / name).write_text(f"#!/bin/sh\n{body}\n")
        (self.bin / name).chmod(0o755)

    def run(self, script, *words, **variables):
        """The exit status, what was said, and what was done."""
        self.log.write_text("")
        env = {"PATH": str(self.bin), "LOG": str(self.log), **variables}
        command = [self.bin / "sh", f"scripts/{script}.sh", *words]
        done = subprocess.run(command, cwd=self.project, env=env, capture_output=True, text=True, timeout=60)
        return done.returncode, done.stderr, self.log.read_text()


@pytest.fixture
def machine(tmp_path):
    return Machine(tmp_path)


def test_set_up_is_done_once_and_again_after_a_change(machine):
    status, _, done = machine.run("setup", "window")
    assert status == 0 and "-m venv" in done and LOCK in done and "apt-get" not in done
    assert machine.run("setup", "window") == (0, "", "")
    for name in (LOCK, "pyproject.toml"):
        with open(machine.project / name, "a") as file:
            file.write("# changed\n")
        _, _, done = machine.run("setup", "window")
        assert LOCK in done and "-m venv" not in done


def test_a_moved_project_gets_a_new_venv(machine):
    machine.run("setup", "python")
    machine.project = machine.project.rename(machine.project.with_name("elsewhere"))
    assert "-m venv" in machine.run("setup", "python")[2]


def test_a_failed_install_is_tried_again(machine):
    assert machine.run("setup", "python", PIP_STATUS="1")[0] == 2
    assert LOCK in machine.run("setup", "python")[2]


def test_all_that_is_missing_is_installed_at_once_and_announced(machine):
    machine.add("id", "echo 1000")
    machine.add("sudo", 'printf "sudo " >>"$LOG"; exec "$@"')
    machine.add("fc-list")
    status, said, done = machine.run("setup", "screens", LIBRARIES="libGL.so.1:libgl1", NO_VENV="1")
    packages = "python3.12-venv libgl1 fonts-dejavu-core xvfb xauth weston glslang-tools"
    assert status == 0 and packages in said
    update, install = done.splitlines()[:2]
    assert update.startswith("sudo apt-get update")
    assert install.startswith("sudo apt-get install") and install.endswith(packages)


def test_without_apt_or_sudo_what_is_missing_is_named(machine):
    machine.add("id", "echo 1000")
    status, said, done = machine.run("setup", "window", LIBRARIES="libGL.so.1:libgl1")
    assert (status, done) == (2, "") and "As root, run: apt-get install libgl1" in said
    (machine.bin / "apt-get").unlink()
    status, said, done = machine.run("setup", "screens", LIBRARIES="libGL.so.1:libgl1")
    assert (status, done) == (2, "") and "missing: libGL.so.1, Xvfb" in said


def test_an_old_python_is_refused(machine):
    status, said, done = machine.run("setup", "python", TOO_OLD="1")
    assert (status, done) == (2, "") and "3.11" in said


def test_run_opens_the_window_or_else_verifies_and_renders(machine):
    assert machine.run("run", DISPLAY="pretend")[2].endswith("python -m sphcov_gui\n")
    status, _, done = machine.run("run")
    assert status == 0 and [line.split()[3] for line in done.splitlines()] == ["verify", "render"]
    status, _, done = machine.run("run", VERIFY_STATUS="2")
    assert status != 0 and "render" not in done


def applying(lines, system, processor):
    machine = {"sys_platform": system, "platform_machine": processor}
    return [each for each in map(Requirement, lines) if not each.marker or each.marker.evaluate(machine)]


def pins_for(*machine):
    lines = [line for line in (PROJECT / LOCK).read_text().splitlines() if not line.startswith("#")]
    return {canonicalize_name(pin.name): str(pin.specifier) for pin in applying(lines, *machine)}


@pytest.mark.parametrize("machine", [("linux", "x86_64"), ("darwin", "arm64"), INTEL_MAC, ("win32", "AMD64")])
def test_the_lock_pins_all_that_the_project_asks_for(machine):
    pins = pins_for(*machine)
    assert all(pin.startswith("==") for pin in pins.values())
    settings = tomllib.loads((PROJECT / "pyproject.toml").read_text())
    project = settings["project"]
    groups = settings["build-system"]["requires"], project["dependencies"], *project["optional-dependencies"].values()
    for wanted in applying(chain(*groups), *machine):
        if wanted.name != project["name"]:
            pin = pins.get(canonicalize_name(wanted.name))
            assert pin and pin[2:] in wanted.specifier, f"run `make lock` for {wanted}"


def test_pip_is_kept_from_versions_that_cannot_work():
    dependencies = tomllib.loads((PROJECT / "pyproject.toml").read_text())["project"]["dependencies"]

    def allowed(name, version, *machine):
        return all(version in each.specifier for each in applying(dependencies, *machine) if each.name == name)

    assert allowed("numba", "0.62.1", *INTEL_MAC) and not allowed("numba", "0.63.0", *INTEL_MAC)
    assert allowed("numba", "0.63.0", "darwin", "arm64")
    assert allowed("matplotlib", "3.11.0", *INTEL_MAC) and not allowed("matplotlib", "3.10.8", *INTEL_MAC)
    assert allowed("vtk", "9.5.0", *INTEL_MAC) and not allowed("vtk", "9.4.2", *INTEL_MAC)
