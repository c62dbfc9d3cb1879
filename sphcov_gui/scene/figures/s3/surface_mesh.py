"""Triangle meshes of surfaces in S³, in the coordinates of the unit ball that shows it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Floats, Ints
from sphcov_gui.engine.pictures.s3.ball import BallMap, rim_triangles
from sphcov_gui.engine.recursion.nodes import Node
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.drawing.solids import Mesh

# A longer side in the ball passes the point opposite the middle, and would cut straight across the ball.
_LONGEST_SIDE = 0.7


@dataclass(frozen=True, eq=False)
class SurfaceMesh:
    corners: Floats
    normals: Floats
    owners: Ints
    """The index (m,) of the hole or cap that each triangle belongs to."""

    @classmethod
    def of(cls, ball: BallMap, triangles: Floats, centers: Floats, owners: Ints, side: float) -> SurfaceMesh:
        """Return a mesh for the picture of S³ as a ball, made of triangles (m, 3, 4) of S³ that lie on caps' rims.

        `centers` (m, 4) has each triangle's cap's centre, and `owners` the object, such as a hole, that it belongs
        to. The normals point into the caps if `side` is 1, and out of them if it is -1.
        """
        corners = ball.place(triangles)
        short = np.abs(corners - corners[:, [1, 2, 0]]).reshape(-1, 9).max(axis=1, initial=0) < _LONGEST_SIDE
        corners = corners[short]
        return cls(corners, side * ball.normals(corners, centers[short, None]), owners[short])

    def _projected(self, picture: Picture, shown: NDArray[np.bool_] | None) -> tuple[Floats, Ints]:
        """Return the pixels and indices of this mesh's triangles that are drawn.

        The mask `shown` selects among the objects, such as holes, that the triangles belong to. None selects them
        all.
        """
        kept = np.arange(len(self.owners)) if shown is None else np.flatnonzero(shown[self.owners])
        pixels = picture.to_view_space(self.corners[kept].reshape(-1, 3)).reshape(-1, 3, 3)
        if (beyond := ~picture.perspective.keeps(pixels)).any():
            pixels, kept = pixels[~beyond.any(axis=1)], kept[~beyond.any(axis=1)]
        return picture.perspective.apply(pixels), kept

    def mesh(self, picture: Picture, colors: Floats, shown: NDArray[np.bool_] | None = None) -> Mesh:
        """Return these triangles of S³, projected to the screen, as a lit mesh.

        `colors` and the mask `shown` have a row for each object, such as a hole, that the triangles belong to.
        """
        pixels, kept = self._projected(picture, shown)
        normals = self.normals[kept].reshape(-1, 3) @ picture.camera.axes.T
        return Mesh(pixels, normals.reshape(-1, 3, 3), colors[self.owners[kept]])

    def hit(self, picture: Picture, pixel: Floats, shown: NDArray[np.bool_] | None = None) -> tuple[int, float] | None:
        """Return which object, such as a hole, owns this mesh's frontmost triangle at a pixel, and its z there.

        Only objects in the mask `shown` count. Return None if there is no such triangle.
        """
        pixels, kept = self._projected(picture, shown)
        x, y = pixels[..., 0] - pixel[0], pixels[..., 1] - pixel[1]
        weights = x[:, [1, 2, 0]] * y[:, [2, 0, 1]] - y[:, [1, 2, 0]] * x[:, [2, 0, 1]]
        hits = np.flatnonzero((weights[:, 0] * weights[:, 1] > 0) & (weights[:, 0] * weights[:, 2] > 0))
        if not len(hits):
            return None
        heights = np.sum(weights[hits] * pixels[hits, :, 2], axis=1) / weights[hits].sum(axis=1)
        return int(self.owners[kept[hits[np.argmax(heights)]]]), float(heights.max())


@lru_cache(maxsize=1)
def rim_mesh(node: Node, ball: BallMap, row: int) -> SurfaceMesh:
    """Return a mesh of the rim of the cap in `row`, for the picture of S³ as a ball, which `ball` defines."""
    center = node.caps.centers[row]
    triangles = rim_triangles(center, float(node.caps.angles[row]))
    return SurfaceMesh.of(
        ball, triangles, np.tile(center, (len(triangles), 1)), np.zeros(len(triangles), np.intp), side=-1
    )
