"""Seeded random number generators, with an independent stream for each purpose.

Two purposes that shared a stream would draw the same points. For example, a search for holes among random caps would
then sample exactly the caps' own centres, and find no hole.
"""

from __future__ import annotations

import numpy as np

from sphcov_gui.engine.constellation import Floats, angle_between, unit_centers
from sphcov_gui.engine.region import Region
from sphcov_gui.engine.support.cap_area import cap_shares


def stream(use: str, seed: int = 0) -> np.random.Generator:
    """Return a seeded random number generator for one purpose, which `use` names, such as "monte-carlo".

    It is independent of the generators for other purposes, and of `numpy.random.default_rng(seed)`. Raises a ValueError
    if the seed is negative.
    """
    _check_seed(seed)
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=tuple(use.encode())))


def centers_stream(seed: int) -> np.random.Generator:
    """Return `numpy.random.default_rng(seed)`, the random number generator for placing and moving cap centres.

    Do not use it to sample the sphere for holes: with the same seed, the samples would be exactly the caps' centres.
    """
    _check_seed(seed)
    return np.random.default_rng(seed)


def random_points(rng: np.random.Generator, count: int, d: int) -> Floats:
    """Return `count` independent points that are uniformly distributed on the unit sphere of R^d."""
    return unit_centers(rng.normal(size=(count, d)))


def random_points_in(region: Region | None, rng: np.random.Generator, draws: int, d: int) -> Floats:
    """Return up to `draws` uniformly random points in a region of the sphere in R^d, by rejection sampling.

    A region of None means the whole sphere. The points are drawn from caps that enclose the region's convex pieces, so
    a small region gets about as many points as a large one.
    """
    if region is None:
        return random_points(rng, draws, d)
    from scipy.special import betaincinv

    half = (d - 1) / 2  # on the sphere, sin²(angle / 2) from any point has the beta distribution of (half, half)
    shares = cap_shares(d, [piece.reach for piece in region.convex])
    odds = shares + np.finfo(float).tiny
    kept = []
    for index, count in enumerate(rng.multinomial(draws, odds / odds.sum())):
        piece = region.convex[index]
        angles = 2 * np.arcsin(np.sqrt(betaincinv(half, half, shares[index] * rng.random((count, 1)))))
        headings = rng.normal(size=(count, d))
        headings = unit_centers(headings - np.outer(headings @ piece.middle, piece.middle))
        points = np.cos(angles) * piece.middle + np.sin(angles) * headings
        points = points[piece.contains(points)]
        for earlier in region.convex[:index]:  # where pieces overlap, only the first counts
            if len(points) and angle_between(earlier.middle, piece.middle) <= earlier.reach + piece.reach:
                points = points[~earlier.contains(points)]
        kept.append(points)
    return np.concatenate(kept)


def _check_seed(seed: int) -> None:
    if not isinstance(seed, (int, np.integer)) or seed < 0:
        raise ValueError(f"the seed must be a whole number, 0 or more, not {seed}")
