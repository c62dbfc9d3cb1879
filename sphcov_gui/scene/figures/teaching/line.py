"""Shows how stereographic projection maps a circle to a line, and turns the caps on it (arcs) into intervals."""

from __future__ import annotations

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.figures.teaching.inversion import MOST_DETAILED, MOST_RIMS, InversionFigure
from sphcov_gui.scene.parts import curves
from sphcov_gui.scene.parts.curves import in_space

_FARTHEST = 50.0  # how far the line is drawn, which is well past any view
_NUMBER_OFFSET = 22.0  # pixels from the circle


class CircleInversionFigure(InversionFigure):
    extent = _FARTHEST

    def draw(self, picture: Picture) -> None:
        self._draw_circle(picture)
        self.draw_definition(picture)
        self._number_caps(picture)

    def _number_caps(self, picture: Picture) -> None:
        caps, emphasis = self.node.caps, self.emphasis(self.node.numbers)
        offset = _NUMBER_OFFSET * picture.weight / picture.scale
        for row in np.flatnonzero((emphasis == 2) | (self.look.labels and len(caps) <= 2 * MOST_DETAILED)):
            near_the_pole = caps.centers[row] @ self.node.chart.pole > 0.9  # the pole's label is outside the circle
            spot = picture.project(in_space(caps.centers[row]) * (1 - offset if near_the_pole else 1 + offset))
            picture.label(self.name(int(self.node.numbers[row])), spot, bold=True, optional=True)

    def _draw_circle(self, picture: Picture) -> None:
        caps, theme, chart = self.node.caps, self.theme, self.node.chart
        picture.segments(curves.outlines(picture, np.zeros((1, 3)), np.ones(1))[0], theme.ink, 2)
        picture.path(picture.project(in_space(chart.embed([[-1e3], [1e3]]))), theme.ink, 2)
        emphasis = self.emphasis(self.node.numbers)
        rows = np.lexsort((-caps.angles, emphasis))[-MOST_RIMS:]
        middles, angles = np.arctan2(*caps.centers[rows].T[::-1]), caps.angles[rows]
        colors = self.colors(self.node.numbers[rows])
        with_rays = (rows == self.featured_cap) | (len(rows) <= MOST_DETAILED)
        for sign in (-1, 1):
            ends = curves.circle_points(middles + sign * angles)[with_rays]
            picture.segments(self.rays(picture, ends, self.animated_positions(ends)), colors[with_rays], 1.4)
        self._draw_arcs(picture, middles, angles, colors)
        holes = self.level.outline.holes[:MOST_RIMS] if self.level.outline else ()
        if holes:
            gaps = np.array([[np.arctan2(*hole.point[::-1]), (hole.area or 0) / 2] for hole in holes])
            self._draw_arcs(picture, gaps[:, 0], gaps[:, 1], np.tile(theme.hole, (len(gaps), 1)))

    def _draw_arcs(self, picture: Picture, middles: Floats, angles: Floats, colors: Floats) -> None:
        """Draw arcs on the unit circle, and the copies that an animation moves onto a line by stereographic projection.

        `middles` are the polar angles of the arcs' midpoints, and `angles` are the arcs' half-lengths, in radians.
        """
        # Inversion tears an arc apart at the pole, so each arc is drawn as its parts before and after the pole.
        at_pole, turn = np.arctan2(*self.node.chart.pole[::-1]), 2 * np.pi
        starts = (middles - angles - at_pole) % turn
        ends = np.column_stack([starts, starts + 2 * angles])[:, None] - [[0], [turn]]
        low, high = at_pole + np.clip(ends, 1e-6, turn - 1e-6).reshape(-1, 2).T
        for place, width in ((self.place, 6), (self.animated_positions, 10)):
            chords, part = picture.chords(lambda _, phi, place=place: place(curves.circle_points(phi)), low, high)  # type: ignore[misc]
            order = np.argsort(part, kind="stable")
            picture.segments(chords[order, :, :2], colors[part[order] // 2], width, square=True)
