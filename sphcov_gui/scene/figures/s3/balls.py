"""Draws the few caps around an uncovered area of S³ as solid balls, by stereographic projection to 3-space.

The balls enclose the uncovered area, so a cone-shaped opening is cut through them to reveal it. Other nearby caps are
shown only by small spheres at their centres.

If the user selects a cap, the picture is centred on that cap's ball instead. The ball's surface is painted to show
where other caps overlap it.
"""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property, lru_cache

import numpy as np

from sphcov_gui.engine.constellation import Floats, Ints
from sphcov_gui.engine.pictures.s3.neighbours import neighbour_pairs
from sphcov_gui.model.camera import Camera
from sphcov_gui.model.session import Session
from sphcov_gui.model.walk.level import Level
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.drawing.solids import ConeCutout, CutBalls
from sphcov_gui.scene.figures.figure import Pick
from sphcov_gui.scene.figures.s3 import ball_labels
from sphcov_gui.scene.figures.s3.beads import Beads
from sphcov_gui.scene.figures.s3.cut import CutFigure
from sphcov_gui.scene.figures.s3.cutaway import Cutaway
from sphcov_gui.scene.figures.s3.perspective import default_axes
from sphcov_gui.scene.parts import insets
from sphcov_gui.scene.theme import faded, mixed

_MOST_UNEQUAL = 6.0  # the ratio of the largest radius to the smallest, among balls that can be shown together
_ROOM = 1.2  # the camera's span, over the distance from the hole to the far side of the balls around it
_AROUND_HIGHLIGHTED = 2.0  # the camera's span, as a multiple of the highlighted ball's radius
_BEAD = 0.046  # a bead's radius, as a fraction of the span
_FLOOR = (0.07, 0.45)  # the least and the greatest radius of the funnel's floor, in radii of the balls
_BEHIND = -0.2  # the cosine with the line of sight below which a ball stands behind the highlighted ball
_FACING = 0.6  # the camera turns if a hole on the highlighted ball has a smaller cosine with the line of sight


def shows_whole_balls(session: Session) -> bool:
    """Return True if the caps on S³, projected to balls in 3-space, are to be drawn whole, and not sliced open."""
    look = session.look
    asks_for_cut = look.cut_open or look.cut or look.tilt or look.roll or look.beside == "cut" or session.close_up
    return not asks_for_cut and can_show_whole(session.level)


@lru_cache(maxsize=1)
def can_show_whole(level: Level) -> bool:
    """Return whether the caps on S³, projected to balls in 3-space, can be drawn clearly without slicing them open.

    The main condition is that the caps around the selected uncovered area become balls of similar size. `level` holds
    the caps and the user's selection.
    """
    if level.highlighted_index is not None:
        return True
    node, rows = level.node, level.emphasized_caps
    to_edges, to_caps = (
        np.abs(node.caps.subset(each).clearances(level.slicing_level.focus)) for each in (node.edges, rows)
    )
    # No cap around the hole may become the exterior of a ball, and no edge of the region may lie among them.
    if not len(rows) or node.images.is_exterior[rows].any() or np.any(to_edges <= to_caps.max()):
        return False
    radii = node.images.radii[rows]
    return bool(0 < radii.max() < _MOST_UNEQUAL * radii.min()) and level.has_image(level.slicing_level.focus)


