"""Exact low-dimensional sections of a high sphere and of its image, for drawing."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, Ints
from sphcov_gui.engine.recursion.inversion import InvertedCaps, directions


@dataclass(frozen=True, eq=False)
class Section:
    """A cross-section of a higher-dimensional sphere and its caps, on the 2-sphere {center + radius · u @ axes}."""

    center: Floats
    axes: Floats
    radius: float
    caps: Constellation
    rows: Ints
    """The indices of the original caps that meet the section."""

    def lift(self, points: Floats) -> Floats:
        """Map (..., 3) unit vectors of this cross-section, a 2-sphere, to the (..., d) points of the full sphere."""
        return self.center + self.radius * points @ self.axes

    def drop(self, points: Floats) -> Floats:
        """Project (..., d) points orthogonally on the 3-space of this cross-section, in which it is the unit sphere."""
        return points @ self.axes.T / self.radius

    def nearest(self, points: Floats) -> Floats:
        """Return the points of this cross-section, a 2-sphere, nearest to (..., d) points, as (..., 3) unit vectors."""
        within = points @ self.axes.T
        return within / np.maximum(np.linalg.norm(within, axis=-1, keepdims=True), 1e-300)


def section_of(caps: Constellation, axes: Floats, center: Floats | None = None) -> Section:
    """Intersect the sphere and its caps with the 3-space through `center` along three orthonormal `axes`.

    `center` must be orthogonal to the axes, and is the origin by default.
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
    """Intersect the balls `images`, which are inverted caps, with the 3-space {origin + y @ axes}.

    Returns (n, 3) centres, and radii that are 0 for a miss.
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
    """Return the (n, d) points of the rims that are nearest to `point`, each moved `inward` radians into its cap."""
    aside = point - (caps.centers @ point)[:, None] * caps.centers
    for row in np.flatnonzero(np.linalg.norm(aside, axis=1) < 1e-12):
        aside[row] = orthonormal([caps.centers[row]], caps.dimension, 2)[1]
    angles = (caps.angles - inward)[:, None]
    return np.cos(angles) * caps.centers + np.sin(angles) * aside / np.linalg.norm(aside, axis=1, keepdims=True)


def on_the_way(points: Floats, pole: Floats, progress: float, farthest: float) -> Floats:
    """Animate an inversion about `pole`: move points along their rays from distance r at `progress` 0 to 1/r at 1.

    Points near the pole would fly off to infinity, so they stop at the distance `farthest`, or at 2 if that is more.
    """
    offsets = points - pole
    distances = np.maximum(np.linalg.norm(offsets, axis=-1, keepdims=True), 1e-12)
    return pole + offsets / distances * np.minimum(distances ** (1 - 2 * progress), max(farthest, 2))
