"""Draws lit 3D shapes with OpenGL: small spheres, cylinders, meshes, and balls that a plane cuts open.

Each shape becomes one or more polygons on screen, which a shader then colours pixel by pixel.
"""

from __future__ import annotations

import numpy as np
import pyvista as pv
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.scene.drawing.layer import DepthMode, Layer, Polygons, Uniforms, boxed
from sphcov_gui.scene.drawing.paint.surfaces import FAINT, HIGHLIGHTED, NORMAL
from sphcov_gui.scene.drawing.picture import FRONT, Picture
from sphcov_gui.scene.drawing.shaders import TRIANGLE
from sphcov_gui.scene.drawing.solids import shaders
from sphcov_gui.scene.drawing.solids.shapes import CutBalls, EnclosingBall, Mesh, Rods
from sphcov_gui.scene.theme import faded

_EIGHTHS = np.pi / 4 * (np.arange(8) + 0.5)
_OCTAGON = np.column_stack([np.cos(_EIGHTHS), np.sin(_EIGHTHS)]) / np.cos(np.pi / 8)  # circumscribes the unit circle
_TURNS = np.linspace(0, 2 * np.pi, 48, endpoint=False)
_ROUND = np.column_stack([np.cos(_TURNS), np.sin(_TURNS)])
_CUBE = np.array(np.meshgrid(*[[-1.0, 1.0]] * 3)).reshape(3, -1).T
_UNUSED = np.zeros(4)
_WHOLE_PLANE = np.array([[0.0, 0, 0, 1]])  # the equation of a disc that holds every point
_SQUARE = np.array([[-1.0, -1], [1, -1], [1, 1], [-1, 1]])
_RIM_ROOM = 4  # pixels
_STRIPED = -1.0  # passed in place of a rim's width, to ask for a hole's stripes
_ALL_CLIPPED = -1e30
_TINTS, _FAINT_TINT = (0.17, 0.33, 0.55), 0.08  # opacities, by emphasis
_RIMS, _FAINT_RIM = (1.2, 2.1, 3.2), 0.45  # pixels
# Offsets in pixels towards the viewer. Invisible discs mask the red where it is covered, and the tinted discs lie over
# both.
_RED_LIFT, _COVER_LIFT, _PAINT_LIFT = -0.4, 0.0, 0.6
_BACKING_LIFT = -0.8  # the translucent backing lies under the cut faces, so it does not tint them
_BACKING_OPACITY = 0.72


