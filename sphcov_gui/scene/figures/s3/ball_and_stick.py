"""Builds a 3D ball-and-stick model of caps on S³: a small sphere at each centre, and rods between neighbours.

The code calls the spheres "beads" and the rods "struts".
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Floats, Ints, angle_between
from sphcov_gui.engine.pictures.s3.ball import BallMap, great_arcs
from sphcov_gui.engine.pictures.s3.neighbours import neighbour_pairs
from sphcov_gui.engine.recursion.nodes import Node
from sphcov_gui.engine.support import ties

# With more than `_MOST_BEADS` caps, only those nearest to the middle get beads and struts. The others are tiny dots,
# called specks.
_MOST_BEADS, _BEADS_AMONG_SPECKS, _MOST_SPECKS = 130, 60, 1500
_BEAD = 0.135  # a bead's radius, as a fraction of the distance between neighbours
_LARGEST_BEAD = 0.08  # the greatest bead radius in the unit ball, however much the middle is enlarged
_STRUT = 0.1  # a strut's radius, as a fraction of a bead's
# A strut's opacity, by how far out it reaches. Near the surface struts are stretched, and would hide everything else.
_FADING = ([0.45, 0.72, 0.86, 0.95], [0.85, 0.5, 0.24, 0.1])
_PIECES, _STRIDES = 12, np.array([1, 2, 3, 4, 6, 12])
_SAG = 0.003  # how far a strut's segments may miss its curve, in the unit ball


@dataclass(frozen=True, eq=False)
class Struts:
    ends: Floats
    """The end points (m, 2, 3) of the straight segments that make up the curved rods of a ball-and-stick model."""
    joined_beads: Ints
    """The indices of the two balls that each rod joins in a ball-and-stick model, as an (m, 2) array.

    A curved rod is drawn as several straight segments, so its pair is repeated for each segment.
    """
    radii: Floats
    opacities: Floats


@dataclass(frozen=True, eq=False)
class BallAndStick:
    """A 3D ball-and-stick model of caps on S³: a small sphere at each cap's centre, and rods between neighbours.

    The field `ball` is the map projection that takes points of S³ to the model's 3D coordinates.
    """

    ball: BallMap
    rows: Ints
    """The indices of the caps whose centres are drawn.

    The first `bead_count` of these centres are drawn as small spheres, and the rest as tiny dots.
    """
    bead_count: int
    places: Floats
    radii: Floats
    """The radius of the small sphere that marks each cap's centre, or 0 for a centre that is drawn as a tiny dot."""
    bead_radius: float
    """The base radius of the small spheres that mark the caps' centres, in the 3D scene's coordinates.

    Each sphere is scaled from this radius, according to its cap's size and its position in the scene.
    """
    struts: Struts


@lru_cache(maxsize=2)
def ball_and_stick_of(node: Node, ball: BallMap) -> BallAndStick:
    # The cached model changes when S³ is rotated, but not when the camera only orbits the ball.
    caps = node.caps
    rows = nearest = np.flatnonzero(~node.edges)
    bead_count = len(rows)
    if bead_count > _MOST_BEADS:
        bead_count, nearest = _BEADS_AMONG_SPECKS, rows[ties.ascending(-caps.centers[rows] @ ball.middle)]
        specks = nearest[bead_count:]
        if len(specks) > _MOST_SPECKS:  # a fixed seed keeps the sample from flickering as S³ turns
            specks = np.setdiff1d(
                np.random.default_rng(0).choice(rows, _MOST_SPECKS, replace=False), nearest[:bead_count]
            )
        rows = np.concatenate([nearest[:bead_count], specks])

    # Centres just beyond the beads are included, since they affect which beads are neighbours.
    centers = caps.centers[nearest[: 2 * bead_count]].tobytes()
    struts, bead_angle = _struts(centers, bead_count, ball)
    places, angles = ball.place(caps.centers[rows]), caps.angles[rows]
    usual = max(float(np.median(angles)), 1e-12) if len(rows) else 1.0
    sizes = np.minimum(bead_angle * np.clip(np.sqrt(angles / usual), 0.5, 1.6), angles)
    radii = ball.stretch * sizes * taper_factor(places)
    radii[bead_count:] = 0
    return BallAndStick(ball, rows, bead_count, places, radii, ball.stretch * bead_angle, struts)


def taper_factor(places: Floats) -> Floats:
    """Return a size factor for a marker at each of the `places` (..., 3), which are points in the unit ball.

    Markers near the ball's surface are made smaller, so that they do not hide its middle.
    """
    return 1 - 0.62 * np.sum(places**2, axis=-1)


@lru_cache(maxsize=1)
def _neighbour_arcs(centers: bytes, bead_count: int) -> tuple[Ints, Floats, float]:
    """Find the pairs of neighbours (in the Gabriel graph) among the first `bead_count` cap centres on S³.

    Return the pairs of indices, the great-circle arc that joins each pair, and a suitable angular radius for a marker
    at each centre. `centers` holds an (n, 4) array as bytes, so that the result can be cached.
    """
    # Only the centres are in the cache key, so the result survives rotating S³ and resizing the caps.
    points = np.frombuffer(centers).reshape(-1, 4)
    pairs = neighbour_pairs(points)
    pairs = pairs[pairs[:, 1] < bead_count]
    starts, ends = points[pairs[:, 0]], points[pairs[:, 1]]
    spacing = float(np.median(angle_between(starts, ends))) if len(pairs) else np.pi
    return pairs, great_arcs(starts, ends, _PIECES), _BEAD * spacing


@lru_cache(maxsize=2)
def _struts(centers: bytes, bead_count: int, ball: BallMap) -> tuple[Struts, float]:
    pairs, points, bead_angle = _neighbour_arcs(centers, bead_count)
    arcs, bead_angle = ball.place(points), min(bead_angle, _LARGEST_BEAD / ball.stretch)
    outermost = np.sqrt(np.einsum("mpk,mpk->mp", arcs, arcs).max(axis=1, initial=0))
    shown = outermost < _FADING[0][-1]
    arcs, pairs, opacities = arcs[shown], pairs[shown], np.interp(outermost[shown], *_FADING)

    strut, corner = np.nonzero(_vertices_to_keep(arcs))
    corners, joined = arcs[strut, corner], strut[1:] == strut[:-1]
    ends, strut = np.stack([corners[:-1], corners[1:]], axis=1)[joined], strut[1:][joined]
    radii = ball.stretch * bead_angle * _STRUT * taper_factor(ends[:, 0])
    return Struts(ends, pairs[strut], radii, opacities[strut]), bead_angle


def _vertices_to_keep(arcs: Floats) -> NDArray[np.bool_]:
    """Return a mask of the vertices to keep when the polylines `arcs` (m, k, 3) are simplified for drawing.

    Each polyline keeps the fewest evenly spaced vertices that still follow it closely.
    """
    # Each polyline has `_PIECES + 1` vertices. Every stride divides `_PIECES`, so both ends are kept.
    bends = np.linalg.norm(np.diff(arcs, 2, axis=1), axis=2).max(axis=1, initial=0)
    longest = np.sqrt(8 * _SAG / np.maximum(bends, 1e-12))  # a chord over s steps sags by s²/8 of the bend
    strides = _STRIDES[np.maximum(np.searchsorted(_STRIDES, longest) - 1, 0)]
    return np.arange(_PIECES + 1) % strides[:, None] == 0
