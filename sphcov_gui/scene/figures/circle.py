"""Draws the caps on a circle, where each cap is an arc. Overlapping arcs are stacked outwards, so that all show."""

from __future__ import annotations

import numpy as np

from sphcov_gui.engine.constellation import Floats, Ints
from sphcov_gui.engine.support.ties import first_least
from sphcov_gui.model.camera import Camera
from sphcov_gui.model.walk.steps import Stage
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.figures.figure import Pick
from sphcov_gui.scene.figures.stacked import MOST_LABELLED, OUTSIDE_REGION, CountedArcs, StackedFigure, polar_angles
from sphcov_gui.scene.parts.curves import circle_points, in_space

_SMALL_EXTENT = 0.4  # radians; caps that spread wider are shown on the whole circle
_TO_EDGE = 30  # pixels beyond the outermost layer
_COUNTS_INSIDE = 12  # pixels from the circle to the inner ring that is coloured by the number of covering caps


class CircleFigure(StackedFigure):
    _layers_share = 0.2

    def place(self, points: Floats) -> Floats:
        return in_space(points)

    def pick(self, picture: Picture, pixel: Floats) -> Pick | None:
        spot = (picture.camera.center + pixel @ picture.camera.axes[:2] / picture.scale)[:2]
        radius = float(np.linalg.norm(spot))
        return self.pick_at(picture, spot / radius, (radius - 1) * picture.scale) if radius > 0.3 else None

    def home(self, picture: Picture) -> Camera:
        half, extent = min(picture.size) / 2, self.framed_extent
        span = half / max(half - self.bar_offsets(picture).max(initial=0) - _TO_EDGE, 0.4 * half)
        if extent and extent.radians < _SMALL_EXTENT and self.stage is Stage.CAPS:
            return Camera(in_space(extent.middle), span=span * extent.radians)
        return Camera(span=span)

    def camera_for_step(self, picture: Picture) -> Camera:
        return self.home(picture)

    def camera_around(self, picture: Picture, point: Floats, radians: float) -> Camera:
        return Camera(in_space(point), span=radians) if radians < 1 else Camera(span=max(self.home(picture).span, 1.5))

    def draw(self, picture: Picture) -> None:
        caps, theme, key = self.node.caps, self.theme, self.legend(picture)
        if key:
            key.make_room()
        middles, radii = polar_angles(caps.centers), 1 + self.bar_offsets(picture) / picture.scale
        bars = picture.chords(
            lambda row, phi: in_space(radii[row, None] * circle_points(phi)),
            middles - caps.angles,
            middles + caps.angles,
        )
        self.draw_bars(picture, *bars)
        self._paint(picture, self.arcs_with_count(OUTSIDE_REGION), theme.outside, 16)
        self._paint(picture, *self.arcs_colored_by_count(picture), 18, inside=_COUNTS_INSIDE * picture.weight)
        self.draw_outline(picture)
        self._paint(picture, self.gaps(), theme.hole, 9)
        if self.covered_up_to is not None and self.stage is Stage.SCAN:
            front = self.node.chart.to_sphere(np.array([self.covered_up_to]))
            tick = picture.project(in_space(np.outer([1 - 16 / picture.scale, radii.max()], front)))
            picture.path(tick, theme.ink, 2.5)
            picture.label("covered up to here", tick[0], bold=True, away=3, side=tuple(-np.round(front)))
        self.draw_marks(picture)
        self._label(picture, radii, *bars)
        if key:
            key.draw()

    def _label(self, picture: Picture, radii: Floats, segments: Floats, rows: Ints) -> None:
        """Label each cap, which is drawn as an arc around a circle, on the part of its arc that is in view.

        `radii` has the radius at which each arc is drawn. `segments` are the straight pieces that make up the arcs, and
        `rows` has the index of each piece's cap.
        """
        caps, midpoints = self.node.caps, segments.mean(axis=1)[:, :2]
        label_pixels = picture.project(in_space(radii[:, None] * caps.centers))[:, :2]
        for row in np.unique(rows[~picture.shows(label_pixels, 12)[rows]])[:MOST_LABELLED]:
            own = midpoints[(rows == row) & picture.shows(midpoints, 12)]
            if len(own):
                label_pixels[row] = own[first_least(np.linalg.norm(own - own.mean(axis=0), axis=1), within=1e-3)]
        self.label_bars(picture, label_pixels, 2 * caps.angles * radii * picture.scale)

    def draw_outline(self, picture: Picture) -> None:
        segments, _ = picture.chords(lambda _, phi: in_space(circle_points(phi)), np.zeros(1), np.full(1, 2 * np.pi))
        picture.segments(segments, self.theme.ink, 2)

    def _paint(self, picture: Picture, arcs: CountedArcs, colors: Floats, width: float, inside: float = 0) -> None:
        radius = 1 - inside / picture.scale
        segments, which = picture.chords(lambda _, phi: in_space(radius * circle_points(phi)), arcs.starts, arcs.stops)
        picture.segments(segments, colors[which] if colors.ndim == 2 else colors, width, square=True)
