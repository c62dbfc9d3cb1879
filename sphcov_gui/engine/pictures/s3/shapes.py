"""Meshes the caps of S³ for drawing, under a projection that can morph from azimuthal to stereographic.

Let θ be the angle between a point of S³ and the point drawn at the origin. The azimuthal projection draws it at the
radius sin(θ/2), so all of S³ fits in a ball. Stereographic projection draws it on the same ray, at tan(θ/2). The radius
sin(θ/2) / cos(θ/2)^t goes from the first to the second as t goes from 0 to 1.
"""

from __future__ import annotations

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats
from sphcov_gui.engine.pictures.s3.ball import BallMap

_LEAST_COSINE = 1e-3  # a lower bound on cos(θ/2), which keeps the surface of the ball at a finite distance
_SAMPLES = 97  # samples along a meridian, from which its vertices are chosen


def opened(places: Floats, opening: float) -> Floats:
    """Morph an azimuthal projection of S³ towards stereographic projection, by moving the drawn points outwards.

    `places` (..., 3) holds points in the azimuthal projection, which fills the unit ball. `opening` runs from 0, for no
    change, to 1, for fully stereographic.
    """
    return places / _cosines_squared(places) ** (opening / 2) if opening else places


def _cosines_squared(places: Floats) -> Floats:
    return np.maximum(1 - np.einsum("...k,...k->...", places, places), _LEAST_COSINE**2)[..., None]


def rim_grids(ball: BallMap, caps: Constellation, opening: float, rows: int, columns: int) -> tuple[Floats, Floats]:
    """Mesh the rims of n caps of S³ as surfaces in 3-space. `ball` is a projection of S³ into a 3D ball.

    Returns an (n, rows, columns, 3) grid of points, and their outward normals. As `opening` goes from 0 to 1, the
    projection morphs into stereographic projection.
    """
    # Each rim appears as a surface of revolution about the ray to its centre, so we compute one meridian and rotate it.
    along = caps.centers @ ball.axes.T
    sines, cosines = np.linalg.norm(along, axis=1, keepdims=True), (caps.centers @ ball.middle)[:, None]
    axis = np.where(sines > 1e-12, along / np.maximum(sines, 1e-12), [0.0, 0, 1])
    across = np.cross(axis, np.eye(3)[np.argmin(np.abs(axis), axis=1)])
    across /= np.linalg.norm(across, axis=1, keepdims=True)
    outward, sideways = cosines * axis @ ball.axes - sines * ball.middle, across @ ball.axes

    def meridians(turns: Floats) -> tuple[Floats, Floats]:
        headings = np.cos(turns)[..., None] * outward[:, None] + np.sin(turns)[..., None] * sideways[:, None]
        angles = caps.angles[:, None, None]
        places = ball.place(np.cos(angles) * caps.centers[:, None] + np.sin(angles) * headings)
        normals = -ball.normals(places, caps.centers[:, None])
        # Opening stretches the radius more than the directions across it, which tilts each normal.
        rest = _cosines_squared(places)
        radial = np.einsum("...k,...k->...", normals, places)[..., None] * places
        normals = normals - opening * radial / (rest + opening * (1 - rest))
        return opened(places, opening), normals / np.maximum(np.linalg.norm(normals, axis=-1, keepdims=True), 1e-300)

    # The vertices are spaced by length and by curvature. The samples are densest where the ball stretches most.
    samples = np.pi * np.linspace(0, 1, _SAMPLES) ** 2
    places, normals = meridians(np.broadcast_to(samples, (len(caps), _SAMPLES)))
    lengths, bends = (np.linalg.norm(np.diff(each, axis=1), axis=2) for each in (places, normals))
    steps = sum(each / np.maximum(each.sum(axis=1, keepdims=True), 1e-300) for each in (lengths, bends)) + 1e-9
    travelled = np.cumsum(np.insert(steps, 0, 0, axis=1), axis=1)
    turns = np.array([np.interp(np.linspace(0, each[-1], rows), each, samples) for each in travelled])

    spin = np.linspace(0, 2 * np.pi, columns)[:, None]
    spokes = np.cos(spin) * across[:, None] + np.sin(spin) * np.cross(axis, across)[:, None]

    def revolved(vectors: Floats) -> Floats:
        heights, radii = (np.einsum("nrk,nk->nr", vectors, unit)[..., None, None] for unit in (axis, across))
        return np.asarray(heights * axis[:, None, None] + radii * spokes[:, None])

    places, normals = meridians(turns.reshape(len(caps), rows))
    return revolved(places), revolved(normals)
