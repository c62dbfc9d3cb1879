"""Keeps two side-by-side 3D views facing the same way, so that rotating one also rotates the other.

The views show the same part of S³, mapped to 3-space in two different ways. Each view reports which tangent directions
of S³ its x, y and z axes stand for. These directions convert one camera's orientation into the other's.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from sphcov_gui.model.camera import Camera
from sphcov_gui.scene.figures.figure import Figure


def are_linked(one: Figure, other: Figure) -> bool:
    return one.look.linked and one.can_be_linked and other.can_be_linked


def following(leader: Figure, leading: Camera, follower: Figure, camera: Camera) -> Camera:
    """Turn one 3D view's camera to face the same way as another view's camera, so that the views rotate together.

    `leader` draws the view to copy, and `leading` is its camera. `follower` draws the view to turn, and `camera` is its
    camera. Return the turned camera, or `camera` itself if the views are not set to rotate together.
    """
    if not are_linked(leader, follower):
        return camera
    # Inversion preserves angles, so near one point it is a similarity, and takes one set of axes to another.
    axes = leading.axes @ leader.tangent_axes(leading) @ follower.tangent_axes(camera).T
    # If only one of the cameras mirrors its figure, directions on the screen agree, and depth is reversed.
    axes[2] *= np.sign(np.linalg.det(axes) * np.linalg.det(camera.axes))
    return replace(camera, axes=axes)
