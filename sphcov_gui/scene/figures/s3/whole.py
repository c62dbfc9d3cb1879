"""Draws all of S³ inside a 3D ball, just as an azimuthal map draws the whole Earth inside a disc.

A small sphere marks each cap's centre. Rods join the centres that are neighbours in the Gabriel graph. Uncovered parts
of S³ are red solids.
"""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property, lru_cache

import numpy as np

from sphcov_gui.engine.constellation import Floats, Ints, angle_between
from sphcov_gui.engine.geometry import shortest_turn, turn_in_plane
from sphcov_gui.engine.pictures.s3.ball import BallMap, great_arcs
from sphcov_gui.model.camera import Camera
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.drawing.solids import EnclosingBall
from sphcov_gui.scene.figures.figure import Pick
from sphcov_gui.scene.figures.s3 import cutting
from sphcov_gui.scene.figures.s3.ball_and_stick import BallAndStick, ball_and_stick_of
from sphcov_gui.scene.figures.s3.balls import shows_whole_balls
from sphcov_gui.scene.figures.s3.beads import Beads
from sphcov_gui.scene.figures.s3.cutaway import NO_CAP
from sphcov_gui.scene.figures.s3.framing import FULL_SPAN, enlargement_for, home_camera, rotated_on_s3
from sphcov_gui.scene.figures.s3.holes import MOST_RINGS, HoleMeshes, draw_rings, is_sparse
from sphcov_gui.scene.figures.s3.perspective import PIXELS_PER_RADIAN, PerspectiveFigure
from sphcov_gui.scene.figures.s3.region import draw_region
from sphcov_gui.scene.figures.s3.solid_caps import SolidCaps
from sphcov_gui.scene.figures.s3.surface_mesh import rim_mesh
from sphcov_gui.scene.parts import curves, insets
from sphcov_gui.scene.theme import faded, mixed

_CLOSE = FULL_SPAN / 4  # a smaller span is a close-up
_FAR_PALING = 0.5
_SHELL_TINT = 0.5  # the opacity of a cap that contains the ball's whole surface
_SPECK_OR_LESS, _ON_SURFACE = 2.5, 4.0  # pixels
_TOO_FAR_OUT, _WELL_WITHIN = 0.76, 0.6  # as fractions of the ball's radius
_SPOKE_PIECES = 8


@lru_cache(maxsize=4)
def _ball_at(middle: bytes, enlargement: float) -> BallMap:
    return BallMap(np.frombuffer(middle), enlargement)


