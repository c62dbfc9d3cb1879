"""Meshes the boundary of a hole (an uncovered area) in S³, so that the hole can be drawn as a solid.

In S³, the rim of a cap is a 2-sphere, and each overlapping cap covers a disc of that rim. The patches that stay
uncovered are the faces of the solid. So the code that finds holes on S² also finds these faces.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from sphcov_gui.engine.constellation import TOLERANCE, Constellation, Floats, Ints, angle_between, joined
from sphcov_gui.engine.holes.arcs import ArcHoles
from sphcov_gui.engine.holes.groups import dots, spans
from sphcov_gui.engine.holes.nearby import first_duplicates, nearest_rims
from sphcov_gui.engine.holes.peaks import holes_of
from sphcov_gui.engine.holes.polytope_holes import PolytopeHoles
from sphcov_gui.engine.holes.rim_sweep import TURN, bearing, half_width, rim_coverage, rim_frames
from sphcov_gui.engine.holes.survey import Hole
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.region import Region
from sphcov_gui.engine.support.zoom import zoomed_points

_SLANT = np.array([0.5377, -0.3183, 0.7071, 0.3304])  # fixes where both faces start on an edge that is a whole circle


@dataclass(frozen=True)
class _MeshDetail:
    turn: float
    """When a curved surface is meshed, the most that it may bend along one side of a triangle, in radians."""
    squares: float
    """How finely a surface is meshed: the triangles' sides are as long as if it were tiled by this many equal squares.
    """
    most_triangles: int


# A fine mesh has about 3,000 triangles, two to a square, and bends by about 5° at each side. A rough one has about 30,
# and bends by 20°. The numbers are not round, so that rounding error never decides how a symmetric hole is divided.
_FINE, _ROUGH = _MeshDetail(0.0851, 1501.7, 28_000), _MeshDetail(0.3517, 13.7, 6_000)
_PATCH_SQUARES = 203.3  # the value of `_MeshDetail.squares` for a hole on S²
_BEYOND = 1e-7  # radians beyond a face, at which the region is tested
_WIDEST_TURN = 1.3  # radians: even a small loop keeps five sides


@dataclass(frozen=True, eq=False)
class Faces:
    triangles: Floats
    """The (m, 3, 4) triangles that mesh the boundary of a hole in S³, each as three unit vectors.

    Adjacent triangles have vertices in common, and all are oriented consistently.
    """
    cap: Ints
    """For each triangle in the mesh of a hole's boundary in S³, the index of the cap on whose rim it lies.

    If several caps are equal, the lowest index is used.
    """
    centers: Floats
    """For each triangle in the mesh of a hole's boundary in S³, the centre of the cap on whose rim it lies."""
    edges: Floats
    """The (k, 2, 4) line segments that trace the creases in the boundary of a hole in S³, where two caps' rims meet."""


class _RimSphere:
    """The rim of one cap in S³, treated as a 2-sphere, with the patches of it that the other caps leave uncovered."""

    def __init__(self, caps: Constellation, cap: int, others: Ints, widths: Floats, monitor: Monitor) -> None:
        self.cap, self.center, self.angle = cap, caps.centers[cap], float(caps.angles[cap])
        self.radius = float(np.sin(self.angle))
        self.axes = np.linalg.svd(self.center[None])[2][1:]
        self.axes[0] *= np.sign(np.linalg.det(np.vstack([self.center, self.axes])))
        offsets = caps.centers[others] - np.sign(caps.centers[others] @ self.center)[:, None] * self.center
        self.others = others
        self.outline = None
        self.areas = np.array([2 * TURN])
        if len(others):
            self.outline = ArcHoles(Constellation.from_radians(offsets @ self.axes.T, widths), monitor)
            self.areas = self.outline.areas if self.outline.count else np.empty(0)
        self.faces = list(range(len(self.areas)))

    def lifted(self, points: Floats) -> Floats:
        return np.cos(self.angle) * self.center + self.radius * points @ self.axes

    def inside(self, face: int) -> Floats:
        """Return a point well inside one uncovered patch of a cap's rim in S³. `face` is the patch's index.

        The rim is a 2-sphere, and the point is a unit 3-vector in that sphere's own coordinates.
        """
        if self.outline is None:
            return np.array([0.0, 0.0, 1.0])
        seeds = self.outline.seeds(face)
        return seeds[np.argmax(nearest_rims(self.outline.caps, seeds)[1])]

    def sides(self) -> tuple[Floats, Floats]:
        """Measure the circular arcs that bound the uncovered patches on the rim of one cap in S³.

        Returns each arc's central angle in radians, and its length. Only the patches listed in `self.faces` are
        included.
        """
        if self.outline is None:
            return np.empty(0), np.empty(0)
        arcs = self.outline.arcs
        own = np.isin(arcs.hole, self.faces)
        turns = (arcs.stop - arcs.start)[own]
        return turns, turns * np.sin(self.outline.caps.angles[arcs.cap[own]]) * self.radius


