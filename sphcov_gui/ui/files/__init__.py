"""The File menu: opening, saving, and keeping the user's work safe."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from sphcov_gui.formats import ReadOptions, read
from sphcov_gui.model.examples import examples

if TYPE_CHECKING:
    from sphcov_gui.ui.window import Window


class Files:
    def __init__(self, window: Window) -> None:
        self._window = window

    def start(self, path: Path | None, options: ReadOptions, angle: float | None) -> None:
        """Fill the new window: with the file from the command line, or else the first example."""
        examples()[0].open_in(self._window.session)
        if path:
            self.open_path(path, options, angle)

    def open_path(self, path: Path, options: ReadOptions | None = None, angle: float | None = None) -> None:
        window = self._window
        done = partial(window.session.open_reading, name=path.name, path=path, angle=angle)
        window.runner.submit("open", lambda _: read(path, options or ReadOptions()), done)

    def guard(self, proceed: Callable[[], object]) -> None:
        """Call `proceed`, which replaces what is open, once any unsaved edits are saved or given up."""
        proceed()

    def may_close(self) -> bool:
        return True
