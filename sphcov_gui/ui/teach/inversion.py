"""The controls of the inversion scene: its switch, the slider, the animation, and the point with its ray."""

from __future__ import annotations

from functools import partial
from typing import cast

import numpy as np
from PyQt6.QtCore import QSignalBlocker

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.geometry import turn_in_plane
from sphcov_gui.model.events import Change
from sphcov_gui.scene.figures.teaching.inversion import InversionFigure, on_sphere
from sphcov_gui.scene.kinds import offers
from sphcov_gui.scene.steering import show_inversion
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.commands import Command, ViewMenu
from sphcov_gui.ui.shared.mouse import Drag, Pointer
from sphcov_gui.ui.shared.places import Place
from sphcov_gui.ui.shared.widgets import slider
from sphcov_gui.ui.teach.motion import Motion, eased

GRIP = 13.0
"""Pixels from a marker within which the mouse takes hold of it."""
_TICKS, _SECONDS = 100, 3.0
_NUDGE = np.radians(5)


class InversionControls:
    def __init__(self, context: Context) -> None:
        self._session, self._views = context.session, context.views
        self.motion = Motion(context, Change.OPENED | Change.LOOK)
        self._borrowed: tuple[Floats | None, Floats | None] | None = None
        """The pole before the scene moved it, and after."""
        context.commands.add(*self._commands(context))
        self._switch = context.commands.button("view.inversion", "Inversion")
        self._play = context.commands.button("inversion.play", "Carry")
        self.slider = slider("Carry the caps to their images", 0, _TICKS)
        self.slider.setToolTip("From the caps to their images")
        self.slider.setSingleStep(5)
        self.slider.setFixedWidth(130)
        self.slider.valueChanged.connect(lambda tick: self._session.set_look(progress=tick / _TICKS))
        context.places.add(Place.ABOVE_LEFT_VIEW, self._play, self.slider, self._switch)
        context.mouse.drags.insert(0, self._grab)
        self._session.events.listen(Change.STEP | Change.CAPS | Change.LOOK, self._refresh)

    def _commands(self, context: Context) -> list[Command]:
        session = self._session
        moves = {"left": ("Move the point &left", -1), "right": ("Move the point &right", 1)}
        return [
            Command(
                "view.inversion",
                ViewMenu.PICTURE,
                10,
                "Watch the &inversion",
                self._flip,
                ("I",),
                "Show the sphere, the pole and the image in one scene",
                self._possible,
                lambda: session.look.inversion and self._possible(),
                choice="picture",
            ),
            context.look_switch(
                "lamp", 20, "As a lamp over a floor", "Shift+F", enabled=self._lamp_possible, menu=ViewMenu.PICTURE
            ),
            Command(
                "inversion.play",
                ViewMenu.PICTURE,
                20,
                "Carr&y the caps to their images",
                self.play,
                ("Shift+I",),
                "Play the inversion",
                self._possible,
            ),
            *(
                Command(
                    f"inversion.{name}",
                    ViewMenu.POLE,
                    30,
                    text,
                    partial(self._nudge, sign),
                    (f"Alt+Shift+{name.title()}",),
                    enabled=lambda: self._possible() and session.look.inversion and not session.level.node.path,
                )
                for name, (text, sign) in moves.items()
            ),
        ]

    def _possible(self) -> bool:
        return offers(self._session, "inversion")

    def _lamp_possible(self) -> bool:
        return self._session.look.inversion and offers(self._session, "lamp")

    def _flip(self) -> None:
        """The scene may move the pole to show the hole. Unless the user has moved it since, it goes back afterwards."""
        session, before = self._session, self._session.pole
        if not session.look.inversion:
            show_inversion(session)
            self._borrowed = None if session.pole is before else (before, session.pole)
        else:
            borrowed, self._borrowed = self._borrowed, None
            with session.events.held():
                session.set_look(inversion=False)
                if borrowed and session.pole is borrowed[1]:
                    session.set_pole(borrowed[0])
        if session.pole is not before:
            self._views.reset()

    def play(self) -> None:
        """From where the slider is, or from the start if it is at the end. A second call pauses."""
        if self.motion.running:
            self.motion.stop()
            return
        if not self._session.look.inversion:
            self._flip()
        start = self._session.look.progress % 1

        def frame(share: float) -> None:
            self._session.set_look(inversion=True, progress=1 - (1 - start) * (1 - eased(share)))

        self.motion.start(_SECONDS * (1 - start), frame)

    def _refresh(self, _: Change) -> None:
        look = self._session.look
        self._switch.setVisible(self._possible())
        for widget in (self._play, self.slider):
            widget.setVisible(self._possible() and look.inversion)
        with QSignalBlocker(self.slider):
            self.slider.setValue(round(look.progress * _TICKS))

    def _point(self) -> Floats | None:
        figure = self._views.left.figure
        return figure.ray_point() if not figure.node.path else None

    def _grab(self, pointer: Pointer) -> Drag | None:
        """The point can be held by itself or by its image, in either view."""
        point, view = self._point(), pointer.view
        if point is None:
            return None
        figure = view.figure
        if pointer.is_near(point, GRIP):
            return partial(self._drag, False)
        if figure.shows_inversion and pointer.is_near(
            cast(InversionFigure, figure).image_of(point)[: len(point)], GRIP
        ):
            return partial(self._drag, True)
        return None

    def _drag(self, by_image: bool, pointer: Pointer) -> None:
        figure, picture = pointer.view.figure, pointer.view.blank()
        point = pointer.pick.point if pointer.pick else None
        if figure.shows_inversion:
            point = (
                figure.under_plane(picture, pointer.pixel)
                if by_image
                else on_sphere(picture, pointer.pixel, figure.node.dimension)[0]
            )
        if point is not None and self._point() is not None:
            with self._session.events.held():
                self._session.set_probe(point)
                self._session.set_probe(self._point())  # the proof keeps its point on the rim

    def _nudge(self, sign: int) -> None:
        """Along the great circle through the pole, so that its image moves along a line."""
        chart, point = self._session.level.node.chart, self._point()
        point = -chart.pole if point is None else point
        across = chart.axes @ point
        heading = chart.axes[0]
        if np.linalg.norm(across) > 1e-9:  # along the point's own great circle, with Right towards the first axis
            heading = (across if across[0] >= -1e-9 else -across) @ chart.axes
        self._session.set_probe(turn_in_plane(-chart.pole, heading, sign * _NUDGE) @ point)
