"""Exports a figure, fit for a paper, that shows how the covering check recurses to lower dimensions.

The figure is a row of spheres. Each is the rim of a cap on the previous sphere, and so has one dimension less. Below
each sphere is its stereographic projection.
"""

from __future__ import annotations

import io
import textwrap
from string import ascii_lowercase

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, FancyArrowPatch, PathPatch, Rectangle
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from sphcov_gui.engine import Monitor
from sphcov_gui.engine.constellation import Floats
from sphcov_gui.model.session import Session
from sphcov_gui.model.text import level_words, words
from sphcov_gui.model.walk.path import PathLevel, PathRequest, rims_of
from sphcov_gui.scene.levels.pictures import ThumbnailStyle, level_thumbnails
from sphcov_gui.scene.levels.thumbnail import Thumbnail, VectorPath
from sphcov_gui.scene.theme import faded

# All lengths are in points.
_PANEL, _GUTTER, _MARGIN = 190.0, 74.0, 14.0
_TITLE, _BETWEEN, _CAPTION = 24.0, 44.0, 96.0
_BAND = _TITLE + 2 * _PANEL + _BETWEEN + _CAPTION
_MOST_COLUMNS = 4
_FONT_SIZE, _LETTERS_TO_A_LINE = 10.0, 42
_PIXELS_PER_POINT, _MOST_PIXELS = 2.0, 8192


