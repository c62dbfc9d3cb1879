"""Draws thumbnails of caps on S² and S³, and of their stereographic projections, which are discs and balls."""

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
from sphcov_gui.scene.levels.thumbnail import CIRCLE, SQUARE, Thumbnail, VectorPath
from sphcov_gui.scene.parts.curves import circle_points
from sphcov_gui.scene.theme import faded, mixed

_MOST_CAPS, _MOST_BEADS, _MOST_BALLS, _MOST_NUMBERED = 160, 90, 14, 24
_FILLED = 0.94  # the share of a drawing's width that a whole sphere takes
_RIM_SHARE = 0.5  # the share that the highlighted cap's disc or ball takes
_AROUND_RIM = 3.5  # a view of a small cap reaches this many of its radii
_ROOMY = 140  # pixels; a larger drawing numbers all the caps that it can
_AT_POLE = 1e-6  # radians
_FLAT = 30.0  # a disc with a larger radius, after inversion, is nearly a half-plane
_ALONG = np.linspace(-1, 1, 61)
_CROWDED = 14  # with more caps, their tints and rims are paler


@dataclass(frozen=True, eq=False)
class LevelContent:
    """The data for two thumbnails: one of a sphere with its caps, and one of its stereographic projection.

    `pole` is the point from which the sphere is projected. `point` is a point of interest to keep in view, which is an
    uncovered point if one was found.
    """

    caps: Constellation
    numbers: Ints
    pole: Floats
    point: Floats
    is_marked: bool
    """Whether a thumbnail of a sphere and its caps has an uncovered point to show, which it marks with a red dot."""
    covered: bool
    row: int | None
    """The index of the cap to highlight in a thumbnail of a sphere and its caps, or None to highlight no cap."""
    key_numbers: Sequence[int]
    """The identifying numbers of the most important caps, which a thumbnail of a sphere always tries to label.

    Examples are the two caps on either side of an uncovered gap.
    """
    colors: Callable[[Ints], Floats]
    name: Callable[[int], str]

    def color(self, row: int) -> Floats:
        return self.colors(self.numbers[[row]])[0]

    @property
    def is_at_pole(self) -> bool:
        return bool(angle_between(self.point, self.pole) < _AT_POLE)

    def tangents(self) -> Floats:
        """Return the directions on the sphere that stereographic projection turns into the coordinate axes.

        For example, on the ordinary sphere there are two. Moving along the first moves the projected point in the +x
        direction, and moving along the second moves it in +y. The directions are unit tangent vectors at the point
        stored in `self.point`, as the rows of a (d-1, d) array.
        """
        axes = Chart(self.pole).axes
        if self.is_at_pole:
            return axes * np.append(-1, np.ones(len(axes) - 1))[:, None]
        # Near a point, inversion acts on directions as a reflection along the line from the pole to that point.
        normal = (self.point - self.pole) / np.linalg.norm(self.point - self.pole)
        return axes - 2 * np.outer(axes @ normal, normal)

    def smaller_side(self) -> tuple[Floats, float]:
        """Return the centre and angular radius of the highlighted cap, or of its complement if that is smaller.

        A thumbnail uses the result to aim its camera. With no highlighted cap, return a hemisphere, which is centred on
        an uncovered point if one was found.
        """
        if self.row is None:
            return self.point, np.pi / 2
        center, angle = self.caps.centers[self.row], float(self.caps.angles[self.row])
        return (center, angle) if angle <= np.pi / 2 + _AT_POLE else (-center, np.pi - angle)

    def carried_tangents(self, to: Floats) -> Floats:
        """Return orthonormal tangent vectors (d-1, d) of the sphere at the point `to`, for use as a camera's axes.

        The sphere is drawn twice: once through that camera, and once flattened by stereographic projection. The vectors
        are chosen so that the caps are arranged roughly alike in both drawings, and not rotated.
        """
        # Parallel transport along the great circle.
        return self.tangents() @ shortest_turn(self.point, to).T


