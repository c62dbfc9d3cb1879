"""Builds a 3D scene of balls that a plane slices open, and finds what is visible at each pixel.

The balls are the caps on S³ after stereographic projection to 3-space.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Floats, Ints
from sphcov_gui.engine.pictures.s3.cutting import Plane
from sphcov_gui.engine.support import ties
from sphcov_gui.model.walk.level import Level
from sphcov_gui.scene.drawing.paint.surfaces import FAINT, HIGHLIGHTED, NORMAL
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.drawing.solids import SMALL_BALL, CutBalls
from sphcov_gui.scene.figures.s3.cutting import CLIP_RADIUS
from sphcov_gui.scene.figures.s3.perspective import PerspectiveFigure, looking_down
from sphcov_gui.scene.parts.curves import circle_points

NO_CAP = -1
"""The value that takes the place of a cap's index where a line of sight meets no cap."""
_STEPS = np.arange(360)
DISC_SAMPLES = np.sqrt((_STEPS[:, None] + 0.5) / len(_STEPS)) * circle_points(_STEPS * np.pi * (3 - np.sqrt(5)))
"""Sample points spread evenly over the unit disc along a Fibonacci spiral, ordered from the middle outwards."""
_MOST_SOLID, _MOST_PAINTED = 24, 70
_NEAR_EDGE = 0.06  # as a fraction of the clipping radius
_OVERHANG, _OVERHANG_OF_NEIGHBOURS = 1.15, 1.5  # how far out a solid ball may reach, in clipping radii
# A ball counts as behind the hole if its centre is this many of its radii farther back. It counts as behind the
# highlighted ball if the line between their centres has at least this cosine with the line of sight.
_BEHIND_HOLE, _BEHIND_BALL = 0.7, 0.25
_SAME_GAP = 1e-6  # as a fraction of the clipping radius


@dataclass(frozen=True, eq=False)
class RayHits:
    """The result of casting a ray through each of m pixels, into a scene of solid balls that a plane slices open.

    Each ball stands for a cap on S³. Distances are measured along the rays, and are infinite for a miss.
    """

    distances: Floats
    rows: Ints
    """For each pixel of a 3D picture that shows caps as solid balls, the index of the frontmost cap, or `NO_CAP`."""
    plane_distances: Floats
    """For each pixel, the distance along its line of sight to the plane that slices a 3D scene open.

    Only a disc of that plane is drawn, and the distance is infinite where the line misses the disc.
    """
    meets_hole: NDArray[np.bool_]
    """A mask of the pixels at which the user sees an uncovered point, in a cross-section of S³.

    Stereographic projection turns the caps of S³ into 3D balls, and a plane slices through them. These pixels show a
    part of that plane that lies in no ball.
    """

    @property
    def visible_rows(self) -> Ints:
        """For each pixel of a 3D scene that shows caps as balls, the index of the cap seen there, or `NO_CAP`."""
        return np.where(self.meets_hole, NO_CAP, self.rows)

    @property
    def on_plane(self) -> NDArray[np.bool_]:
        """In a 3D scene of balls that a plane slices open, a mask of the pixels where no ball is in front of the plane.

        Only a disc of the plane is drawn, and pixels outside that disc are False.
        """
        return np.isfinite(self.plane_distances) & (self.plane_distances <= self.distances + 1e-6)

    @property
    def on_face(self) -> NDArray[np.bool_]:
        """A mask of the pixels that show a ball's flat face, in a 3D view of balls that a plane slices open."""
        return self.on_plane & (self.distances <= self.plane_distances + 1e-6)


