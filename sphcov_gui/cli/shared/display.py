"""Checking, before Qt starts, that a window can be opened. Qt would abort the process if it could not open one.

This module uses only the standard library, because the installation script imports it before any package is installed.
"""

from __future__ import annotations

import ctypes
import importlib.util
import os
import sys
from pathlib import Path

# System libraries and their Debian packages, from `ldd` on Qt's xcb plugin. VTK loads OpenGL at run time.
_FOR_PICTURES = {
    "libEGL.so.1": "libegl1 libegl-mesa0 libgl1-mesa-dri",
    "libGL.so.1": "libgl1 libglx-mesa0",
}
_FOR_QT = {
    "libX11.so.6": "libx11-6",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libXcursor.so.1": "libxcursor1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libfreetype.so.6": "libfreetype6",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxcb.so.1": "libxcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-glx.so.0": "libxcb-glx0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render.so.0": "libxcb-render0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libzstd.so.1": "libzstd1",
}

_WITHOUT_OPENGL = ("offscreen", "minimal", "vnc", "linuxfb")
_INSTEAD = "With no window, `sphcov verify FILE` gives the verdict and `sphcov render FILE -o OUT.png` the picture."


def why_no_window() -> str | None:
    """Return a message that says why no window can be opened and what to do about it, or None if one can."""
    problem = _problem()
    return problem and f"{problem}\n{_INSTEAD}"


def missing_libraries(*, window: bool) -> dict[str, str]:
    """Return the system libraries that drawing needs and that are missing, each with its Debian packages.

    If `window` is true, the libraries for a Qt window are checked too. Otherwise only those for off-screen rendering
    are.
    """
    needed = _FOR_PICTURES | _FOR_QT if window else _FOR_PICTURES
    return {name: packages for name, packages in needed.items() if _load_error(name)}


def _problem() -> str | None:
    # The variable holds a list to try in turn, each with options: "wayland;xcb", "offscreen:size=800x600".
    asked = [each.split(":")[0].lower() for each in os.environ.get("QT_QPA_PLATFORM", "").split(";") if each]
    if asked and asked[0] in _WITHOUT_OPENGL:
        return f"QT_QPA_PLATFORM is {asked[0]}, which has no OpenGL to draw the views with. Unset it."
    spec = importlib.util.find_spec("PyQt6")
    if spec is None or not spec.submodule_search_locations:
        return "PyQt6 is not installed. Install it with: python -m pip install PyQt6"
    if sys.platform in ("darwin", "win32"):
        return None

    qt = Path(spec.submodule_search_locations[0], "Qt6")
    wayland = not asked or any(name.startswith("wayland") for name in asked)
    if wayland and _wayland_is_there():
        return _library_problem(qt / "lib" / "libQt6Gui.so.6")
    if not asked or "xcb" in asked:
        if not os.environ.get("DISPLAY"):
            return "there is no display to open a window on. Start sphcov from a desktop, or log in with `ssh -X`."
        return _library_problem(qt / "plugins" / "platforms" / "libqxcb.so") or _x_server_problem()
    if wayland:
        return f"QT_QPA_PLATFORM is {asked[0]}, but there is no Wayland display. Unset it."
    plugins = [path.name for path in qt.glob("plugins/platforms/*")]
    if plugins and not any(f"libq{name}.so" in plugins for name in asked):
        return f"QT_QPA_PLATFORM is {asked[0]}, which this Qt does not have. Unset it."
    return None


def _wayland_is_there() -> bool:
    socket = Path(os.environ.get("XDG_RUNTIME_DIR", ""), os.environ.get("WAYLAND_DISPLAY") or "wayland-0")
    named = os.environ.get("WAYLAND_DISPLAY") or os.environ.get("XDG_SESSION_TYPE") == "wayland"
    asked = "wayland" in os.environ.get("QT_QPA_PLATFORM", "")
    return "WAYLAND_SOCKET" in os.environ or (bool(named or asked) and os.path.exists(socket))


def _library_problem(part_of_qt: Path) -> str | None:
    """Try to load one of Qt's shared libraries. Return a message about what is missing, or None on success.

    Also returns None if there is no file at this path, as happens when Qt was not installed by pip.
    """
    error = part_of_qt.exists() and _load_error(str(part_of_qt))
    if not error:
        return None
    missing = missing_libraries(window=True)
    if not missing:
        return f"Qt cannot be loaded: {error}. Install the library that it names, or reinstall PyQt6."
    return (
        f"Qt needs system libraries that are missing: {', '.join(missing)}.\n"
        f"On Debian or Ubuntu: sudo apt-get install {' '.join(missing.values())}"
    )


def _x_server_problem() -> str | None:
    if _load_error("libxcb.so.1"):
        return None
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    # The connection is left open: an X server restarts when its last client leaves, and might refuse Qt meanwhile.
    if not xcb.xcb_connection_has_error(ctypes.c_void_p(xcb.xcb_connect(None, None))):
        return None
    return (
        f"DISPLAY is {os.environ['DISPLAY']}, but no X server there answers or lets this user in. "
        "Start sphcov from a desktop, or log in again with `ssh -X`."
    )


def _load_error(library: str) -> str | None:
    try:
        ctypes.CDLL(library)
    except OSError as error:
        return str(error)
    return None
