"""Inversion about a pole, which maps the sphere to a hyperplane and each cap to a ball or the exterior of a ball.

See the paper's Definition 1 and Lemma 6. The paper fixes the pole at (1, 0, ..., 0). Here it is any unit vector, and
a `Chart` supplies the other axes.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sphcov_gui.engine.constellation import Constellation, Floats

# A ball of radius about 1/_FLAT stands in for a half-space. Its curvature and its rounding error are both about _FLAT.
_FLAT = 1e-8
_ROUNDING = 1e-15


def invert(points: ArrayLike, pole: ArrayLike) -> Floats:
    """Invert (..., d) points in the unit sphere about `pole` (the paper's eq. 10). The pole itself gives NaN."""
    pole = np.asarray(pole, dtype=float)
    offsets = np.asarray(points, dtype=float) - pole
    with np.errstate(divide="ignore", invalid="ignore"):
        return pole + offsets / np.sum(offsets**2, axis=-1, keepdims=True)


@dataclass(frozen=True, eq=False)
class Chart:
    """Coordinates on the hyperplane <y, pole> = 1/2, to which inversion maps the sphere. The origin is pole/2."""

    pole: Floats
    """The centre of the inversion, a (d,) unit vector."""
    axes: Floats = field(init=False)
    """The (d-1, d) orthonormal axes. With det[axes; -pole] = +1, the image looks like the sphere seen from -pole."""

    def __post_init__(self) -> None:
        pole = np.array(self.pole, dtype=float)
        length = np.linalg.norm(pole)
        if pole.ndim != 1 or len(pole) < 2 or not 0 < length < np.inf:
            raise ValueError(f"the pole must be a finite vector, not zero, of 2 or more coordinates: {pole.tolist()}")
        pole /= length
        axes = _transport(*_reference_frame(len(pole)), pole)
        pole.flags.writeable = axes.flags.writeable = False
        object.__setattr__(self, "pole", pole)
        object.__setattr__(self, "axes", axes)

    def to_image(self, points: ArrayLike) -> Floats:
        """Project (..., d) points of the sphere stereographically, to (..., d-1) coordinates. The pole gives NaN."""
        with np.errstate(invalid="ignore"):
            return (invert(points, self.pole) - self.pole) @ self.axes.T

    def to_sphere(self, points: ArrayLike) -> Floats:
        """Undo the stereographic projection: map (..., d-1) chart coordinates back to (..., d) points of the sphere."""
        return invert(self.embed(points), self.pole)

    def embed(self, points: ArrayLike) -> Floats:
        """Convert (..., d-1) coordinates on the hyperplane of the stereographic projection to positions in R^d."""
        return self.pole / 2 + np.asarray(points, dtype=float) @ self.axes


@dataclass(frozen=True, eq=False)
class InvertedCaps:
    """The images of caps under inversion (the paper's R_i), each a ball or its exterior. Row i belongs to cap i."""

    centers: Floats
    """The (n, d-1) centres of the balls, which the paper calls beta."""
    radii: Floats
    """The (n,) radii of the balls. A rim through the pole maps to a plane, for which a huge ball stands in."""
    is_exterior: NDArray[np.bool_]
    """For each cap, whether it contains the pole, so that its image is the exterior of the ball."""
    quadrics: Floats
    """An (n, d+1) array of rows [A, B.., C], such that A|y|² + B·y + C >= 0 exactly on the image (eq. 13)."""

    def __len__(self) -> int:
        return len(self.radii)


def images_of(caps: Constellation, chart: Chart) -> InvertedCaps:
    """Return the images of the caps under inversion about the chart's pole.

    By the paper's Lemma 6, beta = t/(2(theta - t₁)) and r = √(1 - theta²)/(2|theta - t₁|), where t₁ = <t, pole>.
    Sums and differences of cosines are computed as products, which is accurate for tiny caps.
    """
    angles = caps.angles
    across = caps.centers @ chart.axes.T  # the paper's t₂ ... t_d
    lengths = np.linalg.norm(across, axis=1)
    to_pole = np.arctan2(lengths, caps.centers @ chart.pole)  # t₁ is its cosine
    quadrics = np.column_stack(
        [
            -_cosine_difference(angles, to_pole),
            across,
            -np.cos((to_pole + angles) / 2) * np.cos((to_pole - angles) / 2) / 2,
        ]
    )

    # The image is an exterior when t₁ > theta. The paper's eq. 14 has this the wrong way round.
    is_exterior = ((to_pole <= angles) & (angles > _ROUNDING)) | (angles >= np.pi - _ROUNDING)
    sines = np.sin(np.minimum(angles, np.pi - angles))
    least = _FLAT * sines + _ROUNDING
    to_pole = np.where(is_exterior, np.minimum(to_pole, angles - least), np.maximum(to_pole, angles + least))
    denominators = 2 * _cosine_difference(angles, to_pole)
    centers = directions(across, lengths) * (np.sin(to_pole) / denominators)[:, None]
    return InvertedCaps(centers, sines / np.abs(denominators), is_exterior, quadrics)


def directions(vectors: Floats, lengths: Floats) -> Floats:
    """Divide each row by its length. A zero row, for which any direction will do, becomes the first axis."""
    zero = lengths == 0
    units = vectors / (lengths + zero)[:, None]
    units[zero, 0] = 1
    return units


def _cosine_difference(a: Floats, b: Floats) -> Floats:
    """Return cos a - cos b, computed as a product to avoid cancellation."""
    return 2 * np.sin((b + a) / 2) * np.sin((b - a) / 2)


@cache
def _reference_frame(dimension: int) -> tuple[Floats, Floats]:
    """Return fixed tangent axes and their point of the sphere, from which each stereographic chart gets its axes.

    They are parallel-transported to the chart's pole. That is singular at the antipode of the fixed point, which is
    therefore tilted away from every direction that a symmetric constellation singles out.
    """
    identity = np.eye(dimension)
    north, axes = identity[-1], identity[:-1].copy()
    axes[-1] *= -1
    home = north + 0.5 * np.sin(np.arange(1, dimension + 1) * 2.4) / np.sqrt(dimension)
    home /= np.linalg.norm(home)
    return _transport(axes, north, home), home


def _transport(axes: Floats, start: Floats, end: Floats) -> Floats:
    """Parallel-transport axes that are tangent at `start` along the great circle to `end`, by a reflection."""
    normal = start + end
    if normal @ normal > 1e-2:
        return _mirror(axes, normal)
    # Near the antipode the normal is inaccurate, so the axes land slightly off. A second, tiny transport corrects it.
    normal = normal if normal @ normal > 1e-20 else axes[0]
    landed = -_mirror(start, normal)
    return _mirror(_mirror(axes, normal), landed + end)


def _mirror(vectors: Floats, normal: Floats) -> Floats:
    return vectors - np.multiply.outer(vectors @ normal, 2 * normal / (normal @ normal))
