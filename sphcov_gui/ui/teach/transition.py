"""Animates the turn to a new page of a lesson, by gradually changing the caps and the display settings."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.geometry import shortest_turn
from sphcov_gui.model.document import Document
from sphcov_gui.model.lessons.lesson import PageSetup, with_chain
from sphcov_gui.model.session import Session
from sphcov_gui.model.walk import steps
from sphcov_gui.model.walk.steps import Step
from sphcov_gui.scene.easing import eased
from sphcov_gui.scene.pole_motion import pole_of


class PageTransition:
    """An animation from what is on screen to what a lesson's page shows. Call it with times from 0 to 1.

    The page's caps must already be loaded, since the animation cannot add or remove caps. It can resize them. If they
    form a Steiner chain (a ring of tangent caps between two fixed caps), it can also slide them along that ring.
    """

    def __init__(
        self, session: Session, setup: PageSetup, name: str, chain: float | None, rotate_pole: Callable[[Floats], None]
    ) -> None:
        self._session, self._setup, self._name, self._rotate_pole = session, setup, name, rotate_pole
        self._angle, self._chain = session.document.angle, chain
        self._pole, self._point = pole_of(session), session.probe
        self._sliders = {
            field: getattr(session.look, field)
            for field, value in setup.look.items()
            if isinstance(value, float) and value != getattr(session.look, field)
        }
        self._steps = self._steps_between(session.walk.step, setup.step)
        with session.events.held():
            session.set_look(**setup.look | self._sliders)
            session.select(setup.select)

    def _steps_between(self, start: Step, end: Step) -> list[Step]:
        route = self._session.walk.route
        way = route if end in route else steps.stages(self._session.level.node)
        if start in way and end in way:
            return [*way[way.index(start) + 1 : way.index(end)], end]
        return [end]

    def __call__(self, time: float) -> None:
        session, setup, share = self._session, self._setup, eased(time)
        if self._sliders:
            session.set_look(**{name: _lerp(start, setup.look[name], share) for name, start in self._sliders.items()})
        if (document := self._document_at(share)) is not None:
            with session.events.held():
                session.edit(document, "angle", self)
                session.mark_saved(replace(session.source, name=self._name), session.document)
        if setup.pole is not None and not np.allclose(self._pole, setup.pole, rtol=0, atol=1e-12):
            self._rotate_pole(shortest_turn(pole_of(session), _slerp(self._pole, setup.pole, share)))
        jumps = self._point is None or setup.point is None
        session.set_probe(setup.point if jumps else _slerp(np.asarray(self._point), np.asarray(setup.point), share))
        step = self._steps[int(time * (len(self._steps) - 1))]
        if step != session.walk.step:
            session.walk.go(step, guided=True)
        if time == 1 and setup.close_up:
            session.zoom_to_hole()

    def _document_at(self, share: float) -> Document | None:
        """Return the caps at the fraction `share` of the animation from one lesson page to the next.

        Return None if the animation does not change the caps.
        """
        setup, goal = self._setup, self._setup.document
        if self._chain is not None and setup.chain is not None and self._chain != setup.chain:
            return goal if share == 1 else with_chain(goal, _lerp(self._chain, setup.chain, share))
        if self._angle != goal.angle:
            return goal if share == 1 else goal.with_angle(round(_lerp(self._angle, goal.angle, share), 3))
        return None


def _lerp(start: float, end: float, share: float) -> float:
    return end if share == 1 else start + share * (end - start)


def _slerp(start: Floats, end: Floats, share: float) -> Floats:
    return end if share == 1 else shortest_turn(start, end, share) @ start
