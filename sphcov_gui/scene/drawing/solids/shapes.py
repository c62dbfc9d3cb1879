"""Lit shapes that hide one another, as a picture lists them."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.scene.drawing.lens import Lens

SMALL_BALL = 0.62
"""The share of the window's radius up to which a ball is never clipped by it."""
FUNNEL_SLOPE = 3.2
"""The depth of a funnel for each pixel of its width."""
_TILES = 28  # across the plate
_WITHIN_TILE = np.indices((4, 4)).reshape(2, -1).T / 2 - 0.75  # in half widths: where it is searched for red


@dataclass(eq=False)
class Rods:
    """Round rods, in pixels from after the lens. One whose ends coincide is a bead."""

    ends: Floats
    """(m, 2, 3)"""
    radii: Floats
    """(m,)"""
    colors: Floats
    """(m, 4). A translucent rod is for thin ones: it stops at its ends, so that a chain shows no joints."""

    @classmethod
    def beads(cls, centers: Floats, radii: Floats, colors: Floats) -> Rods:
        return cls(np.stack([centers, centers], axis=1), radii, colors)


@dataclass(eq=False)
class Mesh:
    """Smoothly lit triangles, in pixels from after the lens."""

    corners: Floats
    """(m, 3, 3)"""
    normals: Floats
    """(m, 3, 3), or (m, 1, 3) for flat faces, along the view's axes."""
    colors: Floats
    """(m, 4) or (m, 3, 4)"""
    glass: bool = False
    """Translucent, and more so where it faces the viewer."""


@dataclass(frozen=True, eq=False)
class Tiles:
    """The squares of the plate that no one image holds. Only they can have red."""

    middles: Floats
    """(m, 2)"""
    half: float
    """Of their width."""
    touched: NDArray[np.bool_]
    """(m, n) which images may reach into each."""


@dataclass(frozen=True, eq=False)
class Funnel:
    """A cone with a flat floor, open towards the eye, that is cut out of some balls."""

    pixel: Floats
    """(2,) the middle of its floor."""
    distance: float
    """Of its floor, along the lens's rays."""
    radius: float
    """Of its floor."""

    @classmethod
    def to(cls, place: Floats, radius: float, lens: Lens) -> Funnel:
        """Down to a place (3,) in pixels from before the lens."""
        return cls(lens.apply(place)[:2], float(lens.origin[2] - place[2]), radius)

    def distances(self, pixels: Floats) -> Floats:
        """How far along the rays at pixels (m, 2) its surface is."""
        beyond_floor = np.maximum(np.linalg.norm(pixels - self.pixel, axis=1) - self.radius, 0)
        return self.distance - FUNNEL_SLOPE * beyond_floor


