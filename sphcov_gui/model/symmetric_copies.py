"""Chooses which copies of the caps to draw when the caps have a symmetry group.

All copies are drawn unless there are too many. Then only those near the region to be covered are drawn, or those near
one fundamental domain of the group.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, Ints
from sphcov_gui.engine.geometry import ample_radius
from sphcov_gui.engine.holes import Hole, Survey
from sphcov_gui.engine.region import Region, pieces_of
from sphcov_gui.engine.symmetry import Symmetry, images
from sphcov_gui.engine.verdict.symmetric import is_expanded

# All copies are drawn if there are at most this many. A surface can show far more caps than a 3D picture.
_MOST_ON_A_SURFACE, _MOST_IN_SPACE = 100_000, 5_000
_MOST_PER_ORBIT, _ALWAYS_AFFORDABLE = 4, 300_000  # how many copies near the region are worth drawing
_COINCIDENT = 1e-12


@dataclass(frozen=True, eq=False)
class DrawnCopies:
    """The caps to draw when a symmetry group makes copies of the user's caps.

    If there are too many copies, only those near `region`, a part of the sphere, are included.
    """

    caps: Constellation
    rows: Ints
    """For each copy of a cap that the user's symmetry group generates, the index of the original cap."""
    elements: Ints
    """For each symmetric copy of a cap, the index of the element of the symmetry group that made it."""
    region: Region | None
    is_complete: bool
    """Whether all the caps' copies under the user's symmetry group are drawn.

    If not, only those near the region to be covered are drawn.
    """
    is_thinned: bool = False
    """True if some copies of the caps are not drawn even though they touch the region to be covered.

    That happens when the user's symmetry group generates too many copies. A hole may then look larger than it is.
    """


def drawn_copies(orbits: Constellation, symmetry: Symmetry, region: Region | None) -> DrawnCopies:
    """Apply a symmetry group to the caps in `orbits`, and return the copies that should be drawn.

    If there are too many copies, only those near `region`, the part of the sphere to be covered, are kept. Copies are
    ordered by group element and then by cap, and coinciding copies appear once.
    """
    total = len(orbits) * symmetry.order
    is_complete = is_expanded(symmetry, orbits) or total <= (
        _MOST_ON_A_SURFACE if orbits.dimension <= 3 else _MOST_IN_SPACE
    )
    if is_complete:
        numbers, is_thinned = np.arange(total), False
    else:
        region = region or symmetry.zone
        numbers, is_thinned = _numbers_near(orbits, symmetry, region)
    found = images.numbered_images(symmetry.matrices, orbits, _distinct(numbers, orbits.centers, symmetry))
    return DrawnCopies(found.caps, found.rows, found.elements, region, is_complete, is_thinned)


def _numbers_near(orbits: Constellation, symmetry: Symmetry, region: Region) -> tuple[Ints, bool]:
    """Apply a symmetry group to the caps in `orbits`, and find the copies in or near `region`, a part of the sphere.

    Return each copy's index k * len(orbits) + r, for group element k and cap r. If too many copies touch `region`,
    those centred farthest from it are left out. The second result says whether that happened.
    """
    pieces, matrices = pieces_of(region, orbits.dimension), symmetry.matrices
    usual = ample_radius(len(orbits) * symmetry.order, orbits.dimension)
    most = max(_MOST_PER_ORBIT * len(orbits), _ALWAYS_AFFORDABLE)
    # The first try keeps every copy that touches the region. The later tries are needed only for caps far wider than a
    # covering needs. They affect the drawing, and not the verdict.
    for reach in (np.maximum(orbits.angles, usual), usual, 0.0):
        try:
            reaching = Constellation.from_radians(orbits.centers, reach)
            return images.numbers_near(matrices, reaching, pieces, 0.0, most), bool((reach < orbits.angles).any())
        except images.TooManyCopies:
            continue
    raise ValueError(f"the region holds more than {most:,} images of the caps, which are too many to draw")


def _distinct(numbers: Ints, centers: Floats, symmetry: Symmetry) -> Ints:
    """Filter a list of symmetric copies of caps, so that no two copies of one cap lie in the same place.

    `numbers` and the result list copies by ID. Element k of the symmetry group maps cap r to the copy with the ID k *
    len(centers) + r.
    """
    # Copies coincide when a cap's centre lies on a rotation axis or a mirror plane of the group.
    count, matrices = len(centers), symmetry.matrices
    if not count or symmetry.is_antipodal:
        return numbers
    # Comparing projections on a generic direction finds coinciding copies, with no need for an array of them all.
    probe = np.cos(np.arange(1, symmetry.dimension + 1))
    repeats = []
    for first, block in images.heights(matrices, centers, probe):
        for row in first + np.flatnonzero((np.abs(block[:, 1:] - block[:, :1]) < _COINCIDENT).any(axis=1)):
            orbit = matrices @ centers[row]
            order = np.argsort(block[row - first], kind="stable")
            is_new = np.r_[True, np.abs(np.diff(orbit[order], axis=0)).max(axis=1) > _COINCIDENT]
            firsts = np.minimum.reduceat(order, np.flatnonzero(is_new))
            repeats.append(np.setdiff1d(order, firsts) * count + row)
    return np.setdiff1d(numbers, np.concatenate(repeats)) if repeats else numbers


class BorderLookup:
    """Finds the indices of the drawn caps that border a hole, when a symmetry group makes copies of the caps.

    The input names each bordering cap by a pair: an original cap, and the group element that copies it.
    """

    def __init__(self, drawn: DrawnCopies, orbits: Constellation, symmetry: Symmetry) -> None:
        self._drawn, self._orbits, self._symmetry = drawn, orbits, symmetry
        self._by_row = np.argsort(drawn.rows, kind="stable")
        self._starts = np.searchsorted(drawn.rows[self._by_row], np.arange(len(orbits) + 1))

    def of_survey(self, survey: Survey) -> Survey:
        def converted(holes: tuple[Hole, ...]) -> tuple[Hole, ...]:
            return tuple(replace(hole, border=self.rows(hole.border_images)) for hole in holes)

        return replace(survey, holes=converted(survey.holes), weak_spots=converted(survey.weak_spots))

    def rows(self, pairs: tuple[tuple[int, int], ...]) -> tuple[int, ...]:
        """Convert (cap index, group element index) pairs, which name symmetric copies, to indices among the drawn caps.

        The result is sorted. A copy that is not drawn is replaced by the nearest drawn copy of the same cap.
        """
        found = set()
        for row, element in pairs:
            own = self._by_row[self._starts[row] : self._starts[row + 1]]
            if len(own):
                center = self._symmetry.matrices[element] @ self._orbits.centers[row]
                found.add(int(own[np.argmax(self._drawn.caps.centers[own] @ center)]))
        return tuple(sorted(found))
