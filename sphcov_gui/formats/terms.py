"""The coordinate system and the unit in which a file gave its caps, and in which results are shown to the user."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.formats.conventions import (
    CONVENTIONS,
    UNORDERED,
    Convention,
    are_rotation_matrices,
    from_points,
    to_points,
)

EARTH_RADIUS = 6371.0088
"""The mean radius of the WGS 84 ellipsoid, in kilometres."""

PAIRS = {
    "lon-lat": ("Longitude", "Latitude"),
    "ra-dec": ("RA", "Dec"),
    "az-el": ("Azimuth", "Elevation"),
    "az-polar": ("Azimuth", "Polar angle"),
}
"""The pairs of angles that give a point of S², with their titles."""

UNITS = {"deg": "°", "rad": " rad", "arcmin": "′", "arcsec": "″", "km": " km"}
"""The units of a cap's size, each with the symbol that is printed after a number."""

KINDS = ("sky", "places", "loudspeakers", "electrodes", "gradients", "rotations")

FRAMES = {
    "equatorial": ("ra", "dec"),
    "FK4": ("ra_b1950", "dec_b1950"),
    "galactic": ("glon", "glat"),
    "ecliptic": ("elon", "elat"),
    "supergalactic": ("sglon", "sglat"),
}
"""The coordinate frames of the sky, with the names of the columns that state each."""

_SQUARE_DEGREES = 4 * math.pi * math.degrees(1) ** 2
_PER_DEGREE = {"deg": 1.0, "rad": math.radians(1), "arcmin": 60.0, "arcsec": 3600.0}