class WholeFigure(PerspectiveFigure):
    HAZE = 0.55
    """The fraction by which the farthest shapes in this 3D picture fade into the background, as a cue for depth."""
    _last: tuple[Picture, tuple[Beads, SolidCaps | None]] | None = None

    @cached_property
    def _home(self) -> Camera:
        return home_camera(self.level.slicing_level)

    @cached_property
    def _enlargement(self) -> float:
        return enlargement_for(self.level.slicing_level)

    def _ball(self, camera: Camera) -> BallMap:
        middle = self._home.middle if camera.middle is None else camera.middle
        assert middle is not None
        return _ball_at(middle.tobytes(), self._enlargement)

    def _ball_and_stick(self, camera: Camera) -> BallAndStick:
        return ball_and_stick_of(self.node, self._ball(camera))

    def place(self, points: Floats) -> Floats:
        return self.places(self._home, points)

    def places(self, camera: Camera, points: Floats) -> Floats:
        return self._ball(camera).place(points)

    def local_scale(self, point: Floats) -> float:
        """Return the scale of this 3D picture of S³ at its centre, in scene units per radian.

        `point` is ignored, because the picture is re-centred on any point that the user zooms in on.
        """
        return self._enlargement / 2

    def tangent_axes(self, camera: Camera) -> Floats:
        return self._ball(camera).axes_at(self.level.pivot)

    @cached_property
    def _key_rows(self) -> Ints:
        """The indices of the caps to draw most prominently.

        These are the highlighted cap, if any, and the caps around the uncovered area that is selected.
        """
        rows = np.union1d(
            self.rows_around_focus, [] if self.level.highlighted_index is None else [self.level.highlighted_index]
        ).astype(np.intp)
        return rows[~self.node.edges[rows]]

    def _caps(self, picture: Picture) -> tuple[Beads, SolidCaps | None]:
        """Return the shapes that show the caps on S³ in 3D: small spheres at their centres, and larger solids.

        The solids show the caps' real shapes. They are None unless the user has switched them on. The result is cached
        for the latest `picture`.
        """
        if self._last is None or self._last[0] is not picture:
            picture.perspective = self.perspective(picture)
            self._last = picture, self._placed_caps(picture)
        return self._last[1]

    def _placed_beads(self, picture: Picture) -> Beads:
        caps, ball_and_stick, key_rows = self.node.caps, self._ball_and_stick(picture.camera), self._key_rows
        beads = Beads.of(
            picture, ball_and_stick, caps, np.union1d(self.highlighted_rows, key_rows), self.level.neighbours
        )
        beads = beads.shrunk_to_show(np.isin(beads.rows, key_rows))
        # The user may be dragging this cap, so even the other highlighted beads shrink to show it.
        is_highlighted = beads.rows == self.level.highlighted_index
        beads = beads.shrunk_to_show(is_highlighted, spared=is_highlighted)
        return beads.shrunk_around(self.pixels(picture, self.level.focus)) if self.shows_focus else beads

    def _placed_caps(self, picture: Picture) -> tuple[Beads, SolidCaps | None]:
        beads, ball_and_stick = self._placed_beads(picture), self._ball_and_stick(picture.camera)
        if not self.look.swell:
            return beads, None
        solid_caps = SolidCaps.of(
            ball_and_stick, self.node.caps, self._key_rows, self.level.pivot, picture.camera.axes[2], self.look.swell
        )
        # A bead is dropped once its own cap has outgrown it, or while another cap hides it.
        sizes = dict(
            zip(
                solid_caps.rows.tolist(),
                solid_caps.caps.angles * ball_and_stick.ball.stretch * picture.scale,
                strict=True,
            )
        )
        outgrown = np.array([sizes.get(row, 0) for row in beads.rows.tolist()]) > beads.radii
        outgrown &= ~np.isin(beads.rows, solid_caps.rows[solid_caps.translucent])
        large = beads.radii > _SPECK_OR_LESS
        hidden = np.zeros(len(beads.rows), dtype=bool)
        hidden[large] = (
            solid_caps.cast_rays(picture, beads.pixels[large, :2])[1] > (beads.pixels[:, 2] + beads.radii)[large]
        )
        return beads.subset(~outgrown & ~hidden), solid_caps

    def _bead_colors(self, beads: Beads) -> Floats:
        """Return the colours of `beads`, the small spheres that mark the caps' centres.

        Most spheres are pale. Full colour is kept for highlighted caps, and for caps near the point that the user is
        looking at.
        """
        colors = self.colors(self.node.numbers[beads.rows])
        is_far = ~beads.highlighted & ~np.isin(beads.rows, self.level.neighbours)
        return colors + _FAR_PALING * is_far[:, None] * (self.theme.paper - colors)

    def _holes(self, picture: Picture) -> HoleMeshes | None:
        outline = self.level.outline
        return (
            HoleMeshes.of(outline, self._ball(picture.camera), picture.scale, is_sparse(self.node.caps))
            if outline
            else None
        )

    def why_hidden(self, picture: Picture, point: Floats) -> str:
        (beads, solid_caps), holes, pixel = self._caps(picture), self._holes(picture), self.pixels(picture, point)
        if (bead := beads.hiding(pixel)) is not None:
            return f"behind bead {self.name(int(self.node.numbers[beads.rows[bead]]))}"
        if solid_caps:
            (row,), (height,) = solid_caps.cast_rays(picture, pixel[None, :2])
            if height > pixel[2] + _ON_SURFACE:
                return f"hidden by cap {self.name(int(self.node.numbers[row]))}"
        if holes and holes.hides(picture, pixel, point):
            return "behind a hole"
        return ""

    # Picking.

    def pick(self, picture: Picture, pixel: Floats) -> Pick | None:
        """Return what a click at `pixel` selects in a 3D picture of S³: a point of S³, and perhaps a cap.

        A click on a cap gives that cap and its centre. A click on an uncovered area gives a point in that area. A click
        on empty space gives a point under the mouse, or None if the click misses S³ altogether.
        """
        picture.perspective = self.perspective(picture)
        for point in (None if self.node.path else self.session.probe, self.level.point):
            if point is not None and self.is_on_marker(picture, point, pixel):
                return Pick(point)
        (beads, solid_caps), holes = self._caps(picture), self._holes(picture)
        bead, hole = beads.at(pixel), holes.at(picture, pixel) if holes else None
        row, height = (NO_CAP, -np.inf) if bead is None else (beads.rows[bead], beads.pixels[bead, 2])
        if solid_caps and bead is None:
            (row,), (height,) = solid_caps.cast_rays(picture, pixel[None])
        if holes and hole and hole[1] > height:
            return Pick(holes.outline.holes[hole[0]].point)
        if row != NO_CAP:
            return Pick(self.node.caps.centers[row], int(self.node.numbers[row]))
        # The click hit no shape, so take the point at the same depth as the centre of the view.
        place = picture.from_view_space(np.append(pixel, 0))
        return Pick(self._ball(picture.camera).lift(place)) if place @ place < 1 else None

    def pick_during_drag(self, picture: Picture, pixel: Floats, drag_start: Floats) -> Pick | None:
        place = self.position_at_depth_of(drag_start, picture, pixel)
        return Pick(self._ball(picture.camera).lift(place / max(1.001 * float(np.linalg.norm(place)), 1)))

    # Drawing.

    def draw(self, picture: Picture) -> None:
        picture.perspective = self.perspective(picture)
        half = picture.camera.span * picture.scale
        picture.solids.fog = (0.1 * half, -0.8 * half, self.HAZE)
        beads, solid_caps = self._caps(picture)
        numbers = self.node.numbers[beads.rows]
        colors = self._bead_colors(beads)
        self._draw_enclosing_ball(picture, solid_caps)
        draw_region(picture, self.level, self._ball(picture.camera))
        if self.look.swell < 1:
            self._draw_struts(picture, 1 - self.look.swell)
        self._draw_spokes(picture)
        beads.draw(picture, colors)
        for note in self._omission_notes(picture.camera) + self._draw_holes(picture):
            insets.note(picture, note)
        if not solid_caps:
            self._draw_highlighted_cap(picture)
        if self._shows_cut(picture):
            cutting.draw_cutting_sphere(picture, self._cutting_rings(picture.camera))
            if picture.interactive:
                cutting.draw_handles(picture, self.plane_handles(picture))
        beads.draw_labels(
            picture,
            numbers,
            colors,
            self.session.document.wording.tag,
            self.name,
            self.look.labels and not picture.turning,
            self.pixels(picture, self.node.chart.pole),
        )
        self.draw_marks(picture)
        if solid_caps:
            self._draw_solid_caps(picture, solid_caps, beads)

    def _draw_solid_caps(self, picture: Picture, solid_caps: SolidCaps, beads: Beads) -> None:
        colors = self.colors(self.node.numbers[solid_caps.rows])
        solid_caps.draw(picture, colors)
        insets.note(picture, "The caps in front are left as beads")
        wanted = np.isin(solid_caps.rows, [*self._key_rows, *self.highlighted_rows]) | (
            self.look.labels and not picture.turning
        )
        wanted &= ~np.isin(solid_caps.rows, beads.rows)
        solid_caps.draw_labels(picture, colors, lambda row: self.name(int(self.node.numbers[row])), wanted)

    def _omission_notes(self, camera: Camera) -> list[str]:
        ball_and_stick, count = self._ball_and_stick(camera), int(np.sum(~self.node.edges))
        if ball_and_stick.bead_count == count:
            return []
        specks = len(ball_and_stick.rows) - ball_and_stick.bead_count
        rest = "The rest are specks" if len(ball_and_stick.rows) == count else f"{specks:,} are specks"
        return [f"{ball_and_stick.bead_count} of {count:,} caps are beads", rest]

    def _draw_enclosing_ball(
        self, picture: Picture, solid_caps: SolidCaps | None, radius: float = 1.0, strength: float = 1.0
    ) -> None:
        """Draw the translucent ball that encloses a 3D map of S³, as a circle encloses an azimuthal map of the Earth.

        The ball's whole surface stands for a single point of S³. The ball takes the colour of any of `solid_caps` that
        contains this point, and is red if the point is uncovered. `strength` multiplies its opacity.
        """
        if picture.camera.span < radius / 4:  # its outline is far out of the view
            return
        theme, far = self.theme, -(solid_caps.ball if solid_caps else self._ball(picture.camera)).middle
        tint, haze = faded(mixed(theme.ink, theme.caps[0], 0.45), 0.16), 0.22
        if solid_caps and solid_caps.inside_out.any():
            tint, haze = (
                faded(self.colors(self.node.numbers[solid_caps.rows[solid_caps.inside_out][0]]), _SHELL_TINT),
                0.9,
            )
        elif self.level.covered is False and (self.node.caps.depth(far) > 0 or is_sparse(self.node.caps)):
            tint = faded(theme.hole, 0.4)
        nearness = min(radius * picture.scale * picture.perspective.inverse_distance, 0.9)
        outline = radius * picture.scale / np.sqrt(1 - nearness**2)
        picture.solids.enclosure = EnclosingBall(
            picture.project(np.zeros(3))[:2], outline, tint * [1, 1, 1, strength], haze
        )

    def _draw_struts(self, picture: Picture, strength: float) -> None:
        """Draw rods between the centres of neighbouring caps. `strength` multiplies their opacity.

        The rods at highlighted caps, and those around the selected uncovered area, are darker.
        """
        ball_and_stick, theme = self._ball_and_stick(picture.camera), self.theme
        struts, rows = ball_and_stick.struts, ball_and_stick.rows[: ball_and_stick.bead_count]
        marked, bounding = (
            np.isin(rows, self.highlighted_rows)[struts.joined_beads],
            np.isin(rows, self.rows_around_focus)[struts.joined_beads],
        )
        highlighted = marked[:, 0] | marked[:, 1] | (bounding[:, 0] & bounding[:, 1])
        colors = np.tile(mixed(theme.paper, mixed(theme.ink, theme.caps[0], 0.25), 0.5), (len(highlighted), 1))
        colors[:, 3] = struts.opacities * self._strut_visibility(picture, struts.ends[:, 0])
        colors[highlighted] = faded(mixed(theme.paper, theme.ink, 0.66), 0.97)
        colors[:, 3] *= strength
        radii = np.clip(struts.radii * picture.scale, np.where(highlighted, 1.3, 0.55), 2.2)
        picture.rods(struts.ends, radii, colors)

    def _strut_visibility(self, picture: Picture, places: Floats) -> Floats:
        """Return an opacity factor for a rod segment at each of the 3D positions `places` (m, 3).

        The rods join neighbouring caps' centres. A segment is faded if it would hide the selected uncovered area.
        """
        if not len(self.rows_around_focus):
            return np.ones(len(places))
        camera = picture.camera
        hole = self.places(camera, self.level.focus)
        reach = np.linalg.norm(self.places(camera, self.node.caps.centers[self.rows_around_focus]) - hole, axis=1).max()
        x, y, z = camera.axes @ (places - hole).T / max(reach, 1e-12)
        return 1 - 0.72 * np.interp(np.hypot(x, y), [0.9, 1.5], [1, 0]) * np.interp(z, [-1, 0], [0.3, 1])

    def _draw_spokes(self, picture: Picture) -> None:
        """Draw a rod from the selected uncovered area to the centre of each cap around it, in that cap's colour.

        If the caps cover, the rods start instead from a point where a hole would open if the caps shrank.
        """
        rows = self.rows_around_focus[~self.node.edges[self.rows_around_focus]]
        starts = np.broadcast_to(self.level.focus, (len(rows), 4))
        arcs = self.places(picture.camera, great_arcs(starts, self.node.caps.centers[rows], _SPOKE_PIECES))
        ends = np.stack([arcs[:, :-1], arcs[:, 1:]], axis=2).reshape(-1, 2, 3)
        colors = np.repeat(self.colors(self.node.numbers[rows]), _SPOKE_PIECES, axis=0)
        radii = np.linspace(1.6, 4.2 if len(rows) <= 6 else 2.4, _SPOKE_PIECES)
        picture.rods(ends, np.tile(radii, len(rows)), colors)
        if picture.camera.span < _CLOSE:  # the beads are out of view, so each rod is labelled with its cap
            headings = arcs[:, -1] @ picture.camera.axes.T
            for row, heading in zip(rows, headings / np.linalg.norm(headings, axis=1)[:, None], strict=True):
                pixel = picture.perspective.apply(0.8 * min(picture.half) * heading)
                picture.label(f"to {self.name(int(self.node.numbers[row]))}", pixel, bold=True, away=5)

    def _draw_holes(self, picture: Picture) -> list[str]:
        """Draw the holes (uncovered parts of S³), and return lines of text about any that could not be drawn in full.

        Rings mark the holes until their shapes have been computed. If there is no hole, rings mark the points where
        holes would open if the caps shrank.
        """
        theme, survey = self.theme, self.session.analysis.survey
        if holes := self._holes(picture):
            return holes.draw(picture)
        if survey and self.look.verdict and not self.node.path:
            points = np.reshape([hole.point for hole in (survey.holes or survey.weak_spots)[:MOST_RINGS]], (-1, 4))
            draw_rings(picture, self.places(picture.camera, points), theme.hole if survey.holes else theme.ink)
        return []

    def _draw_highlighted_cap(self, picture: Picture) -> None:
        """Draw the highlighted cap on S³ at its true size, as a translucent surface in the 3D picture."""
        if (row := self.level.highlighted_index) is not None:
            color = faded(self.colors(self.node.numbers[[row]]), 0.24)
            mesh = rim_mesh(self.node, self._ball(picture.camera), row).mesh(picture, color)
            picture.solids.meshes.append(replace(mesh, glass=True))

    def _shows_cut(self, picture: Picture) -> bool:
        """Return whether to draw a translucent sheet that shows which slice of S³ the user sees in another view.

        This figure shows all of S³. The view beside it shows the caps as 3D balls, and can cut the balls open with a
        plane. The sheet marks where that plane lies. It is left out if nothing is cut open, or if this figure is zoomed
        far in.
        """
        row = self.level.highlighted_index
        if shows_whole_balls(self.session):
            return False
        return picture.camera.span > _CLOSE and (row is None or not self.level.space.outside[row])

    def _cutting_rings(self, camera: Camera) -> Floats:
        return self.places(camera, cutting.plane_preimage_grid(self.level, self.look))

    def plane_handles(self, picture: Picture) -> dict[str, Floats]:
        if not self._shows_cut(picture):
            return {}
        rim = self._cutting_rings(picture.camera)[cutting.CLIP_RING]
        return cutting.handles_on(picture, self.perspective(picture).apply(picture.to_view_space(rim)))

    def draw_outline(self, picture: Picture) -> None:
        picture.segments(curves.outlines(picture, np.zeros((1, 3)), np.ones(1))[0], faded(self.theme.ink, 0.7), 1)
        ball_and_stick = self._ball_and_stick(picture.camera)
        pixels = picture.project(ball_and_stick.places[: ball_and_stick.bead_count])[:, :2]
        picture.segments(
            np.stack([pixels] * 2, 1), self.colors(self.node.numbers[ball_and_stick.rows[: len(pixels)]]), 4
        )

    # The camera. It always looks at the middle of the ball: to look elsewhere, S³ is turned.

    def home(self, picture: Picture) -> Camera:
        return self._home

    def camera_for_step(self, picture: Picture) -> Camera:
        """Return a camera that clearly shows the highlighted cap or, failing that, the selected uncovered area.

        This figure squeezes all of S³ into a 3D ball, as a world map shows the Earth in a disc. Shapes near the ball's
        surface are badly distorted. If the cap or area lies that far out, S³ is rotated to bring it nearer to the
        middle.
        """
        camera, row = picture.camera, self.level.highlighted_index
        if camera.middle is None or camera.span < _CLOSE:
            camera = self._home
        subject, ball = (
            self.level.slicing_level.focus if row is None else self.node.caps.centers[row],
            self._ball(camera),
        )
        away = float(angle_between(subject, ball.middle))
        if away < ball.angle_at(_TOO_FAR_OUT):
            return camera
        if row is None:
            return self._home
        return rotated_on_s3(camera, turn_in_plane(ball.middle, subject, away - ball.angle_at(_WELL_WITHIN)))

    def camera_around(self, picture: Picture, point: Floats, radians: float) -> Camera:
        camera = rotated_on_s3(self._home, shortest_turn(self._ball(self._home).middle, point))
        return replace(camera, span=min(self.local_scale(point) * radians, FULL_SPAN))

    def close_up(self, picture: Picture) -> Camera:
        level = self.level
        reach = 1.7 * level.focus_radius
        # A barely covered point has no size, so frame the caps around it.
        if level.point is None and len(level.bordering_caps):
            reach = 1.5 * float(angle_between(self.node.caps.centers[level.bordering_caps], level.focus).max())
        return self.camera_around(picture, level.focus, max(reach, 1e-9))

    def constrain_camera(self, camera: Camera) -> Camera:
        return Camera(np.zeros(3), camera.axes, min(camera.span, 3.0), self._ball(camera).middle)

    def dragged(self, picture: Picture, by: Floats, other_button: bool) -> Camera:
        """Return the camera after a mouse drag of `by` pixels. The drag normally orbits this 3D map of S³.

        With `other_button`, the drag instead changes the point of S³ on which the map is centred, as panning does on a
        world map.
        """
        camera = self.constrain_camera(picture.camera)
        if not other_button:
            return camera.turned(*by / PIXELS_PER_RADIAN)
        ball = self._ball(camera)
        heading = -by @ camera.axes[:2] @ ball.axes / (ball.stretch * picture.scale)
        return rotated_on_s3(camera, turn_in_plane(ball.middle, heading, float(np.linalg.norm(heading))))

    def zoomed(self, picture: Picture, pixel: Floats, factor: float) -> Camera:
        """Return the camera of `picture` zoomed in by `factor`.

        This figure projects all of S³ into a 3D ball, and the camera always looks at the ball's centre. So zooming in
        also rotates S³ before it is projected, to bring the point at `pixel` towards that centre.
        """
        camera, pick = self.constrain_camera(picture.camera.zoomed(factor)), self.pick(picture, pixel)
        if factor <= 1 or camera.span > FULL_SPAN or pick is None:
            return camera
        share = 1 - camera.span / picture.camera.span
        return rotated_on_s3(camera, shortest_turn(self._ball(camera).middle, pick.point, share))
