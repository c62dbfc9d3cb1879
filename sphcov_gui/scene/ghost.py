"""Shows what the user's last edit changed, with dashed outlines of the caps' old positions and a short note."""

from __future__ import annotations

import textwrap
from functools import singledispatch

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, angle_between
from sphcov_gui.engine.pictures.s3.ball import great_arcs, tangents
from sphcov_gui.engine.pictures.section import section_of
from sphcov_gui.model.editing.ghost import Ghost
from sphcov_gui.scene.drawing import typeface
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.figures.figure import Figure
from sphcov_gui.scene.figures.painted import PaintedFigure
from sphcov_gui.scene.figures.s3.perspective import PerspectiveFigure
from sphcov_gui.scene.figures.stacked import StackedFigure, polar_angles
from sphcov_gui.scene.parts import insets
from sphcov_gui.scene.parts.curves import Chords, CircleArcs, circle_points
from sphcov_gui.scene.theme import faded

_DASH, _PERIOD = 6.0, 10.0  # pixels
_MOST_DASHES = 3000
_AROUND = circle_points(np.linspace(0, 2 * np.pi, 49))
_HEIGHTS = np.linspace(-1, 1, 1500)
_ALL_ROUND = np.column_stack(
    [np.sqrt(1 - _HEIGHTS**2)[:, None] * circle_points(2.39996 * np.arange(1500, dtype=float)), _HEIGHTS]
)
"""Directions in 3-space, spread evenly along a Fibonacci spiral."""
_UNMOVED = 1e-14
_LEAST_CHANGE, _LEAST_ARROW = 1.5, 7.0  # pixels
_FONT_SIZE, _LINE, _LETTER = 12, 17, 7.4  # pixels


def effect_panel(picture: Picture, figure: Figure, ghost: Ghost, has_overview: bool) -> Picture:
    """Return a small box of text that says what the user's last edit changed, and how that affected the coverage.

    `ghost` records the edit. Space for the box is reserved at the top left of `picture`. Set `has_overview` if a
    minimap occupies the top right, so that the text is wrapped to avoid it.
    """
    finding, unit = figure.session.analysis.finding, picture.weight
    effect = ghost.effect(finding.margin_deg if finding else None) if figure.look.verdict else ""
    panel = Picture(picture.size, picture.camera, picture.theme, unit)
    room = picture.size[0] - 16 - has_overview * (insets.OVERVIEW + insets.MARGIN)
    letters = max(int(room / (_LETTER * unit)), 12)
    if texts := [line for text in (ghost.what_changed(), effect) for line in textwrap.wrap(text, letters)]:
        widest = max(typeface.width(text, _FONT_SIZE * unit, True) for text in texts)
        half, corner = np.array([widest + 14, _LINE * unit * len(texts) + 6]) / 2, picture.half * [-1, 1]
        middle = corner + (half + 2) * [1, -1]
        insets.panel(panel, middle, 2 * half[0], 2 * half[1], faded(picture.theme.paper, 0.92))
        for line, text in enumerate(texts):
            panel.label(text, corner + [6, -5 - _LINE * unit * (line + 0.5)], size=_FONT_SIZE, bold=True, side=(1, 0))
        picture.reserve(middle, *half)
    return panel


def lay_over(picture: Picture, panel: Picture) -> None:
    """Put `panel`, a small box of text, on top of `picture`. Labels that lie under the box are removed."""
    # Labels are drawn after all shapes, and would show through the panel.
    for lines in panel.lines:
        right, bottom = lines.ends[0, 1, 0], lines.ends[0, 1, 1] - lines.width / 2
        picture.labels = [label for label in picture.labels if label.x > right or label.y < bottom]
    picture.lines += panel.lines
    picture.labels += panel.labels


