"""The lit 3D shapes that a picture can list."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.scene.drawing.perspective import Perspective

SMALL_BALL = 0.62
"""A ball up to this fraction of the clipping window's radius is never clipped by the window."""
CONE_SLOPE = 3.2
"""The depth of a funnel for each pixel of its width."""
_TILES = 28  # tiles across the cutting plane
# Sample points at which a tile is searched for red, in half widths from its middle.
_WITHIN_TILE = np.indices((4, 4)).reshape(2, -1).T / 2 - 0.75


@dataclass(eq=False)
class Rods:
    """Cylinders with round ends, in pixels after perspective. One whose ends coincide is a small sphere, or bead."""

    ends: Floats
    """The rods' end points (m, 2, 3)."""
    radii: Floats
    """The rods' radii (m,)."""
    colors: Floats
    """The colours (m, 4). Translucent rods should be thin: they have flat ends, so that a chain shows no joints."""

    @classmethod
    def beads(cls, centers: Floats, radii: Floats, colors: Floats) -> Rods:
        return cls(np.stack([centers, centers], axis=1), radii, colors)


@dataclass(eq=False)
class Mesh:
    """Smoothly shaded triangles, in pixels after perspective."""

    corners: Floats
    """The triangles' corners (m, 3, 3)."""
    normals: Floats
    """The normals along the view's axes: (m, 3, 3) per corner, or (m, 1, 3) for flat faces."""
    colors: Floats
    """The colours: (m, 4) per triangle, or (m, 3, 4) per corner."""
    glass: bool = False
    """Whether the mesh is translucent. It is then most transparent where it faces the viewer."""


@dataclass(frozen=True, eq=False)
class CutPlaneTiles:
    """The squares of a grid on the plane that cuts open the caps' images (balls in 3-space) which may contain a hole.

    They are the squares that lie inside no single image.
    """

    middles: Floats
    """The squares' centres (m, 2)."""
    half: float
    """Half the side of a square."""
    touched: NDArray[np.bool_]
    """Which of the caps' images may meet each square (m, n)."""


@dataclass(frozen=True, eq=False)
class ConeCutout:
    """A truncated cone, open towards the eye, that is cut out of some balls to show a point behind them."""

    pixel: Floats
    """The pixel (2,) at the centre of the funnel's flat floor."""
    distance: float
    """The distance of the floor along the lines of sight."""
    radius: float
    """The radius of the floor, in pixels."""

    @classmethod
    def to(cls, place: Floats, radius: float, perspective: Perspective) -> ConeCutout:
        """Return a cone-shaped opening in the drawn balls, from the eye down to the point `place` (3,) that they hide.

        `place` is in pixels before perspective, and `radius` is that of the opening's flat floor.
        """
        return cls(perspective.apply(place)[:2], float(perspective.origin[2] - place[2]), radius)

    def distances(self, pixels: Floats) -> Floats:
        """Return how far the line of sight at each pixel (m, 2) runs to this cone-shaped opening's wall or floor."""
        beyond_floor = np.maximum(np.linalg.norm(pixels - self.pixel, axis=1) - self.radius, 0)
        return self.distance - CONE_SLOPE * beyond_floor


