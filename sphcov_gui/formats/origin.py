"""Reading files whose points lie on a sphere that is not centred on the origin of their coordinates."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.formats import limits
from sphcov_gui.formats.messages import quoted
from sphcov_gui.formats.notes import Routine
from sphcov_gui.formats.reading import ReadError
from sphcov_gui.formats.state import Answer, ReadState, zero_or_nan

FIT = "fit"

_MOST_COORDINATES = 64  # in higher dimensions, fitting a sphere takes longer than reading the file
_SPARE_POINTS = 2  # beyond the d + 1 through which a sphere always passes
# The least ratio of a point cloud's thickness to its width. Many spheres fit a thinner cloud about equally well.
_THIN = 0.1
_CENTRED = 0.02  # a sphere is centred if its offset is less than this fraction of its radius
# The typical relative scatter about a sphere of computed points, of a built array and of electrodes on a head.
_EXACT, _CLOSE, _ROUGH = 1e-3, 0.04, 0.12


class FittedSphere(NamedTuple):
    """The least-squares sphere of a set of points."""

    center: Floats
    radius: float
    scatter: float
    """How badly a sphere fits some points: the standard deviation of their distances from its centre.

    It is given as a fraction of the sphere's radius.
    """


def parse_origin(text: str) -> Floats | None:
    """Parse the value of `--origin`, the sphere's centre in a file's coordinates, such as "0,0,1.2".

    Returns None for "fit", which asks for the centre to be fitted to the points. Other text raises a ReadError.
    """
    if text.strip().lower() == FIT:
        return None
    try:
        numbers = [float(word) for word in text.replace("−", "-").replace(",", " ").split()]
    except ValueError:
        numbers = []
    if len(numbers) < 2 or not all(map(math.isfinite, numbers)):
        raise ReadError(f"the origin must be {FIT}, or a point such as 0,0,1.2, not {quoted(text)}")
    return np.array(numbers)


def from_origin(state: ReadState, vectors: Floats) -> Floats:
    """Subtract the sphere's centre from the points in a file, if the user gave a centre with `--origin`.

    Without that option the points are returned unchanged. But if they clearly lie on a sphere that is not centred on
    (0, …, 0), the function raises an exception that asks the user which centre to use.
    """
    given = state.user_options.origin
    if state.terms.pair or state.terms.kind in ("rotations", "gradients"):
        if given:
            state.note("The file gives directions, not positions, so the origin given was not used.")
        return vectors
    if not given:
        _ask_if_off_centre(state, vectors)
        return vectors
    center = parse_origin(given)
    if center is None:
        sphere = _fit(_points(vectors))
        if sphere is None:
            raise ReadError("no sphere can be fitted to so few points; give the origin's coordinates")
        center = sphere.center
        state.note(f"Directions were taken from the centre of the best sphere, {_described(sphere)}.")
    elif len(center) != vectors.shape[1]:
        raise ReadError(f"the origin has {len(center)} coordinates, but the centres have {vectors.shape[1]}")
    elif center.any():
        state.note(Routine(f"Directions were taken from {_point(center)}."))
    moved = vectors - center
    # A row of zeros marks a missing point, unless the sphere passes through (0, …, 0).
    zeros, distances = zero_or_nan(vectors), np.linalg.norm(_points(vectors) - center, axis=1)
    if len(distances) and not distances.min() * (1 - _CLOSE) <= np.linalg.norm(center) <= distances.max() * (
        1 + _CLOSE
    ):
        moved[zeros] = vectors[zeros]
    return moved


def off_centre(vectors: Floats) -> FittedSphere | None:
    """If the points clearly lie on a sphere that is not centred on the origin, return that sphere, or else None."""
    found = _other_sphere(vectors)
    return found[0] if found and found[1] else None


def _ask_if_off_centre(state: ReadState, vectors: Floats) -> None:
    if not (found := _other_sphere(vectors)):
        return
    sphere, plainly = found
    if not plainly:
        state.note(
            f"The points lie roughly on a sphere about {_described(sphere)}. Directions were taken from the origin all "
            f"the same; --origin {FIT} takes them from there."
        )
        return
    answers: list[Answer] = [
        ("From the centre of that sphere", {"origin": FIT}),
        ("From the origin all the same", {"origin": ",".join("0" * len(sphere.center))}),
    ]
    raise state.doubt(f"The points lie on a sphere about {_described(sphere)}. Where are they seen from?", answers)


def _other_sphere(vectors: Floats) -> tuple[FittedSphere, bool] | None:
    """Fit a sphere to the points, and return it if it fits them better than a sphere about the origin does.

    The second result says whether the fit is convincing, or only rough. Returns None if there is no such sphere.
    """
    dimension = vectors.shape[1]
    points = _points(limits.sample(vectors))
    if dimension > _MOST_COORDINATES or len(points) < dimension + 1 + _SPARE_POINTS:
        return None
    lengths = np.linalg.norm(points, axis=1)
    if not np.ptp(lengths) > _EXACT**2 * lengths.max():  # equal lengths are the usual case, and need no fit
        return None
    points = np.unique(points, axis=0)
    spare = len(points) - dimension - 1
    if spare < _SPARE_POINTS or (sphere := _fit(points)) is None:
        return None
    widths = np.linalg.svd(points - points.mean(axis=0), compute_uv=False)
    offset = np.linalg.norm(sphere.center) / sphere.radius
    if widths[-1] < _THIN * widths[0] or offset < _CENTRED:
        return None
    better = lengths.std() / sphere.radius / max(sphere.scatter, _EXACT**2)
    many = spare >= 4 * dimension  # fewer may come near a sphere by chance
    if better > 3 and sphere.scatter < (_CLOSE if many else _CLOSE / 5 if spare > dimension else _EXACT):
        return sphere, True
    # In more dimensions, any cloud of points lies roughly on a sphere about its mean.
    if dimension <= 3 and better > 1.5 and many and sphere.scatter < _ROUGH and offset > _ROUGH:
        return sphere, bool(offset > 1)
    return None


def _points(vectors: Floats) -> Floats:
    return vectors[~zero_or_nan(vectors) & np.isfinite(vectors).all(axis=1)]


def _fit(points: Floats) -> FittedSphere | None:
    """Fit a sphere to the points by linear least squares, or return None if there are too few points.

    If the points lie on a circle, the result is the smallest sphere through that circle.
    """
    if len(points) < 3:
        return None
    mean = points.mean(axis=0)
    scale = float(np.abs(points - mean).max())
    if not 0 < scale < math.inf:
        return None
    local = (points - mean) / scale
    squares = (local**2).sum(axis=1)
    # Fit |p|² = 2⟨p, c⟩ + k, for points p and centre c.
    center, _, rank, _ = np.linalg.lstsq(2 * local, squares - squares.mean(), rcond=_EXACT)
    distances = np.linalg.norm(local - center, axis=1)
    radius = float(distances.mean())
    scatter = math.sqrt(((distances - radius) ** 2).sum() / max(len(points) - rank - 1, 1)) / radius
    return FittedSphere(mean + scale * center, scale * radius, scatter)


def _described(sphere: FittedSphere) -> str:
    digits = 3 - math.floor(math.log10(sphere.radius))
    within = f" ± {sphere.scatter:.1%}" if sphere.scatter >= _EXACT else ""
    return f"{_point(sphere.center.round(min(digits, 300)))}, of radius {sphere.radius:.4g}{within}"


def _point(center: Floats) -> str:
    return "(" + ", ".join(f"{coordinate + 0.0:.10g}" for coordinate in center) + ")"
