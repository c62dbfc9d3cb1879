"""The base class of the figures that paint caps on a surface: a globe, a world map or a stereographic projection."""

from __future__ import annotations

from abc import abstractmethod
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Constellation, Floats, Ints, angle_between
from sphcov_gui.engine.holes.rim_sweep import TURN, bearing
from sphcov_gui.engine.pictures.section import nearest_on_rims
from sphcov_gui.engine.recursion.nodes import Node
from sphcov_gui.engine.support.ties import ascending, first_least
from sphcov_gui.model.look import Coloring
from sphcov_gui.model.session import Session
from sphcov_gui.model.text.words import sentence_case
from sphcov_gui.model.walk.steps import Stage
from sphcov_gui.scene.drawing.paint import passes, tiny_caps
from sphcov_gui.scene.drawing.paint.surfaces import HIGHLIGHTED
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.figures.figure import CLOSE_UP_FACTOR, PICK_DISTANCE, Figure, Pick
from sphcov_gui.scene.parts import curves, insets, marks, numbers, outside
from sphcov_gui.scene.parts.curves import CircleArcs
from sphcov_gui.scene.parts.grid import Grid
from sphcov_gui.scene.parts.legend import ColorLegend, of_clearance
from sphcov_gui.scene.parts.overlays import Overlays
from sphcov_gui.scene.parts.projections import Projection
from sphcov_gui.scene.theme import faded

_MOST_ARCS, _MOST_COVERED_ARCS, _MOST_IN_OVERVIEW, _MOST_EDGES = 3000, 60, 30, 24
_RIM_WIDTHS = {3: 0.4, 20: 1.1, 80: 1.8, 1000: 2.5}  # the rim's width in pixels, by the median cap's radius in pixels
_CLOSE = 0.7  # the span below which a cap may fill the view, and so is named at its rim
_SAME_PIXEL = 1e-6
_OFF_SECTION = 1.5  # pixels
_SLACK = 1e-12  # keeps rounding from turning an arc of no length into the whole rim


