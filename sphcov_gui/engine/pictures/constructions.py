"""Two classical constructions on S² that the lessons draw: the Steiner chain, and the tangent cone along a rim."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, angle_between
from sphcov_gui.engine.pictures.section import nearest_on_rims, orthonormal

_METRIC = np.array([1.0, 1.0, 1.0, -1.0])
_MOST_LINKS = 200
_CLOSES = 1e-6  # a chain that overshoots by less than this fraction of a link still closes


def steiner_chain(pair: Constellation, start: float) -> Constellation:
    """Return a Steiner chain: as many caps as fit between two disjoint caps, each tangent to both and to the last.

    `start` is the position of the first, in radians, measured after an inversion has made the two rims concentric.

    The cap (t, a) is the vector (t, cos a) / sin a, of length 1 in the metric + + + −. Inversions preserve that
    metric, so the chain is computed in axes in which the two caps are opposite and equal.
    """
    if len(pair) != 2 or pair.dimension != 3:
        raise ValueError("a chain needs exactly two caps, on the ordinary sphere")
    if not (pair.angles.min() > 0 and angle_between(*pair.centers) > pair.angles.sum() + 1e-6):
        raise ValueError("a chain needs two caps that do not meet, of more than 0°")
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
    """The figure for a proof that stereographic projection maps circles to circles, by a cone tangent along a rim.

    Heights are measured along the projection's pole N, and "level" means at the same height.
    """

    pole: Floats
    point: Floats
    """The point P on the cap's rim."""
    apex: Floats
    """The apex V of the cone that touches the sphere along the rim."""

    @classmethod
    def of(cls, cap: Constellation, pole: Floats, near: Floats) -> TangentCone:
        """Build the cone that touches the sphere along the rim of a cap of under 90°.

        It serves a proof about stereographic projection from `pole`, which follows P, the rim point closest to
        `near`.
        """
        return cls(pole, nearest_on_rims(cap, near)[0], cap.centers[0] / np.cos(cap.angles[0]))

    @property
    def corner(self) -> Floats:
        """The point T where the line VP of a cap's tangent cone meets the pole's tangent plane.

        V is the cone's apex, and P a point of the cap's rim. T is not finite if the line is parallel to that plane.
        """
        return _at_height(self.apex, self.point, self.pole, 1.0)

    def level_with_apex(self, points: Floats) -> Floats:
        """Return, for each of the (..., 3) points P, the point Q on the ray from the pole to P at the apex's height.

        Heights are measured along the pole, and the apex is that of the cone tangent to the sphere along the cap's
        rim.
        """
        return _at_height(self.pole, points, self.pole, float(self.apex @ self.pole))

    @property
    def angle_at_apex(self) -> float:
        """The angle PVQ in radians, at the apex V of the cone that touches the sphere along a cap's rim.

        P is a point of the rim, and Q is the point at V's height on the ray from the projection's pole to P.
        """
        sides = np.array([self.point, self.level_with_apex(self.point)]) - self.apex
        return float(angle_between(*sides / np.linalg.norm(sides, axis=1, keepdims=True)))


def _at_height(start: Floats, through: Floats, up: Floats, height: float) -> Floats:
    run = through - start
    with np.errstate(divide="ignore", invalid="ignore"):
        return start + run * (height - start @ up) / (run @ up)[..., None]
