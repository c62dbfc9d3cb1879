"""Drawing caps to an image without opening a window, and the command-line flags that control the image.

Both the command `sphcov render` and the Python function `sphcov_gui.plot` use this module.
"""

from __future__ import annotations

import argparse
import re
from pathlib import Path
from typing import Any

from sphcov_gui.engine import Monitor
from sphcov_gui.model.jobs import InlineRunner
from sphcov_gui.model.look import Coloring
from sphcov_gui.model.session import Session
from sphcov_gui.model.text import captions
from sphcov_gui.model.walk.steps import Step
from sphcov_gui.scene import kinds
from sphcov_gui.scene.views import Views

_KINDS = ("png", "gif", "svg", "pdf")
_SIDES = {"both": "both", "sphere": "left", "image": "right"}
_SMALLEST, _MOST_PIXELS = 160, 8192


def add_picture_arguments(group: argparse._ArgumentGroup) -> list[argparse.Action]:
    """Add the command-line flags for drawing caps to an image, such as --size, and return their argparse actions."""
    added = []

    def add(name: str, **settings: Any) -> None:
        added.append(group.add_argument(name, **settings))

    add("--view", choices=_SIDES, default="both", help="which of the two views (default: both)")
    add(
        "--at",
        choices=("hole", "failure", "end"),
        help="close up on the hole or weakest spot, at the bottom of the recursion, or at its last step",
    )
    add("--rims", type=int, nargs="+", metavar="N", help="go down into the rims of these caps, from 1")
    add("--inversion", action="store_true", help="show the inversion itself; with .gif, in motion")
    add("--levels", action="store_true", help="draw every level of the recursion in one figure")
    add("--coloring", choices=[str(each) for each in Coloring], help="what colours the sphere")
    for kind in kinds.KINDS:
        if kind.flag:
            add(f"--{kind.name}", dest=kind.name, action="store_true", help=kind.flag.help)
    add("--grid", action=argparse.BooleanOptionalAction, help="latitude and longitude, on or off")
    add("--dark", action="store_true", help="use the dark theme")
    add("--size", default="560x520", metavar="WxH", help="of each view (default: %(default)s)")
    add("--scale", type=float, help="image pixels to a pixel of that size (default: 2; for .gif, 1)")
    return added


class Rendering:
    """A picture of caps that is drawn without a window, according to the flags of the command `sphcov render`.

    First load the caps into the attribute `session`, which is the application state. Then call `apply_options`, and
    finally `render` to get the bytes of the image file.
    """

    def __init__(self, args: argparse.Namespace, monitor: Monitor) -> None:
        self._args, self._monitor = args, monitor
        self._size = _size(args.size, self.scale("gif"))
        self.session = Session(InlineRunner(monitor))
        self.session.set_look(animate=False, dark=args.dark)
        self.views = Views(self.session)
        self.views.left.size = self.views.right.size = self._size

    def format_of(self, output: Path) -> str:
        """Return the image format that a path's suffix names: "png", "gif", "svg" or "pdf".

        Raises a ValueError for any other suffix, or if the user's drawing options cannot be used with that format.
        """
        kind, args = output.suffix.lower()[1:], self._args
        if kind not in _KINDS:
            raise ValueError(f"{output}: the name must end in .png, .gif, .svg or .pdf")
        if args.levels and (kind == "gif" or args.inversion):
            raise ValueError("--levels is one still figure: save it as .png, .svg or .pdf, and without --inversion")
        _size(args.size, self.scale(kind))
        return kind

    def scale(self, kind: str) -> float:
        return float((1 if kind == "gif" else 2) if self._args.scale is None else self._args.scale)

    def apply_options(self) -> None:
        """Apply the user's command-line drawing options, such as the colouring, before the caps are rendered.

        Raises a ValueError if an option does not apply to the loaded caps.
        """
        session, views, (width, height) = self.session, self.views, self._size
        if session.analysis.deepest is None:
            raise ValueError(session.analysis.problem)
        _apply_options(session, self._args)
        if (share := views.left.kind.width) > 1 and self._args.view == "both":  # A map needs a wider view.
            views.left.size = (round(width * (1 + share) / 2), height)
            views.resized()

    def render(self, kind: str) -> bytes:
        # VTK takes a moment to load, so all the input is checked first.
        from sphcov_gui.scene.drawing.offscreen import Offscreen
        from sphcov_gui.scene.output import export, export_frames

        args, views, which, ratio = self._args, self.views, _SIDES[self._args.view], self.scale(kind)
        _size(args.size, ratio)
        if args.levels:
            from sphcov_gui.scene.levels.page import levels_figure  # Matplotlib is slow to import

            return levels_figure(self.session, kind, self._monitor, ratio)
        if kind in ("svg", "pdf"):
            return export.vector(export.flat_frame(views, which), kind)
        if kind == "png":
            return export.png(export.views_image(views, which, ratio))
        twin = views.copy(InlineRunner(self._monitor))  # an animation changes the step, so use a copy
        frames = (export_frames.inversion if args.inversion else export_frames.walk_through)(twin, which, self._monitor)
        with Offscreen() as screen:
            return export.gif([export.frame_image(screen, frame, ratio) for frame in frames], frames)


def _size(text: str, ratio: float) -> tuple[float, float]:
    match = re.fullmatch(r"(\d{1,5})[x×](\d{1,5})", text)
    if not match:
        raise ValueError(f"--size must be a width and a height such as 800x600, not {text!r}")
    width, height = map(float, match.groups())
    if not (min(width, height) >= _SMALLEST and ratio >= 0.25 and max(width, height) * ratio <= _MOST_PIXELS):
        raise ValueError(
            f"each side of --size must be at least {_SMALLEST}, --scale at least 0.25, "
            f"and their product at most {_MOST_PIXELS}"
        )
    return width, height


def _apply_options(session: Session, args: argparse.Namespace) -> None:
    walk = session.walk
    named_views = [getattr(args, kind.name) for kind in kinds.KINDS if kind.flag]
    if session.look.board and any([args.rims, args.at, args.inversion, args.coloring, *named_views]):
        session.set_look(board=False)  # the project was saved with its board shown, but these flags are about its caps
    if args.coloring:
        session.set_look(coloring=Coloring(args.coloring))
    if args.grid is not None:
        session.set_look(grid=args.grid)
    if args.rims:
        path = tuple(number - 1 for number in args.rims)
        walk.go(Step(path))
        if len(reached := walk.step.path) < len(path):
            where = " > ".join(captions.breadcrumbs(session.level))
            raise ValueError(f"--rims: there is no rim of cap {args.rims[len(reached)]} to go into at {where}")
    if args.at == "hole":
        session.zoom_to_hole()
    elif args.at == "end":
        walk.to_end()
    elif args.at == "failure":
        if not walk.descent():
            raise ValueError("--at failure: the caps cover the sphere, so the recursion does not fail")
        walk.go(walk.descent()[-1])
    for kind in kinds.KINDS:
        if kind.flag and getattr(args, kind.name):
            if not kind.applies(session):
                raise ValueError(f"--{kind.name} is for {kind.flag.is_for}")
            kinds.show(session, kind)
    if args.inversion:
        animation = kinds.inversion_animation(session)
        if animation is None:
            raise ValueError("--inversion is for a circle, an ordinary sphere or S³; reach one with --rims")
        session.set_look(inversion=True)
        # On S³, the animation's end would only repeat the other panel.
        if animation.poster is not None:
            session.set_look(progress=animation.poster)
