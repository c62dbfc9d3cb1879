"""`sphcov render`: draw the caps in a file to a picture or an animation, without opening a window."""

from __future__ import annotations

import argparse
from pathlib import Path

from sphcov_gui.cli.shared import handout
from sphcov_gui.cli.shared.output import check_target, note
from sphcov_gui.cli.shared.picture import Rendering, add_picture_arguments
from sphcov_gui.cli.shared.progress import terminal_monitor
from sphcov_gui.cli.shared.source import add_source_arguments, angle_from, inputs, load, options_from
from sphcov_gui.formats import ReadOptions
from sphcov_gui.formats.atomic import write_atomically
from sphcov_gui.model.storage.project import is_project, open_project
from sphcov_gui.model.text.banner import banner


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
    add_picture_arguments(group)


def run(args: argparse.Namespace) -> int:
    if handout.is_wanted(Path(args.file), args.output):
        return handout.write(Path(args.file), args.output)
    rendering = Rendering(args, terminal_monitor())
    kind, session, views = rendering.format_of(args.output), rendering.session, rendering.views
    check_target(str(args.output), *inputs(args))
    reading = load(args)
    # with reading options, only a project's caps are used
    if is_project(args.file) and options_from(args) == ReadOptions():
        cameras = open_project(session, args.file)
        if (angle := angle_from(args)) is not None:
            session.set_angle(angle)
        if args.region:
            session.set_region(reading.region)
        elif cameras:
            views.restore(*cameras)
    else:
        session.open_reading(reading, Path(args.file).name)
    for text in session.source.notes:
        note(text)
    rendering.apply_options()
    write_atomically(args.output, rendering.render(kind))
    print(f"{': '.join(banner(session))}\nWrote {args.output}")
    return 0