class SolidLayers:
    """Draws a picture's lit 3D shapes with OpenGL, with one VTK actor for each kind of shape.

    The actors are rendered in the order in which the constructor creates them.
    """

    def __init__(self, renderer: pv.Renderer) -> None:
        self._enclosure = Layer(renderer, shaders.ENCLOSURE)
        self._untinted = Layer(renderer, TRIANGLE)
        self._faint_discs = Layer(renderer, shaders.DISC)
        self._shading = Layer(renderer, shaders.SHADING)
        self._balls = Layer(renderer, shaders.CUT_BALL)
        self._meshes = Layer(renderer, shaders.MESH)
        self._backing, self._discs_on_backing = Layer(renderer, TRIANGLE), Layer(renderer, shaders.DISC)
        self._holes, self._discs = Layer(renderer, shaders.DISC), Layer(renderer, shaders.DISC)
        self._rods = Layer(renderer, shaders.ROD)
        self._faint_rods = Layer(renderer, shaders.FAINT_ROD)
        self._glass = Layer(renderer, shaders.GLASS)

    def set(self, picture: Picture, view: Uniforms) -> None:
        solids = picture.solids
        near, far, strength = solids.fog
        lit = {**view, "paper": tuple(picture.theme.paper), "fog": (near, 1 / (far - near), strength, 0)}
        enclosure = solids.enclosure
        self._enclosure.set([_enclosure(enclosure)] if enclosure else [], view)
        untinted = None if enclosure is None else enclosure.untinted
        self._untinted.set([] if untinted is None else [(untinted, picture.theme.paper, _UNUSED, _UNUSED)], view)
        self._meshes.set([_mesh(mesh) for mesh in solids.meshes if not mesh.glass], lit, DepthMode.OCCLUDING)
        self._glass.set([_mesh(mesh) for mesh in solids.meshes if mesh.glass], lit)
        rods = _back_to_front(solids.rods)
        faint = (rods.colors[:, 3] < 1) & np.any(rods.ends[:, 0] != rods.ends[:, 1], axis=1)
        self._rods.set([_rods(rods, ~faint)], lit, DepthMode.OCCLUDING)
        self._faint_rods.set([_rods(rods, faint, square=True)], lit)
        self._shading.set([_rods(solids.shading, solids.shading.radii > 0)] if solids.shading else [], lit)
        cut = solids.cut
        if cut is None or not cut.shows_plane:
            for layer in (self._holes, self._discs, self._faint_discs, self._backing, self._discs_on_backing):
                layer.set([], view)
        if cut is None:
            self._balls.set([], view)
            return
        cutout = cut.cutout
        shape = {
            "eye": (*cut.perspective.origin, cut.perspective.inverse_distance),
            "bounds": (*cut.clip_center, cut.clip_radius),
            "plane": (*cut.axes[2], cut.height),
            "ground": (*picture.theme.ground[:3], cut.opacity),
            "cutout": (*cutout.pixel, cutout.distance, cutout.radius) if cutout else (0, 0, _ALL_CLIPPED, 0),
        }
        self._balls.set([_balls(cut)], lit | shape, DepthMode.OCCLUDING)
        if not cut.shows_plane:
            return
        on_plane = {**view, "visible": (cut.visible_disc[1], cut.opacity, cut.clipping_threshold, 0)}
        clipped = {**view, "visible": (cut.visible_disc[1], cut.opacity, _ALL_CLIPPED, 0)}
        self._holes.set([] if cut.covered else _holes(cut, picture), clipped, DepthMode.OCCLUDING)
        near = cut.solid | (cut.emphasis == HIGHLIGHTED) | cut.is_edge
        self._discs.set([_cut_faces(cut, near, picture.weight, _PAINT_LIFT)], on_plane)
        # The discs of balls that are not drawn go behind all solids, which they would only smudge, unless they are
        # needed to outline a red hole.
        behind, on_backing = [_outside(cut, picture.theme.outside, -FRONT)], []
        if cut.needs_backing:
            on_backing.append(_outside(cut, faded(picture.theme.outside, _BACKING_OPACITY), _BACKING_LIFT))
            on_backing.append(_cut_faces(cut, ~near, 2 * picture.weight, _BACKING_LIFT))
        else:
            behind.append(_cut_faces(cut, ~near, picture.weight, -FRONT))
        self._faint_discs.set(behind, clipped)
        self._backing.set([_backing(cut, picture.theme.ground)] if cut.needs_backing else [], view)
        self._discs_on_backing.set(on_backing, clipped)


def _enclosure(enclosure: EnclosingBall) -> Polygons:
    offsets = _OCTAGON * (1 + 2 / enclosure.radius)
    corners = np.column_stack([enclosure.center + enclosure.radius * offsets, np.full(8, -FRONT)])
    shape = np.column_stack([offsets, np.full((8, 2), [enclosure.radius, enclosure.center_tint])])
    return corners[None], enclosure.tint, shape, _UNUSED


def _mesh(mesh: Mesh) -> Polygons:
    shape = np.zeros((len(mesh.corners), 3, 4))
    shape[..., :3] = mesh.normals
    return mesh.corners, mesh.colors if mesh.colors.ndim == 3 else mesh.colors[:, None], shape, _UNUSED


def _back_to_front(parts: list[Rods]) -> Rods:
    """Merge batches of cylinders and sort them by depth, so that antialiased edges and translucency blend correctly."""
    ends = np.concatenate([np.empty((0, 2, 3)), *(part.ends for part in parts)])
    radii = np.concatenate([np.empty(0), *(part.radii for part in parts)])
    colors = np.concatenate([np.empty((0, 4)), *(part.colors for part in parts)])
    order = np.argsort(ends[:, 0, 2] + ends[:, 1, 2])
    return Rods(ends[order], radii[order], colors[order])


