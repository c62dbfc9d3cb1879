"""The lit 3D shapes that can be drawn: small spheres, cylinders, meshes, and balls that a plane cuts open."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.scene.drawing.perspective import Perspective

# Smaller balls are allowed to stick out of the bounding sphere, so that they stay round.
SMALL_BALL = 0.62
"""The radius above which a drawn 3D ball is trimmed, so that it does not fill the screen.

Trimming removes whatever lies outside a sphere that bounds the scene. The value is a fraction of that sphere's radius.
"""
CONE_SLOPE = 3.2
"""The steepness of a funnel-shaped pit, which is carved into a drawing of solid balls to reveal a hidden point.

The pit's wall rises this many pixels towards the viewer for each pixel of radius.
"""
_TILES = 28  # tiles across the cutting plane
# Sample points at which a tile is searched for holes, in half widths from its middle.
_WITHIN_TILE = np.indices((4, 4)).reshape(2, -1).T / 2 - 0.75


@dataclass(eq=False)
class Rods:
    """Lit cylinders with round ends. A cylinder whose two ends coincide is drawn as a sphere.

    Positions and radii are in pixels, with perspective already applied.
    """

    ends: Floats
    """The two end points of each cylinder (m, 2, 3), in pixels."""
    radii: Floats
    """The radius of each cylinder (m,), in pixels."""
    colors: Floats
    """The RGBA colour of each cylinder (m, 4).

    Translucent cylinders are drawn with flat ends, so that they do not overlap where they join. That looks right only
    if they are thin.
    """

    @classmethod
    def beads(cls, centers: Floats, radii: Floats, colors: Floats) -> Rods:
        return cls(np.stack([centers, centers], axis=1), radii, colors)


@dataclass(eq=False)
class Mesh:
    """A surface of lit, smoothly shaded triangles. Positions are in pixels, with perspective already applied."""

    corners: Floats
    """The corners (m, 3, 3) of the mesh's triangles, in pixels."""
    normals: Floats
    """The mesh's normals in view space, either for each corner (m, 3, 3) or for each triangle (m, 1, 3)."""
    colors: Floats
    """The mesh's RGBA colours, either for each triangle (m, 4) or for each corner (m, 3, 4)."""
    glass: bool = False
    """Whether the mesh is translucent. It is then most transparent where it faces the viewer."""


@dataclass(frozen=True, eq=False)
class CutPlaneTiles:
    """Square tiles of a plane that slices through some 3D balls, used to find the gaps between the balls quickly.

    Tiles that lie wholly inside one ball cannot show a gap, and are left out.
    """

    middles: Floats
    """The centres (m, 2) of square tiles that divide a plane, as 2D coordinates in that plane, in pixels."""
    half: float
    """Half the side length, in pixels, of each square tile in a grid that divides a plane."""
    touched: NDArray[np.bool_]
    """A mask (tiles, balls) that says which balls may overlap each tile, when a tiled plane slices some 3D balls.

    The balls are caps of S³ after stereographic projection.
    """


@dataclass(frozen=True, eq=False)
class ConeCutout:
    """A funnel-shaped pit that is carved into a 3D drawing of solid balls, to reveal a point that the balls hide.

    The pit is a truncated cone. Its wide end faces the viewer, and its narrow end is a flat floor around the point.
    """

    pixel: Floats
    """The screen position (2,) of the centre of a funnel-shaped pit.

    The pit is carved into a 3D drawing of solid balls, to let the viewer see a point that is buried among them.
    """
    distance: float
    """How far the floor of a funnel-shaped pit lies behind the camera's target, in pixels.

    The pit is carved into a 3D drawing of solid balls, to let the viewer see a point that is buried among them.
    """
    radius: float
    """The radius, in pixels, of the flat floor of a funnel-shaped pit.

    The pit is carved into a 3D drawing of solid balls, to let the viewer see a point that is buried among them.
    """

    @classmethod
    def to(cls, place: Floats, radius: float, perspective: Perspective) -> ConeCutout:
        """Return a funnel-shaped pit to carve into a 3D drawing of solid balls, so that a buried point can be seen.

        `place` (3,) is that point in view space, in pixels, before perspective is applied. The pit has a flat floor
        around the point, and `radius` is the floor's radius.
        """
        return cls(perspective.apply(place)[:2], float(perspective.origin[2] - place[2]), radius)

    def distances(self, pixels: Floats) -> Floats:
        """Return the depth of a funnel-shaped pit at each screen pixel (m, 2), measured from the camera's target.

        The pit is carved into a 3D drawing of solid balls, to reveal a buried point. Material that is nearer to the
        viewer than this depth is not drawn.
        """
        beyond_floor = np.maximum(np.linalg.norm(pixels - self.pixel, axis=1) - self.radius, 0)
        return self.distance - CONE_SLOPE * beyond_floor


