"""The button that switches between the whole of S³ and a section, and the grips that move the cutting plane."""

from __future__ import annotations

from functools import partial

import numpy as np
from PyQt6.QtWidgets import QToolButton

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.model.events import Change
from sphcov_gui.model.look import CENTERED, Look
from sphcov_gui.scene.figures.s3.cutting import GRIP_RADIUS, dragged_look
from sphcov_gui.scene.kinds import offers
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.commands import Command, ViewMenu
from sphcov_gui.ui.shared.mouse import Drag, Pointer
from sphcov_gui.ui.shared.places import Place


class S3Controls:
    def __init__(self, context: Context) -> None:
        self._session = session = context.session
        self.switch = QToolButton()
        self.switch.setToolTip("Show the whole of S³, or an exact 2-sphere section of it")
        self.switch.clicked.connect(lambda: session.set_look(whole=not session.look.whole))
        context.places.add(Place.ABOVE_LEFT_VIEW, self.switch)
        context.commands.add(
            Command(
                "view.recut", ViewMenu.PICTURE, 30, "Cut through the hole again", self._recut, enabled=self._is_moved
            ),
        )
        context.mouse.drags.insert(0, self._take_grip)
        session.events.listen(Change.STEP | Change.CAPS | Change.LOOK, self._refresh)
        self._refresh(Change.LOOK)

    def _is_moved(self) -> bool:
        return any(getattr(self._session.look, field) != value for field, value in CENTERED.items())

    def _recut(self) -> None:
        self._session.set_look(**CENTERED)

    def _refresh(self, _: Change) -> None:
        look = self._session.look
        self.switch.setVisible(offers(self._session, "whole") and not look.beside)
        self.switch.setText("Section" if look.whole else "Whole")

    def _take_grip(self, pointer: Pointer) -> Drag | None:
        picture = pointer.view.blank()
        for grip, pixel in pointer.view.figure.grips(picture).items():
            if np.linalg.norm(pixel - pointer.pixel) <= GRIP_RADIUS * picture.weight + 2:
                return partial(self._move_grip, grip, self._session.look, pointer.pixel)
        return None

    def _move_grip(self, grip: str, start: Look, taken_at: Floats, pointer: Pointer) -> None:
        self._session.set_look(**dragged_look(start, grip, pointer.pixel - taken_at))
