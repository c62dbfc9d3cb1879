"""Draws the holes (uncovered parts of S³) in a 3D map of S³.

Each hole is a red solid with its exact shape. A hole that is too small to see is marked by a ring.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Constellation, Floats, Ints
from sphcov_gui.engine.holes.solids import Faces
from sphcov_gui.engine.pictures.s3.ball import BallMap
from sphcov_gui.model.walk.outline import HoleOutline
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.figures.s3.surface_mesh import SurfaceMesh
from sphcov_gui.scene.theme import faded

MOST_RINGS = 600
# A hole wider than this many radii of the ball is translucent. The second limit is for the chosen hole.
_WIDEST_OPAQUE, _WIDEST_OPAQUE_CHOSEN = 0.42, 1.3
_LEAST_SOLID = 7.0  # a hole with a smaller radius in pixels would be lost among the rods, so it gets a ring
_LAYER_OPACITY = 0.17  # the opacity of one layer of a translucent hole
_SPARSE = 0.5  # caps are sparse if their total volume is below this fraction of S³
_ON_RIM = 1e-6  # radians
_MOST_EDGES = 1500
_FINE_FROM = 90.0  # the radius in pixels from which the chosen hole gets its fine mesh


@dataclass(frozen=True, eq=False)
class HoleMeshes:
    """Triangle meshes of the holes (uncovered parts of S³), placed in a 3D map of S³ and ready to draw."""

    outline: HoleOutline
    ball: BallMap
    fine: bool
    sparse: bool
    """Whether the caps are so few or so small that most of S³ is uncovered."""

    @classmethod
    def of(cls, outline: HoleOutline, ball: BallMap, scale: float, sparse: bool) -> HoleMeshes:
        """Return a cached object that draws the holes (uncovered parts of S³) as triangle meshes in 3D.

        `outline` has the holes' boundaries, and `ball` maps points of S³ to 3D. `scale` is the zoom in pixels per unit
        length. Set `sparse` if most of S³ is uncovered, and the object will skip very large holes when it draws.
        """
        reach = outline.hole.reach if outline.hole else 0
        return _cached_meshes(outline, ball, bool(reach * ball.stretch * scale > _FINE_FROM), sparse)

    @cached_property
    def _chosen(self) -> NDArray[np.bool_]:
        return np.array([hole is self.outline.hole for hole in self.outline.holes], dtype=bool)

    @cached_property
    def _places(self) -> Floats:
        return self.ball.place(np.reshape([hole.point for hole in self.outline.holes], (-1, 4)))

    @cached_property
    def _solids(self) -> dict[int, Faces]:
        solids = dict(self.outline.solids)
        for chosen in np.flatnonzero(self._chosen).tolist():
            if self.outline.faces and (self.fine or chosen not in solids):
                solids[chosen] = self.outline.faces
        return solids

    @cached_property
    def _surface(self) -> SurfaceMesh:
        solids = self._solids
        triangles = np.concatenate([np.empty((0, 3, 4)), *(faces.triangles for faces in solids.values())])
        centers = np.concatenate([np.empty((0, 4)), *(faces.centers for faces in solids.values())])
        owners = np.repeat(np.array(list(solids), dtype=np.intp), [len(faces.cap) for faces in solids.values()])
        return SurfaceMesh.of(self.ball, triangles, centers, owners, side=1)

    @cached_property
    def _reaches(self) -> Floats:
        """The radius of each hole (uncovered area) as drawn in 3D, or 0 if the hole has no triangle mesh.

        The radius is the distance from a central point of the hole to the farthest vertex of its mesh.
        """
        surface, reaches = self._surface, np.zeros(len(self._places))
        np.maximum.at(
            reaches, surface.owners, np.linalg.norm(surface.corners[:, 0] - self._places[surface.owners], axis=1)
        )
        return reaches

    def _is_solid(self, picture: Picture) -> NDArray[np.bool_]:
        return self._reaches * picture.scale >= _LEAST_SOLID

    @property
    def _is_translucent(self) -> NDArray[np.bool_]:
        return 2 * self._reaches > np.where(self._chosen, _WIDEST_OPAQUE_CHOSEN, _WIDEST_OPAQUE)

    @cached_property
    def _edges(self) -> tuple[Floats, Ints]:
        """Line segments (k, 2, 3) along the edges of the opaque solids that show holes (uncovered parts of S³).

        The second array has the index of each segment's hole. The number of segments is limited, so some holes may get
        none.
        """
        opaque = [hole for hole in self._solids if not self._is_translucent[hole]]
        opaque.sort(key=lambda hole: not self._chosen[hole])
        counts = np.array([len(self._solids[hole].edges) for hole in opaque], dtype=np.intp)
        kept = max(int(np.sum(np.cumsum(counts) <= _MOST_EDGES)), 1)
        edges = np.concatenate([np.empty((0, 2, 4)), *(self._solids[hole].edges for hole in opaque[:kept])])
        return self.ball.place(edges), np.repeat(np.array(opaque[:kept], dtype=np.intp), counts[:kept])

    def draw(self, picture: Picture) -> list[str]:
        """Draw the holes (uncovered parts of S³) as red solids, or mark them with rings if they are too small to see.

        Return lines of text that tell the user about any holes which could not be drawn in full.
        """
        red, solid = picture.theme.hole, self._is_solid(picture)
        reds = np.tile(red, (len(solid), 1))
        picture.solids.meshes.append(self._surface.mesh(picture, reds, solid & ~self._is_translucent))
        notes = self._draw_translucent(picture, solid & self._is_translucent)
        edges, owners = self._edges
        radius = float(np.interp(picture.camera.span, [0.3, 1], [1.0, 0.55]))
        picture.rods(edges[solid[owners]], radius, red * [0.62, 0.62, 0.62, 0.95])
        small = np.flatnonzero(~solid & ~self._chosen)
        draw_rings(picture, self._places[small], red)
        if len(self._solids) < len(solid):
            notes.append(f"{len(self._solids):,} of {len(solid):,} holes are solids")
            notes.append("The rest are rings" if len(small) <= MOST_RINGS else f"{MOST_RINGS} are rings")
        return notes

    def _draw_translucent(self, picture: Picture, translucent: NDArray[np.bool_]) -> list[str]:
        """Draw the holes (uncovered parts of S³) in the mask `translucent` as translucent red solids.

        Normally return an empty list. If most of S³ is uncovered, draw nothing, and return lines of text that tell the
        user so.
        """
        if not translucent.any():
            return []
        if self.sparse:  # the hole's boundary is the caps' rims, so drawing it would make the caps look red
            return ["Most of S³ is uncovered", "Swell shows the caps"]
        mesh = self._surface.mesh(picture, np.tile(picture.theme.hole, (len(translucent), 1)), translucent)
        (ax, ay), (bx, by) = np.moveaxis(mesh.corners[:, 1:, :2] - mesh.corners[:, :1, :2], 0, -1)
        layers = np.abs(ax * by - ay * bx).sum() / 2 / (np.pi * min(picture.half) ** 2)
        mesh.colors[:, 3] = _LAYER_OPACITY / max(layers, 1)
        picture.solids.meshes.append(replace(mesh, glass=True))
        return []

    def at(self, picture: Picture, pixel: Floats) -> tuple[int, float] | None:
        """Return the index and screen z of the frontmost hole (uncovered part of S³) at `pixel`, or None.

        z grows towards the viewer. Holes that are drawn translucent are ignored.
        """
        solid = self._is_solid(picture)
        hits = [hit] if (hit := self._surface.hit(picture, pixel, solid & ~self._is_translucent)) else []
        small = np.flatnonzero(~solid)[:MOST_RINGS]
        rings = picture.project(self._places[small])
        under = np.hypot(*(rings[:, :2] - pixel[:2]).T) < 6
        hits += zip(small[under].tolist(), rings[under, 2].tolist(), strict=True)
        return max(hits, key=lambda hit: hit[1], default=None)

    def hides(self, picture: Picture, pixel: Floats, point: Floats) -> bool:
        """Return whether `point` is hidden behind one of the opaque red solids that show the uncovered parts of S³.

        `pixel` is the point's x, y and depth on screen. A solid does not count as hiding the points inside it.
        """
        hit = self._surface.hit(picture, pixel, self._is_solid(picture) & ~self._is_translucent)
        if hit is None or hit[1] < pixel[2]:
            return False
        nearest = np.argmax([hole.point @ point for hole in self.outline.holes])
        return bool(self.outline.caps.depth(point) < -_ON_RIM or nearest != hit[0])


_cached_meshes = lru_cache(maxsize=2)(HoleMeshes)


def is_sparse(caps: Constellation) -> bool:
    """Return whether the caps' volumes add up to less than half of the volume of S³."""
    volumes = caps.angles - np.sin(2 * caps.angles) / 2
    return bool(volumes.sum() / np.pi < _SPARSE)


def draw_rings(picture: Picture, places: Floats, color: Floats) -> None:
    """Draw a small ring at each of the 3D positions `places`, for example to mark tiny uncovered areas."""
    # A ring cannot be mistaken for a bead. It keeps its depth, so nearer shapes hide it.
    seen = picture.to_view_space(places[:MOST_RINGS])
    pixels = picture.perspective.apply(seen[picture.perspective.keeps(seen)])
    radius = float(np.interp(len(pixels), [30, 300], [5, 2.8]))
    picture.dot(pixels, radius, faded(color, 0.2), color, radius / 3)
