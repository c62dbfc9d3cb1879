"""`sphcov render`: the views as a picture or an animation, with no display."""

from __future__ import annotations

import argparse
import re
from pathlib import Path

from sphcov_gui.cli.shared import handout
from sphcov_gui.cli.shared.output import check_target, note
from sphcov_gui.cli.shared.progress import terminal_monitor
from sphcov_gui.cli.shared.source import add_source_arguments, angle_from, inputs, load, options_from
from sphcov_gui.formats import ReadOptions
from sphcov_gui.formats.atomic import write_atomically
from sphcov_gui.model.jobs import InlineRunner
from sphcov_gui.model.look import Coloring
from sphcov_gui.model.session import Session
from sphcov_gui.model.storage.project import is_project, open_project
from sphcov_gui.model.text import captions
from sphcov_gui.model.walk.steps import Step
from sphcov_gui.scene import kinds
from sphcov_gui.scene.figures.s3.inversion import OPENED

_KINDS = ("png", "gif", "svg", "pdf")
_SIDES = {"both": "both", "sphere": "left", "image": "right"}
_SMALLEST, _MOST_PIXELS = 160, 8192


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source_arguments(parser)
    group = parser.add_argument_group("the picture")
    group.add_argument(
        "-o",
        "--output",
        required=True,
        type=Path,
        metavar="OUT",
        help=".png; .svg or .pdf for the flat views and --levels; .gif for the walk through the steps; "
        ".html for a handout, from a lesson",
    )
    group.add_argument("--view", choices=_SIDES, default="both", help="which of the two views (default: both)")
    group.add_argument(
        "--at",
        choices=("hole", "failure", "end"),
        help="close up on the hole or weakest spot, at the bottom of the recursion, or at its last step",
    )
    group.add_argument("--rims", type=int, nargs="+", metavar="N", help="go down into the rims of these caps, from 1")
    group.add_argument("--inversion", action="store_true", help="show the inversion itself; with .gif, in motion")
    group.add_argument("--levels", action="store_true", help="draw every level of the recursion in one figure")
    group.add_argument("--coloring", choices=[str(each) for each in Coloring], help="what colours the sphere")
    for kind in kinds.KINDS:
        if kind.flag:
            group.add_argument(f"--{kind.name}", dest=kind.name, action="store_true", help=kind.flag.help)
    group.add_argument("--grid", action=argparse.BooleanOptionalAction, help="latitude and longitude, on or off")
    group.add_argument("--dark", action="store_true", help="use the dark theme")
    group.add_argument("--size", default="560x520", metavar="WxH", help="of each view (default: %(default)s)")
    group.add_argument("--scale", type=float, help="image pixels to a pixel of that size (default: 2; for .gif, 1)")


def run(args: argparse.Namespace) -> int:
    if handout.is_wanted(Path(args.file), args.output):
        return handout.write(Path(args.file), args.output)
    kind = args.output.suffix.lower()[1:]
    if kind not in _KINDS:
        raise ValueError(f"{args.output}: the name must end in .png, .gif, .svg or .pdf")
    if args.levels and (kind == "gif" or args.inversion):
        raise ValueError("--levels is one still figure: save it as .png, .svg or .pdf, and without --inversion")
    check_target(str(args.output), *inputs(args))
    ratio = (1 if kind == "gif" else 2) if args.scale is None else args.scale
    size, which = _size(args.size, ratio), _SIDES[args.view]
    reading = load(args)

    # VTK takes a moment to load, so the input is checked first.
    from sphcov_gui.scene.drawing.offscreen import Offscreen
    from sphcov_gui.scene.output import export, film
    from sphcov_gui.scene.views import Views

    monitor = terminal_monitor()
    session = Session(InlineRunner(monitor))
    session.set_look(animate=False, dark=args.dark)
    views = Views(session)
    views.left.size = views.right.size = size
    if is_project(args.file) and options_from(args) == ReadOptions():  # options are for the caps alone
        cameras = open_project(session, args.file)
        if (angle := angle_from(args)) is not None:
            session.set_angle(angle)
        if args.region:
            session.set_region(reading.region)
        elif cameras:
            views.restore(*cameras)
    else:
        session.open_reading(reading, Path(args.file).name)
    if session.analysis.deepest is None:
        raise ValueError(session.analysis.problem)
    for text in session.source.notes:
        note(text)
    _stage(session, args)
    if (width := views.left.kind.width) > 1 and which == "both":  # as in the window, a map takes more of the room
        views.left.size = (round(size[0] * (1 + width) / 2), size[1])
        views.resized()

    if args.levels:
        from sphcov_gui.scene.levels.page import levels_figure  # Matplotlib is slow to import

        data = levels_figure(session, kind, monitor, ratio)
    elif kind in ("svg", "pdf"):
        data = export.vector(export.flat_frame(views, which), kind)
    elif kind == "png":
        data = export.png(export.views_image(views, which, ratio))
    else:
        frames = (film.inversion if args.inversion else film.walk_through)(views, which, monitor)
        with Offscreen() as screen:
            data = export.gif([export.frame_image(screen, frame, ratio) for frame in frames], frames)
    write_atomically(args.output, data)
    print(f"{': '.join(captions.banner(session))}\nWrote {args.output}")
    return 0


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


def _stage(session: Session, args: argparse.Namespace) -> None:
    walk = session.walk
    if args.coloring:
        session.set_look(coloring=Coloring(args.coloring))
    if args.grid is not None:
        session.set_look(grid=args.grid)
    if args.rims:
        path = tuple(number - 1 for number in args.rims)
        walk.go(Step(path))
        if len(reached := walk.step.path) < len(path):
            where = " > ".join(captions.crumbs(session.level))
            raise ValueError(f"--rims: there is no rim of cap {args.rims[len(reached)]} to go into at {where}")
    if args.at == "hole":
        session.show_spot()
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
        if not kinds.offers(session, "inversion"):
            raise ValueError("--inversion is for a circle, an ordinary sphere or S³; reach one with --rims")
        session.set_look(inversion=True)
        if session.level.node.dimension == 4:  # at its end the motion only repeats the right view
            session.set_look(progress=OPENED)
