"""Draws the caps on a circle after stereographic projection has straightened that circle into a line.

Each cap becomes an interval or a pair of rays. The covering algorithm scans the line from left to right for a gap, and
the drawing shows how far the scan has got.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from sphcov_gui.engine.constellation import Floats, Ints
from sphcov_gui.model.camera import Camera
from sphcov_gui.model.text import words
from sphcov_gui.model.text.captions import gap_degrees
from sphcov_gui.model.walk.steps import Stage
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.figures.figure import Pick
from sphcov_gui.scene.figures.stacked import OUTSIDE_REGION, CountedArcs, StackedFigure, polar_angles
from sphcov_gui.scene.parts.curves import circle_points, in_space
from sphcov_gui.scene.theme import faded

_WIDEST = 4.0
_MOST_TINTED, _MOST_ARROWS = 300, 60
_BETWEEN_TICKS = 95  # the least spacing, in pixels
_ARROW = 14  # pixels at each side of the view for the head of a ray


class LineFigure(StackedFigure):
    is_image = True
    has_overview = False
    _layers_share = 0.45
    _label_side = (0, -2)

    def place(self, points: Floats) -> Floats:
        return in_space(self.node.chart.to_image(points))

    def pick(self, picture: Picture, pixel: Floats) -> Pick:
        x = picture.camera.center[:1] + pixel[0] / picture.scale
        return self.pick_at(picture, self.node.chart.to_sphere(x), pixel[1] - picture.project(np.zeros(3))[1])

    def _camera_on_interval(self, picture: Picture, low: float, high: float, share: float) -> Camera:
        """Return a camera in which the interval from `low` to `high` takes the fraction `share` of the view's width."""
        span = max(high - low, 1e-12) / 2 / share * min(picture.size) / picture.size[0]
        return self.constrain_camera(Camera(np.array([(low + high) / 2, 0, 0]), span=span))

    def home(self, picture: Picture) -> Camera:
        scan = self.node.scan
        assert scan
        if (extent := self.framed_extent) and not extent.holds(self.node.chart.pole):
            low, high = np.sort(self.place(extent.outline)[:, 0])
            return self._camera_on_interval(picture, low, high, 0.85)
        low, high = sorted((scan.start, scan.end))
        if not -_WIDEST < low < high < _WIDEST:
            middle = float(np.clip(np.nan_to_num(self.place(self.level.focus)[0]), low, high))
            low, high = max(low, min(middle, 0) - _WIDEST / 2), min(high, max(middle, 0) + _WIDEST / 2)
        return self._camera_on_interval(picture, low, max(high, low + 1e-9), 0.72)

    def camera_for_step(self, picture: Picture) -> Camera:
        scan = self.node.scan
        if scan and scan.gap and self.stage in (Stage.END, Stage.LIFT) and np.isfinite(scan.gap[:2]).all():
            around = self._camera_on_interval(picture, scan.gap.low, scan.gap.high, 0.22)
            return min(around, self.home(picture), key=lambda camera: camera.span)
        home = replace(picture, camera=self.home(picture))
        if scan and self.stage is Stage.SCAN and self.intervals_scanned:
            step = scan.steps[self.intervals_scanned - 1]
            if (step.high - step.low) * home.scale < 14 or not home.shows(home.project([step.low, 0, 0])):
                return self._camera_on_interval(picture, step.low, step.high, 0.3)
        return home.camera

    def constrain_camera(self, camera: Camera) -> Camera:
        """Return `camera` shifted vertically, so that the x axis lies just below the middle of the view."""
        # The bars are stacked above the axis, so they need the larger share of the view.
        return replace(camera, center=np.array([camera.center[0], 0.2 * camera.span, 0]))

    def draw(self, picture: Picture) -> None:
        theme, (edge, _) = self.theme, picture.half
        y = picture.project(np.zeros(3))[1]
        heights = y + self.bar_offsets(picture)
        top = heights.max(initial=y) + 22
        if key := self.legend(picture):
            key.make_room()
        self._tint_above(picture, self.arcs_with_count(OUTSIDE_REGION), theme.outside, y, top)
        self._paint(picture, *self.arcs_colored_by_count(picture), y, 16)
        self._draw_gaps(picture, y, top)
        self._draw_intervals(picture, heights)
        self.draw_outline(picture)
        if self.covered_up_to is not None:
            x = self._x_pixels(picture, self.covered_up_to)
            picture.segments([[-edge, y], [x, y]], theme.good, 7, square=True)
            if self.stage is Stage.SCAN:
                picture.path([[x, y - 10], [x, top]], theme.ink, 2.5)
                picture.label("covered up to here", [x, top], bold=True, away=3, side=(0, 1))
        self.draw_marks(picture)
        self._draw_ticks(picture, y)
        if key:
            key.draw()

    def _x_pixels(self, picture: Picture, values: Floats | float) -> Floats:
        """Convert `values` on the horizontal axis to x in pixels, clamped to just beyond the view's edges."""
        edge = picture.half[0] + 20
        return np.clip((np.asarray(values) - picture.camera.center[0]) * picture.scale, -edge, edge)

    def _bars(self, picture: Picture) -> tuple[Ints, Floats, Ints]:
        """Return the horizontal bars that show a circle's caps after stereographic projection to a line.

        A cap becomes either an interval or two opposite rays, and each of these is one bar. The three arrays give each
        bar's cap index, its left and right x in pixels (m, 2), and its direction. The direction is 0 for an interval,
        -1 for a ray to the left and 1 for a ray to the right.
        """
        images, edge = self.node.images, picture.half[0] - _ARROW
        low, high = (self._x_pixels(picture, images.centers[:, 0] + sign * images.radii) for sign in (-1, 1))
        rays, inner = np.flatnonzero(images.is_exterior), np.flatnonzero(~images.is_exterior)
        at_edge = np.full(len(rays), edge)
        intervals = np.column_stack([low[inner], high[inner]])
        to_left = np.column_stack([-at_edge, np.minimum(low[rays], edge)])
        to_right = np.column_stack([np.maximum(high[rays], -edge), at_edge])
        rows, spans = np.concatenate([inner, rays, rays]), np.vstack([intervals, to_left, to_right])
        headings = np.repeat([0, -1, 1], [len(inner), len(rays), len(rays)])
        shown = spans[:, 1] > spans[:, 0]
        return rows[shown], spans[shown], headings[shown]

    def _draw_intervals(self, picture: Picture, heights: Floats) -> None:
        (rows, spans, headings), edge = self._bars(picture), picture.half[0] - _ARROW
        self.draw_bars(picture, np.stack(np.broadcast_arrays(spans, heights[rows, None]), axis=-1), rows)
        # An arrowhead says that a ray goes on for ever.
        half = 0.55 * self.layer_spacing(picture)
        for bar in np.flatnonzero(headings)[:_MOST_ARROWS]:
            base, tip, y = headings[bar] * edge, headings[bar] * (edge + _ARROW - 2), heights[rows[bar]]
            picture.fill([[base, y - half], [tip, y], [base, y + half]], self.bar_colors(rows[bar]))

        left, right = np.clip(spans, -edge, edge).T
        for side in (headings <= 0, headings > 0):  # a cap that became two rays is labelled on both
            named = side & (right > left)
            label_pixels, lengths = np.full((len(heights), 2), np.inf), np.zeros(len(heights))
            label_pixels[rows[named]] = np.column_stack([(left + right) / 2, heights[rows]])[named]
            lengths[rows[named]] = (right - left)[named]
            self.label_bars(picture, label_pixels, lengths)

    def _image_intervals(self, picture: Picture, arcs: CountedArcs) -> tuple[Floats, Ints]:
        """Project `arcs` of a circle stereographically to a line, and return the resulting intervals.

        The two arrays give each interval's left and right x in pixels (m, 2), and the index of its arc. An arc that
        contains the centre of projection gives two intervals.
        """
        chart = self.node.chart
        ends = np.sort(chart.to_image(circle_points(np.column_stack([arcs.starts, arcs.stops])))[..., 0])
        around_pole = (polar_angles(chart.pole) - arcs.starts) % (2 * np.pi) < arcs.stops - arcs.starts
        torn, whole = np.flatnonzero(around_pole), np.flatnonzero(~around_pole)
        far = np.full(len(torn), np.inf)
        spans = [ends[whole], np.column_stack([-far, ends[torn, 0]]), np.column_stack([ends[torn, 1], far])]
        return self._x_pixels(picture, np.vstack(spans)), np.concatenate([whole, torn, torn])

    def _paint(self, picture: Picture, arcs: CountedArcs, colors: Floats, y: float, width: float) -> None:
        spans, which = self._image_intervals(picture, arcs)
        ends = np.stack([spans, np.full_like(spans, y)], axis=-1)
        picture.segments(ends, colors[which] if colors.ndim == 2 else colors, width, square=True)

    def _tint_above(self, picture: Picture, arcs: CountedArcs, color: Floats, y: float, top: float) -> None:
        """Project `arcs` of a circle stereographically to a horizontal line, and paint the resulting intervals.

        The line is at the height `y`, in pixels. The strip above each interval is faintly tinted, up to the height
        `top`.
        """
        spans, _ = self._image_intervals(picture, arcs)
        for left, right in spans[spans[:, 1] > spans[:, 0]][:_MOST_TINTED]:
            picture.fill([[left, y], [right, y], [right, top], [left, top]], faded(color, 0.16))
        self._paint(picture, arcs, color, y, 10)

    def _draw_gaps(self, picture: Picture, y: float, top: float) -> None:
        theme, scan = self.theme, self.node.scan
        self._tint_above(picture, self.gaps(), theme.hole, y, top)
        if scan and scan.gap and self.stage is Stage.END and self.intervals_scanned is not None:
            middle = self._x_pixels(picture, np.array(scan.gap[:2])).mean()
            text = f"gap of {words.degrees(gap_degrees(self.node))}"
            picture.label(text, [middle, top], theme.hole, size=15, bold=True, away=4, side=(0, 1))

    def _draw_ticks(self, picture: Picture, y: float) -> None:
        least = _BETWEEN_TICKS * picture.weight / picture.scale
        power = 10 ** np.floor(np.log10(least))
        step = min(factor * power for factor in (1, 2, 5, 10) if factor * power >= least)
        first = np.floor((picture.camera.center[0] - picture.half[0] / picture.scale) / step)
        values = (first + np.arange(picture.size[0] / (step * picture.scale) + 2)) * step
        places = max(0, -int(np.floor(np.log10(step))))
        for value, x in zip(values, self._x_pixels(picture, values), strict=True):
            if abs(x) < picture.half[0] - 20:
                picture.path([[x, y], [x, y - 7]], self.theme.ink, 1.2)
                text = f"{value:z.{places}f}".replace("-", "−")
                picture.label(text, [x, y - 16 - 7 * picture.weight], size=11, optional=True)

    def draw_outline(self, picture: Picture) -> None:
        y, edge = picture.project(np.zeros(3))[1], picture.half[0]
        picture.path([[-edge, y], [edge, y]], self.theme.ink, 1.5)
