"""Colours. Red is kept for what is uncovered, and nothing else uses it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.model.look import Look


def rgba(code: str, alpha: float = 1.0) -> Floats:
    return np.array([*(channel / 255 for channel in bytes.fromhex(code[1:])), alpha])


def faded(color: Floats, alpha: float) -> Floats:
    result = color.copy()
    result[..., 3] *= alpha
    return result


def css(color: Floats) -> str:
    return "#" + bytes(round(255 * channel) for channel in color[:3]).hex()


@dataclass(frozen=True, eq=False)
class Theme:
    paper: Floats
    ink: Floats
    ground: Floats
    """A covered surface, before the caps tint it."""
    hole: Floats
    good: Floats
    caps: Floats
    """(12, 4), taken in turn by the caps' numbers."""

    def of(self, numbers: ArrayLike) -> Floats:
        return self.caps[np.asarray(numbers, dtype=int) % len(self.caps)].copy()


def _theme(paper: str, ink: str, ground: str, hole: str, good: str, caps: str) -> Theme:
    colors = np.array([rgba(code) for code in caps.split()])
    return Theme(rgba(paper), rgba(ink), rgba(ground), rgba(hole), rgba(good), colors)


# Cap colours alternate along the blue-yellow axis and in lightness, which colour-blind viewers keep.
LIGHT = _theme(
    "#ffffff", "#1c2430", "#fbfbf8", "#e0142c", "#0b6b57",
    "#0a6fc2 #d98a00 #00997a #7a4fd0 #7f9416 #27b0e6 #8c6a3a #2f3f9e #3d8b37 #a66fc9 #5f7387 #d2bb00",
)  # fmt: skip
DARK = _theme(
    "#14181f", "#eef1f5", "#262c36", "#ff3b4e", "#5fd6b4",
    "#4aa3f5 #f0ac3c #2fc9a3 #a88bfa #a9c244 #74d6fa #c7a273 #7f8ff5 #72c56a #d0a4ee #a3b4c6 #eee25a",
)  # fmt: skip

# Clearance, from the rim (first) to the deepest inside a cap (last): four stops of viridis.
RAMP = np.array([rgba(code) for code in ("#fde725", "#35b779", "#31688e", "#440154")])


def theme_for(look: Look) -> Theme:
    return DARK if look.dark else LIGHT
