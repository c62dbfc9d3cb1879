"""The lit 3D shapes that can be drawn: small spheres, cylinders, meshes, and balls that a plane cuts open."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.scene.drawing.perspective import Perspective

SMALL_BALL = 0.62
"""The largest radius of a ball that is drawn whole, as a fraction of the radius of the clipping sphere.

A 3D view shows the caps of S³ as balls, and clips them to one large sphere. Small balls may stick out of that sphere,
so that they stay round.
"""
CONE_SLOPE = 3.2
"""The steepness of a conical opening that is cut into drawn balls to reveal a point behind them.

The cone's wall comes this many pixels nearer to the viewer for each pixel that it widens in radius.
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
    """The mesh's normals in view space: (m, 3, 3) for one at each corner, or (m, 1, 3) for one for each triangle."""
    colors: Floats
    """The mesh's RGBA colours: (m, 4) for one for each triangle, or (m, 3, 4) for one at each corner."""
    glass: bool = False
    """Whether the mesh is translucent. It is then most transparent where it faces the viewer."""


@dataclass(frozen=True, eq=False)
class CutPlaneTiles:
    """Square tiles of a plane that cuts through some balls. Only tiles that may have uncovered points are listed.

    The balls stand for the caps of S³. A tile that lies wholly inside one ball is covered, so it is left out.
    """

    middles: Floats
    """The centres (m, 2) of the square tiles into which a cutaway view divides its cutting plane.

    They are in pixels along the plane's own axes, from the middle of its visible part.
    """
    half: float
    """Half the side, in pixels, of each square tile into which a cutaway view divides its cutting plane."""
    touched: NDArray[np.bool_]
    """A mask (tiles, balls) that says which balls of a cutaway view may overlap each tile of its cutting plane."""


@dataclass(frozen=True, eq=False)
class ConeCutout:
    """A conical opening that is cut into some drawn balls, to reveal a point that they hide.

    The cone is truncated. Its wide end faces the viewer, and its narrow end is a flat disc around the point.
    """

    pixel: Floats
    """The position on screen (2,) of the hidden point that this conical opening in some drawn balls reveals."""
    distance: float
    """The depth, in pixels, to which this conical opening is cut into some drawn balls.

    It is measured away from the viewer, from the point that the camera looks at.
    """
    radius: float
    """The radius, in pixels, of the flat bottom of this conical opening in some drawn balls."""

    @classmethod
    def to(cls, place: Floats, radius: float, perspective: Perspective) -> ConeCutout:
        """Return a conical opening that lets the viewer see the point `place` through the 3D balls that hide it.

        `place` (3,) is in view space, in pixels, before perspective is applied. The cone is truncated at that point,
        and `radius` is the radius of its narrow end.
        """
        return cls(perspective.apply(place)[:2], float(perspective.origin[2] - place[2]), radius)

    def distances(self, pixels: Floats) -> Floats:
        """Return the depth of this conical opening at each screen pixel (m, 2).

        The opening is cut into some drawn balls, to reveal a point behind them. Whatever is nearer to the viewer than
        this depth is not drawn.
        """
        beyond_floor = np.maximum(np.linalg.norm(pixels - self.pixel, axis=1) - self.radius, 0)
        return self.distance - CONE_SLOPE * beyond_floor


