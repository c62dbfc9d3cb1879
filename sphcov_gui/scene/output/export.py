"""Encodes frames as PNG, GIF, SVG and PDF."""

from __future__ import annotations

import io
from collections.abc import Sequence

import numpy as np
from PIL import Image, ImageColor

from sphcov_gui.scene.drawing import typeface
from sphcov_gui.scene.drawing.offscreen import Offscreen
from sphcov_gui.scene.output.export_frames import Frame, still
from sphcov_gui.scene.theme import css
from sphcov_gui.scene.views import Views

_HEADING, _CAPTION, _MARGIN = 38, 50, 12  # pixels
_GIF_COLORS = 255  # the remaining index is for pixels that a frame leaves unchanged
_FONT_SIZE, _SMALLEST_FONT_SIZE = 15, 6
_LINE_SPACING = 1.2  # as a multiple of the font size


def views_image(views: Views, which: str = "both", ratio: float = 2.0) -> Image.Image:
    """Render the "left" view, the "right" view or "both", as `which` says, at `ratio` image pixels per pixel.

    Like all OpenGL drawing, this must run on the main thread.
    """
    with Offscreen() as screen:
        return frame_image(screen, still(views, which), ratio)


def frame_image(screen: Offscreen, frame: Frame, ratio: float) -> Image.Image:
    """Render a frame's pictures side by side, between its heading and caption, at `ratio` image pixels per pixel."""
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
            lines, type_size = _fitted(text, bold, _FONT_SIZE * ratio, size[0] - 2 * margin, most_lines)
            for place, line in enumerate(lines):
                baseline = y + type_size * (0.35 + _LINE_SPACING * (place - (len(lines) - 1) / 2))
                typeface.write(image, (margin, round(baseline)), line, type_size, bold, ink)
    return image


def _fitted(text: str, bold: bool, size: float, width: float, most_lines: int) -> tuple[list[str], int]:
    """Wrap the text to `width`, shrinking the font until it fits in `most_lines`. Return the lines and the size."""
    while True:
        lines = [""]
        for word in text.split(" "):
            if lines[-1] and typeface.width(lines[-1] + word, size, bold) > width:
                lines.append("")
            lines[-1] += word + " "
        if len(lines) <= most_lines or size < _SMALLEST_FONT_SIZE:
            return lines, max(round(size), 1)
        size *= 0.92


def png(image: Image.Image) -> bytes:
    out = io.BytesIO()
    image.save(out, "PNG")
    return out.getvalue()


def gif(images: Sequence[Image.Image], frames: Sequence[Frame]) -> bytes:
    """Return a looping GIF of the images, each shown for the duration of its frame."""
    first, *rest = (_indexed(image, frame) for image, frame in zip(images, frames, strict=True))
    out = io.BytesIO()
    first.save(out, "GIF", save_all=True, append_images=rest, duration=[frame.milliseconds for frame in frames], loop=0)
    return out.getvalue()


def _indexed(image: Image.Image, frame: Frame) -> Image.Image:
    """Quantise an image to a GIF palette in which rare colours are represented too.

    A palette weighted by area is used up by pale tints, so shaded balls get bands and a small red marker turns
    brown.
    """
    theme = frame.pictures[0].theme
    exact = [round(255 * channel) for color in (theme.paper, theme.ink, theme.hole) for channel in color[:3]]
    counts, colors = zip(*image.getcolors(image.width * image.height) or [], strict=True)
    sample = np.repeat(np.array(colors, dtype=np.uint8), np.ceil(np.sqrt(counts)).astype(int), axis=0)
    chosen = Image.fromarray(sample[None]).quantize(_GIF_COLORS - len(exact) // 3, Image.Quantize.MEDIANCUT)
    chosen.putpalette(exact + (chosen.getpalette() or []))
    indexed = image.quantize(palette=chosen, dither=Image.Dither.NONE)
    # Pillow matches colours only roughly, and a background that differed between frames would flicker.
    indexed.paste(0, mask=Image.fromarray(np.all(np.asarray(image) == exact[:3], axis=-1)))
    return indexed


def flat_frame(views: Views, which: str) -> Frame:
    """Return the pictures to export as vector graphics of the "left" view, the "right" view or "both", as `which` says.

    A view that has no vector form is left out. Raises a ValueError if none remains.
    """
    chosen = views.shown if which == "both" else [view for view in views.both if view.side == which]
    pictures = tuple(view.picture() for view in chosen if "svg" in view.kind.exports)
    if not pictures:
        raise ValueError(
            "SVG and PDF are for the plane, the map, the circle and the line, and this view shows none of them: "
            "step down to one, or save a PNG"
        )
    return Frame(pictures)


def vector(frame: Frame, kind: str) -> bytes:
    """Return a frame as an 'svg' or 'pdf' file, as `kind` says."""
    from sphcov_gui.scene.drawing.vector import vector_art  # Matplotlib is slow to import

    return vector_art(frame.pictures, kind)
