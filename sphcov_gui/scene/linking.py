"""Keeps the two side-by-side 3D views facing the same way. One shows S³, and the other its image under inversion.

Both views are aimed at the same point of S³. Each view reports which tangent directions at that point its x, y and z
axes stand for. Inversion preserves angles, so these directions convert one camera's orientation into the other's.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from sphcov_gui.model.camera import Camera
from sphcov_gui.scene.figures.figure import Figure


def are_linked(one: Figure, other: Figure) -> bool:
    return one.look.linked and one.can_be_linked and other.can_be_linked


def following(leader: Figure, leading: Camera, follower: Figure, camera: Camera) -> Camera:
    """Return `camera`, turned to face the same way as the other view's camera, which is `leading`.

    This makes the view of S³ and the view of its image under inversion rotate together. `leader` is what the other view
    draws, and `follower` is what this view draws. The camera is unchanged if the two are not set to rotate together.
    """
    if not are_linked(leader, follower):
        return camera
    axes = leading.axes @ leader.tangent_axes(leading) @ follower.tangent_axes(camera).T
    # If only one of the cameras mirrors its figure, directions on the screen agree, and depth is reversed.
    axes[2] *= np.sign(np.linalg.det(axes) * np.linalg.det(camera.axes))
    return replace(camera, axes=axes)
