"""`sphcov [FILE]`: open the program's main window."""

from __future__ import annotations

import argparse
import gc
from dataclasses import replace
from pathlib import Path
from types import ModuleType

from sphcov_gui.cli.shared.display import why_no_window
from sphcov_gui.cli.shared.source import add_source_arguments, angle_from, load, options_from


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source_arguments(parser, optional=True)


def run(args: argparse.Namespace) -> int:
    angle = angle_from(args)
    options = options_from(args)
    if args.rotation_angle is not None:
        if args.file is None:
            raise ValueError("--rotation-angle needs a FILE of rotations")
        # `load` raises an error unless the file holds rotations.
        options = replace(options, symmetry=load(args).options.symmetry)
    if problem := why_no_window():
        raise ValueError(problem)
    app = load_app()  # only now, since Qt aborts the process when it cannot start
    return int(app.run(Path(args.file) if args.file else None, options, angle, args.region))


def load_app() -> ModuleType:
    """Import and return the module that starts the GUI.

    Garbage collection is paused meanwhile to save time, since Qt and VTK create many long-lived objects.
    """
    gc.disable()
    try:
        from sphcov_gui.ui import app
    finally:
        gc.freeze()
        gc.enable()
    return app