def globe_axes(content: LevelContent) -> Floats:
    """Return the camera axes for a thumbnail of a 2-sphere, as rows (3, 3): right, up, and towards the viewer.

    `content` describes the sphere and its caps. The camera faces the highlighted cap if there is one, and otherwise a
    point of interest, such as an uncovered point.
    """
    center, angle = content.smaller_side()
    facing = content.point
    if content.row is not None:
        foot = nearest_on_rims(content.caps.subset([content.row]), content.point)[0]
        # Face a point at most 0.6 radians from the rim, so that the rim of a large cap stays in view.
        facing = shortest_turn(foot, center, min(0.6 / max(angle, 1e-300), 1.0)) @ foot
    return np.vstack([content.carried_tangents(facing), facing])


def draw_globe(thumbnail: Thumbnail, content: LevelContent, outline: Floats | None) -> None:
    """Draw a thumbnail of the 2-sphere and caps that `content` describes, zoomed in if the highlighted cap is small.

    If `outline` is given, the sphere gets a thick outline of that colour.
    """
    radius = _FILLED * thumbnail.half / min(max(_AROUND_RIM * content.smaller_side()[1], 1e-9), 1)
    axes = globe_axes(content)
    _paint_globe(thumbnail, content, axes, radius, outline)
    if content.pole @ axes[2] > 0.05 and not content.is_at_pole:
        pixel = radius * axes[:2] @ content.pole
        thumbnail.disc(pixel, 2.6 * thumbnail.weight, thumbnail.theme.ink, thumbnail.theme.paper)
        thumbnail.label("pole", pixel + thumbnail.weight * np.array([[0, 9], [0, -9]]))


def _paint_globe(
    thumbnail: Thumbnail, content: LevelContent, axes: Floats, radius: float, outline: Floats | None
) -> None:
    caps, theme = content.caps, thumbnail.theme
    clip = radius if radius < 1.5 * thumbnail.half else None
    reach = np.pi / 2 if clip else np.arcsin(1.5 * thumbnail.half / radius)
    rows, is_complete = _in_sight(content, caps.clearances(axes[2]), reach)
    centers, angles = caps.centers[rows] @ axes.T, caps.angles[rows]
    rims = _clamped(radius * _orthographic_rims(centers, angles, reach), thumbnail)
    holds_back = np.arctan2(np.hypot(*centers[:, :2].T), -centers[:, 2]) < angles
    whole = radius * CIRCLE if clip else thumbnail.size * SQUARE
    _paint(thumbnail, content, rows, rims, holds_back, VectorPath((whole,), clip=clip), is_complete)
    if clip:
        thumbnail.highlight(np.zeros(2), radius, 0.6)
        if outline is None:
            thumbnail.disc(np.zeros(2), radius, None, faded(theme.ink, 0.6))
        else:
            thumbnail.draw_heavy_outline(whole, outline)
    if content.row is not None and content.row in rows:
        thumbnail.draw_heavy_outline(rims[rows == content.row][0], content.color(content.row), clip)
    if content.is_marked:
        thumbnail.mark(radius * axes[:2] @ content.point)
    # A number goes on its cap's centre, or else just inside the cap's rim.
    inside = nearest_on_rims(Constellation(centers, angles), axes @ content.point, min(0.3 * reach, 0.3))
    spots = np.stack([centers, inside], axis=1)
    spots[angles < min(0.3 * reach, 0.3), 1] = centers[angles < min(0.3 * reach, 0.3)]
    if radius > 0.6 * thumbnail.half:
        _number(thumbnail, content, rows, np.where(spots[..., 2:] > 0.3, radius * spots[..., :2], np.inf))


def _orthographic_rims(centers: Floats, angles: Floats, reach: float) -> Floats:
    """Project the rims of n caps on S² along the z axis, and return them as polygons (n, m, 2) with m corners each.

    The corners are densest within `reach` radians of the point (0, 0, 1), which faces the viewer. Corners on the back
    of the sphere are moved outside the unit circle, so that clipping to that circle hides them.
    """
    aside = np.hypot(*centers[:, :2].T)
    heading = directions(centers[:, :2], aside)
    nearer = np.column_stack([-centers[:, 2:] * heading, aside])
    across = np.column_stack([-heading[:, 1], heading[:, 0], np.zeros(len(heading))])
    around = circle_points(_bearings(np.sin(angles) / reach)) @ np.stack([nearer, across], axis=1)
    points = np.cos(angles)[:, None, None] * centers[:, None] + np.sin(angles)[:, None, None] * around
    flat = points[..., :2]
    is_behind = points[..., 2:] < 0
    flat = np.where(is_behind & ~flat.any(axis=-1, keepdims=True), 1e-9 * around[..., :2], flat)
    # Points on the back are inverted in the unit circle.
    return np.where(is_behind, flat / np.maximum(np.sum(flat**2, axis=-1, keepdims=True), 1e-30), flat)


