"""The controls of the inversion scene: its switch, the slider, the animation, and the point with its ray."""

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
from sphcov_gui.ui.teach.animator import Animator, eased

GRAB_RADIUS = 13.0
"""The distance in pixels from a marker within which the mouse can drag it."""
_TICKS = 100
_NUDGE = np.radians(5)


class InversionControls:
    def __init__(self, context: Context) -> None:
        self._session, self._views = context.session, context.views
        self.animator = Animator(context, Change.OPENED | Change.LOOK)
        self._at_step = self._was_autoplaying = False
        # The animation starts after the step's event. Inside it, the first frame would look like an outside change, and
        # stop it.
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
        """The animation of the inversion that the left view shows, or None if it shows another kind of picture."""
        return shown(self._session, Side.LEFT).animation

    @property
    def _still_progress(self) -> float | None:
        """The progress at which the left view's animation is shown as a still, if it is one that plays by itself."""
        return self._shown.poster if self._shown else None

    def _begin(self) -> None:
        """Start the left view's animation of the inversion, if it is one that plays by itself."""
        if self._still_progress is not None:
            self._rewind()
            if self._session.look.animate:
                self.play()

    def _rewind(self) -> None:
        """Put the animation of the inversion at its start, or at its poster frame if animations are switched off."""
        self._session.set_look(progress=0.0 if self._session.look.animate else self._still_progress)

    def play(self) -> None:
        """Play the animation of the sphere being inverted, or pause it if it is playing.

        It plays on from where its progress slider stands, and restarts if the slider is at the end.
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
            done = eased(share) if animation.needs_easing else share
            self._session.set_look(progress=1 - (1 - start) * (1 - done))

        self.animator.start(animation.seconds * (1 - start), frame)

    def _follow_step(self, _: Change) -> None:
        """Play the animation of S³ being inverted when the user steps to it in the recursion, and end it on leaving."""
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
        """Return a handler to drag the sample point that illustrates the inversion, or None if the mouse is not on it.

        The point, which is drawn with a ray from the pole, can be dragged on the sphere or by its image.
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
                self._session.set_probe(self._point())  # the proof keeps its point on the rim

    def _nudge(self, sign: int) -> None:
        """Move the sample point that illustrates the inversion a small step along its great circle through the pole.

        `sign`, 1 or -1, gives the direction. The point's image moves along a straight line.
        """
        chart, point = self._session.level.node.chart, self._point()
        point = -chart.pole if point is None else point
        across = chart.axes @ point
        heading = chart.axes[0]
        if np.linalg.norm(across) > 1e-9:  # along the point's own great circle, with Right towards the first axis
            heading = (across if across[0] >= -1e-9 else -across) @ chart.axes
        self._session.set_probe(turn_in_plane(-chart.pole, heading, sign * _NUDGE) @ point)
