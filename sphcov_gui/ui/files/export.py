"""File > Export, which saves what the window draws as a picture, a vector drawing, an animation or a 3D model."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PyQt6.QtCore import QObject, QTimer
from PyQt6.QtGui import QGuiApplication, QImage

from sphcov_gui.engine import Cancelled, Monitor
from sphcov_gui.formats.atomic import write_atomically
from sphcov_gui.model.jobs import InlineRunner
from sphcov_gui.scene.drawing.offscreen import Offscreen
from sphcov_gui.scene.kinds import offers
from sphcov_gui.scene.output import export, export_frames
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.commands import Command

if TYPE_CHECKING:
    from PIL import Image


_RATIO = 3.0
_KINDS = {".png": "PNG picture", ".svg": "SVG drawing", ".pdf": "PDF drawing"}
_FOLDER_KEY = "export folder"
_SIDES = {"left": "the &left view", "right": "the &right view", "both": "&both views"}


class Export(QObject):
    def __init__(self, context: Context) -> None:
        QObject.__init__(self, context)
        self._context, self._views = context, context.views
        self._timer = QTimer(self)
        # A GIF's frames are laid out and encoded on a worker, but rendered here on the GUI thread, one per tick.
        self._timer.timeout.connect(self._draw_one)
        self._gif: _Gif | None = None
        context.closed.connect(self._stop)
        for which, text in _SIDES.items():
            save, copy = (("Ctrl+E",), ("Ctrl+Shift+E",)) if which == "both" else ((), ())
            context.commands.add(
                Command(
                    f"export.{which}",
                    "File/E&xport",
                    40,
                    f"Save {text}…",
                    partial(self.ask, which),
                    save,
                    f"Save a picture of {text.replace('&', '')}",
                    icon="image-down",
                ),
                Command(f"copy.{which}", "Edit/Cop&y a picture", 20, f"Copy {text}", partial(self.copy, which), copy),
            )
        context.commands.add(
            Command(
                "export.levels",
                "File/E&xport",
                40,
                "Save e&very level as one figure…",
                lambda: context.dialogs.ask_save_path("Export", _KINDS, self.save_levels, _FOLDER_KEY),
                enabled=lambda: context.session.analysis.verdict,
            ),
            Command(
                "export.steps",
                "File/E&xport",
                40,
                "Save the &steps as a GIF…",
                partial(self.ask_gif, export_frames.walk_through),
            ),
            Command(
                "export.inversion",
                "File/E&xport",
                40,
                "Save the &inversion as a GIF…",
                partial(self.ask_gif, export_frames.inversion),
                enabled=lambda: offers(context.session, "inversion"),
            ),
        )

        context.commands.add(
            Command(
                "export.model",
                "File/E&xport",
                50,
                "Save a 3D &model…",
                self.ask_model,
                tip="The caps and their images as a model for a 3D viewer, Blender or ParaView",
                enabled=lambda: context.session.document.dimension in (3, 4) and len(context.session.document),
            )
        )

    @property
    def busy(self) -> bool:
        return self._gif is not None

    def copy(self, which: str) -> None:
        image, clipboard = export.views_image(self._views, which, _RATIO), QGuiApplication.clipboard()
        assert clipboard
        pixels = image.tobytes()
        clipboard.setImage(QImage(pixels, *image.size, 3 * image.width, QImage.Format.Format_RGB888).copy())
        self._context.say(f"Copied a picture of {image.width} × {image.height} pixels")

    def ask(self, which: str) -> None:
        chosen = {"left": self._views.both[:1], "right": self._views.both[1:], "both": self._views.both}[which]
        kinds = {
            suffix: name for suffix, name in _KINDS.items() if all(suffix[1:] in view.kind.exports for view in chosen)
        }
        self._context.dialogs.ask_save_path("Export", kinds, partial(self.save, which), _FOLDER_KEY)

    def ask_gif(self, make: Callable[..., list[export_frames.Frame]]) -> None:
        kinds = {".gif": "GIF animation"}
        self._context.dialogs.ask_save_path("Export", kinds, partial(self.save_gif, make), _FOLDER_KEY)

    def ask_model(self) -> None:
        kinds = {".glb": "glTF model, for 3D viewers", ".vtp": "VTK surfaces, for ParaView"}
        self._context.dialogs.ask_save_path("Export", kinds, self.save_model, _FOLDER_KEY)

    def save_model(self, path: Path) -> None:
        from sphcov_gui.scene.output.surfaces import MeshSource

        try:
            subject = MeshSource.of(self._context.session)
        except ValueError as error:
            self._failed(error)
            return

        def job(monitor: Monitor) -> None:
            from sphcov_gui.scene.output.model3d import model_file  # trimesh is slow to import

            data = model_file(subject, path.suffix.lower()[1:], monitor)
            monitor.check()
            write_atomically(path, data)

        self._context.runner.submit(f"export {path}", job, lambda _: self._context.say(f"Saved {path}"), self._failed)

    def save(self, which: str, path: Path) -> None:
        self._views.finish()
        kind = path.suffix.lower()[1:]
        if kind == "png":
            self._write(path, partial(export.png, export.views_image(self._views, which, _RATIO)))
        else:
            self._write(path, partial(export.vector, export.flat_frame(self._views, which), kind))

    def save_levels(self, path: Path) -> None:
        session = self._context.session.copy(InlineRunner())

        def encode() -> bytes:
            from sphcov_gui.scene.levels.page import levels_figure  # Matplotlib is slow to import

            return levels_figure(session, path.suffix.lower()[1:], Monitor(), _RATIO)

        self._write(path, encode)

    def save_gif(self, make: Callable[..., list[export_frames.Frame]], path: Path) -> None:
        """Render an animation of the caps, and save it as a GIF file without freezing the window.

        `make` is a function that returns the animation's frames. It is called on a worker thread.
        """
        runner = InlineRunner()
        views = self._views.copy(runner)

        def job(monitor: Monitor) -> list[export_frames.Frame]:
            runner.monitor = monitor.quiet()
            return make(views, "both", monitor)

        self._context.runner.submit("film", job, partial(self._start_drawing, path), self._failed)

    def _start_drawing(self, path: Path, frames: list[export_frames.Frame]) -> None:
        self._stop()
        self._gif = _Gif(path, frames)
        self._timer.start(0)

    def _draw_one(self) -> None:
        gif = self._gif
        assert gif
        try:
            gif.images.append(export.frame_image(gif.screen, gif.frames[len(gif.images)], 1.0))
        except Exception:
            self._stop()
            raise
        self._context.say(f"Drawing frame {len(gif.images)} of {len(gif.frames)}")
        if len(gif.images) == len(gif.frames):
            self._write(gif.path, partial(export.gif, gif.images, gif.frames))
            self._stop()

    def _stop(self) -> None:
        self._timer.stop()
        if self._gif:
            self._gif.screen.close()
            self._gif = None

    def _write(self, path: Path, encode: Callable[[], bytes]) -> None:
        def job(monitor: Monitor) -> None:
            monitor.report(f"Writing {path.name}")
            data = encode()
            monitor.check()
            write_atomically(path, data)

        self._context.runner.submit(f"export {path}", job, lambda _: self._context.say(f"Saved {path}"), self._failed)

    def _failed(self, error: Exception) -> None:
        if not isinstance(error, Cancelled):
            why = f"{error.filename}: {error.strerror}" if isinstance(error, OSError) else str(error)
            self._context.dialogs.tell("Export", f"Nothing was saved: {why}")


class _Gif:
    def __init__(self, path: Path, frames: list[export_frames.Frame]) -> None:
        self.path, self.frames, self.screen = path, frames, Offscreen()
        self.images: list[Image.Image] = []
