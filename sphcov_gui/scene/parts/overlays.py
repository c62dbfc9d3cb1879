"""Optional teaching aids about stereographic projection, drawn both on a 2-sphere and on its projection.

One aid marks the angle between two caps' rims, which the projection preserves. The other shows that a cap's centre does
not map to the centre of the disc that the cap becomes.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from sphcov_gui.engine.constellation import Floats, Ints, angle_between
from sphcov_gui.engine.support.ties import first_greatest
from sphcov_gui.model.walk.level import Level
from sphcov_gui.scene.drawing.paint.surfaces import PlaneSurface
from sphcov_gui.scene.parts import insets, marks
from sphcov_gui.scene.parts.curves import CircleArcs
from sphcov_gui.scene.parts.projections import Projection
from sphcov_gui.scene.theme import faded

_MOST_TRIED = 12
_EASY_COSINE = 0.35  # an angle near 70° is easy to read
_SAME_MERIT = 1e-6
_TANGENT = 1e-9  # rims whose angle has a cosine this close to 1 only touch
_STEP = 1e-7  # a step in radians along a tangent, to find the tangent's direction on screen


def _chosen(level: Level) -> int | None:
    """Return the index of the highlighted cap, or None. `level` holds the sphere and caps that the window shows.

    While the user steps through the covering check, that is the cap being checked. Otherwise it is the selected cap.
    """
    number = level.selected if level.rim is None else level.rim
    return None if number is None else level.node.row_of(number)


def crossing(level: Level) -> tuple[list[int], Floats, Floats] | None:
    """Choose two caps whose rims cross, to show students that stereographic projection preserves angles.

    Return the two caps' indices, a point where their rims cross, and each rim's unit tangent at that point, directed
    out of the other cap. Return None if no such pair is found.
    """
    caps, chosen, near = level.node.caps, _chosen(level), np.sort(level.by_nearness[:_MOST_TRIED])
    firsts, seconds = (near, near) if chosen is None else (np.array([chosen]), np.arange(len(caps)))
    pairs = np.stack(np.meshgrid(firsts, seconds, indexing="ij"), axis=-1).reshape(-1, 2)
    cosines, points = _meetings(caps.centers[pairs], caps.angles[pairs])
    # Prefer a crossing about one cap's angle from the middle of the view. It is in view, and the hole's marker does not
    # hide it.
    away = angle_between(points, level.focus) / np.clip(caps.angles[pairs[:, :1]], _STEP, 1)
    # The merits ignore the pole, so the user can move it and watch one angle.
    merits = -np.abs(cosines - _EASY_COSINE)[:, None] - np.abs(away - 1) - 2 * (away < 0.4)
    if not np.isfinite(merits).any():
        return None
    pair, side = divmod(first_greatest(np.nan_to_num(merits.ravel(), nan=-np.inf), _SAME_MERIT), 2)
    centers, point = caps.centers[pairs[pair]], points[pair, side]
    tangents = np.cross(centers, point)
    tangents *= -np.copysign(1, np.sum(tangents * centers[::-1], axis=1))[:, None]
    return pairs[pair].tolist(), point, tangents / np.linalg.norm(tangents, axis=1)[:, None]


def _meetings(centers: Floats, angles: Floats) -> tuple[Floats, Floats]:
    """Find where the rims cross, for each of m pairs of caps on S².

    Return the cosine of the angle at which they cross (m,), and the two crossing points (m, 2, 3). The points are NaN
    if the rims do not cross.
    """
    (s, t), (a, b) = centers.transpose(1, 0, 2), angles.T
    product, normal = np.sum(s * t, axis=1), np.cross(s, t)
    squared = np.sum(normal**2, axis=1)
    with np.errstate(divide="ignore", invalid="ignore"):
        cosines = (np.cos(a) * np.cos(b) - product) / (np.sin(a) * np.sin(b))
        squared = np.where((np.abs(cosines) < 1 - _TANGENT) & (squared > 1e-12), squared, np.nan)
        of_s, of_t = (np.cos(a) - product * np.cos(b)) / squared, (np.cos(b) - product * np.cos(a)) / squared
        middle = of_s[:, None] * s + of_t[:, None] * t
        rise = normal * np.sqrt((1 - np.sum(middle**2, axis=1)) / squared)[:, None]
    return cosines, np.stack([middle + rise, middle - rise], axis=1)


def centers_row(level: Level) -> int | None:
    """Choose a cap to show that stereographic projection does not map a cap's centre to the centre of its disc.

    Return the cap's index, or None if there are no caps. The highlighted cap is used if there is one. Otherwise the
    choice favours a visible cap for which the two points are far apart.
    """
    node, chosen = level.node, _chosen(level)
    if chosen is not None or not len(node.caps):
        return chosen
    images = node.images
    apart = np.nan_to_num(np.linalg.norm(node.chart.to_image(node.caps.centers) - images.centers, axis=1))
    # The right view initially shows the area that the exteriors of discs leave uncovered.
    spread = np.linalg.norm(images.centers[:, None] - images.centers[images.is_exterior][:1], axis=2)
    left_over = np.all(spread < images.radii[images.is_exterior][:1], axis=1)
    in_view = ~images.is_exterior & left_over & (np.linalg.norm(images.centers, axis=1) < 2)
    facing = node.caps.centers @ level.focus > 0.15
    merits = np.minimum(apart, 0.2) * (1 + 3 * facing) + in_view
    return first_greatest(np.where(node.edges, -1, merits), _SAME_MERIT)


class Overlays:
    """Draws teaching aids about stereographic projection, either on a 2-sphere or on its projection in the plane.

    One aid marks the angle between two caps' rims. The other compares a cap's centre with the centre of the disc that
    the cap projects to. `colors` is a function from cap numbers to colours.
    """

    def __init__(self, view: Projection, level: Level, colors: Callable[[Ints], Floats], with_centers: bool) -> None:
        self._view, self._level, self._colors = view, level, colors
        self._picture, self._node, self._is_image = view.picture, level.node, isinstance(view.surface, PlaneSurface)
        self._row = centers_row(level) if with_centers else None
        # The marks that are drawn later must not be written over.
        if level.point is not None:
            self._reserve(level.point, 16)
        if self._row is not None:
            for point in self._centers(self._row)[: 1 + self._is_image]:
                self._reserve(point, 8)

    def _reserve(self, point: Floats, room: float) -> None:
        if self._view.in_sight(point):
            self._picture.reserve(self._view.pixels(point), room * self._picture.weight, room * self._picture.weight)

    def _centers(self, row: int) -> Floats:
        """Return two points of the sphere: a cap's centre, and the point that projects to the centre of the cap's disc.

        Stereographic projection turns the cap into a disc, but does not preserve its centre. `row` is the cap's index.
        """
        return np.array([self._node.caps.centers[row], self._node.chart.to_sphere(self._node.images.centers[row])])

    def _embolden(self, rows: list[int]) -> None:
        chords, which = self._view.trace(CircleArcs.on_rims(self._node.caps.subset(rows)))
        self._picture.segments(chords, self._colors(self._node.numbers[rows][which]), 4)

    def draw_crossing(self) -> None:
        """Mark the angle at which two caps' rims cross, to show that stereographic projection preserves angles."""
        view, picture, ink, found = self._view, self._picture, self._picture.theme.ink, crossing(self._level)
        if found is None:
            return
        rows, point, tangents = found
        self._embolden(rows)
        # Each view measures the angle on its own curves, so equal values are real evidence.
        legs = view.pixels(point + _STEP * tangents) - view.pixels(point - _STEP * tangents)
        if not view.in_sight(point) or not legs.any(axis=1).all():
            return
        legs /= np.linalg.norm(legs, axis=1)[:, None]
        angle, corner = float(angle_between(*legs)), view.pixels(point)[:2]
        text = f"{np.degrees(angle):.1f}°"
        if not picture.shows(corner):
            insets.point_off_screen(picture, corner, text, ink)
            return
        shares = np.linspace(0, 1, 21)[:, None]
        fan = (np.sin((1 - shares) * angle) * legs[0] + np.sin(shares * angle) * legs[1]) / max(np.sin(angle), _TANGENT)
        arc, bisector = corner + 34 * picture.weight * fan[:, :2], fan[len(fan) // 2, :2]
        picture.fill([corner, *arc], faded(ink, 0.25))
        picture.path(arc, ink, 1.5)
        for leg in legs[:, :2] * picture.weight:
            picture.path([corner - 22 * leg, corner + 70 * leg], ink, 2.2)
            marks.reserve_line(picture, corner - 22 * leg, corner + 70 * leg)
        marks.label_with_leader(picture, text, corner + 18 * picture.weight * bisector, bisector, size=16, nearest=44)

    def draw_centers(self, draw_hidden: Callable[[Floats, str], None]) -> None:
        """Illustrate that stereographic projection turns a cap into a disc, but does not preserve its centre.

        A drawing of the sphere gets a dot at an example cap's centre. A drawing of the projection gets a dot where that
        centre lands, and a cross at the disc's own centre. If the dot is behind the sphere, `draw_hidden` is called
        instead, with the point and the text of its label.
        """
        picture, theme, row = self._picture, self._picture.theme, self._row
        if row is None:
            return
        self._embolden([row])
        centers = self._centers(row)
        of_cap, of_disc = self._view.pixels(centers)[:, :2]
        apart = of_cap - of_disc if self._is_image and np.linalg.norm(of_cap - of_disc) > 1 else np.ones(2)
        name = "image of the cap's centre" if self._is_image else "centre of the cap"
        if self._view.in_sight(centers[0]):
            picture.dot(of_cap, 4, theme.ink, theme.paper, 1)
            marks.label_with_leader(picture, name, of_cap, apart)
        else:
            draw_hidden(centers[0], name)
        if self._is_image:
            arms = 6 * picture.weight * np.array([[[-1, -1], [1, 1]], [[-1, 1], [1, -1]]])
            picture.segments(of_disc + arms, theme.ink, 2)
            shape = "circle" if self._node.images.is_exterior[row] else "disc"
            marks.label_with_leader(picture, f"centre of the {shape}", of_disc, -apart)
