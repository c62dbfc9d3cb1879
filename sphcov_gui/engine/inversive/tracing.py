"""Turns circular arcs, and shapes bounded by them, into polylines for drawing.

Everything is clipped to the unit disc. So a caller first applies a Möbius map that takes the visible part of the plane
into that disc.
"""

from __future__ import annotations

import numpy as np

from sphcov_gui.engine.constellation import Floats, Ints
from sphcov_gui.engine.inversive.mobius import Complexes, Mobius, PlaneArcs, pairs_of

_RIM_STEP = np.radians(1.5)
_TEST_POINTS = 0.37 * np.arange(1, 8) ** 0.4 * np.exp(2.4j * np.arange(7))  # spread over the disc


def chords(arcs: PlaneArcs, sag: float, longest: float = np.inf) -> Complexes:
    """Clip circular arcs to the unit disc, and approximate what is left by straight segments.

    Each row of the result holds a segment's two ends, as complex numbers. No segment is farther than `sag` from its
    arc, or longer than `longest`.
    """
    points, arc = _sample(arcs.in_unit_disc(), sag, longest)
    return np.column_stack([points[:-1], points[1:]])[arc[:-1] == arc[1:]]


def region_outline(boundary: PlaneArcs, view: Mobius, sag: float, longest: float = np.inf) -> Complexes:
    """Apply the Möbius map `view` to a shape in the plane, and outline the result within the unit disc.

    The shape is the inside of `boundary`, a closed chain of bounded arcs. The mapped shape may be unbounded. The
    outline is a closed polyline that strays at most `sag` from the true curve, in steps of at most `longest`.
    """
    points, arc = _sample(boundary.mapped(view).in_unit_disc(), sag, longest)
    pieces = [np.empty(0, dtype=complex)]
    if len(points):
        following = np.roll(points, -1)
        leaves_disc = np.flatnonzero((np.diff(arc, append=-1) != 0) & (np.abs(following - points) > sag))
        for run, last in zip(np.split(points, leaves_disc + 1), [*leaves_disc, None], strict=True):
            pieces.append(run)
            if last is not None:
                pieces.append(_along_rim(points[last], float(np.angle(following[last] / points[last]))))
    outline = np.concatenate(pieces)
    # Each stretch along the unit circle could have gone either way round, so the winding number may be off by a
    # constant. One test point tells by how much.
    test = _TEST_POINTS[np.argmax(_distances(outline, _TEST_POINTS))]
    wanted = boundary.winding_number(view.inverse()(pairs_of(test))[:, 0]) * (-1 if view.reflects else 1)
    missing = wanted - PlaneArcs.polyline(outline, closed=True).winding_number(np.array([test, 1]))
    if not missing:
        return outline
    return np.concatenate([outline, outline[:1], _along_rim(1, 2 * np.pi * missing), outline[:1]])


def _sample(arcs: PlaneArcs, sag: float, longest: float) -> tuple[Complexes, Ints]:
    """Return evenly spaced points along bounded arcs, including both ends, and the index of each point's arc.

    A chord between neighbouring points is at most `sag` from the arc, and at most `longest` in length.
    """
    ends = arcs.ends / np.abs(arcs.ends[:, 1:])
    half_turn = np.abs(np.angle(ends[:, 1, 1] / ends[:, 1, 0])) / np.pi
    straight = np.abs(ends[:, 0, 1] / ends[:, 1, 1] - ends[:, 0, 0] / ends[:, 1, 0])
    length = np.minimum(straight / np.sinc(half_turn), 2 * np.pi)
    needed = np.maximum(np.sqrt(length * 2 * np.pi * half_turn / (8 * sag)), length / longest)
    counts = np.maximum(np.ceil(needed), 1).astype(int)
    arc = np.repeat(np.arange(len(arcs)), counts + 1)
    share = (np.arange(len(arc)) - np.searchsorted(arc, arc)) / counts[arc]
    # These weights, as in spherical interpolation, turn the denominator and so the arc at an even rate.
    weights = np.stack([1 - share, share], axis=-1)
    weights *= np.sinc(weights * half_turn[arc, None])
    p, q = np.sum(ends[arc] * weights[:, None], axis=-1).T
    return p / q, arc


def _along_rim(start: complex, turn: float) -> Complexes:
    return start * np.exp(1j * np.linspace(0, turn, int(abs(turn) / _RIM_STEP) + 2))


def _distances(corners: Complexes, points: Complexes) -> Floats:
    """Return the distance from each point to the closed polyline with these corners."""
    runs, offsets = np.roll(corners, -1) - corners, points[:, None] - corners
    shares = np.clip((offsets * runs.conj()).real / np.maximum(np.abs(runs) ** 2, 1e-300), 0, 1)
    return np.abs(offsets - shares * runs).min(axis=1, initial=np.inf)
