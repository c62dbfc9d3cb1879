"""Labels caps on S³ with their numbers, after stereographic projection has turned them into balls in 3-space.

The balls overlap, so each number is placed on a visible part of its own ball.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Floats, Ints
from sphcov_gui.engine.support import ties
from sphcov_gui.scene.drawing.paint.surfaces import HIGHLIGHTED, SphereSurface
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.figures.s3.beads import Beads
from sphcov_gui.scene.figures.s3.cutaway import DISC_SAMPLES, NO_CAP, Cutaway
from sphcov_gui.scene.figures.s3.perspective import text_color_on
from sphcov_gui.scene.parts.projections import GlobeProjection

_INSIDE, _ROOM_ENOUGH = 5.0, 40.0  # pixels from a label to a disc's rim: the least, and as many as are useful
_SAME_ROOM = 1e-3  # pixels
_LABEL_CORNERS = np.array([[-10, -6], [10, -6], [10, 6], [-10, 6]])
_SPOTS_TRIED = 8
_ON_SOLID = 0.85 * DISC_SAMPLES[::6]  # the places to try for a ball's label, in radii of that ball
_APART = np.linalg.norm(DISC_SAMPLES[:, None] - DISC_SAMPLES, axis=2)


class HighlightedBallProjection(GlobeProjection):
    """Projects the surface of one ball in a 3D scene to the screen, and tells which of its points other balls hide."""

    def __init__(self, picture: Picture, globe: SphereSurface, cutaway: Cutaway) -> None:
        # `globe` must already be adjusted by `Perspective.seen`, since `pixels` projects it in parallel.
        super().__init__(picture, globe, lambda points: points, globe.radius)
        self._cutaway = cutaway

    def pixels(self, points: Floats) -> Floats:
        return self.surface.center + self.surface.radius * points @ self.surface.axes.T

    def in_sight(self, points: Floats) -> NDArray[np.bool_]:
        rows = self._cutaway.cast_rays(self.pixels(points).reshape(-1, 3)[:, :2]).visible_rows
        return super().in_sight(points) & (rows == self._cutaway.highlighted_row).reshape(points.shape[:-1])


def label_cross_sections(
    picture: Picture, cutaway: Cutaway, name: Callable[[int], str], bold: NDArray[np.bool_], label_all: bool
) -> None:
    """Label the discs in which a plane slices some 3D balls. Each ball stands for a cap.

    `cutaway` holds the balls and the plane, and `name` turns a cap's index into its label. The balls in the mask `bold`
    are labelled first, in bold. The others are labelled only if `label_all` is true.
    """
    balls = cutaway.balls
    middle, radius = balls.visible_disc
    places = 0.95 * radius * DISC_SAMPLES
    pixels = balls.perspective.apply(middle + places @ balls.axes[:2])[:, :2]
    hits = cutaway.cast_rays(pixels)
    clear = hits.on_plane & (hits.on_face | np.isinf(hits.distances)) & picture.shows(pixels, 12)
    drawn = np.flatnonzero(balls.painted & (balls.solid | (balls.emphasis == HIGHLIGHTED)) & ~balls.is_edge)
    distances = np.linalg.norm(places, axis=1)
    depths = np.column_stack([distances**2, places, np.ones(len(places))]) @ balls.equations[drawn].T
    second, deepest = np.sort(np.column_stack([depths, np.zeros((len(places), 2))]), axis=1)[:, -2:].T
    written = {label.text for label in picture.labels}  # these caps are already labelled on the highlighted ball
    choices: dict[int, Ints] = {}
    for column in np.argsort(~bold[drawn], kind="stable"):
        index, own = drawn[column], depths[:, column]
        if not (bold[index] or label_all) or name(int(cutaway.rows[index])) in written:
            continue
        # A label goes as far from the other discs as it can.
        room = own - np.where(own == deepest, second, deepest)
        spots = np.flatnonzero(clear & (own > _INSIDE) & (room > (-_ROOM_ENOUGH if bold[index] else 0)))
        merits = np.minimum(room, _ROOM_ENOUGH) - 0.03 * distances
        choices[index] = spots[ties.ascending(-merits[spots], within=_SAME_ROOM)][:_SPOTS_TRIED]
    tried = np.concatenate([np.empty(0, dtype=np.intp), *choices.values()])
    over_ball = np.zeros(len(pixels), dtype=bool)
    over_ball[tried] = _overlaps_nearer_ball(picture, cutaway, pixels[tried])
    for index, spots in choices.items():
        text, is_bold = name(int(cutaway.rows[index])), bool(bold[index])
        free, crowded = spots[~over_ball[spots]], spots[over_ball[spots] & is_bold]
        for spot in (*free, *crowded):
            size, has_halo = 16 if is_bold else 12, bool(over_ball[spot])
            if picture.label(text, pixels[spot], size=size, bold=is_bold, optional=True, has_halo=has_halo):
                break


def _label_corners(picture: Picture, pixels: Floats) -> Floats:
    """Return the corners (4m, 2) of m label-sized boxes, each centred on one of the `pixels` (m, 2)."""
    return np.reshape(pixels.reshape(-1, 1, 2) + picture.weight * _LABEL_CORNERS, (-1, 2))


def _overlaps_nearer_ball(picture: Picture, cutaway: Cutaway, pixels: Floats) -> NDArray[np.bool_]:
    """Return a mask of the `pixels` at which a ball would partly hide a label written on a plane behind that ball.

    `cutaway` is the 3D scene that holds the balls and the plane.
    """
    hits = cutaway.cast_rays(_label_corners(picture, pixels))
    in_front = np.isfinite(hits.plane_distances) & ~hits.on_plane
    return np.asarray(in_front.reshape(-1, len(_LABEL_CORNERS)).any(axis=1))


def label_balls_off_plane(picture: Picture, cutaway: Cutaway, name: Callable[[int], str], label_all: bool) -> None:
    """Label those balls of the 3D scene `cutaway` that its slicing plane leaves uncut.

    Each ball stands for a cap, and `name` turns a cap's index into its label. Unless `label_all` is true, only
    highlighted caps are labelled.
    """
    balls = cutaway.balls
    faceless = balls.solid & ~balls.painted & (label_all | (balls.emphasis == HIGHLIGHTED))
    if not faceless.any():
        return
    spread = 0.8 * np.hypot(*picture.half)
    pixels = spread * DISC_SAMPLES
    hits = cutaway.cast_rays(pixels)
    veiled = hits.on_plane if balls.needs_backing else hits.on_face
    seen = np.where(veiled | ~picture.shows(pixels, 12), NO_CAP, hits.visible_rows)
    spots = {}
    for index in np.flatnonzero(faceless).tolist():
        is_own = seen == cutaway.rows[index]
        if is_own.any():
            room = _APART[is_own].min(axis=1, initial=2, where=~is_own) * spread
            spots[index] = pixels[is_own][ties.first_greatest(room, _SAME_ROOM)]
    # A sliver of a ball has no room for a number, which would seem to be its neighbour's.
    under = cutaway.cast_rays(_label_corners(picture, np.array(list(spots.values())))).visible_rows.reshape(
        -1, len(_LABEL_CORNERS)
    )
    for (index, spot), rows in zip(spots.items(), under, strict=True):
        if np.all(rows == (row := int(cutaway.rows[index]))):
            picture.label(
                name(row), spot, text_color_on(balls.colors[index]), size=14, bold=True, optional=True, has_halo=False
            )


def label_whole_balls(picture: Picture, cutaway: Cutaway, name: Callable[[int], str], beads: Beads) -> None:
    """Write a label on a visible part of each solid ball in the 3D scene `cutaway`.

    Each ball stands for a cap, and `name` turns a cap's index into its label. The labels keep clear of `beads`, which
    are small marker spheres in the same scene.
    """
    balls = cutaway.balls
    if not len(cutaway.rows) or picture.hides_labels:
        return
    centers = balls.clip_center - balls.quadrics[:, 1:4] / (2 * balls.quadrics[:, :1])
    radii = balls.perspective.magnification(centers) / (-2 * balls.quadrics[:, 0])
    spots = balls.perspective.apply(centers)[:, None, :2] + radii[:, None, None] * _ON_SOLID
    corners = np.reshape(spots[:, :, None] + 1.5 * picture.weight * _LABEL_CORNERS, (-1, 2))
    hits = cutaway.cast_rays(corners)
    shown = (
        hits.rows
        if balls.cutout is None
        else np.where(hits.distances > balls.cutout.distances(corners), hits.rows, NO_CAP)
    )
    clear = np.all(shown.reshape(*spots.shape[:2], -1) == cutaway.rows[:, None, None], axis=2)
    to_beads = np.linalg.norm(spots[:, :, None] - beads.pixels[:, :2], axis=-1) - beads.radii
    clear &= (to_beads.min(axis=2, initial=np.inf) > 14 * picture.weight) & picture.shows(spots, 12)
    for index, row in enumerate(cutaway.rows.tolist()):
        size, ink = 20 if cutaway.highlighted_row is None else 14, text_color_on(balls.colors[index])
        for spot in spots[index, clear[index]]:
            if picture.label(name(row), spot, ink, size=size, bold=True, optional=True, has_halo=False):
                break
