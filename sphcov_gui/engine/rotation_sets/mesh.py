"""The Delaunay triangulation of a symmetric set of points on S³, which are the unit quaternions of rotations.

An optimiser imposes a symmetry group on the points. Only one tetrahedron is kept from each set of copies under that
group.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize
from scipy.spatial import ConvexHull

from sphcov_gui.engine.constellation import Constellation, Floats, Ints
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.rotation_sets.energy import soft_maximum
from sphcov_gui.engine.symmetry import SymmetricCopies, Symmetry

_ON_FACE = 1e-7  # radians past a face of the zone at which a circumcentre still counts as inside
_PADDING = 1.1  # the width of the border around the zone, over the expected covering radius
_CELLS_PER_GAP = 10  # the largest tetrahedra examined per gap, so that all gaps chosen are among the widest
_INNER_POINTS = np.vstack([np.eye(4), -np.eye(4)]) * 0.05  # they keep the origin inside the hull of a few points


class TooFewCenters(Exception):
    """Raised if a symmetric set of points on S³ cannot be triangulated, because it leaves about half of S³ empty."""


@dataclass(frozen=True, eq=False)
class SymmetricTriangulation:
    """The Delaunay triangulation of some points on S³ and the copies of them that a symmetry group generates.

    It keeps only the tetrahedra whose circumcentres lie in the group's fundamental zone. All others are copies of
    those.
    """

    group: Symmetry
    centers: Floats
    """The (n, 4) points of S³ that were triangulated, without their copies under the symmetry `group`."""
    corners: SymmetricCopies
    cells: Ints
    """The Delaunay tetrahedra of points on S³. Each of the m rows holds four vertex indices into `self.corners`."""
    circumcenters: Floats
    """The circumcentre of each Delaunay tetrahedron on S³, as (m, 4) unit vectors."""
    radii: Floats
    """The circumradius of each Delaunay tetrahedron on S³, in radians."""

    @classmethod
    def of(cls, centers: Floats, group: Symmetry, expected_radius: float) -> SymmetricTriangulation:
        """Triangulate the points `centers` of S³ and their copies under `group`, within the group's fundamental zone.

        `expected_radius` is an estimate of their covering radius. It tells how far around the zone to look for vertices
        at first.
        """
        points, padding = Constellation.from_radians(centers, 0), _PADDING * expected_radius
        zone = group.zone.convex[0]
        while True:
            corners = group.near(points, padding)
            hull = ConvexHull(np.vstack([corners.caps.centers, _INNER_POINTS]), qhull_options="QJ Q5 Pp")
            inside = (hull.equations[:, :4] @ zone.outside.centers.T).max(axis=1) <= _ON_FACE
            circumcenters, cells = hull.equations[inside, :4], hull.simplices[inside].astype(np.intp)
            radii = np.arccos(np.minimum(-hull.equations[inside, 4], 1))
            # The tetrahedra can be trusted once the padding is wide enough to hold every circumsphere.
            if len(cells) and radii.max() < padding and cells.max() < len(corners):
                return cls(group, points.centers, corners, cells, circumcenters, radii)
            if padding > np.pi / 2:
                raise TooFewCenters
            padding = float(np.clip(_PADDING * radii.max(initial=0), _PADDING * padding, 1.5 * padding))

    def widest_gaps(self, most: int) -> Floats:
        """Return up to `most` good places to add points on S³: the circumcentres of the largest Delaunay tetrahedra.

        At least one place is returned. No two of the chosen tetrahedra share a vertex, even up to symmetry.
        """
        is_used = np.zeros(len(self.centers), dtype=bool)
        chosen: list[int] = []
        for cell in np.argsort(-self.radii, kind="stable")[: _CELLS_PER_GAP * most]:
            rows = self.corners.rows[self.cells[cell]]
            if len(chosen) < most and not is_used[rows].any():
                is_used[rows] = True
                chosen.append(cell)
        return self.circumcenters[chosen]

    def relaxed(self, scale: float, sharpness: float, steps: int, monitor: Monitor) -> tuple[Floats, float]:
        """Move the vertices of this triangulation of S³ to lower their covering radius, by shrinking its largest cells.

        A cell is a tetrahedron, and its size is the radius of its smallest enclosing ball. L-BFGS lowers a soft maximum
        of these sizes, in at most `steps` steps. A greater `sharpness` brings the soft maximum closer to the true
        maximum. `scale` is a rough estimate of the covering radius, in radians.

        Returns the new points, and an upper bound on their covering radius.
        """
        # The radii in `squares` are sines of angles. With this unit, a tetrahedron that is smaller than the largest by
        # the fraction 1 / sharpness weighs e times less.
        unit, squares = 2 * np.sin(scale) ** 2, np.empty(len(self.cells))
        fixed = self.group.matrices, self.corners.rows, self.corners.elements, self.cells
        # With these units, the first step of length 1 moves each centre by a small part of the radius.
        step_size = scale * np.sqrt(len(self.centers)) / (4 * sharpness)

        def objective(moves: Floats) -> tuple[float, Floats]:
            monitor.check()
            moved = self.centers + step_size * moves.reshape(-1, 4)
            lengths = np.sqrt(np.einsum("ij,ij->i", moved, moved))[:, None]
            moved /= lengths
            value, gradient = soft_maximum(moved, *fixed, sharpness / unit, squares)
            gradient -= moved * np.einsum("ij,ij->i", gradient, moved)[:, None]
            return value / unit, (gradient * (step_size / unit / lengths)).ravel()

        options = {"maxiter": steps, "maxfun": 2 * steps, "maxcor": 5, "ftol": 1e-10, "gtol": 0}
        moves = minimize(objective, np.zeros(self.centers.size), jac=True, method="L-BFGS-B", options=options).x
        objective(moves)
        moved = self.centers + step_size * moves.reshape(-1, 4)
        return moved / np.linalg.norm(moved, axis=1, keepdims=True), float(np.arcsin(min(np.sqrt(squares.max()), 1)))
