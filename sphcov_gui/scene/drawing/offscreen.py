"""Renders pictures to images, with no window and no display."""

from __future__ import annotations

from types import TracebackType

import pyvista as pv
from PIL import Image
from vtkmodules.vtkCommonCore import vtkLogger

from sphcov_gui.scene.drawing.canvas import Canvas
from sphcov_gui.scene.drawing.opengl import NoOpenGL, can_draw
from sphcov_gui.scene.drawing.picture import Picture


class Offscreen:
    """An off-screen OpenGL renderer for any number of pictures. Close it, or use it in a `with` block."""

    def __init__(self) -> None:
        # VTK logs an error for each OpenGL backend that fails, even when a later one works.
        vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_OFF)
        self._plotter = pv.Plotter(off_screen=True, lighting="none")
        self._plotter.render_window.SetMultiSamples(0)
        if not can_draw(self._plotter.render_window):
            raise NoOpenGL
        vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_ERROR)
        self._canvas = Canvas(self._plotter)

    def __enter__(self) -> Offscreen:
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        self.close()

    def close(self) -> None:
        self._plotter.close()

    def image(self, picture: Picture, ratio: float = 1.0) -> Image.Image:
        self._plotter.window_size = [round(side * ratio) for side in picture.size]
        self._canvas.show(picture, ratio)
        self._plotter.render()
        return Image.fromarray(self._plotter.screenshot(return_img=True))
