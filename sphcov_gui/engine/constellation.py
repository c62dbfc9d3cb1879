"""A set of caps on the unit sphere of R^d, which is validated once, when it is built."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]

TOLERANCE = 1e-9
"""The tolerance, in radians, for deciding whether caps cover.

The verdict is "covered" if the caps can shrink by more than this and still cover. It is "uncovered" if they must grow
by more than this. In between, it is "touching".
"""

RESOLUTION = 1e-10
"""The accuracy, in radians, with which the program computes how much the caps must grow to cover the sphere.

The computed angle falls short of the true angle by at most this much.
"""

_UNIT_ROUNDING = 10 * np.finfo(float).eps  # the rounding error in the squared length of a unit vector
_SAFE_SQUARE = 1e-200  # between this and its inverse, a squared length has lost nothing to underflow or overflow
_MOST_UNFILTERED_CAPS = 200  # up to this many caps, measuring them all is quicker than filtering them first
_ARCCOS_ERROR = 1e-7  # radians per coordinate: well above the square root of a cosine's rounding error


@dataclass(frozen=True, eq=False)
class Constellation:
    """A set of n closed caps on the unit sphere of R^d.

    Build it with `from_degrees`, `from_radians` or `from_cosines`. A cap of 0° is a single point, and a cap of 180° is
    the whole sphere. The arrays are read-only.

    Attributes
    ----------
    centers : (n, d) ndarray
        The caps' centres, as unit vectors.
    angles : (n,) ndarray
        The caps' angular radii in radians, from 0 to π.

    Examples
    --------
    >>> caps = Constellation.from_degrees([[0, 0, 2], [0, 0, -2]], 80)
    >>> len(caps), caps.dimension
    (2, 3)
    """

    centers: Floats
    angles: Floats

    @classmethod
    def from_radians(cls, centers: ArrayLike, angles: ArrayLike) -> Constellation:
        """Build caps from their centres and their angular radii in radians.

        Parameters
        ----------
        centers : (n, d) array_like
            Non-zero vectors, with d >= 2. They are scaled to length 1.
        angles : float or (n,) array_like
            One angle for all the caps, or one for each, from 0 to π.

        Raises
        ------
        ValueError
            If an array has the wrong shape, or a number is invalid. The message names the faulty cap.
        """
        unit = unit_centers(centers)
        return cls._frozen(unit, _per_cap(angles, len(unit), "angle", 0, np.pi, "0 to π"))

    @classmethod
    def from_degrees(cls, centers: ArrayLike, angles: ArrayLike) -> Constellation:
        """Build caps from their (n, d) centres and their angular radii in degrees, one for all or one for each."""
        unit = unit_centers(centers)
        return cls._frozen(unit, np.radians(_per_cap(angles, len(unit), "angle", 0, 180, "0° to 180°")))

    @classmethod
    def from_cosines(cls, centers: ArrayLike, cosines: ArrayLike) -> Constellation:
        """Build caps from their (n, d) centres and the cosines of their angular radii, one for all or one for each."""
        unit = unit_centers(centers)
        # Petković, Pokrajac and Latecki give a cap by this cosine, which they call theta.
        return cls._frozen(unit, np.arccos(_per_cap(cosines, len(unit), "cosine", -1, 1, "-1 to 1")))

    @classmethod
    def _frozen(cls, centers: Floats, angles: Floats) -> Constellation:
        centers.flags.writeable = angles.flags.writeable = False
        return cls(centers, angles)

    def __repr__(self) -> str:
        text = f"{len(self):,} cap{'s' * (len(self) != 1)}"
        if len(self):
            low, high = (f"{np.degrees(angle):.7g}°" for angle in (self.angles.min(), self.angles.max()))
            text += f" of {low}" if low == high else f" of {low} to {high}"
        return f"<Constellation of {text} in d = {self.dimension}>"

    def __len__(self) -> int:
        return len(self.angles)

    @property
    def dimension(self) -> int:
        """The dimension d of the space R^d in which the sphere lies."""
        return int(self.centers.shape[1])

    @property
    def equal_angles(self) -> bool:
        """Whether all the caps have exactly the same angular radius."""
        return bool(np.all(self.angles == self.angles[:1]))

    def clearances(self, point: ArrayLike) -> Floats:
        """Return the signed angle in radians from the unit vector `point` to each cap's rim, negative inside a cap."""
        return angle_between(self.centers, np.asarray(point, dtype=float)) - self.angles

    def depth(self, point: ArrayLike) -> float:
        """Return the angle in radians from the unit vector `point` to the nearest cap.

        It is negative if the point is inside a cap, and π if there are no caps.
        """
        unit = np.asarray(point, dtype=float)
        return float(self.nearest_to(unit, 1).clearances(unit).min(initial=np.pi))

    def nearest_to(self, point: Floats, count: int) -> Constellation:
        """Return a subset of the caps that includes at least the `count` caps nearest to the unit vector `point`.

        The caps keep their order.
        """
        if len(self) <= max(count, _MOST_UNFILTERED_CAPS):
            return self
        rough = np.arccos((self.centers @ point).clip(-1, 1)) - self.angles
        last = rough.min() if count == 1 else np.partition(rough, count)[count]
        return self.subset(np.flatnonzero(rough <= last + _ARCCOS_ERROR * self.dimension))

    def grown(self, radians: float) -> Constellation:
        """Return the caps with `radians` added to each angular radius. A negative value shrinks them.

        The new radii are clipped to the range from 0° to 180°.
        """
        return self._frozen(self.centers, np.clip(self.angles + radians, 0, np.pi))

    def subset(self, which: ArrayLike) -> Constellation:
        """Return the caps that an index array or a boolean mask selects."""
        index = np.asarray(which)
        index = index if index.dtype == bool else index.astype(np.intp)
        return self._frozen(self.centers[index], self.angles[index])


