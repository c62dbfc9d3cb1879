"""Speeds up drawing, by finding the tiles of the screen in which an uncovered area may be visible.

To show uncovered areas, a tile is first painted red, and then the caps are painted over it. Tiles that are known to be
covered can skip this slow step.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Constellation, Floats, Ints, angle_between
from sphcov_gui.scene.drawing.paint.layout import CapLayout
from sphcov_gui.scene.drawing.paint.surfaces import MapSurface, Surface

_LEAST_TILES, _MOST_TILES = 16, 32  # tiles along each side of the view
_TILES_TO_A_CAP = 4  # tiles across a typical cap, so that most tiles lie inside some cap
_MOST_PAIRS = 1e6  # pairs of a tile and a cap
_MOST_HOLES = 500
# How much farther than its corners a tile may reach from its middle. The map shears its tiles most.
_BULGE, _BULGE_ON_MAP = 1.15, 1.5
_ROUNDING = 1e-14


def boxes_to_paint(surface: Surface, layout: CapLayout, with_deepest: bool) -> tuple[Floats, Ints, Floats]:
    """Find the tiles of the screen that may show an uncovered area, and the caps that overlap those tiles.

    Return `(tiles, cap_indices, boxes)`. The caller paints the tiles red, and then paints cap `cap_indices[i]` over
    them within the rectangle `boxes[i]`. Only uncovered points stay red.

    With `with_deepest`, the last two arrays get further entries: for every tile on screen, the cap that covers its
    centre with the most room to spare.
    """
    caps, boxes = surface.caps.subset(layout.rows), layout.boxes
    extent = layout.box[2:] - layout.box[:2]
    usual_width = np.median((boxes[:, 2:] - boxes[:, :2]).max(axis=1))
    wanted = _TILES_TO_A_CAP * extent.max() / usual_width
    if with_deepest:
        wanted = max(wanted, np.sqrt(_MOST_PAIRS / len(caps)))
    holes = surface.holes if surface.holes is not None and len(surface.holes) < _MOST_HOLES else None
    across = int(np.clip(wanted, _LEAST_TILES, _MOST_TILES))
    tiles, middles, reaches = _tiles(surface, layout.box, across)

    in_doubt = np.full(len(tiles), not surface.covered)
    if holes is not None:
        in_doubt &= _may_meet(middles @ holes.centers.T, reaches, holes.angles).any(axis=1)
    if wanted > 2 * _MOST_TILES and not with_deepest and in_doubt.mean() > 1 / 4:  # no tile fits in a cap
        return layout.box[None], layout.rows, boxes

    tried = np.flatnonzero(in_doubt | with_deepest)
    deepest = np.concatenate([tried[:0], *(_deepest(caps, middles[some]) for some in _batches(tried, len(caps)))])
    sticks_out = angle_between(middles[tried], caps.centers[deepest]) + reaches[tried] > caps.angles[deepest]
    is_red = in_doubt[tried] & sticks_out
    red = tried[is_red]
    parts, cap = tiles[:0], red[:0]
    for some in _batches(red, len(caps)):
        tile, meeting = np.nonzero(_may_meet(middles[some] @ caps.centers.T, reaches[some], caps.angles))
        parts, cap = np.vstack([parts, tiles[some[tile]]]), np.concatenate([cap, meeting])
    # The deepest cap extends into the neighbouring tiles, so that borders between colours do not follow the grid.
    if with_deepest:
        spill = np.tile(extent / across / 2, 2) * [-1, -1, 1, 1]
        cap, parts = np.concatenate([cap, deepest]), np.vstack([parts, tiles + spill])
    low, high = np.maximum(parts[:, :2], boxes[cap, :2]), np.minimum(parts[:, 2:], boxes[cap, 2:])
    kept = np.all(high > low, axis=1)
    return tiles[red], layout.rows[cap[kept]], np.hstack([low, high])[kept]


def _batches(tiles: Ints, caps: int) -> list[Ints]:
    """Split an array of indices of screen tiles into batches, to limit memory use.

    Each tile will be compared with every cap, and `caps` is the number of caps.
    """
    return np.array_split(tiles, max(1, int(len(tiles) * caps / (4 * _MOST_PAIRS))))


def _deepest(caps: Constellation, points: Floats) -> Ints:
    products = points @ caps.centers.T
    return np.argmax(products if caps.equal_angles else caps.angles - np.arccos(np.clip(products, -1, 1)), axis=1)


def _tiles(surface: Surface, box: Floats, across: int) -> tuple[Floats, Floats, Floats]:
    """Split `box`, a rectangle on a drawing of the sphere, into a grid of tiles with `across` tiles on each side.

    Return the tiles' rectangles, and the centres and angular radii of circles on the sphere. Each circle encloses the
    patch of sphere that one tile shows.
    """
    shares = np.moveaxis(np.indices((across + 1, across + 1)), 0, -1) / across
    grid = box[:2] + shares * (box[2:] - box[:2])
    tiles = np.concatenate([grid[:-1, :-1], grid[1:, 1:]], axis=-1).reshape(-1, 4)
    middles, points = surface.points_at((tiles[:, :2] + tiles[:, 2:]) / 2), surface.points_at(grid)
    corners = np.array([points[:-1, :-1], points[1:, :-1], points[:-1, 1:], points[1:, 1:]]).reshape(4, -1, 3)
    bulge = _BULGE_ON_MAP if isinstance(surface, MapSurface) else _BULGE
    return tiles, middles, bulge * angle_between(middles, corners).max(axis=0)


def _may_meet(products: Floats, reaches: Floats, angles: Floats) -> NDArray[np.bool_]:
    """Return a mask (patches, caps) that says which caps may overlap each of some round patches of the sphere.

    `reaches` holds the patches' angular radii, and `angles` holds the caps' angular radii. `products` holds the dot
    products of the patches' centres with the caps' centres. Borderline cases count as overlapping.
    """
    cosines = np.outer(np.cos(reaches), np.cos(angles)) - np.outer(np.sin(reaches), np.sin(angles))
    return (products > cosines - _ROUNDING) | (angles + reaches[:, None] >= np.pi)
