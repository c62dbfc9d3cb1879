"""Keeps the two views of S³ facing the same way.

Inversion preserves angles, so locally it is a similarity. Each figure reports which tangent directions of S³ its
three axes represent at the point in focus. Mapping one camera's axes through those directions gives the other's.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from sphcov_gui.model.camera import Camera
from sphcov_gui.scene.figures.figure import Figure


def are_linked(one: Figure, other: Figure) -> bool:
    return one.look.linked and one.can_be_linked and other.can_be_linked


def following(leader: Figure, leading: Camera, follower: Figure, camera: Camera) -> Camera:
    """Return the `camera` of the figure `follower`, turned to face as the camera `leading` of the figure `leader` does.

    This makes the two views of S³ turn together. The camera is unchanged if the figures are not linked in that way.
    """
    if not are_linked(leader, follower):
        return camera
    axes = leading.axes @ leader.tangent_axes(leading) @ follower.tangent_axes(camera).T
    # If only one of the cameras mirrors its figure, directions on the screen agree, and depth is reversed.
    axes[2] *= np.sign(np.linalg.det(axes) * np.linalg.det(camera.axes))
    return replace(camera, axes=axes)