@dataclass(frozen=True, eq=False)
class Cutaway:
    balls: CutBalls
    rows: Ints
    """For each ball in a 3D scene that shows caps as balls, the index of the cap that it stands for."""
    highlighted_row: int | None
    highlighted_center: Floats
    highlighted_radius: float
    """The radius in pixels of the 3D ball that shows the highlighted cap, or 0 if no cap is highlighted.

    The radius is negated if the cap appears as the exterior of that ball.
    """

    @classmethod
    def of(cls, balls: CutBalls, rows: Ints, level: Level, picture: Picture) -> Cutaway:
        """Return a 3D scene of balls that a plane slices open, plus one optional ball that stays whole.

        Each ball is a cap on S³ after stereographic projection to 3-space. `balls` has the sliced balls, and `rows` has
        their cap indices. The whole ball shows the cap that the user has highlighted. It is looked up in `level`, which
        holds the caps and the user's selection.
        """
        space, highlighted = level.space, level.highlighted_index
        if highlighted is None:
            return cls(balls, rows, None, np.zeros(3), 0.0)
        radius = float(space.radii[highlighted] * picture.scale) * (-1 if space.outside[highlighted] else 1)
        return cls(balls, rows, highlighted, picture.to_view_space(space.centers[highlighted]), radius)

    def cast_rays(self, pixels: Floats) -> RayHits:
        hits, plane_distances = self.balls.hits(pixels)
        hits = np.column_stack([self._distances_to_highlighted(pixels), hits])
        first = np.argmin(hits, axis=1)
        distances = hits[np.arange(len(pixels)), first]
        rows = np.append(NO_CAP if self.highlighted_row is None else self.highlighted_row, self.rows[self.balls.solid])[
            first
        ]
        if self.highlighted_radius < 0:  # the exterior of a ball is drawn without the cutting plane
            plane_distances = np.full(len(pixels), np.inf)
        starts, steps = self.balls.perspective.ray(pixels)
        # The plane is opaque only where it is uncovered (red). Elsewhere the balls behind it show through.
        meets_hole = plane_distances < distances
        meets_hole[meets_hole] = self.balls.is_uncovered(
            starts[meets_hole] + plane_distances[meets_hole, None] * steps[meets_hole] - self.balls.clip_center
        )
        return RayHits(distances, np.where(np.isfinite(distances), rows, NO_CAP), plane_distances, meets_hole)

    def _distances_to_highlighted(self, pixels: Floats) -> Floats:
        starts, steps = self.balls.perspective.ray(pixels)
        starts = starts - self.highlighted_center
        squares, along = np.sum(steps**2, axis=1), np.sum(starts * steps, axis=1)
        rest = along**2 - squares * (np.sum(starts**2, axis=1) - self.highlighted_radius**2)
        half_chords = np.copysign(np.sqrt(np.abs(rest)), self.highlighted_radius)
        return np.where((rest > 0) & (self.highlighted_row is not None), (-along - half_chords) / squares, np.inf)


def cutaway_of(figure: PerspectiveFigure, picture: Picture, plane: Plane) -> Cutaway:
    level, camera, scale = figure.level, picture.camera, picture.scale
    node, space, highlighted = level.node, level.space, level.highlighted_index
    center = camera.center if highlighted is not None else level.default_cut_plane.foot(camera.center)
    reach = camera.span * CLIP_RADIUS
    gaps = space.gaps(center) / reach
    is_exterior = highlighted is not None and bool(space.outside[highlighted])
    rows = np.flatnonzero((gaps < 1) & (not is_exterior))
    # Nearest to the centre first, so that the limits on the number of balls drop the farthest.
    rows = rows[ties.ascending(gaps[rows], within=_SAME_GAP)]

    emphasis = figure.emphasis(node.numbers[rows])
    if highlighted is None and len(figure.rows_around_focus):
        emphasis[(emphasis == NORMAL) & ~np.isin(rows, figure.rows_around_focus)] = FAINT
    solid, uncut = _choose_solid_balls(level, plane, rows, gaps[rows], reach)
    on_plane = space.outside[rows] | (np.abs(plane.heights(space.centers[rows])) < space.radii[rows])
    kept = solid | on_plane
    quadrics = space.about(center, rows[kept])
    wanted = ~node.edges[rows] & (solid | (np.cumsum(on_plane & ~node.edges[rows]) <= _MOST_PAINTED))
    wanted[kept] |= _edges_in_view(quadrics, node.edges[rows[kept]], plane.foot(center) - center, plane.axes, reach)
    painted = on_plane & (wanted | (emphasis == HIGHLIGHTED)) & (rows != highlighted) & ~(solid & uncut)
    quadrics[:, 1:4] = quadrics[:, 1:4] @ camera.axes.T
    balls = CutBalls(
        perspective=figure.perspective(picture),
        clip_center=picture.to_view_space(center),
        clip_radius=reach * scale,
        axes=plane.axes @ camera.axes.T,
        height=float(-plane.heights(center) * scale),
        quadrics=quadrics * [1 / scale, 1, 1, 1, scale],
        colors=figure.colors(node.numbers[rows[kept]]),
        emphasis=emphasis[kept],
        solid=solid[kept],
        uncut=uncut[kept],
        painted=painted[kept],
        is_edge=node.edges[rows[kept]],
        covered=level.covered is True,
    )
    return Cutaway.of(balls, rows[kept], level, picture)


