"""Shared rendering code for a teaching tool in which users draw shapes and see them inverted in a circle.

The tool has two views. One shows the drawing flat, and the other shows it projected onto a sphere.
"""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.inversive import tracing
from sphcov_gui.engine.inversive.mobius import Complexes, Mobius, PlaneArcs, pairs_of
from sphcov_gui.engine.inversive.sphere import to_orthographic
from sphcov_gui.model.board.board import CENTER, CHESSBOARD_SQUARES, PRIME, BoardOverlay, BoardShape, ShapeKind
from sphcov_gui.model.board.dragging import BoardCursor
from sphcov_gui.model.session import Session
from sphcov_gui.scene.drawing.flat import FilledPolygon, WarpedBitmap
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.figures.board.labels import LabelPlacer
from sphcov_gui.scene.figures.figure import Figure, Pick
from sphcov_gui.scene.theme import faded, mixed

_CHORD_ERROR = 0.06  # pixels by which a drawn chord may miss its arc
_WIDTH, _MARKED_WIDTH = 2.2, 3.6

_TICKS = np.linspace(-1, 1, CHESSBOARD_SQUARES + 1)
_ROWS = np.array(
    [[-1 - 1j, -1 + 1j * low, 1 + 1j * low, 1 + 1j * high, -1 + 1j * high] for low, high in _TICKS[:-1].reshape(-1, 2)]
)
# The dark squares of a chessboard, as one path around every second row and every second column. Where these cross,
# their winding numbers cancel.
_DARK_SQUARES = np.concatenate([_ROWS.ravel(), 1j * _ROWS.ravel().conj()])
_INNER_LINES = np.concatenate([turn * (_TICKS[1:-1, None] + [-1j, 1j]) for turn in (1, 1j)])


def as_pixels(points: ArrayLike) -> Floats:
    """Convert complex numbers to an array (..., 2) of their real and imaginary parts, as x and y."""
    values = np.asarray(points, dtype=complex)
    return np.stack([values.real, values.imag], axis=-1)


@dataclass(frozen=True, eq=False)
class Viewport:
    """Draws shapes from the complex plane on screen, either flat or stereographically projected onto a sphere.

    Drawing is clipped to a disc on screen. That disc is the sphere's outline, or else is large enough to enclose the
    whole flat view.
    """

    picture: Picture
    view: Mobius
    """The Möbius map that selects which part of the complex plane is drawn: the part that it sends into the unit disc.

    For a flat view, that part is a disc that encloses the screen. If the plane is projected onto a sphere, it is the
    part that lands on one hemisphere.
    """
    center: complex
    radius: float
    """The radius in pixels of the disc on screen to which drawing is clipped."""
    on_sphere: bool = False

    def through(self, first: Mobius) -> Viewport:
        return Viewport(self.picture, self.view.after(first), self.center, self.radius, self.on_sphere)

    def _pixels(self, points: Complexes) -> Floats:
        return as_pixels(self.center + self.radius * (to_orthographic(points) if self.on_sphere else points))

    @property
    def _chord_limits(self) -> tuple[float, float]:
        """The limits on the short straight segments with which circular arcs are drawn: (error, length).

        The error is how far a segment may stray from the true arc. Drawing is clipped to a large circle on screen, and
        both limits are fractions of that circle's radius.
        """
        sag = _CHORD_ERROR / self.radius
        return (sag / 2, np.sqrt(2 * sag)) if self.on_sphere else (sag, np.inf)

    def locate(self, points: ArrayLike) -> tuple[Floats, np.ndarray]:
        """Return the pixel positions (n, 2) of points of the complex plane, and a mask (n,) of the visible ones."""
        p, q = self.view(pairs_of(points))
        within = np.abs(p) <= np.abs(q) * (1 + 1e-9)
        return self._pixels(np.divide(p, q, out=np.zeros_like(p), where=within)), within

    def stroke(self, arcs: PlaneArcs, color: Floats, width: float) -> None:
        if len(arcs):
            self.picture.segments(
                self._pixels(tracing.chords(arcs.mapped(self.view), *self._chord_limits)), color, width
            )

    def fill(self, boundary: PlaneArcs, color: Floats) -> None:
        if len(outline := tracing.region_outline(boundary, self.view, *self._chord_limits)):
            self.picture.areas.append(FilledPolygon(self._pixels(outline), color))

    def paste(self, pixels: np.ndarray, frame: Mobius, boundary: PlaneArcs) -> None:
        """Draw the bitmap `pixels` in the complex plane, clipped to the outline `boundary`.

        `frame` maps that plane to coordinates in which the bitmap is centred on 0 and has height 2.
        """
        outline = self._pixels(tracing.region_outline(boundary, self.view, *self._chord_limits))
        if len(outline):
            box = np.concatenate([outline.min(axis=0) - 2, outline.max(axis=0) + 2])
            to_bitmap, center = frame.after(self.view.inverse()), as_pixels(self.center)
            self.picture.warps.append(WarpedBitmap(pixels, to_bitmap, center, self.radius, box, self.on_sphere))


