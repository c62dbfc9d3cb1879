"""The shapes, such as boxes and polygons, that make up a region of the sphere to be covered.

Each shape keeps the user's input, and computes its area and its division into convex pieces.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, angle_between, unit_centers
from sphcov_gui.engine.region.hull import convex_hull
from sphcov_gui.engine.region.piece import EDGE, SHARP, Piece
from sphcov_gui.engine.region.polygon import convex_pieces
from sphcov_gui.engine.support.cap_area import cap_share

Point = tuple[float, ...]

_NORTH = np.array([0.0, 0.0, 1.0])
_ROUNDED_TURN = 1e-4  # degrees by which a full turn can be off after rounding to single precision


@dataclass(frozen=True)
class Box:
    """The part of S² within a range of longitudes and a range of latitudes. Either range may be unlimited.

    The z axis points north, and the x axis has longitude 0.
    """

    kind: ClassVar[str] = "box"
    lon: tuple[float, float] | None
    """The western and eastern limits of this box on the globe, in degrees of longitude, or None for no limits."""
    lat: tuple[float, float] | None
    """The southern and northern limits of this box on the globe, in degrees of latitude, or None for no limits."""

    @property
    def width(self) -> float:
        """The width of this box on the globe, in degrees of longitude, from 0 to 360."""
        if self.lon is None:
            return 360.0
        span = self.lon[1] - self.lon[0]
        # Bounds that are a full turn apart, in either order, mean all the way round and never one meridian.
        if span > 360 - math.degrees(EDGE) or span < _ROUNDED_TURN - 360:
            return 360.0
        return span % 360

    @property
    def share(self) -> float:
        south, north = np.radians(self.lat or (-90, 90))
        return self.width / 360 * math.cos((north + south) / 2) * math.sin((north - south) / 2)

    @cached_property
    def convex(self) -> tuple[Piece, ...]:
        west, width = self.lon[0] if self.lon else 0.0, self.width
        if 180 < width < 360:
            return self._piece(west, width / 2), self._piece(west + width / 2, width / 2)
        return (self._piece(west, width),)

    def _piece(self, west: float, width: float) -> Piece:
        south, north = self.lat or (-90, 90)
        lon, lat = west + width / 2, (south + north) / 2
        outside = [(-_NORTH, 90 + south)] * (south > -90) + [(_NORTH, 90 - north)] * (north < 90)
        if width < 360:
            outside.append((_direction(west - 90, 0), 90))
        if width < 180:
            outside.append((_direction(west + width + 90, 0), 90))
        if width < math.degrees(SHARP):
            outside.append((_direction(lon + 180, 0), 90))
        middle = _direction(lon, lat)
        if width < 360:
            reach = max(float(angle_between(middle, _direction(west, bound))) for bound in (south, north))
        else:  # by way of the nearer pole
            reach = math.radians(min(180 - lat - south, 180 + lat + north, 180))
        centers = np.reshape([center for center, _ in outside], (-1, 3))
        return Piece(Constellation.from_degrees(centers, [angle for _, angle in outside]), middle, reach)


@dataclass(frozen=True)
class Cap:
    """A spherical cap that is used as the region to be covered, or as a part of that region."""

    kind: ClassVar[str] = "cap"
    center: Point
    """The centre of this cap-shaped region, as the user gave it. It need not be a unit vector."""
    degrees: float

    @property
    def share(self) -> float:
        return cap_share(len(self.center), math.radians(self.degrees))

    @cached_property
    def convex(self) -> tuple[Piece, ...]:
        middle = unit_centers([self.center])[0]
        if self.degrees == 180:
            return (Piece.whole(len(middle)),)
        return (Piece(Constellation.from_degrees([-middle], 180 - self.degrees), middle, math.radians(self.degrees)),)


@dataclass(frozen=True)
class Hull:
    """The spherical convex hull of some points, used as the region to be covered or as a part of that region."""

    kind: ClassVar[str] = "hull"
    centers: tuple[Point, ...]
    """The vertices of this spherical convex hull, as unit vectors."""

    @property
    def share(self) -> float | None:
        outward = self.convex[0].outside.centers
        count, d = outward.shape
        if count < 2:
            return 0.5**count
        if np.linalg.norm(outward[-1] + outward, axis=1).min() <= EDGE:  # a flat hull's last edges face each other
            return 0.0
        if count == 2 or d == 2:  # on the circle, a third edge only lies across a sharp corner
            return 0.5 - float(angle_between(*outward[-2:])) / (2 * np.pi)
        if d > 3:
            return None
        # The area is 2π less the turns at the corners, which are the angles between neighbouring normals.
        across = outward @ np.linalg.svd(outward.sum(axis=0)[None])[2][1:].T
        ring = outward[np.arctan2(across[:, 1], across[:, 0]).argsort()]
        return max(0.5 - float(angle_between(ring, np.roll(ring, 1, axis=0)).sum()) / (4 * np.pi), 0.0)

    @cached_property
    def convex(self) -> tuple[Piece, ...]:
        return (convex_hull(unit_centers(self.centers))[0],)


@dataclass(frozen=True)
class Polygon:
    """A polygon on S², used as the region to be covered or as a part of that region.

    Its sides are great-circle arcs. They divide the sphere into two areas, and the polygon is the smaller.
    """

    kind: ClassVar[str] = "polygon"
    corners: tuple[Point, ...]
    """The spherical polygon's vertices as unit vectors, in the order that the user gave them."""

    @property
    def share(self) -> float:
        return self._pieces_and_share[1]

    @property
    def convex(self) -> tuple[Piece, ...]:
        return self._pieces_and_share[0]

    @cached_property
    def _pieces_and_share(self) -> tuple[tuple[Piece, ...], float]:
        return convex_pieces(unit_centers(self.corners))


@dataclass(frozen=True)
class Zone:
    """A fundamental domain of a symmetry group: a convex region whose symmetric copies tile the sphere.

    The class can also hold such a domain with some padding around it.
    """

    kind: ClassVar[str] = "zone"
    piece: Piece
    copies: int | None
    """How many copies of this region tile the sphere. The region is a fundamental domain of a symmetry group.

    None if the domain has padding around it, so that its copies overlap.
    """

    @property
    def share(self) -> float | None:
        return 1 / self.copies if self.copies else None

    @property
    def convex(self) -> tuple[Piece, ...]:
        return (self.piece,)


Part = Box | Cap | Hull | Polygon | Zone


def _direction(lon: float, lat: float) -> Floats:
    lon, lat = math.radians(lon % 360), math.radians(lat)
    return np.array([math.cos(lat) * math.cos(lon), math.cos(lat) * math.sin(lon), math.sin(lat)])
