"""Draws meridians and parallels on the sphere, spaced to suit the zoom.

Their labels use the same coordinates as the user's file, such as longitude and latitude, or RA and Dec.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Floats, Ints
from sphcov_gui.engine.support.ties import first_least
from sphcov_gui.formats import Terms
from sphcov_gui.scene.parts import marks
from sphcov_gui.scene.parts.curves import CircleArcs, circle_points
from sphcov_gui.scene.parts.projections import Projection
from sphcov_gui.scene.theme import faded, mixed

_NORTH = np.array([0.0, 0, 1])
_LON_LAT = Terms("lon-lat")
_STEPS = np.array([*np.outer(10.0 ** np.arange(-11, 1), [1, 2, 5]).ravel(), 10, 15, 30])  # degrees
_BETWEEN_PARALLELS, _BETWEEN_MERIDIANS = 48, 70  # the least spacing, in pixels
_BETWEEN_LABELS = 58, 30  # the least spacing in pixels, of longitudes and of latitudes
_FONT_SIZE = 10
_MOST_LINES = 12.5  # the most meridians, and the most parallels
_SAMPLES = np.moveaxis(np.mgrid[-1:1:9j, -1:1:9j], 0, -1).reshape(-1, 2)  # sample points spread over the view
_SHORT_TITLES = {"ra": "RA", "dec": "Dec", "az": "az", "el": "el", "polar": "polar"}


def lines(longitudes: Floats | Ints, latitudes: Floats | Ints) -> CircleArcs:
    """Return the meridians and parallels at these longitudes and latitudes, in degrees."""
    m, p = len(longitudes), len(latitudes)
    outward = np.column_stack([circle_points(np.radians(longitudes)), np.zeros(m)])
    radii, heights = circle_points(np.radians(latitudes)).T
    x, y, _ = np.eye(3)
    half_turns = np.repeat([0.5, 1], [m, p])
    return CircleArcs(
        middle=np.vstack([np.zeros((m, 3)), np.outer(heights, _NORTH)]),
        u=np.vstack([outward, np.outer(radii, x)]),
        v=np.vstack([np.tile(_NORTH, (m, 1)), np.outer(radii, y)]),
        start=-np.pi * half_turns,
        stop=np.pi * half_turns,
    )


class Grid:
    """The meridians and parallels that one view of the sphere shows, spaced to suit its zoom.

    Call `draw_lines` early, so that other lines lie on top. Call `draw_labels` last, because a label of the grid is
    dropped if another label is already in its place.
    """

    def __init__(self, view: Projection) -> None:
        self._view = view
        picture, poles = view.picture, np.array([-_NORTH, _NORTH])
        center = view.surface.points_at(np.zeros(2))
        seen = np.vstack([view.surface.points_at(_SAMPLES * picture.half), poles[view.shows(poles)]])
        (longitudes, latitudes), middle = _LON_LAT.to_pair(seen).T, _LON_LAT.to_pair(center)
        east = (longitudes - middle[0] + 180) % 360 - 180
        all_round = np.ptp(east) > 170 or len(seen) > len(_SAMPLES)

        degrees_a_pixel = np.degrees(picture.weight / view.scale)
        self._parallel_step = _step(max(_BETWEEN_PARALLELS * degrees_a_pixel, np.ptp(latitudes) / _MOST_LINES))
        self.latitudes = _multiples(self._parallel_step, latitudes.min(), latitudes.max())
        self.latitudes = self.latitudes[np.abs(self.latitudes) < 90 - self._parallel_step / 2]
        if all_round:
            self._meridian_step = _STEPS[-1]
            self.longitudes = np.arange(-180, 180, self._meridian_step)
        else:
            apart = _BETWEEN_MERIDIANS * degrees_a_pixel / np.cos(np.radians(middle[1]))
            self._meridian_step = _step(max(apart, np.ptp(east) / _MOST_LINES))
            self.longitudes = _multiples(self._meridian_step, middle[0] + east.min(), middle[0] + east.max())

    def draw_lines(self, opacity: float) -> None:
        picture = self._view.picture
        chords, _ = self._view.trace(lines(self.longitudes, self.latitudes))
        picture.segments(chords, faded(picture.theme.ink, opacity), 1)

    def draw_labels(self, terms: Terms) -> None:
        """Write the longitudes along one parallel, and the latitudes along one meridian.

        `terms` says which coordinates the user's file has, such as RA and Dec.
        """
        view, terms = self._view, terms if terms.pair else _LON_LAT
        if not len(self.latitudes):
            return
        crossings = _LON_LAT.from_pair(np.stack(np.meshgrid(self.longitudes, self.latitudes), axis=-1))
        pixels, shown = view.pixels(crossings)[..., :2], view.shows(crossings, 18 * view.picture.weight)
        values = terms.to_pair(crossings)
        row = _best_line(shown, pixels[..., 1], np.abs(self.latitudes) if self._parallel_step > 10 else None)
        column = _best_line(shown.T, pixels[..., 0].T, None)
        self._label(terms, 0, pixels[row], values[row, :, 0], shown[row])
        self._label(terms, 1, pixels[:, column], values[:, column, 1], shown[:, column])

    def _label(self, terms: Terms, axis: int, pixels: Floats, values: Floats, shown: NDArray[np.bool_]) -> None:
        """Write longitudes along one parallel (`axis` 0), or latitudes along one meridian (`axis` 1), as many as fit.

        `pixels` holds the candidate positions, `values` holds their coordinates in degrees, and `shown` says which are
        visible. `terms` gives the names of the user's coordinates, such as RA and Dec.
        """
        picture, step = self._view.picture, (self._meridian_step, self._parallel_step)[axis]
        gaps = np.linalg.norm(np.diff(pixels[shown], axis=0), axis=1)
        stride = int(np.ceil(_BETWEEN_LABELS[axis] * picture.weight / max(np.median(gaps), 1))) if len(gaps) else 1
        wanted = shown & (np.round(values / step) % stride == 0)
        title, color = _SHORT_TITLES.get(terms.names[axis], ""), mixed(picture.theme.paper, picture.theme.ink, 0.75)
        for pixel, value in zip(pixels[wanted], values[wanted], strict=True):
            text = f"{title} {degrees_text(terms, axis, value, step)}".strip()
            half = marks.half_size(picture, text, _FONT_SIZE)
            spot = pixel + (half + 1) * ([1, 0] if axis else [0, -1])
            fits = np.all(np.abs(spot) + half + 2 <= picture.half)  # else it would be moved off its line
            if fits and picture.label(text, spot, color, size=_FONT_SIZE, optional=True):
                title = ""


def degrees_text(terms: Terms, axis: int, value: float, step: float) -> str:
    """Return the label of a meridian (`axis` 0) or parallel (`axis` 1) at `value` degrees, such as 30°W or +15°.

    The label has enough decimals to tell apart lines that are `step` degrees apart. `terms` says which coordinates the
    user's file has, such as RA and Dec.
    """
    places = max(0, -int(np.floor(np.log10(step) + 1e-9)))
    value = round(value, places)
    if axis == 0:  # rounding may have put it on either side of where the numbers wrap
        value = 180 if value == -180 else 0 if value == 360 else value
    if terms.pair == "lon-lat":
        letter = "" if value in (0, 180) else ("WE", "SN")[axis][int(value > 0)]
        return f"{abs(value):.{places}f}°{letter}"
    plus = "+" if terms.names[axis] == "dec" and value > 0 else ""
    return f"{plus}{value:z.{places}f}°".replace("-", "−")


def _step(least: float) -> float:
    return float(_STEPS[min(int(np.searchsorted(_STEPS, least)), len(_STEPS) - 1)])


def _multiples(step: float, low: float, high: float) -> Floats:
    """Return the multiples of `step` between `low` and `high`, and one or two more beyond each end."""
    return step * np.arange(np.floor(low / step - 0.3), np.ceil(high / step + 0.3) + 1)


def _best_line(shown: NDArray[np.bool_], positions: Floats, preference: Floats | None) -> int:
    """Choose the meridian or parallel along which to write a grid's coordinate labels, and return its index.

    `shown[i, j]` says whether label position j on line i is visible, and `positions[i, j]` is its x or y on screen.
    Lines with many visible positions are preferred. Among those, the line with the lowest `preference` wins. If
    `preference` is None, the leftmost or lowest line wins.
    """
    counts = shown.sum(axis=1)
    if preference is None:
        preference = np.sum(positions, axis=1, where=shown) / np.maximum(counts, 1)
    return first_least(np.where(counts >= 0.7 * counts.max(), preference, np.inf), within=1e-3)
