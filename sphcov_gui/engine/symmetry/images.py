"""Applies a symmetry group to caps, and finds the resulting copies that come near a given point or region.

Each element of the group makes a copy of each cap. There may be millions, so only the wanted copies are built.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, Ints
from sphcov_gui.engine.limits import MAX_CAPS, OutOfReach
from sphcov_gui.engine.region import Piece

_TABLE_SIZE = 1 << 19  # the most dot products that are held in memory at once
_COSINE_ROOM = 1e-12  # far above the rounding of a cosine, so that a selection errs towards keeping a copy


class TooManyCopies(OutOfReach):
    """Raised when the caps have more symmetric copies than the computation can handle."""


@dataclass(frozen=True, eq=False)
class SymmetricCopies:
    """A selection of the copies that a symmetry group makes of some caps.

    They are sorted by the group element that made them, and then by the original cap.

    Attributes
    ----------
    caps : Constellation
        The copies themselves.
    rows : (m,) ndarray of int
        For each copy, the index of the original cap.
    elements : (m,) ndarray of int
        For each copy, the index in `Symmetry.matrices` of the matrix that made it.
    """

    caps: Constellation
    rows: Ints
    elements: Ints

    def __len__(self) -> int:
        return len(self.rows)


def numbered_images(matrices: Floats, caps: Constellation, numbers: Ints) -> SymmetricCopies:
    """Build selected copies of some caps under the symmetry group whose elements are `matrices`.

    `numbers` lists the copies to build. With n caps, the number k·n + r stands for matrices[k] applied to cap r. The
    result is sorted by that number, and has no repeats.
    """
    elements, rows = np.divmod(np.unique(numbers), max(len(caps), 1))
    centers = np.empty((len(rows), caps.dimension))
    used, starts = np.unique(elements, return_index=True)
    for element, start, end in zip(used, starts, [*starts[1:], len(rows)], strict=False):
        centers[start:end] = caps.centers[rows[start:end]] @ matrices[element].T
    return SymmetricCopies(Constellation.from_radians(centers, caps.angles[rows]), rows, elements)


def heights(matrices: Floats, centers: Floats, point: Floats) -> Iterator[tuple[int, Floats]]:
    """Compute the dot product of `point` with every symmetric copy of the `centers`, a block of centres at a time.

    `matrices` holds the symmetry group. Yields pairs (first, block), where block[i, k] belongs to matrices[k] applied
    to centers[first + i].
    """
    pulled_back = point @ matrices
    step = max(_TABLE_SIZE // len(matrices), 1)
    for first in range(0, len(centers), step):
        yield first, centers[first : first + step] @ pulled_back.T


def numbers_near(
    matrices: Floats, caps: Constellation, pieces: Sequence[Piece], growth: float, most: int = MAX_CAPS
) -> Ints:
    """Find the symmetric copies of the caps that may come within `growth` radians of a region of the sphere.

    The region is the union of the convex `pieces`. With n caps, the copy made by applying matrices[k] to cap r is
    returned as the number k·n + r. Raises TooManyCopies if there are more than `most`.
    """
    radii = np.maximum(caps.angles + growth, 0)
    found, count = [np.empty(0, np.intp)], 0
    for piece in pieces:
        least_heights = np.cos(np.minimum(piece.reach + radii, np.pi)) - _COSINE_ROOM
        for first, block in heights(matrices, caps.centers, piece.middle):
            rows, elements = np.nonzero(block >= least_heights[first : first + len(block), None])
            rows += first
            if len(piece.outside):
                centers = np.einsum("mij,mj->mi", matrices[elements], caps.centers[rows])
                meets = ~_wholly_outside(centers, radii[rows], piece.outside)
                rows, elements = rows[meets], elements[meets]
            found.append(elements * len(caps) + rows)
            count += len(rows)
            if count > most:
                found = [np.unique(np.concatenate(found))]  # several pieces may have found the same copy
                if (count := len(found[0])) > most:
                    raise TooManyCopies(f"more than {most:,} images of the caps would have to be checked")
    return np.unique(np.concatenate(found))


def _wholly_outside(centers: Floats, radii: Floats, outside: Constellation) -> np.ndarray:
    """For each cap given by `centers` and angular `radii`, tell whether one of the caps in `outside` contains it."""
    is_outside = np.zeros(len(centers), dtype=bool)
    for angle in np.unique(outside.angles):
        products = outside.centers[outside.angles == angle] @ centers.T
        is_outside |= products.max(axis=0) > np.cos(np.maximum(angle - radii, 0)) + _COSINE_ROOM
    return is_outside


def numbers_nearest(matrices: Floats, caps: Constellation, point: Floats) -> Ints:
    """Among all symmetric copies of all the caps, find the one that is nearest to the unit vector `point`.

    Distance is measured to the rim, and is negative inside the cap. Any copies that nearly tie are returned too. With n
    caps, the copy made by applying matrices[k] to cap r is returned as the number k·n + r.
    """
    best = np.concatenate([np.empty(0), *(block.max(axis=1) for _, block in heights(matrices, caps.centers, point))])
    # The depth is at most this, however the arccosine rounds.
    depth = (np.arccos((best - _COSINE_ROOM).clip(-1, 1)) - caps.angles).min(initial=np.pi)
    return numbers_near(matrices, caps, [point_piece(point)], float(depth), len(caps) * len(matrices))


def point_piece(point: Floats) -> Piece:
    """Wrap a single point in a `Piece`, for use with functions that expect a convex part of the sphere."""
    return Piece.of_hemispheres(np.empty((0, len(point))), point.copy(), 0.0)
