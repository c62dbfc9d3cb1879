"""Draws a set of 3D rotations inside the fundamental zone of their symmetry group, as a 3D picture.

The identity is in the middle. Each rotation lies in the direction of its axis, and a larger angle puts it farther out.
"""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property, lru_cache

import numpy as np

from sphcov_gui.engine.constellation import Floats, Ints
from sphcov_gui.engine.pictures.s3.ball import BallMap, walls_around
from sphcov_gui.engine.pictures.s3.polyhedron import polyhedron_edges, polyhedron_faces
from sphcov_gui.engine.recursion.nodes import Node
from sphcov_gui.engine.support.streams import stream
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.model.camera import Camera
from sphcov_gui.model.session import Session
from sphcov_gui.model.text import words
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.figures.s3.beads import Beads
from sphcov_gui.scene.figures.s3.perspective import looking_down
from sphcov_gui.scene.figures.s3.surface_mesh import SurfaceMesh
from sphcov_gui.scene.figures.s3.whole import WholeFigure
from sphcov_gui.scene.parts import insets
from sphcov_gui.scene.parts.curves import circle_points
from sphcov_gui.scene.theme import faded, mixed

_LEAST_RADIUS = 0.45  # a smaller zone is enlarged until it has this radius in the unit ball
_SPAN, _AXIS_LENGTH = 1.24, 1.14  # as multiples of the zone's radius
_AZIMUTH, _ELEVATION = np.radians([118, 20])
_MOST_BEADS, _MOST_GAPS, _NUMBERED_GAPS = 2500, 12, 5
# A bead's radius as a fraction of the spacing of the rotations, its limit as a fraction of the zone's radius, and a
# highlighted bead's radius in pixels.
_BEAD, _LARGEST_BEAD, _HIGHLIGHTED = 0.12, 0.04, 10.0
_ROOMY = 40  # the caps around the gap are numbered if neighbours are this many pixels apart
_EDGE_PIECES = 10


def has_zone(session: Session) -> bool:
    """Return whether the loaded caps can be drawn as 3D rotations inside a fundamental zone.

    The caps' centres must be unit quaternions that describe the orientations of a symmetric object, such as a crystal.
    The fundamental zone of that object's symmetry group has one rotation for each distinct orientation. The zone must
    be centred on the identity rotation, because the picture puts the identity in the middle. The task must be to cover
    all of S³, and not just a region of it.
    """
    document = session.document
    symmetry = document.symmetry
    if symmetry is None or symmetry.side is None or document.region or session.level.node.path:
        return False
    return bool(np.array_equal(symmetry.zone.convex[0].middle, _basis(symmetry)[0]))


def _basis(symmetry: Symmetry) -> Floats:
    """Return the quaternions 1, i, j and k as rows (4, 4), with the scalar component first or last as in `symmetry`."""
    return np.eye(4) if symmetry.scalar_first else np.roll(np.eye(4), 1, axis=0)


@lru_cache(maxsize=1)
def _edges(symmetry: Symmetry) -> Floats:
    """Return the edges of a symmetry group's fundamental zone, as polylines of unit quaternions.

    If the group only identifies q with −q, the zone has no edges. Three great circles on its boundary are returned
    instead.
    """
    if symmetry.is_antipodal:
        halves = circle_points(np.linspace([0, np.pi], [np.pi, 2 * np.pi], 2 * _EDGE_PIECES + 1, axis=1))
        return np.concatenate([halves @ _basis(symmetry)[pair] for pair in ([1, 2], [2, 3], [3, 1])])
    return polyhedron_edges(symmetry.zone.convex[0].outside.centers, _EDGE_PIECES)


@lru_cache(maxsize=1)
def _faces(symmetry: Symmetry, ball: BallMap) -> SurfaceMesh:
    zone = symmetry.zone.convex[0]
    if symmetry.is_antipodal:
        triangles, normals = walls_around(zone.outside, zone.middle)
    else:
        triangles, normals = polyhedron_faces(zone.outside.centers, _edges(symmetry), zone.middle)
    return SurfaceMesh.of(ball, triangles, normals, np.zeros(len(triangles), dtype=np.intp), side=1)


@lru_cache(maxsize=1)
def _rows_in_zone(node: Node, symmetry: Symmetry) -> tuple[Ints, bool]:
    """Return the indices of the caps whose centres lie in the fundamental zone of `symmetry`.

    If there are too many to draw, a fixed random sample is returned. The second result is True if no cap was left out.
    """
    rows = np.flatnonzero(symmetry.zone.contains(node.caps.centers) & ~node.edges)
    if len(rows) <= _MOST_BEADS:
        return rows, True
    return np.sort(stream("beads of a zone").choice(rows, _MOST_BEADS, replace=False)), False


