"""Counts how many caps cover each point of a circle, of the ordinary sphere, or of a region of either."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sphcov_gui.engine.constellation import TOLERANCE, Constellation, Floats
from sphcov_gui.engine.holes.regional.outline import thickened
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.overlap.circle import CircleCounts
from sphcov_gui.engine.overlap.sphere import SphereCounts
from sphcov_gui.engine.region import Region, pieces_of
from sphcov_gui.engine.support.reprs import short_repr

_NOISE = 1e-12  # a smaller fraction of the area could be accumulated rounding error
_TAPER = 1e-3  # wider caps grow a little more, so that a cap that touches another from inside ends up clearly inside


@dataclass(frozen=True, eq=False)
class Overlap:
    """How many caps cover the points of the sphere, or of a region of it. This is the result of `overlap`.

    Attributes
    ----------
    least : int
        The smallest number of caps that cover any point. A point within 1e-9 rad of a cap counts as covered by it, so
        this is 0 exactly when `verify` says "uncovered".
    point : (d,) ndarray
        A unit vector that only `least` caps cover.
    shares : tuple of float
        ``shares[k]`` is the fraction of the area that exactly k caps cover. The fractions add up to 1, and the last is
        not zero.
    points : tuple of (d,) ndarray or None
        ``points[k]`` is a point well inside the area that exactly k caps cover, or None if ``shares[k]`` is 0.
    radii : tuple of float
        Every point within ``radii[k]`` radians of ``points[k]`` is covered by exactly k caps.
    """

    least: int
    point: Floats
    shares: tuple[float, ...]
    points: tuple[Floats | None, ...]
    radii: tuple[float, ...]

    __repr__ = short_repr


def overlap(caps: Constellation, *, region: Region | None = None, monitor: Monitor | None = None) -> Overlap:
    """Measure what fraction of the sphere is covered by no cap, by one cap, by two caps, and so on.

    This works for the circle (d = 2) and the ordinary sphere (d = 3). The time grows with the number of pairs of caps
    that intersect.

    Parameters
    ----------
    caps : Constellation
        A cap that is listed twice counts twice.
    region : Region, optional
        The part of the sphere in which to count. By default, all of it. If the region is only a curve, the fractions
        are of its length.
    monitor : Monitor, optional
        Receives progress reports, and can cancel the work.

    Returns
    -------
    Overlap

    Raises
    ------
    ValueError
        If d > 3, or the region and the caps differ in dimension.

    Examples
    --------
    >>> counts = overlap(Constellation.from_degrees([[0, 0, 1], [0, 0, -1]], 120))
    >>> counts.least, np.round(counts.shares, 12).tolist()
    (1, [0.0, 0.5, 0.5])
    """
    d = caps.dimension
    if d > 3:
        raise ValueError(f"the overlap can be counted only in d = 2 and 3, not in d = {d}")
    monitor = monitor or Monitor()
    monitor.report("Counting the overlap")
    pieces = thickened(pieces_of(region, d))
    counts = CircleCounts(pieces) if d == 2 else SphereCounts(pieces, monitor)
    # Areas are those of the true caps. Which counts there are is decided with the tolerance, as the verdict is.
    sizes = counts.sizes(caps)
    wider = np.minimum(caps.angles + TOLERANCE * (1 + _TAPER * caps.angles), np.pi)
    sample_discs = counts.sample_discs(Constellation(caps.centers, wider))

    shares, whole = np.zeros(len(caps) + 1), sizes.sum()
    for count, (_, radius) in sample_discs.items():
        sure = max(radius - 2 * TOLERANCE, 0)  # the disc's radius without what the tolerance may have added
        if sure or sizes[count] > _NOISE * whole:  # otherwise the rims only touch there
            disc = 2 * sure if d == 2 else 4 * np.pi * np.sin(sure / 2) ** 2
            shares[count] = max(sizes[count], disc)  # the sums may have lost a tiny part in their rounding
    least = min(sample_discs)
    if not shares.any():  # the region is a point
        shares[least] = 1
    shares = np.trim_zeros(shares / shares.sum(), "b")
    found = [sample_discs[count] if share else (None, 0.0) for count, share in enumerate(shares)]
    points, radii = zip(*found, strict=True)
    return Overlap(least, sample_discs[least][0], tuple(shares.tolist()), points, radii)
