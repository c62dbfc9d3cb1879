"""Chooses where to write each cap's number or name, so that it is clear which cap is meant.

The best place is a visible point that no other cap covers. The next best is a point that is nearer to the cap's centre
than to the centres of the overlapping caps.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import RESOLUTION, Constellation, Floats, Ints
from sphcov_gui.engine.pictures.section import nearest_on_rims
from sphcov_gui.engine.support.ties import ascending
from sphcov_gui.scene.drawing.paint.passes import is_crowded
from sphcov_gui.scene.drawing.paint.surfaces import HIGHLIGHTED, NORMAL, Surface
from sphcov_gui.scene.parts import marks
from sphcov_gui.scene.parts.curves import circle_points
from sphcov_gui.scene.parts.projections import Projection

_MOST_TRIED, _MOST_SHOWN = 300, 45
# Radii in pixels: of the smallest cap that gets a number, and of the smallest that gets a larger font.
_LEAST_RADIUS, _LARGE_RADIUS = 11, 150
_SPACING = 9  # pixels between an ordinary number and any other label, so that numbers thin out where caps crowd
_MOST_FILLED = 0.7  # the share of a cap's width that a plain number may take
_FROM_RIM = (26, 60)  # pixels inside its rim, for the number of a cap whose centre is out of view
_OFF_CENTER = (0.35, 0.6, 0.8)  # fractions of the way from the centre to the rim
_WAYS = circle_points(np.radians(np.arange(0, 360, 45)))
_BOX = np.array([[0, 0], [-1, -1], [1, -1], [1, 1], [-1, 1]])  # a label's middle and corners
_GENERIC_DIRECTION = np.array([0.311, -0.177, 0.934])  # no symmetric constellation has a centre in this direction
_OVERHANG = 2  # pixels by which a label may stick out past the outline
_SAME_SIZE = 1e-3  # pixels
_SAME_DEPTH = 1e-7  # radians: what rounding leaves of a distance whose square is nearly 0
# Grades of a label's position, from worst to best: out of view; in view; nearest to its own cap's centre; its middle is
# in no other cap; all of it is in no other cap.
_UNSEEN, _SEEN, _NEAREST, _MIDDLE_ALONE, _ALONE = range(5)


def draw_numbers(view: Projection, names: Callable[[int], tuple[str, str]], all_of_them: bool, at_rims: bool) -> None:
    """Label the highlighted caps. With `all_of_them`, label the other caps too, if they are few enough to read.

    `names(i)` must return a short name and a full name for the cap with index i. The full name is used where it fits.
    With `at_rims`, a large cap whose centre is out of view is labelled near its rim.
    """
    picture, middle = view.picture, view.surface.points_at(np.zeros(2))
    rows = _nearest_rows(view.surface, middle)
    caps, emphasis = view.surface.caps.subset(rows), view.surface.emphases[rows]
    radii = _radii_on_screen(view, caps)
    in_view = view.shows(caps.centers, 8)
    if at_rims and len(caps):
        in_view |= view.shows(nearest_on_rims(caps, middle)) & (radii > 0.4 * min(picture.size))
    plain = np.flatnonzero(in_view & (emphasis == NORMAL) & (radii > _LEAST_RADIUS * picture.weight))
    if not all_of_them or len(plain) > _MOST_SHOWN:
        plain = plain[:0]
    marked = np.flatnonzero(in_view & (emphasis == HIGHLIGHTED))
    named = np.concatenate([marked, plain[ascending(-radii[plain], within=_SAME_SIZE)]])
    if not len(named):
        return

    sizes, texts = np.where(radii[named] > _LARGE_RADIUS, 15, 12), []
    for row, size in zip(named, sizes, strict=True):
        short, full = names(int(rows[row]))
        fits = marks.half_size(picture, full, size)[0] < _MOST_FILLED * radii[row]
        texts.append(full if fits or emphasis[row] == HIGHLIGHTED else short)
    halves = np.array([marks.half_size(picture, text, size) for text, size in zip(texts, sizes, strict=True)])
    pixels, is_clear = _best_spots(view, caps, named, halves, middle)
    for row, text, size, half, pixel, clear in zip(named, texts, sizes, halves, pixels, is_clear, strict=True):
        if emphasis[row] == HIGHLIGHTED:
            marks.label_highlighted(picture, text, pixel, room=0.7 * radii[row] * clear)
        elif clear and half[0] < _MOST_FILLED * radii[row]:
            picture.label(text, pixel, size=size, optional=True, spacing=_SPACING)


def _nearest_rows(surface: Surface, middle: Floats) -> Ints:
    """Return the indices of the caps that are worth trying to label, out of those in `surface.caps`.

    If there are too many to try, keep only the highlighted caps and the caps nearest to `middle`, a point of the
    sphere.
    """
    caps, emphasis = surface.caps, surface.emphases
    # Faintly drawn caps get no label, unless the caps overlap so heavily that each point shows only one.
    rows = np.flatnonzero((emphasis >= NORMAL) | is_crowded(surface))
    if len(rows) <= _MOST_TRIED:
        return rows
    away = np.arccos(np.clip(caps.centers @ middle, -1, 1)) - caps.angles
    away[emphasis == HIGHLIGHTED] = -np.inf
    return np.sort(rows[np.argpartition(away[rows], _MOST_TRIED)[:_MOST_TRIED]])


def _around(caps: Constellation, share: float) -> Floats:
    """Return 8 points (n, 8, 3) around each cap's centre, at the fraction `share` of the way to its rim."""
    across = np.cross(_GENERIC_DIRECTION, caps.centers)
    across /= np.maximum(np.linalg.norm(across, axis=1, keepdims=True), RESOLUTION)
    ways = _WAYS @ np.stack([across, np.cross(caps.centers, across)], axis=1)
    angles = share * caps.angles[:, None, None]
    return np.cos(angles) * caps.centers[:, None] + np.sin(angles) * ways