def levels_figure(session: Session, kind: str, monitor: Monitor, ratio: float = _PIXELS_PER_POINT) -> bytes:
    """Return the bytes of an image file that shows how the covering check recurses to lower dimensions.

    The image is a row of spheres, each above its stereographic projection. Each sphere is the rim of a cap on the
    previous sphere. `kind` is the file type: 'png', 'svg' or 'pdf'. `ratio` is the number of pixels per typographic
    point.
    """
    # The chain of spheres passes through the step that the window shows.
    request = PathRequest.of(session, rims_of(session.walk.step))
    if request is None:
        raise ValueError("the levels cannot be drawn until there is a verdict")
    levels, style = request.levels(monitor), ThumbnailStyle.of(session)
    bands = -(-len(levels) // _MOST_COLUMNS)
    columns = -(-len(levels) // bands)
    width, height = columns * (_PANEL + _GUTTER) - _GUTTER / 2 + 2 * _MARGIN, bands * _BAND + _MARGIN
    if kind == "png" and max(width, height) * ratio > _MOST_PIXELS:
        raise ValueError(f"the figure would be over {_MOST_PIXELS} pixels long: choose a smaller scale, or SVG or PDF")
    figure = Figure(figsize=(width / 72, height / 72), dpi=72)
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(0, height))
    axes.set_axis_off()
    page = _Page(axes, style, levels)
    for place, thumbnails in enumerate(level_thumbnails(levels, style, _PANEL)):
        monitor.check()
        band, column = divmod(place, columns)
        corner = np.array([_MARGIN + column * (_PANEL + _GUTTER), height - _MARGIN - band * _BAND])
        page.draw_level(place, thumbnails, corner, ends_band=column == columns - 1)
    out = io.BytesIO()
    with matplotlib.rc_context({"svg.fonttype": "none", "pdf.fonttype": 42}):
        figure.savefig(out, format=kind, dpi=72 * ratio, facecolor=tuple(style.theme.paper))
    return out.getvalue()


class _Page:
    def __init__(self, axes: Axes, style: ThumbnailStyle, levels: list[PathLevel]) -> None:
        self._axes, self._theme, self._wording, self._levels = axes, style.theme, style.wording, levels

    def draw_level(self, place: int, thumbnails: tuple[Thumbnail, Thumbnail], corner: Floats, ends_band: bool) -> None:
        """Draw one panel of an exported figure: a sphere with its caps, its stereographic projection, and a caption.

        The panels run from left to right, joined by arrows, and wrap onto new rows like text. `place` is this panel's
        index, `thumbnails` are its two drawings, and `corner` is its top left. Set `ends_band` for the last panel of a
        row, which gets no arrow to the right.
        """
        level, theme = self._levels[place], self._theme
        sphere = corner + [_PANEL / 2, -_TITLE - _PANEL / 2]
        image = sphere - [0, _PANEL + _BETWEEN]
        for thumbnail, middle in zip(thumbnails, (sphere, image), strict=True):
            self._draw_thumbnail(thumbnail, middle)
        frame = Rectangle(
            tuple(image - _PANEL / 2), _PANEL, _PANEL, fill=False, lw=0.6, ec=tuple(faded(theme.ink, 0.4))
        )
        self._axes.add_patch(frame)
        self._text(self._title(place), corner - [0, 6], bold=True, size=_FONT_SIZE + 1.5)

        between = (sphere + image) / 2
        up = np.array([0, _BETWEEN / 2 - 5])
        self._arrow(between + up - [8, 0], between - up - [8, 0], theme.ink)
        self._text(f"invert: {level_words.names(level)[1]}", between - [14, 0], align="right")
        if level.is_uncovered_point and thumbnails[1].point is not None:
            self._arrow(between - up + [8, 0], between + up + [8, 0], theme.hole)
            self._text("invert back", between + [14, 0], theme.hole)
        if level.child and not ends_band:
            self._link(level, level.child.path[-1], image + [_PANEL / 2, 0], sphere + [_PANEL / 2 + _GUTTER, 0])
        lines = textwrap.wrap(self._caption(level), _LETTERS_TO_A_LINE)
        self._text("\n".join(lines), image - _PANEL / 2 - [0, 8], top=True)

    def _title(self, place: int) -> str:
        level = self._levels[place]
        name = level_words.names(level)[0]
        name = f"Section of {name}" if level_words.is_section(level) else words.sentence_case(name)
        rim = f": {level_words.arrow_label(level.node.path[-1], self._wording)}" if level.node.path else ""
        return f"({ascii_lowercase[place]}) {name}{rim}"

    def _caption(self, level: PathLevel) -> str:
        text = level_words.explanation(level, self._levels[-1], self._wording)
        if level.is_uncovered_point and not level.node.path:
            text += f" It is at {self._wording.point(level.point)}{'' if level.child else ', in a hole'}."
        if level.child and level.node.dimension == 4:
            text += " Balls in front are left out."
        if level.child and not any(each.node.path == level.child.path for each in self._levels):
            text += " The next levels are left out."
        return text

    def _link(self, level: PathLevel, rim: int, image: Floats, next_sphere: Floats) -> None:
        """Draw the arrow that joins two neighbouring columns, in a diagram of the recursive covering check.

        The check treats a cap's rim as a sphere of one dimension less. So one column shows a sphere, which `level`
        describes, and the next column shows the rim of its cap number `rim`. `image` and `next_sphere` are the arrow's
        approximate start and end on the page.

        If the rim has an uncovered point, a red arrow points back, to show that the same point is uncovered on the
        first sphere.
        """
        start, end = image + [5, 50], next_sphere - [8, 46]
        heading = (end - start) / np.linalg.norm(end - start)
        aside, slant = np.array([heading[1], -heading[0]]), float(np.degrees(np.arctan2(heading[1], heading[0])))
        self._arrow(start, end, self._theme.ink)
        middle = (start + end) / 2
        self._text(level_words.arrow_label(rim, self._wording), middle - 9 * aside, align="center", slant=slant)
        if level.is_uncovered_point:
            self._arrow(end + 10 * aside, start + 10 * aside, self._theme.hole)
            self._text("the same point", middle + 19 * aside, self._theme.hole, align="center", slant=slant)

    def _arrow(self, start: Floats, end: Floats, color: Floats) -> None:
        arrow = FancyArrowPatch(tuple(start), tuple(end), arrowstyle="-|>", mutation_scale=11, shrinkA=0, shrinkB=0)
        arrow.set(color=tuple(color), linewidth=1.1)
        self._axes.add_patch(arrow)

    def _text(
        self,
        text: str,
        at: Floats,
        color: Floats | None = None,
        *,
        size: float = _FONT_SIZE,
        bold: bool = False,
        align: str = "left",
        top: bool = False,
        slant: float = 0.0,
        has_backing: bool = False,
    ) -> None:
        backing = {"boxstyle": "round,pad=0.1", "fc": tuple(faded(self._theme.paper, 0.75)), "lw": 0}
        self._axes.text(
            at[0],
            at[1],
            text,
            color=tuple(self._theme.ink if color is None else color),
            size=size,
            weight="bold" if bold else "normal",
            ha=align,
            va="top" if top else "center_baseline",
            rotation=slant,
            rotation_mode="anchor",
            bbox=backing if has_backing else None,
            parse_math=False,
        )

    def _draw_thumbnail(self, thumbnail: Thumbnail, middle: Floats) -> None:
        transform = Affine2D().translate(*middle) + self._axes.transData
        square = Rectangle((-thumbnail.half, -thumbnail.half), thumbnail.size, thumbnail.size, transform=transform)
        for shape in thumbnail.shapes:
            patch = PathPatch(
                _path(shape),
                facecolor="none" if shape.fill is None else tuple(shape.fill),
                edgecolor="none" if shape.stroke is None else tuple(shape.stroke),
                linewidth=shape.width,
                joinstyle="round",
                transform=transform,
            )
            self._axes.add_artist(patch)
            patch.set_clip_path(square)
            if shape.clip is not None:
                patch.set_clip_path(Circle((0, 0), shape.clip, transform=transform))
        for text in thumbnail.texts:
            at = middle + text.at
            self._text(text.text, at, text.color, size=text.size, bold=text.bold, align="center", has_backing=True)


def _path(shape: VectorPath) -> Path:
    if not shape.closed:
        return Path(shape.rings[0])
    return Path.make_compound_path(*(Path(np.vstack([ring, ring[:1]]), closed=True) for ring in shape.rings))