class ZoneFigure(WholeFigure):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        assert session.document.symmetry
        self._symmetry = session.document.symmetry
        self._reach = self._symmetry.zone.convex[0].reach
        self._radius = max(float(np.sin(self._reach / 2)), _LEAST_RADIUS)
        self.leads_linked_views = self.level.highlighted_index is None

    @cached_property
    def _enlargement(self) -> float:
        return float(np.tan(np.arcsin(self._radius)) / np.tan(self._reach / 2))

    @cached_property
    def _home(self) -> Camera:
        """The default camera for the 3D picture of a symmetry group's fundamental zone.

        It looks down at an angle, and rotations about the z axis lie along the upward direction.
        """
        basis = _basis(self._symmetry)
        # The x, y and z axes of rotation must look right-handed on screen.
        # If quaternions are stored scalar first, these axes mirror the picture.
        axes = looking_down(np.eye(3), _AZIMUTH, _ELEVATION) @ basis[1:] @ BallMap(basis[0]).axes.T
        return Camera(np.zeros(3), axes, _SPAN * self._radius, basis[0])

    def _placed_caps(self, picture: Picture) -> tuple[Beads, None]:
        """Return small spheres that mark the caps' centres, which here are orientations of a symmetric object.

        Symmetry makes many orientations equivalent, so only the centres in the object's fundamental zone get a sphere.
        Highlighted caps also get one. The second result is always None, and only serves to match the base class's
        return type.
        """
        ball = self._ball(picture.camera)
        spacing = (2 * np.pi**2 / self._symmetry.order / max(len(self.session.document.orbits), 1)) ** (1 / 3)
        is_roomy = spacing * ball.stretch * picture.scale > _ROOMY * picture.weight
        highlighted = np.union1d(self.highlighted_rows, self._key_rows) if is_roomy else self.highlighted_rows
        inside = _rows_in_zone(self.node, self._symmetry)[0]
        rows = np.concatenate([highlighted, np.setdiff1d(inside, highlighted)])
        radii = np.full(len(rows), min(_BEAD * spacing * ball.stretch, _LARGEST_BEAD * self._radius))
        # Highlighted beads are large enough for their numbers, unless they would hide the gap between them.
        large = np.minimum(_HIGHLIGHTED * picture.weight / picture.scale, 0.3 * spacing * ball.stretch)
        radii[: len(highlighted)] = np.maximum(1.3 * radii[: len(highlighted)], large)
        beads = Beads.placed(picture, rows, ball.place(self.node.caps.centers[rows]), radii, len(highlighted))
        beads = beads.shrunk_to_show(np.isin(beads.rows, highlighted))
        return (beads.shrunk_around(self.pixels(picture, self.level.focus)) if self.shows_focus else beads), None

    def _shows_cut(self, picture: Picture) -> bool:
        return False

    def draw(self, picture: Picture) -> None:
        picture.perspective = self.perspective(picture)
        half = picture.camera.span * picture.scale
        picture.solids.fog = (0.3 * half, -0.8 * half, 0.65)
        ball, (beads, _) = self._ball(picture.camera), self._caps(picture)
        numbers, wording = self.node.numbers[beads.rows], self.session.document.wording
        colors = self.colors(numbers)
        for note in self._notes() + (self._draw_holes(picture) if self.level.covered is False else []):
            insets.note(picture, note)
        self._draw_faces(picture, ball)
        self._draw_axes(picture, ball)
        # A line from the hole to a cap is labelled only if that cap's bead is out of view.
        self._draw_spokes(replace(picture, hides_labels=True) if self._shows_key_caps(picture) else picture)
        beads.draw(picture, colors)
        self._draw_highlighted_cap(picture)
        self.draw_marks(picture)
        beads.draw_labels(picture, numbers, colors, wording.tag, self.name, self.look.labels, np.full(3, np.inf))
        self._ring_holes(picture)

    def _shows_key_caps(self, picture: Picture) -> bool:
        return bool(picture.shows(self.pixels(picture, self.node.caps.centers[self._key_rows])).all())

    def _notes(self) -> list[str]:
        document, (rows, is_all) = self.session.document, _rows_in_zone(self.node, self._symmetry)
        count = words.count(len(document.orbits), "rotation")
        group = "no symmetry" if self._symmetry.is_antipodal else f"symmetry {self._symmetry.name}"
        reach = f"The zone reaches {document.wording.size(float(np.degrees(self._reach)))} from the identity"
        return [f"{count}, {group}" if is_all else f"{len(rows):,} of {count}, {group}", reach]

    def _draw_faces(self, picture: Picture, ball: BallMap) -> None:
        theme, corners = self.theme, ball.place(_edges(self._symmetry))
        faces = _faces(self._symmetry, ball).mesh(picture, faded(theme.caps[0], 0.06)[None])
        picture.solids.meshes.append(replace(faces, glass=True))
        ends = np.stack([corners[:, :-1], corners[:, 1:]], axis=2).reshape(-1, 2, 3)
        picture.rods(ends, 1.2, mixed(theme.paper, theme.ink, 0.75))

    def _draw_axes(self, picture: Picture, ball: BallMap) -> None:
        """Draw labelled x, y and z axes in a 3D picture of rotations. Rotations about x lie along the x axis.

        The axes run from the identity to just beyond the symmetry group's fundamental zone.
        """
        identity, *units = _basis(self._symmetry)
        along = circle_points(np.linspace(0, ball.angle_at(min(_AXIS_LENGTH * self._radius, 0.95)), _EDGE_PIECES + 1))
        for name, unit in zip("xyz", units, strict=True):
            corners = ball.place(along @ np.array([identity, unit]))
            picture.rods(np.stack([corners[:-1], corners[1:]], axis=1), 0.9, self.theme.ink)
            tip, before = picture.project(corners[[-1, -2]])[:, :2]
            if picture.shows(tip) and (length := np.linalg.norm(tip - before)) > 1:
                back = (before - tip) / length * 9 * picture.weight
                across = 0.4 * np.array([-back[1], back[0]])
                picture.path([tip + back + across, tip, tip + back - across], self.theme.ink, 1.6)
                picture.label(name, tip - 1.1 * back, size=15, bold=True)

    def _ring_holes(self, picture: Picture) -> None:
        """Draw rings at the largest gaps in a set of 3D rotations, in a picture where each rotation is a point.

        A gap is a rotation whose distance from the set is a local maximum. The first few rings are numbered, starting
        from the largest gap. The gap that the user has selected is skipped, since it has a marker already.
        """
        spots = self.session.analysis.listed_holes[:_MOST_GAPS] if self.look.verdict else ()
        color = self.theme.hole if self.level.covered is False else self.theme.ink
        noun = "hole" if self.level.covered is False else "spot"  # as in the list on the Holes page
        for rank, spot in enumerate(spots, 1):
            pixel = self.pixels(picture, spot.point)[:2]
            if spot is not self.level.selected_hole:
                picture.dot(pixel, 7, faded(self.theme.paper, 0), self.theme.paper, 3.6)
                picture.dot(pixel, 6, faded(color, 0), color, 1.7)
                if rank <= _NUMBERED_GAPS:
                    picture.label(f"{noun} {rank}", pixel, color, size=10, away=7, optional=True)

    def draw_pole(self, picture: Picture) -> None:
        """Do nothing. The base class marks the centre of stereographic projection, but this figure omits that marker.

        The figure shows only a symmetry group's fundamental zone, which seldom contains that point.
        """

    def draw_outline(self, picture: Picture) -> None:
        corners = picture.project(self.places(picture.camera, _edges(self._symmetry)))[..., :2]
        picture.segments(np.stack([corners[:, :-1], corners[:, 1:]], axis=2), faded(self.theme.ink, 0.7), 1)

    def camera_for_step(self, picture: Picture) -> Camera:
        return replace(self._home, axes=picture.camera.axes) if self._is_centred(picture.camera) else self._home

    def _is_centred(self, camera: Camera) -> bool:
        return camera.middle is not None and np.array_equal(camera.middle, _basis(self._symmetry)[0])

    def camera_around(self, picture: Picture, point: Floats, radians: float) -> Camera:
        camera = super().camera_around(picture, point, radians)
        return camera if camera.span < self._home.span else self._home

    def constrain_camera(self, camera: Camera) -> Camera:
        is_mirrored = np.linalg.det(camera.axes) * np.linalg.det(self._home.axes) < 0
        return super().constrain_camera(replace(camera, axes=camera.axes * [[1], [1], [-1 if is_mirrored else 1]]))