def _radii_on_screen(view: Projection, caps: Constellation) -> Floats:
    """Estimate each cap's radius on screen, in pixels."""
    offsets = view.pixels(_around(caps, 0.5)) - view.pixels(caps.centers)[:, None]
    # The median tolerates a cap that is foreshortened, or split between the two sides of a map.
    return 2 * np.median(np.linalg.norm(offsets[..., :2], axis=-1), axis=1)


def _best_spots(
    view: Projection, caps: Constellation, rows: Ints, halves: Floats, middle: Floats
) -> tuple[Floats, NDArray[np.bool_]]:
    """Choose a pixel for each cap's label. Also return whether a label there would clearly belong to that cap.

    `rows` holds the indices of the caps to label, and `halves` holds half the width and height of each label. `middle`
    is the point of the sphere at the centre of the view.
    """
    spots = caps.centers[rows]
    grades = _grades(view, caps, rows, spots[:, None], halves)[:, 0]
    unsettled = np.flatnonzero(grades < _ALONE)
    if len(unsettled):
        own = caps.subset(rows[unsettled])
        inner = [np.maximum(own.angles - pixels * view.picture.weight / view.scale, 0) for pixels in _FROM_RIM]
        at_rim = np.stack([nearest_on_rims(Constellation(own.centers, angles), middle) for angles in inner], axis=1)
        tries = np.hstack([own.centers[:, None], *(_around(own, share) for share in _OFF_CENTER), at_rim])
        graded = _grades(view, caps, rows[unsettled], tries, halves[unsettled])
        spots[unsettled] = tries[np.arange(len(own)), np.argmax(graded, axis=1)]
        grades[unsettled] = graded.max(axis=1)
    return view.pixels(spots)[:, :2], grades >= _NEAREST


def _grades(view: Projection, caps: Constellation, rows: Ints, spots: Floats, halves: Floats) -> Ints:
    """Score k candidate positions for the label of each of m caps. Return the scores (m, k), where higher is better.

    `rows` holds the caps' indices, and `spots` (m, k, 3) holds the candidates as points of the sphere. `halves` holds
    half the width and height of each label. A label that is out of view scores lowest, and a label that lies only in
    its own cap scores highest.
    """
    boxes = view.pixels(spots)[:, :, None, :2] + halves[:, None, None] * _BOX
    seen = view.in_sight(spots) & view.picture.shows(boxes, 2).all(axis=-1)
    points = view.surface.points_at(boxes[seen])
    on_surface = np.abs(view.pixels(points)[..., :2] - boxes[seen]).max(axis=(1, 2), initial=0) < _OVERHANG
    label, spot = np.argwhere(seen)[on_surface].T
    # These are squared chord lengths, computed about an origin near the labels so that tiny caps lose no precision.
    origin = caps.centers[rows[0]]
    points, centers = points[on_surface] - origin, caps.centers - origin
    squared = np.sum(points**2, axis=-1, keepdims=True) - 2 * points @ centers.T + np.sum(centers**2, axis=1)
    each, own = np.arange(len(label)), rows[label]
    grades = np.full(seen.shape, _UNSEEN)
    if is_crowded(view.surface):
        # Each point has the colour of the cap that it is deepest in, so a label must go on its own cap's colour.
        depths = caps.angles - 2 * np.arcsin(np.sqrt(np.clip(squared[:, 0] / 4, 0, 1)))
        grades[label, spot] = np.where(depths[each, own] >= depths.max(axis=1) - _SAME_DEPTH, _ALONE, _SEEN)
        return grades
    holds = squared <= (2 * np.sin(caps.angles / 2)) ** 2
    alone = holds[each, :, own] & (holds.sum(axis=-1) == 1)
    chords = np.sqrt(np.abs(squared[:, 0]))
    # Of the caps that cover a point, a click picks the one with the nearest centre.
    nearest = chords[each, own] <= np.where(holds[:, 0], chords, np.inf).min(axis=1) + _SAME_DEPTH
    grades[label, spot] = np.select([alone.all(axis=1), alone[:, 0], nearest], [_ALONE, _MIDDLE_ALONE, _NEAREST], _SEEN)
    return grades
