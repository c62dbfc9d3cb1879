"""The controls for the two side-by-side 3D pictures of caps on S³.

The user can show all of S³ or only a 2D slice, and can make the two pictures rotate together. In the picture that draws
caps as solid balls, the user can slice the balls open with a plane, and move that plane with the mouse.
"""

from __future__ import annotations

from functools import partial

import numpy as np
from PyQt6.QtWidgets import QToolButton

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.model.events import Change
from sphcov_gui.model.look import DEFAULT_SLICES, Look
from sphcov_gui.scene.figures.s3.balls import can_show_whole
from sphcov_gui.scene.figures.s3.cutting import HANDLE_RADIUS, plane_settings_after_drag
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
        self._views = context.views
        context.commands.add(
            Command(
                "view.cut_open",
                ViewMenu.PICTURE,
                30,
                "Cut the balls &open",
                self._flip_cut,
                tip="Cut the balls with a plane, which shows exactly what they cover",
                enabled=self._can_choose_cut,
                checked=lambda: self._views.right.figure.is_cut_open,
            ),
            Command(
                "view.linked",
                ViewMenu.PICTURE,
                30,
                "Turn both views to&gether",
                self._flip_link,
                tip="Keep the two views facing the same way",
                enabled=self._can_link,
                checked=lambda: session.look.linked,
            ),
            Command(
                "view.recut", ViewMenu.PICTURE, 30, "Cut through the hole again", self._recut, enabled=self._is_moved
            ),
        )
        self.cut = context.commands.button("view.cut_open", "Cut open")
        self.link = context.commands.button("view.linked", "Linked")
        context.places.add(Place.ABOVE_RIGHT_VIEW, self.cut, self.link)
        context.mouse.drags.insert(0, self._grab_handle)
        session.events.listen(
            Change.STEP | Change.CAPS | Change.LOOK | Change.SELECTION | Change.ANALYSIS | Change.DETAIL, self._refresh
        )
        self._refresh(Change.LOOK)

    def _can_choose_cut(self) -> bool:
        session = self._session
        is_free = "cut_open" in self._views.right.kind.options and not session.look.beside and not session.close_up
        return is_free and can_show_whole(session.level)

    def _flip_cut(self) -> None:
        cut_open = not self._views.right.figure.is_cut_open
        self._session.set_look(cut_open=cut_open, cut=0.0, tilt=0.0, roll=0.0)

    def _can_link(self) -> bool:
        return all(view.figure.can_be_linked for view in self._views.both)

    def _flip_link(self) -> None:
        self._views.finish()
        self._session.set_look(linked=not self._session.look.linked)
        self._views.align_cameras(self._views.left)

    def _is_moved(self) -> bool:
        return any(getattr(self._session.look, field) != value for field, value in DEFAULT_SLICES.items())

    def _recut(self) -> None:
        self._session.set_look(**DEFAULT_SLICES)

    def _refresh(self, _: Change) -> None:
        look = self._session.look
        self.switch.setVisible(offers(self._session, "whole") and not look.beside and not look.inversion)
        self.cut.setVisible(self._can_choose_cut())
        self.link.setVisible(self._can_link())
        self.switch.setText("Section" if look.whole else "Whole")

    def _grab_handle(self, pointer: Pointer) -> Drag | None:
        picture = pointer.view.blank()
        for handle, pixel in pointer.view.figure.plane_handles(picture).items():
            if np.linalg.norm(pixel - pointer.pixel) <= HANDLE_RADIUS * picture.weight + 2:
                return partial(self._drag_handle, handle, self._session.look, pointer.pixel)
        return None

    def _drag_handle(self, handle: str, start: Look, taken_at: Floats, pointer: Pointer) -> None:
        self._session.set_look(**plane_settings_after_drag(start, handle, pointer.pixel - taken_at))