@dataclass(eq=False)
class CutBalls:
    """Balls, or their outsides, within a round window and below a plane. Places are in pixels from before the lens."""

    lens: Lens
    window: Floats
    """(3,) the centre of the window, which is a ball too. The quadrics have it as their origin."""
    reach: float
    """The window's radius."""
    axes: Floats
    """(3, 3) the plane's two directions, and its normal."""
    height: float
    """Of the plane, above the window's centre."""
    quadrics: Floats
    """(n, 5) rows [A, B.., C] for the images in the window: A|p|² + B·p + C is about the depth in it."""
    colors: Floats
    emphasis: Floats
    solid: NDArray[np.bool_]
    """(n,) which are drawn as solids."""
    uncut: NDArray[np.bool_]
    """(n,) which of those are left whole by the plane."""
    painted: NDArray[np.bool_]
    """(n,) which have their discs painted on the plane. The others still keep the red away."""
    grey: NDArray[np.bool_]
    """(n,) which are the outside of a region."""
    covered: bool
    """There is no hole to look for."""
    opacity: float = 1.0
    has_plate: bool = True
    """False leaves out the plane, for balls that are all uncut."""
    funnel: Funnel | None = None

    @property
    def plate(self) -> tuple[Floats, float]:
        """The centre and radius of the disc that the window cuts from the plane."""
        return self.window + self.height * self.axes[2], float(np.sqrt(max(self.reach**2 - self.height**2, 0)))

    @property
    def equations(self) -> Floats:
        """(n, 4): the quadrics in the plane, about the plate's centre."""
        square, linear, constant = self.quadrics[:, 0], self.quadrics[:, 1:4] @ self.axes.T, self.quadrics[:, 4]
        return np.column_stack([square, linear[:, :2], (square * self.height + linear[:, 2]) * self.height + constant])

    @property
    def clipped(self) -> NDArray[np.bool_]:
        """(n,) which images end at the window. A ball that is small beside it may stick out, and so stays round."""
        return self.quadrics[:, 0] >= self.least_clipped

    @property
    def least_clipped(self) -> float:
        """The least A of an image that is clipped. A ball's is -1 over its diameter."""
        return -1 / (2 * SMALL_BALL * self.reach)

    @cached_property
    def tiles(self) -> Tiles:
        equations, radius = self.equations, self.plate[1]
        half = radius / _TILES
        middles = half * (2 * np.indices((_TILES, _TILES)).reshape(2, -1).T + 1 - _TILES)
        reach = np.sqrt(2) * half
        middles = middles[np.hypot(*middles.T) < radius + reach]
        square, linear = equations[:, 0], equations[:, 1:3]
        values = np.column_stack([np.sum(middles**2, axis=1), middles, np.ones(len(middles))]) @ equations.T
        slopes = np.hypot(*(linear[:, k] + 2 * np.outer(middles[:, k], square) for k in (0, 1)))
        most_change = slopes * reach + np.abs(square) * reach**2
        doubtful = ~np.any(values > most_change, axis=1)
        return Tiles(middles[doubtful], half, (values > -most_change)[doubtful])

    @cached_property
    def frosted(self) -> bool:
        """Whether red borders an image that is left out. On a clear plate it would seem to lie on the ball beyond."""
        if self.covered or not self.solid.any():
            return False
        tiles = self.tiles
        middles = tiles.middles[tiles.touched[:, ~self.solid].any(axis=1)]
        for offsets in (np.zeros((1, 2)), _WITHIN_TILE):  # much red is found at once, and little leaves few tiles
            spots = (middles[:, None] + tiles.half * offsets).reshape(-1, 2)
            spots = spots[np.hypot(*spots.T) < self.plate[1]]
            if self.is_bare(spots @ self.axes[:2] + self.height * self.axes[2]).any():
                return True
        return False

    def is_bare(self, places: Floats) -> NDArray[np.bool_]:
        """Which places (m, 3) of the plate, from the window's centre, are red."""
        terms = np.column_stack([np.sum(places**2, axis=1), places, np.ones(len(places))])
        return np.zeros(len(places), dtype=bool) if self.covered else np.all(terms @ self.quadrics.T < 0, axis=1)

    def hits(self, pixels: Floats) -> tuple[Floats, Floats]:
        """How far along the lens's rays at pixels (m, 2) each solid is entered (m, k), and the plate is met (m,).

        A miss is infinite. This is what the shaders work out for each pixel.
        """
        starts, steps = self.lens.ray(pixels)
        starts = starts - self.window
        squares, along, offsets = (
            np.sum(u * v, axis=1) for u, v in ((steps, steps), (starts, steps), (starts, starts))
        )
        above, climb = starts @ self.axes[2] - self.height, steps @ self.axes[2]
        bounds = np.where(self.clipped[self.solid], self.reach, 2 * self.reach)
        with np.errstate(invalid="ignore", divide="ignore"):
            plate = -above / climb
            on_plate = np.sum((starts + plate[:, None] * steps) ** 2, axis=1) <= self.reach**2
            on_plate &= self.has_plate
            half_chords = np.sqrt((along**2 - squares * offsets)[:, None] + np.outer(squares, bounds**2))
            first, last = ((sign * half_chords - along[:, None]) / squares[:, None] for sign in (-1, 1))
            crossing = plate[:, None] + self.uncut[self.solid] * bounds / climb[:, None]
            first = np.where(climb[:, None] < 0, np.maximum(first, crossing), first)
            last = np.where(climb[:, None] < 0, last, np.minimum(last, crossing))
            if self.funnel:
                crossing = self.funnel.distances(pixels)[:, None]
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
class Backdrop:
    """A glass ball that holds all else."""

    center: Floats
    """(2,)"""
    radius: float
    tint: Floats
    haze: float = 0.22
    """The share of the tint that its middle has. Its outline has all of it."""
    clearing: Floats | None = None
    """(m, 3, 3) triangles within which the paper shows through."""


@dataclass(eq=False)
class Solids:
    """All the lit shapes of one picture."""

    rods: list[Rods] = field(default_factory=list)
    meshes: list[Mesh] = field(default_factory=list)
    sheen: Rods | None = None
    """Beads that add only their shade and shine to what is there."""
    cut: CutBalls | None = None
    backdrop: Backdrop | None = None
    haze: tuple[float, float, float] = (0.0, -1.0, 0.0)
    """From the first z to the second, rods and meshes fade this far into the paper."""
