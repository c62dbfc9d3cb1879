"""Animates the step into a rim: its disc or ball leaves the right view and becomes the left view's sphere."""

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

# Fractions of the animation: when the neighbouring balls have faded, when the rim has arrived, and how long a fade
# lasts.
_NEIGHBOURS_GONE, _ARRIVED, _FADE = 0.4, 0.88, 0.18


@dataclass(frozen=True, eq=False)
class RimTransition:
    left: View
    right: View
    right_before: Picture
    """The right view's picture before the animation."""
    left_before: Picture | None
    """The left view's picture before the animation."""
    pixel: Floats
    """The rim's centre before the animation, in pixels from the middle of the right view."""
    radius: float
    axes: Floats

    @classmethod
    def of(
        cls, left: View, right: View, right_before: Picture, left_before: Picture | None, center: Floats, radius: float
    ) -> RimTransition | None:
        """Return the animation in which the recursion enters a cap's rim, or None if that rim is not in view.

        The cap's disc or ball leaves the right view, and becomes the left view's sphere. The pictures are
        the right and left views' last pictures. `center` and `radius` locate the disc or ball in `right_before`.
        """
        seen = right_before.to_view_space(center)
        pixel, radius = (
            right_before.perspective.apply(seen)[:2],
            radius * right_before.scale * float(right_before.perspective.magnification(seen)),
        )
        if not 1 < radius < 3 * max(right_before.size) or not right_before.shows(pixel, -radius):
            return None
        # A rim of higher dimension was seen only in a section, whose axes differ from those of its own pictures.
        axes = right_before.camera.axes if left.figure.node.dimension <= 3 else left.goal.axes
        return cls(left, right, right_before, left_before, pixel, radius, axes)

    def picture(self, view: View, share: float) -> Picture:
        """Return what `view` shows at the fraction `share` of the animation of the recursion entering a cap's rim."""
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