def draw_ghost(picture: Picture, figure: Figure, ghost: Ghost) -> None:
    """Draw dashed outlines of where caps were before the user's last edit. `ghost` records that edit.

    A cap that has moved also gets an arrow from its old centre to its new one.
    """
    if figure.shows_inversion:
        return
    # In a close-up of S³, the edited caps' own outlines are far off screen.
    if isinstance(figure, PerspectiveFigure) and figure.level.close_up:
        _draw_hole(picture, figure, ghost)
    if not _is_worth_drawing(picture, figure, ghost):
        return
    pieces, rows = _outlines(figure, picture, ghost)
    for row, number in enumerate(ghost.numbers.tolist()):
        dashes = _dashed(picture, pieces[rows == row])
        picture.segments(dashes, faded(picture.theme.paper, 0.85), 4.2)
        picture.segments(dashes, 0.75 * figure.colors([number])[0] + 0.25 * picture.theme.ink, 2.2, square=True)
        old, new = ghost.caps.centers[row], ghost.after.center_of(number)
        if np.abs(new - old).max() > _UNMOVED:
            _draw_move(picture, figure, old, new)


def _is_worth_drawing(picture: Picture, figure: Figure, ghost: Ghost) -> bool:
    """Return whether it is worth outlining where caps were before the user's last edit. `ghost` records that edit.

    A single edited cap is always outlined. Several are not if the change is too small to see, or if their outlines
    would overlap in a 3D view.
    """
    if ghost.count <= 1:
        return bool(len(ghost.numbers))
    pixels = np.radians(ghost.largest_change_deg) * figure.local_scale(figure.level.focus) * picture.scale
    if pixels < _LEAST_CHANGE or (isinstance(figure, PerspectiveFigure) and ghost.count > 2):
        return False
    return bool(len(ghost.numbers))


def _draw_hole(picture: Picture, figure: Figure, ghost: Ghost) -> None:
    """In a close-up of an uncovered area of S³, draw a dashed outline of that area's shape before the last edit.

    `ghost` holds the old shape.
    """
    if ghost.hole_edges is not None and len(ghost.hole_edges) and figure.look.verdict:
        dashes = _dashed(picture, figure.pixels(picture, ghost.hole_edges)[..., :2])
        picture.segments(dashes, picture.theme.ink, 1.5, square=True)
        insets.note(picture, "The hole as it was is dashed")


def _draw_move(picture: Picture, figure: Figure, old: Floats, new: Floats) -> None:
    """Draw an arrow from a moved cap's old centre to its new centre, and label it with the distance.

    Nothing is drawn if either centre is hidden, or if the arrow would be too short to see.
    """
    if not isinstance(figure, PerspectiveFigure) and not figure.in_sight(picture, np.array([old, new])).all():
        return
    path = figure.pixels(picture, great_arcs(old[None], new[None], 8)[0])[:, :2]
    lengths, ink = np.linalg.norm(np.diff(path, axis=0), axis=1), picture.theme.ink
    # One segment is far longer than the others where the path crosses a map's seam or changes section.
    if not picture.shows(path[0]) or lengths.sum() < _LEAST_ARROW or lengths.max() > 0.5 * lengths.sum():
        return
    back = (path[-2] - path[-1]) / max(lengths[-1], 1e-9) * 6 * picture.weight
    across = 0.5 * np.array([-back[1], back[0]])
    for stroke in (path, path[-1] + np.array([back + across, [0, 0], back - across])):
        picture.path(stroke, ink, 1.6)
    picture.dot(path[0], 4, picture.theme.paper, ink, 1.5)
    distance = figure.session.document.wording.size(float(np.degrees(angle_between(old, new))))
    picture.label(distance, path[0], size=11, away=6, optional=True)


@singledispatch
def _outlines(figure: Figure, picture: Picture, ghost: Ghost) -> Chords:
    """Return line segments (m, 2, 2), in pixels, that outline where caps were before the user's last edit.

    `ghost` records that edit. Also return, for each segment, the index of its cap in the list of edited caps.
    """
    return _joined([])


@_outlines.register
def _rims(figure: PaintedFigure, picture: Picture, ghost: Ghost) -> Chords:
    section = section_of(ghost.caps, figure.section.axes, figure.section.center)
    pieces, rows = figure.projection(picture).trace(CircleArcs.on_rims(section.caps))
    return pieces[..., :2], section.rows[rows]