@dataclass(eq=False)
class CutBalls:
    """The caps' images in 3-space, which are balls and exteriors of balls, cut open by a plane.

    They are clipped to a ball, the "window". The "plate" is the disc of the cutting plane inside the window.
    Positions are in pixels before perspective.
    """

    perspective: Perspective
    clip_center: Floats
    """The centre (3,) of the ball to which everything is clipped. It is the origin of the quadrics."""
    clip_radius: float
    """The radius of the ball to which everything is clipped."""
    axes: Floats
    """The cutting plane's two directions and its normal, as rows (3, 3)."""
    height: float
    """The height of the cutting plane above the window's centre."""
    quadrics: Floats
    """Rows [A, B.., C] (n, 5) for the caps' images. A|p|² + B·p + C is about the depth of p inside the image."""
    colors: Floats
    emphasis: Floats
    solid: NDArray[np.bool_]
    """Which images (n,) are drawn as solids."""
    uncut: NDArray[np.bool_]
    """Which of the solids (n,) the plane leaves whole."""
    painted: NDArray[np.bool_]
    """Which images (n,) have their discs painted on the plane. The others still cover it, and so are not red."""
    is_edge: NDArray[np.bool_]
    """Which images (n,) stand for the outside of the region."""
    covered: bool
    """Whether the caps are known to cover, so that no red need be painted."""
    opacity: float = 1.0
    shows_plane: bool = True
    """Whether the cutting plane is drawn. It is not if all the balls are uncut."""
    cutout: ConeCutout | None = None

    @property
    def visible_disc(self) -> tuple[Floats, float]:
        """The centre and radius of the visible disc of the plane that cuts open the caps' images (balls in 3-space).

        That disc is the part of the plane inside the sphere to which the whole scene is clipped.
        """
        return self.clip_center + self.height * self.axes[2], float(
            np.sqrt(max(self.clip_radius**2 - self.height**2, 0))
        )

    @property
    def equations(self) -> Floats:
        """The equations of the caps' images (balls in 3-space), restricted to the plane that cuts them open.

        A row [A, Bx, By, C] stands for A|p|² + B·p + C, with p measured from the middle of the plane's visible disc.
        """
        square, linear, constant = self.quadrics[:, 0], self.quadrics[:, 1:4] @ self.axes.T, self.quadrics[:, 4]
        return np.column_stack([square, linear[:, :2], (square * self.height + linear[:, 2]) * self.height + constant])

    @property
    def clipped(self) -> NDArray[np.bool_]:
        """Which of the caps' images (n,), which are balls in 3-space, are clipped to the sphere that bounds the scene.

        Small ones are allowed to stick out, so that they stay round.
        """
        return self.quadrics[:, 0] >= self.clipping_threshold

    @property
    def clipping_threshold(self) -> float:
        """The least A for which a cap's image, A|p|² + B·p + C > 0, is clipped to the sphere that bounds the 3D scene.

        For a ball, A is -1 over its diameter, so only large balls are clipped.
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
        """Whether the plane that cuts open the caps' images (balls in 3-space) needs a translucent backing.

        It does if a hole on it borders a ball that is not drawn, since that hole would seem to lie on a ball behind.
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
        """Return which points (m, 3) of the plane that cuts open the caps' images (balls) lie in none of them.

        The points are measured from `clip_center`, the centre of the visible part of space.
        """
        terms = np.column_stack([np.sum(places**2, axis=1), places, np.ones(len(places))])
        return np.zeros(len(places), dtype=bool) if self.covered else np.all(terms @ self.quadrics.T < 0, axis=1)

    def hits(self, pixels: Floats) -> tuple[Floats, Floats]:
        """Cast a ray through each pixel (m, 2) into the 3D scene of the caps' images: balls cut open by a plane.

        Return its distances to each solid ball (m, k) and to the plane (m,), or infinity for a miss. The shaders do
        the same computation.
        """
        starts, steps = self.perspective.ray(pixels)
        starts = starts - self.clip_center
        squares, along, offsets = (
            np.sum(u * v, axis=1) for u, v in ((steps, steps), (starts, steps), (starts, starts))
        )
        above, climb = starts @ self.axes[2] - self.height, steps @ self.axes[2]
        bounds = np.where(self.clipped[self.solid], self.clip_radius, 2 * self.clip_radius)
        with np.errstate(invalid="ignore", divide="ignore"):
            plate = -above / climb
            on_plate = np.sum((starts + plate[:, None] * steps) ** 2, axis=1) <= self.clip_radius**2
            on_plate &= self.shows_plane
            half_chords = np.sqrt((along**2 - squares * offsets)[:, None] + np.outer(squares, bounds**2))
            first, last = ((sign * half_chords - along[:, None]) / squares[:, None] for sign in (-1, 1))
            crossing = plate[:, None] + self.uncut[self.solid] * bounds / climb[:, None]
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
            return np.where((first <= entry) & (entry <= last), entry, np.inf), np.where(on_plate, plate, np.inf)


@dataclass(eq=False)
class EnclosingBall:
    """A translucent ball that is drawn behind all the other solids, and encloses them."""

    center: Floats
    """The ball's centre (2,), in pixels."""
    radius: float
    tint: Floats
    center_tint: float = 0.22
    """The strength of the tint at the ball's middle, as a fraction of that at its outline."""
    untinted: Floats | None = None
    """Triangles (m, 3, 3) within which the background shows untinted."""


@dataclass(eq=False)
class Solids:
    """All the lit shapes of one picture."""

    rods: list[Rods] = field(default_factory=list)
    meshes: list[Mesh] = field(default_factory=list)
    shading: Rods | None = None
    """Spheres that add only their shading and highlight to what is already drawn."""
    cut: CutBalls | None = None
    enclosure: EnclosingBall | None = None
    fog: tuple[float, float, float] = (0.0, -1.0, 0.0)
    """Depth fog: between the first z and the second, rods and meshes fade into the background by the third value."""
