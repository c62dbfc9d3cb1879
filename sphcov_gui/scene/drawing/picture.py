"""Defines `Picture`, the list of shapes and labels that one view shows.

Positions are in pixels from the view's centre: x runs right, y up and z towards the viewer. Shapes are projected here
in double precision, because the graphics card's single precision would make them jitter at high zoom.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sphcov_gui.engine.constellation import Floats, Ints
from sphcov_gui.model.camera import Camera
from sphcov_gui.scene.drawing import typeface
from sphcov_gui.scene.drawing.flat import FilledPolygon, WarpedBitmap
from sphcov_gui.scene.drawing.paint.surfaces import MapSurface, PlaneSurface, SphereSurface
from sphcov_gui.scene.drawing.perspective import Perspective
from sphcov_gui.scene.drawing.solids import Rods, Solids
from sphcov_gui.scene.theme import Theme

FRONT = 1e5
"""A z coordinate, in pixels towards the viewer, that puts a shape in front of everything else in a picture."""
_SAG = 0.15  # pixels by which a chord may miss its curve
_MOST_CHORDS, _MOST_REFINEMENTS = 60_000, 30
_FIRST_CHORD = 0.45  # radians
_NEAR_VIEW = 60  # pixels outside the view, within which a curve is still followed
# A letter's width, plain and bold, and a line's height, as fractions of the font size.
_LETTER, _LINE = {False: 0.62, True: 0.70}, 1.24
_SIDES = [(0.0, 1.0), (1, 0), (-1, 0), (0, -1), (1, 1), (-1, -1)]


@dataclass(eq=False)
class Lines:
    """Unlit line segments whose width on screen does not depend on their distance."""

    ends: Floats
    """The end points (m, 2, 3) of the line segments, in pixels."""
    colors: Floats
    width: float
    square: bool = False
    """Whether the line segments are cut off squarely at their end points. Otherwise their ends are round."""


@dataclass(eq=False)
class Dots:
    """Round markers of one size in pixels. Each has an outline of width `edge_width`, drawn inside its radius."""

    centers: Floats
    fill: Floats
    edge: Floats
    radius: float
    edge_width: float


@dataclass(eq=False)
class Triangles:
    """Flat-coloured triangles, drawn without lighting. If `solid` is true, they hide what is behind them."""

    corners: Floats
    """The triangles' corners (m, 3, 3), in pixels."""
    colors: Floats
    """The triangles' colours (m, 4)."""
    solid: bool = True


@dataclass(frozen=True)
class Label:
    """A line of text centred on the pixel (x, y)."""

    text: str
    x: float
    y: float
    size: float
    color: tuple[float, ...]
    bold: bool
    z: float = FRONT
    has_halo: bool = True
    """Whether the label's letters have an outline in the background colour, which keeps them legible over anything."""


