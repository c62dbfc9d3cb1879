"""Draws thumbnails of caps on a circle, which are arcs, and of their stereographic projections onto a line."""

from __future__ import annotations

import numpy as np

from sphcov_gui.engine.constellation import Floats, Ints
from sphcov_gui.engine.recursion.nodes import Ending, Node
from sphcov_gui.engine.support import ties
from sphcov_gui.scene.figures.stacked import counted_arcs_of, layers_of, polar_angles
from sphcov_gui.scene.levels.spheres import LevelContent
from sphcov_gui.scene.levels.thumbnail import CIRCLE, Thumbnail
from sphcov_gui.scene.parts.curves import circle_points
from sphcov_gui.scene.theme import faded, mixed

_MOST_ARCS = 150
_RADIUS = 0.5  # as a fraction of the thumbnail's half width, to match the same rim in the previous level's thumbnail
_WIDEST = 3.0  # the line is shown at most this far from the uncovered point
_NOTICEABLE = 0.12  # a gap narrower than this share of the drawing is also shown magnified


def _rows(content: LevelContent) -> Ints:
    """Choose which caps to draw in a small picture of a circle, whose caps are arcs. Return their indices.

    If there are too many to draw, the longest are kept. So are the few that explain the result of the covering check,
    such as the arcs on either side of an uncovered gap.
    """
    longest = ties.ascending(-content.caps.angles)[:_MOST_ARCS]
    return np.union1d(longest, np.flatnonzero(np.isin(content.numbers, content.key_numbers)))


def _gaps(content: LevelContent) -> Floats:
    """Return the angles (m, 2) at which each uncovered arc of a circle starts and stops, in radians."""
    stretches = counted_arcs_of(content.caps, None)
    is_gap = (stretches.counts == 0) & (not content.covered)
    return np.column_stack([stretches.starts, stretches.stops])[is_gap][:_MOST_ARCS]


def _color(thumbnail: Thumbnail, content: LevelContent, row: int) -> Floats:
    is_context = len(content.key_numbers) and content.numbers[row] not in content.key_numbers
    return mixed(content.color(row), thumbnail.theme.paper, 0.4 * bool(is_context))


def _rows_to_label(content: LevelContent, rows: Ints, thumbnail: Thumbnail) -> list[int]:
    """Return the indices of the caps to label in a thumbnail, most important first.

    `rows` holds the indices of the caps that are drawn. A few are important, such as the caps on either side of an
    uncovered gap. The rest are labelled only if the thumbnail is large and has few caps.
    """
    is_key = np.isin(content.numbers[rows], content.key_numbers)
    return [*rows[is_key], *(rows[~is_key] if thumbnail.weight > 1 and len(rows) < 20 else ())]


def draw_circle(thumbnail: Thumbnail, content: LevelContent, node: Node, outline: Floats | None) -> None:
    """Draw a thumbnail of a circle with its caps, which are arcs. Overlapping arcs are drawn at different radii.

    `content` gives the arcs, with their colours and labels. `node` holds the same arcs, and is used only to work out
    which of them overlap. If `outline` is a colour, the circle is drawn as a thick line of that colour.
    """
    caps, rows, layers, radius = content.caps, _rows(content), layers_of(node), _RADIUS * thumbnail.half
    first = radius + 4 * thumbnail.weight
    pitch = min((0.97 * thumbnail.half - first) / (layers.max(initial=0) + 1), 0.14 * thumbnail.half)
    radii = first + (layers + 0.5) * pitch
    for row in rows:
        along = polar_angles(caps.centers[row]) + caps.angles[row] * np.linspace(-1, 1, 33)
        thumbnail.line(radii[row] * circle_points(along), _color(thumbnail, content, row), 0.72 * pitch)
    if outline is None:
        thumbnail.disc(np.zeros(2), radius, None, thumbnail.theme.ink)
    else:
        thumbnail.draw_heavy_outline(radius * CIRCLE, outline)
    for start, stop in _gaps(content):
        thumbnail.line(
            radius * circle_points(np.linspace(start, stop, 33)), thumbnail.theme.hole, 4.2 * thumbnail.weight
        )
    if content.is_marked:
        thumbnail.mark(radius * content.point)
    if not content.is_at_pole:
        thumbnail.disc(radius * content.pole, 3 * thumbnail.weight, thumbnail.theme.ink, thumbnail.theme.paper)
        thumbnail.label("pole", (radius - 15 * thumbnail.weight) * content.pole)
    for row in _rows_to_label(content, rows, thumbnail):
        number = int(content.numbers[row])
        spots = radii[row] * circle_points(
            polar_angles(caps.centers[row]) + caps.angles[row] * np.array([0, 0.5, -0.5])
        )
        thumbnail.label(content.name(number), spots, bold=number in content.key_numbers)


