"""Triangle meshes of surfaces in S³, mapped to 3D so that they can be drawn."""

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

# A triangle with a longer side lies near the point that maps to the ball's whole surface. It would cut straight across
# the ball, so it is dropped.
_LONGEST_SIDE = 0.7


@dataclass(frozen=True, eq=False)
class SurfaceMesh:
    corners: Floats
    normals: Floats
    owners: Ints
    """For each triangle, the index of the surface that it is part of. One mesh can hold several separate surfaces."""

    @classmethod
    def of(cls, ball: BallMap, triangles: Floats, centers: Floats, owners: Ints, side: float) -> SurfaceMesh:
        """Return a 3D mesh of `triangles` (m, 3, 4) in S³, each of which lies on the rim of some cap.

        `ball` is a map projection from S³ to 3D, and `centers` (m, 4) has the centre of each triangle's cap. The
        normals point into the caps if `side` is 1, and out of them if it is -1. One mesh can hold several separate
        surfaces, and `owners` has the number of each triangle's surface.
        """
        corners = ball.place(triangles)
        short = np.abs(corners - corners[:, [1, 2, 0]]).reshape(-1, 9).max(axis=1, initial=0) < _LONGEST_SIDE
        corners = corners[short]
        return cls(corners, side * ball.normals(corners, centers[short, None]), owners[short])

    def _projected(self, picture: Picture, shown: NDArray[np.bool_] | None) -> tuple[Floats, Ints]:
        """Project this mesh's triangles to the screen. Return the corners and indices of those that are not clipped.

        One mesh can hold several separate surfaces. The mask `shown` selects the surfaces to include, and None includes
        all.
        """
        kept = np.arange(len(self.owners)) if shown is None else np.flatnonzero(shown[self.owners])
        pixels = picture.to_view_space(self.corners[kept].reshape(-1, 3)).reshape(-1, 3, 3)
        if (beyond := ~picture.perspective.keeps(pixels)).any():
            pixels, kept = pixels[~beyond.any(axis=1)], kept[~beyond.any(axis=1)]
        return picture.perspective.apply(pixels), kept

    def mesh(self, picture: Picture, colors: Floats, shown: NDArray[np.bool_] | None = None) -> Mesh:
        """Return these triangles projected to the screen, with normals and colours, ready to be drawn.

        The triangles can form several separate surfaces. `colors` has a colour for each surface, and the mask `shown`
        selects the surfaces to draw.
        """
        pixels, kept = self._projected(picture, shown)
        normals = self.normals[kept].reshape(-1, 3) @ picture.camera.axes.T
        return Mesh(pixels, normals.reshape(-1, 3, 3), colors[self.owners[kept]])

    def hit(self, picture: Picture, pixel: Floats, shown: NDArray[np.bool_] | None = None) -> tuple[int, float] | None:
        """Return the index and screen depth of the frontmost of this mesh's separate surfaces at `pixel`, or None.

        If the mask `shown` is given, only the surfaces that it selects are tested.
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
    """Return a 3D mesh of the rim of the cap `node.caps[row]` on S³. `ball` is a map projection from S³ to 3D."""
    center = node.caps.centers[row]
    triangles = rim_triangles(center, float(node.caps.angles[row]))
    return SurfaceMesh.of(
        ball, triangles, np.tile(center, (len(triangles), 1)), np.zeros(len(triangles), np.intp), side=-1
    )
