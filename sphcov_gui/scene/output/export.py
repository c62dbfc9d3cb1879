"""Renders what the window shows as image files: PNG, GIF, SVG or PDF."""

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
    """Render one or both of the window's two side-by-side views as an image. `which` is "left", "right" or "both".

    The image is `ratio` times as wide and high as the views are on screen. Like all OpenGL drawing, this must run on
    the main thread.
    """
    with Offscreen() as screen:
        return frame_image(screen, still(views, which), ratio)


def frame_image(screen: Offscreen, frame: Frame, ratio: float) -> Image.Image:
    """Render a still image, or one frame of a GIF, for saving what the window shows to a file.

    The window shows one or two drawings side by side, such as the sphere and its stereographic projection. `frame`
    holds their shapes, and any heading and caption. The drawings are enlarged by the factor `ratio` from their size on
    screen.
    """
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
    """Wrap a text to `width` pixels, shrinking the font until it needs at most `most_lines` lines.

    `size` is the font size to start from. Return the lines and the final font size.
    """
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
    """Return a looping GIF of the images. Each is shown for the duration that the matching entry of `frames` gives."""
    first, *rest = (_indexed(image, frame) for image, frame in zip(images, frames, strict=True))
    out = io.BytesIO()
    first.save(out, "GIF", save_all=True, append_images=rest, duration=[frame.milliseconds for frame in frames], loop=0)
    return out.getvalue()


def _indexed(image: Image.Image, frame: Frame) -> Image.Image:
    """Quantise an image to a GIF palette that keeps rare colours, such as a small red marker, as well as common ones.

    The image is a rendering of `frame`, whose theme supplies a few colours that must stay exact.
    """
    theme = frame.pictures[0].theme
    exact = [round(255 * channel) for color in (theme.paper, theme.ink, theme.hole) for channel in color[:3]]
    counts, colors = zip(*image.getcolors(image.width * image.height) or [], strict=True)
    # Weighted by plain area, pale tints would use up the palette, and shaded balls would show bands.
    sample = np.repeat(np.array(colors, dtype=np.uint8), np.ceil(np.sqrt(counts)).astype(int), axis=0)
    chosen = Image.fromarray(sample[None]).quantize(_GIF_COLORS - len(exact) // 3, Image.Quantize.MEDIANCUT)
    chosen.putpalette(exact + (chosen.getpalette() or []))
    indexed = image.quantize(palette=chosen, dither=Image.Dither.NONE)
    # Pillow matches colours only roughly, and a background that differed between frames would flicker.
    indexed.paste(0, mask=Image.fromarray(np.all(np.asarray(image) == exact[:3], axis=-1)))
    return indexed


def flat_frame(views: Views, which: str) -> Frame:
    """Collect the shapes in the window's left view, right view or both, for export as SVG or PDF.

    `which` is "left", "right" or "both". A 3D view has no vector form, and is left out. Raises a ValueError if no view
    remains.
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
    """Return the bytes of an SVG or PDF file. `kind` is 'svg' or 'pdf'.

    `frame` is a snapshot of one or both of the window's two drawings of the caps. The file shows those drawings.
    """
    from sphcov_gui.scene.drawing.vector import vector_art  # Matplotlib is slow to import

    return vector_art(frame.pictures, kind)
