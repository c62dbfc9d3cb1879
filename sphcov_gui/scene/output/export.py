"""Frames to PNG, GIF, SVG and PDF."""

from __future__ import annotations

import io
from collections.abc import Sequence

import numpy as np
from PIL import Image, ImageColor

from sphcov_gui.scene.drawing import typeface
from sphcov_gui.scene.drawing.offscreen import Offscreen
from sphcov_gui.scene.output.film import Frame, still
from sphcov_gui.scene.theme import css
from sphcov_gui.scene.views import Views

_HEADING, _CAPTION, _MARGIN = 38, 50, 12  # pixels
_GIF_COLORS = 255  # the last one is for what a frame leaves as it was
_TYPE, _SMALLEST_TYPE = 15, 6
_LINE_SPACING = 1.2  # of the type's size


def views_image(views: Views, which: str = "both", ratio: float = 2.0) -> Image.Image:
    """The views as they are now. Like all drawing, it must run on the main thread."""
    with Offscreen() as screen:
        return frame_image(screen, still(views, which), ratio)


def frame_image(screen: Offscreen, frame: Frame, ratio: float) -> Image.Image:
    """The pictures side by side, under the heading and over the caption, at `ratio` image pixels to a pixel."""
    parts, theme = [screen.image(picture, ratio) for picture in frame.pictures], frame.pictures[0].theme
    top, bottom = (round(height * ratio) if frame.heading else 0 for height in (_HEADING, _CAPTION))
    size = sum(part.width for part in parts), top + parts[0].height + bottom
    image = Image.new("RGB", size, css(theme.paper))
    for place, part in enumerate(parts):
        image.paste(part, (sum(earlier.width for earlier in parts[:place]), top))
    if frame.heading:
        ink, margin = ImageColor.getrgb(css(theme.ink)), _MARGIN * ratio
        for text, bold, y, most_lines in (
            (frame.heading, True, top / 2, 1),
            (frame.caption, False, size[1] - bottom / 2, 2),
        ):
            lines, type_size = _fitted(text, bold, _TYPE * ratio, size[0] - 2 * margin, most_lines)
            for place, line in enumerate(lines):
                baseline = y + type_size * (0.35 + _LINE_SPACING * (place - (len(lines) - 1) / 2))
                typeface.write(image, (margin, round(baseline)), line, type_size, bold, ink)
    return image


def _fitted(text: str, bold: bool, size: float, width: float, most_lines: int) -> tuple[list[str], int]:
    """The text broken into lines, and a size of type that is small enough for it to fit."""
    while True:
        lines = [""]
        for word in text.split(" "):
            if lines[-1] and typeface.width(lines[-1] + word, size, bold) > width:
                lines.append("")
            lines[-1] += word + " "
        if len(lines) <= most_lines or size < _SMALLEST_TYPE:
            return lines, max(round(size), 1)
        size *= 0.92


def png(image: Image.Image) -> bytes:
    out = io.BytesIO()
    image.save(out, "PNG")
    return out.getvalue()


def gif(images: Sequence[Image.Image], frames: Sequence[Frame]) -> bytes:
    """An image for each frame, looping."""
    first, *rest = (_indexed(image, frame) for image, frame in zip(images, frames, strict=True))
    out = io.BytesIO()
    first.save(out, "GIF", save_all=True, append_images=rest, duration=[frame.milliseconds for frame in frames], loop=0)
    return out.getvalue()


def _indexed(image: Image.Image, frame: Frame) -> Image.Image:
    """With a palette chosen from the colours that occur, however seldom.

    One chosen by area spends itself on pale tints, which leaves bands on the balls and turns a small red marker brown.
    """
    theme = frame.pictures[0].theme
    exact = [round(255 * channel) for color in (theme.paper, theme.ink, theme.hole) for channel in color[:3]]
    counts, colors = zip(*image.getcolors(image.width * image.height) or [], strict=True)
    sample = np.repeat(np.array(colors, dtype=np.uint8), np.ceil(np.sqrt(counts)).astype(int), axis=0)
    chosen = Image.fromarray(sample[None]).quantize(_GIF_COLORS - len(exact) // 3, Image.Quantize.MEDIANCUT)
    chosen.putpalette(exact + (chosen.getpalette() or []))
    indexed = image.quantize(palette=chosen, dither=Image.Dither.NONE)
    # Pillow matches colours only roughly, and paper that differed from frame to frame would flicker.
    indexed.paste(0, mask=Image.fromarray(np.all(np.asarray(image) == exact[:3], axis=-1)))
    return indexed


def flat_frame(views: Views, which: str) -> Frame:
    """Those of the chosen views that can be vector art."""
    chosen = views.shown if which == "both" else [view for view in views.both if view.side == which]
    pictures = tuple(view.picture() for view in chosen if "svg" in view.kind.exports)
    if not pictures:
        raise ValueError(
            "SVG and PDF are for the plane, the map, the circle and the line, and this view shows none of them: "
            "step down to one, or save a PNG"
        )
    return Frame(pictures)


def vector(frame: Frame, kind: str) -> bytes:
    """`kind` is 'svg' or 'pdf'."""
    from sphcov_gui.scene.drawing.vector import vector_art  # Matplotlib is slow to import

    return vector_art(frame.pictures, kind)