@dataclass(eq=False)
class Picture:
    """The shapes and labels that one view shows, with the view's size, camera and colour theme.

    In its methods, `points` are in world coordinates, and `pixels` are already projected to the screen.
    """

    size: tuple[float, float]
    camera: Camera
    theme: Theme
    weight: float = 1.0
    """The factor by which all line widths and font sizes in the picture are multiplied."""
    hides_labels: bool = False
    """Whether labels and arrows are left out of the picture, for example during an animated transition."""
    interactive: bool = False
    """Whether the picture is for the window, and so shows the handles that the mouse can drag."""
    turning: bool = False
    """Whether the user is now rotating the view with the mouse. Details that are slow to draw may then be skipped."""
    perspective: Perspective = field(default_factory=Perspective)
    solids: Solids = field(default_factory=Solids)
    globe: SphereSurface | None = None
    plane: PlaneSurface | None = None
    map: MapSurface | None = None
    triangles: list[Triangles] = field(default_factory=list)
    warps: list[WarpedBitmap] = field(default_factory=list)
    areas: list[FilledPolygon] = field(default_factory=list)
    lines: list[Lines] = field(default_factory=list)
    dots: list[Dots] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    _taken: list[tuple[float, float, float, float]] = field(default_factory=list)

    @property
    def half(self) -> Floats:
        return np.array(self.size) / 2

    @property
    def scale(self) -> float:
        """The number of pixels that one unit of world coordinates spans, at the camera's zoom."""
        return min(self.size) / 2 / self.camera.span

    def to_view_space(self, points: ArrayLike) -> Floats:
        """Convert points (..., 3) from world coordinates to view space, without applying perspective.

        View space is in pixels from the view's centre: x runs right, y up and z towards the viewer.
        """
        return (np.asarray(points) - self.camera.center) @ (self.camera.axes.T * self.scale)

    def from_view_space(self, pixels: Floats) -> Floats:
        """Convert points (..., 3) from view space to world coordinates. Perspective is ignored.

        View space is in pixels from the view's centre: x runs right, y up and z towards the viewer.
        """
        return self.camera.center + pixels @ self.camera.axes / self.scale

    def project(self, points: ArrayLike) -> Floats:
        """Project points (..., 3) from world coordinates to the screen, with perspective.

        Each result is x and y in pixels from the view's centre, and a z that grows towards the viewer.
        """
        return self.perspective.apply(self.to_view_space(points))

    def shows(self, pixels: Floats, inset: float = 0.0) -> NDArray[np.bool_]:
        return np.all(np.abs(pixels[..., :2]) <= self.half - inset, axis=-1)

    def segments(self, pixels: ArrayLike, colors: Floats, width: float, square: bool = False) -> None:
        """Add line segments to the picture. `pixels` holds their end points on screen, as (m, 2, 2) or (m, 2, 3).

        A third coordinate is the z for the depth test. Without it, the segments lie in front of everything.
        """
        ends = in_front(pixels).reshape(-1, 2, 3)
        reach = self.half + 4 * width + 8
        ends, kept = _clip(ends, -reach, reach)
        if len(ends):
            self.lines.append(Lines(ends, np.broadcast_to(colors, (len(kept), 4))[kept], width * self.weight, square))

    def rods(self, points: Floats, radii: Floats | float, colors: Floats) -> None:
        """Add lit cylinders to the picture. `points` (m, 2, 3) holds their ends, in world coordinates.

        The radii are in pixels, and perspective enlarges them for nearer cylinders.
        """
        ends, reach = (
            self.to_view_space(points.reshape(-1, 3)).reshape(-1, 2, 3),
            np.append(2 * self.half, self.perspective.depth),
        )
        ends, kept = _clip(ends, -reach, reach)
        radii = (
            np.broadcast_to(radii, len(kept))[kept] * self.weight * self.perspective.magnification(ends.mean(axis=1))
        )
        self.solids.rods.append(
            Rods(self.perspective.apply(ends), radii, np.broadcast_to(colors, (len(kept), 4))[kept])
        )

    def path(self, pixels: ArrayLike, color: Floats, width: float) -> None:
        corners = np.asarray(pixels, dtype=float)
        self.segments(np.stack([corners[:-1], corners[1:]], axis=1), color, width)

    def chords(self, curve: Callable[[Ints, Floats], Floats], start: Floats, stop: Floats) -> tuple[Floats, Ints]:
        """Approximate the visible parts of some curves by line segments that look smooth at the present zoom.

        `curve(indices, t)` must return the points at the parameters t on the curves with those indices. Curve k runs
        from t = `start[k]` to `stop[k]`. Return the segments (m, 2, 3) in order, in pixels, and the index of each
        segment's curve.
        """
        pieces = np.maximum(np.ceil(np.abs(stop - start) / _FIRST_CHORD), 1).astype(int)
        which = np.repeat(np.arange(len(start)), pieces)
        step = ((stop - start) / pieces)[which]
        low = start[which] + step * (np.arange(len(which)) - np.repeat(np.cumsum(pieces) - pieces, pieces))
        ends, owners = [np.empty((0, 2, 3))], [np.empty(0, dtype=np.intp)]
        starts = [np.empty(0)]
        for _ in range(_MOST_REFINEMENTS):
            if not len(which):
                break
            three = self.project(curve(np.tile(which, 3), np.concatenate([low, low + step / 2, low + step])))
            a, mid, b = three.reshape(3, -1, 3)
            length = np.linalg.norm((a - mid)[:, :2], axis=1) + np.linalg.norm((b - mid)[:, :2], axis=1)
            sag = np.linalg.norm(mid - (a + b) / 2, axis=1)
            near = np.all(np.abs(mid[:, :2]) <= self.half + _NEAR_VIEW + (length + 2 * sag)[:, None], axis=1)
            fine = (sag <= 4 * _SAG) | (len(which) > _MOST_CHORDS)
            done, split = near & fine, near & ~fine
            ends.append(np.stack([a[done], mid[done], mid[done], b[done]], axis=1).reshape(-1, 2, 3))
            owners.append(np.repeat(which[done], 2))
            starts.append(np.repeat(low[done], 2))
            which, step = np.repeat(which[split], 4), np.repeat(step[split] / 4, 4)
            low = np.repeat(low[split], 4) + step * np.tile(np.arange(4), int(split.sum()))
        order = np.lexsort((np.concatenate(starts), np.concatenate(owners)))
        return np.concatenate(ends)[order], np.concatenate(owners)[order]

    def dot(self, pixels: ArrayLike, radius: float, fill: Floats, edge: Floats, edge_width: float = 1.5) -> None:
        """Add round markers, whose size on screen does not depend on the zoom."""
        centers = in_front(pixels).reshape(-1, 3)
        kept = self.shows(centers, -3 * radius)
        if kept.any():
            fill, edge = (np.broadcast_to(color, (len(kept), 4))[kept] for color in (fill, edge))
            self.dots.append(Dots(centers[kept], fill, edge, radius * self.weight, edge_width * self.weight))

    def fill(self, pixels: ArrayLike, color: Floats) -> None:
        """Add a filled convex polygon with corners at these pixels."""
        corners = in_front(pixels)
        fan = np.stack([np.broadcast_to(corners[0], corners[2:].shape), corners[1:-1], corners[2:]], axis=1)
        self.triangles.append(Triangles(fan, np.tile(color, (len(fan), 1)), solid=False))

    def label(
        self,
        text: str,
        pixel: ArrayLike,
        color: Floats | None = None,
        *,
        size: float = 13,
        bold: bool = False,
        away: float = 0.0,
        side: tuple[float, float] | None = None,
        optional: bool = False,
        has_halo: bool = True,
        spacing: float = 0.0,
    ) -> bool:
        """Add a text label at or beside a pixel, avoiding earlier labels. Return whether it was added.

        If `away` is not 0, the label goes that many pixels from `pixel`, on the first side that is free. `side` forces
        one direction, such as (1, 0) for the right. An `optional` label is dropped if there is no free place.
        `has_halo` outlines the letters in the background colour. Later labels keep `spacing` pixels clear of this one.
        """
        size *= self.weight
        x, y = np.asarray(pixel, dtype=float)[:2]
        if self.hides_labels or not (abs(x) <= self.size[0] / 2 and abs(y) <= self.size[1] / 2):
            return False
        # Only a label that must line up at one side is measured; for the many others, a usual letter's width will do.
        width = typeface.width(text, size, bold) if side else _LETTER[bold] * size * len(text)
        w, h = width / 2 + 2, _LINE * size / 2
        sides = [side] if side else _SIDES if away else [(0, 0)]
        reach_x, reach_y, away = self.size[0] / 2 - w - 2, self.size[1] / 2 - h - 2, away * self.weight
        spots = [
            (max(-reach_x, min(reach_x, x + sx * (w + away))), max(-reach_y, min(reach_y, y + sy * (h + away))))
            for sx, sy in sides
        ]
        free = [spot for spot in spots if self._free(*spot, w, h)]
        if optional and not free:
            return False
        x, y = (free or spots)[0]
        self._taken.append((x, y, w + spacing * self.weight, h + spacing * self.weight))
        ink = self.theme.ink if color is None else color
        self.labels.append(Label(text, x, y, size, tuple(ink[:3]), bold, has_halo=has_halo))
        return True

    def reserve(self, pixel: ArrayLike, half_width: float, half_height: float) -> None:
        """Reserve a rectangle of the picture, so that labels added later avoid it. `pixel` is its centre."""
        x, y = np.asarray(pixel, dtype=float)[:2]
        self._taken.append((x, y, half_width, half_height))

    def _free(self, x: float, y: float, w: float, h: float) -> bool:
        return all(abs(x - tx) >= w + tw - 0.5 or abs(y - ty) >= h + th - 0.5 for tx, ty, tw, th in self._taken)


