"""Circles and circular arcs in 3-space, and their approximation by line segments on screen."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Constellation, Floats, Ints, angle_between
from sphcov_gui.engine.holes.arcs import BoundaryArcs
from sphcov_gui.engine.holes.rim_sweep import TURN, rim_frames
from sphcov_gui.scene.drawing.picture import Picture

Place = Callable[[Floats], Floats]
Chords = tuple[Floats, Ints]
"""Line segments (m, 2, 3), in pixels, that approximate some curves, and the index of each segment's curve."""

_ROUNDING = 1e-13


def circle_points(angles: Floats) -> Floats:
    """Return the points (..., 2) of the unit circle at these angles, in radians."""
    return np.stack([np.cos(angles), np.sin(angles)], axis=-1)


def in_space(points: Floats) -> Floats:
    """Embed points of a line or a plane in 3-space, by padding their coordinates with zeros to (..., 3)."""
    return np.concatenate([points, np.zeros((*points.shape[:-1], 3 - points.shape[-1]))], axis=-1)


@dataclass(frozen=True, eq=False)
class CircleArcs:
    """Circular arcs in 3-space. Arc k is middle[k] + cos φ·u[k] + sin φ·v[k], for φ from start[k] to stop[k]."""

    middle: Floats
    u: Floats
    v: Floats
    start: Floats
    stop: Floats

    @classmethod
    def on_rims(cls, caps: Constellation, start: Floats | float = 0.0, stop: Floats | float = TURN) -> CircleArcs:
        """Return an arc of each cap's rim, for caps on S². By default the arcs are whole circles.

        `start` and `stop` are angles around each rim, in radians, from an arbitrary but fixed direction.
        """
        (u, v), radii, zeros = rim_frames(caps.centers), np.sin(caps.angles)[:, None], np.zeros(len(caps))
        return cls(np.cos(caps.angles)[:, None] * caps.centers, radii * u, radii * v, zeros + start, zeros + stop)

    @classmethod
    def of(cls, arcs: BoundaryArcs) -> CircleArcs:
        """Convert arcs of caps' rims, such as the boundary of an uncovered area, into arcs in 3-space for drawing."""
        return cls.on_rims(arcs.rims.subset(arcs.cap), arcs.start, arcs.stop)

    @classmethod
    def joining(cls, corners: Floats) -> CircleArcs:
        """Return the sides of a spherical polygon, as great-circle arcs between its corners.

        Repeated corners are skipped.
        """
        following = np.roll(corners, -1, axis=0)
        lengths = angle_between(corners, following)
        corners, following, lengths = (each[lengths > _ROUNDING] for each in (corners, following, lengths))
        ahead = np.cross(np.cross(corners, following - corners), corners)
        ahead /= np.linalg.norm(ahead, axis=1, keepdims=True)
        return cls(np.zeros_like(corners), corners, ahead, np.zeros_like(lengths), lengths)

    def __len__(self) -> int:
        return len(self.start)

    def at(self, which: Ints, phi: Floats) -> Floats:
        """Return, for each k, the point at angle phi[k] on arc which[k]."""
        return self.middle[which] + np.cos(phi)[:, None] * self.u[which] + np.sin(phi)[:, None] * self.v[which]

    @property
    def midpoints(self) -> Floats:
        return self.at(np.arange(len(self)), (self.start + self.stop) / 2)

    def samples(self, count: int) -> Floats:
        """Return `count` evenly spaced points of each arc, ends included, as an array (m·count, 3)."""
        phi = np.linspace(self.start, self.stop, count, axis=1)
        return self.at(np.repeat(np.arange(len(self)), count), phi.ravel())

    def subset(self, which: Ints | NDArray[np.bool_]) -> CircleArcs:
        return CircleArcs(self.middle[which], self.u[which], self.v[which], self.start[which], self.stop[which])

    def cut(self, normal: Floats) -> tuple[CircleArcs, Ints]:
        """Split the arcs where they cross the plane through the origin that has this normal.

        Return the pieces, and for each piece the index of the arc that it came from.
        """
        height, swing = self.middle @ normal, np.hypot(self.u @ normal, self.v @ normal)
        crosses = np.abs(height) < swing - _ROUNDING
        highest = np.arctan2(self.v @ normal, self.u @ normal)
        to_plane = np.arccos(-height * crosses / np.where(crosses, swing, 1))
        crossings = self.start + (highest + [-to_plane, to_plane] - self.start) % TURN
        crossings = np.where(crosses, np.minimum(crossings, self.stop), self.stop)
        ends = np.vstack([self.start, np.sort(crossings, axis=0), self.stop]).T
        which, piece = np.nonzero(np.diff(ends) > _ROUNDING)
        return replace(self.subset(which), start=ends[which, piece], stop=ends[which, piece + 1]), which

    def chords(self, picture: Picture, place: Place) -> Chords:
        """Return line segments on screen that approximate the arcs, and the index of each segment's arc.

        `place` maps points of the arcs to the picture's world coordinates.
        """
        return picture.chords(lambda which, phi: place(self.at(which, phi)), self.start, self.stop)


def rims(picture: Picture, caps: Constellation, place: Place) -> Chords:
    """Return line segments on screen along the rims of caps on a 2-sphere, and the index of each segment's cap.

    `place` maps points of the sphere to the picture's world coordinates.
    """
    return CircleArcs.on_rims(caps).chords(picture, place)


def outlines(picture: Picture, centers: Floats, radii: Floats) -> Chords:
    """Return line segments on screen along the silhouettes of some balls, and the index of each segment's ball."""

    def outline(row: Ints, phi: Floats) -> Floats:
        return centers[row] + radii[row, None] * circle_points(phi) @ picture.camera.axes[:2]

    return picture.chords(outline, np.zeros(len(radii)), np.full(len(radii), 2 * np.pi))
