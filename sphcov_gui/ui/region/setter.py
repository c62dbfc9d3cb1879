"""Sets the part of the sphere that must be covered. The shape is built on a worker thread, since that can be slow."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from sphcov_gui.engine import Cancelled, Region
from sphcov_gui.model.events import Change
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.widgets import sentence


class RegionSetter:
    def __init__(self, context: Context) -> None:
        self._context, self._session = context, context.session
        self._session.events.listen(Change.OPENED, lambda _: context.runner.drop("region"))

    def set(self, build: Callable[[], Region], refused: Callable[[str], object], adding: bool = False) -> None:
        """Call `build` on a worker thread, and make its result the part of the sphere that must be covered.

        If `adding` is true, the result is joined to the current region instead of replacing it. On failure, `refused`
        is called with the reason.
        """
        done, failed = partial(self._built, refused, adding), partial(self._failed, refused)
        self._context.runner.submit("region", lambda _: build(), done, failed)

    def _built(self, refused: Callable[[str], object], adding: bool, region: Region) -> None:
        before = self._session.document.region
        try:
            self._session.set_region(Region.union([before, region]) if adding and before else region)
        except ValueError as error:
            self._failed(refused, error)

    def _failed(self, refused: Callable[[str], object], error: Exception) -> None:
        if not isinstance(error, Cancelled):
            refused(sentence(error))
