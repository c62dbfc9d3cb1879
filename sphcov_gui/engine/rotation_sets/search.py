"""Searches for a set of 3D rotations that comes close to every possible rotation.

It either minimises the covering radius for a given number of rotations, or minimises their number for a given radius.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from sphcov_gui.engine.constellation import TOLERANCE, Constellation, Floats
from sphcov_gui.engine.geometry import density_on_s3, radius_for_density
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.rotation_sets.lattice import lattice_in_zone, with_count
from sphcov_gui.engine.rotation_sets.mesh import SymmetricTriangulation, TooFewCenters
from sphcov_gui.engine.rotation_sets.supergroups import orbits_under, supergroups
from sphcov_gui.engine.support.budget import Budget
from sphcov_gui.engine.support.streams import centers_stream, random_points
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.engine.verdict.deepest import deepest_point

MAX_ROTATIONS = 1_000_000
MAX_IN_ZONE = 300_000
"""The most quaternions that the search for an evenly spread set of rotations will optimise at once.

The set itself may be larger, since it also contains the copies of these quaternions under a symmetry group that the
search imposes.
"""

STAGES = ((8, 30), (16, 40), (32, 50), (64, 60), (130, 80), (260, 100), (600, 130), (1500, 160), (4000, 200))
"""The schedule for lowering the covering radius of a set of rotations: (sharpness, L-BFGS steps) for each stage.