class BallsFigure(CutFigure):
    shares_camera_with = CutFigure
    has_overview = is_cut_open = False
    funnel_depth = 1.0
    """The depth of a cone-shaped opening that is cut into solid balls, to reveal an uncovered point behind them.

    At 1 the opening reaches that point. An animation raises the value from 0.
    """
    _placed: tuple[Picture, Beads] | None = None

    def solid_rows(self, camera: Camera) -> Ints:
        """Return the indices of the caps to draw as solid balls.

        Stereographic projection turns the caps on S³ into balls in 3-space. The balls would hide each other, so only
        the few that surround one uncovered spot are chosen.

        If the user has highlighted a cap, its ball is drawn separately and must stay visible. Any ball that is not
        behind it, as seen by `camera`, is then dropped from the result.
        """
        space, rows = self.space, self.level.emphasized_caps
        if self.highlighted_row is None:
            return rows
        if self._highlighted_is_exterior or self.highlighted_row not in rows:
            return rows[:0]
        offsets = space.centers[rows] - space.centers[self.highlighted_row]
        behind = offsets @ camera.axes[2] < _BEHIND * np.linalg.norm(offsets, axis=1)
        return rows[
            behind & ~space.outside[rows] & (space.radii[rows] < _MOST_UNEQUAL * space.radii[self.highlighted_row])
        ]

    def _new_cutaway(self, picture: Picture) -> Cutaway:
        space, camera, scale = self.space, picture.camera, picture.scale
        rows = self.solid_rows(camera)
        center = space.centers[rows].mean(axis=0) if len(rows) else camera.center
        far_sides = np.linalg.norm(space.centers[rows] - center, axis=1) + space.radii[rows]
        quadrics = space.about(center, rows)
        quadrics[:, 1:4] = quadrics[:, 1:4] @ camera.axes.T
        every, none = np.ones(len(rows), dtype=bool), np.zeros(len(rows), dtype=bool)
        colors = self.colors(self.node.numbers[rows])
        balls = CutBalls(
            perspective=self.perspective(picture),
            clip_center=picture.to_view_space(center),
            clip_radius=2 * float(far_sides.max(initial=1e-3 * camera.span)) * scale,
            axes=np.eye(3),
            height=0.0,
            quadrics=quadrics * [1 / scale, 1, 1, 1, scale],
            colors=colors if self.highlighted_row is None else mixed(colors, self.theme.paper, 0.3),
            emphasis=self.emphasis(self.node.numbers[rows]),
            solid=every,
            uncut=every,
            painted=none,
            is_edge=none,
            covered=True,
            shows_plane=False,
            cutout=self._funnel(picture, rows),
        )
        return Cutaway.of(balls, rows, self.level, picture)

    def _funnel(self, picture: Picture, rows: Ints) -> ConeCutout | None:
        space, level = self.space, self.level
        if self.highlighted_row is not None or not (self.shows_focus and len(rows)) or not level.has_image(level.focus):
            return None
        place, radius = self.place(level.focus), float(np.median(space.radii[rows]))
        # After an edit, the hole may no longer be among these balls.
        if np.linalg.norm(place - self.place(level.slicing_level.focus)) > radius:
            return None
        reach = (
            0.0
            if level.point is None or level.requested_focus is not None
            else level.focus_radius * self.local_scale(level.focus)
        )
        # A hole this large shows between the balls, so a wide funnel is not needed.
        if reach > 2 * radius:
            reach = 0.0
        floor = float(np.clip(reach, _FLOOR[0] * radius, _FLOOR[1] * radius))
        lifted = place + (1 - self.funnel_depth) * 2 * radius * picture.camera.axes[2]
        return ConeCutout.to(picture.to_view_space(lifted), floor * picture.scale, self.perspective(picture))

    @cached_property
    def _bead_rows(self) -> Ints:
        rows = np.union1d(self.level.neighbours, self.highlighted_rows)
        return rows[(rows != self.highlighted_row) & ~self.space.outside[rows] & (not self._highlighted_is_exterior)]

    def _beads(self, picture: Picture) -> Beads:
        if self._placed is None or self._placed[0] is not picture:
            perspective, rows = self.perspective(picture), np.setdiff1d(self._bead_rows, self._cutaway(picture).rows)
            seen = picture.to_view_space(self.place(self.node.caps.centers[rows]))
            marked = np.isin(rows, self.highlighted_rows) | np.isin(rows, self.rows_around_focus)
            radii = _BEAD * self._span * picture.scale * np.where(marked, 1.3, 1) * perspective.magnification(seen)
            radii = np.minimum(radii, 0.5 * self.space.radii[rows] * picture.scale)
            kept = (np.abs(seen[:, 2] - perspective.origin[2]) <= perspective.depth) & picture.shows(
                perspective.apply(seen)
            )
            beads = Beads(rows[kept], perspective.apply(seen)[kept], radii[kept], marked[kept])
            # drop the beads over the highlighted ball, whose paint already shows their caps
            if self.highlighted_row is not None:
                cutaway = self._cutaway(picture)
                apart = np.linalg.norm((beads.pixels - cutaway.highlighted_center)[:, :2], axis=1)
                beads = beads.subset(apart > cutaway.highlighted_radius + beads.radii)
            elif self.shows_focus:
                beads = beads.shrunk_around(self.pixels(picture, self.level.focus))
            self._placed = picture, beads
        return self._placed[1]

    def _visible_beads(self, picture: Picture) -> Beads:
        """Return the small spheres that mark caps' centres, except those hidden behind larger solids."""
        beads, perspective = self._beads(picture), self.perspective(picture)
        distances = self._cutaway(picture).cast_rays(beads.pixels[:, :2]).distances
        return beads.subset(beads.pixels[:, 2] + beads.radii > perspective.height_at(distances))

    def why_hidden(self, picture: Picture, point: Floats) -> str:
        beads = self._beads(picture)
        if (bead := beads.hiding(self.pixels(picture, point))) is not None:
            return f"behind bead {self._row_name(int(beads.rows[bead]))}"
        return super().why_hidden(picture, point)

    def pick(self, picture: Picture, pixel: Floats) -> Pick | None:
        level, beads = self.level, self._visible_beads(picture)
        if self.is_on_marker(picture, level.point, pixel):
            assert level.point is not None
            return Pick(level.point)
        if (bead := beads.at(pixel)) is not None:
            row = int(beads.rows[bead])
            return Pick(self.node.caps.centers[row], self._number(row))
        return super().pick(picture, pixel)

    def pick_during_drag(self, picture: Picture, pixel: Floats, drag_start: Floats) -> Pick | None:
        return Pick(self.space.lift(self.position_at_depth_of(drag_start, picture, pixel)))

    def plane_handles(self, picture: Picture) -> dict[str, Floats]:
        return {}

    def draw(self, picture: Picture) -> None:
        picture.perspective, cutaway, beads = self.perspective(picture), self._cutaway(picture), self._beads(picture)
        on_highlighted = self._draw_highlighted_ball(picture, cutaway)
        picture.solids.cut = cutaway.balls if len(cutaway.rows) else None
        if self.highlighted_row is None:
            self._draw_hole_solid(picture, opacity=0.85)
        self._draw_struts(picture, beads.rows, cutaway.rows)
        beads.draw(picture, self.colors(self.node.numbers[beads.rows]))
        seen = self._visible_beads(picture)
        numbers = self.node.numbers[seen.rows]
        seen.draw_labels(
            picture,
            numbers,
            self.colors(numbers),
            self.session.document.wording.tag,
            self.name,
            self.look.labels and not picture.turning,
            np.full(3, np.inf),
        )
        self.draw_marks(picture)
        self._label_highlighted_ball(picture, cutaway, on_highlighted)
        ball_labels.label_whole_balls(picture, cutaway, self._row_name, seen)
        self._note_unseen(picture, np.concatenate([seen.rows, cutaway.rows]))

    def _draw_struts(self, picture: Picture, beads: Ints, solids: Ints) -> None:
        """Draw thin rods between neighbouring caps, in a 3D scene where each cap is a solid ball or a small marker.

        `solids` and `beads` have the indices of these two kinds of cap. Each rod joins a marker to a ball. If one cap
        is highlighted, only the rods to that cap are drawn.
        """
        held = solids if self.highlighted_row is None else np.array([self.highlighted_row])
        centers = self.node.caps.centers[np.concatenate([held, beads])]
        pairs = neighbour_pairs(centers)
        pairs = pairs[(pairs[:, 0] < len(held)) & (pairs[:, 1] >= len(held))]
        places = np.vstack([self.space.centers[held], self.place(centers[len(held) :])])
        picture.rods(places[pairs], 0.9, faded(mixed(self.theme.paper, self.theme.ink, 0.45), 0.7))

    def _note_unseen(self, picture: Picture, shown: Ints) -> None:
        for row in np.setdiff1d(self.highlighted_rows, shown).tolist():
            if row != self.highlighted_row and not self._highlighted_is_exterior:
                where = "holds the pole, so its image is an exterior" if self.space.outside[row] else "is out of sight"
                insets.note(picture, f"Cap {self._row_name(row)} {where}")

    # The camera.

    @cached_property
    def _span(self) -> float:
        level = self.level.slicing_level
        space, rows = level.space, level.emphasized_caps
        if level.highlighted_index is not None and not space.outside[level.highlighted_index]:
            return _AROUND_HIGHLIGHTED * float(space.radii[level.highlighted_index])
        if level.highlighted_index is not None or not len(rows):
            return level.default_view_radius
        far_sides = np.linalg.norm(space.centers[rows] - level.default_cut_plane.point, axis=1) + space.radii[rows]
        return _ROOM * float(far_sides.max())

    def home(self, picture: Picture) -> Camera:
        camera = self._framing(self._span)
        return camera if self._highlighted_is_exterior else replace(camera, axes=default_axes(self.level))

    def camera_for_step(self, picture: Picture) -> Camera:
        """Return a camera that frames the highlighted cap or, if no cap is highlighted, the selected uncovered area.

        The viewing direction is normally kept. It changes if the cap would hide an uncovered point next to it.
        """
        home = self.home(picture)
        if self._highlighted_is_exterior and self.level.rim is not None:
            return home
        camera = replace(home, axes=picture.camera.axes)
        if (
            self.highlighted_row is None
            or self.level.rim is None
            or self.level.point is None
            or self.highlighted_row not in self.level.bordering_caps
        ):
            return camera
        outward = self.place(self.level.point) - camera.center
        outward /= np.linalg.norm(outward)
        return (
            camera if outward @ camera.axes[2] >= _FACING else camera.nearly_facing(outward, np.arccos(_FACING) * 0.8)
        )
