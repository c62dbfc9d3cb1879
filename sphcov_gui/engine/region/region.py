"""The class `Region`, which describes the part of the sphere that the caps must cover."""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sphcov_gui.engine.constellation import Constellation, Floats, angle_between, unit_centers
from sphcov_gui.engine.region.hull import spanning_points
from sphcov_gui.engine.region.parts import Box, Cap, Hull, Part, Point, Polygon, Zone
from sphcov_gui.engine.region.piece import EDGE, Piece


@dataclass(frozen=True)
class Region:
    """A closed part of the sphere that is to be covered. Pass it as ``region=`` to functions such as `verify`.

    Build one with `box`, `cap`, `hull`, `polygon` or `union`, which validate their input. A region does not depend on
    the caps that are to cover it. Regions made from equal parts are equal.

    Attributes
    ----------
    parts : tuple of Box, Cap, Hull or Polygon
        The shapes that the region was made from. The region is their union.
    convex : tuple of Piece
        The same region, divided into convex pieces. These may overlap, and may have no interior.

    Examples
    --------
    >>> tropics = Region.box(lat=(-23.4, 23.4))
    >>> tropics.contains([[1, 0, 0], [0, 0, 1]]).tolist()
    [True, False]
    """

    parts: tuple[Part, ...]
    convex: tuple[Piece, ...] = field(init=False, repr=False, compare=False)

    def __repr__(self) -> str:
        kinds = [type(part).__name__.lower() for part in self.parts]
        what = kinds[0] if len(kinds) == 1 else f"union of {len(kinds)} parts"
        return f"<Region in d = {self.dimension}: {repr(self.parts[0]) if kinds == ['box'] else what}>"

    def __post_init__(self) -> None:
        object.__setattr__(self, "convex", tuple(piece for part in self.parts for piece in part.convex))
        dimensions = sorted({len(piece.middle) for piece in self.convex})
        if not dimensions:
            raise ValueError("the region is empty: it has no parts")
        if len(dimensions) > 1:
            raise ValueError(f"the region has parts in dimensions {dimensions[0]} and {dimensions[1]}")

    @classmethod
    def box(cls, lon: ArrayLike | None = None, lat: ArrayLike | None = None) -> Region:
        """Return the region of S² within a range of longitudes and a range of latitudes.

        The z axis points north, and the x axis has longitude 0.

        Parameters
        ----------
        lon : (float, float), optional
            Degrees. The box runs east from the first to the second, and may cross 0° or 180°. By default it goes all
            the way round, as it also does if the two are 360° apart in either order.
        lat : (float, float), optional
            Degrees, south then north. By default from pole to pole.

        Raises
        ------
        ValueError
            If the latitudes are in the wrong order or past a pole, or the longitudes are over 360° apart.
        """
        box = Box(_bounds(lon, "longitude"), _bounds(lat, "latitude"))
        if box.lat and max(map(abs, box.lat)) > 90:
            raise ValueError(f"the region's latitude {max(box.lat, key=abs):g}° is outside -90° to 90°")
        if box.lat and box.lat[0] > box.lat[1]:
            raise ValueError(
                f"the region is empty: latitude {box.lat[0]:g}° is above {box.lat[1]:g}°. Give the lower first"
            )
        if box.lon and abs(box.lon[1] - box.lon[0]) > 360 + np.degrees(EDGE):
            raise ValueError(f"the region's longitudes {box.lon[0]:g}° and {box.lon[1]:g}° are more than 360° apart")
        return cls((box,))

    @classmethod
    def cap(cls, center: ArrayLike, degrees: float) -> Region:
        """Return a region to be covered that has the shape of a spherical cap, in any dimension.

        Parameters
        ----------
        center : (d,) array_like
            A nonzero vector. Only its direction matters.
        degrees : float
            The angular radius, from 0 for a single point to 180 for the whole sphere.

        Raises
        ------
        ValueError
            If the centre is the zero vector, or the angle is out of range.
        """
        given, angle = _numbers(center, "the centre of the region's cap"), _numbers(degrees, "the region's angle")
        if given.ndim != 1 or len(given) < 2 or not given.any():
            raise ValueError("the centre of the region's cap must be 2 or more numbers, not all zero")
        if angle.ndim or angle > 180:
            raise ValueError("the region's angle must be one number from 0° to 180°")
        if angle < 0:
            raise ValueError(f"the region is empty: its cap has the angle {float(angle):g}°")
        return cls((Cap(tuple(given.tolist()), float(angle)),))

    @classmethod
    def hull(cls, centers: ArrayLike) -> Region:
        """Return the spherical convex hull of `centers`, as a region to be covered.

        The hull consists of the directions of all non-negative linear combinations of the centres. It is the whole
        sphere if no hemisphere contains them, and has no interior if they lie in a subspace.

        Parameters
        ----------
        centers : (n, d) array_like
            Nonzero vectors. Only their directions matter.

        Raises
        ------
        ValueError
            If there are no centres, one is the zero vector, or the hull would have millions of facets.
        """
        points = _directions(centers, "centre", "hull")
        return cls((Hull(_tuples(spanning_points(points))),))

    @classmethod
    def polygon(cls, corners: ArrayLike) -> Region:
        """Return a polygon on S², which need not be convex, as a region to be covered.

        Its outline divides the sphere into two areas, and the region is the smaller.

        Parameters
        ----------
        corners : (k, 3) array_like
            In order, either way round. Each is joined to the next by the shorter arc of a great circle.

        Raises
        ------
        ValueError
            If the outline crosses or touches itself, has under 3 or over 5,000 corners, or halves the sphere.
        """
        points = _directions(corners, "corner", "polygon")
        if points.shape[1] != 3:
            raise ValueError(f"a polygon lies on S², so its corners need 3 coordinates, not {points.shape[1]}")
        return cls((Polygon(_tuples(points)),))

    @classmethod
    def union(cls, regions: Iterable[Region]) -> Region:
        """Return the union of some regions of the sphere.

        Raises a ValueError if `regions` is empty, or if their dimensions differ.
        """
        return cls(tuple(dict.fromkeys(part for region in regions for part in region.parts)))

    @property
    def dimension(self) -> int:
        """The dimension d of the space R^d in which the sphere lies."""
        return len(self.convex[0].middle)

    @property
    def pieces(self) -> tuple[Constellation, ...]:
        """The convex pieces whose union is this region, each given by the open caps that cover everything outside it.

        The whole sphere is a single piece, with no such caps.
        """
        return tuple(piece.outside for piece in self.convex)

    @property
    def share(self) -> float | None:
        """The exact fraction of the sphere's area that this region takes up, or None if that is not known.

        It is not known if the shapes that make up the region may overlap, nor for most convex hulls on S³ and higher.
        """
        shares = [part.share for part in self.parts]
        if 1 in shares:
            return 1.0
        if None in shares or not all(_apart(*pair) for pair in itertools.combinations(self.parts, 2)):
            return None
        return sum(share or 0.0 for share in shares)

    def contains(self, points: ArrayLike, within: float = EDGE) -> NDArray[np.bool_]:
        """Return which of the `points` are in this region of the sphere. Its edge counts as inside.

        Parameters
        ----------
        points : (..., d) array_like
            Nonzero vectors. Only their directions matter.
        within : float
            Radians by which a point may be past an edge. The default allows for rounding.

        Returns
        -------
        (...) ndarray of bool
        """
        given = np.asarray(points, dtype=float)
        if given.shape[-1:] != (self.dimension,):
            raise ValueError(f"the points must have shape (..., {self.dimension}), not {given.shape}")
        unit = given / np.linalg.norm(given, axis=-1, keepdims=True)
        inside = np.zeros(given.shape[:-1], dtype=bool)
        for piece in self.convex:
            inside |= piece.contains(unit, within)
        return inside

    def to_json(self) -> list[dict[str, Any]]:
        """Describe this region for `json.dumps`, as a list with one dictionary for each shape in it.

        The key `kind` is "box", "cap", "hull" or "polygon". The other keys are the arguments of the `Region` method of
        that name.
        """
        if any(isinstance(part, Zone) for part in self.parts):
            raise ValueError("a fundamental zone cannot be saved as a region: save its symmetry")
        return [
            {"kind": part.kind, **{name: np.asarray(value).tolist() for name, value in asdict(part).items()}}
            for part in self.parts
        ]

    @classmethod
    def from_json(cls, data: object) -> Region:
        """Rebuild a region from the output of `to_json`. Raises a ValueError for anything else."""
        if not isinstance(data, list):
            raise ValueError("a region must be a list of parts")
        return cls.union(map(cls._part_from_json, data))

    @classmethod
    def _part_from_json(cls, data: object) -> Region:
        match data:
            case {"kind": "box", "lon": lon, "lat": lat}:
                return cls.box(lon, lat)
            case {"kind": "cap", "center": center, "degrees": degrees}:
                return cls.cap(center, degrees)
            case {"kind": "hull", "centers": centers}:
                return cls((Hull(_tuples(_directions(centers, "centre", "hull"))),))
            case {"kind": "polygon", "corners": corners}:
                return cls.polygon(corners)
        raise ValueError("each part of a region must be a box, a cap, a hull or a polygon, with all of its keys")


