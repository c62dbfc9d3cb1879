"""Draws the colour key at the bottom of a view, for the two display modes in which colour stands for a number.

One mode shows how many caps cover each point. The other shows each point's clearance: its distance inside the rim of a
cap that covers it, taking the cap for which that distance is greatest.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.support.ties import first_greatest
from sphcov_gui.model.text import words
from sphcov_gui.model.text.terms import Wording
from sphcov_gui.scene.drawing.paint import passes
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.parts import insets, marks
from sphcov_gui.scene.theme import RAMP, faded

# Pixels: the width of a swatch without and with a percentage, and the height of a line.
_PLAIN_WIDTH, _SHARES_WIDTH, _ROW = 33, 50, 15
_MOST_SWATCHES = 8
_FONT_SIZE = 11


@dataclass(frozen=True, eq=False)
class Swatch:
    color: Floats
    name: str
    share: str = ""
    count: int | None = None
    """How many caps cover the points that are drawn in this legend swatch's colour.

    Clicking the swatch takes the user to such a point. The value is None if the swatch cannot be clicked.
    """


@dataclass(frozen=True, eq=False)
class ColorLegend:
    """A colour key in the bottom right corner of a view: a title above a row of labelled swatches."""

    picture: Picture
    title: str
    swatches: Sequence[Swatch]

    @property
    def _has_shares(self) -> bool:
        return any(swatch.share for swatch in self.swatches)

    def boxes(self) -> Floats:
        """Return the rectangle (k, 4) of each swatch of the legend with its labels, as left, bottom, right and top."""
        unit, (right, bottom) = self.picture.weight, self.picture.half * [1, -1] + [-insets.MARGIN, insets.MARGIN / 2]
        width = (_SHARES_WIDTH if self._has_shares else _PLAIN_WIDTH) * unit
        lefts = right - width * np.arange(len(self.swatches), 0, -1)
        top = bottom + (3 if self._has_shares else 2) * _ROW * unit
        return np.column_stack(np.broadcast_arrays(lefts, bottom, lefts + width, top))

    def covers(self, pixel: Floats) -> bool:
        middle, half = self._frame()
        return bool(np.all(np.abs(pixel - middle) <= half))

    def count_at(self, pixel: Floats) -> int | None:
        """Return the number of overlapping caps that the legend's colour swatch at this pixel stands for.

        Return None if there is no clickable swatch at the pixel.
        """
        boxes = self.boxes()
        hits = np.flatnonzero(np.all((boxes[:, :2] <= pixel) & (pixel < boxes[:, 2:]), axis=1))
        return self.swatches[hits[0]].count if len(hits) else None

    def _frame(self) -> tuple[Floats, Floats]:
        """Return the centre and the half size of the legend's bounding box, in pixels."""
        boxes, row = self.boxes(), _ROW * self.picture.weight
        title_width = 2 * marks.half_size(self.picture, self.title, _FONT_SIZE)[0]
        right, bottom, top = boxes[-1, 2], boxes[0, 1], boxes[0, 3] + row
        left = min(boxes[0, 0], right - title_width)
        return np.array([left + right, bottom + top]) / 2, np.array([right - left + 8, top - bottom + 6]) / 2

    def top_over(self, right: float) -> float:
        """Return the y above which a scale bar must be drawn, so that it does not overlap this legend.

        Both belong at the bottom of the view, with the bar on the left. The bar extends to x = `right`. If it reaches
        the legend, the result is the legend's top edge, and otherwise the view's bottom edge. Coordinates are in
        pixels, and y runs upwards.
        """
        middle, half = self._frame()
        return float(middle[1] + half[1] if middle[0] - half[0] < right else -self.picture.half[1])

    def make_room(self) -> None:
        """Reserve the legend's space in the picture, so that labels avoid it. Call this before adding any labels."""
        middle, half = self._frame()
        self.picture.reserve(middle, *half)

    def draw(self) -> None:
        picture, (middle, half), row = self.picture, self._frame(), _ROW * self.picture.weight
        if picture.hides_labels:
            return
        # Dots and labels are drawn over all lines, and so would show on the panel.
        for dots in picture.dots:
            shown = np.any(np.abs(dots.centers[:, :2] - middle) > half, axis=1)
            dots.centers, dots.fill, dots.edge = dots.centers[shown], dots.fill[shown], dots.edge[shown]
        picture.labels = [each for each in picture.labels if not self.covers(np.array([each.x, each.y]))]
        width, height = 2 * half
        insets.panel(picture, middle, width + 2, height + 2, faded(picture.theme.ink, 0.25))
        insets.panel(picture, middle, width, height, picture.theme.paper)
        boxes = self.boxes()
        picture.label(self.title, [middle[0], boxes[0, 3] + row / 2], size=_FONT_SIZE)
        for swatch, (left, _, right, top) in zip(self.swatches, boxes, strict=True):
            x = (left + right) / 2
            insets.panel(picture, np.array([x, top - row / 2]), right - left - 2, 0.8 * row, swatch.color)
            if swatch.name:
                picture.label(swatch.name, [x, top - 1.5 * row], size=_FONT_SIZE, bold=self._has_shares)
            if swatch.share:
                picture.label(swatch.share, [x, top - 2.5 * row], size=_FONT_SIZE - 1)


