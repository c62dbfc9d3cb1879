"""Draws and labels "beads", the small spheres that mark caps' centres in 3D, and finds the one under the mouse."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Constellation, Floats, Ints
from sphcov_gui.scene.drawing.picture import Label, Picture
from sphcov_gui.scene.drawing.solids import Rods
from sphcov_gui.scene.figures.s3.ball_and_stick import BallAndStick, taper_factor
from sphcov_gui.scene.figures.s3.perspective import text_color_on

# Radii in pixels.
_SPECK, _LEAST_HIDING, _NUMBERED, _HIGHLIGHTED = 1.4, 4.0, 8.0, 13.0
_NEAR_SIZE, _FAR_SIZE = 1.08, 0.72
_SMALLEST_TYPE, _LARGEST_TYPE = 8, 22
_DIGIT = 0.8  # the width of a bold digit, as a fraction of the font size


@dataclass(frozen=True, eq=False)
class Beads:
    rows: Ints
    pixels: Floats
    radii: Floats
    highlighted: NDArray[np.bool_]

    @classmethod
    def of(
        cls, picture: Picture, ball_and_stick: BallAndStick, caps: Constellation, highlighted: Ints, near: Ints
    ) -> Beads:
        """Return small marker spheres (beads) for the centres of `caps`, projected to the screen.

        `ball_and_stick` is a 3D model that has each marker's position and basic radius. Markers are large for the cap
        indices in `highlighted`, medium for those in `near`, and small for the rest.
        """
        plain = ~np.isin(ball_and_stick.rows, highlighted)
        rows, own = (
            np.concatenate([highlighted, ball_and_stick.rows[plain]]),
            ball_and_stick.ball.place(caps.centers[highlighted]),
        )
        large = np.maximum(
            1.35 * ball_and_stick.bead_radius * taper_factor(own), _HIGHLIGHTED * picture.weight / picture.scale
        )
        sizes = np.where(np.isin(ball_and_stick.rows[plain], near), _NEAR_SIZE, _FAR_SIZE)
        places, radii = (
            np.vstack([own, ball_and_stick.places[plain]]),
            np.concatenate([large, sizes * ball_and_stick.radii[plain]]),
        )
        return cls.placed(picture, rows, places, radii, len(highlighted))

    @classmethod
    def placed(cls, picture: Picture, rows: Ints, places: Floats, radii: Floats, highlighted_count: int = 0) -> Beads:
        """Project small spheres (beads) that mark caps' centres to the screen, and keep those that are in view.

        `rows` has each sphere's cap index. `places` (n, 3) and `radii` give the spheres in 3D, before projection. The
        first `highlighted_count` spheres are highlighted.
        """
        pixels = picture.to_view_space(places)
        radii = np.maximum(radii * picture.scale, _SPECK) * picture.perspective.magnification(pixels)
        seen = picture.perspective.apply(pixels)
        kept = picture.perspective.keeps(pixels) & np.all(np.abs(seen[:, :2]) < picture.half + radii[:, None], axis=1)
        return cls(rows[kept], seen[kept], radii[kept], np.flatnonzero(kept) < highlighted_count)

    def subset(self, kept: NDArray[np.bool_]) -> Beads:
        return Beads(self.rows[kept], self.pixels[kept], self.radii[kept], self.highlighted[kept])

    def shrunk_to_show(self, to_show: NDArray[np.bool_], spared: NDArray[np.bool_] | None = None) -> Beads:
        """Return a copy of these marker spheres, in which any marker that hides an important one is shrunk.

        The mask `to_show` selects the important markers. The mask `spared` selects markers that must never shrink, and
        defaults to the highlighted markers.
        """
        spared = self.highlighted if spared is None else spared
        offsets = self.pixels[:, None] - self.pixels[to_show]
        room = np.hypot(offsets[..., 0], offsets[..., 1]) - self.radii[to_show]
        return self._within(np.where(offsets[..., 2] > 0, room, np.inf).min(axis=1, initial=np.inf), spared)

    def shrunk_around(self, pixel: Floats) -> Beads:
        """Return a copy in which the small spheres that mark caps' centres are shrunk so that none hides `pixel`.

        The spheres of highlighted caps are exempt, and keep their size.
        """
        return self._within(0.3 * np.hypot(*(self.pixels[:, :2] - pixel[:2]).T) - _LEAST_HIDING, self.highlighted)

    def _within(self, room: Floats, spared: NDArray[np.bool_]) -> Beads:
        shrinks = ~spared & (self.radii > _LEAST_HIDING)
        return replace(self, radii=np.where(shrinks, np.clip(room, _LEAST_HIDING - 1, self.radii), self.radii))

    def _surface_z(self, pixel: Floats) -> Floats:
        """For each marker sphere, return the z coordinate of its front surface at the screen position `pixel`.

        z is in pixels, and grows towards the viewer. A sphere that does not cover the pixel gives the z of its centre.
        """
        squares = np.sum((self.pixels[:, :2] - pixel[:2]) ** 2, axis=1)
        return self.pixels[:, 2] + np.sqrt(np.maximum(self.radii**2 - squares, 0))

    def _nearest(self, pixel: Floats, among: NDArray[np.bool_]) -> int | None:
        return int(np.argmax(np.where(among, self._surface_z(pixel), -np.inf))) if among.any() else None

    def _gaps(self, pixel: Floats) -> Floats:
        return np.hypot(*(self.pixels[:, :2] - pixel[:2]).T) - self.radii

    def at(self, pixel: Floats) -> int | None:
        """Return the index of the frontmost marker at `pixel`, or None. Markers are small spheres at caps' centres.

        A tiny marker, or a marker that the pixel just misses, counts only if there is no other.
        """
        gaps = self._gaps(pixel)
        under = (gaps < 0) & (self.radii > _LEAST_HIDING)
        return self._nearest(pixel, under if under.any() else gaps < 2)

    def hiding(self, pixel: Floats) -> int | None:
        """Return the index of the frontmost marker sphere that hides the point `pixel`, or None if none does.

        `pixel` has the point's x, y and depth on screen. Tiny markers are ignored.
        """
        its_own = np.all(np.abs(self.pixels - pixel) < 1e-6, axis=1)  # a marker at a centre sits on that bead
        in_front = (self._surface_z(pixel) > pixel[2] + 1e-6) & ~its_own
        return self._nearest(pixel, in_front & (self.radii > _LEAST_HIDING) & (self._gaps(pixel) < 0))

    def _has_room_for_label(self, which: Ints) -> NDArray[np.bool_]:
        """Return whether a label would be visible on each of the marker spheres whose indices are in `which`.

        A label is not visible if a nearer marker covers it.
        """
        large = self.radii > _LEAST_HIDING
        offsets, own = self.pixels[large] - self.pixels[which, None], self.radii[which, None]
        apart = np.hypot(offsets[..., 0], offsets[..., 1])
        fronts = offsets[..., 2] + np.sqrt(np.maximum(self.radii[large] ** 2 - apart**2, 0))
        # A number with a digit hidden would be misread. Highlighted caps are also named above the views, so a little of
        # their labels may be hidden.
        needed = np.where(self.highlighted[which, None], 0.5, 0.75) * np.minimum(own, _LARGEST_TYPE)
        overlaps = apart - self.radii[large] < needed
        return ~np.any(overlaps & (fronts > own + 1e-6), axis=1)

    def draw(self, picture: Picture, colors: Floats) -> None:
        colors = colors.copy()
        colors[:, 3] = np.where(self.radii < 1.5 * _SPECK, 0.5, 1)
        picture.solids.rods.append(Rods.beads(self.pixels, self.radii, colors))

    def draw_labels(
        self,
        picture: Picture,
        numbers: Ints,
        colors: Floats,
        short_name: Callable[[int], str],
        full_name: Callable[[int], str],
        label_all: bool,
        pole_pixel: Floats,
    ) -> None:
        """Write the caps' numbers on the small spheres that mark their centres in a 3D scene.

        `numbers` and `colors` have an entry for each sphere. If `label_all` is false, only the spheres of highlighted
        caps are labelled. `short_name` turns a number into the text on a sphere, and `full_name` into a longer text
        that goes beside a highlighted sphere.

        `pole_pixel` is the screen position of another marker, which shows the centre of stereographic projection. A
        sphere at that position is left blank, so that the marker and the number do not collide.
        """
        if picture.hides_labels:
            return
        roomy = label_all & (self.radii >= _NUMBERED * picture.weight)
        wanted = np.flatnonzero((self.highlighted | roomy) & picture.shows(self.pixels))
        for index in wanted[self._has_room_for_label(wanted)].tolist():
            pixel, radius, number = self.pixels[index], float(self.radii[index]), int(numbers[index])
            digits = short_name(number)
            size = round(min(1.2 * radius, 2 * radius / (_DIGIT * len(digits)), _LARGEST_TYPE))
            if np.abs(pole_pixel - pixel).max() < 1:  # the pole's marker takes the number's place
                size = 0
            if size >= _SMALLEST_TYPE:
                # The number sits just in front of its bead, so whatever hides the bead hides the number too.
                front, ink = pixel[2] + radius + 1, tuple(text_color_on(colors[index])[:3])
                picture.labels.append(Label(digits, pixel[0], pixel[1], size, ink, True, front, has_halo=False))
            picture.reserve(pixel, *[min(0.7 * radius, _LARGEST_TYPE)] * 2)
            if self.highlighted[index] and (size < _SMALLEST_TYPE or full_name(number) != digits):
                picture.label(full_name(number), pixel, bold=True, away=radius + 2)
