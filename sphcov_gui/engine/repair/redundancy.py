"""Finds redundant caps, which could be removed without uncovering anything."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import TOLERANCE, Constellation, Floats, Ints, joined
from sphcov_gui.engine.holes.nearby import complements, nearest_rims
from sphcov_gui.engine.holes.regional.outline import bounding_caps
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.region import Region, pieces_of
from sphcov_gui.engine.repair.growing import SPARE
from sphcov_gui.engine.support.cap_tree import CapTree, chords, spatial_order
from sphcov_gui.engine.support.streams import stream
from sphcov_gui.engine.support.zoom import zoomed
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.engine.verdict.symmetric import is_expanded
from sphcov_gui.engine.verdict.verify import find_uncovered

_SAMPLES_PER_DIMENSION = 16
_ZOOM_BELOW = 0.01  # radians: the outside of a smaller cap is so near to 180° that a verdict would need more digits
_ROUNDING = 1e-14  # the rounding error in a sum of a few cosines
_CLEAR_POWER = 1e-13  # a point is surely outside a cap if its squared chord to the centre is this much too long
_WORTH_COMPILING = 150  # fewer undecided caps are verified sooner than Numba can be loaded
_MOST_SUBDIVIDED_DIMENSION = 5
_WIDEST_SUBDIVIDED = 1.1  # radians: the gnomonic projection stretches a wider cap too much
_PASSES = ((1, 40), (2, 200), (5, 1000), (16, 8000))  # neighbours and boxes, in units of 2^d. Most caps need one pass
_CAPS_AT_ONCE = 2048


def redundant_caps(
    caps: Constellation,
    monitor: Monitor | None = None,
    *,
    region: Region | None = None,
    symmetry: Symmetry | None = None,
) -> tuple[int, ...]:
    """List the caps that lie within the union of the other caps, to within 1e-9 radians.

    The caps need not cover the sphere. Removing any one listed cap uncovers nothing, but removing two may. For
    example, if two caps are equal, both are listed.

    Parameters
    ----------
    caps : Constellation
    monitor : Monitor, optional
        Receives progress reports, and can cancel the work.
    region : Region, optional
        The part of the sphere to be covered. Only the part of a cap in this region counts, so a cap that misses the
        region is redundant.
    symmetry : Symmetry, optional
        Each cap then stands for all its symmetric copies, and is redundant if the other caps' copies cover them.

    Returns
    -------
    tuple of int
        The sorted indices of the redundant caps.

    Examples
    --------
    >>> redundant_caps(Constellation.from_degrees([[0, 0, 1], [0, 1, 9], [1, 0, 0]], [40, 10, 10]))
    (1,)
    """
    rows = np.arange(len(caps))
    return tuple(redundant_among(rows, caps, TOLERANCE, region, symmetry, monitor or Monitor()).tolist())


def redundant_among(
    rows: Ints, caps: Constellation, growth: float, region: Region | None, symmetry: Symmetry | None, monitor: Monitor
) -> Ints:
    """Test the caps whose indices are in `rows`, and return the indices of those that the other caps cover.

    For each test, the other caps are first grown by `growth` radians, which may be negative.
    """
    pieces_of(region, caps.dimension)
    if not len(rows):
        return rows
    tested, tested_rows, others, other_rows = caps.subset(rows), rows, caps, np.arange(len(caps))
    if symmetry:
        if region:
            images = symmetry.near(caps, SPARE, region)
            chosen = np.isin(images.rows, rows)
            tested, tested_rows = images.caps.subset(chosen), images.rows[chosen]
        elif is_expanded(symmetry, caps):
            images = symmetry.expand(caps)
        else:  # all copies of a cap are equivalent, so only the one in the zone is tested
            images = symmetry.near(caps, float(tested.angles.max()) + SPARE)
            tested = Constellation(symmetry.fold(tested.centers), tested.angles)
        others, other_rows = images.caps, images.rows
    if not len(tested):
        return rows
    search = _RedundancyTest(tested, tested_rows, others.grown(growth), other_rows, region, monitor)
    return np.setdiff1d(rows, tested_rows[search.needed()])


class _RedundancyTest:
    """Finds which of the caps in `tested` are needed, because the caps in `others` do not cover them.

    The two sets overlap, but a cap must not count as covering itself. So `tested_rows` and `other_rows` give each cap
    an identifying number, and caps with the same number are never tested against each other. Under a symmetry group,
    all copies of a cap have the same number.
    """

    def __init__(
        self,
        tested: Constellation,
        tested_rows: Ints,
        others: Constellation,
        other_rows: Ints,
        region: Region | None,
        monitor: Monitor,
    ) -> None:
        self._tested, self._tested_rows, self._others, self._other_rows = tested, tested_rows, others, other_rows
        self._region, self._pieces, self._monitor = region, pieces_of(region, tested.dimension), monitor
        self._tree, self._chords = CapTree(others, monitor), chords(others.angles)

    def needed(self) -> NDArray[np.bool_]:
        tested, d = self._tested, self._tested.dimension
        self._report(len(tested))
        needed = np.zeros(len(tested), bool)
        doubtful = np.flatnonzero(self._may_meet_region())
        needed[doubtful] = self._proves_needed(doubtful, tested.centers[doubtful])
        doubtful = doubtful[~needed[doubtful]]
        doubtful = doubtful[spatial_order(tested.centers[doubtful])]
        if len(doubtful) > _WORTH_COMPILING and d <= _MOST_SUBDIVIDED_DIMENSION:
            for neighbours, boxes in _PASSES:
                doubtful = self._subdivided(doubtful, needed, int(1.5 * neighbours * 2**d), boxes * 2**d)
        bounds = bounding_caps(self._pieces)
        directions = stream("redundancy").normal(size=(_SAMPLES_PER_DIMENSION * d, d))
        for done, cap in enumerate(doubtful.tolist()):
            self._report(len(doubtful) - done)
            center, angle = tested.centers[cap], tested.angles[cap]
            near = self._others.subset(self._meeting(cap))
            # The edge belongs to the region, so the caps outside the region are shrunk, though by less than the other
            # caps have grown.
            met = np.flatnonzero(bounds.clearances(center) <= angle)
            covers = (joined(near, self._pieces[piece].outside.grown(-TOLERANCE / 2)) for piece in met)
            needed[cap] = not all(_within(center, angle, cover, directions, self._monitor.quiet()) for cover in covers)
        return needed

    def _report(self, left: int) -> None:
        self._monitor.report("Looking for redundant caps", 1 - left / len(self._tested))

    def _may_meet_region(self) -> NDArray[np.bool_]:
        tested, meets = self._tested, np.zeros(len(self._tested), bool)
        for piece in self._pieces:
            self._monitor.check()
            near = np.flatnonzero(tested.clearances(piece.middle) <= piece.reach + SPARE)
            if len(piece.outside):
                near = near[nearest_rims(piece.outside, tested.centers[near])[1] >= -tested.angles[near] - SPARE]
            meets[near] = True
        return meets

    def _meeting(self, cap: int) -> Ints:
        """Find the caps that overlap one given cap, and so might help to make it redundant.

        `cap` is an index into `self._tested`, the caps whose redundancy is in question. The result holds indices into
        `self._others`, the caps that may cover them. The given cap itself is left out, and so are its copies under the
        user's symmetry group, if there is one.
        """
        center, angle, others = self._tested.centers[cap], self._tested.angles[cap], self._others
        least = np.cos(min(angle + others.angles.max(), np.pi)) - _ROUNDING
        near = np.flatnonzero(others.centers @ center >= least)
        near = near[others.subset(near).clearances(center) <= angle + _ROUNDING]
        return near[self._other_rows[near] != self._tested_rows[cap]]

    def _proves_needed(self, caps: Ints, points: Floats) -> NDArray[np.bool_]:
        """Return, for each k, whether points[k] proves that the cap with the index caps[k] cannot be removed.

        The point must be in that cap. It is a proof if it lies in the region to be covered, and is clearly outside all
        other caps. If the user gave a symmetry group, the cap's own copies under that group do not count as others.
        """
        near = self._tree.nearest(points, 3)
        is_foreign = self._other_rows[near] != self._tested_rows[caps, None]
        first = near[np.arange(len(near)), is_foreign.argmax(axis=1)]
        powers = ((points - self._others.centers[first]) ** 2).sum(axis=1) - self._chords[first] ** 2
        is_alone = np.asarray(is_foreign.any(axis=1) & (powers > _CLEAR_POWER))
        return is_alone & self._region.contains(points) if self._region else is_alone

    def _subdivided(self, doubtful: Ints, needed: NDArray[np.bool_], neighbours: int, boxes: int) -> Ints:
        """Try to decide whether some caps are covered by the others, by cutting each into small boxes.

        `doubtful` holds the indices of the caps to test. Each is compared with as many nearby caps as `neighbours`
        says, and is cut into at most `boxes` boxes. A cap that proves not to be covered is marked in the mask `needed`.
        Returns the indices of the caps that are still undecided.
        """
        from sphcov_gui.engine.repair.subdivision import ESCAPES, WITHIN, subdivide  # loads Numba

        is_narrow = self._tested.angles[doubtful] <= _WIDEST_SUBDIVIDED
        left, narrow = [doubtful[~is_narrow]], doubtful[is_narrow]
        others, at_once = self._others.centers.copy(), max(_CAPS_AT_ONCE * 1000 // max(boxes, 1000), 1)
        for first in range(0, len(narrow), at_once):
            self._report(len(narrow) - first + sum(map(len, left)))
            caps = narrow[first : first + at_once]
            centers, tangents = self._tested.centers[caps], np.tan(self._tested.angles[caps])
            near = self._tree.nearest(centers, neighbours)
            near[self._other_rows[near] == self._tested_rows[caps, None]] = -1
            outcomes, points = subdivide(centers, tangents, others, self._chords, near, boxes)
            escaping = outcomes == ESCAPES
            needed[caps[escaping]] = self._proves_needed(caps[escaping], points[escaping])
            left.append(caps[(outcomes != WITHIN) & ~needed[caps]])
        return np.concatenate(left)


def _within(center: Floats, angle: float, others: Constellation, directions: Floats, monitor: Monitor) -> bool:
    """Whether the cap with this `center` and angular radius `angle` lies within the union of the caps in `others`.

    A few sample points of the cap are tested first. They lie in the random `directions` from its centre.
    """
    depth = others.depth(center)
    if depth > 0:
        return False
    if depth <= -angle:
        return True
    if angle < _ZOOM_BELOW:
        others, angle = zoomed(others, center, 1 / np.tan(angle / 2)), np.pi / 2
    sideways = directions - np.outer(directions @ center, center)
    sideways /= np.linalg.norm(sideways, axis=1, keepdims=True)
    down = angle * np.sqrt(np.linspace(0, 1, len(directions)))[:, None]
    excess = (np.cos(down) * center + np.sin(down) * sideways) @ others.centers.T - np.cos(others.angles)
    if (excess.max(axis=1) < -_ROUNDING).any():
        return False

    # The cap lies within the others exactly if they and its complement cover the sphere.
    # Start with the caps that cover those samples best, and add more wherever a point is left uncovered.
    outside = complements(Constellation(center[None], np.array([angle])))
    used = np.unique(excess.argmax(axis=1))
    while (point := find_uncovered(joined(others.subset(used), outside), monitor=monitor)) is not None:
        clearances = others.clearances(point)
        clearances[used] = np.inf
        if clearances.min() > 0:
            return False
        used = np.union1d(used, np.argsort(clearances)[: 2 * len(center)])
    return True