def _bearings(sizes: Floats) -> Floats:
    """Return m angles from -π to π at which to sample each of n circles for drawing, as an array (n, m).

    `sizes` holds the circles' radii, relative to the picture's size. Only a short arc of a huge circle fits in the
    picture, so its angles are bunched near 0. The caller must turn each circle so that angle 0 is on that arc.
    """
    crowding = np.log(np.maximum(sizes, 1.001))[:, None] * 1.3
    return np.pi * np.sinh(crowding * _ALONG) / np.sinh(crowding)


def _clamped(pixels: Floats, thumbnail: Thumbnail) -> Floats:
    """Pull polygon corners that lie far outside a thumbnail towards its middle, so that no renderer overflows."""
    return pixels / np.maximum(np.linalg.norm(pixels, axis=-1, keepdims=True) / (4 * thumbnail.size), 1)


def _in_sight(content: LevelContent, distances: Floats, reach: float) -> tuple[Ints, bool]:
    """Choose which caps to draw in a small picture. Return their indices, and whether they include every cap in view.

    `distances` holds the signed distance from the picture's centre to each cap, and `reach` is the picture's radius in
    the same unit. If too many caps are in view, those with the nearest rims are kept. So are the few that explain the
    result of the covering check, such as the caps beside an uncovered gap.
    """
    rows = np.flatnonzero(distances < reach)
    if len(rows) <= _MOST_CAPS:
        return rows, True
    nearest = rows[ties.ascending(np.abs(distances[rows]))[:_MOST_CAPS]]
    return np.union1d(nearest, rows[np.isin(content.numbers[rows], content.key_numbers)]), False


def _paint(
    thumbnail: Thumbnail,
    content: LevelContent,
    rows: Ints,
    rims: Floats,
    is_exterior: NDArray[np.bool_],
    whole: VectorPath,
    is_complete: bool,
) -> None:
    """Paint some caps on a thumbnail of a sphere or plane, over the background shape `whole`.

    `rows` holds the caps' indices, and `rims` holds their outlines in pixels. A cap fills the inside of its outline, or
    the outside if its entry in `is_exterior` is true. Uncovered areas are painted red, but only if `is_complete` says
    that no cap in view was left out.
    """
    theme, colors = thumbnail.theme, content.colors(content.numbers[rows])
    regions = [
        thumbnail.exterior_of(rim) if outside else (rim,) for rim, outside in zip(rims, is_exterior, strict=True)
    ]
    shows_holes = is_complete and not content.covered
    thumbnail.shapes.append(replace(whole, fill=theme.hole if shows_holes else theme.ground))
    if shows_holes:
        thumbnail.shapes += [replace(whole, rings=rings, fill=theme.ground) for rings in regions]
    # The average number of caps over a point sets the tint, so that many layers do not turn grey.
    depth = max(float(np.sum(np.sin(content.caps.angles / 2) ** 2)), 1.0) if is_complete else 8.0
    strength = min(_CROWDED / max(len(rows), 1), 1) ** 0.3
    is_key = np.isin(content.numbers[rows], content.key_numbers)
    for place in np.argsort(is_key, kind="stable"):
        tint, edge = (0.38, 1.0) if is_key[place] else (min(0.45 / depth, 0.24), 0.75 * strength)
        fill, stroke = faded(colors[place], tint), faded(colors[place], edge)
        thumbnail.shapes.append(
            replace(whole, rings=regions[place], fill=fill, stroke=stroke, width=0.8 * thumbnail.weight)
        )


