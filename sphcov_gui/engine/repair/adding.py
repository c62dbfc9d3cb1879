"""Closes the holes (uncovered areas) that caps leave, by adding more caps."""

from __future__ import annotations

import math
import time

import numpy as np
from numpy.typing import ArrayLike

from sphcov_gui.engine.constellation import TOLERANCE, Constellation, Floats, Ints, joined, unit_centers
from sphcov_gui.engine.holes.nearby import intersecting_pairs
from sphcov_gui.engine.limits import MAX_CAPS, expected_vertices
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.region import Region, pieces_of
from sphcov_gui.engine.repair.filling import HoleFiller, most_vertices
from sphcov_gui.engine.repair.growing import SPARE
from sphcov_gui.engine.repair.redundancy import redundant_among
from sphcov_gui.engine.support.cap_area import cap_share
from sphcov_gui.engine.support.cap_tree import CapTree
from sphcov_gui.engine.support.streams import random_points_in, stream
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.engine.verdict.deepest import deepest_point

MOST_ADDED = 100_000
_DEFAULT_ANGLE = math.radians(30)
_MOST_WORK = 5e8  # if caps must be placed one by one, the most polytope vertices to compute in all: some minutes
_OVERLAP_PER_DIMENSION = 1.5  # this way of placing caps covers a point about 1.5^(d - 1) times, or d² if that is less
_SAMPLES = 4000
_LEAST_ADDED_FOR_PROGRESS = 40  # for fewer caps, the progress is reported without a fraction


def add_cap(caps: Constellation, point: ArrayLike, *, symmetry: Symmetry | None = None) -> Constellation:
    """Return `caps` with one more cap, centred at `point`.

    The new cap's angular radius is the median of the existing nonzero radii, or 30° if there are none.

    Parameters
    ----------
    caps : Constellation
    point : (d,) array_like
        A nonzero vector. Only its direction matters.
    symmetry : Symmetry, optional
        Each cap, old or new, then stands for all its symmetric copies.

    Returns
    -------
    Constellation

    Raises
    ------
    ValueError
        If the point is the zero vector, or has the wrong dimension.
    """
    if symmetry:
        symmetry.check(caps)
    try:
        center = unit_centers([point])  # type: ignore[arg-type]
    except ValueError:
        center = np.empty((1, 0))
    if center.shape[1] != caps.dimension:
        raise ValueError(f"the new cap's centre must be {caps.dimension} finite numbers, not all zero")
    return _extended(caps, center, _usual_angle(caps))


def add_until_covered(
    caps: Constellation,
    monitor: Monitor | None = None,
    *,
    region: Region | None = None,
    symmetry: Symmetry | None = None,
) -> Constellation:
    """Add caps until the sphere is covered. The method is greedy, and may add more caps than necessary.

    The new caps have the median angular radius of the existing ones. A small hole (uncovered area) gets a single cap,
    placed to cover nearby holes too if possible. A large hole gets caps at its points farthest from the existing caps.
    At the end, added caps that have become redundant are dropped.

    Parameters
    ----------
    caps : Constellation
    monitor : Monitor, optional
        Receives progress reports, and can cancel the work.
    region : Region, optional
        The part of the sphere to be covered, in which all the new centres lie. By default, all of it.
    symmetry : Symmetry, optional
        Each cap, old or new, then stands for all its symmetric copies.

    Returns
    -------
    Constellation

    Raises
    ------
    ValueError
        If an estimate shows that it would take over 100,000 caps, or so many that checking them would take too long.

    Examples
    --------
    >>> octahedron = Constellation.from_degrees(np.vstack([np.eye(3), -np.eye(3)]), 54)
    >>> len(add_until_covered(octahedron))
    10
    """
    monitor = monitor or Monitor()
    angle, given = _usual_angle(caps), len(caps)
    filler = HoleFiller(angle, region, symmetry, monitor.quiet())
    expected = _expected_caps(caps, filler, region, symmetry, monitor)
    _check_affordable(caps, filler, expected)
    began = time.monotonic()

    def report(in_batch: int = 0) -> None:
        added = len(caps) - given + in_batch
        if added > 2 * MOST_ADDED:
            raise _too_many(angle, f"more than {2 * MOST_ADDED:,}", f"the limit is {MOST_ADDED:,}")
        share = added / expected if expected > max(added, _LEAST_ADDED_FOR_PROGRESS) else None
        left = (time.monotonic() - began) * (1 - share) / share if share else None
        monitor.report(f"Adding caps: {added:,} so far", share, left)

    is_pruned = False
    while True:
        report()
        deepest = deepest_point(caps, region=region, symmetry=symmetry, monitor=monitor.quiet())
        if deepest.margin > TOLERANCE:
            return caps
        before = len(caps)
        while len(batch := filler.batch(caps, report)):
            caps = _extended(caps, batch, angle)
            report()
        if len(caps) == before:  # the holes cannot be listed, or the last one is as small as rounding error
            caps = _extended(caps, filler.single(caps, deepest.point)[None], angle)
            if deepest_point(caps, region=region, symmetry=symmetry, monitor=monitor.quiet()).margin <= TOLERANCE:
                continue
        if not is_pruned:  # only once, so that rounding cannot make it drop and add the same cap for ever
            monitor.report(f"Adding caps: {len(caps) - given:,} so far. Dropping the needless ones")
            caps, is_pruned = _pruned(caps, given, region, symmetry, monitor.quiet()), True


