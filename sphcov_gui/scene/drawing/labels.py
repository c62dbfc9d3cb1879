"""Draws text labels with OpenGL. Pillow rasterises them into one texture atlas, from which a shader copies them."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

import numpy as np
import pyvista as pv
from PIL import Image, ImageFilter
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonDataModel import vtkImageData
from vtkmodules.vtkRenderingCore import vtkTexture

from sphcov_gui.scene.drawing import shaders, typeface
from sphcov_gui.scene.drawing.layer import Layer, Uniforms, boxed
from sphcov_gui.scene.drawing.picture import Picture

HALO_OPACITY, HALO_WIDTH = 0.9, 0.12
"""The opacity and width of the halo, an outline in the background colour that keeps a label legible.

The width is a fraction of the font size.
"""
_ATLAS_WIDTH = 1024
_WIDEST = 4096  # pixels; a longer label is cut off, so that the atlas fits in a texture
_BASELINE = 0.35  # the baseline's distance below the label's middle, as a fraction of the font size

_Text = tuple[str, int, bool]
"""A label's text, its font size in device pixels, and whether it is bold."""


@lru_cache(maxsize=2048)
def _typeset(text: _Text) -> Image.Image:
    """Rasterise a label's letters, and the halo that outlines them, into one greyscale image.

    Values from 0 to 127 give the opacity of the halo. Values from 128 to 255 give the opacity of a letter over the
    halo.
    """
    words, size, bold = text
    reach = max(1, round(HALO_WIDTH * size - 0.3))
    padding = reach + 2
    image = Image.new("L", (min(int(typeface.width(words, size, bold)) + 2 * padding + 1, _WIDEST), size + 2 * padding))
    typeface.write(image, (padding, round(image.height / 2 + _BASELINE * size)), words, size, bold, 255)
    blurred = np.asarray(image.filter(ImageFilter.MaxFilter(2 * reach + 1)).filter(ImageFilter.BoxBlur(1)), dtype=float)
    ink = np.asarray(image, dtype=float)
    halo = np.where(ink > 0, 255, np.minimum(1.5 * blurred, 255))
    return Image.fromarray(((halo + ink) / 2).astype(np.uint8))


class LabelLayer:
    """Draws a picture's text labels with OpenGL, from a texture atlas."""

    def __init__(self, renderer: pv.Renderer) -> None:
        self._layer, self._texture = Layer(renderer, shaders.LABEL), vtkTexture()
        self._texture.SetColorModeToDirectScalars()
        self._boxes: dict[_Text, tuple[int, int, int, int]] = {}

    def set(self, picture: Picture, ratio: float, view: Uniforms) -> None:
        labels = picture.labels
        if not labels:
            self._layer.set([], view)
            return
        texts = [(label.text, max(round(label.size * ratio), 1), label.bold) for label in labels]
        if not all(text in self._boxes for text in texts):
            self._pack(dict.fromkeys(texts))
        in_atlas = np.array([self._boxes[text] for text in texts], dtype=float)
        sizes = in_atlas[:, 2:] - in_atlas[:, :2]
        places = np.array([(label.x, label.y, label.z) for label in labels])
        # Labels are aligned to device pixels, so that the text stays sharp.
        low = np.round((places[:, :2] + picture.half) * ratio - sizes / 2)
        corners = boxed(np.hstack([low, low + sizes]) / ratio - np.tile(picture.half, 2), places[:, 2:])
        texels = np.zeros((len(labels), 4, 4))
        texels[..., :2] = boxed(in_atlas[:, [0, 3, 2, 1]], 0)[..., :2]  # an image's rows run downwards
        inks = np.array([(*label.color, 1) for label in labels])
        halos = np.array([(*picture.theme.paper[:3], HALO_OPACITY * label.has_halo) for label in labels])
        self._layer.set([(corners, inks[:, None], texels, halos[:, None])], view)

    def _pack(self, texts: Iterable[_Text]) -> None:
        """Build a new texture atlas that holds these texts, packed in rows."""
        images = {text: _typeset(text) for text in texts}
        width = max(_ATLAS_WIDTH, *(image.width for image in images.values()))
        self._boxes, x, y, bottom = {}, 0, 0, 0
        for text, image in images.items():
            if x + image.width > width:
                x, y = 0, bottom
            self._boxes[text] = (x, y, x + image.width, y + image.height)
            x, bottom = x + image.width, max(bottom, y + image.height)
        atlas = Image.new("L", (width, bottom))
        for text, image in images.items():
            atlas.paste(image, self._boxes[text])
        data = vtkImageData()
        data.SetDimensions(width, bottom, 1)
        data.GetPointData().SetScalars(numpy_to_vtk(np.asarray(atlas).ravel(), deep=True))
        self._texture.SetInputData(data)
        self._layer.actor.GetProperty().SetTexture("atlas", self._texture)
