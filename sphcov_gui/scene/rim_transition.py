"""Animates the change from showing a sphere to showing one cap's rim, which is a sphere of one dimension less.

The window shows a sphere on the left, and its stereographic projection on the right, where each cap is a disc or a
ball. In the animation, one such disc or ball slides to the left, and its boundary takes the old sphere's place.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.model.camera import Camera
from sphcov_gui.scene.drawing.perspective import Perspective
from sphcov_gui.scene.drawing.picture import FRONT, Picture
from sphcov_gui.scene.drawing.solids import Rods
from sphcov_gui.scene.parts import insets
from sphcov_gui.scene.theme import faded
from sphcov_gui.scene.view import View

# Fractions of the animation: when the neighbouring balls have faded, when the rim has reached the left view, and how
# long a fade lasts.
_NEIGHBOURS_GONE, _ARRIVED, _FADE = 0.4, 0.88, 0.18


@dataclass(frozen=True, eq=False)
class RimTransition:
    left: View
    right: View
    right_before: Picture
    """A snapshot of the window's right pane, from just before an animated switch to viewing one cap's rim."""
    left_before: Picture | None
    """A snapshot of the window's left pane, which fades out as a cap's rim slides in to replace it.

    It is None if the pane had not yet been drawn.
    """
    pixel: Floats
    """The starting position of an animation that slides a cap from the window's right pane to its left pane.

    It is the centre of the cap's outline, in pixels from the middle of the right pane.
    """
    radius: float
    axes: Floats

    @classmethod
    def of(
        cls, left: View, right: View, right_before: Picture, left_before: Picture | None, center: Floats, radius: float
    ) -> RimTransition | None:
        """Create the animation that plays when the user chooses to view one cap's rim as a sphere of its own.

        `left` and `right` are the window's two views, and `left_before` and `right_before` are the last pictures that
        they showed. The right picture shows the cap, projected to a disc or ball with this `center` and `radius`. The
        animation slides that shape into the left view. Return None if the shape is off screen, tiny or huge.
        """
        seen = right_before.to_view_space(center)
        pixel, radius = (
            right_before.perspective.apply(seen)[:2],
            radius * right_before.scale * float(right_before.perspective.magnification(seen)),
        )
        if not 1 < radius < 3 * max(right_before.size) or not right_before.shows(pixel, -radius):
            return None
        # A rim of higher dimension was seen only in a slice, whose axes differ from those of the rim's own pictures.
        axes = right_before.camera.axes if left.figure.node.dimension <= 3 else left.goal.axes
        return cls(left, right, right_before, left_before, pixel, radius, axes)

    def picture(self, view: View, share: float) -> Picture:
        """Return one pane's frame of the animation that switches the display from a sphere to one cap's rim.

        The window has two panes. The left shows the sphere, and the right shows its stereographic projection, where
        each cap is a disc or ball. In the animation, the chosen cap's outline slides from the right pane into the left,
        and replaces the sphere. `view` is the pane to draw, and `share` is the animation's progress, from 0 to 1.
        """
        left, right = self.left, self.right
        between = np.array([(left.size[0] + right.size[0]) / 2, 0])
        half = min(left.size) / 2
        whole_share, share = share, min(share / _ARRIVED, 1)
        camera = replace(left.goal, axes=self.axes, span=half / self.radius).towards(left.goal, share)
        pixel, radius = (self.pixel + between) * (1 - share), half / camera.span
        # While the sphere is wholly inside one view, the other view's picture fades out or in.
        if view is left and self.left_before and pixel[0] - radius > left.size[0] / 2:
            return _faded_out(self.left_before, min(share / _FADE, 1))
        if view is right and pixel[0] + radius < left.size[0] / 2:
            return _faded_out(right.picture(), min((1 - whole_share) / _FADE, 1))
        if view is right:
            pixel = pixel - between

        center = -pixel @ camera.axes[:2] / radius
        picture = view.blank(Camera(center, camera.axes, min(view.size) / 2 / radius, camera.middle))
        picture.hides_labels, picture.interactive = True, False
        # The perspective changes gradually to a parallel projection.
        nearness = self.radius * self.right_before.perspective.inverse_distance * (1 - share)
        picture.perspective = Perspective(nearness / radius, np.append(pixel, 0))
        left.figure.draw(picture)
        if picture.globe and nearness:
            picture.globe = globe = picture.perspective.seen(picture.globe)
            shine = np.array([[1, 1, 1, 1 - share]])
            picture.solids.shading = Rods.beads(globe.center[None], np.array([globe.radius]), shine)
        if view is right:
            self._fade_right_view(picture, share)
        return picture

    def _fade_right_view(self, picture: Picture, share: float) -> None:
        plane, cut = self.right_before.plane, self.right_before.solids.cut
        if plane:
            picture.plane = replace(plane, origin=plane.origin - [0, 0, FRONT], opacity=0.99 * (1 - share))
        if cut and share < _NEIGHBOURS_GONE:
            picture.solids.cut = replace(cut, opacity=1 - share / _NEIGHBOURS_GONE)


def _faded_out(picture: Picture, opacity: float) -> Picture:
    picture = replace(picture, lines=list(picture.lines), labels=[], dots=[])
    insets.panel(picture, np.zeros(2), *picture.size, faded(picture.theme.paper, opacity))
    return picture
