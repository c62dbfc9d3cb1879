"""Decides whether caps cover, and by how much, when each cap stands for all its copies under a symmetry group.

By symmetry, it is enough to check the group's fundamental zone, with only the copies near it. If those copies cover the
zone, then all the copies cover the sphere. If they leave a hole, it is confirmed against the copies that were left out.
"""

from __future__ import annotations

import math
from concurrent.futures import Executor

import numpy as np

from sphcov_gui.engine.constellation import TOLERANCE, Constellation, Floats, Ints
from sphcov_gui.engine.geometry import ample_radius
from sphcov_gui.engine.limits import MAX_CAPS, OutOfReach, check_size
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.region import Region, pieces_of
from sphcov_gui.engine.symmetry import Symmetry, images
from sphcov_gui.engine.verdict.depth_test import DepthTest
from sphcov_gui.engine.verdict.exact import is_uncovered
from sphcov_gui.engine.verdict.margin import deepest

_AFFORDABLE_GROWTH, _ALWAYS_AFFORDABLE = 3, 20_000  # limits on the copies in a second try: a factor, and a count
_FIRST_NEIGHBOURS = 16


def is_expanded(symmetry: Symmetry, caps: Constellation) -> bool:
    """Whether the covering test should generate every copy of the caps under `symmetry`, and use them all.

    This is True if the symmetry group has at most two elements, and the copies are not too numerous. When it is False,
    the test checks only the group's fundamental zone, using just the copies near that zone.
    """
    # With so small a group, using every copy is quicker than working in a fundamental zone.
    return symmetry.order <= 2 and symmetry.order * len(caps) <= MAX_CAPS


def reduced_problem(
    caps: Constellation, symmetry: Symmetry, region: Region | None
) -> tuple[Constellation, Region | None]:
    """Reduce a covering problem with a symmetry to a problem without symmetry.

    Returns some copies of the caps under the group `symmetry`, and a region for them to cover, which is usually the
    group's fundamental zone. If they cover it, the original problem's answer is "covered". If not, a copy that was left
    out may still cover the hole.
    """
    symmetry.check(caps)
    if is_expanded(symmetry, caps):
        return symmetry.expand(caps).caps, region
    numbers, _ = _initial_copies(caps, symmetry, region)
    return images.numbered_images(symmetry.matrices, caps, numbers).caps, region or symmetry.zone


def point_and_margin(
    caps: Constellation,
    symmetry: Symmetry | None,
    region: Region | None,
    executor: Executor | None,
    monitor: Monitor | None,
) -> tuple[Floats, float]:
    """Return the point farthest from the caps, and the radians by which all caps could shrink and still cover.

    That angle is negative if there is a hole. If there is none, the point is where a hole would open first. All copies
    of the caps under the group `symmetry` count. Only `region` is searched, if one is given.
    """

    def solve(some: Constellation, part: Region | None) -> tuple[Floats, float]:
        return deepest(DepthTest.for_region(some, part, executor, monitor))

    if symmetry is None:
        return solve(caps, region)
    symmetry.check(caps)
    if is_expanded(symmetry, caps):
        point, margin = solve(symmetry.expand(caps).caps, region)
        # Of the quaternions q and −q, the one in the fundamental zone is shown.
        return (symmetry.fold(point) if symmetry.side and region is None else point), margin
    target, matrices = region or symmetry.zone, symmetry.matrices
    numbers, growth = _initial_copies(caps, symmetry, region)
    neighbours = _FIRST_NEIGHBOURS
    while True:
        point, margin = solve(images.numbered_images(matrices, caps, numbers).caps, target)
        # Leaving copies out can only make a point seem deeper. So the point is right if none of them comes nearer.
        if -margin < growth - TOLERANCE or np.isin(images.numbers_nearest(matrices, caps, point), numbers).all():
            break
        try:  # the true depth is at most the one found, so these copies are sure to be enough
            growth, most = 2 * TOLERANCE - margin, max(_AFFORDABLE_GROWTH * len(numbers), _ALWAYS_AFFORDABLE)
            numbers = images.numbers_near(matrices, caps, target.convex, growth, min(most, MAX_CAPS))
        except images.TooManyCopies:  # the centres are crowded together, and most of their copies cannot matter
            growth = -math.inf
            numbers = np.union1d(numbers, _nearest_copies(caps, symmetry, point, neighbours))
            neighbours *= 2
    if -margin > TOLERANCE and not is_outside_all(caps, symmetry, point):
        raise ArithmeticError("the deepest point failed its exact check against all the images")
    return point, margin


def is_outside_all(caps: Constellation, symmetry: Symmetry | None, point: Floats) -> bool:
    """Whether a unit vector is outside every cap, and every copy of a cap under the group `symmetry`.

    The copies nearest to the point are found first, and the point is then tested against them in exact arithmetic.
    """
    return is_uncovered(caps if symmetry is None else symmetry.nearest(caps, point).caps, point)


def depth_of(caps: Constellation, symmetry: Symmetry | None, point: Floats) -> float:
    """Return the angle in radians from `point` to the nearest cap, negative inside a cap.

    The copies of the caps under the group `symmetry` count too.
    """
    return caps.depth(point) if symmetry is None else symmetry.depth(caps, point)


def _initial_copies(caps: Constellation, symmetry: Symmetry, region: Region | None) -> tuple[Ints, float]:
    """Choose which symmetric copies of the caps to use in a first attempt to decide whether they cover.

    The chosen copies are those near `region`, or else near the symmetry's fundamental zone. Returns their indices, and
    the radians by which the omitted copies could grow without reaching that area. With n caps, the index k·n + r stands
    for group element k applied to cap r.
    """
    check_size(len(caps), caps.dimension)
    pieces = pieces_of(region or symmetry.zone, caps.dimension)
    if not len(caps):
        return np.empty(0, np.intp), math.inf
    radius = ample_radius(len(caps) * symmetry.order, caps.dimension)
    growth = radius - float(np.median(caps.angles))
    try:
        numbers = images.numbers_near(symmetry.matrices, caps, pieces, growth)
    except images.TooManyCopies as error:
        raise OutOfReach(f"{error}, which is past the limit") from None
    return np.union1d(numbers, images.numbers_nearest(symmetry.matrices, caps, pieces[0].middle)), growth


def _nearest_copies(caps: Constellation, symmetry: Symmetry, point: Floats, count: int) -> Ints:
    """Return the indices of some symmetric copies of the caps that are near `point`. An index may be repeated.

    Each element of the symmetry group makes one copy of all n caps, and contributes the `count` copies nearest to the
    point. The index k·n + r stands for group element k applied to cap r.
    """
    # The nearest copy of all comes first, with any near ties.
    found = [images.numbers_nearest(symmetry.matrices, caps, point)]
    for element, pulled_back in enumerate(point @ symmetry.matrices):
        clearances = np.arccos((caps.centers @ pulled_back).clip(-1, 1)) - caps.angles
        last = min(count, len(caps)) - 1
        found.append(element * len(caps) + np.argpartition(clearances, last)[: last + 1])
    return np.concatenate(found)
