"""Chooses a 2D slice of a high-dimensional sphere that shows a hole (uncovered area) and every cap around it.

The slice is a 2-sphere through the hole. It is drawn in stereographic projection, and also passes through the point
that the projection is made from, so that its image is a flat plane.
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
    """A 2-sphere that is a slice of a higher-dimensional sphere, given by two points on it and a tangent plane.

    The first point, `point`, is the place that the slice is meant to show. `tangents` (2, d) holds orthonormal tangent
    vectors there. The slice is drawn by stereographic projection from the second point, `pole`.
    """

    point: Floats
    tangents: Floats
    pole: Floats

    def section(self, caps: Constellation, shift: float = 0.0) -> Section:
        """Cut the `caps` of a high-dimensional sphere with this 2D slice, and return the caps on the slice.

        The slice was built to pass through `self.point`. A nonzero `shift` first moves that point by so many radians at
        right angles to the slice, and the slice follows. In the result's coordinates, the point lies on the first axis.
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
    """Choose a 2D slice of a high-dimensional sphere that shows `point` together with the caps around it.

    The slice is a 2-sphere through `point` and a second given point, `pole`. It is turned to pass as near as it can to
    the caps' `centers` (k, d). If those all lie in one line as seen from `point`, the slice is also turned towards
    `hints` (m, d), the centres of further caps.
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
