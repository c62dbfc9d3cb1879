"""The base class of the figures that draw caps on a circle, either as it is or straightened into a line.

Each cap is an arc, and is drawn as a bar that runs beside the circle or line. Overlapping bars are stacked in layers.
"""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from sphcov_gui.engine.constellation import TOLERANCE, Constellation, Floats, Ints, angle_between
from sphcov_gui.engine.holes.rim_sweep import TURN
from sphcov_gui.engine.recursion.nodes import Ending, Node
from sphcov_gui.engine.support.ties import ascending
from sphcov_gui.model.look import Coloring
from sphcov_gui.model.session import Session
from sphcov_gui.model.walk.steps import Stage
from sphcov_gui.scene.drawing.paint import passes
from sphcov_gui.scene.drawing.paint.surfaces import FAINT, HIGHLIGHTED
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.figures.figure import PICK_DISTANCE, Figure, Pick
from sphcov_gui.scene.parts import marks
from sphcov_gui.scene.parts.curves import circle_points
from sphcov_gui.scene.parts.legend import ColorLegend
from sphcov_gui.scene.parts.outside import RegionShape, region_shape_at
from sphcov_gui.scene.theme import mixed

MOST_LABELLED = 50
_MOST_LAYERS = 24
_MOST_PACKED = 2000  # with more arcs than this, layers are assigned round-robin
_LEAST_GAP = 0.01  # the least radians between two arcs of one layer
_FIRST_LAYER_OFFSET = 14.0  # pixels from the circle or the line to its first layer
_BAR_THICKNESS = 0.68  # a bar's thickness, as a fraction of a layer's height
OUTSIDE_REGION = -1
"""A special value for the number of caps that cover an arc. It means that the arc does not need to be covered."""


class CountedArcs(NamedTuple):
    """Some arcs of a circle, and the number of caps that cover each arc.

    Each arc runs counterclockwise from its angle in `starts` to its angle in `stops`, in radians.
    """

    starts: Floats
    stops: Floats
    counts: Ints

    def subset(self, which: Ints) -> CountedArcs:
        return CountedArcs(self.starts[which], self.stops[which], self.counts[which])


def polar_angles(points: Floats) -> Floats:
    """Return the polar angles, in radians, of points (..., 2)."""
    return np.arctan2(points[..., 1], points[..., 0])


@lru_cache(maxsize=2)
def layers_of(node: Node) -> Ints:
    """Assign each cap on a circle (an arc) to a layer, so that overlapping arcs can be drawn one above another.

    `node` holds the caps. Each arc goes in the lowest layer that has room for it. Layer numbers wrap around if too many
    are needed.
    """
    caps = node.caps
    starts = (polar_angles(caps.centers) - caps.angles - polar_angles(node.chart.pole)) % TURN
    layers, order = np.zeros(len(caps), dtype=np.intp), ascending(starts)
    if len(caps) > _MOST_PACKED:
        layers[order] = np.arange(len(caps)) % _MOST_LAYERS
        return layers
    spans: list[list[float]] = []  # for each layer, where its first arc starts and its last one ends
    for row in order:
        start, end = starts[row], starts[row] + 2 * caps.angles[row]
        fits = (last + _LEAST_GAP < start and end + _LEAST_GAP < first + TURN for first, last in spans)
        layer = next((k for k, is_free in enumerate(fits) if is_free), len(spans))
        if layer == len(spans):
            spans.append([start, end])
        spans[layer][1], layers[row] = end, layer % _MOST_LAYERS
    return layers


@lru_cache(maxsize=2)
def counted_arcs_of(caps: Constellation, shape: RegionShape | None) -> CountedArcs:
    """Split a circle into arcs at the ends of all its `caps`, and count the caps that cover each arc.

    `shape` is the region to be covered, or None for the whole circle. The circle is also split at that region's ends,
    and the arcs outside it get the count `OUTSIDE_REGION`.
    """
    arcs = [caps, *(shape.pieces if shape else ())]
    ends = np.concatenate([polar_angles(each.centers) + sign * each.angles for each in arcs for sign in (-1, 1)])
    starts = np.sort(ends % TURN) if len(ends) else np.ones(1)
    stops = np.append(starts[1:], starts[0] + TURN)
    starts, stops = starts[stops - starts > 2 * TOLERANCE], stops[stops - starts > 2 * TOLERANCE]
    middles = (starts + stops) / 2 % TURN

    begins = (polar_angles(caps.centers) - caps.angles) % TURN
    finishes = np.sort(begins + 2 * caps.angles)
    begins.sort()
    counts = sum(np.searchsorted(begins, at) - np.searchsorted(finishes, at) for at in (middles, middles + TURN))
    if shape:
        counts = np.where(shape.contains(circle_points(middles)), counts, OUTSIDE_REGION)
    return CountedArcs(starts, stops, np.asarray(counts))


