"""Small drawings of caps on an ordinary sphere, of their images in the plane, and of S³ and its image."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Constellation, Floats, Ints, angle_between
from sphcov_gui.engine.geometry import shortest_turn
from sphcov_gui.engine.pictures.section import nearest_on_rims
from sphcov_gui.engine.recursion.inversion import Chart, directions, images_of
from sphcov_gui.engine.support import ties
from sphcov_gui.scene.levels.sketch import CIRCLE, SQUARE, Shape, Sketch
from sphcov_gui.scene.parts.curves import turn
from sphcov_gui.scene.theme import faded, mixed

_MOST_CAPS, _MOST_BEADS, _MOST_BALLS, _MOST_NUMBERED = 160, 90, 14, 24
_FILLED = 0.94  # the share of a drawing's width that a whole sphere takes
_RIM_SHARE = 0.5  # the share that the image of the rim takes
_AROUND_RIM = 3.5  # a view of a small cap reaches this many of its radii
_ROOMY = 140  # pixels; a larger drawing numbers all the caps that it can
_AT_POLE = 1e-6  # radians
_FLAT = 30.0  # a disc of the image with a larger radius is nearly a half-plane
_ALONG = np.linspace(-1, 1, 61)
_CROWDED = 14  # with more caps, their tints and rims are paler


@dataclass(frozen=True, eq=False)
class Subject:
    """What two thumbnails show of a recursion level: its caps, its pole of inversion, and a point of interest."""

    caps: Constellation
    numbers: Ints
    pole: Floats
    point: Floats
    is_marked: bool
    """Whether `point` is uncovered, and so is marked."""
    covered: bool
    row: int | None
    """The row of the cap whose rim is the next level down."""
    named: Sequence[int]
    """The numbers of the caps that are labelled first."""
    colors: Callable[[Ints], Floats]
    name: Callable[[int], str]

    def color(self, row: int) -> Floats:
        return self.colors(self.numbers[[row]])[0]

    @property
    def is_at_pole(self) -> bool:
        return bool(angle_between(self.point, self.pole) < _AT_POLE)

    def tangents(self) -> Floats:
        """Return the sphere's tangent directions (d-1, d) at `self.point` that inversion maps to the image's axes."""
        axes = Chart(self.pole).axes
        if self.is_at_pole:
            return axes * np.append(-1, np.ones(len(axes) - 1))[:, None]
        normal = (self.point - self.pole) / np.linalg.norm(self.point - self.pole)
        return axes - 2 * np.outer(axes @ normal, normal)

    def smaller_side(self) -> tuple[Floats, float]:
        """Return centre and angle of the cap whose rim the recursion enters next, or of its complement if smaller."""
        if self.row is None:
            return self.point, np.pi / 2
        center, angle = self.caps.centers[self.row], float(self.caps.angles[self.row])
        return (center, angle) if angle <= np.pi / 2 + _AT_POLE else (-center, np.pi - angle)

    def carried_tangents(self, to: Floats) -> Floats:
        """Return tangent directions at the sphere's point `to` that orient its thumbnail like that of its image.

        They are the directions that inversion maps to the image's axes at `self.point`, parallel-transported to
        `to`.
        """
        return self.tangents() @ shortest_turn(self.point, to).T


def globe_axes(subject: Subject) -> Floats:
    """Return the right, up and forward axes for a thumbnail of a sphere, the same way up as the thumbnail of its image.

    The view faces `subject.point`, and the cap's rim that the recursion enters next.
    """
    center, angle = subject.smaller_side()
    facing = subject.point
    if subject.row is not None:
        foot = nearest_on_rims(subject.caps.subset([subject.row]), subject.point)[0]
        facing = shortest_turn(foot, center, min(0.6 / max(angle, 1e-300), 1.0)) @ foot
    return np.vstack([subject.carried_tangents(facing), facing])


def draw_globe(sketch: Sketch, subject: Subject, outline: Floats | None) -> None:
    """Draw a thumbnail of a sphere with its caps, zoomed in if the rim that the recursion enters next is small.

    If the sphere is itself the rim of a cap one level up, `outline` is that cap's colour.
    """
    radius = _FILLED * sketch.half / min(max(_AROUND_RIM * subject.smaller_side()[1], 1e-9), 1)
    axes = globe_axes(subject)
    _paint_globe(sketch, subject, axes, radius, outline)
    if subject.pole @ axes[2] > 0.05 and not subject.is_at_pole:
        pixel = radius * axes[:2] @ subject.pole
        sketch.disc(pixel, 2.6 * sketch.weight, sketch.theme.ink, sketch.theme.paper)
        sketch.label("pole", pixel + sketch.weight * np.array([[0, 9], [0, -9]]))


def _paint_globe(sketch: Sketch, subject: Subject, axes: Floats, radius: float, outline: Floats | None) -> None:
    caps, theme = subject.caps, sketch.theme
    clip = radius if radius < 1.5 * sketch.half else None
    reach = np.pi / 2 if clip else np.arcsin(1.5 * sketch.half / radius)
    rows, is_complete = _in_sight(subject, caps.clearances(axes[2]), reach)
    centers, angles = caps.centers[rows] @ axes.T, caps.angles[rows]
    rims = _clamped(radius * _orthographic_rims(centers, angles, reach), sketch)
    holds_back = np.arctan2(np.hypot(*centers[:, :2].T), -centers[:, 2]) < angles
    whole = radius * CIRCLE if clip else sketch.size * SQUARE
    _paint(sketch, subject, rows, rims, holds_back, Shape((whole,), clip=clip), is_complete)
    if clip:
        sketch.highlight(np.zeros(2), radius, 0.6)
        if outline is None:
            sketch.disc(np.zeros(2), radius, None, faded(theme.ink, 0.6))
        else:
            sketch.draw_heavy_outline(whole, outline)
    if subject.row is not None and subject.row in rows:
        sketch.draw_heavy_outline(rims[rows == subject.row][0], subject.color(subject.row), clip)
    if subject.is_marked:
        sketch.mark(radius * axes[:2] @ subject.point)
    # A number goes on its cap's centre, or else just inside the cap's rim.
    inside = nearest_on_rims(Constellation(centers, angles), axes @ subject.point, min(0.3 * reach, 0.3))
    spots = np.stack([centers, inside], axis=1)
    spots[angles < min(0.3 * reach, 0.3), 1] = centers[angles < min(0.3 * reach, 0.3)]
    if radius > 0.6 * sketch.half:
        _number(sketch, subject, rows, np.where(spots[..., 2:] > 0.3, radius * spots[..., :2], np.inf))


def _orthographic_rims(centers: Floats, angles: Floats, reach: float) -> Floats:
    """Return points (n, m, 2) on the rims of caps on S², projected along the z axis, for a view of half-width `reach`.

    Points on the back of the sphere are moved outside its outline, by inversion in that outline.
    """
    aside = np.hypot(*centers[:, :2].T)
    heading = directions(centers[:, :2], aside)
    nearer = np.column_stack([-centers[:, 2:] * heading, aside])
    across = np.column_stack([-heading[:, 1], heading[:, 0], np.zeros(len(heading))])
    around = turn(_bearings(np.sin(angles) / reach)) @ np.stack([nearer, across], axis=1)
    points = np.cos(angles)[:, None, None] * centers[:, None] + np.sin(angles)[:, None, None] * around
    flat = points[..., :2]
    is_behind = points[..., 2:] < 0
    flat = np.where(is_behind & ~flat.any(axis=-1, keepdims=True), 1e-9 * around[..., :2], flat)
    return np.where(is_behind, flat / np.maximum(np.sum(flat**2, axis=-1, keepdims=True), 1e-30), flat)


def _bearings(sizes: Floats) -> Floats:
    """Return angles (n, m) at which to sample circles whose radii, relative to the view, are `sizes`.

    The samples of a large circle are concentrated near angle 0, which is the part in view.
    """
    crowding = np.log(np.maximum(sizes, 1.001))[:, None] * 1.3
    return np.pi * np.sinh(crowding * _ALONG) / np.sinh(crowding)


def _clamped(pixels: Floats, sketch: Sketch) -> Floats:
    """Move polygon corners that are far outside the drawing straight towards it, so that no renderer overflows."""
    return pixels / np.maximum(np.linalg.norm(pixels, axis=-1, keepdims=True) / (4 * sketch.size), 1)


def _in_sight(subject: Subject, distances: Floats, reach: float) -> tuple[Ints, bool]:
    """Return the rows of the caps that a thumbnail draws, and whether those are all the caps in its view.

    A cap is in view if its distance from the view's middle, in `distances`, is below `reach`. If too many are, only
    the nearest and those that need labels are kept.
    """
    rows = np.flatnonzero(distances < reach)
    if len(rows) <= _MOST_CAPS:
        return rows, True
    nearest = rows[ties.ascending(np.abs(distances[rows]))[:_MOST_CAPS]]
    return np.union1d(nearest, rows[np.isin(subject.numbers[rows], subject.named)]), False


def _paint(
    sketch: Sketch,
    subject: Subject,
    rows: Ints,
    rims: Floats,
    is_exterior: NDArray[np.bool_],
    whole: Shape,
    is_complete: bool,
) -> None:
    """Paint the caps `rows` on a thumbnail's background shape `whole`, each inside its outline in `rims` or outside it.

    `is_exterior` masks the latter. The rest is red, unless the caps cover or some are omitted (`is_complete` is
    false).
    """
    theme, colors = sketch.theme, subject.colors(subject.numbers[rows])
    regions = [sketch.exterior_of(rim) if outside else (rim,) for rim, outside in zip(rims, is_exterior, strict=True)]
    shows_holes = is_complete and not subject.covered
    sketch.shapes.append(replace(whole, fill=theme.hole if shows_holes else theme.ground))
    if shows_holes:
        sketch.shapes += [replace(whole, rings=rings, fill=theme.ground) for rings in regions]
    # The average number of caps over a point sets the tint, so that many layers do not turn grey.
    depth = max(float(np.sum(np.sin(subject.caps.angles / 2) ** 2)), 1.0) if is_complete else 8.0
    strength = min(_CROWDED / max(len(rows), 1), 1) ** 0.3
    is_named = np.isin(subject.numbers[rows], subject.named)
    for place in np.argsort(is_named, kind="stable"):
        tint, edge = (0.38, 1.0) if is_named[place] else (min(0.45 / depth, 0.24), 0.75 * strength)
        fill, stroke = faded(colors[place], tint), faded(colors[place], edge)
        sketch.shapes.append(replace(whole, rings=regions[place], fill=fill, stroke=stroke, width=0.8 * sketch.weight))


def _number(sketch: Sketch, subject: Subject, rows: Ints, spots: Floats) -> None:
    """In a thumbnail, label the caps in `subject.named` and, if the thumbnail is large, all the caps in `rows`.

    `spots` (n, k, 2) are the pixels to try for each of `rows`.
    """
    numbers = subject.numbers[rows].tolist()
    others = numbers if sketch.size > _ROOMY and len(numbers) <= _MOST_NUMBERED else []
    for number in dict.fromkeys([*subject.named, *others]):
        if number in numbers:
            sketch.label(subject.name(number), spots[numbers.index(number)], bold=number in subject.named)


def draw_plane(sketch: Sketch, subject: Subject) -> None:
    """Draw a thumbnail of the plane to which inversion maps a 2-sphere, with the caps' images as discs or exteriors.

    It is centred on the image of the cap whose rim the recursion enters next.
    """
    chart, row = Chart(subject.pole), subject.row
    images = images_of(subject.caps, chart)
    place = np.zeros(2) if subject.is_at_pole else chart.to_image(subject.point)
    if row is None or images.radii[row] > _FLAT:
        middle, span = place, 1.0 + float(np.linalg.norm(place))
    else:
        middle, span = images.centers[row], max(float(images.radii[row]), 1e-12) / _RIM_SHARE
    scale, offsets = sketch.half / span, images.centers - middle
    away = np.linalg.norm(offsets, axis=1)
    sides = np.where(images.outside, -1, 1)
    rows, is_complete = _in_sight(subject, sides * (away - images.radii), 1.5 * span)
    centers, radii = offsets[rows], images.radii[rows]
    nearest = np.arctan2(-centers[:, 1], -centers[:, 0])
    rims = centers[:, None] + radii[:, None, None] * turn(nearest[:, None] + _bearings(radii / span))
    rims = _clamped(scale * rims, sketch)
    _paint(sketch, subject, rows, rims, images.outside[rows], Shape((sketch.size * SQUARE,)), is_complete)
    if row is not None and row in rows:
        sketch.draw_heavy_outline(rims[rows == row][0], subject.color(row))
    if subject.is_marked and not subject.is_at_pole:
        sketch.mark(scale * (place - middle))
    to_point = place - middle - centers
    headings = directions(to_point, np.linalg.norm(to_point, axis=1))
    inside = centers + headings * np.maximum(radii - sides[rows] * 0.3 * span, 0)[:, None]
    _number(sketch, subject, rows, scale * np.stack([np.where(sides[rows, None] > 0, centers, inside), inside], axis=1))


def draw_s3(sketch: Sketch, subject: Subject, axes: Floats, outline: Floats | None) -> None:
    """Draw a thumbnail of S³ as a ball, centred on the cap whose rim the recursion enters next. Other caps are dots.

    `axes` are the view axes of the matching thumbnail of the image. If S³ is itself the rim of a cap one level up,
    `outline` is that cap's colour.
    """
    theme, radius, (middle, angle) = sketch.theme, _FILLED * sketch.half, subject.smaller_side()
    frame = axes @ subject.carried_tangents(middle)
    enlargement = max(0.5 / np.tan(max(angle, 1e-9) / 2), 1.0)

    def place(points: Floats) -> Floats:
        along, distances = points @ frame.T, angle_between(points, middle)
        return directions(along, np.linalg.norm(along, axis=1)) * radius_at(distances)[:, None]

    def radius_at(distances: Floats) -> Floats:
        return radius * np.sin(np.arctan(enlargement * np.tan(distances / 2)))

    sketch.disc(np.zeros(2), radius, mixed(theme.paper, theme.caps[0], 0.07), faded(theme.ink, 0.45))
    if outline is not None:
        sketch.draw_heavy_outline(radius * CIRCLE, outline)
    distances = angle_between(subject.caps.centers, middle)
    near = np.flatnonzero(distances <= np.sort(distances)[:_MOST_BEADS].max(initial=0) + 1e-9)[: 2 * _MOST_BEADS]
    rows = np.union1d(near, np.flatnonzero(np.isin(subject.numbers, subject.named)))
    rows = rows[rows != subject.row]
    places, is_named = place(subject.caps.centers[rows]), np.isin(subject.numbers[rows], subject.named)
    colors = subject.colors(subject.numbers[rows])
    sizes = sketch.half * np.where(is_named, 0.075, 0.05 * (1.25 - np.sum(places**2, axis=1) / radius**2))
    order = ties.ascending(places[:, 2] / radius)

    def draw_beads(beads: Ints) -> None:
        for bead in beads:
            haze = 0 if is_named[bead] else 0.35 - 0.3 * places[bead, 2] / radius
            sketch.disc(places[bead, :2], sizes[bead], mixed(colors[bead], theme.paper, haze))
            sketch.highlight(places[bead, :2], sizes[bead])

    draw_beads(order[places[order, 2] < 0])
    if subject.row is not None:
        rim = float(radius_at(np.array(angle)))
        is_inside = subject.caps.centers[subject.row] @ middle > 0
        rings = (rim * CIRCLE,) if is_inside else sketch.exterior_of(rim * CIRCLE)
        sketch.shapes.append(Shape(rings, faded(subject.color(subject.row), 0.55 if is_inside else 0.2), clip=radius))
        sketch.highlight(np.zeros(2), rim)
        sketch.draw_heavy_outline(rim * CIRCLE, subject.color(subject.row))
    draw_beads(order[places[order, 2] >= 0])
    if subject.is_marked:
        sketch.mark(place(subject.point[None])[0, :2])
    if subject.row is not None:
        sketch.label(subject.name(int(subject.numbers[subject.row])), _around(np.zeros(2), 0.22 * radius), bold=True)
    for bead in np.flatnonzero(is_named):
        spots = _around(places[bead, :2], sizes[bead] + 8 * sketch.weight)[1:]
        sketch.label(subject.name(int(subject.numbers[rows[bead]])), spots)


def _around(pixel: Floats, distance: float) -> Floats:
    return pixel + distance * np.array([[0, 0], [0, 1], [0, -1], [1.2, 0], [-1.2, 0]])


def draw_balls(sketch: Sketch, subject: Subject, rim: Subject | None, axes: Floats) -> None:
    """Draw a thumbnail of the images of caps on S³ (balls), centred on the cap whose rim the recursion enters next.

    `rim` holds the caps on that rim, which are painted on its ball. Balls in front, as seen along `axes`, are left
    out.
    """
    theme, row = sketch.theme, subject.row
    images = images_of(subject.caps, Chart(subject.pole))
    middle, span = np.zeros(3), 1.5
    if row is not None:
        middle, span = images.centers[row], max(float(images.radii[row]), 1e-12) / _RIM_SHARE
    scale = sketch.half / span
    centers, radii = scale * (images.centers - middle) @ axes.T, scale * images.radii
    rows = np.flatnonzero(~images.outside & (radii < 2 * sketch.size) & ((centers[:, 2] < 0.3 * radii) | (row is None)))
    rows = rows[rows != row]
    rows = rows[ties.ascending((np.linalg.norm(centers[rows], axis=1) - radii[rows]) / sketch.size)[:_MOST_BALLS]]
    if row is not None and images.outside[row]:
        sketch.shapes.append(Shape((sketch.size * SQUARE,), faded(subject.color(row), 0.3)))
    for each in rows[ties.ascending(centers[rows, 2] / sketch.size)]:
        color = subject.color(each)
        sketch.disc(centers[each, :2], radii[each], mixed(color, theme.paper, 0.55), faded(color, 0.6))
        sketch.highlight(centers[each, :2], radii[each])
    if rim is not None and row is not None and radii[row] > 1:
        _paint_globe(sketch, replace(rim, row=None), axes, radii[row], subject.color(row))
        name = subject.name(int(subject.numbers[row]))
        sketch.label(name, _around(np.zeros(2), radii[row] + 10 * sketch.weight)[1:], bold=True)
