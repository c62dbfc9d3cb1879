"""Typesets TeX formulas as vector outlines, with Matplotlib's mathtext. They can be drawn in any size and colour."""

from __future__ import annotations

import re
import threading
from dataclasses import dataclass
from functools import lru_cache
from html import escape

import numpy as np

EM = 100.0
"""The font size at which formulas are typeset. The coordinates of their vector outlines are in the same unit."""
ENLARGEMENT = 1.15
"""The factor by which TeX formulas are enlarged to match the text around them, whose typeface has larger letters."""

# As in Pandoc, a formula neither starts nor ends with a space, and no digit follows it. So "$5 or $6" is plain text.
_FORMULA = re.compile(r"(?<!\\)\$(?![\s$])((?:\\.|[^\\$])+?)(?<!\s)\$(?!\d)")
_WIDEST, _TALLEST = 60 * EM, 6 * EM
_COMMANDS = {1: "M", 2: "L", 3: "Q", 4: "C", 79: "Z"}  # from Matplotlib's path codes to SVG's
_ONE_AT_A_TIME = threading.Lock()  # mathtext has a single parser, which keeps state


@dataclass(frozen=True, eq=False)
class FormulaOutline:
    """A typeset TeX formula, as a vector outline.

    It starts at x = 0, its baseline is at y = 0, and y runs downwards.
    """

    segments: tuple[tuple[str, tuple[float, ...]], ...]
    """The SVG path commands that draw the formula, each with its coordinates."""
    width: float
    ascent: float
    descent: float


def split(text: str) -> list[tuple[str, bool]]:
    """Split a text into plain pieces and $…$ formulas. Return a pair (piece, is_formula) for each piece.

    The dollar signs around the formulas are removed.
    """
    pieces = [(piece, index % 2 == 1) for index, piece in enumerate(_FORMULA.split(text))]
    return [(piece if is_formula else piece.replace("\\$", "$"), is_formula) for piece, is_formula in pieces if piece]


@lru_cache(maxsize=512)
def typeset(tex: str) -> FormulaOutline | None:
    """Return the vector outline of a TeX formula, or None if the formula is invalid or too large.

    This is too slow for the GUI thread.
    """
    from matplotlib.font_manager import FontProperties
    from matplotlib.textpath import TextPath

    try:
        with _ONE_AT_A_TIME:
            glyphs = TextPath((0, 0), f"${tex}$", size=EM, prop=FontProperties(math_fontfamily="stix"), usetex=False)
            path = [(points, int(code)) for points, code in glyphs.iter_segments(simplify=False)]
    except Exception:  # mathtext raises errors of many kinds for bad input, and all mean the same here
        return None
    drawn = [points.reshape(-1, 2) for points, code in path if _COMMANDS[code] != "Z"]
    if not drawn:
        return None
    low, high = np.vstack(drawn).min(axis=0), np.vstack(drawn).max(axis=0)
    left = min(float(low[0]), 0)
    width, ascent, descent = float(high[0]) - left + 0.03 * EM, max(float(high[1]), 0), max(-float(low[1]), 0)
    if not (width <= _WIDEST and ascent + descent <= _TALLEST):
        return None
    segments = []
    for points, code in path:
        placed = (points.reshape(-1, 2) - [left, 0]) * [1, -1]
        segments.append((_COMMANDS[code], () if _COMMANDS[code] == "Z" else tuple(placed.ravel().tolist())))
    return FormulaOutline(tuple(segments), width, ascent, descent)


def to_html(text: str) -> str:
    """Convert a text with $…$ TeX formulas to HTML, with each formula as inline SVG.

    An invalid formula is shown as its source.
    """
    return "".join(_svg(piece) if is_formula else escape(piece) for piece, is_formula in split(text))


def _svg(tex: str) -> str:
    outline = typeset(tex)
    if outline is None:
        return escape(f"${tex}$")
    height, em = outline.ascent + outline.descent, ENLARGEMENT / EM
    path = "".join(command + " ".join(f"{value:.1f}" for value in values) for command, values in outline.segments)
    style = f"width:{outline.width * em:.3f}em;height:{height * em:.3f}em;vertical-align:{-outline.descent * em:.3f}em"
    return (
        f'<svg role="math" aria-label="{escape(tex)}" overflow="visible" style="{style}"'
        f' viewBox="0 {-outline.ascent:.1f} {outline.width:.1f} {height:.1f}">'
        f'<path fill="currentColor" d="{path}"/></svg>'
    )