@dataclass(eq=False)
class CutBalls:
    """A cutaway drawing of overlapping 3D balls, which a plane slices open to show the gaps between them.

    The balls are the stereographic projections of caps on S³. The drawing is clipped to one large sphere. Positions are
    in view space: in pixels, with z towards the viewer, before perspective is applied.
    """

    perspective: Perspective
    clip_center: Floats
    """The centre (x, y, z) of the sphere that bounds a 3D scene. Large shapes are cut off where they leave it.

    The coordinates are in pixels, with z towards the viewer.
    """
    clip_radius: float
    """The radius, in pixels, of a clipping sphere, which limits how much of a 3D drawing of projected caps is shown."""
    axes: Floats
    """In a cutaway drawing of the caps of S³ as 3D balls, the orientation of the cutting plane.

    The rows (3, 3) are two unit vectors in the plane, and then its normal.
    """
    height: float
    """In a cutaway drawing of the caps of S³ as 3D balls, the cutting plane's offset from the drawing's centre.

    It is measured along the plane's normal, in pixels.
    """
    quadrics: Floats
    """The caps of S³, projected to 3D balls, as rows [A, Bx, By, Bz, C]. A ball is the set A|p|² + B·p + C > 0.

    A positive A gives the exterior of a ball. The point p is in pixels from the drawing's centre. Each row is scaled so
    that, near the ball's surface, the expression approximates the distance from p to that surface.
    """
    colors: Floats
    emphasis: Floats
    solid: NDArray[np.bool_]
    """In a cutaway drawing of the caps of S³ as 3D balls, a mask (n,) of the balls that are drawn as solids.

    The other balls appear at most as flat discs on the cutting plane.
    """
    uncut: NDArray[np.bool_]
    """In a cutaway drawing of the caps of S³ as 3D balls, a mask (n,) of the balls that are left whole, not sliced."""
    painted: NDArray[np.bool_]
    """In a cutaway drawing of the caps of S³ as 3D balls, a mask (n,) of the balls whose cut faces are coloured."""
    is_edge: NDArray[np.bool_]
    """In a drawing of the caps of S³ as 3D balls, a mask (n,) of the balls that are not the user's caps.

    When only a region of S³ has to be covered, these extra balls fill the space outside that region. They are painted
    grey.
    """
    covered: bool
    """Whether the caps are known to cover everything. If so, the work of painting uncovered areas red is skipped."""
    opacity: float = 1.0
    shows_plane: bool = True
    """In a cutaway drawing of the caps of S³ as 3D balls, whether the cutting plane itself is drawn."""
    cutout: ConeCutout | None = None

    @property
    def visible_disc(self) -> tuple[Floats, float]:
        """In a cutaway drawing of 3D balls, the centre and radius of the cutting plane's visible part, in pixels.

        That part is a disc, because the whole drawing is clipped to a large sphere.
        """
        return self.clip_center + self.height * self.axes[2], float(
            np.sqrt(max(self.clip_radius**2 - self.height**2, 0))
        )

    @property
    def equations(self) -> Floats:
        """In a cutaway drawing of the caps of S³ as 3D balls, the equation of each ball's cross-section.

        Each row [A, Bx, By, C] gives the set A|p|² + B·p + C > 0. Here p is a 2D point of the cutting plane, whose
        origin is the plane's nearest point to the drawing's centre.
        """
        square, linear, constant = self.quadrics[:, 0], self.quadrics[:, 1:4] @ self.axes.T, self.quadrics[:, 4]
        return np.column_stack([square, linear[:, :2], (square * self.height + linear[:, 2]) * self.height + constant])

    @property
    def clipped(self) -> NDArray[np.bool_]:
        """A mask of the balls in a 3D scene that are so large that they must be trimmed to the scene's bounds.

        The other balls are not trimmed, even if they cross those bounds.
        """
        return self.quadrics[:, 0] >= self.clipping_threshold

    @property
    def clipping_threshold(self) -> float:
        """The size above which a drawn 3D ball is trimmed to the scene's bounds, expressed as -1 / diameter.

        The diameter is in pixels. Each ball is stored as an inequality A|p|² + B·p + C > 0, scaled so that A = -1 /
        diameter. So A can be compared directly with this value.
        """
        return -1 / (2 * SMALL_BALL * self.clip_radius)

    @cached_property
    def tiles(self) -> CutPlaneTiles:
        equations, radius = self.equations, self.visible_disc[1]
        half = radius / _TILES
        middles = half * (2 * np.indices((_TILES, _TILES)).reshape(2, -1).T + 1 - _TILES)
        reach = np.sqrt(2) * half
        middles = middles[np.hypot(*middles.T) < radius + reach]
        square, linear = equations[:, 0], equations[:, 1:3]
        values = np.column_stack([np.sum(middles**2, axis=1), middles, np.ones(len(middles))]) @ equations.T
        slopes = np.hypot(*(linear[:, k] + 2 * np.outer(middles[:, k], square) for k in (0, 1)))
        most_change = slopes * reach + np.abs(square) * reach**2
        doubtful = ~np.any(values > most_change, axis=1)
        return CutPlaneTiles(middles[doubtful], half, (values > -most_change)[doubtful])

    @cached_property
    def needs_backing(self) -> bool:
        """Whether the plane of a cross-section must be drawn nearly opaque, to hide the 3D shapes behind it.

        The caps of S³ are drawn as 3D balls, and a normally transparent plane slices through them. Uncovered parts of
        the plane are painted red. This is True if a red patch might seem to lie on a ball behind the plane.
        """
        if self.covered or not self.solid.any():
            return False
        tiles = self.tiles
        # Red misleads only beside a ball that is not drawn as a solid, since the balls farther back show there.
        middles = tiles.middles[tiles.touched[:, ~self.solid].any(axis=1)]
        # The centres find a large hole at once, and a small hole leaves few tiles to search.
        for offsets in (np.zeros((1, 2)), _WITHIN_TILE):
            spots = (middles[:, None] + tiles.half * offsets).reshape(-1, 2)
            spots = spots[np.hypot(*spots.T) < self.visible_disc[1]]
            if self.is_uncovered(spots @ self.axes[:2] + self.height * self.axes[2]).any():
                return True
        return False

    def is_uncovered(self, places: Floats) -> NDArray[np.bool_]:
        """Return a mask of the 3D points (m, 3) that no cap covers, in a drawing of the caps of S³ as 3D balls.

        The points are in view space, in pixels from the drawing's centre.
        """
        terms = np.column_stack([np.sum(places**2, axis=1), places, np.ones(len(places))])
        return np.zeros(len(places), dtype=bool) if self.covered else np.all(terms @ self.quadrics.T < 0, axis=1)

    def hits(self, pixels: Floats) -> tuple[Floats, Floats]:
        """Cast a ray through each of m screen pixels, into a cutaway drawing of 3D balls that a plane slices open.

        Return the distances along the rays to each of the k balls that are drawn as solids (m, k), and the distances to
        the plane (m,). A miss gives infinity.
        """
        # The shader `CUT_BALL` does the same computation, and the two must agree.
        starts, steps = self.perspective.ray(pixels)
        starts = starts - self.clip_center
        squares, along, offsets = (
            np.sum(u * v, axis=1) for u, v in ((steps, steps), (starts, steps), (starts, starts))
        )
        above, climb = starts @ self.axes[2] - self.height, steps @ self.axes[2]
        bounds = np.where(self.clipped[self.solid], self.clip_radius, 2 * self.clip_radius)
        with np.errstate(invalid="ignore", divide="ignore"):
            to_plane = -above / climb
            meets_plane = np.sum((starts + to_plane[:, None] * steps) ** 2, axis=1) <= self.clip_radius**2
            meets_plane &= self.shows_plane
            half_chords = np.sqrt((along**2 - squares * offsets)[:, None] + np.outer(squares, bounds**2))
            first, last = ((sign * half_chords - along[:, None]) / squares[:, None] for sign in (-1, 1))
            crossing = to_plane[:, None] + self.uncut[self.solid] * bounds / climb[:, None]
            first = np.where(climb[:, None] < 0, np.maximum(first, crossing), first)
            last = np.where(climb[:, None] < 0, last, np.minimum(last, crossing))
            if self.cutout:
                crossing = self.cutout.distances(pixels)[:, None]
                first = np.maximum(first, crossing)

            quadrics = self.quadrics[self.solid]
            square, linear, constant = quadrics[:, 0], quadrics[:, 1:4], quadrics[:, 4]
            a = np.outer(squares, square)
            b = 2 * np.outer(along, square) + steps @ linear.T
            c = np.outer(offsets, square) + starts @ linear.T + constant
            entry = -2 * c / (b + np.sqrt(b * b - 4 * a * c))
            starts_inside = ((a * first + b) * first + c >= 0) & ((square <= 0) | (first == crossing))
            entry = np.where(starts_inside, first, entry)
            return np.where((first <= entry) & (entry <= last), entry, np.inf), np.where(meets_plane, to_plane, np.inf)


