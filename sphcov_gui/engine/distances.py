"""Estimates, by sampling, how far a random point of the sphere is from the nearest cap centre."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from sphcov_gui.engine.constellation import Constellation, Floats, angle_between, joined
from sphcov_gui.engine.geometry import ample_radius
from sphcov_gui.engine.limits import OutOfReach, check_size
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.region import Region, pieces_of
from sphcov_gui.engine.region.parts import Box
from sphcov_gui.engine.support.cap_tree import MOST_TREE_DIMENSIONS, CapTree
from sphcov_gui.engine.support.streams import random_points_in, stream
from sphcov_gui.engine.symmetry import Symmetry

__all__ = ["Distances", "distances"]

_MOST_SAMPLES, _LEAST_SAMPLES = 200_000, 2000
_MOST_PRODUCTS = 2e10  # multiplications: some seconds' worth, where the dimension is too high for a k-d tree
_COORDINATES_AT_ONCE = 100_000
_MOST_DRAWS = 1_000_000  # needed only for a region that fills little of its bounding cap
_FEWEST_HITS = 100
_STANDARD_ERRORS = 3
_CHANCE_OF_MORE_ERROR = 0.003  # about that of a normal error beyond three standard errors
_MOST_COPIES_IN_TREE = 200_000  # up to this many symmetric copies, all of them go into the k-d tree


@dataclass(frozen=True, eq=False)
class Distances:
    """Statistics of the distance from a random point of the sphere to the nearest cap centre, in degrees.

    If the centres are unit quaternions, double these distances to get angles between rotations.

    Attributes
    ----------
    mean_deg, rms_deg, median_deg, p95_deg : float
        The mean, the root mean square, the median and the 95th percentile.
    error_deg : float
        The sampling error of those four statistics: three times the largest of their standard errors. Each is within
        this of its true value 99.7% of the time.
    sample_deg : (samples,) ndarray
        The sampled distances, in ascending order.
    """

    mean_deg: float
    rms_deg: float
    median_deg: float
    p95_deg: float
    error_deg: float
    sample_deg: Floats = field(repr=False)

    @property
    def samples(self) -> int:
        """The number of random points whose distance to the nearest cap centre was measured."""
        return len(self.sample_deg)

    @property
    def share_error(self) -> float:
        """A bound on the sampling error when random points estimate the fraction of the sphere left uncovered.

        With 99.7% confidence, the bound holds for all cap sizes at once, by the Dvoretzky–Kiefer–Wolfowitz inequality.
        """
        return math.sqrt(math.log(2 / _CHANCE_OF_MORE_ERROR) / (2 * self.samples))

    def uncovered_share(self, degrees: ArrayLike) -> Floats:
        """Estimate the fraction of the area that would be uncovered if every cap had an angular radius of `degrees`.

        The fraction is from 0 to 1. `degrees` may be an array of several radii.
        """
        return np.asarray(1 - np.searchsorted(self.sample_deg, np.asarray(degrees), side="right") / self.samples)

    def curve(self, radius_deg: float | None = None, points: int = 200) -> tuple[Floats, Floats]:
        """Return a curve to plot: evenly spaced cap radii in degrees, and the fraction left uncovered at each.

        The radii run from zero to `radius_deg`, which should be the exact covering radius. The default is an estimate
        from random points, which is too low because they miss the smallest holes.
        """
        angles = np.linspace(0, self.sample_deg[-1] if radius_deg is None else radius_deg, points)
        return angles, np.append(self.uncovered_share(angles[:-1]), 0.0)


def distances(
    caps: Constellation,
    *,
    region: Region | None = None,
    symmetry: Symmetry | None = None,
    seed: int = 0,
    monitor: Monitor | None = None,
) -> Distances:
    """Estimate how far a uniformly random point is from the nearest cap centre. The caps' sizes play no part.

    It samples 200,000 points. It samples fewer if the region is thin, or if there are very many centres in a high
    dimension.

    Parameters
    ----------
    caps : Constellation
    region : Region, optional
        The part of the sphere to sample, by default all of it. Centres outside the region count too.
    symmetry : Symmetry, optional
        If given, every symmetric copy of a centre counts as a centre.
    seed : int
    monitor : Monitor, optional
        Receives progress reports, and can cancel the work.

    Returns
    -------
    Distances

    Raises
    ------
    ValueError
        If there are no caps, or the region is too thin to draw points from.

    Examples
    --------
    >>> found = distances(Constellation.from_degrees([[0, 0, 1], [0, 0, -1]], 0))
    >>> abs(found.median_deg - 60) < found.error_deg < 0.3
    True
    """
    monitor = monitor or Monitor()
    n, d = caps.centers.shape
    check_size(n, d)
    pieces_of(region, d)
    if not n:
        raise ValueError("there are no centres to measure distances to")
    wanted = _MOST_SAMPLES
    if d > MOST_TREE_DIMENSIONS:
        work = d * max(n * (symmetry.order if symmetry else 1), 1000)
        wanted = int(np.clip(_MOST_PRODUCTS / work, _LEAST_SAMPLES, _MOST_SAMPLES))
    rng, nearest = stream("distances", seed), NearestCentre(caps, region, symmetry, monitor)
    at_once, found, count = max(_COORDINATES_AT_ONCE // d, 1), [], 0
    for drawn in range(0, _MOST_DRAWS, at_once):
        monitor.report("Sampling the distances", max(count / wanted, drawn / _MOST_DRAWS))
        found.append(nearest.distances(_draw(region, rng, at_once, d)[: wanted - count]))
        count += len(found[-1])
        if count == wanted or (not count and drawn > _MOST_DRAWS / 20):
            break
    if count < _FEWEST_HITS:
        raise ValueError("the region is flat, or too thin to draw random points from")
    return _summary(np.sort(np.degrees(np.concatenate(found))))


def _draw(region: Region | None, rng: np.random.Generator, draws: int, d: int) -> Floats:
    """Return up to `draws` uniformly random points in a region of the sphere in R^d.

    A region of None means the whole sphere. A box of longitudes and latitudes is sampled directly, and any other region
    by rejection sampling.
    """
    match region and region.parts:
        case (Box() as box,):
            south, north = np.radians(box.lat or (-90, 90))
            lon = np.radians((box.lon[0] if box.lon else 0) + box.width * rng.random(draws))
            if box.width:
                lat = np.arcsin(rng.uniform(np.sin(south), np.sin(north), draws))
            else:  # a meridian, whose points are weighted by length
                lat = rng.uniform(south, north, draws)
            return np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
    return random_points_in(region, rng, draws, d)


class NearestCentre:
    """Measures the distance from points to the nearest cap centre.

    If a group `symmetry` is given, the centres' copies under that group count too. If a `region` is given, the points
    must lie in it.
    """

    def __init__(self, caps: Constellation, region: Region | None, symmetry: Symmetry | None, monitor: Monitor) -> None:
        centers = Constellation(caps.centers, np.zeros(len(caps)))
        self._symmetry, self._region, self._trusted_distance = symmetry, region, np.inf
        self._tree = self._originals = CapTree(centers, monitor)
        if symmetry is None:
            return
        total = len(caps) * symmetry.order
        if total <= _MOST_COPIES_IN_TREE:
            self._tree = CapTree(symmetry.expand(centers).caps, monitor)
            return
        self._trusted_distance = ample_radius(total, caps.dimension)
        try:
            self._tree = CapTree(
                joined(centers.subset([0]), symmetry.near(centers, self._trusted_distance, region).caps), monitor
            )
        except OutOfReach:
            self._trusted_distance = -np.inf

    def distances(self, points: Floats) -> Floats:
        if self._symmetry is None or self._trusted_distance == np.inf:
            return self._tree.clearances(points)
        points = points if self._region else self._symmetry.fold(points)
        found = self._tree.clearances(points)
        unsure = found > self._trusted_distance  # a copy that is not in the tree may be nearer to these
        if unsure.any():
            found[unsure] = self._to_all_copies(points[unsure], found[unsure], self._symmetry.matrices)
        return found

    def _to_all_copies(self, points: Floats, found: Floats, matrices: Floats) -> Floats:
        """Return the exact distance from each point to the nearest symmetric copy of any cap centre.

        `matrices` is the symmetry group, and `found` holds a known upper bound on each distance.
        """
        centers = self._originals.caps.centers
        # The centres are clustered if we get here, so most copies of the cluster are plainly too far from a point.
        middle = centers[np.argmax(centers @ centers.mean(axis=0))]
        reach = angle_between(centers, middle).max()
        for matrix in matrices:
            found = np.minimum(found, angle_between(points, matrix @ middle))
        for matrix in matrices:
            may_be_nearer = angle_between(points, matrix @ middle) - reach < found
            exact = self._originals.clearances(points[may_be_nearer] @ matrix)
            found[may_be_nearer] = np.minimum(found[may_be_nearer], exact)
        return found


def _summary(sample: Floats) -> Distances:
    """Compute the mean, the percentiles and their sampling error for a sorted `sample` of distances.

    Each distance is from a random point of the sphere to the nearest cap centre, in degrees. A percentile's error comes
    from the binomial distribution of its rank.
    """
    count = len(sample)
    mean, rms = float(sample.mean()), math.sqrt(np.mean(sample**2))
    scale = _STANDARD_ERRORS / math.sqrt(count)
    errors = [scale * sample.std(), scale * (sample**2).std() / (2 * rms) if rms else 0.0]
    percentiles = []
    for level in (0.5, 0.95):
        spread = scale * math.sqrt(level * (1 - level))
        low, middle, high = np.quantile(sample, [level - spread, level, min(level + spread, 1)])
        percentiles.append(float(middle))
        errors.append(max(middle - low, high - middle))
    sample.flags.writeable = False
    return Distances(mean, rms, percentiles[0], percentiles[1], float(max(errors)), sample)