def check_caps(caps: object) -> None:
    """Raise a ValueError if `caps` is not a `Constellation`, as when a caller passes a bare array of centres."""
    if not isinstance(caps, Constellation):
        raise ValueError(
            f"the caps must be a Constellation, not {type(caps).__name__}: "
            "use Constellation.from_degrees(centers, angle), or the `caps` of a Reading"
        )


def joined(*parts: Constellation) -> Constellation:
    """Concatenate several sets of caps into one."""
    centers, angles = [part.centers for part in parts], [part.angles for part in parts]
    return Constellation._frozen(np.concatenate(centers), np.concatenate(angles))


def angle_between(a: Floats, b: Floats) -> Floats:
    """Return the angle in radians between unit vectors along the last axis, accurate even near 0° and 180°."""
    return 2 * np.arctan2(np.linalg.norm(a - b, axis=-1), np.linalg.norm(a + b, axis=-1))


def unit_centers(centers: ArrayLike) -> Floats:
    """Return cap centres as a new (n, d) array of unit vectors, or raise a ValueError that names an invalid cap."""
    rows = _rows(centers)
    if rows.ndim != 2 or rows.shape[1] < 2:
        raise ValueError(f"centres must have shape (n, d) with d >= 2, not {rows.shape}")
    # Rows of length 1, up to rounding, stay as they are, so that saving and reopening changes no bit.
    squares = np.einsum("ij,ij->i", rows, rows)
    is_unit = np.abs(squares - 1) <= _UNIT_ROUNDING
    if is_unit.all():
        return rows
    if ((squares > _SAFE_SQUARE) & (squares < 1 / _SAFE_SQUARE)).all():
        return rows / np.where(is_unit, 1, np.sqrt(squares))[:, None]
    _refuse(np.count_nonzero(~np.isfinite(rows), axis=1) > 0, "its centre has a coordinate that is NaN or infinite")
    largest = np.abs(rows).max(axis=1, keepdims=True)
    _refuse(largest[:, 0] == 0, "its centre is the zero vector, which has no direction")
    scaled = rows / largest  # so that squares neither overflow nor vanish
    return unit_centers(np.where(is_unit[:, None], rows, scaled))


def _rows(centers: ArrayLike) -> Floats:
    try:
        return _real(centers)
    except (TypeError, ValueError, OverflowError):
        pass
    width = None
    for index, row in enumerate(centers if isinstance(centers, (list, tuple, np.ndarray)) else ()):
        try:
            size = _real(row).size
        except (TypeError, ValueError, OverflowError):
            raise ValueError(f"{_name(index)}: its centre is not a list of real numbers") from None
        width = size if width is None else width
        if size != width:
            raise ValueError(f"{_name(index)}: its centre has {size} coordinates, but the first has {width}")
    raise ValueError("centres must be an (n, d) array of real numbers")


def _real(values: object) -> Floats:
    array = np.asarray(values)
    if array.dtype.kind == "c":
        raise TypeError("complex")
    return array.astype(float, order="C")


def _per_cap(values: ArrayLike, count: int, what: str, low: float, high: float, allowed: str) -> Floats:
    try:
        given = _real(values)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"the {what} must be a real number, or one for each cap") from None
    if given.shape not in ((), (1,), (count,)):
        raise ValueError(f"{count} caps need one {what} or {count}, not an array of shape {given.shape}")
    each = np.full(count, given)
    if not given.ndim and low <= float(given) <= high:
        return each
    wrong = ~((each >= low) & (each <= high))
    if wrong.any():
        _refuse(wrong, f"its {what} is {each[wrong][0]:.12g}, outside {allowed}")
    return each


def _refuse(wrong: NDArray[np.bool_], why: str) -> None:
    if wrong.any():
        raise ValueError(f"{_name(int(np.argmax(wrong)))}: {why}")


def _name(index: int) -> str:
    return f"cap {index + 1} (index {index})"