@dataclass(eq=False)
class EnclosingBall:
    """A large glass-like ball that is drawn as a backdrop, so that the other 3D shapes seem to lie inside it.

    For example, it shows the boundary when all of S³ is mapped into one ball.
    """

    center: Floats
    """The centre on screen (2,), in pixels, of a large glass-like ball that is drawn as a backdrop to a 3D scene."""
    radius: float
    tint: Floats
    center_tint: float = 0.22
    """For a glass-like ball that is drawn as a backdrop, the opacity at its middle relative to that at its outline."""
    untinted: Floats | None = None
    """Triangles (m, 3, 3), in pixels, that cut a clear window in a tinted backdrop, or None for no window.

    The backdrop is a large glass-like ball behind a 3D scene. Within the triangles, the plain background colour shows.
    """


@dataclass(eq=False)
class Solids:
    """All the lit 3D shapes of one picture, such as spheres, cylinders and meshes."""

    rods: list[Rods] = field(default_factory=list)
    meshes: list[Mesh] = field(default_factory=list)
    shading: Rods | None = None
    """Invisible spheres that add only light and shade, to make a globe that is painted in flat colours look round."""
    cut: CutBalls | None = None
    enclosure: EnclosingBall | None = None
    fog: tuple[float, float, float] = (0.0, -1.0, 0.0)
    """Depth fog, as (near z, far z, strength), which fades distant cylinders and meshes into the background.

    The fading grows from 0 at the near z to `strength` at the far z.
    """
