"""Computes exact low-dimensional slices through a high-dimensional sphere and its caps, for drawing.

It also slices the balls that the caps become under stereographic projection, and has a few other helpers for drawing.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, Ints
from sphcov_gui.engine.recursion.inversion import InvertedCaps, directions


@dataclass(frozen=True, eq=False)
class Section:
    """A 2-sphere that is a slice of a higher-dimensional sphere, together with the slices of the caps.

    A unit 3-vector u on the slice is the point center + radius * u @ axes of the full sphere.
    """

    center: Floats
    axes: Floats
    radius: float
    caps: Constellation
    rows: Ints
    """The indices of the caps that meet this slice of a high-dimensional sphere."""

    def lift(self, points: Floats) -> Floats:
        """Convert (..., 3) unit vectors on this slice, a 2-sphere, to the (..., d) coordinates of the full sphere."""
        return self.center + self.radius * points @ self.axes

    def drop(self, points: Floats) -> Floats:
        """Project (..., d) points orthogonally onto the 3-space that contains this slice of the sphere.

        The (..., 3) results are in the slice's own coordinates, where the slice is the unit 2-sphere.
        """
        return points @ self.axes.T / self.radius

    def nearest(self, points: Floats) -> Floats:
        """Return the point of this 2-sphere that is nearest to each of the (..., d) `points`.

        The 2-sphere is a cross-section of the unit sphere in R^d. The results are (..., 3) unit vectors in the
        2-sphere's own coordinates.
        """
        within = points @ self.axes.T
        return within / np.maximum(np.linalg.norm(within, axis=-1, keepdims=True), 1e-300)


def section_of(caps: Constellation, axes: Floats, center: Floats | None = None) -> Section:
    """Slice a high-dimensional sphere and its caps with a 3-space, which gives caps on an ordinary sphere.

    The 3-space passes through `center`, and is spanned by the three orthonormal rows of `axes`. `center` must be
    orthogonal to the axes, and is the origin by default.
    """
    center = np.zeros(caps.dimension) if center is None else center
    radius = float(np.sqrt(1 - center @ center))
    within = caps.centers @ axes.T
    lengths = np.linalg.norm(within, axis=1)
    centers = directions(within, lengths)
    # Get 1 - cos of each cut cap's angle from chords to the section's nearest point, which is accurate for tiny caps.
    nearest = center + radius * centers @ axes
    spare = (2 * np.sin(caps.angles / 2)) ** 2 - np.sum((nearest - caps.centers) ** 2, axis=1)
    rows = np.flatnonzero(spare >= -1e-30)
    sines = np.clip(spare[rows] / np.maximum(4 * radius * lengths[rows], 1e-300), 0, 1)
    return Section(center, axes, radius, Constellation(centers[rows], 2 * np.arcsin(np.sqrt(sines))), rows)


def slice_of(images: InvertedCaps, origin: Floats, axes: Floats) -> tuple[Floats, Floats]:
    """Slice n high-dimensional balls, `images`, with the 3-space {origin + y @ axes}.

    Returns the slices' (n, 3) centres and their radii. A ball that misses the 3-space gets the radius 0.
    """
    offsets = images.centers - origin
    centers = offsets @ axes.T
    return centers, np.sqrt(np.maximum(images.radii**2 - np.sum((offsets - centers @ axes) ** 2, axis=1), 0))


def orthonormal(vectors: Iterable[Floats], dimension: int, count: int) -> Floats:
    """Return `count` orthonormal rows, by Gram–Schmidt on `vectors` and then, if needed, on the coordinate axes."""
    axes = np.empty((0, dimension))
    for vector in chain(vectors, np.eye(dimension)):
        rest = vector - (axes @ vector) @ axes
        if np.linalg.norm(rest) > 1e-9 * np.linalg.norm(vector):
            rest -= (axes @ rest) @ axes
            axes = np.vstack([axes, rest / np.linalg.norm(rest)])
            if len(axes) == count:
                break
    return axes


def nearest_on_rims(caps: Constellation, point: Floats, inward: float = 0.0) -> Floats:
    """Return the point of each cap's rim that is nearest to `point`, then moved `inward` radians into that cap."""
    aside = point - (caps.centers @ point)[:, None] * caps.centers
    for row in np.flatnonzero(np.linalg.norm(aside, axis=1) < 1e-12):
        aside[row] = orthonormal([caps.centers[row]], caps.dimension, 2)[1]
    angles = (caps.angles - inward)[:, None]
    return np.cos(angles) * caps.centers + np.sin(angles) * aside / np.linalg.norm(aside, axis=1, keepdims=True)


def on_the_way(points: Floats, pole: Floats, progress: float, farthest: float) -> Floats:
    """Return the positions of `points` partway through an animation that inverts them in a unit sphere.

    The sphere is centred on `pole`. Each point slides along its ray from there, from its distance r when `progress` is
    0, to 1/r when `progress` is 1. Distances are limited to max(farthest, 2), so that no point flies off to infinity.
    """
    offsets = points - pole
    distances = np.maximum(np.linalg.norm(offsets, axis=-1, keepdims=True), 1e-12)
    return pole + offsets / distances * np.minimum(distances ** (1 - 2 * progress), max(farthest, 2))
