"""Two classical constructions on S², for teaching: a Steiner chain, and the cone tangent along a cap's rim."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, angle_between
from sphcov_gui.engine.pictures.section import nearest_on_rims, orthonormal

_METRIC = np.array([1.0, 1.0, 1.0, -1.0])
_MOST_LINKS = 200
_CLOSES = 1e-6  # a chain that overshoots by less than this fraction of a link still closes


def steiner_chain(pair: Constellation, start: float) -> Constellation:
    """Return a Steiner chain: a ring of caps on S² that each touch the two disjoint caps in `pair`.

    Each cap also touches the previous cap of the chain, and the chain has as many caps as fit. `start` is an angle in
    radians that slides the whole chain around the ring.
    """
    if len(pair) != 2 or pair.dimension != 3:
        raise ValueError("a chain needs exactly two caps, on the ordinary sphere")
    if not (pair.angles.min() > 0 and angle_between(*pair.centers) > pair.angles.sum() + 1e-6):
        raise ValueError("a chain needs two caps that do not meet, of more than 0°")
    # A cap (t, a) is the unit vector (t, cos a) / sin a in the Lorentz metric + + + −, which inversions preserve. So we
    # can work in axes in which the two caps are equal in size and centred on opposite poles.
    first, second = np.column_stack([pair.centers, np.cos(pair.angles)]) / np.sin(pair.angles)[:, None]
    time, axis = _unit(first + second), _unit(first - second)
    across = [time, axis]
    for direction in orthonormal([*pair.centers], 3, 3)[::-1]:
        rest = np.append(direction, 0)
        for done in across:
            rest -= _product(rest, done) / _product(done, done) * done
        if len(across) < 4 and _product(rest, rest) > 1e-9:
            across.append(_unit(rest))
    # In those axes the chain lies along the equator, and the angle of its caps is 90° minus that of the two caps.
    link_angle = float(np.arctan(-_product(first, time)))
    count = int(np.pi / link_angle + _CLOSES)
    if count > _MOST_LINKS:
        raise ValueError(f"these two caps are so close that their chain would have {count:,} links")
    longitudes = start + 2 * link_angle * np.arange(count)[:, None]
    links = np.cos(longitudes) * across[2] + np.sin(longitudes) * across[3] + np.cos(link_angle) * time
    return Constellation.from_radians(links[:, :3], np.arctan2(np.sin(link_angle), links[:, 3]))


def _product(a: Floats, b: Floats) -> float:
    return float(a @ (_METRIC * b))


def _unit(vector: Floats) -> Floats:
    return vector / np.sqrt(abs(_product(vector, vector)))


@dataclass(frozen=True, eq=False)
class TangentCone:
    """The geometry of a diagram which proves that stereographic projection maps circles to circles.

    The proof uses the cone that touches the sphere along the rim of a cap. The projection is made from the point
    `pole`, which is drawn at the top of the sphere.
    """

    pole: Floats
    point: Floats
    """One point of the circle along which this cone touches the sphere, chosen to be marked in a drawing."""
    apex: Floats
    """The apex of the cone that touches the sphere along a cap's rim."""

    @classmethod
    def of(cls, cap: Constellation, pole: Floats, near: Floats) -> TangentCone:
        """Build the cone that touches the sphere along the rim of a `cap`, which must be smaller than a hemisphere.

        The cone illustrates stereographic projection from the point `pole`. The point of the rim closest to `near` is
        stored too, to be marked in the drawing.
        """
        return cls(pole, nearest_on_rims(cap, near)[0], cap.centers[0] / np.cos(cap.angles[0]))

    @property
    def corner(self) -> Floats:
        """The point where the line VP meets the plane that touches the sphere at `self.pole`.

        V is the apex of a cone that touches the sphere along a circle, and P is `self.point`, a point of that circle.
        The result is marked in a diagram about stereographic projection. It is not finite if the line is parallel to
        the plane.
        """
        return _at_height(self.apex, self.point, self.pole, 1.0)

    def level_with_apex(self, points: Floats) -> Floats:
        """Project (..., 3) `points` from the sphere's north pole onto the horizontal plane through `self.apex`.

        The north pole is `self.pole`, and "horizontal" means parallel to the equator. `self.apex` is the tip of a cone
        that touches the sphere along a cap's rim.
        """
        return _at_height(self.pole, points, self.pole, float(self.apex @ self.pole))

    @property
    def angle_at_apex(self) -> float:
        """The angle PVQ in radians, which is marked in a diagram about stereographic projection.

        V is the apex of a cone that touches the sphere along a circle, and P is `self.point`, a point of that circle. Q
        is the projection of P from the top of the sphere onto the horizontal plane through V.
        """
        sides = np.array([self.point, self.level_with_apex(self.point)]) - self.apex
        return float(angle_between(*sides / np.linalg.norm(sides, axis=1, keepdims=True)))


def _at_height(start: Floats, through: Floats, up: Floats, height: float) -> Floats:
    run = through - start
    with np.errstate(divide="ignore", invalid="ignore"):
        return start + run * (height - start @ up) / (run @ up)[..., None]
