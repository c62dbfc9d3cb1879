"""The state of the views: the pole, the step, the selection, the look and the cameras.

`Session.view_state` returns it and `Session.restore` sets it. Projects store it under the key "scene".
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

# The theme, large type and animations belong to the person and the room. The others are aids to teaching.
_NOT_SAVED = ("dark", "large", "animate", "verdict", "axes", "proof", "beside")
LOOK_FIELDS = tuple(each for each in fields(Look) if each.name not in _NOT_SAVED)
"""The fields of `Look` that a view state holds. One that is added to `Look` is copied and saved with no more code."""


@dataclass(frozen=True, eq=False)
class ViewState:
    pole: Floats | None = None
    """The pole of the top-level inversion, or None to let the session choose it."""
    step: Step = field(default_factory=Step)
    guided: bool = False
    selected: int | None = None
    hole: Floats | None = None
    """The deepest point of the chosen hole or weak spot. None chooses the deepest."""
    close_up: bool = False
    probe: Floats | None = None
    look: dict[str, Any] = field(default_factory=dict)
    """The values of fields of `Look`, by name. Fields that are left out keep their values."""
    colors: Ints | None = None
    """Each cap's index in the list of colours, or None to choose colours when the caps are drawn."""
    board: Board | None = None
    """The inversion board. None if it is hidden and has never been changed."""
    cameras: Cameras | None = None
    """The left and right cameras. The views own them, so the session only passes them on."""