class BoardFigure(Figure):
    """The base class for rendering the shapes that a user has drawn, together with their inversions in a circle.

    One subclass draws them flat, and another projects them onto a sphere.
    """

    has_scale_bar = has_overview = animates_descent = False
    subsamples_caps = True

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.state, self.board = session.board, session.board.shown
        theme = self.theme
        self.own_color, self.image_color, self.aid_color = theme.caps[:3]
        if not self.look.dark:  # the palette's orange is too pale for text
            self.image_color = mixed(self.image_color, np.array([0.7, 0.25, 0, 1]), 0.4)
        self.shows_images = BoardOverlay.IMAGES in self.board.show
        hovered = self.state.hovered
        self.marked = {self.state.selected, hovered and hovered.item}

    @abstractmethod
    def viewport(self, picture: Picture) -> Viewport:
        """Return an object that draws 2D shapes onto `picture`. It takes their points as complex numbers x + iy."""

    @abstractmethod
    def mouse_at(self, picture: Picture, pixel: Floats) -> BoardCursor | None:
        """Convert the mouse's pixel position to a position in the plane in which the user draws shapes.

        Return None if that pixel shows no finite point of the plane.
        """

    def place(self, points: Floats) -> Floats:
        # No caps are shown here, so there is nothing to place or pick.
        return np.full((*points.shape[:-1], 3), np.nan)

    def pick(self, picture: Picture, pixel: Floats) -> Pick | None:
        return None

    def drawing_passes(self, viewport: Viewport) -> list[tuple[Viewport, Floats, str]]:
        """The user's shapes are drawn twice: inverted in a circle, and then as they are. Return how to draw each pass.

        A pass is (viewport to draw through, colour, suffix for labels). The inverted pass has the suffix ′, as in P′,
        and is left out if the user has hidden the inverted shapes.
        """
        images = [(viewport.through(Mobius.inversion(self.board.circle)), self.image_color, PRIME)]
        return [*(images if self.shows_images else []), (viewport, self.own_color, "")]

    def draw_areas(self, viewport: Viewport) -> None:
        board = self.board
        for side, color, _ in self.drawing_passes(viewport):
            for index, (shape, outline) in enumerate(zip(board.shapes, board.outlines, strict=True)):
                if shape.is_rectangle:
                    self._draw_framed(side, shape, outline, color)
                elif shape.kind is ShapeKind.POLYGON and not board.proof:
                    side.fill(outline, faded(color, 0.16))
                elif shape.kind is ShapeKind.CIRCLE and index == self.state.selected and np.all(outline.ends[:, 1]):
                    side.fill(outline, faded(color, 0.1))

    def _draw_framed(self, side: Viewport, shape: BoardShape, outline: PlaneArcs, color: Floats) -> None:
        center, unit = self.board.frame(shape)
        if not unit:
            return
        if shape.bitmap:
            side.paste(shape.bitmap.pixels, Mobius.similarity(center, unit), outline)
            return
        side.fill(PlaneArcs.polyline(center + unit * _DARK_SQUARES, closed=True), faded(color, 0.5))
        side.stroke(PlaneArcs(PlaneArcs.polyline(center + unit * _INNER_LINES.ravel()).ends[::2]), color, 1)

    def draw_curves(self, viewport: Viewport, opacity: float = 1.0, weight: float = 1.0) -> None:
        """Draw the curves of a sketching tool that teaches inversion in a circle.

        The curves are that circle, the shapes that the user has sketched, and their images under inversion. `weight`
        multiplies the line widths.
        """
        board, hovered = self.board, self.state.hovered
        is_held = hovered is not None and hovered.item is None
        if board.shows_circle:
            width = _MARKED_WIDTH if is_held else 2
            viewport.stroke(PlaneArcs.whole(board.circle), faded(self.theme.ink, opacity), weight * width)
        if self.shows_images:  # a figure that is its own image would hide that image, so the image is drawn wider
            fixed = [
                k for k, shape in enumerate(board.shapes) if (c := board.curve(shape)) and board.circle.preserves(c)
            ]
            whole = PlaneArcs.joined(
                [board.outlines[k] for k in fixed if board.shapes[k].kind is not ShapeKind.SEGMENT]
            )
            viewport.stroke(whole, faded(self.image_color, opacity), weight * 7)
        for is_marked, width in ((False, _WIDTH), (True, _MARKED_WIDTH)):
            arcs = PlaneArcs.joined([each for k, each in enumerate(board.outlines) if (k in self.marked) == is_marked])
            for side, color, _ in self.drawing_passes(viewport):
                side.stroke(arcs, faded(color, opacity), weight * width)

    def draw_points(self, viewport: Viewport, names: LabelPlacer | None) -> None:
        """Draw the points that the user has placed, their inverses in a circle, and that circle's centre.

        `names` collects the points' labels. If `names` is None, the points are faint and unlabelled.
        """
        picture, board, opacity = viewport.picture, self.board, 1.0 if names else 0.45
        groups = [(viewport, self.theme.ink, "", {CENTER: board.circle.center})]
        groups += [(*side, dict(board.points)) for side in reversed(self.drawing_passes(viewport))]
        spots = [
            (name, prime, color, pixel)
            for side, color, prime, points in groups
            for name, pixel, is_seen in zip(points, *side.locate(list(points.values())), strict=True)
            if is_seen
        ]
        for name, _, color, pixel in reversed(spots):
            if name in self.marked and names:
                picture.dot(pixel, 11, faded(color, 0.25), faded(color, 0.25), 0)
            picture.dot(pixel, 6 if names else 4.5, faded(color, opacity), faded(self.theme.paper, opacity), 1.2)
        if names:
            for name, prime, color, pixel in spots:
                names.add_point(name + prime, pixel, color)
