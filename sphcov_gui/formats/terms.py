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
"""The coordinate systems that give a point of S² by two angles, with the two angles' display names."""

UNITS = {"deg": "°", "rad": " rad", "arcmin": "′", "arcsec": "″", "km": " km"}
"""The units in which a cap's radius may be given, each with the symbol to print after a number."""

KINDS = ("sky", "places", "loudspeakers", "electrodes", "gradients", "rotations")

FRAMES = {
    "equatorial": ("ra", "dec"),
    "FK4": ("ra_b1950", "dec_b1950"),
    "galactic": ("glon", "glat"),
    "ecliptic": ("elon", "elat"),
    "supergalactic": ("sglon", "sglat"),
}
"""The celestial coordinate frames, each with the two column names that identify it in a saved table."""

_SQUARE_DEGREES = 4 * math.pi * math.degrees(1) ** 2
_PER_DEGREE = {"deg": 1.0, "rad": math.radians(1), "arcmin": 60.0, "arcsec": 3600.0}


@dataclass(frozen=True)
class Terms:
    """The coordinate system and units in which a file gave its caps, and in which results are shown.

    The default, ``Terms()``, means Cartesian coordinates and cap radii in degrees. An invalid field raises a
    ValueError.

    Examples
    --------
    >>> terms = Terms("lon-lat", "km")
    >>> terms.to_pair([0, 1, 0]).tolist()
    [90.0, 0.0]
    >>> round(float(terms.to_size(1)), 3)
    111.195
    """

    pair: str | None = None
    """The two angles by which a file gives points of S², such as "lon-lat". None means Cartesian coordinates."""
    unit: str = "deg"
    """The unit of the caps' radii, such as "deg" or "km". It does not affect longitudes and latitudes."""
    body_radius: float = EARTH_RADIUS
    """The radius in km of the planet that the sphere represents, for converting between km and angles."""
    kind: str | None = None
    """What a file's cap centres represent, such as "electrodes" or "places", if known. `KINDS` lists the values."""
    from_zero: bool = False
    """Whether longitudes and azimuths run from 0° to 360°, rather than from −180° to 180°.

    Right ascension always runs from 0°.
    """
    frame: str | None = None
    """The celestial frame of a file's coordinates, such as "galactic", or None if the file does not state a frame."""
    rotation: str | None = None
    """If the caps' centres are 3D rotations, the notation in which they are written, such as "euler-zxz".

    Rotations are points of S³, the sphere of unit quaternions. Angles on S³ are doubled for display, to give angles of
    rotation.
    """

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
        """The short names of a point's two spherical coordinates, such as ``("ra", "dec")``.

        The tuple is empty if the file uses Cartesian coordinates.
        """
        return tuple(self.pair.split("-")) if self.pair else ()

    @property
    def titles(self) -> tuple[str, ...]:
        """The column headings for a point's two spherical coordinates, such as ``("RA", "Dec")``.

        The tuple is empty if the file uses Cartesian coordinates.
        """
        return PAIRS[self.pair] if self.pair else ()

    @property
    def symbol(self) -> str:
        """The unit to print after a cap's radius, with a leading space if it needs one: ``"°"`` or ``" km"``."""
        return UNITS[self.unit]

    @property
    def on_sky(self) -> bool:
        """Whether the caps lie on the celestial sphere, as the fields of an astronomical survey do."""
        # The sky is seen from inside the sphere, so east is to the left on its maps.
        return self.pair == "ra-dec" or self.kind == "sky"

    @property
    def sky_frame(self) -> str | None:
        """The celestial frame of the caps' coordinates, such as "galactic", or None if it is not known."""
        return self.frame or ("equatorial" if self.pair == "ra-dec" else None)

    @property
    def convention(self) -> Convention:
        """For cap centres that are 3D rotations, the notation in which they are written, such as Euler angles."""
        return CONVENTIONS[self.rotation or UNORDERED]

    @property
    def scalar_first(self) -> bool:
        """For centres that are rotations, whether their quaternions are (w, x, y, z) rather than (x, y, z, w)."""
        return self.rotation != "quaternion-xyzw"

    @property
    def area_unit(self) -> str:
        """The unit in which areas on the sphere are shown: km² or square degrees."""
        return "km²" if self.unit == "km" else "square degrees"

    def to_pair(self, points: ArrayLike) -> Floats:
        """Convert (..., 3) vectors to (..., 2) spherical coordinates in degrees.

        The first angle is the longitude or azimuth. The second is the latitude, or the angle from the z axis if the
        file's coordinate system is "az-polar".
        """
        x, y, z = np.moveaxis(np.asarray(points, dtype=float) + 0.0, -1, 0)  # −0 would give an azimuth of −180°
        azimuth, across = np.degrees(np.arctan2(y, x)), np.hypot(x, y)
        if self.from_zero or self.pair == "ra-dec":
            azimuth = azimuth % 360 % 360  # the first remainder of a tiny negative angle rounds to 360
        other = np.arctan2(across, z) if self.pair == "az-polar" else np.arctan2(z, across)
        return np.stack([azimuth, np.degrees(other)], axis=-1)

    def from_pair(self, degrees: ArrayLike) -> Floats:
        """Convert (..., 2) spherical coordinates in degrees to (..., 3) unit vectors.

        The first angle is the longitude or azimuth, from the x axis towards the y axis. The second is the latitude, or
        the angle from the z axis if the file's coordinate system is "az-polar". The angles may have any range.
        """
        azimuth, other = np.moveaxis(np.asarray(degrees, dtype=float), -1, 0)
        cos_azimuth, sin_azimuth = _cos_sin(azimuth)
        across, up = _cos_sin(other)
        if self.pair == "az-polar":
            across, up = up, across
        return np.stack([across * cos_azimuth, across * sin_azimuth, up], axis=-1) + 0.0

    def to_rotation(self, points: ArrayLike) -> Floats:
        """Convert (..., 4) unit quaternions to the file's notation for rotations, such as three Euler angles."""
        given = np.asarray(points, dtype=float)
        values = from_points(given.reshape(-1, 4), self.rotation or UNORDERED)
        return values.reshape(*given.shape[:-1], values.shape[1]) + 0.0

    def from_rotation(self, values: ArrayLike) -> Floats:
        """Convert rotations from the file's notation, such as three Euler angles, to (..., 4) unit quaternions.

        Raises a ValueError if the numbers are not rotations.
        """
        given, names = np.asarray(values, dtype=float), self.convention.names
        if given.shape[-1:] != (len(names),) or not np.isfinite(given).all():
            raise ValueError(f"a rotation is {len(names)} finite numbers: {', '.join(names)}")
        rows = given.reshape(-1, len(names))
        if self.rotation == "rotation-matrix" and not are_rotation_matrices(rows).all():
            raise ValueError("the nine numbers are not the matrix of a rotation")
        return to_points(rows, self.rotation or UNORDERED).reshape(*given.shape[:-1], 4)

    def to_size(self, degrees: ArrayLike) -> Floats:
        """Convert angles on the sphere from degrees to the file's unit for cap radii, such as km or arcminutes."""
        return np.asarray(degrees, dtype=float) * self._per_degree

    def from_size(self, sizes: ArrayLike) -> Floats:
        """Convert distances on the sphere from the file's unit for cap radii, such as km or arcminutes, to degrees."""
        return np.asarray(sizes, dtype=float) / self._per_degree

    def to_shown_size(self, degrees: ArrayLike) -> Floats:
        """Convert angles on the sphere from degrees to the unit that the user sees, such as km or arcminutes.

        If the points of the sphere are quaternions that stand for 3D rotations, the angles are also doubled to give
        angles of rotation.
        """
        return self.to_size(degrees) * (2 if self.rotation else 1)

    def from_shown_size(self, sizes: ArrayLike) -> Floats:
        """Convert distances from the unit that the user sees, such as km or arcminutes, to degrees on the sphere.

        If the points of the sphere are quaternions that stand for 3D rotations, the inputs are angles of rotation, and
        are also halved.
        """
        return self.from_size(sizes) / (2 if self.rotation else 1)

    def to_area(self, share: float) -> float:
        """Convert a fraction of the area of S² to km² if cap radii are in km, and otherwise to square degrees."""
        return share * (4 * math.pi * self.body_radius**2 if self.unit == "km" else _SQUARE_DEGREES)

    @property
    def _per_degree(self) -> float:
        return math.radians(self.body_radius) if self.unit == "km" else _PER_DEGREE[self.unit]

    def to_json(self) -> dict[str, Any]:
        """Return this coordinate system and its units as a JSON object. Fields with default values are left out."""
        plain = Terms()
        return {key: getattr(self, name) for key, name in _KEYS.items() if getattr(self, name) != getattr(plain, name)}

    @classmethod
    def from_json(cls, found: Any) -> Terms:
        """Rebuild the description of a file's coordinate system and units from its saved JSON object.

        Unknown keys are ignored, and an invalid value raises a ValueError.
        """
        if not isinstance(found, dict):
            raise ValueError("the terms must be a JSON object")
        return cls(**{name: found[key] for key, name in _KEYS.items() if found.get(key) is not None})


_KEYS = {"pair": "pair", "unit": "unit", "body_radius_km": "body_radius", "kind": "kind", "from_zero": "from_zero"}
_KEYS |= {"frame": "frame", "rotation": "rotation"}


def _cos_sin(degrees: Floats) -> tuple[Floats, Floats]:
    """Return the cosines and sines of angles in degrees. They are exact at multiples of 90°."""
    square, cos, sin = degrees % 90 == 0, np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return np.where(square, cos.round(), cos), np.where(square, sin.round(), sin)
