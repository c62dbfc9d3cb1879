"""The controls for an animation of inversion (stereographic projection), which flattens the sphere and its caps.

They are an on/off button, a Play button and a progress slider. The user can also drag a point over the sphere and watch
its projection move.
"""

from __future__ import annotations

from functools import partial
from typing import cast

import numpy as np
from PyQt6.QtCore import QSignalBlocker, QTimer

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.geometry import turn_in_plane
from sphcov_gui.model.events import Change
from sphcov_gui.scene.figures.s3.inversion import is_inversion_step
from sphcov_gui.scene.figures.teaching.inversion import InversionFigure, sphere_point_at
from sphcov_gui.scene.kinds import inversion_animation, offers, shown
from sphcov_gui.scene.view_kind import Animation, Side
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.commands import Command, ViewMenu
from sphcov_gui.ui.shared.mouse import Drag, Pointer
from sphcov_gui.ui.shared.places import Place
from sphcov_gui.ui.shared.widgets import slider
from sphcov_gui.ui.teach.animator import Animator

GRAB_RADIUS = 13.0
"""How close the mouse must be to a draggable marker, in pixels, to grab it."""
_TICKS = 100
_NUDGE = np.radians(5)


class InversionControls:
    def __init__(self, context: Context) -> None:
        self._session, self._views = context.session, context.views
        self.animator = Animator(context, Change.OPENED | Change.LOOK)
        self._at_step = self._was_autoplaying = False
        # Start the animation after the step's event has been handled. Otherwise its first frame would look like an
        # outside change, and would stop it.
        self._beginning = QTimer(context)
        self._beginning.setSingleShot(True)
        self._beginning.timeout.connect(self._begin)
        context.closed.connect(self._beginning.stop)
        context.commands.add(*self._commands(context))
        self._switch = context.commands.button("view.inversion", "Inversion")
        self._play = context.commands.button("inversion.play", "Play")
        self.slider = slider("Move the caps to their images", 0, _TICKS)
        self.slider.setToolTip("From the caps to their images")
        self.slider.setSingleStep(5)
        self.slider.setMaximumWidth(130)
        self.slider.valueChanged.connect(lambda tick: self._session.set_look(progress=tick / _TICKS))
        context.places.add(Place.ABOVE_LEFT_VIEW, self._play, self.slider, self._switch)
        context.mouse.drags.insert(0, self._grab)
        self._session.events.listen(Change.STEP | Change.CAPS | Change.LOOK, self._refresh)
        self._session.events.listen(Change.STEP | Change.CAPS | Change.LOOK, self._follow_step)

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
            context.display_toggle(
                "lamp", 20, "As a lamp over a floor", "Shift+F", enabled=self._lamp_possible, menu=ViewMenu.PICTURE
            ),
            Command(
                "inversion.play",
                ViewMenu.PICTURE,
                20,
                "Pla&y the inversion",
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
                    enabled=lambda: self._views.left.figure.shows_inversion and not session.level.node.path,
                )
                for name, (text, sign) in moves.items()
            ),
        ]

    def _possible(self) -> bool:
        return offers(self._session, "inversion")

    def _lamp_possible(self) -> bool:
        return self._session.look.inversion and offers(self._session, "lamp")

    def _flip(self) -> None:
        session = self._session
        session.set_look(inversion=not session.look.inversion)
        if session.look.inversion:
            self._begin()

    @property
    def _shown(self) -> Animation | None:
        """The timing of the animation that flattens the sphere by stereographic projection.

        It is None if the sphere is currently drawn in a way that has no such animation.
        """
        return shown(self._session, Side.LEFT).animation

    @property
    def _still_progress(self) -> float | None:
        """Which frame of an animation to show as a still picture, if the user has switched animations off.

        The value is a fraction of the animation's length, from 0 to 1. Only one animation has such a frame: the one
        that projects the 3-sphere into 3-space. The value is None while the window shows anything else.
        """
        return self._shown.poster if self._shown else None

    def _begin(self) -> None:
        """Play from its start the animation that projects the 3-sphere into 3-space, if the window is showing it.

        If the user has switched animations off, show a still frame instead.
        """
        if self._still_progress is not None:
            self._rewind()
            if self._session.look.animate:
                self.play()

    def _rewind(self) -> None:
        """Rewind the animation of stereographic projection, or show a still frame if animations are switched off."""
        # The still frame is from the middle, since the last frame only repeats the right-hand view.
        self._session.set_look(progress=0.0 if self._session.look.animate else self._still_progress)

    def play(self) -> None:
        """Play the animation that flattens the sphere by stereographic projection, or pause it if it is playing.

        The animation resumes where it stopped, or restarts if it had reached its end.
        """
        if self.animator.running:
            self.animator.stop()
            return
        animation = inversion_animation(self._session)
        if animation is None:
            return
        if not self._shown:
            self._session.set_look(inversion=True)
        start = self._session.look.progress % 1

        def frame(share: float) -> None:
            self._session.set_look(progress=1 - (1 - start) * (1 - animation.progress_at(share)))

        self.animator.start(animation.seconds * (1 - start), frame)

    def _follow_step(self, _: Change) -> None:
        """Start or stop the animation of the 3-sphere being stereographically projected into 3-space.

        The user can step through an illustrated explanation of how coverage is checked. The animation starts when the
        user reaches the step that explains the projection.
        """
        session = self._session
        was_at_step, self._at_step = self._at_step, is_inversion_step(session) and self._still_progress is not None
        was_autoplaying, self._was_autoplaying = self._was_autoplaying, self._still_progress is not None
        if self._at_step and not was_at_step and session.look.progress == 1:
            self._rewind()
            if session.look.animate:
                self._beginning.start()
        elif was_autoplaying and self._still_progress is None:
            self._beginning.stop()
            self.animator.stop()
            if session.look.progress != 1 and not session.in_lesson:
                session.set_look(progress=1.0)

    def _refresh(self, _: Change) -> None:
        self._switch.setVisible(self._possible() and not self._session.look.beside)
        for widget in (self._play, self.slider):
            widget.setVisible(self._shown is not None)
        with QSignalBlocker(self.slider):
            self.slider.setValue(round(self._session.look.progress * _TICKS))

    def _point(self) -> Floats | None:
        figure = self._views.left.figure
        return figure.ray_point() if not figure.node.path else None

    def _grab(self, pointer: Pointer) -> Drag | None:
        """Return a drag handler if the mouse is on a marked point or on its stereographic projection, or else None.

        The window demonstrates the projection by marking one point of the sphere, which the user can drag.
        """
        point, view = self._point(), pointer.view
        if point is None:
            return None
        figure = view.figure
        if pointer.is_near(point, GRAB_RADIUS):
            return partial(self._drag, False)
        if figure.shows_inversion and pointer.is_near(
            cast(InversionFigure, figure).image_of(point)[: len(point)], GRAB_RADIUS
        ):
            return partial(self._drag, True)
        return None

    def _drag(self, by_image: bool, pointer: Pointer) -> None:
        figure, picture = pointer.view.figure, pointer.view.blank()
        point = pointer.pick.point if pointer.pick else None
        if figure.shows_inversion:
            point = (
                figure.point_with_image_at(picture, pointer.pixel)
                if by_image
                else sphere_point_at(picture, pointer.pixel, figure.node.dimension)[0]
            )
        if point is not None and self._point() is not None:
            with self._session.events.held():
                self._session.set_probe(point)
                self._session.set_probe(self._point())  # the figure may snap the point to a rim

    def _nudge(self, sign: int) -> None:
        """Move a marked point of the sphere by 5°, so that the user can watch its stereographic projection move.

        The point moves directly towards or away from the pole of the projection. `sign`, 1 or -1, gives the direction.
        """
        chart, point = self._session.level.node.chart, self._point()
        point = -chart.pole if point is None else point
        across = chart.axes @ point
        heading = chart.axes[0]
        if np.linalg.norm(across) > 1e-9:  # along the point's own great circle, with Right towards the first axis
            heading = (across if across[0] >= -1e-9 else -across) @ chart.axes
        self._session.set_probe(turn_in_plane(-chart.pole, heading, sign * _NUDGE) @ point)