@_outlines.register
def _bands(figure: StackedFigure, picture: Picture, ghost: Ghost) -> Chords:
    return _joined([_band(figure, picture, ghost.caps.subset([row]), each) for row, each in enumerate(ghost.numbers)])


@_outlines.register
def _balls(figure: PerspectiveFigure, picture: Picture, ghost: Ghost) -> Chords:
    return _joined([_ball(figure, picture, *cap) for cap in zip(ghost.caps.centers, ghost.caps.angles, strict=True)])


def _joined(outlines: list[Floats]) -> Chords:
    rows = np.repeat(np.arange(len(outlines)), [len(each) for each in outlines]) if outlines else np.empty(0, np.intp)
    return np.concatenate([np.empty((0, 2, 2)), *outlines]), rows


def _band(figure: StackedFigure, picture: Picture, cap: Constellation, number: int) -> Floats:
    """Return line segments that outline where one arc of a circle was drawn before the user's last edit.

    Caps on a circle are arcs, and `figure` draws each arc as a thick bar. `cap` holds the arc's old centre and angular
    radius, and `number` says which cap it is.
    """
    row = figure.node.row_of(number)
    height, half = figure.bar_offsets(picture)[row or 0], figure.layer_spacing(picture) / 2
    points = circle_points(polar_angles(cap.centers[0]) - cap.angles[0] * np.cos(np.linspace(0, np.pi, 121)))
    base = figure.pixels(picture, points)[:, :2]
    outward = np.array([0, 1]) if figure.is_image else points @ picture.camera.axes[:2, :2].T
    inner, outer = base + (height - half) * outward, base + (height + half) * outward
    pieces = _pieces(np.vstack([inner, outer[::-1], inner[:1]]))
    # On the line, an arc that contains the pole of inversion passes through infinity. Drop the segment that would run
    # back across the whole view.
    return pieces[pieces[:, 0, 0] * pieces[:, 1, 0] > -(picture.half[0] ** 2)] if figure.is_image else pieces


def _ball(figure: PerspectiveFigure, picture: Picture, center: Floats, angle: float) -> Floats:
    """Return line segments along the silhouette of one cap of S³, in a 3D view that draws each cap as a ball.

    `angle` is the cap's angular radius. There are no segments if the ball reaches far beyond the view.
    """
    pixels = figure.pixels(picture, np.cos(angle) * center + np.sin(angle) * _ALL_ROUND @ tangents(center))[:, :2]
    # Part of a larger ball may be behind the eye.
    if np.abs(pixels).max() < 4 * max(picture.size):
        return _pieces(pixels[np.argmax(pixels @ _AROUND.T, axis=0)])
    return np.empty((0, 2, 2))


def _pieces(corners: Floats) -> Floats:
    return np.stack([corners[:-1], corners[1:]], axis=1)


def _dashed(picture: Picture, pieces: Floats) -> Floats:
    """Turn line segments into dashes (k, 2, 2), in pixels. Parts that are outside the view are left out."""
    scratch = Picture(picture.size, picture.camera, picture.theme)
    scratch.segments(pieces, picture.theme.ink, 1)  # this clips them
    if not scratch.lines:
        return np.empty((0, 2, 2))
    pieces = scratch.lines[0].ends[..., :2]
    lengths = np.linalg.norm(pieces[:, 1] - pieces[:, 0], axis=1)
    ends = np.cumsum(lengths)
    starts = _PERIOD * picture.weight * np.arange(min(ends[-1] // (_PERIOD * picture.weight), _MOST_DASHES))
    along = starts[:, None] + [0, _DASH * picture.weight]
    piece = np.minimum(np.searchsorted(ends, along), len(pieces) - 1)
    share = 1 - (ends[piece] - along) / np.maximum(lengths[piece], 1e-9)
    dashes = pieces[piece, 0] + share[..., None] * (pieces[piece, 1] - pieces[piece, 0])
    # A dash that straddles two separate pieces would join them.
    return dashes[np.linalg.norm(dashes[:, 1] - dashes[:, 0], axis=1) < 1.01 * _DASH * picture.weight]