class PaintedFigure(Figure):
    """A figure that paints caps on a 2-sphere, which it shows as a globe, a world map or a stereographic projection.

    A sphere of higher dimension is first sliced down to a 2-sphere. If the user wants only a region of the sphere
    covered, everything outside that region is grey.
    """

    keeps_angles = True
    """Whether the figure's map of the sphere is conformal, so that angles between curves are drawn true."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.fits_view |= self.framed_extent is not None
        self.section = self.level.section
        self.caps, self.numbers = self.section.caps, self.node.numbers[self.section.rows]
        # The region's edges are stored as extra caps. They are drawn as lines with grey beyond, and not painted.
        if self.node.edges.any():
            is_cap = ~self.node.is_edge(self.numbers)
            self.caps, self.numbers = self.caps.subset(is_cap), self.numbers[is_cap]

    @abstractmethod
    def under(self, picture: Picture, pixel: Floats) -> Floats | None:
        """Return the point of the sphere that is drawn at `pixel`, as a 3D unit vector, or None if there is none."""

    @abstractmethod
    def projection(self, picture: Picture) -> Projection:
        """Return an object that converts points of the sphere to pixel positions in `picture`.

        The object also holds what the renderer needs in order to draw the sphere, such as the caps and their colours.
        """

    @abstractmethod
    def _add_surface(self, view: Projection) -> None:
        """Add the surface on which the caps are painted, such as a globe or a world map, to `view.picture`."""

    def place_2_sphere(self, points: Floats) -> Floats:
        """Map unit vectors (..., 3) on an ordinary sphere to the 3D positions at which they are drawn.

        If the caps lie on a higher-dimensional sphere, the ordinary sphere is the slice of it that the figure shows.
        """
        return self.place(self.section.lift(points))

    def on_section(self, points: Floats, scale: float) -> NDArray[np.bool_]:
        """Return a mask of the `points` that lie on the 2D slice that is drawn of a higher-dimensional sphere.

        A point counts if it is within about a pixel of the slice. `scale` is the zoom, in pixels per radian.
        """
        off = np.linalg.norm(points - self.section.lift(self.section.nearest(points)), axis=-1)
        return off * scale < _OFF_SECTION

    @property
    def close_up_radians(self) -> float:
        """The half-width of the view, in radians, when the camera zooms in on the uncovered area that is selected."""
        radians = CLOSE_UP_FACTOR * self.level.focus_radius
        # A slice misses the hole's far corners, so the view can be narrower.
        if self.node.dimension > 3 and self.level.point is not None:
            corners = 0.02 if self.node.dimension > 4 and not self.node.path else 0.2
            return min(radians, 7 * self.node.caps.depth(self.level.point) + corners * radians)
        return radians

    def pick(self, picture: Picture, pixel: Floats) -> Pick | None:
        point = self.under(picture, pixel)
        if point is None or self.is_on_legend(picture, pixel):
            return None
        lifted = self.section.lift(point)
        if not len(self.caps):
            return Pick(lifted)
        distances, scale = angle_between(self.caps.centers, point), self.local_scale(lifted) * picture.scale
        to_rims = np.abs(distances - self.caps.angles) * scale
        # The selected cap's rim wins, so that it can be grabbed where many rims are close together.
        to_rims -= PICK_DISTANCE * ((self.numbers == self.session.selected) & (to_rims < PICK_DISTANCE))
        row = first_least(to_rims, _SAME_PIXEL)
        # The limit leaves some of a small cap's interior to be picked.
        if to_rims[row] < min(PICK_DISTANCE, 0.4 * self.caps.angles[row] * scale + 2):
            return Pick(lifted, int(self.numbers[row]), on_rim=True)
        holding = np.flatnonzero(distances <= self.caps.angles)
        return Pick(lifted, int(self.numbers[holding[first_least(distances[holding])]]) if len(holding) else None)

    def surface_arguments(self, scale: float) -> dict[str, Any]:
        """Return the keyword arguments, such as caps and colours, that describe a globe or map to the renderer.

        `scale` is the zoom, in pixels per radian.
        """
        usual = float(np.median(self.caps.angles)) if len(self.caps) else 1.0
        outline = self.level.outline
        return {
            "caps": self.caps,
            "colors": self.colors(self.numbers),
            "coloring": self.look.coloring,
            "covered": self.level.covered is True,
            "holes": outline.bounds if outline else self.session.analysis.hole_bounds(self.caps),
            "emphasis": self.emphasis(self.numbers),
            "rim_width": float(np.interp(usual * scale, list(_RIM_WIDTHS), list(_RIM_WIDTHS.values()))),
            "occupied": self._occupied_fraction,
            "repeats": self._duplicate_counts if self.look.coloring is Coloring.COUNT and self.node.merged else None,
        }

    @property
    def _duplicate_counts(self) -> Floats:
        twins = np.bincount(list(self.node.merged.values()), minlength=self.node.numbers.max() + 1)
        return (1 + twins[self.numbers]).astype(float)

    @property
    def _occupied_fraction(self) -> float:
        patch = self.session.document.enclosing_cap if self.node.dimension == 3 and not self.node.path else None
        if patch is None:
            return 1.0
        return float(np.sin(min(patch.radians + self.caps.angles.max(initial=0), np.pi) / 2) ** 2)

    def legend(self, picture: Picture) -> ColorLegend | None:
        if self.look.coloring is Coloring.CLEARANCE:
            deepest = float(np.degrees(self.caps.angles.max(initial=0)))
            return of_clearance(picture, deepest, None if self.node.path else self.session.document.wording)
        if self.look.coloring is Coloring.COUNT:
            return self._count_legend(picture, passes.mean_multiplicity_of(self.caps.angles, self._occupied_fraction))
        return None

    def draw(self, picture: Picture) -> None:
        view, key, is_whole = self.projection(picture), self.legend(picture), self.node.dimension == 3
        crowded = passes.is_crowded(view.surface)
        if key:
            key.make_room()
        if crowded and self.look.coloring is not Coloring.CLEARANCE:
            insets.note(picture, f"Caps lie {passes.mean_multiplicity(view.surface):.0f} deep, so rims are hidden")
        elif (
            len(self.caps) > tiny_caps.MOST_PAINTED
            and self.caps.angles.min() * view.scale < tiny_caps.TINY_CAP_WIDTH / 2
        ):
            insets.note(picture, "Caps too small to see are merged: zoom in for them")
        grid = Grid(view) if is_whole and self.look.grid else None
        if grid:
            grid.draw_lines(0.3 if self._labels_grid else 0.5)
        self._draw_edges(view)
        if shape := outside.region_shape_at(self.session.document.drawn_region, self.node, self.section):
            outside.draw_outside(view, shape)
        self._add_surface(view)
        self._draw_holes(view)
        self._draw_rim(view)
        if is_whole and (self.look.crossing or self.look.centers):
            overlays = Overlays(view, self.level, self.colors, self.look.centers)
            if self.look.crossing and self.keeps_angles:
                overlays.draw_crossing()
            overlays.draw_centers(partial(self.draw_hidden, picture))
        self.draw_marks(picture)
        self._name_edges(view)
        if not is_whole:
            self._note_unseen_caps(view)
        at_rims = (self.is_image or picture.camera.span < _CLOSE) and not crowded
        numbers.draw_numbers(view, lambda row: self.names(int(self.numbers[row])), self.look.labels, at_rims)
        if grid and self._labels_grid:
            grid.draw_labels(self.session.document.terms)
        if key:
            key.draw()

    def _note_unseen_caps(self, view: Projection) -> None:
        """Write a notice that names the caps which the user is interested in, but cannot see in the picture.

        The caps of interest are those that are highlighted or lie around the selected uncovered area. The picture is a
        2D slice of a higher-dimensional sphere, so a cap may miss it altogether.
        """
        level, session, wording = self.level, self.session, self.session.document.wording
        named = {session.hovered, session.selected, level.rim}
        if self.look.verdict and level.covered is not None and level.hole and level.requested_focus is None:
            named |= set(self.node.numbers[level.bordering_caps if level.close_up else level.nearest].tolist())
        present = sorted(number for number in named if number is not None and self.node.row_of(number) is not None)
        rims, met = self._caps_numbered(present)
        feet = nearest_on_rims(rims, view.surface.points_at(np.zeros(2)))
        seen = view.shows(feet) | (rims.clearances(view.surface.points_at(np.zeros(2))) <= 0)
        hidden = [number for number, shows in zip(met, seen, strict=True) if not shows]
        for unseen, where in ((sorted(set(present) - set(met)), "not in this section"), (hidden, "out of sight")):
            if unseen:
                insets.note(view.picture, f"{sentence_case(wording.caps(unseen))}: {where}")

    @property
    def _labels_grid(self) -> bool:
        return self.has_north

    def _caps_numbered(self, wanted: list[int]) -> tuple[Constellation, list[int]]:
        """Return the caps whose identifying numbers are in `wanted`, and the list of their numbers.

        A sphere of higher dimension is drawn by slicing it down to a 2-sphere. The result then has the caps'
        cross-sections, and leaves out any cap that misses the slice.
        """
        all_numbers = self.node.numbers[self.section.rows]
        meets = np.isin(all_numbers, wanted)
        return self.section.caps.subset(meets), all_numbers[meets].tolist()

    @property
    def _edges_drawn_as_circles(self) -> list[int]:
        """The identifying numbers of those edges of the region to be covered that are drawn extended to full circles.

        Each edge is an arc of the region's boundary. The list is empty until the user starts to watch the covering
        algorithm step by step.
        """
        edges = self.node.numbers[self.node.edges]
        if self.stage is Stage.CAPS and not self.node.path:
            return []
        return edges.tolist() if len(edges) <= _MOST_EDGES else edges[self.emphasis(edges) == HIGHLIGHTED].tolist()

    def _draw_edges(self, view: Projection) -> None:
        if edges := self._edges_drawn_as_circles:
            chords, _ = view.trace(CircleArcs.on_rims(self._caps_numbered(edges)[0]))
            view.picture.segments(chords, self.theme.edge, 1.1)

    def _name_edges(self, view: Projection) -> None:
        """Label the boundary circles of the region that the user wants covered.

        The region is bounded by arcs of circles on the sphere. The full circles are drawn, and labelled, only while the
        user watches the covering algorithm step by step.
        """
        if not (edges := self._edges_drawn_as_circles):
            return
        rims, edges = self._caps_numbered(edges)
        feet = nearest_on_rims(rims, view.surface.points_at(np.zeros(2)))
        for number, foot, emphasis in zip(edges, feet, self.emphasis(np.array(edges)), strict=True):
            if view.shows(foot, 8) and emphasis == HIGHLIGHTED:
                marks.label_highlighted(view.picture, self.name(number), view.pixels(foot))
            elif view.shows(foot, 8) and self.look.labels:
                view.picture.label(self.name(number), view.pixels(foot), self.theme.edge, size=12, optional=True)

    def _draw_holes(self, view: Projection) -> None:
        """Outline each hole (uncovered area) in red, so that even a very thin hole can be seen."""
        outline = self.level.outline
        if outline and (arcs := outline.arcs) and len(arcs) <= _MOST_ARCS:
            chords, _ = view.trace(CircleArcs.of(arcs))
            view.picture.segments(chords, self.theme.hole, 1.6)

    def _draw_rim(self, view: Projection) -> None:
        """Highlight the rim of the cap being checked, while the user watches the covering algorithm step by step.

        On an ordinary sphere, each arc of the rim that another cap covers is drawn in that other cap's colour.
        """
        level, theme, picture, child = self.level, self.theme, view.picture, self.level.child
        if level.rim is None or child is None or not len(rim := self._caps_numbered([level.rim])[0]):
            return
        whole, _ = view.trace(CircleArcs.on_rims(rim))
        if child.dimension != 2:
            picture.segments(whole, theme.ink, 3)
            return
        radius = rim.angles[0] * self.local_scale(rim.centers[0]) * picture.scale
        width = float(np.clip(radius / 6, 2, 6))
        # Only the visible part was traced, so it is drawn in front. Near the sphere's outline, a wide band at its true
        # depth would dip under the surface in places.
        picture.segments(whole[..., :2], theme.ink, width + 3)
        picture.segments(whole[..., :2], theme.hole if level.rim_covered is False else theme.ground, width)
        rows = ascending(-child.caps.angles)[:_MOST_COVERED_ARCS]
        chords, band = view.trace(_covered_arcs_on(rim, child, rows))
        picture.segments(chords[..., :2], self.colors(child.numbers[rows][band]), width, square=True)

    def draw_outline(self, picture: Picture) -> None:
        near = np.isin(self.numbers, self.node.numbers[self.level.by_nearness[:_MOST_IN_OVERVIEW]])
        view = self.projection(picture)
        chords, row = view.trace(CircleArcs.on_rims(self.caps.subset(near)))
        picture.segments(chords, faded(self.colors(self.numbers[near][row]), 0.9), 1)
        if shape := outside.region_shape_at(self.session.document.drawn_region, self.node, self.section):
            picture.segments(view.trace(shape.edge)[0], self.theme.edge, 1.2)


def _covered_arcs_on(rim: Constellation, child: Node, rows: Ints) -> CircleArcs:
    """Return, in 3D coordinates, the arcs of one cap's boundary circle that other caps cover.

    `rim` holds that one cap. `child` has the covered arcs in the circle's own 2D coordinates, and `rows` has the
    indices of the arcs to convert.
    """

    def rim_bearings(on_child: Floats) -> Floats:
        return bearing(
            np.repeat(rim.centers, len(on_child), axis=0), child.lift_to_parent(curves.circle_points(on_child))
        )

    arcs = child.caps.subset(rows)
    middles = np.arctan2(arcs.centers[:, 1], arcs.centers[:, 0])
    start, middle, stop = (rim_bearings(middles + share * arcs.angles) for share in (-1, 0, 1))
    first, second, third = rim_bearings(TURN * np.arange(3) / 3)
    if (second - first) % TURN > (third - first) % TURN:  # the child's angles run the opposite way round the rim
        start, stop = stop, start
    before, after = ((np.array([middle - start, stop - middle]) + _SLACK) % TURN) - _SLACK
    return CircleArcs.on_rims(rim.subset(np.zeros(len(rows), dtype=np.intp)), middle - before, middle + after)
