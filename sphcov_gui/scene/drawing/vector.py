"""Writes 2D pictures as SVG or PDF, through Matplotlib. Only bitmaps are rasterised, and text stays text."""

from __future__ import annotations

import io
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Circle, PathPatch
from matplotlib.path import Path
from matplotlib.patheffects import Stroke

from sphcov_gui.engine.constellation import Constellation, Floats, Ints
from sphcov_gui.engine.pictures import projection
from sphcov_gui.engine.recursion.inversion import images_of
from sphcov_gui.model.look import Coloring
from sphcov_gui.scene.drawing.labels import HALO_WIDTH
from sphcov_gui.scene.drawing.paint import passes
from sphcov_gui.scene.drawing.paint.layout import lay_out
from sphcov_gui.scene.drawing.paint.surfaces import MapSurface, PlaneSurface
from sphcov_gui.scene.drawing.picture import Picture

_LARGEST_CIRCLE = 20_000  # pixels; the Bézier curves of a larger one stray visibly
_SAG = 0.05  # pixels by which a chord of a rim on the map may miss it
# a small cap on the map is a polygon with this many corners, if its sides are under this many pixels
_CORNERS, _SHORT_SIDE = 24, 2.0
_BITMAP_RATIO = 2.0  # pixels per point, for a warped bitmap
_MOST_HATCHED = 12
_SQUARE = np.array([[-1, -1], [-1, 1], [1, 1], [1, -1]])


def vector_art(pictures: Sequence[Picture], kind: str) -> bytes:
    """Return the bytes of an SVG or PDF file that shows the pictures side by side.

    `kind` is 'svg' or 'pdf'. One pixel of a picture becomes one typographic point.
    """
    widths, height = [picture.size[0] for picture in pictures], pictures[0].size[1]
    figure = Figure(figsize=(sum(widths) / 72, height / 72), dpi=72)
    for place, picture in enumerate(pictures):
        axes = figure.add_axes((sum(widths[:place]) / sum(widths), 0, widths[place] / sum(widths), 1))
        axes.set(xlim=picture.half[0] * np.array([-1, 1]), ylim=picture.half[1] * np.array([-1, 1]))
        axes.set_axis_off()
        _draw(axes, picture)
    out = io.BytesIO()
    with matplotlib.rc_context({"svg.fonttype": "none", "pdf.fonttype": 42}):
        figure.savefig(out, format=kind, facecolor=tuple(pictures[0].theme.paper))
    return out.getvalue()


def _draw(axes: Axes, picture: Picture) -> None:
    if surface := picture.plane or picture.map:
        _draw_surface(axes, picture, surface)
    for part in picture.triangles:
        axes.add_collection(PolyCollection(list(part.corners[..., :2]), facecolors=part.colors, linewidths=0, zorder=2))
    for warp in picture.warps:
        right, top = picture.half
        pixels, extent = warp.sampled(picture.half, _BITMAP_RATIO), (-right, right, -top, top)
        axes.imshow(pixels, extent=extent, aspect="auto", interpolation="none", zorder=2)
    for area in picture.areas:
        axes.add_patch(PathPatch(_polygon(area.outline), fc=tuple(area.color), lw=0, zorder=2))
    for lines in picture.lines:
        # Chords that follow one another become one stroke, so that thick curves show no seams.
        ends, colors = lines.ends[..., :2], lines.colors
        joined = np.all(np.abs(ends[1:, 0] - ends[:-1, 1]) < 0.01, axis=1) & np.all(colors[1:] == colors[:-1], axis=1)
        runs = np.split(np.arange(len(ends)), np.flatnonzero(~joined) + 1)
        strokes = LineCollection(
            [np.vstack([ends[run[0], 0], ends[run, 1]]) for run in runs],
            colors=colors[[run[0] for run in runs]],
            linewidths=lines.width,
            capstyle="butt" if lines.square else "round",
            zorder=3,
        )
        axes.add_collection(strokes)
    for dots in picture.dots:
        radius = dots.radius - dots.edge_width / 2
        for (x, y, _), fill, edge in zip(dots.centers, dots.fill, dots.edge, strict=True):
            axes.add_patch(Circle((x, y), radius, fc=tuple(fill), ec=tuple(edge), lw=dots.edge_width, zorder=4))
    for label in picture.labels:
        style = {"color": label.color, "size": label.size, "weight": "bold" if label.bold else "normal"}
        write = partial(axes.text, label.x, label.y, label.text, style, ha="center", va="center", parse_math=False)
        if label.has_halo:  # the halo is a shape of its own, so that the text above it stays text
            halo = Stroke(
                linewidth=2.5 * HALO_WIDTH * label.size, foreground=tuple(picture.theme.paper), joinstyle="round"
            )
            write(path_effects=[halo], zorder=5)
        write(zorder=6)


