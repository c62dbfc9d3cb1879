"""Checks that OpenGL works on this computer, and chooses its backend. Without this check, VTK would crash."""

from __future__ import annotations

import ctypes
import os
import re
import sys
from typing import Any

NEEDED = (3, 2)

_OSMESA_NAMES = ("libOSMesa.so.8", "libOSMesa.so.6", "libOSMesa.so", "libOSMesa.dylib", "osmesa.dll")
_REMEDIES = {
    "win32": "Install the graphics driver from the maker of the card. Remote desktops and virtual machines "
    "may need 3D acceleration turned on, or Mesa's software driver.",
    "darwin": "Every Mac since 2011 has it, but a virtual machine or a remote login may not: use the Mac's own screen.",
    "linux": "Update the graphics driver, or install Mesa's and set LIBGL_ALWAYS_SOFTWARE=1.\n"
    "On Debian or Ubuntu: sudo apt-get install libgl1-mesa-dri libglx-mesa0 libegl-mesa0",
}


class NoOpenGL(ValueError):
    """Raised when OpenGL is missing or too old. The message tells the user what to do about it."""

    def __init__(self) -> None:
        super().__init__(
            f"OpenGL {NEEDED[0]}.{NEEDED[1]} is missing, and the views cannot be drawn without it.\n"
            f"{_REMEDIES.get(sys.platform, _REMEDIES['linux'])}\n"
            "`sphcov verify FILE` gives the verdict without OpenGL."
        )


def can_draw(window: Any) -> bool:
    """Return whether this VTK render window gets a recent enough version of OpenGL."""
    # VTK's last resort is OSMesa, which it claims to support even where that is not installed.
    if window.IsA("vtkOSOpenGLRenderWindow") and not any(_load(name) for name in _OSMESA_NAMES):
        return False
    if not window.SupportsOpenGL():
        return False
    window.Initialize()
    version = re.search(r"OpenGL version string:\s*(\d+)\.(\d+)", window.ReportCapabilities())
    return version is not None and (int(version[1]), int(version[2])) >= NEEDED


def follow_current_context() -> None:
    """Make VTK's off-screen windows use EGL if the current OpenGL context uses EGL, as Qt's does on Wayland.

    VTK would choose GLX wherever DISPLAY is set. Mixing GLX and EGL in one thread ends the process with BadAccess.
    """
    egl = _load("libEGL.so.1") if sys.platform == "linux" else None
    if egl is not None:
        egl.eglGetCurrentContext.restype = ctypes.c_void_p
        if egl.eglGetCurrentContext():
            os.environ["VTK_DEFAULT_OPENGL_WINDOW"] = "vtkEGLRenderWindow"


def _load(library: str) -> ctypes.CDLL | None:
    try:
        return ctypes.CDLL(library)
    except OSError:
        return None
