"""Measures and draws the text of labels and captions, in the typeface DejaVu Sans.

On Windows, FreeType cannot open a font whose path has a folder such as `José`, and VTK's own text accepts only a path.
So Python reads the font file and passes its bytes to Pillow.

Pillow can order and join Hebrew and Arabic letters only where the system has FriBiDi. Matplotlib has its own text
shaping, so it draws such text.
"""

from __future__ import annotations

import importlib.util
import io
import unicodedata
import warnings
from functools import cache, lru_cache
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

Ink = int | tuple[int, ...]
"""The colour of text for Pillow: a grey level for a greyscale image, or a tuple of channels for a colour image."""


def font_folder() -> Path:
    """Return the folder of Matplotlib's fonts, which have superscripts and Greek, without importing Matplotlib."""
    spec = importlib.util.find_spec("matplotlib")
    assert spec and spec.origin
    return Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf"


@cache
def _font_bytes(bold: bool) -> bytes:
    return (font_folder() / ("DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf")).read_bytes()


@lru_cache(maxsize=32)
def font(size: float, bold: bool) -> ImageFont.FreeTypeFont:
    """Return the regular or bold font at `size` pixels per em."""
    return ImageFont.truetype(io.BytesIO(_font_bytes(bold)), size, layout_engine=ImageFont.Layout.BASIC)


@lru_cache(maxsize=1024)
def width(text: str, size: float, bold: bool) -> float:
    """Return the width of a line of text, in pixels."""
    size = max(round(size), 1)
    return _shaped(text, size, bold)[0].width if has_right_to_left(text) else font(size, bold).getlength(text)


def write(image: Image.Image, start: tuple[float, float], text: str, size: int, bold: bool, ink: Ink) -> None:
    """Draw one line of text. `start` is the left end of its baseline."""
    if has_right_to_left(text):
        mask, descent = _shaped(text, size, bold)
        image.paste(ink, (round(start[0]), round(start[1]) + descent - mask.height), mask)
    else:
        ImageDraw.Draw(image).text(start, text, ink, font(size, bold), anchor="ls")


def has_right_to_left(text: str) -> bool:
    return not text.isascii() and any(unicodedata.bidirectional(letter) in ("R", "AL") for letter in text)


@lru_cache(maxsize=256)
def _shaped(text: str, size: int, bold: bool) -> tuple[Image.Image, int]:
    """Rasterise right-to-left text with its letters joined.

    Return the text as a greyscale mask, and the number of rows of that mask that lie below the baseline.
    """
    from matplotlib.ft2font import FT2Font

    face = FT2Font(io.BytesIO(_font_bytes(bold)))
    face.set_size(size, 72)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # a letter that the font lacks is drawn as a box, as Pillow draws it
        face.set_text(text)
    face.draw_glyphs_to_bitmap(antialiased=True)
    return Image.fromarray(np.array(face.get_image())), round(face.get_descent() / 64) + 1