def _rods(rods: Rods, which: NDArray[np.bool_], square: bool = False) -> Polygons:
    ends, radii, colors = rods.ends[which], rods.radii[which, None], rods.colors[which]
    run = ends[:, 1, :2] - ends[:, 0, :2]
    length = np.hypot(run[:, :1], run[:, 1:])
    direction = np.where(length > 0, run / np.maximum(length, 1e-30), [1, 0])
    beyond = (radii + 1) * (not square)
    along = np.hstack([-beyond, length + beyond, length + beyond, -beyond])
    across = (radii + 1) * [-1, -1, 1, 1]
    corners = np.empty((len(ends), 4, 3))
    corners[..., 2] = ends[:, [0, 1, 1, 0], 2] + radii
    corners[..., 0] = ends[:, :1, 0] + along * direction[:, :1] - across * direction[:, 1:]
    corners[..., 1] = ends[:, :1, 1] + along * direction[:, 1:] + across * direction[:, :1]
    shape = np.stack(np.broadcast_arrays(along, across, length, radii), axis=-1)
    return corners, colors[:, None], shape, np.hstack([ends[..., 2], direction])[:, None]


def _round_bounds(quadrics: Floats, reach: float) -> tuple[Floats, Floats]:
    """Return the centres and radii of the balls or discs that are given by inequalities A|p|² + B·p + C > 0.

    Each row of `quadrics` holds A, the components of B, and C. If a set is unbounded, or its radius exceeds `reach`,
    the origin and `reach` are returned for it.
    """
    square, linear, constant = quadrics[:, 0], quadrics[:, 1:-1], quadrics[:, -1]
    bend = np.maximum(-2 * square, 1e-30)
    radii = np.sqrt(np.maximum(np.sum(linear**2, axis=1) - 4 * square * constant, 0)) / bend
    small = (square < 0) & (radii < reach)
    return np.where(small[:, None], linear / bend[:, None], 0), np.where(small, radii, reach)


def _balls(cut: CutBalls) -> Polygons:
    rows = np.flatnonzero(cut.solid)
    centers, radii = _round_bounds(cut.quadrics[rows], cut.clip_radius)
    order = np.argsort(centers[:, 2])
    rows, centers, radii = rows[order], centers[order], radii[order]
    # The visible part of a ball lies in its bounding box along the plane's axes, cut off at the plane.
    box = (centers @ cut.axes.T)[:, None] + radii[:, None, None] * _CUBE
    box[..., 2] = np.minimum(box[..., 2], np.where(cut.uncut[rows, None], np.inf, cut.height))
    seen = cut.perspective.apply(cut.clip_center + box @ cut.axes)[..., :2]
    # A ball also lies within its silhouette. Perspective stretches that by less than the length of the ray's direction
    # vector.
    middles = cut.clip_center + centers
    nearest = middles + np.outer(radii / 3, [0, 0, 1])
    middles = cut.perspective.apply(middles)[:, :2]
    slant = np.linalg.norm(cut.perspective.ray(middles)[1], axis=1)
    outline = (radii * cut.perspective.magnification(nearest) * slant + 2)[:, None]
    low, high = np.maximum(seen.min(axis=1) - 1, middles - outline), np.minimum(seen.max(axis=1) + 1, middles + outline)
    marks = np.column_stack([cut.quadrics[:, 0], cut.emphasis == HIGHLIGHTED, cut.uncut, cut.clipped])[rows, None]
    return boxed(np.hstack([low, high]), FRONT), cut.colors[rows, None], cut.quadrics[rows, None, 1:], marks


def _discs(cut: CutBalls, equations: Floats, colors: Floats, rims: Floats, lift: float) -> Polygons:
    radius = cut.visible_disc[1]
    centers, radii = _round_bounds(equations, radius)
    met = (radii > 0) & (np.linalg.norm(centers, axis=1) < radius + radii)
    places = centers[met, None] + (radii[met, None, None] + _RIM_ROOM) * _OCTAGON
    return _on_plane(cut, places, equations[met], colors[met], rims[met], lift)


