"""Counts how many caps cover the points of the circle, the sphere or a region."""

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
_TAPER = 1e-3  # wider caps grow by a little more, so that one that touches another from inside is plainly inside it


@dataclass(frozen=True, eq=False)
class Overlap:
    """How many caps hold the points of the sphere, or of a region.

    Attributes
    ----------
    least : int
        The fewest caps that hold any point. As for the verdict, a cap holds the points within 1e-9 rad of it, so this
        is 0 exactly when the verdict is `uncovered`.
    point : (d,) ndarray
        A unit vector that is held by that many.
    shares : tuple of float
        ``shares[k]`` is the share that exactly k caps hold, up to the greatest count that has any. They add up to 1.
    points : tuple of (d,) ndarray or None
        ``points[k]`` is a point well inside the part that k caps hold, or None if ``shares[k]`` is 0.
    radii : tuple of float
        Radians from ``points[k]`` within which the count stays k.
    """

    least: int
    point: Floats
    shares: tuple[float, ...]
    points: tuple[Floats | None, ...]
    radii: tuple[float, ...]

    __repr__ = short_repr


def overlap(caps: Constellation, *, region: Region | None = None, monitor: Monitor | None = None) -> Overlap:
    """Count how many times over the caps cover, in d = 2 or 3. The time grows with the pairs of caps that meet.

    Parameters
    ----------
    caps : Constellation
        Equal caps all count.
    region : Region, optional
        The part of the sphere in which to count. By default, all of it. If it is only a line, shares are by length.
    monitor : Monitor, optional
        Follows the work, and can cancel it.

    Returns
    -------
    Overlap

    Raises
    ------
    ValueError
        If d > 3, or the region has another dimension.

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
