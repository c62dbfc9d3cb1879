"""Positions and draws the plane that slices a 3D scene open, and the mouse handles that move that plane.

The scene shows the caps on S³, which stereographic projection turns into overlapping balls in 3-space.
"""

from __future__ import annotations

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.pictures.s3.cutting import Plane
from sphcov_gui.model.look import Look
from sphcov_gui.model.walk.level import Level
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.drawing.solids import Mesh
from sphcov_gui.scene.parts import curves
from sphcov_gui.scene.theme import Theme, faded, mixed

CLIP_RADIUS = 0.97
"""The radius of the sphere to which a sliced-open 3D scene is clipped, as a fraction of the view's half-width."""
SLIDE, TILT = "slide", "tilt"
HANDLE_RADIUS = 9.0
CLIP_RING, _OUTER_RINGS, _SPOKES = 5, 4, 64
_PIXELS_PER_CUT, _PIXELS_PER_DEGREE = 220.0, 2.5


def cutting_plane(level: Level, look: Look) -> Plane:
    return level.default_cut_plane.moved(look.cut * level.view_radius, np.radians(look.tilt), np.radians(look.roll))


def plane_settings_after_drag(look: Look, handle: str, by: Floats) -> dict[str, float]:
    """Return new settings for the plane that slices a 3D scene open, after the user has dragged one of its handles.

    `look` has the display settings from before the drag, and the result maps some of its field names to new values.
    `handle` is `SLIDE` or `TILT`, and `by` is the mouse's movement in pixels.
    """
    if handle == SLIDE:
        return {"cut": float(np.clip(look.cut + by[1] / _PIXELS_PER_CUT, -1, 1))}
    roll, tilt = np.clip([look.roll, look.tilt] + by * [1, -1] / _PIXELS_PER_DEGREE, -90, 90)
    return {"tilt": float(tilt), "roll": float(roll)}


def plane_preimage_grid(level: Level, look: Look) -> Floats:
    """Return a polar grid of points on S³, covering the slice that is shown in a 3D cutaway view of the caps.

    That view projects S³ stereographically to 3-space, and cuts it with a plane. `level` gives the projection and the
    plane's default position, and `look` says how the user has moved the plane. The result's shape is (number of rings,
    number of spokes, 4).
    """
    plane = cutting_plane(level, look)
    plate = level.view_radius * CLIP_RADIUS * np.sqrt(max(1 - (look.cut / CLIP_RADIUS) ** 2, 1e-4))
    # Ring `CLIP_RING` bounds the disc that the cutaway view shows by default. The outer rings run on almost to
    # infinity, which on S³ is the pole of inversion.
    inner = np.linspace(0, plate, CLIP_RING + 1)
    outer = np.tan(np.linspace(np.arctan(2 * plate), 0.499 * np.pi, _OUTER_RINGS + 1)[1:]) / 2
    around = curves.circle_points(np.linspace(0, 2 * np.pi, _SPOKES + 1)) @ plane.axes[:2]
    return level.space.lift(plane.point + np.append(inner, outer)[:, None, None] * around)


def draw_cutting_sphere(picture: Picture, rings: Floats) -> None:
    """Draw a curved, translucent sheet that shows which slice of S³ the user sees in another view.

    The other view projects S³ stereographically to 3-space, and cuts the result open with a plane. In `picture`, all of
    S³ is squeezed into a 3D ball instead, so that plane appears curved.

    `rings` (rings, points per ring, 3) is a polar grid of points on the sheet. The other view shows only the part
    inside the ring with index `CLIP_RING`. That ring is outlined, and the sheet is fainter outside it.
    """
    color = plane_color(picture.theme)
    strengths = np.where(np.arange(len(rings) - 1) < CLIP_RING, 0.11, 0.03).repeat(2 * _SPOKES)
    quads = np.stack([rings[:-1, :-1], rings[1:, :-1], rings[1:, 1:], rings[:-1, 1:]], axis=2).reshape(-1, 4, 3)
    corners = quads[:, [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3, 3)
    colors = np.tile(color, (len(corners), 3, 1))
    # The sheet fades out near the ball's surface, where the map would stretch it over the whole picture.
    colors[..., 3] = strengths[:, None] * np.interp(np.linalg.norm(corners, axis=2), [0.9, 0.99], [1, 0])
    seen = picture.to_view_space(corners)
    kept = picture.perspective.keeps(seen).all(axis=1) & colors[..., 3].any(axis=1)
    facing = np.broadcast_to([0.0, 0, 1], corners[kept].shape)
    picture.solids.meshes.append(Mesh(picture.perspective.apply(seen[kept]), facing, colors[kept], glass=True))
    rim = rings[CLIP_RING]
    colors = np.tile(color, (len(rim) - 1, 1))
    colors[:, 3] = np.interp(np.linalg.norm(rim[1:] + rim[:-1], axis=1) / 2, [0.93, 0.985], [0.95, 0.1])
    picture.rods(np.stack([rim[:-1], rim[1:]], axis=1), 0.75, colors)


def handles_on(picture: Picture, rim: Floats) -> dict[str, Floats]:
    """Return the screen positions of the two mouse handles that slide and tilt a plane in a 3D scene.

    The plane is drawn as a disc, and `rim` is that disc's outline in pixels. The handles go at the leftmost and
    rightmost visible points of the outline.
    """
    rim = rim[picture.shows(rim, HANDLE_RADIUS * picture.weight), :2]
    return {SLIDE: rim[np.argmin(rim[:, 0])], TILT: rim[np.argmax(rim[:, 0])]} if len(rim) else {}


def plane_color(theme: Theme) -> Floats:
    """Return the grey used for the plane that slices a 3D scene open. No cap has this colour."""
    return mixed(theme.paper, theme.ink, 0.72)


def draw_handles(picture: Picture, handles: dict[str, Floats]) -> None:
    """Draw the mouse handles that slide and tilt the plane which slices a 3D scene open.

    `handles` maps `SLIDE` and `TILT` to screen positions. Each handle is a small disc with an icon for its action.
    """
    color, paper = plane_color(picture.theme), picture.theme.paper
    strokes = {
        SLIDE: [[[-3, 2], [0, 5]], [[0, 5], [3, 2]], [[-3, -2], [0, -5]], [[0, -5], [3, -2]]],
        TILT: [[[-5, -2], [5, 3]], [[0, -1], [-2, -5]], [[0, -1], [2, -5]]],
    }
    for handle, pixel in handles.items():
        picture.segments([pixel, pixel], paper, 2 * HANDLE_RADIUS)
        picture.segments(pixel + picture.weight * np.array(strokes[handle]), color, 1.5)
        picture.dot(pixel, HANDLE_RADIUS, faded(paper, 0), color, 1.3)
        picture.reserve(pixel, HANDLE_RADIUS, HANDLE_RADIUS)
