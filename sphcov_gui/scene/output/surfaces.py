"""Makes triangle meshes of the caps, of their images under inversion, and of the holes.

The public function `sphcov_gui.meshes` returns these meshes, and exported 3D models are built from them.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pyvista as pv

from sphcov_gui.engine import Constellation, Monitor, Region
from sphcov_gui.engine.constellation import Floats, Ints
from sphcov_gui.engine.holes import Hole, find_holes
from sphcov_gui.engine.holes.patches import hole_patches
from sphcov_gui.engine.holes.solids import faces_within, hole_faces
from sphcov_gui.engine.pictures.s3.ball import BallMap, good_middle
from sphcov_gui.engine.recursion.inversion import Chart, images_of
from sphcov_gui.model.document import Document
from sphcov_gui.model.session import Session
from sphcov_gui.scene.colors import cap_colors

MOST_CAPS = 20_000
_FINE_CAPS, _FINE_HOLES = 300, 30  # with more caps or holes than these, the meshes are coarse
_EXTERIOR_REACH = 1.5  # the exterior of a disc is drawn as a ring, out to this many times the disc's radius


def check_meshable(document: Document) -> None:
    """Raise a ValueError that gives the reason if the loaded caps cannot be exported as 3D meshes."""
    count = len(document.caps)
    if document.dimension not in (3, 4):
        raise ValueError(f"meshes are for d = 3 and d = 4, and these caps are in d = {document.dimension}")
    if not 0 < count <= MOST_CAPS:
        raise ValueError(f"meshes are made for 1 to {MOST_CAPS:,} caps, and there are {count:,}")


@dataclass(frozen=True, eq=False)
class MeshSource:
    """Makes 3D meshes of the caps and holes, for export.

    It holds a copy of the data that it needs, so that the meshes can be made on another thread.
    """

    caps: Constellation
    indices: Ints
    """Each cap's index in the user's table of caps. A symmetric copy has the index of the cap that it copies."""
    colors: Floats
    region: Region | None
    chart: Chart
    focus: Floats
    """The least-covered point of the sphere. If there are holes, it is the point farthest from all caps."""

    @classmethod
    def of(cls, session: Session) -> MeshSource:
        document, analysis = session.document, session.analysis
        check_meshable(document)
        if analysis.deepest is None:
            raise ValueError(f"the deepest point is not known: {analysis.problem or 'it is still being sought'}")
        numbers = document.numbers
        return cls(
            document.caps,
            numbers % len(document),  # a symmetric copy has the index of the cap that it copies
            cap_colors(session, numbers),
            document.drawn_region,
            session.tree.root.chart,
            analysis.deepest.point,
        )

    def meshes(self, monitor: Monitor) -> pv.MultiBlock:
        """Return meshes of the caps, of their images under inversion, and of the holes.

        The three blocks are named "caps", "images" and "holes".
        """
        blocks = pv.MultiBlock(
            {"caps": self.cap_surfaces(), "images": self.image_surfaces(), "holes": self.hole_surfaces(monitor)}
        )
        for block in blocks:
            block.field_data["pole"] = self.chart.pole
        return blocks

    def place(self, points: Floats) -> Floats:
        """Map points of the sphere (..., d) to 3-space (..., 3). S³ is mapped into the unit ball."""
        return points if self.caps.dimension == 3 else BallMap(good_middle(self.caps, self.focus)).place(points)

    def cap_surfaces(self) -> pv.PolyData:
        """Return one mesh of all the caps, if they lie on the ordinary sphere.

        For caps on S³, the mesh holds their rims, with S³ mapped into the unit ball.
        """
        centers, (shape, faces) = self.caps.centers, self._template()
        # The SVD gives an orthonormal basis at right angles to each centre. The next line makes it right-handed with
        # that centre.
        frames = np.linalg.svd(centers[:, None])[2][:, 1:]
        frames[:, 0] *= np.sign(np.linalg.det(np.concatenate([centers[:, None], frames], axis=1)))[:, None]
        lengths = np.linalg.norm(shape, axis=1, keepdims=True)
        angles = self.caps.angles[:, None, None] * lengths
        points = np.cos(angles) * centers[:, None] + np.sin(angles) * ((shape / np.maximum(lengths, 1e-300)) @ frames)
        mesh = self._one_for_each_cap(self.place(points), faces)
        mesh.point_data["on_sphere"] = points.reshape(-1, self.caps.dimension)
        return mesh

    def image_surfaces(self) -> pv.PolyData:
        images = images_of(self.caps, self.chart)
        shape, faces = self._template()
        offsets = images.radii[:, None, None] * shape
        if self.caps.dimension == 4:
            points = images.centers[:, None] + offsets
        else:
            offsets[images.is_exterior] = images.radii[images.is_exterior, None, None] * self._ring()
            points = self.chart.embed(images.centers[:, None] + offsets)
        mesh = self._one_for_each_cap(points, faces)
        mesh.cell_data["exterior"] = np.repeat(images.is_exterior, len(faces)).astype(np.uint8)
        return mesh

    def hole_surfaces(self, monitor: Monitor) -> pv.PolyData:
        holes = find_holes(self.caps, region=self.region, monitor=monitor, weak_spots=False).holes
        parts = list(self._hole_triangles(holes, monitor))
        if not parts:
            return pv.PolyData()
        corners = np.concatenate([triangles for _, triangles in parts]).reshape(-1, self.caps.dimension)
        points, faces = np.unique(corners, axis=0, return_inverse=True)
        mesh = pv.PolyData.from_regular_faces(self.place(points), faces.reshape(-1, 3))
        mesh.point_data["on_sphere"] = points
        ranks = np.concatenate([np.full(len(triangles), rank) for rank, triangles in parts])
        mesh.cell_data["hole"] = ranks
        mesh.cell_data["depth_deg"] = np.array([hole.depth_deg for hole in holes])[ranks]
        mesh.set_active_scalars("hole", "cell")
        return mesh

    def _hole_triangles(self, holes: tuple[Hole, ...], monitor: Monitor) -> Iterator[tuple[int, Floats]]:
        """Yield each hole's index in `holes`, and the triangles (m, 3, d) of a mesh for that hole.

        On the ordinary sphere, the triangles fill the hole. On S³ a hole is a solid, and the triangles cover its
        boundary.
        """
        rough = len(holes) > _FINE_HOLES
        if self.caps.dimension == 3:
            yield from hole_patches(self.caps, holes, self.region, monitor, rough=rough)
            return
        for rank, hole in enumerate(holes):
            monitor.report("Meshing the holes", rank / len(holes))
            if self.region is None:
                faces = hole_faces(self.caps, hole, monitor.quiet(), rough=rough)
            else:
                faces = faces_within(self.caps, hole, self.region, monitor.quiet(), rough=rough)
            if len(faces.triangles):
                yield rank, faces.triangles

    def _one_for_each_cap(self, points: Floats, faces: Ints) -> pv.PolyData:
        """Join the meshes of n caps into one mesh, and record which cap each triangle belongs to.

        `points` (n, k, 3) holds each cap's k vertices. All the caps share the same triangles, which `faces` gives.
        """
        starts = points.shape[1] * np.arange(len(points))[:, None, None]
        mesh = pv.PolyData.from_regular_faces(points.reshape(-1, 3), (starts + faces).reshape(-1, 3))
        mesh.cell_data["cap"] = np.repeat(self.indices, len(faces))
        mesh.cell_data["number"] = mesh.cell_data["cap"] + 1
        return mesh

    def _template(self) -> tuple[Floats, Ints]:
        """Return the vertices and triangles of a standard mesh, which is copied and deformed to make each cap's mesh.

        It is a unit disc for caps on the ordinary sphere, and a unit sphere for caps on S³.
        """
        fine = len(self.caps) <= _FINE_CAPS
        if self.caps.dimension == 4:
            sphere = pv.Icosphere(nsub=3 if fine else 1)
            points = np.array(sphere.points, dtype=float)
            return points / np.linalg.norm(points, axis=1, keepdims=True), sphere.regular_faces
        radii, directions = self._polar_grid()
        around = len(directions)
        ring, step = np.indices((len(radii) - 1, around)).reshape(2, -1)
        inner, inner_next = ring * around + step, ring * around + (step + 1) % around
        faces = [[inner, inner + around, inner_next + around], [inner, inner_next + around, inner_next]]
        return (radii[:, None, None] * directions).reshape(-1, 2), np.transpose(faces, (0, 2, 1)).reshape(-1, 3)

    def _ring(self) -> Floats:
        """Return the 2D vertices of an annulus with inner radius 1. They reuse the triangles of the unit disc's mesh.

        Inversion maps some caps to the exterior of a disc. That is unbounded, so an annulus is exported in its place.
        """
        radii, directions = self._polar_grid()
        return ((1 + (_EXTERIOR_REACH - 1) * radii)[:, None, None] * directions).reshape(-1, 2)

    def _polar_grid(self) -> tuple[Floats, Floats]:
        """Return a polar grid for meshing caps: radii from 0 to 1, and unit vectors around a circle.

        There are enough radii for the largest cap to follow the curve of the sphere.
        """
        fine = len(self.caps) <= _FINE_CAPS
        rings = int(np.ceil(self.caps.angles.max() / (0.06 if fine else 0.3))) + 1
        turns = np.linspace(0, 2 * np.pi, 96 if fine else 20, endpoint=False)
        return np.linspace(0, 1, rings + 1), np.column_stack([np.cos(turns), np.sin(turns)])