def of_clearance(picture: Picture, deepest_degrees: float, wording: Wording | None) -> ColorLegend:
    """Return the legend for colouring each point by how far it lies inside a cap, as an angle from the cap's rim.

    If several caps cover the point, the greatest such angle counts. The colour scale runs from 0 to `deepest_degrees`.
    `wording` formats angles in the user's unit, and None means degrees.
    """
    shares, stops = np.linspace(0, 1, 7), np.linspace(0, 1, len(RAMP))
    colors = np.column_stack([np.interp(shares, stops, channel) for channel in RAMP.T])
    size = wording.size if wording else words.degrees
    names = [size(deepest_degrees * share, 2) if k % 3 == 0 else "" for k, share in enumerate(shares)]
    names[0] = "0"
    swatches = [Swatch(color, name) for color, name in zip(colors, names, strict=True)]
    return ColorLegend(picture, "clearance inside the caps", [Swatch(picture.theme.hole, "hole"), *swatches])


def of_counts(picture: Picture, mean: float) -> ColorLegend:
    """Return the legend for colouring each point by how many caps cover it.

    `mean` is the average number of caps over a point, and sets the range of the legend.
    """
    counts = max(1, round(mean / 3)) * np.arange(7)
    colors = passes.count_colors(picture.theme, mean, counts)
    return ColorLegend(
        picture, "caps over a point", [Swatch(color, str(k)) for color, k in zip(colors, counts, strict=True)]
    )


def of_shares(picture: Picture, mean: float, shares: Floats, whole: str) -> ColorLegend:
    """Return the legend for colouring points by how many caps cover them, with each colour's percentage of the area.

    `shares[k]` is the fraction of the area that exactly k caps cover, and `mean` is the average number of caps over a
    point. `whole` names the area in the title, such as "sphere".
    """
    room = int((picture.size[0] - 2 * insets.MARGIN) / (_SHARES_WIDTH * picture.weight))
    runs = _runs(np.flatnonzero(shares > 0).tolist(), max(2, min(room, _MOST_SWATCHES)))
    colors = passes.count_colors(picture.theme, mean, np.array([(run[0] + run[-1]) // 2 for run in runs]))
    swatches = []
    for color, run in zip(colors, runs, strict=True):
        name = str(run[0]) if len(run) == 1 else f"{run[0]}–{run[-1]}"
        swatches.append(Swatch(color, name, _percent(float(shares[run].sum())), run[first_greatest(shares[run])]))
    title = f"caps over a point, and share of the {whole}"
    fits = marks.half_size(picture, title, _FONT_SIZE)[0] < picture.half[0] - insets.MARGIN
    return ColorLegend(picture, title if fits else "caps, and share", swatches)


def _runs(counts: list[int], most: int) -> list[list[int]]:
    """Split a sorted list of integers into at most `most` consecutive groups, one for each swatch of a colour legend.

    The smallest integer always gets a group of its own.
    """
    if len(counts) <= most:
        return [[count] for count in counts]
    # The smallest count stays apart, because it tells whether there is a hole.
    return [counts[:1], *(sorted(run.tolist()) for run in np.array_split(counts[:0:-1], most - 1)[::-1])]


def _percent(share: float) -> str:
    """Format a fraction as a percentage that is short enough to fit under one swatch of a legend."""
    if share < 1e-5:
        return f"{100 * share:.0e}%".replace("e-0", "e-").replace("-", "−")
    return words.percent(share, 3 if share >= 0.01 else 2 if share >= 1e-4 else 1)
