"""Computes what shaders need to paint each cap: its bounding box on screen, and an equation for its rim.

The equations are computed here in double precision, relative to a reference point near the middle of the view. The
single-precision shaders then handle only small offsets, so rims stay smooth at any zoom.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, Ints
from sphcov_gui.engine.holes.rim_sweep import rim_frames
from sphcov_gui.engine.pictures import projection
from sphcov_gui.scene.drawing.paint.surfaces import FARTHEST, MapSurface, PlaneSurface, SphereSurface, Surface
from sphcov_gui.scene.drawing.picture import Picture

Uniforms = dict[str, tuple[float, ...]]

_EDGE_ON = 1e-3  # a plane whose tilt has a smaller cosine counts as seen edge-on
_STRAIGHT = 1e-9  # a rim with less curvature gets the bounding box of a line


@dataclass(eq=False)
class CapLayout:
    """The shader inputs for painting caps on a sphere, plane or map: each cap's equation and bounding box on screen."""

    uniforms: Uniforms
    """The values of the shader uniforms that say where the sphere, plane or map lies on screen.

    `shaders.py` describes each uniform.
    """
    # The shader's vector is (1, x, y, z): the offset of the point seen at a pixel from a reference point near the
    # middle of the view. On a plane, z is proportional to x² + y².
    equations: Floats
    """The coefficients of each cap's inside test, as an (n, 4) array for the shader that paints the caps.

    The shader converts each pixel into a vector of four numbers. The pixel is inside a cap if that vector has a
    positive dot product with the cap's row.
    """
    rows: Ints
    """The index of the cap that each on-screen bounding box belongs to, as an array with one entry for each box.

    A cap that is out of view has no box. A cap that is split between the two sides of a world map has two.
    """
    boxes: Floats
    """The caps' bounding boxes on screen (m, 4), as left, bottom, right and top in pixels."""
    box: Floats
    """The bounding box of the drawn sphere, plane or map, as left, bottom, right and top in pixels."""


def lay_out(surface: Surface, picture: Picture) -> CapLayout | None:
    """Return the equations and screen bounding boxes with which shaders paint the caps on a sphere, plane or map.

    Return None for a plane that is seen edge-on.
    """
    if isinstance(surface, PlaneSurface):
        layout = _plane(surface)
    elif isinstance(surface, MapSurface):
        layout = _map(surface)
    else:
        assert isinstance(surface, SphereSurface)
        layout = _globe(surface)
    if layout is None:
        return None
    for_rims = rim_allowance(surface, picture) * np.array([-1, -1, 1, 1])
    view = np.tile(picture.half, 2)
    layout.box = np.clip(layout.box + for_rims, -view, view)
    boxes = np.clip(layout.boxes + for_rims, -view, view)
    in_view = (boxes[:, 2] > boxes[:, 0]) & (boxes[:, 3] > boxes[:, 1])
    layout.rows, layout.boxes = layout.rows[in_view], boxes[in_view]
    return layout


def rim_allowance(surface: Surface, picture: Picture) -> float:
    """Return the padding, in pixels, that a cap's bounding box on screen needs to allow for its outline's thickness."""
    return 1 + 1.5 * surface.rim_width * picture.weight


def _heights(centers: Floats, angles: Floats, point: Floats) -> Floats:
    """Return <point, centre> - cos(angle) for each cap, which is positive if the cap contains `point`.

    It is computed from chord lengths, which stay accurate for tiny caps.
    """
    return ((2 * np.sin(angles / 2)) ** 2 - np.sum((centers - point) ** 2, axis=1)) / 2


