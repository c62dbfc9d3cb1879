"""Finds the pairs of caps whose centres are neighbours in the Gabriel graph, for drawing rods between them."""

from __future__ import annotations

import numpy as np

from sphcov_gui.engine.constellation import Floats, Ints

_MOST_TRIED = 24  # nearest centres that are tested; in a good covering of S³ each has about 14 neighbours
_RIGHT_ANGLE = 1e-6  # cosines below this count as 0, so that the diagonal of a square is never joined
_SAME, _OPPOSITE = 1e-24, 4 - 1e-6  # squared chords


def neighbour_pairs(centers: Floats) -> Ints:
    """Return the edges of the Gabriel graph of (n, d) unit vectors, as (m, 2) indices with the lower first.

    Two points are joined if the ball that has them as a diameter contains no other point. Unlike the Delaunay graph,
    this is unambiguous for highly symmetric points. Time and memory grow as n², so pass a few hundred points at most.
    """
    count = len(centers)
    if count < 2:
        return np.empty((0, 2), dtype=np.intp)
    offsets = centers - centers[0]  # this keeps the distances in a tight cluster accurate
    lengths = np.sum(offsets**2, axis=1)
    squares = lengths[:, None] + lengths - 2 * offsets @ offsets.T
    nearest = np.argsort(squares, axis=1, kind="stable")[:, : _MOST_TRIED + 1]
    spokes = centers[nearest] - centers[:, None]
    products = spokes @ spokes.transpose(0, 2, 1)
    reach = np.einsum("nkk->nk", products)
    # On the 24-cell and the 600-cell, this test gives exactly their edges.
    # From a third centre k, the pair (i, j) is seen under a right angle or more if <k - i, k - j> <= 0.
    between = reach[:, None, :] - products <= _RIGHT_ANGLE * reach[:, :, None]
    distinct = (reach[:, None, :] > _SAME) & (reach[:, None, :] < (1 - _RIGHT_ANGLE) * reach[:, :, None])
    joined = ~np.any(between & distinct, axis=2) & (reach > _SAME) & (reach < _OPPOSITE)
    own, place = np.nonzero(joined)
    pairs = np.sort(np.column_stack([own, nearest[own, place]]), axis=1)
    return np.column_stack(np.divmod(np.unique(pairs @ [count, 1]), count))