@dataclass(frozen=True)
class Terms:
    """How a file spoke of its caps. ``Terms()`` is the plain way: Cartesian coordinates, and sizes in degrees.

    Raises a ValueError for a name that is not known, or a radius that is not above 0.

    Examples
    --------
    >>> terms = Terms("lon-lat", "km")
    >>> terms.to_pair([0, 1, 0]).tolist()
    [90.0, 0.0]
    >>> round(float(terms.to_size(1)), 3)
    111.195
    """

    pair: str | None = None
    """One of `PAIRS`, or None for Cartesian coordinates. Only S² has pairs."""
    unit: str = "deg"
    """The unit of cap sizes: one of `UNITS`. The two angles of a point are always in degrees."""
    body_radius: float = EARTH_RADIUS
    """The radius in km of the body on whose surface sizes in km are measured."""
    kind: str | None = None
    """One of `KINDS`, if the file shows what its centres are."""
    from_zero: bool = False
    """Whether the first angle runs from 0° to 360°, and not from −180° to 180°. RA always does."""
    frame: str | None = None
    """The sky frame, one of `FRAMES`, if the file states it. RA and Dec are otherwise equatorial."""
    rotation: str | None = None
    """For rotations, one of `conventions.CONVENTIONS`. Sizes are then shown as angles of rotation."""

    def __post_init__(self) -> None:
        choices: dict[str, Any] = {
            "pair": PAIRS,
            "unit": UNITS,
            "kind": KINDS,
            "frame": FRAMES,
            "rotation": CONVENTIONS,
        }
        for name, known in choices.items():
            value = getattr(self, name)
            if value not in tuple(known) and (value is not None or name == "unit"):
                raise ValueError(f"the {name} must be one of {', '.join(known)}")
        if self.pair and self.rotation:
            raise ValueError("the centres cannot be both a pair of angles and rotations")
        radius = self.body_radius
        if isinstance(radius, bool) or not isinstance(radius, int | float) or not 1e-100 < radius < 1e100:
            raise ValueError("the body's radius must be a number of kilometres above 0")
        if not isinstance(self.from_zero, bool):
            raise ValueError("from_zero must be true or false")

    @property
    def names(self) -> tuple[str, ...]:
        """The short names of a point's two angles, such as ``("ra", "dec")``. Empty for Cartesian coordinates."""
        return tuple(self.pair.split("-")) if self.pair else ()

    @property
    def titles(self) -> tuple[str, ...]:
        """The column titles of a point's two angles, such as ``("RA", "Dec")``. Empty for Cartesian coordinates."""
        return PAIRS[self.pair] if self.pair else ()

    @property
    def symbol(self) -> str:
        """The symbol that is printed after a size, with its space if it needs one: ``"°"`` or ``" km"``."""
        return UNITS[self.unit]

    @property
    def on_sky(self) -> bool:
        """Whether the sphere is seen from inside, so that east is to the left on a map."""
        return self.pair == "ra-dec" or self.kind == "sky"

    @property
    def sky_frame(self) -> str | None:
        """The sky frame of the coordinates, one of `FRAMES`, or None if the file does not show which it is."""
        return self.frame or ("equatorial" if self.pair == "ra-dec" else None)

    @property
    def convention(self) -> Convention:
        """The convention in which rotations are written, with the names and titles of its numbers."""
        return CONVENTIONS[self.rotation or UNORDERED]

    @property
    def scalar_first(self) -> bool:
        """For rotations, whether a point of S³ is (w, x, y, z), and not (x, y, z, w)."""
        return self.rotation != "quaternion-xyzw"

    @property
    def area_unit(self) -> str:
        """The unit in which `to_area` gives areas: km² or square degrees."""
        return "km²" if self.unit == "km" else "square degrees"

    def to_pair(self, points: ArrayLike) -> Floats:
        """Convert (..., 3) vectors to (..., 2) degrees in the order of `names`, or else to longitude and latitude."""
        x, y, z = np.moveaxis(np.asarray(points, dtype=float) + 0.0, -1, 0)  # −0 would give an azimuth of −180°
        azimuth, across = np.degrees(np.arctan2(y, x)), np.hypot(x, y)
        if self.from_zero or self.pair == "ra-dec":
            azimuth = azimuth % 360 % 360  # the first remainder of a tiny negative angle rounds to 360
        other = np.arctan2(across, z) if self.pair == "az-polar" else np.arctan2(z, across)
        return np.stack([azimuth, np.degrees(other)], axis=-1)

    def from_pair(self, degrees: ArrayLike) -> Floats:
        """Convert (..., 2) degrees, of any range, to (..., 3) unit vectors. The first angle runs from x towards y."""
        azimuth, other = np.moveaxis(np.asarray(degrees, dtype=float), -1, 0)
        cos_azimuth, sin_azimuth = _cos_sin(azimuth)
        across, up = _cos_sin(other)
        if self.pair == "az-polar":
            across, up = up, across
        return np.stack([across * cos_azimuth, across * sin_azimuth, up], axis=-1) + 0.0

    def to_rotation(self, points: ArrayLike) -> Floats:
        """Convert (..., 4) points of S³ to (..., k) numbers in the file's `convention` for rotations."""
        given = np.asarray(points, dtype=float)
        values = from_points(given.reshape(-1, 4), self.rotation or UNORDERED)
        return values.reshape(*given.shape[:-1], values.shape[1]) + 0.0

    def from_rotation(self, values: ArrayLike) -> Floats:
        """Convert (..., k) numbers in the file's `convention` to (..., 4) points of S³. Raises a ValueError."""
        given, names = np.asarray(values, dtype=float), self.convention.names
        if given.shape[-1:] != (len(names),) or not np.isfinite(given).all():
            raise ValueError(f"a rotation is {len(names)} finite numbers: {', '.join(names)}")
        rows = given.reshape(-1, len(names))
        if self.rotation == "rotation-matrix" and not are_rotation_matrices(rows).all():
            raise ValueError("the nine numbers are not the matrix of a rotation")
        return to_points(rows, self.rotation or UNORDERED).reshape(*given.shape[:-1], 4)

    def to_size(self, degrees: ArrayLike) -> Floats:
        """Convert degrees on the sphere, such as cap angles, to the file's `unit` of size, such as km or arcminutes."""
        return np.asarray(degrees, dtype=float) * self._per_degree

    def from_size(self, sizes: ArrayLike) -> Floats:
        """Convert sizes in the file's `unit`, such as km or arcminutes, to degrees on the sphere."""
        return np.asarray(sizes, dtype=float) / self._per_degree

    def to_shown_size(self, degrees: ArrayLike) -> Floats:
        """Convert degrees on the sphere to the size that is shown to the user, in the file's `unit`.

        For rotations the result is an angle of rotation: twice that on S³.
        """
        return self.to_size(degrees) * (2 if self.rotation else 1)

    def from_shown_size(self, sizes: ArrayLike) -> Floats:
        """Convert sizes as shown to the user, in the file's `unit`, to degrees on the sphere.

        For rotations the sizes are angles of rotation: twice those on S³.
        """
        return self.from_size(sizes) / (2 if self.rotation else 1)

    def to_area(self, share: float) -> float:
        """Convert a fraction of S², from 0 to 1, to an area in `area_unit`."""
        return share * (4 * math.pi * self.body_radius**2 if self.unit == "km" else _SQUARE_DEGREES)

    @property
    def _per_degree(self) -> float:
        return math.radians(self.body_radius) if self.unit == "km" else _PER_DEGREE[self.unit]

    def to_json(self) -> dict[str, Any]:
        """Return a JSON object with the fields that differ from their defaults."""
        plain = Terms()
        return {key: getattr(self, name) for key, name in _KEYS.items() if getattr(self, name) != getattr(plain, name)}

    @classmethod
    def from_json(cls, found: Any) -> Terms:
        """Return the terms in a JSON object that `to_json` made, ignoring unknown keys. Raises a ValueError."""
        if not isinstance(found, dict):
            raise ValueError("the terms must be a JSON object")
        return cls(**{name: found[key] for key, name in _KEYS.items() if found.get(key) is not None})


_KEYS = {"pair": "pair", "unit": "unit", "body_radius_km": "body_radius", "kind": "kind", "from_zero": "from_zero"}
_KEYS |= {"frame": "frame", "rotation": "rotation"}


def _cos_sin(degrees: Floats) -> tuple[Floats, Floats]:
    """Return the cosines and sines of angles in degrees. They are exact at multiples of 90°."""
    square, cos, sin = degrees % 90 == 0, np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return np.where(square, cos.round(), cos), np.where(square, sin.round(), sin)