def hole_faces(caps: Constellation, hole: Hole, monitor: Monitor | None = None, *, rough: bool = False) -> Faces:
    """Return a triangle mesh of the surface that encloses a hole (uncovered volume) in S³.

    `hole` must come from `find_holes(caps)`. The surface is made of curved faces, which lie on the boundaries of the
    surrounding caps. With `rough`, each face gets only about a dozen triangles, so that many holes can be drawn at
    once.
    """
    if caps.dimension != 4:
        raise ValueError(f"holes are bounded by faces only in d = 4, not in d = {caps.dimension}")
    monitor = monitor or Monitor()
    # A point where a hole would open if the caps shrank gets an empty mesh. A cap of 0° gives no face.
    border = hole.border_in(caps) if hole.depth_deg > 0 else np.empty(0, np.intp)
    border = border[np.unique(first_duplicates(caps.subset(border)))]
    rims = _bounding_rims(caps.subset(border), hole.point, monitor)
    triangles, owners, edges = [np.empty((0, 3, 4))], [np.empty(0, np.intp)], [np.empty((0, 2, 4))]
    turn, length = _resolution(rims, _ROUGH if rough else _FINE) if rims else (0.0, 0.0)
    for done, rim in enumerate(rims):
        monitor.report("Meshing the hole", done / len(rims))
        for face in rim.faces:
            points, following, beyond = _boundary(rim, face, turn, length)
            points, corners = _triangulated(rim, face, points, following, min(turn, length / rim.radius))
            points = rim.lifted(points)
            triangles.append(points[corners])
            owners.append(np.full(len(corners), border[rim.cap]))
            once = np.flatnonzero(beyond > rim.cap)
            edges.append(np.stack([points[once], points[following[once]]], axis=1))
    cap = np.concatenate(owners)
    return Faces(np.concatenate(triangles), cap, caps.centers[cap], np.concatenate(edges))


def faces_within(caps: Constellation, hole: Hole, region: Region, monitor: Monitor, *, rough: bool = False) -> Faces:
    """Triangulate the boundary of a hole (uncovered area) in S³, when only a `region` must be covered.

    Each triangle records the index of the cap on whose rim it lies, or -1 if it lies on the region's boundary. A
    `rough` mesh has far fewer triangles.
    """
    border, parts = hole.border_in(caps), []
    for piece, point in hole.parts:
        walls = joined(caps.subset(border), region.pieces[piece])
        faces = hole_faces(walls, replace(hole, point=point, border=tuple(range(len(walls)))), monitor, rough=rough)
        # Where the hole goes on into another piece of the region, it has no face.
        beyond = faces.triangles[:, 0] + _BEYOND * faces.centers
        goes_on = region.contains(beyond / np.linalg.norm(beyond, axis=1, keepdims=True))
        real = (faces.cap < len(border)) | ~goes_on
        cap = np.append(border, np.full(len(region.pieces[piece]), -1))[faces.cap]
        parts.append((faces.triangles[real], cap[real], faces.centers[real], faces.edges))
    if not parts:
        return hole_faces(caps, hole, monitor, rough=rough)
    return Faces(*map(np.concatenate, zip(*parts, strict=True)))


