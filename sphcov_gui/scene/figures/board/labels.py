"""Places the labels of points, curves and angles in a 2D drawing, so that few lines run through each label."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.inversive.mobius import Complexes
from sphcov_gui.scene.drawing import typeface
from sphcov_gui.scene.drawing.picture import Picture

_AROUND = np.exp(1j * np.radians([90, 45, 135, 0, 180, -90, -45, -135, 22, 158, -22, -158]))
_SPACING, _MOST_SAMPLES = 3.0, 8000  # pixels between the samples of a curve, and their number
_CLEAR = 18.0  # pixels within which a line counts as near a label
_MOST_SPOTS = 60
_MOST_NAMES = 80  # more could not be read, and would be slow to place


@dataclass(frozen=True, eq=False)
class _Label:
    text: str
    spots: Complexes
    """The positions in pixels at which a text label could be centred, from best to worst."""
    half: complex
    color: Floats
    size: float
    bold: bool

    @property
    def is_of_curve(self) -> bool:
        return len(self.spots) > len(_AROUND)


@dataclass(eq=False)
class LabelPlacer:
    """Collects text labels, and then places them on a picture so that they avoid its lines.

    Only lines that are drawn after this object is made are avoided.
    """

    picture: Picture
    _names: list[_Label] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._first_line = len(self.picture.lines)

    def add(
        self, text: str, pixels: ArrayLike, directions: ArrayLike, color: Floats, size: float = 15, bold: bool = True
    ) -> None:
        """Add a text label, to be placed later at one of several candidate positions.

        Candidate k lies next to `pixels[k]`, in the direction of the unit vector `directions[k]`. Both arrays hold
        complex numbers.
        """
        half = complex(typeface.width(text, size, bold) / 2 + 2, 0.55 * size) * self.picture.weight
        directions = np.asarray(directions)
        spots = np.asarray(pixels) + directions * (
            np.abs(directions.real) * half.real + np.abs(directions.imag) * half.imag
        )
        room = self.picture.half - [half.real + 4, half.imag + 4]
        spots = spots[(np.abs(spots.real) < room[0]) & (np.abs(spots.imag) < room[1])]
        if text and len(spots):
            self._names.append(_Label(text, spots[:: len(spots) // _MOST_SPOTS + 1], half, color, size, bold))

    def add_point(self, text: str, pixel: Floats, color: Floats) -> None:
        if self.picture.shows(pixel):
            self.picture.reserve(pixel, 5 * self.picture.weight, 5 * self.picture.weight)
            self.add(text, complex(*pixel) + 8 * self.picture.weight * _AROUND, _AROUND, color)

    def place(self) -> None:
        """Write each collected label on the picture, at whichever of its candidate positions the fewest lines cross.

        A label is left out if it would overlap other labels at every position.
        """
        samples = self._samples()
        # Points are labelled before curves, since their labels have fewer candidates.
        for name in sorted(self._names, key=lambda name: name.is_of_curve)[:_MOST_NAMES]:
            gaps = samples - name.spots[:, None]
            distances = np.maximum(np.abs(gaps.real) - name.half.real, np.abs(gaps.imag) - name.half.imag)
            # A curve's label that is near a second curve could be mistaken for the label of that one.
            crossed, nearby = np.sum(distances < 0, axis=1), np.sum(distances < _CLEAR, axis=1) * name.is_of_curve
            for spot in name.spots[np.lexsort((nearby > 1.3 * nearby.min(), crossed))]:
                pixel = [spot.real, spot.imag]
                if self.picture.label(name.text, pixel, name.color, size=name.size, bold=name.bold, optional=True):
                    break

    def _samples(self) -> Complexes:
        """Return evenly spaced points along the lines already drawn, so that labels can be placed clear of them.

        The points are pixel positions, as complex numbers. Very faint lines are ignored.
        """
        parts = [lines.ends[lines.colors[:, 3] > 0.3] for lines in self.picture.lines[self._first_line :]]
        ends = np.concatenate([np.empty((0, 2, 3)), *parts])
        starts, runs = (ends[:, 0] @ [1, 1j, 0]), (ends[:, 1] - ends[:, 0]) @ [1, 1j, 0]
        passed = np.cumsum(np.abs(runs))
        total = float(passed[-1]) if len(passed) else 0.0
        distances = np.arange(0, total * (1 - 1e-9), max(_SPACING, total / _MOST_SAMPLES))
        line = np.searchsorted(passed, distances, side="right")
        return starts[line] + runs[line] * (1 - (passed[line] - distances) / np.abs(runs[line]))
