"""Selects the images of caps under a group that come near a place, without ever building all of them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, Ints
from sphcov_gui.engine.limits import MAX_CAPS, OutOfReach
from sphcov_gui.engine.region import Piece

_TABLE_SIZE = 1 << 19  # products of a centre and an image of a point that are held at once
_COSINE_ROOM = 1e-12  # far above the rounding of a cosine, so that a selection errs towards keeping an image


class TooManyCopies(OutOfReach):
    """The error raised when the caps have more symmetric copies (images) than the caller has room for."""


@dataclass(frozen=True, eq=False)
class SymmetricCopies:
    """Some images of a constellation's caps under a symmetry, ordered by element and then by row.

    Attributes
    ----------
    caps : Constellation
        The images themselves.
    rows : (m,) ndarray of int
        For each image, the index of the cap that it is an image of.
    elements : (m,) ndarray of int
        For each image, the index in `Symmetry.matrices` of the matrix that made it.
    """

    caps: Constellation
    rows: Ints
    elements: Ints

    def __len__(self) -> int:
        return len(self.rows)


def numbered_images(matrices: Floats, caps: Constellation, numbers: Ints) -> SymmetricCopies:
    """Return the symmetric copies of the caps that have these `numbers`, sorted and without repeats.

    With n caps, number k·n + r stands for matrices[k] applied to cap r.
    """
    elements, rows = np.divmod(np.unique(numbers), max(len(caps), 1))
    centers = np.empty((len(rows), caps.dimension))
    used, starts = np.unique(elements, return_index=True)
    for element, start, end in zip(used, starts, [*starts[1:], len(rows)], strict=False):
        centers[start:end] = caps.centers[rows[start:end]] @ matrices[element].T
    return SymmetricCopies(Constellation.from_radians(centers, caps.angles[rows]), rows, elements)


def heights(matrices: Floats, centers: Floats, point: Floats) -> Iterator[tuple[int, Floats]]:
    """Yield the dot products of `point` with the copies of the `centers` under all the `matrices`, a block at a time.

    Each item is the index of the block's first centre, and an array with a row for each centre and a column for each
    matrix.
    """
    pulled_back = point @ matrices
    step = max(_TABLE_SIZE // len(matrices), 1)
    for first in range(0, len(centers), step):
        yield first, centers[first : first + step] @ pulled_back.T


def numbers_near(
    matrices: Floats, caps: Constellation, pieces: Sequence[Piece], growth: float, most: int = MAX_CAPS
) -> Ints:
    """Find the symmetric copies of the caps that may come within `growth` radians of a region's convex `pieces`.

    Returns their numbers: with n caps, k·n + r is matrix k applied to cap r. Raises TooManyImages past `most`.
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
                found = [np.unique(np.concatenate(found))]  # pieces share images
                if (count := len(found[0])) > most:
                    raise TooManyCopies(f"more than {most:,} images of the caps would have to be checked")
    return np.unique(np.concatenate(found))


def _wholly_outside(centers: Floats, radii: Floats, outside: Constellation) -> np.ndarray:
    """Return a mask of the caps, given by centres and radii, that lie wholly inside one of the caps `outside`."""
    is_outside = np.zeros(len(centers), dtype=bool)
    for angle in np.unique(outside.angles):
        products = outside.centers[outside.angles == angle] @ centers.T
        is_outside |= products.max(axis=0) > np.cos(np.maximum(angle - radii, 0)) + _COSINE_ROOM
    return is_outside


def numbers_nearest(matrices: Floats, caps: Constellation, point: Floats) -> Ints:
    """Find a few symmetric copies of the caps, including all those whose rims are nearest to the unit vector `point`.

    Returns their numbers: with n caps, k·n + r is matrices[k] applied to cap r.
    """
    best = np.concatenate([np.empty(0), *(block.max(axis=1) for _, block in heights(matrices, caps.centers, point))])
    # The depth is at most this, however the arccosine rounds.
    depth = (np.arccos((best - _COSINE_ROOM).clip(-1, 1)) - caps.angles).min(initial=np.pi)
    return numbers_near(matrices, caps, [point_piece(point)], float(depth), len(caps) * len(matrices))


def point_piece(point: Floats) -> Piece:
    """Return a convex piece that stands for a single point, to find the caps near it with `numbers_near`."""
    return Piece.of_hemispheres(np.empty((0, len(point))), point.copy(), 0.0)