def draw_line(thumbnail: Thumbnail, content: LevelContent, node: Node) -> None:
    """Draw a thumbnail of a circle's stereographic projection, which is a line. The circle's caps become intervals.

    The intervals are drawn as bars, stacked above the line. A narrow uncovered gap is also shown magnified. `content`
    and `node` both describe the circle and its caps.
    """
    scan, theme, edge = node.scan, thumbnail.theme, thumbnail.half
    assert scan
    gap = scan.gap if node.ending is Ending.GAP else None
    place = 0.0 if content.is_at_pole or not content.is_marked else float(node.chart.to_image(content.point)[0])
    low, high = np.clip(sorted((scan.start, scan.end)), place - _WIDEST, place + _WIDEST)
    middle, scale = (low + high) / 2, 1.3 * edge / (high - low if high - low > 1e-12 else 1.0)
    is_magnified = gap is not None and (gap.high - gap.low) * scale < _NOTICEABLE * thumbnail.size
    y = (0.05 if is_magnified else -0.4) * edge

    def x_of(values: Floats | float) -> Floats:
        return np.clip((np.asarray(values) - middle) * scale, -edge, edge)

    rows, layers, images = _rows(content), layers_of(node), node.images
    pitch = min((0.95 * edge - y - 5) / (layers.max(initial=0) + 1), 0.2 * edge)
    heights, spots = y + 5 + (layers + 0.5) * pitch, {}
    for row in rows:
        left, right = x_of(images.centers[row, 0] + images.radii[row] * np.array([-1, 1]))
        spans = [(-edge, left), (right, edge)] if images.is_exterior[row] else [(left, right)]
        for start, stop in spans:
            thumbnail.line([[start, heights[row]], [stop, heights[row]]], _color(thumbnail, content, row), 0.72 * pitch)
        spots[row] = [[(start + stop) / 2, heights[row]] for start, stop in spans if stop - start > 0.2 * edge]
    thumbnail.line([[-edge, y], [edge, y]], theme.ink, 1.5 * thumbnail.weight)
    for start, stop in _gaps(content):
        left, right = np.sort(x_of(np.nan_to_num(node.chart.to_image(circle_points(np.array([start, stop])))[:, 0])))
        holds_pole = (polar_angles(content.pole) - start) % (2 * np.pi) < stop - start
        for ends in [(-edge, left), (right, edge)] if holds_pole else [(left, right)]:
            thumbnail.line([[ends[0], y], [ends[1], y]], theme.hole, 4.2 * thumbnail.weight)
    if gap:
        if is_magnified:
            _magnify(thumbnail, content, [gap.left_row, gap.right_row], np.array([x_of(place), y]))
        thumbnail.mark(np.array([x_of(place), y]))
    for row in _rows_to_label(content, rows, thumbnail):
        number = int(content.numbers[row])
        thumbnail.label(content.name(number), spots[row], bold=number in content.key_numbers)


def _magnify(thumbnail: Thumbnail, content: LevelContent, rows: list[int | None], gap: Floats) -> None:
    """In a thumbnail of intervals on a line, draw an enlargement of a narrow gap that the intervals leave uncovered.

    `gap` is the gap's position in pixels. `rows` holds the indices of the intervals to its left and right, with None
    where there is no interval.
    """
    theme, edge = thumbnail.theme, thumbnail.half
    y, top, width = -0.66 * edge, -0.4 * edge, 0.26 * edge
    for side, row in zip((-1, 1), rows, strict=True):
        thumbnail.line(
            np.array([gap, [side * width, top], [side * width, y]]), faded(theme.hole, 0.6), 0.8 * thumbnail.weight
        )
        if row is not None:
            height = (y + top) / 2
            thumbnail.line([[side * width, height], [side * 0.9 * edge, height]], content.color(row), 0.17 * edge)
            thumbnail.label(content.name(int(content.numbers[row])), [side * 0.6 * edge, height], bold=True)
    thumbnail.line([[-0.9 * edge, y], [0.9 * edge, y]], theme.ink, 1.5 * thumbnail.weight)
    thumbnail.line([[-width, y], [width, y]], theme.hole, 4.2 * thumbnail.weight)
    thumbnail.label("gap, enlarged", [0, -0.86 * edge], color=theme.hole)
