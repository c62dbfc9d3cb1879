"""The frames of an animation, as pictures. Making them needs no OpenGL, so it can run on any thread."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sphcov_gui.engine import Monitor
from sphcov_gui.model.session import Session
from sphcov_gui.model.text import captions
from sphcov_gui.model.text.banner import banner
from sphcov_gui.model.walk import steps
from sphcov_gui.model.walk.steps import Stage, Step
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.kinds import inversion_animation
from sphcov_gui.scene.views import Views

_ROCKING_FRAMES, _ROCKING_PIXELS = 10, 40
_SPEED = 2.0  # camera moves are quicker in an animation than on screen, which keeps the file small
_INVERSION_STEP_FRAMES = 24
_FRAME_MS, _STEP_MS, _SWEEP_MS, _LAST_MS = 80, 2200, 1000, 3500
_MOST_SWEPT, _MOST_RIMS = 6, 4


@dataclass(frozen=True, eq=False)
class Frame:
    """One frame of an export: the pictures of one or both views, a heading, a caption and a duration."""

    pictures: tuple[Picture, ...]
    heading: str = ""
    caption: str = ""
    milliseconds: int = 0


def still(views: Views, which: str = "both", milliseconds: int = 0, caption: str = "") -> Frame:
    """Return one frame for export, of the "left" view, the "right" view or "both" as they are now.

    `milliseconds` is its duration in an animation. Only "both" gets the verdict and the caption.
    """
    if which != "both":
        return Frame((views.picture(views.left if which == "left" else views.right),), milliseconds=milliseconds)
    pictures, session = tuple(views.picture(view) for view in views.shown), views.session
    if not views.left.kind.shows_recursion:
        return Frame(pictures, milliseconds=milliseconds)
    heading = "   ".join(banner(session))
    return Frame(pictures, heading, caption or captions.caption(session.level), milliseconds)


def walk_through(views: Views, which: str, monitor: Monitor) -> list[Frame]:
    """Return an animation's frames that follow the recursion down to a hole and back, or into one rim per level.

    `which` is "left", "right" or "both". This changes the step and the cameras of `views`.
    """
    session = views.session
    frames: list[Frame] = []
    session.set_look(animate=True, inversion=False, board=False)
    tour = _shortened(session.walk.route or _sample(session, ()))
    for done, step in enumerate(tour):
        monitor.report("Walking through the steps", done / len(tour))
        session.walk.go(step)
        if not frames:
            views.finish()
            frames += _rocking(views, which) if any(view.kind.rocks_in_exports for view in views.shown) else []
        while views.moving:
            frames.append(still(views, which, _FRAME_MS))
            views.advance(_SPEED * _FRAME_MS / 1000)
        for progress in np.linspace(0, 1, _INVERSION_STEP_FRAMES) if views.left.kind.animation else ():
            session.set_look(progress=float(progress))
            frames.append(still(views, which, 2 * _FRAME_MS))
        pause = _LAST_MS if step == tour[-1] else _SWEEP_MS if step.stage is Stage.SWEEP else _STEP_MS
        frames.append(still(views, which, pause))
    return frames


def inversion(views: Views, which: str, monitor: Monitor) -> list[Frame]:
    """Return an animation's frames in which the caps move from the sphere to their images under inversion.

    `which` is "left", "right" or "both". This changes the state of `views`.
    """
    session, frames = views.session, []
    animation = inversion_animation(session)
    if animation is None:
        raise ValueError(
            "the inversion can be watched on a circle, an ordinary sphere or S³, but not in more dimensions"
        )
    caption = "Inversion moves each point along its ray from the pole, from a distance r to 1/r."
    session.set_look(inversion=True)
    for share in np.linspace(0, 1, animation.frames):
        monitor.report("Carrying the caps to their images", share)
        session.set_look(progress=float(share * share * (3 - 2 * share) if animation.needs_easing else share))
        views.finish()
        frames.append(still(views, which, {0: _SWEEP_MS, 1: _STEP_MS}.get(share, _FRAME_MS), caption))
    return frames


def _rocking(views: Views, which: str) -> list[Frame]:
    """Return an animation's frames in which the 3D views rotate a little to one side and back, to show their depth."""
    frames, cameras = [still(views, which, _SWEEP_MS)], [view.camera for view in views.both]
    for phase in np.linspace(0, np.pi, _ROCKING_FRAMES + 2)[1:-1]:
        for view in views.both[:1] if views.are_linked else views.both:
            view.drag(np.array([_ROCKING_PIXELS * np.sin(phase) ** 2, 0]))
        frames.append(still(views, which, _FRAME_MS))
        views.restore(*cameras)
    return frames


def _sample(session: Session, path: tuple[int, ...]) -> list[Step]:
    """Return a few of the recursion's steps, for an animation of a sphere that is covered. `path` leads to that sphere.

    The steps enter its first cap's rim, and pass a few more rims without entering them.
    """
    node = session.tree.node(path)
    own = steps.stages(node)
    if not steps.has_rims(node):
        return own
    numbers = node.numbers[: 1 if path else _MOST_RIMS].tolist()
    first, *others = (Step(path, Stage.RIM, number) for number in numbers)
    return [*own[:-1], first, *_sample(session, (*path, first.index)), *others, own[-1]]


def _shortened(tour: list[Step]) -> list[Step]:
    """Return the recursion's steps for an animation, without the middle of a long left-to-right scan of intervals."""
    skipped = [step for step in tour if step.stage is Stage.SWEEP][_MOST_SWEPT // 2 : -_MOST_SWEPT // 2]
    return [step for step in tour if step not in skipped]
