"""Collects what each frame of an exported image or animation shows, as lists of shapes.

The frames are rendered later. Collecting them needs no OpenGL, so it can run on any thread.
"""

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
    """One frame of an exported image or animation, before it is rendered.

    It holds one or two pictures to show side by side, a heading, a caption and a duration.
    """

    pictures: tuple[Picture, ...]
    heading: str = ""
    caption: str = ""
    milliseconds: int = 0


def still(views: Views, which: str = "both", milliseconds: int = 0, caption: str = "") -> Frame:
    """Return a snapshot of the window's two side-by-side drawings, as one frame for export.

    `which` selects the "left" drawing, the "right" drawing or "both". Only a frame with both can have text: a heading
    that says whether the caps cover the sphere, and `caption` or a default caption. `milliseconds` is the frame's
    duration in an animation.
    """
    if which != "both":
        return Frame((views.picture(views.left if which == "left" else views.right),), milliseconds=milliseconds)
    pictures, session = tuple(views.picture(view) for view in views.shown), views.session
    # A view of the user's sketches shows no caps, so it has no verdict to report.
    if not views.left.kind.shows_recursion:
        return Frame(pictures, milliseconds=milliseconds)
    heading = "   ".join(banner(session))
    return Frame(pictures, heading, caption or captions.caption(session.level), milliseconds)


def walk_through(views: Views, which: str, monitor: Monitor) -> list[Frame]:
    """Return the frames of an animation that shows, step by step, how the program checks whether the caps cover.

    If some point is uncovered, the animation shows the steps that find it. Otherwise it shows a sample of the steps.
    `which` says which half of the window to record: "left", "right" or "both". This call changes what `views` shows, so
    pass a copy.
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
        pause = _LAST_MS if step == tour[-1] else _SWEEP_MS if step.stage is Stage.SCAN else _STEP_MS
        frames.append(still(views, which, pause))
    return frames


def inversion(views: Views, which: str, monitor: Monitor) -> list[Frame]:
    """Return the frames of an animation that flattens the sphere and its caps by stereographic projection.

    The window shows the motion on its left, and the finished projection on its right. `which` says what to record:
    "left", "right" or "both". This call changes what `views` shows, so pass a copy.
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
        session.set_look(progress=animation.progress_at(float(share)))
        views.finish()
        frames.append(still(views, which, {0: _SWEEP_MS, 1: _STEP_MS}.get(share, _FRAME_MS), caption))
    return frames


def _rocking(views: Views, which: str) -> list[Frame]:
    """Return the frames of an animation that rotates a 3D scene a little to one side and back, to show its depth.

    `which` says which half of the window to record: "left", "right" or "both".
    """
    frames, cameras = [still(views, which, _SWEEP_MS)], [view.camera for view in views.both]
    for phase in np.linspace(0, np.pi, _ROCKING_FRAMES + 2)[1:-1]:
        for view in views.both[:1] if views.are_linked else views.both:
            view.drag(np.array([_ROCKING_PIXELS * np.sin(phase) ** 2, 0]))
        frames.append(still(views, which, _FRAME_MS))
        views.restore(*cameras)
    return frames


def _sample(session: Session, path: tuple[int, ...]) -> list[Step]:
    """Return a few typical steps of the covering check, for an animation of caps that do cover the sphere.

    The check is recursive: it treats each cap's rim as a sphere of one dimension less. The sample follows that
    recursion for the first cap only. `path` is used by this function's own recursion, and callers pass ().
    """
    node = session.tree.node(path)
    own = steps.stages(node)
    if not steps.has_rims(node):
        return own
    numbers = node.numbers[: 1 if path else _MOST_RIMS].tolist()
    first, *others = (Step(path, Stage.RIM, number) for number in numbers)
    return [*own[:-1], first, *_sample(session, (*path, first.index)), *others, own[-1]]


def _shortened(tour: list[Step]) -> list[Step]:
    """Shorten a list of the steps by which the program checks a covering, so that an animation of them is brief.

    The check reduces the problem to covering a line with intervals, and then takes one step for each interval. This
    function drops the middle of that long run of steps.
    """
    skipped = [step for step in tour if step.stage is Stage.SCAN][_MOST_SWEPT // 2 : -_MOST_SWEPT // 2]
    return [step for step in tour if step not in skipped]
