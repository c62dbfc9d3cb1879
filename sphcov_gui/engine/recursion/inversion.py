"""Inversion about a point of the sphere (the pole), which acts on the sphere as a stereographic projection.

It maps the sphere to a hyperplane, and each cap to a ball or the exterior of a ball. See Definition 1 and Lemma 6 of
Petković, Pokrajac and Latecki. They fix the pole at (1, 0, ..., 0). Here it is any unit vector, and a `Chart` supplies
coordinates on the hyperplane.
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
    """Invert (..., d) points about the centre `pole`: a point at distance r from it moves to distance 1/r.

    The pole itself gives NaN. This is equation 10 of Petković, Pokrajac and Latecki.
    """
    pole = np.asarray(pole, dtype=float)
    offsets = np.asarray(points, dtype=float) - pole
    with np.errstate(divide="ignore", invalid="ignore"):
        return pole + offsets / np.sum(offsets**2, axis=-1, keepdims=True)


@dataclass(frozen=True, eq=False)
class Chart:
    """A stereographic projection of the unit sphere from the point `pole`, with coordinates for its image.

    The projection is inversion about the pole, which maps the sphere to the hyperplane <y, pole> = 1/2. The origin of
    the coordinates is pole/2.
    """

    pole: Floats
    """The point of the sphere that a stereographic projection sends to infinity, as a (d,) unit vector."""
    axes: Floats = field(init=False)
    """The (d-1, d) orthonormal axes of the hyperplane onto which the sphere is projected stereographically.

    They are oriented so that the projection is not a mirror image of the sphere as seen from outside. That is,
    det[axes; -p] = +1, where p is the centre of projection.
    """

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
        """Project (..., d) points of the sphere stereographically, to (..., d-1) coordinates.

        The centre of projection gives NaN.
        """
        with np.errstate(invalid="ignore"):
            return (invert(points, self.pole) - self.pole) @ self.axes.T

    def to_sphere(self, points: ArrayLike) -> Floats:
        """Undo the stereographic projection: map (..., d-1) chart coordinates back to (..., d) points of the sphere."""
        return invert(self.embed(points), self.pole)

    def embed(self, points: ArrayLike) -> Floats:
        """Convert (..., d-1) coordinates on the hyperplane of the stereographic projection to positions in R^d.

        The points stay on the hyperplane. They are not projected back onto the sphere.
        """
        return self.pole / 2 + np.asarray(points, dtype=float) @ self.axes


@dataclass(frozen=True, eq=False)
class InvertedCaps:
    """The images of caps under inversion about a point of the sphere, which is a stereographic projection.

    Each image is a ball, or the exterior of a ball. Row i of each array belongs to cap i.
    """

    centers: Floats
    """The (n, d-1) centres of the balls to which stereographic projection maps n caps in R^d.

    If a cap maps to the exterior of a ball, this is the centre of that ball.
    """
    radii: Floats
    """The radii of the balls to which stereographic projection maps the caps, one for each cap.

    A cap whose rim passes through the centre of projection maps to a half-space, which a huge ball approximates.
    """
    is_exterior: NDArray[np.bool_]
    """For each cap, whether stereographic projection maps it to the exterior of a ball, rather than to a ball.

    That happens when the cap contains the centre of projection.
    """
    quadrics: Floats
    """The inequality that describes each cap's image under stereographic projection, as an (n, d+1) array.

    A row is [A, *B, C]. A point y is in the cap's image exactly when A|y|² + B·y + C >= 0. This is equation 13 of
    Petković, Pokrajac and Latecki.
    """

    def __len__(self) -> int:
        return len(self.radii)


def images_of(caps: Constellation, chart: Chart) -> InvertedCaps:
    """Map the caps to balls, or exteriors of balls, by the stereographic projection that `chart` defines.

    The formulas are those in Lemma 6 of Petković, Pokrajac and Latecki. Sums and differences of cosines are computed as
    products, which stays accurate for tiny caps.
    """
    angles = caps.angles
    # A cap with centre t and cosine theta has t₁ = <t, pole>, and these are its other coordinates t₂ ... t_d. Its ball
    # has the centre (t₂ ... t_d)/(2(theta - t₁)), and the radius √(1 - theta²)/(2|theta - t₁|).
    across = caps.centers @ chart.axes.T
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
    centers = directions(across, lengths) * (np.sin(to_pole) / denominators)[:, None]  # the paper's beta
    return InvertedCaps(centers, sines / np.abs(denominators), is_exterior, quadrics)  # the paper's R_i


def directions(vectors: Floats, lengths: Floats) -> Floats:
    """Return unit vectors: each row of `vectors` divided by its item of `lengths`.

    A zero row has no direction, and becomes (1, 0, ..., 0).
    """
    zero = lengths == 0
    units = vectors / (lengths + zero)[:, None]
    units[zero, 0] = 1
    return units


def _cosine_difference(a: Floats, b: Floats) -> Floats:
    """Return cos a - cos b, computed as a product to avoid cancellation."""
    return 2 * np.sin((b + a) / 2) * np.sin((b - a) / 2)


@cache
def _reference_frame(dimension: int) -> tuple[Floats, Floats]:
    """Return a fixed set of orthonormal axes tangent to the sphere, and the point at which they are tangent.

    Axes at any other point are obtained from these by parallel transport, which fails at the antipode. So the point is
    in a generic position, whose antipode is unlikely to be needed.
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
