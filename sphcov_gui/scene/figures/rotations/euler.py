"""Shows how well a set of 3D rotations covers all rotations, as heat maps on 2D slices of Euler-angle space.

Each slice, or "section", holds one Euler angle fixed. Each point of a slice is a rotation, and its colour shows the
angle to the nearest rotation of the set.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.support import ties
from sphcov_gui.formats.conventions import UNORDERED
from sphcov_gui.model.camera import Camera
from sphcov_gui.model.session import Session
from sphcov_gui.model.session.euler_sheet import euler_space_of, hole_sections
from sphcov_gui.model.text import words
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.figures.figure import Figure, Pick
from sphcov_gui.scene.figures.rotations import shading
from sphcov_gui.scene.figures.rotations.sheet import EulerSheetLayout
from sphcov_gui.scene.parts import insets
from sphcov_gui.scene.parts.curves import in_space
from sphcov_gui.scene.theme import faded

_MARGINS = np.array([[46, 34 + shading.BAR_HEIGHT], [14, 38]])  # pixels: left and bottom, then right and top
_MOST_RINGS = 12
_MOST_OUTLINED = 240  # caps are not outlined if the group has more elements
_ON_SECTION = 1e-5  # degrees
_OWN_AXES = 150  # a section taller than this many pixels gets its own axis labels
_TICK_STEPS = np.array([180, 90, 45, 30, 15, 10])  # degrees; smaller steps are decimal
_CLOSEST = 1e-4  # the least span, in degrees


def has_rotations(session: Session) -> bool:
    """Return whether there are caps on the sphere being drawn, and their centres stand for 3D rotations."""
    document = session.document
    return document.terms.rotation is not None and len(document.orbits) > 0 and not session.level.node.path


class EulerFigure(Figure):
    """Shows how well a set of 3D rotations covers all rotations, as heat maps on 2D slices of Euler-angle space.

    Each point of a slice is a rotation, and its colour shows the angle to the nearest rotation of the set.
    """

    fits_view = marks_holes_without_outlines = True
    has_scale_bar = has_overview = False

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.space, self._wording = euler_space_of(session.document), session.document.wording
        gaps = hole_sections(self.space, session.analysis) if self.look.verdict else {}
        self.sheet = EulerSheetLayout(self.space, tuple(gaps.items()))

    def place(self, points: Floats) -> Floats:
        positions = [self.sheet.nearest(point)[0] for point in points.reshape(-1, 4)]
        return in_space(np.reshape(positions, (*points.shape[:-1], 2)))

    def local_scale(self, point: Floats) -> float:
        """Return how many degrees of Euler angle correspond to one radian between unit quaternions. `point` is ignored.

        One radian between unit quaternions is two radians of rotation.
        """
        # The scale is measured along the middle Euler angle.
        return float(np.degrees(2))

    def in_sight(self, picture: Picture, points: Floats) -> NDArray[np.bool_]:
        offsets = [self.sheet.nearest(point)[2] for point in points.reshape(-1, 4)]
        return np.reshape(offsets, points.shape[:-1]) < _ON_SECTION

    def why_hidden(self, picture: Picture, point: Floats) -> str:
        return "between the sections"

    def pick(self, picture: Picture, pixel: Floats) -> Pick | None:
        """Return the rotation whose Euler angles are plotted at `pixel`, and a cap that contains it, if any.

        The rotation is given as a unit quaternion. If a symmetry group makes several rotations equivalent, the one in
        the group's fundamental zone is returned. The result is None if no plot is at `pixel`.
        """
        point, inside = self.sheet.rotations_at(picture.camera.center[:2] + pixel / picture.scale)
        if not inside or pixel[1] < shading.BAR_HEIGHT * picture.weight - picture.half[1]:
            return None
        symmetry, caps = self.session.document.symmetry, self.node.caps
        # Of the equivalent quaternions, choose the one that the 3D view alongside shows best.
        if symmetry and symmetry.order > 2:
            point = symmetry.fold(point)
        elif caps.depth(-point) < caps.depth(point) - 1e-9 or (symmetry and point @ self.level.focus < 0):
            point = -point
        clearances = np.where(self.node.edges, np.inf, caps.clearances(point))
        if clearances.min(initial=1) > 0:
            return Pick(point)
        return Pick(point, int(self.node.numbers[ties.first_least(clearances)]))

    # Drawing.

    def draw(self, picture: Picture) -> None:
        samples, scale = self.session.euler_sheet.samples, self._scale()
        picture.reserve([0, -picture.half[1]], picture.half[0], (shading.BAR_HEIGHT - 2) * picture.weight)
        self._draw_heading(picture, is_ready=samples is not None)
        if samples and scale:
            shading.shade(picture, self.sheet, samples, scale)
        self._outline_marked_caps(picture)
        self.draw_marks(picture)
        for section in range(len(self.sheet.fixed_angles)):
            self._draw_frame(picture, section)
        if scale:
            bar = Picture(picture.size, picture.camera, self.theme, picture.weight)
            shading.draw_bar(bar, scale, self._wording)
            picture.lines += bar.lines
            picture.labels += bar.labels

    def _scale(self) -> shading.ColorScale | None:
        """Return the colour scale for heat maps that show how well a set of 3D rotations covers all rotations.

        Each pixel of a heat map stands for a rotation, and its colour shows the angle to the nearest rotation of the
        set. The result is None until those angles have been computed.
        """
        samples, angles = self.session.euler_sheet.samples, self.session.document.orbits.angles
        if samples is None:
            return None
        # The scale ends at the covering radius or, if that is unknown, at the greatest sampled angle.
        most = (
            self.session.analysis.covering_radius_deg
            if samples.space.symmetry == self.session.document.symmetry
            else None
        )
        most = most or max(float(np.nanmax(section, initial=0)) for section in samples.sections.values())
        # With unequal angles, the distance to the nearest centre does not tell whether a point is covered.
        has_red = self.level.covered is False and np.ptp(angles) == 0
        return shading.ColorScale(
            self.theme, max(round(most, 9), 1e-9), float(np.degrees(angles[0])) if has_red else np.inf
        )

    def _draw_heading(self, picture: Picture, is_ready: bool) -> None:
        document = self.session.document
        text = words.count(len(document.orbits), "rotation")
        if self.space.symmetry.order > 2:
            text += f", symmetry {self.space.symmetry.name}"
        if not is_ready:
            text += ". Not sampled yet"
        elif document.terms.rotation == UNORDERED:
            text += ", taking the first number of a quaternion as its scalar part"
        insets.note(picture, text)

    def _draw_frame(self, picture: Picture, section: int) -> None:
        sheet, unit, size = self.sheet, picture.weight, np.array([360, self.space.height])
        box = picture.project(in_space(sheet.positions(section, np.array([[0, 0], size]))))[:, :2]
        (left, top), (right, bottom) = box
        floor = shading.BAR_HEIGHT * unit - picture.half[1]
        if right < -picture.half[0] or left > picture.half[0] or top < floor or bottom > picture.half[1]:
            return
        picture.path([[left, top], [right, top], [right, bottom], [left, bottom], [left, top]], self.theme.ink, 0.8)
        # Titles and tick labels stay in view when the edge of their section has scrolled out.
        shown_left, shown_top = max(left, 40 * unit - picture.half[0]), min(top, picture.half[1] - 36 * unit)
        shown_bottom, is_large = max(bottom, floor + 30 * unit), top - bottom > _OWN_AXES * unit
        title, place = self._title(section), section - len(self.space.sections)
        type_size = float(np.clip(22 * picture.scale / unit, 7, 13))
        picture.label(
            title, [shown_left, shown_top + 0.7 * type_size * unit], size=type_size, bold=place >= 0, side=(1, 0)
        )
        row, column = sheet.cells[section]
        if is_large or column == 0:
            for angle in self._ticks(picture, top - shown_top, top - max(bottom, floor), self.space.height, 26):
                y = top - angle * picture.scale
                picture.path([[shown_left, y], [shown_left - 3 * unit, y]], self.theme.ink, 0.8)
                picture.label(words.number(angle, 7), [shown_left - 3 * unit, y], size=9, side=(-1, 0), optional=True)
            spot = shown_left - 20 * unit, (shown_top + shown_bottom) / 2
            picture.label(self.space.names[1], spot, size=10, bold=True, side=(-1, 0), optional=True)
        if is_large or not np.any((sheet.cells[:, 1] == column) & (sheet.cells[:, 0] > row)):
            for angle in self._ticks(picture, shown_left - left, min(right, picture.half[0]) - left, 360, 42):
                x = left + angle * picture.scale
                picture.path([[x, shown_bottom], [x, shown_bottom - 3 * unit]], self.theme.ink, 0.8)
                picture.label(words.number(angle, 7), [x, shown_bottom - 3 * unit], size=9, side=(0, -1), optional=True)
            spot = (shown_left + min(right, picture.half[0])) / 2, shown_bottom - 16 * unit
            picture.label(f"{self.space.names[0]} (°)", spot, size=10, bold=True, side=(0, -1), optional=True)

    def _ticks(self, picture: Picture, start: float, stop: float, most: float, apart: float) -> Floats:
        """Return round angles, in degrees from 0 to `most`, at which to put ticks on the axis of a plot.

        The visible part of the axis runs from `start` to `stop`, in pixels from its origin. The ticks are about `apart`
        pixels apart, or more.
        """
        least = apart * picture.weight / picture.scale
        steps = _TICK_STEPS[least <= _TICK_STEPS]
        step = insets.round_below(3 * least) if least < 2 else float(steps.min(initial=180))
        angles = step * np.arange(np.ceil(start / picture.scale / step - 1e-6), stop / picture.scale / step + 1e-6)
        return angles[angles <= most]

    def _title(self, section: int) -> str:
        place = section - len(self.space.sections)
        title = self._fixed_angle_text(float(self.sheet.fixed_angles[section]))
        return title if place < 0 else f"Gap {self.sheet.gaps[place][0] + 1}: {title}"

    def _fixed_angle_text(self, degrees: float) -> str:
        return f"{self.space.names[2]} = {words.degrees(round(degrees, 2) + 0.0, 5)}"

    def _outline_marked_caps(self, picture: Picture) -> None:
        """Outline each highlighted cap on the plotted slices of Euler-angle space.

        The cap's copies under the user's symmetry group are outlined too.
        """
        session, caps = self.session, self.node.caps
        for number in dict.fromkeys([session.selected, self.level.rim, session.hovered]):
            row = None if number is None else self.node.row_of(number)
            if number is None or row is None or self.node.edges[row]:
                continue
            if self.space.symmetry.order <= _MOST_OUTLINED and caps.angles[row] < np.pi / 2:
                pieces, sections = self.space.cap_outlines(caps.centers[row], caps.angles[row], self.sheet.fixed_angles)
                pixels = picture.project(in_space(self.sheet.positions(sections[:, None], pieces)))[..., :2]
                picture.segments(pixels, self.theme.paper, 3.4)
                picture.segments(pixels, self.colors([number])[0], 1.8)
            if number != session.hovered or session.cursor is None or not self.in_sight(picture, session.cursor):
                self._mark(picture, caps.centers[row], self.name(number), 4, self.colors([number])[0], self.theme.paper)

    def draw_marks(self, picture: Picture) -> None:
        session, theme = self.session, self.theme
        self.draw_other_holes(picture)
        if session.probe is not None:
            self._mark(picture, session.probe, "probe", 5.5, theme.paper, theme.ink)
        for name, point in session.pins.items():
            self._mark(picture, point, name, 5.5, theme.caps[1], theme.ink)
        if session.cursor is not None:
            self._mark(picture, session.cursor, "", 4, theme.paper, theme.ink)

    def _mark(self, picture: Picture, point: Floats, text: str, radius: float, fill: Floats, edge: Floats) -> None:
        """Mark the rotation `point` with a dot and the label `text`, on one of several 2D slices of Euler-angle space.

        A rotation between slices gets a hollow dot on the nearest slice. Its label then also gives the Euler angle of
        the slice on which it really lies.
        """
        position, constant, offset = self.sheet.nearest(point)
        pixel = picture.project(in_space(position))[:2]
        if offset > _ON_SECTION:
            text = ", ".join(filter(None, [text, f"at {self._fixed_angle_text(constant)}"]))
            fill, edge = faded(fill, 0), self.theme.paper
        if pixel[1] > (shading.BAR_HEIGHT + radius) * picture.weight - picture.half[1]:
            picture.dot(pixel, radius, fill, edge, 1.6)
            if text:
                picture.label(text, pixel, size=11, bold=True, away=radius + 2)

    def draw_other_holes(self, picture: Picture) -> None:
        """On plots of Euler angles, draw numbered rings at the rotations that the user's set covers worst.

        At each such rotation, the distance to the nearest rotation of the set has a local maximum. The rings are
        numbered from 1, in order of decreasing distance.
        """
        analysis, theme, own = self.session.analysis, self.theme, dict(self.sheet.gaps)
        if not self.look.verdict:
            return
        color = theme.hole if self.level.covered is False else theme.ink
        # Within half of the covering radius, a section still shows the gap as a bright spot.
        close = analysis.covering_radius_deg or 0.0
        for place in dict.fromkeys([*own, *range(min(len(analysis.listed_holes), _MOST_RINGS))]):
            copies = np.unique(self.space.copies(analysis.listed_holes[place].point).round(7), axis=0)
            offsets = np.abs(copies[:, None, 2] - self.sheet.fixed_angles)
            # Of the evenly spaced sections, only the nearest gets the ring.
            evenly, is_near = len(self.space.sections), offsets <= _ON_SECTION
            is_near[np.arange(len(copies)), [ties.first_least(each[:evenly]) for each in offsets]] = True
            copy, section = np.nonzero(is_near & (offsets <= max(close, _ON_SECTION)))
            pixels = picture.project(in_space(self.sheet.positions(section, copies[copy, :2])))[:, :2]
            pixels = pixels[pixels[:, 1] > (shading.BAR_HEIGHT + 8) * picture.weight - picture.half[1]]
            radius = 7.5 if place in own else 5
            picture.dot(pixels, radius + 1, faded(theme.paper, 0), theme.paper, radius / 4 + 2)
            picture.dot(pixels, radius, faded(color, 0), color, radius / 4)
            for pixel in pixels:
                picture.label(str(place + 1), pixel, color, size=10, bold=True, away=radius, side=(1, 0), optional=True)

    # The camera.

    def home(self, picture: Picture) -> Camera:
        margins, size = _MARGINS * picture.weight, self.sheet.size
        scale = float(np.min(np.maximum(picture.size - margins.sum(axis=0), 20) / size))
        center = size * [0.5, -0.5] + (margins[1] - margins[0]) / 2 / scale
        return Camera(in_space(center), span=min(picture.size) / 2 / scale)

    def camera_for_step(self, picture: Picture) -> Camera:
        return self.home(picture)

    def close_up(self, picture: Picture) -> Camera:
        """Return a camera zoomed in on the selected gap in a set of 3D rotations. A gap is a rotation far from the set.

        The view is wide enough to include the nearest rotations of the set.
        """
        nearest = float(np.radians(self.session.analysis.covering_radius_deg or 0))
        return self.camera_around(picture, self.level.focus, max(2.2 * nearest, 2 * self.level.focus_radius))

    def constrain_camera(self, camera: Camera) -> Camera:
        """Return `camera` made upright, with its zoom limited and its position kept near the plots that it shows."""
        center = np.clip(camera.center[:2], [-100, -self.sheet.size[1] - 400], [self.sheet.size[0], 100])
        return replace(Camera(), center=in_space(center), span=float(np.clip(camera.span, _CLOSEST, 4000)))
