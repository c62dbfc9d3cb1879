"""Proposes new positions for the caps' centres, to improve their covering of the sphere or of a region of it.

The caps may differ in size.
"""

from __future__ import annotations

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, Ints, unit_centers
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.placement.hopping import perturbed
from sphcov_gui.engine.placement.hull import expected_facets, facets_in_zone, hull_facets
from sphcov_gui.engine.placement.moves.moving_copies import MovingCopies, SpecialPositions
from sphcov_gui.engine.placement.moves.probes import Probes
from sphcov_gui.engine.placement.moves.spreading import redistributed, relaxed
from sphcov_gui.engine.placement.polish import MOST_FACETS, ROUGH_STAGES, STAGES, facet_cost, repel, spacing
from sphcov_gui.engine.placement.symmetry import Orbits
from sphcov_gui.engine.region import Region
from sphcov_gui.engine.support.cap_area import cap_share
from sphcov_gui.engine.support.streams import random_points, random_points_in
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.engine.verdict.deepest import Deepest

_WIDEST = np.radians(85)  # nearer 90°, a centre divided by the cosine of its angle tends to infinity
_UNEVEN_SPACINGS = 1.5  # a covering radius over this many times the ideal one shows very uneven centres
_MOST_FOR_ALL_PAIRS = 400  # up to so many centres, all pairs can repel each other
_MOST_FACETS_LOW = 2_200_000  # in d <= 4, where a facet is cheap: a million centres on S²
_SEARCHES, _PERTURBATION_SEARCHES = 12, 2  # rounds of neighbour search: to spread centres, and after perturbing
_SHARE_MOVED = 0.4  # the fraction of perturbations in a region that move one centre to a gap
_AREA_DRAWS = 4000


