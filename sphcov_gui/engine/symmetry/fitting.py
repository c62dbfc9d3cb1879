"""Guesses which symmetry group a set of rotations was made for. The user decides whether to apply the guess.

A set made for a group lists only the rotations in that group's fundamental zone, and leaves the rest of SO(3) empty. So
we look for a group whose symmetric copies of the set would fill SO(3) evenly.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, angle_between
from sphcov_gui.engine.geometry import density_on_s3, spread_indices
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.region import Region
from sphcov_gui.engine.support.streams import random_points, stream
from sphcov_gui.engine.symmetry.group import SIDES, Symmetry
from sphcov_gui.engine.verdict.deepest import deepest_point

_CANDIDATES = (
    *("C2", "C3", "C4", "D2", "C5", "C6", "D3", "312", "C7", "C8", "D4", "D5", "D6", "T", "T-relion", "D7", "D8"),
    *("O", "I1", "I2", "I3", "I4"),
)
"""The point groups that are tried when guessing the symmetry of a set of rotations, from smallest to largest."""

_SAMPLE, _PROBES = 1000, 400
_PROBES_AT_ONCE = 25
_FILLING_DENSITY = 18.0  # random rotations have about log(_PROBES) = 6, and a sample of a grid of Euler angles has 10
_CLEAR_GAIN = 2.0  # a group must cut the density by this factor
_LARGEST_ORDER_RATIO = 2  # a group up to this many times as large as the smallest that fits is offered too
_MOST_OFFERS = 4
_LEAST_TILT = 1e-3  # nearer than this to gimbal lock, the outer Euler angles are ill defined
_SECTOR_SLACK = 1e-3  # radians by which rounded angles may overstep a sector
_FAR_BETTER = 0.7  # the ratio of covering radii, or of densities, that counts as a clear gain from changing sides
_LOCAL_RADIUS = math.radians(35)  # the largest radius, on S³, of a set that counts as a local grid


@dataclass(frozen=True)
class Fit:
    """A guess at the symmetry group of a set of rotations, with a measure of how well the guess fits.

    A file of rotations often lists only one from each orbit of some group, without naming the group. Under the right
    group, the listed rotations and their symmetric copies leave no large gap in SO(3). `radius_deg` is the radius of
    the largest gap under the guessed group.
    """

    symmetry: Symmetry
    radius_deg: float
    """The covering radius of a set of rotations together with its copies under a guessed symmetry group.

    The radius is in degrees on S³. The corresponding angle of rotation is twice this.
    """


def fitting_groups(
    centers: Floats, current: Symmetry, named: Sequence[str] = (), monitor: Monitor | None = None
) -> list[Fit]:
    """Guess the symmetry group of a set of rotations that lists only one rotation from each orbit.

    Such a set leaves much of SO(3) empty, but its copies under the right group fill SO(3) evenly. `centers` holds the
    set as (n, 4) quaternions. `current` is the symmetry now in use, and also tells whether the scalar component comes
    first.

    The result starts with any groups that the caller lists in `named`. The guesses follow, best first. There are no
    guesses if the set's copies under `current` already fill SO(3).
    """
    monitor = monitor or Monitor()
    sides = sorted(SIDES, key=lambda side: side != current.side)
    groups = [Symmetry.of_rotations(name, sides[0], current.scalar_first) for name in named]
    sample = _sample(centers)
    # A group fits if the sample's copies cover SO(3) with about the density that random rotations would need.
    limit = min(_FILLING_DENSITY, (now := _estimated_density(sample, current)) / _CLEAR_GAIN)
    scores: dict[Symmetry, float] = {}
    for name in _CANDIDATES if now > _FILLING_DENSITY else ():
        monitor.check()
        preferred, other = (Symmetry.of_rotations(name, side, current.scalar_first) for side in sides)
        if scores and preferred.order > _LARGEST_ORDER_RATIO * next(iter(scores)).order:
            break
        densities = {group: _estimated_density(sample, group, limit) for group in (preferred, other)}
        group = other if densities[other] < _FAR_BETTER * densities[preferred] else preferred
        if densities[group] <= limit:
            # A group that is too large gives the same density as the right one, so its order counts against it.
            scores[group] = densities[group] * math.sqrt(group.order)
    filled = sorted(scores, key=scores.__getitem__)
    if filled and filled[0].name.startswith("C") and (cyclic := _cyclic_group(sample, filled[0])):
        filled = list(dict.fromkeys([cyclic, *filled]))
    if filled and filled[0].name == "D4":  # cubic textures are usually given in its box of 360° × 90° × 90°
        filled.insert(1, Symmetry.of_rotations("O", str(filled[0].side), current.scalar_first))
    filled = filled[:_MOST_OFFERS]
    fits = [_fit(centers, group, monitor) for group in dict.fromkeys(groups + filled) if group != current]
    fits = [_on_usual_side(centers, fit, sides[0], monitor) for fit in fits]
    return list({fit.symmetry: fit for fit in fits}.values())


def _cyclic_group(sample: Floats, like: Symmetry) -> Symmetry | None:
    """Find the cyclic group Cn about the z axis whose fundamental zone the quaternions in `sample` just fit into.

    The rotations in that zone span only 1/n of a turn about the axis, so we measure the sample's span. Returns the
    group, with the same quaternion conventions as `like`, or None unless n is from 2 to 8.
    """
    w, x, y, z = (sample if like.scalar_first else np.roll(sample, 1, axis=1)).T
    # The limited angle is the first or last Euler angle, or their sum if the zone lies about the identity. Its range
    # tells C5 from C6, which densities cannot.
    half_sum, half_difference = np.arctan2(z, w), np.arctan2(y, x)
    outer = half_sum + half_difference if like.side == "left" else half_sum - half_difference
    is_tilted = np.minimum(np.hypot(x, y), np.hypot(w, z)) > _LEAST_TILT
    span = min(_circular_range(outer[is_tilted]), _circular_range(2 * half_sum[is_tilted]))
    order = int(2 * math.pi / max(span - _SECTOR_SLACK, _SECTOR_SLACK))
    name = f"C{order}"
    return Symmetry.of_rotations(name, str(like.side), like.scalar_first) if name in _CANDIDATES else None


def _circular_range(angles: Floats) -> float:
    """Return the length, in radians, of the shortest arc that holds all the angles."""
    if not len(angles):
        return 2 * math.pi
    around = np.sort(angles % (2 * math.pi))
    return 2 * math.pi - float(np.diff(around, append=around[0] + 2 * math.pi).max())


def _on_usual_side(centers: Floats, fit: Fit, side: str, monitor: Monitor) -> Fit:
    """Switch a guessed symmetry group to multiply quaternions on the preferred `side`, "left" or "right".

    `fit` holds the guessed group, and the covering radius of the quaternions `centers` together with their copies under
    that group. If switching sides would make this radius far larger, `fit` is returned unchanged.
    """
    if fit.symmetry.side == side:
        return fit
    # A set that fills a fundamental zone about the identity suits both sides.
    usual = _fit(centers, fit.symmetry.on_side(side), monitor)
    return fit if fit.radius_deg < _FAR_BETTER * usual.radius_deg else usual


def better_side(centers: Floats, current: Symmetry, monitor: Monitor | None = None) -> Fit | None:
    """Check whether the symmetry `current` multiplies a set of quaternions, `centers`, on the wrong side.

    A point group can act by left or by right multiplication. If switching sides makes the covering radius far smaller,
    the result is the switched symmetry with that radius. Otherwise it is None.
    """
    if current.side is None or current.is_antipodal or not len(centers):
        return None
    other = current.on_side(SIDES[1 - SIDES.index(current.side)])
    sample = _sample(centers)
    if _estimated_radius(sample, other) > _FAR_BETTER * _estimated_radius(sample, current):
        return None
    fit, now = _fit(centers, other, monitor), _fit(centers, current, monitor)
    return fit if fit.radius_deg < _FAR_BETTER * now.radius_deg else None


def local_ball(centers: Floats) -> Region | None:
    """If the rotations in a set are all close together, return a ball around them, as a region to be covered.

    `centers` holds the rotations as (n, 4) quaternions, and the ball is centred on their mean. Returns None if they are
    widely spread.
    """
    if len(centers) < 2:
        return None
    middle = np.linalg.eigh(centers.T @ centers)[1][:, -1]
    middle *= np.sign(middle @ centers[0]) or 1
    aligned = np.where((centers @ middle < 0)[:, None], -centers, centers)
    radius = float(angle_between(aligned, middle).max())
    return Region.cap(middle + 0.0, math.degrees(radius)) if 0 < radius <= _LOCAL_RADIUS else None


def _fit(centers: Floats, group: Symmetry, monitor: Monitor | None) -> Fit:
    deepest = deepest_point(Constellation.from_degrees(centers, 0), symmetry=group, monitor=monitor and monitor.quiet())
    return Fit(group, -deepest.margin_deg)


def _sample(centers: Floats) -> Floats:
    return centers if len(centers) <= _SAMPLE else centers[spread_indices(len(centers), _SAMPLE)]


def _estimated_density(sample: Floats, group: Symmetry, limit: float = math.inf) -> float:
    return density_on_s3(len(sample) * group.order, _estimated_radius(sample, group, limit))


def _estimated_radius(sample: Floats, group: Symmetry, density_limit: float = math.inf) -> float:
    """Estimate the covering radius, in radians, of the quaternions `sample` and their copies under `group`.

    The estimate is the greatest distance from a few hundred random points to the set. Sampling stops early once caps of
    that radius would have a total volume of over `density_limit` times the volume of S³.
    """
    images, radius = group.images(sample).astype(np.float32), 0.0
    probes = random_points(stream("fitting groups"), _PROBES, 4).astype(np.float32)
    for some in probes.reshape(-1, _PROBES_AT_ONCE, 4):
        radius = max(radius, math.acos(min(float((some @ images.T).max(axis=1, initial=0).min()), 1)))
        if density_on_s3(len(images), radius) > density_limit:
            break
    return radius
