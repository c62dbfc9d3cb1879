"""Draws the region that the user wants covered, in a 3D map of S³. Whatever lies outside the region is tinted grey."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats
from sphcov_gui.engine.pictures.s3.ball import BallMap, walls_around
from sphcov_gui.engine.recursion.nodes import Node
from sphcov_gui.engine.region import Region
from sphcov_gui.model.walk.level import Level
from sphcov_gui.scene.drawing.picture import FRONT, Picture
from sphcov_gui.scene.figures.s3.surface_mesh import SurfaceMesh
from sphcov_gui.scene.theme import faded

_BEYOND = 1e-7  # radians; a point this far past a face tells whether the region continues there


def _is_outside(level: Level, point: Floats) -> bool:
    """Return whether `point`, on the sphere being drawn, lies outside the region that the user asked to cover."""
    node, region = level.node, level.tree.document.drawn_region
    if region is not None and not node.path:
        return not region.contains(point)
    return node.caps.subset(node.edges).depth(point) < 0


def draw_region(picture: Picture, level: Level, ball: BallMap) -> None:
    region, theme = level.tree.document.drawn_region, picture.theme
    if region is None:
        return
    surface = _region_mesh_on_rim(level.node, ball) if level.node.path else _region_mesh(region, ball)
    is_bubble = _is_outside(level, -ball.middle)
    walls = surface.mesh(picture, faded(theme.edge, 0.03 if is_bubble else 0.14)[None])
    picture.solids.meshes.append(replace(walls, glass=True))
    if is_bubble and (backdrop := picture.solids.enclosure):
        clearing = walls.corners.copy()
        clearing[..., 2] = -FRONT
        picture.solids.enclosure = replace(backdrop, tint=faded(theme.edge, 0.3), center_tint=0.8, untinted=clearing)


def _surface(ball: BallMap, walls: list[tuple[Floats, Floats]]) -> SurfaceMesh:
    triangles = np.concatenate([np.empty((0, 3, 4)), *(triangles for triangles, _ in walls)])
    centers = np.concatenate([np.empty((0, 4)), *(centers for _, centers in walls)])
    return SurfaceMesh.of(ball, triangles, centers, np.zeros(len(triangles), dtype=np.intp), side=1)


@lru_cache(maxsize=1)
def _region_walls(region: Region) -> list[tuple[Floats, Floats]]:
    """Triangulate the boundary of `region`, the part of S³ that must be covered.

    The region is a union of convex pieces, and each piece is what is left of S³ when some caps are removed. The result
    has two arrays for each piece: triangles on the rims of those caps, and the centre of each triangle's cap. Faces
    that two pieces share are left out.
    """
    walls = []
    for piece in region.convex:
        triangles, centers = walls_around(piece.outside, piece.middle)
        beyond = triangles[:, 0] + _BEYOND * centers
        outer = ~region.contains(beyond / np.linalg.norm(beyond, axis=1, keepdims=True))
        walls.append((triangles[outer], centers[outer]))
    return walls


@lru_cache(maxsize=1)
def _region_mesh(region: Region, ball: BallMap) -> SurfaceMesh:
    return _surface(ball, _region_walls(region))


@lru_cache(maxsize=1)
def _region_mesh_on_rim(node: Node, ball: BallMap) -> SurfaceMesh:
    """Return a 3D mesh of the boundary of the region to be covered, within one cross-section of a higher sphere.

    The cross-section is a copy of S³, such as a cap's rim on S⁴, and `node` describes it. `ball` is a map projection
    from S³ to 3D.
    """
    edges: Constellation = node.caps.subset(node.edges)
    # The region is the complement of these caps, so it is meshed about the point opposite their mean centre.
    away = -np.sum(edges.centers, axis=0)
    length = np.linalg.norm(away)
    return _surface(ball, [walls_around(edges, away / length)] if length > _BEYOND else [])
