"""See whether spherical caps cover a sphere, and why.

`show` opens the window, `plot` makes a picture and `meshes` gives PyVista data. `read` reads caps from a file. A
`Constellation` is a set of caps, and `verify` decides whether they cover. Each name is imported on first use, so Qt and
VTK are loaded only when a picture is asked for.
"""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sphcov_gui.api import Plot, Viewer, meshes, plot, show
    from sphcov_gui.engine import Constellation, verify
    from sphcov_gui.formats import read

__all__ = ["Constellation", "Plot", "Viewer", "meshes", "plot", "read", "show", "verify"]

_HOMES = {"Constellation": "engine", "verify": "engine", "read": "formats"}


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES.get(name, 'api')}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