class Mover:
    """Proposes new centres for the caps, to improve their covering.

    A proposal may be worse than before, so the caller must measure it. If the user gave a group `symmetry`, it
    generates copies of the caps. Centres are then proposed only for the original caps.
    """

    def __init__(
        self,
        caps: Constellation,
        region: Region | None,
        symmetry: Symmetry | None,
        rng: np.random.Generator,
        monitor: Monitor,
    ) -> None:
        n, d = caps.centers.shape
        self._region, self._symmetry, self._rng, self._monitor = region, symmetry, rng, monitor
        self._special = SpecialPositions(caps.centers, symmetry, monitor)
        self._has_few_charges = symmetry is None and (n <= _MOST_FOR_ALL_PAIRS or d > 5)
        total = n * (symmetry.order if symmetry else 1)
        self.spacing = spacing(d, total)
        """Roughly the covering radius, in radians, that the caps being optimised would have if they were well placed.
        """
        if region:
            self.spacing = min(self.spacing if symmetry else np.pi, _spacing_in(region, n, rng))
        self._probes = Probes(n, d, region, self.spacing, rng, monitor)

    def is_uneven(self, caps: Constellation, deepest: Deepest) -> bool:
        """Whether the caps' centres are spread very unevenly over the sphere.

        They are if caps at these centres would have to be far larger, to cover the sphere, than caps at evenly spread
        centres. `deepest.margin` is the angle by which the `caps` could shrink and still cover, and is negative if they
        must grow. The answer is always False if only a region of the sphere must be covered.
        """
        radius = np.median(caps.angles) - deepest.margin
        return self._region is None and bool(radius > min(_UNEVEN_SPACINGS * self.spacing, np.pi / 2 - 1e-6))

    def spread(self, caps: Constellation) -> Floats:
        """Return the caps' centres, moved to be nearly uniform on the sphere."""
        rng, monitor = self._rng, self._monitor
        # Without the noise, coplanar centres would stay coplanar, and equal centres equal.
        centers = unit_centers(caps.centers + rng.normal(size=caps.centers.shape) * 0.1 * self.spacing)
        if self._has_few_charges:
            return repel(repel(Orbits.plain(centers), 0, 30, monitor), 2, 30, monitor).centers
        centers = redistributed(centers, self._symmetry, rng, monitor)
        return self._special.restored(relaxed(centers, self._symmetry, _SEARCHES, monitor))

    def perturb(self, centers: Floats) -> Floats:
        """Return the caps' centres randomly perturbed: either one centre jumps to a gap, or all shift a little."""
        rng, local_maxima = self._rng, self._probes.local_maxima
        if self._region is None and self._has_few_charges:
            return perturbed(centers, rng, self._monitor)
        if self._region and len(local_maxima) and rng.random() < _SHARE_MOVED:
            moved = centers.copy()
            moved[rng.integers(len(centers))] = rng.choice(local_maxima)
        else:
            moved = unit_centers(centers + self.spacing * rng.uniform(0.1, 0.4) * random_points(rng, *centers.shape))
            moved = moved if self._region else relaxed(moved, self._symmetry, _PERTURBATION_SEARCHES, self._monitor)
        return self._special.restored(moved)

    def step(self, caps: Constellation, deepest: Deepest, stage: int) -> Floats:
        """Make one optimisation step, and return new centres with which the caps should cover better.

        `deepest` gives the point that is farthest from being covered. `stage` counts the phases of the optimisation
        from 0. Early phases work on all gaps between the caps at once, and later phases only on the worst.
        """
        copies = MovingCopies(caps, self._symmetry, self._region, self.spacing / 2 - deepest.margin)
        moved = None if self._region else self._by_hull(copies, deepest, stage)
        return self._special.restored(self._by_probes(copies, deepest, stage) if moved is None else moved)

    def _by_hull(self, copies: MovingCopies, deepest: Deepest, stage: int) -> Floats | None:
        """Return new centres with which the caps should leave smaller gaps, using the centres' convex hull.

        The facets nearest the origin lie under the largest gaps, so the centres are moved to push those facets
        outwards. Returns None if the hull is too large, or the caps too wide, for this method.

        `copies` holds the caps, with their copies under the user's symmetry group if there is one. `deepest` gives the
        point that is farthest from being covered. `stage` runs from 0, which works on all gaps at once, to 11, which
        works only on the very largest.
        """
        caps = copies.caps
        n, d = caps.centers.shape
        grown = np.maximum(caps.angles - deepest.margin, 0)  # these just cover
        if expected_facets(d, n) > (_MOST_FACETS_LOW if d <= 4 else MOST_FACETS):
            return None
        if grown.max() >= _WIDEST and not caps.equal_angles:
            return None
        # The caps cover exactly when the hull of the points centre / cos(angle) contains the unit ball.
        lengths = np.ones((n, 1)) if caps.equal_angles else 1 / np.cos(grown)[:, None]
        facets = self._facets(caps.centers * lengths, copies.zone)
        if facets is None:
            return None
        is_idle = copies.originals.angles > deepest.margin
        is_idle[copies.rows[facets]] = is_idle[self._special.rows] = False
        if is_idle.any() and stage < ROUGH_STAGES:  # a cap inside others has no gradient, so it is moved to the hole
            centers = copies.originals.centers.copy()
            centers[self._rng.choice(np.flatnonzero(is_idle))] = deepest.point
            return centers
        sharpness, iterations = STAGES[stage]
        cost, reach = facet_cost(facets, self.spacing, sharpness, lengths)
        return copies.descend(cost, reach, iterations, self._monitor)

    def _facets(self, points: Floats, zone: Region | None) -> Ints | None:
        if zone:
            return facets_in_zone(points, zone, self._monitor)
        return hull_facets(points, np.eye(points.shape[1])[None], self._monitor)

    def _by_probes(self, copies: MovingCopies, deepest: Deepest, stage: int) -> Floats:
        points = np.vstack([deepest.point, self._probes.scattered()])
        if self._symmetry and copies.zone:
            points = self._symmetry.fold(points)
        if self._region and stage < ROUGH_STAGES:
            moved = self._probes.with_idle_caps_moved(copies, points, even_few=stage == 0)
            if moved is not None:
                return moved
        return self._probes.improved_centers(copies, points, STAGES[stage][0])


def _spacing_in(region: Region, n: int, rng: np.random.Generator) -> float:
    d = region.dimension
    around = sum(cap_share(d, piece.reach) for piece in region.convex)
    share = around * len(random_points_in(region, rng, _AREA_DRAWS, d)) / _AREA_DRAWS
    along_a_line = sum(piece.reach for piece in region.convex) / n  # for a region that is thin or flat
    return max(spacing(d, n / share) if share else 0, min(along_a_line, spacing(d, n)), 1e-6)