def _number(thumbnail: Thumbnail, content: LevelContent, rows: Ints, spots: Floats) -> None:
    """Write the caps' numbers on a thumbnail. A small or crowded thumbnail labels only the few most important caps.

    `rows` holds the indices of the n caps that are drawn. `spots` (n, k, 2) holds k candidate positions for each cap's
    label, in pixels.
    """
    numbers = content.numbers[rows].tolist()
    others = numbers if thumbnail.size > _ROOMY and len(numbers) <= _MOST_NUMBERED else []
    for number in dict.fromkeys([*content.key_numbers, *others]):
        if number in numbers:
            thumbnail.label(content.name(number), spots[numbers.index(number)], bold=number in content.key_numbers)


def draw_plane(thumbnail: Thumbnail, content: LevelContent) -> None:
    """Draw a thumbnail of the stereographic projection of the 2-sphere and caps that `content` describes.

    Each cap becomes a disc, or the exterior of a disc. If a cap is highlighted, the thumbnail is centred on its disc.
    """
    chart, row = Chart(content.pole), content.row
    images = images_of(content.caps, chart)
    place = np.zeros(2) if content.is_at_pole else chart.to_image(content.point)
    if row is None or images.radii[row] > _FLAT:
        middle, span = place, 1.0 + float(np.linalg.norm(place))
    else:
        middle, span = images.centers[row], max(float(images.radii[row]), 1e-12) / _RIM_SHARE
    scale, offsets = thumbnail.half / span, images.centers - middle
    away = np.linalg.norm(offsets, axis=1)
    sides = np.where(images.is_exterior, -1, 1)
    rows, is_complete = _in_sight(content, sides * (away - images.radii), 1.5 * span)
    centers, radii = offsets[rows], images.radii[rows]
    nearest = np.arctan2(-centers[:, 1], -centers[:, 0])
    rims = centers[:, None] + radii[:, None, None] * circle_points(nearest[:, None] + _bearings(radii / span))
    rims = _clamped(scale * rims, thumbnail)
    _paint(
        thumbnail, content, rows, rims, images.is_exterior[rows], VectorPath((thumbnail.size * SQUARE,)), is_complete
    )
    if row is not None and row in rows:
        thumbnail.draw_heavy_outline(rims[rows == row][0], content.color(row))
    if content.is_marked and not content.is_at_pole:
        thumbnail.mark(scale * (place - middle))
    to_point = place - middle - centers
    headings = directions(to_point, np.linalg.norm(to_point, axis=1))
    inside = centers + headings * np.maximum(radii - sides[rows] * 0.3 * span, 0)[:, None]
    _number(
        thumbnail, content, rows, scale * np.stack([np.where(sides[rows, None] > 0, centers, inside), inside], axis=1)
    )