def uncovered_triangles(caps: Constellation, monitor: Monitor, *, rough: bool) -> Iterator[tuple[Floats, Ints, Floats]]:
    """Triangulate the holes that caps leave on S², with fewer triangles if `rough`. No two caps may be equal.

    Yields three arrays for each hole: points along its boundary, the index of the cap whose rim each point is on, and
    the hole's (m, 3, 3) triangles.
    """
    # The ordinary sphere is the rim of a hemisphere of S³, so its holes are meshed as faces are.
    hemisphere = Constellation.from_radians([[0, 0, 0, 1]], np.pi / 2)
    raised = Constellation(np.column_stack([caps.centers, np.zeros(len(caps))]), caps.angles)
    rim = _RimSphere(joined(hemisphere, raised), 0, np.arange(1, len(caps) + 1), caps.angles, monitor)
    turn = (_ROUGH if rough else _FINE).turn
    for face, area in enumerate(rim.areas):
        monitor.report("Meshing the holes", face / len(rim.areas))
        length = min(turn, float(np.sqrt(area / (_ROUGH.squares if rough else _PATCH_SQUARES))))
        boundary, following, beyond = _boundary(rim, face, turn, length)
        points, corners = _triangulated(rim, face, boundary, following, length)
        yield rim.lifted(boundary)[:, :3], beyond - 1, rim.lifted(points)[corners][..., :3]


def _bounding_rims(caps: Constellation, point: Floats, monitor: Monitor) -> list[_RimSphere]:
    """Return the caps' rims that bound the hole (uncovered area) in S³ that contains `point`.

    In S³, a cap's rim is a 2-sphere. The other caps cover discs on that 2-sphere, and leave separate uncovered patches
    between the discs. Each rim that is returned lists those of its patches that touch this hole.
    """
    if not len(caps):
        return []
    hole_set = holes_of(caps, monitor)
    rims = []
    for cap in np.flatnonzero(caps.angles > TOLERANCE).tolist():
        monitor.check()
        others = np.flatnonzero(caps.centers @ caps.centers[cap] >= _least_product(caps, cap))
        others = others[others != cap]
        own, apart = np.full(len(others), caps.angles[cap]), angle_between(caps.centers[others], caps.centers[cap])
        buries, crosses = rim_coverage(own, caps.angles[others], apart)
        if buries.any():
            continue
        widths = half_width(own, caps.angles[others], apart, 0)
        crosses &= widths > 0
        rim = _RimSphere(caps, cap, others[crosses], widths[crosses], monitor)
        if isinstance(hole_set, PolytopeHoles) and hole_set.count > 1:
            label = hole_set.hole_at(point)
            rim.faces = [face for face in rim.faces if hole_set.hole_at(rim.lifted(rim.inside(face))) == label]
        if rim.faces:
            rims.append(rim)
    return rims


def _least_product(caps: Constellation, cap: int) -> Floats:
    return np.cos(np.minimum(caps.angles + caps.angles[cap], np.pi)) - 1e-8


def _resolution(rims: list[_RimSphere], detail: _MeshDetail) -> tuple[float, float]:
    """Choose how finely to mesh a hole (uncovered area) in S³. Its walls are patches on the 2-spheres in `rims`.

    Returns two limits for the side of a triangle: the angle by which the wall may bend along that side, and the side's
    length. The limits start from the settings in `detail`, and grow until there are at most `detail.most_triangles`
    triangles.
    """
    areas = np.array([rim.areas[rim.faces].sum() for rim in rims])
    radii = np.array([rim.radius for rim in rims])
    turns, lengths = map(np.concatenate, zip(*(rim.sides() for rim in rims), strict=True))
    turn, length = detail.turn, float(np.sqrt(areas @ radii**2 / detail.squares))
    for _ in range(200):
        count = (
            2 * np.sum(areas / np.minimum(turn, length / radii) ** 2)
            + _segment_counts(turns, lengths, turn, length).sum()
        )
        if count <= detail.most_triangles:
            break
        turn, length = min(1.1 * turn, _WIDEST_TURN), 1.1 * length
    return turn, length


def _segment_counts(turns: Floats, lengths: Floats, turn: float, length: float) -> Ints:
    """Return, for each circular arc, the number of straight segments to approximate it by.

    `turns` holds the arcs' central angles, and `lengths` their lengths. No segment may span more than the angle `turn`
    or the distance `length`.
    """
    # The two faces that meet in an arc get the same count, so the mesh has no cracks.
    return np.maximum(np.ceil(np.maximum(turns / turn, lengths / length)), 2).astype(np.intp)


