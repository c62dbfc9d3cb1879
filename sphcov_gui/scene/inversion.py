"""The inversion itself, for d = 2 and 3: sphere, pole, sphere of inversion and image in one scene.

Every point travels along its ray from the pole, from a distance r to 1/r.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Floats, angle_between
from sphcov_gui.engine.inversion import invert
from sphcov_gui.engine.rim_sweep import rim_frames
from sphcov_gui.engine.section import on_the_way
from sphcov_gui.model.camera import Camera
from sphcov_gui.model.session import Session
from sphcov_gui.scene import curves
from sphcov_gui.scene.figure import Figure, Pick
from sphcov_gui.scene.picture import Balls, Globe, Picture, Sheet, Triangles
from sphcov_gui.scene.plane import in_space
from sphcov_gui.scene.sphere import on_unit_ball
from sphcov_gui.scene.theme import faded

_EXTENT = 2.1
_MOST_FILLED, _MOST_RIMS = 40, 300


class InversionFigure(Figure):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.is_flat = self.node.dimension == 2

    def place(self, points: Floats) -> Floats:
        return in_space(points)

    def in_sight(self, picture: Picture, points: Floats) -> NDArray[np.bool_]:
        solid = self.node.dimension == 3 and self.look.progress == 0
        return (in_space(points) @ picture.camera.axes[2] > 0) | (not solid)

    def home(self, picture: Picture) -> Camera:
        """From the side, with the pole on top."""
        chart = self.node.chart
        right, up = in_space(chart.axes[0]), in_space(chart.pole)
        span = max(1.68, (_EXTENT + 0.08) * min(picture.size) / picture.size[0])
        camera = Camera(0.5 * up, np.array([right, up, np.cross(right, up)]), span)
        return camera if self.is_flat else camera.turned(0, -0.42)

    def dragged(self, picture: Picture, by: Floats, other_button: bool) -> Camera:
        if self.is_flat or other_button:
            return super().dragged(picture, by, False)
        return picture.camera.turned(*by / 200)

    def pick(self, picture: Picture, pixel: Floats) -> Pick | None:
        camera, chart, caps = picture.camera, self.node.chart, self.node.caps
        spot = camera.center + pixel @ camera.axes[:2] / picture.scale
        if self.is_flat:
            point = spot[:2] / max(float(np.linalg.norm(spot)), 1e-12)
            if abs(spot[:2] @ chart.pole - 0.5) < abs(np.linalg.norm(spot) - 1):
                point = chart.to_sphere(chart.axes @ spot[:2])
        elif (hit := on_unit_ball(picture, pixel, np.zeros(3), 1)) is not None:
            point = hit
        else:
            slope = camera.axes[2] @ chart.pole
            if abs(slope) < 0.05:
                return None
            image = chart.axes @ (spot + camera.axes[2] * (0.5 - spot @ chart.pole) / slope)
            if np.linalg.norm(image) > _EXTENT:
                return None
            point = chart.to_sphere(image)
        holding = np.flatnonzero(caps.clearances(point) <= 0)
        if not len(holding):
            return Pick(point)
        return Pick(point, int(self.node.numbers[holding[np.argmin(angle_between(caps.centers[holding], point))]]))

    def _travelled(self, points: Floats) -> Floats:
        return in_space(on_the_way(points, self.node.chart.pole, self.look.progress, 50 if self.is_flat else _EXTENT))

    def draw(self, picture: Picture) -> None:
        theme, pole = self.theme, in_space(self.node.chart.pole)
        (self._draw_circle if self.is_flat else self._draw_sphere)(picture)
        if self.is_flat:
            dashes = curves.turn(np.linspace(0, 2 * np.pi, 120, endpoint=False))
            picture.segments(picture.project(pole + in_space(dashes)), faded(theme.ink, 0.6), 1.4)
        else:
            glass = faded(theme.ink, 0.4)[None]
            picture.balls.append(Balls(picture.project(pole[None]), np.full(1, picture.scale), glass, 0.035))
        self.draw_pole(picture)
        self._draw_ray(picture)
        kind = "circle" if self.is_flat else "sphere"
        top = picture.project(pole)[:2] + [0, picture.scale]
        picture.label(f"{kind} of inversion, radius 1", top, size=12, away=4, side=(0, 1), optional=True)
        edge = picture.project(in_space(self.node.chart.embed([-0.85 * _EXTENT, 0][: self.node.dimension - 1])))
        picture.label(f"image {'line' if self.is_flat else 'plane'}", edge, size=12, away=12, optional=True)

    def _draw_circle(self, picture: Picture) -> None:
        caps, theme, chart = self.node.caps, self.theme, self.node.chart
        picture.segments(curves.outlines(picture, np.zeros((1, 3)), np.ones(1))[0], theme.ink, 2)
        picture.path(picture.project(in_space(chart.embed([[-1e3], [1e3]]))), theme.ink, 2)
        rows = np.argsort(-caps.angles)[:_MOST_RIMS]
        middles, angles = np.arctan2(*caps.centers[rows].T[::-1]), caps.angles[rows]
        emphasis, colors = self.emphasis(self.node.numbers)[rows], theme.of(self.node.numbers[rows])
        for place, alpha in ((self.place, 0.35), (self._travelled, 1.0)):
            chords, arc = picture.chords(
                lambda _, phi, place=place: place(curves.turn(phi)),  # type: ignore[misc]
                middles - angles,
                middles + angles,
            )
            # The chord that leaps across the pole belongs to neither ray.
            order = np.argsort(arc, kind="stable")
            order = order[np.linalg.norm(chords[order, 1] - chords[order, 0], axis=1) < 3 * picture.scale]
            for marked, width in ((False, 7), (True, 11)):
                some = order[(emphasis[arc[order]] == 2) == marked]
                picture.segments(chords[some], faded(colors[arc[some]], alpha), width, square=True)
        ends = curves.turn(np.concatenate([middles - angles, middles + angles])[:24])
        picture.segments(self._rays(picture, ends), faded(theme.ink, 0.22), 1)

    def _rays(self, picture: Picture, points: Floats) -> Floats:
        """From the pole to the farther of each point and its image."""
        pole = self.node.chart.pole
        near = np.linalg.norm(points - pole, axis=-1, keepdims=True) < 1
        far = np.nan_to_num(np.where(near, invert(points, pole), points))
        return picture.project(in_space(np.stack([np.broadcast_to(pole, far.shape), far], axis=-2)))

    def _draw_sphere(self, picture: Picture) -> None:
        node, theme, progress, camera = self.node, self.theme, self.look.progress, picture.camera
        colors, emphasis = theme.of(node.numbers), self.emphasis(node.numbers)
        picture.globe = Globe(
            node.caps,
            colors,
            covered=self.level.covered is True,
            emphasis=emphasis,
            opacity=1.0 if progress == 0 else 0.4,
            center=picture.project(np.zeros(3)),
            radius=picture.scale,
            axes=camera.axes,
        )
        shown = slice(None) if progress == 1 else slice(0)
        picture.sheet = Sheet(
            node.caps.subset(np.arange(len(node.caps))[shown]),
            colors[shown],
            emphasis=emphasis[shown],
            opacity=0.99 if progress == 1 else 0.4,
            chart=node.chart,
            quadrics=node.images.quadrics[shown],
            origin=picture.project(node.chart.pole / 2),
            axes=node.chart.axes @ camera.axes.T * picture.scale,
            extent=_EXTENT,
        )
        whole = np.zeros(2), np.full(2, 2 * np.pi)
        radii = np.array([_EXTENT, np.sqrt(0.75)])  # the plane's edge, and the circle that inversion leaves in place
        rings, _ = picture.chords(lambda k, phi: node.chart.embed(radii[k, None] * curves.turn(phi)), *whole)
        picture.segments(rings, faded(theme.ink, 0.45), 1.2)
        picture.segments(curves.outlines(picture, np.zeros((1, 3)), np.ones(1))[0], faded(theme.ink, 0.7), 1.6)
        if 0 < progress < 1:
            self._draw_travellers(picture, colors, emphasis)

    def _draw_travellers(self, picture: Picture, colors: Floats, emphasis: Floats) -> None:
        rows = np.argsort(-emphasis, kind="stable")[:_MOST_RIMS]
        caps = self.node.caps.subset(rows)
        chords, row = curves.rims(picture, caps, self._travelled)
        picture.segments(chords, colors[rows][row], 2)
        if len(caps) > _MOST_FILLED or not len(caps):
            return
        u, v = rim_frames(caps.centers)
        around = np.einsum("pk,knd->npd", curves.turn(np.linspace(0, 2 * np.pi, 41)), np.stack([u, v]))
        down = (caps.angles[:, None] * np.linspace(0, 1, 9))[:, :, None, None]
        grid = np.cos(down) * caps.centers[:, None, None] + np.sin(down) * around[:, None]
        grid = picture.project(self._travelled(grid))
        a, b, c, d = grid[:, :-1, :-1], grid[:, :-1, 1:], grid[:, 1:, 1:], grid[:, 1:, :-1]
        corners = np.stack([np.stack([a, b, c], -2), np.stack([a, c, d], -2)], 1).reshape(len(caps), -1, 3, 3)
        tints = np.broadcast_to(faded(colors[rows], 0.25)[:, None], (*corners.shape[:2], 4))
        # The triangle around the pole is torn open, not stretched.
        whole = np.linalg.norm(corners - np.roll(corners, 1, axis=2), axis=-1).max(axis=2) < 1.2 * picture.scale
        picture.triangles.append(Triangles(corners[whole], tints[whole], solid=False))

    def ray_point(self) -> Floats:
        """The point whose ray is drawn: the one under the mouse, or the probe, or one that shows well."""
        session, chart = self.session, self.node.chart
        if session.cursor is not None:
            return session.cursor
        if session.probe is not None and not self.node.path:
            return session.probe
        return chart.to_sphere([1.5, 0][: self.node.dimension - 1])

    def _draw_ray(self, picture: Picture) -> None:
        theme, pole, point = self.theme, self.node.chart.pole, self.ray_point()
        distance = float(np.linalg.norm(point - pole))
        if distance < 1e-3:
            return
        image = invert(point, pole)
        picture.segments(self._rays(picture, point)[..., :2], theme.ink, 2.4)
        at_point, at_image = picture.project(in_space(np.array([point, image])))[:, :2]
        picture.dot(
            [at_point, at_image], 6.5, np.array([theme.paper, theme.ink]), np.array([theme.ink, theme.paper]), 2
        )
        far = float(np.linalg.norm(image - pole))
        picture.label(f"point, {distance:.2f}", at_point, bold=True, away=9)
        picture.label(f"image, {far:.2f}", at_image, bold=True, away=9)
        text = f"from the pole: {distance:.3f} × {far:.3f} = {distance * far:.3f}"
        picture.label(text, [0, -picture.half[1] + 18 * picture.weight], size=15, bold=True)