def draw_s3(thumbnail: Thumbnail, content: LevelContent, axes: Floats, outline: Floats | None) -> None:
    """Draw a thumbnail of S³ and its caps, with all of S³ mapped into one 3D ball.

    `content` holds the caps, and may single out one of them. That cap is drawn at the ball's centre, and the others are
    shown as dots. The rows of `axes` (3, 3) are the camera's right, up and backward directions. If `outline` is given,
    the ball gets a thick outline of that colour.
    """
    theme, radius, (middle, angle) = thumbnail.theme, _FILLED * thumbnail.half, content.smaller_side()
    frame = axes @ content.carried_tangents(middle)
    enlargement = max(0.5 / np.tan(max(angle, 1e-9) / 2), 1.0)

    def place(points: Floats) -> Floats:
        along, distances = points @ frame.T, angle_between(points, middle)
        return directions(along, np.linalg.norm(along, axis=1)) * radius_at(distances)[:, None]

    def radius_at(distances: Floats) -> Floats:
        return radius * np.sin(np.arctan(enlargement * np.tan(distances / 2)))

    thumbnail.disc(np.zeros(2), radius, mixed(theme.paper, theme.caps[0], 0.07), faded(theme.ink, 0.45))
    if outline is not None:
        thumbnail.draw_heavy_outline(radius * CIRCLE, outline)
    distances = angle_between(content.caps.centers, middle)
    near = np.flatnonzero(distances <= np.sort(distances)[:_MOST_BEADS].max(initial=0) + 1e-9)[: 2 * _MOST_BEADS]
    rows = np.union1d(near, np.flatnonzero(np.isin(content.numbers, content.key_numbers)))
    rows = rows[rows != content.row]
    places, is_key = place(content.caps.centers[rows]), np.isin(content.numbers[rows], content.key_numbers)
    colors = content.colors(content.numbers[rows])
    sizes = thumbnail.half * np.where(is_key, 0.075, 0.05 * (1.25 - np.sum(places**2, axis=1) / radius**2))
    order = ties.ascending(places[:, 2] / radius)

    def draw_beads(beads: Ints) -> None:
        for bead in beads:
            haze = 0 if is_key[bead] else 0.35 - 0.3 * places[bead, 2] / radius
            thumbnail.disc(places[bead, :2], sizes[bead], mixed(colors[bead], theme.paper, haze))
            thumbnail.highlight(places[bead, :2], sizes[bead])

    draw_beads(order[places[order, 2] < 0])
    if content.row is not None:
        rim = float(radius_at(np.array(angle)))
        is_inside = content.caps.centers[content.row] @ middle > 0
        rings = (rim * CIRCLE,) if is_inside else thumbnail.exterior_of(rim * CIRCLE)
        thumbnail.shapes.append(
            VectorPath(rings, faded(content.color(content.row), 0.55 if is_inside else 0.2), clip=radius)
        )
        thumbnail.highlight(np.zeros(2), rim)
        thumbnail.draw_heavy_outline(rim * CIRCLE, content.color(content.row))
    draw_beads(order[places[order, 2] >= 0])
    if content.is_marked:
        thumbnail.mark(place(content.point[None])[0, :2])
    if content.row is not None:
        thumbnail.label(content.name(int(content.numbers[content.row])), _around(np.zeros(2), 0.22 * radius), bold=True)
    for bead in np.flatnonzero(is_key):
        spots = _around(places[bead, :2], sizes[bead] + 8 * thumbnail.weight)[1:]
        thumbnail.label(content.name(int(content.numbers[rows[bead]])), spots)


def _around(pixel: Floats, distance: float) -> Floats:
    return pixel + distance * np.array([[0, 0], [0, 1], [0, -1], [1.2, 0], [-1.2, 0]])


def draw_balls(thumbnail: Thumbnail, content: LevelContent, rim: LevelContent | None, axes: Floats) -> None:
    """Draw a thumbnail of the caps of S³ in `content`, which stereographic projection turns into 3D balls.

    The view is centred on the highlighted ball, if there is one. That ball is drawn as a globe, with patches where
    other balls overlap its surface. `rim` supplies the patches. If `rim` is None, the globe's place is left empty.

    The rows of `axes` are the camera's right, up and backward directions.
    """
    theme, row = thumbnail.theme, content.row
    images = images_of(content.caps, Chart(content.pole))
    middle, span = np.zeros(3), 1.5
    if row is not None:
        middle, span = images.centers[row], max(float(images.radii[row]), 1e-12) / _RIM_SHARE
    scale = thumbnail.half / span
    centers, radii = scale * (images.centers - middle) @ axes.T, scale * images.radii
    # Balls in front of the highlighted ball would hide it, and are left out.
    rows = np.flatnonzero(
        ~images.is_exterior & (radii < 2 * thumbnail.size) & ((centers[:, 2] < 0.3 * radii) | (row is None))
    )
    rows = rows[rows != row]
    rows = rows[ties.ascending((np.linalg.norm(centers[rows], axis=1) - radii[rows]) / thumbnail.size)[:_MOST_BALLS]]
    if row is not None and images.is_exterior[row]:
        thumbnail.shapes.append(VectorPath((thumbnail.size * SQUARE,), faded(content.color(row), 0.3)))
    for each in rows[ties.ascending(centers[rows, 2] / thumbnail.size)]:
        color = content.color(each)
        thumbnail.disc(centers[each, :2], radii[each], mixed(color, theme.paper, 0.55), faded(color, 0.6))
        thumbnail.highlight(centers[each, :2], radii[each])
    if rim is not None and row is not None and radii[row] > 1:
        _paint_globe(thumbnail, replace(rim, row=None), axes, radii[row], content.color(row))
        name = content.name(int(content.numbers[row]))
        thumbnail.label(name, _around(np.zeros(2), radii[row] + 10 * thumbnail.weight)[1:], bold=True)