def _on_plane(cut: CutBalls, places: Floats, equations: Floats, colors: Floats, rims: Floats, lift: float) -> Polygons:
    """Return the shader input for painting discs on the cutting plane of `cut`, a cutaway drawing of 3D balls.

    Each disc is the set A|p|² + B·p + C > 0, for a row [A, Bx, By, C] of `equations`. It is painted only within a
    polygon, whose corners `places` (m, k, 2) gives in the plane's coordinates. `rims` holds the widths of the discs'
    outlines. `lift` moves the discs towards the viewer, in pixels.
    """
    pixels = cut.visible_disc[0] + places @ cut.axes[:2]
    shape = np.empty((*places.shape[:2], 4))
    shape[..., 2], shape[..., 3] = cut.perspective.magnification(pixels), rims[:, None]
    shape[..., :2] = places * shape[..., 2:3]
    return cut.perspective.apply(pixels) + [0, 0, lift], colors[:, None], shape, equations[:, None]


def _holes(cut: CutBalls, picture: Picture) -> list[Polygons]:
    """Return polygons that paint uncovered areas red, in a cutaway drawing of the caps of S³.

    Stereographic projection turns those caps into 3D balls, and the drawing slices the balls with a plane. The red goes
    on the parts of that plane that lie in no ball.
    """
    # Balls that are not drawn still cover the plane. Tiles that lie inside one ball are skipped, to fill fewer pixels.
    equations, tiles = cut.equations, cut.tiles.middles[:, None] + cut.tiles.half * _SQUARE
    tile, image = np.nonzero(cut.tiles.touched)
    covers = _on_plane(cut, tiles[tile], equations[image], np.zeros((len(tile), 4)), np.zeros(len(tile)), _COVER_LIFT)
    everywhere, reds = (np.tile(each, (len(tiles), 1)) for each in (_WHOLE_PLANE, picture.theme.hole))
    return [covers, _on_plane(cut, tiles, everywhere, reds, np.full(len(tiles), _STRIPED), _RED_LIFT)]


def _backing(cut: CutBalls, ground: Floats) -> Polygons:
    """Return a translucent polygon that lies in the cutting plane of a 3D cutaway drawing, to dim what is behind it.

    `cut` describes the drawing, and `ground` is the polygon's colour.
    """
    middle, radius = cut.visible_disc
    # A plain polygon is quicker to fill than an exact disc.
    corners = cut.perspective.apply(middle + radius * _ROUND @ cut.axes[:2]) + [0, 0, _BACKING_LIFT]
    return corners[None], faded(ground, _BACKING_OPACITY * cut.opacity), _UNUSED, _UNUSED


def _outside(cut: CutBalls, color: Floats, lift: float) -> Polygons:
    """Return polygons that shade the part of space that need not be covered, in a cutaway drawing of 3D balls.

    The balls are projected caps of S³, and the user may ask for only a region of S³ to be covered. The polygons lie on
    the cutting plane, and `lift` moves them towards the viewer, in pixels.
    """
    equations = cut.equations[cut.is_edge & cut.painted]
    return _discs(cut, equations, np.tile(color, (len(equations), 1)), np.zeros(len(equations)), lift)


def _cut_faces(cut: CutBalls, which: NDArray[np.bool_], weight: float, lift: float) -> Polygons:
    """Return tinted discs for the cross-sections in `cut`, a cutaway drawing of 3D balls that a plane slices.

    `which` is a mask of the balls to include. `weight` scales the widths of the discs' outlines, and `lift` moves the
    discs towards the viewer, in pixels.
    """
    rows = np.flatnonzero(cut.painted & which)
    rows = rows[np.argsort(cut.emphasis[rows], kind="stable")]
    emphasis, colors = cut.emphasis[rows], cut.colors[rows]
    strong = cut.solid[rows] | cut.is_edge[rows] | (emphasis == HIGHLIGHTED)
    levels = [FAINT, NORMAL, HIGHLIGHTED]
    colors[:, 3] = np.where(strong, np.interp(emphasis, levels, _TINTS), _FAINT_TINT) * ~cut.is_edge[rows]
    rims = np.where(strong, np.interp(emphasis, levels, _RIMS), _FAINT_RIM)
    return _discs(cut, cut.equations[rows], colors, rims * weight, lift)
