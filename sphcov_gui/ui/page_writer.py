"""Saves an HTML page with pictures, such as a report or a lesson handout, without freezing the window."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Protocol

from sphcov_gui.engine import Cancelled, Monitor
from sphcov_gui.formats.atomic import write_atomically
from sphcov_gui.scene.drawing.offscreen import Offscreen
from sphcov_gui.scene.output import export
from sphcov_gui.scene.output.export_frames import Frame
from sphcov_gui.ui.context import Context

_PIXEL_RATIO = 1.5
_KINDS = {".html": "Web page", ".htm": "Web page"}


class IllustratedPage(Protocol):
    @property
    def frames(self) -> Sequence[Frame]: ...

    def page(self, pngs: list[bytes]) -> bytes: ...


LayOut = Callable[[Monitor], IllustratedPage]


class PageWriter:
    """Saves an illustrated document, such as a report or a lesson's handout, without freezing the window.

    Layout and encoding run on a worker thread, and OpenGL rendering on the GUI thread.
    """

    def __init__(self, context: Context, noun: str) -> None:
        self._context, self._noun = context, noun
        self._title = f"Save a {noun}"
        self._screen: Offscreen | None = None
        self.busy = False
        context.closed.connect(self._stop)

    def ask(self, stem: str, prepare: Callable[[], LayOut]) -> None:
        """Ask the user where to save an HTML report or handout, and then save it. `stem` is the suggested file name.

        `prepare` is called once the user has chosen a file. It returns a function that lays out the page. That function
        runs on a worker thread, so it must use its own copy of the data.
        """
        self._context.dialogs.ask_save_path(
            self._title, _KINDS, lambda path: self._start(path, prepare()), f"{self._noun} folder", stem
        )

    def _start(self, path: Path, lay_out: LayOut) -> None:
        self.busy = True
        self._context.say(f"Making the {self._noun}…")
        self._context.runner.submit(self._noun, lay_out, lambda page: self._draw(path, page, []), self._failed)

    def _draw(self, path: Path, page: IllustratedPage, pngs: list[bytes]) -> None:
        frames, runner = page.frames, self._context.runner
        if len(pngs) == len(frames):
            runner.submit(self._noun, partial(_write, path, page, pngs), self._saved, self._failed)
            return
        self._context.say(f"Drawing picture {len(pngs) + 1} of {len(frames)} for the {self._noun}")
        try:
            self._screen = self._screen or Offscreen()
            image = export.frame_image(self._screen, frames[len(pngs)], _PIXEL_RATIO)
        except Exception:
            self._stop()
            raise
        runner.submit(self._noun, lambda _: [*pngs, export.png(image)], partial(self._draw, path, page), self._failed)

    def _saved(self, path: Path) -> None:
        self._stop()
        self._context.say(f"Saved the {self._noun} as {path}")

    def _failed(self, error: Exception) -> None:
        self._stop()
        if isinstance(error, Cancelled):
            self._context.say(f"The {self._noun} was cancelled.")
        else:
            why = f"{error.filename}: {error.strerror}" if isinstance(error, OSError) else str(error)
            self._context.dialogs.tell(self._title, f"No {self._noun} was saved: {why}.")

    def _stop(self) -> None:
        if self._screen:
            self._screen.close()
        self.busy, self._screen = False, None
        self._context.commands.refresh()


def _write(path: Path, page: IllustratedPage, pngs: list[bytes], monitor: Monitor) -> Path:
    monitor.report(f"Writing {path.name}")
    write_atomically(path, page.page(pngs))
    return path
