"""Draws a list of shapes and labels on a PyVista plotter.

Each kind of shape has one VTK actor, so the number of actors does not grow with the number of caps.
"""

from __future__ import annotations

import numpy as np
import pyvista as pv

from sphcov_gui.scene.drawing import shaders
from sphcov_gui.scene.drawing.flat_layers import FlatLayers
from sphcov_gui.scene.drawing.labels import LabelLayer
from sphcov_gui.scene.drawing.layer import DepthMode, Layer, Polygons, Uniforms
from sphcov_gui.scene.drawing.paint import passes
from sphcov_gui.scene.drawing.paint import shaders as paint_shaders
from sphcov_gui.scene.drawing.paint.surfaces import Surface
from sphcov_gui.scene.drawing.picture import Dots, Lines, Picture, Triangles
from sphcov_gui.scene.drawing.solids.layers import SolidLayers

_CORNERS = np.array([[-1.0, -1], [1, -1], [1, 1], [-1, 1]])
_OVERLAP = 0.45  # pixels
_LIFT = np.array([0, 0, 6.0])  # lines and dots float this many pixels above the surface that they lie on


class Canvas:
    """Draws a `Picture`, a list of shapes and labels, with OpenGL.

    Each kind of shape has its own VTK actor. The actors are rendered in the order in which the constructor creates
    them.
    """

    def __init__(self, plotter: pv.BasePlotter) -> None:
        self._renderer = renderer = plotter.renderer
        renderer.SetUseOIT(False)  # translucent layers blend in the order that they are added
        renderer.GetCullers().RemoveAllItems()  # the shaders place the meshes, not VTK's camera
        self._surfaces = {
            kind: {name: Layer(renderer, source) for name, source in programs.items()}
            for kind, programs in paint_shaders.PROGRAMS.items()
        }
        self._opaque, self._translucent = Layer(renderer, shaders.TRIANGLE), Layer(renderer, shaders.TRIANGLE)
        self._solids = SolidLayers(renderer)
        self._flat = FlatLayers(renderer)
        self._lines = Layer(renderer, shaders.LINE)
        self._dots = Layer(renderer, shaders.DOT)
        self._labels = LabelLayer(renderer)

    def show(self, picture: Picture, ratio: float = 1.0) -> None:
        """Load a picture's shapes into the VTK actors. The caller must then render the window.

        `ratio` is the device pixel ratio.
        """
        # Clearing to the plane's base colour is quicker than painting the plane.
        background = picture.theme.ground if passes.fills_view(picture.plane) else picture.theme.paper
        self._renderer.SetBackground(*background[:3])
        view = {"view": (*picture.half, ratio, 1 / ratio)}
        for kind, layers in self._surfaces.items():
            _paint(getattr(picture, kind), layers, picture, view)
        self._opaque.set([_triangles(part) for part in picture.triangles if part.solid], view, DepthMode.FIRST)
        self._translucent.set([_triangles(part) for part in picture.triangles if not part.solid], view)
        self._solids.set(picture, view)
        self._flat.set(picture, ratio, view)
        self._lines.set([_lines(part) for part in picture.lines], view)
        self._dots.set([_dots(part) for part in picture.dots], view)
        self._labels.set(picture, ratio, view)


def _paint(surface: Surface | None, layers: dict[str, Layer], picture: Picture, view: Uniforms) -> None:
    by_name, uniforms = passes.shader_passes(surface, picture) if surface else ({}, {})
    for name, layer in layers.items():
        each = by_name.get(name)
        if surface is None or each is None:
            layer.set([], view)
            continue
        corners = np.insert(each.corners, 2, surface.height, axis=-1)
        polygons = (corners, each.a[:, None], each.b[:, None], each.c[:, None])
        layer.set([polygons], {**view, **uniforms}, DepthMode.FIRST if each.solid else DepthMode.SEE_THROUGH)


def _triangles(part: Triangles) -> Polygons:
    return part.corners, part.colors[:, None], np.zeros(4), np.zeros(4)


def _lines(part: Lines) -> Polygons:
    run = part.ends[:, 1, :2] - part.ends[:, 0, :2]
    length = np.linalg.norm(run, axis=1, keepdims=True)
    along = np.where(length > 1e-9, run / np.maximum(length, 1e-9), [1, 0])
    offsets = _CORNERS * (part.width / 2 + 1)
    corners = part.ends[:, [0, 1, 1, 0]] + _LIFT
    corners[..., :2] += offsets[:, :1] * along[:, None] + offsets[:, 1:] * (along[:, ::-1] * [-1, 1])[:, None]
    shape = np.empty((len(run), 4, 4))
    shape[..., 0] = offsets[:, 0] + length * [0, 1, 1, 0]
    shape[..., 1], shape[..., 2], shape[..., 3] = offsets[:, 1], length, part.width / 2
    # Round ends would overlap and leave dark spots on a translucent curve. Opaque square ends overlap slightly, so that
    # bands show no seams.
    glass = part.colors[:, 3:] < 1
    ends = np.zeros((len(run), 1, 4))
    ends[..., 0], ends[..., 1] = part.square | glass, _OVERLAP * ~glass
    return corners, part.colors[:, None], shape, ends


def _dots(part: Dots) -> Polygons:
    offsets = np.column_stack([_CORNERS * (part.radius + 1), np.zeros(4)])
    shape = np.column_stack([offsets[:, :2], np.full((4, 2), [part.radius, part.edge_width])])
    return part.centers[:, None] + offsets + _LIFT, part.fill[:, None], shape, part.edge[:, None]