@dataclass(eq=False)
class CutBalls:
    """Balls in 3-space that a plane cuts open, so that the viewer can see the gaps between them.

    Inversion maps each cap on S³ to such a ball, or to the exterior of a ball. Only what lies inside one large clipping
    sphere is drawn. Positions are in view space: in pixels, with z towards the viewer, before perspective is applied.
    """

    perspective: Perspective
    clip_center: Floats
    """The centre (3,) of the large sphere to which a 3D view of balls is clipped, in view space and in pixels.

    The balls' equations use this point as their origin.
    """
    clip_radius: float
    """The radius, in pixels, of the large sphere to which a 3D view of balls is clipped."""
    axes: Floats
    """The orientation of the plane that cuts the drawn balls open, as rows (3, 3): two axes in it, then its normal."""
    height: float
    """The position of the plane that cuts the drawn balls open, as a distance in pixels along its normal.

    The distance is measured from `clip_center`, the middle of the visible part of space.
    """
    quadrics: Floats
    """The equations of the n drawn balls, as rows [A, Bx, By, Bz, C]. A ball is the set where A|p|² + B·p + C > 0.

    A positive A gives the exterior of a ball. Each row is scaled so that, near the ball's surface, the value is about
    the distance from p to that surface.
    """
    colors: Floats
    emphasis: Floats
    solid: NDArray[np.bool_]
    """A mask (n,) of the balls that are drawn in 3D. The others appear at most as discs on the plane that cuts them."""
    uncut: NDArray[np.bool_]
    """A mask (n,) of the balls that are drawn whole, although the others are cut open by a plane."""
    painted: NDArray[np.bool_]
    """A mask (n,) of the balls whose cross-sections are painted on the plane that cuts them open.

    The other balls are not painted on the plane, but they still count as covering it.
    """
    is_edge: NDArray[np.bool_]
    """A mask (n,) of the balls that stand for edges of the region to be covered, and not for real caps.

    Each edge of the region is stored as an extra cap that covers its outer side. Such caps are painted grey.
    """
    covered: bool
    """Whether the caps are known to leave no hole. The work of painting holes red is then skipped."""
    opacity: float = 1.0
    shows_plane: bool = True
    """Whether to draw the plane that cuts open the balls of a 3D view. It is not drawn when all are shown whole."""
    cutout: ConeCutout | None = None

    @property
    def visible_disc(self) -> tuple[Floats, float]:
        """The centre and radius, in pixels, of the visible part of the plane that cuts the drawn balls open.

        The 3D view is clipped to a large sphere, so that part is a disc.
        """
        return self.clip_center + self.height * self.axes[2], float(
            np.sqrt(max(self.clip_radius**2 - self.height**2, 0))
        )

    @property
    def equations(self) -> Floats:
        """The equations of the discs in which a plane cuts the drawn balls, as rows [A, Bx, By, C].

        A disc is the set where A|p|² + B·p + C > 0. The point p is in the plane's own axes, measured from the middle of
        its visible part.
        """
        square, linear, constant = self.quadrics[:, 0], self.quadrics[:, 1:4] @ self.axes.T, self.quadrics[:, 4]
        return np.column_stack([square, linear[:, :2], (square * self.height + linear[:, 2]) * self.height + constant])

    @property
    def clipped(self) -> NDArray[np.bool_]:
        """A mask (n,) of the drawn balls that are clipped to the large sphere that bounds the 3D view.

        Small balls are not clipped. They may stick out of that sphere, so that they stay round.
        """
        return self.quadrics[:, 0] >= self.clipping_threshold

    @property
    def clipping_threshold(self) -> float:
        """The value of the coefficient A from which a drawn ball is clipped to the sphere that bounds the 3D view.

        Each ball is stored as the set where A|p|² + B·p + C > 0, scaled so that A is -1 / diameter. So large balls are
        clipped, and small balls are not.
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
        """Whether the plane that cuts the drawn balls open must be made nearly opaque, to dim what is behind it.

        Uncovered parts of the plane are painted red, and not every ball is drawn. Beside a ball that is not drawn, the
        red would seem to lie on whichever ball is behind the plane.
        """
        if self.covered or not self.solid.any():
            return False
        tiles = self.tiles
        middles = tiles.middles[tiles.touched[:, ~self.solid].any(axis=1)]
        # The centres find a large hole at once, and a small hole leaves few tiles to search.
        for offsets in (np.zeros((1, 2)), _WITHIN_TILE):
            spots = (middles[:, None] + tiles.half * offsets).reshape(-1, 2)
            spots = spots[np.hypot(*spots.T) < self.visible_disc[1]]
            if self.is_uncovered(spots @ self.axes[:2] + self.height * self.axes[2]).any():
                return True
        return False

    def is_uncovered(self, places: Floats) -> NDArray[np.bool_]:
        """Return a mask of the points (m, 3) that lie in none of the balls, which stand for the caps of S³.

        The points are in pixels from `clip_center`, the middle of the visible part of space.
        """
        terms = np.column_stack([np.sum(places**2, axis=1), places, np.ones(len(places))])
        return np.zeros(len(places), dtype=bool) if self.covered else np.all(terms @ self.quadrics.T < 0, axis=1)

    def hits(self, pixels: Floats) -> tuple[Floats, Floats]:
        """Cast a ray through each of m screen pixels, into a 3D view of balls that a plane cuts open.

        Return two arrays of distances along the rays: to each of the k balls that are drawn in 3D (m, k), and to the
        plane (m,). A miss gives infinity. The shaders do the same computation when they draw the balls.
        """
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
    """A large glass-like ball that encloses a 3D view, as when all of S³ is mapped into one ball.

    It is drawn behind all the other shapes.
    """

    center: Floats
    """The centre on screen (2,), in pixels, of the large translucent ball that encloses a 3D view."""
    radius: float
    tint: Floats
    center_tint: float = 0.22
    """The opacity at the middle of the translucent ball that encloses a 3D view, relative to that at its outline."""
    untinted: Floats | None = None
    """Triangles (m, 3, 3), in pixels, within which the translucent ball that encloses a 3D view is not painted."""


@dataclass(eq=False)
class Solids:
    """All the lit 3D shapes of one picture, such as spheres, cylinders and meshes."""

    rods: list[Rods] = field(default_factory=list)
    meshes: list[Mesh] = field(default_factory=list)
    shading: Rods | None = None
    """Spheres of which only the shadow and specular highlight are drawn, to make a flat disc under them look round."""
    cut: CutBalls | None = None
    enclosure: EnclosingBall | None = None
    fog: tuple[float, float, float] = (0.0, -1.0, 0.0)
    """Depth fog, as (near z, far z, strength), which fades distant cylinders and meshes into the background.

    The fading grows from 0 at the near z to `strength` at the far z.
    """
