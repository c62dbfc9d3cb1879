"""Finds the data for a proof that caps do or do not cover, which a separate script then checks exactly.

So this code need not be trusted: a mistake here can only make that check fail.
"""

from __future__ import annotations

import decimal
from collections.abc import Iterator
from typing import Any

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats
from sphcov_gui.engine.limits import OutOfReach
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.verdict.cutting_plane import TooManyVertices
from sphcov_gui.engine.verdict.nearest import Numbers, nearest
from sphcov_gui.engine.verdict.planes import DIGITS, Planes
from sphcov_gui.engine.verdict.running import enclosing_polytope

Proof = dict[str, Any]

# Radians by which caps and edges are taken to be smaller, so that the proof also fits them as another processor
# rounds them. For caps it is a tenth of the least margin that counts as covered.
_CAP_ROOM, _EDGE_ROOM = 1e-10, 1e-13
# The numbers of decimal places to try for a vertex. Few make a small file, but caps near 0° or 180° need more than
# floats have.
_DECIMALS = (9, 14, 24)
_MOST_FLOAT_DECIMALS = 15
_MOST_LABELS = 20_000_000  # in all the cells together: a file of 300 MB, and ten times that memory to check it
_HINT_NEARNESS = 1000
_TOO_LARGE = "the proof would be too large for memory"
_STEPS_INSIDE = [10.0**-power for power in range(3, 14)]  # radians
_ROUNDING = 2e-15


def proofs_of_cover(caps: Floats, edges: Floats, monitor: Monitor) -> Iterator[Proof]:
    """Yield attempts at a proof that the caps cover a convex part of the sphere, for the caller to check exactly.

    Each attempt is a dictionary of rounded numbers. Rounding may make it fail the check, so each attempt keeps more
    decimal places than the last.

    `caps` has one row for each cap: its centre's coordinates, and then its radius in degrees. `edges` has the same
    format, and lists extra caps that mask off the rest of the sphere.
    """
    # A proof usually lists the vertices of a polytope that would contain any uncovered point, yet lies inside the ball.
    rows = np.vstack([caps, edges])
    room = np.repeat([_CAP_ROOM, _EDGE_ROOM], [len(caps), len(edges)])
    centers, angles = rows[:, :-1], np.maximum(np.radians(rows[:, -1]) - room, 0)
    for decimals in _DECIMALS:
        with decimal.localcontext(decimal.Context(prec=DIGITS)):
            in_floats = decimals <= _MOST_FLOAT_DECIMALS
            planes = Planes(centers, np.cos(angles)) if in_floats else Planes.precise(centers, angles)
            proof = _proof_of_cover(planes, 10**decimals, monitor)
        if proof:
            yield proof


def _proof_of_cover(planes: Planes, scale: int, monitor: Monitor) -> Proof | None:
    n, d = planes.normals.shape
    rounding = planes.number(d) / scale  # more than a vertex moves when it is rounded
    planes = Planes(planes.normals, planes.thetas + rounding)
    inner, labels, weights = nearest(
        planes.normals, planes.offsets, planes.normals[0] * 0, planes.tolerance, 1, monitor
    )
    if inner is None:  # the polytope misses the ball
        return {"blend": labels, "weights": [max(share, 1) for share in _integers(weights / weights.max(), scale)]}
    try:
        found = enclosing_polytope(planes.task(1 - rounding, None), monitor) if n > d else None
    except TooManyVertices:
        raise OutOfReach(_TOO_LARGE) from None
    if found is None:
        return None
    cells, vertices = found
    if cells.size > _MOST_LABELS:
        raise OutOfReach(_TOO_LARGE)
    listed = sorted(zip(np.sort(cells).tolist(), _integers(vertices, scale), strict=True))
    ray = np.random.default_rng(0).integers(10**8, 10**9, d).tolist()
    # The hint is a point just inside the polytope's extreme vertex along the ray. It lets the checker dismiss most
    # cells at once.
    top = vertices[np.argmax(vertices @ ray)]
    hint = top + (vertices.mean(axis=0) - top) / _HINT_NEARNESS
    return {"ray": ray, "hint": _integers(hint, scale), "scale": scale, "cells": listed}


def _integers(values: Numbers, scale: int) -> list[Any]:
    return np.frompyfunc(round, 1, 1)(values * scale).tolist()


def points_inside(point: Floats, outside: Constellation) -> Iterator[Floats]:
    """Yield `point`, and then copies of it that are nudged into a convex piece of the sphere by ever smaller steps.

    The piece is what the caps in `outside` leave uncovered. A saved proof that a region is not covered must give an
    uncovered point strictly inside such a piece. If `point` is on the edge, one of the copies may serve instead.
    """
    yield point
    clearances = outside.clearances(point)
    towards = outside.centers - np.outer(outside.centers @ point, point)
    towards /= np.maximum(np.linalg.norm(towards, axis=1, keepdims=True), _ROUNDING)
    for inside in [*_STEPS_INSIDE, 0.0] if len(outside) else []:
        step = nearest(towards, clearances - inside, np.zeros_like(point), _ROUNDING).point
        if step is not None:
            yield (point + step) / np.linalg.norm(point + step)
