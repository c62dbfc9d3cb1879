"""A snapshot of how the caps are displayed, including the selection, the display settings and the cameras.

`Session.view_state` takes a snapshot, and `Session.restore` applies one. Project files store it under the key "scene".
"""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from typing import Any

from sphcov_gui.engine.constellation import Floats, Ints
from sphcov_gui.model.board.board import Board
from sphcov_gui.model.camera import Camera
from sphcov_gui.model.look import Look
from sphcov_gui.model.walk.steps import Step

Cameras = tuple[Camera, Camera]

# The first three are the user's own preferences. The others are temporary aids to teaching.
_NOT_SAVED = ("dark", "large", "animate", "verdict", "axes", "proof", "beside")
LOOK_FIELDS = tuple(each for each in fields(Look) if each.name not in _NOT_SAVED)
"""The display settings that are saved with the caps, as dataclass fields. A new setting is included by default."""


@dataclass(frozen=True, eq=False)
class ViewState:
    pole: Floats | None = None
    """The point of the sphere from which it is stereographically projected for drawing. None lets the program choose.
    """
    step: Step = field(default_factory=Step)
    guided: bool = False
    selected: int | None = None
    hole: Floats | None = None
    """A point in or near the hole (uncovered area) that the user has selected.

    None selects the hole that reaches farthest from the caps.
    """
    close_up: bool = False
    probe: Floats | None = None
    look: dict[str, Any] = field(default_factory=dict)
    """The saved display settings, by name. Restoring them leaves any setting that is not named here unchanged."""
    colors: Ints | None = None
    """Each cap's index in the theme's list of colours, or None to choose colours when the caps are drawn."""
    board: Board | None = None
    """The shapes that the user has drawn in order to see them inverted in a circle, or None if that tool is unused."""
    cameras: Cameras | None = None
    """The saved cameras of the window's two side-by-side views, left first, or None if they were not saved."""