def pieces_of(region: Region | None, dimension: int) -> tuple[Piece, ...]:
    """Return the convex pieces that make up a `region` of the sphere. None stands for the whole sphere, as one piece.

    Raises a ValueError unless the region lies in R^dimension.
    """
    if region is None:
        return (Piece.whole(dimension),)
    if region.dimension != dimension:
        raise ValueError(f"the region is in dimension {region.dimension}, but the caps are in dimension {dimension}")
    return region.convex


def _apart(first: Part, second: Part) -> bool:
    """Return True only if two shapes on the sphere certainly have no area in common."""
    if isinstance(first, Box) and isinstance(second, Box):
        (south, north), (low, high) = first.lat or (-90, 90), second.lat or (-90, 90)
        if north <= low or high <= south:
            return True
        return bool(
            first.lon and second.lon and first.width <= (second.lon[0] - first.lon[0]) % 360 <= 360 - second.width
        )
    pairs = itertools.product(first.convex, second.convex)
    return all(angle_between(one.middle, other.middle) >= one.reach + other.reach for one, other in pairs)


def _numbers(values: object, what: str) -> Floats:
    try:
        numbers = np.asarray(values)
    except ValueError:  # rows of different lengths
        numbers = np.asarray(None)
    if numbers.dtype.kind not in "iuf" or not np.isfinite(numbers).all():
        raise ValueError(f"{what} must be given in finite numbers")
    return numbers.astype(float)


def _bounds(values: ArrayLike | None, name: str) -> tuple[float, float] | None:
    if values is None:
        return None
    pair = _numbers(values, f"the region's {name}")
    if pair.shape != (2,):
        raise ValueError(f"the region's {name} needs two bounds")
    return float(pair[0]), float(pair[1])


def _directions(values: ArrayLike, noun: str, shape: str) -> Floats:
    rows = _numbers(values, f"the {noun}s of the {shape}")
    if not rows.size:
        raise ValueError(f"the region is empty: its {shape} has no {noun}s")
    if rows.ndim != 2 or rows.shape[1] < 2:
        raise ValueError(f"the {noun}s of the {shape} must have shape (n, d) with d >= 2, not {rows.shape}")
    directionless = ~rows.any(axis=1)
    if directionless.any():
        raise ValueError(
            f"{noun} {directionless.argmax() + 1} of the {shape} is the zero vector, which has no direction"
        )
    return unit_centers(rows)


def _tuples(points: Floats) -> tuple[Point, ...]:
    return tuple(map(tuple, points.tolist()))
