"""The light and dark colour themes.

Red is reserved for points that no cap covers. If only a region of the sphere has to be covered, the rest is grey.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.model.look import Look


def rgba(code: str, alpha: float = 1.0) -> Floats:
    """Return the RGBA channels (4,), from 0 to 1, of a colour code such as '#0a6fc2'."""
    return np.array([*(channel / 255 for channel in bytes.fromhex(code[1:])), alpha])


def faded(color: Floats, alpha: float) -> Floats:
    """Return the colours (..., 4) with their opacity multiplied by `alpha`."""
    result = color.copy()
    result[..., 3] *= alpha
    return result


def mixed(start: Floats, end: Floats, share: float) -> Floats:
    """Return the colour interpolated linearly between `start`, at `share` 0, and `end`, at 1."""
    return start + share * (end - start)


def css(color: Floats) -> str:
    """Return a colour's hexadecimal code, such as '#0a6fc2'. The opacity is dropped."""
    return "#" + bytes(round(255 * channel) for channel in color[:3]).hex()


@dataclass(frozen=True, eq=False)
class Theme:
    paper: Floats
    ink: Floats
    ground: Floats
    """The base colour of the covered parts of the sphere, over which the caps' colours are painted."""
    hole: Floats
    good: Floats
    outside: Floats
    """The colour for the rest of the sphere, when the user asks for only a region of it to be covered."""
    edge: Floats
    """The colour of the outline around the region of the sphere that the user wants covered."""
    caps: Floats
    """The palette (12, 4) of RGBA colours that caps can have."""


def _palette(codes: str) -> Floats:
    return np.array([rgba(code) for code in codes.split()])


# The palettes vary along the blue-yellow axis and in lightness, both of which colour-blind viewers can see.
LIGHT = Theme(
    paper=rgba("#ffffff"),
    ink=rgba("#1c2430"),
    ground=rgba("#fbfbf8"),
    hole=rgba("#e0142c"),
    good=rgba("#0b6b57"),
    outside=rgba("#d3d5d8"),
    edge=rgba("#565b63"),
    caps=_palette("#0a6fc2 #d98a00 #00997a #7a4fd0 #7f9416 #27b0e6 #8c6a3a #2f3f9e #3d8b37 #b56fd0 #00707f #d2bb00"),
)
DARK = Theme(
    paper=rgba("#14181f"),
    ink=rgba("#eef1f5"),
    ground=rgba("#262c36"),
    hole=rgba("#ff3b4e"),
    good=rgba("#5fd6b4"),
    outside=rgba("#47494d"),
    edge=rgba("#b4b8be"),
    caps=_palette("#4aa3f5 #f0ac3c #2fc9a3 #a88bfa #a9c244 #74d6fa #c7a273 #7f8ff5 #72c56a #dca4ee #2ba3b5 #eee25a"),
)

RAMP = _palette("#fde725 #35b779 #31688e #440154")
"""Four stops of the viridis colour scale, for colouring points by how far they lie inside a cap.

The first stop is for a point on the cap's rim, and the last is for the centre of the largest cap.
"""

# Matrices on linear RGB that simulate normal vision, protanopia and deuteranopia (Machado, Oliveira and Fernandes,
# 2009).
_VISIONS = np.array(
    [
        [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
        [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
        [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    ]
)
_GAMMA = 2.2


def least_differences(palette: Floats) -> Floats:
    """Return the RGB distance between each pair of colours in a palette, as a matrix (k, k).

    Each distance is the smallest that a viewer with normal vision, protanopia or deuteranopia sees.
    """
    seen = np.clip(palette[:, :3] ** _GAMMA @ _VISIONS.transpose(0, 2, 1), 0, 1) ** (1 / _GAMMA)
    return np.linalg.norm(seen[:, :, None] - seen[:, None], axis=-1).min(axis=0)


def theme_for(look: Look) -> Theme:
    return DARK if look.dark else LIGHT
