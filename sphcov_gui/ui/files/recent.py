"""The list of recently opened files. It remembers each file's reading options, so the user is not asked again."""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import asdict
from functools import partial
from pathlib import Path

from PyQt6.QtCore import QSettings
from PyQt6.QtWidgets import QMenu

from sphcov_gui.formats import ReadOptions
from sphcov_gui.model.storage.loading import Request

_MOST = 9


class RecentFiles:
    def __init__(self, settings: QSettings) -> None:
        self._settings = settings

    @property
    def requests(self) -> list[Request]:
        try:
            entries = json.loads(self._settings.value("recent", "[]"))
            return [Request(Path(path), ReadOptions(**options), angle) for path, options, angle in entries]
        except (TypeError, ValueError):  # settings that were damaged, or written by another version
            return []

    def add(self, request: Request) -> None:
        if request.path:
            self._keep([request, *self._without(request)])

    def forget(self, request: Request) -> None:
        self._keep(self._without(request))

    def fill(self, menu: QMenu, open_: Callable[[Request], None]) -> None:
        menu.clear()
        requests = self.requests
        names = [request.name for request in requests]
        for number, request in enumerate(requests, 1):
            text = request.name if names.count(request.name) == 1 else str(request.path)
            action = menu.addAction(f"&{number}  {' '.join(text.split()).replace('&', '&&')}", partial(open_, request))
            assert action
            action.setStatusTip(f"{request.path} {request.options.flags}".strip())
        menu.addSeparator()
        clear = menu.addAction("&Clear the list" if requests else "No recent files", partial(self._keep, []))
        assert clear
        clear.setEnabled(bool(requests))

    def _without(self, request: Request) -> list[Request]:
        return [other for other in self.requests if other.path != request.path]

    def _keep(self, requests: list[Request]) -> None:
        entries = [[str(request.path), asdict(request.options), request.angle] for request in requests[:_MOST]]
        self._settings.setValue("recent", json.dumps(entries))
