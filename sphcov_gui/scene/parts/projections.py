"""Maps a 2-sphere to the screen in one of three ways: as a globe, stereographically, or as a world map.

Points of the sphere are unit vectors.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.pictures.projection import to_map
from sphcov_gui.scene.drawing.paint.surfaces import MapSurface, PlaneSurface, SphereSurface, Surface
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.parts.curves import Chords, CircleArcs, Place, in_space

AT_INFINITY = 1e18
"""The pixel coordinate that stands for infinity. Stereographic projection sends one point of the sphere there."""
FACING = 0.05
"""A point of a globe counts as visible if its dot product with the direction towards the viewer exceeds this."""
_ON_SEAM = 1e-13


class Projection:
    """Maps points and arcs of a 2-sphere to pixels on screen.

    The constructor takes a function `place`, which maps points of the sphere to 3D positions in the scene. It also
    takes `scale`, the number of pixels per radian at the middle of the view.

    This base class assumes that the whole sphere is drawn in one piece. Subclasses handle a globe's hidden side and a
    map's seam.
    """

    def __init__(self, picture: Picture, surface: Surface, place: Place, scale: float) -> None:
        self.picture, self.surface, self.place, self.scale = picture, surface, place, scale

    def pixels(self, points: Floats) -> Floats:
        """Return where points of the sphere are drawn, as (..., 3): x and y in pixels, and a z for the depth test."""
        return np.nan_to_num(self.picture.project(self.place(points)), nan=AT_INFINITY)

    def in_sight(self, points: Floats) -> NDArray[np.bool_]:
        """Return a mask of the points that are not hidden on the far side of the drawn sphere."""
        return np.ones(points.shape[:-1], dtype=bool)

    def shows(self, points: Floats, inset: float = 0.0) -> NDArray[np.bool_]:
        """Return a mask of the sphere's points that are visible, and at least `inset` pixels inside the view."""
        return self.in_sight(points) & self.picture.shows(self.pixels(points), inset)

    def trace(self, arcs: CircleArcs) -> Chords:
        """Return line segments on screen along the visible parts of some arcs, and the index of each segment's arc."""
        return arcs.chords(self.picture, self.place)

    @property
    def is_mirrored(self) -> bool:
        """Whether the projection reverses orientation, showing the sphere as it looks from inside."""
        return False


class FloorProjection(Projection):
    """Stereographic projection, drawn in 3D as the shadow that a lamp on top of the sphere casts on a floor."""

    surface: PlaneSurface

    @property
    def is_mirrored(self) -> bool:
        # The floor can be seen from either side.
        return bool(self.picture.camera.axes[2] @ self.surface.chart.pole > 0)


class GlobeProjection(Projection):
    """The orthographic projection of the half of the sphere that faces the viewer."""

    surface: SphereSurface

    @property
    def _toward(self) -> Floats:
        return -self.surface.axes[2] if self.surface.inside else self.surface.axes[2]

    def in_sight(self, points: Floats) -> NDArray[np.bool_]:
        return points @ self._toward > FACING

    def trace(self, arcs: CircleArcs) -> Chords:
        pieces, which = arcs.cut(self._toward)
        in_front = pieces.midpoints @ self._toward > 0
        chords, piece = super().trace(pieces.subset(in_front))
        return chords, which[in_front][piece]

    @property
    def is_mirrored(self) -> bool:
        return self.surface.inside


class MapProjection(Projection):
    """The projection of the whole sphere onto a map, which is cut open along one meridian, the seam."""

    surface: MapSurface

    def trace(self, arcs: CircleArcs) -> Chords:
        """Return line segments on screen along some arcs of the sphere, and the index of each segment's arc.

        The sphere is drawn as a world map, which is cut open along one meridian. An arc that crosses that meridian is
        split, and an arc that runs along it is drawn on both sides of the map.
        """
        axes = self.surface.axes
        halves, arc = arcs.cut(axes[1])
        pieces, half = halves.cut(axes[0])
        toward, across, _ = axes @ pieces.midpoints.T
        on_seam = np.flatnonzero((np.abs(across) < _ON_SEAM) & (toward < 0))
        sides = np.concatenate([np.where(across <= -_ON_SEAM, -1.0, 1.0), np.full(len(on_seam), -1.0)])
        copied = np.concatenate([np.arange(len(pieces)), on_seam])
        pieces = pieces.subset(copied)
        chords, piece = self.picture.chords(
            lambda which, phi: in_space(to_map(pieces.at(which, phi) @ axes.T, sides[which])), pieces.start, pieces.stop
        )
        return chords, arc[half[copied[piece]]]

    @property
    def is_mirrored(self) -> bool:
        return bool(np.linalg.det(self.surface.axes) < 0)