def _edges_in_view(
    quadrics: Floats, edges: NDArray[np.bool_], middle: Floats, axes: Floats, reach: float
) -> NDArray[np.bool_]:
    """Return a mask of the balls that are needed to draw the outline of the region that the user wants covered.

    The region lies in 3-space, and is stored as the space outside a set of balls. Each row of `quadrics` is a ball's
    equation. `edges` is True for the balls of that set, and the other rows are ignored.

    Only the outline within one flat disc is drawn. The disc has centre `middle` and radius `reach`, and is parallel to
    `axes[0]` and `axes[1]`.
    """
    # A region can have hundreds of edges, but few of them bound it within the disc.
    bounding = np.zeros(len(edges), dtype=bool)
    if edges.any():
        places = middle + reach * DISC_SAMPLES @ axes[:2]
        depths = np.column_stack([np.sum(places**2, axis=1), places, np.ones(len(places))]) @ quadrics[edges].T
        near = np.abs(depths.max(axis=1)) < _NEAR_EDGE * reach
        near[0] = True
        bounding[np.flatnonzero(edges)[np.argmax(depths[near], axis=1)]] = True
    return bounding


def _choose_solid_balls(
    level: Level, plane: Plane, rows: Ints, gaps: Floats, reach: float
) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """Decide how to draw each ball in a 3D scene of overlapping balls, which `plane` slices open.

    The balls are the caps on S³ after stereographic projection, and `rows` has their indices. `level` holds the caps,
    and says which uncovered spot or cap the user is looking at. The scene extends to the distance `reach` from its
    centre. `gaps` has each ball's distance from that centre, divided by `reach`.

    Return two masks over `rows`. The first selects the balls to draw as solids; the others appear at most as flat discs
    on `plane`. The second selects the balls that need no slicing, because they lie behind what the user is looking at.
    """
    node, space, opening, highlighted = level.node, level.space, level.default_cut_plane, level.highlighted_index
    radii, outside = space.radii[rows], space.outside[rows]
    small, far_sides = ~outside & (radii < SMALL_BALL * reach), gaps + 2 * radii / reach
    if highlighted is None or level.child is None:
        needed = np.isin(rows, level.bordering_caps) | (gaps < 0)
        fits = small & (far_sides < _OVERHANG)
        behind = (space.centers[rows] - opening.point) @ opening.axes[1] > _BEHIND_HOLE * radii
    else:
        needed = np.zeros(len(rows), dtype=bool)
        fits = small & (far_sides < _OVERHANG_OF_NEIGHBOURS) & np.isin(node.numbers[rows], level.child.numbers)
        offsets = space.centers[rows] - space.centers[highlighted]
        behind = offsets @ looking_down(opening.axes)[2] < -_BEHIND_BALL * np.linalg.norm(offsets, axis=1)
    # Balls behind the hole or the highlighted ball hide nothing. They stay whole to show what the sliced ones are.
    uncut = fits & behind & ~needed
    partly_below = outside | (plane.heights(space.centers[rows]) < radii)
    solid = (fits | needed) & (partly_below | uncut) & ~node.edges[rows] & (rows != highlighted)
    return solid & (np.cumsum(solid) <= _MOST_SOLID), uncut
