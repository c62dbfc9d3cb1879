"""Colours heat maps on 2D slices of Euler-angle space, and draws their colour bar.

Each point of a slice is a 3D rotation. Its colour shows the angle to the nearest cap's centre, which is also a
rotation.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.inversive.mobius import Mobius
from sphcov_gui.model.session.euler_sheet import EulerSamples
from sphcov_gui.model.text import words
from sphcov_gui.model.text.terms import Wording
from sphcov_gui.scene.drawing.flat import WarpedBitmap
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.figures.rotations.sheet import EulerSheetLayout
from sphcov_gui.scene.parts import insets
from sphcov_gui.scene.theme import RAMP, Theme

BAR_HEIGHT = 50
"""The height in pixels of the colour bar at the bottom of the view."""
_SHADES = 254  # two more codes mean "need not be covered" and "between the sections"
_OUTSIDE, _EMPTY = _SHADES, _SHADES + 1
_COARSEST, _FINE_ON_SCREEN, _FINE_IN_A_FILE = 3.0, 2.5, 0.7  # pixels between samples
_MOST_FINE_SAMPLES = 1_000_000


@dataclass(frozen=True)
class ColorScale:
    """The colour scale for a heat map of the angle from each point of S³ to the nearest cap's centre, in degrees."""

    theme: Theme
    max_degrees: float
    """The value at the bright end of a heat map's colour scale, in degrees from the nearest cap's centre."""
    red_beyond: float
    """Points that are more than this many degrees from every cap's centre are uncovered, and are coloured red.

    The value is infinite if no point is to be red.
    """

    def colors(self) -> Floats:
        """Return the RGBA colour table (256, 4) for a heat map of the distance to the nearest cap's centre.

        The first 254 entries are for increasing distances, and turn red where the distance exceeds the caps' radius.
        The next entry is grey, for points that need not be covered. The last is transparent.
        """
        shares = np.arange(_SHADES) / _SHADES
        colors = np.column_stack([np.interp(shares, np.linspace(1, 0, len(RAMP))[::-1], each) for each in RAMP[::-1].T])
        # Each shade is tested at its least distance, so it is red only if all of its distances are uncovered.
        colors[shares * self.max_degrees >= self.red_beyond] = self.theme.hole
        return np.vstack([colors, self.theme.outside, np.zeros(4)])

    def bitmap(self, codes: NDArray[np.uint8]) -> NDArray[np.uint8]:
        return np.asarray(np.round(255 * self.colors()).astype(np.uint8)[codes])


def _codes(degrees: Floats, most: float) -> NDArray[np.uint8]:
    return np.nan_to_num(np.minimum(degrees / most * _SHADES, _SHADES - 1), nan=_OUTSIDE).astype(np.uint8)


@lru_cache(maxsize=1)
def _whole_codes(sheet: EulerSheetLayout, samples: EulerSamples, most: float) -> NDArray[np.uint8]:
    codes = np.full(sheet.size[::-1].astype(int), _EMPTY, dtype=np.uint8)
    for (left, top), constant in zip(np.abs(sheet.corners).astype(int), sheet.fixed_angles, strict=True):
        if (section := samples.sections.get(constant)) is not None:
            codes[top : top + len(section), left : left + 360] = _codes(section, most)
    return codes


@lru_cache(maxsize=1)
def _whole_bitmap(sheet: EulerSheetLayout, samples: EulerSamples, scale: ColorScale) -> NDArray[np.uint8]:
    return scale.bitmap(_whole_codes(sheet, samples, scale.max_degrees))