class StackedFigure(Figure):
    fits_view = True
    _layers_share = 0.0
    """The greatest height of a stack of bars, as a fraction of the view's shorter side.

    Caps on a circle are arcs. Each arc is drawn as a bar beside the circle, and overlapping bars are stacked.
    """

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.layers = layers_of(self.node)

    def layer_spacing(self, picture: Picture) -> float:
        """Return the height in pixels of one layer, where overlapping arcs are drawn as bars stacked in layers."""
        room = self._layers_share * min(picture.size) - _FIRST_LAYER_OFFSET
        return float(np.clip(room / (self.layers.max(initial=0) + 1), 2, 25 * picture.weight))

    def bar_offsets(self, picture: Picture) -> Floats:
        """For caps on a circle, return how many pixels away from that circle each cap's arc is drawn.

        Overlapping arcs get different distances, so that all of them can be seen.
        """
        return _FIRST_LAYER_OFFSET + (self.layers + 0.5) * self.layer_spacing(picture)

    def pick_at(self, picture: Picture, point: Floats, height: float) -> Pick:
        """Return the point and the cap under the mouse, in a figure that draws the caps of a circle as stacked bars.

        `point` is the point of the circle nearest to the mouse. The bars run beside the circle, and `height` is the
        mouse's distance from the circle in pixels. The result has no cap if no bar is drawn there.
        """
        caps = self.node.caps
        to_ends = (angle_between(caps.centers, point) - caps.angles) * self.local_scale(point) * picture.scale
        in_layer = np.abs(self.bar_offsets(picture) - height) <= self.layer_spacing(picture) / 2
        rows = np.flatnonzero((to_ends < PICK_DISTANCE) & in_layer & ~self.node.edges)
        if not len(rows):
            return Pick(point)
        return Pick(point, int(self.node.numbers[rows[0]]), on_rim=abs(to_ends[rows[0]]) < PICK_DISTANCE)

    @property
    def intervals_scanned(self) -> int | None:
        """How many intervals have been scanned so far, while the user watches a circle being checked step by step.

        The check projects the circle to a line and its caps to intervals. It then scans the intervals from left to
        right, looking for a gap. The value is None if no scan is being shown.
        """
        if self.node.scan is None or self.node.ending not in (Ending.NO_GAP, Ending.GAP):
            return None
        if self.stage is Stage.SCAN:
            return self.level.step.index
        return len(self.node.scan.steps) if self.stage is Stage.END else None

    @property
    def covered_up_to(self) -> float | None:
        """How far a scan along a line has got without finding a gap, or None if no scan is being shown.

        To check whether caps cover a circle, the program projects them to intervals on a line, and scans those from
        left to right. The user can watch the scan step by step.
        """
        scan = self.node.scan
        if scan is None or self.intervals_scanned is None:
            return None
        return scan.steps[self.intervals_scanned - 1].front_after if self.intervals_scanned else scan.start

    def emphasis(self, numbers: Ints) -> Floats:
        emphasis, scan = super().emphasis(numbers), self.node.scan
        if scan and self.intervals_scanned is not None and self.stage is Stage.SCAN:
            done = [step.row for step in scan.steps[: self.intervals_scanned]]
            later = ~self.node.images.is_exterior & (emphasis < HIGHLIGHTED)
            later[done] = False
            emphasis[later] = FAINT
            emphasis[done[-1:] if done else self.node.images.is_exterior] = HIGHLIGHTED
        elif self.node.ending is Ending.GAP and self.stage in (Stage.END, Stage.LIFT):
            emphasis[np.isin(numbers, self.node.ended_by)] = HIGHLIGHTED
        return emphasis

    def bar_colors(self, rows: Ints) -> Floats:
        """Return the colours in which to draw the caps whose indices are `rows`."""
        return np.where(self.node.edges[rows, None], self.theme.outside, self.colors(self.node.numbers[rows]))

    def draw_bars(self, picture: Picture, segments: Floats, rows: Ints) -> None:
        """Draw one thick coloured line for each cap, and give highlighted caps an outline.

        The sphere here is a circle, so each cap is an arc, and its line runs alongside that arc. The lines are passed
        as short straight `segments`, in pixels. `rows` has the index of each segment's cap.
        """
        emphasis, theme = self.emphasis(self.node.numbers)[rows], self.theme
        width = _BAR_THICKNESS * self.layer_spacing(picture) / picture.weight
        colors = self.bar_colors(rows)
        colors = np.where(emphasis[:, None] == FAINT, mixed(theme.paper, colors, 0.3), colors)
        picture.segments(segments[emphasis == HIGHLIGHTED], theme.ink, width + min(4, width), square=True)
        picture.segments(segments, colors, width, square=True)

    def label_bars(self, picture: Picture, label_pixels: Floats, lengths: Floats) -> None:
        """Label the caps of a circle, each of which is drawn as a thick line (a bar).

        `label_pixels` has the screen position for each cap's label, and `lengths` has each bar's length in pixels. A
        label that is longer than its bar is left out, unless the cap is highlighted.
        """
        emphasis = self.emphasis(self.node.numbers)
        roomy = self.look.labels and self.layer_spacing(picture) > 8
        wanted = np.flatnonzero(picture.shows(label_pixels, 4) & ((emphasis == HIGHLIGHTED) | (roomy & (lengths > 14))))
        for row in wanted[np.argsort(-emphasis[wanted], kind="stable")][:MOST_LABELLED]:
            short, full = self.names(int(self.node.numbers[row]))
            if emphasis[row] == HIGHLIGHTED:
                marks.label_highlighted(
                    picture, full, label_pixels[row], room=lengths[row] / 2 * (self.layer_spacing(picture) > 8)
                )
            elif fitting := [
                name for name in (full, short) if 2 * marks.half_size(picture, name, 12)[0] < lengths[row]
            ]:
                picture.label(fitting[0], label_pixels[row], size=12, optional=True)

    # The circle or the line itself.

    @property
    def _counted_caps(self) -> Constellation:
        """All the caps on the circle being drawn, for counting how many of them cover each point.

        If the user has entered the same cap twice, it appears twice.
        """
        return _without_edges(self.node) if self.node.path else self.session.document.caps

    @property
    def counted_arcs(self) -> CountedArcs:
        return counted_arcs_of(self._counted_caps, region_shape_at(self.session.document.drawn_region, self.node))

    def arcs_with_count(self, count: int) -> CountedArcs:
        return self.counted_arcs.subset(np.flatnonzero(self.counted_arcs.counts == count))

    def gaps(self) -> CountedArcs:
        """Return the arcs of a circle that no cap covers. The result is empty until the covering check has finished."""
        return self.arcs_with_count(0) if self.level.covered is False else self.counted_arcs.subset(np.arange(0))

    def arcs_colored_by_count(self, picture: Picture) -> tuple[CountedArcs, Floats]:
        """Return the arcs of a circle that are covered, and for each arc a colour that shows how many caps cover it.

        The result is empty unless the user has chosen that colouring.
        """
        shown = self.counted_arcs.subset(np.flatnonzero((self.counted_arcs.counts > 0) & self._by_count))
        return shown, passes.count_colors(picture.theme, self._mean_count, shown.counts)

    @property
    def _by_count(self) -> bool:
        return self.look.coloring is Coloring.COUNT

    @property
    def _mean_count(self) -> float:
        return float(self._counted_caps.angles.sum() / np.pi)

    def legend(self, picture: Picture) -> ColorLegend | None:
        return self._count_legend(picture, self._mean_count) if self._by_count else None


@lru_cache(maxsize=2)
def _without_edges(node: Node) -> Constellation:
    return node.caps.subset(~node.edges)
