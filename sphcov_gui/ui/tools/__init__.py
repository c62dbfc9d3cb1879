from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sphcov_gui.ui.window import Window


class Tools:
    def __init__(self, window: Window) -> None:
        self._window = window