def _pruned(
    caps: Constellation, given: int, region: Region | None, symmetry: Symmetry | None, monitor: Monitor
) -> Constellation:
    """Return `caps` without the redundant ones, whose removal uncovers nothing. The first `given` caps always stay."""
    rows = np.arange(given, len(caps)) if len(caps) > given + 1 else np.empty(0, np.intp)
    while len(rows := redundant_among(rows, caps, -SPARE, region, symmetry, monitor)):
        # Two overlapping caps never go in the same round, since each may be redundant only because of the other.
        is_kept = np.ones(len(caps), bool)
        is_kept[rows[_mutually_apart(caps.subset(rows), symmetry, monitor)]] = False
        caps, rows = caps.subset(is_kept), (np.cumsum(is_kept) - 1)[rows[is_kept[rows]]]
    return caps


def _mutually_apart(caps: Constellation, symmetry: Symmetry | None, monitor: Monitor) -> Ints:
    """Greedily choose a subset of the caps in which no two overlap, and return its indices.

    If a group `symmetry` is given, it generates copies of each cap. A cap must then not overlap any copy of another
    chosen cap either.
    """
    probes, others, rows = caps, caps, np.arange(len(caps))
    if symmetry:
        images = symmetry.near(caps, float(caps.angles.max()))
        probes, others, rows = Constellation(symmetry.fold(caps.centers), caps.angles), images.caps, images.rows
    meeting: list[list[int]] = [[] for _ in range(len(caps))]
    for _, probe, other in intersecting_pairs(probes, others, monitor):
        for cap, row in zip(probe.tolist(), rows[other].tolist(), strict=True):
            meeting[cap].append(row)
    chosen: set[int] = set()
    for cap, near in enumerate(meeting):
        if chosen.isdisjoint(near):
            chosen.add(cap)
    return np.array(sorted(chosen), np.intp)


def _expected_caps(
    caps: Constellation, filler: HoleFiller, region: Region | None, symmetry: Symmetry | None, monitor: Monitor
) -> float:
    """Estimate how many caps must be added to `caps` to cover the sphere or the `region`.

    `filler` is the object that will place the new caps, and knows their size.
    """
    d, images = caps.dimension, filler.images(caps)
    drawn_from = sum(cap_share(d, piece.reach) for piece in pieces_of(region, d))
    samples = random_points_in(region, stream("caps to add"), _SAMPLES, d)
    if symmetry and region is None:
        samples, drawn_from = symmetry.fold(samples), 1 / symmetry.order
    bare = np.count_nonzero(CapTree(images, monitor).clearances(samples) > 0) if len(images) else len(samples)
    overlap = min(_OVERLAP_PER_DIMENSION ** (d - 1), d * d)
    return float(drawn_from * bare / _SAMPLES / max(cap_share(d, filler.angle), 1e-300) * overlap)


def _check_affordable(caps: Constellation, filler: HoleFiller, expected: float) -> None:
    d, angle = caps.dimension, filler.angle
    count = f"about {expected:.1g}" if expected > 1e7 else f"about {float(f'{expected:.2g}'):,.0f}"
    if expected > MOST_ADDED:
        raise _too_many(angle, count, f"the limit is {MOST_ADDED:,}")
    if len(caps) + expected > MAX_CAPS:
        raise _too_many(angle, count, f"the limit is {MAX_CAPS:,} caps in all")
    vertices = expected_vertices(filler.caps_per_piece(caps, expected), d)
    if vertices > most_vertices(d) and expected * vertices > _MOST_WORK:
        raise _too_many(angle, count, f"in dimension {d} placing so many would take too long")


def _too_many(angle: float, count: str, reason: str) -> ValueError:
    return ValueError(
        f"covering with caps of {math.degrees(angle):.6g}° would take {count} more, and {reason}: grow the caps instead"
    )


def _usual_angle(caps: Constellation) -> float:
    angles = np.sort(caps.angles[caps.angles > 0])
    return float(angles[len(angles) // 2]) if len(angles) else _DEFAULT_ANGLE


def _extended(caps: Constellation, centers: Floats, angle: float) -> Constellation:
    return joined(caps, Constellation.from_radians(centers, angle))
