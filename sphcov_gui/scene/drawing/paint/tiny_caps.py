"""Speeds up the painting of very many caps, by replacing those only a pixel or two wide with small squares.

Each square stands for all the tiny caps whose centres lie in it.
"""

from __future__ import annotations

from dataclasses import dataclass, fields, replace

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.scene.drawing.paint.layout import CapLayout
from sphcov_gui.scene.drawing.paint.surfaces import HIGHLIGHTED, Surface

MOST_PAINTED = 60_000
"""If more caps than this are in view, those only a pixel or two wide are painted in groups, as small squares."""
_SQUARE, TINY_CAP_WIDTH = 4.0, 3.0  # pixels
_DENSEST_PACKING = 0.9  # discs that fill this much of a square may already overlap, so it is painted whole


@dataclass(frozen=True, eq=False)
class MergedCaps:
    boxes: Floats
    """Small squares on screen (m, 4), each painted in place of the tiny caps whose centres lie in it.

    Each row is left, bottom, right and top, in pixels.
    """
    shares: Floats
    """The approximate fraction of each small square on screen that is covered by tiny caps, as an array (m,).

    Caps that are only a pixel or two wide are not drawn one by one. These squares are painted in their place.
    """


def merged(surface: Surface, layout: CapLayout, rim_allowance: float) -> tuple[Surface, CapLayout, MergedCaps]:
    """Speed up painting by replacing caps that are only a pixel or two wide with small squares on screen.

    `surface` holds the caps, and `layout` holds their bounding boxes, each padded by `rim_allowance` pixels. Return
    copies of both without the tiny caps, and then the squares. One square may stand for many caps.
    """
    sides = np.maximum(layout.boxes[:, 2:] - layout.boxes[:, :2] - 2 * rim_allowance, 0)
    small = (np.maximum(sides[:, 0], sides[:, 1]) < TINY_CAP_WIDTH) & (surface.emphases[layout.rows] < HIGHLIGHTED)
    middles = (layout.boxes[small, :2] + layout.boxes[small, 2:]) / 2
    across, up = (np.ceil((layout.box[2:] - layout.box[:2]) / _SQUARE) + 1).astype(int)
    column, row = np.clip((middles - layout.box[:2]) // _SQUARE, 0, [across - 1, up - 1]).astype(int).T
    areas = np.bincount(row * across + column, np.pi / 4 * sides[small, 0] * sides[small, 1], across * up)
    squares = np.flatnonzero(areas)
    corners = layout.box[:2] + _SQUARE * np.column_stack([squares % across, squares // across])
    merged_caps = MergedCaps(
        np.hstack([corners, corners + _SQUARE]), np.minimum(areas[squares] / _SQUARE**2 / _DENSEST_PACKING, 1)
    )

    rows, new_rows = np.unique(layout.rows[~small], return_inverse=True)
    per_cap = {
        field.name: value[rows]
        for field in fields(surface)
        if field.name in ("colors", "emphasis", "repeats", "edges", "quadrics")
        and (value := getattr(surface, field.name)) is not None
    }
    rest = replace(surface, caps=surface.caps.subset(rows), **per_cap)
    return (
        rest,
        replace(layout, equations=layout.equations[rows], rows=new_rows, boxes=layout.boxes[~small]),
        merged_caps,
    )
