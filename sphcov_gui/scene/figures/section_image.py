"""The right view for d >= 5: the image of the left view's section, which is a plane because it holds the pole."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.recursion.inversion import Chart, Images, images_of
from sphcov_gui.model.camera import Camera
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.figures.plane import PlaneFigure
from sphcov_gui.scene.figures.sphere import SphereFigure

_ROOM = 1.12  # of the distance from the hole to the far side of its discs
_WIDEST = 2.4  # in units of the image at the point opposite the pole
_FARTHEST = 1e3  # an image beyond this is as good as at infinity


class SectionImageFigure(PlaneFigure):
    """The plane has the coordinates of the section's own inversion, which differ from the level's only in scale."""

    follows_subject = True

    @cached_property
    def chart(self) -> Chart:
        return Chart(self.section.drop(self.node.chart.pole))

    @cached_property
    def images(self) -> Images:
        return images_of(self.caps, self.chart)

    def place(self, points: Floats) -> Floats:
        return self.place_own(self.section.nearest(points))

    def stretch(self, point: Floats) -> float:
        return super().stretch(point) * self.section.radius

    def in_sight(self, picture: Picture, points: Floats) -> NDArray[np.bool_]:
        return self.on_section(points, picture.scale * self.stretch(self.level.focus))

    def why_hidden(self, picture: Picture, point: Floats) -> str:
        return "not in this section"

    def image_ball(self, row: int) -> tuple[Floats, float]:
        (own,) = np.nonzero(self.numbers == self.node.numbers[row])
        if not len(own):
            return np.zeros(3), 0.0
        return np.append(self.images.centers[own[0]], 0), float(self.images.radii[own[0]])

    def _up_at(self, point: Floats) -> Floats | None:
        return SphereFigure(self.session).toward(self.section.lift(point)).axes[1]

    def home(self, picture: Picture) -> Camera:
        """The hole in the middle, with the whole discs of the caps round it."""
        level = self.level
        center = self.place(level.arranged.focus)
        if not np.linalg.norm(center) < _FARTHEST:
            return super().home(picture)
        # The discs are measured before any sweep, so that the view holds still while they shrink and vanish.
        images = images_of(level.arranged.section_plane.section(self.node.caps.subset(level.central)).caps, self.chart)
        far_sides = (np.linalg.norm(images.centers - center[:2], axis=1) + images.radii)[~images.outside]
        widest = _WIDEST * (1 + float(center @ center))
        return self._view(center, min(_ROOM * float(far_sides.max()), widest) if far_sides.any() else widest)

    def aimed(self, picture: Picture) -> Camera:
        """The same, widened until it holds the disc of the step's cap."""
        home, row = self.home(picture), self.level.current
        if row is None or self.level.rim is None:
            return home
        center, radius = self.image_ball(row)
        span = _ROOM * (float(np.linalg.norm(center - home.center)) + radius)
        return Camera(home.center, home.axes, float(np.clip(span, home.span, max(home.span, 10 * _WIDEST))))

    def close_up(self, picture: Picture) -> Camera:
        return self.around(picture, self.level.focus, self.close_up_radians)
