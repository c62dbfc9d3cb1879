"""Choose a 2-sphere section through the pole that shows every cap round a hole. Its image is a flat plane.

At a deepest point, the unit tangents n_k towards the nearest caps satisfy Σ λ_k n_k = 0 with all λ_k > 0. If a closed
polygon has sides of the lengths λ_k in the directions φ_k, then Σ λ_k (cos φ_k, sin φ_k) = 0 too, so there are tangents
u and v with <n_k, u> = cos φ_k and <n_k, v> = sin φ_k. In their plane a small hole has one side on each of the caps.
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
    """A 2-sphere within a higher-dimensional unit sphere, along which a cross-section is drawn.

    It passes through `pole`, the centre of inversion, and through `point`, where it has the orthonormal `tangents`
    (2, d).
    """

    point: Floats
    tangents: Floats
    pole: Floats

    def section(self, caps: Constellation, shift: float = 0.0) -> Section:
        """Return the caps' cross-section along this 2-sphere, after moving `self.point` by `shift` radians out of it.

        The cross-section's first axis is towards that point, and its other two are `self.tangents`.
        """
        aside = orthonormal([*self.tangents, self.point, self.pole], caps.dimension, 5)[4]
        point = np.cos(shift) * self.point + np.sin(shift) * aside
        chord = point - self.pole
        outward = orthonormal([*self.tangents, chord if chord @ chord > _NEGLIGIBLE**2 else point], caps.dimension, 3)[
            2
        ]
        return section_of(caps, np.vstack([outward, self.tangents]), point - (point @ outward) * outward)

    def through(self, other: Floats) -> SectionPlane:
        """Return this 2-sphere rotated about its `point` and `pole`, so that it contains the unit vector `other`."""
        to_pole, to_other = self.pole - self.point, other - self.point
        # The chord to `other` is a tangent plus a multiple of the chord to the pole.
        multiple = (to_other @ to_other) / (to_pole @ to_pole) if to_pole @ to_pole > _NEGLIGIBLE**2 else 0.0
        heading = to_other - multiple * to_pole
        headings = [heading] if np.linalg.norm(heading) > _NEGLIGIBLE**2 else []
        axes = orthonormal([self.point, *headings, *self.tangents[::-1]], len(other), 3)
        return SectionPlane(self.point, axes[1:], self.pole)


def plane_showing(point: Floats, pole: Floats, centers: Floats, hints: Floats) -> SectionPlane:
    """Choose a 2-sphere through `point` and `pole` whose cross-section best shows the caps about the (k, d) `centers`.

    If those do not determine it, it is turned towards the (m, d) `hints`, which are the centres of other caps.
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
    """Choose two tangents at a hole, to span a cross-section in which every cap around the hole shows well.

    `normals` are the directions from the hole towards those caps. Several cyclic orders of the caps are tried.
    """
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
