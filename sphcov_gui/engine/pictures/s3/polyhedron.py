"""Meshes the edges and faces of a convex polyhedron on S³, such as the fundamental domain of a symmetry group.

Each face must lie on a great 2-sphere.
"""

from __future__ import annotations

from itertools import combinations

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.pictures.s3.ball import great_arcs
from sphcov_gui.engine.pictures.section import orthonormal

_ON_FACE, _SHORTEST = 1e-9, 1e-6  # radians
_RINGS = 4  # rings of triangles between the middle of a face and its edges


def polyhedron_edges(normals: Floats, pieces: int) -> Floats:
    """Sample the edges of the convex polyhedron on S³ whose faces have the (k, 4) outward `normals`.

    Each edge is a great-circle arc, and is divided into `pieces` segments. The result is (m, pieces + 1, 4).
    """
    edges = []
    for first, second in combinations(normals, 2):
        # Two faces meet in a great circle. The other faces cut it into arcs, and the arcs inside them all are edges.
        plane = orthonormal([first, second], 4, 4)[2:]
        along = normals @ plane.T
        along = along[np.linalg.norm(along, axis=1) > _ON_FACE]
        crossings = np.arctan2(along[:, 1], along[:, 0]) + [[np.pi / 2], [-np.pi / 2]]
        starts = np.sort(np.append(crossings.ravel() % (2 * np.pi), [] if len(along) else [0, np.pi]))
        for start, stop in zip(starts, [*starts[1:], starts[0] + 2 * np.pi], strict=True):
            middle = (start + stop) / 2
            if stop - start > _SHORTEST and np.all(along @ [np.cos(middle), np.sin(middle)] < _ON_FACE):
                angles = np.linspace(start, stop, pieces + 1)
                edges.append(np.column_stack([np.cos(angles), np.sin(angles)]) @ plane)
    return np.reshape(edges, (-1, pieces + 1, 4))


def polyhedron_faces(normals: Floats, edges: Floats, inside: Floats) -> tuple[Floats, Floats]:
    """Return (m, 3, 4) triangles that tile the faces of a convex polyhedron on S³, and the triangles' normals.

    `normals` holds the faces' outward normals. `edges` holds points along each edge, as from `polyhedron_edges`.
    `inside` is any interior point.
    """
    triangles = []
    for normal in normals:
        own = edges[np.abs(edges @ normal).max(axis=1) < _SHORTEST]
        # The mean of a hemispherical face is zero, so its triangle fan starts from the point nearest to `inside`.
        middle = (own[:, 1:] + own[:, :-1]).mean(axis=(0, 1)) + 1e-3 * (inside - (inside @ normal) * normal)
        rim = own.reshape(-1, 4)
        fan = great_arcs(np.broadcast_to(middle / np.linalg.norm(middle), rim.shape), rim, _RINGS)
        fan = fan.reshape(*own.shape[:2], _RINGS + 1, 4)
        a, b, c, d = fan[:, :-1, :-1], fan[:, :-1, 1:], fan[:, 1:, 1:], fan[:, 1:, :-1]
        halves = np.stack([a, b, c], axis=-2), np.stack([a, c, d], axis=-2)[:, :, 1:]
        triangles.append(np.concatenate([half.reshape(-1, 3, 4) for half in halves]))
    return np.concatenate(triangles), np.repeat(normals, [len(each) for each in triangles], axis=0)