def _draw_surface(axes: Axes, picture: Picture, surface: PlaneSurface | MapSurface) -> None:
    """Draw caps as vector shapes, on the sphere's stereographic projection or on its world map.

    Areas that no cap covers are painted red.
    """
    theme, layout = picture.theme, lay_out(surface, picture)
    if layout is None:
        return
    if surface.coloring is Coloring.CLEARANCE:  # a colour gradient has no exact vector form
        surface = replace(surface, coloring=Coloring.CAP)
    rows = np.unique(layout.rows)
    rows = rows[passes.painting_order(surface, rows)]
    paint = passes.cap_styles(surface, theme)
    tints, rim_colors, widths = paint.fills(theme)[rows], paint.rims[rows], paint.rim_widths[rows]
    if isinstance(surface, MapSurface):
        whole, shapes, rims = _on_map(picture, surface, rows)
    else:
        whole, shapes = _polygon(picture.half * _SQUARE), _on_plane(picture, surface, rows)
        rims = shapes

    # The shapes are painted in the same order as in `paint.passes`.
    axes.add_patch(PathPatch(whole, fc=tuple(theme.ground if surface.covered else theme.hole), lw=0))
    if not surface.covered:
        axes.add_collection(PathCollection(shapes, facecolors=[theme.ground], linewidths=0))
        _fill_outside(axes, surface, whole, theme.ground)
    axes.add_collection(PathCollection(shapes, facecolors=tints, linewidths=0))
    axes.add_collection(PathCollection(rims, facecolors="none", edgecolors=rim_colors, lw=widths * picture.weight))
    if isinstance(surface, PlaneSurface):
        for place in np.flatnonzero(surface.quadrics[rows, 0] >= 0)[:_MOST_HATCHED]:
            axes.add_patch(PathPatch(shapes[place], fill=False, hatch="//", ec=(*rim_colors[place, :3], 0.6), lw=0))
    _fill_outside(axes, surface, whole, passes.outside_tint(theme))


def _fill_outside(axes: Axes, surface: PlaneSurface | MapSurface, whole: Path, color: Floats) -> None:
    """In a flat vector drawing of the sphere, fill the part that the user has not asked to be covered.

    The fill is clipped to `whole`, the outline of the drawing.
    """
    if surface.outside is not None and len(surface.outside):
        # One compound path shows no seams between the quadrilaterals.
        strips = Path.make_compound_path(*map(_polygon, surface.outside))
        patch = axes.add_patch(PathPatch(strips, fc=tuple(color), lw=0))
        patch.set_clip_path(whole, axes.transData)


def _polygon(corners: Floats) -> Path:
    return Path(np.vstack([corners, corners[:1]]), closed=True)


def _on_map(picture: Picture, surface: MapSurface, rows: Ints) -> tuple[Path, list[Path], list[Path]]:
    """Return vector paths for a world map of the sphere: its outline, the caps' interiors, and the caps' rims.

    `rows` holds the indices of the caps to include. The map is cut open along one meridian, and a cap that crosses it
    gets no rim along the cut.
    """
    caps = Constellation(surface.caps.centers[rows] @ surface.axes.T, surface.caps.angles[rows])
    window = (picture.half * [[-1], [1]] - surface.center) / surface.scale

    def in_pixels(places: Floats) -> Floats:
        return surface.center + surface.scale * places

    # Most caps of a large set are small, and whole on the map. A polygon with short sides will do for those.
    corners = in_pixels(projection.to_map(projection.rim_points(caps, _CORNERS)))
    is_small = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=-1).max(axis=1, initial=0) < _SHORT_SIDE
    shapes, rims = [], []
    for center, angle, polygon, small in zip(caps.centers, caps.angles, corners, is_small, strict=True):
        if small and angle < np.pi / 2:
            shapes.append(_polygon(polygon))
            rims.append(shapes[-1])
            continue
        polygons, curves = projection.cap_outline(center, angle, _SAG / surface.scale, window)
        shapes.append(Path.make_compound_path(*(_polygon(in_pixels(each)) for each in polygons)))
        rims.append(Path.make_compound_path(*(Path(in_pixels(curve)) for curve in curves)))
    (whole,), _ = projection.cap_outline(np.eye(3)[2], np.pi, _SAG / surface.scale, window)
    return _polygon(in_pixels(whole)), shapes, rims


def _on_plane(picture: Picture, surface: PlaneSurface, rows: Ints) -> list[Path]:
    images = images_of(surface.caps.subset(rows), surface.chart)
    return [
        _image(picture, surface, *each) for each in zip(images.centers, images.radii, images.is_exterior, strict=True)
    ]


def _image(picture: Picture, surface: PlaneSurface, center: Floats, radius: float, outside: bool) -> Path:
    """Return a vector path, in pixels, for the disc that stereographic projection makes of a cap.

    `center` and `radius` give the disc in the coordinates of the plane, and `surface` places that plane on screen. With
    `outside`, the path encloses the exterior of the disc instead.
    """
    flat, origin = surface.axes[:, :2], surface.origin[:2]
    middle = np.linalg.solve(flat.T, -origin)
    to_corners = np.linalg.solve(flat.T, (picture.half * _SQUARE).T)
    reach = 4 * float(np.linalg.norm(to_corners, axis=0).max())
    if radius * picture.scale < _LARGEST_CIRCLE:
        disc = Path.unit_circle()
        points, codes = center + radius * np.asarray(disc.vertices), disc.codes
    else:  # only the stretch of rim near the view, closed off well inside the disc
        away = float(np.linalg.norm(middle - center))
        turn = np.arctan2(*(middle - center)[::-1]) + np.linspace(-1, 1, 41) * min(reach / radius, np.pi)
        around = np.column_stack([np.cos(turn), np.sin(turn)])
        inner, outer = max(min(away, radius) - reach, 0), min(radius, away + reach)
        points, codes = center + np.vstack([outer * around, inner * around[::-1], outer * around[:1]]), None
    shape = Path(origin + points @ flat, codes, closed=codes is None)
    if not outside:
        return shape
    far = 3 * _LARGEST_CIRCLE + max(picture.size)
    frame = _polygon(far * _SQUARE)
    return Path.make_compound_path(frame, shape)
