"""Shows in 3D how stereographic projection flattens a sphere onto a plane, and turns its caps into discs.

The projection is drawn as inversion in a unit sphere that is centred on a point of the original sphere. The plane
therefore cuts through the original sphere.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Constellation, Floats, Ints
from sphcov_gui.engine.holes.rim_sweep import rim_frames
from sphcov_gui.model.camera import Camera
from sphcov_gui.scene.drawing.paint.surfaces import PlaneSurface, SphereSurface
from sphcov_gui.scene.drawing.picture import Picture, Triangles
from sphcov_gui.scene.figures.teaching.inversion import IMAGE_RADIUS, MOST_DETAILED, MOST_RIMS, InversionFigure
from sphcov_gui.scene.parts import curves, grid
from sphcov_gui.scene.parts.curves import CircleArcs
from sphcov_gui.scene.theme import faded

GRID = grid.lines(np.arange(0, 360, 30), np.arange(-75, 90, 15))
_TILT = 0.4  # radians from edge-on
_PIXELS_TO_A_RADIAN = 200
_MOST_FILLED = 40
_CONE_RAYS = 14
_LONGEST_SIDE = 1.2  # the longest side of a moving triangle, before any enlargement


def triangles_of(mesh: Floats) -> Floats:
    """Split each cell of one or more grids of 3D points into two triangles.

    `mesh` has the shape (..., rows, columns, 3). The result has the shape (..., rows - 1, columns - 1, 2, 3, 3).
    """
    a, b, c, d = mesh[..., :-1, :-1, :], mesh[..., :-1, 1:, :], mesh[..., 1:, 1:, :], mesh[..., 1:, :-1, :]
    return np.stack([np.stack([a, b, c], -2), np.stack([a, c, d], -2)], -3)


class SphereInversionFigure(InversionFigure):
    def in_sight(self, picture: Picture, points: Floats) -> NDArray[np.bool_]:
        """Return a mask of the points of the sphere that the camera can see.

        The far side is normally hidden. Once the animation of stereographic projection has started, the sphere is
        transparent, and all points are visible.
        """
        return (points @ picture.camera.axes[2] > 0) | (self.look.progress > 0)

    def home(self, picture: Picture) -> Camera:
        return super().home(picture).turned(0, -_TILT)

    def dragged(self, picture: Picture, by: Floats, other_button: bool) -> Camera:
        if other_button:
            return super().dragged(picture, by, False)
        return picture.camera.turned(*by / _PIXELS_TO_A_RADIAN)

    def draw(self, picture: Picture) -> None:
        self._draw_sphere(picture)
        self.draw_definition(picture)
        caps, emphasis = self.node.caps, self.emphasis(self.node.numbers)
        wanted = (emphasis == 2) | (self.look.labels and len(caps) <= MOST_DETAILED)
        for row in np.flatnonzero(wanted & (caps.centers @ picture.camera.axes[2] >= 0)):
            name = self.name(int(self.node.numbers[row]))
            picture.label(name, picture.project(caps.centers[row]), bold=True, optional=True)

    def _draw_sphere(self, picture: Picture) -> None:
        """Draw one frame of an animation that moves the caps from the sphere onto a plane, stereographically."""
        node, theme, progress, camera = self.node, self.theme, self.look.progress, picture.camera
        colors, emphasis, everything = self.colors(node.numbers), self.emphasis(node.numbers), np.arange(len(node.caps))
        featured = everything[(emphasis == 2) | (len(everything) <= MOST_DETAILED)]
        if self.featured_cap is not None and len(everything) > MOST_DETAILED:
            emphasis[emphasis < 2] = 0
        # Once the caps move, only a few stay painted on the sphere, or they would confuse the moving caps.
        left_behind = everything if progress == 0 else featured
        arrived = everything if progress == 1 else everything[:0]
        picture.globe = SphereSurface(
            node.caps.subset(left_behind),
            colors[left_behind],
            covered=self.level.covered is True,
            emphasis=emphasis[left_behind],
            opacity=1.0 if progress == 0 else 0.6,
            center=picture.project(np.zeros(3)),
            radius=picture.scale,
            axes=camera.axes,
        )
        picture.plane = PlaneSurface(
            node.caps.subset(arrived),
            colors[arrived],
            emphasis=emphasis[arrived],
            opacity=0.99 if progress == 1 else 0.35,
            chart=node.chart,
            quadrics=node.images.quadrics[arrived],
            origin=picture.project(node.chart.pole / 2),
            axes=node.chart.axes @ camera.axes.T * picture.scale,
            extent=IMAGE_RADIUS,
        )
        disc = node.chart.embed(IMAGE_RADIUS * curves.circle_points(np.linspace(0, 2 * np.pi, 90, endpoint=False)))
        picture.fill(picture.project(disc), faded(theme.ink, 0.07 * (len(arrived) <= MOST_DETAILED)))
        whole = np.zeros(2), np.full(2, 2 * np.pi)
        radii = np.array(
            [IMAGE_RADIUS, np.sqrt(0.75)]
        )  # the plane's edge, and the circle that inversion leaves in place
        rings, _ = picture.chords(lambda k, phi: node.chart.embed(radii[k, None] * curves.circle_points(phi)), *whole)
        picture.segments(rings, faded(theme.ink, 0.45), 1.2)
        picture.segments(curves.outlines(picture, np.zeros((1, 3)), np.ones(1))[0], faded(theme.ink, 0.8), 1.8)
        if self.look.grid:
            picture.segments(self.moving_arcs(picture, GRID)[0], faded(theme.ink, 0.3), 1)
        if 0 < progress < 1:
            self.draw_moving_caps(picture, np.argsort(-emphasis, kind="stable")[:MOST_RIMS], emphasis)
        if progress > 0:
            for chords, row in (
                curves.rims(picture, node.caps.subset(featured), self.place),
                self.moving_rims(picture, node.caps.subset(featured)),
            ):
                picture.segments(chords, colors[featured][row], 2.6)
        if progress == 1 and (edges := self.hole_edges()) is not None:
            chords = picture.project(self.animated_positions(np.stack([edges[:, :-1], edges[:, 1:]], axis=2)))
            picture.segments(chords[..., :2], theme.hole, 3)
        if self.featured_cap is not None:
            self._draw_cone(picture, self.featured_cap)

    def hole_edges(self) -> Floats | None:
        """Return points along the boundary of the uncovered areas, as an array (arcs, points per arc, 3).

        Return None if the boundary is unknown, or has too many arcs to draw.
        """
        outline = self.level.outline
        if outline is None or outline.arcs is None or not 0 < len(outline.arcs) <= MOST_RIMS:
            return None
        arcs = outline.arcs
        angles = np.linspace(arcs.start, arcs.stop, 25, axis=1)
        which = np.repeat(np.arange(len(arcs)), angles.shape[1])
        return arcs.at(which, angles.ravel()).reshape(*angles.shape, 3)

    def moving_rims(self, picture: Picture, caps: Constellation) -> tuple[Floats, Ints]:
        return self.moving_arcs(picture, CircleArcs.on_rims(caps))

    def moving_arcs(self, picture: Picture, arcs: CircleArcs) -> tuple[Floats, Ints]:
        """Return the current shapes of `arcs`, in an animation that moves them from the sphere onto a plane.

        The result is an array of short line segments in pixels, and for each segment the index of its arc.
        """
        chords, row = arcs.chords(picture, self.animated_positions)
        distances = np.linalg.norm(chords - picture.project(self.node.chart.pole), axis=-1).max(axis=1)
        # Segments past the edge of the drawn part of the plane are left out.
        kept = distances < 0.9999 * self.border_distance * self.enlargement * picture.scale
        return chords[kept], row[kept]

    def points_of_caps(self, rows: Ints, around: int, down: Floats) -> Floats:
        """Return concentric rings of points on some caps, as an array (caps, rings, points per ring, 3).

        `rows` are the caps' indices. Each ring has `around` points. `down` gives the rings' radii, as fractions of the
        cap's angular radius.
        """
        caps = self.node.caps.subset(rows)
        frames = np.stack(rim_frames(caps.centers))
        outward = np.einsum("pk,knd->npd", curves.circle_points(np.linspace(0, 2 * np.pi, around)), frames)
        angles = (caps.angles[:, None] * down)[:, :, None, None]
        return np.cos(angles) * caps.centers[:, None, None] + np.sin(angles) * outward[:, None]

    def _draw_cone(self, picture: Picture, row: int) -> None:
        rim = self.points_of_caps(np.array([row]), _CONE_RAYS + 1, np.ones(1))[0, 0, 1:]
        color = faded(self.colors(self.node.numbers[row]), 0.75)
        picture.segments(self.rays(picture, rim, self.animated_positions(rim)), color, 1.1)

    def draw_moving_caps(self, picture: Picture, rows: Ints, emphasis: Floats, most_filled: int = _MOST_FILLED) -> None:
        colors = self.colors(self.node.numbers[rows])
        colors[emphasis[rows] == 0, 3] = 0.4
        chords, row = self.moving_rims(picture, self.node.caps.subset(rows))
        picture.segments(chords, colors[row], 1.6)
        if not 0 < len(rows) <= most_filled:
            return
        mesh = picture.project(self.animated_positions(self.points_of_caps(rows, 41, np.linspace(0, 1, 9))))
        corners = triangles_of(mesh).reshape(len(rows), -1, 3, 3)
        colors[:, 3] *= np.where((emphasis[rows] == 2) | (len(rows) <= MOST_DETAILED), 0.45, 0.14)
        tints = np.broadcast_to(colors[:, None], (*corners.shape[:2], 4))
        # Inversion tears open the triangle around the pole, so very long triangles are dropped.
        longest = _LONGEST_SIDE * self.enlargement**0.5 * picture.scale
        whole = np.linalg.norm(corners - np.roll(corners, 1, axis=2), axis=-1).max(axis=2) < longest
        picture.triangles.append(Triangles(corners[whole], tints[whole], solid=False))