@lru_cache(maxsize=1)
def _zoomed_bitmap(
    sheet: EulerSheetLayout,
    samples: EulerSamples,
    scale: ColorScale,
    middle: tuple[float, float],
    step: float,
    counts: tuple[int, int],
) -> NDArray[np.uint8]:
    """Compute a bitmap in which each pixel is a 3D rotation, coloured by its angle to the nearest cap's centre.

    `sheet` lays out slices of Euler-angle space side by side, and `samples` computes the angles. The bitmap is centred
    on the position `middle` in that layout. It has `counts` pixels across and down, `step` degrees apart.
    """
    x, y = (step * (np.arange(count) - (count - 1) / 2) for count in counts)
    points, inside = sheet.rotations_at(np.stack(np.broadcast_arrays(middle[0] + x, middle[1] - y[:, None]), axis=-1))
    codes = np.full(inside.shape, _EMPTY, dtype=np.uint8)
    codes[inside] = _codes(samples.degrees_at(points[inside]), scale.max_degrees)
    return scale.bitmap(codes)


def shade(picture: Picture, sheet: EulerSheetLayout, samples: EulerSamples, scale: ColorScale) -> None:
    """Paint slices of Euler-angle space as heat maps of the angle from each rotation to the nearest cap's centre.

    `sheet` says where each slice goes, and `samples` has precomputed angles. If those would look blocky at this zoom,
    the visible part is computed again more finely.
    """
    if picture.scale <= (_COARSEST if picture.interactive else 1.0) or (picture.turning and picture.scale < 100):
        bitmap, middle = _whole_bitmap(sheet, samples, scale), picture.project([*sheet.size * [0.5, -0.5], 0])[:2]
        half = picture.scale * sheet.size / 2
    else:
        pixels = _FINE_ON_SCREEN if picture.interactive else _FINE_IN_A_FILE
        pixels = max(pixels, float(np.sqrt(np.prod(picture.size) / _MOST_FINE_SAMPLES)))
        (x, y, _), (across, down) = picture.camera.center, np.ceil(np.array(picture.size) / pixels).astype(int)
        bitmap = _zoomed_bitmap(sheet, samples, scale, (x, y), pixels / picture.scale, (across, down))
        middle, half = np.zeros(2), pixels * np.array([across, down]) / 2
    radius = float(np.hypot(*half))
    box = np.concatenate([middle - half, middle + half])
    picture.warps.append(WarpedBitmap(bitmap, Mobius(np.diag([radius / half[1] + 0j, 1])), middle, radius, box))


def draw_bar(picture: Picture, scale: ColorScale, wording: Wording) -> None:
    """Draw the colour bar for heat maps that show how well a set of 3D rotations covers all rotations.

    Each pixel of a heat map stands for a rotation, and its colour shows the angle to the nearest rotation of the set.
    The bar lies on an opaque strip along the bottom of the view. `wording` formats the angles on the bar.
    """
    theme, unit, bottom = picture.theme, picture.weight, -picture.half[1]
    insets.panel(
        picture, np.array([0, bottom + BAR_HEIGHT * unit / 2]), picture.size[0], BAR_HEIGHT * unit, theme.paper
    )
    half, y = min(0.42 * picture.size[0], 190 * unit), bottom + 25 * unit
    x = np.linspace(-half, half, _SHADES + 1)
    ends = np.stack([np.column_stack([x[:-1], np.minimum(x[1:] + 0.5, half)]), np.full((_SHADES, 2), y)], axis=-1)
    picture.segments(ends, scale.colors()[:_SHADES], 11, square=True)
    title = "Angle to the nearest rotation" + "; red is uncovered" * (scale.red_beyond < scale.max_degrees)
    picture.label(title, [0, y + 15 * unit], size=11)
    most = float(wording.terms.to_shown_size(scale.max_degrees))
    ticks = {most: wording.size(scale.max_degrees, 4)}
    ticks |= {size: words.number(size) for size in np.arange(0, most, insets.round_below(most / 3))}
    for size, text in ticks.items():
        at = half * (2 * size / most - 1)
        if picture.label(text, [at, y - 16 * unit], size=10, optional=True):
            picture.path([[at, y - 5 * unit], [at, y - 9 * unit]], theme.ink, 1)
