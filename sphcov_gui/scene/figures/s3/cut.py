"""Draws a cutaway view of the caps on S³, which stereographic projection turns into balls in 3-space.

The balls fill space and would hide each other, so a plane slices them open. Each ball's cross-section is painted on the
plane, and the uncovered points of the plane are red. The ball of a highlighted cap is never sliced.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from sphcov_gui.engine.constellation import Floats, Ints
from sphcov_gui.engine.pictures.section import section_of
from sphcov_gui.model.camera import MAX_SPAN, MIN_SPAN, Camera
from sphcov_gui.model.session import Session
from sphcov_gui.scene.drawing.paint.surfaces import HIGHLIGHTED, SphereSurface
from sphcov_gui.scene.drawing.perspective import Perspective
from sphcov_gui.scene.drawing.picture import FRONT, Picture
from sphcov_gui.scene.drawing.solids import CutBalls, Mesh, Rods
from sphcov_gui.scene.figures.figure import PICK_DISTANCE, Pick
from sphcov_gui.scene.figures.s3 import ball_labels, cutting
from sphcov_gui.scene.figures.s3.cutaway import NO_CAP, Cutaway, cutaway_of
from sphcov_gui.scene.figures.s3.perspective import (
    EYE_DISTANCE,
    LEAST_HOLE_PIXELS,
    PIXELS_PER_RADIAN,
    PerspectiveFigure,
    image_axes,
    looking_down,
)
from sphcov_gui.scene.parts import curves, insets
from sphcov_gui.scene.parts.numbers import draw_numbers
from sphcov_gui.scene.theme import faded

_LEAST_EYE = 7.0  # the least distance to the eye, in radii of the highlighted ball
_FLAT_BEYOND = 20.0  # a highlighted ball whose radius exceeds this many camera spans is drawn without perspective
_CIRCLE = curves.circle_points(np.linspace(0, 2 * np.pi, 97))
_NAMED_WITHIN = 55  # a ball with a larger radius in pixels has its name written on it
_SURFACE_TOLERANCE = 2.0  # a point within this many pixels of a surface counts as lying on it


class CutFigure(PerspectiveFigure):
    is_image = is_cut_open = True

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.space, self.highlighted_row = self.level.space, self.level.highlighted_index
        """`space` holds the caps on S³ as balls in 3-space, which they become under stereographic projection.

        `highlighted_row` is the index of the highlighted cap, or None if there is no such cap.
        """
        self.plane = cutting.cutting_plane(self.level, self.look)
        self._last: tuple[Picture, Cutaway] | None = None

    def place(self, points: Floats) -> Floats:
        return self.space.place(points)

    def tangent_axes(self, camera: Camera) -> Floats:
        return image_axes(self.level)

    @property
    def _highlighted_is_exterior(self) -> bool:
        """Whether stereographic projection turns the highlighted cap into the exterior of a ball, instead of a ball."""
        return self.highlighted_row is not None and bool(self.space.outside[self.highlighted_row])

    def perspective(self, picture: Picture) -> Perspective:
        """Return the perspective projection for a 3D scene in which each cap on S³ is drawn as a ball.

        If a cap is highlighted, the eye is put straight in front of that cap's ball, so that the ball's outline is a
        circle.
        """
        if self.highlighted_row is None:
            return super().perspective(picture)
        radius, span = self.space.radii[self.highlighted_row], picture.camera.span
        if self._highlighted_is_exterior or radius > _FLAT_BEYOND * span:
            return Perspective()
        center = picture.to_view_space(self.space.centers[self.highlighted_row])
        distance = max(EYE_DISTANCE * span, _LEAST_EYE * radius) * picture.scale + abs(center[2])
        return Perspective(1 / distance, center)

    def _cutaway(self, picture: Picture) -> Cutaway:
        if self._last is None or self._last[0] is not picture:
            self._last = picture, self._new_cutaway(picture)
        return self._last[1]

    def _new_cutaway(self, picture: Picture) -> Cutaway:
        return cutaway_of(self, picture, self.plane)

    def _row_name(self, row: int) -> str:
        return self.name(int(self.node.numbers[row]))

    def _is_focus_beside_highlighted(self, point: Floats) -> bool:
        """Return whether the drawing is centred on `point`, and the highlighted cap borders the uncovered area there.

        The caps whose rims are nearest to `point` always count as bordering, even if `point` is covered.
        """
        return np.array_equal(point, self.level.focus) and self.highlighted_row in self.level.bordering_caps

    def why_hidden(self, picture: Picture, point: Floats) -> str:
        perspective, place = self.perspective(picture), self.place(point)
        seen = picture.to_view_space(place)
        if not picture.shows(pixel := perspective.apply(seen)):
            return ""
        hits = self._cutaway(picture).cast_rays(pixel[None, :2])
        row, lead = int(hits.rows[0]), hits.distances[0] - (perspective.origin[2] - seen[2])
        if row != NO_CAP and lead < -_SURFACE_TOLERANCE:
            return f"{'inside' if self.space.gaps(place)[row] < 0 else 'behind'} ball {self._row_name(row)}"
        # A marker that floats in front of a ball seems to lie on it. That is harmless over a sliced face, where a line
        # joins the marker to the plane, and at the hole, where the discs around it show its place.
        is_unambiguous = self._is_focus_beside_highlighted(point) or (
            self.highlighted_row is None and np.array_equal(point, self.level.focus)
        )
        if row != NO_CAP and lead > _SURFACE_TOLERANCE and not hits.on_face[0] and not is_unambiguous:
            return f"in front of ball {self._row_name(row)}, and not on it"
        if (
            self.plane.heights(place) * picture.scale < -_SURFACE_TOLERANCE
            and hits.on_plane[0]
            and lead > _SURFACE_TOLERANCE
        ):
            return "under the cut"
        return ""

    # Picking.

    def pick(self, picture: Picture, pixel: Floats) -> Pick | None:
        cutaway = self._cutaway(picture)
        hits, (start, step) = cutaway.cast_rays(pixel[None]), cutaway.balls.perspective.ray(pixel)

        def point_at(distance: float) -> Floats:
            return self.space.lift(picture.from_view_space(start + distance * step))

        if self.highlighted_row is not None:
            from_center = np.linalg.norm(pixel - cutaway.highlighted_center[:2])
            in_line = start[2] - cutaway.highlighted_center[2]
            if abs(from_center - abs(cutaway.highlighted_radius)) < PICK_DISTANCE / 2 and not hits.on_face[0]:
                return Pick(point_at(in_line), self._number(self.highlighted_row), on_rim=True)
        if hits.on_plane[0]:
            point = point_at(hits.plane_distances[0])
            cap = self._deepest_cap_at(point)
            # Where a ball is not drawn the plane is transparent, and what shows through it is picked.
            if cap is None or hits.on_face[0] or hits.rows[0] == NO_CAP:
                return Pick(point, cap)
        if hits.rows[0] == NO_CAP:
            return None
        row, point = int(hits.rows[0]), point_at(hits.distances[0])
        cap = self._deepest_cap_at(point, ignored_row=row) if row == self.highlighted_row else None
        return Pick(point, self._number(row) if cap is None else cap)

    def pick_during_drag(self, picture: Picture, pixel: Floats, drag_start: Floats) -> Pick | None:
        """Return the point of S³ under the mouse at `pixel`, during a drag that began at the point `drag_start`.

        S³ is drawn as a 3D scene that a plane slices open. A drag that began on that plane normally stays on it. Any
        other drag stays at a constant distance from the viewer.
        """
        if (
            abs(self.plane.heights(self.place(drag_start))) * picture.scale < _SURFACE_TOLERANCE
            and self.highlighted_row is None
        ):
            return self.pick(picture, pixel)
        return Pick(self.space.lift(self.position_at_depth_of(drag_start, picture, pixel)))

    def _number(self, row: int) -> int | None:
        return None if self.node.edges[row] else int(self.node.numbers[row])

    def _deepest_cap_at(self, point: Floats, ignored_row: int | None = None) -> int | None:
        """Return the identifying number of the cap that `point` lies deepest inside, or None if no cap contains it.

        The cap at the array index `ignored_row` is not considered.
        """
        clearances = self.node.caps.clearances(point)
        clearances[self.node.edges | (np.arange(len(clearances)) == ignored_row)] = np.inf
        return self._number(int(np.argmin(clearances))) if clearances.min(initial=1) <= 0 else None

    def plane_handles(self, picture: Picture) -> dict[str, Floats]:
        return (
            {}
            if self._highlighted_is_exterior
            else cutting.handles_on(picture, _plane_outline(self._cutaway(picture).balls))
        )

    # Drawing.

    def draw(self, picture: Picture) -> None:
        picture.perspective, cutaway = self.perspective(picture), self._cutaway(picture)
        on_highlighted = self._draw_highlighted_ball(picture, cutaway)
        if not self._highlighted_is_exterior:
            picture.solids.cut = cutaway.balls
            picture.path(_plane_outline(cutaway.balls), faded(cutting.plane_color(self.theme), 0.8), 1.3)
            self._draw_plane_intersection(picture)
            self._draw_hole_solid(picture)
            self._draw_perpendiculars(picture)
        if picture.interactive:
            cutting.draw_handles(picture, self.plane_handles(picture))
        if self.node.pieces > 1:
            insets.note(picture, f"Piece {self.node.piece + 1} of {self.node.pieces} of the region; the rest is grey")
        self.draw_marks(picture)
        self._label_highlighted_ball(picture, cutaway, on_highlighted)
        bold = (cutaway.balls.emphasis == HIGHLIGHTED) | (
            np.isin(cutaway.rows, self.rows_around_focus) & (self.highlighted_row is None)
        )
        # While the view rotates, labels would jump about and slow each frame.
        label_all = self.look.labels and not picture.turning
        ball_labels.label_cross_sections(picture, cutaway, self._row_name, bold, label_all)
        ball_labels.label_balls_off_plane(picture, cutaway, self._row_name, label_all)

    def _draw_highlighted_ball(self, picture: Picture, cutaway: Cutaway) -> Ints:
        """Draw the highlighted cap on S³ as a 3D ball, and return the identifying numbers of the caps that overlap it.

        Each overlapping cap paints a patch of the ball's surface in its own colour.
        """
        child = self.level.child
        if self.highlighted_row is None or child is None:
            return np.empty(0, dtype=np.intp)
        surface, color = section_of(child.caps, np.eye(3)), self.colors(self.node.numbers[self.highlighted_row])
        numbers = child.numbers[surface.rows]
        globe = SphereSurface(
            surface.caps,
            self.colors(numbers),
            covered=self.level.rim_covered is True,
            emphasis=self.emphasis(numbers),
            edges=child.edges[surface.rows],
            center=cutaway.highlighted_center,
            radius=max(abs(cutaway.highlighted_radius), 1e-3),
            axes=picture.camera.axes,
            inside=self._highlighted_is_exterior,
        )
        picture.globe = globe = picture.perspective.seen(globe)
        in_pixels = Picture(picture.size, Camera(span=min(picture.half)), picture.theme)
        limb, _ = curves.outlines(in_pixels, globe.center[None], np.array([globe.radius + 2 * picture.weight]))
        picture.segments(limb, self.theme.ink, 4.6)
        picture.segments(limb, color, 2.8)
        if self._highlighted_is_exterior:
            behind = np.column_stack([picture.half * [[-1, -1], [1, -1], [1, 1], [-1, 1]], np.full(4, -FRONT)])
            picture.fill(behind, faded(color, 0.3))
        elif globe.radius < max(picture.size):
            picture.solids.shading = Rods.beads(globe.center[None], np.array([globe.radius]), np.ones((1, 4)))
        return numbers

    def _draw_plane_intersection(self, picture: Picture) -> None:
        """Draw a circle on the highlighted cap, to show where a clipping plane passes through it.

        The caps lie on S³, and stereographic projection turns them into balls in 3-space. The clipping plane slices the
        other balls open, so that the user can see inside. The highlighted cap's ball stays whole, and only gets this
        circle.
        """
        if self.highlighted_row is None:
            return
        center, radius = self.space.centers[self.highlighted_row], self.space.radii[self.highlighted_row]
        rest = radius**2 - self.plane.heights(center) ** 2
        if rest > 0 and radius * picture.scale < max(picture.size):
            circle = self.plane.foot(center) + np.sqrt(rest) * _CIRCLE @ self.plane.axes[:2]
            picture.path(picture.project(circle), self.colors(self.node.numbers[self.highlighted_row]), 2.4)

    def _label_highlighted_ball(self, picture: Picture, cutaway: Cutaway, numbers: Ints) -> None:
        globe = picture.globe
        if self.highlighted_row is None or globe is None:
            return
        name = self._row_name(self.highlighted_row)
        name = name if self.node.edges[self.highlighted_row] else f"ball {name}"
        text = f"the image is everything outside {name}" if self._highlighted_is_exterior else name
        # A large ball carries its name inside its outline, since just outside the name would lie on another ball.
        side = (
            (0, -1) if globe.radius > _NAMED_WITHIN * picture.weight and not self._highlighted_is_exterior else (0, 1)
        )
        pixel = globe.center[:2] + [0, globe.radius]
        if side == (0, -1):  # a neighbour may stand in front of the top, so the name goes to the highest part in sight
            spots = globe.center[:2] + np.outer(np.linspace(1, -0.6, 9), [0, globe.radius])
            seen = cutaway.cast_rays(spots - [0, 15 * picture.weight]).visible_rows == self.highlighted_row
            pixel = spots[np.argmax(seen)]
        picture.label(text, pixel, size=15, bold=True, away=6, side=side)
        view = ball_labels.HighlightedBallProjection(picture, globe, cutaway)
        draw_numbers(
            view, lambda row: self.names(int(numbers[row])), self.look.labels, globe.radius > min(picture.size)
        )

    def _draw_hole_solid(self, picture: Picture, opacity: float = 0.3) -> None:
        """Draw the selected uncovered part of S³ as a translucent red solid, stereographically projected to 3-space.

        Nothing is drawn if the solid would be tiny on screen, or too large for the view.
        """
        outline, theme = self.level.outline, self.theme
        if outline is None or outline.hole is None:
            return
        faces = outline.faces if self.level.close_up else outline.solids.get(outline.holes.index(outline.hole))
        if faces is None or not len(faces.cap):
            return
        places = self.place(faces.triangles)
        reach = np.linalg.norm(places - self.place(outline.hole.point), axis=2).max() * picture.scale
        if not LEAST_HOLE_PIXELS < reach < (1.2 if self.level.close_up else 0.45) * min(picture.half):
            return
        normals = np.cross(places[:, 1] - places[:, 0], places[:, 2] - places[:, 0]) @ picture.camera.axes.T
        colors = np.tile(faded(theme.hole, opacity), (len(places), 1))
        normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-300)
        # Unlike the balls around it, the hole is never sliced open.
        picture.solids.meshes.append(Mesh(picture.project(places), normals[:, None], colors, glass=True))
        picture.rods(self.place(faces.edges), 0.9, theme.hole * [0.7, 0.7, 0.7, 0.95])

    def _draw_perpendiculars(self, picture: Picture) -> None:
        """In a 3D scene that a plane slices open, draw a perpendicular to that plane from a point marked above it.

        Without the line, the point would seem to lie on the plane. This is done for an uncovered point, and for a point
        that the user has placed.
        """
        for point in (self.level.point, None if self.node.path else self.session.probe):
            if point is None or self._is_focus_beside_highlighted(point):
                continue
            place = self.place(point)
            if self.plane.heights(place) * picture.scale > _SURFACE_TOLERANCE and self.in_sight(picture, point):
                line = picture.project(np.array([place, self.plane.foot(place)]))
                picture.path(line, self.theme.ink, 1.4)
                picture.dot(line[1], 2.5, self.theme.ink, self.theme.ink)

    def draw_outline(self, picture: Picture) -> None:
        rows = self.level.by_nearness[:9]
        chords, which = curves.outlines(picture, self.space.centers[rows], self.space.radii[rows])
        picture.segments(chords, self.colors(self.node.numbers[rows[which]]), 1)

    # The camera.

    def home(self, picture: Picture) -> Camera:
        return self._framing(self.level.default_view_radius)

    def camera_for_step(self, picture: Picture) -> Camera:
        return self.home(picture)

    def close_up(self, picture: Picture) -> Camera:
        return self._framing(self.level.view_radius)

    def _framing(self, span: float) -> Camera:
        opening = self.level.default_cut_plane
        camera = Camera(opening.point, looking_down(opening.axes), float(np.clip(span, MIN_SPAN, MAX_SPAN)))
        if self.highlighted_row is not None:
            camera = replace(camera, center=self.space.centers[self.highlighted_row])
        # The exterior of a ball is seen from the hole's far side.
        return camera.turned(np.pi, 0) if self._highlighted_is_exterior else camera

    def dragged(self, picture: Picture, by: Floats, other_button: bool) -> Camera:
        return super().dragged(picture, by, False) if other_button else picture.camera.turned(*by / PIXELS_PER_RADIAN)


def _plane_outline(balls: CutBalls) -> Floats:
    middle, radius = balls.visible_disc
    return balls.perspective.apply(middle + radius * _CIRCLE @ balls.axes[:2])
