"""Defines `Layer`, a VTK actor that draws any number of polygons with a custom fragment shader."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from enum import Enum, auto
from functools import lru_cache

import numpy as np
import pyvista as pv
from numpy.typing import NDArray
from vtkmodules.vtkCommonCore import vtkFloatArray, vtkInformation, vtkPoints
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkDataObject
from vtkmodules.vtkRenderingCore import vtkActor, vtkPolyDataMapper
from vtkmodules.vtkRenderingOpenGL2 import vtkOpenGLActor

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.scene.drawing import shaders

Polygons = tuple[Floats, Floats, Floats, Floats]
"""A batch of m convex k-gons to draw with OpenGL: their corners (m, k, 3), then three vertex attributes.

Each attribute broadcasts to (m, k, 4). Shaders call them a, b and c, and each shader gives them its own meaning, such
as a colour.
"""
Uniforms = Mapping[str, tuple[float, ...]]

_VECTORS = ("inA", "inB", "inC")
_SIZES = (3, 4, 4, 4)  # the components of a position, and of each attribute


class DepthMode(Enum):
    """Chooses the render pass for a batch of polygons, and whether the polygons write to the depth buffer."""

    FIRST = auto()
    """Draw the polygons in VTK's opaque pass, which runs first, and write to the depth buffer."""
    OCCLUDING = auto()
    """Draw the polygons in VTK's translucent pass, and write to the depth buffer, to hide shapes behind them."""
    SEE_THROUGH = auto()
    """Draw the polygons in VTK's translucent pass, and do not write to the depth buffer."""


class Layer:
    def __init__(self, renderer: pv.Renderer, fragment: str) -> None:
        self._mapper, self.actor = vtkPolyDataMapper(), vtkActor()
        self._mesh, self._points = pv.PolyData(), vtkPoints()
        self._buffers: list[NDArray[np.float32]] = []
        self._arrays = [vtkFloatArray() for _ in _SIZES]
        for array, size in zip(self._arrays, _SIZES, strict=True):
            array.SetNumberOfComponents(size)
        self._points.SetData(self._arrays[0])
        self._mesh.SetPoints(self._points)
        self._mapper.SetInputData(self._mesh)
        self._mapper.ScalarVisibilityOff()
        self._mapper.SetVBOShiftScaleMethod(0)
        for name, array in zip(_VECTORS, self._arrays[1:], strict=True):
            array.SetName(name)
            self._mesh.GetPointData().AddArray(array)
            self._mapper.MapDataArrayToVertexAttribute(name, name, vtkDataObject.FIELD_ASSOCIATION_POINTS, -1)
        self.actor.SetMapper(self._mapper)
        self.actor.GetProperty().LightingOff()
        self.actor.SetUseBounds(False)
        self.actor.SetVisibility(False)
        self.actor.SetPropertyKeys(vtkInformation())
        self._shader = self.actor.GetShaderProperty()
        self._shader.SetVertexShaderCode(shaders.VERTEX)
        self._shader.SetFragmentShaderCode(fragment)
        self._uniforms = uniforms_of(fragment)
        renderer.AddActor(self.actor)

    def set(self, parts: Sequence[Polygons], uniforms: Uniforms, depth: DepthMode = DepthMode.SEE_THROUGH) -> None:
        """Replace the polygons that this VTK actor draws. `parts` holds the new polygons, in batches.

        All the polygons must have the same number of corners. `uniforms` must hold every uniform of the actor's shader.
        `depth` chooses VTK's opaque or translucent pass, and whether to write to the depth buffer.
        """
        parts = [part for part in parts if len(part[0])]
        if parts or self._buffers:
            self.actor.SetVisibility(bool(parts))
        self._buffers = [_gathered(parts, k, size) for k, size in enumerate(_SIZES)] if parts else []
        if not parts:
            return
        for array, buffer in zip(self._arrays, self._buffers, strict=True):
            array.SetVoidArray(buffer, buffer.size, 1)  # VTK reads our memory, and leaves it to us to free
            array.Modified()
        self._points.Modified()
        self._mesh.SetPolys(_cells(*self._buffers[0].shape[:2]))
        self.actor.SetForceOpaque(depth is DepthMode.FIRST)
        self.actor.SetForceTranslucent(depth is not DepthMode.FIRST)
        self.actor.GetPropertyKeys().Set(vtkOpenGLActor.GLDepthMaskOverride(), int(depth is not DepthMode.SEE_THROUGH))
        values = self._shader.GetFragmentCustomUniforms()
        for name in self._uniforms:
            values.SetUniform4f(name, uniforms[name])


def uniforms_of(source: str) -> list[str]:
    """Return the names of the vec4 uniforms that a shader's source declares."""
    return [name for names in re.findall(r"uniform vec4 ([^;]+);", source) for name in re.findall(r"\w+", names)]


def _gathered(parts: Sequence[Polygons], index: int, size: int) -> NDArray[np.float32]:
    """Build one vertex buffer, of shape (polygons, corners, size), from several batches of polygons.

    Each batch in `parts` is a tuple of arrays: the positions, then the vertex attributes. `index` says which of those
    arrays to take, and `size` is its number of components per vertex.
    """
    buffer = np.empty((sum(len(part[0]) for part in parts), parts[0][0].shape[1], size), dtype=np.float32)
    start = 0
    for part in parts:
        buffer[start : start + len(part[0])] = part[index]
        start += len(part[0])
    return buffer


def boxed(boxes: Floats, z: Floats | float) -> Floats:
    """Return the corners (m, 4, 3) of rectangles at depth `z`. Each row of `boxes` is left, bottom, right and top."""
    return np.stack(np.broadcast_arrays(boxes[:, [0, 2, 2, 0]], boxes[:, [1, 1, 3, 3]], z), axis=-1)


@lru_cache(maxsize=32)
def _cells(count: int, corners: int) -> vtkCellArray:
    """Return VTK cells that split `count` polygons into triangle fans.

    Each polygon has `corners` vertices, and the polygons' vertices are stored one after another.
    """
    fan = [[0, corner, corner + 1] for corner in range(1, corners - 1)]
    firsts = corners * np.arange(count)[:, None, None]
    return pv.CellArray.from_regular_cells((firsts + fan).reshape(-1, 3), deep=True)