def _globe(globe: SphereSurface) -> CapLayout:
    side, radius, angles = -1.0 if globe.inside else 1.0, globe.radius, globe.caps.angles
    centers = globe.caps.centers @ globe.axes.T * [1, 1, side]
    flat = -globe.center[:2] / radius
    rest = float(1 - flat @ flat)
    reference = np.array([*flat, np.sqrt(max(rest, 0))])
    excess = min(rest, 0)  # the middle of the view may lie off the globe
    equations = np.column_stack([(_heights(centers, angles, reference) - excess / 2) * radius, centers])

    from_axes = np.arccos(np.clip(centers, -1, 1))
    rows = np.flatnonzero(from_axes[:, 2] - angles <= np.pi / 2)
    from_axes, angles = from_axes[rows, :2], angles[rows, None]
    low, high = np.cos(np.minimum(from_axes + angles, np.pi)), np.cos(np.maximum(from_axes - angles, 0))
    boxes = np.hstack([low, high]) * radius + np.tile(globe.center[:2], 2)

    height = globe.center[2] + side * reference[2] * radius
    uniforms = {"frame": (*reference, radius), "more": (excess, height, side, 1 / radius)}
    return CapLayout(uniforms, equations, rows, boxes, globe.box)


def _plane(surface: PlaneSurface) -> CapLayout | None:
    scale = float(np.linalg.norm(surface.axes[0]))
    flat = surface.axes[:, :2] / scale
    if abs(np.linalg.det(flat)) < _EDGE_ON:
        return None
    to_plane = np.linalg.inv(flat)
    reference = -surface.origin[:2] / scale @ to_plane
    square, linear, constant = surface.quadrics[:, 0], surface.quadrics[:, 1:3], surface.quadrics[:, 3]
    at_reference = square * (reference @ reference) + linear @ reference + constant
    equations = np.column_stack([at_reference * scale, linear + 2 * square[:, None] * reference, square])

    box, is_disc = surface.box, square < -_STRAIGHT
    bend = np.where(is_disc, -2 * square, 1)
    centers = surface.origin[:2] + (linear / bend[:, None]) @ surface.axes[:, :2]
    reach = (np.sin(surface.caps.angles) / bend)[:, None] * np.linalg.norm(surface.axes[:, :2], axis=0)
    boxes = np.where(is_disc[:, None], np.hstack([centers - reach, centers + reach]), box)
    boxes = np.clip(boxes, np.tile(box[:2], 2), np.tile(box[2:], 2))

    rise = to_plane @ surface.axes[:, 2] / scale
    uniforms = {
        "frame": tuple(to_plane.T.ravel()),
        "more": (*reference, scale, min(surface.extent, FARTHEST)),
        "slope": (*rise, surface.origin[2] + reference @ surface.axes[:, 2], 1 / scale),
    }
    return CapLayout(uniforms, equations, np.arange(len(boxes)), boxes, box)


def _map(surface: MapSurface) -> CapLayout:
    middle = -surface.center / surface.scale
    place = projection.onto_map(middle)
    reference = projection.from_map(place)
    centers = surface.caps.centers @ surface.axes.T
    across, along = (tangents[0] for tangents in rim_frames(reference[None]))
    local = centers @ np.array([across, along, reference]).T
    equations = np.column_stack([_heights(centers, surface.caps.angles, reference) * surface.scale, local])
    rows, boxes = _map_boxes(surface.caps, tuple(surface.axes.ravel()))

    u, v = place[0] / 2, place[1]
    squared = u * u + v * v
    stretch = np.sqrt(1 - squared / 4)
    halved = 1 - squared / 2, u * stretch
    uniforms = {
        "frame": (u, v, stretch, float(np.hypot(*halved))),
        "more": (*(middle - place), surface.scale, 1 / surface.scale),
        "turns": (*halved, *reference[:2]),
        "across": (*across, 0),
        "along": (*along, 0),
    }
    return CapLayout(uniforms, equations, rows, boxes * surface.scale + np.tile(surface.center, 2), surface.box)


# Panning and zooming do not change the result.
@lru_cache(maxsize=1)
def _map_boxes(caps: Constellation, axes: tuple[float, ...]) -> tuple[Ints, Floats]:
    """Find the caps' bounding boxes on an equal-area map of the sphere. Return each box's cap index, and the boxes.

    `axes` is a flattened 3×3 rotation matrix, which is applied to the sphere before it is mapped.
    """
    return projection.cap_boxes(Constellation(caps.centers @ np.reshape(axes, (3, 3)).T, caps.angles))
