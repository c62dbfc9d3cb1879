"""Draws what is fixed to the edges of a view: a scale bar, a minimap, notes, and arrows to points off screen."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.formats import Terms
from sphcov_gui.model.text import words
from sphcov_gui.scene.drawing.picture import FRONT, Picture
from sphcov_gui.scene.theme import faded

OVERVIEW = 104.0
"""The side, in pixels, of the square minimap that shows the whole scene in the corner of a zoomed-in view."""
MARGIN = 12.0
LONGEST_BAR = 130
"""The greatest length of a view's scale bar, in pixels."""
_MOST_NOTES = 8
_WIDEST_BAR = 12  # degrees; over more, the scale varies too much across the view


def point_off_screen(picture: Picture, pixel: Floats, text: str, color: Floats) -> None:
    """Draw a labelled arrow that points towards an off-screen pixel. The arrow stands at the edge of the view."""
    if picture.hides_labels:
        return
    along = pixel / max(float(np.linalg.norm(pixel)), 1e-9)
    tip = along * np.min((picture.half - 10) / np.maximum(np.abs(along), 1e-9))
    along = along * picture.weight
    across = np.array([-along[1], along[0]])
    strokes = [[tip, tip - 26 * along], [tip, tip - 10 * along + 7 * across], [tip, tip - 10 * along - 7 * across]]
    picture.segments(strokes, picture.theme.paper, 6)  # so that a red arrow shows on red
    picture.segments(strokes, color, 3)
    picture.reserve(tip - 13 * along, 13, 13)
    picture.label(text, tip - 13 * along, color, bold=True, away=16)


def panel(picture: Picture, middle: Floats, width: float, height: float, color: Floats) -> None:
    """Draw a filled rectangle on screen, such as the background of a legend. It covers any lines drawn earlier."""
    # This is one very thick line, because lines are drawn over filled shapes.
    half = np.array([width / 2, 0])
    picture.segments([middle - half, middle + half], color, height / picture.weight, square=True)


def round_below(most: float) -> float:
    """Return the greatest number up to `most` that is 1, 2 or 5 times a power of ten."""
    power = 10 ** np.floor(np.log10(most))
    return float(max(step * power for step in (0.5, 1, 2, 5) if step * power <= most))


def scale_bar(picture: Picture, pixels_per_degree: float, terms: Terms, bottom: float) -> None:
    """Draw a scale bar at the bottom left of a view, just above y = `bottom` in pixels.

    Its length is a round number in the user's unit of angle, which `terms` gives. Nothing is drawn unless the view is
    zoomed in far enough for its scale to be nearly uniform.
    """
    most = LONGEST_BAR * picture.weight / pixels_per_degree
    if not 0 < most < _WIDEST_BAR:
        return
    size = round_below(float(terms.to_shown_size(most)))
    length = float(terms.from_shown_size(size)) * pixels_per_degree
    x, y = np.array([-picture.half[0], bottom]) + MARGIN + 4
    panel(picture, np.array([x + length / 2, y + 2]), length + 12, 16, faded(picture.theme.paper, 0.8))
    picture.path([[x, y + 6], [x, y], [x + length, y], [x + length, y + 6]], picture.theme.ink, 2)
    picture.label(words.number(size) + terms.symbol, [x + length / 2, y + 10], bold=True, away=1, side=(0, 1))


def _corner(picture: Picture) -> Floats:
    return picture.half - (MARGIN + OVERVIEW) / 2


def make_room_for_overview(picture: Picture, under_bar: float) -> None:
    """Reserve space for the minimap and the scale bar of a zoomed-in view, so that labels avoid them.

    The scale bar stands just above y = `under_bar`, in pixels. Call this before any labels are added.
    """
    bar = np.array([LONGEST_BAR / 2, 18]) * picture.weight
    picture.reserve(np.array([-picture.half[0], under_bar]) + MARGIN + bar, *bar)
    picture.reserve(_corner(picture), OVERVIEW / 2 + 2, OVERVIEW / 2 + 2)


def overview(picture: Picture, small: Picture, here: Floats) -> None:
    """Draw a minimap in the top right corner of a zoomed-in view. `small` is a line drawing of the whole scene.

    A small square marks the part that is in view. `here` is the centre of that part, in world coordinates.
    """
    theme, side = picture.theme, small.size[0]
    corner = _corner(picture)
    panel(picture, corner, side + 2, side + 2, faded(theme.ink, 0.5))
    panel(picture, corner, side, side, theme.paper)
    half = float(np.clip(picture.camera.span * small.scale, 5, side / 2))
    box = np.clip(small.project(here)[:2], half - side / 2, side / 2 - half)
    small.path(box + half * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]]), theme.ink, 2)
    for lines in small.lines:
        ends = np.clip(lines.ends, -side / 2, side / 2)
        inside = np.any(np.all(np.abs(lines.ends[..., :2]) <= side / 2, axis=2), axis=1)
        picture.lines.append(
            replace(lines, ends=(ends + np.append(corner, FRONT))[inside], colors=lines.colors[inside])
        )


def note(picture: Picture, text: str, color: Floats | None = None) -> None:
    """Write one line of small text on the first free line at the top left of the view."""
    left, top = picture.half * [-1, 1]
    for line in range(_MOST_NOTES):
        spot = left + 4, top - (12 + 16 * line) * picture.weight
        if picture.label(text, spot, color, size=11, side=(1, 0), optional=True):
            return