def _boundary(rim: _RimSphere, face: int, turn: float, length: float) -> tuple[Floats, Ints, Ints]:
    """Approximate by polygons the boundary of one uncovered patch on the rim of a cap in S³.

    `face` is the patch's index. No side spans more than the central angle `turn` or the distance `length`. Returns
    three arrays with an entry for each side: its first vertex, the index of the next side, and the index of the
    neighbouring cap that the side runs along.
    """
    if rim.outline is None:
        return np.empty((0, 3)), np.empty(0, np.intp), np.empty(0, np.intp)
    arcs, cuts = rim.outline.arcs, rim.outline.caps
    own = np.flatnonzero(arcs.hole == face)
    turns, centers = (arcs.stop - arcs.start)[own], cuts.centers[arcs.cap[own]]
    slant = np.broadcast_to(rim.axes @ _SLANT, centers.shape)
    start = np.where(arcs.following[own] == own, bearing(centers, slant), arcs.start[own])
    pieces = _segment_counts(turns, turns * np.sin(cuts.angles[arcs.cap[own]]) * rim.radius, turn, length)
    arc, step = spans(np.zeros_like(pieces), pieces)
    points = arcs.at(own[arc], start[arc] + turns[arc] * step / pieces[arc])
    ends = np.cumsum(pieces)
    following = np.arange(1, len(points) + 1)
    following[ends - 1] = (ends - pieces)[np.searchsorted(own, arcs.following[own])]
    return points, following, rim.others[arcs.cap[own[arc]]]


def _triangulated(rim: _RimSphere, face: int, boundary: Floats, following: Ints, step: float) -> tuple[Floats, Ints]:
    """Triangulate one uncovered patch on the rim of a cap in S³. `face` is the patch's index.

    `boundary` holds points around the patch, and `following` gives the index of each point's successor. Inner points
    are added `step` radians apart. Returns all the points, and their Delaunay triangles as triples of indices.
    """
    from scipy.spatial import ConvexHull

    def in_face(points: Floats, clear: float) -> Floats:
        if rim.outline is None:
            return points
        nearest, clearance = nearest_rims(rim.outline.caps, points)
        return points[(clearance > clear) & rim.outline.contains(np.full(len(points), face), points, nearest)]

    focus = rim.inside(face)
    spread = np.pi if len(in_face(-focus[None], 0)) else float(angle_between(boundary, focus).max())
    count = int(min(2 * TURN * (np.sin(spread / 2) / step) ** 2, 50_000))
    points = np.vstack([boundary, focus, in_face(_spiral(focus, spread, max(count, 8))[1:], step / 2)])
    round_ = zoomed_points(points, focus, max(1 / np.tan(spread / 2), 1))  # so that a tiny face is far from flat
    # Each boundary segment is a chord of a covered disc, which holds no points. So it is always a Delaunay edge.
    hull = ConvexHull(round_, qhull_options="Qt Q12")
    corners = hull.simplices.astype(np.intp)
    a, b, c = round_[corners].transpose(1, 0, 2)
    backward = dots(np.cross(b - a, c - a), hull.equations[:, :3]) < 0
    corners[backward] = corners[backward, ::-1]

    # A triangle is outside if, at its corners on the boundary, it is not in the wedge between the two segments.
    previous = np.arange(len(following))
    previous[following] = np.arange(len(following))
    row, column = np.nonzero(corners < len(boundary))
    at = corners[row, column]
    outward = round_[at] - round_.mean(axis=0)  # seen along this line, the triangles at a corner do not overlap
    outward /= np.linalg.norm(outward, axis=1, keepdims=True)
    first, last, back, ahead = (
        bearing(outward, round_[other] - round_[at])
        for other in (corners[row, (column + 1) % 3], corners[row, (column + 2) % 3], previous[at], following[at])
    )
    outside = (first + (last - first) % TURN / 2 - back) % TURN > (ahead - back) % TURN
    return points, corners[np.bincount(row, outside, len(corners)) < 2]


def _spiral(focus: Floats, spread: float, count: int) -> Floats:
    """Return a Fibonacci spiral of `count` points on S², running from `focus` out to `spread` radians from it."""
    k = np.arange(count)[:, None]
    down, phi = 2 * np.arcsin(np.sin(spread / 2) * np.sqrt(k / (count - 0.5))), k * np.pi * (3 - np.sqrt(5))
    u, v = rim_frames(focus[None])
    return np.cos(down) * focus + np.sin(down) * (np.cos(phi) * u + np.sin(phi) * v)
