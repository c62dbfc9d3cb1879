#!/bin/sh
# Install whatever is missing, and nothing else. The Makefile runs this from the top of the project.
#
#   sh scripts/setup.sh python    .venv, from the locked versions
#   sh scripts/setup.sh picture   and the system libraries that draw with no display
#   sh scripts/setup.sh window    and Qt's, with a font
#   sh scripts/setup.sh screens   and what the tests need: Xvfb, Weston and the shader compiler glslang
#
# PYTHON names the interpreter from which to make .venv.
set -eu

goal=${1:?usage: setup.sh python|picture|window|screens}
lock=requirements-lock.txt
stamp=.venv/sphcov-setup

say() { printf 'set-up: %s\n' "$*" >&2; }
fail() { say "$@"; exit 2; }
have() { command -v "$1" >/dev/null 2>&1; }

missing='' packages=''
need() { missing="${missing:+$missing, }$1" packages="${packages:+$packages }$2"; }

install_needed() {
    [ -n "$packages" ] || return 0
    have apt-get || fail "missing: $missing. Install them and try again. Debian calls them: $packages"
    as_root=''
    if [ "$(id -u)" != 0 ]; then
        have sudo || fail "missing: $missing. As root, run: apt-get install $packages"
        as_root=sudo
    fi
    say "installing with ${as_root:+sudo }apt-get: $packages"
    # One unreachable source fails the update, though the others may have all that we need.
    $as_root apt-get update -qq || say "apt-get update failed; trying the lists at hand"
    # shellcheck disable=SC2086
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends $packages ||
        fail "could not install them. As root, run: apt-get install $packages"
    missing='' packages=''
}

recent() { "$1" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; }

find_python() {
    if [ -n "${PYTHON:-}" ]; then
        recent "$PYTHON" || fail "PYTHON is $PYTHON, which is not Python 3.11 or later"
        python=$PYTHON
        return
    fi
    for python in python3 python3.14 python3.13 python3.12 python3.11; do
        if recent "$python"; then return; fi
    done
    return 1
}

# A .venv holds its own absolute path, so one that was moved or copied is made again.
if recent .venv/bin/python && .venv/bin/python -c 'import pip' 2>/dev/null &&
    { [ ! -f "$stamp" ] || [ "$(head -n 1 "$stamp")" = "$(pwd -P)" ]; }; then
    python=.venv/bin/python
else
    if ! find_python && ! have python3; then
        need "Python 3.11 or later" "python3 python3-venv"
        install_needed
    fi
    find_python || fail "Python 3.11 or later is needed. Install one, and name it if need be: make PYTHON=/path/to/python"
    "$python" -c 'import ensurepip' 2>/dev/null ||
        need "Python's venv module" "$("$python" -c 'import sys; print("python%d.%d-venv" % sys.version_info[:2])')"
fi

if [ "$goal" != python ] && [ "$(uname)" = Linux ]; then
    libraries=$("$python" -c '
import sys
from sphcov_gui.cli.shared.display import missing_libraries
found = missing_libraries(window=sys.argv[1] != "picture")
if found:
    print(", ".join(found), " ".join(found.values()), sep=":")' "$goal")
    [ -z "$libraries" ] || need "${libraries%:*}" "${libraries#*:}"
    if [ "$goal" != picture ]; then
        { fc-list || find /usr/share/fonts -name '*.[ot]t[fc]'; } 2>/dev/null | grep -q . || need "a font" fonts-dejavu-core
    fi
    if [ "$goal" = screens ]; then
        { have Xvfb && have xvfb-run; } || need "Xvfb with xvfb-run" xvfb
        have xauth || need xauth xauth
        have weston || need Weston weston
        have glslangValidator || need glslang glslang-tools
    fi
fi
install_needed

if [ "$python" != .venv/bin/python ]; then
    say "making .venv with $("$python" --version)"
    "$python" -m venv --clear .venv
fi

wanted=$(pwd -P && cksum "$lock" pyproject.toml)
if [ "$(cat "$stamp" 2>/dev/null)" != "$wanted" ]; then
    say "installing the Python packages of $lock into .venv"
    pip() { .venv/bin/python -m pip install --disable-pip-version-check --no-deps "$@"; }
    pip --requirement "$lock" || fail "pip could not install $lock; its reason is above"
    pip --quiet --no-build-isolation --editable . || fail "pip could not install the project; its reason is above"
    # Python reads this file in the locale's encoding, so with an accent in the path it would not start under LC_ALL=C.
    for link in .venv/lib/python*/site-packages/*sphcov*.pth; do
        if [ -f "$link" ] && [ ! -L .venv ]; then echo ../../../.. >"$link"; fi
    done
    printf '%s\n' "$wanted" >"$stamp"
fi
