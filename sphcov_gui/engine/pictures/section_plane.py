"""Chooses a cross-section of a high-dimensional sphere that shows a hole (uncovered area) and the caps around it.

The cross-section is a 2-sphere that passes through the hole. It also passes through the pole from which the program
projects the sphere stereographically. The projection therefore turns the cross-section into a flat plane.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats
from sphcov_gui.engine.pictures.section import Section, orthonormal, section_of
from sphcov_gui.engine.support import ties

_ORDERS_TRIED = 48
_FAN = np.radians(110)  # the angle over which the caps at a hole's corner are spread, to show it as a wedge
_SPREAD_WEIGHT = 0.25  # the weight of an even spread of the caps, against how far each reaches into the plane
_NEGLIGIBLE = 1e-6
_BISECTIONS = 50


@dataclass(frozen=True, eq=False)
class SectionPlane:
    """A 2-sphere along which a higher-dimensional sphere is cut, to draw a cross-section.

    The 2-sphere passes through `point`, for example an uncovered point that the user wants to see. The rows of
    `tangents` (2, d) are an orthonormal basis of its tangent plane at `point`.

    It also passes through `pole`, the point from which the drawing is stereographically projected.
    """

    point: Floats
    tangents: Floats
    pole: Floats

    def section(self, caps: Constellation, shift: float = 0.0) -> Section:
        """Intersect the `caps` of a high-dimensional sphere with this 2-sphere, which is a cross-section of it.

        The 2-sphere passes through `self.point`. To get a nearby cross-section instead, pass a nonzero `shift`. The
        point is then moved by that many radians, in an arbitrary but fixed direction perpendicular to the 2-sphere.

        The result has its own 3D coordinates. The point is at (1, 0, 0), and the other two axes are `self.tangents`.
        """
        aside = orthonormal([*self.tangents, self.point, self.pole], caps.dimension, 5)[4]
        point = np.cos(shift) * self.point + np.sin(shift) * aside
        chord = point - self.pole
        outward = orthonormal([*self.tangents, chord if chord @ chord > _NEGLIGIBLE**2 else point], caps.dimension, 3)[
            2
        ]
        return section_of(caps, np.vstack([outward, self.tangents]), point - (point @ outward) * outward)

    def through(self, other: Floats) -> SectionPlane:
        """Return this 2D slice of a high-dimensional sphere, turned so that it contains the unit vector `other`.

        The new slice still passes through the two points that this one was built on, `self.point` and `self.pole`.
        """
        to_pole, to_other = self.pole - self.point, other - self.point
        # The chord to `other` is a tangent plus a multiple of the chord to the pole.
        multiple = (to_other @ to_other) / (to_pole @ to_pole) if to_pole @ to_pole > _NEGLIGIBLE**2 else 0.0
        heading = to_other - multiple * to_pole
        headings = [heading] if np.linalg.norm(heading) > _NEGLIGIBLE**2 else []
        axes = orthonormal([self.point, *headings, *self.tangents[::-1]], len(other), 3)
        return SectionPlane(self.point, axes[1:], self.pole)


def plane_showing(point: Floats, pole: Floats, centers: Floats, hints: Floats) -> SectionPlane:
    """Choose a cross-section of a high-dimensional sphere that shows `point` and the caps around it.

    The cross-section is a 2-sphere through the two unit vectors `point` and `pole`. It is turned to pass as near as it
    can to the caps' `centers` (k, d).

    One or two centres may not be enough to determine the cross-section. The choice is then settled by `hints` (m, d),
    the centres of some other caps.
    """
    normals = centers - np.outer(centers @ point, point)
    lengths = np.linalg.norm(normals, axis=1)
    apart = lengths > _NEGLIGIBLE * lengths.max(initial=0) + 1e-14
    normals = normals[apart] / lengths[apart, None]
    tangents = _best_tangents(normals) if len(normals) > 2 else normals[:1] if _is_line(normals) else normals
    return SectionPlane(point, orthonormal([point, *tangents, *hints], len(point), 3)[1:], pole)


def _is_line(normals: Floats) -> bool:
    return len(normals) == 2 and abs(normals[0] @ normals[1]) > 1 - _NEGLIGIBLE


def _best_tangents(normals: Floats) -> Floats:
    """Choose a plane in which to view many high-dimensional unit vectors, `normals`. Returns an orthonormal basis.

    A plane is good if the vectors stay long when projected onto it, and their projections point in evenly spread
    directions. Several candidates are tried, and the best is kept.
    """
    # At a hole's deepest point, the unit tangents n_k towards the caps satisfy Σ λ_k n_k = 0 for some λ_k > 0. A closed
    # plane polygon with the side lengths λ_k has side directions φ_k that satisfy the same relation. So there are
    # tangents u and v with <n_k, u> = cos φ_k and <n_k, v> = sin φ_k. In the slice along u and v, a small hole has one
    # side on each cap. Each order of the polygon's sides gives one candidate.
    count, inverse = len(normals), np.linalg.pinv(normals, rcond=_NEGLIGIBLE)
    weights = 1 - normals @ inverse.sum(axis=1)  # of all λ with Σ λ_k n_k = 0, the nearest to (1, …, 1)
    surrounds = weights.max() > _NEGLIGIBLE and weights.min() > -0.2 * weights.max()
    arcs = (
        _arcs_of_cyclic_polygon(np.maximum(weights, _NEGLIGIBLE)) if surrounds else np.full(count, _FAN / (count - 1))
    )

    orders = np.argsort(np.random.default_rng(0).random((_ORDERS_TRIED, count)), axis=1)
    directions = np.empty(orders.shape)
    np.put_along_axis(directions, orders, np.cumsum(arcs[orders], axis=1) - arcs[orders] / 2, axis=1)
    directions -= directions[:, :1]
    planes = np.stack([np.cos(directions), np.sin(directions)], axis=1) @ inverse.T
    planes = np.array([orthonormal(plane, normals.shape[1], 2) for plane in planes])

    x, y = np.moveaxis(planes @ normals.T, 1, 0)
    bearings = np.sort(np.arctan2(y, x), axis=1)
    gaps = np.diff(bearings, axis=1, append=bearings[:, :1] + 2 * np.pi)
    reaches = np.hypot(x, y).min(axis=1)
    merits = reaches * (1 + _SPREAD_WEIGHT * gaps.min(axis=1) * count / np.pi)
    return np.asarray(planes[ties.first_greatest(merits, _NEGLIGIBLE)])


def _arcs_of_cyclic_polygon(sides: Floats) -> Floats:
    """Return the central angles of the cyclic polygon that has these side lengths."""
    longest = int(np.argmax(sides))
    others = np.delete(sides, longest) / sides[longest]
    low, high = 0.0, 2 * np.pi  # bounds for the arc of the longest side, which may be more than half the circle
    for _ in range(_BISECTIONS):
        arc = (low + high) / 2
        rest = 2 * np.arcsin(others * np.sin(arc / 2))
        low, high = (arc, high) if arc + rest.sum() < 2 * np.pi else (low, arc)
    return np.insert(rest, longest, arc)