Each stage divides S³ into Delaunay tetrahedra, with the rotations' quaternions as vertices. It then moves the
quaternions to lower a soft maximum of the tetrahedra's sizes. The greater the sharpness, the closer the soft maximum is
to the size of the largest tetrahedron.
"""
_FINISH = ((10_000, 250), (30_000, 300))  # extra stages, for a try that may become the best
_FINISH_GAIN = 1.002  # the greatest factor by which those stages lower the radius
_AFTER_A_CHANGE = 3  # the stage at which to resume after a few centres were added or removed

_USUAL_DENSITY, _LARGE_SET_DENSITY, _SAFE_DENSITY = 1.65, 1.56, 2.3
_MOST_CENTERS_IN_QUICK_TRY = 4000  # centres in the zone up to which a try takes only seconds
_DEFAULT_WORK, _WORK_OF_A_TRY = 16_000, 60  # measured in centres
_LEAST_DEFAULT_TRIES = 2
_KEPT_AT = (16, 260)  # the sharpnesses after which a slow try submits its intermediate result
_CORRECTIONS = 3  # the most corrections of the count after a try for a given angle
_WORTH_SAVING = 0.996
_SPARE = 1.001  # a correction adds a little more than seems needed
_FILL_RANGE, _MOST_FILL_RANGE = 0.6, 0.1  # how far the lattice's own count may be from the count that is wanted


@dataclass(frozen=True, eq=False)
class RotationSet:
    """The result of `rotation_set`: a set of 3D rotations, with its symmetry and its covering radius.

    Attributes
    ----------
    quaternions : (n, 4) ndarray
        The rotations as (w, x, y, z), without their copies under the group `symmetry`. All lie in the group's
        fundamental zone.
    symmetry : Symmetry
    rotation_radius_deg : float
        The exact covering radius, as an angle of rotation. Every possible rotation is within this angle of a member of
        the set, or of a member's copy under the group.
    """

    quaternions: Floats
    symmetry: Symmetry
    rotation_radius_deg: float

    @property
    def density(self) -> float:
        """The covering density of this set of rotations, which is lower for a more efficient set.

        Put a ball of the covering radius around each rotation and each of its copies under the set's symmetry group.
        The density is the balls' total volume divided by the volume of SO(3).
        """
        return _density(len(self.quaternions), self.symmetry, math.radians(self.rotation_radius_deg) / 2)

    def __repr__(self) -> str:
        about = f"symmetry={self.symmetry.name!r}, rotation_radius_deg={self.rotation_radius_deg:.6g}"
        return f"RotationSet(n={len(self.quaternions)}, {about})"


def rotation_set(
    symmetry: Symmetry | str = "C1",
    *,
    n: int | None = None,
    rotation_angle_deg: float | None = None,
    seed: int = 0,
    seconds: float | None = None,
    tries: int | None = None,
    on_best: Callable[[RotationSet], None] | None = None,
    monitor: Monitor | None = None,
) -> RotationSet:
    """Generate a set of 3D rotations, as unit quaternions, that comes close to every possible rotation.

    Give exactly one of `n` and `rotation_angle_deg`.

    Parameters
    ----------
    symmetry : Symmetry or str
        Rotations that this group maps to one another count as one. Pass the name of a point group, which then acts by
        multiplication on the right, or the result of `Symmetry.of_rotations` for quaternions written (w, x, y, z).
    n : int, optional
        Return this many rotations, not counting symmetric copies, with as small a covering radius as can be found.
    rotation_angle_deg : float, optional
        Return as few rotations as can be found such that every possible rotation is within this angle of the set.
    seed : int
    seconds : float, optional
    tries : int, optional
        Limits on the time and on the number of attempts. The search ends at whichever comes first, but not before it
        has one set. With neither, the number of attempts is chosen from the size of the set.
    on_best : callable, optional
        Called with each set that is better than the last, so that a cancelled search loses nothing.
    monitor : Monitor, optional
        Receives progress reports, and can cancel the work.

    Raises
    ------
    ValueError
        If an argument is out of range, or the set would be too large.

    Examples
    --------
    >>> round(rotation_set(n=60, tries=20).rotation_radius_deg, 2)
    44.48
    """
    symmetry = Symmetry.of_rotations(symmetry) if isinstance(symmetry, str) else symmetry
    count = expected_count(symmetry, n, rotation_angle_deg)
    groups = _groups_to_try(symmetry, count, least=1 if rotation_angle_deg is None else 0.3)
    if seconds is None and tries is None:
        work = np.mean([count * symmetry.order / group.order for group in groups]) + _WORK_OF_A_TRY
        tries = max(int(_DEFAULT_WORK / work), _LEAST_DEFAULT_TRIES)
    target = None if rotation_angle_deg is None else math.radians(rotation_angle_deg) / 2
    search = _RotationSearch(symmetry, count, target, centers_stream(seed), Budget(seconds, tries, monitor), on_best)
    return search.run(groups, monitor or Monitor())


def expected_count(symmetry: Symmetry, n: int | None, rotation_angle_deg: float | None) -> int:
    """Estimate the size of a set of rotations, before it is generated with this `symmetry`.

    Give either the wanted number `n`, or `rotation_angle_deg`, the farthest that any rotation may be from the set.
    Raises a ValueError if the arguments are invalid, or the set would be too large.
    """
    if symmetry.side is None or not symmetry.scalar_first or symmetry.zone.convex[0].middle[0] != 1:
        raise ValueError("the symmetry must be a point group that multiplies quaternions (w, x, y, z)")
    if (n is None) == (rotation_angle_deg is None):
        raise ValueError("give either the number of rotations or the angle of rotation, and not both")
    if rotation_angle_deg is not None:
        if not 0 < rotation_angle_deg <= 180:
            raise ValueError(f"the angle of rotation must be above 0° and at most 180°, not {rotation_angle_deg:.12g}°")
        n = math.ceil(_USUAL_DENSITY / _density(1, symmetry, math.radians(max(rotation_angle_deg, 0.01)) / 2))
    if not isinstance(n, (int, np.integer)) or n < 1:
        raise ValueError(f"the number of rotations must be a whole number, 1 or more, not {n}")
    largest = max(group.order for group in supergroups(symmetry))
    limit = min(MAX_ROTATIONS, MAX_IN_ZONE * largest // symmetry.order)
    if n > limit:
        raise ValueError(f"that takes about {n:,} rotations or more, and the limit with this symmetry is {limit:,}")
    return int(n)


def _groups_to_try(symmetry: Symmetry, count: int, least: float) -> list[Symmetry]:
    """Choose extra symmetry to impose on a set of `count` rotations, to speed up spreading them evenly over SO(3).

    Only one rotation of each orbit has to be moved, so a larger group means less work. `symmetry` is the group that the
    user asked for, and every group returned contains it. Each group splits the set into at least `least` orbits.

    The group that usually gives the best result comes first. Alternatives follow only if the set is small enough to
    optimise in seconds.
    """
    sizes = {group: count * symmetry.order / group.order for group in supergroups(symmetry)}
    quick = [group for group, size in sizes.items() if least <= size <= _MOST_CENTERS_IN_QUICK_TRY]
    # More orbits than MAX_IN_ZONE would take too much memory.
    best = next(group for group, size in sizes.items() if least <= size <= MAX_IN_ZONE)
    return list(dict.fromkeys([best, *quick])) if best in quick else [best]


def _density(count: int, group: Symmetry, radius: float) -> float:
    return density_on_s3(count * group.order, radius)


class _RotationSearch:
    """One run of the search for a set of rotations with a small covering radius. Radii are in radians on S³.

    If `target` is None, the search minimises the covering radius of `count` rotations. Otherwise it looks for the
    fewest rotations whose covering radius is at most `target`.
    """

    def __init__(
        self,
        symmetry: Symmetry,
        count: int,
        target: float | None,
        rng: np.random.Generator,
        budget: Budget,
        on_best: Callable[[RotationSet], None] | None,
    ) -> None:
        self.symmetry, self.count, self.target = symmetry, count, target
        self.rng, self.budget, self.on_best = rng, budget, on_best
        self.best: RotationSet | None = None
        self.densities: dict[Symmetry, float] = {}  # the least that a try has reached in each group
        self.monitor = Monitor()

    def run(self, groups: list[Symmetry], monitor: Monitor) -> RotationSet:
        self.monitor = monitor
        if self.target is not None:  # one rotation may be enough
            self._keep_if_best(np.eye(1, 4), self.symmetry, 0.0)
        with self.budget.until_time_is_up():
            while not self._cannot_improve and self.budget.next_try(self._status):
                with suppress(TooFewCenters):
                    self._try(self._next_group(groups))
                if self.best is None and self.budget.tries > 2 * len(groups):
                    self._fall_back()
        assert self.best
        return self.best

    @property
    def _cannot_improve(self) -> bool:
        return self.best is not None and self.target is not None and len(self.best.quaternions) == 1

    @property
    def _status(self) -> str:
        if self.best is None:
            return "Placing the rotations"
        best = self.best
        return (
            f"{len(best.quaternions):,} rotations, radius {best.rotation_radius_deg:.4f}°, density {best.density:.3f}"
        )

    def _next_group(self, groups: list[Symmetry]) -> Symmetry:
        """Choose which of the symmetry `groups` to impose in the next attempt to optimise a set of rotations.

        Each group first gets two attempts. After that, the most successful group gets every second attempt.
        """
        turn = self.budget.tries - 1
        if turn >= 2 * len(groups) and turn % 2 and self.densities:
            return min(self.densities, key=self.densities.__getitem__)
        return groups[(turn // 2 if turn >= 2 * len(groups) else turn) % len(groups)]

    def _try(self, group: Symmetry) -> None:
        index = group.order // self.symmetry.order
        is_large = self.count / index > _MOST_CENTERS_IN_QUICK_TRY
        # A large search first makes a rough set, so that there is soon something to keep.
        is_rough = is_large and self.best is None and self.target is not None
        density = (
            _SAFE_DENSITY if is_rough else self.densities.get(group, _LARGE_SET_DENSITY if is_large else _USUAL_DENSITY)
        )
        count = self._count_for(group, density * self.rng.uniform(0.99, 1.005))
        if count < 1:
            return
        # In a small zone, a lattice that shares its symmetry can be far better than any other.
        is_aligned = count < 100 and self.rng.random() < 0.3
        # Centres are then added or merged at the zone's faces. The fraction of centres near a face falls as 1 / ∛count.
        fill = 1 + self.rng.uniform(-1, 1) * min(_FILL_RANGE / math.cbrt(count), _MOST_FILL_RANGE)
        centers = lattice_in_zone(group, count * fill, None if is_aligned else self.rng)
        if is_aligned and self.target is not None and 0.85 * count <= len(centers) <= self._count_for(group, math.inf):
            count = len(centers)
        centers, radius = self._relaxed(centers, group, count, STAGES, until_met=is_rough)
        if self.target is None or is_rough:
            return
        for _ in range(_CORRECTIONS):
            wanted = self._count_for(group, _SPARE * _density(len(centers), group, radius), upward=True)
            # Too large a radius needs more centres. Otherwise fewer are tried, if that would save enough.
            is_stuck = wanted <= len(centers) if radius > self.target else wanted > _WORTH_SAVING * len(centers)
            if is_stuck or wanted < 1:
                break
            centers, radius = self._relaxed(centers, group, wanted, STAGES[_AFTER_A_CHANGE:])

    def _count_for(self, group: Symmetry, density: float, upward: bool = False) -> int:
        """Choose the size of the next set to try, in a search for a small set of rotations that covers SO(3) evenly.

        The set will be symmetric under `group`, and its size is returned as a number of orbits. If the user asked for a
        number of rotations, the result is as many orbits as fit in that number.

        If the user asked for a covering radius, the result is an estimate of the orbits needed, assuming the given
        covering `density`. `upward` rounds this estimate up, and not to the nearest integer.
        """
        index = group.order // self.symmetry.order
        if self.target is None:
            return self.count // index
        # The new set must have fewer rotations than the best set so far.
        most = (len(self.best.quaternions) - 1) // index if self.best else 2 * MAX_ROTATIONS
        needed = min(density / _density(1, group, self.target), most)
        return math.ceil(needed) if upward else min(max(round(needed), 1), most)

    def _relaxed(
        self, centers: Floats, group: Symmetry, count: int, stages: tuple[tuple[int, int], ...], until_met: bool = False
    ) -> tuple[Floats, float]:
        """Move a set of rotations to cover SO(3) more evenly, and store it in `self.best` if it is the best yet.

        `centers` holds one quaternion from each orbit of the symmetry `group`. Orbits are first inserted or removed
        until there are `count`. A smoothed covering radius is then minimised, once for each pair (sharpness, number of
        steps) in `stages`. Sharper means less smoothing. With `until_met`, the work stops as soon as the covering
        radius reaches `self.target`.

        Returns the moved quaternions, and an upper bound on their covering radius.
        """
        scale = min(radius_for_density(count * group.order, 4, _USUAL_DENSITY), 1.2)
        centers, radius = with_count(centers, group, count, 1.2 * scale), 1.3 * scale
        for number, (sharpness, steps) in enumerate(stages + _FINISH):
            if number == len(stages) and not self._is_better(count, group, radius / _FINISH_GAIN):
                break
            if count > _MOST_CENTERS_IN_QUICK_TRY:
                self.monitor.report(f"{self._status}; try {self.budget.tries}", number / len(stages + _FINISH))
            centers, radius = SymmetricTriangulation.of(centers, group, radius).relaxed(
                scale, sharpness, steps, self.budget
            )
            is_due = count > _MOST_CENTERS_IN_QUICK_TRY and sharpness in _KEPT_AT
            if (until_met or is_due) and self._keep_if_best(centers, group, radius) and until_met:
                return centers, radius
        self._keep_if_best(centers, group, radius)
        self.densities[group] = min(self.densities.get(group, math.inf), _density(count, group, radius))
        return centers, radius

    def _is_better(self, count: int, group: Symmetry, radius: float) -> bool:
        if self.target is not None and self.target < math.pi / 2 and radius >= self.target - 2 * TOLERANCE:
            return False
        if self.best is None:
            return True
        images, best_images = count * group.order, len(self.best.quaternions) * self.symmetry.order
        if self.target is not None and images != best_images:
            return images < best_images
        return radius < math.radians(self.best.rotation_radius_deg) / 2 - TOLERANCE

    def _keep_if_best(self, centers: Floats, group: Symmetry, radius: float) -> bool:
        """Keep a set of rotations as the search's result if it is the best so far, and return whether it is.

        The set consists of the quaternions `centers` and their copies under `group`. `radius` is an estimate of its
        covering radius, and the exact radius is computed before the set is kept.
        """
        if not self._is_better(len(centers), group, radius):
            return False
        quaternions = orbits_under(self.symmetry, group, centers)
        if self.target is None and (spare := self.count - len(quaternions)):
            gap = SymmetricTriangulation.of(centers, group, radius).widest_gaps(1)
            quaternions = np.vstack([quaternions, orbits_under(self.symmetry, group, gap)[:spare]])
        caps = Constellation.from_degrees(quaternions, 0)
        radius = -deepest_point(caps, symmetry=self.symmetry, monitor=self.monitor.quiet()).margin
        if not self._is_better(len(centers), group, radius):
            return False
        self.best = RotationSet(caps.centers, self.symmetry, 2 * math.degrees(radius))
        self.budget.enforce()
        if self.on_best:
            self.on_best(self.best)
        return True

    def _fall_back(self) -> None:
        """Try an unoptimised set of rotations, so that the search for a good set has at least some result.

        The set consists of the quaternions 1, i, j and k, followed by random ones. It is needed if optimising has
        produced nothing, for example because there are too few rotations to triangulate.
        """
        count = self.count if self.target is None else self.count + self.budget.tries
        self._keep_if_best(np.vstack([np.eye(4), random_points(self.rng, count, 4)])[:count], self.symmetry, 0.0)