def in_front(pixels: ArrayLike) -> Floats:
    """Give 2D positions on screen a z that puts them in front of everything. 3D positions are returned unchanged."""
    array = np.asarray(pixels, dtype=float)
    if array.shape[-1] == 3:
        return array
    return np.concatenate([array, np.full((*array.shape[:-1], 1), FRONT)], axis=-1)


def _clip(ends: Floats, low: Floats, high: Floats) -> tuple[Floats, NDArray[np.bool_]]:
    """Clip line segments to the 2D or 3D box from `low` to `high`, by the Liang–Barsky algorithm.

    Return the clipped segments, and a mask that says which of the original segments remain.
    """
    sides = len(low)
    if np.all(ends[..., :sides] >= low) and np.all(ends[..., :sides] <= high):
        return ends, np.ones(len(ends), dtype=bool)
    start, run = ends[:, 0], ends[:, 1] - ends[:, 0]
    across = np.where(np.abs(run[:, :sides]) < 1e-12, 1e-12, run[:, :sides])
    one, other = (low - start[:, :sides]) / across, (high - start[:, :sides]) / across
    enter = np.maximum(np.minimum(one, other).max(axis=1), 0)
    leave = np.minimum(np.maximum(one, other).min(axis=1), 1)
    kept = enter <= leave
    return start[kept, None] + np.stack([enter, leave], axis=1)[kept, :, None] * run[kept, None], kept
