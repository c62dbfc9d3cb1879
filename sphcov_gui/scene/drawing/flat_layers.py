"""Draws filled polygons, and bitmaps that are distorted by a Möbius map, with OpenGL."""

from __future__ import annotations

import numpy as np
import pyvista as pv
from numpy.typing import NDArray
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonDataModel import vtkImageData
from vtkmodules.vtkRenderingCore import vtkTexture

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.scene.drawing import shaders
from sphcov_gui.scene.drawing.flat import WarpedBitmap
from sphcov_gui.scene.drawing.layer import Layer, Polygons, Uniforms, boxed
from sphcov_gui.scene.drawing.picture import FRONT, Picture

# a, b: the numerator and the denominator of the Möbius map, as two complex numbers each.
# c: the point of the unit disc, 1 if that disc shows a hemisphere, and the bitmap's width over its height.
WARP = (
    shaders.HEAD
    + """uniform sampler2D bitmap;
vec2 times(vec2 p, vec2 q) { return vec2(p.x * q.x - p.y * q.y, p.x * q.y + p.y * q.x); }
void main() {
    float room = 1.0 - dot(c.xy, c.xy);
    vec2 w = c.xy / (1.0 + c.z * sqrt(max(room, 0.0)));
    vec2 p = times(a.xy, w) + a.zw, q = times(b.xy, w) + b.zw;
    vec2 at = clamp(times(p, vec2(q.x, -q.y)) / max(dot(q, q), 1e-30) / vec2(c.w, 1.0), -1e3, 1e3);
    vec2 inside = clamp((1.0 - abs(at)) / max(fwidth(at), 1e-9) + 0.5, 0.0, 1.0) * step(abs(at), vec2(1.1));
    vec4 texel = texture(bitmap, clamp(0.5 + vec2(0.5, -0.5) * at, -1.0, 2.0));
    gl_FragData[0] = vec4(texel.rgb / max(texel.a, 1e-4), texel.a * inside.x * inside.y * step(0.0, room));
}"""
)


class FlatLayers:
    """Draws a picture's filled polygons and its Möbius-distorted bitmaps with OpenGL.

    There is only one texture, so all the distorted bitmaps in a picture must be copies of the same bitmap.
    """

    def __init__(self, renderer: pv.Renderer) -> None:
        self._warps, self._areas = Layer(renderer, WARP), Layer(renderer, shaders.TRIANGLE)
        self._texture = vtkTexture()
        self._texture.SetColorModeToDirectScalars()
        self._texture.InterpolateOn()
        self._texture.MipmapOn()
        self._texture.SetWrap(vtkTexture.ClampToEdge)
        self._loaded: NDArray[np.uint8] | None = None

    def set(self, picture: Picture, ratio: float, view: Uniforms) -> None:
        if picture.warps and picture.warps[0].pixels is not self._loaded:
            self._load(picture.warps[0].pixels)
        self._warps.set([_quad(warp, picture.half) for warp in picture.warps], view)
        unused = np.zeros(4)
        spans = [(boxed(area.spans(picture.half, ratio), FRONT), area.color, unused, unused) for area in picture.areas]
        self._areas.set(spans, view)

    def _load(self, pixels: NDArray[np.uint8]) -> None:
        # Alpha is premultiplied, so that the colours of transparent texels do not bleed into their neighbours.
        texels = pixels.copy()
        texels[..., :3] = pixels[..., :3] * (pixels[..., 3:] / 255)
        data = vtkImageData()
        data.SetDimensions(pixels.shape[1], pixels.shape[0], 1)
        data.GetPointData().SetScalars(numpy_to_vtk(texels.reshape(-1, 4), deep=True))
        self._texture.SetInputData(data)
        self._warps.actor.GetProperty().SetTexture("bitmap", self._texture)
        self._loaded = pixels


def _quad(warp: WarpedBitmap, half: Floats) -> Polygons:
    corners = boxed(np.clip(warp.box, -np.tile(half, 2), np.tile(half, 2))[None], FRONT)
    matrix = warp.to_bitmap.matrix / np.abs(warp.to_bitmap.matrix).max()
    numerator, denominator = np.stack([matrix.real, matrix.imag], axis=-1).reshape(2, 4)
    places = np.empty((1, 4, 4))
    places[..., :2] = (corners[..., :2] - warp.center) / warp.radius * [1, -1 if warp.to_bitmap.reflects else 1]
    places[..., 2:] = warp.on_sphere, warp.pixels.shape[1] / warp.pixels.shape[0]
    return corners, numerator, denominator, places
