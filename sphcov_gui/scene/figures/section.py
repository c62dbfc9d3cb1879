"""Draws a sphere in five or more dimensions by slicing it down to an ordinary 2-sphere.

The slice passes through an uncovered point or, if the caps cover, through a point that is only just covered. One figure
shows the slice as a globe, and the other shows its stereographic projection.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Floats, angle_between
from sphcov_gui.engine.recursion.inversion import Chart, InvertedCaps, images_of
from sphcov_gui.engine.support import ties
from sphcov_gui.model.camera import Camera
from sphcov_gui.scene.drawing.paint import passes
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.figures.painted import PaintedFigure
from sphcov_gui.scene.figures.plane import PlaneFigure
from sphcov_gui.scene.figures.sphere import SphereFigure
from sphcov_gui.scene.parts.curves import CircleArcs
from sphcov_gui.scene.parts.projections import Projection
from sphcov_gui.scene.theme import mixed

_ABOVE_CROWD = 1.4  # an emphasis just high enough for a rim to be drawn where overlap hides the others
_CROWD_PALING = 0.7
_ROOM_ENOUGH = 0.2  # the distance from a number to the next rim that suffices, as a fraction of the cap's angle
_ALONG_CHORD = np.array([[0.17], [0.5], [0.83]])
_INSET, _SPOTS_TRIED = 24, 12  # pixels from the edge of the view, and places tried for a number
_ROOM = 1.12  # the camera's span, over the distance from the hole to the far side of the discs around it
_WIDEST = 2.4  # in units of the image at the point opposite the pole
_FARTHEST = 1e3  # an image beyond this is as good as at infinity


class _SectionBase(PaintedFigure):
    """The base class of the figures that draw a sphere in five or more dimensions by slicing it down to a 2-sphere.

    In such dimensions, caps often overlap so much that most rims are not drawn. The caps around the selected uncovered
    area are still outlined and labelled.
    """

    @cached_property
    def _is_central(self) -> NDArray[np.bool_]:
        level = self.level
        rows = np.union1d(level.emphasized_caps, level.bordering_caps) if level.close_up else level.emphasized_caps
        return np.isin(self.numbers, self.node.numbers[rows])

    def projection(self, picture: Picture) -> Projection:
        view = super().projection(picture)  # type: ignore[safe-super]
        if passes.is_crowded(view.surface):
            surface = view.surface
            surface.emphasis = np.maximum(surface.emphases, _ABOVE_CROWD * self._is_central)
            is_crowd = surface.emphasis < _ABOVE_CROWD
            surface.colors[is_crowd] = mixed(surface.colors[is_crowd], self.theme.ground, _CROWD_PALING)
        return view

    def draw(self, picture: Picture) -> None:
        super().draw(picture)
        written = {label.text for label in picture.labels}
        rows = [row for row in np.flatnonzero(self._is_central) if written.isdisjoint(self.names(self.numbers[row]))]
        if rows and self.look.labels and not picture.hides_labels:
            view = self.projection(picture)
            for row in rows:
                self._number_on_rim(view, int(row))

    def _number_on_rim(self, view: Projection, row: int) -> None:
        """Label the cap with index `row` beside a dot on its rim, at a place that is clear of other caps' rims.

        This is for a cap that has no room for a label inside it.
        """
        others = self.caps.subset(self._is_central & (np.arange(len(self.caps)) != row))
        chords, _ = view.trace(CircleArcs.on_rims(self.caps.subset([row])))
        pixels = (chords[:, :1, :2] + _ALONG_CHORD * np.diff(chords[..., :2], axis=1)).reshape(-1, 2)
        pixels = pixels[view.picture.shows(pixels, _INSET * view.picture.weight)]
        if not len(pixels):
            return
        points = view.surface.points_at(pixels)
        room = np.abs(angle_between(points[:, None], others.centers) - others.angles).min(axis=1, initial=np.pi)
        number, theme = int(self.numbers[row]), self.theme
        nearness = points @ view.surface.points_at(np.zeros(2))
        merits = np.minimum(room / max(self.caps.angles[row], 1e-12), _ROOM_ENOUGH) + 0.01 * nearness
        for spot in ties.ascending(-merits, within=1e-7)[:: max(len(pixels) // _SPOTS_TRIED, 1)]:
            if view.picture.label(self.name(number), pixels[spot], size=12, bold=True, away=6, optional=True):
                view.picture.dot(pixels[spot], 5, self.colors(number), theme.paper)
                return


class SectionFigure(_SectionBase, SphereFigure):
    """Draws a sphere in five or more dimensions by slicing it down to a 2-sphere, which is shown as a globe."""


class SectionImageFigure(_SectionBase, PlaneFigure):
    """Draws a sphere in five or more dimensions as a flat map.

    The sphere is first sliced down to an ordinary 2-sphere. That 2-sphere is then stereographically projected to a
    plane.
    """

    camera_follows_focus = True

    @cached_property
    def chart(self) -> Chart:
        # The slice passes through the pole. So inverting only the slice is the same, up to scale, as inverting the
        # whole sphere and then slicing.
        return Chart(self.section.drop(self.node.chart.pole))

    @cached_property
    def images(self) -> InvertedCaps:
        return images_of(self.caps, self.chart)

    def place(self, points: Floats) -> Floats:
        return self.place_2_sphere(self.section.nearest(points))

    def local_scale(self, point: Floats) -> float:
        return super().local_scale(point) * self.section.radius

    def in_sight(self, picture: Picture, points: Floats) -> NDArray[np.bool_]:
        return self.on_section(points, picture.scale * self.local_scale(self.level.focus))

    def why_hidden(self, picture: Picture, point: Floats) -> str:
        return "not in this section"

    def image_ball(self, row: int) -> tuple[Floats, float]:
        (own,) = np.nonzero(self.numbers == self.node.numbers[row])
        if not len(own):
            return np.zeros(3), 0.0
        return np.append(self.images.centers[own[0]], 0), float(self.images.radii[own[0]])

    def _up_at(self, point: Floats) -> Floats | None:
        # Keep the same way up as the globe that is drawn alongside.
        return SphereFigure(self.session).camera_facing(self.section.lift(point)).axes[1]

    def home(self, picture: Picture) -> Camera:
        """Return the default camera, which shows the selected uncovered area and the caps nearest to it."""
        level = self.level
        center = self.place(level.slicing_level.focus)
        if not np.linalg.norm(center) < _FARTHEST:
            return super().home(picture)
        # The discs are measured with the slice at its default position, so the view holds still as the slice moves.
        images = images_of(
            level.slicing_level.section_plane.section(self.node.caps.subset(level.emphasized_caps)).caps, self.chart
        )
        far_sides = (np.linalg.norm(images.centers - center[:2], axis=1) + images.radii)[~images.is_exterior]
        widest = _WIDEST * (1 + float(center @ center))
        return self._upright_camera(center, min(_ROOM * float(far_sides.max()), widest) if far_sides.any() else widest)

    def camera_for_step(self, picture: Picture) -> Camera:
        """Return the default camera, zoomed out to include the cap that the covering algorithm is examining, if any."""
        home, row = self.home(picture), self.level.highlighted_index
        if row is None or self.level.rim is None:
            return home
        center, radius = self.image_ball(row)
        span = _ROOM * (float(np.linalg.norm(center - home.center)) + radius)
        return Camera(home.center, home.axes, float(np.clip(span, home.span, max(home.span, 10 * _WIDEST))))

    def close_up(self, picture: Picture) -> Camera:
        return self.camera_around(picture, self.level.focus, self.close_up_radians)
