"""Constellations with known holes, and oracles that share no code with the engine."""

import itertools
from types import SimpleNamespace

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from sphcov_gui.engine import Constellation
from sphcov_gui.resources import ASSETS


def unit(rows):
    return rows / np.linalg.norm(rows, axis=-1, keepdims=True)


def scattered(seed, n, d, low, high=None):
    rng = np.random.default_rng(seed)
    return Constellation.from_degrees(rng.normal(size=(n, d)), rng.uniform(low, high or low, n))


def cross(d, short_by):
    """The cross-polytope, `short_by` degrees below its covering radius: a hole in each of the 2^d orthants."""
    return Constellation.from_degrees(np.vstack([np.eye(d), -np.eye(d)]), np.degrees(np.arccos(d**-0.5)) - short_by)


def icosahedron(angle):
    golden = (1 + 5**0.5) / 2
    rows = [np.roll([0, a, b * golden], k) for a, b, k in itertools.product((1, -1), (1, -1), range(3))]
    return Constellation.from_degrees(rows, angle)


def ring(n, angle, height=0.0):
    phi = 2 * np.pi * np.arange(n) / n
    return Constellation.from_degrees(np.column_stack([np.cos(phi), np.sin(phi), np.full(n, height)]), angle)


def four_d_85():
    rows = np.loadtxt(ASSETS / "examples/four_D_85.csv", delimiter=",", skiprows=2, encoding="utf-8")
    return Constellation.from_degrees(rows[:, :4], 30)


def joined(*parts):
    return Constellation.from_radians(np.vstack([p.centers for p in parts]), np.concatenate([p.angles for p in parts]))


def rotated(caps, seed=0):
    turn = np.linalg.qr(np.random.default_rng(seed).normal(size=(caps.dimension,) * 2))[0]
    return Constellation.from_radians(caps.centers @ turn, caps.angles)


def refuse_the_whole_polytope(monkeypatch):
    """As if it were too large, so that holes are found one by one."""
    monkeypatch.setattr(
        "sphcov_gui.engine.holes.regional.pieces.PolytopeHoles", SimpleNamespace(of=lambda *_, **__: None)
    )


def clearances(caps, points):
    """(points, caps), by plain arccos: good to 1e-8."""
    return np.arccos(np.clip(points @ caps.centers.T, -1, 1)) - caps.angles


def samples(d, count):
    return unit(np.random.default_rng(99).normal(size=(count, d)))


def flood_fill(caps, points):
    """Labels of uncovered points, equal only where a chain of uncovered chords proves them connected."""
    _, near = KDTree(points).query(points, k=min(9, len(points)))
    a, b = np.repeat(np.arange(len(points)), near.size // len(points)), near.ravel()
    depth = clearances(caps, points).min(axis=1)
    sure = 2 * np.arcsin(np.linalg.norm(points[a] - points[b], axis=1).clip(0, 2) / 2) < depth[a] + depth[b]
    return connected_components(coo_array((sure[sure], (a[sure], b[sure])), shape=(len(points),) * 2))[1]
