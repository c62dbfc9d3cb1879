"""Camera helpers for drawing all of S³ inside a 3D ball, as a world map draws the Earth inside a disc.

They choose the point of S³ at the ball's centre, the magnification there, and the viewing direction.
"""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache

import numpy as np

from sphcov_gui.engine.constellation import RESOLUTION, Floats
from sphcov_gui.engine.pictures.s3.ball import BallMap, good_middle, tangents
from sphcov_gui.engine.region import Piece
from sphcov_gui.model.camera import Camera
from sphcov_gui.model.walk.level import Level
from sphcov_gui.scene.figures.s3.perspective import default_axes, image_axes

FULL_SPAN = 1.07
"""The half-width of a view that shows the whole unit ball. It exceeds 1 because perspective enlarges the ball a little.
"""
_CAPS_WITHOUT_ENLARGEMENT = 24


def enlargement_for(level: Level) -> float:
    """Return how much to magnify the middle of a 3D map of S³, so that the caps there can be told apart.

    `level` holds the caps. The factor is greater if there are many, or if only a small region must be covered.
    """
    crowding = len(level.node.caps) / _CAPS_WITHOUT_ENLARGEMENT
    for_caps = max(min(crowding ** (1 / 3), 1.2 * crowding ** (1 / 5)), 1)
    piece = _small_piece(level)
    return max(for_caps, 1 / np.tan(piece.reach / 2)) if piece else for_caps


def _small_piece(level: Level) -> Piece | None:
    """Return the region of S³ that must be covered, if it is convex and smaller than a hemisphere. Otherwise None."""
    region = level.tree.document.drawn_region
    if region is None or level.node.path or len(region.convex) != 1:
        return None
    return region.convex[0] if RESOLUTION < region.convex[0].reach < np.pi / 2 else None


def rotated_on_s3(camera: Camera, turn: Floats) -> Camera:
    """Return `camera` moved over S³ by the 4×4 rotation matrix `turn`.

    The camera views a 3D map of S³, and stores the point of S³ on which that map is centred. That point and the
    camera's axes are rotated together.
    """
    assert camera.middle is not None
    middle = turn @ camera.middle
    middle /= np.linalg.norm(middle)
    return replace(camera, middle=middle, axes=camera.axes @ tangents(camera.middle) @ turn.T @ tangents(middle).T)


@lru_cache(maxsize=1)
def home_camera(level: Level) -> Camera:
    """Return the default camera for a picture that squeezes all of S³ into a 3D ball.

    The picture works like a map that shows the whole Earth in a disc, and the camera stores which point of S³ goes in
    the middle. If only a small region must be covered, the middle of that region is used. Otherwise a point near the
    selected uncovered area is used. `level` holds the caps and the user's selection.
    """
    piece = _small_piece(level)
    ball = BallMap(piece.middle if piece else good_middle(level.node.caps, level.focus), enlargement_for(level))
    # Face the same way as the stereographic projection, which is drawn alongside.
    axes = default_axes(level) @ image_axes(level) @ ball.axes_at(level.pivot).T
    return Camera(np.zeros(3), axes, FULL_SPAN, ball.middle)
